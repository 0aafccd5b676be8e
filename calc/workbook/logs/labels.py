"""Columns of words beside a log's samples, which may give their unit or the instrument's state."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calc.findings import Finding, warning
from calc.metrology.series import Vector
from calc.workbook.faults import quoted
from calc.workbook.formats.log_header import Header, Heading, Line, field_at, is_missing, is_word
from calc.workbook.logs.headings import Naming, is_private
from calc.workbook.logs.other_lines import MOST_CELLS
from calc.workbook.logs.recording import Selection

_UNIT = re.compile(r"(?i)(?<![a-z])(units?|uom|satuan)(?![a-z])")
_STATE = re.compile(r"(?i)(?<![a-z])(status|state|flags?|quality|alarm|valid|overload)(?![a-z])")
_MOST_STATES = 12
"""A column with more different words holds remarks or names, and no state."""


@dataclass(frozen=True, eq=False)
class Labels:
    """A column of words. `codes` has each sample's place in `words`, and `cell` gives its cell."""

    heading: Heading
    words: list[str]
    codes: NDArray[np.intp]
    cell: Callable[[int], str]

    @classmethod
    def of(cls, heading: Heading, cells: NDArray[Any], cell: Callable[[int], str]) -> Labels:
        firsts = np.flatnonzero(np.r_[True, cells[1:] != cells[:-1]])
        places: dict[str, int] = {}
        codes = [places.setdefault(str(word).strip(), len(places)) for word in cells[firsts]]
        lengths = np.diff(firsts, append=len(cells))
        return cls(heading, list(places), np.repeat(codes, lengths), cell)

    def first_cells(self) -> dict[str, str]:
        """The first few words, each with the first cell that holds it."""
        return {
            word: self.cell(int(np.argmax(self.codes == code)))
            for code, word in enumerate(self.words[:_MOST_STATES])
            if not is_missing(word)
        }


def label_columns(header: Header, read: Collection[int], rows: Sequence[Line]) -> list[int]:
    """The columns with a word on most of the first `rows`, or headed as a unit or a state."""
    return [
        heading.index
        for heading in header.headings
        if heading.index not in read and not is_private(heading)
        if _UNIT.search(heading.text)
        or _STATE.search(heading.text)
        or sum(is_word(field_at(fields, heading.index)) for _, fields in rows) > len(rows) / 2
    ]


def unit_columns(
    columns: Sequence[Labels], header: Header, selection: Selection, naming: Naming
) -> dict[str, Labels]:
    """For each channel, the column that gives its unit row by row.

    That is one headed Unit which names the channel or follows it. A lone one elsewhere is the
    load's, unless it follows a column that lacks a unit while the load has one.
    """
    headed = [column for column in columns if _UNIT.search(column.heading.text)]
    found = {}
    for name, heading in selection.channels.items():
        ours = naming.sheet.column(name)
        fitting = [c for c in headed if any(naming.is_unit_of(ours, w) for w in c.first_cells())]
        own = [c for c in fitting if naming.closeness(ours, c.heading.text)]
        own += [c for c in fitting if c.heading.index == heading.index + 1]
        if not own and len(fitting) == 1:
            before = [h for h in header.headings if h.index == fitting[0].heading.index - 1]
            before = [h for h in before if h not in (selection.time, *(c.heading for c in columns))]
            bare = any(not naming.own_units(ours, other) for other in before)
            own = [] if bare and naming.own_units(ours, heading) else fitting
        if own:
            found[name] = own[0]
    return found


def odd_states(column: Labels, load: Vector) -> list[Finding]:
    """A warning of samples whose word is not the one that most samples under load have.

    Words for the phases before and after a run pass: they neither interrupt it nor share its load.
    """
    known = ~np.isnan(load)
    if not 1 < len(column.words) <= _MOST_STATES or not known.any():
        return []
    size = np.abs(load)
    loaded = size >= np.quantile(size[known], 0.9) / 2
    usual = int(np.argmax(np.bincount(column.codes[loaded])))
    alike = np.flatnonzero(loaded & (column.codes == usual))
    level = np.median(size[alike])
    odd = np.flatnonzero(known & (column.codes != usual))
    amid = (odd > alike[0]) & (odd < alike[-1])
    full = np.abs(size[odd] - level) <= 0.1 * level
    if not len(odd := odd[amid | full] if full.sum() > 0.1 * len(alike) else odd[amid]):
        return []
    message = (
        f"{len(odd)} samples have {quoted(column.words[column.codes[odd[0]]])} or the like under "
        f"{quoted(column.heading.text)}, where most have {quoted(column.words[usual])}. "
        "They were read like the others."
    )
    remedy = "Empty their values if they are faulty. If not, put # before that column's heading."
    return [warning("log-status", message, remedy, *map(column.cell, odd[:MOST_CELLS].tolist()))]
