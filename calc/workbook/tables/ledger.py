"""Keeps count of what became of each filled cell, and reports whatever was not read.

A list of known mistakes is never complete. So every cell is unread until something claims it.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from calc.findings import Finding, note, warning
from calc.workbook.account import Fate, Part
from calc.workbook.campaign import span
from calc.workbook.formats.grid import Doubt, Grid
from calc.workbook.schema.declaration import fold
from calc.workbook.tables.cells import number_in
from calc.workbook.tables.exclusions import rejects

Place = tuple[int, int]
"""A row and a column, from 1."""

_QUALIFIER = re.compile(r"(?i)^\s*(?:[<>≤≥≈~=]+|\+/?-|(?:min|max|maks|ca|approx)\.?)\s*")
MOST_LISTED = 40
_BEAR_ON_THE_REPORT = ("picture", "text box")


@dataclass(frozen=True)
class Claim:
    """What some cells are, and what became of them.

    For unread ones, `suspect` says that they look like ours, and `meant` as which of our names.
    """

    what: str
    fate: Fate = Fate.UNREAD
    meaning: str = ""
    suspect: bool = False
    meant: str = ""


@dataclass
class Ledger:
    """The claims on one sheet's cells. A later claim on a cell replaces an earlier one.

    With `whole`, one claim holds for the sheet and all that lies on it. `words` are the names and
    choices that belong in this sheet, folded. An unread cell with one of them looks like ours,
    and so does one that rejects a run, in a sheet `of_runs`.
    """

    grid: Grid
    whole: Claim | None = None
    words: set[str] = field(default_factory=set)
    of_runs: bool = False
    claims: dict[Place, Claim] = field(default_factory=dict)

    def claim(self, claim: Claim, rows: Iterable[int], columns: Sequence[int] = ()) -> None:
        """Claim the filled cells of those rows: in those columns, or else all of them."""
        for row in rows:
            filled = self.grid.rows.get(row, {})
            self.claims |= {(row, c): claim for c in columns or filled if c in filled}

    def parts(self) -> Iterator[tuple[Claim, Part]]:
        """The cells, gathered by their claims, and then what lies on top of them."""
        grid = self.grid
        gathered: dict[Claim, list[Place]] = {}
        for row, cells in sorted(grid.rows.items()):
            for column in sorted(cells):
                claim = self.whole or self.claims.get((row, column)) or Claim("loose cells")
                if claim.fate is Fate.GUIDE and self._is_typed_number((row, column)):
                    claim = Claim("numbers among towcert’s notes")
                gathered.setdefault(claim, []).append((row, column))
        for claim, places in gathered.items():
            doubtful = claim.fate is Fate.UNREAD and (
                claim.suspect
                or grid.cut
                or any(self._is_typed_number(place) or self._is_ours(place) for place in places)
            )
            cells_of = (span(self._addresses(places)),) if self.whole else self._ranges(places)
            yield claim, Part(claim.what, cells_of, claim.fate, claim.meaning, doubtful)
        if self.whole and self.whole.fate in (Fate.OWN, Fate.SKIPPED):
            return
        for kind in dict.fromkeys(overlay.kind for overlay in grid.overlays):
            at = tuple(grid.cell(o.row, o.column) for o in grid.overlays if o.kind == kind)
            plural = f"{kind}es" if kind.endswith("x") else f"{kind}s"
            claim = Claim(f"a {kind}" if len(at) == 1 else f"{len(at)} {plural}")
            yield claim, Part(claim.what, at, Fate.UNREAD, doubtful=kind in _BEAR_ON_THE_REPORT)

    def doubts(self) -> Iterator[Finding]:
        """A warning for each doubt about cells that were read."""
        places: dict[Doubt, list[Place]] = {}
        for place, doubt in sorted(self.grid.doubts.items()):
            if place in self.claims and self.claims[place].fate is Fate.READ:
                places.setdefault(doubt, []).append(place)
        for doubt, own in places.items():
            cells = self._ranges(own)
            yield warning(doubt.code, doubt.message, doubt.remedy, *cells)

    def _is_typed_number(self, place: Place) -> bool:
        """Also a formula that refers to nothing, such as =1.2*3, and a limit such as ≥ 20."""
        typed = not any(map(str.isalpha, self.grid.formulas.get(place, "")))
        cell = self.grid.rows[place[0]][place[1]]
        cell = _QUALIFIER.sub("", cell) if isinstance(cell, str) else cell
        return typed and number_in(cell) is not None

    def _is_ours(self, place: Place) -> bool:
        cell = self.grid.rows[place[0]][place[1]]
        return isinstance(cell, str) and (
            fold(cell[:100]) in self.words or (self.of_runs and rejects(cell[:1000]))
        )

    def _addresses(self, places: Iterable[Place]) -> list[str]:
        return [self.grid.cell(*place) for place in places]

    def _ranges(self, places: Sequence[Place]) -> tuple[str, ...]:
        """One range for each stretch of rows in which no other claim interrupts these cells."""
        own, columns = set(places), {column for _, column in places}
        stretches: list[list[Place]] = [[]]
        for row in sorted(r for r in self.grid.rows if places[0][0] <= r <= places[-1][0]):
            here = [(row, c) for c in sorted(columns.intersection(self.grid.rows[row]))]
            if own.issuperset(here):
                stretches[-1] += here
            else:
                stretches += [*([place] for place in here if place in own), []]
        return tuple(span(self._addresses(stretch)) for stretch in stretches if stretch)


def unread_findings(claimed: Iterable[tuple[Claim, Part]]) -> list[Finding]:
    """Each unread part of a file in one finding. They name parts, and quote no content."""
    findings = []
    listed: dict[bool, list[Part]] = {True: [], False: []}
    for claim, part in claimed:
        if claim.meant:
            message = f"{part.what[0].upper()}{part.what[1:]} was not read."
            remedy = f"If it is meant as {claim.meant}, name it so. If not, put # before its name."
            cells = dict.fromkeys([part.cells[0].partition(":")[0], *part.cells])
            findings.append(warning("near-miss", message, remedy, *cells))
        elif part.fate is Fate.UNREAD:
            listed[part.doubtful].append(part)
    if parts := listed[True]:
        message = f"Not read, so in no result and not on the certificate: {_listing(parts)}."
        remedy = (
            "Give what should count its name and place from the sheet reference. Put # before the "
            "name of what is your own, or move it to a sheet whose name begins with #."
        )
        findings.append(warning("not-read", message, remedy, *_cells(parts)))
    if parts := listed[False]:
        message = f"Not read, and without typed numbers: {_listing(parts)}."
        findings.append(note("not-read", message, "A leading # marks your own.", *_cells(parts)))
    return findings


def _listing(parts: Sequence[Part]) -> str:
    named = [f"{part.what} ({part.cells[0]})" for part in parts[:MOST_LISTED]]
    if more := len(parts) - len(named):
        named.append(f"and {more} more, which the review shows")
    return "; ".join(named)


def _cells(parts: Sequence[Part]) -> list[str]:
    return [cell for part in parts for cell in part.cells]
