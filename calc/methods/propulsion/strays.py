"""Which runs of one speed spoil its line or mean, where the others can tell."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from calc.methods.propulsion.load_variation import Loading
from calc.metrology.fits import Vector

EXPLAINED = 1 / 3
"""Without the runs at fault, the largest residual falls below this part of what it was."""
MOST_FOR_PAIRS = 40
SAME_SHIFT = 0.3
"""The part within which all readings must point to one other tow force."""


@dataclass(frozen=True)
class Stray:
    """A run by its place among its speed's, and the columns that are at fault.

    `off` is how far it lies from the others' line or mean, as a part of their value there.
    """

    place: int
    columns: tuple[str, ...]
    off: float


def strays(loading: Loading) -> list[Stray]:
    """The one or two runs without which the others agree. None, if another choice does as well."""
    forces, terms = loading.runs["F"], 2 if loading.slopes else 1
    design = np.vander(forces - forces.mean(), terms, increasing=True)
    table = np.column_stack(list(loading.lines.values()))
    sizes = np.array([np.abs(loading.runs[name]).max() or 1.0 for name in loading.lines])

    def through_all_but(left_out: Sequence[int]) -> Vector:
        own = (np.delete(values, left_out, axis=0) for values in (design, table))
        return np.asarray(np.linalg.lstsq(next(own), next(own), rcond=None)[0])

    def explains(left_out: Sequence[int]) -> bool:
        residuals = np.delete(table - design @ through_all_but(left_out), left_out, axis=0)
        return bool(np.abs(residuals / sizes).max() < EXPLAINED * loading.missed)

    for count in (1, 2) if len(forces) <= MOST_FOR_PAIRS else (1,):
        if len(forces) - count < terms + count:
            break
        if choices := [c for c in combinations(range(len(forces)), count) if explains(c)]:
            if len(choices) > 1:
                break
            line = through_all_but(choices[0])
            return [_stray(loading, place, design[place] @ line, line) for place in choices[0]]
    return []


def _stray(loading: Loading, place: int, expected: Vector, line: Vector) -> Stray:
    names = list(loading.lines)
    apart = np.array([own[place] for own in loading.lines.values()]) - expected
    parts: Mapping[str, float] = {
        name: _part(loading.runs[name][place], own, value, name.startswith("n"))
        for name, own, value in zip(names, apart, expected, strict=True)
    }
    off = max(parts.values())
    if len(line) > 1 and line[1].all():
        # A wrong tow force puts every reading off its line, each as far as its slope says.
        shifts = apart / line[1]
        if np.ptp(shifts) < SAME_SHIFT * np.abs(shifts).max():
            return Stray(place, ("F",), off)
    return Stray(place, tuple(name for name in names if parts[name] >= off / 2), off)


def _part(reading: float, apart: float, expected: float, squared: bool) -> float:
    """How far a reading is off, as a part of the expected one. A rate's line is of its square."""
    if expected <= 0:
        return abs(apart) / (max(abs(reading), abs(expected)) or 1.0)
    return float(abs((1 + apart / expected) ** (0.5 if squared else 1) - 1))
