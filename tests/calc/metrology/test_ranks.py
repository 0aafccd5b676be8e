import numpy as np
import pytest

from calc.metrology import montecarlo
from calc.metrology.model import Input, Model, Source
from calc.metrology.quantities import Quantity
from calc.metrology.ranks import at_ranks

SAMPLES = {
    "normal": lambda random, size: 1e5 + 1e-6 * random.standard_normal(size),
    "heavy tails": lambda random, size: random.standard_cauchy(size) ** 5,
    "ties": lambda random, size: random.integers(0, 4, size) * 1.0,
    "nearly constant": lambda random, size: 1.0 * (random.random(size) > 0.9999),
    "rising": lambda random, size: np.sort(random.random(size)),
}


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_values_at_ranks_are_those_of_a_sort(kind):
    random = np.random.default_rng(3)
    for size in (1, 700, 60_001):
        values = SAMPLES[kind](random, size)
        ranks = np.array([0, size - 1, *random.integers(0, size, 300)])
        assert np.array_equal(at_ranks(values, ranks), np.sort(values)[ranks])


def test_the_bounds_on_memory_change_no_trial(monkeypatch):
    inputs = tuple(Input(Quantity(name), 3.0, (Source(name, 0.3, dof=4),)) for name in "ab")
    model = Model(lambda a, b: {"p": a * b, "q": a / b, "r": a - b}, inputs)

    def simulated():
        return montecarlo.simulate(model, "pqr", 0.95, trials=(50_000, 150_000))

    whole = simulated()
    monkeypatch.setattr(montecarlo, "HELD_OUTPUTS", 2)
    monkeypatch.setattr(montecarlo, "HELD_INPUTS", 60_000)
    assert (simulated(), whole["r"].trials) == (whole, 150_000)
