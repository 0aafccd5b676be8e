"""Cells as a file stores them to a `Grid`, by the same rules for every format."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

from openpyxl.utils.datetime import WINDOWS_EPOCH, from_excel

from calc.findings import Finding, InputError, error, note
from calc.workbook import limits
from calc.workbook.faults import Fault
from calc.workbook.formats.grid import Doubt, Grid, Overlay
from calc.workbook.formats.spreadsheets.number_formats import as_shown, sections
from calc.workbook.formats.spreadsheets.texts import Font, joined

Area = tuple[int, int, int, int]
"""First column, first row, last column, last row."""

LAST_COLUMN = 16_384
SAVE_AS = "Open it and use Save As with the type 'Excel Workbook (*.xlsx)'."
_RECALCULATE = (
    "Open it and save it in Excel or LibreOffice. Press F9 first, or in LibreOffice Ctrl+Shift+F9."
)
UNSAVED = Fault("formula-unsaved", "is a formula with no saved value.", _RECALCULATE)
STALE = Doubt(
    "formula-stale",
    "The workbook was saved without being calculated, so a formula's value may be out of date.",
    _RECALCULATE,
)
STRUCK = Doubt(
    "struck-through",
    "What is struck through was read like the rest.",
    "Delete it, give a run's reason under Exclude, or remove the line through it.",
)
HIDDEN_COLUMN = Doubt(
    "hidden-column", "A hidden column was read like the rest.", "Show it, and check or delete it."
)
_NAMELESS = ("", "Author", "Unknown Author")


@dataclass(frozen=True)
class Style:
    """What matters of a cell's style."""

    number_format: str = "General"
    font: Font = field(default_factory=Font)


PLAIN = Style()


class GridBuilder:
    """Takes one sheet's cells, and raises `InputError` at the first that is past a limit.

    `stale` says that the file does not vouch for the saved values of its formulas.
    """

    def __init__(self, name: str, most_cells: int, preview: bool = False) -> None:
        self.grid = Grid(name)
        self.most_cells, self.preview = most_cells, preview
        self.epoch: datetime = WINDOWS_EPOCH
        self.stale = False
        self._hidden_columns: set[int] = set()
        self._cells = 0

    def put(self, row: int, column: int, value: object, style: Style = PLAIN) -> None:
        """Add a cell. Text in several fonts is a tuple of `Piece`."""
        struck, doubt = style.font.struck, None
        if isinstance(value, tuple):
            value, struck = joined(value, style.font)
        if value is None or (isinstance(value, str) and not value.strip()):
            return
        if style.number_format != "General" and type(value) in (int, float):
            value, doubt = self._formatted(value, style.number_format)  # type: ignore[arg-type]
        self._cells += 1
        if self._cells > self.most_cells:
            raise self.too_large(f"more than {self.most_cells:,} cells")
        if row < 1 or not 1 <= column <= LAST_COLUMN:
            raise ValueError("A cell lies outside the sheet.")
        self.grid.rows.setdefault(row, {})[column] = value
        if doubt := doubt or (STRUCK if struck else None):
            self.grid.doubts[row, column] = doubt

    def array_formula(self, area: Area, text: str) -> None:
        self.grid.formulas.update(dict.fromkeys(filled_in(self.grid, area), text))

    def hide_columns(self, first: int, last: int) -> None:
        self._hidden_columns.update(range(first, min(last, LAST_COLUMN) + 1))

    def merge(self, first_column: int, first_row: int, last_column: int, last_row: int) -> None:
        if len(self.grid.merged) >= limits.MERGED_RANGES:
            raise self.too_large(f"more than {limits.MERGED_RANGES:,} merged ranges")
        self.grid.merged.append((first_column, first_row, last_column, last_row))

    def overlay(self, kind: str, row: int = 1, column: int = 1) -> None:
        self.grid.overlays.append(Overlay(kind, max(row, 1), min(max(column, 1), LAST_COLUMN)))

    def comment(self, row: int, column: int, author: str) -> None:
        """Add a comment, unless it is a note on a heading of our own blank workbook.

        LibreOffice drops the author, and Excel can, so a nameless one in row 1 counts as ours.
        """
        if author != "towcert" and not (row == 1 and author.strip() in _NAMELESS):
            self.overlay("comment", row, column)

    def too_large(self, excess: str) -> InputError:
        remedy = "Move the rest to another sheet, or a log to a CSV file."
        return InputError(error("too-large", f"The sheet {self.grid.name} has {excess}.", remedy))

    def finish(self) -> Grid:
        grid = self.grid
        for row, column in grid.formulas:
            if self.stale and column in grid.rows.get(row, ()):
                grid.doubts.setdefault((row, column), STALE)
        if self._hidden_columns:
            for row, cells in grid.rows.items():
                for column in self._hidden_columns.intersection(cells):
                    grid.doubts.setdefault((row, column), HIDDEN_COLUMN)
        for row, column in list(grid.doubts):
            if isinstance(grid.rows[row][column], Fault):
                del grid.doubts[row, column]
        grid.overlays = list(dict.fromkeys(grid.overlays))
        return grid

    def _formatted(self, number: float, code: str) -> tuple[object, Doubt | None]:
        first = sections(code)[0]
        if not first.is_date:
            return as_shown(number, code)
        try:
            return from_excel(number, self.epoch, timedelta=first.is_duration), None
        except OverflowError, ValueError:
            cause = f"holds {number:g} in the format of a date, which it cannot be."
            return Fault("cell-error", cause, "Set the cell's format to Number."), None


def filled_in(grid: Grid, area: Area) -> Iterator[tuple[int, int]]:
    """The row and column of each filled cell in an area, which may be as large as the sheet."""
    left, top, right, bottom = area
    rows = range(top, bottom + 1)
    for row in rows if len(rows) < len(grid.rows) else filter(rows.__contains__, grid.rows):
        yield from ((row, column) for column in grid.rows.get(row, ()) if left <= column <= right)


def stored_number(saved: str) -> object:
    """Instruments write NaN, INF or a decimal comma here. As text, each is judged in its cell."""
    try:
        number = int(saved) if saved.lstrip("-").isdecimal() and len(saved) < 20 else float(saved)
    except ValueError:
        return saved
    return number if number - number == 0 else saved


def unchecked(suffix: str, what: str) -> Finding:
    """The note on what cannot be seen in a format."""
    message = f"In an {suffix} file, this cannot be checked: {what}."
    return note("file-format", message, "To have it checked, save the workbook as .xlsx.")


def error_cell(shown: str) -> Fault:
    """A cell that shows an error, such as #N/A."""
    return Fault("cell-error", f"holds the error {shown}.", "Mend the formula.")
