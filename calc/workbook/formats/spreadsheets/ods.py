"""An OpenDocument spreadsheet (.ods).

Each value is an attribute of the element that has its style and formula, so it is read here too.
python-calamine would unfold every sheet's repeated rows on opening the file.
"""

import io
import re
from collections.abc import Buffer, Iterator
from datetime import datetime, timedelta
from xml.etree.ElementTree import Element

from calc.workbook import limits
from calc.workbook.formats.spreadsheets.builder import (
    UNSAVED,
    Area,
    GridBuilder,
    Style,
    error_cell,
    stored_number,
    unchecked,
)
from calc.workbook.formats.spreadsheets.conditional import MAYBE_STRUCK
from calc.workbook.formats.spreadsheets.ods_styles import OdsStyles
from calc.workbook.formats.spreadsheets.package import (
    Package,
    attribute,
    elements,
    is_true,
    password_protected,
)
from calc.workbook.formats.spreadsheets.texts import Font, Piece

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_ATTRIBUTES = rb"""(?:[^>"']|"[^"]*"|'[^']*')*+>"""
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_HIDDEN = ("collapse", "filter")
_LAST_ROW = 2**24


class Ods:
    """The styles of a workbook, and where in its one XML part each sheet lies."""

    def __init__(self, package: Package) -> None:
        manifest = "META-INF/manifest.xml"
        if manifest in package and b"encryption-data" in package.read(manifest):
            raise password_protected()
        xml = self._xml = package.read("content.xml", limits.ODS_BYTES)
        root = _found(rb"<([\w.-]+:)document-content\s" + _ATTRIBUTES, xml)
        self._root_start_tag, self._root_end_tag = root[0], b"</%sdocument-content>" % root[1]
        head = xml[: _found(b"<%sbody[\\s>]" % root[1], xml).start()]
        *_, automatic = elements(io.BytesIO(head + self._root_end_tag))
        named = [package.tree("styles.xml")] if "styles.xml" in package else []
        self._styles = OdsStyles([*(s for r in named for s in r.findall("styles")), automatic])
        self._sheets = dict(self._tables())
        self.names = list(self._sheets)
        self.findings = [unchecked(".ods", "whether the saved values of formulas are up to date")]

    def read(self, name: str, sheet: GridBuilder) -> None:
        start, end = self._sheets[name]
        end = min(end, start + limits.PREVIEW_BYTES) if sheet.preview else end
        parser = _SheetParser(self._styles, sheet)
        parser.parse(self._parse_fragment(memoryview(self._xml)[start:end]))

    def _parse_fragment(self, fragment: Buffer) -> Iterator[Element]:
        """Parse `fragment` inside the root element, which declares the namespaces.

        The root must be closed: expat may defer any token until the end of the document.
        """
        return elements(io.BytesIO(b"".join((self._root_start_tag, fragment, self._root_end_tag))))

    def _tables(self) -> Iterator[tuple[str, tuple[int, int]]]:
        """Found in the bytes, so that a large sheet of the user's own is never parsed."""
        prefix = _found(rb"xmlns:([\w.-]+)=.%s" % _TABLE[1:-1].encode(), self._root_start_tag)[1]
        depth, start, name = 0, 0, ""
        for tag in re.finditer(rb"%s:table(?=[\s/>])%s" % (prefix, _ATTRIBUTES), self._xml):
            before, empty = self._xml[tag.start() - 2 : tag.start()], tag[0].endswith(b"/>")
            if before.endswith(b"<"):
                if depth == 0:
                    start = tag.start() - 1
                    empty_table = b"<%s/>" % tag[0].removesuffix(b">").removesuffix(b"/")
                    name = attribute(next(self._parse_fragment(empty_table)), "name")
                depth += 1
            if before == b"</" or (empty and before.endswith(b"<")):
                depth -= 1
                # Tables without a name, or with that of a file, keep the values of links.
                if depth == 0 and name and "'#" not in name:
                    yield name, (start, tag.end())
        if depth:
            raise ValueError("A sheet is cut short.")


