"""Which value, if any, does not belong with the others. Each test leaves the suspect out."""

import math
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean, median, stdev

import numpy as np

from calc.metrology.coverage import student_factor
from calc.metrology.fits import Curve, Fit, fit
from calc.metrology.model import ModelError
from calc.metrology.rounding import last_place, shortest

FALSE_ALARMS = 0.003
"""The chance that one test flags anything in a campaign of normally distributed values."""
NEIGHBOURS = 6
TREND_SCATTERS = 6
TREND_LEAST = 0.08
"""Twice this at either end of the range, where the trend is extrapolated."""
TREND_HUMP = 0.4
"""For a last point above the trend, which is how a hump of the wave resistance begins."""
TREND_NOISE = 0.01
POOLED_SCATTERS = 8


def resolution(values: Sequence[float]) -> float:
    """The last place that any of the values was written to.

    >>> resolution([10.0, 10.25, 9.9])
    0.01
    """
    return float(10.0 ** min(last_place(shortest(value)) for value in values))


def off_trend(x: Sequence[float], y: Sequence[float]) -> list[tuple[int, float]]:
    """Points far from a power law through their neighbours, each with the value that gives.

    Both coordinates are above zero. Five points are the fewest that can outvote one.
    """
    xs, ys = np.log(x), np.log(y)
    active = list(range(len(xs)))
    found: list[tuple[int, float]] = []
    while len(active) >= 5 and len(found) < 3:
        suspects = [s for index in active if (s := _against_neighbours(xs, ys, index, active))]
        suspects = suspects or _in_pairs(xs, ys, active)
        if not suspects:
            break
        _, index, expected = max(suspects)
        found.append((index, math.exp(expected)))
        active.remove(index)
    return found


def at_fault(values: Sequence[float], centre: float, expected: float) -> list[int]:
    """The repeats that put their `centre` off an expected value: all, or only the wrong ones.

    >>> at_fault([10.1, 13.0], 11.55, 10.0), at_fault([12.9, 13.1], 13.0, 10.0)
    ([1], [0, 1])
    """
    off = centre - expected
    return [place for place, value in enumerate(values) if (value - expected) * off >= off**2 / 2]


def _in_pairs(xs: np.ndarray, ys: np.ndarray, active: list[int]) -> list[tuple[float, int, float]]:
    """The suspects among two slips side by side, which hide each other when tested alone."""
    if len(active) < 8:
        return []
    found = []
    for pair in pairwise(sorted(active, key=lambda i: xs[i])[1:-1]):
        rest = [i for i in active if i not in pair]
        if (first := _against_neighbours(xs, ys, pair[0], rest)) and _against_neighbours(
            xs, ys, pair[1], rest
        ):
            found.append(first)
    return found


def _against_neighbours(
    xs: np.ndarray, ys: np.ndarray, index: int, active: list[int]
) -> tuple[float, int, float] | None:
    near = sorted((i for i in active if i != index), key=lambda i: abs(xs[i] - xs[index]))[
        :NEIGHBOURS
    ]
    scores = []
    # A bend is no slip, so a point must be off the parabola as well as off the line.
    for curve in (Curve.LINE, Curve.QUADRATIC):
        try:
            local = fit(xs[near].tolist(), ys[near].tolist(), curve)
        except ModelError:
            return None
        apart = abs(ys[index] - local(xs[index]))
        least = TREND_LEAST if xs[near].min() < xs[index] < xs[near].max() else 2 * TREND_LEAST
        if xs[index] >= xs[near].max() and ys[index] > local(xs[index]):
            least = TREND_HUMP
        if apart < least:
            return None
        reach = local.u_prediction(xs[index]) / local.see if local.see else 1.0
        scores.append((apart / (max(local.see, TREND_NOISE) * reach), float(local(xs[index]))))
    score, expected = max(scores)
    return (score, index, expected) if score > TREND_SCATTERS else None


def among_repeats(
    groups: Sequence[Sequence[float]], steps: Sequence[float]
) -> list[tuple[int, int]]:
    """The group and the place of each outlier. `steps` are the groups' resolutions.

    One is found by Grubbs's test within its group, or as far beyond the other groups' scatter.
    """
    tested = sum(len(group) for group in groups if len(group) > 2)
    spreads = {i: stdev(group) for i, group in enumerate(groups) if len(group) > 1}
    found = []
    for number, group in enumerate(groups):
        centre = median(group)
        order = sorted(range(len(group)), key=lambda i: -abs(group[i] - centre))
        near = sorted(set(spreads) - {number}, key=lambda i: abs(fmean(groups[i]) - centre))[:4]
        pooled = math.inf
        if sum(len(groups[i]) - 1 for i in near) >= 6:
            # Noise may be constant or grow with the value: take whichever makes it larger here.
            others = [spreads[i] * max(1, abs(centre / (fmean(groups[i]) or 1))) for i in near]
            pooled = math.sqrt(fmean(s * s for s in others))
        # Two or three slips hide each other unless they are left out together.
        for count in range(min(len(group) // 3, 3), 0, -1):
            rest = [group[i] for i in order[count:]]
            apart = abs(group[order[count - 1]] - fmean(rest)) / math.sqrt(1 + 1 / len(rest))
            own = max(stdev(rest), steps[number] / math.sqrt(3))
            chance = FALSE_ALARMS / tested / (10 * len(group)) ** (count - 1)
            if apart > 3 * own and (
                apart > POOLED_SCATTERS * max(own, pooled)
                or apart > student_factor(1 - chance, len(rest) - 1) * own
            ):
                found += [(number, place) for place in order[:count]]
                break
    return found


def off_curve(curve: Fit, step: float) -> int | None:
    """The point of a calibration whose residual the others cannot explain. `step` is in y."""
    residuals = curve.residuals
    for index in np.argsort(-np.abs(residuals))[:3]:
        try:
            rest = fit(
                np.delete(curve.x, index).tolist(), np.delete(curve.y, index).tolist(), curve.curve
            )
        except ModelError:
            continue
        apart = abs(curve.y[index] - rest(curve.x[index]))
        spread = max(rest.u_prediction(curve.x[index]), step / math.sqrt(3), 1e-9 * np.ptp(curve.y))
        if (
            apart > 3 * spread
            and apart > student_factor(1 - FALSE_ALARMS / len(residuals), rest.dof) * spread
        ):
            return int(index)
    return None
