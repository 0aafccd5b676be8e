"""Finding a laboratory's one register, from whichever folder a command runs."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from reporting.issuing import database, second_register
from reporting.issuing import laboratory_folders as folders
from reporting.issuing.examples_apart import EXAMPLES_REGISTER, is_example_in_laboratory
from reporting.issuing.laboratory_folders import HOME, INPUTS, POINTER

NAME, OUTPUTS = "register", "outputs"


@dataclass(frozen=True)
class Location:
    """The register for a workbook, which need not exist yet.

    `laboratory` is the folder that is tied to it. `around` are all whose staff lists hold for the
    workbook. `others` are the laboratory's registers that a named one was preferred to. An
    `example` lies in a real laboratory's folder, and is no campaign of that laboratory.
    """

    folder: Path
    laboratory: Path
    workbook: str
    around: tuple[Path, ...]
    others: tuple[Path, ...] = ()
    example: bool = False

    @property
    def notice(self) -> str:
        """What the user must be told before something is recorded here."""
        if self.example:
            return (
                f"{self.workbook} is an example, and no work of this laboratory. The register used "
                f"is {self.folder}. Other commands find it there with --register."
            )
        if not self.others:
            return ""
        return (
            f"This laboratory has another register: {_listed(self.others)}. What is recorded in "
            f"{self.folder} will not be known there."
        )

    def remember(self) -> str:
        """Tie the laboratory to this register, if it has no other. Returns what to say of that."""
        if self.example or self.others or folders.has_pointer(self.laboratory):
            return ""
        if folders.tie(self.laboratory, self.folder):
            return (
                f"The laboratory's register is {self.folder.resolve()} from now on. "
                f"{_shown(self.laboratory / POINTER)} says so."
            )
        return (
            f"{self.laboratory / POINTER} cannot be written, so from another folder you may have "
            f"to name the register: {self.folder.resolve()}."
        )


@dataclass(frozen=True)
class _Survey:
    """What one folder leads to: the pointer in force, what it names, and the registers near by."""

    laboratories: Sequence[Path]
    pointer: Path | None
    pointed: Sequence[Path]
    near: Sequence[Path]

    @property
    def present(self) -> list[Path]:
        return _existing(self.pointed)

    def require_present(self) -> None:
        if self.pointer and not self.present:
            message = f"This laboratory's register is {_listed(self.pointed)}, which is not there."
            remedy = (
                "Connect its drive, or restore it from a backup. If it has moved, correct this "
                "file. Only to start afresh, and forget which numbers are used, delete this file."
            )
            raise database.unusable(_shown(self.pointer), message, remedy)

    def candidates(self, more: Iterable[Path] = ()) -> list[Path]:
        """The registers that may be this laboratory's. Beside its own, another's is no rival."""
        found = list(dict.fromkeys([*self.present, *self.near, *more]))
        if not self.pointer:
            return found
        return [r for r in found if r in self.pointed or not self.excludes(folders.homes_of(r))]

    def excludes(self, homes: Sequence[Path]) -> bool:
        return bool(homes) and not set(homes) & set(self.laboratories)


def of_workbook(workbook: Path, named: Path | None = None) -> Location:
    """The register of a workbook's laboratory, or the named one. Raises `InputError` in doubt."""
    with database.explained(named or workbook.parent):
        if is_example_in_laboratory(workbook):
            folder = named or EXAMPLES_REGISTER
            return Location(folder, EXAMPLES_REGISTER.parent, workbook.name, (), example=True)
        own, laboratory = _of_campaigns(workbook.parent)
        independent = any(map(folders.has_workbook, own.laboratories))
        here = _here(look_below=not independent)
        # A register that names another laboratory is not ours just because we stand beside it.
        claimed = [
            register
            for register in here.candidates()
            if independent and own.excludes(folders.paths_in(register / HOME))
        ]
        found = own.candidates(r for r in here.candidates() if r not in claimed)
        name = _name_within(laboratory, workbook)
        location = Location(named or Path(), laboratory, name, tuple(own.laboratories))
        if named:
            if not database.exists(named):
                database.require_accessible(named)
                own.require_present()
            theirs = own.candidates() + ([] if own.present else list(own.pointed))
            return replace(
                location, others=tuple(_shown(r) for r in theirs if r != named.resolve())
            )
        own.require_present()
        if not (found or independent):
            here.require_present()
        beside = laboratory.name.casefold() == INPUTS or laboratory.parent == Path.cwd().resolve()
        new = (laboratory.parent if beside else laboratory) / NAME
        if not (found or claimed):
            second_register.require_none_beside(laboratory, NAME)
        return replace(location, folder=_only(found or [*claimed, new]))


