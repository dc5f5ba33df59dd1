"""The shapes that a figure is made of. Units are millimetres, and y runs down the page."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from generator.markup.prose import PLAIN_TEXT

Point = tuple[float, float]
Anchor = Literal["center", "north", "south", "east", "west"]
Ink = Literal["ink", "accent", "muted", "alert"]

MILLIMETRES = "z.2f"
"""How a length is written. Equal shapes share their markup, so -0.0 must read as 0.0 does."""


class Line(NamedTuple):
    points: tuple[Point, ...]
    arrow: bool = False
    dashed: bool = False
    ink: Ink = "ink"
    weight: float = 0.6
    """In points."""
    faint: bool = False
    """At 30% of its ink's strength, as for a grid."""


class Box(NamedTuple):
    centre: Point
    width: float
    height: float


class Circle(NamedTuple):
    centre: Point
    radius: float
    filled: bool = False


class Label(NamedTuple):
    at: Point
    latex: str
    anchor: Anchor = "center"
    small: bool = False
    ink: Ink = "ink"


@dataclass
class Drawing:
    width: float
    height: float
    caption: str
    """The figure in prose. It is not printed."""
    lines: list[Line] = field(default_factory=list)
    boxes: list[Box] = field(default_factory=list)
    circles: list[Circle] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    @property
    def description(self) -> str:
        """For a terminal or a screen reader."""
        return PLAIN_TEXT.render(self.caption)
