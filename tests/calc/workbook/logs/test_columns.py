"""No field is taken for another, and whatever is not read is named."""

from datetime import datetime, timedelta

import pytest
from pytest import approx

from calc.methods.resistance.layout import LOG as CARRIAGE
from calc.workbook.formats.grid import Doubt
from calc.workbook.logs import sheet
from tests.books import codes, finding, one, trial_with_log

ENGINE = "Time [s]  Engine speed [rpm]  Tension [kN]  Power [kW]"


def table(header, row, count=20, **changed):
    """A log whose row for second i is `row`, but for those given as `_5="…"`."""
    rows = (changed.get(f"_{i}", row).format(i=i) for i in range(count))
    return "\n".join([header, *rows]) + "\n"


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (ENGINE, "{i}  750  500  1800"),
        (ENGINE.replace("  ", " "), "{i} 750 500 1800"),
        (ENGINE, "{i:8}{i:20}           500        1800"),
        (ENGINE, "{i:8}                               500        1800"),
        ("Time [s] Gear Tension [kN]", "{i} 2 500"),
        ("Time Gear Tension\n---- ---- -------\n[s] [-] [kN]", "{i} 2 500"),
        ('"Time [s]" "Engine speed" "Tension [kN]"', "{i} 750 500"),
        ("# Time Tension\n# s kN", "{i} 500"),
        ("# Time [s]  Tension [kN]", "{i}  500"),
        ("Timestamp  Gear  Tension [kN]", "2024-05-17 10:00:{i:02}  2  500"),
        ("Date  Time  Tension [kN]", "17.05.24 10:00:{i:02}  500"),
        ("Time [s]  Tension [kN]  Event", "{i}  500"),
        ("Time [s]  Tension [kN]  Event", "{i}  500  full ahead"),
        ("Time [s],Tension [kN],Event", "{i},500"),
        ("Time [s];Tension [kN]", "{i};500;"),
        ("Time [s];Tension [kN]\n-;-", "{i};500"),
        ("Time [s],Tension [kN],Engine load [%]", "{i},500,85"),
        ("Time [s],T [°C],Tension [kN]", "{i},20,500"),
        ("Time DEVICE_1 (Sample rate 1)\tLoad cell (Filtered)\ns\tkN", "{i}\t500"),
        ("Load test;12\nTime;10:00\nTime [s];Tension [kN]", "{i};500"),
    ],
)
def test_each_field_goes_with_its_own_heading(read, header, row):
    outcome = read(table(header, row))
    assert (outcome.named, outcome.load, outcome.time) == ([], [500] * 20, list(range(20)))


def test_the_engines_power_is_not_the_pull(evaluate, tmp_path):
    (tmp_path / "log.csv").write_text(table(ENGINE, "{i}  750  500  1800", 100))
    evaluation = evaluate(trial_with_log())
    assert one(evaluation, "T").value == approx(500e3)
    assert finding(evaluation, "log-columns").message == (
        "Read from the log: 'Time [s]' as time in s, 'Tension [kN]' as tension in kN. "
        "Not read: 'Engine speed [rpm]', 'Power [kW]'."
    )


@pytest.mark.parametrize(
    ("header", "row", "short"),
    [
        (ENGINE, "{i}  750  500  1800", "5  500  1800"),
        (ENGINE, "{i:02}  750  500  1800", "05  500  1800"),
        (ENGINE, "{i:02}  750  500  900", "05  500  900"),
        (ENGINE, "{i}  750  500  1800", "5  750    1800"),
        (ENGINE + "  Event", "{i}  750  500  1800", "5  500  1800  start"),
        (ENGINE.replace("  ", ","), "{i},750,500,1800", "5,500,1800"),
    ],
)
def test_a_row_that_lacks_a_field_is_left_out_and_named(read, header, row, short):
    outcome = read(table(header, row, _5=short))
    assert (outcome.named, outcome.load) == ([("log-incomplete", "log.csv!A7")], [500] * 19)


