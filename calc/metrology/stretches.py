"""Stretches of a record: those at a steady level, and one that departs from the rest."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from calc.metrology.series import Vector

FAR = 9
"""How many of a running mean's own standard deviations a departure must reach."""
_PARTS = 512
_WIDEST = 1 / 16
"""The longest running mean, as a part of the record. A longer one shows too little scatter."""


@dataclass(frozen=True)
class Stretch:
    """From `start` to `end`, in seconds, the record keeps to about `level`."""

    start: float
    end: float
    level: float

    def overlaps(self, start: float, end: float) -> bool:
        return self.start < end and self.end > start


def runs(flags: NDArray[np.bool_]) -> list[slice]:
    """The unbroken runs of true flags.

    >>> runs(np.array([True, True, False, True]))
    [slice(0, 2, None), slice(3, 4, None)]
    """
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(map(slice, edges[::2], edges[1::2], strict=True))


def block_means(time: Vector, values: Vector, seconds: float) -> tuple[Vector, Vector]:
    """The edges of blocks of about that length, and each block's mean. There is one edge more."""
    count = int(np.clip((time[-1] - time[0]) / seconds, 1, len(time)))
    firsts = np.unique(time.searchsorted(np.linspace(time[0], time[-1], count, endpoint=False)))
    means = np.add.reduceat(values, firsts) / np.diff(firsts, append=len(time))
    return np.r_[time[firsts], time[-1]], means


def steady(edges: Vector, means: Vector, blocks: int, spread: Vector | float) -> list[Stretch]:
    """The stretches in which every so many blocks lie within `spread` of each other."""
    if len(means) < blocks:
        return []
    allowed = np.broadcast_to(spread, means.shape)[: len(means) - blocks + 1]
    level = np.ptp(sliding_window_view(means, blocks), axis=1) <= allowed
    spans = ((run.start, run.stop + blocks - 1) for run in runs(level))
    return [
        Stretch(float(edges[first]), float(edges[end]), float(np.median(means[first:end])))
        for first, end in spans
    ]


def departure(time: Vector, values: Vector, depth: float, shift: float) -> Stretch | None:
    """The stretch whose running mean departs most from the rest, with its `level` above them.

    Noise hides such a stretch in single samples. It counts where it is beyond the running mean's
    own scatter, deeper than `depth`, and moves the whole record's mean by more than `shift`.
    """
    parts = min(len(values), _PARTS)
    edges = np.arange(parts + 1) * len(values) // parts
    means = np.add.reduceat(values, edges[:-1]) / np.diff(edges)
    sums = np.r_[0, np.cumsum(means)]
    found, width = None, 1
    while width <= _WIDEST * parts:
        running = (sums[width:] - sums[:-width]) / width
        level = np.median(running)
        away = running - level
        # The median distance is 0.6745 standard deviations, and the stretch hardly widens it.
        reach = max(FAR * np.median(np.abs(away)) / 0.6745, depth)
        for sign in (1, -1) if np.abs(away).max() > reach else ():
            for run in runs(sign * away > reach / 2):
                first, end = run.start + width // 2, run.stop + width // 2
                excess = means[first:end] - level
                if np.abs(away[run]).max() > reach and abs(excess.sum()) / parts > shift:
                    shift = abs(excess.sum()) / parts
                    times = time[edges[first]], time[edges[end] - 1]
                    found = Stretch(float(times[0]), float(times[1]), float(excess.mean()))
        if found:
            return found
        width *= 2
    return None
