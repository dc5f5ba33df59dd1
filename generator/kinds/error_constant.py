"""Kp, Kv and Ka."""

from collections.abc import Iterator
from typing import Literal

from generator.formulas.latex import name_latex
from generator.kinds.question import Earlier, Question, known_number
from generator.solver.polynomials import Expr
from generator.solver.steady_state import CONSTANTS, error_constant
from generator.variant import Variant
from generator.working.constants import CONSTANT_NAMES, Path, PathChoice, constant_equation
from generator.working.phrases import SHAPES


class ErrorConstant(PathChoice, Question):
    ask: Literal["Kp", "Kv", "Ka"]

    @property
    def quantity(self) -> str:
        return self.qualified(self.ask)

    def answer(self, variant: Variant) -> Expr:
        return known_number(error_constant(Path.of(variant.system, self.of).transfer, self.ask))

    def prompt(self, variant: Variant) -> str:
        return f"Find the {CONSTANT_NAMES[self.ask]} ${self.label(variant)}${self.whose(variant.system)}."

    def label(self, variant: Variant) -> str:
        return name_latex(self.ask)

    def steps(self, variant: Variant, earlier: Earlier) -> Iterator[str]:
        yield f"$${constant_equation(Path.of(variant.system, self.of), self.ask)}$$"
        yield self._meaning(variant)

    def _meaning(self, variant: Variant) -> str:
        value, shape = self.answer(variant), SHAPES[CONSTANTS.index(self.ask)]
        if not variant.loop.is_stable:
            return "The limit exists, but it says nothing about the error, because the loop is not stable."
        if self.of == "GH":
            return "The constants of the loop gain give the actuating signal, not $r - c$."
        if value.is_infinite:
            return f"A pole at the origin is left over, so a {shape} is followed with no error."
        if value == 0 and self.ask != "Kp":
            return f"There are too few poles at the origin to cancel the $s$, so the loop cannot follow a {shape}."
        if value < 0:
            return f"It is finite, so a {shape} leaves a constant error; a negative constant is possible here."
        return f"It is finite, so a {shape} leaves a constant error, which a larger constant would reduce."
