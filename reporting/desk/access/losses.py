"""What a new laboratory.xlsx would take out of the record, as a copy that is out of date does."""

from collections.abc import Iterator
from pathlib import Path

from calc.findings import InputError
from calc.workbook.campaign import Row
from calc.workbook.tables.history import read_equipment
from reporting.sections.entries import as_typed


def lost_records(present: Path, new: Path) -> Iterator[str]:
    """A sentence for each calibration that the new file lacks, and each cell that it alters."""
    kept = _calibrations(new)
    for (name, day), row in _calibrations(present).items():
        which = f"{row.text('Equipment')}’s calibration of {day or 'no date'}"
        if (theirs := kept.get((name, day))) is None:
            yield f"It lacks {which}."
            continue
        for column, entry in row.entries.items():
            was, now = as_typed(entry), as_typed(theirs.get(column))
            if was != now:
                yield f"In {which}, {column} would change from {was} to {now}."


def _calibrations(path: Path) -> dict[tuple[str, object], Row]:
    """A file without a readable sheet Equipment has none."""
    try:
        rows = [one.row for one in read_equipment(path).rows]
    except InputError:
        return {}
    return {(row.text("Equipment").casefold(), row.day("Calibrated on")): row for row in rows}
