"""What is plotted against what: a sheet's settings, its groups of runs, and its readings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median

from calc.evaluation import CONDITION, Point
from calc.metrology.rounding import significant, with_unit
from calc.workbook.schema.declaration import Column, Kind, Need, Sheet
from calc.workbook.values import units
from reporting.review.chart import COLOURS
from reporting.review.curves import SAME, Curves, Plot, in_short
from reporting.review.runs import Run, measured_columns
from reporting.typesetting.language import written

CLOSE = 0.03
"""A reading follows a setting if it scatters about its trends by less than this of its range."""
_NO_GROUPS = ("Run", "Point", "Exclude")
_DRIFTING = ("Temperature", "Zero")
"""These change as the day goes on, and not with a setting."""


def plots_of(
    sheet: Sheet,
    runs: list[Run],
    points: Sequence[Point],
    relative: set[str],
    terms: Mapping[str, str],
) -> tuple[Curves, list[Plot]]:
    """A sheet's groups of runs, and a plot or more of each column that varies.

    `points` are those of the sheet's results. The `relative` symbols scatter in proportion.
    `terms` stand in place of some columns' names.
    """
    filled = [c for c in measured_columns(sheet) if any(c.name in run.values for run in runs)]
    varying = [c for c in filled if len({r.values[c.name].number for r in _having(runs, c)}) > 1]
    steps = {column.name: _steps(runs, column) for column in varying}
    curves = Curves(runs, *_by_words(sheet, runs, points), relative, terms)
    design = _Design(curves, steps)

    located = {c.quantity.symbol for point in points for c in point.coordinates}
    settings = [c for c in _settings(sheet, filled, points, located) if c in varying]
    settings = [c for c in settings if design.count(c) > 1] or settings
    rate = next((c for c in varying if c.dimension == units.ROTATION and not c.exact), None)
    if rate and rate not in settings and design.is_set(rate, settings):
        settings = [c for c in settings if design.count(c) > 1] + [rate]
    if stepped := design.stepped(settings, [c for c in settings if c.key in located or c is rate]):
        own = steps[stepped.name]
        curves = replace(curves, marks=_joined(own, curves.marks), parts=_joined(own, curves.parts))
        settings.remove(stepped)

    readings = [c for c in varying if c not in settings and c is not stepped]
    readings.sort(key=lambda column: column.need is not Need.ALWAYS)
    return curves, list(_Design(curves, steps).plots(settings, readings))


@dataclass(frozen=True)
class _Design:
    """How a test was laid out. `steps` has, by column, the step at which each run was made."""

    curves: Curves
    steps: dict[str, list[str]]

    def count(self, column: Column) -> int:
        pairs = zip(self.curves.runs, self.steps[column.name], strict=True)
        return len({step for run, step in pairs if step and not run.exclusion})

    def swept(self, column: Column, held: Column) -> float:
        """The part of the runs that lie in sweeps of one column at a fixed step of another."""
        sweeps: dict[tuple[str, str], list[str]] = {}
        rows = zip(self.curves.parts, self.steps[held.name], self.steps[column.name], strict=True)
        for run, (part, fixed, step) in zip(self.curves.runs, rows, strict=True):
            if fixed and step and not run.exclusion:
                sweeps.setdefault((part, fixed), []).append(step)
        total = sum(map(len, sweeps.values()))
        return sum(len(own) for own in sweeps.values() if len(set(own)) > 1) / (total or 1)

    def crossed(self, one: Column, other: Column) -> bool:
        """Whether two settings were chosen apart, so that neither stands for the other."""
        return bool(self.swept(one, other) or self.swept(other, one))

    def is_set(self, rate: Column, settings: Sequence[Column]) -> bool:
        """Whether a shaft's rate was varied on purpose, and did not just follow the speed."""
        others = (self.crossed(rate, setting) for setting in settings)
        return self.count(rate) > 1 and all(others)

    def stepped(self, settings: Sequence[Column], able: Sequence[Column]) -> Column | None:
        """The setting at each of whose steps another was swept, as a nozzle's size or a speed."""
        found = [
            held
            for held in able
            if any(self.swept(other, held) > 0.75 for other in settings if other is not held)
        ]
        return min(found, key=lambda held: max(self.count(held), COLOURS), default=None)

    def plots(self, settings: Sequence[Column], readings: Sequence[Column]) -> Iterator[Plot]:
        """The readings' plots, and then one of each setting that is the axis of none."""
        plots = [plot for column in readings for plot in self._of(column, settings)]
        yield from plots
        axes = [plot.along for plot in plots if plot.along]
        for setting in settings:
            if setting not in axes:
                along = next((a for a in axes if self.curves.has_with_each(a, setting)), None)
                yield Plot(self.curves, along, setting)

    def _of(self, column: Column, settings: Sequence[Column]) -> list[Plot]:
        """A reading against the setting that it follows, or against each that it depends on."""
        curves = self.curves
        plots = [Plot(curves, s, column) for s in settings if curves.has_with_each(s, column)]
        if not plots or (column.name in _DRIFTING and not column.exact):
            return [Plot(curves, None, column)]
        best = min(plots, key=lambda plot: plot.scatter)
        axes = [plot.along for plot in plots if plot.along]
        if best.scatter < CLOSE or not any(self.crossed(axis, axes[0]) for axis in axes[1:]):
            return [best]
        return [self._holding([a for a in axes if a is not axis], axis, column) for axis in axes]

    def _holding(self, held: Sequence[Column], along: Column, column: Column) -> Plot:
        parts = _joined(self.curves.parts, *(self.steps[other.name] for other in held))
        return Plot(replace(self.curves, parts=parts), along, column, held)


