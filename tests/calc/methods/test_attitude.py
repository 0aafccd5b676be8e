import math

import pytest
from pytest import approx

from tests.books import codes, contributions, finding, resistance

FORCES = [[1.0, 10.0], [1.5, 24.0], [2.0, 45.0]]
BOTH = ["Sinkage fore [mm]", "Sinkage aft [mm]"]
GAUGES = [["gauge_distance", 3, "m"]]
ON_GAUGES = [[name, "Gauge", 0.1, "mm", "normal"] for name in ("Sinkage fore", "Sinkage aft")]
ON_SINKAGE = [["Sinkage", "Gauge", 0.1, "mm", "normal"]]


def book(headings, values, fields=(), quantities=(), lines=(), forces=FORCES, **sheets):
    rows = [[*run, *own] for run, own in zip(forces, values, strict=True)]
    lines = [["RT", "Dynamometer", 0.1, "N", "normal"], *lines]
    runs = [["V [m/s]", "RT [N]", *headings], *rows]
    return resistance(fields, list(quantities), lines, Runs=runs, **sheets)


def test_repeats_give_their_mean_and_scatter_and_a_gap_is_named(evaluate):
    forces = [[1.0, 10.0], [1.0, 10.1], [1.0, 9.9], [1.0, 10.0], [2.0, 45.0]]
    values = [[2.0], [2.2], [None], [2.4], [8.0]]
    found = evaluate(book(["Sinkage [mm]"], values, lines=ON_SINKAGE, forces=forces))
    first = found.of("Sinkage")[0]
    assert (first.value, len(first.point.rows)) == (approx(0.0022), 3)
    assert contributions(first) == approx({"Repeatability": 2e-4 / math.sqrt(3), "Gauge": 1e-4})
    assert finding(found, "readings-missing").cells == ("Runs!C4",)


@pytest.mark.parametrize(
    ("fields", "down", "bow_up"),
    [({}, 1, 1), ({"Sinkage positive": "up"}, -1, 1), ({"Trim positive": "bow down"}, 1, -1)],
)
def test_two_gauges_give_back_a_rigid_hulls_sinkage_and_trim(evaluate, fields, down, bow_up):
    """The gauges stand 1.7 m ahead of midships and 1.3 m behind. The hull runs 0.1° bow up."""
    slope = math.tan(math.radians(0.1))
    values = [[down * (z - 1700 * slope), down * (z + 1300 * slope)] for z in (2, 4, 8)]
    given = [*GAUGES, ["gauge_offset", 0.2, "m"]]
    found = evaluate(book(BOTH, values, fields, given, ON_GAUGES))
    sinkage, trim = found.of("Sinkage")[2], found.of("Trim")[2]
    assert (sinkage.value, trim.value) == approx((down * 0.008, bow_up * math.radians(0.1)))
    assert sinkage.u == approx(1e-4 * math.hypot(1.3 / 3, 1.7 / 3))
    assert trim.u == approx(1e-4 * math.sqrt(2) / 3, rel=1e-4)
    assert not {"sinkage-sign", "implausible-value", "no-effect"} & set(codes(found))


def test_a_heave_between_repeats_scatters_no_trim(evaluate):
    values = [[3 + heave, 1 + heave] for heave in (0, 0.5, 1)]
    found = evaluate(book(BOTH, values, (), GAUGES, ON_GAUGES, forces=[[1.5, 24.0]] * 3))
    assert contributions(found.of("Trim")[0])["Repeatability"] == approx(0, abs=1e-15)
    assert contributions(found.of("Sinkage")[0])["Repeatability"] == approx(5e-4 / math.sqrt(3))


