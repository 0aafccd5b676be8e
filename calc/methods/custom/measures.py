"""What a dimension does not tell: turns from radians, and the scale of a number in a sum.

A turn counts as 1 and an angle is in radians, so a formula needs 2π to get from one to the other.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from calc.methods.custom.functions import FUNCTIONS, ArgumentKind
from calc.methods.custom.language import Call, Chain, Name, Negative, Node, Number, value_of
from calc.metrology.quantities import Unit
from calc.workbook.faults import Fault
from calc.workbook.values import units
from calc.workbook.values.ratios import is_ratio
from calc.workbook.values.unit_names import Role
from calc.workbook.values.unit_products import meanings

_MULTIPLES_OF_PI = (1, 2, 4, 1 / 2, 3 / 2, 1 / 4, 1 / 30, 1 / 180, 1 / 30000)
"""Those that people type as decimals: 6.283, 1.571, 0.1047, 57.3, 9550."""
_TYPED_WITHIN = 6e-4


@dataclass(frozen=True)
class Measure:
    """The powers to which radians, turns, π and a torque are factors of an expression.

    `scale` is the unit of a quantity that at most a constant has multiplied.
    `constant` is the value of an expression without any quantity.
    """

    radians: float = 0
    turns: float = 0
    pis: float = 0
    torque: float = 0
    scale: Unit | None = None
    constant: float | None = None

    @classmethod
    def of(cls, unit: Unit, exact: float | None = None) -> Measure:
        """That of a quantity in a unit. An `exact` pure number may be a multiple of π."""
        product = next(iter(meanings(unit.label)), None)
        radians, turns = (product.power_of(r) if product else 0 for r in (Role.ANGLE, Role.TURNS))
        pis = _power_of_pi(exact) if exact and not unit.label else 0
        return cls(radians, turns, pis, float(unit.si == units.TORQUE), unit)

    @classmethod
    def of_number(cls, value: float) -> Measure:
        return cls(pis=_power_of_pi(value), constant=value)

    @property
    def angles(self) -> float:
        return self.radians + self.turns

    @property
    def unconverted(self) -> float:
        """The power of the turns that no π has made radians."""
        return self.turns - self.pis

    def times(self, other: Measure, power: float) -> Measure:
        """self · other^power."""
        return Measure(
            self.radians + power * other.radians,
            self.turns + power * other.turns,
            self.pis + power * other.pis,
            self.torque + power * other.torque,
        )


_RADIAN = Measure(radians=1, scale=Unit(si=units.ANGLE))


@dataclass(frozen=True)
class Slip:
    """What is legal in a formula but seldom meant: a warning's code and words."""

    code: str
    message: str
    remedy: str


_TWO_PI = "Multiply turns by 2*pi to get radians, and divide radians by 2*pi to get turns."
_MIXED = Slip("turns-or-radians", "The formula seems to mix up turns and radians.", _TWO_PI)
_WITHOUT_PI = Slip(
    "turns-or-radians",
    "A power is a torque times an angular speed, but the rate counts turns and has no 2*pi.",
    "Multiply the rate by 2*pi.",
)
_PI_TWICE = Slip(
    "turns-or-radians",
    "The rate is in radians already, and the formula multiplies it by pi.",
    "Remove 2*pi, or give the rate in rpm or rps.",
)
_IN_QUANTITIES = "Give that number its row in Quantities, with its unit."


