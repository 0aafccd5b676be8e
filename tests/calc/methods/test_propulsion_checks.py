"""What goes wrong in a self-propulsion test, each in a campaign that is otherwise sound."""

import numpy as np
import pytest

from tests.books import codes, errors, finding
from tests.calc.methods.self_propulsion import HEADINGS, run, small, times, varied

TWIN = {"Shafts": 2, "Wake scaling": "none"}
OWN_CODES = {"implausible-result", "not-bracketed", "slope-differs", "poor-fit", "low-reynolds"}


def campaign(fields=(), given=(), runs=None, shafts=1, **more):
    return small(fields, given, runs=runs or varied([1.55], shafts), towed=[1.55], **more)


def at_fd(**factors):
    return times(campaign(runs=[run(1.55, 11.5)]), "Runs", **factors)


def test_a_sound_campaign_lacks_only_its_uncertainties(evaluate):
    for sheets in (campaign(), at_fd()):
        found = set(codes(evaluate(sheets)))
        assert not {*OWN_CODES, "no-effect"} & found
        assert "no-uncertainty" in found


@pytest.mark.parametrize(
    ("sheets", "slip"),
    [
        (times(campaign(), "Runs", Q=10), "ten times too large here"),
        (times(campaign(), "Open water", Q=10), "as 10·KQ is"),
        (campaign(TWIN), "there is only one shaft"),
        (campaign(given=[["CA", 0.0015]], runs=[[*run(1.55, 3)[:4], -3]]), "Count F as positive"),
    ],
)
def test_a_slip_blocks_issue_and_is_named(evaluate, sheets, slip):
    assert any(slip in found.remedy for found in evaluate(sheets).blockers)


@pytest.mark.parametrize(
    ("sheets", "code", "words"),
    [
        (times(campaign(), "Runs", n=60), "out-of-range", "n is in rpm"),
        (times(campaign(TWIN, shafts=2), "Runs", n=2), "out-of-range", "n is the sum"),
        (campaign(shafts=2), "out-of-range", "one shaft's of two"),
        (at_fd(Q=-1), "out-of-range", "Q has the wrong sign"),
        (at_fd(F=-1), "out-of-range", "F has the wrong sign"),
        (times(campaign(), "Runs", T=2), "out-of-range", "is not extrapolated"),
        (times(campaign(), "Runs", F=-1), "fit-impossible", "its sign"),
        (campaign(runs=varied([1.6])), "out-of-range", "not known at 1.6 m/s"),
        (campaign({"Shafts": 2}, shafts=2), "value-missing", "Wake scaling"),
        (campaign({"Extrapolation": None}), "value-missing", "Extrapolation"),
        (campaign({"Fairing": "none"}), "fit-impossible", "no curves"),
        (campaign(given=[["thickness"]]), "value-missing", "needs thickness"),
        (campaign(Resistance=[]), "sheet-missing", "Resistance"),
        (
            campaign(runs=[[*run(1.55, 11), 2]], headings=[*HEADINGS, "T_duct [N]"]),
            "contradiction",
            "T_duct",
        ),
        (
            campaign(runs=[[*run(1.55, 11), 20, 1]], headings=[*HEADINGS, "T_2 [N]", "Q_2 [N·m]"]),
            "value-missing",
            "n_2",
        ),
    ],
)
def test_what_gives_no_result_is_refused(book, sheets, code, words):
    (found,) = errors(book(sheets))
    assert found.code == code
    assert words in f"{found.message} {found.remedy}"


def with_runs(*tows):
    return campaign(runs=[run(1.55, tow) for tow in tows])


def with_one_thrust_off():
    sheets = with_runs(15, 13, 11, 9)
    sheets["Runs"][2][2] *= 1.06
    return sheets


def with_tow_force_from_another_scale():
    """It is right at FD, so only the slope can tell."""
    return campaign(runs=[[*row[:4], 11.5 + 0.85 * (row[4] - 11.5)] for row in varied([1.55])])


@pytest.mark.parametrize(
    ("sheets", "code", "severity"),
    [
        (with_runs(10, 8, 6), "not-bracketed", "warning"),
        (with_runs(4, 3, 2), "not-bracketed", "blocker"),
        (with_runs(6), "not-bracketed", "warning"),
        (with_one_thrust_off(), "poor-fit", "warning"),
        (with_tow_force_from_another_scale(), "slope-differs", "warning"),
        (times(campaign(), "Runs", Q=1.25), "implausible-result", "warning"),
        (campaign(given=[["chord", 0.04, "m"]]), "low-reynolds", "note"),
        (small(runs=varied([1.73])), "extrapolated", "warning"),
        (campaign({"Blade scaling": "none"}, [["kp", 20, "µm"]]), "no-effect", "warning"),
    ],
)
def test_a_doubt_is_named(evaluate, sheets, code, severity):
    assert finding(evaluate(sheets), code).severity == severity


def test_shafts_that_disagree_are_named(evaluate):
    runs = [[*row, row[1], row[2], 0.7 * row[3]] for row in varied([1.55], 2)]
    headings = [*HEADINGS, "n_2 [rps]", "T_2 [N]", "Q_2 [N·m]"]
    found = evaluate(campaign(TWIN, runs=runs, headings=headings))
    assert finding(found, "shafts-differ").cells == ("Runs!D2:D4", "Runs!H2:H4")


def spoilt(tows, *slips):
    """Named runs with 0.1 % of noise. Each slip is a run's place, a column's, and a factor."""
    random = np.random.default_rng(5)
    runs = [[1.55, *(random.normal(1, 0.001, 4) * run(1.55, tow)[1:]).tolist()] for tow in tows]
    for place, column, factor in slips:
        runs[place][column] *= factor
    named = [[*row, f"r{number}"] for number, row in enumerate(runs, start=1)]
    return campaign(runs=named, headings=[*HEADINGS, "Run"])


@pytest.mark.parametrize(
    ("tows", "slips", "expected"),
    [
        ([15, 11, 7] * 3, [(4, 2, 1.12)], [("r5", "Runs!C6", 12)]),
        ([15, 11, 7] * 3, [(0, 1, 1.08)], [("r1", "Runs!B2", 8)]),
        ([15, 13, 11, 9], [(3, 3, 0.85)], [("r4", "Runs!D5", 15)]),
        ([11] * 3, [(1, 2, 1.1)], [("r2", "Runs!C3", 10)]),
        (
            [15, 11, 7] * 3,
            [(1, 2, 1.1), (5, 3, 0.9)],
            [("r2", "Runs!C3", 10), ("r6", "Runs!D7", 10)],
        ),
        # 3.3 N more of tow force is 3.3 N less of the 21.9 N that the propeller has to give.
        ([15, 11, 7] * 3, [(4, 4, 1.3)], [("r5", "Runs!E6", 17.8)]),
    ],
)
def test_a_run_off_its_line_is_named_with_its_cell(evaluate, tows, slips, expected):
    found = [f for f in evaluate(spoilt(tows, *slips)).findings if f.code == "poor-fit"]
    assert [
        (str(f.message.arguments["run"]), f.cells, f.message.arguments["percent"]) for f in found
    ] == [
        (f"run {name}", (cell,), pytest.approx(percent, abs=0.5))
        for name, cell, percent in expected
    ]


@pytest.mark.parametrize("tows", [[15, 11, 7], [15, 7, 15, 7]])
def test_no_run_is_blamed_where_another_may_as_well_be_wrong(evaluate, tows):
    found = finding(evaluate(spoilt(tows, (1, 2, 1.15))), "poor-fit")
    assert f"Runs!C2:C{len(tows) + 1}" in found.cells