@pytest.mark.parametrize(("unit", "factor"), [("deg", math.pi / 180), ("cm", 0.01)])
def test_trim_is_an_angle_or_a_length_and_can_be_judged(evaluate, unit, factor):
    limits = [["Symbol", "Upper", "Unit", "Rule"], ["trim", 0.25, unit, "simple"]]
    lines = [["Trim", "Gauge", 0.01, unit, "normal"]]
    sheets = book([f"Trim [{unit}]"], [[-0.1], [0.2], [0.3]], lines=lines, Specifications=limits)
    trims = evaluate(sheets).of("Trim")
    assert (trims[0].value, trims[0].u) == approx((-0.1 * factor, 0.01 * factor))
    assert [trim.conformity.statement for trim in trims] == ["pass", "pass", "fail"]


@pytest.mark.parametrize(
    ("headings", "values", "given", "fault"),
    [
        (["Sinkage [m]"], [[2], [4], [8]], [], ("out-of-range", "Runs!C2:C4")),
        (["Trim [rad]"], [[0.1], [0.2], [0.6]], [], ("out-of-range", "Runs!C4")),
        (["Trim"], [[0.1], [0.2], [0.3]], [], ("unit", "Runs!C2:C4")),
        (BOTH, [[2, 1]] * 3, [["gauge_distance", 75, "m"]], ("out-of-range", "Quantities!B5")),
    ],
)
def test_an_impossible_size_is_refused(refused, headings, values, given, fault):
    assert refused(book(headings, values, quantities=given)) == [fault]


def test_two_gauges_need_their_distance(refused):
    assert [code for code, *_ in refused(book(BOTH, [[2, 1]] * 3))] == ["value-missing"]


@pytest.mark.parametrize(
    ("values", "lines", "code"),
    [
        ([0.002, 0.004, 0.008], ON_SINKAGE, "implausible-value"),
        ([50, 100, 200], ON_SINKAGE, "implausible-value"),
        ([-2, -4, -8], ON_SINKAGE, "sinkage-sign"),
        ([2, 4, 8], [], "no-uncertainty"),
    ],
)
def test_a_doubtful_sinkage_is_named(evaluate, values, lines, code):
    finding(evaluate(book(["Sinkage [mm]"], [[value] for value in values], lines=lines)), code)


SPEEDS = [1 + step / 10 for step in range(11)]


def attitudes(evaluate, speeds, values):
    forces = [[v, 10 * v**2 + n % 3 / 100] for n, v in enumerate(speeds)]
    found = evaluate(book(["Sinkage [mm]", "Trim [deg]"], values, forces=forces)).warnings
    return [(f.cells[0], f.message) for f in found if f.code in ("off-trend", "outlier")]


def test_a_wild_sinkage_and_a_trim_of_the_wrong_sign_are_named(evaluate):
    values = [[round(3 * v**2, 2), round(-0.03 * v**2, 4)] for v in SPEEDS]
    values[5][0] *= 2
    values[7][1] *= -1
    assert attitudes(evaluate, SPEEDS, values) == [
        (
            "Runs!C7",
            "Sinkage is 13.5 mm at V = 1.5 m/s, where its neighbours' trend gives 6.75 mm.",
        ),
        ("Runs!D9", "Trim is 0.0867° at V = 1.7 m/s, where its neighbours' trend gives -0.0867°."),
    ]


def test_a_wild_sinkage_among_repeats_is_named(evaluate):
    values = [[z, -0.05] for z in (6.7, 6.8, 13.5, 6.9, 6.8)]
    assert [cell for cell, _ in attitudes(evaluate, [1.5] * 5, values)] == ["Runs!C4"]


@pytest.mark.parametrize(
    "trims",
    [
        [-3, -4, -5, -6, -7, -8, -9, -10, -11, -12, 40],
        [-3, -4, -5, -7, -10, -12, -8, 5, 40, 90, 110],
        [0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0],
    ],
)
def test_a_trim_may_turn_steeply_cross_zero_or_flicker_in_its_last_digit(evaluate, trims):
    values = [[round(3 * v**2, 2), trim / 100] for v, trim in zip(SPEEDS, trims, strict=True)]
    assert not attitudes(evaluate, SPEEDS, values)
