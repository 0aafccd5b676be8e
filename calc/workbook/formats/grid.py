"""A sheet as raw cells, whatever file it came from."""

from dataclasses import dataclass, field

from openpyxl.utils.cell import get_column_letter


@dataclass(frozen=True)
class Percent:
    """A number that the sheet shows with a per cent sign, as it is shown."""

    shown: float


@dataclass(frozen=True)
class Padded:
    """A whole number that the sheet shows with leading zeros."""

    number: int
    shown: str


class Labelled(float):
    """A number whose format shows words beside it, such as the unit of 0.0" kN"."""

    label: str

    def __new__(cls, number: float, label: str = "") -> Labelled:
        labelled = super().__new__(cls, number)
        labelled.label = label
        return labelled


@dataclass(frozen=True)
class Doubt:
    """Why a cell that can be read may not mean what it holds: a warning's code and words."""

    code: str
    message: str
    remedy: str


@dataclass(frozen=True)
class Overlay:
    """A picture, chart, text box or comment that lies on a sheet, at its top left cell."""

    kind: str
    row: int
    column: int


@dataclass
class Grid:
    """The cells that hold something, by row and column from 1. An unreadable one is a `Fault`."""

    name: str
    rows: dict[int, dict[int, object]] = field(default_factory=dict)
    hidden: set[int] = field(default_factory=set)
    formulas: dict[tuple[int, int], str] = field(default_factory=dict)
    """Without "=", and as each would be written in its own cell."""
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    """First column, first row, last column, last row."""
    doubts: dict[tuple[int, int], Doubt] = field(default_factory=dict)
    overlays: list[Overlay] = field(default_factory=list)
    cut: bool = False
    """Whether the sheet goes on beyond these cells."""

    def cell(self, row: int, column: int) -> str:
        return f"{self.name}!{get_column_letter(column)}{row}"
