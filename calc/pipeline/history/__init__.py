"""An instrument's calibrations as a history: its errors, and the interval that they support."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from calc.findings import Finding, Severity
from calc.pipeline.history.calibrations import (
    ERRORS,
    Calibration,
    calibrations_in,
    contradictions,
    in_one_unit,
    misdated,
)
from calc.pipeline.history.projection import Projection, project
from calc.pipeline.history.service import Service, service_of
from calc.workbook.tables.history import HistoryRow


@dataclass(frozen=True)
class History:
    """An instrument's calibrations, the oldest first. Every error and limit is in `unit`."""

    calibrations: tuple[Calibration, ...]
    unit: str = ""
    projection: Projection | None = None
    findings: tuple[Finding, ...] = ()
    service: Service = field(default_factory=Service)


def by_instrument(read: Iterable[HistoryRow]) -> dict[str, list[HistoryRow]]:
    """Each instrument's rows, by its name in lower case."""
    rows: dict[str, list[HistoryRow]] = {}
    for one in read:
        rows.setdefault(one.row.text("Equipment").casefold(), []).append(one)
    return rows


def history_of(read: Sequence[HistoryRow], gravity: float, *, projected: bool = True) -> History:
    """The history in one instrument's rows. With an error in it, nothing is projected.

    Where it is not to be `projected`, its only findings are errors.
    """
    service = service_of(read)
    read = sorted(read, key=lambda one: one.row.day("Calibrated on") or date.min)
    read, unit, sizes = in_one_unit(read, gravity)
    rows = [one.row for one in read]
    findings = [fault for one in read for fault in one.faults.values()]
    findings += [fault for row in rows for fault in contradictions(row)]
    calibrations = tuple(calibrations_in(read, sizes, findings))
    history = History(calibrations, unit, service=service)
    if any(name in row for row in rows for name in ERRORS):
        findings += misdated(rows)
        if projected and not any(finding.severity is Severity.ERROR for finding in findings):
            projection = project(rows, calibrations, history.unit, sizes, gravity, findings)
            history = replace(history, projection=projection)
    return replace(history, findings=tuple(dict.fromkeys(findings)))
