"""Seeded draws of a model's errors (JCGM 101, clause 6), each with a standard uncertainty of 1."""

import math
import threading
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache, lru_cache

import numpy as np

from calc.metrology.model import Distribution, Model
from calc.metrology.series import Vector

SEED = 17025
_KEPT_VALUES = 16_000_000
"""Of the draws that models share, at 8 bytes each."""
Kind = Distribution | tuple[str, float]


@dataclass
class Draws:
    """Seeded random errors for Monte Carlo.

    The n-th error of any model takes the n-th stream, so models can share what is drawn.

    Without `heavy_tails`, finite degrees of freedom are ignored.
    """

    size: int
    heavy_tails: bool = True
    keep: bool = False
    _kept: dict[tuple[object, ...], Vector] = field(default_factory=dict)
    _rooms: dict[int, Vector] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # One block, for which NumPy asks for large pages. Only the rows in use take memory.
        self._free_rows = iter(np.empty((_KEPT_VALUES // self.size if self.keep else 0, self.size)))

    def room(self, rows: int, columns: int) -> Vector:
        """Memory for one model's trials. This thread's next gets the same: fresh pages are slow."""
        thread = threading.get_ident()
        if len(self._rooms.get(thread, ())) < rows * columns:
            # Once glibc has freed a block of this size, it keeps the memory of a model's
            # temporary arrays, and does not hand it back to the system after each step.
            np.empty(4_000_000)
            self._rooms[thread] = np.empty(rows * columns)
        return self._rooms[thread][: rows * columns].reshape(rows, columns)

    def of(self, model: Model, batch: int) -> Mapping[str, Vector]:
        """One batch of each of the model's errors, by its key."""
        places = {key: index for index, key in enumerate(model.errors)}
        linked = sorted({places[k] for c in model.in_force if c.r for k in (c.first, c.second)})
        correlated = self._correlated(model, linked, batch) if linked else {}
        samples = model.samples if self.heavy_tails else ()
        first_of_sample = {key: members[0] for members in samples for key in members}

        @lru_cache(maxsize=4)
        def factor(first: str, normal: bool) -> Vector:
            kind = ("t" if normal else "inexact", model.errors[first].dof)
            return self._stream(places[first], batch, kind)

        @lru_cache(maxsize=32)
        def draw(key: str) -> Vector:
            shape = model.errors[key].distribution
            error = (
                correlated[key] if key in correlated else self._stream(places[key], batch, shape)
            )
            if key not in first_of_sample:
                return error
            return error * factor(first_of_sample[key], shape is Distribution.NORMAL)

        return _DrawnOnDemand(places, draw)

    def _stream(self, index: int, batch: int, kind: Kind) -> Vector:
        if (kept := self._kept.get((index, batch, kind))) is not None:
            return kept
        random = np.random.default_rng([SEED, index, batch, isinstance(kind, tuple)])
        values = _draw(random, kind, self.size)
        # The first ones are kept, since each model asks for the streams from the first one on.
        if (row := next(self._free_rows, None)) is not None:
            row[:] = values
            self._kept[index, batch, kind] = row
        return values

    def _correlated(self, model: Model, linked: list[int], batch: int) -> dict[str, Vector]:
        """A Gaussian copula, with its coefficients set so that the errors get the stated ones."""
        every = list(model.errors.items())
        errors = [every[index] for index in linked]
        shapes = [source.distribution for _, source in errors]
        latent = model.matrix[np.ix_(linked, linked)].copy()
        for i, j in zip(*np.nonzero(latent - np.eye(len(linked))), strict=True):
            latent[i, j] = _latent(latent[i, j], shapes[i], shapes[j])
        # Not Cholesky: r = 1 is allowed, and makes the matrix singular.
        scales, axes = np.linalg.eigh(latent)
        root = (axes * np.sqrt(np.clip(scales, 0, None))) @ axes.T
        root /= np.linalg.norm(root, axis=1, keepdims=True)
        normals = root @ np.array([self._stream(i, batch, Distribution.NORMAL) for i in linked])
        return {
            key: _from_normal(source.distribution)(z)
            for (key, source), z in zip(errors, normals, strict=True)
        }


@dataclass(frozen=True, eq=False)
class _DrawnOnDemand(Mapping[str, Vector]):
    """Errors that are drawn when they are asked for, so that thousands are never held at once."""

    places: Mapping[str, int]
    draw: Callable[[str], Vector]

    def __getitem__(self, key: str) -> Vector:
        return self.draw(key)

    def __iter__(self) -> Iterator[str]:
        return iter(self.places)

    def __len__(self) -> int:
        return len(self.places)


def _draw(random: np.random.Generator, kind: Kind, size: int) -> Vector:
    match kind:
        case ("t", dof):
            # One factor for a whole sample makes its errors a multivariate t.
            return np.sqrt(dof / random.chisquare(dof, size))
        case (_, dof):
            # Limits that are themselves inexact (6.4.3), by the reliability of JCGM 100, G.4.2.
            return 1 + random.uniform(-1, 1, size) / math.sqrt(2 * dof)
        case Distribution.RECTANGULAR:
            return random.uniform(-math.sqrt(3), math.sqrt(3), size)
        case Distribution.TRIANGULAR:
            return random.triangular(-math.sqrt(6), 0, math.sqrt(6), size)
        case Distribution.ARCSINE:
            return math.sqrt(2) * np.cos(random.uniform(0, math.pi, size))
    return random.standard_normal(size)


def _from_normal(shape: Distribution) -> Callable[[Vector], Vector]:
    def transform(z: Vector) -> Vector:
        if shape is Distribution.NORMAL:
            return z
        from scipy.special import erf

        even = erf(z / math.sqrt(2))
        if shape is Distribution.TRIANGULAR:
            even = np.sign(even) * (1 - np.sqrt(1 - np.abs(even)))
        elif shape is Distribution.ARCSINE:
            even = np.sin(even * math.pi / 2)
        return np.asarray(even * shape.divisor)

    return transform


def _latent(r: float, first: Distribution, second: Distribution) -> float:
    """By Mehler's formula, the errors' r is Σ a_n·b_n·ρⁿ in the normals' ρ."""
    if first is second is Distribution.NORMAL:
        return r
    grid = np.linspace(-1, 1, 2001)
    reached = np.polynomial.polynomial.polyval(grid, _hermite(first) * _hermite(second))
    return float(np.interp(r, reached, grid))


@cache
def _hermite(shape: Distribution) -> Vector:
    nodes, weights = np.polynomial.hermite_e.hermegauss(120)
    basis = np.polynomial.hermite_e.hermevander(nodes, 15) / np.sqrt(
        [math.factorial(n) for n in range(16)]
    )
    return np.asarray((weights / weights.sum() * _from_normal(shape)(nodes)) @ basis)
