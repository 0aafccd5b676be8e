"""Which laboratory a folder belongs to, and the two small files that tie it to its register."""

import contextlib
import os
from dataclasses import replace
from pathlib import Path

from calc.findings import InputError, error
from calc.workbook.linked_files import is_laboratory, workbooks_in
from reporting.files import write_together

INPUTS = "inputs"
POINTER = "register-location.txt"
"""In a laboratory's folder: where its register is."""
HOME = "laboratory-location.txt"
"""In a register's folder: where its laboratory is."""
_HEADING = """\
# Where {what} is: a full path, or one from this folder.
# If computers reach it by different paths, give each on a line of its own.
"""


def has_workbook(folder: Path) -> bool:
    """Whether a folder holds a laboratory.xlsx."""
    return any(is_laboratory(path) for path in workbooks_in(folder, "laboratory"))


def has_pointer(folder: Path) -> bool:
    return (folder / POINTER).is_file()


def laboratories_around(folder: Path) -> list[Path]:
    """The laboratories' folders that this one is or lies in, the nearest first.

    Where there is none, it is the nearest inputs/ beside it or above, as for a checkout's outputs/.
    """
    found: list[Path] = []
    above = (folder, *folder.parents)
    for place in above:
        if place.name.casefold() == INPUTS:
            return [*found, place]
        if has_workbook(place) or has_pointer(place):
            found.append(place)
    beside = (place / INPUTS for place in above)
    return found or [place for place in beside if has_workbook(place) or has_pointer(place)][:1]


def homes_of(register: Path) -> list[Path]:
    """The laboratory that a register names, or else its neighbours with a laboratory.xlsx."""
    parent = register.resolve().parent
    named = [place for place in paths_in(register / HOME) if has_workbook(place)]
    return named or [place.resolve() for place in (parent / INPUTS, parent) if has_workbook(place)]


def leads_to(laboratory: Path, register: Path) -> bool:
    """Whether a folder has a laboratory.xlsx, and names this register as its own."""
    with contextlib.suppress(InputError):
        return register.resolve() in paths_in(laboratory / POINTER) and has_workbook(laboratory)
    return False


def folders_in(parent: Path) -> list[Path]:
    """The subfolders that we may enter."""
    with contextlib.suppress(OSError):
        return sorted(p for p in parent.iterdir() if os.access(p, os.R_OK | os.X_OK) and p.is_dir())
    return []


def paths_in(file: Path) -> list[Path]:
    """The folders that one of the two files names; none where that file is absent."""
    try:
        lines = [line.strip() for line in file.read_text("utf-8-sig").splitlines()]
        typed = [line.strip('"').replace("\\", "/") for line in lines if not line.startswith("#")]
        paths = [(file.parent / line).resolve() for line in typed if line]
    except FileNotFoundError, NotADirectoryError:
        return []
    except OSError, ValueError, RuntimeError:
        paths = []
    if not paths:
        remedy = "Check that you may read it. It must hold the folder's path, saved as UTF-8."
        finding = error("register", "It cannot be read, or names no folder.", remedy)
        raise InputError(replace(finding, file=str(file)))
    return paths


def tie(laboratory: Path, register: Path) -> bool:
    """Let each name the other, unless it names one already. Returns whether the laboratory does."""
    if has_workbook(laboratory):
        _note(register / HOME, laboratory, "this register's laboratory")
    _note(laboratory / POINTER, register, "this laboratory's register")
    return has_pointer(laboratory)


def add_home(register: Path, laboratory: Path) -> None:
    """Let a register name this laboratory too. Its former lines may serve other computers."""
    file = register / HOME
    with contextlib.suppress(InputError, OSError, UnicodeError):
        former = file.read_bytes().rstrip() + b"\n"
        write_together({file: former + _line(register, laboratory).encode()})


def _note(file: Path, target: Path, what: str) -> None:
    with contextlib.suppress(InputError, OSError, UnicodeError):
        if not file.exists():
            text = _HEADING.format(what=what) + _line(file.parent, target)
            write_together({file: text.encode()})


def _line(folder: Path, target: Path) -> str:
    start, target = folder.resolve(), target.resolve()
    # Neighbours are moved together, and mounted together under any name.
    near = target.is_relative_to(start.parent) and start.parent != start.parent.parent
    path = Path(os.path.relpath(target, start)) if near else target
    return f"{path.as_posix()}\n"
