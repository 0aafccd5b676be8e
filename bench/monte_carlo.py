"""A million trials of JCGM 101, 9.3. Usage: python -m bench.monte_carlo towcert|numpy

Prints the seconds that the trials took, without the start of the process.
"""

import sys
import time

import numpy as np

TRIALS = 1_000_000


def mass(m, dm, air, weight, reference):
    return {"y": (m + dm) * (1 + (air - 1.2) * (1 / weight - 1 / reference)) - 1e5}


def by_numpy():
    random = np.random.default_rng(1)
    normal = [random.normal(mean, u, TRIALS) for mean, u in ((1e5, 0.05), (1.234, 0.02))]
    even = [
        random.uniform(mean - a, mean + a, TRIALS)
        for mean, a in ((1.2, 0.1), (8000, 1000), (8000, 50))
    ]
    y = mass(*normal, *even)["y"]
    return y.mean(), y.std(), *np.quantile(y, [0.025, 0.975])


def by_towcert():
    inputs = [
        Input(Quantity(name), value, (Source(name, amount / shape.divisor, shape),))
        for name, value, amount, shape in (
            ("m", 1e5, 0.05, Distribution.NORMAL),
            ("dm", 1.234, 0.02, Distribution.NORMAL),
            ("air", 1.2, 0.1, Distribution.RECTANGULAR),
            ("weight", 8000, 1000, Distribution.RECTANGULAR),
            ("reference", 8000, 50, Distribution.RECTANGULAR),
        )
    ]
    found = simulate(Model(mass, tuple(inputs)), ["y"], 0.95, trials=(TRIALS, TRIALS))["y"]
    return found.value, found.u, found.low, found.high


if __name__ == "__main__":
    if sys.argv[1] == "towcert":
        from calc.metrology.model import Distribution, Input, Model, Source
        from calc.metrology.montecarlo import simulate
        from calc.metrology.quantities import Quantity
    np.random.default_rng()
    start = time.perf_counter()
    figures = {"towcert": by_towcert, "numpy": by_numpy}[sys.argv[1]]()
    print(time.perf_counter() - start, *figures)
