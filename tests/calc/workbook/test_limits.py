import io

import pytest
from PIL import Image

import calc
from calc.workbook import limits
from calc.workbook.campaign import Entry
from reporting.certificate.images import printable
from tests.books import codes, errors, log_text, resistance, rewritten, trial_with_log
from tests.thorough import slow


def test_a_file_that_is_too_large(tmp_path):
    with (tmp_path / "a.xlsx").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    assert [fault.code for fault in errors(tmp_path / "a.xlsx")] == ["too-large"]


def test_a_small_file_that_unpacks_to_too_much(book):
    path = rewritten(
        book(resistance()), "styles.xml", lambda xml: xml + b" " * limits.SHARED_PART_BYTES
    )
    assert path.stat().st_size < 100_000
    assert [fault.code for fault in errors(path)] == ["too-large"]


def test_entities_are_not_expanded(book):
    doctype = b'<!DOCTYPE x [<!ENTITY a "aaaaaaaaaa"><!ENTITY b "&a;&a;&a;&a;">]><worksheet'
    path = rewritten(
        book(resistance()), "sheet3.xml", lambda xml: xml.replace(b"<worksheet", doctype, 1)
    )
    assert [fault.code for fault in errors(path)] == ["file-damaged"]


def test_too_many_rows_and_too_long_a_text(refused):
    assert refused(
        resistance(Runs=[["V [m/s]", "RT [N]"], *[[1, 10]] * (limits.TABLE_ROWS + 1)])
    ) == [("too-large", "Runs!A1")]
    assert refused(resistance({"Item": "x" * (limits.TEXT_CHARACTERS + 1)})) == [
        ("too-large", "Campaign!B3")
    ]


def with_more_runs(book, rows, after=b""):
    end = b"</sheetData>"
    return rewritten(
        book(resistance()), "sheet3.xml", lambda xml: xml.replace(end, rows + end + after)
    )


def test_too_many_cells_or_merged_ranges(book):
    cells = b"<row>" + b"<c><v>1</v></c>" * limits.TABLE_CELLS + b"</row>"
    merged = b'<mergeCell ref="X1:Y1"/>' * (limits.MERGED_RANGES + 1)
    for rows, after in ((cells, b""), (b"", b"<mergeCells>" + merged + b"</mergeCells>")):
        assert [fault.code for fault in errors(with_more_runs(book, rows, after))] == ["too-large"]


@slow
def test_formatted_empty_cells_do_not_count_and_hide_no_run(book):
    def row(number, content):
        cells = (content % (letter, number) for letter in b"ABCDEFGH")
        return b'<row r="%d">%s</row>' % (number, b"".join(cells))

    blanks = b"".join(row(number, b'<c r="%c%d" s="0"/>') for number in range(100, 200_000))
    last = b'<row r="200000"><c r="A200000" s="0"></c><c r="B200000" t="e"><v>#N/A</v></c></row>'
    assert calc.evaluate(with_more_runs(book, blanks)).results
    assert ("cell-error", ("Runs!B200000",)) in [
        (fault.code, fault.cells) for fault in errors(with_more_runs(book, blanks + last))
    ]


@pytest.mark.parametrize(
    ("piece", "times"), [("100,60,20\n", limits.LOG_LINES), ("1,", limits.LOG_LINE_CHARACTERS)]
)
def test_too_long_a_log(refused, tmp_path, piece, times):
    (tmp_path / "log.csv").write_text(log_text() + piece * times)
    assert refused(trial_with_log()) == [("too-large", "Runs!A2")]


def test_too_large_a_logo(evaluate, tmp_path):
    (tmp_path / "logo.png").write_bytes(bytes(limits.IMAGE_BYTES + 1))
    assert "too-large" in codes(
        evaluate(resistance(Laboratory=[["Field", "Value"], ["Logo", "logo.png"]]))
    )
    png = io.BytesIO()
    Image.new("1", (6000, 6000)).save(png, "PNG")
    with pytest.raises(calc.InputError, match="million pixels"):
        printable(png.getvalue(), Entry("logo.png", "Laboratory!B2"))
