"""The findings on a laboratory's own workbook, without any campaign."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from calc.findings import Finding, InputError, Severity, error, ordered, stop_on_errors, warning
from calc.methods import METHODS
from calc.metrology.traceability import Link, Period
from calc.pipeline.history import History, by_instrument, history_of
from calc.pipeline.history.service import used_after_retirement
from calc.rules import content
from calc.rules.chain import trace_campaign
from calc.workbook.campaign import Campaign, Entry, Row
from calc.workbook.laboratory import read_laboratory, unknown_methods
from calc.workbook.schema import sheets
from calc.workbook.schema.declaration import Layout
from calc.workbook.tables.history import read_equipment
from calc.workbook.tables.personnel import read_personnel


def check_laboratory(path: Path) -> tuple[Finding, ...]:
    """What would be found in some campaign that uses this file. Raises `InputError` for errors."""
    shared = read_laboratory(path)
    try:
        read_personnel(path)
    except InputError as problem:
        raise InputError(*shared.findings, *problem.findings) from None
    stop_on_errors(shared.findings)
    if not shared.found:
        remedy = "Fill in the sheets Laboratory and Equipment."
        raise InputError(*shared.findings, error("sheet-empty", "It holds no data.", remedy))
    campaign = Campaign("", Row(), shared.laboratory, shared.tables)
    findings = [
        *shared.findings,
        *content.missing_fields(sheets.LABORATORY, shared.laboratory, sheets.LABORATORY_FIELDS),
        *content.contradictions(campaign),
        *_chains(campaign),
        *(_history_faults(path, campaign.gravity) if campaign.rows("Equipment") else ()),
        *unknown_methods(campaign, [method.name for method in METHODS.values()]),
    ]
    stop_on_errors(findings)
    return ordered(replace(finding, file=path.name) for finding in findings)


def _history_faults(path: Path, gravity: float) -> Iterator[Finding]:
    """What `towcert equipment` cannot read. It refuses no campaign, so it is no error here."""
    try:
        file = read_equipment(path)
    except InputError as problem:
        faults = [fault for fault in problem.findings if fault.severity is Severity.ERROR]
    else:
        histories = {
            name: history_of(rows, gravity, projected=False)
            for name, rows in by_instrument(file.rows).items()
        }
        faults = [fault for history in histories.values() for fault in history.findings]
        yield from _retired_standards(histories)
        yield from (slip for slip in file.findings if slip.code == "near-miss")
    for fault in faults:
        yield warning("history-faulty", fault.message, fault.remedy, *fault.cells)


def _retired_standards(histories: Mapping[str, History]) -> Iterator[Finding]:
    """A warning for each calibration against a standard that was out of service on its day."""
    services = {name: history.service for name, history in histories.items()}
    for held in (one.certificate for history in histories.values() for one in history.calibrations):
        day = Period(held.on, held.on) if held.on else None
        standards = [Link(name, day, None) for name in held.against]
        for link, retirement in used_after_retirement(standards, services):
            message = (
                f"{link.equipment} was retired on {retirement.on}, but served to calibrate "
                f"{held.equipment} on {held.on}."
            )
            remedy = "Name the standard that was really used, or mend Retired on."
            cells = held.cells["Calibrated against"], retirement.cell
            yield warning("equipment-retired", message, remedy, *cells)


def _chains(campaign: Campaign) -> Iterator[Finding]:
    """The gaps in the chain of each calibration, as if it were used on its first day."""
    for row in campaign.rows("Equipment"):
        fields: dict[str, Entry] = {"Equipment": row["Equipment"]}
        if "Calibrated on" in row:
            fields["Test start"] = row["Calibrated on"]
        yield from trace_campaign(replace(campaign, fields=Row(fields)), Layout(), ())[1]
