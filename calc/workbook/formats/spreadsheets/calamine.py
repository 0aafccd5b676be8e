"""The values of a binary sheet, which python-calamine decodes from an excerpt of the file.

It is never given the user's file. It keeps every sheet as a full rectangle and trusts the sizes
that a file claims, so one far cell would end the process. It also hides formats and errors.
"""

import io
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from calc.workbook import limits
from calc.workbook.faults import Fault
from calc.workbook.formats.spreadsheets.builder import GridBuilder, Style, error_cell
from calc.workbook.formats.spreadsheets.texts import Font, Piece

Fonts = tuple[tuple[int, Font], ...]
"""Where in a text each font begins, counted in UTF-16 code units."""

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


class Stored(NamedTuple):
    """A filled cell: its record's type, and what follows the address and style in that record."""

    row: int
    column: int
    style: Style
    kind: int
    content: bytes
    fonts: Fonts = ()
    fault: Fault | None = None


Excerpt = Callable[[Iterable[tuple[int, int, Stored]]], bytes]
"""Makes a workbook of one sheet without styles, from cells by their row and column from 0."""


def stored_error(code: int) -> Fault:
    return error_cell(_ERRORS.get(code, "#N/A"))


def fill(sheet: GridBuilder, stored: Iterator[Stored], excerpt: Excerpt) -> None:
    """Put the cells on the sheet. The excerpt leaves out empty rows and columns."""
    most = min(sheet.most_cells, limits.BINARY_CELLS)
    cells = sorted(islice(stored, most + 1), key=lambda cell: (cell.row, cell.column))
    cut = len(cells) > most
    if cut and not sheet.preview:
        raise sheet.too_large(f"more than {most:,} cells")
    sound = [cell for cell in cells if not cell.fault]
    rows, columns = _ranks(cell.row for cell in sound), _ranks(cell.column for cell in sound)
    if len(rows) * len(columns) > limits.RECTANGLE_CELLS:
        raise sheet.too_large(f"cells in {len(rows):,} rows and {len(columns):,} columns")
    values = _decoded(excerpt((rows[cell.row], columns[cell.column], cell) for cell in sound))
    for cell in cells:
        value = cell.fault or _value(values, rows[cell.row], columns[cell.column], cell.fonts)
        sheet.put(cell.row, cell.column, value, cell.style)
    sheet.grid.cut = cut


def _ranks(numbers: Iterable[int]) -> dict[int, int]:
    return {number: rank for rank, number in enumerate(sorted(set(numbers)))}


def _decoded(workbook: bytes) -> Sequence[Sequence[object]]:
    from python_calamine import CalamineWorkbook

    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(workbook)) as book:
            sheet = book.get_sheet_by_index(0, load_merged_cells=False)
            return sheet.to_python(skip_empty_area=False)
    except BaseException as problem:
        # A panic in Rust is no Exception, and its class cannot be imported.
        if type(problem).__name__ == "PanicException":
            raise ValueError(str(problem)) from problem
        raise


def _value(values: Sequence[Sequence[object]], row: int, column: int, fonts: Fonts) -> object:
    # Empty texts at the edge are not part of the rectangle.
    value = values[row][column] if row < len(values) and column < len(values[row]) else None
    if isinstance(value, float):
        if not math.isfinite(value):
            return str(value)
        return int(value) if value.is_integer() and abs(value) < 1e15 else value
    if fonts and isinstance(value, str):
        units = value.encode("utf-16-le")
        return tuple(
            Piece(units[2 * start : 2 * end].decode("utf-16-le", "replace"), font)
            for (start, font), (end, _) in pairwise([(0, None), *fonts, (len(units), None)])
        )
    return value
