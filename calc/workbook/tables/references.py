"""Which cells of its own sheet a spreadsheet's formula refers to."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError
from openpyxl.utils.cell import range_boundaries

from calc.workbook.schema.declaration import fold
from calc.workbook.tables.table import Table

_LAST_ROW, _LAST_COLUMN = 1_048_576, 16_384
_AREA = re.compile(r"(?i)[A-Z]{1,3}\d+(:[A-Z]{1,3}\d+)?|[A-Z]{1,3}:[A-Z]{1,3}|\d+:\d+")


@dataclass(frozen=True)
class Area:
    """A cell or a range."""

    rows: range
    columns: range


def references(table: Table, row: int, column: int) -> Iterator[Area]:
    """The areas that a cell's formula names, as addresses or as columns of an Excel table."""
    formula = table.grid.formulas.get((row, column))
    try:
        tokens = Tokenizer(f"={formula}").items if formula else []
    except TokenizerError, IndexError:
        return
    own_sheet = table.grid.name.rpartition("]")[2].casefold()
    for token in tokens:
        if token.subtype != Token.RANGE:
            continue
        sheet, _, address = token.value.replace("$", "").rpartition("!")
        if sheet and sheet.strip("'").replace("''", "'").casefold() != own_sheet:
            continue
        if _AREA.fullmatch(address):
            left, top, right, bottom = range_boundaries(address.upper())
            yield Area(
                range(top or 1, (bottom or _LAST_ROW) + 1),
                range(left or 1, (right or _LAST_COLUMN) + 1),
            )
        elif "[" in address:
            yield from _structured(table, row, address[address.index("[") :])


def _structured(table: Table, row: int, specifier: str) -> Iterator[Area]:
    """Such as [RT '[N']] for a whole column, or [[#This Row],[RT '[N']]] for one cell."""
    one_row = "#this row" in specifier.casefold() or "@" in specifier
    name = fold(re.sub(r"\[#[^]]*\]", "", specifier))
    for heading in table.headings:
        if fold(heading.name + heading.unit) == name or fold(heading.name) == name:
            rows = range(row, row + 1) if one_row else range(1, _LAST_ROW + 1)
            yield Area(rows, range(heading.index, heading.index + 1))
