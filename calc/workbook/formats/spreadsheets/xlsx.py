"""An .xlsx or .xlsm file, in Transitional or Strict Open XML."""

import gzip
import io
import re
from contextlib import suppress
from functools import cached_property
from typing import IO, cast
from xml.etree.ElementTree import Element

from openpyxl.formula.tokenizer import TokenizerError
from openpyxl.formula.translate import Translator, TranslatorError
from openpyxl.utils.cell import coordinate_to_tuple, get_column_letter
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601

from calc.findings import Finding
from calc.workbook import limits
from calc.workbook.formats.spreadsheets.builder import (
    PLAIN,
    STRUCK,
    UNSAVED,
    Area,
    GridBuilder,
    error_cell,
    stored_number,
)
from calc.workbook.formats.spreadsheets.conditional import area_of, strike_where
from calc.workbook.formats.spreadsheets.drawings import pictures_in_cells, read_overlays
from calc.workbook.formats.spreadsheets.package import Package, attribute, elements, is_true
from calc.workbook.formats.spreadsheets.texts import unescaped
from calc.workbook.formats.spreadsheets.xlsx_styles import (
    SharedTexts,
    Styles,
    read_styles,
    read_texts,
    strikes,
    text_in,
)

_TAGS_PER_CELL = 8
_OPERATORS = {
    "lessThan": "<",
    "lessThanOrEqual": "<=",
    "greaterThan": ">",
    "greaterThanOrEqual": ">=",
    "equal": "=",
    "notEqual": "<>",
}


class Xlsx:
    """The parts that all sheets of a workbook share."""

    def __init__(self, package: Package, main: str) -> None:
        self._package, self._main = package, main
        root = package.tree(main)
        links = {link.id: link for link in package.links(main)}
        self._sheets = {
            unescaped(sheet.attrib["name"]): links[attribute(sheet, "id")]
            for sheet in root.findall("sheets/sheet")
            if attribute(sheet, "id")  # Modules of old macros are listed without one.
        }
        self.names = list(self._sheets)
        self.findings: list[Finding] = []
        in_1904 = any(is_true(found.get("date1904")) for found in root.iter("workbookPr"))
        self._epoch = MAC_EPOCH if in_1904 else WINDOWS_EPOCH
        calculation = next((found.attrib for found in root.iter("calcPr")), {})
        self.never_calculated = is_true(calculation.get("fullCalcOnLoad"))
        self._stale = (
            self.never_calculated
            or not is_true(calculation.get("calcCompleted", "1"))
            or (
                calculation.get("calcMode") == "manual"
                and not is_true(calculation.get("calcOnSave", "1"))
            )
        )
        styles, texts = self._shared("styles"), self._shared("sharedStrings")
        has_styles = styles in package and package.size(styles)
        self.styles = read_styles(package.tree(styles)) if has_styles else Styles()
        self.texts = SharedTexts(read_texts(package, texts))

    @cached_property
    def pictures(self) -> set[str]:
        return pictures_in_cells(self._package, self._main)

    def read(self, name: str, sheet: GridBuilder) -> None:
        link = self._sheets[name]
        if link.kind == "chartsheet":
            sheet.overlay("chart")
            return
        sheet.epoch, sheet.stale = self._epoch, self._stale
        read_overlays(self._package, link.part, sheet)
        if sheet.preview:
            with self._package.open(link.part) as stream:
                xml = _without_blanks(stream.read(limits.PREVIEW_BYTES))
        else:
            xml = _without_blanks(self._package.read(link.part, limits.UNPACKED_BYTES))
            # Counted in the bytes, since parsing that many cells would take a minute.
            most = sheet.most_cells
            if xml.count(b"</c>") > most or xml.count(b"<") > _TAGS_PER_CELL * most:
                raise sheet.too_large(f"more than {most:,} cells")
        source: IO[bytes] = io.BytesIO(xml)
        if len(xml) > limits.SHARED_PART_BYTES:
            # Packed again, so that a long log's cells need not share the memory with their XML.
            source = cast(IO[bytes], gzip.open(io.BytesIO(gzip.compress(xml, 1))))  # noqa: SIM115
        del xml
        _SheetParser(self, sheet).parse(source)

    def _shared(self, kind: str) -> str:
        return next(iter(self._package.linked(self._main, kind)), f"xl/{kind}.xml")


