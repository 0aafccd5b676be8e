import json
import math
import subprocess
import zipfile
from datetime import date

import numpy as np
import pytest
from dsi_unit import DsiUnit
from lxml import etree
from pytest import approx

import calc
from reporting.certificate.document import attachments_of
from reporting.certificate.release import Release, Replaced
from reporting.typesetting.catalogues import language_of
from tests import pdfs
from tests.books import AWKWARD, INPUTS, G, edited, set_field, sheets_of
from tests.calc.methods.test_calibration import calibration
from tests.commands import towcert
from tests.once import made_once
from tests.tools import get_validator_path

NAMES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
REPLACING = Release(
    date(2026, 1, 2), "A", "B", "id", "0", Replaced("Old", date(2026, 1, 1), "00", ())
)


def dcc_of(evaluation, lang="en", release=None):
    return attachments_of(evaluation, language_of(evaluation.campaign, lang), release)[-1].data


def adjusted():
    """An instrument that read 5 % high, and now is within its tolerance of 0.2 N."""
    cycle = [(10, 0.01), (20, -0.01), (30, 0.01), (40, 0), (30, 0.04), (20, 0.05), (10, 0.03)]
    rows = [
        [name, load, gain * load + error]
        for name, gain in (("Old", 1.05), ("New", 1))
        for load, error in cycle
    ]
    return sheets_of(
        "calibration",
        [["Calibration used", "New"]],
        Laboratory=[["Field", "Value"], ["Country", "ID"]],
        Calibration=[["Calibration", "Load [N]", "Signal [N]"], *rows],
        Specifications=[
            ["Symbol", "Lower", "Upper", "Unit", "Rule"],
            ["E", -0.2, 0.2, "N", "simple"],
        ],
    )


@pytest.fixture
def documents(tmp_path, example, evaluate):
    return made_once("dcc documents", lambda: varied_documents(tmp_path, example, evaluate))


def varied_documents(tmp_path, example, evaluate):
    def change(book):
        set_field(book, "Customer", AWKWARD)
        set_field(book, "Fit", "quadratic")
        set_field(book, "Monte Carlo", "report")
        set_field(book, "Due date agreed", "yes")
        set_field(book, "Opinions", AWKWARD)
        set_field(book, "External provider", "Weighed by Others Ltd")

    varied = calc.evaluate(edited(tmp_path / "varied", "dynamometer", change))
    bare = evaluate(
        calibration(
            [[10, 1], [20, 2.01], [30, 3]],
            signal="mV/V",
            Laboratory=[["Field", "Value"], ["Country", "id"]],
        )
    )
    drafts = [example("dynamometer"), bare, evaluate(adjusted())]
    drafts += [example("thermometer"), example("iso376")]
    return [dcc_of(drafts[0]), dcc_of(varied, "id", REPLACING), *map(dcc_of, drafts[1:])]


@pytest.fixture
def get_dcclib_errors(tmp_path):
    """Return a function from DCC documents to dcclib's list of error messages for each."""
    # -I keeps the PYTHON* variables of this process from the other interpreter.
    command = [
        get_validator_path("dcclib/bin/python"),
        "-I",
        INPUTS.parent / "scripts/validate_dcc.py",
    ]

    def run_dcclib(documents, *options):
        paths = [tmp_path / f"dcc{index}.xml" for index in range(len(documents))]
        for path, document in zip(paths, documents, strict=True):
            path.write_bytes(document)
        return json.loads(subprocess.check_output([*command, *options, *paths]))

    return run_dcclib


def remove_elements(document, tag):
    tree = etree.fromstring(document)
    etree.strip_elements(tree, f"{{{NAMES['dcc']}}}{tag}")
    return etree.tostring(tree)


def test_it_passes_the_schema(documents, external):
    schema = etree.XMLSchema(etree.parse(external / "dcc/v3.3.0/dcc.xsd"))
    for document in documents:
        schema.assertValid(etree.fromstring(document))


def test_it_passes_dcclibs_schema_validation(documents, external, get_dcclib_errors):
    invalid = remove_elements(documents[0], "uniqueIdentifier")
    *errors, invalid_errors = get_dcclib_errors(
        [*documents, invalid], "--schema", external / "dcc/v3.3.0/dcc.xsd"
    )
    assert errors == [[]] * len(documents)
    assert "uniqueIdentifier" in invalid_errors[0]


def test_it_passes_ptbs_rules(documents, get_dcclib_errors):
    invalid = remove_elements(documents[0], "usedMethods")
    *errors, invalid_errors = get_dcclib_errors([*documents, invalid])
    assert errors == [[]] * len(documents)
    assert any("the methods used" in message for message in invalid_errors)


