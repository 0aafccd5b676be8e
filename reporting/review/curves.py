"""One measured column as a plot, with its trends and its residuals."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calc.metrology.rounding import as_given, with_unit
from calc.metrology.series import Vector
from calc.metrology.trend import Trend, trend
from calc.workbook.campaign import Entry
from calc.workbook.schema.declaration import Column
from reporting.review.chart import COLOURS, Chart, Dot
from reporting.review.runs import Flag, Run
from reporting.typesetting.language import written

SIZE = 560, 220
HIDDEN = 0.5
"""Residuals get a plot when they span less than this part of the readings."""
SAME = 0.01
"""Values of a setting within this part of each other are one step of it."""
FAR = 2
"""An excluded run so many times the others' range away does not stretch the scale."""


@dataclass(frozen=True)
class Panel:
    """A column's plot and, where that would hide a bad run, the plot of its residuals.

    `findings` are the numbers of those that ring a run in it.
    """

    charts: list[Chart]
    along: str
    findings: list[int]

    @property
    def flagged(self) -> bool:
        return any(dot.state == "flagged" for dot in self.charts[0].dots)


@dataclass(frozen=True)
class _Readings:
    """The runs that have a value in one column, in the units of the first of them."""

    runs: list[Run]
    order: list[int]
    """Their places among the sheet's runs."""
    x: Vector
    y: Vector
    relative: bool
    trends: list[tuple[Trend, list[int]]]
    """Each with the places of its runs."""
    expected: Vector

    @cached_property
    def used(self) -> list[bool]:
        return [not run.exclusion for run in self.runs]

    @cached_property
    def residuals(self) -> Vector:
        with np.errstate(all="ignore"):
            return 100 * (self.y / self.expected - 1) if self.relative else self.y - self.expected

    @property
    def hidden(self) -> bool:
        """Whether the readings' own plot is too coarse for their scatter about the trends."""
        apart = (self.y - self.expected)[np.isfinite(self.expected) & self.used]
        if not len(apart):
            return False
        return bool(1e-9 < np.ptp(apart) / (np.ptp(self.y[self.used]) or 1) < HIDDEN)


@dataclass(frozen=True)
class Curves:
    """A sheet's runs, each with the group that gives it its mark, and that of its trend.

    The columns with `relative` symbols scatter in proportion to their values. `terms` stand in
    place of some columns' names.
    """

    runs: list[Run]
    marks: Sequence[str]
    parts: Sequence[str]
    relative: set[str]
    terms: Mapping[str, str]

    @cached_property
    def styles(self) -> dict[str, int]:
        pairs = zip(self.runs, self.marks, strict=True)
        names = dict.fromkeys(mark for run, mark in pairs if run.values)
        return {name: index for index, name in enumerate(names)}

    def term(self, name: str) -> str:
        return self.terms.get(name, name)

    def title(self, column: Column, run: Run) -> str:
        """A column's name and unit, with its meaning where the name is only a symbol."""
        unit, name = run.values[column.name].unit.label, self.term(column.name)
        is_word = len(column.name) > 3 and column.name.casefold() in column.label.casefold()
        if column.label and not is_word and name == column.name:
            name = f"{column.label}, {name}"
        return f"{name} [{unit}]" if unit else name

    def has_with_each(self, setting: Column, column: Column) -> bool:
        """Whether every run that counts and has this column has the setting too."""
        counting = [r for r in self.runs if column.name in r.values and not r.exclusion]
        return bool(counting) and all(setting.name in run.values for run in counting)