@dataclass
class MeasureChecker:
    """Refuses a formula that cannot be right in these respects, and collects likely `slips`."""

    known: Mapping[str, Measure]
    slips: list[Slip] = field(default_factory=list)

    def result(self, node: Node, unit: Unit, has_force: bool) -> Measure:
        """Check a whole formula against its unit. Returns what its symbol is to later ones."""
        found, wanted = self._measure(node), Measure.of(unit)
        if found.constant is not None:
            return replace(wanted, pis=found.pis) if unit.label else found
        self._compare(found, wanted)
        torque = found.torque - wanted.torque
        if has_force and unit.si == units.POWER:
            torque = torque or 1
        if torque and not wanted.angles and abs(found.angles) == 1 and torque == found.angles:
            if found.turns and not found.pis:
                self.slips.append(_WITHOUT_PI)
            elif found.unconverted == -torque:
                self.slips.append(_PI_TWICE)
        elif unit.si == units.SPEED and (found.radians, found.turns, found.pis) == (1, 0, 1):
            self.slips.append(_PI_TWICE)
        if wanted.angles or wanted.torque:
            return wanted
        # A bare 1/s, or no unit at all, does not say what is counted, so the formula does.
        plain = not found.torque and found.angles > 0 and unit.si in (units.ROTATION, units.PURE)
        if plain or not found.angles:
            return replace(found, torque=0, scale=unit if unit.label else None)
        return replace(wanted, scale=unit if unit.label else None)

    def _measure(self, node: Node) -> Measure:
        match node:
            case Number(value):
                return Measure.of_number(value)
            case Name(symbol):
                return self.known[symbol]
            case Negative(operand):
                return self._step(Measure.of_number(-1), "*", self._measure(operand))
            case Call(function, arguments):
                return self._call(function, [self._measure(each) for each in arguments])
            case Chain(first, rest):
                total = self._measure(first)
                for sign, operand in rest:
                    total = self._step(total, sign, self._measure(operand))
                return total

    def _step(self, left: Measure, sign: str, right: Measure) -> Measure:
        if sign in "+-":
            total = self._alike(left, right)
        elif sign == "^":
            total = Measure().times(left, right.constant or 0)
        else:
            total = replace(
                left.times(right, 1 if sign == "*" else -1), scale=_kept(left, sign, right)
            )
        if left.constant is None or right.constant is None:
            return replace(total, constant=None)
        step = Chain(Number(left.constant, ""), ((sign, Number(right.constant, "")),))
        with np.errstate(all="ignore"):
            value = float(value_of(step, {}))
        return replace(total, constant=value) if math.isfinite(value) else Measure()

    def _call(self, name: str, arguments: list[Measure]) -> Measure:
        total, *others = arguments
        for other in others:
            total = self._alike(total, other)
        takes = FUNCTIONS[name].takes
        if takes is ArgumentKind.ALIKE:
            return replace(total, constant=None)
        if takes is ArgumentKind.ROOT:
            return Measure().times(total, 0.5)
        if takes is ArgumentKind.ANGLE or name == "degrees":
            self._compare(total, _RADIAN)
        if name == "radians" and total.turns == total.angles == 1:
            # RADIANS(360*x) is a way to write 2*pi*x.
            return replace(total, pis=total.pis + 1, scale=None)
        return _RADIAN if takes is ArgumentKind.RATIO or name == "radians" else Measure()

    def _alike(self, one: Measure, other: Measure) -> Measure:
        """Check two terms that are added or compared. Returns that of their sum."""
        if one.angles == other.angles != 0:
            self._compare(one, other)
        self._check_bare(one, other)
        self._check_bare(other, one)
        return max(one, other, key=lambda m: (bool(m.angles), m.constant is None, bool(m.pis)))

    def _compare(self, found: Measure, wanted: Measure) -> None:
        """Check that an expression counts turns where `wanted` does, and radians likewise."""
        has_pi = found.pis or wanted.pis
        if found.angles == wanted.angles != 0:
            if found.unconverted != wanted.unconverted and not has_pi:
                raise Fault("dimension", "takes turns for radians, or the reverse.", _TWO_PI)
            doubtful = found.unconverted != wanted.unconverted
        elif found.angles == wanted.angles:
            doubtful = bool(found.turns) and not has_pi
        else:
            # Hz may count pulses and no turns, so that the powers need not agree.
            crossed = found.radians * wanted.turns > 0 or (
                found.turns * wanted.radians > 0 and not found.radians
            )
            doubtful = crossed and not has_pi
        if doubtful:
            self.slips.append(_MIXED)

    def _check_bare(self, term: Measure, other: Measure) -> None:
        """Check a number without a unit that is added to an angle or a ratio."""
        number, scale = term.constant, other.scale
        if term.pis or other.pis or number == 0:
            return
        if (other.radians, other.turns) == (1, 0):
            taken, in_radians = "in radians", bool(scale and scale.label and scale.factor == 1)
            if number is None:
                doubtful, wrong = term.scale == Unit() and not in_radians, False
            else:
                # Without a scale it is a product, such as ω·r²/ν, and perhaps no angle at all.
                wrong = scale is not None and (abs(number) > math.tau or scale.factor != 1)
                doubtful = not in_radians and abs(number) != 1
            what = "an angle"
        elif number is not None and scale and is_ratio(scale) and abs(number) != 1:
            taken, what = (
                f"as {scale.show(abs(number)):g} {scale.label}",
                f"a value in {scale.label}",
            )
            doubtful, wrong = True, abs(number) >= 10
        else:
            return
        shown = "a symbol without a unit" if number is None else f"{abs(number):g}"
        cause = f"adds or compares {shown} and {what}, so it counts {taken}."
        if wrong:
            raise Fault("dimension", cause, _IN_QUANTITIES)
        if doubtful:
            self.slips.append(Slip("number-without-unit", f"The formula {cause}", _IN_QUANTITIES))


def _kept(left: Measure, sign: str, right: Measure) -> Unit | None:
    """The scale of a product with a constant, unless that converts, as 100 does for %."""
    if right.constant:
        scale, factor = left.scale, right.constant if sign == "*" else 1 / right.constant
    elif left.constant and sign == "*":
        scale, factor = right.scale, left.constant
    else:
        return None
    converts = scale and scale.factor != 1 and math.isclose(abs(factor) * scale.factor, 1)
    return None if converts else scale


def _power_of_pi(value: float) -> int:
    """1 for a usual multiple of π, −1 for its inverse, 2 for the square of 2π, and else 0."""
    sizes = [(math.pi * m, p) for m in _MULTIPLES_OF_PI for p in (1, -1)] + [(math.tau, 2)]
    near = (p for size, p in sizes if math.isclose(abs(value), size**p, rel_tol=_TYPED_WITHIN))
    return next(near, 0)
