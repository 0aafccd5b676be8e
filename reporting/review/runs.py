"""The rows of a sheet of measurements, each with the findings that name it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from string import digits

from calc.evaluation import CONDITION, Evaluation, Exclusion
from calc.findings import Finding, Severity
from calc.workbook.campaign import Entry, Row
from calc.workbook.schema.declaration import Column, Kind, Need, Sheet
from reporting.review.sheets import InputSheets

FEW = 3
"""A finding singles out runs when it names no more than these, or a fifth of their condition."""
_OFF_A_CURVE = ("off-trend", "outlier")
_OFF_IF_ALONE = ("poor-fit",)


@dataclass(frozen=True)
class Flag:
    """A finding under its number on the page, and the columns of one row that it names.

    A `pointed` one singles that row out. Any other is a note, or is about much of the sheet.
    One that is `astray` says that the row's readings in these columns lie off the other rows'.
    """

    number: int
    finding: Finding
    columns: frozenset[str]
    pointed: bool
    astray: bool


@dataclass
class Run:
    """One row. `values` are its measured numbers by column, whether typed or from its log.

    Its `label` is what the certificate calls it, and `which` tells it from others of that label.
    """

    label: str
    which: str
    row: Row
    values: dict[str, Entry]
    anchor: str
    exclusion: Exclusion | None
    flags: list[Flag] = field(default_factory=list)

    @property
    def stands_out(self) -> bool:
        return bool(self.exclusion) or any(flag.pointed for flag in self.flags)

    def is_astray(self, column: Column) -> bool:
        """Whether a finding says that this reading lies off those of the other runs."""
        return any(flag.astray and column.name in flag.columns for flag in self.flags)

    @property
    def name(self) -> str:
        return self.label + (self.which and f" ({self.which})")

    @property
    def short_name(self) -> str:
        return _shortened(self.label) + (self.which and f" ({_shortened(self.which)})")


def _shortened(name: str) -> str:
    """A name without its middle where it is long, since names mostly differ at one end."""
    return name if len(name) <= 12 else f"{name[:6]}…{name[-5:]}"


def _names(rows: Sequence[Row]) -> Iterator[tuple[str, str]]:
    """Each row's Run, or else its place in the table; and, if another has that too, which it is."""
    labels = [row.text("Run") or str(place) for place, row in enumerate(rows, start=1)]
    pairs = [(label, row.text(CONDITION.symbol)) for label, row in zip(labels, rows, strict=True)]
    alike, within_condition = Counter(labels), Counter(pairs)
    for row, (label, condition) in zip(rows, pairs, strict=True):
        if alike[label] == 1:
            yield label, ""
        elif condition and within_condition[label, condition] == 1:
            yield label, condition
        else:
            yield label, f"row {row.span[len(row.span.rstrip(digits)) :]}"


def measured_columns(sheet: Sheet) -> list[Column]:
    """The columns of numbers that can have an uncertainty, or that every row needs."""
    numbers = (column for column in sheet.columns if column.kind is Kind.NUMBER)
    return [c for c in numbers if c.label or c.exact or c.need is Need.ALWAYS]


def read_runs(
    evaluation: Evaluation,
    sheet: Sheet,
    rows: Sequence[Row],
    worked_out: Mapping[str, Sequence[Entry]],
    inputs: InputSheets,
) -> tuple[list[Run], list[int]]:
    """A sheet's runs, and the numbers of the findings that name any of them."""
    excluded = {exclusion.cell: exclusion for exclusion in evaluation.exclusions}
    columns, runs = measured_columns(sheet), []
    for row, (label, which) in zip(rows, _names(rows), strict=True):
        if not (entries := list(row.entries.values())):
            continue
        exclusion = next((excluded[e.cell] for e in entries if e.cell in excluded), None)
        if reason := None if exclusion else row.get("Exclude"):
            exclusion = Exclusion(sheet.name, label, str(reason.value), reason.cell)
        values = dict(_values(row, columns, worked_out.get(row.span, ())))
        anchor = f"run-{inputs.first(entries[0].cell)}"
        runs.append(Run(label, which, row, values, anchor, exclusion))

    holders: dict[str, list[tuple[int, str]]] = {}
    for index, run in enumerate(runs):
        for name, entry in (*run.row.entries.items(), *run.values.items()):
            holders.setdefault(inputs.first(entry.cell), []).append((index, name))
    holders.pop("", None)

    def named(cells: Sequence[str]) -> dict[int, set[str]]:
        found: dict[int, set[str]] = {}
        for anchor in (anchor for cell in cells for anchor in inputs.targets(cell)):
            for index, name in holders.get(anchor, ()):
                found.setdefault(index, set()).add(name)
        return found

    conditions = [run.row.text(CONDITION.symbol) for run in runs]
    sizes, numbers = Counter(conditions), []
    for place, finding in enumerate(evaluation.findings, start=1):
        hit = named(finding.cells)
        if finding.about:
            hit = {index: hit.get(index, set()) for index in named(finding.about)}
        among = sum(sizes[condition] for condition in {conditions[index] for index in hit})
        few, doubts = len(hit) <= max(FEW, among / 5), finding.severity is not Severity.NOTE
        numbers += [place] if hit else []
        astray = finding.code in _OFF_A_CURVE or (len(hit) == 1 and finding.code in _OFF_IF_ALONE)
        pointed = doubts and (few or astray)
        for index, names in hit.items() if few or doubts else ():
            runs[index].flags.append(Flag(place, finding, frozenset(names), pointed, astray))
    return runs, numbers


def _values(
    row: Row, columns: Sequence[Column], worked_out: Sequence[Entry]
) -> Iterator[tuple[str, Entry]]:
    """A value that was worked out stands in the first column of its dimension, if that is empty."""
    spare = {entry.unit.si: entry for entry in reversed(worked_out)}
    for column in columns:
        substitute = spare.pop(column.dimension, None)
        entry = row.get(column.name) or substitute
        if entry and isinstance(entry.value, float):
            yield column.name, entry
