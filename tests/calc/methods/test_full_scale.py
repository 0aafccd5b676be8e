import math
import shutil

import GTC
import numpy as np
import pytest
from pytest import approx

from calc.reference import table
from tests.books import codes, contributions, one, record, resistance, sheets_of

WATER = [["rho", 1000, "kg/m3"], ["nu", 1e-6, "m2/s"]]


def friction(reynolds):
    return 0.075 / (GTC.log10(reynolds) - 2) ** 2


def test_tanker_has_the_five_terms_of_table_iii(example):
    names = {
        "Ballasting": "wetted_area",
        "Carriage speed": "speed",
        "Water temperature": "temperature",
        "Dynamometer": "dynamometer",
        "Repeatability of a single run": "single_run",
    }
    results = example("tanker17500").of("RT")
    for result, row in zip(results, table("tanker17500_runs"), strict=True):
        terms = {names[name]: 100 * u / result.value for name, u in contributions(result).items()}
        assert terms == approx({term: row[f"u_{term}_percent"] for term in terms}, abs=5e-4)
    # The paper prints 1.837 for the fifth; its own terms give 1.841.
    relative = [100 * result.u / result.value for result in results]
    assert [relative[0], relative[4]] == approx([2.269, 1.841], abs=5e-4)
    assert example("tanker17500").of("Fr")[0].value == approx(0.134, abs=1e-3)


def test_the_thesis_extrapolation_by_ittc_1957(evaluate):
    printed = table("waterjet_printed_extrapolation")
    given = [
        ["L", 2.879, "m"],
        ["S", 1.596, "m2"],
        ["scale", 24.96 / 2.879],
        ["CA", 0.0004],
        ["temperature", 25, "C"],
    ]
    given += [["rho", 1000, "kg/m3"], ["ship_temperature", 30, "C"], ["ship_rho", 1025, "kg/m3"]]
    runs = [["V [m/s]", "RT [N]"], *([row["V_m_s"], row["RT_N"]] for row in printed)]
    evaluation = evaluate(sheets_of("resistance", {"Extrapolation": "ITTC 1957"}, given, Runs=runs))
    for symbol, column, factor in (("RTS", "RS_kN", 1e3), ("PE", "PE_kW", 1e3)):
        assert [r.value / factor for r in evaluation.of(symbol)] == approx(
            [row[column] for row in printed], rel=1e-3
        )
    # FD is a small difference of two friction coefficients, printed to 1e-5 each.
    for result, row in zip(evaluation.of("FD"), printed, strict=True):
        excess = result.value / (0.5 * 1000 * 1.596 * row["V_m_s"] ** 2) + 0.0004
        assert 1e5 * excess == approx(row["CFM_e5"] - row["CFS_e5"], abs=1)
    assert all(r["prediction"] for r in record(evaluation)["results"] if r["symbol"] == "PE")


def catamaran(evaluate, data, blockage=None):
    """One hull at a time, in two campaigns, because its wetted surface changes at Fr 0.3."""
    found = []
    for rows, surface in ((data[data["Fr"] <= 0.3], 1.501), (data[data["Fr"] > 0.3], 1.486)):
        given = [
            ["L", 4.3, "m"],
            ["S", surface, "m2"],
            ["scale", 21.6],
            ["form_factor", 1.18],
            ["g", 9.806, "m/s2"],
        ]
        given += [
            ["rho", 998.5048, "kg/m3"],
            ["nu", 1.0411e-6, "m2/s"],
            ["ship_rho", 1025.0187, "kg/m3"],
            ["ship_nu", 1.0711e-6, "m2/s"],
        ]
        given += [["CDA", 0.446], ["rho_air", 1.2041, "kg/m3"], ["air_area", 341.5 / 2, "m2"]]
        given += [
            ["section_area", 0.024, "m2"],
            ["tank_width", 3.5, "m"],
            ["tank_depth", 1.45, "m"],
        ]
        # The speeds are printed to two decimals, but follow from the round Froude numbers.
        runs = [
            [float(r["Fr"]) * (9.806 * 4.3) ** 0.5, float(r["RT_m_catamaran_N"]) / 2] for r in rows
        ]
        fields = {"Extrapolation": "ITTC 1978", "Blockage": blockage}
        found += evaluate(
            sheets_of("resistance", fields, given, Runs=[["V [m/s]", "RT [N]"], *runs])
        ).results
    return found


