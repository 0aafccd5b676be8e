"""The equipment that campaigns rely on before their issue, found without evaluating them.

What a workbook names depends on that file alone, so it can be kept until the file is saved.
Its chain is traced afresh each time, since the laboratory's sheet changes by itself.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path, PurePosixPath

from calc.findings import InputError
from calc.metrology.traceability import Certificate, ChainTooLarge, Link, Period, trace, walk
from calc.workbook.campaign import CALIBRATION_WORKBOOK, Campaign, Entry, Row
from calc.workbook.equipment import certificate_in, days_of_test, instruments
from calc.workbook.faults import Fault
from calc.workbook.linked_files import laboratory_file
from calc.workbook.schema import laboratory_tables, sheets
from calc.workbook.schema.declaration import Kind, Sheet
from calc.workbook.tables.exclusions import reason_in
from calc.workbook.tables.history import read_equipment
from calc.workbook.values.dates import parse_date
from reporting.workbooks.typed import TypedWorkbook, shown


@dataclass(frozen=True)
class Naming:
    """What one workbook says of its equipment. With a `fault`, that is not known.

    `links` are the workbooks that it names, by their fields. `certificates` are the rows of its
    own sheet `Equipment`, if it has one.
    """

    number: str = ""
    customer: str = ""
    days: Period | None = None
    instruments: tuple[str, ...] = ()
    dynamometer: str = ""
    item: str = ""
    links: tuple[tuple[str, str], ...] = ()
    certificates: tuple[Certificate, ...] = ()
    fault: str = ""


@dataclass(frozen=True)
class Use:
    """A link of a campaign's chain, as the register would record it."""

    name: str
    certificate: str
    used: str


@dataclass(frozen=True)
class Unissued:
    """A campaign that is not yet issued. `status` is how far it is."""

    workbook: str
    number: str
    customer: str
    tested_until: date
    status: str
    equipment: tuple[Use, ...]


@dataclass(frozen=True)
class Pending:
    """The campaigns that are not yet issued. Each of the `unknown` ones comes with its reason."""

    campaigns: tuple[Unissued, ...]
    unknown: tuple[tuple[str, str], ...]


def read_naming(workbook: Path) -> Naming:
    """A fault in its measurements does not count. Raises `InputError` for what is no workbook."""
    book = TypedWorkbook(workbook)
    if book.method is None:
        return Naming(fault="its method is not known")
    layout, typed = book.method.layout, book.fields
    fields = {c.name: Entry(typed.text(c.name), "") for c in book.declared if typed.text(c.name)}
    for name in ("Test start", "Test end"):
        if typed.raw(name) is not None:
            if (day := _day(typed.raw(name))) is None:
                return Naming(fault=f"its {name} is no certain date")
            fields[name] = Entry(day, "")
    naming = (*layout.sheets, sheets.UNCERTAINTIES, sheets.QUANTITIES)
    tables = {sheet.name: tuple(_naming_rows(book, sheet)) for sheet in naming}
    campaign = Campaign("", Row(fields), Row(), tables)
    own = book.table(laboratory_tables.CERTIFICATES)
    links = (c.name for c in layout.fields if c.kind is Kind.WORKBOOK and c.name in fields)
    return Naming(
        typed.text("Report number"),
        typed.text("Customer"),
        days_of_test(campaign),
        tuple(instruments(campaign, layout)),
        typed.text("Dynamometer"),
        typed.text("Item"),
        tuple((field, typed.text(field).replace("\\", "/")) for field in links),
        _certificates(workbook) if own and own.rows else (),
    )


def _day(raw: object) -> date | None:
    if isinstance(raw, date):
        return date(raw.year, raw.month, raw.day)
    try:
        return parse_date(shown(raw)).value(None)
    except Fault:
        return None


def _naming_rows(book: TypedWorkbook, sheet: Sheet) -> Iterator[Row]:
    """The cells that name equipment, in each row that is not excluded."""
    names = [column.name for column in sheet.columns if column.names_equipment]
    if names and (table := book.table(sheet)):
        headings = {name: table.columns[name] for name in names if name in table.columns}
        exclude = table.columns.get("Exclude")
        for row in table.rows:
            if not (exclude and reason_in(table.raw(row, exclude))):
                yield Row({n: Entry(shown(table.raw(row, h)), "") for n, h in headings.items()})


