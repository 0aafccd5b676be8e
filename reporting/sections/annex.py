"""The annex: each sheet of runs or readings, as it was typed."""

from collections.abc import Iterator, Sequence

from calc.evaluation import Evaluation
from calc.methods.calibration.column_names import worded_sheet
from calc.metrology.rounding import as_given
from calc.phrases import Phrase
from calc.pipeline.inputs import layout_of
from calc.workbook.campaign import Entry, Row
from calc.workbook.schema import declaration
from calc.workbook.schema.sheets import EXCLUDE, RUN
from calc.workbook.values.units import AS_TYPED
from reporting.sections.results import joined, with_unit_label
from reporting.typesetting.language import Language
from reporting.typesetting.notation import typeset
from reporting.typesetting.tables import Column, Table, Value

MOST_ROWS = 120
COLUMNS_ACROSS = 9
_WORDS = (
    Phrase("Runs"),
    Phrase("Readings"),
    Phrase("Calibration"),
    Phrase("Resistance"),
    Phrase("Bollard"),
    Phrase("Hub"),
    Phrase("Open water"),
    Phrase("Run"),
    Phrase("Point"),
    Phrase("Series"),
    Phrase("Condition"),
    Phrase("Date"),
    Phrase("Direction"),
    Phrase("Log"),
    Phrase("From"),
    Phrase("To"),
    Phrase("Factor"),
    Phrase("Limit"),
    Phrase("up"),
    Phrase("down"),
    Phrase("ahead"),
    Phrase("astern"),
)
TRANSLATED: dict[str, str] = {str(word): word for word in _WORDS}
"""Names of sheets, columns and choices. Any other is printed as the workbook's layout has it."""


def annex(evaluation: Evaluation, language: Language) -> Iterator[Table]:
    """A table for each sheet that has a row per observation, or several where it is wide."""
    excluded = {exclusion.cell for exclusion in evaluation.exclusions}
    for sheet in layout_of(evaluation.campaign).sheets:
        if sheet.series and (rows := evaluation.campaign.rows(sheet.name)):
            yield from _tables(
                worded_sheet(evaluation.method, sheet, rows), rows, excluded, language
            )


def _tables(
    sheet: declaration.Sheet, every: Sequence[Row], excluded: set[str], language: Language
) -> Iterator[Table]:
    rows = every[:MOST_ROWS]
    names = [row.text(RUN.name) or str(index) for index, row in enumerate(rows, start=1)]
    named = any(RUN.name in row for row in rows)
    first = Column(Phrase("Run") if named else Phrase("No."), names)
    # A laboratory's own U of a run is there to be cross-checked, and is no reading.
    declared = [c for c in sheet.columns if c not in (RUN, EXCLUDE) and c.dimension != AS_TYPED]
    filled = [_column(c, rows, language) for c in declared if any(c.name in row for row in rows)]
    columns, note = [], ""
    for column in filled:
        if len(rows) > 3 and column.css == "t" and len(set(column.values)) == 1:
            same = Phrase("{name}: {value}.", name=column.heading, value=column.values[0])
            note = joined(note, same)
        elif column.values != names:
            columns.append(column)
    left_out = [any(e.cell in excluded for e in row.entries.values()) for row in rows]
    marks = Column(Phrase("Remark"), [Phrase("excluded") if out else "" for out in left_out])
    if any(left_out):
        note = joined(note, Phrase("Section 1 gives the reason for each exclusion."))
    caption = Phrase("Sheet “{name}”, as recorded", name=TRANSLATED.get(sheet.name, sheet.name))
    if len(every) > len(rows):
        caption = Phrase(
            "{caption}: the first {shown} of {count} rows",
            caption=caption,
            shown=len(rows),
            count=len(every),
        )
        note = joined(note, Phrase("The attached inputs.json has every row."))
    for start in range(0, max(len(columns), 1), COLUMNS_ACROSS):
        part = [first, *columns[start : start + COLUMNS_ACROSS]]
        yield Table(caption, [*part, marks] if any(left_out) else part, note)


def _column(declared: declaration.Column, rows: Sequence[Row], language: Language) -> Column:
    entries = [row.get(declared.name) for row in rows]
    units = {entry.unit.label for entry in entries if entry and isinstance(entry.value, float)}

    def shown(entry: Entry) -> Value:
        if isinstance(entry.value, float):
            number = as_given(entry.unit.show(entry.value))
            return number if len(units) == 1 else with_unit_label(number, entry.unit.label)
        if declared.kind is declaration.Kind.CHOICE:
            return TRANSLATED.get(str(entry.value), str(entry.value))
        return entry.value if isinstance(entry.value, str) else language.short_date(entry.value)

    heading = declared.label or TRANSLATED.get(declared.name, declared.name)
    if declared.notation:
        symbol = typeset(declared.notation)
        named = Phrase("{name}, {symbol}", name=declared.label, symbol=symbol)
        heading = named if declared.label else symbol
    values = [shown(entry) if entry else None for entry in entries]
    return Column(heading, values, min(units) if len(units) == 1 else "")