@dataclass(frozen=True)
class Plot:
    """A column against a setting, or else in the sheet's order.

    `held` are other settings that it depends on. They are fixed along each trend.
    """

    curves: Curves
    along: Column | None
    column: Column
    held: Sequence[Column] = ()

    def shows(self, run: Run) -> bool:
        return all(own.name in run.values for own in (self.along, self.column) if own)

    @property
    def scatter(self) -> float:
        """The distance from the trends within which four runs of five lie, over their range."""
        readings = self._readings
        distances = np.nan_to_num(np.abs(readings.y - readings.expected), nan=math.inf)
        usual = float(np.quantile(distances[readings.used], 0.8, method="lower"))
        return usual / (float(np.ptp(readings.y[readings.used])) or 1)

    def panel(self, flags: Sequence[Sequence[Flag]]) -> Panel:
        """The plot as drawn. `flags` are those that it shows, for each of the sheet's runs."""
        readings, along, column = self._readings, self.along, self.column

        def chart(title: str, y: Vector) -> Chart:
            within = (_within_reach(values, readings.used) for values in (readings.x, y))
            made = Chart.around(title, next(within), next(within), SIZE, counted=not along)
            for index, across, up in zip(readings.order, readings.x, y, strict=True):
                if math.isfinite(up):
                    made.dots.append(self._dot(made, index, flags[index], (across, up)))
            made.dots.sort(key=lambda dot: ("", "doubted", "excluded", "flagged").index(dot.state))
            return made

        first = readings.runs[0]
        charts = [chart(self.curves.title(column, first), readings.y)]
        marks = [self.curves.marks[index] for index in readings.order]
        for fitted, places in readings.trends:
            ends = readings.x[[place for place in places if readings.used[place]]]
            x = np.linspace(ends.min(), ends.max(), 40 if along else 2)
            style = {self.curves.styles[marks[place]] for place in places}
            kind = f"trend s{style.pop() % COLOURS}" if len(style) == 1 else "trend"
            charts[0].add_line(kind, x.tolist(), fitted(x).tolist())

        if readings.hidden and not self.held:
            label = "%" if readings.relative else first.values[column.name].unit.difference_label
            base = "its trend" if along else "the median of its repeats"
            title = f"{self.curves.term(column.name)} less {base}"
            charts.append(chart(title + (label and f" [{label}]"), readings.residuals))
            charts[1].add_line("zero", [charts[1].x.low, charts[1].x.high], [0, 0])
        caption = self.curves.title(along, first) if along else "Order in the sheet"
        if self.held and readings.trends:
            caption += f"; a line follows the runs at one {' and '.join(c.name for c in self.held)}"
        counting = (index for index in readings.order if not self.curves.runs[index].exclusion)
        return Panel(charts, caption, sorted({f.number for i in counting for f in flags[i]}))

    @cached_property
    def _readings(self) -> _Readings:
        along, column = self.along, self.column
        order = [n for n, run in enumerate(self.curves.runs) if self.shows(run)]
        runs = [self.curves.runs[n] for n in order]

        def shown(name: str) -> Vector:
            unit = runs[0].values[name].unit
            return np.array([unit.show(run.values[name].number) for run in runs])

        x, y = shown(along.name) if along else np.array(order) + 1.0, shown(column.name)
        positive = all(v > 0 or r.exclusion for r, v in zip(runs, y, strict=True))
        relative = positive and column.key in self.curves.relative
        groups: dict[tuple[str, str], list[int]] = {}
        for place, (index, run) in enumerate(zip(order, runs, strict=True)):
            point = "" if along else run.row.text("Point")
            groups.setdefault((self.curves.parts[index], point), []).append(place)
        trends, expected = [], np.full(len(runs), np.nan)
        for places in groups.values():
            used = [place for place in places if not runs[place].exclusion]
            sound = [place for place in used if not runs[place].is_astray(column)]
            across = x[sound] if along and not _one_setting(x[sound], x) else np.zeros(len(sound))
            if fitted := trend(across, y[sound], relative, len(used) - len(sound)):
                trends.append((fitted, places))
                expected[places] = fitted(x[places])
        return _Readings(runs, order, x, y, relative, trends, expected)

    def _dot(self, chart: Chart, index: int, flags: Sequence[Flag], at: tuple[float, float]) -> Dot:
        run, group = self.curves.runs[index], self.curves.marks[index]
        names = [own.name for own in (self.along, *self.held, self.column) if own]
        facts = [
            f"{self.curves.term(n)} = {in_short(run.values[n])}" for n in names if n in run.values
        ]
        facts += [f"F{flag.number} {flag.finding.code}" for flag in flags]
        state = "flagged" if any(flag.pointed for flag in flags) else "doubted" if flags else ""
        if run.exclusion:
            state = "excluded"
            facts.append(f"excluded: {run.exclusion.reason}")
        label = run.short_name if state in ("flagged", "excluded") else ""
        if not (chart.x.holds(at[0]) and chart.y.holds(at[1])):
            label += ", off the scale"
        return Dot(
            chart.x.at(at[0]),
            chart.y.at(at[1]),
            self.curves.styles[group],
            state,
            label,
            "; ".join(filter(None, [f"Run {run.name}", group, *facts])),
            run.anchor if state else run.anchor.removeprefix("run-"),
        )


def panels_of(plots: Sequence[Plot]) -> list[Panel]:
    """The plots of one sheet, each with the findings that belong in it."""
    runs = plots[0].curves.runs if plots else []
    flags: list[list[list[Flag]]] = [[[] for _ in runs] for _ in plots]
    for index, run in enumerate(runs):
        for flag in run.flags:
            for place in _places(flag, run, plots):
                flags[place][index].append(flag)
    return [plot.panel(own) for plot, own in zip(plots, flags, strict=True)]


def _places(flag: Flag, run: Run, plots: Sequence[Plot]) -> list[int]:
    """The plots of the readings that a finding names; else those along a setting that it names.

    One that names a thrust and its rate is thus not shown in every plot against that rate. One
    that names nothing plotted is shown once.
    """
    having = [(place, plot) for place, plot in enumerate(plots) if plot.shows(run)]
    return (
        [place for place, plot in having if plot.column.name in flag.columns]
        or [place for place, plot in having if plot.along and plot.along.name in flag.columns]
        or [place for place, _ in having[:1]]
    )


def _one_setting(own: Vector, every: Vector) -> bool:
    """Whether a curve's runs are mere repeats, in a plot whose other curves lie elsewhere."""
    return not len(own) or bool(np.ptp(own) < SAME * min(np.abs(own).max(), 5 * np.ptp(every)))


def in_short(entry: Entry) -> str:
    """A number as it was typed, with its unit."""
    return with_unit(written(as_given(entry.unit.show(entry.number))), entry.unit.label)


def _within_reach(values: Vector, used: Sequence[bool]) -> list[float]:
    """The values that a scale must hold: all but those of excluded runs that lie far off."""
    counting = values[np.isfinite(values) & used]
    reach = FAR * np.ptp(counting) if len(counting) else 0
    if not reach:
        return list(values)
    return [v for v in values if counting.min() - reach <= v <= counting.max() + reach]
