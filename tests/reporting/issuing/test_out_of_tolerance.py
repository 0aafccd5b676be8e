"""Equipment that was out of tolerance when a campaign relied on it."""

from datetime import date

import pytest

import calc
from tests.books import codes, finding
from tests.reporting.issuing import small


def campaign(folder, left=0, found=0, found_later=0):
    """The test is of 1 January 2011, between the first two calibrations."""
    rows = [[*small.EQUIPMENT, "As found", "As left", "Tolerance"]]
    for year, errors in ((2010, [9, left]), (2012, [found, 0]), (2014, [found_later, 0])):
        days = date(year, 1, 1), date(year + 2, 1, 1)
        rows.append(["RULE", f"C-{year}", "Institute", *days, "SI", 0.2, "mm", 2, *errors, 0.5])
    return small.campaign(small.laboratory(folder, Equipment=rows) / "a.xlsx")


@pytest.mark.parametrize(
    ("history", "expected"),
    [
        ({"found": 0.5, "found_later": 3}, set()),
        ({"left": 0.6}, {"out-of-tolerance"}),
        ({"found": "much"}, {"tolerance-unchecked"}),
    ],
)
def test_only_the_calibrations_around_the_test_count(tmp_path, history, expected):
    found = codes(calc.evaluate(campaign(tmp_path, **history)))
    assert {code for code in found if "tolerance" in code} == expected


def test_it_is_no_input_and_must_be_accepted_before_the_issue(tmp_path):
    book = campaign(tmp_path / "inputs")
    before = calc.evaluate(book)
    small.approve(book)
    after = calc.evaluate(campaign(tmp_path / "inputs", found=-2.5))
    warned = finding(after, "out-of-tolerance")
    assert "was −2.5 mm, and the limit is −0.5 mm" in warned.message.replace("-", "−")
    assert (warned.file, warned.cells) == ("laboratory.xlsx", ("Equipment!J3",))
    assert (warned.printed, after.inputs_digest) == (False, before.inputs_digest)
    assert "is void" in small.issue(book)[1]
    small.issued(book)


def with_history(folder, headings, *years, **own):
    """The codes on tolerance of a test of 1 January 2011. Each year has a calibration that day."""
    rows = [[*small.EQUIPMENT, *headings]]
    for year, *cells in years:
        days = date(year, 1, 1), date(year + 3, 1, 1)
        rows.append(["RULE", f"C-{year}", "Institute", *days, "SI", 0.2, "mm", 2, *cells])
    book = small.campaign(small.laboratory(folder, Equipment=rows) / "a.xlsx", **own)
    return [f for f in calc.evaluate(book).findings if "tolerance" in f.code]


def test_the_laboratorys_history_counts_beside_a_campaigns_own_sheet(tmp_path):
    years = (2010, 0, 0.5), (2012, 0.9)
    own = {"Equipment": small.OWN_SHEETS["Equipment"]}
    (warned,) = with_history(tmp_path, ["As found", "Tolerance"], *years, **own)
    assert (warned.code, warned.file) == ("out-of-tolerance", "laboratory.xlsx")


@pytest.mark.parametrize("first", [(0.1,), (None, -0.1, 0.1)])
def test_a_new_upper_limit_leaves_the_lower_one_in_force(tmp_path, first):
    headings = ["As found", "Tolerance", "Lower limit", "Upper limit"]
    (warned,) = with_history(tmp_path, headings, (2010, 0, *first), (2012, -0.9, None, None, 0.2))
    assert "the limit is -0.1 mm" in warned.message


@pytest.mark.parametrize("year", [2008, 2014])
def test_a_slip_in_another_row_hides_nothing(tmp_path, year):
    years = (2010, 0, 0.15), (2012, 0.9), (year, "0 l")
    (warned,) = with_history(tmp_path, ["As found", "Tolerance"], *years)
    assert "0.9 mm" in warned.message


def test_work_on_the_day_of_the_calibration_may_have_come_before_it(tmp_path):
    years = (2010, 0, None, 0.5), (2011, 0.9, 0)
    (warned,) = with_history(tmp_path, ["As found", "As left", "Tolerance"], *years)
    assert "on 2011-01-01, the day that this work relied on it" in warned.message
