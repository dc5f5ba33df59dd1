"""From specifications to equations to every design that meets them."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from formats.expression.tree import Node
from formats.wording import Phrase
from generator.formulas.exact import to_sympy
from generator.formulas.latex import (
    chain,
    decimal_latex,
    name_latex,
    polynomial_latex,
    result_latex,
    tree_latex,
    value_latex,
)
from generator.formulas.trees import value_tree
from generator.givens.specification import Requirement
from generator.givens.variant import Variant
from generator.phrases import TRANSIENTS, listed
from generator.working.algebra import algebra_working
from generator.working.constants import constant_limit, constant_rule
from generator.working.limits import error_factors, final_value_sides
from solver import second_order
from solver.design import Specification
from solver.polynomials import Expr
from solver.steady_state import CONSTANTS, Inputs
from solver.system import System

_SPECIFICATIONS = {
    quantity: Phrase(f"specification.{quantity}", english)
    for quantity, english in {
        "error": "a steady-state error ${{ error }}$ of ${{ value }}$ for {{ signals }}",
        "Kp": "the position constant ${{ symbol }} = {{ value }}$",
        "Kv": "the velocity constant ${{ symbol }} = {{ value }}$",
        "Ka": "the acceleration constant ${{ symbol }} = {{ value }}$",
        "damping_ratio": "a damping ratio of ${{ value }}$",
        "natural_frequency": "a natural frequency of ${{ value }}$ rad/s",
        "overshoot": r"an overshoot of ${{ value }}\%$",
        "settling_time": r"a settling time of ${{ value }}$ s, by the 2% estimate $4/(\zeta\omega_n)$",
        "peak_time": "a peak time of ${{ value }}$ s",
    }.items()
}
_POLES = Phrase("specification.poles", r"closed-loop poles at $s = {{ real }} \pm {{ imaginary }}\,j$")
_DAMPED_POLES = Phrase(
    "specification.damped_poles",
    r"a pair of closed-loop poles with $\zeta = {{ zeta }}$ and $\omega_n = {{ wn }}$ rad/s",
)
_MATCHED = {
    "natural_frequency": r"\omega_n^2",
    "settling_time": r"2\zeta\omega_n = \frac{8}{T_s}",
    "peak_time": r"\omega_d^2 = \omega_n^2 - (\zeta\omega_n)^2 = \left(\frac{\pi}{T_p}\right)^2",
    "damping_ratio": r"\zeta^2 = \frac{(2\zeta\omega_n)^2}{4\omega_n^2}",
    "overshoot": r"\zeta^2 = \frac{(2\zeta\omega_n)^2}{4\omega_n^2}",
}


def specification_prose(requirement: Requirement, values: Mapping[str, Node]) -> str:
    if requirement.poles:
        first, second = requirement.poles.numbers(values)
        if requirement.poles.real:
            return _POLES(real=value_latex(first), imaginary=value_latex(abs(second)))
        return _DAMPED_POLES(zeta=value_latex(first), wn=value_latex(second))
    wanted = requirement.specification(values)
    target = value_latex(wanted.target)
    signals = {"signals": requirement.drive(values).description} if wanted.quantity == "error" else {}
    notation = requirement.notation
    symbols = {"error": notation.difference, "symbol": notation.constant(wanted.quantity)}
    return _SPECIFICATIONS[wanted.quantity](value=target, **signals, **symbols)


def design_working(variant: Variant, designs: Sequence[Variant], requirements: Sequence[Requirement]) -> Iterator[str]:
    if any(each.quantity in TRANSIENTS for each in variant.specifications):
        linear, squared = map(_multiplied_out, second_order.standard_coefficients(variant.system))
        yield (
            f"The characteristic polynomial is ${polynomial_latex(variant.system.loop_polynomial)}$. Matching it to "
            rf"$s^2 + 2\zeta\omega_n s + \omega_n^2$ gives $2\zeta\omega_n = {linear}$ and $\omega_n^2 = {squared}$."
        )
    for requirement, specification in zip(requirements, variant.specifications, strict=True):
        yield from _equations(variant, specification, specification_prose(requirement, variant.values))
    if not designs:
        yield "No real solution leaves the loop stable, so the specifications cannot be met."
        return
    equations = [pair for each in variant.specifications for pair in _solved_for(each, variant.system)]
    yield from (algebra := list(algebra_working(equations, designs)))
    if len(designs) == 1:
        if not algebra:
            yield f"Only this solution meets all that is asked: $${_values(designs[0])}$$"
        return
    yield f"There are {len(designs)} valid solutions. Each is right, and the working goes on with the first."
    yield from (f"$${_values(design)}$$" for design in designs)


@lru_cache(maxsize=256)
def _multiplied_out(coefficient: Expr) -> str:
    """As the characteristic polynomial shows it."""
    return tree_latex(value_tree(coefficient.expand() if coefficient.is_polynomial() else coefficient))


@lru_cache(maxsize=256)
def _solved_for(specification: Specification, system: System) -> list[tuple[Expr, Expr]]:
    return specification.equations(system)


def _equations(variant: Variant, specification: Specification, wanted: str) -> Iterator[str]:
    *vanishing, (formula, value) = _solved_for(specification, variant.system)
    quantity = specification.quantity
    if quantity == "poles":
        left = r", \qquad ".join(f"{value_latex(term)} = 0" for term, _ in (*vanishing, (formula, value)))
        factor = value_latex(specification.target)
        yield (
            f"For {wanted}, ${factor}$ must divide the characteristic polynomial, "
            f"${polynomial_latex(variant.system.loop_polynomial)}$. Both terms of the remainder must vanish: $${left}$$"
        )
        return
    if quantity == "overshoot":
        logarithm = rf"\ln(100/{value_latex(specification.target)})"
        zeta = decimal_latex(second_order.damping_for_overshoot(specification.target))
        rule = rf"\frac{{{logarithm}}}{{\sqrt{{\pi^2 + ({logarithm})^2}}}}"
        yield rf"The overshoot fixes the damping ratio: $$\zeta = {rule} \approx {zeta}$$"
    if vanishing:
        zeros = listed([f"${value_latex(term)} = 0$" for term, _ in vanishing])
        yield f"For {wanted}, the limit must first be finite, which needs {zeros}."
    if quantity == "error":
        rule = _error_limit(variant.system, specification.inputs, written=not vanishing)
    elif quantity in CONSTANTS:
        rule = chain(constant_rule(path := variant.given.path(), quantity), constant_limit(path, quantity))
    else:
        rule = _MATCHED[quantity]
    target = "{" + value_latex(value) + "}" if quantity != "overshoot" else rf"{zeta}^2"
    yield f"{'Then' if vanishing else f'For {wanted}'}: $${rule} = {value_latex(formula)} = {target}$$"


@lru_cache(maxsize=256)
def _error_limit(system: System, inputs: Inputs, *, written: bool) -> str:
    sides = final_value_sides("E", error_factors(system, inputs), domain=system.domain)
    return chain(r"e(\infty)", *sides[: 1 + written])


def _values(design: Variant) -> str:
    fixed = [name for name in design.unknowns if name in design.values]
    pairs = (f"{name_latex(name)} = {result_latex(to_sympy(design.values[name]))}" for name in fixed)
    return r", \qquad ".join(pairs)
