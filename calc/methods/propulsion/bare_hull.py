"""The resistance test, read at the speed and in the water of a self-propulsion point."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from calc.evaluation import Analysis
from calc.findings import InputError, error
from calc.hydro import extrapolation
from calc.hydro.arrays import Array
from calc.hydro.resistance import (
    friction_coefficient,
    reference_force,
    reynolds_number,
    viscous_change,
)
from calc.methods.inputs import Inputs
from calc.methods.propulsion.gathering import Gathering, Part
from calc.methods.propulsion.runs import Speed
from calc.methods.resistance.analysis import ResistanceDetails
from calc.methods.resistance.design_speed import FURTHEST
from calc.methods.resistance.equations import Equations, Values
from calc.methods.resistance.full_scale import ITTC_1957, Prediction, Ship
from calc.methods.resistance.hull import reynolds_length
from calc.methods.resistance.model import ResistancePoint
from calc.metrology.curves import INTERPOLATION, ONE_PLACE, Curve
from calc.metrology.model import Correlation, Input, Source
from calc.metrology.quantities import Quantity
from calc.phrases import Phrase

SAME_SPEED = 0.001
"""So near a towed speed, the resistance is that point's, moved along the curve's slope."""
Place = Sequence[ResistancePoint]
"""The points at one speed."""


@dataclass(frozen=True)
class Hull:
    """The hull in one self-propulsion point's water, and its ship. All values are true ones.

    The model's are at the speed that was truly run; `speed` has the tank's blockage in it. The
    ship's are at its stated speed. `model_friction` and `ship_friction` have the form factor.
    """

    speed: Array
    resistance: Array
    correction: Array
    scale: Array
    ship_speed: Array
    ship_resistance: Array
    ship_density: Array
    model_friction: Array
    ship_friction: Array
    roughness_allowance: Array
    correlation_allowance: Array


@dataclass(frozen=True, eq=False)
class BareHull:
    """A resistance test with its ship. `inputs` are those of the campaign that it stands in.

    `keys` renames those of its errors that the self-propulsion test has too.
    """

    inputs: Inputs
    analysis: Analysis
    details: ResistanceDetails
    ship: Ship
    keys: Mapping[str, str]

    @cached_property
    def places(self) -> list[list[ResistancePoint]]:
        places: list[list[ResistancePoint]] = []
        for towed in sorted(self.details.points, key=lambda towed: towed.repeats.speed):
            if not places or towed.repeats.speed > places[-1][0].repeats.speed * (1 + ONE_PLACE):
                places.append([])
            places[-1].append(towed)
        return places

    @cached_property
    def curve(self) -> Curve:
        """The points' forces in one water, up to a factor, so that a warmer day is no bend."""
        found = {r.point: r for r in self.analysis.results if r.symbol == "CT15"}
        speeds, forces, noise = [], [], []
        for place in self.places:
            results = [found[towed.point] for towed in place]
            speeds.append(speed := place[0].repeats.speed)
            forces.append(speed**2 * sum(result.value for result in results) / len(place))
            scatter = math.hypot(*(result.budget.part(random=True) for result in results))
            noise.append(speed**2 * scatter / len(place))
        return Curve(speeds, forces, noise)

    def beyond(self, speed: float) -> float:
        """How far a speed lies outside the towed ones, as a part of it."""
        return max(self.curve.x[0] / speed, speed / self.curve.x[-1]) - 1

    def near(self, speed: Speed, gathering: Gathering) -> HullNear:
        """The points that give the resistance at this speed, whose inputs join the gathering."""
        curve, at = self.curve, speed.speed
        if self.beyond(at) > (FURTHEST if len(self.places) > 1 else ONE_PLACE):
            towed = " to ".join(dict.fromkeys(f"{x:.4g}" for x in (curve.x[0], curve.x[-1])))
            message = f"The resistance is not known at {at:.4g} m/s: it was towed at {towed} m/s."
            remedy = "Tow the hull at or around this speed, or exclude these runs."
            raise InputError(error("out-of-range", message, remedy, *speed.cells("V")))
        nearest = min(range(len(curve.x)), key=lambda index: abs(math.log(curve.x[index] / at)))
        alone = len(self.places) == 1 or abs(curve.x[nearest] / at - 1) <= SAME_SPEED
        used = [nearest] if alone else sorted(curve.used(at), key=lambda index: index != nearest)
        parts = {
            towed: gathering.add(
                f"hull {index + 1}.{number}", {i.name: self._shared(i) for i in towed.model.inputs}
            )
            for index, place in enumerate(self.places[index] for index in used)
            for number, towed in enumerate(place, start=1)
        }
        given = {item.name: item for item in self.ship.given}
        if not alone:
            given[INTERPOLATION] = self._interpolation(at)
        places = [self.places[index] for index in used]
        return HullNear(self, places, parts, gathering.add("the ship", given), at)

    def _interpolation(self, at: float) -> Input:
        """What the true curve has beyond the interpolated one, as a part of it."""
        gap = int(np.searchsorted(self.curve.x, at))
        u = self.curve.error(at) / self.curve.value(at)
        name = Phrase("Interpolation of the resistance")
        source = Source(name, u, key=f"{INTERPOLATION} of the hull {gap}")
        return Input(Quantity("hull_curve", name, r"\text{δ}_R"), 0.0, (source,))

    def _shared(self, item: Input) -> Input:
        sources = (replace(s, key=self.keys.get(s.key, s.key)) for s in item.sources)
        return replace(item, sources=tuple(sources), origins=tuple(map(self._shared, item.origins)))


