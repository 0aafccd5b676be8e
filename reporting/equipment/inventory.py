"""A laboratory's instruments on one day, each with its chain, its history and its reports."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from pathlib import Path

from calc.findings import Finding, InputError, error, ordered, stop_on_errors
from calc.metrology.traceability import (
    Certificate,
    ChainTooLarge,
    Gap,
    Link,
    Period,
    in_force,
    trace,
    walk,
)
from calc.pipeline.history import History, by_instrument, history_of
from calc.pipeline.history.service import Retirement, service_of, used_after_retirement
from calc.rules.amounts import impossible_factors
from calc.rules.content import contradictions
from calc.workbook.campaign import LABORATORY_FILE, Campaign, Row
from calc.workbook.equipment import certificate_in
from calc.workbook.faults import quoted
from calc.workbook.linked_files import laboratory_file
from calc.workbook.tables.history import read_equipment
from reporting.equipment.reliance import Excursion, IssuedReport, Reliance, by_name, excursions, key
from reporting.equipment.unissued import Pending, Unissued

SOON = 60
"""The days before its end from which a calibration is due soon."""


class Status(StrEnum):
    """Where a calibration stands on a day. The most pressing comes first."""

    OVERDUE = "overdue"
    UNCALIBRATED = "not yet calibrated"
    UNDATED = "no end date"
    SOON = "due soon"
    VALID = "valid"
    RETIRED = "retired"


@dataclass(frozen=True)
class Instrument:
    """One piece of equipment on one day.

    `lapsed` are the present calibrations of the standards in its chain that have run out. That
    does not void its own, but it cannot be calibrated against them again. Nor can it against
    the `retired_standards`. `late_standards` were retired already when they served in its chain.
    Its own `retirement` holds on that day, or is the next to come.
    """

    link: Link
    certificate: Certificate
    status: Status
    days_left: int | None
    lapsed: tuple[Certificate, ...]
    history: History
    reliances: Sequence[Reliance[IssuedReport]]
    unissued: Sequence[Reliance[Unissued]]
    excursions: tuple[Excursion, ...]
    retirement: Retirement | None
    retired_standards: tuple[tuple[str, date], ...]
    late_standards: tuple[Link, ...]

    @property
    def name(self) -> str:
        return self.certificate.equipment

    @property
    def broken(self) -> list[tuple[str, Gap]]:
        """The gaps in its chain, other than its own being overdue."""
        gaps = ((link, gap) for link in walk([self.link]) for gap in link.gaps)
        own = (self.link, Gap.NOT_VALID)
        return list(
            dict.fromkeys((link.equipment, gap) for link, gap in gaps if (link, gap) != own)
        )


@dataclass(frozen=True)
class Inventory:
    """The instruments of a laboratory's workbook, the most pressing first.

    `unlisted` are names that issued reports relied on, and that the workbook lacks. With `single`,
    one instrument was asked for. `findings` are those that belong to no instrument. `pending` is
    None where the campaigns that are not yet issued were not looked at.
    """

    workbook: Path
    laboratory: Row
    day: date
    soon: int
    instruments: tuple[Instrument, ...]
    single: bool
    has_register: bool
    unlisted: tuple[str, ...]
    findings: tuple[Finding, ...]
    pending: Pending | None


def workbook_at(place: Path) -> Path:
    """The workbook that a path names: itself, or a folder's laboratory.xlsx."""
    return (laboratory_file(place) or place / LABORATORY_FILE) if place.is_dir() else place


def inventory_of(
    place: Path,
    reports: Sequence[IssuedReport] | None,
    day: date | None = None,
    name: str | None = None,
    soon: int = SOON,
    pending: Pending | None = None,
) -> Inventory:
    """The equipment of a laboratory's folder or workbook, today or on that day.

    `reports` are the register's, or None where there is none. Raises `InputError`.
    """
    path = workbook_at(place)
    try:
        return _inventory(path, reports, day or date.today(), name, soon, pending)
    except InputError as problem:
        raise InputError(
            *(replace(f, file=f.file or path.name) for f in problem.findings)
        ) from None


def _inventory(
    path: Path,
    reports: Sequence[IssuedReport] | None,
    day: date,
    name: str | None,
    soon: int,
    pending: Pending | None,
) -> Inventory:
    file = read_equipment(path)
    laboratory = Campaign("", Row(), file.laboratory, {})
    stop_on_errors([*contradictions(laboratory), *impossible_factors(r.row for r in file.rows)])
    rows = by_instrument(file.rows)
    listed = [certificate_in(one.row) for one in file.rows]
    today = Period(day, day)
    present = {n: in_force([certificate_in(r.row) for r in rows[n]], n, today)[0][0] for n in rows}
    if name is not None and name.casefold() not in rows:
        names = ", ".join(certificate.equipment for certificate in present.values())
        message = f"The sheet Equipment has no {quoted(name)}."
        raise InputError(error("symbol-unknown", message, f"Use one of: {names}."))
    uses, unissued = by_name(reports or ()), by_name(pending.campaigns if pending else ())
    services = {n: service_of(rows[n]) for n in rows}
    ends = {n: services[n].retirement(day) for n in rows}
    status = {n: _status(present[n], ends[n], day, soon) for n in rows}

    def instrument(folded: str) -> Instrument:
        held, serves = present[folded], status[folded] is not Status.RETIRED
        # A retired one is shown with the chain that it had, and nothing is asked of it any more.
        last = held.on or day
        link = _chain(folded, listed, today if serves else Period(last, last))
        above = dict.fromkeys(s.equipment.casefold() for s in walk(link.standards) if serves)
        standards = [n for n in above if n in rows and n != folded]
        history = history_of(rows[folded], laboratory.gravity, projected=serves)
        own, waiting = uses.get(key(folded), []), unissued.get(key(folded), [])
        return Instrument(
            link,
            held,
            status[folded],
            (held.until - day).days if held.until and serves else None,
            tuple(present[n] for n in standards if status[n] is Status.OVERDUE),
            history,
            own,
            waiting,
            tuple(excursions(history.calibrations, own, waiting, listed)),
            ends[folded],
            tuple(
                (present[n].equipment, end.on)
                for n in standards
                if (end := ends[n]) and status[n] is Status.RETIRED
            ),
            tuple(late for late, _ in used_after_retirement(link.standards, services)),
        )

    instruments = sorted(
        map(instrument, rows if name is None else [name.casefold()]),
        key=lambda one: (list(Status).index(one.status), one.days_left or 0, one.name),
    )
    known = set(map(key, rows))
    unlisted = sorted(own[0].name for k, own in uses.items() if k not in known and name is None)
    return Inventory(
        path,
        file.laboratory,
        day,
        soon,
        tuple(instruments),
        name is not None,
        reports is not None,
        tuple(unlisted),
        ordered(file.findings),
        pending,
    )


def _chain(name: str, listed: Sequence[Certificate], day: Period) -> Link:
    try:
        return trace([name], listed, day)[0]
    except ChainTooLarge as problem:
        remedy = "Under Calibrated against, name only the standards that were used."
        raise InputError(
            error("too-large", str(problem), remedy, problem.at.cells["Equipment"])
        ) from None


def _status(held: Certificate, end: Retirement | None, day: date, soon: int) -> Status:
    if end and end.on < day:
        return Status.RETIRED
    if held.on and held.on > day:
        return Status.UNCALIBRATED
    if held.until is None:
        return Status.UNDATED
    if held.until < day:
        return Status.OVERDUE
    if end and end.on <= held.until:
        return Status.VALID
    return Status.SOON if (held.until - day).days <= soon else Status.VALID
