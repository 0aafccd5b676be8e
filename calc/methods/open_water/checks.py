"""What goes wrong in an open-water test."""

from collections.abc import Iterator, Sequence
from statistics import fmean

import numpy as np

from calc.findings import Finding, blocker, error, note, warning
from calc.hydro import propeller
from calc.methods.open_water.curves import LOAD_OF, Curves, places_of
from calc.methods.open_water.layout import FAIRING, USUAL_DEGREE
from calc.methods.open_water.points import OpenWaterPoint
from calc.methods.open_water.runs import SAME_RATE, Run, Water
from calc.metrology.coverage import student_factor
from calc.metrology.fairing import LEAST_DOF, FairedPolynomial
from calc.metrology.outliers import FALSE_ALARMS, at_fault
from calc.phrases import Phrase
from calc.rules.repeats import Scatter, check_repeats
from calc.workbook.campaign import Entry, Row, ranges

LEAST_REYNOLDS = 2e5
"""At 0.75 R, for the ITTC 1978 method, as Molland, Turnock and Hudson give it."""
POSSIBLE_KT = (0.003, 5.0)
"""Of the largest in a test. A slip of 60 in n makes it 3600 times as large or small."""
LARGEST_J = 10.0
LOADED = 0.05
"""The KT above which a propeller's merit says something."""
LEAST_MERIT, MOST_MERIT = 0.15, 1.5
"""Of the ideal torque over the measured one, at the best point. Propellers reach 0.5 to 0.85."""
OFF_CURVE, POOR_FIT = 0.02, 0.01
"""As parts of the largest coefficient."""
NEAR_ZERO = 0.1
_SLIPS = (
    (1 / 60, 1.0, "n is in rpm under a heading of rps"),
    (60.0, 1.0, "n is in rps under a heading of rpm"),
    (1.0, 1e-3, "D is in mm, and its unit says m"),
    (1.0, 1e-2, "D is in cm, and its unit says m"),
    (1.0, 1e3, "D is in m, and its unit says mm"),
)


def _cells(points: Sequence[OpenWaterPoint], *names: str) -> tuple[str, ...]:
    runs = [run for point in points for run in point.runs]
    return ranges(run.readings[name].cell for name in names for run in runs)


def impossible_sizes(runs: Sequence[Run], diameter: Entry, water: Water) -> Iterator[Finding]:
    """An error where no propeller has such coefficients, with the slip of unit that explains it."""

    def largest(rate: float, size: float) -> tuple[float, float]:
        thrusts = [
            propeller.thrust_coefficient(
                abs(run["T"]),
                run.density(water),
                run["n"] * rate,
                diameter.number * size,
            )
            for run in runs
        ]
        return max(thrusts), max(run.advance(diameter.number * size) / rate for run in runs)

    def is_possible(thrust: float, advance: float) -> bool:
        return POSSIBLE_KT[0] <= thrust <= POSSIBLE_KT[1] and advance <= LARGEST_J

    if not is_possible(*(found := largest(1.0, 1.0))):
        message = f"KT reaches {found[0]:.2g} and J {found[1]:.2g}, as with no propeller."
        slips = [text for rate, size, text in _SLIPS if is_possible(*largest(rate, size))]
        remedy = "Check the units of V, n, T and D."
        remedy += f" It would fit if {', or if '.join(slips)}." if slips else ""
        cells = ranges(run.readings[name].cell for name in ("n", "T") for run in runs)
        yield error("out-of-range", message, remedy, diameter.cell, *cells)


