"""The reports that relied on an instrument, and those that a calibration puts in doubt."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Protocol

from calc.metrology.traceability import Certificate
from calc.pipeline.history.calibrations import Calibration
from reporting.equipment.unissued import Unissued


class RecordedUse(Protocol):
    """A link of a report's chain: equipment, its certificate, and its last use as an ISO date."""

    @property
    def name(self) -> str: ...
    @property
    def certificate(self) -> str: ...
    @property
    def used(self) -> str: ...


class IssuedReport(Protocol):
    """What is needed here of a report in the register."""

    @property
    def number(self) -> str: ...
    @property
    def customer(self) -> str: ...
    @property
    def tested_until(self) -> date: ...
    @property
    def status(self) -> str: ...
    @property
    def equipment(self) -> Sequence[RecordedUse]: ...


@dataclass(frozen=True)
class Reliance[R: IssuedReport]:
    """A report's use of one calibration. A standard was `used` when it calibrated the next link."""

    report: R
    name: str
    certificate: str
    used: date


@dataclass(frozen=True)
class Excursion:
    """A stretch of days in which an instrument may have been out of tolerance.

    It was `found` so at the end of them, or else left so at their start. An end that is not known
    is None. `calibrated` are the calibrations of other equipment that it served in those days.
    """

    calibration: Calibration
    found: bool
    first: date | None
    last: date | None
    reliances: tuple[Reliance[IssuedReport], ...]
    unissued: tuple[Reliance[Unissued], ...]
    calibrated: tuple[Certificate, ...]


def key(name: str) -> str:
    """A name without its letter case and spaces."""
    return "".join(name.casefold().split())


def by_name[R: IssuedReport](reports: Iterable[R]) -> dict[str, list[Reliance[R]]]:
    """The uses of each piece of equipment, by the `key` of its name, the latest test first."""
    found: dict[str, list[Reliance[R]]] = {}
    for report in sorted(reports, key=lambda r: (r.tested_until, r.number), reverse=True):
        for use in report.equipment:
            reliance = Reliance(report, use.name, use.certificate, date.fromisoformat(use.used))
            found.setdefault(key(use.name), []).append(reliance)
    return found


def excursions(
    calibrations: Sequence[Calibration],
    uses: Sequence[Reliance[IssuedReport]],
    unissued: Sequence[Reliance[Unissued]],
    listed: Sequence[Certificate],
) -> Iterator[Excursion]:
    """Each time that an instrument was found or left out of tolerance, the latest first."""
    held = [None, *(calibration.certificate for calibration in calibrations), None]
    for index, calibration in reversed(list(enumerate(calibrations))):
        before, own, after = held[index : index + 3]
        following = calibrations[index + 1] if after else None
        # Where the next calibration found it so too, that one names the same days.
        if calibration.is_outside(calibration.left) and not (
            following and following.is_outside(following.found)
        ):
            yield _between(calibration, False, own, after, uses, unissued, listed)
        if calibration.is_outside(calibration.found):
            yield _between(calibration, True, before, own, uses, unissued, listed)


def _between(
    calibration: Calibration,
    found: bool,
    start: Certificate | None,
    end: Certificate | None,
    uses: Sequence[Reliance[IssuedReport]],
    unissued: Sequence[Reliance[Unissued]],
    listed: Sequence[Certificate],
) -> Excursion:
    first, last = start.on if start else None, end.on if end else None

    def within(day: date | None) -> bool:
        return day is not None and (first or date.min) <= day <= (last or date.max)

    def relied(use: Reliance[IssuedReport]) -> bool:
        # A report keeps the certificate that it named, even if a later row was entered afterwards.
        if start and start.number and key(use.certificate) == key(start.number):
            return True
        # Work on the day of the calibration that found it so may have come before that.
        renewed = end and use.used == last and key(use.certificate) == key(end.number)
        return within(use.used) and (found or not renewed)

    name = key(calibration.certificate.equipment)
    served = (other for other in listed if name in map(key, other.against) and within(other.on))
    reports, campaigns = tuple(filter(relied, uses)), tuple(filter(relied, unissued))
    return Excursion(calibration, found, first, last, reports, campaigns, tuple(served))
