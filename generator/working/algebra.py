"""A design's equations solved as by hand: one unknown at a time, substituting where none stands alone."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import prod

import numpy as np
import sympy

from formats.expression.arithmetic import evaluate
from generator.formulas.exact import to_sympy
from generator.formulas.latex import bracketed, decimal_latex, name_latex, result_latex, rounded_latex, value_latex
from generator.givens.variant import Variant
from generator.lockstep import stage
from generator.phrases import listed
from solver.polynomials import Expr

_ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth")


@dataclass(frozen=True)
class _Step:
    """The right-hand side of equation n stands as #n, so that students whose formulas agree share the steps."""

    unknown: str
    equation: int
    latex: str
    uses: tuple[str, ...] = ()
    """The unknowns that are found by then."""
    terms: tuple[tuple[tuple[int, ...], Fraction], ...] = ()
    """Of the equation with no denominator, by the powers of the unknown, those it uses, and the right-hand sides."""


def algebra_working(equations: Sequence[tuple[Expr, Expr]], designs: Sequence[Variant]) -> Iterator[str]:
    """`equations` are pairs of a formula and its value. It yields nothing where hand algebra would not do."""
    design = designs[0]
    names = tuple(name for name in design.unknowns if name in design.values)
    if any(value.free_symbols for _, value in equations) or len(equations) > len(_ORDINALS):
        return
    substitutions, solutions = _plan(tuple(formula for formula, _ in equations), names)
    values = [value for _, value in equations]

    def called(step: _Step) -> str:
        return f"the {_ORDINALS[step.equation]} equation" if values[1:] else "the equation"

    def known(step: _Step) -> str:
        found = [f"${name_latex(name)} {_is(to_sympy(design.values[name]))}$" for name in step.uses]
        return f"With {listed(found)}, " if found else ""

    for step in substitutions:
        name = name_latex(step.unknown)
        yield f"Solve {called(step)} for ${name}$, and put that in the others: $${_filled(step, values)}$$"
    for step in solutions:
        result = f"${name_latex(step.unknown)} = {result_latex(to_sympy(design.values[step.unknown]))}$"
        outcome = _cleared(step, values, designs, result)
        sentence = f"{known(step)}{called(step)}, ${_filled(step, values)}$, {outcome}."
        yield sentence[0].upper() + sentence[1:]
    for step in reversed(substitutions):
        yield f"Then, from above, ${name_latex(step.unknown)} = {result_latex(to_sympy(design.values[step.unknown]))}$."


@lru_cache(maxsize=64)
def _plan(formulas: tuple[Expr, ...], names: tuple[str, ...]) -> tuple[list[_Step], list[_Step]]:
    sides = [sympy.Symbol(f"#{at}") for at in range(len(formulas))]
    symbols = {sympy.Symbol(name): name_latex(name) for name in names}
    left, open_ones = dict(enumerate(formulas)), list(symbols)
    substitutions, solutions = [], []
    found: list[Expr] = []

    def latex(first: Expr, second: Expr) -> str:
        spelled = symbols | {each: each.name for each in sides}
        return " = ".join(sympy.latex(each, symbol_names=spelled) for each in (first, second))

    while open_ones:
        cleared = {at: sympy.expand(sympy.numer(sympy.together(each - sides[at]))) for at, each in left.items()}
        usable = {at: each for at, each in cleared.items() if each.free_symbols <= {*symbols, *sides}}
        degrees = [(sympy.degree(each, x), at, x) for at, each in usable.items() for x in open_ones if each.has(x)]
        if not (alone := [each for each in degrees if len(usable[each[1]].free_symbols & set(open_ones)) == 1]):
            linear = [(at, x, *_substituted(left, at, x, usable[at])) for degree, at, x in degrees if degree == 1]
            if not linear:
                return [], []
            at, unknown, rule, left = min(linear, key=lambda each: sum(map(sympy.count_ops, each[3].values())))
            substitutions.append(_Step(unknown.name, at, latex(unknown, rule)))
            open_ones.remove(unknown)
            continue
        _, at, unknown = min(alone, key=lambda each: each[:2])
        open_ones.remove(unknown)
        formula = left.pop(at)
        uses = [each for each in found if cleared[at].has(each)]
        terms = sympy.Poly(cleared[at], unknown, *uses, *sides).terms()
        exact = tuple((powers, Fraction(str(size if size.is_Rational else size.evalf(30)))) for powers, size in terms)
        solutions.append(_Step(unknown.name, at, latex(formula, sides[at]), tuple(each.name for each in uses), exact))
        found.append(unknown)
    return substitutions, solutions


