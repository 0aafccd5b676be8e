"""A plot's geometry, which the page draws as inline SVG so that each mark can be a link."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from calc.metrology.rounding import to_place
from reporting.review.labels import Canvas, Label
from reporting.typesetting.language import written

LEFT, RIGHT, TOP, BOTTOM = 62, 14, 12, 22
COLOURS = 6
"""So many colours, and as many shapes, tell a plot's groups apart."""
MOST_NAMES = 30
"""A plot names no more runs than these. The table below it has them all."""
_SHAPES = (
    "m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0",
    "m-3-3h6v6h-6z",
    "m0-4 4 7h-8z",
    "m0-4.2 4.2 4.2-4.2 4.2-4.2-4.2z",
    "m0 4 4-7h-8z",
    "m-4 0 7-4v8z",
)


def shape_of(style: int) -> str:
    """A group's mark, as a path from its centre. Where colours repeat, their shapes differ."""
    return _SHAPES[(style + style // COLOURS) % len(_SHAPES)]


@dataclass(frozen=True)
class Scale:
    """The values from `low` to `high`, laid over the pixels from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float
    whole: bool = False

    @classmethod
    def around(
        cls, values: Iterable[float], start: float, end: float, whole: bool = False
    ) -> Scale:
        """A scale with a margin around the values. A `whole` one counts."""
        finite = [value for value in values if math.isfinite(value)] or [0.0]
        low, high = min(finite), max(finite)
        margin = max(0.07 * (high - low), 1e-11 * abs(high)) if high > low else abs(high) / 100 or 1
        return cls(low - margin, high + margin, start, end, whole)

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high

    def at(self, value: float) -> float:
        """The pixel of a value. One beyond the scale is at its end."""
        part = min(max((value - self.low) / (self.high - self.low), 0), 1)
        return round(float(self.start + part * (self.end - self.start)), 1)

    def ticks(self, apart: int) -> list[tuple[float, str]]:
        """Round values at least so many pixels apart, each with its pixel and label."""
        least = max((self.high - self.low) * apart / abs(self.end - self.start), self.whole)
        power = math.floor(math.log10(least))
        step = next(size for size in (1, 2, 5, 10) if size * 10.0**power >= least)
        place, size = power + (step == 10), step * 10.0**power
        values = np.arange(math.ceil(self.low / size), math.floor(self.high / size) + 1) * size
        place = min(place, 0) if max(abs(self.low), abs(self.high)) < 1e7 else place
        return [(self.at(value), written(to_place(value, place))) for value in values]


@dataclass(frozen=True)
class Dot:
    """One run in a plot. `state` is "", "doubted", "flagged" or "excluded"."""

    x: float
    y: float
    style: int
    state: str
    label: str
    title: str
    target: str

    @property
    def colour(self) -> int:
        return self.style % COLOURS


@dataclass(frozen=True)
class Window:
    """A stretch of a log that was averaged. `level` is its mean, if that is this channel's."""

    left: float
    right: float
    level: float | None
    label: str


@dataclass
class Chart:
    """One plot's scales and what is drawn on them, in pixels."""

    title: str
    x: Scale
    y: Scale
    lines: list[tuple[str, str]] = field(default_factory=list)
    """Each one's class and path."""
    dots: list[Dot] = field(default_factory=list)
    windows: list[Window] = field(default_factory=list)

    @classmethod
    def around(
        cls,
        title: str,
        x: Iterable[float],
        y: Iterable[float],
        size: tuple[int, int],
        counted: bool = False,
    ) -> Chart:
        across = Scale.around(x, LEFT, size[0] - RIGHT, counted)
        return cls(title, across, Scale.around(y, size[1] - BOTTOM, TOP))

    @property
    def size(self) -> tuple[float, float]:
        return self.x.end + RIGHT, self.y.start + BOTTOM

    @property
    def x_ticks(self) -> list[tuple[float, str]]:
        longest = max((len(label) for _, label in self.x.ticks(36)), default=0)
        return self.x.ticks(max(36, 7 * longest + 8))

    @cached_property
    def named_dots(self) -> list[tuple[Dot, Label | None]]:
        """Each dot with its label, where it has one and there is room. The last drawn go first."""
        named = [index for index, dot in enumerate(self.dots) if dot.label]
        labels: dict[int, Label | None] = {}
        if named:
            canvas = self._canvas()
            for dot in self.dots:
                canvas.add_mark(dot.x, dot.y, ringed=bool(dot.label))
            for index in reversed(named[-MOST_NAMES:]):
                dot = self.dots[index]
                labels[index] = canvas.beside(dot.label, dot.x, dot.y)
        return [(dot, labels.get(index)) for index, dot in enumerate(self.dots)]

    @property
    def unnamed(self) -> int:
        """How many runs stand out without their name, for want of room."""
        return sum(bool(dot.label and not label) for dot, label in self.named_dots)

    @property
    def window_labels(self) -> list[Label]:
        """The names of the windows whose mean is drawn."""
        if not (drawn := [w for w in self.windows if w.level is not None and w.right > w.left]):
            return []
        canvas = self._canvas()
        return [label for w in drawn if (label := canvas.at_foot(w.label, w.right - 3))]

    def _canvas(self) -> Canvas:
        return Canvas(self.x.start + 1, 0, self.size[0], self.y.start)

    def add_line(self, kind: str, x: Sequence[float], y: Sequence[float]) -> None:
        """Join the points. One without a value, or beyond the scale, breaks the line."""
        steps, pen = [], "M"
        for across, up in zip(x, y, strict=True):
            if shown := self.y.holds(up):
                steps.append(f"{pen}{self.x.at(across):g} {self.y.at(up):g}")
            pen = "L" if shown else "M"
        self.lines.append((kind, "".join(steps)))
