import numpy as np
from pytest import approx

from calc.methods.resistance.tank import Tank


def test_the_same_trials_give_each_water_and_recorded_temperature_its_own_ratios():
    trials = np.array([288.15, 293.15])
    # ITTC 7.5-02-01-03: ν in mm²/s at 15 and 20 °C.
    for sea, table in ((False, [1.1386, 1.0034]), (True, [1.1892, 1.0508])):
        for recorded, own in zip(trials.tolist(), table, strict=True):
            _, ratios = Tank(sea, None, None).drift(trials, recorded)
            assert ratios == approx(np.array(table) / own, abs=1e-4)