def check_merit(points: Sequence[OpenWaterPoint]) -> Iterator[Finding]:
    """Findings where the torque is less than any propeller needs, or far more."""
    slowest = points[0]
    if (slowest["KT"] > LOADED and slowest["KQ"] <= 0) or all(p["KT"] <= 0 for p in points):
        message = Phrase("The thrust or the torque is negative where a propeller drives ahead.")
        remedy = "Count the thrust ahead and the driving torque as positive."
        yield blocker("implausible-result", message, remedy, *_cells(points, "T", "Q"))
    merits = {}
    for point in (point for point in points if point["KT"] > LOADED and point["KQ"] > 0):
        blades = max(point["KTP" if "KTP" in point.results else "KT"], 0.0)
        merits[point] = propeller.ideal_torque_coefficient(point["J"], point["KT"], blades)
        merits[point] /= point["KQ"]
    best = max(merits.values(), default=1.0)
    slip = "Check the units of T and Q: kgf for N, N·cm for N·m, or a factor of 10 as in 10·KQ."
    if not LEAST_MERIT <= best <= MOST_MERIT:
        message = Phrase(
            "The torque is {times:.2g} times what an ideal propeller needs for this thrust, where "
            "a real one needs 1.2 to 2.",
            times=1 / best,
        )
        yield blocker("implausible-result", message, slip, *_cells(list(merits), "Q", "T"))
    elif above := [point for point, merit in merits.items() if merit > 1]:
        message = Phrase(
            "The propeller does better than an ideal one can at $J$ from {low:.2f} to {high:.2f}.",
            low=above[0]["J"],
            high=above[-1]["J"],
        )
        remedy = f"Check D and the zeros, and give a duct's thrust under T_duct. {slip}"
        yield warning("implausible-result", message, remedy, *_cells(above, "Q"), printed=True)


def check_reynolds(points: Sequence[OpenWaterPoint]) -> Iterator[Finding]:
    """A warning of a blade Reynolds number that is low, or a note that it is unknown."""
    symbol = next((symbol for symbol in ("Re", "Re07") if symbol in points[0].results), None)
    if symbol is None:
        message = Phrase("No chord is given, so the blades’ Reynolds number was not checked.")
        remedy = "Give chord in Quantities."
        yield note("low-reynolds", message, remedy, "Quantities!A1", printed=True)
    elif low := [point for point in points if point[symbol] < LEAST_REYNOLDS]:
        message = Phrase(
            "The blades’ Reynolds number falls to {least:.2f} × 10⁵. Below 2 × 10⁵ the flow may be "
            "partly laminar, and the results may not scale.",
            least=min(point[symbol] for point in low) / 1e5,
        )
        remedy = "Run at a higher rate, or check the chord."
        yield warning("low-reynolds", message, remedy, *_cells(low, "n"), printed=True)


def check_rates(points: Sequence[OpenWaterPoint], faired: bool) -> Iterator[Finding]:
    """A warning where runs at different rates were taken as one curve, or as one point."""
    for together in [points] if faired else [[point] for point in points]:
        rates = [run["n"] for point in together for run in point.runs]
        if max(rates) > min(rates) * (1 + SAME_RATE):
            message = Phrase(
                "Runs at rates from {low:.4g} to {high:.4g} 1/s were evaluated together, though "
                "their Reynolds numbers differ.",
                low=min(rates),
                high=max(rates),
            )
            remedy = "Check n. Give each rate its own Condition, unless this is meant."
            yield warning("rates-pooled", message, remedy, *_cells(together, "n"), printed=True)


def check_readings(points: Sequence[OpenWaterPoint]) -> Iterator[Finding]:
    """Warnings of repeats that disagree, and of readings near zero with only a gain's error."""
    for name in points[0].brought:
        largest = max(abs(point.inputs[name].value) for point in points)
        if repeated := [point for point in points if len(point.runs) > 1]:
            entries = [[run.readings[name] for run in point.runs] for point in repeated]
            scatter = Scatter(0.005, 0.02, 0.02, floor=0.005 * largest)
            yield from check_repeats(name, entries, scatter, [p.brought[name] for p in repeated])
    for name in ("V", *points[0].brought):
        items = sorted((point.inputs[name] for point in points), key=lambda item: abs(item.value))
        least, most = (
            np.linalg.norm([s.u for s in item.sources if not s.random])
            for item in (items[0], items[-1])
        )
        part = abs(items[0].value / items[-1].value) if items[-1].value else 1.0
        if most and part < NEAR_ZERO and least <= 1.001 * part * most:
            symbol = items[0].quantity.symbol
            message = f"{symbol} comes near zero, where its lines in % leave it almost no error."
            remedy = f"Add a line for the zero of {symbol}, in its own unit."
            yield warning("source-absent", message, remedy, *items[0].cells)


