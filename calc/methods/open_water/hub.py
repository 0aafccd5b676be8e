"""What a hub without blades gives at a point's speed and rate, to be subtracted from it."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from calc.evaluation import Point
from calc.findings import Finding, InputError, error, warning
from calc.methods.inputs import Inputs
from calc.methods.open_water.layout import BLADES_AND_HUB, BLADES_ONLY, THRUST_OF, OpenWaterSheets
from calc.methods.open_water.runs import SAME_RATE
from calc.metrology.model import Input, Source
from calc.phrases import Phrase
from calc.rules.no_effect import Cause
from calc.rules.sources import SCATTER_AT
from calc.rules.standstill import SLOWEST_TOW
from calc.workbook.campaign import Row, ranges

SAME_SPEED = 0.02
"""In m/s."""
BEYOND = 1.1
"""How far past the hub's highest speed its drag is carried."""
DRAG_LAW, FRICTION_LAW = 2.0, 1.8
"""The powers of the speed by which the hub's thrust is interpolated, and by which it may go."""
LARGEST, NOISE = 0.25, 0.0005
"""Of the propeller's largest reading."""
Level = Sequence[Row]
"""The hub's runs at one speed."""


@dataclass(frozen=True)
class Hub:
    """The hub's runs. With `blades_only` its drag is removed; otherwise only its thrust at rest."""

    inputs: Inputs
    rows: tuple[Row, ...]
    blades_only: bool

    @classmethod
    def of(cls, inputs: Inputs, sheets: OpenWaterSheets) -> Hub | None:
        rows, fields = inputs.used_rows(sheets.hub), inputs.campaign.fields
        if rows and THRUST_OF.name not in fields:
            message = "There are hub runs, but nothing says whether the hub's drag is removed."
            remedy = f"Set the field {THRUST_OF.name} to '{BLADES_ONLY}' or '{BLADES_AND_HUB}'."
            cells = fields.cells(THRUST_OF.name) or (rows[0].span,)
            raise InputError(error("value-missing", message, remedy, *cells))
        return cls(inputs, rows, fields.text(THRUST_OF.name) == BLADES_ONLY) if rows else None

    def thrust(self, speed: float, rate: float, at: Point) -> Input:
        """The hub's thrust: between its runs in proportion to V², or at rest."""
        levels = self._levels(rate, at)
        speed = speed if self.blades_only else 0.0
        speeds = [_mean(level, "V") for level in levels]
        top = speeds[-1] * (BEYOND if len(levels) > 1 else 1)
        if not speeds[0] - SLOWEST_TOW <= speed <= top + SAME_SPEED:
            message = f"The hub was not run at or about {speed:.3g} m/s."
            remedy = "Add hub runs that span the propeller's speeds."
            remedy = remedy if self.blades_only else "Add a hub run with the carriage at rest."
            raise InputError(error("out-of-range", message, remedy, *_cells(self.rows, "V")))
        value, other = (_along(levels, "T", speed, law) for law in (DRAG_LAW, FRICTION_LAW))
        return self._input("T", levels, value, abs(value - other))

    def torque(self, speed: float, rate: float, at: Point) -> Input:
        """The hub's torque: on straight lines between its runs, and level beyond them."""
        levels = self._levels(rate, at)
        speeds, torques = ([_mean(level, name) for level in levels] for name in ("V", "Q"))
        return self._input("Q", levels, float(np.interp(speed, speeds, torques)), 0.0)

    def check(self, rates: Sequence[float], thrust: float, torque: float) -> Iterator[Finding]:
        """Findings on the hub's runs, beside the propeller's rates and its largest readings."""
        idle = [row for row in self.rows if not any(_at_rate(row, rate) for rate in rates)]
        # Another condition may have been run at that rate.
        if not any("Condition" in row for row in self.inputs.campaign.rows("Runs")):
            cause = Cause("the propeller was not run at this rate", "Check n, or exclude the run.")
            yield from cause.of("This hub run", _cells(idle, "n"))
        for name, most in (("T", thrust), ("Q", torque)):
            if large := [row for row in self.rows if abs(row[name].number) > LARGEST * most]:
                message = f"The hub's {name} is over a quarter of the propeller's largest."
                remedy = "Check the value and its unit."
                yield warning("implausible-value", message, remedy, *_cells(large, name))
        used = sorted((row for row in self.rows if row not in idle), key=lambda r: r["V"].number)
        slowest, fastest = used[0], used[-1]
        moved = fastest["V"].number > slowest["V"].number + SLOWEST_TOW
        # Where the hub ran at one speed only, its thrust at rest is taken as none.
        at_rest = slowest["T"].number if moved else 0.0
        if fastest["V"].number > SLOWEST_TOW and fastest["T"].number > at_rest:
            rising = Phrase("The bare hub’s thrust rises with speed, as no drag does.")
            remedy = "Type the hub's readings with their signs: a drag is negative."
            yield warning("hub-sign", rising, remedy, *_cells(used, "T"), printed=True)
        if driving := [row for row in used if row["Q"].number < -NOISE * torque]:
            negative = Phrase("The bare hub’s torque is negative, as no friction’s is.")
            remedy = "Type it as positive where the shaft drives the hub. It is subtracted from Q."
            yield warning("hub-sign", negative, remedy, *_cells(driving, "Q"), printed=True)

    def _levels(self, rate: float, at: Point) -> list[list[Row]]:
        levels: list[list[Row]] = []
        for row in sorted(self.rows, key=lambda row: row["V"].number):
            if _at_rate(row, rate):
                if not levels or row["V"].number > levels[-1][0]["V"].number + SAME_SPEED:
                    levels.append([])
                levels[-1].append(row)
        if not levels:
            message = f"The hub was not run within 5 % of the rate {rate:.4g} 1/s."
            cells = (*_cells(self.rows, "n"), *_cells(at.rows, "n"))
            raise InputError(error("out-of-range", message, "Add hub runs at that rate.", *cells))
        return levels

    def _input(self, name: str, levels: Sequence[Level], value: float, between: float) -> Input:
        """Few hub runs serve many points, so each of their errors is one error in all of those."""
        rows = tuple(row for level in levels for row in level)
        cells, own = _cells(rows, name), []
        if dof := len(rows) - len(levels):
            squares = sum((r[name].number - _mean(of, name)) ** 2 for of in levels for r in of)
            u = math.sqrt(squares / dof / min(map(len, levels)))
            label, key = Phrase("Repeatability of the hub runs"), f"{SCATTER_AT}the hub's {name}"
            own.append(Source(label, u, dof=dof, type_a=True, random=True, key=key, cells=cells))
        if between > 1e-9 * abs(value):
            own.append(Source(Phrase("Interpolation"), between, key="between the hub's runs"))
        quantity = self.inputs.describe(f"{name}_hub", rows[0][name].unit)
        return self.inputs.measured(
            quantity, value, Point("hub", rows=rows, test="bare"), own, cells
        )


def _at_rate(row: Row, rate: float) -> bool:
    return abs(row["n"].number / rate - 1) <= SAME_RATE


def _mean(level: Level, name: str) -> float:
    return fmean(row[name].number for row in level)


def _cells(rows: Sequence[Row], name: str) -> tuple[str, ...]:
    return ranges(row[name].cell for row in rows if name in row)


def _along(levels: Sequence[Level], name: str, speed: float, power: float) -> float:
    """The reading on the straight line, in that power of the speed, through the nearest levels."""
    x, y = [_mean(level, "V") ** power for level in levels], [_mean(v, name) for v in levels]
    if len(levels) == 1:
        return y[0]
    high = int(np.clip(np.searchsorted(x, speed**power), 1, len(x) - 1))
    part = float((speed**power - x[high - 1]) / (x[high] - x[high - 1]))
    return y[high - 1] + part * (y[high] - y[high - 1])
