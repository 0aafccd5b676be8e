"""A log's column of cells as an array: quickly where all are plain numbers, else cell by cell."""

import re
from collections.abc import Callable, Collection, Sequence

import numpy as np

from calc.metrology.series import Vector
from calc.workbook import limits
from calc.workbook.faults import Fault, quoted
from calc.workbook.formats.log_header import is_missing, is_word
from calc.workbook.tables.cells import CellReader
from calc.workbook.values.numbers import parse_number

Complain = Callable[[int, Fault], None]

WORD = Fault("not-a-number", "holds a word.", "Check the log.")
"""The complaint of a cell such as OL, which an instrument writes in place of a reading."""
_EVIDENCE_CELLS = 5_000
_ALIKE = str.maketrans("23456789", "1" * 8)
_TOO_LARGE = Fault("out-of-range", "is beyond any measurement.", "Check the log.")
_SENTINEL = re.compile(r"-?(9{3,}(\.9+)?|[67]999|999\.25|8{4,}|3276[78]|65535|214748364[78])")


def decimal_mark(columns: Sequence[Sequence[object]]) -> str | None:
    """The mark that the unambiguous cells agree on."""
    shown = set()
    for column in columns:
        texts = [
            cell for cell in column[:: len(column) // _EVIDENCE_CELLS + 1] if isinstance(cell, str)
        ]
        # Digits other than 0 all say the same about the mark.
        for cell in set("\n".join(texts).translate(_ALIKE).split("\n")):
            if cell:
                try:
                    shown.add(parse_number(cell).shows)
                except Fault:
                    continue
    shown.discard(None)
    return shown.pop() if len(shown) == 1 else None


def shows_thousands(cells: Sequence[object], mark: str) -> bool:
    """Whether the mark groups thousands here, as 1.046 does among whole numbers such as 987."""
    texts = "\n".join(cell.strip() for cell in cells if isinstance(cell, str))
    grouped = len(re.findall(rf"(?m)^-?[1-9]\d?\d?[{mark}]\d{{3}}$", texts))
    return 2 < grouped == texts.count(mark) and len(re.findall(r"(?m)^-?[1-9]\d\d$", texts)) > 2


def units_within(cells: Sequence[object]) -> dict[str, int]:
    """What follows the number in cells such as '60.12 t', each with the first cell that has it."""
    texts = [cell if isinstance(cell, str) else "" for cell in cells]
    if not re.search(r"\d *[^\W\deE]", "\n".join(texts)):
        return {}
    shapes = {texts[index].translate(_ALIKE): index for index in reversed(range(len(texts)))}
    found: dict[str, int] = {}
    for index in sorted(shapes.values()):
        try:
            found.setdefault(parse_number(texts[index]).unit, index)
        except Fault:
            continue
    return {unit: index for unit, index in found.items() if unit}


def numbers(
    cells: Sequence[object], mark: str | None, complain: Complain, units: Collection[str] = ()
) -> Vector:
    """A column's numbers, with NaN where a sample is missing or, after a complaint, unreadable.

    A number may be followed by one of the `units`.
    """
    values = _plain(cells, mark)
    if values is None:
        reader = CellReader()
        reader.decimals.settled = mark
        values = np.full(len(cells), np.nan)
        for index, cell in enumerate(cells):
            if is_missing(cell):
                continue
            if is_word(cell):
                complain(index, WORD)
                continue
            try:
                if isinstance(cell, Fault):
                    raise cell
                number, unit = reader.number(cell)
                if unit and unit not in units:
                    raise Fault("not-a-number", f"holds {quoted(cell)}.", "Keep the number alone.")
                values[index] = number
            except (Fault, OverflowError) as fault:
                complain(index, fault if isinstance(fault, Fault) else _TOO_LARGE)
    return values


def refuse_huge(values: Vector, complain: Complain) -> None:
    """Complain of each number that no instrument measures."""
    for beyond in np.flatnonzero(np.abs(values) > limits.LARGEST_NUMBER):
        complain(int(beyond), _TOO_LARGE)


def sentinels(values: Vector) -> list[float]:
    """The codes such as -9999 that stand for missing samples, far outside all the real ones."""
    found: list[float] = []
    rest = values
    while len(rest):
        ends = {float(np.fmin.reduce(rest)), float(np.fmax.reduce(rest))}
        codes = [end for end in ends if _SENTINEL.fullmatch(f"{end:.10g}")]
        if not codes:
            break
        found += codes
        rest = rest[~np.isin(rest, codes) & ~np.isnan(rest)]
    if not found or len(rest) < len(values) / 2:
        return []
    low, high = rest.min(), rest.max()
    margin = max(high - low, abs(high) / 2, abs(low) / 2)
    return [code for code in found if not low - margin <= code <= high + margin]


def _plain(cells: Sequence[object], mark: str | None) -> Vector | None:
    kinds = set(map(type, cells))
    try:
        if kinds <= {int, float}:
            return np.array(cells, dtype=float)
        if kinds == {str}:
            joined = "\n".join(map(str, cells))
            if not re.search(rf"[^0-9eE+\-\n {mark or ''}]", joined):
                values = np.array(joined.replace(",", ".").split("\n"), dtype=float)
                return values if len(values) == len(cells) else None
    except ValueError, OverflowError:
        return None
    return None
