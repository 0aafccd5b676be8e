"""What goes wrong in a self-propulsion test."""

from collections.abc import Iterator, Sequence
from statistics import fmean

import numpy as np

from calc.findings import Finding, blocker, note, warning
from calc.hydro.propeller import blade_reynolds
from calc.methods.open_water.checks import LEAST_REYNOLDS
from calc.methods.propulsion.bare_hull import SAME_SPEED
from calc.methods.propulsion.layout import FRICTION, SECOND, UNSCALED
from calc.methods.propulsion.model import PointModeller, PropulsionPoint
from calc.methods.propulsion.plausibility import RANGES, hint
from calc.methods.propulsion.strays import Stray, strays
from calc.metrology.rounding import as_given, significant
from calc.phrases import Phrase

OFF_LOAD = 0.05
"""How far one run's tow force may lie from FD, as a part of the load RC − FD."""
SLOPE_WITHIN = 0.06
"""How far t may lie from that of the slope beyond its U, as where t changes with the load."""
POOR_FIT = 0.03
SHAFTS_WITHIN = {"n": 0.02, "T": 0.2, "Q": 0.2}
MOST_FRICTION = 0.1
Points = Sequence[PropulsionPoint]


def check_points(points: Points, test: PointModeller) -> Iterator[Finding]:
    """The findings on the speeds of one test."""
    for check in (_load, _one_run, _fit, _slope, _shafts, _friction):
        yield from check(points)
    for of_the_test in (_factors, _speeds, _reynolds, _wake, _unstated):
        yield from of_the_test(points, test)


def deduction_by_slope(point: PropulsionPoint) -> float | None:
    """1 + dF/dT of a load variation: a thrust deduction that needs no resistance test."""
    slopes = point.loading.slopes
    if not slopes:
        return None
    each = sum(slope for name, slope in slopes.items() if name.startswith("T"))
    total = each if "T" + SECOND in slopes else each * point.behind.shafts
    return 1 + 1 / total if total else None


def _cells(points: Points, *names: str) -> list[str]:
    return [cell for point in points for cell in point.speed.cells(*names)]


def _where(points: Points) -> Phrase:
    """The points' speeds, within a sentence."""
    text: object = None
    for speed in (significant(point.speed.speed, 4) for point in points):
        text = Phrase("{first}; {second}", first=text, second=speed) if text else speed
    return Phrase("{speeds} m/s", speeds=text)


def _load(points: Points) -> Iterator[Finding]:
    def beyond(point: PropulsionPoint) -> float:
        forces = point.loading.runs["F"]
        outside = max(forces.min() - point.correction, point.correction - forces.max())
        return float(outside / np.ptp(forces))

    if outside := [point for point in points if point.loading.slopes and beyond(point) > 0]:
        message = Phrase(
            "At {speeds}, the runs’ tow forces do not bracket $F_D$, so the self-propulsion point "
            "is extrapolated.",
            speeds=_where(outside),
        )
        remedy = (
            f"Add runs on the other side of FD, which is {outside[0].correction:.4g} N at the "
            "first of these. Check the unit of F."
        )
        cells = _cells(outside, "F")
        if max(map(beyond, outside)) > 1:
            yield blocker("not-bracketed", message, remedy, *cells)
        else:
            yield warning("not-bracketed", message, remedy, *cells, printed=True)


def _one_run(points: Points) -> Iterator[Finding]:
    def off(point: PropulsionPoint, sign: int = 1) -> float:
        return abs((sign * point["FM"] - point.correction) / (point["RC"] - point.correction))

    far = [point for point in points if not point.loading.slopes and off(point) > OFF_LOAD]
    if turned := [point for point in far if off(point, -1) < off(point) / 4]:
        message = Phrase(
            "At {speeds}, the tow force is about −$F_D$, as if its sign were wrong.",
            speeds=_where(turned),
        )
        remedy = "Count F as positive where it helps the model forward."
        yield blocker("implausible-result", message, remedy, *_cells(turned, "F"))
    if far := [point for point in far if point not in turned]:
        message = Phrase(
            "At {speeds}, the tow force is not $F_D$, and the propeller’s load is up to "
            "{percent:.0f} % off the ship’s. The uncertainty does not allow for what that changes.",
            speeds=_where(far),
            percent=100 * max(map(off, far)),
        )
        remedy = f"Vary the load, or tow with FD: {far[0].correction:.4g} N at the first of these."
        yield warning("not-bracketed", message, remedy, *_cells(far, "F"), printed=True)


