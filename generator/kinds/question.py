"""What every kind of question has, and what it must supply."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import ClassVar

from generator.bank.fields import AnswerCondition, OneOrMore, Text
from generator.bank.signals import Drive
from generator.formulas.latex import result_latex
from generator.problem import Passage
from generator.solver.polynomials import Expr
from generator.variant import Variant
from grader.errors import InputError
from grader.expression.tree import Node
from grader.model import Model, Points
from grader.rules import Tolerance

Earlier = Mapping[str, str]
"""The id of the part that already found each quantity."""


class Question(Model):
    ask: str
    text: Text | None = None
    """Your own wording, in place of the usual question."""
    points: Points = Fraction(1)
    unit: str = ""
    tolerance: Tolerance | None = None
    constraints: OneOrMore[AnswerCondition] = ()
    """Conditions on this part's `answer`."""

    is_count: ClassVar[bool] = False
    """Whether the answer is a whole number, so that the paper need state no tolerance."""

    @property
    def quantity(self) -> str:
        """Its name in the key."""
        return self.ask

    @abstractmethod
    def answer(self, variant: Variant) -> Expr: ...

    @abstractmethod
    def prompt(self, variant: Variant) -> str:
        """The usual question, as prose."""

    @abstractmethod
    def label(self, variant: Variant) -> str:
        """LaTeX for what the answer is equal to."""

    @abstractmethod
    def steps(self, variant: Variant, earlier: Earlier) -> Iterator[Passage]:
        """The rule, the substitution, the result and what it means."""

    def drive(self, values: Mapping[str, Node]) -> Drive:
        return Drive()

    def wording(self, variant: Variant) -> str:
        return self.text.filled(variant.values) if self.text else self.prompt(variant)

    def shown(self, answer: Expr, variant: Variant) -> str:
        return f"${result_latex(answer)}$"


def known_number(value: Expr) -> Expr:
    if value.free_symbols:
        names = ", ".join(sorted(map(str, value.free_symbols)))
        raise InputError(f"the answer depends on {names}", "Add specifications that fix the unknowns.")
    return value
