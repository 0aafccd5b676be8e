"""The values at given ranks of a large sample: exactly those of a sort, in less time."""

import math

import numpy as np
from numpy.typing import NDArray

from calc.metrology.series import Vector

_GLIMPSE = 2_000


def at_ranks(values: Vector, ranks: NDArray[np.intp]) -> Vector:
    """What `np.sort(values)[ranks]` gives, for finite values.

    The values are counted into narrow bins, and only the bins that hold a rank are sorted.

    >>> at_ranks(np.array([5.0, 1.0, 4.0, 2.0]), np.array([3, 0])).tolist()
    [5.0, 1.0]
    """
    # The first values say where the bulk lies. What is beyond them goes into the two end bins.
    glimpse = np.sort(values[:_GLIMPSE])
    low, high = glimpse[len(glimpse) // 500], glimpse[-1 - len(glimpse) // 500]
    if high - low < 1e-150:
        return np.sort(values)[ranks]
    # Going through this many bins takes about as long as sorting those that are wanted.
    count = 3 * math.isqrt(len(values) * len(ranks)) + 1
    places = values - (low - (high - low) / 8)
    places *= count / (1.25 * (high - low))
    bins = places.clip(0, count - 1, out=places).astype(np.intp)
    counts = np.bincount(bins, minlength=count)
    holding = np.searchsorted(np.cumsum(counts), ranks, side="right")
    wanted = np.zeros(count, bool)
    wanted[holding] = True
    kept = values.compress(wanted.take(bins))
    kept.sort()
    counts[holding] = 0
    return np.asarray(kept[ranks - np.cumsum(counts)[holding]])
