"""The history in the sheet `Equipment`: errors, tolerances, drift and retirement.

It is read apart from the certificates, so that no cell of it can refuse or change a campaign.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from calc.findings import Finding, InputError, error, stop_on_errors
from calc.workbook.account import Fate
from calc.workbook.campaign import Entry, Row
from calc.workbook.faults import Fault
from calc.workbook.formats.book import open_book
from calc.workbook.schema import laboratory_tables, sheets
from calc.workbook.schema.declaration import Column, assign
from calc.workbook.tables.cells import CellReader, FileConvention
from calc.workbook.tables.claims import as_read, unknown
from calc.workbook.tables.forms import read_form
from calc.workbook.tables.ledger import Claim
from calc.workbook.tables.rows import SheetReader
from calc.workbook.tables.table import Heading, Table
from calc.workbook.values import units

DRIFT_FAULT = "Drift fault"
"""The entry that says why a row's `Drift` cannot be read. It is raised where that is used."""
_PER_YEAR = re.compile(r"(?i) ?(?:/ ?|\bper )(?:years?|yr|y|a|annum|tahun|thn|th)\.?$")
NO_INPUT = "The equipment's history is no input of a campaign"


@dataclass(frozen=True)
class HistoryRow:
    """A row of `Equipment` with its history, and the errors in that, by column."""

    row: Row
    faults: dict[str, Finding]


@dataclass(frozen=True)
class EquipmentFile:
    """The sheets `Laboratory` and `Equipment` of one workbook, and the reader's findings."""

    laboratory: Row
    rows: tuple[HistoryRow, ...]
    findings: tuple[Finding, ...]


@dataclass
class _OneColumn(Table):
    """A table cut down to one cell, whose `content` has been prepared for reading."""

    content: object = None

    def raw(self, row: int, heading: Heading) -> object:
        return self.content


def read_equipment(path: Path) -> EquipmentFile:
    """A workbook's equipment. Raises `InputError` for errors outside the history's columns."""
    reader = SheetReader(open_book(path))

    def read() -> tuple[Row, Table | None, tuple[Row, ...]]:
        form = read_form(reader, reader.table(sheets.LABORATORY), sheets.LABORATORY_FIELDS)
        table = reader.table(replace(laboratory_tables.CERTIFICATES, required=True))
        return form, table, reader.rows(table, laboratory_tables.CERTIFICATES)

    laboratory, table, rows = reader.settled(read)
    stop_on_errors(reader.findings)
    if table is None:
        raise InputError(*reader.findings)
    for name, headings in _headings(table).items():
        for heading in headings:
            _claim(reader, table, heading, as_read(heading, name))
    for heading in set(table.headings).difference(table.columns.values()):
        _suspect_slip(reader, table, heading)
    whole = _with_history(reader, table, rows, laboratory_tables.HISTORY)
    reader.close([sheets.LABORATORY, laboratory_tables.CERTIFICATES], others=False)
    return EquipmentFile(laboratory, whole, tuple(reader.findings))


def rows_for_campaigns(reader: SheetReader, table: Table) -> tuple[Row, ...]:
    """The certificates' rows, each with its `Drift`. The rest of the history is set aside."""
    rows, found = reader.rows(table, laboratory_tables.CERTIFICATES), _headings(table)
    for name, headings in found.items():
        for heading in headings:
            claim = as_read(heading, "Drift, where a line of Uncertainties has the Kind drift")
            aside = replace(claim, fate=Fate.SKIPPED, meaning=NO_INPUT)
            _claim(reader, table, heading, claim if name == laboratory_tables.DRIFT.name else aside)
    if laboratory_tables.DRIFT.name not in found:
        return rows
    return tuple(
        map(_deferring_faults, _with_history(reader, table, rows, [laboratory_tables.DRIFT]))
    )