def check_fairing(
    fields: Row, points: Sequence[OpenWaterPoint], curves: Curves | None
) -> Iterator[Finding]:
    """Findings on too few points, on a point off its curve, and on a curve that fits poorly."""
    cells, places = fields.cells(FAIRING.name) or _cells(points, "V"), places_of(points)
    remedy = "Add runs at other J, or set the field Fairing to a lower degree."
    if not curves and FAIRING.name not in fields:
        message = f"No curves were faired: the usual ones need {USUAL_DEGREE + 2} different J."
        yield warning("few-points", message, remedy, *cells)
    if not curves or not curves.degree:
        return
    if places <= curves.degree + 1 + LEAST_DOF:
        few = Phrase(
            "{count} points can hardly show whether polynomials of degree {degree} fit, so the "
            "curves’ uncertainty is itself uncertain.",
            count=places,
            degree=curves.degree,
        )
        yield warning("few-points", few, remedy, *cells, printed=True)
    for symbol, fairing in curves.fairings.items():
        assert isinstance(fairing, FairedPolynomial)
        largest = float(np.abs(fairing.y).max())
        if found := _off_curve(fairing, places, OFF_CURVE * largest):
            yield _off_trend(symbol, points[found[0]], found[1])
        missed = float(np.sqrt(np.mean(fairing.residuals**2)))
        if symbol in ("KT", "KQ") and missed > POOR_FIT * largest:
            poor = Phrase(
                "The points of {symbol} lie about {percent:.1f} % of its largest value off their "
                "curve.",
                symbol=symbol,
                percent=100 * missed / largest,
            )
            advice = "Look at the residuals. Check the runs, or set Fairing to a higher degree."
            yield warning("poor-fit", poor, advice, *cells, printed=True)


def _off_trend(symbol: str, point: OpenWaterPoint, off: float) -> Finding:
    """The warning of a point whose coefficient is `off` its curve, on the runs that make it so."""
    name, runs = LOAD_OF[symbol], point.runs
    loads = point.brought.get(name, ())
    if len(loads) > 1 and (mean := fmean(loads)) * point[symbol] > 0:
        runs = [runs[place] for place in at_fault(loads, mean, mean * (1 - off / point[symbol]))]
    message = f"{symbol} at J = {point['J']:.3f} lies far off the others' curve."
    names = ", ".join(filter(None, (run.row.text("Run") for run in runs)))
    which = ("runs" if runs[1:] else "run") + f" {names}" if names else "these cells"
    remedy = f"Check {which}. A run stays in the results until you give a reason under Exclude."
    cells = ranges(run.readings[column].cell for column in (name, "V", "n") for run in runs)
    return warning("off-trend", message, remedy, *cells)


def _off_curve(fairing: FairedPolynomial, places: int, least: float) -> tuple[int, float] | None:
    """The point that the others' curve misses by more than `least` and chance, and by how much."""
    for curve in (fairing.freer(places), fairing):
        if curve.dof <= LEAST_DOF:
            continue
        free = np.maximum(1 - curve.leverages, 1e-9)
        gains = curve.counts * curve.residuals**2 / free
        index = int(np.argmax(gains))
        others = max(curve.counts @ curve.residuals**2 - gains[index], 0.0) / (curve.dof - 1)
        limit = student_factor(1 - FALSE_ALARMS / len(gains), curve.dof - 1)
        if gains[index] > limit**2 * others and abs(curve.residuals[index]) / free[index] > least:
            return index, float(curve.residuals[index] / free[index])
    return None
