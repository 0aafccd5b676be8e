"""One reading that lies off a curve which all its neighbours follow closely."""

import math
from collections.abc import Sequence

import numpy as np

from calc.metrology import outliers
from calc.metrology.coverage import student_factor
from calc.metrology.series import Vector

NEIGHBOURS = 8
DEGREES = (2, 3)
FEWEST = 8
LEAST = 0.03
"""A smaller step is left to the eye, however smooth the rest: a hollow between humps is as deep."""
CHANCE = 0.003
"""The chance that scatter alone singles out any reading of a smooth curve."""
FEWEST_SIGNED = 6
LEAST_SIGNED = 0.15
"""Of the largest of the other readings. A hump in a sinkage or a trim can be as high."""


def off_curve(x: Sequence[float], y: Sequence[float]) -> list[tuple[int, float]]:
    """The gross slips of `outliers.off_trend`, or else one spike, with the value expected there.

    A hump moves a reading's neighbours too, and their scatter then hides it. The two readings at
    each end are never spikes, since a hump may begin there. Both coordinates are above zero.
    """
    if (gross := outliers.off_trend(x, y)) or len(set(x)) < FEWEST:
        return gross
    xs, ys = np.log(x), np.log(y)
    inner = np.argsort(xs)[2:-2].tolist()
    chance = CHANCE / (len(inner) * len(DEGREES))
    spikes = [s for i in inner for d in DEGREES if (s := _spike(xs, ys, i, d, chance, LEAST))]
    return [(index, math.exp(expected)) for _, index, expected in sorted(spikes)[-1:]]


def off_signed_curve(
    x: Sequence[float], y: Sequence[float], step: float
) -> list[tuple[int, float]]:
    """One spike in a curve that may cross zero, with the value expected there.

    `step` is the resolution of y. A reading at either end is never a spike, and neither is one
    between the readings on its two sides: such a curve may turn steeply.
    """
    if len(set(x)) < FEWEST_SIGNED:
        return []
    xs, ys, spikes = np.array(x), np.array(y), []
    order, noise = np.argsort(xs).tolist(), step / math.sqrt(12)
    degrees = [degree for degree in DEGREES if degree + 4 <= len(xs)]
    chance = CHANCE / ((len(xs) - 2) * len(degrees))
    for before, index, after in zip(order, order[1:], order[2:], strict=False):
        if (ys[index] - ys[before]) * (ys[index] - ys[after]) > 0:
            least = LEAST_SIGNED * float(np.abs(np.delete(ys, index)).max())
            spikes += [s for d in degrees if (s := _spike(xs, ys, index, d, chance, least, noise))]
    return [max(spikes)[1:]] if spikes else []


def _spike(
    xs: Vector, ys: Vector, index: int, degree: int, chance: float, least: float, noise: float = 0
) -> tuple[float, int, float] | None:
    """How far a reading is outside its neighbours' prediction interval, its index, their value.

    It must be off by more than `least`. Their scatter is taken as no less than `noise`.
    """
    near = [i for i in np.argsort(np.abs(xs - xs[index])) if i != index][:NEIGHBOURS]
    design = np.vander(xs[near] - xs[index], degree + 1, increasing=True)
    inverse = np.linalg.pinv(design)
    coefficients, dof = inverse @ ys[near], len(near) - degree - 1
    scatter = float(np.linalg.norm(ys[near] - design @ coefficients)) / math.sqrt(dof)
    scatter = max(scatter, noise)
    if (apart := abs(ys[index] - coefficients[0])) <= least:
        return None
    reach = student_factor(1 - chance, dof) * scatter * math.sqrt(1 + inverse[0] @ inverse[0])
    return (apart / max(reach, 1e-12), index, float(coefficients[0])) if apart > reach else None
