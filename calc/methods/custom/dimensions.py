"""The dimension of a formula, and the two conversions that people do twice or not at all."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

import numpy as np

from calc.methods.custom.functions import FUNCTIONS, ArgumentKind
from calc.methods.custom.language import (
    Call,
    Chain,
    Name,
    Negative,
    Node,
    Number,
    children,
    names_in,
    value_of,
)
from calc.metrology.quantities import Unit
from calc.workbook.faults import Fault
from calc.workbook.values.dimensions import Dimension, combined, dimension_of, si_name
from calc.workbook.values.units import ANGULAR_SPEED, TORQUE


@dataclass(frozen=True)
class Dimensionality:
    """What is known of an expression without its value.

    `celsius` counts how often the 273.15 K of a Celsius temperature is in it: 1 for a
    temperature, 0 for a difference of two. It is None where no such temperature went in.
    `si` is its unit's, as long as no product has changed that.
    """

    dimension: Dimension = ()
    angle: bool = False
    in_degrees: bool = False
    celsius: float | None = None
    si: str = ""

    @classmethod
    def of(cls, unit: Unit) -> Dimensionality:
        return cls(
            dimension_of(unit.si),
            angle=unit.si in ("rad", ANGULAR_SPEED),
            celsius=1.0 if unit.offset else None,
            si=unit.si,
        )

    def __str__(self) -> str:
        name = si_name(self.dimension)
        if name == "J":
            return self.si or f"{TORQUE} or J"
        return name or "a pure number"


@dataclass
class DimensionChecker:
    """Works out the dimension of a formula, and refuses one that has none.

    `exact` are the inputs without uncertainty, which may be the power of a quantity with a unit.
    `powers` records those that are. `as_kelvin` and `bare_angle` record what is legal but often
    not meant.
    """

    known: Mapping[str, Dimensionality]
    exact: Mapping[str, float] = field(default_factory=dict)
    powers: set[str] = field(default_factory=set)
    as_kelvin: bool = False
    bare_angle: list[str] = field(default_factory=list)

    def nature(self, node: Node) -> Dimensionality:
        match node:
            case Number():
                return Dimensionality()
            case Name(symbol):
                return self.known[symbol]
            case Negative(operand):
                return _scaled(self.nature(operand), -1)
            case Call(function, arguments):
                return self._call(function, arguments)
            case Chain(first, rest):
                total, factor = self.nature(first), _constant(first)
                for sign, operand in rest:
                    total = self._step(total, factor, sign, operand)
                    factor = None
                return total

    def _step(
        self, left: Dimensionality, left_value: float | None, sign: str, operand: Node
    ) -> Dimensionality:
        right, value = self.nature(operand), _constant(operand)
        if sign in "+-":
            _require_alike(left, right)
            counts = [left.celsius, _scaled(right, -1 if sign == "-" else 1).celsius]
            celsius = None if counts == [None, None] else sum(count or 0 for count in counts)
            return Dimensionality(
                left.dimension,
                left.angle or right.angle,
                left.in_degrees or right.in_degrees,
                celsius,
                si=left.si,
            )
        if sign == "^":
            self._consume(left, right)
            _require_pure(right, "an exponent")
            if not left.dimension:
                return Dimensionality()
            self.powers.update(names_in(operand))
            value = _constant(operand, self.exact)
            if value is None or not abs(value) < 100:
                raise _fault(f"raises {left} to a power that is not a fixed number.")
            return Dimensionality(
                combined((), left.dimension, Fraction(value).limit_denominator(1000))
            )
        if value:
            return _scaled(left, value if sign == "*" else 1 / value)
        if left_value and sign == "*":
            return _scaled(right, left_value)
        self._consume(left, right)
        dimension = combined(left.dimension, right.dimension, Fraction(1 if sign == "*" else -1))
        return Dimensionality(dimension, not dimension and left.angle != right.angle)

    def _consume(self, *natures: Dimensionality) -> None:
        self.as_kelvin |= any(nature.celsius for nature in natures)

    def _call(self, name: str, arguments: tuple[Node, ...]) -> Dimensionality:
        first, *others = natures = [self.nature(argument) for argument in arguments]
        for other in others:
            _require_alike(first, other)
        takes = FUNCTIONS[name].takes
        if takes is ArgumentKind.ALIKE and name in ("min", "max"):
            return first
        self._consume(*natures)
        if takes is ArgumentKind.ALIKE:
            return replace(first, celsius=None if first.celsius is None else 0.0)
        if takes is ArgumentKind.ROOT:
            return Dimensionality(combined((), first.dimension, Fraction(1, 2)))
        if not others:
            _require_pure(first, f"the argument of {name}")
        if takes is ArgumentKind.ANGLE:
            if first.in_degrees:
                raise Fault("dimension", f"gives {name} a number of degrees.", "Remove DEGREES.")
            if not first.angle and isinstance(arguments[0], Name | Number):
                self.bare_angle.append(name)
        if name == "radians" and first.angle:
            cause = "converts an angle that its unit has converted already."
            raise Fault("dimension", cause, "Remove RADIANS.")
        return Dimensionality(
            angle=takes is ArgumentKind.RATIO or name == "radians", in_degrees=name == "degrees"
        )


def shown_in(nature: Dimensionality, unit: Unit) -> Unit:
    """The result's unit, without its offset if the formula gives a difference of temperatures."""
    wanted = Dimensionality.of(unit)
    if wanted.dimension != nature.dimension:
        cause = f"gives {nature}, but its unit is {unit.label or 'empty'}."
        raise Fault(
            "dimension", cause, "Mend the formula, or the unit of the result or of an input."
        )
    if unit.offset and not is_whole_celsius(nature):
        cause = "scales or adds Celsius temperatures, which count in kelvin here."
        raise Fault("dimension", cause, "Give a correction or a difference in K.")
    if nature.in_degrees and wanted.angle:
        cause = "converts to degrees, and its unit would do so again."
        raise Fault("dimension", cause, "Remove DEGREES.")
    difference = nature.celsius is not None and not math.isclose(nature.celsius, 1)
    return replace(unit, offset=0.0) if difference else unit


