"""Places for a plot's labels, such that none covers another."""

import math
from dataclasses import dataclass

import numpy as np

HEIGHT = 14
RING = 9
"""The outer radius of the ring about a named run."""
_GAP = 2
_TOUCHING = [(RING + 1, 0), (-RING - 1, 0)]
_LED = sorted(
    (
        (side * across, line * (HEIGHT + 1))
        for across in (16, 30, 60, 100)
        for side in (1, -1)
        for line in range(-7, 8)
        if line or across > 16
    ),
    key=lambda offset: math.hypot(*offset),
)
"""Where a leader may end, the nearest first. The labels of a crowd thus line up beside it."""


@dataclass(frozen=True)
class Label:
    """A text at the height of its middle, with SVG's anchor. `leader` is a path to its mark."""

    text: str
    x: float
    y: float
    anchor: str
    leader: str = ""


def width_of(text: str) -> float:
    """The most pixels that a label takes. The reader's font is unknown, so this is a wide one's."""

    def of(letter: str) -> float:
        if letter in "mwMW%@&" or not letter.isascii():
            return 13.5
        if letter in " ,.:fijlt":
            return 5.8
        return 8.7 if letter.islower() or letter.isdigit() else 10.3

    return sum(map(of, text))


class Canvas:
    """The pixels within a plot's frame, and what has been put on them."""

    def __init__(self, left: float, top: float, right: float, bottom: float) -> None:
        self._frame = left, top, right, bottom
        size = math.ceil(right) + RING, math.ceil(bottom) + RING
        self._texts, self._rings, self._leaders, self._marks = np.zeros((4, *size), dtype=bool)
        self._ringed: list[tuple[float, float]] = []

    def add_mark(self, x: float, y: float, ringed: bool) -> None:
        """No label will cover a `ringed` mark, and any other only for want of room."""
        reach = RING if ringed else 5
        (self._rings if ringed else self._marks)[_area(x - reach, y, 2 * reach, 2 * reach)] = True
        if ringed:
            self._ringed.append((x, y))

    def beside(self, text: str, x: float, y: float) -> Label | None:
        """A ringed mark's label at the nearest free place, if there is one.

        It gets a leader unless it touches its ring, and no other ring is near.
        """
        width = width_of(text)
        distances = np.hypot(*(np.array(self._ringed) - (x, y)).T)
        offsets = _LED if (distances < 3 * RING).sum() > 1 else _TOUCHING + _LED
        # A leader that came out of another ring would seem to name that one.
        others = np.array(self._ringed)[distances > 2]
        for tidy in (True, False):
            for across, down in offsets:
                start = x + across + math.copysign(_GAP, across)
                left = start if across > 0 else start - width
                if not self._is_free(left, y + down, width, spare_marks=tidy):
                    continue
                length = math.hypot(across, down)
                parts = np.arange(RING, length) / length
                xs, ys = x + parts * across, y + parts * down
                line = xs.astype(int), ys.astype(int)
                if self._texts[line].any():
                    continue
                if tidy and (np.hypot(xs - others[:, :1], ys - others[:, 1:]) < RING - 1).any():
                    continue
                self._texts[_area(left, y + down, width, HEIGHT)] = self._leaders[line] = True
                path = f"M{xs[0]:.1f} {ys[0]:.1f}L{xs[-1]:.1f} {ys[-1]:.1f}"
                leader = "" if (across, down) in _TOUCHING else path
                anchor = "start" if across > 0 else "end"
                return Label(text, round(start, 1), round(y + down, 1), anchor, leader)
        return None

    def at_foot(self, text: str, right: float) -> Label | None:
        """A label that ends at `right`, on the lowest free line."""
        width = width_of(text)
        right = max(right, self._frame[0] + width + 2)
        for y in np.arange(self._frame[3] - HEIGHT / 2 - 2, self._frame[1], -HEIGHT - 1).tolist():
            if self._is_free(right - width, y, width, spare_marks=False):
                self._texts[_area(right - width, y, width, HEIGHT)] = True
                return Label(text, round(right, 1), y, "end")
        return None

    def _is_free(self, x: float, y: float, width: float, spare_marks: bool) -> bool:
        left, top, right, bottom = self._frame
        if x < left or x + width > right or y - HEIGHT / 2 < top or y + HEIGHT / 2 > bottom:
            return False
        taken = (self._texts, self._rings, self._leaders, *([self._marks] if spare_marks else []))
        area = _area(x, y, width, HEIGHT)
        return not any(layer[area].any() for layer in taken)


def _area(left: float, middle: float, width: float, height: float) -> tuple[slice, slice]:
    def span(start: float, length: float) -> slice:
        return slice(max(math.floor(start), 0), math.ceil(start + length))

    return span(left, width), span(middle - height / 2, height)
