"""A pair of axes with round ticks, and curves drawn on them."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from generator.figures.curves import Samples
from generator.figures.drawing import Anchor, Drawing, Ink, Label, Line, Point
from generator.formulas.latex import rounded_latex
from generator.lockstep import stage

_LEFT, _TOP, _WIDTH, _HEIGHT = 13.0, 3.0, 82.0, 33.0
_STRAIGHT_ENOUGH = 0.06


def round_up(value: float, choices: tuple[str, ...] = ("1", "2", "5", "10")) -> Fraction:
    sizes = _decade(choices, math.floor(math.log10(value)))
    return next(exact for size, exact in sizes if size >= value * (1 - 1e-9))


@lru_cache(maxsize=256)
def _decade(choices: tuple[str, ...], exponent: int) -> list[tuple[float, Fraction]]:
    return [(float(size), Fraction(size)) for size in (f"{each}e{exponent}" for each in choices)]


class Axes:
    def __init__(self, duration: Fraction, low: float, high: float, caption: str) -> None:
        margin = 0.06 * (high - low) or 1
        self.duration, self.low, self.high = float(duration), low - margin * (low < 0), high + margin
        self.drawing = Drawing(_LEFT + _WIDTH + 30, _TOP + _HEIGHT + 5.5, caption)
        bottom = _TOP + _HEIGHT
        frame: list[Point] = [(_LEFT, _TOP), (_LEFT, bottom), (_LEFT + _WIDTH, bottom)]
        self.line(frame, "muted", 0.4)
        for time, latex in _ticks(0, self.duration):
            x = self.at(time, 0)[0]
            self.line([(x, bottom), (x, bottom + 0.9)], "muted", 0.4)
            self.label((x, bottom + 1.7), latex, "north", "muted")
        for value, latex in _ticks(self.low, self.high):
            y = self.at(0, value)[1]
            self.line([(_LEFT - 0.9, y), (_LEFT + (_WIDTH if value == 0 and low < 0 else 0), y)], "muted", 0.4)
            self.label((_LEFT - 1.5, y), latex, "east", "muted")
        self.label((_LEFT + _WIDTH + 4, bottom + 1.4), r"\qquad t\text{ (s)}", "north", "muted")

    def at(self, time: float, value: float) -> Point:
        height = (float(value) - self.low) / (self.high - self.low)
        return round(_LEFT + _WIDTH * time / self.duration, 2), round(_TOP + _HEIGHT * (1 - height), 2)

    @stage
    def curve(self, values: Samples, ink: Ink, *, dashed: bool = False) -> None:
        """What leaves the axes is cut off."""
        heights = _TOP + _HEIGHT * (self.high - values) / (self.high - self.low)
        ys, pitch = heights.clip(_TOP, _TOP + _HEIGHT).tolist(), _WIDTH / (len(values) - 1)
        for run in _runs((values >= self.low) & (values <= self.high)):
            if len(run) > 1:
                kept = _corners(ys, int(run[0]), int(run[-1]))
                points = [(round(_LEFT + at * pitch, 2), round(ys[at], 2)) for at in kept]
                self.line(points, ink, 0.6 if dashed else 1.0, dashed=dashed)

    def line(self, points: list[Point], ink: Ink, weight: float, *, dashed: bool = False) -> None:
        self.drawing.lines.append(Line(tuple(points), dashed=dashed, ink=ink, weight=weight))

    def label(self, at: Point, latex: str, anchor: Anchor, ink: Ink) -> None:
        self.drawing.labels.append(Label(at, latex, anchor, small=True, ink=ink))

    def side_labels(self, *labels: tuple[float, str, Ink]) -> None:
        """Labels at the right-hand edge, each near its value and clear of the others."""
        placed = sorted((self.at(0, min(max(y, self.low), self.high))[1], latex, ink) for y, latex, ink in labels)
        heights: list[float] = []
        for wanted, _, _ in placed:
            heights.append(max(wanted, heights[-1] + 3.8) if heights else wanted)
        lift = max(0, heights[-1] - (_TOP + _HEIGHT - 1.5))
        for y, (_, latex, ink) in zip(heights, placed, strict=True):
            self.label((_LEFT + _WIDTH + 2, y - lift), latex, "west", ink)


def _runs(inside: NDArray[np.bool_]) -> Sequence[NDArray[np.intp] | range]:
    """The stretches of samples to draw, each with a neighbour at its ends."""
    if inside.all():
        return [range(len(inside))]
    drawn = np.flatnonzero(np.convolve(inside, [1, 1, 1])[1:-1])
    return np.split(drawn, np.flatnonzero(np.diff(drawn) > 1) + 1)


def _ticks(low: float, high: float) -> list[tuple[float, str]]:
    step = round_up((high - low) / 5.5)
    return _multiples(step, math.ceil(low / float(step) - 1e-9), math.floor(high / float(step) + 1e-9))


@lru_cache(maxsize=256)
def _multiples(step: Fraction, first: int, last: int) -> list[tuple[float, str]]:
    return [(float(n * step), rounded_latex(n * step)) for n in range(first, last + 1)]


def _corners(ys: list[float], first: int, last: int) -> list[int]:
    """The few samples that draw the same curve: each segment runs on while one slope still fits all its points."""
    kept, lowest, highest = [first], -math.inf, math.inf
    start, run = ys[first], 0
    for y in ys[first + 1 : last + 1]:
        run += 1
        slope = (y - start) / run
        if not lowest <= slope <= highest:
            kept.append(kept[-1] + run - 1)
            start, run = ys[kept[-1]], 1
            lowest, highest, slope = -math.inf, math.inf, y - start
        play = _STRAIGHT_ENOUGH / run
        if slope - play > lowest:
            lowest = slope - play
        if slope + play < highest:
            highest = slope + play
    return [*kept, last]
