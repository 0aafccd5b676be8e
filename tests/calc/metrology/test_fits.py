import GTC
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from calc.metrology.fits import Curve, compare, fit
from calc.metrology.model import ModelError
from calc.reference import example


def test_nist_norris():
    data = example("nist_strd_norris")
    line, certified = fit(data["x"], data["y"]), data["certified"]
    assert line.coefficients == approx(certified["coefficients"], rel=1e-11)
    assert line.standard_errors == approx(certified["standard_deviations"], rel=1e-11)
    assert line.see == approx(certified["residual_sd"], rel=1e-11)


def test_thermometer_of_gum_annex_h3():
    data = example("jcgm100_h3")
    line, expected = fit(np.array(data["t"]) - data["t0"], data["b"]), data["expected"]
    (a0, a1), (u0, u1) = line.coefficients, line.standard_errors
    assert [a0, u0] == approx(expected["intercept"], abs=5e-5)
    assert [a1, u1] == approx(expected["slope"], abs=5e-6)
    assert line.covariance[0, 1] / (u0 * u1) == approx(expected["r"], abs=0.005)
    assert [line(10), line.u_curve(10)] == approx(expected["b_at_30"], abs=5e-5)


@given(st.integers(0, 10**6), st.integers(4, 30))
def test_lines_and_predictions_agree_with_gtc(seed, count):
    random = np.random.default_rng(seed)
    x = random.uniform(0, 10, count)
    y = 3 * x + random.normal(1, 0.2, count)
    ours, theirs = fit(x, y), GTC.type_a.line_fit(x.tolist(), y.tolist())
    predicted = theirs.y_from_x(12.0)
    assert ours.coefficients == approx([c.x for c in theirs.a_b], rel=1e-9)
    assert (ours(12.0), ours.u_prediction(12.0)) == approx((predicted.x, predicted.u), rel=1e-9)
    assert ours.dof == approx(predicted.df)


def test_a_parabola_agrees_with_numpy():
    x = np.arange(1.0, 12)
    y = 1 + 2 * x + 0.03 * x**2 + np.sin(7 * x) / 50
    ours = fit(x, y, Curve.QUADRATIC)
    coefficients, covariance = np.polyfit(x, y, 2, cov=True)
    assert ours.coefficients == approx(coefficients[::-1], rel=1e-9)
    assert ours.covariance == approx(covariance[::-1, ::-1], rel=1e-8)
    assert ours.inverse(ours(4.2)) == approx(4.2, rel=1e-12)


def test_a_line_through_the_origin_is_sum_xy_over_sum_xx():
    line = fit([1, 2, 3], [2.1, 3.9, 6.0], Curve.ORIGIN)
    assert (line.coefficients[0], line.dof) == approx((27.9 / 14, 2))


@pytest.mark.parametrize(
    ("x", "curve"), [([1, 2], "line"), ([1, 1, 1], "line"), ([1, 2, 2, 1], "quadratic")]
)
def test_too_few_points_are_refused(x, curve):
    with pytest.raises(ModelError, match="needs at least"):
        fit(x, range(len(x)), Curve(curve))


def test_slopes_are_compared_as_scipy_does_welch():
    x = np.arange(10.0)
    first, second = fit(x, 2 * x + np.sin(x) / 9), fit(x[:7], 2.05 * x[:7] + np.cos(x[:7]) / 5)
    # Welch's test of two means, with n chosen to give each its standard error and its ν.
    summaries = [
        (f.coefficients[1], f.standard_errors[1] * (f.dof + 1) ** 0.5, f.dof + 1)
        for f in (first, second)
    ]
    expected = stats.ttest_ind_from_stats(*summaries[0], *summaries[1], equal_var=False)
    assert compare(first, second)[1].p == approx(expected.pvalue, rel=1e-9)
