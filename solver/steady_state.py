"""System type, error constants and final values."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from math import factorial

import sympy

from solver.errors import LoopError
from solver.polynomials import Expr, coefficient, coefficients, roots_at_origin, simplest
from solver.system import System
from solver.transfer import NOTHING, TransferFunction, limit_of
from solver.wiring import REFERENCE

UNDEFINED: Expr = sympy.nan
"""The final value in a loop that is not stable. It is not infinity."""

CONSTANTS = ("Kp", "Kv", "Ka")

Signal = tuple[Expr, ...]
"""a + bt + ct^2 + ... for t >= 0, as (a, b, c, ...) with no trailing zero."""

UNIT_STEP: Signal = (sympy.Integer(1),)


@dataclass(frozen=True)
class Inputs:
    reference: Signal = ()
    disturbance: Signal = ()
    entry: str = "plant"
    """The input that the disturbance drives."""
    others: tuple[tuple[str, Signal], ...] = field(default=(), repr=False)
    """Further disturbances, by input. Stored fingerprints hold the repr, so it leaves them out."""

    @property
    def disturbances(self) -> tuple[tuple[str, Signal], ...]:
        return ((self.entry, self.disturbance), *self.others) if self.disturbance else self.others

    @property
    def signals(self) -> tuple[tuple[str, Signal], ...]:
        """By input, those that are not zero."""
        return ((REFERENCE, self.reference), *self.disturbances) if self.reference else self.disturbances

    @property
    def apart(self) -> list["Inputs"]:
        """Each of `signals` alone."""
        return [Inputs(each) if name == REFERENCE else Inputs((), each, name) for name, each in self.signals]

    @property
    def reference_alone(self) -> "Inputs":
        return Inputs(self.reference)

    @property
    def disturbance_alone(self) -> "Inputs":
        return Inputs((), self.disturbance, self.entry, self.others)

    def mapped(self, change: Callable[[Signal], Signal]) -> "Inputs":
        others = tuple((entry, change(signal)) for entry, signal in self.others)
        return Inputs(change(self.reference), change(self.disturbance), self.entry, others)

    def substituted(self, values: dict[Expr, Expr]) -> "Inputs":
        return self.mapped(lambda signal: tuple(each.xreplace(values) for each in signal))


def system_type(forward: TransferFunction) -> int:
    return max(forward.integrators, 0)


def error_constant(forward: TransferFunction, name: str) -> Expr:
    """Kp = lim G, Kv = lim sG, Ka = lim s^2 G."""
    return forward.limit(CONSTANTS.index(name))


@lru_cache(maxsize=256)
def error_transform(system: System, inputs: Inputs) -> TransferFunction:
    """E = R - C."""
    error = system.reference_to_error * system.domain.transform(inputs.reference)
    for entry, signal in inputs.disturbances:
        error -= system.path(entry) * system.domain.transform(signal)
    return error


def output_transform(system: System, inputs: Inputs) -> TransferFunction:
    return system.domain.transform(inputs.reference) - error_transform(system, inputs)


def actuating_transform(system: System, inputs: Inputs) -> TransferFunction:
    """What leaves the summing junction."""
    shares = [system.path(name, system.wiring.actuating) * system.domain.transform(u) for name, u in inputs.signals]
    return sum(shares[1:], shares[0]) if shares else NOTHING


def error_limit(system: System, inputs: Inputs, derivative: int = 0) -> Expr:
    """The limit of sE(s), or of s^2 E(s) for the derivative, taken with no thought for stability."""
    if inputs.others or (inputs.reference and inputs.disturbance):
        # One limit of the whole, since adding the shares could give inf - inf.
        return error_transform(system, inputs).limit(1 + derivative)
    signal = inputs.reference or inputs.disturbance
    if not signal:
        return sympy.S.Zero
    # Near s = 0 only the signal's highest power and the path's lowest terms count.
    path = system.reference_to_error if inputs.reference else system.path(inputs.entry)
    power = len(signal) - 1
    gain = _product(path.low_frequency_gain, signal[-1], factorial(power) if inputs.reference else -factorial(power))
    return limit_of(gain, derivative - power - path.integrators)


def _product(gain: Expr, amplitude: Expr, scale: int) -> Expr:
    if gain.is_Rational and amplitude.is_Rational:
        return sympy.Rational(gain.p * amplitude.p * scale, gain.q * amplitude.q)
    return simplest(gain * (amplitude * scale))


def _settles(system: System) -> bool:
    """With free gains in the loop, a final value holds for those that make it stable."""
    return bool(system.free_symbols) or system.is_stable


def steady_state_error(system: System, inputs: Inputs) -> Expr:
    """The limit of r - c.

    >>> from solver.loop import feedback_loop
    >>> steady_state_error(feedback_loop(TransferFunction.of([20], [1, 1])), Inputs(UNIT_STEP))
    1/21
    """
    return system.domain.result(error_limit(system, inputs)) if _settles(system) else UNDEFINED


def velocity_error(system: System, inputs: Inputs) -> Expr:
    """The limit of dr/dt - dc/dt."""
    return error_limit(system, inputs, derivative=1) if _settles(system) else UNDEFINED


def actuating_error(system: System, inputs: Inputs) -> Expr:
    return system.domain.result(actuating_transform(system, inputs).limit(1)) if _settles(system) else UNDEFINED


def final_output(system: System, inputs: Inputs) -> Expr:
    return system.domain.result(output_transform(system, inputs).limit(1)) if _settles(system) else UNDEFINED


def error_coefficients(system: System, inputs: Inputs) -> list[Expr]:
    """a, b, c, ... of E(s) = a/s + b/s^2 + c/s^3 + ... + the terms that die away."""
    transform = error_transform(system, inputs) / system.domain.common_factor
    poles = roots_at_origin(transform.denominator)
    bottom = coefficients(transform.denominator)[poles:]
    series: list[Expr] = []
    for power in range(poles):
        known = sum(each * below for each, below in zip(reversed(series), bottom[1:], strict=False))
        series.append(simplest((coefficient(transform.numerator, power) - known) / bottom[0]))
    return series[::-1]


def lasting_error(system: System, inputs: Inputs, time: Expr) -> Expr:
    """What is left of e(t) once the transient has died away."""
    terms = [each * system.domain.inverse(n, time) for n, each in enumerate(error_coefficients(system, inputs))]
    return system.domain.result(sympy.Add(*terms))


def disturbance_type(system: System, entry: str) -> int:
    """The n for which a disturbance t^n leaves a constant error."""
    if not system.path(entry):
        raise LoopError("this disturbance never reaches the output, so it has no type", "Ask for its error instead.")
    return max(-system.path(entry).integrators, 0)


def error_sensitivity(system: System, inputs: Inputs, parameter: Expr) -> Expr:
    """(p/e) de/dp: the relative change of the error for a relative change of a free parameter."""
    error = steady_state_error(system, inputs)
    if not error or error.has(sympy.oo, -sympy.oo):
        raise LoopError("an error that is zero or infinite has no sensitivity", "Use an input with a finite error.")
    return simplest(parameter / error * error.diff(parameter))
