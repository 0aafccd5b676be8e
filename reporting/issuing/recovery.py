"""What a report's archived files say of it, for a register that has no journal to say it.

They tell its number, dates, names and what it replaces. They cannot tell of a withdrawal.
"""

import json
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

from calc.workbook.snapshot import digest
from reporting.issuing import journal
from reporting.issuing.journal import Row, Rows
from reporting.issuing.numbers import key_of

MARKER = ".unfinished"
"""The ending of the file which says that a report's folder may never have been committed."""


@dataclass(frozen=True)
class Stated:
    """The columns of a report's rows that its files settle, and the equipment of its chain."""

    report: Row
    approval: Row
    equipment: tuple[Row, ...]


def stated_in(folder: Path) -> Stated | None:
    """What a report's folder states; None where its files cannot be read as a report's."""
    try:
        inputs, results = (folder / "inputs.json").read_bytes(), folder / "results.json"
        fields, release = (
            json.loads(inputs)["fields"],
            json.loads((folder / "issue.json").read_bytes()),
        )
        typed = {name: cell.get("value", cell.get("date", "")) for name, cell in fields.items()}
        number, last_day = typed["Report number"], typed.get("Test end") or typed["Test start"]
        report = {
            "key": key_of(number),
            "number": number,
            "folder": f"archive/{folder.name}",
            "issued_on": release["issued_on"],
            "by": release["authorised_by"],
            "customer": typed["Customer"],
            "item": typed["Item"],
            "tested_until": last_day,
            "replaces": key_of(release["replaced"]["number"]) if release["replaced"] else None,
            "reason": typed.get("Reason for replacement", ""),
        }
        approval = {"number": number, "by": release["reviewed_by"], "inputs": digest(inputs)}
        stated = json.loads(results.read_bytes())
        equipment = tuple(
            {"name": link["equipment"], "certificate": link["certificate"], "used": last_day}
            for link in stated["chain"]
            if link["certificate"]
        )
        equipment += tuple(
            {"name": field, "certificate": test["report"], "used": test["tested_until"]}
            for field, test in {test["field"]: test for test in stated.get("cited", ())}.items()
        )
    except OSError, ValueError, LookupError, TypeError, AttributeError:
        return None
    return Stated(report, approval, equipment)


def unrecorded(register: Path, recorded: Collection[str]) -> list[Path]:
    """The archive's folders that have no record, and are not what a crash left."""
    return [
        folder
        for folder in sorted(register.glob("archive/*"))
        if (name := f"archive/{folder.name}") not in recorded and name != journal.FOLDER
        if folder.is_dir() and not folder.with_name(folder.name + MARKER).exists()
    ]


def contradictions(register: Path, rows: Rows) -> Iterator[str]:
    """A sentence for each way in which a database of format 1 goes against the reports' files."""
    reports = rows.get("reports", ())
    approvals = {row["id"]: row for row in rows.get("approvals", ())}
    for row in reports:
        if stated := stated_in(register / row["folder"]):
            pairs = (row, stated.report), (approvals[row["approval"]], stated.approval)
            for found, wanted in pairs:
                for name in (name for name in wanted if found.get(name) != wanted[name]):
                    yield (
                        f"{stated.report['number']}: the database has {name} "
                        f"“{found.get(name)}”, and its files have “{wanted[name]}”."
                    )
    keys = {row["key"] for row in reports}
    for folder in unrecorded(register, {row["folder"] for row in reports}):
        if (stated := stated_in(folder)) and stated.report["key"] not in keys:
            yield f"{stated.report['number']} is in the archive, and not in the database."
    for table in ("approvals", "events"):
        ids = [row["id"] for row in rows.get(table, ())]
        if lost := max(ids, default=0) - len(ids):
            yield f"Records were deleted from {table}: {lost}."
