import json
import math
import subprocess
import sys

import pytest
from pytest import approx

import calc
from reporting.certificate.document import certificate_pdf
from reporting.workbooks.examples import example_names
from tests import pdfs
from tests.books import INPUTS, codes, one
from tests.calc.methods.test_custom import custom
from tests.commands import towcert
from tests.thorough import THOROUGH


def test_a_square_at_zero_is_never_stated_as_exact(evaluate, covers_only):
    evaluation = evaluate(
        custom("x^2", None, [["x", 0]], [["x", "Noise", 0.1**0.5, None, "normal"]])
    )
    result = one(evaluation, "y")
    assert (result.u, result.mc.u) == approx((0, 0.141), abs=0.002)
    # 0.1 times the 2.275 and 97.725 % points of chi-square with one degree of freedom.
    assert result.text == "0.10 [0.00; 0.52]"
    assert "first-order-understates" in codes(evaluation)
    assert "0.10 [0.00; 0.52]" in pdfs.pages(certificate_pdf(evaluation))[0]


def test_five_readings_by_monte_carlo_follow_students_t(evaluate):
    fields = {"Coverage probability": 95, "Monte Carlo": "report"}
    result = one(
        evaluate(custom("x", fields=fields, Readings=[["x"], [1], [2], [3], [4], [5]])), "y"
    )
    assert (result.mc.low, result.mc.high) == approx((3 - 1.96, 3 + 1.96), abs=0.02)
    assert (result.text, result.validated) == ("3.0 [1.0; 5.0]", True)


@pytest.mark.parametrize("name", sorted(set(example_names()) - {"laboratory"}))
def test_every_budget_of_every_example_is_simulated(name, monkeypatch):
    compared = name == "lct1000" or (THOROUGH and name == "tanker17500")
    if not (compared or THOROUGH):
        for count in ("BATCH", "LEAST_TRIALS", "MOST_TRIALS"):
            monkeypatch.setattr(f"calc.steps.monte_carlo.{count}", 4000)
    path = INPUTS / f"{name}.xlsx"
    plain, evaluation = calc.evaluate(path), calc.evaluate(path, monte_carlo=True)
    assert [r.text for r in evaluation.results] == [r.text for r in plain.results]
    assert all(result.mc.low <= result.mc.high for result in evaluation.results)
    # With all inputs normal and small, the two methods must agree.
    if compared:
        normal = [result for result in evaluation.results if math.isinf(result.dof)]
        assert [r.mc.u for r in normal] == approx([r.u for r in normal], rel=0.01)
        assert all(result.validated for result in evaluation.of("RT"))


def test_two_processes_simulate_the_same():
    command = [f"{sys.prefix}/bin/towcert", "calc", INPUTS / "tug60.xlsx", "--monte-carlo"]
    first = subprocess.run(command, capture_output=True, check=True).stdout
    second = towcert(*command[1:]).stdout_bytes
    assert first == second
    assert json.loads(first)["results"][0]["mc"]["trials"] >= 200_000


def four(distribution, divisor, sizes):
    names = "abcd"
    lines = [[n, n, u * divisor, None, distribution] for n, u in zip(names, sizes, strict=True)]
    fields = {"Monte Carlo": "compare", "Coverage probability": "95 %"}
    return custom("a + b + c + d", None, [[n, 0] for n in names], lines, fields)


def test_a_dominant_rectangle_of_jcgm_101_9_2_4_does_not_agree_with_first_order(evaluate):
    result = one(evaluate(four("rectangular", 3**0.5, [1, 1, 1, 10])), "y")
    assert (result.U, result.mc.high) == approx((19.9, 17.0), abs=0.06)
    assert result.validated is False


@pytest.mark.parametrize("u", [0.26, 0.5, 1, 2.5])
def test_a_sum_of_normal_inputs_agrees_whatever_its_digits(evaluate, u):
    """With u = 2.5, U is 9.8, where half a unit of the second digit is least against the noise."""
    assert one(evaluate(four("normal", 1, [u] * 4)), "y").validated


def test_points_that_are_simulated_side_by_side_keep_their_own_trials(evaluate):
    sizes = range(1, 46)  # More than 40 points, so that each takes a thread.
    readings = [["Point", "x"], *([f"P{size}", 10 * size] for size in sizes)]
    sources = [["x", "Gain", "1 %", None, "rectangular"]]
    book = custom("x", lines=sources, fields={"Monte Carlo": "compare"}, Readings=readings)
    results = evaluate(book).results
    # A rectangle of half-width a has 95.45 % within 0.9545 a.
    ends = [10 * size * (1 + side * 0.009545) for size in sizes for side in (-1, 1)]
    assert [end for r in results for end in (r.mc.low, r.mc.high)] == approx(ends, rel=5e-5)
