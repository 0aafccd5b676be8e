"""Calibration curves by least squares, with their covariance."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import NDArray

from calc.metrology.coverage import student_cdf, student_factor
from calc.metrology.model import ModelError

Vector = NDArray[np.float64]


class Curve(StrEnum):
    """The form of a fitted curve."""

    LINE = "line"
    ORIGIN = "origin"
    QUADRATIC = "quadratic"
    MEAN_RATIO = "mean ratio"
    CUBIC = "cubic"
    QUADRATIC_ORIGIN = "quadratic origin"
    CUBIC_ORIGIN = "cubic origin"

    @property
    def powers(self) -> tuple[int, ...]:
        return _POWERS.get(self, (1,))

    @property
    def with_constant(self) -> Curve:
        """The curve of the same degree that need not pass through the origin."""
        return (Curve.LINE, Curve.QUADRATIC, Curve.CUBIC)[self.powers[-1] - 1]


_POWERS = {
    Curve.LINE: (0, 1),
    Curve.QUADRATIC: (0, 1, 2),
    Curve.CUBIC: (0, 1, 2, 3),
    Curve.QUADRATIC_ORIGIN: (1, 2),
    Curve.CUBIC_ORIGIN: (1, 2, 3),
}


@dataclass(frozen=True, eq=False)
class Errors:
    """The covariance of a fit's coefficients, and the degrees of freedom of each."""

    covariance: Vector
    dofs: tuple[float, ...]


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted curve, y = Σ a_p·x^p over its powers.

    `errors` replace the ordinary ones, where the points are not independent and of one noise.
    A curve with a constant may have its coefficients stated on other scales, as for temperatures:
    y + `datum` = Σ a_p·(x − `x_zero`)^p.
    """

    curve: Curve
    x: Vector
    y: Vector
    centre: float
    centred: Vector
    root: Vector
    see: float
    errors: Errors | None = None
    x_zero: float = 0.0
    datum: float = 0.0

    @property
    def dof(self) -> int:
        return len(self.x) - len(self.centred)

    @property
    def coefficients(self) -> Vector:
        """a_p, in the order of `curve.powers`."""
        constant = np.array([0.0 if power else self.datum for power in self.curve.powers])
        return np.asarray(self._shift() @ self.centred + constant)

    @property
    def covariance(self) -> Vector:
        root = self._shift() @ self.root
        return self.errors.covariance if self.errors else root @ root.T

    @property
    def dofs(self) -> tuple[float, ...]:
        """The degrees of freedom of each standard error."""
        return self.errors.dofs if self.errors else (self.dof,) * len(self.centred)

    @property
    def influence(self) -> Vector:
        """What each coefficient gains for a unit more of each y."""
        if self.curve is Curve.MEAN_RATIO:
            loaded = self.y != 0
            return np.array([loaded / np.where(loaded, self.x, 1.0) / loaded.sum()])
        design = np.column_stack([(self.x - self.centre) ** p for p in self.curve.powers])
        scale = np.linalg.norm(design, axis=0)
        return np.asarray(self._shift() @ (np.linalg.pinv(design / scale) / scale[:, None]))

    @property
    def standard_errors(self) -> Vector:
        return np.sqrt(np.diag(self.covariance))

    @property
    def residuals(self) -> Vector:
        return np.asarray(self.y - self(self.x))

    def __call__(self, x: Any) -> Any:
        terms = zip(self.centred, self.curve.powers, strict=True)
        return sum(a * (x - self.centre) ** power for a, power in terms)

    def slope(self, x: float) -> float:
        terms = zip(self.centred, self.curve.powers, strict=True)
        return float(sum(p * a * (x - self.centre) ** (p - 1) for a, p in terms if p))

    def inverse(self, y: float) -> float:
        """The x that gives y: of several, the one on the calibrated branch."""
        series = np.zeros(4)
        series[list(self.curve.powers)] = self.centred
        if series[3]:
            return self._on_the_branch(Polynomial(series) - y)
        constant, linear, square = series[0] - y, series[1], series[2]
        discriminant = linear**2 - 4 * square * constant
        if discriminant <= 0:
            raise ModelError("The calibration curve never reaches this load.")
        root = -2 * constant / (linear + math.copysign(math.sqrt(discriminant), linear))
        return float(self.centre + root)

    def u_curve(self, x: float, less: float | None = None) -> float:
        """Standard uncertainty of the curve itself at x, or of that `less` its value at another."""
        powers = np.array(self.curve.powers)
        basis = (x - self.centre) ** powers
        if less is not None:
            basis = basis - (less - self.centre) ** powers
        return float(np.linalg.norm(basis @ self.root))

    def u_prediction(self, x: float) -> float:
        """Standard uncertainty of one new y at x: the curve's, and the scatter about it."""
        return math.hypot(self.see, self.u_curve(x))

    def prediction_limit(self, x: float, probability: float) -> float:
        return student_factor(probability, self.dof) * self.u_prediction(x)

    def _on_the_branch(self, centred: Polynomial) -> float:
        """The root of a cubic that no turning point parts from the calibrated signals."""
        low, high = self.x.min() - self.centre, self.x.max() - self.centre
        slope = centred.deriv()
        turns = _real_roots(slope)
        if any(low < turn < high for turn in turns):
            raise ModelError("The calibration curve turns back within its range.")
        for root in _real_roots(centred):
            if not any(min(root, low) < turn < max(root, high) for turn in turns):
                # A tiny cubic term makes the eigenvalues inexact, which Newton's method mends.
                for _ in range(3):
                    root -= float(centred(root) / slope(root))
                return float(self.centre + root)
        raise ModelError("The calibration curve never reaches this load.")

    def _shift(self) -> Vector:
        """The matrix from coefficients about the centre to coefficients about `x_zero`."""
        powers = self.curve.powers
        expanded = [(Polynomial([self.x_zero - self.centre, 1]) ** power).coef for power in powers]
        return np.array([[c[p] if p < len(c) else 0.0 for c in expanded] for p in powers])


