"""Dropouts and drift, put into simulated logs whose truth is known."""

import numpy as np
import pytest
from pytest import approx

from bench import log_alarms
from tests.books import codes, finding, one, record, resistance, trial_with_log
from tests.thorough import slow

TIME = np.arange(1000) / 10
NOISE = np.random.default_rng(1).normal(size=1000)


@pytest.fixture
def pulled(evaluate, tmp_path):
    def pull(tension):
        rows = np.column_stack([TIME, tension])
        np.savetxt(tmp_path / "log.csv", rows, "%.2f", ",", header="t [s],Load [kN]", comments="")
        return evaluate(trial_with_log())

    return pull


@pytest.fixture
def towed(evaluate, tmp_path):
    def tow(drag, runs=(["Log"], ["log.csv"]), offset=0):
        speed = np.clip((TIME - 5) / 5, 0, 1)
        rows = np.column_stack(
            [TIME, offset + drag * speed + 0.002 * NOISE[::-1] * (speed < 1), speed]
        )
        header = "t [s],Drag [N],V [m/s]"
        np.savetxt(tmp_path / "log.csv", rows, "%.4f", ",", header=header, comments="")
        return evaluate(resistance(Runs=list(runs)))

    return tow


def between(start, end):
    return (start <= TIME) & (end > TIME)


SPOILT = [
    (lambda x: np.where(np.arange(1000) % 50 == 25, 0, x), "exactly 0|drop out"),
    (lambda x: np.where(between(48, 52), 0.3 * x, x), "drop out"),
    (lambda x: np.where(between(50, 50.1), -3 * x, x), "drop out"),
    (lambda x: np.where(between(45, 55), x[450], x), "frozen"),
    (lambda x: np.minimum(x, np.quantile(x, 0.8)), "range were exceeded"),
]


@pytest.mark.parametrize(("spoil", "words"), SPOILT)
def test_dropouts_are_named(pulled, towed, spoil, words):
    for evaluation in (pulled(spoil(500 + 5 * NOISE)), towed(spoil(4 + 0.05 * NOISE))):
        message = finding(evaluation, "log-dropout").message
        assert any(word in message for word in words.split("|"))


def test_zeros_in_a_constant_pull_and_within_a_carriages_noise(pulled, towed):
    sound = np.arange(1000) % 50 != 25
    message = finding(pulled(500.0 * sound), "log-dropout").message
    assert message.startswith("20 of the log's samples drop out") and "at 2.5, 7.5" in message
    assert "exactly 0" in finding(towed((4 + 2 * NOISE) * sound), "log-dropout").message


def test_a_leap_within_the_zero_is_named(towed):
    evaluation = towed(4 + 0.05 * NOISE, offset=-50.0 * between(2, 2.1))
    assert "The zero includes" in finding(evaluation, "log-dropout").message


def test_a_pull_counted_as_negative(pulled):
    plain, turned = pulled(500 + 5 * NOISE), pulled(-500 - 5 * NOISE)
    assert [(r.value, r.U) for r in turned.results] == [(r.value, r.U) for r in plain.results]
    assert set(codes(turned)) - set(codes(plain)) == {"log-sign"}


def test_a_fading_pull_is_named(pulled):
    # 0.5 kN/s for 50 s, of a mean of 487.5 kN.
    message = finding(pulled(500 - TIME / 2 + NOISE), "log-drift").message
    assert float(message.split("falls by ")[1][:3]) == approx(100 * 25 / 487.5, abs=0.5)


def test_the_window_waits_for_a_force_that_still_rises(towed):
    drag = 4 - 1.5 * np.clip((40 - TIME) / 30, 0, 1) + 0.1 * np.sin(2 * TIME) + 0.1 * NOISE
    evaluation = towed(drag)
    assert one(evaluation, "RT").value == approx(4, abs=0.015)
    assert 33 < record(evaluation)["logs"][0]["window"][0] < 50
    assert "log-settling" in codes(evaluation) and "log-drift" not in codes(evaluation)

    given = towed(drag, [["Log", "From [s]", "To [s]"], ["log.csv", 15, 90]])
    assert record(given)["logs"][0]["window"] == [15, 90]
    assert "rises" in finding(given, "log-drift").message


def test_a_force_that_never_levels_off_is_named(towed):
    assert "log-drift" in codes(towed(4 + TIME / 200 + 0.02 * NOISE))


@slow
def test_sound_logs_are_seldom_warned_of():
    found = [
        alarms(make(np.random.default_rng([1, seed]), seconds))
        for _, make, alarms, seconds in log_alarms.KINDS
        for seed in range(100)
    ]
    assert sum(map(bool, found)) < 0.01 * len(found)


@pytest.mark.parametrize(("start", "place"), [(50, "49.9 to 50.6 s"), (70, "69.9 to 70.6 s")])
def test_a_short_gap_in_a_tow_is_bridged_and_named(towed, start, place):
    evaluation = towed(np.where(between(start, start + 0.55), np.nan, 4 + 0.05 * NOISE))
    assert one(evaluation, "RT").value == approx(4, abs=0.01)
    assert place in finding(evaluation, "log-dropout").message
