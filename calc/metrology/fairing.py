"""A curve faired through measured points, and how far the truth may lie from it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from numpy.polynomial import polynomial as powers

from calc.metrology.fits import Vector

FURTHER_DEGREES = 2
"""How much more a polynomial is allowed to bend, to see what it misses: one odd, one even term."""
LEAST_DOF = 2


@dataclass(frozen=True)
class Departures:
    """What the residuals show beyond the points' known random errors.

    `scatter` is the further standard deviation of one run, with `dof` degrees of freedom. `misfit`
    gives the standard uncertainty of the curve's shape at an x, which no number of points shrinks.
    """

    scatter: float
    dof: int
    misfit: Callable[[float], float]


@dataclass(frozen=True, eq=False)
class FairedPolynomial:
    """The least-squares polynomial through points by rising x, each the mean of `counts` runs.

    Its coefficients are in x scaled to −1 … 1.

    >>> x = np.arange(5.0)
    >>> curve = FairedPolynomial(x, 1 + x**2, np.ones(5), 2)
    >>> round(float(curve.value(curve.coefficients, 1.5)), 9)
    3.25
    """

    x: Vector
    y: Vector
    counts: Vector
    degree: int

    @cached_property
    def by_y(self) -> Vector:
        """What each coefficient gains for a unit more of each y."""
        root = np.sqrt(self.counts)
        return np.asarray(np.linalg.pinv(self.basis(self.x) * root[:, None]) * root)

    @property
    def by_x(self) -> Vector:
        """The same for each x. A point off the curve also pulls on it with another lever."""
        by_y = self.by_y
        turning = powers.polyvander(self._scaled(self.x), self.degree - 1)
        turning = np.c_[np.zeros(len(self.x)), turning * np.arange(1, self.degree + 1)] / self._half
        inverse = (by_y / self.counts) @ by_y.T
        return np.asarray(inverse @ turning.T * self.counts * self.residuals - by_y * self.slopes)

    @cached_property
    def coefficients(self) -> Vector:
        return np.asarray(self.by_y @ self.y)

    @property
    def in_powers(self) -> Vector:
        """The coefficients of 1, x, x², …"""
        return np.asarray(self._series.convert().coef)

    @property
    def slopes(self) -> Vector:
        return np.asarray(self._series.deriv()(self.x))

    @property
    def residuals(self) -> Vector:
        return np.asarray(self.y - self._series(self.x))

    @property
    def leverages(self) -> Vector:
        return np.asarray(np.einsum("ij,ji->i", self.basis(self.x), self.by_y))

    @property
    def dof(self) -> int:
        return len(self.x) - self.degree - 1

    def basis(self, at: Any) -> Vector:
        """What the curve gains at each of `at` for a unit more of each coefficient."""
        return np.asarray(powers.polyvander(self._scaled(np.asarray(at)), self.degree))

    def value(self, coefficients: Sequence[Any] | Vector, at: Any) -> Any:
        """The curve of those coefficients. They and `at` may be arrays or dual numbers."""
        place, total = self._scaled(at), coefficients[-1]
        for coefficient in coefficients[-2::-1]:
            total = total * place + coefficient
        return total

    def freer(self, places: int) -> FairedPolynomial:
        """The polynomial of a higher degree, as far as points at that many `places` allow one."""
        further = min(FURTHER_DEGREES, self.dof - LEAST_DOF, places - self.degree - 2)
        return FairedPolynomial(self.x, self.y, self.counts, self.degree + max(further, 0))

    def departures(self, known: Vector, places: int) -> Departures:
        """The scatter about a freer polynomial, and how far that one departs from this.

        `known` are the variances of the points' random errors. With too few points to tell the
        scatter from the misfit, what is left counts as both.
        """
        freer, of_one = self.freer(places), known * self.counts
        left = self.counts @ freer.residuals**2 - (1 - freer.leverages) @ of_one
        variance = max(float(left), 0.0) / freer.dof
        if freer.degree == self.degree:
            return Departures(math.sqrt(variance), freer.dof, lambda _: math.sqrt(variance))
        seen = float(self.counts @ (self.residuals - freer.residuals) ** 2)
        by_chance = float((freer.leverages - self.leverages) @ (of_one + variance))
        real = math.sqrt(max(1 - by_chance / seen, 0.0)) if seen else 0.0
        mean, between = math.sqrt(seen / self.counts.sum()), freer._series - self._series

        def misfit(at: float) -> float:
            # Where the two curves cross, the truth need not.
            return real * max(mean, abs(float(between(at))) / 2)

        return Departures(math.sqrt(variance), freer.dof, misfit)

    @cached_property
    def _series(self) -> Polynomial:
        return Polynomial(self.coefficients, domain=[self.x[0], self.x[-1]])

    @property
    def _half(self) -> float:
        return float(self.x[-1] - self.x[0]) / 2

    def _scaled(self, at: Any) -> Any:
        return (at - float(self.x[0])) / self._half - 1


@dataclass(frozen=True, eq=False)
class Polyline:
    """Straight lines between three or more points by rising x. The coefficients are their y."""

    x: Vector
    y: Vector
    counts: Vector

    @property
    def degree(self) -> int:
        """That of a polynomial which could turn as often."""
        return len(self.x) - 1

    @property
    def by_y(self) -> Vector:
        return np.eye(len(self.x))

    @property
    def by_x(self) -> Vector:
        return -np.diag(self.slopes)

    @property
    def coefficients(self) -> Vector:
        return self.y

    @property
    def slopes(self) -> Vector:
        return np.asarray(np.gradient(self.y, self.x, edge_order=2))

    def basis(self, at: Any) -> Vector:
        return np.column_stack([np.interp(at, self.x, unit) for unit in self.by_y])

    def value(self, coefficients: Sequence[Any] | Vector, at: Any) -> Any:
        """As a polynomial's. The end lines go on, so that a search for a root may pass them."""
        total, last = coefficients[0], len(self.x) - 2
        for index, step in enumerate(np.diff(self.x)):
            part = (at - float(self.x[index])) / float(step)
            part = np.maximum(0.0, part) if index else part
            part = np.minimum(part, 1.0) if index < last else part
            total = total + (coefficients[index + 1] - coefficients[index]) * part
        return total

    def departures(self, known: Vector, places: int) -> Departures:
        """No scatter shows. The misfit is the sag of the more bent parabola through a neighbour."""
        chords = np.diff(self.y) / np.diff(self.x)
        bends = np.abs(np.diff(chords) / (self.x[2:] - self.x[:-2]))

        def misfit(at: float) -> float:
            gap = int(np.clip(np.searchsorted(self.x, at) - 1, 0, len(chords) - 1))
            bend = bends[max(gap - 1, 0) : gap + 1].max()
            return float(bend * abs((at - self.x[gap]) * (self.x[gap + 1] - at)))

        return Departures(0.0, 0, misfit)


Fairing = FairedPolynomial | Polyline
