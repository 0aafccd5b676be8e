"""The desk's private folder, and the files that no upload of a campaign may replace."""

from dataclasses import replace
from pathlib import Path

from calc.findings import InputError, error
from calc.workbook.campaign import Entry
from calc.workbook.laboratory import read_laboratory
from calc.workbook.linked_files import DESK_FOLDER, is_laboratory, laboratory_file
from calc.workbook.schema import sheets
from calc.workbook.schema.declaration import Kind
from reporting.issuing.laboratory_folders import HOME, POINTER
from reporting.issuing.location import NAME as REGISTER

PRIVATE = DESK_FOLDER


def private_folder(folder: Path) -> Path:
    """The place of the accounts in a laboratory's folder. Only its owner may enter it."""
    place = folder / PRIVATE
    try:
        place.mkdir(mode=0o700, exist_ok=True)
        # A backup may have been restored with wider rights.
        if place.stat().st_mode & 0o077:
            place.chmod(0o700)
    except OSError as problem:
        message = f"{place} cannot be written: {problem.strerror}."
        remedy = "Run the desk as a user who may write to the laboratory's folder."
        raise InputError(error("cannot-write", message, remedy)) from None
    return place


def named_by(laboratory: Path, kind: Kind) -> list[Entry]:
    """The cells in which a laboratory's workbook names its images, or its templates' folder."""
    row = read_laboratory(laboratory, [sheets.LABORATORY]).laboratory
    return [row[c.name] for c in sheets.LABORATORY_FIELDS if c.kind is kind and c.name in row]


def path_of(folder: Path, entry: Entry) -> Path:
    """Where the file that a cell names would lie. It need not exist."""
    return folder / str(entry.value).replace("\\", "/")


def is_open_place(folder: Path, target: Path) -> bool:
    """Whether a path lies in the folder, outside the register and all that is hidden."""
    parts = _parts_within(folder, target)
    # Windows drops a name's last dots and spaces, and takes what follows a colon for a stream.
    odd = any(part.startswith(".") or part.endswith((".", " ")) or ":" in part for part in parts)
    return bool(parts) and not odd and parts[0] != REGISTER and parts[-1] not in (POINTER, HOME)


def require_unreserved(folder: Path, target: Path) -> None:
    """Refuse to write a campaign's file over the desk's, the register's or a manager's own."""
    if not is_open_place(folder, target):
        finding = error("name-reserved", "No upload can have this name.", "Rename the file.")
    elif is_laboratory(target.resolve()) or _is_the_laboratorys(folder, target):
        message = "This name belongs to the laboratory's own workbook, logo, mark or templates."
        remedy = "Rename the file. Only a manager can replace those."
        finding = error("name-reserved", message, remedy)
    else:
        return
    raise InputError(replace(finding, file=target.name))


def _is_the_laboratorys(folder: Path, target: Path) -> bool:
    laboratory = laboratory_file(folder)
    if laboratory is None:
        return False
    parts = _parts_within(folder, target)
    images = (_parts_within(folder, path_of(folder, e)) for e in named_by(laboratory, Kind.IMAGE))
    template = Path(parts[-1]).suffix in (".j2", ".css", ".po")
    return template or parts in images


def _parts_within(folder: Path, target: Path) -> tuple[str, ...]:
    """A path from the folder, in lower case and with links followed; empty if it leads out."""
    try:
        return tuple(p.casefold() for p in target.resolve().relative_to(folder.resolve()).parts)
    except OSError, ValueError, RuntimeError:
        return ()
