"""The runs of one speed, reduced to the one run that the model would make at the ship's load.

Straight lines of n², T and Q on the tow force F are read at F = FD. So each reading there is a
weighted sum of the runs', and a systematic error acts on it as on any one of them.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from calc.evaluation import Point
from calc.findings import InputError, error
from calc.methods.inputs import Inputs
from calc.methods.propulsion.layout import FRICTION, SECOND, STATED_RESISTANCE
from calc.methods.propulsion.runs import Speed
from calc.metrology.fits import Vector
from calc.metrology.model import Correlation, Input, Source
from calc.phrases import Phrase
from calc.rules.sources import BEND_AT, SCATTER_AT
from calc.workbook.campaign import ranges

SAME_RATE = 0.015
"""Runs whose rates differ by no more than this part are repeats, and show no line."""
RATES = ("n", "n" + SECOND)
ROUNDING = 1e-7
"""Of a reading. Residuals below this are those of arithmetic."""


@dataclass(frozen=True, eq=False)
class Loading:
    """The readings at one speed's self-propulsion point, as inputs by their columns' names.

    `runs` has each run's readings at the mean speed. `slopes` are those by F, and are empty where
    the load was not varied. `missed` is the largest residual of n, T or Q, as a part of its value.
    `lines` has those readings as they were fitted, with each rate in proportion to its square.
    """

    inputs: Mapping[str, Input]
    correlations: tuple[Correlation, ...]
    runs: Mapping[str, Vector]
    slopes: Mapping[str, float]
    missed: float
    lines: Mapping[str, Vector]

    @property
    def thrusts(self) -> Vector:
        """Each run's thrust of one shaft, with its duct's."""
        total = np.sum([own for name, own in self.runs.items() if name.startswith("T")], axis=0)
        return np.asarray(total / (2 if "T" + SECOND in self.runs else 1))


def read_loading(
    inputs: Inputs, speed: Speed, at: Point, target: float, resistance: float, exponent: float
) -> Loading:
    """The readings where the tow force is `target`; or, without a load variation, their means.

    The hull has that `resistance`, which rises as the speed to the power `exponent`.
    """
    runs = _at_mean_speed(speed, resistance, exponent)
    varied = bool(runs["n"].max() > runs["n"].min() * (1 + SAME_RATE))
    if varied and np.cov(runs["n"], runs["F"])[0, 1] >= -ROUNDING * resistance:
        message = f"At {speed.speed:.4g} m/s, the tow force does not fall as the rate rises."
        remedy = "Check F and its sign: it is positive where it helps the model forward."
        raise InputError(error("fit-impossible", message, remedy, *speed.cells("F", "n")))
    shapes, at_target = _orthonormal(runs["F"], target, varied)
    terms = 1 + varied
    weights = shapes[:, :terms] @ at_target[:terms]

    values = {name: float(weights @ own) for name, own in runs.items()}
    lines = dict(runs)
    for name in (name for name in RATES if name in runs):
        if (square := float(weights @ runs[name] ** 2)) <= 0:
            message = f"At {speed.speed:.4g} m/s, no rate gives the tow force of {target:.4g} N."
            remedy = "Check the unit of F, and the resistance."
            raise InputError(error("fit-impossible", message, remedy, *speed.cells("F")))
        values[name] = math.sqrt(square)
        # On this scale a small change of n² is one of n.
        lines[name] = runs[name] ** 2 / (2 * values[name])
    offsets = runs["F"] - runs["F"].mean()
    slopes = {name: float(offsets @ lines[name] / (offsets @ offsets)) for name in runs if varied}

    single = {name: _reading(inputs, speed, at, name, value) for name, value in values.items()}
    names = [name for name in runs if name != FRICTION.name and not (varied and name == "F")]
    sizes = np.array([np.abs(runs[name]).max() or 1.0 for name in names])
    table = np.column_stack([lines[name] for name in names]) / sizes
    residuals = table - shapes[:, :terms] @ (shapes[:, :terms].T @ table)
    known = np.diag([_random(single[name]) for name in names] / sizes) ** 2
    if varied:
        along = np.array([slopes[name] for name in names]) * _random(single["F"]) / sizes
        known = known + np.outer(along, along)

    share, dof = float(np.linalg.norm(weights)), len(weights) - terms
    own: dict[str, list[Source]] = {name: [] for name in runs}
    correlations: tuple[Correlation, ...] = ()
    if dof and _exceeds(residuals, known, dof):
        beyond = _positive_part(residuals.T @ residuals / dof - known) * np.outer(sizes, sizes)
        scatters, correlations = _scatters(names, beyond * share**2, dof, at)
        for name, source in scatters.items():
            own[name].append(replace(source, cells=single[name].cells))
    if len(at_target) > terms and _exceeds(bend := shapes[:, terms:].T @ table, known, 1):
        for name, off in zip(names, bend[0] * sizes * at_target[terms], strict=True):
            label, key = Phrase("Bend of the load variation"), BEND_AT + at.key
            own[name].append(Source(label, abs(off), key=key, sense=-1 if off < 0 else 1))
    if not dof:
        for name in runs:
            own[name] += _noise_of_logs(speed, at, name, weights)

    def of_the_point(name: str) -> Input:
        stated = (replace(s, u=s.u * share) if s.random else s for s in single[name].sources)
        return replace(single[name], sources=(*own[name], *stated))

    main = [
        index for index, name in enumerate(names) if name.removesuffix(SECOND) in ("n", "T", "Q")
    ]
    missed = float(np.abs(residuals[:, main]).max())
    fitted = {names[index]: lines[names[index]] for index in main}
    return Loading({n: of_the_point(n) for n in runs}, correlations, runs, slopes, missed, fitted)


def _at_mean_speed(speed: Speed, resistance: float, exponent: float) -> dict[str, Vector]:
    """Each run at the mean speed and its own J. The tow force takes up the waves' steeper rise."""
    ratios = np.array([speed.speed / run["V"] for run in speed.runs])
    runs = {}
    for name in speed.runs[0].readings:
        power = 1 if name in RATES else 0 if name == FRICTION.name else 2
        if name not in ("V", STATED_RESISTANCE.name):
            runs[name] = np.array([run[name] for run in speed.runs]) * ratios**power
    runs["F"] = runs["F"] + resistance * (1 - ratios ** (2 - exponent))
    return runs


