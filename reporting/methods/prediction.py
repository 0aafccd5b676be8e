"""The tables and figures of a ship's predicted resistance and power."""

from dataclasses import dataclass, replace

from calc.evaluation import Evaluation
from calc.methods.resistance.design_speed import DesignSpeed
from calc.metrology.rounding import to_place
from calc.phrases import Phrase
from reporting.methods.design_point import DesignPoint
from reporting.sections import results as tabulate
from reporting.sections.series import positions
from reporting.typesetting.plots import Plot
from reporting.typesetting.tables import Table

POINTS_ON_COVER = 6


@dataclass(frozen=True)
class PredictionSection:
    """The ship's results at the tested speeds, and at its design speed if it has one."""

    evaluation: Evaluation
    design: DesignSpeed | None

    @property
    def answer(self) -> str:
        """The power at the design speed in one sentence, or why there is none."""
        if not self.design:
            return ""
        if not self.design.results:
            return self.design.findings[0].message
        (power,) = self._point.results("PE")
        at_sea = power.point.coordinates[-1]
        (knots,) = tabulate.coordinate_values([at_sea])
        with_k = Phrase("{how}, $k$ = {k}", how=self._point.how, k=tabulate.k_of(power.k))
        return Phrase(
            "At the design speed of {speed}, {result} ({how}).",
            speed=tabulate.with_unit_label(knots, at_sea.quantity.unit.label),
            result=tabulate.statement(power),
            how=self._point.how if power.states_interval else with_k,
        )

    @property
    def headline(self) -> Table:
        """Resistance and power against knots, at a few of the tested speeds."""
        every = [self._point.tested(symbol) for symbol in ("RTS", "PE")]
        resistance, power = tabulate.for_the_cover(every, POINTS_ON_COVER)
        speeds = tabulate.coordinate_columns(power)[-1]
        columns = [
            replace(speeds, values=[to_place(knots, -3) for knots in positions(power)]),
            tabulate.value_column(resistance),
            tabulate.value_column(power),
            tabulate.relative_column(power),
        ]
        if not tabulate.common_k(self.evaluation.results):
            columns.append(tabulate.k_column(power))
        stated = [*power, *resistance, *self._point.results("PE")]
        return Table("", columns, tabulate.with_marks("", stated))

    @property
    def table(self) -> Table:
        groups = [self.evaluation.of(symbol) for symbol in ("CTS", "RTS", "PE", "FD")]
        table = tabulate.overview(Phrase("Prediction for the ship"), *groups)
        return self._point.marked(table, "PE")

    @property
    def plots(self) -> list[Plot]:
        captions = {
            "RTS": Phrase("Predicted resistance, ± $U$"),
            "PE": Phrase("Predicted effective power, ± $U$"),
        }
        return [self._point.plot(caption, symbol, 42) for symbol, caption in captions.items()]

    @property
    def _point(self) -> DesignPoint:
        return DesignPoint(self.evaluation, self.design)
