"""Where a page has text or pictures, so that a signature's stamp can be kept off them.

The operators are those of ISO 32000-1, sections 8 and 9.
"""

import io
import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from pypdf import PdfReader, Transformation
from pypdf.generic import ContentStream

_DESCENT, _ASCENT = -0.25, 0.9
"""How far letters reach from their baseline, in units of the font's size."""
_PAINT = {b"f", b"F", b"f*", b"S", b"s", b"B", b"B*", b"b", b"b*"}
_NOT_FOLLOWED = {b"Tj", b"'", b'"', b"Td", b"TD", b"T*", b"Tc", b"Tz", b"INLINE IMAGE"}
"""What WeasyPrint does not write. A page that uses it counts as full."""

Corner = tuple[float, float]


@dataclass(frozen=True)
class Box:
    """An upright rectangle on a page, in points from its lower left corner."""

    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def around(cls, corners: Iterable[Corner]) -> Box:
        xs, ys = zip(*corners, strict=True)
        return cls(min(xs), min(ys), max(xs), max(ys))

    def meets(self, other: Box) -> bool:
        beside = self.right < other.left or other.right < self.left
        return not (beside or self.top < other.bottom or other.top < self.bottom)


EVERYWHERE = Box(-math.inf, -math.inf, math.inf, math.inf)


@dataclass(frozen=True)
class _State:
    """The part of the graphics state that places things."""

    matrix: Transformation
    font: str = ""
    size: float = 0.0
    rise: float = 0.0


def printed_areas(pdf: bytes, page: int) -> list[Box]:
    """A box around each line of text, image and drawn shape of a page, counted from 1.

    Plain rectangles are left out: they are the tables' rules and the backgrounds.
    """
    found = PdfReader(io.BytesIO(pdf)).pages[page - 1]
    return list(_areas(found["/Contents"], found["/Resources"], _State(Transformation())))


def _areas(stream: Any, resources: Any, state: _State) -> Iterator[Box]:
    saved: list[_State] = []
    path: list[Corner] = []
    line, written = Transformation(), 0.0
    for operands, operator in ContentStream(stream, None, "bytes").operations:
        if operator == b"q":
            saved.append(state)
        elif operator == b"Q":
            state = saved.pop()
        elif operator == b"cm":
            state = replace(state, matrix=_matrix(operands).transform(state.matrix))
        elif operator in (b"m", b"l", b"c", b"v", b"y"):
            path += _placed(zip(operands[::2], operands[1::2], strict=True), state.matrix)
        elif operator in _PAINT or operator == b"n":
            if path and operator in _PAINT:
                yield Box.around(path)
            path = []
        elif operator == b"Tf":
            state = replace(state, font=operands[0], size=float(operands[1]))
        elif operator == b"Ts":
            state = replace(state, rise=float(operands[0]))
        elif operator in (b"BT", b"Tm"):
            line, written = _matrix(operands), 0.0
        elif operator == b"TJ":
            start = written
            written += state.size * _length(operands[0], resources["/Font"][state.font])
            heights = [state.rise + state.size * reach for reach in (_DESCENT, _ASCENT)]
            corners = [(x, y) for x in (start, written) for y in heights]
            yield Box.around(_placed(corners, line.transform(state.matrix)))
        elif operator == b"Do":
            yield from _object_areas(resources["/XObject"][operands[0]], resources, state)
        elif operator in _NOT_FOLLOWED:
            yield EVERYWHERE


def _object_areas(item: Any, resources: Any, state: _State) -> Iterator[Box]:
    if item["/Subtype"] == "/Form":
        inner = replace(state, matrix=_matrix(item.get("/Matrix")).transform(state.matrix))
        yield from _areas(item, item.get("/Resources", resources).get_object(), inner)
    else:
        yield Box.around(_placed([(0, 0), (0, 1), (1, 0), (1, 1)], state.matrix))


def _matrix(numbers: Any) -> Transformation:
    a, b, c, d, e, f = map(float, numbers or (1, 0, 0, 1, 0, 0))
    return Transformation((a, b, c, d, e, f))


def _placed(corners: Iterable[Corner], matrix: Transformation) -> list[Corner]:
    return [matrix.apply_on((float(x), float(y))) for x, y in corners]


def _length(parts: Iterable[Any], font: Any) -> float:
    """The length of a run of two-byte glyphs and their kerning, in units of the font's size."""
    glyphs = font["/DescendantFonts"][0].get_object()
    listed = glyphs["/W"]
    widths = {
        first + offset: float(width)
        for first, run in zip(listed[::2], listed[1::2], strict=True)
        for offset, width in enumerate(run)
    }
    length = 0.0
    for part in parts:
        if isinstance(part, bytes):
            codes = (int.from_bytes(part[at : at + 2]) for at in range(0, len(part), 2))
            length += sum(widths.get(code, glyphs.get("/DW", 1000)) for code in codes)
        else:
            length -= float(part)
    return length / 1000
