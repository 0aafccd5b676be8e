import math
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

import calc
from calc.reference import example as published
from tests.books import G, codes, edited, errors, one, set_field, sheets_of

SCOPE = ["Method", "Symbol", "From", "To", "Unit", "CMC", "Relative CMC [%]"]


def calibration(points, fields=(), signal="V", **more):
    return sheets_of(
        "calibration", fields, Calibration=[["Load [N]", f"Signal [{signal}]"], *points], **more
    )


def test_nist_norris_through_a_workbook(evaluate):
    data = published("nist_strd_norris")
    evaluation, certified = (
        evaluate(calibration(zip(data["y"], data["x"], strict=True))),
        data["certified"],
    )
    coefficients = [one(evaluation, symbol) for symbol in ("a0", "a1")]
    assert [a.value for a in coefficients] == approx(certified["coefficients"], rel=1e-11)
    assert [a.u for a in coefficients] == approx(certified["standard_deviations"], rel=1e-11)
    assert one(evaluation, "SEE").value == approx(certified["residual_sd"], rel=1e-11)


def test_the_unh_load_cell(evaluate, external):
    files = (external / f"unh-load-cells/drag_left_{way}scending.csv" for way in ("a", "de"))
    data = np.concatenate([np.genfromtxt(file, delimiter=",", names=True) for file in files])
    evaluation = evaluate(
        calibration(data[["mean_force_newtons", "mean_volts_per_volt"]].tolist(), signal="V/V")
    )
    assert one(evaluation, "a1").value == approx(742830.2977, abs=5e-5)
    assert one(evaluation, "a1").u == approx(1447.650, abs=5e-4)
    assert one(evaluation, "a0").value == approx(2.373674, abs=5e-7)


def test_nine_digits_on_badly_scaled_data(evaluate):
    # Counts in the millions, as in NIST's Pontius. The oracle solves the normal equations exactly.
    xs = [8_000_000 + 150_000 * i for i in range(20)]
    ys = [round(6.7e-4 + 7.3e-7 * x - 3.2e-15 * x * x + 1e-5 * math.sin(x), 7) for x in xs]
    rows = [
        [
            *(sum(Fraction(x) ** (i + j) for x in xs) for j in range(3)),
            sum(Fraction(y) * x**i for x, y in zip(xs, ys, strict=True)),
        ]
        for i in range(3)
    ]
    for i in range(3):
        rows[i] = [value / rows[i][i] for value in rows[i]]
        rows = [
            r if r is rows[i] else [a - r[i] * b for a, b in zip(r, rows[i], strict=True)]
            for r in rows
        ]
    evaluation = evaluate(calibration(zip(ys, xs, strict=True), {"Fit": "quadratic"}, "counts"))
    assert [one(evaluation, f"a{p}").value for p in range(3)] == approx(
        [float(r[3]) for r in rows], rel=1e-9, abs=0
    )


def test_the_example_and_its_mean_ratio(example, tmp_path):
    assert one(example("dynamometer"), "a1").value / G == approx(3.58139, abs=5e-6)
    assert one(example("dynamometer"), "SEE").value / G == approx(0.00459, abs=5e-6)
    ratio = calc.evaluate(
        edited(tmp_path, "dynamometer", lambda b: set_field(b, "Fit", "mean ratio"))
    )
    assert one(ratio, "a1").value / G == approx(3.5822, abs=5e-5)
    assert 22 * (one(ratio, "SEE").value / G) ** 2 == approx(0.000547, abs=5e-7)


def test_the_error_before_adjustment_is_that_of_the_old_factor(example):
    assert example("dynamometer").of("E_before")[-1].value / G == approx(3.587 * 9.49 - 34)


def test_an_instrument_that_reads_force_has_its_own_errors_before_and_after(evaluate):
    rows = [["Calibration", "Load [N]", "Signal [N]"]]
    rows += [["found", f, 1.02 * f + f % 3 / 100] for f in (10, 20, 30)]
    rows += [["left", f, f + f % 3 / 100] for f in (10, 20, 30)]
    evaluation = evaluate(sheets_of("calibration", {"Calibration used": "left"}, Calibration=rows))
    assert [r.value for r in evaluation.of("E")] == approx([0.01, 0.02, 0])
    assert [r.value for r in evaluation.of("E_before")] == approx([0.21, 0.42, 0.6])


def test_hysteresis_and_repeatability(evaluate):
    def cycle(shift):
        return [[0, 0], [10, 1 + shift], [20, 2], [10, 1.02 + shift]]

    details = evaluate(calibration([*cycle(0), *cycle(0.004), [0, 0]])).details
    slope = details.fit.coefficients[1]
    assert details.characteristics.hysteresis == approx(0.02 * slope)
    assert details.characteristics.repeatability == approx(0.004 / 2**0.5 * slope)


def test_heavy_weights_scale_the_slope_by_their_tolerance(evaluate):
    sheets = calibration([[10, 1], [20, 2], [30, 3]], quantities=[["weight_tolerance", 0.3, "%"]])
    assert one(evaluate(sheets), "a1").u == approx(10 * 0.003 / 3**0.5)


@pytest.mark.parametrize(("cmc", "printed"), [(0.5, "0.50"), (0.504, "0.51")])
def test_u_is_never_below_the_cmc(evaluate, cmc, printed):
    scope = [SCOPE, ["Calibration", "Load", 0, 25, "N", cmc]]
    evaluation = evaluate(calibration([[10, 1], [20, 2.001], [30, 3], [40, 4]], Scope=scope))
    inside, outside = evaluation.of("E")[1:3]
    assert (inside.U, inside.outside_scope, str(inside.rounded.uncertainty)) == (
        cmc,
        False,
        printed,
    )
    assert (outside.U, outside.outside_scope) == (approx(outside.k * outside.u), True)
    assert "outside-scope" in codes(evaluation)


def link(book):
    set_field(book, "Calibration workbook", "dynamometer.xlsx")
    for name in ("Calibration used", "Compared with", "Convention"):
        set_field(book, name, None)
    del book["Calibration"]
    set_field(book, "weight_tolerance", None, "Quantities")
    book["Runs"]["D11"] = 34


def test_a_resistance_test_uses_a_calibration_as_curve_budget_and_link(tmp_path, example):
    evaluation = calc.evaluate(edited(tmp_path, "lct1000", link))
    certified = example("dynamometer").of("E")[-1]
    lines = [x for x in evaluation.of("RT")[-1].budget.lines if x.key.startswith("linked")]
    assert math.hypot(*(x.contribution for x in lines)) == approx(
        certified.U / certified.k, rel=1e-3
    )
    assert lines[0].source.cells[0].startswith("[dynamometer.xlsx]Calibration!")
    first = evaluation.chain[0]
    assert (first.certificate.number, first.standards[0].equipment) == ("EX-C-2010-031", "WTS-01")
    assert first.certificate.expanded == float(certified.rounded.uncertainty)
    assert not evaluation.blockers


def test_a_calibration_of_another_instrument_is_refused(tmp_path):
    def other(book):
        link(book)
        set_field(book, "Dynamometer", "DYN-02")

    assert [f.code for f in errors(edited(tmp_path, "lct1000", other))] == ["contradiction"]


def test_gain_errors_move_the_slope_and_offsets_the_intercept(evaluate):
    lines = [["Signal", "Gain", 1, "%", "normal"], ["Load", "Pan", 0.5, "N", "normal"]]
    evaluation = evaluate(calibration([[20 * x, x] for x in (-2, -1, 0, 1, 2)], lines=lines))
    assert [one(evaluation, "a0").u, one(evaluation, "a1").u] == approx([0.5, 0.2])