def test_the_amc_catamaran_by_ittc_1978(evaluate, external):
    data = np.genfromtxt(external / "amc-catamaran/uncorrected.csv", delimiter=",", names=True)
    ours = [2 * r.value for r in catamaran(evaluate, data) if r.symbol == "RTS"]
    assert ours == approx(data["RTs_ittc57_N"], rel=7e-3)


def test_the_amc_catamarans_reynolds_numbers_after_tamura(evaluate, external):
    data = np.genfromtxt(external / "amc-catamaran/tamura.csv", delimiter=",", names=True)
    ours = [
        float(f"{r.value:.3g}") for r in catamaran(evaluate, data, "Tamura") if r.symbol == "Re"
    ]
    assert ours == approx(data["Re_m"], rel=1e-2)


@pytest.mark.parametrize("method", ["Schuster", "Tamura"])
def test_blockage_agrees_with_gtc(evaluate, method):
    tank = [["section_area", 0.2, "m2"], ["tank_width", 5, "m"], ["tank_depth", 2, "m"], *WATER]
    lines = [["tank_depth", "Level", 0.02, "m", "normal"], ["RT", "Gain", 1, "%", "normal"]]
    evaluation = evaluate(resistance({"Blockage": method}, tank, lines))
    depth, force = GTC.ureal(2, 0.02), GTC.ureal(45, 0.45)
    m, squared = 0.2 / (5 * depth), 4 / (9.80665 * depth)
    gain = 0.67 * m * 0.8**0.75 / (1 - squared)
    if method == "Schuster":
        gain = m / (1 - m - squared) + (1 - 1e4 * friction(8e6) / force) * 2 / 3 * squared**5
    total = force / (1e4 * (1 + gain) ** 2)
    for symbol, expected in (("blockage", gain), ("CT", total)):
        result = evaluation.of(symbol)[2]
        assert (result.value, result.u) == approx((expected.x, expected.u), rel=1e-9)


def test_ittc_1978_and_its_uncertainty_agree_with_gtc(evaluate):
    given = [
        ["scale", 25],
        ["form_factor", 1.2],
        ["ship_rho", 1025, "kg/m3"],
        ["ship_nu", 1.2e-6, "m2/s"],
        *WATER,
    ]
    lines = [
        ["RT", "Gain", 1, "%", "normal"],
        ["form_factor", "Fit", 0.02, None, "normal"],
        ["ks", "Paint", 30, "um", "normal"],
    ]
    evaluation = evaluate(resistance({"Extrapolation": "ITTC 1978"}, given, lines))
    form, reynolds = GTC.ureal(1.2, 0.02), 10 * 100 / 1.2e-6
    roughness = (
        0.044 * ((GTC.ureal(150e-6, 30e-6) / 100) ** (1 / 3) - 10 * reynolds ** (-1 / 3)) + 0.000125
    )
    total = GTC.ureal(45, 0.45) / 1e4 + form * (friction(reynolds) - friction(8e6))
    power = (
        (total + roughness + (5.68 - 0.6 * math.log10(reynolds)) / 1000) * 0.5 * 1025 * 3125 * 1000
    )
    result = evaluation.of("PE")[2]
    assert (result.value, result.u) == approx((power.x, power.u), rel=1e-9)


