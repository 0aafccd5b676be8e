"""What the register knows. Records are only ever added; a report's status follows from them."""

import copy
import json
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field, replace
from datetime import date, datetime
from functools import cached_property
from pathlib import Path

from reporting.issuing import database, journal
from reporting.issuing.journal import Entry, Row
from reporting.issuing.numbers import bare_key, key_of
from reporting.issuing.refusal import Refusal

WITHDRAWN, SENT, FILED, WARNED, RECOVERED = "withdrawn", "sent", "filed", "warned", "recovered"
"""The kinds of event. SENT says only that an e-mail's draft was written."""


def now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")


@dataclass(frozen=True)
class Review:
    """That a review page was written, with the digests of its inputs and printed results.

    `workbook` is the file's path within its laboratory's folder.
    """

    number: str
    workbook: str
    by: str
    at: str
    inputs: str
    statements: str
    version: str


@dataclass(frozen=True)
class Approval:
    """A reviewer's approval, with the digests of the inputs, the results and what is printed.

    `reviewed` is when the review of these inputs was written; empty where none is on record.
    """

    number: str
    by: str
    at: str
    inputs: str
    results: str
    statements: str
    warnings: str
    reason: str
    version: str
    workbook: str = ""
    reviewed: str = ""
    id: int | None = None

    @property
    def accepted(self) -> list[tuple[str, str, str]]:
        """Each warning's code, its message, and its own reason if it was given one."""
        return [(w["code"], w["message"], w.get("reason", "")) for w in json.loads(self.warnings)]


@dataclass(frozen=True)
class Event:
    """Something that happened to a report after its issue."""

    kind: str
    at: str
    by: str
    detail: str


@dataclass(frozen=True)
class Use:
    """A piece of equipment in a report's chain, and the last day on which it was used for it."""

    name: str
    certificate: str
    used: str


@dataclass(frozen=True)
class Report:
    """An issued report, with its history.

    `files` are the archived ones' digests, by their names within `folder`. `latest` is the last of
    the reports that replaced it, one after another.
    """

    number: str
    folder: str
    issued_on: date
    by: str
    customer: str
    item: str
    tested_until: date
    approval: Approval
    files: Mapping[str, str]
    equipment: tuple[Use, ...]
    replaces: str = ""
    reason: str = ""
    replaced_by: str = ""
    events: tuple[Event, ...] = ()
    latest: Report | None = field(default=None, compare=False, repr=False)

    @property
    def withdrawal(self) -> Event | None:
        return next((event for event in self.events if event.kind == WITHDRAWN), None)

    @property
    def current(self) -> bool:
        return not (self.replaced_by or self.withdrawal)

    @property
    def last_mail(self) -> Event | None:
        """The latest e-mail that tells of it as it is now: after a withdrawal, a notice."""
        kinds = (SENT, WITHDRAWN)
        last = next((event for event in reversed(self.events) if event.kind in kinds), None)
        return last if last and last.kind == SENT else None

    @property
    def doubtful(self) -> bool:
        """Whether it is current only as far as a recovered record can tell."""
        return self.current and any(event.kind == RECOVERED for event in self.events)

    @property
    def status(self) -> str:
        parts = (
            [f"withdrawn on {self.withdrawal.at[:10]}: {self.withdrawal.detail}"]
            if self.withdrawal
            else []
        )
        parts += [f"superseded by {self.replaced_by}"] if self.replaced_by else []
        if self.latest and self.latest.withdrawal:
            parts.append(f"{self.latest.number} is withdrawn, so no report holds in its place")
        elif self.latest and self.latest.number != self.replaced_by:
            parts.append(f"{self.latest.number} now holds in its place")
        if lost := next((e for e in self.events if e.kind == RECOVERED and not parts), None):
            return f"current, unless withdrawn before its record was recovered on {lost.at[:10]}"
        return "; ".join(parts) or "current"


