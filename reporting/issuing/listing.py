"""The register as text."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date

from reporting.issuing.numbers import key_of
from reporting.issuing.register import (
    FILED,
    RECOVERED,
    SENT,
    WARNED,
    WITHDRAWN,
    Approval,
    Register,
    Report,
)

_MOST_LISTED = 5
EVENTS = {
    WITHDRAWN: "Withdrawn",
    SENT: "E-mail written",
    FILED: "Signed copy filed",
    WARNED: "Warning at issue",
    RECOVERED: "Record recovered",
}


def columns(rows: Sequence[Sequence[object]]) -> str:
    texts = [[" ".join(str(cell).split()) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths, strict=True)).rstrip() for row in texts)


def overview(reports: Sequence[Report], waiting: Sequence[Approval] = ()) -> str:
    """A line for each issued report, and then for each approval that waits for its issue."""
    rows: list[Sequence[object]] = [
        (
            r.number,
            r.issued_on,
            r.by,
            r.customer,
            "draft written" if r.last_mail else "",
            r.status,
        )
        for r in reports
    ]
    rows += [
        (a.number, "", "", "", "", f"approved on {a.at[:10]} by {a.by}, and not yet issued")
        for a in waiting
    ]
    lines = [] if reports else ["Nothing has been issued."]
    if rows:
        lines.append(columns([("Number", "Issued", "By", "Customer", "E-mail", "Status"), *rows]))
    return "\n".join(lines)


def matching(
    reports: Sequence[Report], query: str, identifications: Mapping[str, str]
) -> list[Report]:
    """The reports that have every word of a query: in their names, dates, status or equipment.

    `identifications` are those of their items, by their numbers.
    """
    words = query.casefold().split()

    def matches(r: Report) -> bool:
        own = (r.number, r.customer, r.item, r.by, r.approval.by, r.status, str(r.issued_on))
        used = (text for use in r.equipment for text in (use.name, use.certificate))
        text = " ".join((*own, identifications.get(r.number, ""), *used)).casefold()
        return all(word in text for word in words)

    return list(filter(matches, reports)) if words else list(reports)


def soundness(register: Register) -> str:
    """Of a register without problems: which reports this release would print otherwise."""
    from reporting.issuing.reprint import archived_reprint

    reports = register.reports()
    lines = [f"The register is sound. Reports: {len(reports)}."]
    for report in reports:
        reprint = archived_reprint(register, report)
        if reprint is None or not (reprint.summary or reprint.findings):
            continue
        summary = reprint.summary or "Its results would be printed as they were."
        lines.append(f"{report.number} ({report.status}): {summary}")
        lines += [f"  {difference}" for difference in reprint.changed[1:_MOST_LISTED]]
        lines += [f"  New {f.severity} ({f.code}): {f.line('')}" for f in reprint.findings]
    return "\n".join(lines)


def relying_on(reports: Sequence[Report], equipment: str, since: date | None) -> str:
    """The reports that relied on an instrument, standard or certificate.

    `since` goes by the day of the test, so that a standard used before that day is not missed.
    """
    uses = [
        (report, use)
        for report in reports
        for use in report.equipment
        if key_of(equipment) in (key_of(use.name), key_of(use.certificate))
    ]
    rows = [
        (r.number, r.tested_until, use.used, use.certificate, r.customer, r.status)
        for r, use in uses
        if r.tested_until >= (since or date.min)
    ]
    if rows:
        return columns(
            [("Number", "Tested", "Used", "Its certificate", "Customer", "Status"), *rows]
        )
    if uses:
        return f"No report whose work ended on or after {since} relied on {equipment}."
    known = sorted({use.name for report in reports for use in report.equipment})
    return (
        f"No report names {equipment} at all. The register knows: {', '.join(known) or 'nothing'}."
    )


def _warnings(approval: Approval) -> Iterator[tuple[str, str]]:
    """Each warning with its own reason, or else all of them with the one."""
    for code, message, reason in approval.accepted:
        yield "Warning", f"[{code}] {message}"
        yield "Accepted because", reason
    if not any(reason for *_, reason in approval.accepted):
        yield "Accepted because", approval.reason


def history(report: Report, folder: object) -> str:
    approval = report.approval
    rows: list[tuple[str, object]] = [
        ("Number", report.number),
        ("Status", report.status),
        ("Customer", report.customer),
        ("Item", report.item),
        ("Replaces", report.replaces and f"{report.replaces}: {report.reason}"),
        (
            "Review",
            f"{approval.reviewed}, of the inputs that were approved"
            if approval.reviewed
            else "None on record",
        ),
        ("Approved", f"{approval.at} by {approval.by}, with towcert {approval.version}"),
        ("Inputs", approval.inputs),
        ("Results", approval.results),
        *_warnings(approval),
        ("Issued", f"{report.issued_on} by {report.by}"),
        *((EVENTS.get(e.kind, e.kind), f"{e.at} by {e.by}: {e.detail}") for e in report.events),
        ("Files", f"{folder}/{report.folder}: {', '.join(report.files)}"),
    ]
    return columns([(label, text) for label, text in rows if text])