@dataclass(frozen=True, eq=False)
class HullNear:
    """The part of a model that reads the resistance test. The nearest place comes first.

    `stated_speed` is the model's, and `gain` what the blockage adds to it at the estimates.
    """

    test: BareHull
    places: Sequence[Place]
    parts: Mapping[ResistancePoint, Part]
    given: Part
    stated_speed: float
    gain: float = 0.0

    @property
    def nearest(self) -> ResistancePoint:
        return self.places[0][0]

    @property
    def correlations(self) -> list[Correlation]:
        return [pair for towed in self.parts for pair in towed.model.correlations]

    def __call__(self, values: Values, speed: Array, density: Array, viscosity: Array) -> Hull:
        """The hull at that true speed and in that water, with C_R held constant."""
        ship, x = self.test.ship, self.parts[self.nearest](values) | self.given(values)
        force = self._force(values, x, speed, density, viscosity) * (1 + x.get(INTERPOLATION, 0.0))
        # The resistance test's own equations go on from here, as if it had had this run.
        x |= {"V": speed, "RT": force, "rho": density, "nu": viscosity}
        run = replace(self.nearest.equations, readings=(), weighed=False, temperature=None)
        flow = speed * (1 + self._blockage(x, run))
        stated = self.stated_speed * (1 + self.gain)
        as_run = Prediction(ship, replace(run, speed=speed), flow)(**x)
        as_stated = Prediction(ship, replace(run, speed=self.stated_speed), stated)(**x)

        ship_density, ship_viscosity = ship.water(x)
        length, form_factor = reynolds_length(x), self._form_factor(x)
        reynolds = reynolds_number(as_stated["Vs"], length * x["scale"], ship_viscosity)
        roughness, allowance = x.get("CA"), 0.0
        if ship.method != ITTC_1957:
            roughness = extrapolation.roughness_allowance(x["ks"], length * x["scale"], reynolds)
            allowance = x["CA"] if "CA" in x else extrapolation.correlation_allowance(reynolds)
        return Hull(
            flow,
            force,
            as_run["FD"],
            x["scale"],
            as_stated["Vs"],
            as_stated["RTS"],
            ship_density,
            form_factor * friction_coefficient(reynolds_number(stated, length, viscosity)),
            form_factor * friction_coefficient(reynolds),
            roughness,
            allowance,
        )

    def _force(
        self, values: Values, common: Values, speed: Array, density: Array, viscosity: Array
    ) -> Array:
        surface = self.nearest.equations.tow(common).surface
        speeds, forces = [], []
        for place in self.places:
            each = []
            for towed in place:
                x = self.parts[towed](values)
                tow = towed.equations.tow(x)
                flow = tow.speed * (1 + self._blockage(x, towed.equations))
                change = viscous_change(
                    flow, reynolds_length(x), self._form_factor(x), tow.viscosity, viscosity
                )
                force = tow.force * (density / tow.density) * (surface / tow.surface)
                force = force + change * reference_force(density, surface, flow)
                each.append((tow.speed, force, towed.exponent))
            speeds.append(at := speed if len(self.places) == 1 else each[0][0])
            forces.append(sum(force * (at / own) ** n for own, force, n in each) / len(each))
        return forces[0] if len(forces) == 1 else self.test.curve.through(speeds, forces, speed)

    def _form_factor(self, x: Values) -> Array:
        return 1.0 if self.test.ship.method == ITTC_1957 else x["form_factor"]

    @staticmethod
    def _blockage(x: Values, equations: Equations) -> Array:
        return equations.outputs(equations.tow(x), x)["blockage"] if equations.blockage else 0.0
