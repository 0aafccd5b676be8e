"""An inventory's sentences and tables, as both the terminal and the page show them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta

from calc.metrology.recalibration import Limits
from calc.metrology.rounding import as_given, plain, significant, with_unit
from calc.metrology.traceability import Period
from calc.pipeline.history.calibrations import Calibration
from calc.pipeline.history.projection import Projection
from reporting.certificate.chain import GAPS
from reporting.equipment.inventory import Instrument, Inventory, Status
from reporting.equipment.reliance import Excursion, IssuedReport, Reliance
from reporting.equipment.unissued import Unissued

LONGEST_PROPOSED = 36_525
"""A hundred years. Past that, a number of days says nothing but that no drift was seen."""


@dataclass(frozen=True)
class Listing:
    """A table of texts. `numeric` are the headings of the columns that hold numbers."""

    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[str] = ()


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def summary(inventory: Inventory) -> str:
    statuses = [instrument.status for instrument in inventory.instruments]
    names = {Status.SOON: f"due within {counted(inventory.soon, 'day')}"}
    parts = (f"{statuses.count(s)} {names.get(s, s)}" for s in Status if s in statuses)
    return f"On {inventory.day}: {', '.join(parts)}."


def due(inventory: Inventory) -> Listing:
    headings = ("Equipment", "Description", "Valid until", "Days left", "Status", "Remarks")
    rows = [
        (
            one.name,
            one.certificate.description,
            str(one.certificate.until or ""),
            "" if one.days_left is None else f"{one.days_left}".replace("-", "−"),
            one.status.value,
            " ".join(remarks(one)),
        )
        for one in inventory.instruments
    ]
    return Listing(headings, rows, ["Days left"])


def remarks(one: Instrument) -> list[str]:
    """What a quality manager must know of an instrument, besides its date."""
    said = list(_retirement(one))
    said += [f"Its standard {held.equipment} lapsed after {held.until}." for held in one.lapsed]
    said += [f"Its standard {name} was retired on {day}." for name, day in one.retired_standards]
    said += [
        f"Its chain rests on a use of {link.equipment} on {link.used.last}, after its retirement."
        for link in one.late_standards
        if link.used
    ]
    said += [f"Chain broken at {name}: {GAPS[gap].lower()}." for name, gap in one.broken]
    for excursion in one.excursions[:1]:
        how = "Found" if excursion.found else "Left"
        said.append(f"{how} out of tolerance on {_day_of(excursion)}.")
    projection, present = one.history.projection, _present_interval(one)
    if projection and (days := projection.interval) is not None and present and days < present:
        said.append(f"Its drift supports only {counted(math.floor(days), 'day')} of its {present}.")
    if any(finding.severity == "error" for finding in one.history.findings):
        said.append("Its history has a fault.")
    return said


def _retirement(one: Instrument) -> Iterator[str]:
    if one.retirement:
        how = "Retired" if one.status is Status.RETIRED else "To be retired"
        yield f"{how} on {one.retirement.on}."
    for retirement in one.history.service.retirements:
        late = (use for use in one.reliances if retirement.forbids(Period(use.used, use.used)))
        if count := len({use.report.number for use in late}):
            reports = counted(count, "issued report")
            yield f"{reports} relied on a use of it after its retirement of {retirement.on}."


def calibrations(one: Instrument) -> Listing:
    """The calibrations, the latest first, without the columns that all of them leave empty."""
    unit = f" [{one.history.unit}]" if one.history.unit else ""
    numeric = ["U", "k", f"As found{unit}", f"As left{unit}", f"Tolerance{unit}", "Drift a year"]
    headings = ["Calibrated on", "Valid until", "Certificate", "By", *numeric, "Found"]
    rows = [_calibration(calibration) for calibration in reversed(one.history.calibrations)]
    kept = [index for index in range(len(headings)) if any(row[index] for row in rows)]
    return Listing([headings[i] for i in kept], [[row[i] for i in kept] for row in rows], numeric)


def _calibration(one: Calibration) -> list[str]:
    held, verdict = one.certificate, ""
    if one.found is not None and one.limits:
        verdict = "out of tolerance" if one.is_outside(one.found) else "in tolerance"
    return [
        str(held.on or ""),
        str(held.until or ""),
        held.number,
        held.by,
        with_unit(_number(held.expanded), held.unit) if held.expanded else "",
        _number(held.k),
        _number(one.found),
        _number(one.left) if one.adjusted else "",
        _limits(one.limits) if one.limits else "",
        with_unit(_number(one.drift.number), one.drift.unit.label) if one.drift else "",
        verdict,
    ]


def _number(value: float | None) -> str:
    return "" if value is None else plain(as_given(value))


def _limits(limits: Limits) -> str:
    if limits.lower == -limits.upper:
        return f"±{_number(limits.upper)}"
    if len(limits.finite) == 2:
        return f"{_number(limits.lower)} to {_number(limits.upper)}"
    return f"{'≥' if math.isfinite(limits.lower) else '≤'} {_number(limits.finite[0])}"


def reports(uses: Sequence[Reliance[IssuedReport]]) -> Listing:
    headings = ("Report", "Tested", "Used on", "Its certificate", "Customer", "Status")
    rows = [
        (r.number, str(r.tested_until), str(use.used), use.certificate, r.customer, r.status)
        for use in uses
        for r in [use.report]
    ]
    return Listing(headings, rows)


def campaigns(uses: Sequence[Reliance[Unissued]]) -> Listing:
    of_reports = reports(uses)
    rows = [(use.report.workbook, *row) for use, row in zip(uses, of_reports.rows, strict=True)]
    return Listing(("Campaign", *of_reports.headings), rows)


def not_yet_issued(uses: Sequence[Reliance[Unissued]], when: str = "") -> str:
    count = len({use.report.workbook for use in uses})
    subject = counted(count, "campaign") if count else "No campaign"
    return f"{subject} that {'are' if count > 1 else 'is'} not yet issued relied on it{when}."


def left_out(inventory: Inventory) -> list[str]:
    """The campaigns that may have relied on an instrument, and are not listed with it."""
    if inventory.pending is None:
        return [
            "Only issued reports are listed. The desk's page Equipment also has the campaigns "
            "that are not yet issued."
        ]
    names: dict[str, list[str]] = {}
    for name, reason in inventory.pending.unknown:
        names.setdefault(reason, []).append(name)
    return [
        f"Listed with no instrument, because {reason}: {', '.join(own)}."
        for reason, own in names.items()
    ]


def relied_on(uses: Sequence[Reliance[IssuedReport]], has_register: bool, when: str = "") -> str:
    if not has_register:
        return f"No register was found, so the reports that relied on it{when} are not known."
    count = len({use.report.number for use in uses})
    subject = counted(count, "issued report") if count else "No issued report"
    return f"{subject} relied on it{when}, directly or through a chain."


def _day_of(excursion: Excursion) -> str:
    return str(excursion.calibration.certificate.on or "a day that is not given")


def out_of_tolerance(one: Instrument, excursion: Excursion, has_register: bool) -> str:
    calibration, unit = excursion.calibration, one.history.unit
    assert calibration.limits
    error = with_unit(_number(calibration.found if excursion.found else calibration.left), unit)
    when = f" from {excursion.first}" if excursion.first else ""
    when += f" until {excursion.last}" if excursion.last else " on" if when else ""
    said = (
        f"{'Found' if excursion.found else 'Left'} out of tolerance on {_day_of(excursion)}: "
        f"{error}, where {with_unit(_limits(calibration.limits), unit)} is permitted. "
        + relied_on(excursion.reliances, has_register, when)
    )
    served = ", ".join(f"{held.equipment} ({held.on})" for held in excursion.calibrated)
    return said + (f" In that time it served to calibrate {served}." if served else "")


def _present_interval(one: Instrument) -> int | None:
    """The days from the latest calibration to its last valid day."""
    held = one.history.calibrations[-1].certificate
    return (held.until - held.on).days if held.on and held.until else None


def proposal(one: Instrument) -> str:
    """The interval that the drift supports, in whole days rounded down; empty if there is none."""
    projection, held = one.history.projection, one.history.calibrations[-1].certificate
    if projection is None or projection.interval is None or held.on is None:
        return ""
    if projection.interval > LONGEST_PROPOSED:
        said = "Too little drift was seen to set an end to the interval."
    elif days := math.floor(projection.interval):
        until = held.on + timedelta(days=days)
        doubt = " (extrapolated)" if projection.interval > projection.curve.longest else ""
        said = f"The drift supports an interval of {counted(days, 'day')}, until {until}{doubt}."
    else:
        said = "The drift supports no interval: the criterion is not met even for a day."
    if (present := _present_interval(one)) is not None:
        said += (
            f" Valid until is {held.until}, after {counted(present, 'day')}, and stays as typed."
        )
    return said


def basis(projection: Projection, unit: str) -> list[tuple[str, str]]:
    """The figures behind a proposal, each with its label, so that it can be worked out by hand."""

    def amount(value: float) -> str:
        return with_unit(plain(significant(value, 3)), unit)

    def reached(days: float) -> str:
        if days > LONGEST_PROPOSED:
            return "not within a hundred years"
        return f"after {days:.1f} days" if days else "from the start"

    curve, days = projection.curve, projection.days
    powers = ("t", "t²", "t³")
    terms = " + ".join(f"{b:.4g}·{t}" for b, t in zip(curve.coefficients, powers, strict=False))
    terms = terms.replace("+ -", "− ").replace("-", "−")
    facts = [
        ("Observed", f"{len(days)} changes, over {min(days):.0f} to {max(days):.0f} days each"),
        (
            "Curve",
            f"δ = {terms}{unit and f' in {unit}'}, with t in days (degree {projection.degree})",
        ),
        ("Scatter", f"s = {amount(curve.s)}, with {counted(curve.dof, 'degree')} of freedom"),
    ]
    if projection.u0 is not None:
        facts.append(("Latest calibration", f"u = U/k = {amount(projection.u0)}"))
    if projection.limits and projection.to_limits is not None:
        k = curve.factor(projection.limits, projection.reliability)
        left = with_unit(_number(projection.start), unit)
        text = (
            f"{with_unit(_limits(projection.limits), unit)} is reached "
            f"{reached(projection.to_limits)}, from the {left} that was left, "
            f"at a reliability of {100 * projection.reliability:g} % (k = {k:.3f})"
        )
        facts.append(("Tolerance", text))
    if projection.target and projection.to_target is not None:
        text = f"u = {amount(projection.target)} is reached {reached(projection.to_target)}"
        facts.append(("Target", text))
    return facts


def unlisted(inventory: Inventory) -> str:
    names = ", ".join(inventory.unlisted)
    return names and (
        f"Issued reports also relied on equipment that this workbook lacks: {names}. "
        "towcert register --equipment NAME lists them."
    )
