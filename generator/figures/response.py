"""Plots of a loop's response, with the steady-state gap marked."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np
import sympy

from formats.errors import InputError
from formats.wording import Phrase
from generator.figures.axes import Axes, round_up
from generator.figures.curves import SAMPLES, Samples, poles, sampled
from generator.figures.drawing import Drawing
from generator.figures.stems import error_samples, stems
from generator.formulas.latex import decimal_latex, value_latex
from generator.lockstep import stage
from solver.domain import Sampled
from solver.polynomials import Expr
from solver.steady_state import Inputs, Signal, error_transform, steady_state_error
from solver.system import System

_SPANS = ("1", "1.5", "2", "2.5", "3", "4", "5", "6", "8", "10")
_VISIBLE_GAP = 0.05

_DESCRIBED = {
    shape: Phrase(
        f"plot_described.{shape}",
        f"Plot against time: r {course}, and c settles to a constant gap from it. "
        "At t = ${{ time }}$ s, ${{ reference }}$ and ${{ output }}$.",
    )
    for shape, course in (("step", "is constant"), ("ramp", "rises steadily from 0"))
}
_ENDS = Phrase("label.plot_ends", "the plot ends at")


@dataclass(frozen=True)
class _Response:
    duration: Fraction
    reference: Samples
    error: Samples
    times: Samples | None = None
    """The sampling instants, in a sampled loop."""

    @property
    def time(self) -> str:
        return "t" if self.times is None else "kT"

    def draw(self, axes: Axes, values: Samples) -> None:
        if self.times is None:
            axes.curve(values, "accent")
        else:
            stems(axes, self.times, values)

    @classmethod
    def of(cls, system: System, inputs: Inputs, final: Expr) -> "_Response":
        descending = [float(each) for each in reversed(inputs.reference)] or [0.0]
        if isinstance(system.domain, Sampled):
            duration, times, error = error_samples(system, system.domain, inputs)
            return cls(duration, np.polyval(descending, times), error, times)
        duration = round_up(_duration(system, inputs, final), _SPANS)
        reference = np.polyval(descending, np.linspace(0, float(duration), SAMPLES))
        return cls(duration, reference, sampled(error_transform(system, inputs), float(duration)))

    def tracking_axes(self, caption: str) -> Axes:
        both = np.concatenate([[0], self.reference, self.reference - self.error])
        axes = Axes(self.duration, float(both.min()), float(both.max()), caption)
        axes.curve(self.reference, "ink", dashed=True)
        self.draw(axes, self.reference - self.error)
        return axes


@stage
def response_plot(system: System, inputs: Inputs, names: tuple[str, str] = ("r", "c")) -> Drawing | None:
    """r and c where the gap between them would show, and otherwise the error. None if floats cannot hold it."""
    if system.has_cancellation and not system.is_stable:
        return None  # The mode that grows may be hidden from c, and the curve would seem to settle.
    final = steady_state_error(system, inputs)
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            response = _Response.of(system, inputs, final)
            gap, reach = abs(response.error[-1]), np.abs(response.reference).max()
            shows_gap = gap >= _VISIBLE_GAP * reach or (final == 0 and len(inputs.reference) == 1)
            # A growing reference would hide a growing oscillation, and the loop would seem to follow it.
            shows_gap = shows_gap and (system.is_stable or len(inputs.reference) == 1)
            return _tracking(response, final, names) if reach and shows_gap else _error_alone(response, final)
    except (ArithmeticError, ValueError):
        return None


def _tracking(response: _Response, final: Expr, names: tuple[str, str]) -> Drawing:
    outcome = _outcome(final)
    axes = response.tracking_axes(f"Plot of the reference r and the output c against time: ${outcome}$.")
    reference, output = response.reference[-1], response.reference[-1] - response.error[-1]
    if final is not sympy.nan and final:
        _mark_gap(axes, reference, output)
    axes.side_labels(
        (reference, f"{names[0]}(t)", "ink"),
        ((reference + output) / 2, outcome, "alert"),
        (output, f"{names[1]}({response.time})", "accent"),
    )
    return axes.drawing


def _error_alone(response: _Response, final: Expr) -> Drawing:
    low, high = min(float(response.error.min()), 0), max(float(response.error.max()), 0)
    level = float(final) if final.is_finite else 0
    if level:
        # A transient far larger than the final error would hide it.
        low, high = max(low, -8 * abs(level)), min(high, 8 * abs(level))
    outcome = _outcome(final)
    axes = Axes(response.duration, low, high, f"Plot of the error r - c against time: ${outcome}$.")
    response.draw(axes, response.error)
    if level:
        axes.curve(np.full(2, level), "alert", dashed=True)
        _mark_gap(axes, 0, level)
    axes.side_labels(
        (response.error[-1], f"e({response.time})", "accent"), (level / 2 or response.error[-1], outcome, "alert")
    )
    return axes.drawing


def _outcome(final: Expr) -> str:
    if final is sympy.nan:
        return r"\text{no steady state}"
    if final.is_infinite:
        return rf"e \to {value_latex(final)}"
    relation = "=" if _is_short(final) else r"\approx"
    return rf"e(\infty) {relation} {decimal_latex(final)}"


def _is_short(value: Expr) -> bool:
    return value_latex(value) == decimal_latex(value)


def _mark_gap(axes: Axes, first: float, second: float) -> None:
    (x, start), (_, end) = axes.at(axes.duration, first), axes.at(axes.duration, second)
    axes.line([(x, start), (x + 1, start), (x + 1, end), (x, end)], "alert", 0.8)


def _duration(system: System, inputs: Inputs, final: Expr) -> float:
    """Long enough to see the error settle, or an unstable loop run away."""
    roots = poles(system.characteristic)
    if not len(roots):
        return 5.0
    dominant = roots[roots.real.argmax()]
    if not system.is_stable:
        cycles = 5 * 2 * np.pi / abs(dominant)
        return float(min(cycles, 3 / dominant.real) if dominant.real > 0 else cycles)
    slowest = float(-1 / dominant.real)
    if not final.is_finite:
        return 8 * slowest
    distance = np.abs(sampled(error_transform(system, inputs), 12 * slowest) - float(final))
    near = min(0.02 * distance.max(), 0.03 * abs(float(final)) or np.inf)
    unsettled = np.flatnonzero(distance > near)
    return 1.4 * 12 * slowest * (unsettled[-1] + 1) / (SAMPLES - 1) if len(unsettled) else 4 * slowest


@dataclass(frozen=True)
class StatedPlot:
    drawing: Drawing
    time: Expr
    """Where the plot ends."""
    reference: Expr
    """The value of r there."""


def stated_response(system: System, signal: Signal) -> StatedPlot:
    """A plot to be read by a student: it ends in exact values of r and c, and does not name the error."""
    return _stated_response(system, signal, _DESCRIBED["ramp" if signal[1:] else "step"](), _ENDS())


@lru_cache(maxsize=256)
def _stated_response(system: System, signal: Signal, *wording: str) -> StatedPlot:
    """`wording` keeps one language's plot from being taken for another's."""
    final = steady_state_error(system, Inputs(signal))
    response = _Response.of(system, Inputs(signal), final)
    time = sympy.Rational(response.duration.numerator, response.duration.denominator)
    reference = sum(amplitude * time**power for power, amplitude in enumerate(signal))
    if not (_is_short(reference) and _is_short(reference - final)):
        raise InputError("the plot's last values are not short decimals", "Choose numbers that give a round error.")
    if abs(final) < abs(reference) / 25:
        raise InputError("the error is too small to see in the plot", "Lower the gain.")
    ends = [f"{name} = {value_latex(value)}" for name, value in (("r", reference), ("c", reference - final))]
    described = _DESCRIBED["ramp" if signal[1:] else "step"]
    axes = response.tracking_axes(described(time=value_latex(time), reference=ends[0], output=ends[1]))
    axes.side_labels((float(reference), ends[0], "ink"), (float(reference - final), ends[1], "accent"))
    x, y = axes.at(axes.duration, 0)
    axes.label((x, y - 3), rf"\text{{{_ENDS()} }}t = {value_latex(time)}", "east", "muted")
    return StatedPlot(axes.drawing, time, reference)
