"""A workbook says the same in every format that LibreOffice can save it in."""

import random
import shutil
from datetime import datetime, time, timedelta
from itertools import product

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from openpyxl.worksheet.formula import ArrayFormula
from PIL import Image as Picture

import calc
from calc.workbook import limits
from calc.workbook.faults import Fault
from calc.workbook.formats.book import open_book
from calc.workbook.formats.grid import Overlay, Padded, Percent
from tests.books import CAMPAIGNS, INPUTS, errors, numbers, rewritten, write
from tests.calc.workbook.test_resaved_examples import meaning
from tests.once import folder_made_once
from tests.thorough import covering
from tests.tools import through_libreoffice

KINDS = ("xlsx", "xls", "ods")
SAVED = sorted({*covering(CAMPAIGNS, KINDS), *product(["gum-h1", "laboratory"], KINDS)})
STRUCK, RAISED = InlineFont(strike=True), InlineFont(vertAlign="superscript")
# What is typed, its format, the raw cell or the code of its fault, and the code of its doubt.
CELLS = [
    (0.005, "0.0%", Percent(0.5), None),
    (0.005, '0.000"%"', Percent(0.005), None),
    (123, "00000", Padded(123, "00123"), None),
    (-1.25, "0.00", -1.25, None),
    (0.1 + 1e-13, "General", 0.1000000000001, None),
    (5000, "0.0,", 5000, "shown-otherwise"),
    (5, ";;;", 5, "shown-otherwise"),
    (-5, "0.0;0.0", -5, "shown-otherwise"),
    (-5, "0.0;[Red]0.0", -5, None),
    (5, '0.0" kN"', 5, None),
    (1.5, "[h]:mm", timedelta(hours=36), None),
    (time(1, 2, 3, 500000), "h:mm:ss.0", time(1, 2, 3, 500000), None),
    (datetime(2010, 11, 22, 9), "d/m/yy h:mm", datetime(2010, 11, 22, 9), None),
    (True, "General", True, None),
    ("µ  ∞\nd", "General", "µ  ∞\nd", None),
    ('="a"', "General", "a", None),
    ('=""', "General", None, None),
    ("=1/0", "General", "cell-error", None),
    ("#N/A", "General", "cell-error", None),
    (CellRichText(TextBlock(STRUCK, "1"), "2"), "General", "struck-in-part", None),
    (CellRichText(TextBlock(STRUCK, "1"), TextBlock(STRUCK, "2")), "@", "12", "struck-through"),
    (CellRichText("10", TextBlock(RAISED, "-3")), "General", "10⁻³", None),
]
FORMULAS = {
    **{(row, 2): f"A{row}*$A$1+1.5" for row in range(1, 5)},
    (5, 2): "ROUND(AVERAGE(B1:B4),2)",
    (6, 2): 'IF(B1>=0,SUM(B$1:B4),"a;b")',
    (7, 2): "-SUBTOTAL(101,Layout!B1:B4)/Cells!A3",
}
TEXTS = [[f"{i} " + "aΩ"[i % 2] * (i % 97)] for i in range(600)]


@pytest.fixture(scope="module")
def saved():
    """The folder that has, for each format, a folder of the examples and of odd.xlsx."""
    return folder_made_once("other-formats", save_in_every_format)


def save_in_every_format(folder):
    Picture.new("RGB", (9, 9)).save(folder / "picture.png")

    def dress(book):
        book.epoch = CALENDAR_MAC_1904
        for row, (typed, shown, *_) in enumerate(CELLS, start=1):
            book["Cells"].cell(row, 1, typed).number_format = shown
        page = book["Layout"]
        for (row, column), formula in FORMULAS.items():
            page.cell(row, column, f"={formula}")
        page["C1"] = ArrayFormula("C1:C2", "=A1:A2*2")
        page["A1"].font = Font(strike=True)
        page["A2"].comment = Comment("Wet.", "Sri")
        page.conditional_formatting.add("A4", FormulaRule(["A4>0"], font=Font(strike=True)))
        page.conditional_formatting.add("A3", FormulaRule(["A3>0"], font=Font(bold=True)))
        page.column_dimensions["C"].hidden = page.row_dimensions[3].hidden = True
        page.merge_cells("D1:E2")
        page.add_image(Image(folder / "picture.png"), "E5")
        chart = BarChart()
        chart.add_data(Reference(page, 1, 1, 1, 3))
        page.add_chart(chart, "G7")
        book["Far"]["IV65536"] = 2
        book["Texts"].append([CellRichText("1", TextBlock(STRUCK, "2"))])

    sheets = {"Cells": [], "Layout": [[1], [2], [3], [4]], "Far": [[1]], "Texts": TEXTS}
    odd = write(folder / "odd.xlsx", sheets | {"Long": [[1, 2, 3]] * 1000}, dress)
    for kind in KINDS:
        examples = [INPUTS / f"{name}.xlsx" for name, own in SAVED if own == kind]
        through_libreoffice([odd, *examples], folder / kind, kind)


@pytest.fixture(params=KINDS)
def kind(request):
    return request.param


@pytest.fixture
def odd(saved, kind):
    return open_book(saved / kind / f"odd.{kind}")


def plain(raw):
    return raw.code if isinstance(raw, Fault) else raw


def test_every_kind_of_cell(odd):
    grid = odd.grid("Cells")
    for row, (_, _, raw, doubt) in enumerate(CELLS, start=1):
        found = plain(grid.rows.get(row, {}).get(1))
        assert (found, getattr(grid.doubts.get((row, 1)), "code", None)) == (raw, doubt)
        assert isinstance(found, bool) == isinstance(raw, bool)
    assert grid.rows[10][1].label == "kN"


