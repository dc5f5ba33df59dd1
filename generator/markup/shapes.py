"""Formulas that differ only in their numbers."""

import re
from functools import lru_cache

from generator.markup.symbols import STYLES

FIRST_STAND_IN = 9000
_NUMBER = re.compile(r"(?<![_^0-9])([0-9]+(?:\.[0-9]+)?)")
_TAKES_ARGUMENTS = "|".join([*STYLES, "sqrt", "[dt]?frac"])
_SPLITS_A_NUMBER = re.compile(
    rf"[_^](?:\s+[0-9]|[0-9][0-9.])|\\(?:{_TAKES_ARGUMENTS})(?!\{{)|\}}\s*[0-9]|[0-9]\s+[0-9.]|[0-9]\.(?![0-9])\s"
)


@lru_cache(maxsize=1024)
def shape_of(latex: str) -> tuple[str, tuple[str, ...]]:
    """The formula with its numbers replaced by 9000, 9001, ..., and those numbers.

    A class's formulas have few shapes, so each shape is read once. Where TeX might take a number's first
    digit alone, as in x^23, the formula is its own shape.
    """
    pieces = _NUMBER.split(latex)
    if _SPLITS_A_NUMBER.search(latex) or len(pieces) > 1000:
        return latex, ()
    numbers = tuple(pieces[1::2])
    pieces[1::2] = map(str, range(FIRST_STAND_IN, FIRST_STAND_IN + len(numbers)))
    return "".join(pieces), numbers
