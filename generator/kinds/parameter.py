"""One of the unknowns that the specifications fix."""

from collections.abc import Iterator
from typing import Literal

from generator.formulas.exact import to_sympy
from generator.formulas.latex import name_latex, result_latex
from generator.kinds.question import Earlier, Question
from generator.solver.polynomials import Expr
from generator.variant import Variant
from grader.errors import InputError, quoted


class Unknown(Question):
    ask: Literal["parameter"]
    name: str

    @property
    def quantity(self) -> str:
        return f"parameter_{self.name}"

    def answer(self, variant: Variant) -> Expr:
        if self.name not in variant.unknowns or not variant.specifications:
            raise InputError(
                f"{quoted(self.name)} is not an unknown with specifications",
                "Add 'unknowns' and 'specifications'.",
            )
        return to_sympy(variant.values[self.name])

    def prompt(self, variant: Variant) -> str:
        return f"Find ${self.label(variant)}$."

    def label(self, variant: Variant) -> str:
        return name_latex(self.name)

    def steps(self, variant: Variant, earlier: Earlier) -> Iterator[str]:
        yield f"From the design above, ${self.label(variant)} = {result_latex(self.answer(variant))}$."
