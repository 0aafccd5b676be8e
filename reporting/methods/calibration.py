"""The tables and figures of a calibration."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from calc.evaluation import Evaluation, Result
from calc.methods.calibration.analysis import CalibrationDetails
from calc.methods.calibration.iso376.analysis import Iso376Details
from calc.methods.calibration.measurands import FORCE
from calc.methods.calibration.wording import worded
from calc.metrology.quantities import Unit
from calc.metrology.rounding import significant, to_place
from calc.phrases import Phrase
from calc.steps.conformity import directions_of
from calc.workbook.values.units import per
from reporting.methods.iso376 import Iso376Sections
from reporting.sections import results as tabulate
from reporting.sections.calibration_curve import CurveSection, describe, differences_table
from reporting.sections.conformity import direction_columns
from reporting.sections.series import positions, series_of
from reporting.typesetting.notation import typeset
from reporting.typesetting.plots import Axis, Mark, Plot, axis_of
from reporting.typesetting.tables import Column, Table, Value, to_common_place

POINTS_ON_COVER = 6


@dataclass(frozen=True)
class CalibrationSections:
    """What the template of a calibration places, under the name `parts`."""

    evaluation: Evaluation
    details: CalibrationDetails

    describe = staticmethod(describe)

    def say[T](self, item: T) -> T:
        """A phrase, table or plot in the words for the quantity that is calibrated."""
        return worded(self.details.measurand, item)

    @property
    def errors(self) -> tuple[Result, ...]:
        return self.evaluation.of("E")

    @property
    def unit(self) -> Unit:
        return self.errors[0].quantity.unit

    @property
    def fitted(self) -> CurveSection:
        return CurveSection(self.details.calibration, self.details.fit)

    @property
    def span(self) -> str:
        loads = tabulate.coordinate_columns(self.errors)[0].values
        return Phrase(
            "{first} to {last}",
            first=loads[0],
            last=tabulate.with_unit_label(loads[-1], self.unit.label),
        )

    @property
    def cover(self) -> Table:
        """What the customer needs to use the instrument: its errors, or else its curve."""
        if not self.details.reads_force:
            return self.coefficients
        every = [one for mean in self.errors for one in (mean, *self._directions[mean])]
        (shown,) = tabulate.for_the_cover([self.errors], POINTS_ON_COVER, tabulate.extremes(every))
        note = ""
        if len(shown) < len(self.errors):
            note = Phrase(
                "These are {count} of the {total} points.", count=len(shown), total=len(self.errors)
            )
        table = tabulate.overview("", shown, note=note)
        sides = direction_columns(shown, self._directions)
        return replace(table, columns=[*table.columns, *sides])

    @property
    def equations(self) -> list[str]:
        """The measurement equations that the budgets follow."""
        used, symbol = self.details.calibration, self.details.measurand.notation
        found = [f"E = {symbol}_ind − {symbol}", r"SEE = \sqrt{\sum r_i^2 / (N − p)}"]
        if used.resolved and used.resolved.growing:
            size = f"({symbol} − {symbol}_min)" if used.datum else symbol
            found.append(f"s^2 = s_0^2 + b^2 {size}^2")
        if used.arm:
            found.append("M = F l")
        if used.buoyancy != 1 and (used.arm or self.details.measurand is FORCE):
            found.append("F = m g (1 − ρ_a/ρ_w)")
        return found

    @property
    def largest(self) -> str:
        return tabulate.statement(self._largest, place=True)

    @property
    def _largest(self) -> Result:
        return self._largest_of(self.errors)

    @property
    def largest_before(self) -> str:
        before = self.evaluation.of("E_before")
        return tabulate.statement(self._largest_of(before), place=True) if before else ""

    def _largest_of(self, means: Sequence[Result]) -> Result:
        """The largest error in either direction."""
        every = [one for mean in means for one in (mean, *self._directions[mean])]
        return max(every, key=lambda result: abs(result.value))

    @cached_property
    def _directions(self) -> dict[Result, list[Result]]:
        return directions_of(self.evaluation.campaign, self.evaluation.results)

    @property
    def in_use(self) -> str:
        """The largest U of a force that is read through the curve, with its k."""
        widest = max(self.details.in_use, key=lambda result: result.U)
        return Phrase(
            "$U$ = {U}, $k$ = {k}",
            U=tabulate.with_unit_label(widest.rounded.uncertainty, self.unit.label),
            k=tabulate.k_of(widest.k),
        )

    @property
    def readings(self) -> Table | None:
        """The errors by direction and the U of a force, where they say more than the means."""
        columns = direction_columns(self.errors, self._directions)
        forces = [result.rounded.uncertainty for result in self.details.in_use]
        if not columns and forces == [result.rounded.uncertainty for result in self.errors]:
            return None
        note: str = Phrase(
            "$U_F$ holds for one force that is read through the curve and not corrected by $E$."
        )
        if columns:
            note = tabulate.joined(Phrase("Each direction has the $U$ of the mean."), note)
        is_force = self.details.measurand is FORCE
        columns += [
            Column(typeset("U_F" if is_force else "U_R"), list(forces), self.unit.label),
            tabulate.k_column(self.details.in_use),
        ]
        caption = Phrase("Single directions, and the uncertainty of a force in use")
        return self.say(Table(caption, [*tabulate.coordinate_columns(self.errors), *columns], note))

    @property
    def coefficients(self) -> Table:
        results = [r for r in self.evaluation.results if not r.point.coordinates]
        return replace(
            tabulate.listing("", results), note=tabulate.with_marks("", [*results, self._largest])
        )

    @property
    def stated_coefficients(self) -> Table | None:
        """The coefficients with their U, where the cover has the errors in their place."""
        caption = Phrase("Coefficients with their expanded uncertainties")
        return replace(self.coefficients, caption=caption) if self.details.reads_force else None

    @property
    def covariance(self) -> Table:
        """The covariances from the fit alone, in the coefficients' own units."""
        fit = self.details.fit
        signal = self.details.calibration.signal_unit
        factors = [per(self.unit, signal, power).factor for power in fit.curve.powers]
        names = [typeset(f"a_{power}") for power in fit.curve.powers]
        columns = [Column("", names)]
        for name, column, factor in zip(names, fit.covariance, factors, strict=True):
            values = [
                significant(c / (factor * other), 4)
                for c, other in zip(column, factors, strict=True)
            ]
            columns.append(Column(name, values))
        return Table(Phrase("Covariance of the coefficients, from the fit alone"), columns)

    @property
    def table(self) -> Table:
        levels, signal = self.details.levels, self.details.calibration.signal_unit
        load, *rest = tabulate.in_detail(self.evaluation, "", self.errors).columns
        means = Column(
            typeset("x"), to_common_place([signal.show(v.signal) for v in levels], 5), signal.label
        )
        columns = [load, Column(typeset("n"), [len(v.rows) for v in levels]), means, *rest]
        for notation, amounts in (
            ("h", [v.hysteresis for v in levels]),
            ("s", [v.repeatability for v in levels]),
        ):
            if any(amount is not None for amount in amounts):
                columns.append(
                    Column(typeset(notation), self._amounts(amounts), self.unit.label, "n")
                )
        note = Phrase(
            "$x$ is the mean of $n$ signals. Where the readings show them, $h$ is the hysteresis "
            "(falling minus rising load) and $s$ the standard deviation within one direction."
        )
        caption = (
            Phrase("Error of indication after adjustment")
            if self.details.before
            else Phrase("Error of indication")
        )
        return self.say(Table(caption, columns, tabulate.with_marks(note, self.errors)))

    @property
    def before(self) -> Table | None:
        results = self.evaluation.of("E_before")
        if not results:
            return None
        caption = Phrase("Error of indication before adjustment")
        table = tabulate.in_detail(self.evaluation, caption, results)
        sides = direction_columns(results, self._directions)
        return replace(table, columns=[*table.columns, *sides])

    @property
    def characteristics(self) -> Table:
        found = self.details.characteristics
        amounts = [found.non_linearity, found.hysteresis, found.repeatability]
        names = [Phrase("Non-linearity"), Phrase("Hysteresis"), Phrase("Repeatability")]
        shares = [None if a is None else to_place(100 * a / found.full_scale, -3) for a in amounts]
        columns = [
            Column(Phrase("Largest over all loads"), names),
            Column(Phrase("Value"), self._amounts(amounts), self.unit.label, "n"),
            Column(
                Phrase("Of full scale"),
                ["–" if share is None else share for share in shares],
                "%",
                "n",
            ),
        ]
        note = Phrase("A dash stands where the readings cannot show it.") if None in amounts else ""
        return self.say(Table(Phrase("Characteristics of the instrument"), columns, note))

    @property
    def differences(self) -> Table | None:
        return differences_table(self.details.differences, self.details.calibration)

    @property
    def plot(self) -> Plot:
        series = [series_of(self.errors, positions(self.errors), Phrase("After adjustment"))]
        if before := self.evaluation.of("E_before"):
            series.append(
                series_of(before, positions(before), Phrase("Before adjustment"), Mark.JOINED)
            )
        return Plot(
            self.say(Phrase("Error of indication against load. Bars show ± $U$.")),
            axis_of(self.errors[0].point.coordinates[0].quantity),
            Axis(Phrase("Error of indication, $E$"), self.unit.label),
            series,
        )

    def _amounts(self, amounts: list[float | None]) -> list[Value]:
        """Forces, rounded to the place of the errors themselves."""
        place = min(int(result.rounded.uncertainty.as_tuple().exponent) for result in self.errors)
        return [
            "–" if amount is None else to_place(self.unit.show(amount), place) for amount in amounts
        ]


def calibration_sections(
    evaluation: Evaluation, details: CalibrationDetails | Iso376Details
) -> CalibrationSections | Iso376Sections:
    """The tables and figures of either kind of calibration."""
    if isinstance(details, Iso376Details):
        return Iso376Sections(evaluation, details)
    return CalibrationSections(evaluation, details)