def _having(runs: Sequence[Run], column: Column) -> list[Run]:
    return [run for run in runs if column.name in run.values]


def _joined(*names: Sequence[str]) -> list[str]:
    return [", ".join(filter(None, own)) for own in zip(*names, strict=True)]


def _settings(
    sheet: Sheet, filled: list[Column], points: Sequence[Point], located: set[str]
) -> list[Column]:
    """The columns that locate results, or else the sheet's first.

    That is for a sheet without results of its own, or with results at a number that is worked
    out, as J is.
    """
    if len({point.key for point in points}) == 1 and len(points[0].rows) > 1:
        return []  # Repeats of one point, whose settings differ by their noise alone.
    if found := [column for column in filled if column.key in located]:
        return found
    at_numbers = any(not isinstance(c.value, str) for point in points for c in point.coordinates)
    return filled[:1] if filled[1:] and not sheet.open and (at_numbers or not points) else []


def _steps(runs: Sequence[Run], column: Column) -> list[str]:
    """For each run, the name of the column's step at which it was made; empty without a value."""
    entries = sorted((r.values[column.name] for r in _having(runs, column)), key=lambda e: e.number)
    groups = [entries[:1]]
    for entry in entries[1:]:
        if entry.number - groups[-1][0].number > SAME * abs(entry.number):
            groups.append([])
        groups[-1].append(entry)
    names: dict[float, str] = {}
    for group in groups:
        unit, numbers = group[0].unit, [entry.number for entry in group]
        if numbers[0] == numbers[-1]:
            name = in_short(group[0])
        else:
            name = with_unit(written(significant(unit.show(median(numbers)), 3)), unit.label)
        names |= dict.fromkeys(numbers, f"{column.name} {name}")
    return [names[r.values[column.name].number] if column.name in r.values else "" for r in runs]


def _by_words(
    sheet: Sheet, runs: list[Run], points: Sequence[Point]
) -> tuple[list[str], list[str]]:
    """For each run, the group of its mark and that of its trend, by the columns of words.

    Such a column parts the trends where it locates results, as a condition does, or where it is
    free text that no result averages over. Rising and falling loads thus keep one trend.
    """
    located = {CONDITION.symbol} | {c.quantity.symbol for p in points for c in p.coordinates}
    marks = parts = [""] * len(runs)
    for column in sheet.columns:
        if column.kind not in (Kind.TEXT, Kind.CHOICE) or column.name in _NO_GROUPS:
            continue
        words = [run.row.text(column.name) for run in runs]
        if len(set(words)) > 1 and (column.name in located or len(set(words)) < len(runs)):
            names = [word and f"{column.name} {word}" for word in words]
            marks = _joined(marks, names)
            mixed = any(len({row.text(column.name) for row in p.rows}) > 1 for p in points)
            if column.name in located or (column.kind is Kind.TEXT and not mixed):
                parts = _joined(parts, names)
    return marks, parts
