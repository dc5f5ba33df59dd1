"""The steady-state error r - c, for a reference, a disturbance or both."""

from collections.abc import Iterator
from typing import Literal

from generator.bank.signals import Signals
from generator.kinds.error.working import error_working
from generator.kinds.question import Earlier, Question, known_number
from generator.problem import Passage
from generator.solver.polynomials import Expr
from generator.solver.steady_state import steady_state_error
from generator.variant import Variant


class SteadyStateError(Signals, Question):
    ask: Literal["error"]

    def answer(self, variant: Variant) -> Expr:
        return known_number(steady_state_error(variant.loop, self.drive(variant.values).inputs))

    def prompt(self, variant: Variant) -> str:
        return f"Find the steady-state error $e = r - c$ for {self.drive(variant.values).description}."

    def label(self, variant: Variant) -> str:
        return r"e(\infty)"

    def steps(self, variant: Variant, earlier: Earlier) -> Iterator[Passage]:
        yield from error_working(variant.system, self.drive(variant.values).inputs, earlier)
