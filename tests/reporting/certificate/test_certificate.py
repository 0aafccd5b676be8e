import hashlib
import io
import json
import os
import re
import subprocess
import sys
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal

import pypdf
import pytest
from fontTools.ttLib import TTFont
from PIL import Image

import calc
import reporting
from calc.findings import note, warning
from reporting.certificate.content import Content
from reporting.certificate.document import attachments_of, certificate_pdf
from reporting.typesetting.language import ENGLISH
from templates import FOLDER
from tests import pdfs
from tests.books import AWKWARD, CAMPAIGNS, INPUTS, edited, record, resistance, set_field, sheets_of
from tests.thorough import THOROUGH
from tests.tools import need, need_korean_font


def with_laboratory(folder, **fields):
    def change(book):
        for name, value in fields.items():
            set_field(book, name, value, "Laboratory")

    return calc.evaluate(edited(folder, "gum-h1", laboratory=change))


def unprinted(evaluation, printed):
    return [
        result.symbol
        for result in evaluation.results
        if not result.meaningless
        if re.search(r"−?[\d.]+( ± [\d.]+)?", result.text)[0] not in printed
    ]


@pytest.mark.parametrize("name", CAMPAIGNS)
def test_every_result_is_in_the_text_and_the_attachment(example, name):
    evaluation = example(name)
    attached = {item.name: item.data for item in attachments_of(evaluation, ENGLISH, None)}
    assert json.loads(attached["results.json"]) == record(evaluation)
    assert not evaluation.blockers
    printed = pdfs.text_before_printing(evaluation)
    assert unprinted(evaluation, printed) == []
    number = evaluation.campaign.fields.text("Report number")
    assert all(mark in printed for mark in ("DRAFT", "SPECIMEN", f"End of {number}"))
    fonts = [TTFont(file).getBestCmap() for file in FOLDER.glob("fonts/*.ttf")]
    assert {c for c in set(printed) if not any(ord(c) in font for font in fonts)} == set()


@pytest.mark.parametrize("name", CAMPAIGNS if THOROUGH else ["lct1000", "tug60"])
def test_every_result_is_printed_on_a_numbered_and_marked_page(pdf, example, name):
    pages, results = pdfs.pages(pdf(name)), json.loads(pdfs.attachments(pdf(name))["results.json"])
    assert results == record(example(name))
    assert unprinted(example(name), " ".join(pages)) == []
    number = example(name).campaign.fields.text("Report number")
    for index, page in enumerate(pages, start=1):
        assert all(
            mark in page for mark in (number, "DRAFT", "SPECIMEN", f"Page {index} of {len(pages)}")
        )
    assert f"End of {number}" in pages[-1]


@pytest.mark.parametrize(("name", "newtons"), [("lct1000", 1), ("lct1000-published", 9.80665)])
def test_each_row_of_results_is_the_unrounded_results_file_rounded_once(example, name, newtons):
    def pair(result, unit):
        expanded = Decimal(f"{result['U'] / unit:#.2g}")
        return f"{Decimal(result['value'] / unit).quantize(expanded, ROUND_HALF_UP)} ± {expanded}"

    printed, units = pdfs.text_before_printing(example(name), figures=False), {"Fr": 1, "Re": 1e6}
    results = record(example(name))["results"]
    for start in range(0, 70, 7):
        force, *others = results[start : start + 7]
        speed, percent = f"{force['at']['V']:.4f}", 100 * force["U"] / force["value"]
        limits = f"{force['B'] / newtons:#.2g} {force['P'] / newtons:#.2g}"
        assert f"{speed} {pair(force, newtons)} {percent:#.2g} {limits} 2.00" in printed
        assert (
            " ".join([speed, *(pair(r, units.get(r["symbol"], 1e-3)) for r in others)]) in printed
        )


def test_the_printed_budget_is_that_of_the_least_certain_point(pdf, example):
    results = [r for r in record(example("lct1000"))["results"] if r["symbol"] == "RT"]
    worst = max(results, key=lambda result: result["U"] / result["value"])
    printed = pdfs.text(pdf("lct1000"))
    for line in worst["budget"]:
        u = f"{Decimal(format(line['u'], '#.3g')):f}"
        row = f"{u} N {line['type']}, normal {line['dof'] or '∞'} 1.000 {u}"
        assert f"{row} {100 * line['share']:.1f}" in printed


def test_the_comparison_prints_the_papers_figures(example):
    printed = pdfs.text_before_printing(example("lct1000-published"), figures=False)
    assert "1.0626 1.2271 0.1388 0.1454 11.85 0.0400 0.0588 4.79" in printed
    assert re.search(r"Mean 0\.1470 \S+ 0\.0595", printed)
    assert "0.000097 0.000134 0.000540 0.000629" in printed


