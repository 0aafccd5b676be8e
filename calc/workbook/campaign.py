"""A campaign as typed records: every value in SI, with its unit as typed and its cell."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from calc.findings import Finding
from calc.metrology.quantities import PURE, Unit
from calc.workbook.account import SheetAccount
from calc.workbook.values.units import ACCELERATION, STANDARD_GRAVITY

LABORATORY_FILE = "laboratory.xlsx"
FORMAT = 2
"""The newest version of the workbook format that this release reads."""
CALIBRATION_WORKBOOK = "Calibration workbook"
INPUTS_FORMAT = 1
"""That of inputs.json."""


@dataclass(frozen=True)
class Entry:
    """One cell's content."""

    value: float | str | date
    cell: str
    unit: Unit = PURE

    @property
    def number(self) -> float:
        if not isinstance(self.value, float):
            raise TypeError(f"{self.cell} is not declared as a number")
        return self.value


@dataclass(frozen=True)
class Row:
    """A row of a table by column, or a form by field. An empty cell has no entry.

    `blanks` are the cells that a form offers for the fields that it lacks. `faulty` are the names
    whose cells could not be read. A campaign with any is refused.
    """

    entries: Mapping[str, Entry] = field(default_factory=dict)
    blanks: Mapping[str, str] = field(default_factory=dict)
    faulty: tuple[str, ...] = ()

    def __contains__(self, name: str) -> bool:
        return name in self.entries

    def __getitem__(self, name: str) -> Entry:
        return self.entries[name]

    def get(self, name: str) -> Entry | None:
        return self.entries.get(name)

    def number(self, name: str) -> float | None:
        return self[name].number if name in self else None

    def text(self, name: str) -> str:
        return str(self[name].value) if name in self else ""

    def day(self, name: str) -> date | None:
        value = self[name].value if name in self else None
        return value if isinstance(value, date) else None

    def names(self, name: str) -> tuple[str, ...]:
        """The items of a list typed into one cell."""
        items = (item.strip() for item in re.split(r"[;,\n]", self.text(name)))
        return tuple(item for item in items if item)

    def cells(self, *names: str) -> tuple[str, ...]:
        """The cells of these columns or fields, filled or not, as far as the sheet has them."""
        found = (self[name].cell if name in self else self.blanks.get(name) for name in names)
        return tuple(cell for cell in found if cell)

    @cached_property
    def span(self) -> str:
        """The range that holds the row's filled cells."""
        return span(entry.cell for entry in self.entries.values())


@dataclass(frozen=True, eq=False)
class Channel:
    """One column of a log.

    `logged` are the samples in `unit`, as the log has them. `values` are in SI.
    """

    logged: NDArray[np.float64]
    unit: Unit
    cells: str

    @cached_property
    def values(self) -> NDArray[np.float64]:
        return self.logged * self.unit.factor


@dataclass(frozen=True, eq=False)
class Log:
    """A logger's record: its channels against time.

    `time` is in seconds: as the log gives it or, from a clock, since the first sample.
    """

    time: NDArray[np.float64]
    channels: Mapping[str, Channel]


