"""The tables and figures of a self-propulsion test, and of the ship's delivered power."""

from dataclasses import dataclass, replace

from calc.evaluation import Evaluation, Particular
from calc.methods.inputs import Inputs
from calc.methods.propulsion.analysis import PropulsionDetails
from calc.methods.propulsion.checks import deduction_by_slope
from calc.methods.propulsion.cited_items import IDENTIFICATION
from calc.methods.propulsion.design_power import SPEED_AT_POWER
from calc.methods.propulsion.model import PropulsionPoint
from calc.metrology.rounding import significant, to_place
from calc.phrases import Phrase
from reporting.methods.design_point import DesignPoint
from reporting.methods.hull_particulars import particulars_table
from reporting.methods.open_water import OpenWaterSections, diagram
from reporting.methods.open_water_logs import LogsSection
from reporting.methods.resistance import CELSIUS, ResistanceSections
from reporting.sections import results as tabulate
from reporting.sections.conditions import qualified
from reporting.sections.series import positions, series_of
from reporting.typesetting.notation import typeset
from reporting.typesetting.plots import Axis, Mark, Plot, Series, axis_of
from reporting.typesetting.tables import Column, Table, to_common_place

POINTS_ON_COVER = 5
LOADS_PLOTTED = 5


@dataclass(frozen=True)
class PropulsionSections:
    """What the template of a propulsion campaign places, under the name `parts`."""

    evaluation: Evaluation
    details: PropulsionDetails

    @property
    def hull(self) -> ResistanceSections:
        return ResistanceSections(self.evaluation, self.details.test.hull.details)

    @property
    def open_water(self) -> OpenWaterSections:
        return OpenWaterSections(self.evaluation, self.details.open_water)

    @property
    def particulars(self) -> Table | None:
        """Ours, after those that are taken from the other tests' own campaigns."""
        test = self.details.test
        others = [
            home for home in (test.hull.inputs, test.propeller.inputs) if home is not test.inputs
        ]
        theirs = {item.quantity.symbol: item for home in others for item in _of_the_item(home)}
        ours = [item for item in self.evaluation.particulars if item.quantity.symbol not in theirs]
        return particulars_table([*theirs.values(), *ours], test.hull.details.scaled)

    def cited_item(self, field: str) -> str:
        """The item of the test that this field cites, with its identification."""
        fields = self.details.test.inputs.cited[field].campaign.fields
        item, mark = fields.text("Item"), fields.text(IDENTIFICATION)
        return (
            Phrase("{first}; {second}", first=item, second=mark) if item and mark else item or mark
        )

    @property
    def answers(self) -> list[str]:
        """The power at the design speed and the speed at the design power, or why there is none."""
        design, stated = self.details.design, self.details.design_power
        answers: list[str] = []
        if design and design.results:
            power, rate = (self._point.results(symbol)[0] for symbol in self._main)
            at_sea = power.point.coordinates[-1]
            (knots,) = tabulate.coordinate_values([at_sea])
            answers.append(
                Phrase(
                    "At the design speed of {speed}, {power} and {rate} ({how}).",
                    speed=tabulate.with_unit_label(knots, at_sea.quantity.unit.label),
                    power=tabulate.statement(power),
                    rate=tabulate.statement(rate),
                    how=qualified(self._point.how, [power, rate]),
                )
            )
        elif design:
            answers.append(design.findings[0].message)
        if stated and stated.result:
            (speed,) = self.evaluation.of(SPEED_AT_POWER.symbol)
            answers.append(
                Phrase(
                    "At {power}, the ship makes {speed} ({how}).",
                    power=tabulate.point_in_words(speed),
                    speed=tabulate.statement(speed),
                    how=qualified(Phrase("interpolated"), [speed]),
                )
            )
        elif stated:
            answers.append(stated.findings[0].message)
        return answers

    @property
    def headline(self) -> Table:
        """Power and rate against knots, at a few of the tested speeds."""
        power, rate = tabulate.for_the_cover(
            list(map(self._point.tested, self._main)), POINTS_ON_COVER
        )
        speeds = tabulate.coordinate_columns(power)[-1]
        columns = [replace(speeds, values=[to_place(knots, -2) for knots in positions(power)])]
        for results in (power, rate):
            columns += [tabulate.value_column(results), tabulate.relative_column(results)]
            if not tabulate.common_k(self.evaluation.results):
                columns.append(tabulate.k_column(results))
        stated = [*power, *rate, *self._point.results(self._main[0])]
        stated += self.evaluation.of(SPEED_AT_POWER.symbol)
        return Table("", columns, tabulate.with_marks("", stated))

    @property
    def prediction(self) -> list[Table]:
        captions = {("PD", "nS"): Phrase("The ship’s delivered power and rate")}
        if self.details.test.on_trial:
            captions["PDT", "nT"] = Phrase("The same with the trial corrections")
        tables = (self._overview(caption, *symbols) for symbols, caption in captions.items())
        return [self._point.marked(table, "PD") for table in tables]

    @property
    def prediction_plots(self) -> list[Plot]:
        plots = []
        for symbol in self._main:
            quantity = self._point.tested(symbol)[0].quantity
            caption = Phrase("{quantity}, ± $U$", quantity=quantity.name)
            plots.append(self._point.plot(caption, symbol, 46))
        return plots

    @property
    def ship_factors(self) -> list[Table]:
        tables = [
            self._overview(Phrase("The ship’s wake and propeller"), "wTS", "JTS", "TS"),
            self._overview(Phrase("The ship’s efficiencies"), "eta_0S", "eta_HS", "eta_DS"),
        ]
        return [replace(table, columns=table.columns[1:]) for table in tables]

    @property
    def blade_scaling(self) -> Table | None:
        points = self.details.points
        if not points[0].scaling:
            return None
        columns = tabulate.coordinate_columns(self._point.tested("PD"))[-1:]
        for name, notation, factor, unit in (
            ("Rec", "Re_c", 1e6, "10⁶"),
            ("dCD", r"\text{Δ}C_D", 1e-3, "10⁻³"),
            ("dKT", r"K_TS − K_T", 1e-3, "10⁻³"),
            ("dKQ", r"K_QS − K_Q", 1e-3, "10⁻³"),
        ):
            values = [to_place(point.scaling[name] / factor, -3) for point in points]
            columns.append(Column(typeset(notation), values, unit))
        return Table(Phrase("The scaling of the blades"), columns)

    @property
    def model_results(self) -> list[Table]:
        return [
            self._overview(Phrase("Thrust deduction and wake"), "t", "wT", "eta_R"),
            self._overview(Phrase("The model’s efficiencies"), "eta_0M", "eta_H", "eta_D"),
            self._overview(Phrase("The self-propulsion points: forces"), "RC", "FM", "TM"),
            self._overview(Phrase("The self-propulsion points: the shaft"), "nM", "QM", "JT"),
            self._overview(Phrase("The self-propulsion points: coefficients"), "KTM", "KQM"),
        ]

    @property
    def factors_plots(self) -> list[Plot]:
        plots = []
        for caption, symbols in (
            (Phrase("Thrust deduction and wake, ± $U$"), ("t", "wT", "wTS")),
            (Phrase("The model’s efficiencies, ± $U$"), ("eta_R", "eta_H", "eta_D")),
        ):
            groups = [self.evaluation.of(symbol) for symbol in symbols]
            series = [series_of(results, positions(results, 0)) for results in groups]
            along = axis_of(groups[0][0].point.coordinates[0].quantity)
            plots.append(Plot(caption, along, Axis(Phrase("Coefficient")), series, True, 42))
        return plots if len(self.details.points) > 1 else []

    @property
    def runs(self) -> Table:
        """Each speed's runs and water, and what its load variation shows."""
        points, force = self.details.points, self.evaluation.of("FM")[0].quantity.unit
        columns = [
            *tabulate.coordinate_columns(self.evaluation.of("t")),
            Column(Phrase("Runs"), [len(point.speed.runs) for point in points]),
        ]
        if temperatures := [t for point in points if (t := point.speed.temperature)]:
            celsius = [to_place(CELSIUS.show(t), -1) for t in temperatures]
            columns.append(Column(typeset("θ"), celsius, "°C"))
        corrections = to_common_place([force.show(point.correction) for point in points], 4)
        columns += [
            Column(typeset("ρ"), [to_place(float(p.behind.density), -2) for p in points], "kg/m³"),
            Column(typeset("ν_M"), [to_place(1e6 * p.viscosity, -4) for p in points], "10⁻⁶ m²/s"),
            Column(typeset("F_D"), corrections, force.label),
        ]
        note = ""
        if self.varied:
            slopes = [t if t is None else to_place(t, -3) for t in map(deduction_by_slope, points)]
            columns.append(Column(typeset(r"1 + \text{d}F/\text{d}T"), slopes, style="n"))
            note = Phrase("The last column is a check on $t$ that needs no resistance test.")
        return Table(Phrase("The self-propulsion runs at each speed"), columns, note)

    @property
    def varied(self) -> list[PropulsionPoint]:
        """The speeds with a load variation."""
        return [point for point in self.details.points if point.loading.slopes]

    @property
    def load_plots(self) -> list[Plot]:
        if not (points := self.varied[-LOADS_PLOTTED:]):
            return []
        tow, thrust = (self.evaluation.of(symbol)[0].quantity for symbol in ("FM", "TM"))
        series = []
        for point in points:
            runs = point.loading.runs
            each = map(thrust.unit.show, point.loading.thrusts)
            pairs = sorted(zip(map(tow.unit.show, runs["F"]), each, strict=True))
            label = tabulate.with_unit_label(significant(point.speed.speed, 4), "m/s")
            series.append(Series(label, [x for x, _ in pairs], [y for _, y in pairs]))
        found = [point.results["TM"] for point in points]
        at = [tow.unit.show(point["FM"]) for point in points]
        series.append(series_of(found, at, Phrase("Self-propulsion point"), Mark.POINTS))
        along = Axis(Phrase("Tow force, $F$"), tow.unit.label)
        caption = Phrase("Load variation: the thrust against the tow force")
        return [Plot(caption, along, axis_of(thrust), series, height=46)]

    @property
    def logs(self) -> LogsSection | None:
        runs = [run for point in self.details.points for run in point.speed.runs]
        logged = [run.logged for run in runs if run.logged]
        return LogsSection(logged) if logged else None

    @property
    def open_water_plot(self) -> Plot:
        return diagram(self.details.open_water, height=48)

    @property
    def open_water_points(self) -> Table:
        """The hull has the symbol Re here, so the table of the further results is not wanted."""
        return self.open_water.measured[0]

    @property
    def _main(self) -> tuple[str, str]:
        return ("PDT", "nT") if self.details.test.on_trial else ("PD", "nS")

    @property
    def _point(self) -> DesignPoint:
        return DesignPoint(self.evaluation, self.details.design)

    def _overview(self, caption: str, *symbols: str) -> Table:
        return tabulate.overview(caption, *map(self.evaluation.of, symbols))


def _of_the_item(home: Inputs) -> list[Particular]:
    """A campaign's particulars, without those of its own tank's water."""
    found = []
    for column in home.layout.quantities:
        row = home.campaign.quantity_row(column.name)
        if row and column.name not in ("temperature", "rho", "nu", "g"):
            theirs, value = row.text("Supplied by") == "customer", row["Value"]
            found.append(
                Particular(column.quantity(value.unit), value.number, theirs, row.text("Remark"))
            )
    return found