def test_it_is_pdf_a_3u_on_a4_with_fonts_bookmarks_and_inputs(pdf):
    reader = pypdf.PdfReader(io.BytesIO(pdf("lct1000")))
    metadata = reader.root_object["/Metadata"].get_data().decode()
    assert 'pdfaid:part="3"' in metadata and 'pdfaid:conformance="U"' in metadata
    assert {(round(p.mediabox.width), round(p.mediabox.height)) for p in reader.pages} == {
        (595, 842)
    }
    assert "5 Traceability" in [item.title for item in reader.outline if not isinstance(item, list)]
    fonts = subprocess.run(
        [need("pdffonts"), "-"], input=pdf("lct1000"), capture_output=True, check=True
    )
    lines = fonts.stdout.decode().splitlines()[2:]
    assert lines and all("+Source Sans 3" in line and "yes yes yes" in line for line in lines)
    assert not any(page.images for page in reader.pages)
    inputs = pdfs.attachments(pdf("lct1000"))["inputs.json"]
    assert hashlib.sha256(inputs).hexdigest() in pdfs.text(pdf("lct1000"))
    assert json.loads(inputs)["tables"]["Runs"][2]["V"]["value"] == 1.0626


def test_another_process_in_another_folder_and_zone_writes_the_same_bytes(pdf, tmp_path):
    path = edited(tmp_path / "elsewhere", "lct1000")
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 9\naxes.facecolor: red\n")
    environment = os.environ | {"TZ": "Asia/Jakarta", "PYTHONHASHSEED": "7", "LC_ALL": "C"}
    command = [f"{sys.prefix}/bin/towcert", "report", path]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True)
    assert (tmp_path / "outputs/lct1000/certificate.pdf").read_bytes() == pdf("lct1000")


def test_a_draft_from_technical_sheets_shows_what_is_open(evaluate, tmp_path):
    runs = [["V [m/s]", "RT [N]", "Exclude"], [1, 10], [1, 10.1], [1.5, 24], [2, 777.77, AWKWARD]]
    lines = [["RT", AWKWARD + " gain", 0.1, "N", "rectangular", None, None, None, "DYN"]]
    reporting.render(
        evaluate(resistance({"Customer": AWKWARD}, lines=lines, Runs=runs)), tmp_path / "a.pdf"
    )
    printed = pdfs.text((tmp_path / "a.pdf").read_bytes())
    assert "DYN has no calibration on record" in printed
    assert "no traceability is claimed" in printed
    assert f"Customer {AWKWARD}" in printed
    assert f"4 {AWKWARD} Runs!C5" in printed
    results, annex = printed.split("Annex: individual runs and readings")
    assert "777" not in results
    assert "3 1.5 24 4 2 777.77 excluded" in annex


def test_a_laboratory_brings_its_name_logo_colour_statement_and_template(tmp_path):
    need_korean_font()
    Image.new("CMYK", (90, 60), (0, 200, 200, 0)).save(tmp_path / "logo.jpg")
    (tmp_path / "own").mkdir()
    (tmp_path / "own/statements.html.j2").write_text(
        '{% include "towcert/statements.html.j2" %}<p>House rule</p>'
    )
    fields = {"Name": "현대 조선 江南", "Logo": "logo.jpg", "Colour": "#CC0033", "Templates": "own"}
    written = certificate_pdf(with_laboratory(tmp_path, Statement="We keep it dry.", **fields))
    assert all(
        words in pdfs.text(written) for words in ("조선", "江南", "We keep it dry.", "House rule")
    )
    cover = pypdf.PdfReader(io.BytesIO(written)).pages[0]
    logo = cover.images[0].indirect_reference.get_object()
    assert (logo["/ColorSpace"], logo["/Interpolate"].value) == ("/DeviceRGB", False)
    assert b"0.8 0 0.2 rg" in cover.get_contents().get_data()


@pytest.mark.parametrize(
    ("file", "content", "fields", "code"),
    [
        ("bad.svg", "<svg><g>", {"Logo": "bad.svg"}, "image"),
        ("bad.png", "not an image", {"Logo": "bad.png"}, "image"),
        ("own/letterhead.html.j2", "{% if %}", {"Templates": "own"}, "template"),
        (
            "own/letterhead.html.j2",
            "{{ cycler.__init__.__globals__ }}",
            {"Templates": "own"},
            "template",
        ),
        ("own/letterhead.html.j2", '<img src="file://LOGO">', {"Templates": "own"}, "template"),
        ("unused", "", {"Name": "Basin \U00016fe4\U0010fffd"}, "font-missing"),
    ],
)
def test_what_cannot_be_printed_stops_the_certificate(
    tmp_path, covers_only, file, content, fields, code
):
    (tmp_path / "own").mkdir()
    (tmp_path / file).write_text(content.replace("LOGO", str(INPUTS / "example-logo.svg")))
    with pytest.raises(calc.InputError) as refusal:
        certificate_pdf(with_laboratory(tmp_path, **fields))
    assert [finding.code for finding in refusal.value.findings] == [code]


