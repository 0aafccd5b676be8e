"""What the public page knows of each PDF, in a form that only its holder can read.

The page holds no digest of a PDF. Block n of a PDF's key is SHA-256(salt ‖ digest ‖ n), with n as
four bytes, most significant first. Block 0 names the entry, and the further blocks are XORed with
its text. templates/status.js does the reverse.
"""

import base64
import hashlib
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass

from reporting.issuing.customer_copies import customer_copies
from reporting.issuing.register import RECOVERED, Report

NAME_BYTES = 15
PADDED_TO = 192
"""Entries of one length do not show how many reports were replaced or withdrawn."""


@dataclass(frozen=True)
class Status:
    """All that the holder of a PDF is told. Days are ISO dates, and what does not apply is empty.

    `latest` is the last of a series of replacements, and `ended` the day of its withdrawal.
    `recovered` is the day on which a lost record was made anew, perhaps without its withdrawal.
    """

    number: str
    issued: str
    withdrawn: str
    replacement: str
    latest: str
    ended: str
    recovered: str


def sealed_entries(reports: Sequence[Report], salt: bytes) -> dict[str, str]:
    """An entry for each PDF, by its name. They are sorted, which hides the order of issue."""
    entries = [
        _seal(_status(report), salt + bytes.fromhex(report.files[name]))
        for report in reports
        for name in customer_copies(report)
    ]
    return dict(sorted(entries))


def _status(report: Report) -> Status:
    return Status(
        report.number,
        report.issued_on.isoformat(),
        _withdrawn_on(report),
        report.replaced_by,
        report.latest.number if report.latest else "",
        _withdrawn_on(report.latest) if report.latest else "",
        next((e.at[:10] for e in report.events if e.kind == RECOVERED and report.current), ""),
    )


def _withdrawn_on(report: Report) -> str:
    return report.withdrawal.at[:10] if report.withdrawal else ""


def _seal(status: Status, secret: bytes) -> tuple[str, str]:
    text = json.dumps(asdict(status), separators=(",", ":"), ensure_ascii=False).encode()
    text += b" " * (-len(text) % PADDED_TO)
    name, *blocks = (
        hashlib.sha256(secret + n.to_bytes(4)).digest() for n in range(1 + len(text) // 32)
    )
    sealed = (int.from_bytes(text) ^ int.from_bytes(b"".join(blocks))).to_bytes(len(text))
    return base64.b64encode(name[:NAME_BYTES]).decode(), base64.b64encode(sealed).decode()
