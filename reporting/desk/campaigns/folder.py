"""The laboratory's folder that a desk serves: its campaigns, and its register."""

import os
import threading
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from calc.findings import InputError
from calc.workbook.formats.book import SUFFIXES
from calc.workbook.linked_files import is_laboratory, workbooks_in
from reporting.desk import workers
from reporting.desk.campaigns.headline import Headline, is_below, read_headline
from reporting.desk.campaigns.history import History
from reporting.files import stamp_of
from reporting.issuing import database, laboratory_folders, location
from reporting.issuing.following import latest
from reporting.issuing.location import Location
from reporting.issuing.register import Register


@dataclass(frozen=True)
class Folder:
    """A campaign's name is its workbook's path from here, such as `2011/tug60.xlsx`.

    Whoever changes the campaigns' files or stages holds `turn`. `key` signs what is issued.
    """

    path: Path
    named_register: Path | None = None
    key: Path | None = None
    turn: threading.RLock = field(default_factory=threading.RLock)

    @property
    def history(self) -> History:
        return History(self.path)

    @property
    def place(self) -> Location:
        """Where a campaign in this very folder is recorded."""
        return location.of_workbook(self.path / "any", self.named_register)

    def register(self) -> Register | None:
        """The register as it is now, only to be read; None before the first approval."""
        folder = self.place.folder
        return latest(folder) if database.exists(folder) else None

    def campaigns(self) -> list[str]:
        """The workbooks here, and in the subfolders that have their own laboratory.xlsx."""
        below = filter(self._holds_campaigns, laboratory_folders.folders_in(self.path))
        books = (book for place in (self.path, *below) for book in workbooks_in(place))
        return [self.name_of(book) for book in books if _is_campaign(book)]

    def workbook(self, name: str) -> Path | None:
        """The workbook of one of the `campaigns`; None for any other name."""
        if "\\" in name or not is_below(name) or len(PurePosixPath(name).parts) > 2:
            return None
        path = self.path / name
        listed = path.parent == self.path or self._holds_campaigns(path.parent)
        # By its exact name, or a campaign would have two histories where letter case is ignored.
        return (
            path if listed and _is_campaign(path) and path.name in _names_in(path.parent) else None
        )

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.path).as_posix()

    def headlines(self) -> dict[str, Headline]:
        """Every campaign's headline. It reads the workbooks that were saved since the last time."""
        known, found = self.history.headlines(), {}
        for name in self.campaigns():
            stamp = stamp_of(self.path / name)
            if name not in known or known[name].stamp != stamp:
                try:
                    known[name] = workers.run(read_headline, self.path / name)
                except InputError as problem:
                    if problem.findings[0].code == "desk-busy":  # No fault of this workbook.
                        raise
                    known[name] = Headline(stamp)
                self.history.note(name, known[name])
            found[name] = known[name]
        return found

    def _holds_campaigns(self, folder: Path) -> bool:
        plain = not (folder.name.startswith(".") or folder.is_symlink())
        return plain and laboratory_folders.has_workbook(folder)


def named_by(headlines: dict[str, Headline], file: str) -> list[str]:
    """The campaigns whose workbooks name a file. Letter case does not count, as on Windows."""
    return [
        name
        for name, headline in headlines.items()
        if any(beside(name, own).casefold() == file.casefold() for own in headline.files)
    ]


def beside(campaign: str, file: str) -> str:
    """The path from the laboratory's folder of a file that a campaign names."""
    return "/".join([*campaign.split("/")[:-1], file])


def _is_campaign(path: Path) -> bool:
    if path.suffix.lower() not in SUFFIXES or is_laboratory(path) or path.name.startswith("~$"):
        return False
    return path.name.isprintable() and path.is_file()


def _names_in(folder: Path) -> list[str]:
    return os.listdir(folder)  # noqa: PTH208