def test_thrust_deduction_and_temperature_have_a_symbol_each(example):
    symbols = Content(example("waterjet"), ENGLISH).symbols
    assert {q.name for q in symbols if q.notation == "t"} == {"Thrust deduction fraction"}
    assert {q.name for q in symbols if q.notation == "θ"} == {"Water temperature"}


def test_a_symbol_with_two_meanings_is_explained_in_both(example):
    evaluation = example("tug60")
    first, *others = evaluation.results
    renamed = replace(first, quantity=replace(first.quantity, notation="T", name="Draught"))
    symbols = Content(replace(evaluation, results=(renamed, *others)), ENGLISH).symbols
    assert {"Draught"} < {q.name for q in symbols if q.notation == "T"}


def test_a_pass_stands_beside_the_deviation_that_qualifies_it(pdf):
    cover, conditions = (" ".join(page.split()) for page in pdfs.pages(pdf("tug60"))[:2])
    deviation = r"1\. Deviation from the trial’s procedure: “Water depth” was 18 m"
    assert re.search(f"pass\\. .{{0,40}}deviated from its procedure.{{0,120}}{deviation}", cover)
    assert re.search(f"Deviations {deviation}", conditions)


def test_the_cover_is_one_page_with_the_gravest_of_any_number_of_doubts(evaluate):
    evaluation = evaluate(resistance({"Deviations": "Towed astern. " * 300}))
    slight = [note("few-repeats", f"Slight{n}. " * 30, "", printed=True) for n in range(30)]
    grave = warning("extrapolated", "Grave doubt.", "", printed=True)
    findings = (*evaluation.blockers, *slight, grave)
    cover, *rest = pdfs.pages(certificate_pdf(replace(evaluation, findings=findings)))
    words = (
        "32 in all",
        "Deviation: Towed astern.",
        "1. Grave doubt.",
        "2. Slight0.",
        "Not issued",
    )
    places = [cover.index(word) for word in words]
    assert places == sorted(places)
    assert "Slight29." not in cover
    assert "Open points of this draft" in rest[0][:200]
    assert ["".join(rest).count(word) for word in ("astern.", "Slight29.")] == [300, 30]


def test_the_extrapolated_points_are_marked_in_their_table(pdf):
    # Runs 1 to 6 weigh less than the calibration's least load, 2 kg.
    rows = re.findall(
        r"^ ?\d\.\d{4} [\d.]+ ± .* 2\.00( 1)?$", "".join(pdfs.pages(pdf("lct1000"))), re.M
    )
    assert rows[:10] == [" 1"] * 6 + [""] * 4
    assert "1. The calibration spans 2 to 34 kg." in pdfs.pages(pdf("lct1000"))[0]


def test_a_table_that_runs_over_a_page_repeats_its_caption(evaluate):
    points = [["Point", "x [m]"], *([str(n), n] for n in range(1, 61))]
    formulas = [["Symbol", "Formula", "Unit"], ["y", "2*x", "m"]]
    lines = [["x", "Rule", 1, "mm", "normal"]]
    sheets = sheets_of("custom", (), (), lines, Formulas=formulas, Readings=points)
    pages = pdfs.pages(certificate_pdf(evaluate(sheets)))
    captions = [caption for page in pages for caption in re.findall(r"^ ?(Table \d+) ", page, re.M)]
    assert len(captions) > len(set(captions))
    rows = [re.search(r"^ ?\d+ .*\d ± ", page, re.M) for page in pages[1:]]
    above = [row.string[: row.start()] for row in rows if row]
    assert len(above) > 1 and all(re.search(r"Table \d+ ", text) for text in above)


def test_it_is_tagged_and_each_figure_has_a_text(pdf):
    root = pypdf.PdfReader(io.BytesIO(pdf("tug60"))).root_object
    elements, waiting = [], list(root["/StructTreeRoot"]["/K"])
    while waiting:
        element = waiting.pop().get_object()
        if isinstance(element, dict) and "/S" in element:
            elements.append(element)
            waiting += element["/K"]
    assert root["/MarkInfo"]["/Marked"].value and root["/Lang"] == "en"
    assert {"/H1", "/H2", "/Table", "/TH", "/TD"} <= {element["/S"] for element in elements}
    texts = [element["/Alt"] for element in elements if element["/S"] == "/Figure"]
    assert all(texts) and "BP against its specification. Bars show ± U." in texts
