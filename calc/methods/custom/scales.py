"""Sums of temperatures and of angles, whose scales have a zero that is only a convention.

Every value in °C or °F arrives in kelvin, so a correction of 0.05 °C adds 273.2 K. What each
input weighs in a sum tells whether those zeros cancel.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from calc.evaluation import Result
from calc.findings import Finding, error, warning
from calc.methods.custom.formulas import Formula
from calc.metrology.model import Input
from calc.phrases import Phrase
from calc.workbook.values import units

COLDEST = 173.15
"""In K. A lower value is more likely a difference than a temperature."""
LARGEST_CORRECTION = 5
"""In degrees of its own scale."""
NEAR_A_TURN = math.radians(20)
_CORRECTION = re.compile(r"(?i)(?:^|_)(?:corr|korek|delta|[δΔ]|offset|bias|drift|err)")
_IN_KELVIN = "Give a correction or a difference in K."


@dataclass(frozen=True)
class _Sum:
    """A result that is a sum of inputs of its own dimension, with what each weighs in it."""

    result: Result
    weights: Mapping[str, float]

    def net(self, names: Sequence[str]) -> float:
        return round(sum(self.weights[name] for name in names), 6)

    @classmethod
    def of(cls, result: Result) -> _Sum:
        function: Callable[..., Mapping[str, Any]] = result.model.function
        values = {item.name: np.float64(item.value) for item in result.model.inputs}
        weights = {}
        for item in result.model.inputs:
            if item.quantity.unit.si == result.quantity.unit.si:
                with np.errstate(all="ignore"):
                    moved = function(**values | {item.name: values[item.name] + 1})
                weights[item.name] = float(moved[result.symbol]) - result.value
        return cls(result, {name: w for name, w in weights.items() if abs(w) > 1e-6})


def misplaced_zeros(
    formulas: Sequence[Formula], by_point: Sequence[Sequence[Result]], said: Sequence[Finding]
) -> Iterator[Finding]:
    """Findings on results that are off by 273.15 K or by a full turn, unless `said` already."""
    inputs = [item for results in by_point for item in results[0].model.inputs]
    warned = {cell for f in said if f.code == "celsius-as-kelvin" for cell in f.cells}
    for formula, results in zip(formulas, zip(*by_point, strict=True), strict=True):
        cell, si = formula.row["Formula"].cell, results[0].quantity.unit.si
        if si == units.TEMPERATURE and cell not in warned:
            yield from _temperatures(_Sum.of(results[0]), inputs, cell)
        elif si == units.ANGLE:
            yield from _angles(results, cell)


def _temperatures(total: _Sum, every: Sequence[Input], cell: str) -> Iterator[Finding]:
    """`every` has the inputs of all points."""
    used = {i.name: i for i in total.result.model.inputs if i.name in total.weights}
    whole = [name for name, i in used.items() if i.quantity.unit.offset or i.value > COLDEST]
    net, symbol = total.net(whole), total.result.symbol
    small = [
        name
        for name in whole
        if (unit := used[name].quantity.unit).offset
        if all(abs(unit.show(i.value)) <= LARGEST_CORRECTION for i in every if i.name == name)
    ]
    named = [name for name in small if _CORRECTION.search(name)]
    signs = {total.weights[name] > 0 for name in whole}
    if net == -1 and len(signs) > 1:
        message = (
            f"{symbol} subtracts one temperature more than it adds, so it is 273.15 K too low: "
            "a value in °C or °F is a temperature, and never a difference."
        )
        cells = (used[name].cells[0] for name in named or small)
        yield error("dimension", message, _IN_KELVIN, cell, *cells)
        return
    if total.net(named) and total.net([n for n in whole if n not in named]) in (0, 1):
        doubted = named if len(named) < len(whole) else []
    elif not named and (net == 2 or (net == 1 and len(signs) > 1)):
        doubted = [name for name in small if total.net([name]) == 1]
    else:
        doubted = []
    if doubted:
        message = Phrase(
            "In the equation for {symbol}, {names} counts as a temperature. If it is a correction "
            "or a difference, the result may be off by the zero of its scale.",
            symbol=symbol,
            names=", ".join(doubted),
        )
        cells = (used[name].cells[0] for name in doubted)
        yield warning("celsius-as-kelvin", message, _IN_KELVIN, cell, *cells, printed=True)


def _angles(results: Sequence[Result], cell: str) -> Iterator[Finding]:
    """A warning of a difference of angles that is nearly a full turn."""
    for result in (r for r in results if abs(abs(r.value) - math.tau) < NEAR_A_TURN):
        total = _Sum.of(result)
        read = [name for name in total.weights if any(name in row for row in result.point.rows)]
        if total.weights and not total.net(read or list(total.weights)):
            message = Phrase(
                "{symbol} is a difference of angles that comes to nearly a full turn. If a "
                "reading passed through zero, it is off by that turn.",
                symbol=result.symbol,
            )
            remedy = "Type both angles in one turn: 359.8° at 0° as −0.2°."
            cells = (row.span for row in result.point.rows)
            yield warning("full-turn", message, remedy, cell, *cells, printed=True)
