"""A propulsion campaign whose resistance and open-water tests are campaigns of their own."""

import json
from datetime import date

import pytest
from pytest import approx

import calc
from calc.changes import changed_inputs
from calc.methods import METHODS
from calc.metrology.traceability import walk
from calc.pipeline import evaluate_campaign
from calc.pipeline.cited import other_conditions
from calc.workbook.linked_files import files_used
from calc.workbook.reader import read_campaign
from calc.workbook.restore import load_campaign
from reporting.review.sheets import InputSheets
from tests import pdfs
from tests.books import EQUIPMENT, errors, finding, one, sheets_of, write
from tests.calc.methods.three_workbooks import HULL, SCREW, ThreeWorkbooks, run_in, set_fields

LAYOUTS = {method.name: method.layout for method in METHODS.values()}


@pytest.fixture
def books(tmp_path):
    return ThreeWorkbooks(tmp_path)


@pytest.fixture(scope="module")
def apart(tmp_path_factory):
    return calc.evaluate(ThreeWorkbooks(tmp_path_factory.mktemp("apart")).write())


def on_instruments(evaluation):
    return " ".join(a.text for a in evaluation.assumptions if a.name == "Equipment")


def test_three_workbooks_give_the_results_of_one(books, apart):
    whole = calc.evaluate(books.write("whole"))
    for symbol in ("t", "wT", "eta_R", "nS", "PD"):
        ours, theirs = one(apart, symbol), one(whole, symbol)
        assert (ours.value, ours.U) == approx((theirs.value, theirs.U), rel=1e-9)
    assert not apart.findings
    assert "independent" not in on_instruments(apart)
    assert "cited" not in json.loads(whole.inputs_json)


def test_the_inputs_that_a_certificate_carries_give_its_results_again(apart):
    again = evaluate_campaign(load_campaign(apart.inputs_json))
    assert again.inputs_json == apart.inputs_json
    assert [(r.value, r.U) for r in again.results] == [(r.value, r.U) for r in apart.results]


def test_the_certificate_cites_the_reports_and_the_review_shows_their_cells(apart):
    text = " ".join(pdfs.text_before_printing(apart).split())
    assert f"Report {HULL}, tested on 29 March 2011" in text
    assert f"Report {SCREW}, tested on 30 March 2011" in text
    shown = InputSheets(apart.campaign)
    assert "Open water workbook: Runs" in [sheet.name for sheet in shown.sheets]
    assert "[hull.xlsx]Runs!C2" in shown.anchors


def test_a_recalibration_between_the_tests_parts_the_errors_as_two_names_do(books, apart):
    rows = books.laboratory["Equipment"]
    old = next(row for row in rows if row[0] == "DYN-02")
    new = [*old[:3], "C-NEW", old[4], date(2011, 4, 1), *old[6:]]
    books.laboratory["Equipment"] = [*rows, new]
    recalibrated = calc.evaluate(books.write())
    assert "DYN-02 was recalibrated between the tests" in on_instruments(recalibrated)
    assert {"C-NEW", old[3]} <= {link.certificate.number for link in recalibrated.chain}

    books.laboratory["Equipment"] = rows
    next(line for line in books.hull["Uncertainties"] if line[0] == "RT")[1] = "Load cell"
    books.hull["Runs"][1][0] = "first"
    renamed = calc.evaluate(books.write())
    assert "DYN-02 served in several tests under one certificate" in on_instruments(renamed)
    # One offset in RT and F cancels in t = 1 − (RT − F)/T.
    assert one(recalibrated, "t").u == approx(one(renamed, "t").u)
    assert one(renamed, "t").u > one(apart, "t").u
    changes = [change.name for change in changed_inputs(apart.campaign, renamed.campaign)]
    assert "Resistance workbook: Runs, first: Run" in changes


