"""Pulls from logs, against the truth of simulated tugs."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import calc
from bench.log_alarms import NEWTON, ROW, surge
from calc.methods.bollard_pull.layout import LAYOUT
from calc.methods.bollard_pull.logged import reduce_log
from calc.methods.bollard_pull.model import point_results
from calc.methods.bollard_pull.pulls import read_pulls
from calc.methods.inputs import Inputs
from calc.workbook.campaign import Channel, Log
from tests.books import codes, contributions, finding, one, record, sheets_of, write
from tests.calc.metrology.intervals import assert_honest
from tests.thorough import slow

CELL = ["T", "Load cell", 0.2, "kN", "normal"]
REPEATS = ["T", "Between pulls", 0.1, "kN", "normal", None, None, "random"]
TIMED = ["Point", "Log", "From [s]", "To [s]"]


def trial(runs=(["Log"], ["A"]), given=(), lines=(CELL,), **logs):
    """Each log is its tensions in kN, one a second."""
    sheets = {
        name: [["Time [s]", "Tension [kN]"], *enumerate(map(float, values))]
        for name, values in logs.items()
    }
    angles = [["theta_v", 0, "deg"], ["theta_h", 0, "deg"]]
    return sheets_of("bollard pull", (), [*angles, *given], lines, Runs=list(runs), **sheets)


def tug(random, minutes=20, memory=20, surging=0.02, noise=0, swing=0, rate=1, run_up=0, decay=0):
    """The times and tensions in N of a tug whose best five minutes are truly 60 kN."""
    time = np.arange(60 * minutes * rate + 1) / rate
    level = 1 - decay * (time - 150) / time[-1] + surging * surge(random, len(time), memory * rate)
    level += swing * np.sin(time / random.uniform(1.5, 3) + random.uniform(0, 7))
    if run_up:
        level *= (1 - np.exp(-time / run_up)) * np.clip((time[-1] - time) / 30, 0, 1)
    return time, 60e3 * (level + random.normal(0, noise, len(time)))


def simulate(tmp_path, symbol, world, cell=0.0, names="A", count=150):
    """Errors and U of one workbook, whose logs are drawn anew each time."""
    lines = [["T", "Load cell", cell, "N", "normal"]] if cell else []
    sheets = trial(
        [["Log"], *([n] for n in names)], lines=lines, **dict.fromkeys(names, [60] * 301)
    )
    first = calc.evaluate(write(tmp_path / "trial.xlsx", sheets))
    channel, at = first.campaign.logs["A"].channels["Tension"], first.results[0].point
    random, results = np.random.default_rng(11), []
    for _ in range(count):
        error, drawn = random.normal(0, cell), {name: tug(random, **world) for name in names}
        logs = {
            name: Log(time, {"Tension": replace(channel, logged=(values + error) / 1000)})
            for name, (time, values) in drawn.items()
        }
        campaign = replace(first.campaign, logs=logs)
        inputs, pulls = Inputs(campaign, LAYOUT, first.coverage), read_pulls(campaign, at.rows)
        results += [r for r in point_results(inputs, at, pulls, channel.unit) if r.symbol == symbol]
    return [r.value - 60e3 for r in results], [r.U for r in results]


@pytest.mark.parametrize(
    ("world", "cell", "names"),
    [
        ({"minutes": 10}, 0, "A"),
        ({"minutes": 60}, 200, "A"),
        ({"memory": 60, "run_up": 20}, 0, "A"),
        ({"minutes": 5.5}, 0, "A"),
        ({"surging": 0, "noise": 0.01, "run_up": 10}, 0, "A"),
        ({"surging": 0.002, "swing": 0.02}, 0, "A"),
        ({"surging": 0.003, "decay": 0.04}, 0, "A"),
        ({}, 0, "ABC"),
    ],
    ids=str,
)
@slow
def test_the_interval_of_the_highest_window_holds_the_steady_pull(tmp_path, world, cell, names):
    assert_honest(*simulate(tmp_path, "BP", world, cell, names, count=100))


@pytest.mark.parametrize("rate", [1, 50])
def test_the_static_pull_of_a_constant_load_holds_that_load_at_any_rate(tmp_path, rate):
    world = {"minutes": 6, "surging": 0, "noise": 0.01, "rate": rate}
    assert_honest(*simulate(tmp_path, "BP_static", world, 100, count=100))


def test_a_lower_setting_in_the_same_log_is_no_part_of_the_steady_pull(evaluate):
    values = np.r_[np.full(400, 54), np.full(600, 60)] + np.random.default_rng(1).normal(
        0, 0.5, 1000
    )
    (log,) = record(evaluate(trial(A=values)))["logs"]
    assert log["steady"] == approx(60e3, abs=3 * 500 / 600**0.5)
    assert log["steady_window"] == approx([400, 999], abs=30)


@pytest.mark.parametrize(("typed", "peak"), [((), 67.5), ([0, "s"], 70), ([10, "s"], 65)])
def test_the_static_pull_is_a_triangles_mean_over_the_averaging_time(evaluate, typed, peak):
    """A triangle of height h and half-width w has the mean h·(1 − τ/4w) over τ about its top."""
    values = 60 + 10 * np.clip(1 - np.abs(np.arange(400) - 50) / 5, 0, 1)
    evaluation = evaluate(trial(given=[["averaging", *typed]] if typed else [], A=values))
    # Five seconds between samples lie half a second off the top, which costs h/(4wτ).
    assert one(evaluation, "BP_static").value / 1000 == approx(peak - (0 if typed else 0.1))
    assert {"window", "averaging"} <= {assumed.name for assumed in evaluation.assumptions}


def test_given_windows_give_plain_means_and_may_share_a_log(evaluate):
    values = np.r_[60 + np.arange(400) / 1000, -52 - np.arange(400) / 1000]
    runs = [TIMED, ["Ahead", "A", 10, 350], ["Astern", "A", 420.5, 760.5]]
    evaluation = evaluate(trial(runs, lines=[CELL, REPEATS], A=values))
    assert [r.value for r in evaluation.of("BP")] == approx([60180, 52190.5])
    assert [r.value for r in evaluation.of("BP_static")] == approx([60347.5, 52357.5])
    assert "Choice of the highest window" not in contributions(evaluation.of("BP")[0])
    assert {a.name for a in evaluation.assumptions} - {"g"} == {"From", "Zero", "averaging"}
    assert not {"log-dropout", "log-window", "outlier", "no-effect"} & set(codes(evaluation))


def test_windows_that_touch_are_repeats(evaluate):
    runs = [TIMED, ["Ahead", "A", 0, 300], ["Ahead", "A", 300, 600]]
    result = one(evaluate(trial(runs, A=60 + np.arange(601) / 1000)), "BP")
    assert (result.value, contributions(result)["Repeatability"]) == approx((60300, 150))


def test_one_end_limits_the_search_for_the_highest_window(evaluate):
    runs = [TIMED, ["Ahead", "A", None, 400], ["Astern", "A", 400]]
    evaluation = evaluate(trial(runs, A=60 - np.arange(800) / 1000))
    assert [log["window"] for log in record(evaluation)["logs"]] == [[0, 300], [400, 700]]


@pytest.mark.parametrize(
    ("spans", "code", "cell"),
    [
        ([(0, 310), (300, 650)], "log-window", "Runs!B2"),
        ([(), (300, 650)], "log-window", "Runs!B2"),
        ([(), ()], "name-twice", "Runs!B2"),
        ([(400, 50)], "log-window", "Runs!C2"),
        ([(400, 900)], "log-window", "Runs!C2"),
        ([(None, 900)], "log-window", "Runs!D2"),
        ([(1, 6)], "log-window", "Runs!C2"),
        ([(500,)], "log-window", "Runs!B2"),
    ],
)
def test_windows_that_cannot_hold_are_refused(refused, spans, code, cell):
    runs = [TIMED, *(["Ahead", "A", *span] for span in spans)]
    assert refused(trial(runs, A=[60] * 700)) == [(code, cell)]


def test_a_given_window_shorter_than_the_procedures_is_named(evaluate):
    runs = [TIMED, ["Ahead", "A", 0, 120]]
    assert finding(evaluate(trial(runs, A=[60] * 200)), "log-window").cells == ("Runs!D2",)
    assert "log-window" not in codes(evaluate(trial(runs, [["window", 2, "min"]], A=[60] * 200)))


def test_an_averaging_time_longer_than_the_window_is_refused(refused):
    sheets = trial(given=[["averaging", 6, "min"]], A=[60] * 700)
    assert refused(sheets) == [("contradiction", "Quantities!B4")]


def test_a_record_that_wanders_too_slowly_says_so(evaluate):
    values = 60 + np.cumsum(np.random.default_rng(3).normal(0.004, 0.02, 310))
    assert finding(evaluate(trial(A=values)), "log-short").printed


@pytest.mark.parametrize(
    ("runs", "lines", "cells"),
    [
        ([["T [kN]"], [60]], [CELL], [("Runs!A2",)]),
        ([["Log"], ["A"]], [CELL], [("Runs!A2",)]),
        ([["Point", "T [kN]"], ["a", 60], ["a", 60], ["b", 50]], [CELL], [("Runs!B4",)]),
        ([["Log"], ["A"]], [CELL, REPEATS], []),
        ([["Log", "T [kN]"], ["A"], [None, 61]], [CELL], []),
    ],
)
def test_a_single_run_is_warned_of_unless_its_scatter_is_stated(evaluate, runs, lines, cells):
    logs = {"A": np.random.default_rng(1).normal(60, 0.5, 320)} if "Log" in runs[0] else {}
    findings = evaluate(trial(runs, lines=lines, **logs)).findings
    assert [f.cells for f in findings if "repeatability" in f.message] == cells


@given(st.integers(0, 10**6))
def test_any_ragged_log_is_refused_or_gives_finite_and_ordered_figures(seed):
    random = np.random.default_rng(seed)
    count = random.choice([9, 15, 40, 400])
    time = np.cumsum(random.choice([0.5, 1, 1, 1, 1, 1, 1, 2, random.choice([1, 9])], count))
    wild = random.choice([0, 1, 30]) * surge(random, count, random.choice([0.1, 50]))
    values = np.round(60 + wild + random.choice([0, -0.1]) * time, random.choice([0, 3]))
    log, length = Log(time, {"Tension": Channel(values, NEWTON, "A!B2")}), random.uniform(5, count)
    try:
        run = reduce_log(ROW, log, length, random.choice([0, 0.1, 5]))
    except calc.InputError as refusal:
        assert {f.code for f in refusal.findings} <= {"log-window", "out-of-range"}
    else:
        assert np.isfinite([run.excess, run.steady.u, run.static.u, run.static.excess]).all()
        assert run.steady.start <= run.window.start < run.window.end <= run.steady.end
        assert run.peak <= np.abs(values).max() + 1e-9
