"""A propulsion campaign from its three tests to its results."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from calc.evaluation import Analysis, Result
from calc.findings import Finding, InputError, Severity, error, stop_on_errors
from calc.methods.citations import Citation, citations
from calc.methods.inputs import Inputs
from calc.methods.open_water.analysis import OpenWaterDetails
from calc.methods.open_water.logged import check_logs
from calc.methods.propulsion import unused
from calc.methods.propulsion.assumptions import assumptions_of
from calc.methods.propulsion.checks import check_points, deduction_by_slope
from calc.methods.propulsion.cited_items import check_cited_items
from calc.methods.propulsion.design_power import DesignPower, at_design_power
from calc.methods.propulsion.layout import ITTC_1978, SHAFTS, WAKE_SCALING
from calc.methods.propulsion.model import PointModeller, PropulsionPoint
from calc.methods.propulsion.other_tests import read_hull, read_propeller, require_same_unit
from calc.methods.propulsion.quantities import AT_DESIGN_SPEED
from calc.methods.propulsion.runs import Speed, by_speed, count_shafts, read_runs
from calc.methods.resistance.design_speed import DesignSpeed, at_design_speed
from calc.methods.resistance.tank import Tank, check_properties, check_temperatures
from calc.methods.resistance.temperature_gaps import check_temperature_gaps
from calc.rules.logs import check_length
from calc.workbook.campaign import Campaign


@dataclass(frozen=True)
class PropulsionDetails:
    """What a propulsion campaign shows besides its results."""

    test: PointModeller
    points: Sequence[PropulsionPoint]
    design: DesignSpeed | None
    design_power: DesignPower | None

    @property
    def has_resistance(self) -> bool:
        """Whether the resistance test is part of this campaign, and not one of its own."""
        return self.test.hull.inputs is self.test.inputs

    @property
    def has_open_water(self) -> bool:
        return self.test.propeller.inputs is self.test.inputs

    @property
    def open_water(self) -> OpenWaterDetails:
        return OpenWaterDetails(self.test.propeller.inputs, self.test.propeller.test)

    @property
    def citations(self) -> dict[str, Citation]:
        return citations(self.test.inputs)

    def record(self) -> dict[str, Any]:
        record = self.test.hull.details.record() if self.has_resistance else {}
        if self.has_open_water:
            record["open_water"] = self.open_water.record()
        if self.citations:
            record["cited"] = [citation.record() for citation in self.citations.values()]
        record["self_propulsion"] = [
            {
                "point": point.speed.name,
                "V": point.speed.speed,
                "runs": len(point.speed.runs),
                "shafts": self.test.shafts,
                "temperature": point.speed.temperature,
                "rho": float(point.behind.density),
                "nu": point.viscosity,
                "FD": point.correction,
                "t_by_slope": deduction_by_slope(point),
                **point.scaling,
            }
            for point in self.points
        ]
        if self.design:
            record["design_speed_of_power"] = self.design.record()
        if stated := self.design_power:
            record["design_power"] = {"power": stated.power, "given": bool(stated.result)}
        return record


def analyse(inputs: Inputs) -> Analysis:
    """Evaluate a self-propulsion test, and predict the ship's rate and power."""
    runs = read_runs(inputs)
    speeds, findings = by_speed(runs)
    findings += check_logs([run.logged for run in runs if run.logged])
    stop_on_errors(findings)
    shafts = count_shafts(inputs.campaign, runs)
    hull, propeller = read_hull(inputs), read_propeller(inputs)
    require_same_unit(propeller, runs)
    test = PointModeller(inputs, hull, propeller, shafts, _wake_scaling(inputs.campaign, shafts))
    points = _points(test, speeds)

    at_speeds = [result for point in points for result in point.results.values()]
    curves = [result for result in at_speeds if result.symbol in AT_DESIGN_SPEED]
    design = at_design_speed(inputs, curves)
    power = at_design_power(inputs, [p.results["PDT" if test.on_trial else "PD"] for p in points])
    details = PropulsionDetails(test, points, design, power)
    results = [
        *(result for result in at_speeds if result.symbol not in AT_DESIGN_SPEED),
        *(design.among(curves) if design else curves),
        *([power.result] if power and power.result else ()),
        *_of_the_other_tests(details),
    ]

    findings += [*check_points(points, test), *_check_runs(inputs, speeds, details)]
    findings += [*(design.findings if design else ()), *(power.findings if power else ())]
    findings += [*hull.analysis.findings, *propeller.test.findings, *check_cited_items(inputs)]
    findings += unused.without_effect(test, [*results, *_with_reynolds(details)])
    assumed = (
        *hull.analysis.assumptions,
        *propeller.test.assumptions,
        *assumptions_of(points, test),
        *(design.assumptions if design else ()),
    )
    return Analysis(
        tuple(results),
        ("PDT", "nT") if test.on_trial else ("PD", "nS"),
        details,
        tuple(findings),
        # A cited test brings its own chain, as of its own days.
        hull.analysis.certificates if details.has_resistance else (),
        tuple(dict.fromkeys(assumed)),
    )


def _wake_scaling(campaign: Campaign, shafts: int) -> str:
    if shafts > 1 and WAKE_SCALING.name not in campaign.fields:
        message = "With several shafts, nothing says whether the wake is scaled."
        remedy = f"Set Wake scaling to none for open shafts on struts, or {ITTC_1978} for skegs."
        cells = campaign.fields.cells(WAKE_SCALING.name, SHAFTS.name) or ("Campaign!A1",)
        raise InputError(error("value-missing", message, remedy, *cells))
    return campaign.fields.text(WAKE_SCALING.name) or ITTC_1978


def _points(test: PointModeller, speeds: Sequence[Speed]) -> list[PropulsionPoint]:
    """The points, or else the faults of all speeds at once."""
    points, faults = [], list[Finding]()
    for speed in speeds:
        try:
            points.append(test.point(speed))
        except InputError as problem:
            faults += problem.findings
    if faults:
        # A fault of the open-water test, such as 10·KQ, may be the cause.
        grave = (f for f in test.propeller.test.findings if f.severity is Severity.BLOCKER)
        raise InputError(*faults, *grave)
    return points


def _of_the_other_tests(details: PropulsionDetails) -> Iterator[Result]:
    """Their results, unless their own reports state them. Re is the hull's, not the blades'."""
    if details.has_resistance:
        yield from details.test.hull.analysis.results
    yield from (result for result in _with_reynolds(details) if not result.symbol.startswith("Re"))


def _with_reynolds(details: PropulsionDetails) -> list[Result]:
    return details.test.propeller.test.results if details.has_open_water else []


def _check_runs(
    inputs: Inputs, speeds: Sequence[Speed], details: PropulsionDetails
) -> Iterator[Finding]:
    campaign = inputs.campaign
    runs = [run for speed in speeds for run in speed.runs]
    temperatures = list(dict.fromkeys(run.temperature for run in runs if run.temperature))
    yield from check_temperatures(temperatures)
    yield from check_temperature_gaps(campaign, inputs.used_rows("Runs"))
    if not details.has_resistance:
        given = campaign.quantity("rho"), campaign.quantity("nu")
        yield from check_properties(*given, temperatures, sea=Tank.of(campaign).sea, field="Water")
    alone = [speed.runs[0].logged for speed in speeds if len(speed.runs) == 1]
    yield from check_length(
        [log.channel(n).cells for log in alone if log for n in log.zeros if log.steady[n].slow]
    )
