"""Expected values are published, or follow by differentiating the definitions."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from calc.methods import METHODS
from calc.methods.inputs import Inputs
from calc.methods.open_water.layout import LAYOUT, THRUST, OpenWaterSheets
from calc.methods.open_water.measurement import evaluate_open_water
from calc.metrology.budget import propagate
from calc.metrology.coverage import TWO_SIGMA, Coverage
from calc.reference import table
from calc.workbook.reader import read_campaign
from calc.workbook.schema.declaration import Sheet
from tests.books import codes, contributions, errors, finding, record, sheets_of
from tests.calc.methods.propellers import (
    GIVEN,
    HEADINGS,
    PLACES,
    UNIT,
    D,
    N,
    at,
    open_water,
    percent,
    run,
)

GAINS = [percent(s, size) for s, size in (("V", 0.1), ("n", 0.2), ("T", 0.3), ("Q", 0.4))]
GAINS += [percent("D", 0.05), percent("rho", 0.06)]
HUB = [HEADINGS, *([v, N, 0.5 - 0.3 * v**2, 0.05 + 0.01 * v] for v in (0, 1.4, 3))]


def test_ntnus_ducted_propeller(example):
    evaluation, rows = example("ducted-propeller"), table("ntnu_open_water")[:11]
    for symbol in ("J", "KT", "KQ", "eta0"):
        found = [result.value for result in evaluation.of(symbol)]
        assert found[:11] == approx([row[f"printed_{symbol}"] for row in rows], abs=5e-7)
    assert len(evaluation.of("eta0")) == 11
    assert at(evaluation, "KTD", 0.8).value == 0
    assert at(evaluation, "KTP", 0).value == approx(0.688998 * 73.783 / 138.143, abs=1e-6)
    assert [r.point.coordinates[0].value for r in evaluation.of("KT_faired")][-1] == 1.1


def test_a_points_uncertainties_and_what_cancels_in_the_efficiency(evaluate):
    evaluation = evaluate(open_water(lines=GAINS))
    for symbol, terms in {
        "J": (0.1, 0.2, 0.05),
        "KT": (0.3, 0.06, 2 * 0.2, 4 * 0.05),
        "KQ": (0.4, 0.06, 2 * 0.2, 5 * 0.05),
        "eta0": (0.1, 0.2, 0.3, 0.4),
    }.items():
        result = at(evaluation, symbol, 0.5)
        assert 100 * result.u / result.value == approx(math.hypot(*terms))
    # At a stated J, each error of J also acts through dKT/dJ = −0.4.
    kt, along = 0.3, 0.4 * 0.5
    terms = (0.3 * kt, 0.06 * kt, 0.1 * along, 0.2 * (2 * kt + along), 0.05 * (4 * kt + along))
    assert 100 * at(evaluation, "KT_faired", 0.5).u == approx(math.hypot(*terms))
    assert sum("comes near zero" in f.message for f in evaluation.findings) == 1


def test_random_errors_are_averaged_as_least_squares_does(evaluate):
    lines = [["T", "Noise", 0.36, "N", "normal", 1, None, "random"]]
    result = at(evaluate(open_water(lines=lines)), "KT_faired", 0.3)
    design, row = np.vander(PLACES, 5), np.vander([0.3], 5)[0]
    assert result.u == approx(0.36 / UNIT * math.sqrt(row @ np.linalg.inv(design.T @ design) @ row))


def test_repeats_at_other_speeds_and_rates_show_only_their_own_scatter(evaluate):
    runs = [run(0.5 + step, N + 50 * step) for step in (-0.002, 0, 0.002)]
    evaluation = evaluate(open_water(runs=[run(0.2), *runs, run(0.8)]))
    assert (at(evaluation, "KT", 0.5).value, at(evaluation, "KT", 0.5).u) == approx((0.3, 0))
    assert {"few-points", "points-by-speed"} <= set(codes(evaluation))
    result = at(evaluate(open_water(runs=[run(0.5, gain=g) for g in (0.99, 1, 1.01)])), "KT", 0.5)
    assert (result.u, result.dof) == approx((0.003 / 3**0.5, 2))


def test_no_curve_is_extrapolated_and_no_efficiency_given_without_thrust(evaluate):
    runs = [run(advance) for advance in np.linspace(0.25, 1.33, 9)]
    evaluation = evaluate(open_water({"Design J": 0.2}, runs=runs))
    places = {
        s: [r["at"]["J"] for r in record(evaluation)["results"] if r["symbol"] == s]
        for s in ("KT_faired", "eta0_faired")
    }
    assert (places["KT_faired"][0], places["KT_faired"][-1], places["eta0_faired"][-1]) == (
        0.3,
        1.3,
        1.2,
    )
    assert finding(evaluation, "design-point-untested").printed


def test_straight_lines_between_the_points(evaluate):
    runs = [run(0.2), run(0.4, gain=1.1), run(0.8)]
    result = at(evaluate(open_water({"Fairing": "linear"}, runs=runs)), "KT_faired", 0.5)
    assert result.value == approx(0.75 * 0.34 * 1.1 + 0.25 * 0.18)


@pytest.mark.parametrize(("choice", "hub"), [("blades only", -0.175), ("blades and hub", 0.5)])
def test_the_hubs_signed_readings_are_subtracted(evaluate, choice, hub):
    lines = [percent("T", 1), ["T_hub", "Hub", 0.05, "N", "normal"]]
    evaluation = evaluate(open_water({"Thrust of": choice}, lines=lines, Hub=HUB))
    thrust = at(evaluation, "KT", 0.5)
    assert thrust.value == approx(0.3 - hub / UNIT)
    assert at(evaluation, "KQ", 0.5).value == approx(0.045 - 0.065 / UNIT / D)
    net = {line.source.name: line.contribution for line in thrust.budget.net_lines}
    assert (net["Gain"], net["Hub"]) == approx((0.01 * thrust.value, 0.05 / UNIT))
    assert contributions(at(evaluation, "KT_faired", 0.5))["Hub"] == approx(0.05 / UNIT)


def changed(column, factor):
    return [[v * factor if i == column else v for i, v in enumerate(run(j))] for j in PLACES]


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        (open_water(runs=changed(1, 60)), "n is in rpm under"),
        (open_water(runs=changed(1, 1 / 60)), "n is in rps under"),
        (open_water(given=[["D", 200, "m"], GIVEN[1]]), "D is in mm"),
        (open_water({"Fairing": 4}, runs=[run(j) for j in PLACES[:5]]), "needs 6 different J"),
        (open_water(given=GIVEN[:1]), "no temperature"),
        (open_water(Hub=HUB), "Set the field Thrust of"),
        (open_water({"Thrust of": "blades only"}, Hub=HUB[:3]), "not run at or about 1.8 m/s"),
        (open_water({"Thrust of": "blades and hub"}, Hub=[HUB[0], HUB[2]]), "carriage at rest"),
        (open_water({"Thrust of": "blades and hub"}, Hub=[HUB[0], [0, 9, 0, 0]]), "that rate"),
    ],
)
def test_refusals(book, sheets, words):
    assert any(words in found.line("") for found in errors(book(sheets)))


@pytest.mark.parametrize(
    ("sheets", "code", "severity"),
    [
        (open_water(runs=changed(3, 10)), "implausible-result", "blocker"),
        (open_water(runs=changed(3, 1 / 9.81)), "implausible-result", "blocker"),
        (open_water(runs=changed(3, -1)), "implausible-result", "blocker"),
        (open_water(runs=changed(3, 0.7)), "implausible-result", "warning"),
        (open_water(runs=[run(j, N + 3 * j) for j in PLACES]), "rates-pooled", "warning"),
        (open_water(runs=[run(j) for j in PLACES[:7]]), "few-points", "warning"),
        (
            open_water(runs=[run(j, gain=1 + 0.2 * (j == 0.4)) for j in PLACES]),
            "poor-fit",
            "warning",
        ),
        (
            open_water(given=[*GIVEN, ["nu", 1e-6, "m2/s"], ["chord", 25, "mm"]]),
            "low-reynolds",
            "warning",
        ),
        (
            open_water({"Thrust of": "blades only"}, Hub=[HEADINGS, [0, N, 0, 0], [3, N, 2, 0]]),
            "hub-sign",
            "warning",
        ),
    ],
)
def test_doubts(evaluate, sheets, code, severity):
    evaluation = evaluate(sheets)
    assert {found.severity for found in evaluation.findings if found.code == code} == {severity}
    assert ("off-trend" in codes(evaluation)) == (code == "poor-fit")


def test_two_pitches_differ_by_what_they_do_not_share(evaluate):
    places = [*PLACES, 1.1, 1.2, 1.3]
    runs = [[*run(j, gain=g), name] for name, g in (("A", 1), ("B", 1.1)) for j in places]
    lines = [percent("T", 1), ["T", "Noise", 0.1, "N", "normal", 1, None, "random"]]
    evaluation = evaluate(open_water(lines=lines, runs=runs, headings=[*HEADINGS, "Condition"]))
    change = at(evaluation, "delta_KT_faired_rel", 0)
    net = {line.source.name: line.contribution for line in change.budget.net_lines}
    assert (change.value, net["Gain"]) == approx((0.1, 0))
    assert net["Noise (A)"] == approx(1.1 * net["Noise (B)"])
    assert evaluation.of("delta_KT_faired")[-1].point.coordinates[0].value == 1.2


def test_a_range_and_cmc_of_kt_hold_for_its_curve(evaluate):
    scope = [["Method", "Symbol", "From", "To", "CMC"], ["open water", "KT", 0.2, 1, 0.004]]
    evaluation = evaluate(open_water(Scope=scope))
    assert at(evaluation, "KT_faired", 0.5).U == 0.004
    assert at(evaluation, "KT_faired", 0.9).outside_scope


def write_log(path, advance, seed):
    """The shaft starts at 5 s and the carriage at 10 s. The zeros are 3 N and −0.2 N·m."""
    time, noise = np.arange(0, 40, 0.05), np.random.default_rng(seed).normal(size=(2, 800))
    turning, moving = np.clip((time - 5) / 2, 0, 1), np.clip((time - 10) / 4, 0, 1)
    speed, rate, thrust, torque = run(advance * moving)
    columns = [time, speed, 60 * rate * turning, 3 + thrust * turning**2 + 0.5 * noise[0]]
    columns.append(torque * turning**2 - 0.2 + 0.02 * noise[1])
    header = "t [s],V [m/s],n [rpm],T [N],Q [Nm]"
    np.savetxt(path, np.column_stack(columns), "%.4f", ",", header=header, comments="")
    return [path.name]


def test_runs_from_logs_at_the_bollard_and_at_zero_thrust(evaluate, tmp_path):
    places = (0, 0.6, 1.25)
    runs = [write_log(tmp_path / f"run{i}.csv", j, i) for i, j in enumerate(places)]
    evaluation = evaluate(open_water(runs=runs, headings=["Log"]))
    assert [code for code in codes(evaluation) if code.startswith("log")] == []
    for advance in places:
        thrust, torque = at(evaluation, "KT", advance), at(evaluation, "KQ", advance)
        assert thrust.value == approx(0.5 - 0.4 * advance, abs=3 * thrust.u)
        assert torque.value == approx(0.07 - 0.05 * advance, abs=3 * torque.u)
        # 0.5 N of noise, over about 90 samples at rest and 500 in the window.
        assert thrust.u * UNIT == approx(0.5 * math.sqrt(1 / 90 + 1 / 500), rel=0.5)


@pytest.mark.parametrize(("name", "left"), [("Gain", 0), ("Another", 2**0.5)])
def test_within_another_campaign_one_dynamometers_gain_is_one_error(book, name, left):
    own = OpenWaterSheets("Open water", "Hub", "_ow")
    runs = Sheet("Runs", "", (THRUST,), series=True)
    layout = replace(LAYOUT, sheets=(runs, own.runs_sheet, own.hub_sheet))
    layout = replace(layout, quantities=(*layout.quantities, *own.water), log=None)
    lines = [percent("T_ow", 1, equipment="DYN"), percent("T", 1, name, equipment="DYN")]
    sheets = sheets_of("open water", (), GIVEN, lines, Runs=[["T [N]"], [0.3 * UNIT]])
    path = book(sheets | {"Open water": [HEADINGS, *map(run, PLACES)]})
    campaign, _ = read_campaign(path, {METHODS["open water"].name: layout})
    inputs = Inputs(campaign, layout, Coverage(TWO_SIGMA))
    near = evaluate_open_water(inputs, own).curves.near(0.5, 0.6)

    def ratio(**values):
        return {"ratio": near.curve("KT", values)(0.5) * UNIT / values["T"]}

    thrust = inputs.measured(inputs.describe("T"), 0.3 * UNIT)
    budget = propagate(inputs.model(ratio, (*near.inputs, thrust)))["ratio"]
    assert (budget.value, 100 * budget.u) == approx((1, left), abs=1e-9)


def test_of_two_repeats_off_the_curve_only_the_wrong_one_is_named(evaluate):
    runs = [[*run(j), f"r{n}"] for n, j in enumerate([*PLACES, 0.4], start=1)]
    runs[-1][2] *= 1.2
    evaluation = evaluate(open_water(runs=runs, headings=[*HEADINGS, "Run"]))
    (found,) = [f for f in evaluation.findings if f.code == "off-trend"]
    assert (found.cells[0], found.remedy[:14]) == ("Runs!C13", "Check run r12.")
