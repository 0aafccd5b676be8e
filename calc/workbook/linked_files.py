"""Files that a workbook names: its logo, its templates, its logs, its pictures."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from calc.findings import Finding, InputError, Severity, blocker, error
from calc.workbook import limits
from calc.workbook.campaign import LABORATORY_FILE, Campaign, Entry, Row
from calc.workbook.faults import quoted
from calc.workbook.formats.book import SUFFIXES
from calc.workbook.formats.files import read_file
from calc.workbook.formats.photographs import print_copy
from calc.workbook.schema import sheets
from calc.workbook.schema.declaration import Kind
from calc.workbook.schema.enclosures import FULL, PICTURES, TEXT

DESK_FOLDER = ".towcert-desk"
"""Holds the desk's accounts, so no workbook may name a file in it."""
TEMPLATES = "templates/"
"""What the names of the laboratory's templates begin with in `Campaign.files`."""
_TEMPLATE_KINDS = (".j2", ".css", ".po")
PICTURE = "Picture "
"""What the names of the pictures' print copies begin with in `Campaign.files`."""
_HALF_WIDTH_PIXELS, _FULL_WIDTH_PIXELS = 1200, 2000
"""At least 275 to the inch, on paper."""
FRAME = "certificate.html.j2"
"""The template that holds all others."""
_PLACED_BY = {
    TEXT.name: ("summary.html.j2", "photographs.html.j2", "paragraphs.html.j2"),
    PICTURES.name: ("photographs.html.j2", "enclosures.css"),
}


def workbooks_in(folder: Path, start: str = "") -> list[Path]:
    """A folder's workbooks of every format, without lock files and hidden files.

    Only names with this `start`, in any letter case, become paths, of which hundreds are slow.
    """
    try:
        names = [name for name in os.listdir(folder) if not name.startswith(("~$", "."))]  # noqa: PTH208
    except OSError:
        return []
    paths = (folder / name for name in names if name.casefold().startswith(start.casefold()))
    return sorted(path for path in paths if path.suffix.lower() in SUFFIXES)


def workbook_named(folder: Path, stem: str) -> Path | None:
    """The folder's workbook of this name, in any format and letter case. Two are refused."""
    found = [path for path in workbooks_in(folder, stem) if path.stem.casefold() == stem.casefold()]
    if len(found) > 1:
        message = f"{' and '.join(path.name for path in found)} have the same name."
        finding = error("name-twice", message, "Keep one in this folder, or rename the others.")
        raise InputError(replace(finding, file=found[0].name))
    return found[0] if found else None


def laboratory_file(folder: Path) -> Path | None:
    """The folder's laboratory.xlsx, in any format and letter case. Two are refused."""
    return workbook_named(folder, Path(LABORATORY_FILE).stem)


def is_laboratory(path: Path) -> bool:
    """Whether a file has the name of the laboratory's workbook."""
    return path.stem.casefold() == Path(LABORATORY_FILE).stem and path.suffix.lower() in SUFFIXES


def locate(folder: Path, entry: Entry) -> Path:
    """The path of a file that a cell names, which must lie within the workbook's folder.

    A workbook from elsewhere must not pull any file of this computer into a certificate.
    """
    path = folder / str(entry.value).replace("\\", "/")
    try:
        inside, exists = path.resolve().is_relative_to(folder.resolve()), path.exists()
        inside &= DESK_FOLDER not in map(str.casefold, path.resolve().parts)
        # A copy of the folder, such as the register's, must find it too.
        inside &= (
            not Path(str(entry.value)).is_absolute() and ".." not in path.parts[len(folder.parts) :]
        )
    except OSError, ValueError, RuntimeError:
        inside, exists = True, False
    if not inside:
        message = f"{quoted(entry.value)} is not a path within the workbook's folder."
        raise InputError(
            error("file-outside", message, "Copy it there, and give its name alone.", entry.cell)
        )
    if not exists:
        message = f"There is no {quoted(entry.value)} in the workbook's folder."
        raise InputError(
            error("file-missing", message, "Put it there, or mend the name.", entry.cell)
        )
    return path


def read_named(folder: Path, entry: Entry, most_bytes: int) -> bytes:
    """The bytes of the file that a cell names."""
    path = locate(folder, entry)
    try:
        return read_file(path, most_bytes)
    except InputError as problem:
        raise _about(entry, problem) from None


def _about(entry: Entry, problem: InputError) -> InputError:
    """A file's fault, with the name and the cell that lead to that file."""
    finding = problem.findings[0]
    message = f"{quoted(entry.value)}: {finding.message}"
    return InputError(replace(finding, message=message, cells=(entry.cell,)))


