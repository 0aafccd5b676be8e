"""Plots of every sheet that has a row per observation, from its declaration alone."""

from collections.abc import Iterator
from dataclasses import dataclass

from calc.evaluation import Evaluation
from calc.methods.calibration.column_names import worded_sheet
from calc.pipeline.inputs import layout_of
from calc.workbook.campaign import Campaign
from calc.workbook.schema.declaration import Sheet
from reporting.review.axes import plots_of
from reporting.review.chart import COLOURS, shape_of
from reporting.review.curves import Panel, panels_of
from reporting.review.records import Records
from reporting.review.runs import Run, read_runs
from reporting.review.sheets import InputSheets

OPEN_PANELS = 6
"""Of a sheet's plots without a flagged run, those after so many are folded away."""


@dataclass(frozen=True)
class MeasuredSheet:
    """One sheet's runs and plots. `findings` are the numbers of those that name its cells.

    `legend` has each group's colour, shape and name.
    """

    name: str
    anchor: str
    runs: list[Run]
    findings: list[int]
    legend: list[tuple[int, str, str]]
    panels: list[Panel]
    further_panels: list[Panel]

    @property
    def singled_out(self) -> list[Run]:
        return [run for run in self.runs if run.stands_out]

    @property
    def doubted(self) -> list[Run]:
        return [run for run in self.runs if run.flags and not run.stands_out]


def measured_sheets(
    evaluation: Evaluation, records: Records, inputs: InputSheets
) -> Iterator[MeasuredSheet]:
    """The campaign's sheets of measurements, and then those of the workbooks that it names."""
    points = list(dict.fromkeys(result.point for result in evaluation.results))
    relative = {result.symbol for result in evaluation.results if result.quantity.relative}
    for title, campaign in evaluation.campaign.with_links():
        for sheet in layout_of(campaign).sheets:
            rows = campaign.rows(sheet.name)
            if not (sheet.series and any(row.entries for row in rows)):
                continue
            runs, findings = read_runs(evaluation, sheet, rows, records.values, inputs)
            spans = {row.span for row in rows if row.entries}
            here = [point for point in points if point.rows and point.rows[0].span in spans]
            curves, plots = plots_of(sheet, runs, here, relative, _terms(campaign, sheet))
            panels = panels_of(plots)
            shown = [index < OPEN_PANELS or panel.flagged for index, panel in enumerate(panels)]
            yield MeasuredSheet(
                title + sheet.name,
                f"plots-{runs[0].anchor}",
                runs,
                findings,
                [(n % COLOURS, shape_of(n), name) for name, n in curves.styles.items() if name],
                [panel for panel, is_shown in zip(panels, shown, strict=True) if is_shown],
                [panel for panel, is_shown in zip(panels, shown, strict=True) if not is_shown],
            )


def _terms(campaign: Campaign, sheet: Sheet) -> dict[str, str]:
    """The certificate's words for the columns whose own do not suit: a thermometer has no load."""
    worded = worded_sheet(campaign.method, sheet, campaign.rows(sheet.name))
    pairs = zip(sheet.columns, worded.columns, strict=True)
    return {own.name: other.label for own, other in pairs if other.label != own.label}
