"""Template filters that turn a drawing's lines into a few Typst curves, since Typst has no arrows of its own."""

import math
import re
from functools import lru_cache

from generator.figures.drawing import MILLIMETRES, Drawing, Line, Point
from generator.markup.maths_typst import maths_typst
from generator.markup.typst_text import typst_string

_HEAD_LENGTH, _HEAD_HALF_WIDTH = 2.0, 0.75

Pen = tuple[str, float, bool]
"""Its paint in Typst, its weight, and whether it is dashed."""
Paths = tuple[tuple[Point, ...], ...]


def strokes(drawing: Drawing) -> list[tuple[Pen, Paths]]:
    """The lines by pen. An arrow's line stops at its head."""
    by_pen: dict[Pen, list[tuple[Point, ...]]] = {}
    for line in drawing.lines:
        points = (*line.points[:-1], _behind_tip(line, 0)) if line.arrow else line.points
        paint = f"{line.ink}.transparentize(70%)" if line.faint else line.ink
        by_pen.setdefault((paint, line.weight, line.dashed), []).append(points)
    return [(pen, tuple(paths)) for pen, paths in by_pen.items()]


def arrowheads(drawing: Drawing) -> Paths:
    arrows = (line for line in drawing.lines if line.arrow)
    return tuple((line.points[-1], _behind_tip(line, 1), _behind_tip(line, -1)) for line in arrows)


def typst_path(paths: Paths) -> str:
    return ",".join(map(_steps, paths))


def _steps(path: tuple[Point, ...]) -> str:
    """Typst reads a list of points more quickly than a call for each."""
    first, *rest = (f"({x:{MILLIMETRES}}mm,{y:{MILLIMETRES}}mm)," for x, y in path)
    return f"M({first}),..({''.join(rest)}).map(L)"


@lru_cache(maxsize=1024)
def typst_label(latex: str) -> str:
    """A plain number is set as text, which is much quicker than an equation."""
    if re.fullmatch(r"-?[\d.]+", latex):
        return typst_string(latex.replace("-", "−"))
    return f"$display({maths_typst(latex)})$" if r"\frac" in latex else f"${maths_typst(latex)}$"


def _behind_tip(line: Line, side: int) -> Point:
    (x0, y0), (x, y) = line.points[-2:]
    length = math.hypot(x - x0, y - y0)
    across, down = (x - x0) / length, (y - y0) / length
    aside = side * _HEAD_HALF_WIDTH
    return x - _HEAD_LENGTH * across + aside * down, y - _HEAD_LENGTH * down - aside * across
