"""What a number means: its quantity, and the unit it is shown in."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Unit:
    """A unit that people read, and its relation to SI: si = shown · factor + offset.

    `weight` marks a mass that stands for its weight, such as kg in a column of forces.
    """

    label: str = ""
    si: str = ""
    factor: float = 1.0
    offset: float = 0.0
    weight: bool = False

    def to_si(self, shown: float) -> float:
        return shown * self.factor + self.offset

    def show(self, value: float) -> float:
        return (value - self.offset) / self.factor

    def show_difference(self, difference: float) -> float:
        """An uncertainty is a difference, so a scale's offset does not enter it."""
        return difference / self.factor

    @property
    def difference_label(self) -> str:
        return "K" if self.label == "°C" else self.label


PURE = Unit()
PERCENT = Unit("%", factor=1e-2)
THOUSANDTHS = Unit("10⁻³", factor=1e-3)
MILLIONS = Unit("10⁶", factor=1e6)


@dataclass(frozen=True)
class Quantity:
    """An input or a measurand.

    `symbol` is its key in workbooks and results files. `notation` is how it is typeset, such as
    ``C_T``; without one the symbol is printed as it stands. `relative` says that its uncertainty
    is worth stating in per cent, which is not so for a quantity that may be near zero.
    A `predicted` one is not measured, but follows by a method with an error of its own.
    """

    symbol: str
    name: str = ""
    notation: str = ""
    unit: Unit = PURE
    relative: bool = False
    predicted: bool = False
