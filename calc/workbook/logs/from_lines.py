"""A recording from lines of fields: a text file's, or a sheet's."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from calc.findings import Finding, stop_on_errors
from calc.workbook.faults import Fault
from calc.workbook.formats import catman, lvm
from calc.workbook.formats.delimited import HEAD_LINES, TextLog
from calc.workbook.formats.grid import Grid
from calc.workbook.formats.log_header import (
    Header,
    Line,
    address,
    field_at,
    is_missing,
    is_word,
)
from calc.workbook.formats.plain_block import PlainLines
from calc.workbook.logs import clock, labels, samples, sheet, times
from calc.workbook.logs.body import Body, refuse_split_numbers
from calc.workbook.logs.columns import ColumnReader
from calc.workbook.logs.header import find_header
from calc.workbook.logs.headings import Naming
from calc.workbook.logs.other_lines import account_for, differing_segments
from calc.workbook.logs.recording import Recording, Selection, select, units_of
from calc.workbook.schema.declaration import fold

NO_SAMPLES = Fault("sheet-empty", "holds no samples.", "Check the log.")


@dataclass
class LineReader:
    """Reads the log called `name`, and adds to `findings` what there is to say of it."""

    name: str
    naming: Naming
    findings: list[Finding]

    def of_sheet(self, grid: Grid) -> Recording:
        rows = sorted(grid.rows)
        head = list(sheet.lines_of(grid, rows[:HEAD_LINES]))
        if not head:
            raise NO_SAMPLES
        header = find_header(
            self.name, head, lambda n: [r for r in head if r[0] > n], self.naming, self.findings
        )
        header = sheet.with_unnamed(grid, header)
        selection = self._select(header)
        wanted = [heading.index for heading in selection.used]
        rows = [row for row in rows if row > header.last_line]
        below = sheet.without_totals(grid, rows, wanted, self.findings)
        first = list(sheet.lines_of(grid, below[:HEAD_LINES]))
        key = _key(selection, first)
        worded = labels.label_columns(header, [*wanted, key], first)
        body = Body(header, wanted, key, "", worded).gather([sheet.lines_of(grid, below)])
        read = {header.line, header.last_line, *(n for p in body.pieces for n in p.lines)}
        self.findings += sheet.doubts_among(grid, read, wanted)
        recording = self._recording(selection, body, self._mark(body))
        for name, heading in selection.channels.items():
            column, unit = self.naming.sheet.column(name), recording.units[name]
            for label, cell in sheet.labels_in(grid, read, heading.index).items():
                self.findings += self.naming.contradicted(column, unit, label, cell)
        stop_on_errors(self.findings)
        return recording

    def of_text(self, text: bytes) -> Recording:
        if lvm.is_lvm(text):
            log = TextLog(text, lvm.separator_of(text))
            header = lvm.header_of(self.name, log.head)
        elif catman.is_catman(text):
            log = TextLog(text, catman.separator_of(text))
            header = catman.header_of(self.name, log.head)
        else:
            log = TextLog(text)
            if not any(field != "" for _, fields in log.head for field in fields):
                raise NO_SAMPLES
            header = find_header(self.name, log.head, log.align, self.naming, self.findings)
        selection = self._select(header)
        first = [row for row in log.align(header.line) if row[0] > header.last_line]
        if log.separator == "," and (self._stated_mark() or header.decimal_mark) != ".":
            refuse_split_numbers(header, len(dict(log.head)[header.line]), first)

        wanted = [heading.index for heading in selection.used]
        key = 0 if lvm.is_lvm(text) else _key(selection, first)
        worded = labels.label_columns(header, [*wanted, key], first)
        new_body = partial(Body, header, wanted, key, log.separator, worded)
        start = new_body().gather([first])
        mark = self._mark(start)
        plain = _plain_lines(start, selection, first, mark)
        body = new_body().gather(log.body(header, plain.read))
        # The first lines may have left the mark open, or later ones may contradict them.
        if (final := self._mark(body)) != mark:
            body = new_body().gather(log.body(header, replace(plain, decimal_mark=final).read))
        segments: list[lvm.Segment] = []
        if lvm.is_lvm(text):
            above = [row for row in log.head if row[0] <= header.line]
            segments, stray = lvm.segments([*above, *body.others])
            body.others = [row for row in stray if row[0] > header.line]
            self.findings += differing_segments(self.name, segments, selection.used)
        return self._recording(selection, body, final, segments)

    def _select(self, header: Header) -> Selection:
        cell = address(self.name, header.line)
        selection = select(header.headings, cell, self.naming, self.findings)
        times.require_one_rate(list(selection.channels.values()))
        return selection

    def _stated_mark(self) -> str | None:
        return {"point": ".", "comma": ","}.get(self.naming.fields.text("Log decimal mark"))

    def _mark(self, body: Body) -> str | None:
        if stated := body.header.decimal_mark or self._stated_mark():
            return stated
        columns = body.cells()
        # Who separates by commas, and has none within a number, writes a decimal point.
        if body.separator == "," and not any("," in "".join(map(str, c)) for c in columns):
            return "."
        return samples.decimal_mark(columns)

    def _recording(
        self,
        selection: Selection,
        body: Body,
        mark: str | None,
        segments: Sequence[lvm.Segment] = (),
    ) -> Recording:
        header, naming, findings = body.header, self.naming, self.findings
        if not body.pieces:
            raise NO_SAMPLES
        lines = np.concatenate([piece.lines for piece in body.pieces])
        if len(body.short) > len(lines) / 2:
            cause = f"has fewer fields than its {header.width} headings from line {body.short[0]}."
            raise Fault("ambiguous", cause, "Give each line one field for each heading.")
        by_clock = _is_by_clock(body, selection)
        reader = ColumnReader(self.name, body, lines, mark, naming, findings)
        numeric = {naming.time.name: selection.time} if selection.time and not by_clock else {}
        shown = {n: reader.units(n, h) for n, h in (numeric | selection.channels).items()}
        worded = [reader.labels(h) for h in header.headings if h.index in body.labels]
        of_units = labels.unit_columns(worded, header, selection, naming)
        for name, column in of_units.items():
            shown[name] |= column.first_cells()
        also_read = [column.heading for column in of_units.values()]
        units = units_of(selection, header.headings, by_clock, naming, findings, shown, also_read)
        repeats = account_for(self.name, body.others, header, selection.used, naming, findings)

        seconds, time, load = None, selection.time, selection.load
        if time and by_clock:
            columns = (piece.columns[time.index] for piece in body.pieces)
            stamps = [clock.as_stamps(c) if isinstance(c, list) else c for c in columns]
            spelled = fold(time.text + time.unit + naming.stated(naming.time)[1])
            minutes = any(word in spelled for word in ("mmss", "minsec")) and "hmm" not in spelled
            here = partial(reader.complain, naming.time.name, time, 0)
            seconds = clock.clock_seconds(np.concatenate(stamps), here, minutes)
        elif time:
            seconds = reader.numbers(naming.time.name, time, shown[naming.time.name])
        values = {n: reader.numbers(n, h, shown[n]) for n, h in selection.channels.items()}
        stop_on_errors(findings)
        for column in worded:
            if column.heading not in also_read:
                findings += labels.odd_states(column, values[naming.load.name])

        if seconds is not None and not by_clock:
            seconds *= units[naming.time.name].factor
        if segments and (load.time_index is not None if time else load.step):
            seconds = times.of_segments(segments, load, lines, seconds)
        elif load.step and not segments:
            even = load.step * np.arange(len(lines), dtype=float)
            seconds = even if seconds is None else times.stepped(load.step, seconds)
        repeats += [segment.line for segment in segments[1:]]
        return Recording(
            self.name, selection, lines, values, units, seconds, repeats, body.short, reader.worded
        )


def _key(selection: Selection, rows: Sequence[Line]) -> int:
    """The column that holds a number or a time in every sample."""
    if selection.time:
        return selection.time.index
    firsts = [field_at(fields, 0) for _, fields in rows[:HEAD_LINES]]
    worded = sum(is_word(field) or is_missing(field) or ":" in str(field) for field in firsts)
    return selection.load.index if worded > len(firsts) / 2 else 0


def _is_by_clock(body: Body, selection: Selection) -> bool:
    if not selection.time:
        return False
    columns = (piece.columns[selection.time.index] for piece in body.pieces)
    cells = (cell for column in columns if isinstance(column, list) for cell in column)
    return clock.is_clock(next((cell for cell in cells if not is_missing(cell)), None))


def _plain_lines(
    start: Body, selection: Selection, rows: Sequence[Line], mark: str | None
) -> PlainLines:
    """What the lines of a large file must look like to be read in bulk: like its first samples."""
    header, sampled = start.header, {n for piece in start.pieces for n in piece.lines}
    fields = next((f for n, f in rows if n in sampled and n not in start.short), ())
    least = header.width - header.optional
    width = least if start.separator == " " else max(len(fields), least)
    stamps = selection.time.index if selection.time and _is_by_clock(start, selection) else None
    numbers = tuple({*start.wanted, start.key} - {stamps})
    key = None if fields and is_missing(field_at(fields, start.key)) else start.key
    filled = min(width, header.width)
    return PlainLines(
        start.separator, mark, width, filled, numbers, stamps, key, tuple(start.labels)
    )
