"""What the register has to say about a campaign that is being checked. It writes nothing."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from calc.evaluation import Evaluation
from calc.findings import Finding, InputError, Severity, note, warning
from reporting.issuing import archive, database, location
from reporting.issuing.addresses import addresses
from reporting.issuing.examples_apart import left_from_trial
from reporting.issuing.following import latest
from reporting.issuing.linked_calibration import unissued_calibration
from reporting.issuing.location import Location
from reporting.issuing.numbers import bare_key, next_number
from reporting.issuing.refusal import Refusal
from reporting.issuing.register import Register, Report

FIELD = "Report number"


def register_findings(
    workbook: Path,
    evaluation: Evaluation,
    named: Path | None,
    in_work: Mapping[str, str] | None = None,
) -> list[Finding]:
    """Findings on what its issue and its e-mail will need. They are no part of its results.

    `in_work` are the numbers that other workbooks have, by their names.
    """
    try:
        place = location.of_workbook(workbook, named)
        registers = list(map(latest, filter(database.exists, (place.folder, *place.others))))
        own = next((r for r in registers if r.folder == place.folder), None)
        # `check` judges the workbook, which may be sound while its calibration waits.
        linked = unissued_calibration(own, evaluation.campaign)
        return [
            *_of_number(registers, place, evaluation, in_work or {}),
            *(_of_the_original(own, evaluation) if own else ()),
            *_of_the_address(evaluation),
            *(left_from_trial(own, evaluation) if own else ()),
            *(replace(finding, severity=Severity.WARNING) for finding in linked),
        ]
    except (InputError, Refusal) as problem:
        message = f"The number was not looked up in the register. {problem}"
        return [warning("number-unchecked", message, "", *evaluation.campaign.fields.cells(FIELD))]


def numbers_in(registers: Sequence[Register]) -> list[str]:
    """The numbers that are issued or approved."""
    used = [report.number for register in registers for report in register.reports()]
    return used + [approval.number for register in registers for approval in register.waiting()]


def _of_number(
    registers: Sequence[Register],
    place: Location,
    evaluation: Evaluation,
    in_work: Mapping[str, str],
) -> Iterator[Finding]:
    fields = evaluation.campaign.fields
    number, cells = fields.text(FIELD), fields.cells(FIELD)

    def proposal() -> str:
        used = [*numbers_in(registers), *in_work.values()]
        return f"The next free number is {next_number(number, used)}."

    for register in registers:
        if report := register.find(number):
            issued = f"{report.number} on {report.issued_on}, which is {report.status}"
            if report.approval.inputs == evaluation.inputs_digest:
                yield note(
                    "issued", f"This workbook was issued, unchanged, as {issued}.", "", *cells
                )
            elif _has_the_same_data(register, report, evaluation):
                message = f"This workbook was issued as {issued}. Its own data have not changed."
                yield note("issued", message, "", *cells)
            else:
                message = f"{report.number} was issued on {report.issued_on}, from other inputs."
                remedy = f"{proposal()} For a correction, also fill in Replaces and its reason."
                yield warning("number-used", message, remedy, *cells)
            return
        for approval in (a for a in register.waiting() if bare_key(a.number) == bare_key(number)):
            elsewhere = approval.workbook not in ("", place.workbook)
            if elsewhere and (place.laboratory / approval.workbook).exists():
                message = f"{approval.number} is approved for {approval.workbook}."
                yield warning("number-used", message, proposal(), *cells)
                return
    if twins := [name for name, theirs in in_work.items() if bare_key(theirs) == bare_key(number)]:
        yield warning("number-used", f"{twins[0]} has this number too.", proposal(), *cells)


def _of_the_original(register: Register, evaluation: Evaluation) -> Iterator[Finding]:
    """A warning where another correction of the same report was issued first."""
    fields = evaluation.campaign.fields
    original = register.find(fields.text("Replaces")) if "Replaces" in fields else None
    if original and original.latest and not register.find(fields.text(FIELD)):
        message = f"{original.number} is {original.status}, so this correction cannot be issued."
        remedy = f"Correct {original.latest.number} instead, if it still needs that."
        yield warning("replaced-already", message, remedy, *fields.cells("Replaces"))


def _of_the_address(evaluation: Evaluation) -> Iterator[Finding]:
    fields = evaluation.campaign.fields
    try:
        addresses(fields.names("Customer email"))
    except InputError as problem:
        remedy = "Give the addresses alone, or type them when the e-mail is written."
        cells = fields.cells("Customer email")
        yield note("address-unusable", problem.findings[0].message, remedy, *cells)


def _has_the_same_data(register: Register, report: Report, evaluation: Evaluation) -> bool:
    # These imports take longer than most checks.
    from calc.workbook.restore import load_campaign
    from reporting.issuing.reprint import own_changes

    issued = load_campaign(archive.fetch(register, report, "inputs.json"))
    return not own_changes(issued, evaluation.campaign)
