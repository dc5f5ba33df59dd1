"""The error in velocity, dr/dt - dc/dt."""

from collections.abc import Iterator
from typing import Literal

from generator.bank.signals import Signals
from generator.kinds.question import Earlier, Question, known_number
from generator.solver.polynomials import Expr
from generator.solver.steady_state import velocity_error
from generator.variant import Variant
from generator.working.limits import error_formula, limit_equation, transforms_sentence
from generator.working.phrases import NOT_STABLE


class VelocityError(Signals, Question):
    ask: Literal["velocity_error"]

    def answer(self, variant: Variant) -> Expr:
        return known_number(velocity_error(variant.loop, self.drive(variant.values).inputs))

    def prompt(self, variant: Variant) -> str:
        signals = self.drive(variant.values).description
        return rf"Find the steady-state error in velocity, $\dot{{e}} = \dot{{r}} - \dot{{c}}$, for {signals}."

    def label(self, variant: Variant) -> str:
        return r"\dot{e}(\infty)"

    def steps(self, variant: Variant, earlier: Earlier) -> Iterator[str]:
        if not variant.loop.is_stable:
            yield NOT_STABLE
            return
        inputs, rate = self.drive(variant.values).inputs, self.answer(variant)
        yield f"{transforms_sentence(inputs)} The error is $$E(s) = {error_formula(variant.system, inputs)}$$"
        yield "Differentiating multiplies by $s$, so the final value theorem takes $s^2E(s)$:"
        yield f"$${limit_equation(self.label(variant), 'E', variant.loop, inputs, derivative=1)}$$"
        if rate.is_infinite:
            yield "The output cannot even match the velocity of the reference."
        elif rate:
            yield "The error itself grows without bound, at this constant rate."
        else:
            yield "The output ends up moving as fast as the reference, so the gap between them stops changing."