class Register:
    """The records of one register, as they were when its transaction began."""

    def __init__(self, folder: Path, transaction: database.Transaction) -> None:
        self.folder, self._transaction = folder, transaction
        self.last_entry = transaction.last
        self._tables: dict[str, list[Row]] = {}
        self._rows: dict[tuple[str, str], list[Row]] = {}
        self._reports: dict[str, Report] = {}
        self._take(transaction.rows)

    def followed_by(self, entries: Sequence[Entry]) -> Register:
        """The register as it is after these further entries, only to be read."""
        later = copy.copy(self)
        later._rows, later._reports = dict(self._rows), dict(self._reports)
        later._tables, later.last_entry = dict(self._tables), entries[-1]
        vars(later).pop("_alike", None)
        later._take(journal.rows_of(entries))
        return later

    def _take(self, added: journal.Rows) -> None:
        """Know these rows too. No list is changed, since an earlier register may share it."""
        for table, rows in added.items():
            self._tables[table] = [*self._tables.get(table, ()), *rows]
            for row in rows:
                self._rows[table, row["key"]] = [*self._rows.get((table, row["key"]), ()), row]
        touched = {row["key"] for rows in added.values() for row in rows}
        touched |= {row["replaces"] for row in added.get("reports", ())}
        reports = self._tables.get("reports", [])
        later = {row["replaces"]: row for row in reports}
        for row in reports:
            if row["key"] in touched:
                replaced_by = later[row["key"]]["number"] if row["key"] in later else ""
                self._reports[row["key"]] = self._report(row, replaced_by)
        for first in later.keys() & self._reports.keys():
            series = [first]
            while series[-1] in later and later[series[-1]]["key"] not in series:
                series.append(later[series[-1]]["key"])
            self._reports[first] = replace(self._reports[first], latest=self._reports[series[-1]])

    def reviews(self) -> list[Review]:
        """All reviews, the oldest first."""
        return [Review(**_fields(row)) for row in self._tables.get("reviews", [])]

    def approvals(self, number: str) -> list[Approval]:
        """A number's approvals, the latest first."""
        return [Approval(**row) for row in reversed(self._of("approvals", key_of(number)))]

    def waiting(self) -> list[Approval]:
        """The latest approval of each number that is not issued."""
        latest = {row["key"]: row for row in self._tables.get("approvals", [])}
        return [Approval(**_fields(r)) for key, r in latest.items() if key not in self._reports]

    def reports(self) -> list[Report]:
        return list(self._reports.values())

    def find(self, number: str) -> Report | None:
        """The report of this number, or else of one that differs only by stray punctuation."""
        return next(iter(self._meant_by(number)), None)

    def _meant_by(self, number: str) -> list[Report]:
        if report := self._reports.get(key_of(number)):
            return [report]
        return self._alike.get(bare_key(number), [])

    @cached_property
    def _alike(self) -> dict[str, list[Report]]:
        found: dict[str, list[Report]] = {}
        for report in self._reports.values():
            found.setdefault(bare_key(report.number), []).append(report)
        return found

    def issued(self, number: str) -> Report:
        meant = self._meant_by(number)
        if len(meant) > 1:
            names = " or ".join(f"“{report.number}”" for report in meant)
            raise Refusal(f"“{number}” could be {names}. Give the number exactly.")
        if meant:
            return meant[0]
        state = "A draft is not in the register."
        if approvals := self.approvals(number):
            state = f"It was approved on {approvals[0].at[:10]} by {approvals[0].by}."
        raise Refusal(f"{number} has not been issued. {state}")

    def holding(self, sha256: str) -> Report | None:
        """The report that has a certificate with this digest."""
        for report in self._reports.values():
            for name, held in report.files.items():
                if held == sha256 and name.endswith(".pdf") and "/" not in name:
                    return report
        return None

    def add_review(self, review: Review) -> None:
        self._add("reviews", review.number, **asdict(review))

    def add_approval(self, approval: Approval) -> None:
        self._add("approvals", approval.number, **asdict(approval))

    def add_report(self, report: Report) -> None:
        self._add(
            "reports",
            report.number,
            number=report.number,
            folder=report.folder,
            issued_on=report.issued_on.isoformat(),
            at=now(),
            by=report.by,
            approval=report.approval.id,
            customer=report.customer,
            item=report.item,
            tested_until=report.tested_until.isoformat(),
            replaces=key_of(report.replaces) or None,
            reason=report.reason,
        )
        for name, sha256 in report.files.items():
            self.add_file(report.number, name, sha256)
        for use in report.equipment:
            self._add("equipment", report.number, **asdict(use))
        for event in report.events:
            self._add("events", report.number, **asdict(event))

    def add_file(self, number: str, name: str, sha256: str) -> None:
        self._add("files", number, name=name, sha256=sha256)

    def add_event(self, number: str, kind: str, by: str, detail: str) -> None:
        self._add("events", number, **asdict(Event(kind, now(), by, detail)))

    def _add(self, table: str, number: str, /, **values: object) -> None:
        self._transaction.add(table, {"key": key_of(number), **values})

    def _of(self, table: str, key: str) -> list[Row]:
        return [_fields(row) for row in self._rows.get((table, key), [])]

    def _report(self, row: Row, replaced_by: str) -> Report:
        key, earlier = row["key"], self._of("reports", row["replaces"])
        return Report(
            row["number"],
            row["folder"],
            date.fromisoformat(row["issued_on"]),
            row["by"],
            row["customer"],
            row["item"],
            date.fromisoformat(row["tested_until"]),
            next(Approval(**a) for a in self._of("approvals", key) if a["id"] == row["approval"]),
            {file["name"]: file["sha256"] for file in self._of("files", key)},
            tuple(Use(**use) for use in self._of("equipment", key)),
            earlier[0]["number"] if earlier else "",
            row["reason"],
            replaced_by,
            tuple(Event(e["kind"], e["at"], e["by"], e["detail"]) for e in self._of("events", key)),
        )


def _fields(row: Row) -> Row:
    return {name: value for name, value in row.items() if name != "key"}


@contextmanager
def opened(folder: Path, *, write: bool = False, create: bool = False) -> Iterator[Register]:
    """A register whose database agrees with its archive. Raises `InputError` for any other."""
    with database.transaction(folder, write=write, create=create) as transaction:
        try:
            register = Register(folder, transaction)
        except ValueError, LookupError, TypeError, StopIteration:
            message = "A record is malformed, in both the database and the archive."
            raise database.damaged(folder, message, "Restore them from a backup.") from None
        yield register
