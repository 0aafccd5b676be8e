"""The times in which an instrument was out of service."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from calc.findings import Finding
from calc.metrology.traceability import Link, Period, walk
from calc.workbook.schema.laboratory_tables import RETIRED
from calc.workbook.tables.history import HistoryRow


@dataclass(frozen=True)
class Retirement:
    """The last day in service, its cell, and the day of a calibration that brought it `back`."""

    on: date
    cell: str
    back: date | None = None

    def forbids(self, used: Period) -> bool:
        """Whether any of those days lies after the retirement, and before a return."""
        first = max(used.first, self.on + timedelta(days=1))
        return first <= used.last and (self.back is None or first < self.back)


@dataclass(frozen=True)
class Service:
    """An instrument's retirements, the oldest first, and the errors in their cells."""

    retirements: tuple[Retirement, ...] = ()
    faults: tuple[Finding, ...] = ()

    def retirement(self, day: date) -> Retirement | None:
        """The one that holds on that day, or else the next to come."""
        return next((r for r in self.retirements if r.back is None or day < r.back), None)


def service_of(read: Sequence[HistoryRow]) -> Service:
    """The retirements in one instrument's rows.

    A later calibration ends one, unless its own row says that it was made after a retirement.
    """
    rows = [one.row for one in read]
    returns = [
        day
        for row in rows
        if (day := row.day("Calibrated on")) and (row.day(RETIRED.name) or date.max) > day
    ]
    found: dict[date, Retirement] = {}
    for row in rows:
        if on := row.day(RETIRED.name):
            back = min((day for day in returns if day > on), default=None)
            found[on] = Retirement(on, row[RETIRED.name].cell, back)
    faults = (one.faults[RETIRED.name] for one in read if RETIRED.name in one.faults)
    return Service(tuple(found[on] for on in sorted(found)), tuple(dict.fromkeys(faults)))


def used_after_retirement(
    chain: Sequence[Link], services: Mapping[str, Service]
) -> Iterator[tuple[Link, Retirement]]:
    """Each link that was out of service when it was used. `services` go by names in lower case."""
    for link in walk(chain):
        for retirement in services.get(link.equipment.casefold(), Service()).retirements:
            if link.used and retirement.forbids(link.used):
                yield link, retirement
