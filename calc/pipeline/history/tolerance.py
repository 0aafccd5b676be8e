"""Warnings of equipment that was out of tolerance, or retired, when a campaign relied on it.

The history is no input, so it is read from the files, and these findings are never printed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

from calc.findings import Finding, InputError, note, ordered, warning
from calc.metrology.rounding import with_unit
from calc.metrology.traceability import Link, Period, walk
from calc.pipeline.history import by_instrument, history_of
from calc.pipeline.history.calibrations import Calibration
from calc.pipeline.history.service import Service
from calc.workbook.campaign import LABORATORY_FILE, Campaign
from calc.workbook.linked_files import is_laboratory, locate, workbooks_in
from calc.workbook.schema import laboratory_tables
from calc.workbook.tables.history import NO_INPUT, HistoryRow, read_equipment

_REMEDY = "Judge what that does to the results. Correct them, widen the budget, or repeat the test."


def unfit_equipment(workbook: Path, campaign: Campaign, chain: Sequence[Link]) -> list[Finding]:
    """A warning for each link that was retired, or left or next found out of tolerance.

    laboratory.xlsx counts even beside a campaign's own sheet: later calibrations are entered there.
    """
    paths = list(_files_with_history(workbook, campaign))
    if chain and laboratory_tables.EQUIPMENT.name not in campaign.shared:
        paths += filter(is_laboratory, workbooks_in(workbook.parent, Path(LABORATORY_FILE).stem))
    findings: dict[str, Finding] = {}
    for path in dict.fromkeys(paths):
        try:
            rows = by_instrument(read_equipment(path).rows)
            found = [f for link in walk(chain) for f in _of_link(link, rows, campaign.gravity)]
        except InputError as problem:
            fault = ordered(problem.findings)[0]
            found = [] if fault.code == "sheet-missing" else [_unchecked("The equipment", fault)]
        file = "" if path == workbook else path.relative_to(workbook.parent).as_posix()
        for finding in found:
            findings.setdefault(finding.message, replace(finding, file=file))
    return list(findings.values())


def _files_with_history(workbook: Path, campaign: Campaign) -> Iterator[Path]:
    for account in campaign.accounts:
        if any(part.meaning == NO_INPUT and part.cells for part in account.parts):
            yield workbook.parent / account.file if account.file else workbook
    for field, other in campaign.links.items():
        yield from _files_with_history(locate(workbook.parent, campaign.fields[field]), other)


def _of_link(link: Link, rows: dict[str, list[HistoryRow]], gravity: float) -> Iterator[Finding]:
    if not (link.certificate and link.certificate.on and link.used):
        return
    name, since = link.equipment, link.certificate.on
    own = rows.get(name.casefold(), [])
    history = history_of(own, gravity, projected=False)
    yield from _retired(name, link.used, history.service)
    by_day = {one.row.day("Calibrated on"): one.row for one in own}
    later = [day for day in by_day if day and day > since and day >= link.used.first]
    following = min(later, default=date.max)

    def error_of(calibration: Calibration, error: float | None) -> str:
        assert calibration.limits
        lower, upper = calibration.limits.lower, calibration.limits.upper
        passed = upper if (error or 0) > upper else lower
        amount, limit = (with_unit(f"{value:.6g}", history.unit) for value in (error, passed))
        return f"Its error was {amount}, and the limit is {limit}."

    for one in history.calibrations:
        day = one.certificate.on
        # Work on the day of a calibration may have come before it.
        is_next = day == following or day == since == link.used.first
        if day == since and one.is_outside(one.left):
            message = f"{name} was left out of tolerance on {day}, before this work relied on it."
            cells = by_day[day].cells("As left" if one.adjusted else "As found")
            yield warning(
                "out-of-tolerance", f"{message} {error_of(one, one.left)}", _REMEDY, *cells
            )
        elif is_next and one.is_outside(one.found):
            when = "the day that" if day == link.used.first else "after"
            message = f"{name} was found out of tolerance on {day}, {when} this work relied on it."
            cells = by_day[day].cells("As found")
            yield warning(
                "out-of-tolerance", f"{message} {error_of(one, one.found)}", _REMEDY, *cells
            )
        elif day == following and (one.found is None or one.limits is None):
            faults = (f for f in history.findings if f not in history.service.faults)
            if fault := next(faults, None):
                yield _unchecked(name, fault)


def _retired(name: str, used: Period, service: Service) -> Iterator[Finding]:
    for retirement in service.retirements:
        if retirement.forbids(used):
            day = used.last
            if retirement.back:
                day = min(day, retirement.back - timedelta(days=1))
            message = f"{name} was retired on {retirement.on}, but was in use on {day}."
            remedy = "Name the equipment that was really used, or mend Retired on."
            yield warning("equipment-retired", message, remedy, retirement.cell)
    for fault in service.faults:
        message = f"It is not known whether {name} was still in service. {fault.message}"
        remedy = f"{fault.remedy} If the column is your own, put # before its name."
        yield note("retirement-unchecked", message, remedy, *fault.cells)


def _unchecked(subject: str, fault: Finding) -> Finding:
    message = f"{subject} was not checked against its tolerance. {fault.message}"
    return note("tolerance-unchecked", message, fault.remedy, *fault.cells)
