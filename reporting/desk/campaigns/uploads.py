"""Files that come into the folder: each is checked first, and what it replaces is kept."""

import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path, PurePosixPath

from calc.findings import InputError, error
from calc.workbook import limits
from calc.workbook.formats.book import SUFFIXES
from calc.workbook.formats.files import read_file
from calc.workbook.linked_files import workbook_named
from reporting.desk import workers
from reporting.desk.access.private import require_unreserved
from reporting.desk.campaigns.doubts import lost_changes, other_work, token_of
from reporting.desk.campaigns.file_names import plain_name
from reporting.desk.campaigns.folder import Folder, beside, named_by
from reporting.desk.campaigns.headline import Headline, is_below, read_headline
from reporting.desk.campaigns.history import Kind, Step
from reporting.desk.doubted import Doubted
from reporting.files import write_together
from reporting.issuing.refusal import Refusal

LOGS_AND_PICTURES = (
    *(".csv", ".tsv", ".txt", ".dat", ".asc", ".prn", ".log", ".lvm", ".tdms"),
    *(".jpg", ".jpeg", ".png"),
)
"""Nothing that a program would run, or take for its settings."""


def receive(
    folder: Folder,
    campaign: str | None,
    uploads: Sequence[tuple[str, bytes]],
    by: str,
    confirmed: str = "",
) -> tuple[str, list[str]]:
    """Take a workbook, logs and pictures for a campaign, all or none.

    The workbook becomes the campaign's, whatever its name. Without a campaign, it starts one.
    Returns the campaign's name, and a sentence on each file. Raises `Doubted` for what may be a
    slip, unless that was `confirmed`.
    """
    given = {plain_name(name): data for name, data in uploads}
    books = [name for name in given if Path(name).suffix.lower() in SUFFIXES]
    if not given or (campaign is None and not books):
        raise Refusal("Choose a workbook, with its logs and pictures if it has any.")
    if len(books) > 1 or len({name.casefold() for name in given}) < len(uploads):
        raise Refusal("Drop one workbook at a time, and no two files of one name.")
    name = campaign or books[0]
    present = Headline("")
    if campaign:
        try:
            present = workers.run(read_headline, folder.path / name)
        except InputError as problem:
            # A workbook that cannot be opened can still be replaced.
            if not books or problem.findings[0].code == "desk-busy":
                raise
    if books and books[0].casefold() in (PurePosixPath(f).name.casefold() for f in present.files):
        raise Refusal(
            f"{name} rests on {books[0]}, which is a campaign of its own. Drop it on its own "
            "page or, if it has none yet, under Start a campaign."
        )
    if books and Path(books[0]).suffix.lower() != Path(name).suffix.lower():
        raise Refusal(f"This campaign's workbook is {name}. Save yours in that format.")
    files, named, doubts = {}, present.files, []
    if books:
        files[name] = given.pop(books[0])
        dropped = _headline_of(books[0], files[name])
        named, doubts = dropped.files, list(other_work(present, dropped))
    for file, data in given.items():
        # A browser does not say from which subfolder a file comes, but the workbook does.
        meant = [own for own in named if PurePosixPath(own).name.casefold() == file.casefold()]
        if len(meant) > 1:
            raise Refusal(f"{file} could be {' or '.join(meant)}. Give each a name of its own.")
        files[beside(name, meant[0] if meant and is_below(meant[0]) else file)] = data
    with folder.turn:
        if campaign is None:
            require_free(folder, name)
        return name, put(folder, name, files, by, Kind.UPLOADED, doubts, confirmed)


def require_free(folder: Folder, name: str) -> None:
    """Refuse a new campaign's name where a workbook of any format has it."""
    path = folder.path / name
    require_unreserved(folder.path, path)
    if other := workbook_named(path.parent, path.stem):
        raise Refusal(
            f"There is a campaign {other.name} already. Choose another name. "
            "To replace its workbook, drop yours on that campaign's page."
        )


def put(
    folder: Folder,
    campaign: str,
    files: Mapping[str, bytes],
    by: str,
    kind: Kind,
    doubts: Sequence[str] = (),
    confirmed: str = "",
) -> list[str]:
    """Write a campaign's files, while holding the folder's turn. Returns a sentence on each.

    Both the old and the new bytes are kept first, so a kill at any point loses neither.
    """
    history, said = folder.history, []
    changed: dict[str, bytes] = {}
    former: dict[str, bytes] = {}
    for file, data in files.items():
        target = _target(folder, campaign, file)
        old = read_file(target, limits.FILE_BYTES) if target.exists() else None
        if old == data:
            said.append(f"{file} is unchanged.")
            continue
        if file != campaign:
            _require_own(folder, campaign, file, old is not None)
        changed[file] = data
        if old is None:
            said.append(f"{file} is added.")
        else:
            former[file] = old
            said.append(f"{file} is replaced. Its previous version is kept under History.")
    if kind is Kind.UPLOADED and confirmed != token_of(former):
        known = history.of(campaign)
        lost = (s for f, old in former.items() for s in lost_changes(f, old, files[f], known, by))
        if doubts := [*doubts, *lost]:
            raise Doubted(doubts, token_of(former))
    for file, old in former.items():
        history.keep_found(campaign, file, old)
    steps = [Step(campaign, kind, by, file, history.store(data)) for file, data in changed.items()]
    write_together({folder.path / file: data for file, data in changed.items()})
    for step in steps:
        history.add(step)
    return said


def _headline_of(name: str, workbook: bytes) -> Headline:
    with tempfile.TemporaryDirectory() as scratch:
        write_together({Path(scratch, name): workbook})
        return workers.run(read_headline, Path(scratch, name))


def _target(folder: Folder, campaign: str, file: str) -> Path:
    """Where a file goes. Raises `InputError` unless that is a place for a campaign's file."""
    target = folder.path.joinpath(*map(plain_name, file.split("/")))
    require_unreserved(folder.path, target)
    if file != campaign and target.suffix.lower() not in LOGS_AND_PICTURES:
        remedy = f"Its name must end in one of: {' '.join(LOGS_AND_PICTURES)}."
        raise InputError(error("file-type", f"{file} is no workbook, log or picture.", remedy))
    # A subfolder with campaigns has a laboratory.xlsx and a logo of its own.
    if (home := (folder.path / campaign).parent) != folder.path:
        require_unreserved(home, target)
    if target.resolve() != target or target.is_relative_to(folder.place.folder.resolve()):
        message = f"{file} would lie in the register, or behind a link to another place."
        raise InputError(error("name-reserved", message, "Choose another name."))
    if target.parent.is_dir():
        for other in target.parent.iterdir():
            if other.name.casefold() == target.name.casefold() and other.name != target.name:
                message = f"{file} differs from {other.name} only in letter case."
                raise InputError(
                    error("name-reserved", message, "Use that spelling, or another name.")
                )
    return target


def _require_own(folder: Folder, campaign: str, file: str, exists: bool) -> None:
    """Refuse to write a file that another campaign names, or brought."""
    owners = named_by(folder.headlines(), file)
    owners += [step.campaign for step in folder.history.of_file(file)[:1] if exists]
    others = [name for name in dict.fromkeys(owners) if name != campaign and folder.workbook(name)]
    if others:
        raise Refusal(
            f"The name {file} belongs to the campaign {', '.join(others)}. "
            "Give your file another name, there and in your workbook, and drop both again."
        )
