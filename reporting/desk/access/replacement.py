"""Trying out a new laboratory.xlsx with its images, and putting it in place of the old."""

import contextlib
import shutil
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory

from calc.findings import InputError, error
from calc.pipeline.laboratory import check_laboratory
from calc.workbook.campaign import LABORATORY_FILE, Entry
from calc.workbook.faults import quoted
from calc.workbook.linked_files import locate
from calc.workbook.schema.declaration import Kind
from calc.workbook.tables.personnel import Appointment, read_personnel
from reporting.certificate.images import printable
from reporting.desk.access.losses import lost_records
from reporting.desk.access.private import is_open_place, named_by, path_of, private_folder
from reporting.files import write_together
from reporting.workbooks.new import LABORATORY, new_workbook

IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".svg")
_PREVIOUS = "previous"
_LOST_FILES = ("file-missing", "file-outside", "file-unreadable", "too-large")


@dataclass(frozen=True)
class Trial:
    """What a new workbook would bring: its staff, each uploaded image's place, and its losses."""

    appointments: tuple[Appointment, ...]
    places: dict[str, Path]
    losses: tuple[str, ...]


def blank_laboratory() -> bytes:
    """The workbook that `towcert new laboratory` writes."""
    with TemporaryDirectory() as folder:
        file = Path(folder) / LABORATORY_FILE
        new_workbook(LABORATORY, file, example=False)
        return file.read_bytes()


def try_out(target: Path, workbook: bytes, images: Mapping[str, bytes]) -> Trial:
    """Check a workbook as if it lay at `target`, with the images beside it. Nothing is changed.

    Raises `InputError` for its errors, and where its logo, mark or templates cannot be had.
    """
    folder = target.parent
    with TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        trial = scratch / target.name
        trial.write_bytes(workbook)
        try:
            entries = named_by(trial, Kind.IMAGE)
            places = dict(_stage(entry, folder, scratch, images) for entry in entries)
            for entry in named_by(trial, Kind.FOLDER):
                _stage_templates(entry, folder, scratch)
            lost = [found for found in check_laboratory(trial) if found.code in _LOST_FILES]
            if lost:
                raise InputError(*lost)
            for entry in entries:
                printable(path_of(scratch, entry).read_bytes(), entry)
        except InputError as problem:
            raise InputError(*(replace(f, file=target.name) for f in problem.findings)) from None
        for name in images.keys() - places.keys():
            message = "Neither Logo nor Accreditation mark names this file."
            remedy = "Write its name in the sheet Laboratory, or rename the file."
            raise InputError(replace(error("not-read", message, remedy), file=name))
        losses = tuple(lost_records(target, trial))
        return Trial(read_personnel(trial), {name: places[name] for name in images}, losses)


def kept_since(target: Path, workbook: bytes) -> str:
    """When these very bytes were last replaced at `target`; empty if they never were."""
    kept = sorted((private_folder(target.parent) / _PREVIOUS).glob(f"*/{target.name}"))
    same = [file.parent.name for file in kept if file.read_bytes() == workbook]
    return same[-1][:16].replace(".", ":") if same else ""


def put_in_place(folder: Path, files: Mapping[Path, bytes]) -> Path | None:
    """Write the files, all or none. Returns the folder that keeps those that they replace."""
    kept = private_folder(folder) / _PREVIOUS / f"{datetime.now():%Y-%m-%d %H.%M.%S.%f}"
    former = {kept / path.relative_to(folder): path.read_bytes() for path in files if path.exists()}
    write_together(former)
    write_together(files)
    return kept if former else None


def _stage(
    entry: Entry, folder: Path, scratch: Path, images: Mapping[str, bytes]
) -> tuple[str, Path]:
    """Give the trial the image that a cell names: the uploaded one, or else the present one."""
    place, copy = path_of(folder, entry), path_of(scratch, entry)
    inside = is_open_place(folder, place) and is_open_place(scratch, copy)
    if not inside or place.suffix.lower() not in IMAGE_SUFFIXES:
        message = f"{quoted(entry.value)} is no PNG, JPEG or SVG file in the laboratory's folder."
        remedy = "Give the image's name alone, such as logo.png."
        raise InputError(error("file-outside", message, remedy, entry.cell))
    if place.name in images:
        write_together({copy: images[place.name]})
    else:
        # The check names a missing file, with its cell.
        with contextlib.suppress(OSError):
            write_together({copy: place.read_bytes()})
    return place.name, place


def _stage_templates(entry: Entry, folder: Path, scratch: Path) -> None:
    for file in locate(folder, entry).rglob("*"):
        if file.suffix in (".j2", ".css", ".po") and file.is_file():
            copy = scratch / file.relative_to(folder)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
