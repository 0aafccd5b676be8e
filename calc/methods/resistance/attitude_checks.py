"""Checks of sinkage and trim: their units, signs, gaps and wild readings."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from calc.evaluation import Result
from calc.findings import Finding, blocker, error, note, warning
from calc.methods.resistance.attitude import COLUMNS, GAUGES, SINKAGE, TRIM, Attitude
from calc.methods.resistance.layout import ATTITUDE
from calc.methods.resistance.model import ResistancePoint
from calc.metrology.rounding import with_unit
from calc.metrology.spikes import off_signed_curve
from calc.phrases import Phrase
from calc.rules import readings
from calc.rules.no_effect import Cause
from calc.workbook.campaign import Campaign, Entry, Row, ranges
from calc.workbook.values import units

IMPOSSIBLE = {SINKAGE: 0.15, TRIM: 0.35}
UNUSUAL = {SINKAGE: 0.06, TRIM: 0.2}
"""At any speed: a length as a part of L, or an angle in rad. A planing hull stays below these."""
MOST_PER_FR2 = {SINKAGE: 0.3, TRIM: 1.0}
LEAST_PER_FR2 = 0.001
"""A displacement hull sinks by some hundredths of Fr²·L, since the pressure falls as V²."""
GAUGE_DISTANCE = (0.05, 2.0)
"""As a part of L."""
GAUGES_AGREE = 0.2
"""The part by which a typed column may differ from the gauges, over all runs."""
SINKS_UP_TO = 0.4
"""The Froude number up to which no lift raises a hull."""


def attitude_faults(campaign: Campaign, rows: Sequence[Row]) -> Iterator[Finding]:
    """Errors of a unit or a size that no sinkage, trim or pair of gauges can have."""
    trims = [row[TRIM] for row in rows if TRIM in row]
    kinds = {entry.unit.si for entry in trims}
    if len(kinds) > 1 or kinds - {units.ANGLE, units.LENGTH}:
        message = "Trim must be an angle in all runs, or a length in all."
        remedy = "Head it 'Trim [deg]' or 'Trim [mm]'. To leave it unread, head it '#Trim'."
        yield error("unit", message, remedy, *ranges(entry.cell for entry in trims))
        return
    if not (length := campaign.quantity("L")):
        return
    for name in COLUMNS:
        most = IMPOSSIBLE[_kind(name)]
        if odd := [r[name] for r in rows if name in r and _size(r[name], length.number) > most]:
            message = f"{name} is {_shown(odd[0])}, which no model of this length can have."
            cells = ranges(entry.cell for entry in odd)
            yield error("out-of-range", message, "Check its unit: m or mm, rad or deg.", *cells)
    if not Attitude.of(campaign, rows).derived:
        return
    for name, least in (("gauge_distance", GAUGE_DISTANCE[0]), ("gauge_offset", 0.0)):
        entry = campaign.quantity(name)
        if entry and not least <= _size(entry, length.number) <= GAUGE_DISTANCE[1]:
            message = f"{name} is {_shown(entry)}, on a model {_shown(length)} long."
            remedy = "Give it as measured on the model, and check its unit."
            yield error("out-of-range", message, remedy, entry.cell)


def check_attitude(
    campaign: Campaign,
    attitude: Attitude,
    points: Sequence[ResistancePoint],
    results: Sequence[Result],
    resting: Sequence[Row],
) -> Iterator[Finding]:
    """Findings on sinkage and trim that are unlikely, incomplete or without an uncertainty."""
    for name, read in (
        ("Sinkage positive", attitude.has_sinkage),
        ("Trim positive", TRIM in attitude.symbols),
    ):
        if name in campaign.fields and not read:
            cause = Cause("no run has such a reading", "Add the column, or empty this.")
            yield from cause.of(name, [campaign.fields[name].cell])
    if not attitude.typed:
        return
    froudes = {towed.point.name: towed.model.at_estimates()["Fr"] for towed in points}
    rows = [run.row for towed in points for run in towed.repeats.runs]
    for name in attitude.typed:
        entries = [row[name] for row in rows if name in row]
        yield from _unusual(name, entries, points[0].equations.length, max(froudes.values()))
        yield from _gaps(name, rows)
        yield from _wild(name, points)
        if zeros := ranges(row[name].cell for row in resting if row.number(name)):
            message = f"{name} is not zero at rest, and that zero was not subtracted."
            remedy = "Give each run's change from rest."
            yield warning("zero-not-subtracted", message, remedy, *zeros)
    yield from _against_gauges(campaign, attitude, rows)
    for name in attitude.symbols:
        if any(not result.u for result in results if result.symbol == name):
            message = Phrase("{symbol} has no source of uncertainty.", symbol=name)
            remedy = "State its sources in the sheet Uncertainties."
            yield blocker("no-uncertainty", message, remedy, "Uncertainties!A1")
    slow = [r for r in results if r.symbol == SINKAGE and froudes[r.point.name] <= SINKS_UP_TO]
    sunk = [result.value if attitude.down else -result.value for result in slow]
    if sum(sunk) < -sum(result.U for result in slow):
        message = Phrase(
            "By the stated sign, the model rises at speeds where a displacement hull sinks."
        )
        remedy = "Check the gauges' sign and zero. If up is positive, set Sinkage positive to up."
        cells = ranges(cell for r in slow for item in r.model.inputs for cell in item.cells)
        yield warning("sinkage-sign", message, remedy, *cells, printed=True)


def _against_gauges(
    campaign: Campaign, attitude: Attitude, rows: Sequence[Row]
) -> Iterator[Finding]:
    """A warning where a typed sinkage or trim is not what the two gauges beside it give."""
    distance, offset = map(campaign.quantity, ("gauge_distance", "gauge_offset"))
    places = {
        "gauge_distance": distance.number if distance else 1.0,
        "gauge_offset": offset.number if offset else 0.0,
    }
    for name in (SINKAGE, TRIM):
        own = [row for row in rows if all(column in row for column in (name, *GAUGES))]
        if not own:
            continue
        typed = np.array([row[name].number for row in own])
        ends = {gauge: np.array([row[gauge].number for row in own]) for gauge in GAUGES}
        gauged = attitude.from_gauges(name, places | ends)
        # Without the gauges' places, or as a length, a trim can be compared in its sign alone.
        if name == SINKAGE or (distance and own[0][name].unit.si == units.ANGLE):
            differs = np.abs(typed - gauged).sum() > GAUGES_AGREE * np.abs(gauged).sum()
        else:
            differs = typed @ gauged < 0
        if differs:
            message = Phrase(
                "{name} does not agree with the two gauges. The results are the column’s own.",
                name=next(column.label for column in ATTITUDE if column.name == name),
            )
            remedy = "Check the signs, the units, gauge_distance and gauge_offset."
            cells = ranges(row[column].cell for column in (name, *GAUGES) for row in own)
            yield warning("gauges-differ", message, remedy, *cells, printed=True)


def _unusual(
    name: str, entries: Sequence[Entry], length: float, froude: float
) -> Iterator[Finding]:
    """A warning where the column's largest value does not suit the test's highest speed."""
    largest, kind = max(entries, key=lambda entry: abs(entry.number)), _kind(name)
    size = _size(largest, length)
    too_large = size > min(UNUSUAL[kind], MOST_PER_FR2[kind] * froude**2)
    # A trim, or one end of the hull, may well stay near zero, so only a far smaller one is odd.
    least = LEAST_PER_FR2 * min(froude, SINKS_UP_TO) ** 2 / (1 if name == SINKAGE else 5)
    if too_large or 0 < size < least:
        message = (
            f"{name} reaches {_shown(largest)}, which is very {'large' if too_large else 'small'} "
            f"for this model at Froude numbers up to {froude:.2f}."
        )
        cells = ranges(entry.cell for entry in entries)
        yield warning("implausible-value", message, "Check its unit and its zero.", *cells)


def _wild(name: str, points: Sequence[ResistancePoint]) -> Iterator[Finding]:
    """Warnings of a reading far from its repeats, and of one far off the curve over the speed."""
    pairs = [[(r.speed, r.row[name]) for r in t.repeats.runs if name in r.row] for t in points]
    pairs = [own for own in pairs if own]
    groups = [[entry for _, entry in own] for own in pairs]
    yield from readings.among_repeats(groups)
    step = readings.step_of([entry for group in groups for entry in group])
    yield from readings.points_off_trend(name, "V", pairs, partial(off_signed_curve, step=step))


def _gaps(name: str, rows: Sequence[Row]) -> Iterator[Finding]:
    if lacking := [row for row in rows if name not in row]:
        message = Phrase(
            "{name} was not read in {count} of the {total} runs. The others give its results.",
            name=next(column.label for column in ATTITUDE if column.name == name),
            count=len(lacking),
            total=len(rows),
        )
        cells = ranges(cell for row in lacking for cell in row.cells(name))
        yield note("readings-missing", message, "Fill them in, if known.", *cells, printed=True)


def _kind(name: str) -> str:
    return SINKAGE if name in GAUGES else name


def _size(entry: Entry, length: float) -> float:
    return abs(entry.number) / (length if entry.unit.si == units.LENGTH else 1.0)


def _shown(entry: Entry) -> str:
    return with_unit(f"{entry.unit.show(entry.number):g}", entry.unit.label)
