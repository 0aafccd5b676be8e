"""A measurement model: a function, its inputs, and their sources of uncertainty."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calc.metrology.quantities import Quantity


class ModelError(ValueError):
    """The model gives no trustworthy number. `cells` are those of the inputs concerned."""

    def __init__(self, message: str, cells: Sequence[str] = ()) -> None:
        super().__init__(message)
        self.cells = tuple(cells)


class Distribution(StrEnum):
    NORMAL = "normal"
    RECTANGULAR = "rectangular"
    TRIANGULAR = "triangular"
    ARCSINE = "arcsine"

    @property
    def divisor(self) -> float:
        """Half-width over standard deviation (JCGM 100, 4.3.7, 4.3.9 and H.1.3.4)."""
        return math.sqrt({"normal": 1, "rectangular": 3, "triangular": 6, "arcsine": 2}[self])


@dataclass(frozen=True)
class Source:
    """One error of zero expectation and standard uncertainty `u`, added to an input.

    Sources with the same `key` are one and the same error, each in proportion to its own `u`: a
    set of weights that is heavy at one load is heavy at all. Sources with the same `sample` were
    estimated from one set of readings or one fit, and share its degrees of freedom. `sense` is −1
    where the input falls as the shared error rises.
    """

    name: str
    u: float
    distribution: Distribution = Distribution.NORMAL
    dof: float = math.inf
    type_a: bool = False
    random: bool = False
    key: str = ""
    sample: str = ""
    cells: tuple[str, ...] = ()
    equipment: str = ""
    sense: int = 1


@dataclass(frozen=True)
class Input:
    """An estimate and its sources. `alias` tells apart inputs of one quantity in one model.

    `point` is the key of the point that it was read at. One that is an earlier result has the
    inputs of that result as its `origins`.
    """

    quantity: Quantity
    value: float
    sources: tuple[Source, ...] = ()
    cells: tuple[str, ...] = ()
    alias: str = ""
    point: str = field(default="", compare=False)
    origins: tuple[Input, ...] = field(default=(), compare=False, repr=False)

    @property
    def name(self) -> str:
        return self.alias or self.quantity.symbol

    @cached_property
    def u(self) -> float:
        return math.hypot(*(source.u for source in self.sources))

    def keyed_sources(self) -> Iterator[tuple[str, Source]]:
        for index, source in enumerate(self.sources):
            yield source.key or f"{self.name}#{index}", source


@dataclass(frozen=True)
class Statement:
    """A correlation coefficient that is stated for two quantities, named by their symbols."""

    first: str
    second: str
    r: float
    cells: tuple[str, ...] = ()


@dataclass(frozen=True)
class Correlation:
    """The correlation coefficient of two errors, named by their keys."""

    first: str
    second: str
    r: float
    cells: tuple[str, ...] = ()
    statement: Statement | None = None


@dataclass(frozen=True, eq=False)
class Model:
    """`function` takes each input by name and returns the outputs by symbol.

    It must work on NumPy arrays as on numbers: no `math`, and no `if` on an input's value.
    """

    function: Callable[..., Mapping[str, Any]]
    inputs: tuple[Input, ...]
    correlations: tuple[Correlation, ...] = ()

    def at_estimates(self) -> dict[str, float]:
        """The outputs' values alone."""
        with np.errstate(all="ignore"):
            outputs = self.function(**{item.name: np.float64(item.value) for item in self.inputs})
        return {symbol: float(value) for symbol, value in outputs.items()}

    @cached_property
    def errors(self) -> Mapping[str, Source]:
        """Each distinct error by its key, in the order of the inputs."""
        errors: dict[str, Source] = {}
        for item in self.inputs:
            for key, source in item.keyed_sources():
                errors.setdefault(key, source)
        return errors

    @cached_property
    def in_force(self) -> Sequence[Correlation]:
        """The correlations between errors that this model has."""
        return [c for c in self.correlations if c.first in self.errors and c.second in self.errors]

    @property
    def matrix(self) -> NDArray[np.float64]:
        """The correlation matrix of `errors`. It is not kept: its size is their number squared."""
        place = {key: index for index, key in enumerate(self.errors)}
        matrix = np.eye(len(place))
        linked = [place[key] for key in self._linked[0]]
        matrix[np.ix_(linked, linked)] = self._linked[1]
        return matrix

    @cached_property
    def _linked(self) -> tuple[list[str], NDArray[np.float64]]:
        """The keys of the errors that are correlated with any other, and their matrix."""
        keys = list(dict.fromkeys(key for c in self.in_force for key in (c.first, c.second)))
        place = {key: index for index, key in enumerate(keys)}
        matrix = np.eye(len(place))
        for pair in self.in_force:
            first, second = place[pair.first], place[pair.second]
            matrix[first, second] += pair.r
            matrix[second, first] += pair.r
        if keys and np.linalg.eigvalsh(matrix)[0] < -1e-10:
            raise ModelError(
                "The coefficients are not a correlation matrix: no set of quantities can have "
                "all of them at once.",
                list(dict.fromkeys(cell for pair in self.correlations for cell in pair.cells)),
            )
        return keys, matrix

    @cached_property
    def samples(self) -> Sequence[Sequence[str]]:
        """The keys of finite ν, grouped into the terms of the Welch–Satterthwaite formula.

        Correlated errors of equal ν are taken to come from one sample.
        """
        group = {k: s.sample or k for k, s in self.errors.items() if math.isfinite(s.dof)}
        for pair in self.in_force:
            same = self.errors[pair.first].dof == self.errors[pair.second].dof
            if pair.r and same and group.get(pair.first) != group.get(pair.second):
                old, new = group[pair.second], group[pair.first]
                group = {key: new if name == old else name for key, name in group.items()}
        members: dict[str, list[str]] = {}
        for key, name in group.items():
            members.setdefault(name, []).append(key)
        return list(members.values())


