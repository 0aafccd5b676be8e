"""An instrument's rows as calibrations, with every error and limit in one unit."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from calc.findings import Finding, error
from calc.metrology.quantities import PURE, Unit
from calc.metrology.recalibration import Limits
from calc.metrology.traceability import Certificate
from calc.workbook.campaign import Entry, Row
from calc.workbook.equipment import certificate_in
from calc.workbook.faults import Fault
from calc.workbook.tables.history import HistoryRow
from calc.workbook.values import units

DEGREES = (1, 2, 3)
TARGET = "Target standard uncertainty"
LIMITS = ("Tolerance", "Lower limit", "Upper limit")
ERRORS = ("As found", "As left")
_AMOUNTS = (*ERRORS, *LIMITS, TARGET)


@dataclass(frozen=True)
class Calibration:
    """One calibration, with the errors that it found and left, and the limits that held then.

    `left` is `found` where nothing was `adjusted`. `drift` is the stated one, as typed.
    """

    certificate: Certificate
    found: float | None = None
    left: float | None = None
    adjusted: bool = False
    limits: Limits | None = None
    drift: Entry | None = None

    def is_outside(self, error: float | None) -> bool:
        return error is not None and self.limits is not None and not self.limits.hold(error)


def calibrations_in(
    read: Sequence[HistoryRow], sizes: dict[str, float], findings: list[Finding]
) -> Iterator[Calibration]:
    """Each row's calibration. Each limit holds from its row on; faulty ones judge nothing."""
    limits = None
    for one in read:
        row = one.row
        found, left, tolerance, lower, upper = (
            amount_in(row, n, sizes) for n in (*ERRORS, *LIMITS)
        )
        one_sided = lower is not None or upper is not None
        if one.faults.keys() & LIMITS or (tolerance and one_sided):
            limits = None
        elif tolerance:
            limits = Limits(-tolerance, tolerance)
        elif one_sided:
            former = limits or Limits(-math.inf, math.inf)
            limits = Limits(
                former.lower if lower is None else lower, former.upper if upper is None else upper
            )
            if limits.lower >= limits.upper:
                message, limits = "Lower limit is not below Upper limit.", None
                remedy = "Mend one. An empty one is that of the calibration before."
                findings.append(error("contradiction", message, remedy, *row.cells(*LIMITS[1:])))
        adjusted = left is not None or "As left" in one.faults
        yield Calibration(
            certificate_in(row),
            found,
            left if adjusted else found,
            adjusted,
            limits,
            row.get("Drift"),
        )


def contradictions(row: Row) -> Iterator[Finding]:
    """An error for each setting of a row that cannot hold."""
    if "Tolerance" in row and any(name in row for name in LIMITS[1:]):
        message, remedy = "Both a Tolerance and a limit are given.", "Empty one of them."
        yield error("contradiction", message, remedy, *(row[n].cell for n in LIMITS if n in row))
    if "Reliability" in row and not 0.5 < probability(row["Reliability"]) < 1:
        message, remedy = "Reliability is not above 50 % and below 100 %.", "Give one such as 95 %."
        yield error("out-of-range", message, remedy, row["Reliability"].cell)
    if "Drift degree" in row and row.number("Drift degree") not in DEGREES:
        yield error(
            "out-of-range",
            "Drift degree is not 1, 2 or 3.",
            "Correct it.",
            row["Drift degree"].cell,
        )


def probability(entry: Entry) -> float:
    """A reliability as a fraction. Without a unit, 95 and 0.95 can each mean only one thing."""
    return entry.number / 100 if not entry.unit.label and entry.number > 1 else entry.number


def misdated(rows: Sequence[Row]) -> Iterator[Finding]:
    """An error for each row whose day leaves the order of the calibrations open."""
    seen: dict[date, Row] = {}
    for row in rows:
        if (day := row.day("Calibrated on")) is None:
            message = "Calibrated on is empty, so this row has no place in the history."
            cells = row.cells("Calibrated on") or row.cells("Equipment")
            yield error("value-missing", message, "Fill it in.", *cells)
        elif (first := seen.setdefault(day, row)) is not row:
            message = f"{row.text('Equipment')} has two rows for one day."
            remedy = "Keep one, with As found and As left. Give each range a name of its own."
            yield error("name-twice", message, remedy, first.span, row.span)


def in_one_unit(
    read: Sequence[HistoryRow], gravity: float
) -> tuple[list[HistoryRow], str, dict[str, float]]:
    """The rows, the unit of their amounts, and the size of each typed unit in that one.

    It is the latest of those that most amounts can be compared with. Any other amount becomes a
    fault of its own cell, so that the rest is still judged.
    """
    amounts = [one.row[n] for one in read[::-1] for n in _AMOUNTS if n in one.row]
    counts = Counter(entry.unit.label for entry in amounts)
    alike = {
        unit: {label: size for label in counts if (size := unit_size(label, unit, gravity))}
        for unit in counts
    }
    unit = max(alike, key=lambda unit: sum(counts[label] for label in alike[unit]), default="")

    def unlike(entry: Entry) -> Finding:
        theirs, ours = (f"'{label}'" if label else "no unit" for label in (entry.unit.label, unit))
        message = f"The history has amounts in {theirs} and in {ours}, which cannot be compared."
        remedy = "Give all in units of one quantity, or all as parts of the value."
        other = next(other for other in amounts if other.unit.label == unit)
        return error("unit", message, remedy, entry.cell, other.cell)

    def sound(one: HistoryRow) -> HistoryRow:
        row = one.row
        odd = {n: row[n] for n in _AMOUNTS if n in row and row[n].unit.label not in alike[unit]}
        entries = {name: entry for name, entry in row.entries.items() if name not in odd}
        faults = {name: unlike(entry) for name, entry in odd.items()}
        return HistoryRow(replace(row, entries=entries), one.faults | faults)

    return list(map(sound, read)), unit, alike.get(unit, {})


def unit_size(label: str, of: str, gravity: float) -> float | None:
    """How many of the unit `of` a difference of one `label` is; None if they are not alike."""
    if label == of:
        return 1.0
    # Either may name the quantity: kg is a force only beside N.
    for text in (of, label, ""):
        try:
            like: Unit = units.any_unit(text) if text else PURE
            one, other = (units.parse_amount_unit(t, like, gravity) for t in (label, of))
        except Fault:
            continue
        if units.is_fraction(one) == units.is_fraction(other):
            return one.factor / other.factor
    return None


def amount_in(row: Row, name: str, sizes: dict[str, float]) -> float | None:
    return row[name].number * sizes[row[name].unit.label] if name in row else None
