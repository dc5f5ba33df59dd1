"""What a student typed -> the value that they meant."""

import re

from grader.errors import UnreadableError, quoted
from grader.expression.arithmetic import Real, evaluate
from grader.expression.characters import plain_characters
from grader.expression.parser import parse
from grader.values import NonFinite, Value

_INFINITY = re.compile(r"([+-]?)\s*(inf|infty|infinity|infinite|unbounded|oo|∞|\\infty)")
_UNDEFINED = {"undefined", "unstable", "not defined", "does not exist"}
_DATE = re.compile(r"\d{4}([-/])\d\d?\1\d\d?|\d\d?([-/])\d\d?\2(\d\d|\d{4})")


def is_blank(typed: str) -> bool:
    return not plain_characters(typed).strip()


def read_number(typed: str, *, unit: str = "") -> Value:
    """Raises UnreadableError when the text has no reading, or more than one."""
    text = plain_characters(typed).strip()
    words = " ".join(text.lower().split())
    if infinity := _INFINITY.fullmatch(words):
        return NonFinite.MINUS_INFINITY if infinity[1] == "-" else NonFinite.INFINITY
    if words in _UNDEFINED:
        return NonFinite.UNDEFINED
    if _DATE.fullmatch(text):
        raise UnreadableError(f"{quoted(text)} looks like a date", "Format the cells as text and retype it.")
    if text.endswith("%") and unit != "%":
        return _hundredth(evaluate(parse(text[:-1])))
    return evaluate(parse(text.removesuffix(unit)))


def _hundredth(number: Real) -> Real:
    return Real(number.value / 100, number.exact)
