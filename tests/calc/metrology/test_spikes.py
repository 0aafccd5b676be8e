"""One run off a smooth curve, and none on a humped one."""

import numpy as np
import pytest
from pytest import approx

from calc.metrology.spikes import off_curve
from tests.books import finding, resistance

SPEEDS = np.linspace(1, 2, 11)
SMOOTH = 4 * SPEEDS**1.85 + 0.15 * SPEEDS**6


def scattered(curve, seed):
    return curve * np.random.default_rng(seed).normal(1, 0.002, len(curve))


def test_a_run_five_per_cent_high_is_named_with_its_true_value(evaluate):
    forces = scattered(SMOOTH, 0) * np.where(np.arange(11) == 5, 1.05, 1)
    assert off_curve(SPEEDS, forces) == [(5, approx(SMOOTH[5], rel=0.005))]
    runs = [["V [m/s]", "RT [N]"], *np.column_stack([SPEEDS, 3 * forces]).round(3).tolist()]
    assert finding(evaluate(resistance(Runs=runs)), "off-trend").cells[0] == "Runs!B7"


def test_a_hump_of_six_per_cent_over_three_speeds_is_no_spike():
    for seed, top in enumerate(np.linspace(1.2, 1.8, 13)):
        hump = 1 + 0.06 * np.exp(-(((SPEEDS - top) / 0.15) ** 2))
        assert not off_curve(SPEEDS, scattered(SMOOTH * hump, seed))


@pytest.mark.parametrize(("wrong", "cells"), [([7], "Runs!B9"), ([6, 7], "Runs!B8:B9")])
def test_a_point_off_the_trend_names_the_repeats_that_put_it_there(evaluate, wrong, cells):
    speeds = np.repeat([1.0, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6], 2).tolist()
    runs = [[v, 10 * v**2 * (1.25 if n in wrong else 1) + n % 2 / 50] for n, v in enumerate(speeds)]
    found = finding(evaluate(resistance(Runs=[["V [m/s]", "RT [N]"], *runs])), "off-trend")
    assert found.cells[0] == cells
    assert found.message.startswith("RT is 21.1")
