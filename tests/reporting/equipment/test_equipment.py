from datetime import date, timedelta
from itertools import accumulate
from types import SimpleNamespace

import pytest
from pytest import approx

from calc.findings import InputError
from calc.reference import example
from reporting.equipment import wording
from reporting.equipment.inventory import inventory_of
from reporting.equipment.page import equipment_page
from reporting.issuing.register import Approval, Report, Use, now, opened
from tests.books import AWKWARD, EQUIPMENT, INPUTS, write
from tests.reporting.issuing import small

START = date(2020, 1, 1)


def day(number):
    return START + timedelta(days=number)


def row(on, *history, name="DYN", against="SI", valid=365, expanded=0.02, unit="N"):
    days = day(on), day(on + valid)
    return [name, f"{name}-{on}", "Institute", *days, against, expanded, unit, 2, *history]


def report(number, name, calibrated, used):
    use = SimpleNamespace(name=name, certificate=f"{name}-{calibrated}", used=str(day(used)))
    return SimpleNamespace(
        number=number, customer=AWKWARD, tested_until=day(used), status="current", equipment=[use]
    )


@pytest.fixture
def laboratory(tmp_path):
    def made(rows, *headings):
        return write(tmp_path / "laboratory.xlsx", {"Equipment": [[*EQUIPMENT, *headings], *rows]})

    return made


def test_what_falls_due(laboratory):
    rows = [
        row(0, name="VALID", valid=161),
        row(0, name="SOON", valid=160),
        row(0, name="LAST DAY", valid=100),
        row(0, name="STANDARD", valid=99),
        row(50, name="CHILD", against="STANDARD"),
        row(60, name="GRANDCHILD", against="CHILD"),
        row(101, name="STANDARD"),
        row(101, name="NEW", against="NOBODY"),
    ]
    inventory = inventory_of(laboratory(rows), None, day(100))
    lapsed = "Its standard STANDARD lapsed after 2020-04-09."
    assert [(r[0], *r[3:]) for r in wording.due(inventory).rows] == [
        ("STANDARD", "−1", "overdue", ""),
        ("NEW", "366", "not yet calibrated", "Chain broken at NOBODY: no calibration on record."),
        ("LAST DAY", "0", "due soon", ""),
        ("SOON", "60", "due soon", ""),
        ("VALID", "61", "valid", ""),
        ("CHILD", "315", "valid", lapsed),
        ("GRANDCHILD", "325", "valid", lapsed),
    ]


def test_the_handbooks_example_from_a_workbook(laboratory):
    """Each calibration leaves 0.03 N, in rows out of order and in other units."""
    data = example("nasa_8739_19_5_drift")
    rows = [row(0, None, 30, 1, 90, 2, "0.0005 kN", expanded=0.56)]
    for on, change in zip(accumulate(data["days"]), data["change"], strict=True):
        rows.insert(0, row(on, 0.03 + change, 30, expanded=0.56))
    headings = "As found", "As left [mN]", "Tolerance", "Reliability", "Drift degree"
    path = laboratory(rows, *headings, "Target standard uncertainty")
    (one,) = inventory_of(path, None).instruments
    projection = one.history.projection
    assert projection.to_limits == approx(140.1, abs=0.05)
    assert projection.to_target == approx(327.15, abs=0.005)
    assert f"140 days, until {day(735 + 140)}" in wording.proposal(one)
    assert one.history.findings == ()

    for cells in rows:
        cells[11:12] = [None]
    (one,) = inventory_of(
        laboratory(rows, *headings, "Target standard uncertainty"), None
    ).instruments
    assert "327 days, until 2022-11-28 (extrapolated)" in wording.proposal(one)
    assert [finding.code for finding in one.history.findings] == ["interval-extrapolated"]


SOUND = [row(0, 0.0, None, 1), row(100, 0.1), row(300, 0.35), row(400, 0.4), row(600, 0.6)]


@pytest.mark.parametrize(
    ("rows", "expected", "proposed"),
    [
        (SOUND[:2], ("history-short", "Equipment!A3:J3"), False),
        (SOUND[:4], ("history-short", "Equipment!A5:J5"), True),
        ([*SOUND, row(700), row(800, 0.8)], ("history-gap", "Equipment!A7:I7"), True),
        ([*SOUND, row(700, "pass")], ("not-a-number", "Equipment!J7"), False),
        ([*SOUND, row(700, "1 %")], ("unit", "Equipment!J7"), False),
        ([*SOUND, row(600, 0.1)], ("name-twice", "Equipment!A6:J6"), False),
        ([*SOUND, row(700, 0.7, None, None, 100)], ("out-of-range", "Equipment!M7"), False),
        ([*SOUND, row(700, "0.7 N", unit="%")], ("history-incomplete", "Equipment!A7:J7"), False),
    ],
)
def test_a_doubtful_history_is_named_and_the_dates_still_listed(
    laboratory, rows, expected, proposed
):
    path = laboratory(rows, "As found", "As left", "Tolerance", "Reliability")
    (one,) = inventory_of(path, None, day(50)).instruments
    assert expected in [(finding.code, finding.cells[0]) for finding in one.history.findings]
    assert (bool(wording.proposal(one)), one.days_left) == (proposed, 315)


