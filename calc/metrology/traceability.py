"""The chain of calibrations from an instrument to the SI (ISO/IEC 17025, 6.5)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import StrEnum

SI = "SI"
DEEPEST = 100
MOST_BRANCHES = 2_000
"""Far past any real chain, and short of what would exhaust the stack or fill a hundred pages."""


class ChainTooLarge(ValueError):
    """The chain is past a limit where it leaves this certificate."""

    def __init__(self, message: str, at: Certificate) -> None:
        super().__init__(message)
        self.at = at


@dataclass(frozen=True)
class Certificate:
    """One calibration of one piece of equipment. `expanded` is in `unit`, as typed."""

    equipment: str
    description: str = ""
    serial: str = ""
    number: str = ""
    by: str = ""
    on: date | None = None
    until: date | None = None
    against: tuple[str, ...] = ()
    expanded: float | None = None
    unit: str = ""
    k: float | None = None
    dof: float | None = None
    cells: Mapping[str, str] = field(default_factory=dict, compare=False)


class Gap(StrEnum):
    """What breaks a link of the chain."""

    UNKNOWN = "unknown"
    NO_REFERENCE = "no reference"
    INCOMPLETE = "incomplete"
    NOT_VALID = "not valid"
    LOOP = "loop"


@dataclass(frozen=True)
class Period:
    """The days from `first` to `last`, both included."""

    first: date
    last: date


@dataclass(frozen=True, eq=False)
class Link:
    """Equipment as it was when used, and the standards that it rests on.

    An instrument is used on the days of the test; a standard, on the day that it served to
    calibrate the link below it.
    """

    equipment: str
    used: Period | None
    certificate: Certificate | None
    gaps: tuple[Gap, ...] = ()
    standards: tuple[Link, ...] = ()

    @property
    def realises_si(self) -> bool:
        return self.certificate is not None and any(map(is_si, self.certificate.against))


def is_si(name: str) -> bool:
    return name.upper() == SI


def in_force(
    certificates: Sequence[Certificate], equipment: str, used: Period | None
) -> list[tuple[Certificate, bool]]:
    """The equipment's certificates for those days, each with whether it covers its part of them.

    There are several after a recalibration during the test. Where none is valid, the nearest is
    returned, so that the draft can show what is wrong with it.
    """
    own = [c for c in certificates if c.equipment.casefold() == equipment.casefold()]
    own.sort(key=lambda c: c.on or date.min)
    if used is None or not own:
        return [(certificate, True) for certificate in own[-1:]]
    earlier = [c for c in own if (c.on or date.min) <= used.first]
    if not earlier:
        return [(own[0], False)]
    chosen = earlier[-1:] + [c for c in own if c.on and used.first < c.on <= used.last]
    needed = [c.on - timedelta(days=1) for c in chosen[1:] if c.on] + [used.last]
    return [(c, c.until is None or c.until >= day) for c, day in zip(chosen, needed, strict=True)]


def trace(
    instruments: Sequence[str], certificates: Sequence[Certificate], used: Period | None
) -> tuple[Link, ...]:
    """The chain of each instrument. A standard that serves twice on one day is one link.

    Raises `ChainTooLarge` for one that is too deep or has too many branches.
    """
    known: dict[tuple[str, Period | None], tuple[Link, ...]] = {}
    heights: dict[Link, int] = {}
    branches = 0
    by_name: dict[str, list[Certificate]] = {}
    for certificate in certificates:
        by_name.setdefault(certificate.equipment.casefold(), []).append(certificate)

    def follow(name: str, days: Period | None, below: tuple[Certificate, ...]) -> tuple[Link, ...]:
        key = name.casefold(), days
        if key not in known:
            chosen = in_force(by_name.get(key[0], ()), name, days)
            if looped := next((c for c, _ in chosen if c in below), None):
                return (Link(looped.equipment, days, looped, (Gap.LOOP,)),)
            links = tuple(link(c, days, valid, below) for c, valid in chosen)
            known[key] = links or (Link(name, days, None, (Gap.UNKNOWN,)),)
        return known[key]

    def link(
        held: Certificate, days: Period | None, valid: bool, below: tuple[Certificate, ...]
    ) -> Link:
        nonlocal branches
        branches += len(held.against)
        if branches > MOST_BRANCHES:
            raise ChainTooLarge(f"The chain has more than {MOST_BRANCHES:,} branches.", held)
        too_deep = ChainTooLarge(f"The chain is more than {DEEPEST} calibrations deep.", held)
        if len(below) >= DEEPEST:
            raise too_deep
        day = Period(held.on, held.on) if held.on else None
        standards = tuple(
            standard
            for name in held.against
            if not is_si(name)
            for standard in follow(name, day, (*below, held))
        )
        faults = {
            Gap.NOT_VALID: not valid,
            Gap.NO_REFERENCE: not held.against,
            Gap.INCOMPLETE: bool(lacking(held)),
        }
        made = Link(held.equipment, days, held, tuple(g for g in faults if faults[g]), standards)
        # A standard that was traced before adds its depth without being followed again.
        heights[made] = 1 + max((heights.get(standard, 0) for standard in standards), default=0)
        if heights[made] > DEEPEST:
            raise too_deep
        return made

    return tuple(found for name in instruments for found in follow(name, used, ()))


def lacking(certificate: Certificate) -> list[str]:
    """What a documented link needs and this one has not."""
    needs = {
        "Certificate": certificate.number,
        "Calibrated by": certificate.by,
        "Calibrated on": certificate.on,
        "Valid until": certificate.until,
        "U": certificate.expanded,
        "k": certificate.k,
    }
    return [name for name, value in needs.items() if value in (None, "")]


def walk(chain: Sequence[Link]) -> Iterator[Link]:
    """Every link once, each before its standards."""
    seen: set[Link] = set()
    waiting = list(reversed(chain))
    while waiting:
        link = waiting.pop()
        if link not in seen:
            seen.add(link)
            yield link
            waiting.extend(reversed(link.standards))