def _fit(points: Points) -> Iterator[Finding]:
    if two := [p for p in points if p.loading.slopes and len(p.speed.runs) == 2]:
        message = Phrase(
            "At {speeds}, two runs cannot show whether the load variation is a straight line.",
            speeds=_where(two),
        )
        yield note(
            "few-points", message, "Run three or more rates.", *_cells(two, "n"), printed=True
        )
    found = {point: strays(point.loading) for point in points if point.loading.missed > POOR_FIT}
    yield from (_astray(point, stray) for point, own in found.items() for stray in own)
    if poor := [point for point, own in found.items() if not own]:
        message = Phrase(
            "At {speeds}, a run lies up to {percent:.1f} % off the runs’ line or mean.",
            speeds=_where(poor),
            percent=100 * max(point.loading.missed for point in poor),
        )
        remedy = (
            "Check these runs: they do not show which is wrong. Each stays in the results until "
            "you give a reason under Exclude."
        )
        yield warning("poor-fit", message, remedy, *_cells(poor, "n", "T", "Q", "F"), printed=True)


def _astray(point: PropulsionPoint, stray: Stray) -> Finding:
    run = point.speed.runs[stray.place]
    name = run.row.text("Run")
    message = Phrase(
        "At {speeds}, {run} lies {percent:.1f} % off the other runs’ line or mean.",
        speeds=_where([point]),
        run=Phrase("run {name}", name=name) if name else Phrase("one run"),
        percent=100 * stray.off,
    )
    remedy = (
        f"Check its {' and '.join(stray.columns)}. It stays in the results until you give a "
        "reason under Exclude."
    )
    cells = dict.fromkeys(run.readings[column].cell for column in stray.columns)
    return warning("poor-fit", message, remedy, *cells, printed=True)


def _slope(points: Points) -> Iterator[Finding]:
    found = {point: t for point in points if (t := deduction_by_slope(point)) is not None}
    odd = [p for p, t in found.items() if abs(t - p["t"]) > SLOPE_WITHIN + p.results["t"].U]
    if odd:
        message = Phrase(
            "At {speeds}, the slope of the load variation does not bear out $t$: it gives "
            "{slope:.2f}, and the resistance {t:.2f}.",
            speeds=_where(odd),
            slope=found[odd[0]],
            t=odd[0]["t"],
        )
        remedy = "Check the zeros of F and T, and that both tests had the same hull and loading."
        yield warning("slope-differs", message, remedy, *_cells(odd, "F", "T"), printed=True)


def _shafts(points: Points) -> Iterator[Finding]:
    for name, within in SHAFTS_WITHIN.items():
        pairs = {
            point: [point.loading.inputs[name + end].value for end in ("", SECOND)]
            for point in points
            if name + SECOND in point.loading.inputs
        }
        if odd := [p for p, (a, b) in pairs.items() if abs(a - b) > within * abs(fmean((a, b)))]:
            message = Phrase(
                "At {speeds}, the two shafts differ in {symbol} by more than {percent:.0f} %. "
                "Their mean was used.",
                speeds=_where(odd),
                symbol=name,
                percent=100 * within,
            )
            remedy = "Check both, and count each as positive whichever way its shaft turns."
            yield warning("shafts-differ", message, remedy, *_cells(odd, name), printed=True)


