"""What the desk remembers of campaigns before their approval, with every version of their files."""

import json
import re
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import asdict, astuple, dataclass, field
from enum import StrEnum
from functools import lru_cache
from pathlib import Path

from calc.findings import InputError, error
from calc.workbook.snapshot import digest
from reporting.desk.campaigns.headline import Headline
from reporting.files import write_together
from reporting.issuing.refusal import Refusal
from reporting.issuing.register import now

FOLDER = ".towcert-campaigns"
FORMAT = 1
_TABLES = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS steps (campaign TEXT, kind TEXT, by TEXT, detail TEXT, digest TEXT,
    approval INTEGER, at TEXT);
CREATE INDEX IF NOT EXISTS steps_of_campaign ON steps (campaign);
CREATE TABLE IF NOT EXISTS headlines (campaign TEXT PRIMARY KEY, headline TEXT);
PRAGMA user_version = {FORMAT};
COMMIT;
"""
_REMEMBERED = """
CREATE TABLE IF NOT EXISTS remembered (kind TEXT, key TEXT, text TEXT, PRIMARY KEY (kind, key))
"""
"""It only saves reading files again, so a history is whole without it."""


class Kind(StrEnum):
    """What was done. The first three keep a version of a file."""

    STARTED = "started"
    UPLOADED = "uploaded"
    FOUND = "found"
    SUBMITTED = "submitted"
    REVIEWED = "reviewed"
    RETURNED = "returned"
    DOWNLOADED = "downloaded"


VERSIONS = (Kind.STARTED, Kind.UPLOADED, Kind.FOUND)


@dataclass(frozen=True)
class Step:
    """One thing that was done with a campaign.

    For a version or a download, `detail` is the file's path and `digest` that of its bytes.
    Otherwise they are a comment and the digest of the inputs. `approval` is the id of the
    campaign's latest approval until then, which orders the two without a clock.
    """

    campaign: str
    kind: Kind
    by: str
    detail: str = ""
    digest: str = ""
    approval: int = 0
    at: str = field(default_factory=now)


@dataclass(frozen=True)
class History:
    """The history of the campaigns in a laboratory's folder. Steps are only ever added."""

    laboratory: Path

    @property
    def exists(self) -> bool:
        return (self.laboratory / FOLDER / "history.sqlite").is_file()

    def add(self, step: Step) -> None:
        with self._connected() as db:
            db.execute("INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?, ?)", astuple(step))

    def of(self, campaign: str) -> list[Step]:
        """A campaign's steps, the latest first."""
        return self._steps("campaign = ?", campaign)

    def of_file(self, file: str) -> list[Step]:
        """The versions of a file, whichever campaign brought them, the latest first."""
        return [s for s in self._steps("lower(detail) = lower(?)", file) if s.kind in VERSIONS]

    def handovers(self) -> list[Step]:
        """Every campaign's submissions and returns, the latest first."""
        return self._steps("kind IN (?, ?)", Kind.SUBMITTED, Kind.RETURNED)

    def store(self, data: bytes) -> str:
        """Put a version's bytes on the disk, and return their digest."""
        sha256 = digest(data)
        path = self.laboratory / FOLDER / "versions" / sha256
        if not (path.is_file() and path.read_bytes() == data):
            write_together({path: data})
        return sha256

    def keep_found(self, campaign: str, file: str, data: bytes) -> None:
        """Keep a file as it lies in the folder, unless that is its latest version already."""
        sha256 = self.store(data)
        known = [s.digest for s in self.of_file(file) if s.campaign == campaign]
        if known[:1] != [sha256]:
            self.add(Step(campaign, Kind.FOUND, "", file, sha256))

    def fetch(self, sha256: str) -> bytes:
        """The bytes that were stored under this digest."""
        if not re.fullmatch("[0-9a-f]{64}", sha256):
            raise Refusal("There is no such version.")
        path = self.laboratory / FOLDER / "versions" / sha256
        if not path.is_file() or digest(data := path.read_bytes()) != sha256:
            raise Refusal(f"{path} is missing or was changed. Restore it from a backup.")
        return data

    def headlines(self, campaign: str | None = None) -> dict[str, Headline]:
        """The headlines as they were last read: all, or one campaign's."""
        with self._connected() as db:
            query = "SELECT * FROM headlines WHERE campaign = coalesce(?, campaign)"
            return {name: _headline(text) for name, text in db.execute(query, [campaign])}

    def note(self, campaign: str, headline: Headline) -> None:
        if self.headlines(campaign).get(campaign) != headline:
            with self._connected() as db:
                row = [campaign, json.dumps(asdict(headline))]
                db.execute("INSERT OR REPLACE INTO headlines VALUES (?, ?)", row)

    def remembered(self, kind: str) -> dict[str, str]:
        """What was once read from files, by its keys."""
        with self._connected() as db:
            db.execute(_REMEMBERED)
            return dict(db.execute("SELECT key, text FROM remembered WHERE kind = ?", [kind]))

    def remember(self, kind: str, texts: Mapping[str, str]) -> None:
        if texts:
            rows = [(kind, *item) for item in texts.items()]
            with self._connected() as db:
                db.execute(_REMEMBERED)
                db.execute("BEGIN IMMEDIATE")
                db.executemany("INSERT OR REPLACE INTO remembered VALUES (?, ?, ?)", rows)
                db.execute("COMMIT")

    def _steps(self, condition: str, *values: str) -> list[Step]:
        with self._connected() as db:
            rows = db.execute(f"SELECT * FROM steps WHERE {condition} ORDER BY rowid DESC", values)
            return [Step(campaign, Kind(kind), *more) for campaign, kind, *more in rows]

    @contextmanager
    def _connected(self) -> Iterator[sqlite3.Connection]:
        file = self.laboratory / FOLDER / "history.sqlite"
        try:
            file.parent.mkdir(exist_ok=True)
            with closing(sqlite3.connect(file, timeout=60, isolation_level=None)) as db:
                version = db.execute("PRAGMA user_version").fetchone()[0]
                if version > FORMAT:
                    message = f"{file} is of a newer towcert."
                    raise InputError(error("format-newer", message, "Install that one."))
                if not version:
                    db.executescript(_TABLES)
                yield db
        except (sqlite3.Error, OSError) as problem:
            remedy = "Check the drive's free space and the desk's rights, or restore a backup."
            message = f"{file} cannot be used: {problem}."
            raise InputError(error("cannot-write", message, remedy)) from None


@lru_cache(maxsize=2**12)
def _headline(stored: str) -> Headline:
    fields = json.loads(stored)
    return Headline(**fields | {"files": tuple(fields["files"])})