def test_it_has_valid_units_and_keeps_the_users_text(documents):
    for tree in map(etree.fromstring, documents):
        assert all(DsiUnit(unit).valid for unit in tree.xpath("//si:unit/text()", namespaces=NAMES))
    assert AWKWARD in etree.fromstring(documents[1]).xpath(
        "//dcc:customer//text()", namespaces=NAMES
    )


def test_it_is_written_attached_and_holds_the_results(tmp_path, example, covers_only):
    assert towcert("report", INPUTS / "dynamometer.xlsx").exit_code == 0
    written = (tmp_path / "outputs/dynamometer/dcc.xml").read_bytes()
    assert (
        pdfs.attachments((tmp_path / "outputs/dynamometer/certificate.pdf").read_bytes())["dcc.xml"]
        == written
    )
    reals = etree.fromstring(written).xpath(
        "//si:real[si:measurementUncertaintyUnivariate]", namespaces=NAMES
    )
    results = example("dynamometer").results
    in_order = sorted(results, key=lambda result: result.symbol.endswith(("rising", "falling")))
    for real, result in zip(reals, in_order, strict=True):
        value, expanded = (
            float(real.findtext(f".//si:{tag}", namespaces=NAMES))
            for tag in ("value", "valueExpandedMU")
        )
        assert (value, expanded) == approx((result.value, result.U), abs=0.1 * result.U)
        assert expanded >= result.cmc
    assert b"DRAFT" in written and b"SPECIMEN" in written


def found(tree, path):
    return tree.xpath(path, namespaces=NAMES)


def numbers(tree, kind):
    return [float(v) for v in found(tree, f".//*[@refType='{kind}']/si:real/si:value/text()")]


def statement(tree, kind, path):
    return found(tree, f"//dcc:statement[@refType='{kind}']/{path}/text()")


def test_all_that_release_0_1_0_wrote_is_in_its_place(tmp_path):
    with zipfile.ZipFile(INPUTS.parent / "tests/releases/0.1.0.zip") as release:
        release.extractall(tmp_path, [n for n in release.namelist() if "EX-C-2010-031/" in n])
    folder = tmp_path / "register/archive/EX-C-2010-031"
    old = etree.parse(folder / "dcc.xml")
    issued = Release(date(2026, 1, 2), "A", "B", "id", "0", None)
    new = etree.fromstring(
        dcc_of(calc.evaluate(folder / "workbook/dynamometer.xlsx"), "en", issued)
    )
    # The issue is another, and copied readings no longer count in the fit or its uncertainty.
    may_differ = (
        "issueDate",
        "respPerson",
        "release",
        "statement",
        "si:measurementUncertainty",
        "conformity",
    )
    for element in old.iter():
        path = old.getpath(element)
        same = found(new, path)[0]
        assert set(element.items()) <= set(same.items()), path
        if len(element) or any(word in path for word in may_differ):
            continue
        if path.endswith("si:value"):
            expanded = found(element, "number(..//si:valueExpandedMU)")
            slack = 0 if math.isnan(expanded) else expanded
            assert float(same.text) == approx(float(element.text), abs=slack), path
        else:
            assert same.text == element.text, path
    for kind in ("basic_measurementError", "basic_measuredValue"):
        assert len(numbers(new, kind)) == len(numbers(old, kind)) > 0


@pytest.mark.parametrize(
    ("fit", "powers", "equation"),
    [
        ("origin", [1], "F = a_1 x"),
        ("line", [0, 1], "F = a_0 + a_1 x"),
        ("quadratic", [0, 1, 2], "F = a_0 + a_1 x + a_2 x^2"),
    ],
)
def test_the_curve_is_that_of_the_normal_equations_in_si(evaluate, fit, powers, equation):
    loads, millivolts = [10, 20, 30, 40, 50, 60], [101.2, 199.5, 301.9, 402.1, 498.8, 603.0]
    ordinary = [["Fit", fit], ["Calibration scatter", "SEE"]]
    sheets = calibration(zip(loads, millivolts, strict=True), ordinary, "mV")
    (curve,) = found(etree.fromstring(dcc_of(evaluate(sheets))), "//*[@refType='towcert_curve']")
    design = (np.array(millivolts)[:, None] / 1000) ** powers
    solved, (squares,), *_ = np.linalg.lstsq(design, loads)
    covariance = squares / (6 - len(powers)) * np.linalg.inv(design.T @ design)
    assert found(curve, ".//dcc:latex/text()") == [equation]
    for row, p in enumerate(powers):
        assert numbers(curve, f"towcert_coefficient_a{p}") == approx([solved[row]], rel=1e-9)
        for column, q in list(enumerate(powers))[row:]:
            kind = f"towcert_covariance_a{p}_a{q}"
            assert numbers(curve, kind) == approx([covariance[row, column]], rel=1e-9)
            volts = rf"\volt\tothe{{-{p + q}}}" if p + q else ""
            units = found(curve, f".//*[@refType='{kind}']//si:unit/text()")
            assert units == [r"\newton\tothe{2}" + volts]


