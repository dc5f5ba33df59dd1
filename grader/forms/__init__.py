"""The forms that an answer can take: a number, a range of gain, a formula or a choice."""

from grader.forms.choices import read_choice
from grader.forms.formulas import RationalFormula, read_formula
from grader.forms.ranges import Range, read_range
from grader.key import KeyPart
from grader.reader import read_number
from grader.values import Value, key_value

Answer = Value | Range | RationalFormula | str


def read_answer(part: KeyPart, typed: str) -> Answer:
    """Raises UnreadableError when the text has no reading in this part's form, or more than one."""
    match part.form:
        case "range" | "positive_range":
            return read_range(typed, part.variables[0], positive=part.form == "positive_range")
        case "formula":
            return read_formula(typed, part.variables)
        case "choice":
            return read_choice(typed, part.options)
    return read_number(typed, unit=part.unit)


def matches(part: KeyPart, answer: Answer, expected: str) -> bool:
    """Whether `answer` passes, under the part's tolerance, for `expected` as a key spells it."""
    wanted = key_value(expected) if part.form == "number" else read_answer(part, expected)
    if isinstance(answer, Range) and isinstance(wanted, Range):
        return answer.matches(wanted, part.tolerance)
    if isinstance(answer, Value) and isinstance(wanted, Value):
        return part.tolerance.accepts(answer, wanted)
    return answer == wanted