def prohaska_runs(noise=(0, 0, 0, 0, 0)):
    speeds = [0.7, 0.8, 0.95, 1.1, 1.2]
    totals = [1.25 * friction(4e6 * v) + 0.3 * (v * v / (9.80665 * 4)) ** 2 for v in speeds]
    return speeds, [
        2500 * v * v * c * (1 + e) for v, c, e in zip(speeds, totals, noise, strict=True)
    ]


def with_runs(speeds, forces, fields=(), lines=()):
    return resistance(
        fields, WATER, list(lines), Runs=[["V [m/s]", "RT [N]"], *zip(speeds, forces, strict=True)]
    )


def test_a_form_factor_is_reported_and_used_only_on_request(evaluate):
    gain = [["RT", "Gain", 1, "%", "normal"]]
    reported = evaluate(with_runs(*prohaska_runs(), lines=gain))
    assert (one(reported, "form_factor").value, one(reported, "form_factor").u) == approx(
        (1.25, 0.0125)
    )
    assert reported.of("CR")[0].value == approx(reported.of("CT")[0].value - friction(2.8e6))
    # A gain error scales CT and the fitted 1 + k alike, so it leaves 1 % of the small remainder.
    used = evaluate(with_runs(*prohaska_runs(), {"Form factor": "Prohaska"}, gain)).of("CR")[0]
    wave = 0.3 * (0.49 / (9.80665 * 4)) ** 2
    assert (used.value, used.u) == approx((wave, wave / 100))


def test_a_form_factor_has_the_standard_error_of_its_intercept(evaluate):
    speeds, forces = prohaska_runs((0.01, -0.004, 0.007, -0.01, 0.002))
    xs = [(v * v / (9.80665 * 4)) ** 2 / friction(4e6 * v) for v in speeds]
    ys = [f / (2500 * v * v) / friction(4e6 * v) for v, f in zip(speeds, forces, strict=True)]
    expected = GTC.type_a.line_fit(xs, ys).a_b[0]
    result = one(evaluate(with_runs(speeds, forces)), "form_factor")
    assert (result.value, result.u, result.dof) == approx((expected.x, expected.u, 3))


def test_what_a_prediction_needs_is_asked_for(refused):
    assert len(refused(resistance({"Extrapolation": "ITTC 1957"}))) == 2
    assert refused(resistance({"Form factor": "Prohaska"})) == [("fit-impossible", "Campaign!B3")]


def test_the_ntnu_carriage_log(evaluate, external, tmp_path, refused):
    shutil.copy(external / "ntnu-raw-run/slepelog.csv", tmp_path)
    runs = [["Log"], ["slepelog.csv"]]
    assert [fault[0] for fault in refused(resistance(Runs=runs))] == ["unit", "unit"]
    evaluation = evaluate(
        resistance({"Log force": "[N]", "Log speed": "Wagon Velocity [m/s]"}, Runs=runs)
    )
    result, (log,) = one(evaluation, "RT"), record(evaluation)["logs"]
    assert 1.50 < result.value < 1.56
    assert result.point.coordinates[0].value == approx(1, abs=0.005)
    assert log["found"] and 9 < log["window"][0] < log["window"][1] < 12.3
    assert "log-sign" in codes(evaluation)


def test_a_log_in_a_sheet_with_a_given_window_and_a_calibration(evaluate):
    time = np.arange(0, 30.1, 0.25)
    signal = 0.2 + np.where(time < 6, 0, 2 + 0.1 * np.sin(np.pi * time))
    log = [["Time [s]", "Signal [V]"], *zip(time.tolist(), signal.tolist(), strict=True)]
    runs = [["V [m/s]", "Log", "From [s]", "To [s]", "Zero until [s]"], [1, "Run 1", 10, 24, 5]]
    stated = [["Factor [N/V]", "Limit [N]"], [10, 0.1]]
    result = one(evaluate(resistance(Runs=runs, Calibration=stated, **{"Run 1": log})), "RT")
    assert result.value == approx(20)
    assert 0 < contributions(result)["Mean of the log"] < 0.5
