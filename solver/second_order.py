"""The standard second-order closed loop, s^2 + 2 zeta wn s + wn^2."""

from functools import lru_cache

import sympy

from solver.domain import Sampled
from solver.errors import LoopError
from solver.polynomials import Expr, coefficients, degree, simplest
from solver.steady_state import UNDEFINED
from solver.system import System


@lru_cache(maxsize=256)
def standard_coefficients(system: System) -> tuple[Expr, Expr]:
    """2 zeta wn and wn^2."""
    if isinstance(system.domain, Sampled):
        raise LoopError("the second-order formulas are for continuous loops", "Leave this out of a sampled loop.")
    if degree(system.closed_loop.denominator) != 2:
        raise LoopError(
            "the closed loop is not of second order", "Use a loop with exactly two poles, or specify a pair of 'poles'."
        )
    constant, linear, leading = coefficients(system.closed_loop.denominator)
    return simplest(linear / leading), simplest(constant / leading)


def natural_frequency(system: System) -> Expr:
    _, squared = standard_coefficients(system)
    return sympy.sqrt(squared) if system.is_stable else UNDEFINED


def damping_ratio(system: System) -> Expr:
    squared = _squared_ratio(system)
    return sympy.sqrt(squared) if system.is_stable else UNDEFINED


def overshoot(system: System) -> Expr:
    """In percent."""
    return sympy.Mul(100, overshoot_fraction(system), evaluate=False) if system.is_stable else UNDEFINED


def overshoot_fraction(system: System) -> Expr:
    """exp(-pi zeta/sqrt(1 - zeta^2))."""
    if not system.is_stable:
        return UNDEFINED
    _require_underdamped(system)
    return _peak(_squared_ratio(system))


@lru_cache(maxsize=1024)
def _peak(zeta_squared: Expr) -> Expr:
    if zeta_squared / (1 - zeta_squared) > 750_000:
        raise LoopError("the overshoot is below 1e-1000, as the damping is all but critical", "Lower the damping.")
    # Evaluating would only search, slowly, for simplifications that this form does not have.
    return sympy.exp(-sympy.pi * sympy.sqrt(zeta_squared / (1 - zeta_squared)), evaluate=False)


def settling_time(system: System, *, of_poles: bool = False) -> Expr:
    """The 2% estimate, 4/(zeta wn). As a demand `of_poles`, it can be made of a loop with a zero too."""
    if not system.is_stable:
        return UNDEFINED
    _require_underdamped(system, of_poles=of_poles)
    return simplest(8 / standard_coefficients(system)[0])


def peak_time(system: System) -> Expr:
    """pi/wd."""
    if not system.is_stable:
        return UNDEFINED
    _require_underdamped(system)
    linear, squared = standard_coefficients(system)
    return sympy.pi / sympy.sqrt(squared - linear**2 / 4)


def damping_for_overshoot(percent: Expr) -> Expr:
    if not 0 < percent < 100:
        raise LoopError("an overshoot lies between 0 and 100", "Give it in percent.")
    logarithm = sympy.log(100 / percent)
    return logarithm / sympy.sqrt(sympy.pi**2 + logarithm**2)


@lru_cache(maxsize=256)
def _squared_ratio(system: System) -> Expr:
    linear, squared = standard_coefficients(system)
    return linear**2 / (4 * squared)


def _require_underdamped(system: System, *, of_poles: bool = False) -> None:
    zeta_squared = _squared_ratio(system)
    remedy = "The overshoot and settling formulas need an underdamped pair with no zero."
    if degree(system.closed_loop.numerator) > 0 and not of_poles:
        raise LoopError("the closed loop has a zero", remedy)
    if zeta_squared >= 1:
        raise LoopError("the closed loop is not underdamped", remedy)
