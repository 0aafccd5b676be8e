"""The register's files.

A report is issued at the moment that its record is committed. Its files are on the disk before
that, in a folder that a marker file declares unfinished. So after a crash, a folder with a marker
and no record was never issued and can go, while one with neither is never touched: that is a
report whose record was lost.
"""

import contextlib
import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from calc.workbook.snapshot import digest
from reporting.files import write_to_disk
from reporting.issuing import disk, recovery
from reporting.issuing.database import explained
from reporting.issuing.numbers import key_of
from reporting.issuing.refusal import Refusal
from reporting.issuing.register import Register, Report

ISSUED = "issued.pdf"
_DEVICES = re.compile("CON|PRN|AUX|NUL|COM[0-9]|LPT[0-9]", re.IGNORECASE)
"""Names that Windows keeps for devices, whatever their ending."""


def file_name(number: str) -> str:
    """A report's number as a name that is safe on every file system.

    A digest keeps apart numbers such as 1/2 and 1_2.
    """
    safe = re.sub(r"[^A-Za-z0-9-]+", "_", number).strip("_-")[:60]
    if safe == number and not _DEVICES.fullmatch(safe):
        return safe
    return f"{safe or 'report'}_{digest(key_of(number).encode())[:8]}"


def folder_for(number: str) -> str:
    return f"archive/{file_name(number)}"


def store(register: Register, folder: str, files: Mapping[str, bytes]) -> None:
    """Write a report's files. Call it within a writing transaction, which keeps others out."""
    sweep(register)
    target = register.folder / folder
    if target.exists():
        raise Refusal(
            f"{target} exists, but the register has no record of it. "
            "Run towcert register --rebuild."
        )
    target.parent.mkdir(exist_ok=True)
    write_to_disk(_marker(target), b"")
    disk.flush(target.parent)
    try:
        for name, data in files.items():
            disk.put(target / name, data)
        for parent in {
            p
            for name in files
            for p in (target / name).parents
            if p.is_relative_to(register.folder)
        }:
            disk.flush(parent)
    except OSError:
        with contextlib.suppress(OSError):
            sweep(register)
        raise


def add(register: Register, report: Report, name: str, data: bytes) -> None:
    """A further file for an issued report. A crash may have left one that was never recorded."""
    path = register.folder / report.folder / name
    disk.remove(path)
    disk.put(path, data)
    disk.flush(path.parent)
    register.add_file(report.number, name, digest(data))


def finish(register_folder: Path, folder: str) -> None:
    """Mark a report's folder as whole, after the commit. If this fails, the next sweep does it."""
    with contextlib.suppress(OSError):
        _marker(register_folder / folder).unlink()


def sweep(register: Register) -> None:
    recorded = {report.folder for report in register.reports()}
    for marker in register.folder.glob(f"archive/*{recovery.MARKER}"):
        target = marker.with_suffix("")
        if f"archive/{target.name}" not in recorded:
            disk.remove(target)
        marker.unlink(missing_ok=True)


def fetch(register: Register, report: Report, name: str) -> bytes:
    """An archived file, if it is still the one that was recorded."""
    path = register.folder / report.folder / name
    data = None
    with explained(register.folder), contextlib.suppress(FileNotFoundError, NotADirectoryError):
        data = path.read_bytes()
    if data is None or digest(data) != report.files[name]:
        raise Refusal(
            f"{path} is {'missing' if data is None else 'not the file that was archived'}. "
            "Restore it from a backup."
        )
    return data


def problems(register: Register) -> Iterator[str]:
    """Where the records and the files disagree."""
    reports = register.reports()
    for report in reports:
        for name in report.files:
            try:
                fetch(register, report, name)
            except Refusal as problem:
                yield f"{report.number}: {problem}"
    for folder in recovery.unrecorded(register.folder, {report.folder for report in reports}):
        yield f"{folder} has no record. If it is a report, run towcert register --rebuild."


def _marker(target: Path) -> Path:
    return target.with_name(target.name + recovery.MARKER)