def test_another_serial_number_is_another_instrument_and_a_slip_is_named(laboratory):
    rows = [row(0, 0.9, "A"), row(100, 0.1, "B"), row(300, 0.3), row(400, 0.45, "b", 1)]
    inventory = inventory_of(laboratory(rows, "As found", "Serial number", "Tolerence"), None)
    projection = inventory.instruments[0].history.projection
    assert (projection.days, projection.changes) == ([200, 100], approx([0.2, 0.15]))
    assert [finding.code for finding in inventory.findings] == ["near-miss"]


def test_the_reports_that_a_calibration_puts_in_doubt(laboratory):
    rows = [
        row(0, 0.1, None, 1),
        row(100, 1.0),
        row(200, 1.2, 0.0),
        row(300, 0.2, -1.5),
        row(150, name="CHILD", against="dyn"),
    ]
    uses = [(0, 99), (100, 100), (100, 200), (200, 200), (200, 250), (300, 310), (100, 220)]
    reports = [report(f"R{n}", "DYN", *use) for n, use in enumerate(uses)]
    path = laboratory(rows, "As found", "As left", "Tolerance")
    (one,) = inventory_of(path, reports, name="dyn").instruments
    left, found = one.excursions
    # R3 names the new certificate, but its work may have come before that on the same day.
    assert sorted(use.report.number for use in found.reliances) == ["R1", "R2", "R3", "R6"]
    assert [held.equipment for held in found.calibrated] == ["CHILD"]
    assert (left.found, [use.report.number for use in left.reliances]) == (False, ["R5"])


def test_an_unknown_name_is_refused_with_the_known_ones(laboratory):
    with pytest.raises(InputError, match="Use one of: DYN"):
        inventory_of(laboratory(SOUND[:1], "As found", "As left", "Tolerance"), None, name="DIN")


def test_the_page_stands_alone_and_keeps_users_text_as_text(laboratory):
    rows = [row(on, 0.001 * on, 0, 0.15, name=AWKWARD, unit="<u>") for on in (0, 100, 300)]
    path = laboratory(rows, "As found", "As left", "Tolerance")
    reports = [report("R1", AWKWARD, 100, 150), report("R2", "ELSE", 0, 1)]
    html = equipment_page(path.parent, reports).decode()
    assert "&lt;b&gt;R&amp;D&lt;/b&gt; {{7*7}}" in html and "lacks: ELSE" in html
    assert not any(text in html for text in ("<b>R&D", "<u>", "<script", 'src="http', "asset:"))
    assert html.count("<svg") == 2 and "1 issued report relied on it from 2020-04-10" in html


def test_the_example_laboratory_has_a_history():
    inventory = inventory_of(INPUTS, None, date(2011, 6, 20))
    proposed = [one.name for one in inventory.instruments if wording.proposal(one)]
    assert (proposed, inventory.findings) == (["THM-01", "DYN-02"], ())


def test_the_command_finds_the_laboratory_and_its_register(tmp_path):
    folder = small.laboratory(tmp_path / "inputs")
    assert "No register was found" in small.said("equipment", "RULE")[1]
    with opened(tmp_path / "register", write=True, create=True) as register:
        approval = Approval("N-1", "Q", now(), "", "", "", "[]", "", "", id=1)
        register.add_approval(approval)
        uses = (Use("RULE", "C-1", "2011-01-01"),)
        days = date(2011, 2, 1), "T", "Yard", "Hull", date(2011, 1, 1)
        register.add_report(Report("N-1", "N-1", *days, approval, {}, uses))
    status, output = small.said("equipment", folder, "rule", "--on", "2011-12-01")
    assert status == 0 and "1 due within 60 days" in output and "RULE (C-1) → SI" in output
    assert "N-1" in output and "N-1" in (tmp_path / "outputs/equipment.html").read_text("utf-8")
    assert "Only issued reports are listed" in output
    assert small.said("equipment", "lost.xlsx")[0] == 2


def test_a_retired_instrument_keeps_its_record_and_does_not_fall_due(laboratory):
    rows = [
        row(0, day(400), 0.0, 1, name="OLD"),
        row(100, None, 0.1, name="OLD"),
        row(50, name="CHILD", against="OLD", valid=999),
        row(0, day(100), name="BACK"),
        row(200, name="BACK", valid=100),
        row(200, day(510), name="PLANNED", valid=310),
        row(200, day(511), name="TOO LATE", valid=310),
        row(0, "yes", name="FAULTY"),
    ]
    path = laboratory(rows, "Retired on", "As found", "Tolerance")
    reports = [report("R1", "OLD", 100, 400), report("R2", "OLD", 100, 401)]
    inventory = inventory_of(path, reports, day(500))
    late = "1 issued report relied on a use of it after its retirement of 2021-02-04."
    assert [(r[0], *r[3:]) for r in wording.due(inventory).rows] == [
        ("BACK", "−200", "overdue", ""),
        ("FAULTY", "−135", "overdue", "Its history has a fault."),
        ("TOO LATE", "10", "due soon", "To be retired on 2021-05-26."),
        ("PLANNED", "10", "valid", "To be retired on 2021-05-25."),
        ("CHILD", "549", "valid", "Its standard OLD was retired on 2021-02-04."),
        ("OLD", "", "retired", f"Retired on 2021-02-04. {late}"),
    ]
    old = inventory.instruments[-1]
    assert (len(old.history.calibrations), len(old.reliances)) == (2, 2)
    assert (old.history.findings, old.link.gaps) == ((), ())
    assert inventory_of(path, None, day(399), "OLD").instruments[0].status == "valid"
