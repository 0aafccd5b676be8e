"""Which of the model's lengths and surfaces each formula takes."""

from collections.abc import Container, Mapping
from dataclasses import dataclass
from typing import Self

from calc.hydro.arrays import Array
from calc.workbook.campaign import Campaign

LENGTHS = ("L_Fr", "L_Re")
"""Where one of these is given, it takes the place of L in that number."""


def froude_length[Value](values: Mapping[str, Value]) -> Value:
    return values["L_Fr" if "L_Fr" in values else "L"]


def reynolds_length[Value](values: Mapping[str, Value]) -> Value:
    return values["L_Re" if "L_Re" in values else "L"]


def wetted_surface(values: Mapping[str, Array]) -> Array:
    """The surface that the coefficients are on."""
    return values["S"] + values["appendage_area"] if adds_area(values) else values["S"]


def adds_area(given: Container[str]) -> bool:
    """Whether the appendages count by their area. A drag of their own holds their friction too."""
    return "appendage_area" in given and "appendage_drag" not in given


def optional_inputs(campaign: Campaign) -> list[str]:
    """The further particulars that this campaign's points depend on."""
    given = [n for n in (*LENGTHS, "appendage_area", "appendage_drag") if campaign.quantity(n)]
    return [name for name in given if name != "appendage_area" or adds_area(given)]


@dataclass(frozen=True)
class Hull:
    """The model as the workbook states it, in SI."""

    froude_length: float
    reynolds_length: float
    surface: float

    @classmethod
    def of(cls, campaign: Campaign) -> Self:
        """That of a campaign which has L and S."""
        names = ("L", "S", *optional_inputs(campaign))
        values = {name: entry.number for name in names if (entry := campaign.quantity(name))}
        return cls(froude_length(values), reynolds_length(values), wetted_surface(values))
