"""The open-water test as the propeller of a self-propulsion test, and as the ship's."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from calc.hydro import propulsion
from calc.hydro.arrays import Array
from calc.hydro.propeller import blade_reynolds
from calc.methods.inputs import Inputs
from calc.methods.open_water.curves import Curves
from calc.methods.open_water.measurement import OpenWaterTest
from calc.methods.open_water.points import OpenWaterPoint
from calc.methods.propulsion.gathering import Gathering, Part
from calc.methods.propulsion.layout import LAYOUT, OPEN_WATER
from calc.methods.resistance.equations import Values
from calc.metrology.model import Correlation, Input
from calc.workbook.schema.declaration import Column

SECTION = ("chord", "thickness", "blades", "pitch_ratio")
STANDARD_ROUGHNESS = 30e-6


@dataclass(frozen=True, eq=False)
class Propeller:
    """An open-water test with its curves. `inputs` are those of the campaign that it stands in.

    `roughness` is that of the ship's blades, and None where they are not scaled. A `linked`
    test has a campaign of its own, whose symbols are those of the self-propulsion test too.
    """

    inputs: Inputs
    test: OpenWaterTest
    curves: Curves
    roughness: Input | None
    linked: bool

    @property
    def diameter(self) -> Input:
        return self.test.points[0].inputs["D"]

    @property
    def ducted(self) -> bool:
        return "T_duct" in self.test.points[0].inputs

    def blades(self, advance: float, gathering: Gathering) -> Blades | None:
        """The blades as they ran in open water near that J, whose inputs join the gathering."""
        if self.roughness is None:
            return None
        point = min(self.test.points, key=lambda point: abs(point["J"] - advance))
        given = {name: self.inputs.given(name) for name in SECTION} | {"kp": self.roughness}
        given |= {name: self.told_apart(item) for name, item in _flow(point).items()}
        return Blades(self.test, point, gathering.add("the blades", given))

    def told_apart(self, item: Input) -> Input:
        """An input of this test, under the symbol that it has beside the other tests'."""
        if not (column := self._in_open_water(item.quantity.symbol)):
            return item
        origins = tuple(map(self.told_apart, item.origins))
        return replace(item, quantity=column.quantity(item.quantity.unit), origins=origins)

    @property
    def correlations(self) -> Iterator[Correlation]:
        """Those that its campaign states, between the symbols that `told_apart` gives."""
        for pair in self.test.results[0].model.correlations:
            if stated := pair.statement:
                first, second = (
                    column.key if (column := self._in_open_water(symbol)) else symbol
                    for symbol in (stated.first, stated.second)
                )
                yield replace(pair, statement=replace(stated, first=first, second=second))

    def _in_open_water(self, symbol: str) -> Column | None:
        own = (column for column in LAYOUT.measured() if column.key == OPEN_WATER.symbol(symbol))
        return next(own, None) if self.linked else None


@dataclass(frozen=True, eq=False)
class Blades:
    """The part of a model that scales the open-water curves for the blades' drag."""

    test: OpenWaterTest
    point: OpenWaterPoint
    part: Part

    def __call__(
        self, values: Values, advance: Array, diameter: Array, scale: Array
    ) -> dict[str, Array]:
        """The open-water Re at that J, ΔCD, and what KT and KQ gain on the ship."""
        x = self.part(values)
        viscosity = x["nu"]
        if "temperature" in x:
            recorded = self.point.inputs["temperature"].value
            viscosity = viscosity * self.test.water.tank.drift(x["temperature"], recorded)[1]
        inflow = advance * x["n"] * diameter
        reynolds = blade_reynolds(inflow, x["n"], diameter, x["chord"], viscosity)
        ratio = x["thickness"] / x["chord"]
        saved = propulsion.model_blade_drag(ratio, reynolds)
        saved = saved - propulsion.ship_blade_drag(ratio, x["chord"] * scale, x["kp"])
        solidity = x["chord"] * x["blades"] / diameter
        thrust, torque = propulsion.blade_scaling(saved, x["pitch_ratio"], solidity)
        return {"Rec": reynolds, "dCD": saved, "dKT": thrust, "dKQ": torque}


def _flow(point: OpenWaterPoint) -> Mapping[str, Input]:
    """A point's rate and water. Their random errors are in the curves, and hardly move Re."""
    return {
        name: replace(item, sources=tuple(s for s in item.sources if not s.random), point="")
        for name, item in point.inputs.items()
        if name in ("n", "nu", "temperature")
    }
