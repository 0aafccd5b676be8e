"""What is typed in a campaign's workbook, read without judging it, so also in a faulty one."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from calc.findings import InputError
from calc.methods import METHODS
from calc.methods.method import Method
from calc.workbook.faults import Fault
from calc.workbook.formats.book import open_book
from calc.workbook.schema import sheets
from calc.workbook.schema.declaration import Column, Kind, Sheet, assign, fold
from calc.workbook.tables.cells import text_of
from calc.workbook.tables.rows import SheetReader
from calc.workbook.tables.table import Table

_FILES = (Kind.LOG, Kind.IMAGE, Kind.WORKBOOK)


def shown(raw: object) -> str:
    """A cell as the text that it shows. One that cannot be read shows none."""
    try:
        return "" if raw is None or isinstance(raw, Fault) else text_of(raw)
    except Fault:
        return ""


def method_named(name: str) -> Method | None:
    """The method that goes by this name, in any of its spellings."""
    spelt = ((m, (m.name.value, *m.name.aliases)) for m in METHODS.values())
    return next((method for method, names in spelt if fold(name) in map(fold, names)), None)


@dataclass(frozen=True)
class TypedForm:
    """A sheet of `Field` and `Value`, with the row of each declared field that it has."""

    table: Table | None
    rows: dict[str, int]

    def raw(self, field: str) -> object:
        if self.table is None or field not in self.rows:
            return None
        return self.table.raw(self.rows[field], self.table.columns["Value"])

    def text(self, field: str) -> str:
        return shown(self.raw(field))


class TypedWorkbook:
    """An open workbook. Raises `InputError` only for a file that is damaged or no workbook."""

    def __init__(self, path: Path) -> None:
        self._reader = SheetReader(open_book(path))
        self._tables: dict[str, Table | None] = {}
        self.method = method_named(self.form(sheets.CAMPAIGN, (sheets.METHOD,)).text("Method"))
        self.declared = (*sheets.FIELDS, *(self.method.layout.fields if self.method else ()))

    @cached_property
    def fields(self) -> TypedForm:
        return self.form(sheets.CAMPAIGN, self.declared)

    def table(self, sheet: Sheet) -> Table | None:
        if sheet.name not in self._tables:
            self._tables[sheet.name] = self._reader.table(sheet)
            if damage := [found for found in self._reader.findings if found.code == "file-damaged"]:
                raise InputError(*damage[:1])
        return self._tables[sheet.name]

    def form(self, sheet: Sheet, declared: tuple[Column, ...]) -> TypedForm:
        table = self.table(sheet)
        if table is None or not {"Field", "Value"} <= set(table.columns):
            return TypedForm(None, {})
        # A filled row outranks an empty one of the same name.
        order = sorted(table.rows, key=lambda row: table.raw(row, table.columns["Value"]) is None)
        names = [shown(table.raw(row, table.columns["Field"])) for row in order]
        rows: dict[str, int] = {}
        for row, name in zip(order, names, strict=True):
            if column := assign(declared, [name])[0]:
                rows.setdefault(column.name, row)
        return TypedForm(table, rows)

    def files(self) -> list[tuple[str, str, int, int]]:
        """Each cell that names a file: that file's path, and the cell's sheet, row and column."""
        cells = []
        own = self.form(sheets.LABORATORY, sheets.LABORATORY_FIELDS)
        for form, declared in ((self.fields, self.declared), (own, sheets.LABORATORY_FIELDS)):
            for column in declared:
                if form.table and column.kind in _FILES and column.name in form.rows:
                    cells.append((form.table, form.rows[column.name], form.table.columns["Value"]))
        for sheet in (*(self.method.layout.sheets if self.method else ()), *sheets.EVERY_CAMPAIGN):
            for column in (column for column in sheet.columns if column.kind in _FILES):
                if (table := self.table(sheet)) and column.name in table.columns:
                    cells += [(table, row, table.columns[column.name]) for row in table.rows]
        # A log may be a sheet of this workbook.
        inside = {"", *(name.casefold().strip() for name in self._reader.book.names)}
        return [
            (name.replace("\\", "/").removeprefix("./"), table.grid.name, row, heading.index)
            for table, row, heading in cells
            if (name := shown(table.raw(row, heading))).casefold() not in inside
        ]
