"""A smooth trend through readings, against which a person can see a bad one. No result uses it."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import Polynomial

from calc.metrology.series import Vector

HIGHEST_DEGREE = 3
BETTER = 0.6
"""A higher degree must bring the scatter down to this part."""
CHANCE = 0.002
"""About the chance that one of a set of good readings is passed over."""
ONE_PLACE = 0.1
"""Values of x within this part of their range show no more of a curve's shape than one does."""
_SUSPECTS = 12


@dataclass(frozen=True)
class Trend:
    """A polynomial, which may be in the logarithm of x, and of y."""

    polynomial: Callable[[Vector], Vector]
    log_x: bool
    log_y: bool

    def __call__(self, x: Vector) -> Vector:
        with np.errstate(all="ignore"):
            y = self.polynomial(np.log(x) if self.log_x else x)
            return np.exp(y) if self.log_y else y


def trend(x: Vector, y: Vector, relative: bool = False, astray: int = 0) -> Trend | None:
    """The plainest polynomial that follows the readings, but for one that lies far off.

    With `relative`, y is above zero and scatters by a fraction of itself. Readings at one x have
    their median as their trend. There is none where too few readings would all lie on it.
    `astray` more were left out as wrong. They do not make the curve any stiffer than it would be
    with them, as long as one reading is to spare.

    >>> found = trend(np.arange(6.0), np.array([0, 2, 4, 9, 8, 10.0]))
    >>> round(float(found(np.array([3.0]))[0]), 9)
    6.0
    """
    repeats = len(np.unique(x)) == 1
    if len(x) + astray < (2 if repeats else 3) or len(x) < 2:
        return None
    if repeats:
        return Trend(Polynomial([np.median(y)]), False, False)
    log_x = relative and bool(x.min() > 0)
    x, y = np.log(x) if log_x else x, np.log(y) if relative else y
    best, least = _without_a_wild_one(x, y, 1)
    highest = min(HIGHEST_DEGREE, _places(x) - 1, len(x) - (2 if astray else 3))
    for degree in range(2, highest + 1):
        polynomial, scatter = _without_a_wild_one(x, y, degree)
        if scatter < BETTER * least:
            best, least = polynomial, scatter
    return Trend(best, log_x, relative)


def _places(x: Vector) -> int:
    """How many distinct settings these are. Repeats differ a little, and count as one.

    >>> _places(np.array([449.0, 449.3, 471.2, 471.6, 492.0, 492.4]))
    3
    """
    ordered = np.sort(x)
    reach, start, count = ONE_PLACE * (ordered[-1] - ordered[0]), 0, 0
    while start < len(x):
        start, count = int(ordered.searchsorted(ordered[start] + reach, "right")), count + 1
    return count


def _without_a_wild_one(x: Vector, y: Vector, degree: int) -> tuple[Polynomial, float]:
    whole, scatter = _fitted(x, y, degree)
    if len(x) < degree + 4:
        return whole, scatter
    suspects = np.argsort(-np.abs(y - whole(x)))[:_SUSPECTS]
    others = ((np.delete(x, index), np.delete(y, index)) for index in suspects)
    fits = [_fitted(xs, ys, degree) for xs, ys in others if _places(xs) > degree]
    best = min(fits, key=lambda fit: fit[1], default=(whole, scatter))
    # Without a good reading, the norm of the residuals falls to a part w with a chance below w^ν.
    dof = len(x) - degree - 2
    part = best[1] / scatter * (dof / (dof + 1)) ** 0.5
    return best if part < (CHANCE / len(x)) ** (1 / dof) else (whole, scatter)


def _fitted(x: Vector, y: Vector, degree: int) -> tuple[Polynomial, float]:
    """The least-squares polynomial, and the standard deviation about it."""
    # In full, NumPy reports a poor condition in place of warning of it.
    polynomial, _ = Polynomial.fit(x, y, degree, full=True)
    scatter = float(np.linalg.norm(y - polynomial(x))) / max(len(x) - degree - 1, 1) ** 0.5
    return polynomial, max(scatter, 1e-12 * float(np.abs(y).max()), 1e-300)
