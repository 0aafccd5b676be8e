"""What turns a draft into an issued certificate. It is attached to the PDF as issue.json."""

import json
from dataclasses import asdict, dataclass
from datetime import date

FORMAT = 1


@dataclass(frozen=True)
class Change:
    """One input or result that a replacement changes, as the certificate prints it."""

    what: str
    old: str
    new: str


@dataclass(frozen=True)
class Replaced:
    """The report that a certificate replaces, and what changed.

    `more` counts the changes that the table has no room for.
    """

    number: str
    issued_on: date
    sha256: str
    changes: tuple[Change, ...]
    more: int = 0


@dataclass(frozen=True)
class Release:
    """When and by whom a certificate was issued, and what it replaces."""

    issued_on: date
    authorised_by: str
    reviewed_by: str
    language: str
    version: str
    replaced: Replaced | None = None

    def dump(self) -> bytes:
        return json.dumps(
            {"format": FORMAT, **asdict(self)}, ensure_ascii=False, default=str
        ).encode()

    @classmethod
    def load(cls, data: bytes) -> Release:
        from pydantic import TypeAdapter

        return TypeAdapter(cls).validate_json(data)
