"""Formulas that differ only in their numbers."""

import re
from collections.abc import Callable
from functools import lru_cache

from generator.markup.symbols import STYLES

_FIRST_STAND_IN = 9000
_STAND_IN = re.compile(r"9[0-9]{3}")
_STAND_INS = [str(_FIRST_STAND_IN + at) for at in range(500)]
_NUMBER = re.compile(r"(?<![_^0-9])([0-9]+(?:\.[0-9]+)?)")
_TAKES_ARGUMENTS = "|".join([*STYLES, "sqrt", "[dt]?frac"])
_SPLITS_A_NUMBER = re.compile(
    rf"[_^](?:\s+[0-9]|[0-9][0-9.])|\\(?:{_TAKES_ARGUMENTS})(?!\{{)|\}}\s*[0-9]|[0-9]\s+[0-9.]|[0-9]\.(?![0-9])\s"
)


@lru_cache(maxsize=8192)
def shape_of(latex: str) -> tuple[str, tuple[str, ...]]:
    """The formula with its numbers replaced by 9000, 9001, ..., and those numbers.

    A class's formulas have few shapes, so each shape is read once. Where TeX might take a number's first
    digit alone, as in x^23, the formula is its own shape.
    """
    pieces = _NUMBER.split(latex)
    if _SPLITS_A_NUMBER.search(latex) or len(pieces) > 2 * len(_STAND_INS):
        return latex, ()
    numbers = tuple(pieces[1::2])
    pieces[1::2] = _STAND_INS[: len(numbers)]
    return "".join(pieces), numbers


def by_shape(convert: Callable[[str], str], latex: str) -> str:
    """`convert(latex)`, for a conversion that passes numbers through as they are."""
    shape, numbers = shape_of(latex)
    return _template(convert, shape, bool(numbers)).format(*numbers)


@lru_cache(maxsize=8192)
def _template(convert: Callable[[str], str], shape: str, has_numbers: bool) -> str:
    text = convert(shape).replace("{", "{{").replace("}", "}}")
    return _STAND_IN.sub(lambda found: f"{{{int(found[0]) - _FIRST_STAND_IN}}}", text) if has_numbers else text


def with_least_numbers(shape: str) -> str:
    return _STAND_IN.sub("0", shape)
