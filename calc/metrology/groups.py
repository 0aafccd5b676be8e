"""Whether values that should be of one kind scatter too widely, or are of two kinds."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Mask = NDArray[np.bool_]

FALSE_ALARMS = 0.002
"""The chance that one test finds anything among normally distributed values of one kind."""
USUAL_DOF = 3
"""What a method's usual scatter weighs against the scatter that the values show."""
SEPARATION = 4.5
"""Standard deviations between two groups of one point. A steady drift's halves are 3.5 apart."""
HUMP_WIDTH = 0.12
"""In x, which for a resistance curve is the logarithm of the speed."""
LEAST_LEVELS = 6
LEAST_CROSSINGS = 3
MOST_CUTS = 60


@dataclass(frozen=True)
class Split:
    """Two groups: which values are in the second, and the root mean square of their distance."""

    second: Mask
    distance: float
    chance: float


@dataclass(frozen=True)
class Sample:
    """Values in the order of their sheet.

    `noise` is each one's standard deviation: as it usually is if `known`, and otherwise the least
    that it can be. Groups closer than `least` are not told apart.
    """

    values: Vector
    noise: Vector
    least: float
    known: bool = False

    def part(self, chosen: Mask) -> Sample:
        return Sample(self.values[chosen], self.noise[chosen], self.least, self.known)


@dataclass(frozen=True)
class _Division:
    """A way to divide the values, with the logarithm of the number of ways that are as likely."""

    second: Mask
    log_ways: float


def too_wide(groups: Sequence[Sequence[float]], limits: Sequence[float]) -> list[int]:
    """The groups whose standard deviations exceed their limits, by a χ² test alone or together."""
    squares = {
        index: float(np.var(group)) * len(group) / limit**2
        for index, (group, limit) in enumerate(zip(groups, limits, strict=True))
        if len(group) > 1 and limit
    }
    wide = [index for index, square in squares.items() if square > len(groups[index]) - 1]
    if not wide:
        return []
    from scipy.special import chdtrc  # Slow to import, and most campaigns never come here.

    if chdtrc(sum(len(groups[i]) - 1 for i in squares), sum(squares.values())) < FALSE_ALARMS / 2:
        return wide
    each = FALSE_ALARMS / 2 / len(squares)
    return [index for index in wide if chdtrc(len(groups[index]) - 1, squares[index]) < each]


def two_groups(sample: Sample, tests: int = 1) -> Split | None:
    """The two groups into which the repeats of one point fall. `tests` points are looked at."""
    count = len(sample.values)
    if count < 4:
        return None
    order = np.sort(sample.values)
    gap = 1 + int(np.argmax(np.diff(order)[1:-1]))
    second = sample.values > order[gap]
    if not 2 <= second.sum() <= count - 2:
        return None
    within = math.sqrt(
        sum(np.var(sample.values[side]) * side.sum() for side in (second, ~second)) / (count - 2)
    )
    changes = np.count_nonzero(np.diff(second))
    # In two blocks or by turns there are few ways to divide them; otherwise every way counts.
    log_ways = math.log(4) + (count - 1) * math.log(2)
    if changes in (1, count - 1):
        log_ways = math.log(3 if abs(2 * second.sum() - count) <= 1 else 4 * count)
    division = _Division(second, log_ways + math.log(tests))
    split = _best(sample, np.ones((count, 1)), None, [division])
    return split if split and split.distance > SEPARATION * within else None


def two_curves(
    sample: Sample, x: Vector, levels: NDArray[np.intp], humps: Vector | None = None
) -> Split | None:
    """The two curves against x on which the values lie. Values of one level share their x.

    `humps` is how far one honest curve may leave a parabola, at each value.
    """
    humps = np.zeros(len(x)) if humps is None else humps
    splits = [_at_same_levels(sample, x, levels), _at_other_levels(sample, x, levels, humps)]
    return min(filter(None, splits), key=lambda split: split.chance, default=None)