def without_drift(row: Row) -> Row:
    """A row of `Equipment` as it is an input of a campaign that does not ask for its drift."""
    names = (laboratory_tables.DRIFT.name, DRIFT_FAULT)
    entries = {name: entry for name, entry in row.entries.items() if name not in names}
    blanks = {name: cell for name, cell in row.blanks.items() if name not in names}
    return replace(row, entries=entries, blanks=blanks)


def _deferring_faults(read: HistoryRow) -> Row:
    if (fault := read.faults.get(laboratory_tables.DRIFT.name)) is None:
        return read.row
    deferred = Entry(f"{fault.message}\n{fault.remedy}", fault.cells[0])
    return replace(read.row, entries={**read.row.entries, DRIFT_FAULT: deferred})


def _headings(table: Table) -> dict[str, list[Heading]]:
    """The headings of each column of the history that the table has."""
    found: dict[str, list[Heading]] = {}
    for heading in table.headings:
        if column := assign(laboratory_tables.HISTORY, [heading.name])[0]:
            found.setdefault(column.name, []).append(heading)
    return found


def _claim(reader: SheetReader, table: Table, heading: Heading, claim: Claim) -> None:
    reader.ledger(table).claim(claim, [heading.row, *table.header, *table.rows], [heading.index])


def _suspect_slip(reader: SheetReader, table: Table, heading: Heading) -> None:
    names = [
        column.name for column in laboratory_tables.HISTORY if column.name not in _headings(table)
    ]
    claim = unknown(as_read(heading, "").what, heading.name, names)
    if claim.meant and not assign(laboratory_tables.HISTORY, [heading.name])[0]:
        _claim(reader, table, heading, claim)


def _with_history(
    of_the_file: SheetReader, table: Table, rows: Sequence[Row], columns: Sequence[Column]
) -> tuple[HistoryRow, ...]:
    # These cells may learn the file's decimal mark and order of dates, but must not teach them.
    decimals = FileConvention(set(of_the_file.cells.decimals.shown))
    dates = FileConvention(set(of_the_file.cells.dates.shown))
    reader = replace(of_the_file, cells=CellReader(decimals, dates), findings=[])
    found = _headings(table)

    def read(number: int, row: Row) -> HistoryRow:
        entries, blanks, faults = dict(row.entries), dict(row.blanks), {}
        for column in (column for column in columns if column.name in found):
            first, *others = found[column.name]
            reader.findings.clear()
            if not others:
                cell = _cell(reader, table, number, first, column, row.text("Unit"))
                entries |= cell.entries
                blanks |= cell.blanks
            elif any(table.raw(number, heading) is not None for heading in (first, *others)):
                message = f"Two columns are named {column.name}."
                remedy = "Remove one, or put # before the name of the one that is your own."
                cells = (heading.cell for heading in (first, *others))
                reader.findings.append(error("name-twice", message, remedy, *cells))
            if reader.findings:
                faults[column.name] = reader.findings[0]
        return HistoryRow(replace(row, entries=entries, blanks=blanks), faults)

    return reader.settled(lambda: tuple(map(read, table.rows, rows, strict=True)))


def _cell(
    reader: SheetReader, table: Table, number: int, heading: Heading, column: Column, unit: str
) -> Row:
    """One cell, as a row of its own. The row's `unit` holds where no other is given."""
    raw = table.raw(number, heading)
    if column is laboratory_tables.DRIFT:
        heading = replace(heading, unit=_PER_YEAR.sub("", heading.unit))
        raw = _PER_YEAR.sub("", raw.strip()) if isinstance(raw, str) else raw
    if column.dimension == units.AS_TYPED and not (heading.unit or _has_unit(reader, raw)):
        heading = replace(heading, unit=unit)
    alone = _OneColumn(table.grid, table.header, [heading], {column.name: heading}, content=raw)
    return reader.row(alone, number, [column])


def _has_unit(reader: SheetReader, raw: object) -> bool:
    try:
        return bool(reader.cells.number(raw)[1])
    except Fault:
        return False  # Reading the cell names the fault.
