"""A ship's results at its design speed, set apart from those at the tested speeds."""

from dataclasses import dataclass, replace

from calc.evaluation import Evaluation, Result
from calc.methods.resistance.design_speed import DesignSpeed
from calc.phrases import Phrase
from calc.steps.specified_points import DESIGN_SPEED
from reporting.sections import results as tabulate
from reporting.sections.series import positions, series_of
from reporting.typesetting.plots import Mark, Plot, axis_of
from reporting.typesetting.tables import Column, Table


@dataclass(frozen=True)
class DesignPoint:
    """Picks out and marks the results at the design speed. Without one, all are tested ones."""

    evaluation: Evaluation
    design: DesignSpeed | None

    @property
    def how(self) -> str:
        extrapolated = self.design and self.design.extrapolated
        return Phrase("extrapolated") if extrapolated else Phrase("interpolated")

    def results(self, symbol: str) -> list[Result]:
        return [r for r in self.evaluation.of(symbol) if self._holds(r)]

    def tested(self, symbol: str) -> list[Result]:
        return [r for r in self.evaluation.of(symbol) if not self._holds(r)]

    def marked(self, table: Table, symbol: str) -> Table:
        """A table with a row for each of that symbol's results, and a mark on the design's."""
        if not self.results(symbol):
            return table
        marks = ["d" if self._holds(result) else "" for result in self.evaluation.of(symbol)]
        note = Phrase("d: the design speed, {how}.", how=self.how)
        columns = [*table.columns, Column("", marks, style="s")]
        return replace(table, columns=columns, note=tabulate.joined(table.note, note))

    def plot(self, caption: str, symbol: str, height: float) -> Plot:
        """A result over the ship's speed, at half the page's width."""
        tested = self.tested(symbol)
        series = [series_of(tested, positions(tested))]
        if designed := self.results(symbol):
            label = Phrase("Design speed")
            series.append(series_of(designed, positions(designed), label, Mark.POINTS))
        axes = axis_of(tested[0].point.coordinates[-1].quantity), axis_of(tested[0].quantity)
        return Plot(caption, *axes, series, half=True, height=height)

    def _holds(self, result: Result) -> bool:
        return self.design is not None and result.point.name == DESIGN_SPEED