def laboratory_of(workbook: Path) -> tuple[Path, str]:
    """The folder of a workbook's laboratory, and the workbook's path from there."""
    with database.explained(workbook.parent):
        if is_example_in_laboratory(workbook):
            return EXAMPLES_REGISTER.parent, workbook.name
        laboratory = _of_campaigns(workbook.parent)[1]
    return laboratory, _name_within(laboratory, workbook)


def of_this_folder(named: Path | None = None) -> Path | None:
    """The register for a command without a workbook; None where this folder leads to none."""
    if named:
        return named
    with database.explained(Path()):
        here = _here(look_below=True)
        here.require_present()
        return _only(found) if (found := here.candidates()) else None


def laboratories_here() -> list[Path]:
    """The laboratories' folders that the working folder leads to."""
    here = Path.cwd().resolve()
    top = next((p.parent for p in (here, *here.parents) if p.name == OUTPUTS), here)
    return folders.laboratories_around(here) or list(
        filter(folders.has_pointer, folders.folders_in(top))
    )


def _name_within(laboratory: Path, workbook: Path) -> str:
    path = workbook.parent.resolve() / workbook.name
    within = path.relative_to(laboratory) if path.is_relative_to(laboratory) else path
    return within.as_posix().encode(errors="replace").decode()


def _of_campaigns(folder: Path) -> tuple[_Survey, Path]:
    """The survey from a workbook's folder, and its laboratory's folder."""
    real, typed = folder.resolve(), Path(os.path.abspath(folder))  # noqa: PTH100
    if register := _enclosing(real):
        # An archived workbook is no laboratory of its own.
        homes = folders.homes_of(register) or [register]
        return _Survey(homes, None, [], [register]), homes[0]
    # Through a link, a folder lies in two places, and a register may be beside either.
    views = [(view, folders.laboratories_around(view)) for view in dict.fromkeys((real, typed))]
    views = [view for view in views if view[1]] or [(real, [real])]
    survey = _survey(
        [place for _, around in views for place in around],
        [place for view, around in views for place in _up_to(view, around)],
    )
    return survey, survey.pointer.parent if survey.pointer else views[0][1][-1].resolve()


def _here(look_below: bool) -> _Survey:
    folder = Path.cwd().resolve()
    if register := _enclosing(folder):
        return _Survey([], None, [], [register])
    if around := folders.laboratories_around(folder):
        return _survey(around, _up_to(folder, around))
    top = next((p.parent for p in (folder, *folder.parents) if p.name == OUTPUTS), folder)
    survey = _survey([], [folder, top])
    if survey.near or not look_below:
        return survey
    below = [_survey([pointer.parent], []) for pointer in sorted(top.glob(f"*/{POINTER}"))]
    return (
        below[0]
        if len(below) == 1
        else _Survey([], None, [], _existing(r for s in below for r in s.pointed))
    )


def _survey(laboratories: Sequence[Path], places: Iterable[Path]) -> _Survey:
    real = [place.resolve() for place in laboratories]
    pointer = next((place / POINTER for place in real if folders.has_pointer(place)), None)
    pointed = folders.paths_in(pointer) if pointer else []
    default_paths = [place / NAME for place in places]
    survey = _Survey(real, pointer, pointed, _existing(default_paths))
    if not (survey.present if pointer else survey.near):
        for path in pointed or default_paths:
            database.require_accessible(_shown(path))
    return survey


def _up_to(folder: Path, laboratories: Sequence[Path]) -> list[Path]:
    """The folders in which release 0.1.0 was probably run: from here to beside the laboratory's."""
    top = laboratories[-1].parent
    return [*(p for p in (folder, *folder.parents) if p.is_relative_to(top)), laboratories[-1]]


def _enclosing(folder: Path) -> Path | None:
    """The register that a folder is, or in whose archive it lies."""
    above = (folder, *folder.parents)
    places = [place.parent for place in above if place.name == "archive"]
    return next(
        iter(_existing([*places, *([] if folders.has_workbook(folder) else [folder])])), None
    )


def _existing(registers: Iterable[Path]) -> list[Path]:
    return list(dict.fromkeys(folder.resolve() for folder in registers if database.exists(folder)))


def _only(registers: Sequence[Path]) -> Path:
    if len(registers) > 1:
        message = f"More than one register could be meant: {_listed(registers)}."
        remedy = f"Name one with --register. {second_register.how_to_join(registers)}"
        raise database.unusable(_shown(registers[0]), message, remedy)
    return _shown(registers[0])


def _shown(path: Path) -> Path:
    """A path from the working folder, if it lies below it."""
    here = Path.cwd().resolve()
    return path.relative_to(here) if here in path.parents else path


def _listed(paths: Iterable[Path]) -> str:
    return " and ".join(str(_shown(path)) for path in paths)
