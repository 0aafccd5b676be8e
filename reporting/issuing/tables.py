"""The database's tables: making them, and reading and writing them as the journal's entries."""

import json
import sqlite3
from collections.abc import Iterator
from datetime import date, datetime
from typing import Any

from reporting.issuing import journal
from reporting.issuing.journal import Entry, Row, Rows

FORMAT = 2
APPLICATION = int.from_bytes(b"towc")

_FORMAT_1 = {
    "approvals": """id INTEGER PRIMARY KEY, key TEXT NOT NULL, number TEXT NOT NULL,
        by TEXT NOT NULL, at TEXT NOT NULL, inputs TEXT NOT NULL, results TEXT NOT NULL,
        statements TEXT NOT NULL, warnings TEXT NOT NULL, reason TEXT NOT NULL,
        version TEXT NOT NULL""",
    "reports": """key TEXT PRIMARY KEY, number TEXT NOT NULL, folder TEXT NOT NULL UNIQUE,
        issued_on TEXT NOT NULL, at TEXT NOT NULL, by TEXT NOT NULL,
        approval INTEGER NOT NULL REFERENCES approvals, customer TEXT NOT NULL, item TEXT NOT NULL,
        tested_until TEXT NOT NULL, replaces TEXT UNIQUE REFERENCES reports,
        reason TEXT NOT NULL""",
    "files": """key TEXT NOT NULL REFERENCES reports, name TEXT NOT NULL, sha256 TEXT NOT NULL,
        PRIMARY KEY (key, name)""",
    "equipment": """key TEXT NOT NULL REFERENCES reports, name TEXT NOT NULL,
        certificate TEXT NOT NULL, used TEXT NOT NULL""",
    "events": """id INTEGER PRIMARY KEY, key TEXT NOT NULL REFERENCES reports, kind TEXT NOT NULL,
        at TEXT NOT NULL, by TEXT NOT NULL, detail TEXT NOT NULL""",
}
_NEW_TABLES = {
    "reviews": """key TEXT NOT NULL, number TEXT NOT NULL, workbook TEXT NOT NULL,
        by TEXT NOT NULL, at TEXT NOT NULL, inputs TEXT NOT NULL, statements TEXT NOT NULL,
        version TEXT NOT NULL""",
    "entries": "number INTEGER PRIMARY KEY, digest TEXT NOT NULL",
}
_NEW_IN_APPROVALS = ("workbook", "reviewed")
RECORDS = (*_FORMAT_1, "reviews")
"""The tables of records. A table comes after those that it refers to."""
_CHANGES = ("UPDATE", "DELETE")


def format_of(db: sqlite3.Connection) -> int:
    version: int = db.execute("PRAGMA user_version").fetchone()[0]
    return version


def create(db: sqlite3.Connection) -> None:
    """Make the tables of a new register."""
    _create(db, _FORMAT_1)
    db.execute(f"PRAGMA application_id = {APPLICATION}")
    extend(db)


def extend(db: sqlite3.Connection) -> None:
    """Turn the tables of format 1 into today's. The rows that they have belong to entry 1."""
    _create(db, _NEW_TABLES)
    for column in _NEW_IN_APPROVALS:
        db.execute(f"ALTER TABLE approvals ADD COLUMN {column} TEXT NOT NULL DEFAULT ''")
    for table in RECORDS:
        db.execute(f"ALTER TABLE {table} ADD COLUMN entry INTEGER NOT NULL DEFAULT 1")
    db.execute(f"PRAGMA user_version = {FORMAT}")


def _create(db: sqlite3.Connection, tables: dict[str, str]) -> None:
    for name, columns in tables.items():
        db.execute(f"CREATE TABLE {name} ({columns})")
        for change in _CHANGES:
            db.execute(
                f"CREATE TRIGGER no_{change}_{name} BEFORE {change} ON {name} "
                "BEGIN SELECT RAISE(ABORT, 'records are only ever added'); END"
            )


def unguarded(db: sqlite3.Connection) -> list[str]:
    """The tables that have lost a trigger which keeps their rows from changing."""
    names = {name for (name,) in db.execute("SELECT name FROM sqlite_master")}
    tables = _FORMAT_1 if format_of(db) == 1 else _FORMAT_1 | _NEW_TABLES
    return [t for t in tables if not {f"no_{change}_{t}" for change in _CHANGES} <= names]


def read(db: sqlite3.Connection, since: int | None = None) -> list[Entry]:
    """Every row, by entry, with the digests that the database states. Format 1 has one entry.

    With `since`, only that entry and the later ones.
    """
    if format_of(db) == 1:
        rows = {table: list(_select(db, table)) for table in _FORMAT_1}
        rows["approvals"] = [r | dict.fromkeys(_NEW_IN_APPROVALS, "") for r in rows["approvals"]]
        return [journal.following(None, rows)]
    where = "" if since is None else f"WHERE {{}} >= {since}"
    listed = f"SELECT number, digest FROM entries {where.format('number')} ORDER BY number"
    digests = dict(db.execute(listed))
    added: dict[int, dict[str, list[Row]]] = {number: {} for number in digests}
    for table in RECORDS:
        for row in _select(db, table, where.format("entry")):
            added.setdefault(row.pop("entry", 0), {}).setdefault(table, []).append(row)
    return [Entry(number, rows, digests.get(number, "")) for number, rows in added.items()]


def _select(db: sqlite3.Connection, table: str, where: str = "") -> Iterator[dict[str, Any]]:
    cursor = db.execute(f"SELECT * FROM {table} {where} ORDER BY rowid")
    names = [column[0] for column in cursor.description]
    return (dict(zip(names, values, strict=True)) for values in cursor)


def insert(db: sqlite3.Connection, table: str, row: Row, entry: int) -> Row:
    """Add a row to an entry. Returns it as it is stored, with its id."""
    names, marks = ", ".join(f'"{name}"' for name in row), ", ?" * len(row)
    added = db.execute(
        f"INSERT INTO {table} (entry, {names}) VALUES (?{marks})", [entry, *row.values()]
    )
    (stored,) = _select(db, table, f"WHERE rowid = {added.lastrowid}")
    del stored["entry"]
    return stored


def seal(db: sqlite3.Connection, entry: Entry) -> None:
    """Record the digest of an entry whose rows are in their tables."""
    db.execute("INSERT INTO entries VALUES (?, ?)", [entry.number, entry.digest])


def malformed(rows: Rows) -> Iterator[str]:
    """A sentence for each row that towcert cannot have written."""
    approvals = {(row.get("key"), row.get("id")) for row in rows.get("approvals", ())}
    for table, listed in rows.items():
        for row in listed:
            wrong = [name for name, value in row.items() if not _is_valid(name, value)]
            if table == "reports" and (row.get("key"), row.get("approval")) not in approvals:
                wrong.append("approval")
            if wrong:
                number = row.get("number", row.get("key"))
                yield f"In {table}, a record of {number} has no valid {' or '.join(wrong)}."


def _is_valid(column: str, value: Any) -> bool:
    try:
        if column in ("issued_on", "tested_until", "used"):
            date.fromisoformat(value)
        elif column == "at":
            datetime.fromisoformat(value)
        elif column == "warnings":
            return all({"code", "message"} <= item.keys() for item in json.loads(value))
    except ValueError, TypeError, AttributeError:
        return False
    if column in ("id", "approval"):
        return isinstance(value, int)
    return isinstance(value, str) or (column == "replaces" and value is None)