class _SheetParser:
    """Reads saved values and formulas in one pass, whatever size the sheet claims to have."""

    def __init__(self, book: Xlsx, sheet: GridBuilder) -> None:
        self._book, self._sheet, self._grid = book, sheet, sheet.grid
        self._row = 0
        self._struck_columns: list[range] = []
        self._shared: dict[str, tuple[str, int, int]] = {}
        self._sharing: dict[tuple[int, int], str] = {}
        self._arrays: list[tuple[Area, str]] = []
        self._zeros: set[tuple[int, int]] = set()

    def parse(self, xml: IO[bytes]) -> None:
        readers = {
            "col": self._columns,
            "row": self._cells,
            "mergeCell": lambda merged: self._sheet.merge(*area_of(merged.attrib["ref"])),
            "conditionalFormatting": self._conditional,
        }
        try:
            for element in elements(xml):
                # The anchors of embedded objects have a row and a col too, which hold a number.
                if element.tag in readers and not (element.text or "").strip():
                    readers[element.tag](element)
                    element.clear()
        finally:
            self._spread_formulas()
        # A writer that cannot calculate, such as XlsxWriter, saves 0 for every formula.
        if self._book.never_calculated and self._zeros.issuperset(self._grid.formulas):
            for row, column in self._zeros.intersection(self._grid.formulas):
                self._grid.rows.setdefault(row, {})[column] = UNSAVED

    def _columns(self, element: Element) -> None:
        with suppress(KeyError, ValueError):
            first = int(element.attrib["min"])
            last = int(element.get("max", first))
            if self._is_struck(element.get("style")):
                self._struck_columns.append(range(first, last + 1))
            if is_true(element.get("hidden")) or _is_zero(element.get("width")):
                self._sheet.hide_columns(first, last)

    def _cells(self, element: Element) -> None:
        row = self._row = int(float(element.get("r", self._row + 1)))
        if is_true(element.get("hidden")) or _is_zero(element.get("ht")):
            self._grid.hidden.add(row)
        struck_row = is_true(element.get("customFormat")) and self._is_struck(element.get("s"))
        styles, column = self._book.styles.cells, 0
        for cell in element.findall("c"):
            address = cell.get("r")
            row, column = coordinate_to_tuple(address) if address else (row, column + 1)
            if not len(cell):
                continue
            value = self._value(cell, row, column)
            self._sheet.put(row, column, value, styles.get(cell.get("s", "0"), PLAIN))
            # Programs differ in whether a cell without a style shows that of its row or column.
            if (struck_row or self._struck_columns) and "s" not in cell.attrib:
                struck = struck_row or any(column in span for span in self._struck_columns)
                if struck and column in self._grid.rows.get(row, ()):
                    self._grid.doubts.setdefault((row, column), STRUCK)

    def _value(self, cell: Element, row: int, column: int) -> object:
        kind, saved, formula = cell.get("t", "n"), cell.findtext("v"), cell.find("f")
        if formula is not None:
            self._formula(formula, row, column)
        if self._book.never_calculated and (saved == "0" or (formula is not None and not saved)):
            self._zeros.add((row, column))
        if kind == "inlineStr" and (inline := cell.find("is")) is not None:
            return text_in(inline)
        if not saved or not saved.strip():
            empty_text = kind == "str" and saved is not None
            return UNSAVED if formula is not None and not empty_text else None
        if kind == "n":
            return stored_number(saved)
        if kind == "s":
            return self._book.texts.get(int(saved), self._sheet.preview)
        if kind == "b":
            return is_true(saved.strip().lower())
        if kind == "d":
            return from_ISO8601(saved)
        if kind == "e" and "vm" in cell.attrib and cell.get("vm") in self._book.pictures:
            self._sheet.overlay("picture", row, column)
            return None
        return error_cell(saved) if kind == "e" else unescaped(saved)

    def _formula(self, formula: Element, row: int, column: int) -> None:
        kind, text = formula.get("t"), unescaped(formula.text or "").removeprefix("=")
        if kind == "dataTable":
            text = f"TABLE({formula.get('r1', '')},{formula.get('r2', '')})"
        if kind == "shared" and text:
            self._shared[formula.get("si", "")] = text, row, column
        elif kind == "shared":
            self._sharing[row, column] = formula.get("si", "")
        elif kind in ("array", "dataTable") and ":" in formula.get("ref", ""):
            self._arrays.append((area_of(formula.attrib["ref"]), text))
        self._grid.formulas[row, column] = text

    def _spread_formulas(self) -> None:
        """Give each cell of a shared or an array formula its own text."""
        translators: dict[str, Translator] = {}
        for (row, column), index in self._sharing.items():
            with suppress(KeyError, IndexError, TokenizerError, TranslatorError):
                text, top, left = self._shared[index]
                if index not in translators:
                    translators[index] = Translator(f"={text}", "A1")
                moved = translators[index].translate_formula(None, row - top, column - left)
                self._grid.formulas[row, column] = moved[1:]
        for area, text in self._arrays:
            self._sheet.array_formula(area, text)

    def _conditional(self, element: Element) -> None:
        for rule in element.findall("cfRule"):
            if rule.get("dxfId") in self._book.styles.striking or strikes(rule):
                where = element.get("sqref") or element.findtext("sqref", "")
                areas = [area_of(reference) for reference in where.split()]
                formula = rule.findtext("formula", "")
                if areas and rule.get("type") == "cellIs":
                    first = f"{get_column_letter(areas[0][0])}{areas[0][1]}"
                    formula = first + _OPERATORS.get(rule.get("operator", ""), "?") + formula
                elif rule.get("type") != "expression":
                    formula = ""
                strike_where(self._grid, areas, formula)

    def _is_struck(self, style: str | None) -> bool:
        return self._book.styles.cells.get(style or "", PLAIN).font.struck


def _is_zero(size: str | None) -> bool:
    return bool(size and not size.strip("0."))


def _without_blanks(xml: bytes) -> bytes:
    """Formatting down to the last row stores millions of empty cells, which are slow to parse.

    They can go where every row and cell states its own address.
    """
    if len(xml) < limits.MEGABYTE or re.search(rb"<(?:row|c)(?! r=)[ />]", xml):
        return xml
    xml = re.sub(rb'(?:<c r="\w+"(?: s="\d+")?(?: t="n")? ?(?:/>|></c>)){1,500}', b"", xml)
    return re.sub(rb"(?:<row [^<>]*(?:/>|></row>)){1,500}", b"", xml)
