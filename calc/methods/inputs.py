"""What a method builds its models with: the campaign's values as inputs, and results from them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import fmean
from typing import Any

from calc.evaluation import Point, Result, SingleRun
from calc.findings import InputError, error, stop_on_errors
from calc.methods.stated import stated_source
from calc.metrology.budget import propagate
from calc.metrology.correlations import with_statements
from calc.metrology.coverage import Coverage
from calc.metrology.model import Correlation, Input, Model, Source, Statement, mean_of
from calc.metrology.quantities import Quantity, Unit
from calc.phrases import Phrase
from calc.rules.size import BudgetSize
from calc.workbook import limits
from calc.workbook.campaign import Campaign, Entry, Row, ranges
from calc.workbook.deferred_units import resolve_value
from calc.workbook.faults import quoted
from calc.workbook.schema.declaration import Column, Layout
from calc.workbook.tables.rows import missing_quantity
from calc.workbook.values import units

NO_POINT = Point()


@dataclass(frozen=True)
class Inputs:
    """Makes a campaign's values into inputs, those into models, and models into results.

    `linked` are the inputs of the calibration that the campaign uses, if that is another. `cited`
    are those of the other tests that it names, each in one `condition` if it has any.
    """

    campaign: Campaign
    layout: Layout
    coverage: Coverage
    linked: Inputs | None = None
    cited: Mapping[str, Inputs] = field(default_factory=dict)
    condition: str = ""
    size: BudgetSize = field(default_factory=BudgetSize, compare=False)

    def linked_by(self, name: str) -> Inputs | None:
        """The inputs of the test whose workbook that field names. Their cells carry its name."""
        return self.cited.get(name) if name in self.campaign.fields else None

    def used_rows(self, sheet: str) -> tuple[Row, ...]:
        """The rows that are not excluded. A sheet that has rows must have some left."""
        rows = self.campaign.rows(sheet)
        used = tuple(row for row in rows if "Exclude" not in row)
        if rows and not used:
            cells = ranges(row["Exclude"].cell for row in rows)
            message = f"Every row of {sheet} is excluded."
            raise InputError(error("sheet-empty", message, "Keep at least one.", *cells))
        return used

    def force_unit(self, default: Unit | None = None) -> Unit:
        """The unit in which the certificate prints forces."""
        newton = units.parse_unit("N", units.FORCE)
        if typed := self.campaign.fields.get("Force unit"):
            one = Entry(1.0, typed.cell, Unit(str(typed.value)))
            return resolve_value(self.campaign, one, "Force unit", newton).unit
        return default or newton

    def describe(self, symbol: str, unit: Unit | None = None) -> Quantity:
        """A declared input, in the given unit or else in the one that the workbook uses."""
        column = self._column(symbol)
        given = self.campaign.quantity(symbol)
        if unit is None:
            unit = given.unit if given else units.parse_unit(column.unit, column.dimension)
        return column.quantity(unit)

    def given(self, symbol: str, default: float | None = None, at: Point = NO_POINT) -> Input:
        """A value of `Quantities` with its stated sources, or else the default with them."""
        entry = self.campaign.quantity(symbol)
        if entry is not None:
            return self.measured(self.describe(symbol), entry.number, at, cells=(entry.cell,))
        if default is None:
            raise InputError(missing_quantity(self._column(symbol)))
        return self.measured(self.describe(symbol), default, at)

    def require(self, *symbols: str) -> None:
        """Raise `InputError` for all of these symbols that `Quantities` lacks, at once."""
        lacking = (symbol for symbol in symbols if not self.campaign.quantity(symbol))
        stop_on_errors(missing_quantity(self._column(symbol)) for symbol in lacking)

    def column(self, name: str, at: Point, unit: Unit | None = None) -> Input:
        """The mean of a column over a point's rows, with its stated sources."""
        entries = [row[name] for row in at.rows]
        value = exact_mean([entry.number for entry in entries])
        cells = ranges(entry.cell for entry in entries)
        return self.measured(self.describe(name, unit or entries[0].unit), value, at, cells=cells)

    def measured(
        self,
        quantity: Quantity,
        value: float,
        at: Point = NO_POINT,
        own: Iterable[Source] = (),
        cells: Sequence[str] = (),
    ) -> Input:
        """An input with the method's own sources, then those that `Uncertainties` states."""
        lines = self._lines.get(quantity.symbol, ())
        self.size.add(len(lines))
        stated = (
            stated_source(self.campaign, line, quantity, value, at.rows, at.key) for line in lines
        )
        return Input(quantity, value, (*own, *stated), tuple(cells), point=at.key)

    def model(
        self,
        function: Callable[..., Mapping[str, Any]],
        inputs: Iterable[Input],
        correlations: Iterable[Correlation] = (),
    ) -> Model:
        """A model of these inputs, with the method's own correlations and the stated ones."""
        inputs = tuple(inputs)
        pairs = with_statements(inputs, correlations, self._correlated)
        self.size.add(len(pairs))
        return Model(function, inputs, pairs)

    def results(
        self, model: Model, measurands: Iterable[Quantity], at: Point = NO_POINT, repeats: int = 1
    ) -> list[Result]:
        """The measurands of a model, with their budgets and coverage factors.

        Where the inputs are means of `repeats` runs, a single run's uncertainty is added.
        """
        budgets = propagate(model)
        singles = propagate(_for_one_run(model, at, repeats)) if repeats > 1 else budgets
        results = []
        for quantity in measurands:
            budget, one = budgets[quantity.symbol], singles[quantity.symbol]
            self.size.add(len(budget.lines))
            repeated = repeats > 1 and any(line.key == _scatter_key(at) for line in budget.lines)
            single = SingleRun(one.u, one.dof, self.coverage.factor(one.dof)) if repeated else None
            k = self.coverage.factor(budget.dof)
            results.append(Result(quantity, at, model, budget, k, single))
        return results

    def require_correlations(self) -> None:
        """Raise `InputError` for every row of `Correlations` that cannot hold."""
        self._correlated  # noqa: B018

    def _column(self, symbol: str) -> Column:
        return next(column for column in self.layout.measured() if column.key == symbol)

    @cached_property
    def _lines(self) -> dict[str, list[Row]]:
        """The lines of `Uncertainties`, by the symbol that they apply to."""
        lines: dict[str, list[Row]] = {}
        for line in self.campaign.rows("Uncertainties"):
            lines.setdefault(line.text("Applies to"), []).append(line)
        return lines

    @cached_property
    def _correlated(self) -> list[Statement]:
        pairs: dict[frozenset[str], Statement] = {}
        faults = []
        for row in self.campaign.rows("Correlations"):
            symbols = []
            for typed in (row["First"], row["Second"]):
                name = str(typed.value)
                if column := self.layout.find(name):
                    symbols.append(column.key)
                else:
                    message = f"{quoted(name)} is no input of this campaign."
                    faults.append(error("symbol-unknown", message, "Mend the symbol.", typed.cell))
            if abs(row["r"].number) > 1:
                message = "A correlation coefficient lies between −1 and 1."
                faults.append(error("out-of-range", message, "Correct it.", row["r"].cell))
            if len(symbols) == 2:
                if symbols[0] == symbols[1] or frozenset(symbols) in pairs:
                    message = "This pair is given twice, or names one input twice."
                    faults.append(error("name-twice", message, "Remove the row.", row.span))
                if (
                    math.prod(len(self._lines.get(s, ())) for s in symbols)
                    > limits.CORRELATED_PAIRS
                ):
                    message = (
                        f"This correlates more than {limits.CORRELATED_PAIRS:,} pairs of sources."
                    )
                    faults.append(error("too-large", message, "Combine small sources.", row.span))
                pairs[frozenset(symbols)] = Statement(
                    symbols[0], symbols[1], row["r"].number, (row["r"].cell,)
                )
        stop_on_errors(faults)
        return list(pairs.values())