def test_alignment_proves_which_field_is_blank(read):
    row = "{i:4}   750   500  1800"
    outcome = read(table(ENGINE, row, _5="   5         501  1800", _6="   6   750        1800"))
    assert outcome.load == [500] * 5 + [501] + [500] * 13
    assert outcome.named == [("log-incomplete", "log.csv!A8")]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Time,Tension [t],Event", "10:00:{i:02},50,83,"),
        ("Time,Tension [t],Event", "10:00:{i:02},50,{i}"),
        ("Time,Tension [t],", "10:00:{i:02},50,83"),
        ("Time [s],Tension [t],Heel", "{i},50,83,"),
        ("Time [s]  Engine speed [rpm]  Tension [kN]", "{i}  750  500  1800"),
        ("Time [s] Engine speed [rpm] Tension [kN]", "{i} 750 500 1800"),
        (ENGINE, "{i}  500  1800"),
        (ENGINE.replace("  ", ";"), "{i};500;1800"),
    ],
)
def test_fields_that_do_not_match_the_headings_are_refused(read, header, row):
    assert read(table(header, row)).named == [("ambiguous", "Runs!A2")]


def test_rival_headings_are_named(read):
    text = table("Time [s],Port load [t],Starboard load [t]", "{i},30,31")
    assert read(text).named == [("name-twice", "log.csv!B1")]
    assert read(text, tension="Starboard load").load == [31] * 20
    outcome = read(text.replace("Port load", "Load"))
    assert (outcome.named, outcome.load) == ([("log-choice", "log.csv!B1")], [30] * 20)
    outcome = read(table("t [s],Drag [N],A speed [m/s],B speed [m/s]", "{i},3,1,2"), sheet=CARRIAGE)
    assert outcome.named == [("name-twice", "log.csv!C1")]


@pytest.mark.parametrize("heading", ["Load (x 1000)", "Load (pounds)", "Load (tons)", "Load [lbf]"])
def test_a_stated_unit_does_not_overrule_the_logs_own(read, heading):
    outcome = read(table(f"Time [s],{heading}", "{i},5"), tension="[kN]")
    assert outcome.named == [("unit", "log.csv!B1")]


@pytest.mark.parametrize(
    ("line", "code", "severity"),
    [
        ("# gain changed", "log-lines", "warning"),
        ("paused,", "log-lines", "warning"),
        ("s,kN", "log-lines", "warning"),
        ("Max,70", "summary-row", "note"),
        ("Time [s],Load [t]", "log-segments", "note"),
        ("Time [s],Load [kN]", "header-differs", "error"),
        ("Load [t],Time [s]", "header-differs", "error"),
    ],
)
def test_a_line_that_is_no_sample_is_named(read, line, code, severity):
    outcome = read(table("Time [s],Load [t]", "{i},60", _9=line))
    assert [(f.code, f.severity, f.cells) for f in outcome.findings] == [
        (code, severity, ("log.csv!A11",))
    ]
    assert outcome.load == (None if severity == "error" else [60] * 19)


def test_a_second_run_in_one_file_is_named(read):
    first = table("Time [s],Load [t]", "{i},60")
    assert read(first * 2).named == [("log-segments", "log.csv!A22")]
    later = read(first + table("Time [s],Load [t]", "1{i:02},60"))
    assert (later.named, len(later.load)) == ([("log-segments", "log.csv!A22")], 40)


def test_a_stray_quotation_mark_swallows_no_samples(read):
    text = table("Time [s],Load [t],Event", "{i},60.5,", _12='12,60.5,"full')
    assert read(text).named == [("file-damaged", "Runs!A2")]


@pytest.mark.parametrize(
    ("missing", "code"),
    [
        *((text, "log-dropout") for text in ("-9999", "9999.9", "-999.0", "-7999", "32767")),
        *((text, "log-incomplete") for text in ('"NAN"', "-INF", "")),
    ],
)
def test_a_code_for_no_reading_is_no_sample(read, missing, code):
    outcome = read(table("Time [s],Load [t]", "{i},60.5", _5=f"5,{missing}"))
    assert ([found[0] for found in outcome.named], outcome.load) == ([code], [60.5] * 19)


def test_a_reading_that_happens_to_be_999_is_kept(read):
    outcome = read(table("Time [s],Load [kN]", "{i},9{i:02}", _5="5,999"))
    assert (outcome.named, outcome.load[5]) == ([], 999)


