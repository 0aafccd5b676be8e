import math
from itertools import combinations

import GTC
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from calc.metrology.budget import propagate
from calc.metrology.coverage import Coverage
from calc.metrology.model import Input, ModelError, Source, correlate, means_of
from calc.metrology.quantities import Quantity
from tests.calc.metrology.models import budget_of, model_of, published, uncertain

# Each operation for NumPy and for GTC, kept inside its domain.
UNARY = [
    (np.sin, GTC.sin),
    (np.cos, GTC.cos),
    (np.arctan, GTC.atan),
    (np.tanh, GTC.tanh),
    (lambda x: np.tan(np.sin(x)), lambda x: GTC.tan(GTC.sin(x))),
    (lambda x: np.arcsin(np.sin(x) / 2), lambda x: GTC.asin(GTC.sin(x) / 2)),
    (lambda x: np.arccos(np.sin(x) / 2), lambda x: GTC.acos(GTC.sin(x) / 2)),
    (lambda x: np.exp(np.cos(x)), lambda x: GTC.exp(GTC.cos(x))),
    (lambda x: np.sinh(np.cos(x)), lambda x: GTC.sinh(GTC.cos(x))),
    (lambda x: np.cosh(np.cos(x)), lambda x: GTC.cosh(GTC.cos(x))),
    (lambda x: np.log(1 + x**2), lambda x: GTC.log(1 + x * x)),
    (lambda x: np.log10(2 + np.square(x)), lambda x: GTC.log10(2 + x * x)),
    (lambda x: np.sqrt(1 + x * x), lambda x: GTC.sqrt(1 + x * x)),
    (lambda x: np.cbrt(1 + x * x), lambda x: (1 + x * x) ** (1 / 3)),
    (lambda x: abs(np.sin(x) - 2), lambda x: GTC.magnitude(GTC.sin(x) - 2)),
    (lambda x: -x, lambda x: -x),
]
BINARY = [
    (lambda x, y: x + y,) * 2,
    (lambda x, y: x - 0.7 * y,) * 2,
    (lambda x, y: x * y,) * 2,
    (lambda x, y: x / (1 + y * y),) * 2,
    (lambda x, y: (1 + x * x) ** np.sin(y), lambda x, y: (1 + x * x) ** GTC.sin(y)),
    (lambda x, y: np.arctan2(x, 1 + y * y), lambda x, y: GTC.atan2(x, 1 + y * y)),
    (lambda x, y: np.hypot(x, 1 + y * y), lambda x, y: GTC.sqrt(x * x + (1 + y * y) ** 2)),
]
TREES = st.recursive(
    st.sampled_from("abcd"),
    lambda inner: (
        st.tuples(st.sampled_from(UNARY), inner) | st.tuples(st.sampled_from(BINARY), inner, inner)
    ),
    max_leaves=8,
)


def run(tree, values, library):
    if isinstance(tree, str):
        return values[tree]
    return tree[0][library](*(run(branch, values, library) for branch in tree[1:]))


def assert_agrees_with_gtc(tree, inputs, oracle, correlations=()):
    ours = budget_of(lambda **v: run(tree, v, 0), *inputs, correlations=correlations)
    theirs = run(tree, oracle, 1)
    assume(theirs.u > 1e-5)
    assert ours.value == approx(theirs.x, rel=1e-9, abs=1e-12)
    assert ours.u == approx(theirs.u, rel=1e-9)
    assert 1 / ours.dof == approx(1 / theirs.df, rel=1e-9, abs=1e-14)
    assert sum(line.share for line in ours.lines) == approx(1)
    for line in ours.lines:
        expected = GTC.reporting.sensitivity(theirs, oracle[line.input.name])
        assert line.sensitivity == approx(expected, rel=1e-9, abs=1e-12)


@settings(max_examples=300)
@given(TREES, st.integers(0, 10**6))
def test_random_models_of_independent_inputs_agree_with_gtc(tree, seed):
    random = np.random.default_rng(seed)
    given_as = {
        name: (
            random.uniform(-3, 3),
            random.uniform(0.01, 0.3),
            random.choice([2, 9, 40, math.inf]),
        )
        for name in "abcd"
    }
    inputs = [uncertain(name, *figures) for name, figures in given_as.items()]
    oracle = {name: GTC.ureal(*map(float, figures)) for name, figures in given_as.items()}
    assert_agrees_with_gtc(tree, inputs, oracle)


@settings(max_examples=150)
@given(TREES, st.integers(0, 10**6))
def test_random_models_of_correlated_inputs_agree_with_gtc(tree, seed):
    random = np.random.default_rng(seed)
    matrix = np.corrcoef(random.normal(size=(4, 7)))
    inputs = [uncertain(name, random.uniform(-3, 3), random.uniform(0.01, 0.3)) for name in "abcd"]
    oracle = {i.name: GTC.ureal(i.value, i.u, independent=False) for i in inputs}
    correlations = []
    for (i, one), (j, other) in combinations(enumerate(inputs), 2):
        correlations += correlate(one, other, matrix[i, j])
        GTC.set_correlation(float(matrix[i, j]), oracle[one.name], oracle[other.name])
    assert_agrees_with_gtc(tree, inputs, oracle, correlations)


