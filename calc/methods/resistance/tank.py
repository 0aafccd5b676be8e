"""The tank's water: given, or from its temperature."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from calc.findings import Finding, error, warning
from calc.hydro import water
from calc.hydro.arrays import Array
from calc.phrases import Phrase
from calc.workbook.campaign import Campaign, Entry, ranges

LIQUID = (water.ZERO_CELSIUS - 2, water.ZERO_CELSIUS + 50)
DENSITY_WITHIN = 0.005
"""The customary 1000 and 1025 kg/m³ lie within this up to 31 °C. The waters differ by 2.6 %."""
VISCOSITY_WITHIN = 0.03
"""A little more than 1 K makes. The waters differ by 4 to 6 %."""


@dataclass(frozen=True)
class Tank:
    """The tank's water: fresh or sea, and its density and viscosity where they are given."""

    sea: bool
    given_density: float | None
    given_viscosity: float | None

    @classmethod
    def of(cls, campaign: Campaign) -> Tank:
        rho, nu = campaign.quantity("rho"), campaign.quantity("nu")
        sea = campaign.fields.text("Water") == "sea"
        return cls(sea, rho.number if rho else None, nu.number if nu else None)

    def density(self, temperature: float | None) -> float:
        return self.given_density or float(water.density(temperature, sea=self.sea))

    def viscosity(self, temperature: float | None) -> float:
        return self.given_viscosity or float(water.viscosity(temperature, sea=self.sea))

    def drift(self, temperature: Array, recorded: float) -> tuple[Array, Array]:
        """Density and viscosity at the true temperature, over those at the recorded one."""
        if isinstance(temperature, np.ndarray) and temperature.ndim == 1:
            return _drift_in_trials(np.asarray(temperature, float).tobytes(), recorded, self.sea)
        return _drift(temperature, recorded, self.sea)


def _drift(temperature: Array, recorded: float, sea: bool) -> tuple[Array, Array]:
    return (
        water.density(temperature, sea=sea) / water.density(recorded, sea=sea),
        water.viscosity(temperature, sea=sea) / water.viscosity(recorded, sea=sea),
    )


@lru_cache(maxsize=24)
def _drift_in_trials(temperatures: bytes, recorded: float, sea: bool) -> tuple[Array, Array]:
    """Monte Carlo gives every speed the same 20 batches of temperatures, and powers are slow."""
    ratios = _drift(np.frombuffer(temperatures), recorded, sea)
    for ratio in ratios:
        ratio.setflags(write=False)
    return ratios


def check_temperatures(temperatures: Sequence[Entry]) -> list[Finding]:
    """Findings on temperatures at which the equations for water do not hold."""

    def outside(low: float, high: float) -> tuple[str, ...]:
        return ranges(t.cell for t in temperatures if not low - 1e-9 <= t.number <= high + 1e-9)

    if cells := outside(*LIQUID):
        message = "The water's temperature is not between −2 and 50 °C."
        return [error("out-of-range", message, "Check the value and its unit.", *cells)]
    if cells := outside(*water.CHECKED_RANGE):
        message = Phrase(
            "The water's temperature lies outside 5 to 35 °C, the range in which the equations "
            "for its properties were checked."
        )
        remedy = "Check the value, or give rho and nu."
        return [warning("water-range", message, remedy, *cells, printed=True)]
    return []


def kind_of_water(*, sea: bool) -> Phrase:
    """The water's name, within a sentence."""
    return Phrase("sea water") if sea else Phrase("fresh water")


def check_properties(
    density: Entry | None,
    viscosity: Entry | None,
    temperatures: Sequence[Entry],
    *,
    sea: bool,
    field: str,
) -> Iterator[Finding]:
    """A warning of a given density or viscosity that this water has not at these temperatures.

    Without any, it may have any temperature. `field` is the one that says which water it is.
    """
    for given, law, within, text in (
        (density, water.density, DENSITY_WITHIN, _density_differs),
        (viscosity, water.viscosity, VISCOSITY_WITHIN, _viscosity_differs),
    ):
        if given is None:
            continue
        candidates = [law(t.number, sea=sea) for t in temperatures]
        if not candidates:
            low, high = sorted(law(t, sea=sea) for t in water.CHECKED_RANGE)
            candidates = [min(max(given.number, low), high)]
        expected = max(candidates, key=lambda value: abs(given.number / value - 1))
        if abs(given.number / expected - 1) > within:
            message = text(given.number, expected, kind_of_water(sea=sea))
            remedy = (
                f"Check it, the temperature and the field {field}. Empty, it follows from them."
            )
            cells = given.cell, *ranges(t.cell for t in temperatures)
            yield warning("water-differs", message, remedy, *cells, printed=True)


def _density_differs(given: float, expected: float, kind: Phrase) -> Phrase:
    return Phrase(
        "A density of {given:.1f} kg/m³ was given and used, where {water} would have "
        "{expected:.1f} kg/m³.",
        given=given,
        water=kind,
        expected=expected,
    )


def _viscosity_differs(given: float, expected: float, kind: Phrase) -> Phrase:
    return Phrase(
        "A viscosity of {given:.3f} × 10⁻⁶ m²/s was given and used, where {water} would have "
        "{expected:.3f} × 10⁻⁶ m²/s.",
        given=1e6 * given,
        water=kind,
        expected=1e6 * expected,
    )