def _orthonormal(forces: Vector, target: float, varied: bool) -> tuple[Vector, Vector]:
    """A constant, a line and a parabola that are orthonormal over the runs, and each at `target`.

    There are as many of the three as the runs' loads can show.
    """
    spread = float(np.ptp(forces))
    loads = 1 + int(np.count_nonzero(np.diff(np.sort(forces)) > spread / 10)) if varied else 1
    places = (np.append(forces, target) - forces.mean()) / (spread or 1.0)
    powers = np.vander(places, min(max(loads, 1 + varied), 3), increasing=True)
    shapes, triangle = np.linalg.qr(powers[:-1])
    return shapes, np.linalg.solve(triangle.T, powers[-1])


def _reading(inputs: Inputs, speed: Speed, at: Point, name: str, value: float) -> Input:
    entries = [run.readings[name] for run in speed.runs]
    cells = ranges(entry.cell for entry in entries)
    return inputs.measured(inputs.describe(name, entries[0].unit), value, at, cells=cells)


def _random(item: Input) -> float:
    return math.hypot(*(source.u for source in item.sources if source.random))


def _exceeds(residuals: Vector, known: Vector, dof: int) -> bool:
    """Whether the stated random errors would leave such residuals less than once in twenty.

    The quantile of χ² is that of Wilson and Hilferty (1931).
    """
    floor = ROUNDING**2 * np.eye(len(known))
    found = np.trace(np.linalg.solve(known + floor, residuals.T @ residuals))
    count = dof * len(known)
    return bool(found > count * (1 - 2 / (9 * count) + 1.645 * math.sqrt(2 / (9 * count))) ** 3)


def _positive_part(matrix: Vector) -> Vector:
    sizes, axes = np.linalg.eigh(matrix)
    return np.asarray((axes * np.maximum(sizes, 0)) @ axes.T)


def _scatters(
    names: Sequence[str], covariance: Vector, dof: int, at: Point
) -> tuple[dict[str, Source], tuple[Correlation, ...]]:
    """The residuals as sources. They are correlated, since an error of F moves all readings."""
    sample, deviations = SCATTER_AT + at.key, np.sqrt(np.diag(covariance))
    common = Source(Phrase("Residuals of the runs"), 0, dof=dof, type_a=True, random=True)
    sources = {
        index: replace(common, u=float(u), key=f"{sample}:{name}", sample=sample)
        for index, (name, u) in enumerate(zip(names, deviations, strict=True))
        if u
    }
    correlations = tuple(
        Correlation(one.key, other.key, float(covariance[i, j] / (one.u * other.u)))
        for i, one in sources.items()
        for j, other in sources.items()
        if i < j
    )
    return {names[index]: source for index, source in sources.items()}, correlations


def _noise_of_logs(speed: Speed, at: Point, name: str, weights: Vector) -> list[Source]:
    """The noise within the logs, where the runs are too few for their residuals to show it."""
    return [
        replace(source, u=source.u * abs(float(weight)))
        for number, (run, weight) in enumerate(zip(speed.runs, weights, strict=True), start=1)
        if run.logged
        for source in run.logged.sources(name, f"{at.key}, run {number}")
    ]
