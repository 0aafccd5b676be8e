"""A declared sheet of one file to typed rows, collecting every fault on the way."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain

from calc.findings import Finding, InputError, Severity, error, warning
from calc.metrology.quantities import Unit
from calc.workbook import limits
from calc.workbook.account import Fate, SheetAccount
from calc.workbook.campaign import Entry, Row
from calc.workbook.faults import Fault, quoted
from calc.workbook.formats.book import Book
from calc.workbook.formats.grid import Grid, Labelled
from calc.workbook.schema.declaration import Column, Kind, Need, Sheet, is_named, is_own
from calc.workbook.tables.body import sort_rows
from calc.workbook.tables.cells import CellReader, text_of, without_controls
from calc.workbook.tables.claims import claim_table, unread_sheet
from calc.workbook.tables.exclusions import reason_in
from calc.workbook.tables.header import find_header
from calc.workbook.tables.ledger import Claim, Ledger, unread_findings
from calc.workbook.tables.stated_units import TwoUnits, stated_unit, takes_row_unit
from calc.workbook.tables.table import Heading, Table
from calc.workbook.values import units


@dataclass
class SheetReader:
    """Reads the declared sheets of one file, and collects the findings on them.

    `quantities` are the method's. A column with one of their names looks like ours, and so does a
    cell with one of the `words`, such as the name of an instrument.
    `faulty_sheets` are ours that have an error in their structure.
    """

    book: Book
    cells: CellReader = field(default_factory=CellReader)
    findings: list[Finding] = field(default_factory=list)
    gravity: float = units.STANDARD_GRAVITY
    quantities: Sequence[Column] = ()
    words: set[str] = field(default_factory=set)
    faulty_sheets: set[str] = field(default_factory=set)
    _ledgers: dict[str, Ledger] = field(default_factory=dict)
    _grids: dict[str, Grid] = field(default_factory=dict)

    def grid(self, name: str, most_cells: int = limits.TABLE_CELLS) -> Grid:
        grid = self._grids.get(name) or self.book.grid(name, most_cells)
        grid.name = without_controls(grid.name)
        # A log's sheet is read once, and several of them would not fit in memory.
        if most_cells <= limits.TABLE_CELLS:
            self._grids[name] = grid
        return grid

    def settled[T](self, read: Callable[[], T]) -> T:
        """What `read` gives, once a doubtful 1.250 has been settled by any 0,75 further down."""
        result = read()
        while self.cells.settle():
            self.findings.clear()
            result = read()
        return result

    def names_of(self, sheet: Sheet) -> list[str]:
        """The file's sheets that go by this one's name."""
        return [name for name in self.book.names if is_named(sheet, name) and not is_own(name)]

    def ledger(self, table: Table) -> Ledger:
        return next(ledger for ledger in self._ledgers.values() if ledger.grid is table.grid)

    def table(self, sheet: Sheet) -> Table | None:
        """The sheet's table; None where it is absent or empty, or has no rows that can be read."""
        before = len(self.findings)
        table = self._find(sheet)
        if any(finding.severity is Severity.ERROR for finding in self.findings[before:]):
            self.faulty_sheets.add(sheet.name)
        return table

    def _find(self, sheet: Sheet) -> Table | None:
        names = self.names_of(sheet)
        if len(names) > 1:
            message = f"The sheets {' and '.join(names)} are both taken for {sheet.name}."
            self.findings.append(error("name-twice", message, "Rename one.", f"{names[1]}!A1"))
            self.set_aside(names[1], "Another sheet has its name")
        if not names:
            if sheet.required:
                columns = ", ".join(c.name for c in sheet.columns if c.need is Need.ALWAYS)
                remedy = f"Add a sheet named {sheet.name}" + (columns and f" with {columns}") + "."
                message = f"The sheet {sheet.name} is missing."
                self.findings.append(error("sheet-missing", message, remedy, f"{sheet.name}!A1"))
            return None
        found: list[Finding] = []
        try:
            table = self._table_in(names[0], sheet, found)
        except InputError as problem:
            table, found = None, list(problem.findings)
        faulty = any(finding.severity is Severity.ERROR for finding in found)
        if table is None and faulty:
            self.set_aside(names[0], "It cannot be read")
        if sheet.required and not (table and table.rows) and not faulty:
            message = f"The sheet {sheet.name} has no data."
            found.append(error("sheet-empty", message, "Fill it in.", f"{names[0]}!A2"))
        self.findings += found
        return table

    def _table_in(self, name: str, sheet: Sheet, found: list[Finding]) -> Table | None:
        grid = self.grid(name)
        ledger = self._ledgers[name] = Ledger(grid, words=set(self.words))
        table = find_header(grid, sheet, found) if grid.rows else None
        if table is None:
            return None
        if len(table.below) > limits.TABLE_ROWS:
            message = f"The sheet {grid.name} has more than {limits.TABLE_ROWS:,} rows."
            cell = table.headings[0].cell
            raise InputError(error("too-large", message, "Split the campaign.", cell))
        claim_table(ledger, table, sheet, sort_rows(table, sheet, found), self.quantities)
        if hidden := [table.cell(n, table.headings[0]) for n in table.rows if n in grid.hidden]:
            message = "Hidden or filtered rows were read like the others."
            remedy = "Show them. To leave out a run, give a reason under Exclude."
            found.append(warning("hidden-row", message, remedy, *hidden))
        return table

    def set_aside(self, name: str, meaning: str, fate: Fate = Fate.SKIPPED) -> None:
        """Account for a sheet as a whole."""
        claim = Claim(f"the sheet {quoted(name)}", fate, meaning)
        self._ledgers[name] = Ledger(self._preview(name), claim)

    def close(self, declared: Sequence[Sheet], others: bool = True) -> tuple[SheetAccount, ...]:
        """Account for the other sheets too, and add the findings on all that was not read.

        Without `others`, only those are named that are probably meant as a declared one.
        """
        absent = [sheet for sheet in declared if not self.names_of(sheet)]
        for name in self.book.names:
            if name not in self._ledgers and is_own(name):
                self.set_aside(name, "", Fate.OWN)
            elif name not in self._ledgers:
                grid = self._preview(name)
                claim = unread_sheet(name, grid, absent, declared)
                kept = others or claim.meant
                self._ledgers[name] = Ledger(grid, claim if kept else Claim(name, Fate.SKIPPED))
        ledgers = [self._ledgers[name] for name in self.book.names]
        self.findings += [doubt for ledger in ledgers for doubt in ledger.doubts()]
        parts = [list(ledger.parts()) for ledger in ledgers]
        self.findings += [*unread_findings(chain(*parts)), *self.book.findings]
        return tuple(
            SheetAccount(ledger.grid.name, tuple(part for _, part in own))
            for ledger, own in zip(ledgers, parts, strict=True)
        )

    def _preview(self, name: str) -> Grid:
        grid = self.book.preview(name)
        return replace(grid, name=without_controls(grid.name))

    def entry(
        self,
        table: Table,
        row: int,
        heading: Heading,
        column: Column,
        parse: Callable[[str], Unit] | None = None,
    ) -> Entry | None:
        """One cell. A number's unit stands in the cell, the heading or the row's `Unit`."""
        raw, cell = table.raw(row, heading), table.cell(row, heading)
        if column.kind is Kind.FORMULA:
            # Typed with an equals sign, it is the spreadsheet's formula, whose value is no use.
            raw = table.grid.formulas.get((row, heading.index), raw)
        if raw is None:
            return None
        parse = parse or partial(
            units.parse_unit_under, heading.name, dimension=column.dimension, gravity=self.gravity
        )
        unit_cell = heading.unit_cell
        try:
            beside = table.columns["Unit"] if takes_row_unit(table, heading, column) else None
            typed = table.raw(row, beside) if beside else None
            row_unit = "" if typed is None else text_of(typed)
            stated = stated_unit(table, row, heading, column, parse, row_unit)
            unit_cell = stated.cell
            entry = self.cells.read(raw, column, cell, stated)
            is_number = column.kind is Kind.NUMBER
            label = raw.label if is_number and isinstance(raw, Labelled) else ""
            if label and (doubt := stated.doubt_of_label(label, column)):
                table.grid.doubts.setdefault((row, heading.index), doubt)
            return entry
        except TwoUnits as fault:
            self.findings.append(fault.at(column.name, *fault.cells))
            return None
        except Fault as fault:
            finding = fault.at(column.name, unit_cell if fault.code == "unit" else cell)
            if "Exclude" in table.columns and fault.code in ("cell-error", "not-a-number"):
                remedy = f"{finding.remedy.rstrip('.')}, or give a reason under Exclude."
                finding = replace(finding, remedy=remedy)
            self.findings.append(finding)
            return None

    def row(self, table: Table, number: int, columns: Sequence[Column]) -> Row:
        """One row's entries. An excluded row's faults are no errors: they are often the reason."""
        entries, blanks, before = {}, {}, len(self.findings)
        faulty = []
        for column in columns:
            if heading := table.columns.get(column.name):
                count = len(self.findings)
                if self._says_none(table, number, heading, column):
                    blanks[column.name] = table.cell(number, heading)
                elif entry := self.entry(table, number, heading, column):
                    entries[column.name] = entry
                elif len(self.findings) > count:
                    faulty.append(column.name)
                else:
                    blanks[column.name] = table.cell(number, heading)
        for column in columns:
            lacking = column.name in blanks and column.unless not in entries
            if column.need is Need.ALWAYS and lacking:
                self.findings.append(left_empty(column.name, blanks[column.name]))
                faulty.append(column.name)
        if "Exclude" in entries and not reason_in(entries["Exclude"].value):
            del entries["Exclude"]
        if "Exclude" in entries:
            del self.findings[before:]
            return Row(entries, blanks)
        return Row(entries, blanks, tuple(faulty))

    def _says_none(self, table: Table, number: int, heading: Heading, column: Column) -> bool:
        """Whether a dash or n/a stands for an empty cell. Among runs it may be a lost reading."""
        raw = table.raw(number, heading)
        is_none = isinstance(raw, str) and raw.strip().casefold() in ("-", "–", "—", "n/a")
        return (
            is_none and column.kind in (Kind.NUMBER, Kind.DATE) and not self.ledger(table).of_runs
        )

    def rows(self, table: Table | None, sheet: Sheet) -> tuple[Row, ...]:
        return tuple(self.row(table, n, sheet.columns) for n in table.rows) if table else ()


def missing_quantity(column: Column) -> Finding:
    message = f"Quantities gives no value for {column.name} ({column.label.lower()})."
    remedy = f"Give {column.name}, its value and its unit in a row."
    return error("value-missing", message, remedy, "Quantities!A1")


def left_empty(name: str, *cells: str) -> Finding:
    return error("value-missing", f"{name} is empty.", "Fill it in.", *cells)


def given_twice(name: str, *cells: str) -> Finding:
    return error("name-twice", f"{name} is given twice.", "Remove one.", *cells)
