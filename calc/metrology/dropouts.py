"""Samples that show a fault of the instrument, and not what it measured.

Each function returns the indices of such samples, judged against the record's own behaviour.
"""

import numpy as np
from numpy.typing import NDArray

from calc.metrology.series import Vector

Indices = NDArray[np.intp]

FAR = 8
"""How many of the record's standard deviations a dropout lies from its median, at least."""
LARGE = 0.25
"""And what part of the load."""
PILE = 5
"""How many times more often than its neighbours a value must occur to be a stop."""
LEAST_FROZEN = 10
_LOOKED_AT = 20_000
_NONE: Indices = np.array([], dtype=np.intp)


def jumps(values: Vector, zero: float) -> Indices:
    """Samples far from the rest, which the record leaps to and from. A real load takes time."""
    some = _some(values)
    level = np.median(some)
    # The median distance is 0.6745 standard deviations, and dropouts do not widen it.
    reach = max(FAR * np.median(np.abs(some - level)) / 0.6745, LARGE * abs(level - zero))
    far = np.flatnonzero((values < level - reach) | (values > level + reach))
    if not len(far):
        return _NONE
    starts = np.flatnonzero(np.diff(far, prepend=-2) > 1)
    lengths = np.diff(starts, append=len(far))
    firsts, lasts = far[starts], far[starts + lengths - 1]
    depth = np.maximum.reduceat(np.abs(values[far] - level), starts)
    into = np.abs(values[firsts] - values[np.maximum(firsts - 1, 0)])
    out = np.abs(values[lasts] - values[np.minimum(lasts + 1, len(values) - 1)])
    return far[np.repeat(np.maximum(into, out) > 0.75 * depth, lengths)]


def piled_at(values: Vector, stop: float) -> Indices:
    """The samples at `stop`, if they far outnumber those at the values next to it."""
    at = values == stop
    count = np.count_nonzero(at)
    if count < 2 * PILE:
        return _NONE
    rest = values[~at]
    if len(rest) > _LOOKED_AT:
        distance = np.abs(rest - stop)
        nearest = np.unique(_some(distance))
        rest = rest[distance <= nearest[:4][-1]]
    levels, counts = np.unique(rest, return_counts=True)
    # A coarse display shows few values, and any one of them may prevail.
    if len(np.unique(_some(values))) < 8:
        return _NONE
    neighbours = counts[np.argsort(np.abs(levels - stop))[:4]]
    return np.flatnonzero(at) if count > PILE * (neighbours.max() + 1) else _NONE


def saturated(values: Vector) -> Indices:
    """The samples at the highest value, where a restless record is cut off there."""
    return piled_at(values, values.max()) if _is_restless(values) else _NONE


def frozen(values: Vector, whole: Vector) -> Indices:
    """Stretches of one value, far longer than the record's others.

    `whole` is the record that `values` are part of. It is the yardstick if they hardly change.
    """
    same = np.flatnonzero(values[1:] == values[:-1])
    if len(same) < LEAST_FROZEN - 1:
        return _NONE
    starts = np.flatnonzero(np.diff(same, prepend=-2) > 1)
    lengths = np.diff(starts, append=len(same)) + 1
    if lengths.max() < LEAST_FROZEN:
        return _NONE
    yardstick = values if len(values) - len(same) > 30 else whole
    changes = np.flatnonzero(yardstick[1:] != yardstick[:-1])
    if not _is_restless(yardstick) or len(levels := np.unique(yardstick)) < 8:
        return _NONE
    held = np.diff(changes)
    steps = np.abs(yardstick[changes + 1] - yardstick[changes])
    digit = np.diff(levels).min()
    if np.median(steps) > 2.5 * digit:
        limit = 6 * float(np.quantile(held, 0.9))
    elif yardstick is values and np.ptp(np.quantile(values[changes], [0.25, 0.75])) > 4 * digit:
        # Moving by single digits, a sound record rests for long too, but not only once.
        limit = 8 * float(np.sort(held)[-8])
    else:
        return _NONE
    long = lengths >= max(limit, LEAST_FROZEN)
    stretches = [
        np.arange(n) + first for first, n in zip(same[starts][long], lengths[long], strict=True)
    ]
    return np.concatenate([_NONE, *stretches])


def _is_restless(values: Vector) -> bool:
    """Whether the record turns up and down, as a measured one does and a drawn ramp does not."""
    steps = np.diff(_some(values))
    rises = steps[steps != 0] > 0
    return bool(np.count_nonzero(rises[1:] != rises[:-1]) > 10)


def _some(values: Vector) -> Vector:
    """Enough samples for a median, at an odd stride so as not to beat with a fault's period."""
    return values[:: len(values) // _LOOKED_AT | 1]
