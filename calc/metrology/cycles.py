"""The cycles of a calibration: which readings make one, and how the cycles differ."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calc.metrology.fits import Vector
from calc.metrology.nominal import NEAR

LEAST_READINGS = 3
MOST_CYCLES = 30
"""More are taken together with their neighbours, which keeps the cost linear."""


def cycles_of(loads: Sequence[float], falling: Sequence[bool]) -> list[int]:
    """Each reading's cycle, counted from 0.

    Where the rows are sorted or shuffled, the n-th reading of each load and direction is of the
    n-th cycle.

    >>> cycles_of([0, 5, 10, 5, 0, 5, 10, 5, 0], [False] * 9)
    [0, 0, 0, 0, 1, 1, 1, 1, 1]
    """
    found = _passes(np.array(loads))
    if any(found) and not _shuffled(np.array(loads), max(found) + 1):
        found = _paired(found, falling)
    else:
        found = _by_turn(loads, falling)
    sizes = Counter(found)
    whole = sorted(number for number, size in sizes.items() if size >= LEAST_READINGS)
    numbers = np.maximum(np.searchsorted(whole, found, side="right") - 1, 0)
    return [int(number) for number in numbers // (1 + len(whole) // (MOST_CYCLES + 1))]


def _passes(loads: Vector) -> list[int]:
    """A pass begins wherever the load sets out again as it did at first, and gets halfway."""
    way = loads - loads[0]
    far = way[np.abs(way) > np.abs(way).max() / 2]
    way = way * np.sign(far[0])
    half, found = way.max() / 2, np.zeros(len(way), dtype=int)
    for start in np.flatnonzero((way[:-1] <= half) & (way[1:] > half))[1:]:
        while way[start] > 0 and way[start - 1] <= way[start]:
            start -= 1
        found[start] = 1
    return [int(number) for number in np.cumsum(found)]


def _shuffled(loads: Vector, passes: int) -> bool:
    """Whether the load turns at most steps, and more often than so many passes need."""
    moves = np.diff(loads)
    ways = np.sign(moves[np.abs(moves) > NEAR * np.abs(loads).max()])
    return int(np.count_nonzero(np.diff(ways))) > max(2 * passes, len(ways) / 2)


def _by_turn(loads: Sequence[float], falling: Sequence[bool]) -> list[int]:
    """How often each reading's load and direction came before, where that makes whole cycles."""
    seen: Counter[tuple[float, bool]] = Counter()
    found = []
    for place in zip(loads, falling, strict=True):
        found.append(seen[place])
        seen[place] += 1
    count = sum(2 * size > len(seen) for size in Counter(found).values())
    # Two readings at each load, in no known direction, are as likely a rise and a fall.
    if count < 3 and not any(falling):
        count = 1
    return [min(number, count - 1) for number in found]


def _paired(passes: Sequence[int], falling: Sequence[bool]) -> list[int]:
    """A falling series that is listed on its own belongs to the rising one of the same number."""
    alone = np.bincount(passes, falling) > 0.75 * np.bincount(passes)
    numbers = np.where(alone, np.cumsum(alone), np.cumsum(~alone)) - 1
    return [int(numbers[index]) for index in passes]


def contrasts(t: Vector, cycles: Sequence[int]) -> Vector:
    """Columns for each cycle's own zero, then for its own gain. Either kind sums to nothing."""
    members = np.array(cycles)[:, None] == np.arange(max(cycles) + 1)
    against_last = members[:, :-1] * 1.0 - members[:, -1:]
    return np.column_stack([against_last, against_last * t[:, None]])


@dataclass(frozen=True, eq=False)
class Cycles:
    """How far each cycle's zero, and its gain at full scale, lie from the mean of all cycles."""

    zeros: Vector
    gains: Vector

    @classmethod
    def from_contrasts(cls, amounts: Vector) -> Cycles:
        zeros, gains = (np.append(part, -part.sum()) for part in np.split(amounts, 2))
        return cls(zeros, gains)

    @property
    def count(self) -> int:
        return len(self.gains)

    def deviation(self, t: float, zeroed: bool = False) -> float:
        """The standard deviation between cycles at a part t of full scale."""
        return float(np.std(self.gains * t + (0 if zeroed else self.zeros), ddof=1))
