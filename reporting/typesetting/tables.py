"""Tables as columns of typed values, laid out with their numbers aligned on the decimal mark."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from html import unescape
from itertools import chain, pairwise, zip_longest

from markupsafe import Markup

from calc.metrology.quantities import Quantity
from calc.metrology.rounding import Rounded, last_place, plain, significant, to_place
from calc.phrases import Phrase
from reporting.typesetting.language import Language, written
from reporting.typesetting.notation import symbol_of

Value = str | Decimal | Rounded | int | None

PADDING = 1.0
"""Of a cell, in em, as the style sheet has it."""
NARROW = 0.6
"""A table fills its room, or this part of it. A page with more widths than two looks careless."""
LEAST_GAP = 1.5
"""What each column of a narrow table must have to spare, in em."""
INDENT = 1.0
"""Of a column of text that follows one of numbers, in em."""
LONGEST_WORD = 10.0
"""In em. A heading is broken within a word only if it has a longer one."""


@dataclass(frozen=True)
class Column:
    """One column of a table: its heading, unit and values.

    Text is set to the left, anything else to the right. A `Rounded` takes two cells.

    `marks` follow the `Rounded` values, and refer to the table's note. `remarks` are, row by row,
    the numbers of the document's remarks on that row.
    """

    heading: str
    values: Sequence[Value]
    unit: str = ""
    style: str = ""
    marks: Sequence[str] = ()
    remarks: Sequence[Sequence[int]] = ()

    @property
    def paired(self) -> bool:
        return any(isinstance(value, Rounded) for value in self.values)

    @property
    def css(self) -> str:
        numeric = any(isinstance(value, Decimal | int) for value in self.values)
        return self.style or ("pair" if self.paired else "n" if numeric else "t")


@dataclass(frozen=True)
class Cell:
    """One cell of a table, as HTML.

    `short` is the digits, and the decimal mark, that it lacks of its column's longest.
    """

    html: str
    css: str
    short: tuple[int, bool] = (0, False)

    @property
    def width(self) -> float:
        return _width(self.html) + 0.5 * self.short[0] + 0.25 * self.short[1] + PADDING

    @property
    def longest_word(self) -> float:
        words = re.sub("<[^>]*>", "", self.html).split(" ")
        return max(map(_width, words)) + PADDING

    def within(self, width: float) -> Cell:
        """The cell for a column of that width: unaligned, and broken anywhere, if it must be."""
        return (
            self if self.width <= width else replace(self, css=f"{self.css} long", short=(0, False))
        )

    def __str__(self) -> str:
        digits, mark = self.short
        pad = f" {'m' if mark else 'd'}{min(digits, 12)}" if digits else ""
        return f'<td class="{self.css}{pad}">{self.html}</td>'


@dataclass(frozen=True)
class Layout:
    """A table's rows as HTML, and its columns' widths.

    `widths` are in per cent of the table's `width`, and that of its room. There are none where some
    text must wrap. `headings` are the style of each column's heading.
    """

    rows: list[Markup]
    widths: list[float]
    headings: list[str]
    width: float = 100


@dataclass(frozen=True)
class Table:
    """A table, with its caption and note.

    The last `totals` rows are set off from the rest. `groups` head several columns each.
    """

    caption: str
    columns: Sequence[Column]
    note: str = ""
    totals: int = 0
    groups: Sequence[tuple[str, int]] = ()

    @property
    def length(self) -> int:
        return len(self.columns[0].values)

    @property
    def span(self) -> int:
        """The number of cells in a row."""
        return sum(1 + column.paired for column in self.columns)

    @property
    def remarked(self) -> Table:
        """The table with a last column that refers each row to its remarks, if any row has one."""
        rows = zip_longest(*(column.remarks for column in self.columns), fillvalue=())
        numbers = [", ".join(map(str, sorted(set(chain(*row))))) for row in rows]
        if not any(numbers):
            return self
        numbers += [""] * (self.length - len(numbers))
        columns = [replace(column, remarks=()) for column in self.columns]
        return replace(
            self,
            columns=[*columns, Column(Phrase("See remark"), numbers, style="s doubt")],
            groups=[*self.groups, ("", 1)] if self.groups else (),
        )

    def lay_out(self, language: Language, room: float) -> Layout:
        """The layout for a width of `room` em.

        Without widths, WeasyPrint sets each cell three times.
        """
        cells = [_cells(column, language) for column in self.columns]
        parts = list(chain(*cells))
        for wrapped in (False, True):
            widths = []
            for column, own in zip(self.columns, cells, strict=True):
                needed = [max((cell.width for cell in part), default=PADDING) for part in own]
                title, unit = language.text(column.heading), column.unit and f" [{column.unit}]"
                longest = max(map(_width, [*title.split(), unit] if wrapped else [title + unit]))
                lacking = max(longest + PADDING - sum(needed), 0.0)
                widths += [width + lacking / len(needed) for width in needed]
            if (spare := (room - sum(widths)) / len(widths)) >= 0:
                return self._spread_out(cells, widths, spare, language)
        plain_headings = [_whole_words(column, language) for column in self.columns]
        least = (
            max(cell.longest_word for cell in part) if part and part[0].css == "t" else width
            for part, width in zip(parts, widths, strict=True)
        )
        if sum(least) <= room:
            return Layout(_rows(parts), [], plain_headings)
        # With no room to spare, a word that is wider than its estimate would be broken too.
        widths = [width + PADDING / 2 for width in widths]
        widest = _widest(widths, room)
        broken = [[cell.within(widest) for cell in part] for part in parts]
        shares = [round(100 * min(width, widest) / room, 2) for width in widths]
        return Layout(_rows(broken), shares, [""] * len(self.columns))

    def _spread_out(
        self,
        cells: Sequence[Sequence[Sequence[Cell]]],
        widths: Sequence[float],
        spare: float,
        language: Language,
    ) -> Layout:
        """The layout of a table that has `spare` em for each of its columns."""
        room = sum(widths) + spare * len(widths)
        # Numbers lean right and text left, so nothing but an indent would part the two.
        indented = [False] + [
            before.css == "n" and column.css != "n" and not column.paired
            for before, column in pairwise(self.columns)
        ]
        if INDENT * sum(indented) > room - sum(widths):
            indented = [False] * len(indented)
        indents = [INDENT * at for own, at in zip(cells, indented, strict=True) for _ in own]
        widths = [width + indent for width, indent in zip(widths, indents, strict=True)]
        narrow = self.caption and sum(widths) + LEAST_GAP * len(widths) <= NARROW * room
        total = NARROW * room if narrow else room
        spare = (total - sum(widths)) / len(widths)
        parts: list[Sequence[Cell]] = []
        headings = []
        for column, own, indent in zip(self.columns, cells, indented, strict=True):
            style = ""
            if column.css == "n":
                # Over the middle of its numbers, which may end well short of the column's edge.
                title = language.text(column.heading) + (column.unit and f" [{column.unit}]")
                beyond = max((cell.width for cell in own[0]), default=0) - PADDING - _width(title)
                style = f"padding-right: {(PADDING + beyond) / 2:.1f}em" if beyond > 1 else ""
            elif indent:
                own = [[replace(cell, css=f"{cell.css} apart") for cell in own[0]]]
                style = "padding-left: 1.5em"
            parts += own
            headings.append("; ".join(filter(None, [style, _whole_words(column, language)])))
        shares = [round(100 * (width + spare) / total, 2) for width in widths]
        return Layout(_rows(parts), shares, headings, round(100 * total / room, 1))


def heading(quantity: Quantity, values: Sequence[Value]) -> Column:
    return Column(symbol_of(quantity), values, quantity.unit.label)


def to_common_place(values: Sequence[float | None], digits: int) -> list[Decimal | None]:
    """The values, all rounded to the place that gives the largest that many digits."""
    largest = max((abs(value) for value in values if value is not None), default=0.0)
    place = last_place(significant(largest, digits))
    return [None if value is None else to_place(value, place) for value in values]


def _whole_words(column: Column, language: Language) -> str:
    """The style by which a text's heading reaches into its padding before it breaks a word."""
    words = language.text(column.heading).split()
    short = all(_width(word) <= LONGEST_WORD for word in words)
    return "overflow-wrap: normal" if column.css == "t" and short else ""