def point_names(rows: Sequence[Row]) -> list[str]:
    """Each row's Point, as it was first spelled. All rows have one, or none."""
    unnamed = [cell for row in rows if "Point" not in row for cell in row.cells("Point")]
    if unnamed and any("Point" in row for row in rows):
        remedy = "Give every run a Point, or none."
        raise InputError(error("value-missing", "Point is empty.", remedy, *ranges(unnamed)))
    spelled: dict[str, str] = {}
    return [spelled.setdefault(row.text("Point").casefold(), row.text("Point")) for row in rows]


def exact_mean(values: Sequence[float]) -> float:
    """The mean, exact for equal values, so that a typed speed comes back digit for digit."""
    return values[0] + fmean(value - values[0] for value in values)


def mean_of_repeats(
    values: Sequence[float], at: Point, cells: Sequence[str]
) -> tuple[float, list[Source]]:
    """A point's mean and, where it has repeats, their s/√n."""
    if len(values) == 1:
        return values[0], []
    mean, scatter = mean_of(values, Phrase("Repeatability"), _scatter_key(at))
    return mean, [replace(scatter, cells=tuple(cells))]


def _scatter_key(at: Point) -> str:
    return f"scatter at {at.key}"


def _for_one_run(model: Model, at: Point, repeats: int) -> Model:
    def widened(source: Source) -> Source:
        own = source.key == _scatter_key(at)
        return replace(source, u=source.u * math.sqrt(repeats)) if own else source

    inputs = (replace(item, sources=tuple(map(widened, item.sources))) for item in model.inputs)
    return replace(model, inputs=tuple(inputs))