class _SheetParser:
    """Unfolds repeated rows and cells only where they hold something."""

    def __init__(self, styles: OdsStyles, sheet: GridBuilder) -> None:
        self._styles, self._sheet, self._grid = styles, sheet, sheet.grid
        self._row = 1
        self._column_styles: list[str] = []
        self._arrays: list[tuple[Area, str]] = []

    def parse(self, listed: Iterator[Element]) -> None:
        for element in listed:
            if element.tag == "table-row":
                self._rows(element)
                element.clear()
            elif element.tag == "table-column":
                first, count = len(self._column_styles) + 1, _count(element, "columns-repeated")
                if element.get(f"{_TABLE}visibility") in _HIDDEN:
                    self._sheet.hide_columns(first, first + count - 1)
                style = element.get(f"{_TABLE}default-cell-style-name", "Default")
                self._column_styles += [style] * min(count, 2**14 + 1 - first)
            elif element.tag == "shapes":
                self._overlays(element, 1, 1)
            elif element.tag == "table":
                break
        for area, text in self._arrays:
            self._sheet.array_formula(area, text)

    def _rows(self, element: Element) -> None:
        rows = range(self._row, min(self._row + _count(element, "rows-repeated"), _LAST_ROW))
        self._row, column, filled = rows.stop, 1, False
        for cell in element:
            columns = range(column, column + _count(cell, "columns-repeated"))
            across, down = _count(cell, "columns-spanned"), _count(cell, "rows-spanned")
            if across * down > 1:
                for row in rows:
                    self._sheet.merge(column, row, column + across - 1, row + down - 1)
            if (
                len(cell)
                or f"{_OFFICE}value-type" in cell.attrib
                or f"{_TABLE}formula" in cell.attrib
            ):
                self._overlays(cell, rows.start, column)
                inherited = element.get(f"{_TABLE}default-cell-style-name")
                filled |= self._cells(cell, rows, columns, inherited)
            column = columns.stop
        if filled and element.get(f"{_TABLE}visibility") in _HIDDEN:
            self._grid.hidden.update(rows)

    def _cells(self, cell: Element, rows: range, columns: range, of_row: str | None) -> bool:
        """Put one element's cells on the sheet. False if they are empty."""
        formula, value = _formula(cell.get(f"{_TABLE}formula", "")), _value(cell)
        if formula:
            left, top = columns.start, rows.start
            self._grid.formulas[top, left] = formula
            across, down = (
                _count(cell, "matrix-columns-spanned"),
                _count(cell, "matrix-rows-spanned"),
            )
            if across * down > 1:
                self._arrays.append(((left, top, left + across - 1, top + down - 1), formula))
        if value is None or (isinstance(value, str) and not value.strip()):
            return False
        for column in columns:
            of_column = self._column_styles[column - 1 : column] or ["Default"]
            name = cell.get(f"{_TABLE}style-name") or of_row or of_column[0]
            style, may_strike = self._styles.cell(name)
            if cell.get(f"{_OFFICE}value-type") == "percentage" and "%" not in style.number_format:
                style = Style("0%", style.font)
            content: object = value
            if isinstance(value, str) and cell.find("p//span") is not None:
                content = tuple(_pieces(cell, style.font, self._styles))
            for row in rows:
                self._sheet.put(row, column, content, style)
                if formula:
                    self._grid.formulas[row, column] = formula
                if may_strike and column in self._grid.rows.get(row, ()):
                    self._grid.doubts.setdefault((row, column), MAYBE_STRUCK)
        return True

    def _overlays(self, parent: Element, row: int, column: int) -> None:
        for shape in parent:
            if shape.tag == "annotation":
                self._sheet.comment(row, column, shape.findtext("creator", ""))
            elif shape.tag in ("p", "detective"):
                continue
            elif shape.find(".//object") is not None:
                self._sheet.overlay("chart", row, column)
            elif shape.find(".//image") is not None:
                self._sheet.overlay("picture", row, column)
            elif any("".join(line.itertext()).strip() for line in shape.iter("p")):
                self._sheet.overlay("text box", row, column)


def _value(cell: Element) -> object:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = "".join(piece.text for piece in _pieces(cell, Font(), None))
    has_formula = f"{_TABLE}formula" in cell.attrib
    if cell.get(f"{_CALC}value-type") == "error" or (
        has_formula and re.fullmatch(r"#[A-Z/0]+[!?]|#N/A|Err:\d+", shown)
    ):
        return error_cell(shown)
    if kind in ("float", "percentage", "currency") and (saved := cell.get(f"{_OFFICE}value")):
        return shown == "TRUE" if shown in ("TRUE", "FALSE") else stored_number(saved)
    if kind == "boolean":
        return is_true(cell.get(f"{_OFFICE}boolean-value"))
    if kind == "date":
        try:
            return datetime.fromisoformat(cell.get(f"{_OFFICE}date-value", "")).replace(tzinfo=None)
        except ValueError:
            return shown
    if kind == "time" and (parts := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        days, hours, minutes, seconds = map(float, parts.groups("0")[1:])
        span = timedelta(days, seconds, minutes=minutes, hours=hours) * (-1 if parts[1] else 1)
        return span if span.days else (datetime.min + span).time()
    if has_formula and kind != "string" and cell.find("p") is None:
        return UNSAVED
    in_fonts = cell.find("p//span") is not None
    return shown if in_fonts else cell.get(f"{_OFFICE}string-value") or shown


def _pieces(cell: Element, font: Font, styles: OdsStyles | None) -> Iterator[Piece]:
    def within(element: Element, font: Font) -> Iterator[Piece]:
        if styles and element.tag == "span":
            font = styles.font("text", attribute(element, "style-name"), font)
        if element.tag == "s":
            yield Piece(" " * min(int(attribute(element, "c") or 1), limits.TEXT_CHARACTERS))
        yield Piece({"tab": "\t", "line-break": "\n"}.get(element.tag, element.text or ""), font)
        for child in element:
            yield from within(child, font)
            yield Piece(child.tail or "", font)

    for number, paragraph in enumerate(cell.findall("p")):
        if number:
            yield Piece("\n")
        yield from within(paragraph, font)


def _formula(stored: str) -> str:
    """of:=SUM([.A1:.A3];[$Runs.B2]) as SUM(A1:A3,Runs!B2)."""

    def as_in_excel(token: re.Match[str]) -> str:
        if token[1] is None:
            return "," if token[0] == ";" else token[0]
        corners = re.findall(r"\$?((?:'[^']*'|[^.:'])*)\.([^:]+)", token[1])
        sheet = f"{corners[0][0]}!" if corners and corners[0][0] else ""
        return sheet + ":".join(cell for _, cell in corners) or "#REF!"

    text = re.sub(r"^(\w+:)?=?", "", stored)
    return re.sub(r""""[^"]*"|;|\[((?:'[^']*'|[^]'])*)\]""", as_in_excel, text)


def _count(element: Element, what: str) -> int:
    return max(int(element.get(f"{_TABLE}number-{what}", 1)), 1)


def _found(pattern: bytes, xml: bytes) -> re.Match[bytes]:
    if found := re.search(pattern, xml):
        return found
    raise ValueError("This is not the content of an OpenDocument file.")
