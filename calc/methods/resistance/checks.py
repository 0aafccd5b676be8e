"""Checks of a resistance test's runs against each other and against physics."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from calc.evaluation import Result
from calc.findings import Finding, note, warning
from calc.methods.dynamometer.calibrations import Calibration
from calc.methods.resistance.conditions import at_each_speed, two_curves
from calc.methods.resistance.model import ResistancePoint
from calc.methods.resistance.runs import Run
from calc.metrology.spikes import off_curve
from calc.phrases import Phrase
from calc.rules import readings
from calc.workbook.campaign import ranges

PLAUSIBLE_RATIO = (0.85, 8.0)
"""Of C_T to C_F. Kilograms taken for newtons, or the reverse, fall outside."""
PLAUSIBLE_FORM_FACTOR = (1.0, 1.6)
SLOW = 0.25
LEAST_SLOW_POINTS = 5
OFFSET_ERRORS = 10
OFFSET_SHARE = 0.1
FAST = 0.45
"""The Froude number past the main hump, from which trim and lift change the wetted surface."""


def check_runs(
    runs: Sequence[Run], points: Sequence[ResistancePoint], calibration: Calibration | None
) -> Iterator[Finding]:
    """Warnings of runs that disagree with each other, or with a hull's physics."""
    yield from _implausible(points)
    if mixed := two_curves(runs, points):
        # The checks below take the runs for one curve, and would only name its symptoms.
        yield mixed
        return
    yield from at_each_speed(runs, points)
    pairs = [
        [
            (replace(run.speed, value=towed.repeats.speed), replace(run.force, value=force))
            for run, force in zip(towed.repeats.runs, towed.forces, strict=True)
        ]
        for towed in points
        if median(towed.forces) > 0
    ]
    offset = list(_offset(points))
    yield from offset or readings.points_off_trend("RT", "V", pairs, off_curve)
    if calibration and not offset:
        yield from _no_zero(points, calibration)


def check_static_surface(points: Sequence[ResistancePoint]) -> Iterator[Finding]:
    """A note of the points so fast that the hull no longer wets its surface at rest."""
    if fast := {t: fr for t in points if (fr := t.model.at_estimates()["Fr"]) > FAST}:
        message = Phrase(
            "$Fr$ reaches {froude:.2f}, and the wetted surface and length at rest are used. Above "
            "{limit:g} the running ones may differ, which the uncertainty of the coefficients and "
            "of any prediction leaves out.",
            froude=max(fast.values()),
            limit=FAST,
        )
        remedy = "Say under Remarks what was seen of the running wetted surface."
        cells = ranges(run.speed.cell for towed in fast for run in towed.repeats.runs)
        yield note("static-surface", message, remedy, *cells, printed=True)


def _cells(points: Sequence[ResistancePoint]) -> tuple[str, ...]:
    return ranges(run.force.cell for towed in points for run in towed.repeats.runs)


def _implausible(points: Sequence[ResistancePoint]) -> Iterator[Finding]:
    ratios = {towed: (at := towed.model.at_estimates())["CT"] / at["CF"] for towed in points}
    if odd := [
        t for t, ratio in ratios.items() if not PLAUSIBLE_RATIO[0] <= ratio <= PLAUSIBLE_RATIO[1]
    ]:
        message = (
            f"The resistance is {ratios[odd[0]]:.2g} times a flat plate's friction, which is "
            "unlikely for a hull."
        )
        yield warning(
            "implausible-value",
            message,
            "Check the units of RT, V and S, and the zero.",
            *_cells(odd),
        )


def _offset(points: Sequence[ResistancePoint]) -> Iterator[Finding]:
    """A warning where the slow runs point to a force at rest.

    At low speed R = ½ρSV²(a·C_F + b·Fr⁴), as Prohaska has it. A constant on top is a zero.
    """
    slow = {t: at for t in points if (at := t.model.at_estimates())["Fr"] <= SLOW}
    if len({round(at["Fr"], 3) for at in slow.values()}) < LEAST_SLOW_POINTS:
        return
    design = np.array(
        [[1 / at["RT"], at["CF"] / at["CT"], at["Fr"] ** 4 / at["CT"]] for at in slow.values()]
    )
    inverse = np.linalg.pinv(design)
    coefficients = inverse.sum(axis=1)
    scatter = np.linalg.norm(1 - design @ coefficients) / np.sqrt(len(slow) - 3)
    offset, least = coefficients[0], min(at["RT"] for at in slow.values())
    # With a hump in the range the form is wrong, and the scatter says so.
    if abs(offset) > max(
        OFFSET_ERRORS * max(scatter, 0.002) * np.linalg.norm(inverse[0]), OFFSET_SHARE * least
    ):
        message = f"The slow runs point to a force of {offset:.2g} N at rest."
        yield warning(
            "zero-not-subtracted",
            message,
            "Check that each run's zero was subtracted.",
            *_cells(list(slow)),
        )


def _no_zero(points: Sequence[ResistancePoint], calibration: Calibration) -> Iterator[Finding]:
    runs = [run for towed in points for run in towed.repeats.runs]
    bare = [
        run for run in runs if "Signal" in run.row and "RT" not in run.row and "Zero" not in run.row
    ]
    if bare and abs(float(calibration.load(0.0))) > OFFSET_SHARE * min(
        run.force.number for run in bare
    ):
        message = (
            "The dynamometer's signal is far from 0 at no load, and the runs have no Zero of "
            "their own."
        )
        remedy = "Add a column Zero. If these signals have it subtracted already, fill it with 0."
        yield warning(
            "zero-not-subtracted", message, remedy, *ranges(run.force.cell for run in bare)
        )


def check_form_factor(fitted: Result) -> Iterator[Finding]:
    """A warning of an unlikely fitted form factor.

    A constant force weighs most in the slow runs, and so moves the intercept.
    """
    low, high = PLAUSIBLE_FORM_FACTOR
    if not low - fitted.U <= fitted.value <= high + fitted.U:
        message = (
            f"The slow runs give a form factor of {fitted.value:.2f}, where {low:g} to {high:g} "
            "is usual."
        )
        cells = ranges(
            cell
            for item in fitted.model.inputs
            if item.quantity.symbol == "RT"
            for cell in item.cells
        )
        yield warning("zero-not-subtracted", message, "Check each run's zero, and S.", *cells)