def is_whole_celsius(nature: Dimensionality) -> bool:
    """Whether an expression is a Celsius temperature, a difference of two, or free of them."""
    return round(nature.celsius or 0.0, 9) in (-1, 0, 1)


def conversions_by_hand(node: Node, units: Sequence[Unit]) -> Iterator[str]:
    """Factors of a product that are the sizes of the formula's own units."""
    sizes = [size for unit in units if unit.factor != 1 for size in (unit.factor, 1 / unit.factor)]
    if any(unit.label == "°" for unit in units):
        sizes.append(180.0)
    if isinstance(node, Chain) and node.rest[0][0] in "*/":
        for factor in children(node):
            if isinstance(factor, Number) and any(
                math.isclose(factor.value, s, rel_tol=2e-3) for s in sizes
            ):
                yield factor.text
    for child in children(node):
        yield from conversions_by_hand(child, units)


def _scaled(nature: Dimensionality, factor: float) -> Dimensionality:
    celsius = None if nature.celsius is None else nature.celsius * factor
    return replace(nature, celsius=celsius)


def _constant(node: Node, exact: Mapping[str, float] | None = None) -> float | None:
    values = {name: np.float64(value) for name, value in (exact or {}).items()}
    with np.errstate(all="ignore"):
        return float(value_of(node, values)) if set(names_in(node)) <= set(values) else None


def _fault(cause: str) -> Fault:
    return Fault("dimension", cause, "Give each number that has a unit its row in Quantities.")


def _require_alike(one: Dimensionality, other: Dimensionality) -> None:
    if one.dimension != other.dimension:
        raise _fault(f"adds or compares {one} and {other}.")


def _require_pure(nature: Dimensionality, what: str) -> None:
    if nature.dimension:
        raise _fault(f"has {nature} as {what}, which must be a pure number.")
