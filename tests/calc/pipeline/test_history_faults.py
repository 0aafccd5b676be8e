"""The check of laboratory.xlsx names the faults in its equipment's history."""

from datetime import date

from calc.pipeline.laboratory import check_laboratory
from tests.reporting.issuing import small


def test_each_faulty_cell_is_a_warning_and_refuses_nothing(tmp_path):
    rows = [[*small.EQUIPMENT, "As found", "Reliability", "Retired on", "Tolerence"]]
    for year, more in ((2010, ["pass"]), (2011, [0.1, 100]), (2012, [0.2, None, "soon", 1])):
        days = date(year, 1, 1), date(year + 1, 1, 1)
        rows.append(["RULE", f"C-{year}", "Institute", *days, "SI", 0.2, "mm", 2, *more])
    path = small.laboratory(tmp_path, Equipment=rows) / "laboratory.xlsx"
    warnings = [f for f in check_laboratory(path) if f.severity == "warning"]
    assert sorted((f.cells[0], f.code) for f in warnings) == [
        ("Equipment!J2", "history-faulty"),
        ("Equipment!K3", "history-faulty"),
        ("Equipment!L4", "history-faulty"),
        ("Equipment!M1", "near-miss"),
        ("Equipment!M1:M4", "not-read"),
    ]
    status, output = small.said("check", path)
    assert status == 0 and "Equipment!J2" in output


def test_a_calibration_against_a_retired_standard_is_named(tmp_path):
    def row(name, day, against, *retired):
        days = date(2010, 1, day), date(2012, 1, 1)
        return [name, f"C-{name}", "Institute", *days, against, 0.2, "mm", 2, *retired]

    rows = [[*small.EQUIPMENT, "Retired on"], row("GAUGE", 1, "SI", date(2010, 1, 10))]
    rows += [row("IN TIME", 10, "GAUGE"), row("LATE", 11, "gauge")]
    path = small.laboratory(tmp_path, Equipment=rows) / "laboratory.xlsx"
    (warned,) = (f for f in check_laboratory(path) if f.code == "equipment-retired")
    assert warned.cells == ("Equipment!F4", "Equipment!J2")
    lines = small.said("equipment", path, "--out", tmp_path)[1].splitlines()
    listed = {line[:4]: line for line in lines}
    assert "a use of GAUGE on 2010-01-11, after its retirement" in listed["LATE"]
    assert "after its retirement" not in listed["IN T"]