def test_their_blockers_and_doubts_come_once_with_their_file(books):
    set_fields(books.hull, Test_start=date(2013, 1, 7), Test_end=date(2013, 1, 7))
    set_fields(books.screw, Customer=None)
    for row in books.screw["Runs"][1:]:
        row[1:] = [row[1] / 9, row[2] / 9, row[3] / 81, row[4] / 81]
    evaluation = calc.evaluate(books.write())
    assert finding(evaluation, "field-missing").file == "screw.xlsx"
    assert ["2013" in f.message for f in evaluation.blockers if f.code == "chain-expired"] == [
        True
    ] * 3
    assert [link.used.last.year for link in evaluation.chain if link.gaps] == [2013] * 3
    doubts = [f for f in evaluation.findings if f.printed and f.file == "screw.xlsx"]
    own = [f.message for f in calc.evaluate(books.write("screw")).findings if f.printed]
    assert own
    assert [doubt.message for doubt in doubts] == [f"{SCREW}: {message}" for message in own]
    assert not {f.message for f in evaluation.findings}.intersection(own)


@pytest.mark.parametrize(
    ("book", "fields", "file", "words"),
    [
        ("ship", {"Resistance_workbook": "screw.xlsx"}, "", "is open water, not resistance"),
        ("ship", {"Resistance_workbook": "ship.xlsx"}, "", "would rest on itself"),
        ("hull", {"Calibration_workbook": "ship.xlsx"}, "hull.xlsx", "would rest on itself"),
        ("hull", {"Form_factor": "Prohaska"}, "hull.xlsx", "both given and to be fitted"),
    ],
)
def test_a_refusal_names_its_file_and_nothing_else(books, book, fields, file, words):
    set_fields(getattr(books, book), **fields)
    (fault,) = errors(books.write())
    assert (fault.file, words in fault.message) == (file, True), fault


def test_the_condition_is_that_of_the_same_name_or_the_only_one(books, apart):
    run_in(books.hull, "Ballast", "Laden")
    (fault,) = errors(books.write())
    assert "Ballast; Laden" in fault.remedy

    run_in(books.ship, "laden", "ballast")
    both = calc.evaluate(books.write())
    laden, ballast = both.of("t")
    assert ballast.value == approx(one(apart, "t").value)
    # The same thrust overcomes more resistance.
    assert laden.value < ballast.value
    cited = both.conditions["laden"].details.citations["Resistance workbook"]
    assert cited.text.endswith("condition: Laden")
    assert len(both.chain) == len(apart.chain)

    del books.hull["Runs"][4:]
    (borrowed,) = other_conditions(read_campaign(books.write(), LAYOUTS)[0])
    assert "laden" in borrowed.message


def test_a_cited_test_brings_its_own_calibration_from_its_own_folder(books):
    folder = books.folder / "tow"
    folder.mkdir()
    loads = [
        ["Load [N]", "Signal [V]"],
        *([x, x / 10 + 1e-4 * (x % 20 > 0)] for x in range(10, 70, 10)),
    ]
    fields = {"Dynamometer": "DYN-02", "Report number": "C-1", "Equipment": "WEIGHTS"}
    days = date(2000, 1, 1), date(2040, 1, 1)
    weights = [EQUIPMENT, ["WEIGHTS", "W-1", "Institute", *days, "SI", 0.2, "g", 2]]
    lines = [["Load", "Weights", 0.01, "%", "normal"]]
    calibration = sheets_of("calibration", fields, (), lines, Calibration=loads, Equipment=weights)
    write(folder / "cal.xlsx", calibration)
    set_fields(books.hull, Calibration_workbook="cal.xlsx")
    write(folder / "hull.xlsx", books.hull | books.laboratory)
    set_fields(books.ship, Resistance_workbook="tow/hull.xlsx")
    path = books.write()
    evaluation = calc.evaluate(path)
    cells = [cell for line in one(evaluation, "PD").budget.lines for cell in line.source.cells]
    assert any(cell.startswith("[tow/cal.xlsx]") for cell in cells)
    assert "C-1" in {link.certificate.number for link in evaluation.chain}
    assert "DYN-02" in on_instruments(evaluation)
    weighed = {link.certificate for link in walk(evaluation.chain) if link.equipment == "WEIGHTS"}
    assert [held and held.number for held in weighed] == ["W-1"]
    assert {"tow/cal.xlsx", "tow/hull.xlsx", "screw.xlsx"} < set(
        files_used(path, evaluation.campaign)
    )
