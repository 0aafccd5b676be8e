"""The register's SQLite file, and a transaction that writes both to it and to the archive."""

import secrets
import shutil
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from calc.findings import InputError, error
from reporting.issuing import disk, journal, recovery, tables
from reporting.issuing.journal import Entry, Row, Rows

FILE = "register.sqlite"
BACKUP = "register-format-1.sqlite"
WAIT_SECONDS = 300
_REBUILD = "Run towcert register --rebuild."
_DAMAGE = (sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


class Damaged(InputError):
    """The database is lost, cannot be read, or disagrees with the archive."""


@dataclass
class Transaction:
    """The rows that the register had, and those that are being added as entry `number`."""

    db: sqlite3.Connection
    rows: Rows
    number: int
    last: Entry | None
    added: dict[str, list[Row]] = field(default_factory=dict)

    def add(self, table: str, row: Row) -> None:
        self.added.setdefault(table, []).append(tables.insert(self.db, table, row, self.number))


def exists(folder: Path) -> bool:
    """Whether a folder is a register: something was recorded there, even if it is lost now."""
    file = folder / FILE
    return (file.is_file() and file.stat().st_size > 0) or _has_archive(folder)


def require_accessible(folder: Path) -> None:
    """Raise `InputError` if `exists(folder)` is false only because of a permission or I/O error."""
    with explained(folder), suppress(FileNotFoundError, NotADirectoryError):
        (folder / FILE).stat()


@contextmanager
def transaction(
    folder: Path, *, write: bool = False, create: bool = False
) -> Iterator[Transaction]:
    """A transaction in which all happens, or nothing. Writers take turns."""
    if write and exists(folder):
        migrate(folder)
    with connected(folder, write=write, create=create) as db:
        entries = _agreed(db, folder)
        last = entries[-1] if entries else None
        work = Transaction(db, journal.rows_of(entries), len(entries) + 1, last)
        yield work
        if work.added:
            _commit(db, folder, journal.following(last, work.added))


def migrate(folder: Path) -> bool:
    """Bring a register of format 1 to today's, after a backup. Returns whether it had format 1."""
    with connected(folder) as db:
        if tables.format_of(db) != 1:
            return False
    with connected(folder, write=True) as db:
        if tables.format_of(db) != 1:
            return False
        (entry,) = _agreed(db, folder)
        # Through SQLite, since closing the file in any other way would drop our lock on it.
        with replacing(folder / BACKUP) as copy, closing(connect(folder / FILE)) as source:
            source.backup(copy)
        tables.extend(db)
        _commit(db, folder, entry)
    return True


@contextmanager
def connected(
    folder: Path, *, write: bool = False, create: bool = False
) -> Iterator[sqlite3.Connection]:
    """A connection within a transaction that is not committed. Its rows are not yet checked."""
    with explained(folder):
        if not (folder / FILE).exists():
            require_accessible(folder)
            _require_new(folder, create, "gone")
            folder.mkdir(parents=True, exist_ok=True)
        with closing(connect(folder / FILE)) as db:
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            _require_format(db, folder, create)
            yield db


def connect(file: Path) -> sqlite3.Connection:
    # The default journal, since a write-ahead log does not work on a shared drive.
    db = sqlite3.connect(file, timeout=WAIT_SECONDS, isolation_level=None)
    try:
        db.execute("PRAGMA foreign_keys = ON")
        db.execute("PRAGMA synchronous = EXTRA")
        # On macOS a plain fsync leaves data in the drive's cache. This empties that cache, and so
        # also secures the archive's files, which are written before the commit.
        db.execute("PRAGMA fullfsync = ON")
    except sqlite3.Error:
        db.close()
        raise
    return db


@contextmanager
def replacing(file: Path) -> Iterator[sqlite3.Connection]:
    """A new database, which takes this name once it is whole."""
    part = file.with_name(f".{file.name}.{secrets.token_hex(4)}.part")
    try:
        with closing(connect(part)) as db:
            yield db
        if file.exists():
            # On a shared drive, colleagues need the rights that they had.
            shutil.copymode(file, part)
        part.replace(file)
        disk.flush(file.parent)
    finally:
        part.unlink(missing_ok=True)


@contextmanager
def explained(folder: Path) -> Iterator[None]:
    """Turn the errors of SQLite and of the system into an `InputError`."""
    try:
        yield
    except (sqlite3.Error, OSError) as problem:
        # Text that is not UTF-8 fails without a code.
        code = getattr(problem, "sqlite_errorcode", sqlite3.SQLITE_ERROR) & 0xFF
        if isinstance(problem, sqlite3.Error) and code in _DAMAGE:
            raise damaged(folder, f"{FILE} is damaged.", _REBUILD) from None
        cause = problem.strerror if isinstance(problem, OSError) else problem
        message = f"The register cannot be used: {cause}. Nothing was recorded."
        remedy = "Check the drive's free space and your rights, and try again."
        raise unusable(folder, message, remedy) from None


def unusable(folder: Path, message: str, remedy: str) -> InputError:
    return InputError(replace(error("register", message, remedy), file=str(folder)))


def damaged(folder: Path, message: str, remedy: str) -> Damaged:
    return Damaged(*unusable(folder, message, remedy).findings)


def doubts_of_format_1(db: sqlite3.Connection, folder: Path, rows: Rows) -> list[str]:
    """The signs of an edit in a database of format 1, which has no journal to compare with."""
    signs = [
        f"The table {table} has lost its guard against edits." for table in tables.unguarded(db)
    ]
    return signs + (list(tables.malformed(rows)) or list(recovery.contradictions(folder, rows)))


def _agreed(db: sqlite3.Connection, folder: Path) -> list[Entry]:
    """The database's entries, if the archive has the same. The message repeats none of them."""
    entries = tables.read(db)
    if tables.format_of(db) == 1:
        agree = not (journal.finished(folder) or doubts_of_format_1(db, folder, entries[0].rows))
    else:
        agree = not journal.altered(entries) and _ends_alike(folder, entries)
    if not agree:
        message = "The register's database and its archive disagree: a record was changed or lost."
        raise damaged(folder, message, "Run towcert register --check, and then --rebuild.")
    return entries


def _ends_alike(folder: Path, entries: Sequence[Entry]) -> bool:
    if max(journal.finished(folder), default=0) > len(entries):
        return False
    return not entries or journal.load(folder, len(entries)) == entries[-1]


def _commit(db: sqlite3.Connection, folder: Path, entry: Entry) -> None:
    tables.seal(db, entry)
    journal.stage(folder, entry)
    db.execute("COMMIT")
    journal.finish(folder, entry)


def _has_archive(folder: Path) -> bool:
    """An unfinished first entry alone is what a crash leaves of a register that never began."""
    reports = folder.glob("archive/*/issued.pdf")
    return bool(journal.finished(folder)) or any(reports)


def _require_new(folder: Path, create: bool, state: str) -> None:
    if _has_archive(folder):
        raise damaged(folder, f"The register has its archive, but {FILE} is {state}.", _REBUILD)
    if not create:
        remedy = (
            "Name its folder with --register or TOWCERT_REGISTER. The first approval makes one."
        )
        raise unusable(folder, "There is no register here.", remedy)


def _require_format(db: sqlite3.Connection, folder: Path, create: bool) -> None:
    if not db.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
        _require_new(folder, create, "empty")
        tables.create(db)
    if db.execute("PRAGMA application_id").fetchone()[0] != tables.APPLICATION:
        if _has_archive(folder):
            raise damaged(folder, f"{FILE} is not towcert's.", _REBUILD)
        raise unusable(folder, f"{FILE} is not towcert's.", "Name another folder.")
    if (version := tables.format_of(db)) > tables.FORMAT:
        message = f"The register has format {version}, and this towcert knows {tables.FORMAT}."
        finding = error("format-newer", message, "Install a newer towcert.")
        raise InputError(replace(finding, file=str(folder)))
