"""Readings that are unlikely to be what the instrument showed. Each method says where to look."""

from collections.abc import Callable, Iterator, Sequence
from statistics import median

from calc.findings import Finding, warning
from calc.metrology import outliers
from calc.metrology.rounding import shortest, with_unit
from calc.workbook.campaign import Entry, ranges

MANY_DIGITS = 4
_KEPT = "It stays in the results until you give a reason under Exclude."
Pair = tuple[Entry, Entry]
Finder = Callable[[list[float], list[float]], list[tuple[int, float]]]
"""From x and y, the places of the points that are off, each with the y expected there."""


def _shown(entry: Entry, value: float) -> str:
    return with_unit(f"{entry.unit.show(value):.4g}", entry.unit.label)


def step_of(entries: Sequence[Entry]) -> float:
    """The resolution with which these entries were typed, in SI."""
    return outliers.resolution([e.unit.show(e.number) for e in entries]) * entries[0].unit.factor


def off_trend(
    name: str, against: str, pairs: Sequence[Pair], find: Finder = outliers.off_trend
) -> Iterator[Finding]:
    """A warning for each pair of x and y that lies off its neighbours' trend.

    Either cell may be the wrong one, so both are named.
    """
    return points_off_trend(name, against, [[pair] for pair in pairs], find)


def points_off_trend(
    name: str, against: str, points: Sequence[Sequence[Pair]], find: Finder
) -> Iterator[Finding]:
    """As `off_trend`, for points with repeats. It names those of the repeats that are off.

    A point counts by its median, so that one wild repeat among several is not reported twice.
    """
    places = [median(x.number for x, _ in point) for point in points]
    values = [[y.number for _, y in point] for point in points]
    centres = [median(own) for own in values]
    for index, expected in find(places, centres):
        faulty = outliers.at_fault(values[index], centres[index], expected)
        xs, ys = zip(*(points[index][place] for place in faulty), strict=True)
        message = (
            f"{name} is {_shown(ys[0], median(y.number for y in ys))} at {against} = "
            f"{_shown(xs[0], places[index])}, "
            f"where its neighbours' trend gives {_shown(ys[0], expected)}."
        )
        cells = (*ranges(y.cell for y in ys), *ranges(x.cell for x in xs))
        remedy = f"Check {'these' if ys[1:] else 'both'} cells. {_KEPT}"
        yield warning("off-trend", message, remedy, *cells)


def among_repeats(
    groups: Sequence[Sequence[Entry]], values: Sequence[Sequence[float]] = ()
) -> Iterator[Finding]:
    """Warnings of a repeat far from the others of its group, and of repeats that look copied.

    `values` are the entries brought to common conditions, where they need that.
    """
    values = values or [[entry.number for entry in group] for group in groups]
    for number, place in outliers.among_repeats(values, [step_of(group) for group in groups]):
        entry = groups[number][place]
        message = f"{_shown(entry, entry.number)} lies far from the other repeats of its point."
        yield warning("outlier", message, f"Check it. {_KEPT}", entry.cell)
    same = [
        g for g in groups if len(g) > 2 and len({e.number for e in g}) == 1 and has_many_digits(g)
    ]
    if same:
        message = "These repeats are equal digit for digit, so they show no scatter."
        cells = ranges(entry.cell for group in same for entry in group)
        yield warning(
            "readings-copied",
            message,
            "Enter each as it was read, or state the resolution.",
            *cells,
        )


def has_many_digits(entries: Sequence[Entry]) -> bool:
    """Whether the entries have so many digits that real readings would hardly agree in all."""
    typed = (shortest(entry.unit.show(entry.number)) for entry in entries)
    return max(len(number.as_tuple().digits) for number in typed) >= MANY_DIGITS
