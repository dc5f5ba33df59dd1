"""The phase margin, the gain margin and the gain crossover of the loop gain."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from typing import Literal, NamedTuple

from formats.errors import InputError
from formats.tolerance import Tolerance
from formats.wording import Phrase
from generator.figures.bode import margins_plot
from generator.formulas.latex import decimal_latex, value_latex
from generator.givens.plotted import ShowsBode
from generator.givens.variant import Variant
from generator.problem import Passage
from generator.questions.question import Earlier, FixedUnit, Question, Slips, require_numbers
from generator.working import margins
from generator.working.frequency import factored_latex, rounded
from generator.working.margins import measured, measured_text
from solver.margins import FrequencyResponse
from solver.polynomials import Expr
from solver.system import System


class _Kind(NamedTuple):
    prompt: Phrase
    label: str
    unit: str
    by_eye: Tolerance | None = None
    last_step: str = ""


_KINDS = {
    "phase_margin": _Kind(
        Phrase("ask.phase_margin", "Find the phase margin, in degrees."),
        r"\text{PM}",
        "°",
        Tolerance.model_construct(absolute=Fraction(5)),
        r" The margin is how far the phase there is above $-180^\circ$.",
    ),
    "gain_margin": _Kind(
        Phrase("ask.gain_margin", "Find the gain margin, in decibels."),
        r"\text{GM}",
        "dB",
        Tolerance.model_construct(absolute=Fraction(2)),
        " The margin is how far the size there is below 0 dB.",
    ),
    "crossover": _Kind(Phrase("ask.crossover", "Find the gain crossover frequency, in rad/s."), r"\omega_c", "rad/s"),
}
_SEVERAL = Phrase("ask.smallest_margin", "If there are several crossings, take the one whose margin is nearest 0.")


class Measured(Question):
    """Its answer has no closed form, and is a decimal."""

    def spelled(self, answer: Expr, variant: Variant) -> str:
        return measured_text(answer)

    def shown(self, answer: Expr, variant: Variant) -> str:
        return f"${decimal_latex(answer) if answer.is_finite else value_latex(answer)}$"

    def option(self, answer: Expr, variant: Variant) -> str:
        return self.shown(answer, variant)


class Margin(Measured, FixedUnit):
    ask: Literal["phase_margin", "gain_margin", "crossover"]
    needs_blocks = False

    @property
    def uses_stability(self) -> bool:
        return False

    @property
    def usual_unit(self) -> str:
        return _KINDS[self.ask].unit

    def answer(self, variant: Variant) -> Expr:
        require_numbers(variant)
        response = _response(variant.system)
        crossing = response.gain_margin if self.ask == "gain_margin" else response.phase_margin
        if isinstance(variant.given, ShowsBode):
            variant.given.require_shown(crossing.frequency)
        elif variant.given.is_hidden:
            raise InputError(f"{self.ask} cannot be found in a hidden loop", "Remove 'show', or use 'show: bode'.")
        if self.ask != "gain_margin" and math.isinf(crossing.margin):
            # A student could defend both `inf` and `undefined`.
            raise InputError("the loop gain never passes through 1", "Change the gain.")
        return measured(crossing.frequency if self.ask == "crossover" else crossing.margin)

    def usual_tolerance(self, variant: Variant) -> Tolerance | None:
        by_eye = _KINDS[self.ask].by_eye if isinstance(variant.given, ShowsBode) else None
        return by_eye or super().usual_tolerance(variant)

    def mistakes(self, variant: Variant) -> Slips:
        system = variant.system
        slips = list(_slips(self.ask, _response(system), by_eye=variant.given.is_hidden))
        if system.has_sensor and variant.given.shows_blocks and system.forward:
            alone = FrequencyResponse(system.forward)
            figure = alone.gain_margin if self.ask == "gain_margin" else alone.phase_margin
            slips.append(("feedback_ignored", figure.frequency if self.ask == "crossover" else figure.margin))
        yield from ((name, measured(value)) for name, value in slips if math.isfinite(value))

    def prompt(self, variant: Variant) -> str:
        response = _response(variant.system)
        crossings = response.phase_crossovers if self.ask == "gain_margin" else response.gain_crossovers
        return f"{_KINDS[self.ask].prompt()} {_SEVERAL() if crossings[1:] else ''}".strip()

    def label(self, variant: Variant) -> str:
        return _KINDS[self.ask].label

    def ladder(self, variant: Variant) -> Iterator[str]:
        is_gain = self.ask == "gain_margin"
        crossing = r"its phase is $-180^\circ$" if is_gain else "its size is 1, which is 0 dB"
        yield "Which of the two crossovers is this about: that of the loop gain's size, or that of its phase?"
        yield f"Find the frequency at which {crossing}.{_KINDS[self.ask].last_step}"
        if variant.given.is_hidden:
            yield f"Start from the {'lower' if is_gain else 'upper'} plot."
        else:
            yield rf"Put $s = j\omega$ into $$L(s) = {factored_latex(_response(variant.system).transfer)}$$"

    def steps(self, variant: Variant, earlier: Earlier) -> Iterator[Passage]:
        response, is_first = _response(variant.system), not earlier.keys() & _KINDS.keys()
        if variant.given.is_hidden:
            yield self._reading(response)
        else:
            yield from [margins.loop_gain_sentence(response)] * is_first
            yield from self._working(response, earlier)
            yield from margins.instability_warning(variant.system) if is_first else ()
        if self.ask != "crossover" and not earlier.keys() & {"phase_margin", "gain_margin"} and response.transfer:
            yield margins_plot(response, "G" if variant.given.is_hidden else "L")

    def _working(self, response: FrequencyResponse, earlier: Earlier) -> Iterator[str]:
        if self.ask == "gain_margin":
            yield from margins.gain_margin_working(response)
            return
        if where := earlier.get("crossover") or earlier.get("phase_margin"):
            yield (
                rf"From {where}, the gain crossover is at $\omega_c = "
                f"{rounded(response.phase_margin.frequency)}$ rad/s."
            )
        else:
            yield from margins.crossover_working(response)
        if self.ask == "phase_margin":
            yield from margins.phase_margin_working(response)

    def _reading(self, response: FrequencyResponse) -> str:
        if self.ask == "gain_margin":
            frequency, margin = response.gain_margin
            return (
                rf"The phase passes $-180^\circ$ at about {frequency:.3g} rad/s. The size there is ${-margin:.1f}$ dB, "
                f"so the gain can change by ${margin:.1f}$ dB before the loop oscillates."
            )
        frequency, margin = response.phase_margin
        crossing = rf"The size passes 0 dB at $\omega_c \approx {frequency:.3g}$ rad/s."
        if self.ask == "crossover":
            return crossing
        phase = response.at(frequency)[1]
        return rf"{crossing} The phase there is ${phase:.1f}^\circ$, which is ${margin:.1f}^\circ$ above $-180^\circ$."


@lru_cache(maxsize=256)
def _response(system: System) -> FrequencyResponse:
    return FrequencyResponse(system.loop_gain)


def _slips(ask: str, response: FrequencyResponse, *, by_eye: bool) -> Iterator[tuple[str, float]]:
    (crossover, phase_margin), (phase_crossover, gain_margin) = response.phase_margin, response.gain_margin
    if ask == "gain_margin":
        if abs(gain_margin) < 1000 and not by_eye:
            yield from (("ratio_for_decibels", 10 ** (gain_margin / 20)), ("ten_log", gain_margin / 2))
        return
    integrators, asymptote = response.transfer.integrators, math.nan
    if integrators > 0 and not by_eye:
        asymptote = abs(float(response.transfer.low_frequency_gain)) ** (1 / integrators)
    if ask == "crossover":
        yield from (("crossovers_swapped", phase_crossover or math.nan), ("asymptote_for_curve", asymptote))
        yield "hertz_for_radians", crossover / (2 * math.pi)
        return
    yield from (("phase_for_margin", sign * (phase_margin - 180)) for sign in (1, -1))
    yield "radians_for_degrees", math.radians(phase_margin)
    if math.isfinite(asymptote):
        yield "asymptote_for_curve", 180 + response.at(asymptote)[1]