def correlate(
    first: Input,
    second: Input,
    r: float,
    cells: tuple[str, ...] = (),
    statement: Statement | None = None,
) -> tuple[Correlation, ...]:
    """Give two whole inputs the coefficient r, spread over their sources by size."""
    if not first.u or not second.u:
        return ()
    ones, others = (
        [(key, source.sense * source.u / item.u) for key, source in item.keyed_sources()]
        for item in (first, second)
    )
    return tuple(
        Correlation(a, b, r * one * other, cells, statement)
        for a, one in ones
        for b, other in others
    )


def mean_of(readings: Sequence[float], name: str, key: str = "") -> tuple[float, Source]:
    """Type A evaluation (JCGM 100, 4.2): the mean, with s/√n and ν = n − 1.

    >>> mean, source = mean_of([1, 2, 3, 4, 5], "Readings")
    >>> mean, round(source.u, 4), source.dof
    (3.0, 0.7071, 4)
    """
    count = len(readings)
    if count < 2:
        raise ModelError("A standard deviation needs at least two readings.")
    # About the first reading, so that equal readings give exactly s = 0.
    deviations = np.asarray(readings, dtype=float) - readings[0]
    u = float(np.std(deviations, ddof=1)) / math.sqrt(count)
    mean = readings[0] + float(np.mean(deviations))
    return mean, Source(name, u, dof=count - 1, type_a=True, random=True, key=key)


def means_of(
    columns: Mapping[str, Sequence[float]], name: str, sample: str
) -> tuple[dict[str, tuple[float, Source]], tuple[Correlation, ...]]:
    """Type A evaluation of simultaneous readings, with their correlations (JCGM 100, 5.2.3)."""
    means = {}
    for symbol, readings in columns.items():
        mean, source = mean_of(readings, name, f"{sample}:{symbol}")
        means[symbol] = mean, replace(source, sample=sample)
    varying = [symbol for symbol, (_, source) in means.items() if source.u]
    return means, tuple(
        Correlation(means[a][1].key, means[b][1].key, np.corrcoef(columns[a], columns[b])[0, 1])
        for a, b in combinations(varying, 2)
    )
