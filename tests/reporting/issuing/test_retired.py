"""Equipment that is out of service, and the campaigns that used it."""

from datetime import date

import pytest

import calc
from calc.workbook.snapshot import dump_campaign
from tests.books import codes, finding
from tests.reporting.issuing import small

TEST = date(2011, 1, 1)


def row(name, on, against, *more):
    return [name, f"C-{name}-{on}", "Institute", on, date(2015, 1, 1), against, 0.2, "mm", 2, *more]


def campaign(folder, rule=None, gauge=None, *later):
    """The test is of 1 January 2011, with a rule that a gauge calibrated on 1 June 2010."""
    rows = [
        [*small.EQUIPMENT, "Retired on"],
        row("RULE", date(2010, 6, 1), "GAUGE", rule),
        row("GAUGE", date(2010, 1, 1), "SI", gauge),
        *later,
    ]
    return small.campaign(small.laboratory(folder, Equipment=rows) / "a.xlsx")


@pytest.mark.parametrize(
    ("rule", "gauge", "later", "cell"),
    [
        (TEST, date(2010, 6, 1), [], None),
        (date(2010, 12, 31), None, [], "J2"),
        (None, date(2010, 5, 31), [], "J3"),
        (date(2010, 7, 1), None, [row("RULE", TEST, "SI")], None),
        (date(2010, 7, 1), None, [row("RULE", date(2011, 1, 2), "SI")], "J2"),
        (date(2010, 7, 1), None, [row("RULE", date(2010, 8, 1), "SI", date(2010, 7, 1))], "J4"),
    ],
)
def test_only_a_use_out_of_service_is_warned_of(tmp_path, rule, gauge, later, cell):
    warnings = calc.evaluate(campaign(tmp_path, rule, gauge, *later)).warnings
    found = [(f.file, f.cells, f.printed) for f in warnings if f.code == "equipment-retired"]
    assert found == ([("laboratory.xlsx", (f"Equipment!{cell}",), False)] if cell else [])


def test_the_column_is_no_input_whatever_a_laboratory_keeps_in_it(tmp_path):
    rows = [small.EQUIPMENT, row("RULE", date(2010, 6, 1), "GAUGE")]
    rows.append(row("GAUGE", date(2010, 1, 1), "SI"))
    before = calc.evaluate(small.campaign(small.laboratory(tmp_path, Equipment=rows) / "a.xlsx"))
    for typed, new in ((None, set()), ("when it breaks", {"retirement-unchecked"})):
        after = calc.evaluate(campaign(tmp_path, typed))
        assert dump_campaign(after.campaign) == dump_campaign(before.campaign)
        assert (after.warnings, set(codes(after)) - set(codes(before))) == (before.warnings, new)


def test_it_learns_the_order_of_day_and_month_from_the_certificates(tmp_path):
    book = campaign(tmp_path, "01/12/2010", None, row("OTHER", "25/01/2010", "SI"))
    message = "RULE was retired on 2010-12-01, but was in use on 2011-01-01."
    assert finding(calc.evaluate(book), "equipment-retired").message == message


def test_a_later_retirement_keeps_the_approval_and_an_earlier_one_voids_it(tmp_path):
    folder = tmp_path / "inputs"
    small.approve(campaign(folder))
    assert "is void" in small.issue(campaign(folder, date(2010, 12, 31)))[1]
    status, output = small.issue(campaign(folder, date(2011, 1, 2), date(2010, 6, 2)))
    assert status == 0, output
