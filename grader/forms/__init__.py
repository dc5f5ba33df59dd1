"""The forms that an answer can take: a number, a range of gain, a formula or a choice."""

from functools import partial
from string import ascii_uppercase

from grader.expression.arithmetic import Real
from grader.forms.choices import read_choice
from grader.forms.formulas import RationalFormula, read_formula
from grader.forms.ranges import Range, read_range
from grader.key import KeyPart
from grader.notation.separators import DecimalMark
from grader.reader import read_number
from grader.rules import Tolerance
from grader.values import Value, key_value, value_text

Answer = Value | Range | RationalFormula | str


def read_answer(part: KeyPart, typed: str, decimal: DecimalMark | None = None, *, plain: bool = False) -> Answer:
    """Raises UnreadableError when the text has no reading in this part's form, or more than one."""
    match part.form:
        case "number":
            return read_number(typed, unit=part.unit, decimal=decimal, plain=plain)
        case "formula":
            return read_formula(typed, part.variables, decimal)
        case "choice":
            return read_choice(typed, part.options)
    read_end = partial(read_number, unit=part.unit, decimal=decimal, plain=plain)
    return read_range(typed, part.variables[0], positive=part.form == "positive_range", read=read_end)


def key_answer(part: KeyPart, expected: str) -> Answer:
    return key_value(expected) if part.form == "number" else read_answer(part, expected)


def matches(part: KeyPart, answer: Answer, expected: str, tolerance: Tolerance | None = None) -> bool:
    """Whether `answer` passes, under the part's tolerance or another, for `expected` as a key spells it."""
    wanted, tolerance = key_answer(part, expected), tolerance or part.tolerance
    if isinstance(answer, Real) and isinstance(wanted, Real):
        return tolerance.accepts(answer, wanted)
    if isinstance(answer, Range) and isinstance(wanted, Range):
        return answer.matches(wanted, tolerance)
    return answer == wanted


def answer_text(part: KeyPart, answer: Answer) -> str:
    """An answer as it was understood, in plain text."""
    if isinstance(answer, Range):
        return answer.text(part.variables[0])
    if isinstance(answer, str):
        return f"{answer}: {part.options[ascii_uppercase.index(answer)]}"
    if isinstance(answer, RationalFormula):
        return str(answer)
    return f"{value_text(answer)} {part.unit if isinstance(answer, Real) else ''}".strip()
