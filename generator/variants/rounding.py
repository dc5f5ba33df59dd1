"""Whether right working passes when the student rounds on the way, as most do, to three figures."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

import numpy as np
import sympy
from numpy.typing import NDArray
from sympy.polys.rings import PolyRing

from formats.errors import InputError
from formats.expression.arithmetic import Real, evaluate
from formats.expression.parser import parse
from formats.expression.tree import Number
from formats.key import KeyPart
from formats.values import key_value, round_to_figures
from generator.lockstep import stage
from generator.variants.answers import Solved
from solver.design import Specification
from solver.polynomials import Expr
from solver.steady_state import error_limit
from solver.system import System

FIGURES = 3

Equations = list[tuple[NDArray[np.float64], NDArray[np.int_]]]
"""Polynomials that must vanish: the coefficients of each, and the powers of the unknowns in its terms."""


@stage
def fails_when_rounded(parts: Sequence[KeyPart], solved: Solved) -> bool:
    """For the last of a problem's `parts` so far. A rule that asks for more figures than that is the author's own."""
    part = parts[-1]
    rights = [key_value(each) for each in (part.answer, *part.alternatives) if part.form == "number"]
    if not (rights and isinstance(first := rights[0], Real) and first.value):
        return False

    def passes(value: Fraction) -> bool:
        return any(part.tolerance.accepts(Real(value), right) for right in rights)

    routes = (*_from_earlier_parts(parts), *_from_shares(parts, solved, first.value), *_from_equations(part, solved))
    return passes(_rounded(first.value)) and not all(map(passes, routes))


def _rounded(value: Fraction) -> Fraction:
    return round_to_figures(value, FIGURES)


def _from_earlier_parts(parts: Sequence[KeyPart]) -> Iterator[Fraction]:
    if rule := parts[-1].follow_through:
        earlier = {name: key_value(each.answer) for name, at in rule.parts.items() for each in parts if each.id == at}
        numbers = {name: Number(_rounded(each.value)) for name, each in earlier.items() if isinstance(each, Real)}
        with suppress(InputError):
            yield evaluate(parse(rule.formula), numbers).value


def _from_shares(parts: Sequence[KeyPart], solved: Solved, error: Fraction) -> Iterator[Fraction]:
    """An error found as r - c, or as the sum of two inputs' shares, loses figures when those nearly cancel."""
    design = solved.design_of(len(parts) - 1)
    if parts[-1].quantity not in ("error", "actuating_error") or design.is_symbolic:
        return
    system, inputs = design.system, solved.family.parts[len(parts) - 1].inputs(design)
    share = _fraction(error_limit(system, inputs.reference_alone))
    if parts[-1].quantity == "error" and inputs.reference and inputs.disturbance and share:
        yield _rounded(share) + _rounded(error - share)
    by_constants = design.given.is_hidden or (design.given.shows_blocks and system.is_unity_feedback)
    step = inputs.reference if not by_constants else inputs.disturbance if inputs.entry == "sensor" else ()
    size = _fraction(step[0]) if len(step) == 1 else None
    if size and parts[-1].quantity == ("actuating_error" if by_constants else "error"):
        size = -size if by_constants else size
        yield size - _rounded(size - error)
        yield size * (1 - _rounded(1 - error / size))


def _from_equations(part: KeyPart, solved: Solved) -> Iterator[Fraction]:
    """Each design, found again from its equations with their coefficients rounded."""
    if not part.quantity.startswith("parameter_"):
        return
    names = [name for name in solved.variant.unknowns if name in solved.designs[0].values]
    equations = _rounded_equations(solved.variant.system, solved.variant.specifications, tuple(names))
    if len(names) == len(equations) == 1:
        yield from _by_quadratic_formula(*equations[0], solved, names[0])
    for design in solved.designs if len(equations) == len(names) else ():
        exact = [float(evaluate(design.values[name]).value) for name in names]
        yield Fraction(_root_near(exact, equations)[names.index(part.quantity.removeprefix("parameter_"))])


def _by_quadratic_formula(
    sizes: NDArray[np.float64], powers: NDArray[np.int_], solved: Solved, name: str
) -> Iterator[Fraction]:
    """Each step is rounded, which spoils roots that are close together, and a root far smaller than the other."""
    terms = {int(power): Fraction(size) for size, [power] in zip(sizes, powers, strict=True)}
    if terms.keys() != {0, 1, 2}:
        return
    discriminant = _rounded(_rounded(terms[1] ** 2) - _rounded(4 * terms[0]))
    spread = _rounded(Fraction(math.sqrt(max(discriminant, Fraction(0)))))
    for design in solved.designs:
        is_larger = evaluate(design.values[name]).value > -terms[1] / 2
        yield _rounded((-terms[1] + (spread if is_larger else -spread)) / 2)


@lru_cache(maxsize=256)
def _rounded_equations(system: System, specifications: tuple[Specification, ...], names: tuple[str, ...]) -> Equations:
    """None of them, if a letter is left over, or if there are several and rounding changes nothing."""
    polynomials = _real_polynomials(names)
    equations, changed = [], False
    for formula, value in (pair for each in specifications for pair in each.equations(system)):
        if {str(each) for each in formula.free_symbols | value.free_symbols} - set(names) or value.free_symbols:
            return []
        top, bottom = map(polynomials.from_expr, formula.as_numer_denom())
        terms = top - bottom.mul_ground(sympy.RR(float(value)))
        if terms:
            # Scaled as a student would: so that the highest power stands alone.
            sizes = [float(size / terms.LC) for size in terms.values()]
            rounded = [float(f"{size:.{FIGURES}g}") for size in sizes]
            changed |= not all(map(math.isclose, sizes, rounded))
            equations.append((np.array(rounded), np.array(list(terms))))
    return equations if changed or len(names) == 1 else []


@lru_cache(maxsize=64)
def _real_polynomials(names: tuple[str, ...]) -> PolyRing:
    return PolyRing(names, sympy.RR)


def _root_near(start: list[float], equations: Equations) -> list[float]:
    """By Newton's method. Where rounding has lost the root, this ends far from `start`."""
    point = np.array(start)
    with np.errstate(all="ignore"), suppress(np.linalg.LinAlgError):
        for _ in range(4 if point.all() else 0):
            terms = [sizes * (point**powers).prod(axis=1) for sizes, powers in equations]
            slopes = [each @ powers / point for each, (_, powers) in zip(terms, equations, strict=True)]
            point = point - np.linalg.solve(slopes, [each.sum() for each in terms])
    return [float(each) for each in np.nan_to_num(point)]


def _fraction(value: Expr) -> Fraction | None:
    return Fraction(value.p, value.q) if value.is_Rational else None