def _certificates(workbook: Path) -> tuple[Certificate, ...]:
    rows = read_equipment(workbook).rows
    return tuple(replace(certificate_in(one.row), cells={}) for one in rows)


def linked_to(name: str, naming: Naming) -> dict[str, str]:
    """The workbooks that one names, by their fields, as paths from the laboratory's folder."""
    return {field: str(PurePosixPath(name).parent / file) for field, file in naming.links}


def pending(folder: Path, stages: Mapping[str, str], namings: Mapping[str, Naming]) -> Pending:
    """The chains of the campaigns in `stages`. `namings` has theirs, and those that they name."""
    chains, campaigns, unknown = _Chains(folder, namings), [], []
    for name, stage in stages.items():
        try:
            chain = chains.of(name, ())
        except _Unknown as reason:
            unknown.append((name, str(reason)))
            continue
        own, uses = namings[name], _uses(chain)
        assert own.days
        campaigns.append(Unissued(name, own.number, own.customer, own.days.last, stage, uses))
    return Pending(tuple(campaigns), tuple(unknown))


def _uses(chain: list[Link]) -> tuple[Use, ...]:
    """Each calibration with the last day on which it served. A name without a record has none."""
    last: dict[tuple[str, str], date] = {}
    for link in walk(chain):
        if link.used:
            held = link.equipment, link.certificate.number if link.certificate else ""
            last[held] = max(link.used.last, last.get(held, date.min))
    return tuple(Use(*held, day.isoformat()) for held, day in last.items())


class _Unknown(Exception):
    """Why a campaign's chain cannot be told."""


class _Chains:
    """Traces campaigns, and reads each folder's laboratory.xlsx once."""

    def __init__(self, folder: Path, namings: Mapping[str, Naming]) -> None:
        self._folder, self._namings = folder, namings
        self._shared: dict[Path, tuple[Certificate, ...] | None] = {}

    def of(self, name: str, behind: tuple[str, ...]) -> list[Link]:
        """A campaign's chain, with those of the tests that it cites."""
        naming = self._naming(name, behind)
        named, listed = naming.instruments, self._listed(name)
        links = linked_to(name, naming)
        if calibration := links.pop(CALIBRATION_WORKBOOK, None):
            theirs = self._naming(calibration, (*behind, name))
            assert theirs.days
            ours = naming.dynamometer or theirs.dynamometer or theirs.item or calibration
            # Its dynamometer rests on that workbook, whichever calibrations are on record.
            others = (*self._listed(calibration), *listed)
            made = Certificate(
                ours, number=theirs.number, on=theirs.days.last, against=theirs.instruments
            )
            named = (ours, *named)
            listed = (made, *(c for c in others if c.equipment.casefold() != ours.casefold()))
        try:
            chain = list(trace(named, listed, naming.days))
        except ChainTooLarge:
            raise _Unknown("its chain is too large") from None
        return chain + [
            link for cited in links.values() for link in self.of(cited, (*behind, name))
        ]

    def _naming(self, name: str, behind: tuple[str, ...]) -> Naming:
        naming = self._namings[name]
        fault = "it rests on itself" if name in behind else naming.fault
        if fault or naming.days is None:
            fault = fault or "its test has no date"
            raise _Unknown(f"it names {name}: {fault}" if behind else fault)
        return naming

    def _listed(self, name: str) -> tuple[Certificate, ...]:
        if own := self._namings[name].certificates:
            return own
        folder = (self._folder / name).parent
        if folder not in self._shared:
            try:
                file = laboratory_file(folder)
                self._shared[folder] = _certificates(file) if file else None
            except InputError:
                self._shared[folder] = None
        if (shared := self._shared[folder]) is None:
            raise _Unknown("the sheet Equipment of its folder cannot be read")
        return shared