def test_formulas_and_layout(odd):
    grid = odd.grid("Layout")
    assert grid.formulas == FORMULAS | {(1, 3): "A1:A2*2", (2, 3): "A1:A2*2"}
    assert (grid.hidden, grid.merged) == ({3}, [(4, 1, 5, 2)])
    assert {place: doubt.code for place, doubt in grid.doubts.items()} == {
        **dict.fromkeys([(1, 1), (4, 1)], "struck-through"),
        **dict.fromkeys([(1, 3), (2, 3)], "hidden-column"),
    }
    expected = {Overlay("comment", 2, 1), Overlay("picture", 5, 5), Overlay("chart", 7, 7)}
    assert set(grid.overlays) == expected


def test_texts_that_fill_several_records(odd):
    read = [[plain(cells[1])] for cells in odd.grid("Texts").rows.values()]
    assert read == [*TEXTS, ["struck-in-part"]]


def test_limits(odd):
    assert odd.grid("Far").rows == {1: {1: 1}, 65536: {256: 2}}
    preview = odd.preview("Long")
    assert (preview.cut, sum(map(len, preview.rows.values()))) == (True, limits.PREVIEW_CELLS)
    assert not odd.preview("Far").cut
    with pytest.raises(calc.InputError, match="more than 2,999 cells"):
        odd.grid("Long", 2999)


def test_a_note_says_what_cannot_be_checked(odd, kind):
    assert [found.code for found in odd.findings] == ([] if kind == "xlsx" else ["file-format"])


@pytest.mark.parametrize(("name", "kind"), SAVED)
def test_every_example_has_the_same_cells_and_nothing_doubtful(saved, kind, name):
    original, book = open_book(INPUTS / f"{name}.xlsx"), open_book(saved / kind / f"{name}.{kind}")
    assert book.names == original.names
    for sheet in book.names:
        before, after = original.grid(sheet), book.grid(sheet)
        for grid in (before, after):
            assert (grid.doubts, grid.overlays) == ({}, [])
        assert after.rows.keys() == before.rows.keys()


def test_every_example_gives_the_same_results_whatever_its_name(saved, example, tmp_path, kind):
    shutil.copytree(INPUTS, tmp_path, dirs_exist_ok=True)
    for path in (saved / kind).glob(f"*.{kind}"):
        shutil.copy(path, tmp_path / f"{path.stem}.xlsx")
    for name in (name for name in CAMPAIGNS if (name, kind) in SAVED):
        evaluation = calc.evaluate(tmp_path / f"{name}.xlsx")
        assert numbers(evaluation) == numbers(example(name))
        if kind == "xlsx":
            assert meaning(evaluation) == meaning(example(name))


def test_repeated_rows_are_not_unfolded_beyond_the_limit(saved, tmp_path):
    rows = (
        b'<table:table-row table:number-rows-repeated="1048576"><table:table-cell '
        b'table:number-columns-repeated="16384" office:value-type="float" office:value="1"/>'
        b"</table:table-row>"
    )
    own = b'</table:table><table:table table:name="Own">%s</table:table>' % rows
    path = shutil.copy(saved / "ods/odd.ods", tmp_path / "a.ods")
    book = open_book(rewritten(path, "content.xml", lambda x: x.replace(b"</table:table>", own, 1)))
    assert book.preview("Own").cut and book.grid("Far").rows
    with pytest.raises(calc.InputError, match="more than 200,000 cells"):
        book.grid("Own")


@pytest.mark.parametrize("attribute_length", [0, 3_000, 20_000, 70_000, 300_000])
def test_a_long_token_at_the_end_of_an_ods_sheet_loses_no_row(saved, tmp_path, attribute_length):
    """Expat defers an incomplete token until its buffer has doubled, or the document ends."""
    sheet = (
        b'</table:table><table:table table:name="Own" table:style-name="%(padding)s">'
        b'<table:table-row table:style-name="%(padding)s">'
        b'<table:table-cell office:value-type="float" office:value="7"/>'
        b"</table:table-row></table:table>"
    ) % {b"padding": b"x" * attribute_length}
    path = shutil.copy(saved / "ods/odd.ods", tmp_path / "a.ods")
    rewritten(path, "content.xml", lambda xml: xml.replace(b"</table:table>", sheet, 1))
    book = open_book(path)
    assert book.grid("Own").rows == book.preview("Own").rows == {1: {1: 7}}
    assert not book.preview("Own").cut


def test_a_file_cut_short_is_damaged(saved, tmp_path, kind):
    whole = (saved / kind / f"gum-h1.{kind}").read_bytes()
    (tmp_path / "a").write_bytes(whole[: len(whole) // 2])
    assert [fault.code for fault in errors(tmp_path / "a")] == ["file-damaged"]


def test_a_damaged_xls_is_read_or_refused_and_nothing_else(saved, tmp_path):
    whole, chance, refusals = (saved / "xls/gum-h1.xls").read_bytes(), random.Random(1), set()
    for _ in range(60):
        data = bytearray(whole)
        for _ in range(10):
            data[chance.randrange(len(data))] = chance.choice([0, 0x7F, 0xFF])
        (tmp_path / "a.xls").write_bytes(data)
        try:
            book = open_book(tmp_path / "a.xls")
            for name in book.names:
                book.grid(name)
        except calc.InputError as problem:
            refusals.add(problem.findings[0].code)
    assert {"file-damaged"} <= refusals <= {"file-damaged", "file-type", "too-large"}


def test_a_panic_in_calamine_becomes_a_message(saved, monkeypatch):
    class PanicException(BaseException):
        pass

    class Panicking:
        def from_filelike(_):
            raise PanicException

    monkeypatch.setattr("python_calamine.CalamineWorkbook", Panicking)
    assert "file-damaged" in [fault.code for fault in errors(saved / "xls/gum-h1.xls")]
