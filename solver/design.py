"""Parameters from specifications, with every valid solution."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import sympy
from sympy.polys.polyerrors import UnsolvableFactorError

from solver import second_order
from solver.errors import LoopError
from solver.polynomials import Expr, coefficient, coefficients, roots_at_origin, s, simplest
from solver.rational_roots import rational_roots
from solver.steady_state import CONSTANTS, Inputs, error_constant, error_limit, error_transform
from solver.system import System
from solver.transfer import UNITY, TransferFunction

Solution = dict[Expr, Expr]

_DIGITS = 40
_INVERSE = sympy.Dummy()


@dataclass(frozen=True)
class Specification:
    """`quantity` is error, Kp, Kv, Ka, poles, or the name of a function in `second_order`.

    The `target` of poles is the polynomial in s that has them as its roots.
    """

    quantity: str
    target: Expr
    inputs: Inputs = Inputs()  # noqa: RUF009 (it is frozen)

    def measure(self, system: System) -> Expr:
        """By the formula, stable or not, where there is one."""
        if self.quantity == "error":
            return error_limit(system, self.inputs)
        if self.quantity == "settling_time":
            return second_order.settling_time(system, of_poles=True)
        if self.quantity in CONSTANTS:
            return error_constant(system.equivalent, self.quantity)
        return getattr(second_order, self.quantity)(system)

    def misses(self, system: System) -> list[Expr]:
        """All are zero when it is met."""
        return _remainder(system, self.target) if self.quantity == "poles" else [self.measure(system) - self.target]

    def substituted(self, solution: Solution) -> "Specification":
        return Specification(self.quantity, self.target.xreplace(solution), self.inputs.substituted(solution))

    def equations(self, system: System) -> list[tuple[Expr, Expr]]:
        """What the free parameters must satisfy, as (formula, value) pairs."""
        if self.quantity == "error":
            *vanishing, limit = _error_terms(system, self.inputs)
            return [*((term, sympy.S.Zero) for term in vanishing), (limit, self.target)]
        if self.quantity == "poles":
            return [(term, sympy.S.Zero) for term in _remainder(system, self.target)]
        if not self.target:
            raise LoopError(f"{self.quantity} cannot be specified as zero", "Give a value other than 0.")
        if self.quantity in CONSTANTS:
            *vanishing, inverse = _limit_terms(UNITY / system.equivalent, -CONSTANTS.index(self.quantity))
            constant = simplest(1 / inverse) if inverse else inverse
            return [*((term, sympy.S.Zero) for term in vanishing), (constant, self.target)]
        linear, squared = second_order.standard_coefficients(system)
        if self.quantity == "natural_frequency":
            return [(squared, self.target**2)]
        if self.quantity == "settling_time":
            return [(linear, 8 / self.target)]
        if self.quantity == "peak_time":
            return [(simplest(squared - linear**2 / 4), (sympy.pi / self.target) ** 2)]
        zeta = second_order.damping_for_overshoot(self.target) if self.quantity == "overshoot" else self.target
        return [(linear**2 / (4 * squared), zeta**2)]


def _remainder(system: System, factor: Expr) -> list[Expr]:
    """The coefficients, highest first, of what is left when `factor` is divided into the characteristic polynomial."""
    left = coefficients(system.loop_polynomial)[::-1]
    _, *lower = sympy.Poly(factor, s).all_coeffs()
    if len(left) <= len(lower):
        raise LoopError("the closed loop has fewer than two poles", "Use a loop of second order or higher.")
    while len(left) > len(lower):
        top, *left = left
        left[: len(lower)] = [each - top * size for each, size in zip(left, lower, strict=False)]
    return [sympy.expand(each) for each in left]


@lru_cache(maxsize=256)
def _error_terms(system: System, inputs: Inputs) -> list[Expr]:
    return _limit_terms(error_transform(system, inputs), 1)


def _limit_terms(transform: TransferFunction, power: int) -> list[Expr]:
    """What must vanish for s^power times the transform to have a finite limit, and last that limit."""
    poles = roots_at_origin(transform.denominator)
    top = [coefficient(transform.numerator, n) for n in range(poles - power + 1)] or [sympy.Integer(0)]
    limit = simplest(top[-1] / coefficient(transform.denominator, poles))
    return [*(simplest(term) for term in top[:-1] if term), limit]


def solve_design(
    system: System, unknowns: Sequence[Expr], specifications: Sequence[Specification], *, stable: bool = True
) -> list[Solution]:
    """Every real solution that leaves the loop stable, or that does not; those with no negative value first.

    An unknown on which no specification depends is left out.
    """
    valid, obstacles = [], []
    for solution in real_solutions(system, unknowns, specifications):
        try:
            valid += [solution] if _meets(system, solution, specifications, stable) else []
        except LoopError as error:
            obstacles.append(error)
    if obstacles and not valid:
        raise obstacles[0]
    return sorted(valid, key=lambda each: (sum(bool(v < 0) for v in each.values()), [*each.values()]))


def real_solutions(system: System, unknowns: Sequence[Expr], specifications: Sequence[Specification]) -> list[Solution]:
    """The real roots of the equations, whether or not the loop is then stable."""
    stand_ins: dict[Expr, Expr] = {}
    equations, cleared = [], sympy.Integer(1)
    for formula, value in (pair for each in specifications for pair in each.equations(system)):
        if value.is_number and not value.is_Rational:
            value = stand_ins.setdefault(value, sympy.Dummy(positive=bool(value > 0)))
        top, bottom = formula.as_numer_denom()
        equations.append((top - value * bottom).expand())
        cleared *= bottom
    originals = {stand_in: value for value, stand_in in stand_ins.items()}
    unknowns = [each for each in unknowns if any(equation.has(each) for equation in equations)] or unknowns
    solutions = []
    for root in _roots(equations, unknowns, cleared):
        values = [root[unknown].xreplace(originals) for unknown in unknowns]
        if all(value.is_Rational for value in values):
            solutions.append(dict(zip(unknowns, values, strict=True)))
        elif all(value.is_finite and abs(sympy.im(value.evalf(_DIGITS))) < 1e-30 for value in values):
            if any(value.has(sympy.I) for value in values):
                raise _too_hard()
            tidy = [sympy.factor(value) if value.has(sympy.log) else simplest(value) for value in values]
            solutions.append(dict(zip(unknowns, tidy, strict=True)))
    return solutions


def _roots(equations: list[Expr], unknowns: Sequence[Expr], cleared: Expr) -> list[Solution]:
    """The roots at which `cleared`, the product of the denominators that were multiplied out, is not zero."""
    equations = [equation for equation in equations if equation]
    if any(not equation.has(*unknowns) for equation in equations):
        return []
    if any(sympy.total_degree(equation, *unknowns) > 4 for equation in equations):
        raise _too_hard()
    equations = [*equations, 1 - _INVERSE * cleared]
    try:
        roots = rational_roots(equations, [_INVERSE, *unknowns])
        if roots is None:
            roots = sympy.solve_poly_system([each.expand() for each in equations], _INVERSE, *unknowns, strict=True)
    except NotImplementedError:
        raise _not_fixed() from None
    except UnsolvableFactorError:
        raise _too_hard() from None
    return [dict(zip(unknowns, root[1:], strict=True)) for root in roots or ()]


def _meets(system: System, solution: Solution, specifications: Sequence[Specification], stable: bool) -> bool:
    """Squaring and clearing denominators let false roots in, so each is tried in the loop itself."""
    designed = system.substituted(solution)
    try:
        if not all(block.denominator for _, block in designed.blocks):
            return False
        if (bool(designed.free_symbols) or designed.is_stable) != stable:
            return False
    except LoopError:
        return False
    misses = [miss for each in specifications for miss in each.substituted(solution).misses(designed)]
    return all(miss == 0 or (miss.is_finite and abs(miss.evalf(_DIGITS, chop=True)) < 1e-30) for miss in misses)


def _not_fixed() -> LoopError:
    remedy = "Give one specification for each unknown. For an answer in the other letters, write a 'value' part."
    return LoopError("the specifications do not fix every unknown", remedy)


def _too_hard() -> LoopError:
    return LoopError("the specifications lead to equations too hard to solve by hand", "Use fewer unknowns.")
