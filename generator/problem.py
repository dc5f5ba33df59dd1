"""A solved problem as plain data. Every document and screen is a view of this and computes nothing."""

from dataclasses import dataclass
from fractions import Fraction

from generator.figures.drawing import Drawing
from grader.key import KeyPart

Passage = str | Drawing
"""Prose (Markdown with LaTeX mathematics), or a figure."""


@dataclass(frozen=True)
class Section:
    """Working that all the parts share, such as the stability test."""

    title: str
    steps: tuple[Passage, ...]


@dataclass(frozen=True)
class Part:
    key: KeyPart
    prompt: str
    label: str
    """LaTeX for what stands before the answer box."""
    answer: str
    """The right answer, as prose."""
    rule: str
    """How near is right, when that differs from the rest of the paper."""
    steps: tuple[Passage, ...]
    options: tuple[str, ...] = ()
    """Prose for each option of a choice, lettered from A."""


@dataclass(frozen=True)
class Problem:
    number: int
    title: str
    statement: tuple[Passage, ...]
    working: tuple[Section, ...]
    parts: tuple[Part, ...]

    @property
    def points(self) -> Fraction:
        return sum((part.key.points for part in self.parts), Fraction(0))
