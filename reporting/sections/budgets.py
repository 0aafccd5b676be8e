"""Uncertainty budgets as tables, the same for every method."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import median

from calc.evaluation import Evaluation, Result
from calc.metrology.budget import Line
from calc.metrology.curves import pooled
from calc.metrology.model import Distribution, Input
from calc.metrology.quantities import Quantity, Unit
from calc.metrology.rounding import as_given, last_place, shortest, significant, to_place
from calc.phrases import Phrase
from reporting.sections.results import (
    coordinate_columns,
    dof_of,
    joined,
    k_of,
    percent,
    point_in_words,
    statement,
    with_marks,
)
from reporting.typesetting.language import Language
from reporting.typesetting.notation import symbol_of, typeset
from reporting.typesetting.plots import Axis
from reporting.typesetting.tables import Column, Table, Value, to_common_place

POINTS_ACROSS = 10
MOST_POINTS_LISTED = 20
DISTRIBUTIONS = {
    Distribution.NORMAL: Phrase("normal"),
    Distribution.RECTANGULAR: Phrase("rectangular"),
    Distribution.TRIANGULAR: Phrase("triangular"),
    Distribution.ARCSINE: Phrase("arcsine"),
}


@dataclass(frozen=True)
class SourceAcrossPoints:
    """One source over several results. It has no line where a result has not that source."""

    quantity: Quantity
    name: str
    lines: list[Line | None]


def across(results: Sequence[Result]) -> list[SourceAcrossPoints]:
    found: dict[tuple[str, str, int], SourceAcrossPoints] = {}
    for index, result in enumerate(results):
        for line in pooled(result.budget.net_lines):
            # Two lines may have the same name, and neither may hide the other.
            symbol, name, twin = line.input.quantity.symbol, line.source.name, 0
            while (symbol, name, twin) in found and found[symbol, name, twin].lines[index]:
                twin += 1
            blank = SourceAcrossPoints(line.input.quantity, name, [None] * len(results))
            found.setdefault((symbol, name, twin), blank).lines[index] = line
    symbols = list(dict.fromkeys(symbol for symbol, _, _ in found))
    return sorted(found.values(), key=lambda source: symbols.index(source.quantity.symbol))


def sources_tables(evaluation: Evaluation, results: Sequence[Result]) -> Iterator[Table]:
    """Every source at every point, in one or two tables. Of more points, each source's range."""
    quantity, limits = results[0].quantity, evaluation.coverage.limits
    relative = quantity.relative and not limits and all(result.value for result in results)
    unit = "%" if relative else quantity.unit.difference_label
    parts = -(-len(results) // POINTS_ACROSS) if len(results) <= MOST_POINTS_LISTED else 1
    size = -(-len(results) // parts)
    place = naming(results)
    for start in range(0, len(results), size):
        part = results[start : start + size]
        sources = across(part)
        totals = ["B", "P", "U"] if limits else ["u_c", "U"]
        names = (
            [Phrase("Bias limit"), Phrase("Precision limit")] if limits else [Phrase("Combined")]
        )
        columns = [
            Column(
                "", [*(symbol_of(s.quantity) for s in sources), *map(typeset, totals)], style="s"
            ),
            Column(Phrase("Source"), [*(s.name for s in sources), *names, Phrase("Expanded")]),
        ]
        amounts = [
            _amounts(result, [source.lines[i] for source in sources], limits, relative)
            for i, result in enumerate(part)
        ]
        expanded = [
            percent(result.fraction(result.half_width)) if relative else result.rounded.uncertainty
            for result in part
        ]
        symbol = symbol_of(quantity)
        caption = Phrase("Contributions to the standard uncertainty of {symbol}", symbol=symbol)
        if limits:
            caption = Phrase("Sources of {symbol} as 95 % limits", symbol=symbol)
        if unit:
            caption = Phrase("{title} [{unit}]", title=caption, unit=unit)
        if len(part) > MOST_POINTS_LISTED:
            columns += _ranges([*zip(*amounts, strict=True), expanded], place)
            note = Phrase(
                "Each row is taken by itself over the {count} points, so the columns do not add "
                "up. The attached results.json has the budget of every point.",
                count=len(part),
            )
            yield Table(caption, columns, note, totals=len(totals))
            continue
        for name, column, last in zip(place.values[start:], amounts, expanded, strict=False):
            values = map(
                _not_zero, to_common_place(column, 4 if relative else 3), column, strict=True
            )
            columns.append(Column(Phrase("{value}", value=name), [*values, last]))
        groups = [("", 2), (titled(place), len(part))]
        yield Table(caption, columns, totals=len(totals), groups=groups)


def _ranges(rows: Sequence[Sequence[float | Decimal | None]], place: Column) -> list[Column]:
    """Each row's least, median and greatest amount, over the points that have one."""
    present = [{i: float(x) for i, x in enumerate(row) if x is not None} for row in rows]
    statistics = ((Phrase("Least"), min), (Phrase("Median"), median), (Phrase("Greatest"), max))
    columns = [
        Column(title, [significant(of(list(row.values())), 2) for row in present])
        for title, of in statistics
    ]
    places = [place.values[max(row, key=row.__getitem__)] for row in present]
    return [*columns, Column(Phrase("{place} of the greatest", place=titled(place)), places)]


def _amounts(
    result: Result, lines: Sequence[Line | None], limits: bool, relative: bool
) -> list[float | None]:
    scale = 100 / abs(result.value) if relative else result.quantity.unit.show_difference(1.0)
    each = [line.contribution * (2 if limits else 1) * scale if line else None for line in lines]
    return [*each, *(total * scale for total in ([result.B, result.P] if limits else [result.u]))]


def _not_zero(rounded: Decimal | None, amount: float | None) -> Value:
    """A contribution for a table, where one too small for the last place shows as small."""
    if rounded is None or rounded or not amount:
        return rounded
    return Phrase("< {least}", least=Decimal(1).scaleb(last_place(rounded)))


def titled(column: Column) -> str:
    return (
        Phrase("{title} [{unit}]", title=column.heading, unit=column.unit)
        if column.unit
        else column.heading
    )


def naming(results: Sequence[Result]) -> Column:
    """What tells the points apart: their first coordinate if that will do, or else their names."""
    first, *others = coordinate_columns(results)
    if len(set(first.values)) == len(results) or not others:
        return first
    return Column(Phrase("Run"), [result.point.name for result in results])


def axis_of_points(results: Sequence[Result], language: Language) -> Axis:
    place = naming(results)
    return Axis(titled(place), names=[language.text(value) for value in place.values])


def full_budget(result: Result) -> Table:
    """One result's budget, in the columns of EA-4/02."""
    lines, unit = result.budget.lines, result.quantity.unit
    firsts = [
        index == 0 or line.input is not lines[index - 1].input for index, line in enumerate(lines)
    ]

    def without_duplicates(values: Sequence[Value]) -> list[Value]:
        return [value if first else None for value, first in zip(values, firsts, strict=True)]

    own_units = [line.input.quantity.unit for line in lines]
    uncertainties = [
        significant(u.show_difference(line.source.u), 3)
        for u, line in zip(own_units, lines, strict=True)
    ]
    kinds = [
        Phrase(
            "{type}, {distribution}",
            type="A" if line.source.type_a else "B",
            distribution=DISTRIBUTIONS[line.source.distribution],
        )
        for line in lines
    ]
    quotients = [_quotient(unit, own) for own in own_units]
    contributions = [
        significant(unit.show_difference(u), 3)
        for u in (*(line.contribution for line in lines), result.u)
    ]
    columns = [
        Column(
            "",
            [
                *without_duplicates([symbol_of(line.input.quantity) for line in lines]),
                symbol_of(result.quantity),
            ],
            style="s",
        ),
        Column(Phrase("Source"), [*(line.source.name for line in lines), Phrase("Combined")]),
        Column(
            Phrase("Estimate"),
            [*without_duplicates([estimate(line.input) for line in lines]), result.rounded.value],
        ),
        Column(typeset("u"), [*uncertainties, None]),
        Column(Phrase("Unit"), [*(u.label for u in own_units), unit.label], style="s"),
        Column(Phrase("Type, distribution"), [*kinds, None], style="s"),
        Column(
            typeset("ν_i"),
            [*(dof_of(line.source.dof) for line in lines), dof_of(result.dof)],
            style="n",
        ),
        Column(typeset("c"), [*(per_unit(line, unit) for line in lines), None], style="n"),
        *([Column(Phrase("Unit of $c$"), [*quotients, None], style="s")] if any(quotients) else []),
        Column(typeset("|c|·u"), contributions, unit.difference_label),
        Column(
            Phrase("Share"), [*(to_place(100 * line.share, -1) for line in lines), None], "%", "n"
        ),
    ]
    symbol = symbol_of(result.quantity)
    caption = Phrase("Budget of {symbol}", symbol=symbol)
    if result.point.coordinates and isinstance(result.point.coordinates[0].value, str):
        caption = Phrase("{symbol} ({points})", symbol=caption, points=point_in_words(result))
    elif result.point.coordinates:
        caption = Phrase(
            "Budget of {symbol} at {point}", symbol=symbol, point=point_in_words(result)
        )
    note: str = Phrase(
        "Result: {result}, with $k$ = {k}.", result=statement(result), k=k_of(result.k)
    )
    if math.isfinite(result.dof):
        note = joined(note, Phrase("The last row gives $ν_eff$."))
    if result.states_interval:
        note = Phrase(
            "This budget is of first order. Monte Carlo gives {result}.", result=statement(result)
        )
    if result.model.in_force:
        note = Phrase(
            "{result} Some inputs are correlated: each share includes half of the covariances.",
            result=note,
        )
    if len(result.budget.net_lines) < len(lines):
        shared = Phrase("Lines of one systematic source are one error, and add with their signs.")
        note = joined(note, shared)
    return Table(caption, columns, with_marks(note, [result]), totals=1)


def per_unit(line: Line, unit: Unit) -> Decimal:
    """A sensitivity in the result's unit per the input's."""
    return significant(line.sensitivity * line.input.quantity.unit.factor / unit.factor, 4)


def _quotient(result: Unit, given: Unit) -> str:
    """The unit of a sensitivity, or nothing where it is a pure number.

    >>> _quotient(Unit("N"), Unit("m/s")), _quotient(Unit(), Unit("°C"))
    ('N/(m/s)', '1/K')
    """
    if result.difference_label == given.difference_label:
        return ""
    if not given.label:
        return result.difference_label
    above, below = (
        f"({label})" if any(sign in label for sign in "/·* ") else label
        for label in (result.difference_label or "1", given.difference_label)
    )
    return f"{above}/{below}"


def estimate(item: Input) -> Decimal:
    """An input's value: as typed or, if worked out, to one place beyond its u's two digits."""
    unit = item.quantity.unit
    value = unit.show(item.value)
    typed = as_given(value)
    if not item.u or (
        abs(float(typed) - value) <= 1e-12 * abs(value) and len(typed.as_tuple().digits) <= 6
    ):
        return typed
    place = last_place(significant(unit.show_difference(item.u), 3))
    return to_place(value, max(place, last_place(shortest(value))))
