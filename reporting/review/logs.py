"""Each log as a plot of its channels, with the windows that were averaged."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from calc.evaluation import Evaluation
from calc.findings import Severity
from calc.metrology.rounding import as_given, plain
from calc.metrology.series import Mean
from calc.workbook.campaign import Channel
from reporting.review.chart import Chart, Window
from reporting.review.records import LogUse, Records
from reporting.review.runs import Run
from reporting.sections.log_plots import trace

OPEN_LOGS = 4
"""Of the logs that nothing is said about, those after so many are folded away."""
SIZE = 560, 190


@dataclass(frozen=True)
class PlottedLog:
    """One log. `runs` are those that name it, and `findings` the numbers of those about it."""

    name: str
    anchor: str
    samples: int
    runs: list[Run]
    findings: list[int]
    charts: list[Chart]
    windows: list[str]
    flagged: bool
    is_open: bool


def plotted_logs(
    evaluation: Evaluation, records: Records, runs: Sequence[Run]
) -> Iterator[PlottedLog]:
    """The logs, in the order in which their method used them."""
    anchors = {name: f"log-{number}" for number, name in enumerate(evaluation.campaign.logs)}
    for index, use in enumerate(records.logs):
        own = [run for run in runs if run.row.text("Log") == use.name]
        cells = {channel.cells for channel in use.log.channels.values()}
        numbers = {flag.number for run in own for flag in run.flags} | {
            number
            for number, finding in enumerate(evaluation.findings, start=1)
            if finding.file == use.name or cells.intersection(finding.cells)
        }
        general = {flag.number for run in own for flag in run.flags if not flag.pointed}
        severities = {evaluation.findings[number - 1].severity for number in numbers - general}
        flagged = bool(severities - {Severity.NOTE})
        yield PlottedLog(
            use.name,
            anchors.pop(use.name, ""),
            len(use.log.time),
            own,
            sorted(numbers),
            [c for name, channel in use.log.channels.items() for c in _charts(use, name, channel)],
            [
                f"{name} from {plain(as_given(mean.start))} to {plain(as_given(mean.end))} s"
                for name, mean in use.windows
            ],
            flagged,
            index < OPEN_LOGS or flagged or any(run.exclusion for run in own),
        )


def _charts(use: LogUse, name: str, channel: Channel) -> Iterator[Chart]:
    """A channel's whole record and then, enlarged, the stretch of its longest mean under load."""
    finite, unit = np.isfinite(channel.values), channel.unit
    time, values = use.log.time[finite], channel.values[finite]

    def within(mean: Mean) -> NDArray[np.bool_]:
        return (time >= mean.start) & (time <= mean.end)

    def is_own(mean: Mean) -> bool:
        """A mean does not say which channel it is of, but it lies among that channel's samples."""
        samples = values[within(mean)]
        return len(samples) > 1 and bool(samples.min() <= mean.value <= samples.max())

    def chart(title: str, part: NDArray[np.bool_] | slice) -> Chart:
        series = trace("", time[part], values[part], unit)
        made = Chart.around(title + (unit.label and f" [{unit.label}]"), series.x, series.y, SIZE)
        made.add_line("trace", series.x, series.y)
        for label, mean in use.windows:
            shown = mean.value / unit.factor
            level = made.y.at(shown) if mean in own and made.y.holds(shown) else None
            made.windows.append(Window(made.x.at(mean.start), made.x.at(mean.end), level, label))
        return made

    if len(time) < 2:
        return
    own = [mean for _, mean in use.windows if is_own(mean)]
    yield chart(name, slice(None))
    if loaded := [m for m in own if abs(m.value - values[0]) > np.ptp(values) / 2]:
        yield chart(f"{name}, enlarged", within(max(loaded, key=lambda m: m.end - m.start)))