@pytest.mark.parametrize(
    "stamp",
    [
        lambda at: f"{at:%M:%S}.{at.microsecond // 100_000}",
        lambda at: f"{at:%H:%M:%S}:{at.microsecond // 1000:03}",
        lambda at: f"{at:%m/%d/%y %I:%M:%S.%f %p}",
        lambda at: at.isoformat() + "+07:00",
    ],
)
def test_clocks_run_on_through_the_hour_and_midnight(read, stamp):
    start = datetime(2024, 12, 31, 23, 59, 55)
    rows = (f"{stamp(start + timedelta(seconds=i / 2))};60\n" for i in range(20))
    assert read("Time;Load [t]\n" + "".join(rows)).time == [i / 2 for i in range(20)]


def test_hours_are_not_taken_for_minutes(read):
    text = table("Time,Load [t]", "14:{i:02},60")
    assert read(text).named[0] == ("not-a-number", "log.csv!A2")
    assert read(text, time="[mm:ss]").time == list(range(20))


def test_a_log_without_times_needs_its_rate(read, evaluate, tmp_path):
    text = table("Tension [t]", "60,5", 200, _3="NaN")
    assert "Log sample rate" in read(text).said
    assert read(text, sample_rate="0,002 kHz").time[:5] == [0, 0.5, 1, 2, 2.5]
    assert read(text, sample_rate="10 ms").named == [("not-a-number", "Campaign!B9")]
    evaluation = evaluate(trial_with_log(fields={"Log sample rate": 2}))
    assert one(evaluation, "T").value == approx(60.5 * 9806.65)
    timed = read(table("Time [s],Load [t]", "{i},60"), sample_rate="10 Hz")
    assert (timed.named, timed.time[1]) == ([("log-clock", "Campaign!B9")], 1)


def test_a_sheets_totals_and_hidden_rows(evaluate, monkeypatch):
    lines_of = sheet.lines_of

    def as_excel_stores_it(grid, rows):
        grid.formulas |= {(102, 2): "ROUND(MAX($B$2:B101),1)", (9, 1): "A8+1", (9, 3): "SUM(C:C)"}
        grid.doubts |= {(7, c): Doubt("doubted", "Struck through.", "") for c in (2, 3)}
        grid.hidden.add(5)
        return lines_of(grid, rows)

    monkeypatch.setattr(sheet, "lines_of", as_excel_stores_it)
    rows = [["Time [s]", "Load [t]", "#Own"], *([i, 60, 1] for i in range(100)), [100, 99]]
    evaluation = evaluate(trial_with_log("Record", Record=rows))
    assert one(evaluation, "T_static").value == approx(60 * 9806.65)
    assert [finding(evaluation, c).cells for c in ("summary-row", "hidden-row", "doubted")] == [
        ("Record!B102",),
        ("Record!A5",),
        ("Record!B7",),
    ]
    assert "log-columns" not in codes(evaluation)
    rows[50] += [None, 7]
    beside = finding(evaluate(trial_with_log("Record", Record=rows)), "log-columns")
    assert beside.message.endswith("Not read: the unnamed column 5.")


def test_a_format_that_shows_another_unit_than_the_heading(refused):
    def in_kilonewtons(book):
        for cell in book["Record"]["B"][1:]:
            cell.number_format = '0.0" kN"'

    rows = [["Time [s]", "Load [t]"], *([i, 60.5] for i in range(100))]
    assert refused(trial_with_log("Record", Record=rows), in_kilonewtons) == [("unit", "Record!B2")]


def test_a_sheet_that_is_packed_again_to_save_memory_gives_every_sample(evaluate, monkeypatch):
    monkeypatch.setattr("calc.workbook.limits.SHARED_PART_BYTES", 20_000)
    rows = [["Time [s]", "Load [t]"], *([i, 60 + i / 1024] for i in range(2000))]
    (log,) = evaluate(trial_with_log("Record", Record=rows)).campaign.logs.values()
    (channel,) = log.channels.values()
    assert list(zip(log.time, channel.logged, strict=True)) == [tuple(row) for row in rows[1:]]