def laboratory_files(folder: Path, laboratory: Row, findings: list[Finding]) -> dict[str, bytes]:
    """The laboratory's logo, mark and templates, by their names. A missing one is a blocker."""
    files = {}
    for column in sheets.LABORATORY_FIELDS:
        entry = laboratory.get(column.name)
        try:
            if entry and column.kind is Kind.IMAGE:
                files[str(entry.value)] = read_named(folder, entry, limits.IMAGE_BYTES)
            elif entry and column.kind is Kind.FOLDER:
                files |= _templates(folder, entry)
        except InputError as problem:
            # No number depends on these files, so a draft can do without them.
            findings += [replace(found, severity=Severity.BLOCKER) for found in problem.findings]
    return files


def _templates(folder: Path, entry: Entry) -> dict[str, bytes]:
    own = locate(folder, entry)
    names = sorted(
        p.relative_to(own).as_posix() for p in own.rglob("*") if p.suffix in _TEMPLATE_KINDS
    )
    if not names:
        message = f"{quoted(entry.value)} is no folder with .j2, .css or .po files."
        raise InputError(error("file-missing", message, "Put your templates there.", entry.cell))
    return {
        TEMPLATES + name: read_named(
            folder, replace(entry, value=f"{entry.value}/{name}"), limits.TEMPLATE_BYTES
        )
        for name in names
    }


def picture_files(folder: Path, rows: Sequence[Row], findings: list[Finding]) -> dict[str, bytes]:
    """The print copy of each file that `Pictures` names. One that cannot be made is a blocker."""
    named = [row for row in rows if "File" in row]
    if len(named) > limits.PICTURES:
        message = f"There are more than {limits.PICTURES} pictures."
        remedy = "Send the others apart from the certificate."
        findings.append(blocker("too-large", message, remedy, named[limits.PICTURES]["File"].cell))
        del named[limits.PICTURES :]
    wide = {row.text("File") for row in named if row.text("Width") == FULL}
    files = {}
    for row in named:
        side = _FULL_WIDTH_PIXELS if row.text("File") in wide else _HALF_WIDTH_PIXELS
        # A quarter of the whole is ample for one, and keeps a report with few pictures small.
        share = limits.PRINTED_PICTURES_BYTES // max(len(named), 4)
        try:
            files[PICTURE + row.text("File")] = _picture(folder, row["File"], side, share)
        except InputError as problem:
            findings += [replace(found, severity=Severity.BLOCKER) for found in problem.findings]
    return files


def _picture(folder: Path, entry: Entry, side: int, most_bytes: int) -> bytes:
    original = read_named(folder, entry, limits.PICTURE_BYTES)
    try:
        return print_copy(original, side, most_bytes)
    except InputError as problem:
        raise _about(entry, problem) from None


def unplaced_enclosures(campaign: Campaign) -> Iterator[Finding]:
    """A blocker where the laboratory's own frame has no place for the text or the pictures."""
    frame = campaign.files.get(TEMPLATES + FRAME)
    if frame is None or f"towcert/{FRAME}".encode() in frame:
        return
    for sheet, parts in _PLACED_BY.items():
        lacking = [part for part in parts if part.encode() not in frame]
        if lacking and campaign.rows(sheet):
            message = f"Your own {FRAME} has no place for the sheet {sheet}."
            remedy = f"Copy the lines with {', '.join(lacking)} from this release's file."
            cells = campaign.laboratory.cells("Templates")
            yield blocker("template-incomplete", message, remedy, *cells)


def files_used(workbook: Path, campaign: Campaign) -> dict[str, bytes]:
    """Every file that the campaign was read from, by its path from the workbook's folder."""
    folder = workbook.parent
    laboratory = laboratory_file(folder)
    names = [workbook.name, laboratory.name if laboratory else "", *campaign.logs]
    names += [
        campaign.laboratory.text(c.name) for c in sheets.LABORATORY_FIELDS if c.kind is Kind.IMAGE
    ]
    names += [row.text("File") for row in campaign.rows(PICTURES.name)]
    paths = [folder / name.replace("\\", "/") for name in names if name]
    if own := campaign.laboratory.get("Templates"):
        paths += [path for path in locate(folder, own).rglob("*") if path.suffix in _TEMPLATE_KINDS]
    files = {
        Path(os.path.relpath(path, folder)).as_posix(): path for path in paths if path.is_file()
    }
    used = {
        name: read_file(path, limits.FILE_BYTES)
        for name, path in files.items()
        if not name.startswith("../")
    }
    for field, other in campaign.links.items():
        linked = locate(folder, campaign.fields[field])
        below = Path(os.path.relpath(linked.parent, folder))
        used |= {
            (below / name).as_posix(): data for name, data in files_used(linked, other).items()
        }
    return used
