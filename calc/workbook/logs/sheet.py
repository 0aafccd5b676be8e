"""A log that is a sheet of the workbook: its lines, and what a sheet can hide among them."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from heapq import nsmallest
from itertools import islice

from openpyxl.utils.cell import get_column_letter

from calc.findings import Finding, note, warning
from calc.workbook.formats.grid import Doubt, Grid, Labelled
from calc.workbook.formats.log_header import Header, Heading, Line

_WIDEST = 200
_MOST_NAMED = 20
_REFERENCE = re.compile(
    r"(?<![\w!$:.])\$?([A-Z]{1,3})\$?(\d*)(?::\$?([A-Z]{1,3})\$?(\d*))?(?![\w(!])"
)


def lines_of(grid: Grid, rows: Iterable[int]) -> Iterator[Line]:
    """Those rows, as far to the right as anything stands in the sheet's first ones.

    They are made one by one, since a million of them would take as much memory as the grid.
    """
    first = (grid.rows[row] for row in nsmallest(_WIDEST, grid.rows))
    width = max((max(cells, default=0) for cells in first), default=0)
    for row in rows:
        cells = grid.rows[row]
        yield row, [cells.get(i, "") for i in range(1, min(max(cells, default=0), width) + 1)]


def with_unnamed(grid: Grid, header: Header) -> Header:
    """The header with a nameless heading for each further column that holds anything."""
    filled = {column for row, cells in grid.rows.items() if row > header.line for column in cells}
    further = sorted(filled - {heading.index + 1 for heading in header.headings})
    unnamed = (Heading(column - 1, "", grid.cell(header.line, column)) for column in further)
    return replace(header, headings=(*header.headings, *unnamed))


def without_totals(
    grid: Grid, rows: Sequence[int], wanted: Collection[int], findings: list[Finding]
) -> Sequence[int]:
    """The rows but for those with a formula that sums up its own column."""
    first = rows[0] if rows else 0
    totals = {
        row: column
        for (row, column), formula in grid.formulas.items()
        if row >= first and column - 1 in wanted and _sums_up(formula, get_column_letter(column))
    }
    # A formula that is filled down a column makes its samples.
    if not totals or len(totals) > len(rows) / 2:
        return rows
    message = "This row sums up the others, and was not read as a sample."
    named = islice(totals.items(), _MOST_NAMED)
    findings += [note("summary-row", message, "", grid.cell(*place)) for place in named]
    return [row for row in rows if row not in totals]


def doubts_among(grid: Grid, rows: Collection[int], wanted: Collection[int]) -> list[Finding]:
    """Warnings of hidden rows and doubtful cells among those that were read."""
    doubted: dict[Doubt, list[str]] = {}
    for row, column in sorted(grid.doubts):
        if row in rows and column - 1 in wanted:
            cells = doubted.setdefault(grid.doubts[row, column], [])
            if len(cells) < _MOST_NAMED:
                cells.append(grid.cell(row, column))
    findings = [warning(d.code, d.message, d.remedy, *cells) for d, cells in doubted.items()]
    if hidden := sorted(row for row in grid.hidden if row in rows):
        message = f"{len(hidden)} hidden or filtered rows of the log were read like the others."
        cells = [grid.cell(row, min(wanted) + 1) for row in hidden[:_MOST_NAMED]]
        findings.append(warning("hidden-row", message, "Show them, or delete them.", *cells))
    return findings


def labels_in(grid: Grid, rows: Collection[int], index: int) -> dict[str, str]:
    """The words that number formats show in a column, each with a cell that shows it."""
    cells = ((row, grid.rows[row].get(index + 1)) for row in sorted(rows, reverse=True))
    first = {value.label: row for row, value in cells if isinstance(value, Labelled)}
    return {label: grid.cell(row, index + 1) for label, row in first.items()}


def _sums_up(formula: str, letter: str) -> bool:
    """Whether it draws on three or more cells of that column."""
    count = 0
    for left, top, right, bottom in _REFERENCE.findall(formula.upper()):
        if right and (len(left), left) <= (len(letter), letter) <= (len(right), right):
            count += abs(int(bottom) - int(top)) + 1 if top and bottom else 3
        elif top and left == letter:
            count += 1
    return count > 2
