"""The lines under a log's header, sorted into samples and everything else."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from calc.workbook.faults import Fault
from calc.workbook.formats.log_header import Header, Line, field_at, is_number_like, is_word
from calc.workbook.formats.plain_block import Block
from calc.workbook.logs.clock import is_clock_text
from calc.workbook.schema.declaration import fold

_SUMMARY = re.compile(
    r"(mean|average|avg|ratarata|rata2|rerata|total|sum|jumlah|median|std|stdev|stddev|sd|max|min"
    r"|maximum|minimum|standarddeviation|standardeviasi|simpanganbaku)(values?|nilai)?"
)
_OWN_SEPARATOR = "Save it with a separator that is not its decimal mark."


@dataclass
class Piece:
    """A stretch of samples: each one's line, and the wanted columns as cells or as arrays."""

    lines: Sequence[int] | NDArray[np.int64]
    columns: dict[int, list[object] | NDArray[Any]]


@dataclass
class Body:
    """Gathers the `wanted` columns. A word in the column `key` shows a line to be no sample.

    A `short` line has too few fields to say which is which. It keeps its place, with no values.
    The columns `labels` are gathered too, and hold words.
    """

    header: Header
    wanted: Sequence[int]
    key: int
    separator: str
    labels: Sequence[int] = ()
    pieces: list[Piece] = field(default_factory=list)
    others: list[Line] = field(default_factory=list)
    short: list[int] = field(default_factory=list)

    def gather(self, parts: Iterable[Iterable[Line] | Block]) -> Body:
        for part in parts:
            if isinstance(part, Block):
                self.pieces.append(Piece(part.lines, dict(part.columns)))
            else:
                self._sort(part)
        return self

    def cells(self) -> list[list[object]]:
        """The columns, piece by piece, that are not yet numbers."""
        columns = (piece.columns[index] for piece in self.pieces for index in self.wanted)
        return [column for column in columns if isinstance(column, list)]

    def _sort(self, rows: Iterable[Line]) -> None:
        width, least = self.header.width, self.header.width - self.header.optional
        lines: list[int] = []
        columns: dict[int, list[object]] = {i: [] for i in (*self.wanted, *self.labels)}
        for number, fields in rows:
            key = field_at(fields, self.key)
            usual = isinstance(key, str) and key[:1].isdigit() and self.key == 0
            if not (usual and least <= len(fields) <= width):
                first = next((f for f in fields if not isinstance(f, str) or f.strip()), None)
                if first is None:
                    continue
                fits = not self.separator or (len(fields) >= least and not self._is_wide(fields))
                worded = is_word(key) and not is_clock_text(key)
                if worded or is_summary(first) or (not fits and is_word(first)):
                    self.others.append((number, fields))
                    continue
                if not fits and len(fields) > width:
                    cause = f"has {len(fields)} fields in line {number}, under {width} headings."
                    remedy = _OWN_SEPARATOR if self.separator == "," else "Give each a heading."
                    raise Fault("ambiguous", cause, remedy)
                if not fits:
                    self.short.append(number)
                    fields = ()
            lines.append(number)
            for index, column in columns.items():
                column.append(field_at(fields, index))
        if lines:
            self.pieces.append(Piece(lines, dict(columns)))

    def _is_wide(self, fields: Sequence[object]) -> bool:
        """Empty fields at the end do not count, and nor do more words in a remark."""
        extra = [f for f in fields[self.header.width :] if str(f).strip()]
        remark = self.header.optional and is_word(field_at(fields, self.header.width - 1))
        return bool(extra) and not remark


def is_summary(label: object) -> bool:
    return is_word(label) and bool(_SUMMARY.fullmatch(fold(re.split(r"[(\[]", str(label))[0])))


def refuse_split_numbers(header: Header, named: int, rows: Sequence[Line]) -> None:
    """Refuse commas that may be both separator and decimal mark, as in 10:00:00,50,83,

    The surplus field then hides in an empty last one, or under the heading of the remarks.
    `named` is the number of fields in the header's own line.
    """
    samples = [[str(f) for f in fields] for _, fields in rows if any(map(is_number_like, fields))]
    if any(re.fullmatch(r"\s*[-+]?\d*[.,]\d+\S*\s*", f) for row in samples for f in row):
        return
    whole = re.compile(r"[\d:]\d*,\d+(,|$)")
    halves = [row for row in samples if whole.search(",".join(row))]
    last = {field_at(row, header.width - 1) for row in halves}
    varied = len({digits for digits in last if str(digits).isdigit()}) > 3
    pushed = any(len(row) > named and row[header.width - 1].isdigit() for row in halves)
    if pushed or (header.optional and varied):
        cause = "has commas that may be decimal marks as well as separators."
        remedy = f"{_OWN_SEPARATOR} If its numbers are whole, set Log decimal mark to point."
        raise Fault("ambiguous", cause, remedy)