def _substituted(formulas: dict[int, Expr], at: int, unknown: Expr, cleared: Expr) -> tuple[Expr, dict[int, Expr]]:
    slope, offset = sympy.Poly(cleared, unknown).all_coeffs()
    rule = sympy.cancel(-offset / slope)
    return rule, {other: sympy.factor(each.subs(unknown, rule)) for other, each in formulas.items() if other != at}


def _filled(step: _Step, values: Sequence[Expr]) -> str:
    def number(found: re.Match[str]) -> str:
        value = values[int(found[2])]
        latex = value_latex(value) if value.is_Rational else decimal_latex(value)
        alone = step.latex[: found.start()].endswith("= ") and found.end() == len(step.latex)
        needs_brackets = (latex.startswith("-") and not alone) or (found[3] and not latex.isdigit())
        return r" \cdot " * bool(found[1]) + (bracketed(latex) if needs_brackets else latex) + found[3]

    return re.sub(r"((?<=[\w}]) )?#(\d)(\^?)", number, step.latex)


@stage
def _cleared(step: _Step, values: Sequence[Expr], designs: Sequence[Variant], result: str) -> str:
    """From the equation to its `result`: the equation multiplied out, and its roots if it has several."""
    design = designs[0]
    numbers = [float(evaluate(design.values[name]).value) for name in step.uses] + list(map(float, values))
    sizes = [0.0] * (1 + max(powers[0] for powers, _ in step.terms))
    for (power, *others), size in step.terms:
        sizes[-1 - power] += float(size) * prod(map(pow, numbers, others))
    sizes = [0.0 if abs(each) < 1e-12 * max(map(abs, sizes)) else each for each in sizes]
    sizes = list(np.trim_zeros(sizes, "f"))
    name, top = name_latex(step.unknown), len(sizes) - 1
    if top == 1:
        slope, constant = (_decimal(each if sizes[0] > 0 else -each) for each in (sizes[0], -sizes[1]))
        return f"gives {result}" if slope == "1" else rf"becomes ${slope}\,{name} = {constant}$, so {result}"
    terms = [
        (_decimal(size / sizes[0]) if at else "") + rf"\,{name}" * (at < top) + f"^{top - at}" * (top - at > 1)
        for at, size in enumerate(sizes)
        if size
    ]
    roots = sorted({round(each.real, 12) for each in np.roots(sizes) if abs(each.imag) <= 1e-6 * abs(each)})
    polynomial = " + ".join(terms).replace("+ -", "- ").removeprefix(r"\,")
    if not roots[1:]:
        return f"becomes ${polynomial} = 0$, so {result}"
    found = f"becomes ${polynomial} = 0$, with the roots {listed([f'${_decimal(each)}$' for each in roots])}."
    if designs[1:]:
        return f"{found} Take {result}"
    loop = "a stable loop" if not design.is_symbolic and design.system.is_stable else "a loop"
    return f"{found} Only {result} gives {loop} that keeps every condition"


def _decimal(value: float) -> str:
    return rounded_latex(Fraction(value))


def _is(value: Expr) -> str:
    return f"= {value_latex(value)}" if value.is_Rational else rf"\approx {decimal_latex(value)}"