def _real_roots(polynomial: Polynomial) -> list[float]:
    return [root.real for root in map(complex, polynomial.roots()) if not root.imag]


def fit(x: Sequence[float], y: Sequence[float], curve: Curve = Curve.LINE) -> Fit:
    """Fit y on x. SEE = √(Σr²/(N − p)).

    >>> fit([0, 1, 2], [1, 3, 5]).coefficients.round(9).tolist()
    [1.0, 2.0]
    """
    xs, ys = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
    powers = curve.powers
    levels = np.unique(xs if 0 in powers else xs[xs != 0])
    if len(xs) <= len(powers) or len(levels) < len(powers):
        raise ModelError(
            f"The fit '{curve}' needs at least {len(powers) + 1} points, "
            f"at {len(powers)} or more different signals."
        )
    if curve is Curve.MEAN_RATIO:
        return _mean_ratio(xs, ys)
    centre = float(np.mean(xs)) if 0 in powers else 0.0
    design = np.column_stack([(xs - centre) ** power for power in powers])
    # Column-scaled QR: the normal equations would square the condition number.
    scale = np.linalg.norm(design, axis=0)
    q, r = np.linalg.qr(design / scale)
    centred = np.linalg.solve(r, q.T @ ys) / scale
    see = float(np.linalg.norm(ys - design @ centred)) / math.sqrt(len(xs) - len(powers))
    return Fit(curve, xs, ys, centre, centred, see * np.linalg.inv(r) / scale[:, None], see)


def _mean_ratio(x: Vector, y: Vector) -> Fit:
    """The mean of y/x. A point at zero load has no ratio, and counts in the residuals only."""
    loaded = y != 0
    if np.count_nonzero(loaded) < 2 or np.any(x[loaded] == 0):
        raise ModelError("The fit 'mean ratio' needs two or more loads, each with a signal.")
    ratios = y[loaded] / x[loaded]
    mean = float(np.mean(ratios))
    u = float(np.std(ratios, ddof=1)) / math.sqrt(len(ratios))
    see = float(np.linalg.norm(y - mean * x)) / math.sqrt(len(x) - 1)
    return Fit(Curve.MEAN_RATIO, x, y, 0.0, np.array([mean]), np.array([[u]]), see)


@dataclass(frozen=True)
class Difference:
    """Welch's t-test of one coefficient of two fits. `p` is two-sided."""

    power: int
    value: float
    u: float
    dof: float
    p: float

    @property
    def significant(self) -> bool:
        return self.p < 0.05


def compare(first: Fit, second: Fit) -> tuple[Difference, ...]:
    """Second minus first, for each coefficient of two fits of one kind of curve."""
    differences = []
    for index, power in enumerate(first.curve.powers):
        value = float(second.coefficients[index] - first.coefficients[index])
        one, other = float(first.standard_errors[index]), float(second.standard_errors[index])
        u = math.hypot(one, other)
        if u:
            dof = 1 / ((one / u) ** 4 / first.dofs[index] + (other / u) ** 4 / second.dofs[index])
            p = 2 * student_cdf(-abs(value) / u, dof)
        else:
            dof, p = first.dof + second.dof, float(value == 0)
        differences.append(Difference(power, value, u, dof, p))
    return tuple(differences)
