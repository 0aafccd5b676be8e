"""The chains of campaigns that are not yet issued, against those of their evaluations."""

from datetime import date

import pytest

import calc
from calc.metrology.traceability import walk
from reporting.equipment.unissued import pending, read_naming
from tests.books import INPUTS, resistance, sheets_of, write
from tests.calc.methods.three_workbooks import ThreeWorkbooks
from tests.reporting.issuing import small


def pending_of(path, *linked):
    namings = {name: read_naming(path.parent / name) for name in (path.name, *linked)}
    return pending(path.parent, {path.name: "in work"}, namings)


def with_its_own_sheet(folder):
    return INPUTS / "lct1000.xlsx", ()


def citing_two_tests(folder):
    return ThreeWorkbooks(folder).write(), ("hull.xlsx", "screw.xlsx")


def with_a_calibration_workbook(folder):
    fields = {"Report number": "C-9", "Dynamometer": "DYN", "Equipment": "RULE"}
    points = [["Load [N]", "Signal [V]"], [0, 0.001], [20, 2.0], [40, 3.999], [60, 6.002]]
    fields["Test start"] = date(2010, 6, 1)
    write(folder / "c.xlsx", sheets_of("calibration", fields, Calibration=points))
    test = resistance({"Calibration workbook": "./c.xlsx", "Test start": "1 Feb 2011"}, [], [])
    return write(small.laboratory(folder) / "a.xlsx", test), ("c.xlsx",)


@pytest.mark.parametrize(
    "made", [with_its_own_sheet, citing_two_tests, with_a_calibration_workbook]
)
def test_it_is_the_chain_that_an_evaluation_finds(tmp_path, made):
    path, linked = made(tmp_path)
    links = sorted(walk(calc.evaluate(path).chain), key=lambda link: link.used.last)
    expected = {(link.equipment, link.certificate.number): str(link.used.last) for link in links}
    (campaign,) = pending_of(path, *linked).campaigns
    assert {(use.name, use.certificate): use.used for use in campaign.equipment} == expected
    assert len(expected) > 1


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({}, "its test has no date"),
        ({"Test start": "03/04/2011"}, "its Test start is no certain date"),
        (
            {"Test start": date(2011, 1, 1), "Calibration workbook": "a.xlsx"},
            "it names a.xlsx: it rests on itself",
        ),
    ],
)
def test_a_chain_that_cannot_be_told_is_named(tmp_path, fields, reason):
    found = pending_of(write(small.laboratory(tmp_path) / "a.xlsx", resistance(fields)))
    assert (found.campaigns, found.unknown) == ((), (("a.xlsx", reason),))


def test_an_instrument_without_a_record_is_listed_all_the_same(tmp_path):
    test = resistance({"Test start": date(2011, 1, 1), "Equipment": "LOST"})
    (campaign,) = pending_of(write(small.laboratory(tmp_path) / "a.xlsx", test)).campaigns
    assert [(use.name, use.certificate) for use in campaign.equipment] == [("LOST", "")]