@settings(max_examples=150)
@given(TREES, st.integers(0, 10**6))
def test_random_models_of_simultaneous_readings_agree_with_gtc(tree, seed):
    random = np.random.default_rng(seed)
    readings = {name: random.normal(random.uniform(-3, 3), 0.2, 6).tolist() for name in "abc"}
    means, correlations = means_of(readings, "Readings", "sample")
    inputs = [Input(Quantity(name), mean, (source,)) for name, (mean, source) in means.items()]
    oracle = dict(zip("abc", GTC.type_a.multi_estimate_real(list(readings.values())), strict=True))
    oracle["d"] = GTC.ureal(1.5, 0.1, 12)
    assert_agrees_with_gtc(tree, [*inputs, uncertain("d", 1.5, 0.1, 12)], oracle, correlations)


@pytest.mark.parametrize(
    ("name", "last_digit"),
    [
        ("ea402_s9", 0.01),
        ("jcgm100_h1", 1),
        ("jcgm101_9_2_3", 0.1),
        ("jcgm101_9_3", 1e-4),
    ],
)
def test_published_first_order_answers(name, last_digit):
    model, expected = published(name)
    budget = propagate(model)["y"]
    assert budget.value == approx(expected["value"], abs=last_digit / 2)
    assert budget.u == approx(expected["u"], abs=last_digit / 2)


def test_weight_of_ea_4_02_s2():
    model, expected = published("ea402_s2")
    budget = propagate(model)["y"]
    assert budget.value == expected["value"]
    assert budget.u == approx(math.sqrt(22.5**2 + (15**2 + 25**2 + 10**2 + 10**2) / 3), rel=1e-12)
    # That is 29.26 mg. The printed 29.2 mg follows from contributions rounded to three digits.
    rounded = [float(f"{line.contribution:.3g}") for line in budget.lines]
    assert math.hypot(*rounded) == approx(expected["u"], abs=0.05)


def test_end_gauge_of_gum_annex_h1():
    model, expected = published("jcgm100_h1")
    budget = propagate(model)["y"]
    k = Coverage(expected["p"]).factor(budget.dof)
    assert budget.dof == approx(expected["dof"], abs=0.1)
    assert k == approx(expected["k"], abs=0.005)
    # The GUM multiplies its rounded 32 nm by k.
    assert k * round(budget.u) == approx(expected["U"], abs=0.5)


def test_x_plus_x_is_two_x():
    x = uncertain("x", 5, 1, dof=4)
    for budget in (budget_of(lambda x: x + x, x), budget_of(lambda x: 2 * x, x)):
        assert (budget.u, budget.dof) == approx((2, 4))


def test_an_exact_source_keeps_its_line_and_sensitivity():
    (line,) = budget_of(lambda x: 3 * x, uncertain("x", 2, 0)).lines
    assert (line.sensitivity, line.contribution) == (3, 0)


def test_five_paired_readings_are_one_sample():
    a, b = uncertain("a", 0, 1, 4), uncertain("b", 0, 1, 4)
    budget = budget_of(lambda a, b: a + b, a, b, correlations=correlate(a, b, 0.5))
    assert budget.dof == approx(4)
    assert Coverage(0.95).factor(budget.dof) * budget.u == approx(4.81, abs=0.005)


def test_impossible_correlations_are_refused():
    inputs = [uncertain(name, 0, 1) for name in "abc"]
    pairs = [c for one, other in combinations(inputs, 2) for c in correlate(one, other, -0.9)]
    with pytest.raises(ModelError, match="not a correlation matrix"):
        budget_of(lambda a, b, c: a + b + c, *inputs, correlations=pairs)


def test_a_correlation_holds_for_whole_inputs_of_several_sources():
    a = Input(Quantity("a"), 0, (Source("one", 3), Source("two", 4)))
    b = uncertain("b", 0, 2)
    budget = budget_of(lambda a, b: a + b, a, b, correlations=correlate(a, b, 0.5))
    assert budget.u == approx(math.sqrt(25 + 4 + 2 * 0.5 * 5 * 2))


def test_an_error_shared_by_two_inputs_cancels_in_their_ratio():
    a, b = uncertain("a", 10, 0.1, key="weights"), uncertain("b", 30, 0.3, key="weights")
    assert budget_of(lambda a, b: a / b, a, b).u == approx(0, abs=1e-15)


@pytest.mark.parametrize(
    "function", [lambda x: 1 / x, lambda x: np.sqrt(x), lambda x: np.log(x - 1)]
)
def test_no_number_comes_from_outside_a_domain(function):
    with pytest.raises(ModelError, match="no finite"):
        budget_of(function, uncertain("x", 0, 1))


def test_a_function_without_a_derivative_fails_loudly():
    with pytest.raises(TypeError):
        propagate(model_of(lambda x: np.floor(x), uncertain("x", 1.5, 1)))


@pytest.mark.parametrize(
    ("probability", "dof", "k"),
    [
        (0.95, 1, 12.71),
        (0.95, 4.9, 2.78),
        (0.9545, 10, 2.28),
        (0.99, math.inf, 2.576),
        (0.6827, 5, 1.11),
    ],
)
def test_coverage_factors_of_gum_table_g2(probability, dof, k):
    assert Coverage(probability).factor(dof) == approx(k, abs=0.005)
