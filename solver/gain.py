"""The values of one free gain that keep a loop stable, or within an error."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import pairwise

import sympy

from solver.errors import LoopError
from solver.polynomials import Expr, coefficients, degree, in_one_ring
from solver.stability import routh_table
from solver.steady_state import Inputs, error_limit, error_transform
from solver.system import System

Interval = tuple[Expr, Expr]
"""Open at both ends."""


@lru_cache(maxsize=256)
def stable_gains(system: System, gain: Expr) -> list[Interval]:
    found = _intervals_where(lambda value: _is_stable_at(system, gain, value), _stability_edges(system), gain)
    return _as_results(found, system)


def accurate_gains(system: System, gain: Expr, inputs: Inputs, max_error: Expr) -> list[Interval]:
    """Where the formula for the error is below `max_error` in size, stable or not."""
    transform = error_transform(system, inputs)
    if transform and transform.integrators > 1:
        _refuse_lone_gain(system, gain, inputs, max_error, transform.low_frequency_gain)
        return []
    top, bottom = transform.limit(1).as_numer_denom()
    margin = (max_error * bottom) ** 2 - top**2
    return _as_results(_intervals_where(lambda value: bool(margin.subs(gain, value) > 0), [margin], gain), system)


def _as_results(intervals: list[Interval], system: System) -> list[Interval]:
    return [(system.domain.result(low), system.domain.result(high)) for low, high in intervals]


def _refuse_lone_gain(system: System, gain: Expr, inputs: Inputs, max_error: Expr, growth: Expr) -> None:
    """An unbounded error can vanish at one exact gain, which no open interval can hold."""
    for value in sympy.Poly(growth.as_numer_denom()[0], gain).ground_roots():
        if (
            _is_stable_at(system, gain, value)
            and abs(error_limit(system.substituted({gain: value}), inputs)) < max_error
        ):
            cause = f"the bound is met only at exactly {gain} = {value}, which is not a range"
            raise LoopError(cause, "Ask for that gain with a specification instead.")


def feasible_gains(system: System, gain: Expr, inputs: Inputs, max_error: Expr) -> list[Interval]:
    """Stable, and |error| < max_error."""
    return overlap(stable_gains(system, gain), accurate_gains(system, gain, inputs, max_error))


def overlap(first: Iterable[Interval], second: list[Interval]) -> list[Interval]:
    shared = ((max(a, c), min(b, d)) for a, b in first for c, d in second)
    return [(low, high) for low, high in shared if low < high]


def point_inside(interval: Interval) -> Expr:
    """A rational number strictly inside."""
    low, high = interval
    if low.is_infinite:
        return sympy.Integer(0) if high.is_infinite else sympy.floor(high) - 1
    if high.is_infinite:
        return sympy.ceiling(low) + 1
    middle = (low + high) / 2
    return middle if middle.is_Rational else sympy.Rational(str(middle.evalf(60)))


def _stability_edges(system: System) -> list[Expr]:
    """Formulas in the gain that are zero or infinite wherever a pole can change half-plane."""
    poles = system.domain.half_plane(system.characteristic)
    if any(not each.ring.domain.is_FractionField for each in in_one_ring(poles, system.loop_gain.numerator)):
        raise LoopError("a range of gain needs rational coefficients", "Write irrational ones as decimals.")
    ends = [coefficients(poles)[end] for end in (0, degree(poles))]
    pivots = [row.entries[0] for row in routh_table(poles)]
    gain_only = [each for each in pivots if each.free_symbols <= system.free_symbols]
    return [side for each in (*ends, *gain_only) for side in sympy.together(each).as_numer_denom()]


def _is_stable_at(system: System, gain: Expr, value: Expr) -> bool:
    sides = [side for _, block in system.blocks for side in (block.numerator, block.denominator)]
    if not all(each.subs(gain, value).is_finite for side in sides for each in coefficients(side)):
        return False
    try:
        fixed = system.substituted({gain: value})
        return all(block.denominator for _, block in fixed.blocks) and fixed.is_stable
    except LoopError:
        return False


def _intervals_where(holds: Callable[[Expr], bool], edges: list[Expr], gain: Expr) -> list[Interval]:
    """`holds` changes only at roots of `edges`, so one trial settles each stretch between them."""
    factors = {factor for edge in edges if edge != 0 for factor, _ in sympy.Poly(edge, gain).factor_list()[1]}
    if not all(factor.domain.is_ZZ or factor.domain.is_QQ for factor in factors):
        raise LoopError("a range of gain needs rational numbers", "Write irrational ones as decimals.")
    roots = {root for factor in factors for root in _real_roots(factor)}
    points = [-sympy.oo, *sorted(roots, key=lambda root: root.evalf(60)), sympy.oo]
    intervals: list[Interval] = []
    for low, high in pairwise(points):
        if not holds(point_inside((low, high))):
            continue
        joins = intervals and intervals[-1][1] == low and low.is_Rational and holds(low)
        intervals.append((intervals.pop()[0] if joins else low, high))
    return intervals


def _real_roots(irreducible: sympy.Poly) -> list[Expr]:
    if irreducible.degree() > 1 and max(map(abs, irreducible.coeffs())) > 10**38:
        # Such coefficients are a held plant's, which are not exact, so neither need the roots be.
        return [(a + b) / 2 for (a, b), _ in irreducible.intervals(eps=sympy.Rational(1, 10**30), fast=True)]
    if irreducible.degree() > 2:
        return list(irreducible.real_roots())
    return [sympy.expand(root) for root in sympy.roots(irreducible) if root.is_real]