def test_hysteresis_is_falling_minus_rising_and_absent_when_unknown(evaluate):
    rising = [[10, 10.01], [20, 19.99], [30, 30.01], [40, 40]]
    falling = [[30, 30.21], [20, 20.39], [10, 10.11]]
    loop = etree.fromstring(dcc_of(evaluate(calibration(rising + falling, signal="N"))))
    assert numbers(loop, "towcert_load") == [10, 20, 30, 40]
    assert numbers(loop, "towcert_hysteresis") == approx([0.1, 0.4, 0.2], abs=0.005)
    assert numbers(loop, "towcert_largestHysteresis") == approx([0.4], abs=0.005)
    errors = numbers(loop, "basic_measurementError towcert_falling")
    assert errors == approx([0.11, 0.39, 0.21], abs=0.005)
    one_way = etree.fromstring(dcc_of(evaluate(calibration(rising, signal="N"))))
    assert (
        numbers(one_way, "towcert_hysteresis") + numbers(one_way, "towcert_largestHysteresis") == []
    )
    assert found(one_way, "//dcc:status | //dcc:conformity") == []


def test_before_and_after_adjustment_are_told_apart_in_any_language(evaluate):
    tree = etree.fromstring(dcc_of(evaluate(adjusted()), "id"))
    for symbol, status, gain in (("E", "afterAdjustment", 0), ("E_before", "beforeAdjustment", 1)):
        for way in ("", "_rising", "_falling"):
            lists = found(tree, f"//dcc:result[@refType='towcert_{symbol}{way}']/dcc:data/dcc:list")
            assert {tuple(found(at, ".//dcc:status/text()")) for at in lists} == {(status,)}
            load, *_, error = map(float, found(lists[1], "dcc:quantity/si:real/si:value/text()"))
            assert (load, error) == approx((20, gain), abs=0.1)
    assert statement(tree, "towcert_conformityAsFound", "dcc:conformity") == ["fail"]
    assert statement(tree, "basic_conformity", "dcc:conformity") == ["pass"]


def test_the_statement_of_conformity_is_the_worst_of_all_specifications(evaluate):
    limits = [["Symbol", "Lower", "Upper", "Unit", "Rule"], ["SEE", None, 9, "N", "simple"]]
    limits += [["E", -0.15, 0.15, "N", "simple"]]
    points = [[10, 10.01], [20, 20.2], [30, 30.01], [40, 40]]
    tree = etree.fromstring(dcc_of(evaluate(calibration(points, (), "N", Specifications=limits))))
    assert statement(tree, "basic_conformity", "dcc:conformity") == ["fail"]


def test_its_range_and_its_standards(example):
    tree = etree.fromstring(dcc_of(example("dynamometer")))
    assert numbers(tree, "basic_validityRangeMin") == approx([2 * G])
    assert numbers(tree, "basic_validityRangeMax") == approx([34 * G])
    used = "//dcc:measuringEquipment[@refType='basic_normalUsed']/dcc:certificate"
    assert found(tree, f"{used}/dcc:referralID/text()") == ["EXC-M-10-0218"]
    assert found(tree, f"{used}/dcc:referral/*/text()") == ["Example Calibration Service"]
    assert found(tree, "//dcc:referralID/text()") == ["EXC-M-10-0218", "NMI-M-08-004"]


@pytest.mark.parametrize(
    ("agreed", "until", "stated"),
    [("yes", date(2027, 3, 1), ["2027-03-01"]), ("no", date(2027, 3, 1), []), ("yes", None, [])],
)
def test_the_due_date_if_agreed_the_opinions_and_the_provider(evaluate, agreed, until, stated):
    fields = [["Due date agreed", agreed], ["Valid until", until]]
    fields += [["Opinions", AWKWARD], ["External provider", "Others Ltd"]]
    tree = etree.fromstring(dcc_of(evaluate(calibration([[10, 1], [20, 2.01], [30, 3]], fields))))
    assert statement(tree, "basic_recalibration", "dcc:date") == stated
    assert statement(tree, "towcert_opinion", "dcc:declaration/*") == [AWKWARD]
    assert statement(tree, "towcert_externalProvider", "dcc:declaration/*") == ["Others Ltd"]
