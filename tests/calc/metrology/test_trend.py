import numpy as np
from pytest import approx

from calc.metrology.trend import trend


def test_a_wrong_reading_keeps_its_whole_error_wherever_it_lies():
    random, x = np.random.default_rng(2), np.linspace(1, 2, 10)
    for wrong in range(len(x)):
        y = 7 * x**2.4 * random.normal(1, 0.001, len(x))
        y[wrong] *= 1.05
        assert (y / trend(x, y, relative=True)(x))[wrong] == approx(1.05, abs=0.004)


def test_two_readings_have_no_trend_unless_they_are_repeats():
    y = np.array([3.0, 5.0])
    assert trend(np.array([1.0, 2.0]), y) is None
    assert trend(np.ones(2), y)(np.ones(1)) == [4]


def test_three_clusters_in_a_line_get_no_curve_that_swings_between_them():
    """Within each cluster, the readings' noise happens to go with that of the setting."""
    centres, jitter = np.repeat([449.0, 471.0, 492.0], 3), np.tile([-0.3, 0, 0.3], 3)
    y = centres / 100 + jitter * np.repeat([0.03, 0, 0.03], 3)
    between = np.linspace(449, 492, 20)
    assert trend(centres + jitter, y)(between) == approx(between / 100, abs=0.01)