def _friction(points: Points) -> Iterator[Finding]:
    large = [
        cell
        for point in points
        for item in point.results["QM"].model.inputs
        if item.quantity.symbol == FRICTION.name and item.value > MOST_FRICTION * abs(point["QM"])
        for cell in item.cells
    ]
    if large:
        message = "The shaft's friction is more than a tenth of the propeller's torque."
        remedy = "Check the value and its unit."
        yield warning("implausible-value", message, remedy, *dict.fromkeys(large))


def _factors(points: Points, test: PointModeller) -> Iterator[Finding]:
    for symbol, limits in RANGES.items():
        low, high = limits.usual
        beyond = {p: max(low - p[symbol], p[symbol] - high) for p in points}
        possible = {p: limits.possible[0] <= p[symbol] <= limits.possible[1] for p in points}
        if odd := [p for p in points if beyond[p] > p.results[symbol].U or not possible[p]]:
            worst = max(odd, key=beyond.__getitem__)
            message = Phrase(
                "{quantity} is implausible at {speeds}: it reaches {value}, where {low} to {high} "
                "is expected.",
                quantity=worst.results[symbol].quantity.name,
                speeds=_where(odd),
                value=significant(worst[symbol], 3),
                low=as_given(low),
                high=as_given(high),
            )
            remedy = f"Check {' and '.join(limits.columns)}, with units and signs."
            remedy += hint(worst.behind, test.propeller.curves)
            cells = _cells(odd, *limits.columns)
            if all(possible.values()):
                yield warning("implausible-result", message, remedy, *cells, printed=True)
            else:
                yield blocker("implausible-result", message, remedy, *cells)


def _speeds(points: Points, test: PointModeller) -> Iterator[Finding]:
    if outside := [point for point in points if test.hull.beyond(point.speed.speed) > SAME_SPEED]:
        message = Phrase(
            "At {speeds}, the resistance is extrapolated beyond the towed speeds.",
            speeds=_where(outside),
        )
        remedy = "Tow the hull at or around these speeds."
        yield warning("extrapolated", message, remedy, *_cells(outside, "V"), printed=True)


def _reynolds(points: Points, test: PointModeller) -> Iterator[Finding]:
    if not (chord := test.propeller.inputs.campaign.quantity("chord")):
        return
    found = {}
    for point in points:
        rate, diameter = point["nM"], point.behind.diameter
        inflow = point["JT"] * rate * diameter
        found[point] = blade_reynolds(inflow, rate, diameter, chord.number, point.viscosity)
    if low := [point for point in points if found[point] < LEAST_REYNOLDS]:
        message = Phrase(
            "Behind the model, the blades’ Reynolds number falls to {least:.2f} × 10⁵. Below "
            "2 × 10⁵, $w_T$ and $η_R$ may hold a scale effect that is in no budget.",
            least=min(found.values()) / 1e5,
        )
        remedy = "Use a larger model, or an open-water test at this Reynolds number too."
        yield note("low-reynolds", message, remedy, *_cells(low, "n"), printed=True)


def _unstated(points: Points, test: PointModeller) -> Iterator[Finding]:
    """The fits give the power some uncertainty even where the workbook states none."""
    lines = test.inputs.campaign.rows("Uncertainties")
    stated = {line.text("Applies to") for line in lines}
    for symbol in ("Q", "Q" + SECOND):
        if symbol in points[0].loading.inputs and symbol not in stated:
            message = Phrase("{symbol} has no source of uncertainty.", symbol=symbol)
            remedy = (
                "State its sources in the sheet Uncertainties. The power is in proportion to it."
            )
            yield blocker("no-uncertainty", message, remedy, "Uncertainties!A1")


def _wake(points: Points, test: PointModeller) -> Iterator[Finding]:
    kept = [point for point in points if point["wTS"] >= point["wT"]]
    if kept and test.wake_scaling != UNSCALED:
        message = Phrase(
            "At {speeds}, the formula gives the ship more wake than the model, so the model’s is "
            "kept.",
            speeds=_where(kept),
        )
        remedy = "Check that the field Wake scaling suits this stern."
        yield note("wake-kept", message, remedy, *_cells(kept, "V"), printed=True)