def _at_same_levels(sample: Sample, x: Vector, levels: NDArray[np.intp]) -> Split | None:
    """Each level has a mean of its own, so no shape of the curve is assumed."""
    repeated = np.bincount(levels)[levels] > 1
    members = levels[repeated, None] == np.unique(levels[repeated])
    if members.shape[1] < 2:
        return None
    part = sample.part(repeated)
    middles = [(part.values[m].min() + part.values[m].max()) / 2 for m in members.T]
    turn, sizes = (np.cumsum(members, axis=0) * members).sum(axis=1), members @ members.sum(axis=0)
    divisions = [
        *(_Division(d.second[repeated], d.log_ways) for d in _by_order(x)),
        _Division(turn > (sizes + 1) // 2, math.log(6)),
        _Division(turn % 2 == 0, math.log(6)),
        _Division(part.values > members @ middles, (len(turn) - len(middles) + 2) * math.log(2)),
    ]
    if (sizes > 2).any():
        divisions[-1] = _Division(divisions[-1].second, (len(turn) + 2) * math.log(2))

    def shared(second: Mask) -> int:
        return int((members[second].any(axis=0) & members[~second].any(axis=0)).sum())

    split = _best(part, members * 1.0, x[repeated], [d for d in divisions if shared(d.second) > 1])
    if split is None:
        return None
    # A lone value goes with the nearest repeated one in the sheet.
    nearest = np.maximum(np.cumsum(repeated) - 1, 0)
    return Split(split.second[nearest], split.distance, split.chance)


def _at_other_levels(
    sample: Sample, x: Vector, levels: NDArray[np.intp], humps: Vector
) -> Split | None:
    """The levels' means zigzag about a parabola with smooth humps, which are a Gaussian process."""
    _, firsts, places, sizes = np.unique(
        levels, return_index=True, return_inverse=True, return_counts=True
    )
    order = np.argsort(firsts)
    values, at, noise, heights = (
        (np.bincount(places, column) / sizes)[order]
        for column in (sample.values, x, sample.noise, humps)
    )
    count = len(values)
    if count < LEAST_LEVELS:
        return None
    covariance = np.outer(heights, heights) * np.exp(-(((at[:, None] - at) / HUMP_WIDTH) ** 2) / 2)
    covariance += np.diag(noise**2)
    parabola, rank = np.vander((at - at.mean()) / np.ptp(at), 3), np.argsort(at)
    above = values > parabola @ np.linalg.lstsq(parabola, values)[0]
    divisions = [
        *_by_order(at),
        _Division(np.argsort(rank) % 2 == 1, math.log(3)),
        _Division(above, (count + 1) * math.log(2)),
    ]
    mixed = [d for d in divisions if np.count_nonzero(np.diff(d.second[rank])) >= LEAST_CROSSINGS]
    means = Sample(values, noise, sample.least, sample.known)
    split = _best(means, parabola, at, mixed, np.linalg.inv(np.linalg.cholesky(covariance)))
    return split and Split(split.second[np.argsort(order)][places], split.distance, split.chance)


def _by_order(x: Vector) -> Iterator[_Division]:
    """The divisions that a sheet's order suggests: by turns, and into two blocks."""
    count, index = len(x), np.arange(len(x))
    yield _Division(index % 2 == 1, math.log(6))
    steps = np.diff(x)
    restarts = np.flatnonzero(steps * np.median(steps) < 0) + 1
    likeliest = int(restarts[0]) if len(restarts) == 1 else count // 2
    yield _Division(index >= likeliest, math.log(6))
    for cut in range(2, count - 1, 1 + count // MOST_CUTS):
        yield _Division(index >= cut, math.log(6 * count))


def _best(
    sample: Sample,
    common: Vector,
    x: Vector | None,
    divisions: Sequence[_Division],
    whitening: Vector | None = None,
) -> Split | None:
    """The division that explains most beyond the `common` terms, if chance does not explain it.

    Each is an F test of a constant distance, and of one that changes with x as two bulbs' does.
    `whitening` makes values independent that are not.
    """

    def whitened(columns: Vector) -> Vector:
        return columns / sample.noise[:, None] if whitening is None else whitening @ columns

    count, basis = len(sample.values), np.linalg.qr(whitened(common))[0]

    def beyond_common(columns: Vector) -> Vector:
        weighted = whitened(columns)
        return np.asarray(weighted - basis @ (basis.T @ weighted))

    residuals = beyond_common(sample.values[:, None] - sample.values[0])[:, 0]
    shapes = [np.ones((count, 1))]
    if x is not None:
        shapes.append(np.column_stack([shapes[0], x - x.mean()]))
    found = []
    for division, shape in product(divisions, shapes):
        terms = beyond_common(shape * division.second[:, None])
        amounts, _, rank, _ = np.linalg.lstsq(terms, residuals, rcond=1e-6)
        distance = math.sqrt(np.mean((shape @ amounts) ** 2))
        dof = count - common.shape[1] - shape.shape[1]
        if distance < sample.least or rank < shape.shape[1] or dof < 1:
            continue
        from scipy.special import fdtrc  # Slow to import, and most campaigns never come here.

        explained = float(np.sum((terms @ amounts) ** 2))
        left = max(float(residuals @ residuals) - explained, 0.0)
        if sample.known:
            left, dof = left + USUAL_DOF, dof + USUAL_DOF
        else:
            left = max(left, dof)
        tail = float(fdtrc(rank, dof, explained / rank / (left / dof)))
        log_chance = math.log(tail * len(shapes)) + division.log_ways if tail else -math.inf
        if log_chance < math.log(FALSE_ALARMS):
            found.append(Split(division.second, distance, math.exp(log_chance)))
    return min(found, key=lambda split: split.chance, default=None)