def _rows(columns: Sequence[Sequence[Cell]]) -> list[Markup]:
    return [Markup("".join(map(str, row))) for row in zip(*columns, strict=True)]


def _widest(widths: Sequence[float], room: float) -> float:
    """The width to which the widest columns must be cut for all of them to fit.

    >>> _widest([2, 30, 60], 42)
    20.0
    """
    ordered = sorted(widths)
    return max((room - sum(ordered[:kept])) / (len(ordered) - kept) for kept in range(len(ordered)))


def _width(html: str) -> float:
    """The width of a text in em, not too small for the semibold face."""
    text = unescape(re.sub("<[^>]*>", "", html))
    narrow = sum(map(text.count, " \N{NO-BREAK SPACE}.,;[]()ijlft"))
    wide = len(re.findall("[mwMW%∞\u2e80-\U0010ffff]", text))
    return 0.515 * len(text) - 0.24 * narrow + 0.45 * wide


def _cells(column: Column, language: Language) -> list[list[Cell]]:
    if column.paired:
        pairs = [value if isinstance(value, Rounded) else None for value in column.values]
        marks = [mark and f" {mark}" for mark in column.marks] or [""] * len(pairs)
        spreads = [
            Cell(_spread(pair, language) + mark, "pm")
            for pair, mark in zip(pairs, marks, strict=True)
        ]
        return [_aligned([plain(pair.value) if pair else "" for pair in pairs], language), spreads]
    if column.css != "n":
        return [[Cell(str(language.show(value)), column.css) for value in column.values]]
    texts = [written(value) if isinstance(value, Decimal) else "" for value in column.values]
    aligned = zip(_aligned(texts, language), column.values, strict=True)
    return [
        [cell if cell.html else Cell(str(language.show(value)), "n") for cell, value in aligned]
    ]


def _spread(pair: Rounded | None, language: Language) -> str:
    if pair is None:
        return ""
    return str(language.show(Phrase("(exact)"))) if pair.exact else language.digits(pair.spread)


def _aligned(texts: Sequence[str], language: Language) -> list[Cell]:
    """A number with a power of ten stays flush right."""
    decimals = [None if "×" in text else len(text.partition(".")[2]) for text in texts]
    most = max(filter(None, decimals), default=0)
    return [
        Cell(
            language.digits(text),
            "n",
            (0, False) if count is None else (most - count, count == 0 < most),
        )
        for text, count in zip(texts, decimals, strict=True)
    ]