@dataclass(frozen=True)
class Campaign:
    """Everything that a certificate is made from.

    `shared` names the sheets that came from laboratory.xlsx. `files` holds the logo and the
    laboratory's own templates, by the names that the workbook gives them, as `logs` does the logs.
    `linked` is the campaign of a calibration that this one uses, and `cited` are the other tests
    that it rests on, by the fields that name them. `accounts` say what became of each cell. They
    describe the files, and are no input. Nor are `whole_sheets`: the laboratory's tables, with the
    rows that only other campaigns use.
    """

    method: str
    fields: Row
    laboratory: Row
    tables: Mapping[str, tuple[Row, ...]]
    shared: tuple[str, ...] = ()
    files: Mapping[str, bytes] = field(default_factory=dict)
    logs: Mapping[str, Log] = field(default_factory=dict)
    linked: Campaign | None = None
    accounts: tuple[SheetAccount, ...] = ()
    whole_sheets: Mapping[str, tuple[Row, ...]] = field(default_factory=dict)
    cited: Mapping[str, Campaign] = field(default_factory=dict)

    @property
    def links(self) -> dict[str, Campaign]:
        """The campaigns that this one names, by their fields: its calibration and those cited."""
        return ({CALIBRATION_WORKBOOK: self.linked} if self.linked else {}) | dict(self.cited)

    def with_links(self, title: str = "") -> Iterator[tuple[str, Campaign]]:
        """This campaign and all behind it, each with a title such as "Resistance workbook: "."""
        yield title, self
        for name, other in self.links.items():
            yield from other.with_links(f"{title}{name}: ")

    @property
    def specimen(self) -> bool:
        """Whether the certificate is marked SPECIMEN: by the campaign, or by its laboratory."""
        return "yes" in (self.fields.text("Specimen"), self.laboratory.text("Specimen"))

    def rows(self, sheet: str) -> tuple[Row, ...]:
        return self.tables.get(sheet, ())

    def all_rows(self, sheet: str) -> tuple[Row, ...]:
        """A sheet's rows with those that are no input. Only an unprinted finding may use them."""
        return self.whole_sheets.get(sheet) or self.rows(sheet)

    def quantity_row(self, symbol: str) -> Row | None:
        return next((row for row in self.rows("Quantities") if row.text("Symbol") == symbol), None)

    def quantity(self, symbol: str) -> Entry | None:
        row = self.quantity_row(symbol)
        return row.get("Value") if row else None

    def with_file(self, finding: Finding) -> Finding:
        """The finding, naming laboratory.xlsx where that is the file to open."""
        shared = finding.cells and finding.cells[0].rpartition("!")[0] in self.shared
        name = next((account.file for account in self.accounts if account.file), LABORATORY_FILE)
        return replace(finding, file=name) if shared and not finding.file else finding

    @property
    def gravity(self) -> float:
        """The campaign's g, or else the laboratory's, or else the standard one."""
        stated = self.quantity("g")
        if stated and stated.unit.si == ACCELERATION:
            return stated.number
        return self.laboratory.number("Gravity") or STANDARD_GRAVITY

    @property
    def formulas(self) -> list[str]:
        """The texts of the formulas, as far as they could be read."""
        entries = (row.entries.get("Formula") for row in self.tables.get("Formulas", ()))
        return [str(entry.value) for entry in entries if entry]


def method_named_by(field_name: str) -> str:
    """The method of the campaign that a field must name.

    >>> method_named_by("Open water workbook")
    'open water'
    """
    return field_name.removesuffix(" workbook").casefold()


def file_of(cell: str) -> str:
    """The linked workbook that a cell is in. It is empty for any other cell.

    >>> file_of("[hull.xlsx]Runs!B2"), file_of("Runs!B2")
    ('hull.xlsx', '')
    """
    return cell[1:].rpartition("]")[0] if cell.startswith("[") else ""


def condition_key(condition: Entry | None) -> str:
    """What tells one condition from another. Signs count, as in "trim +1" and "trim -1"."""
    return "".join(str(condition.value).casefold().split()) if condition else ""


def span(cells: Iterable[str]) -> str:
    """The rectangle around cells or ranges of one sheet.

    >>> span(["Runs!B2", "Runs!A10"])
    'Runs!A2:B10'
    """
    places = [cell.rpartition("!") for cell in cells]
    corners = [found for *_, place in places for found in re.findall(r"([A-Z]+)(\d+)", place)]
    columns = sorted((column for column, _ in corners), key=lambda name: (len(name), name))
    rows = sorted(int(row) for _, row in corners)
    first, last = f"{columns[0]}{rows[0]}", f"{columns[-1]}{rows[-1]}"
    return f"{places[0][0]}!{first}" + ("" if first == last else f":{last}")


def ranges(cells: Iterable[str]) -> tuple[str, ...]:
    """Single cells, with neighbours in a column joined, so that no other cell is included.

    >>> ranges(["Runs!B2", "Runs!B3", "Runs!B5"])
    ('Runs!B2:B3', 'Runs!B5')
    """
    runs: list[list[str]] = []
    following = ""
    for cell in dict.fromkeys(cells):
        if cell != following:
            runs.append([])
        runs[-1].append(cell)
        following = re.sub(r"\d+$", lambda row: str(int(row[0]) + 1), cell)
    return tuple(span(run) if len(run) > 1 else run[0] for run in runs)
