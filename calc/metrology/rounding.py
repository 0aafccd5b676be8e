"""Rounding for print: once, in decimal, a half away from zero."""

from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Context, Decimal

from calc.metrology.quantities import Unit

_WIDE = Context(prec=700, rounding=ROUND_HALF_UP)


def decimal_of(value: float) -> Decimal:
    """The 15 digits that a float holds for sure, so that 0.125 stays a half through a unit."""
    return Decimal(f"{value:.15g}")


def to_place(value: float, exponent: int) -> Decimal:
    """Round to a multiple of 10^exponent. A zero has no sign."""
    return _to_place(decimal_of(value), exponent)


def _to_place(number: Decimal, exponent: int) -> Decimal:
    rounded = number.quantize(Decimal(1).scaleb(exponent), context=_WIDE)
    return rounded if rounded else rounded.copy_abs()


def significant(value: float, digits: int) -> Decimal:
    """Round to significant digits.

    >>> str(significant(0.0996, 2))
    '0.10'
    """
    if not value:
        return Decimal(0)
    number = decimal_of(value)
    first = number.adjusted()
    rounded = _to_place(number, first - digits + 1)
    return _to_place(number, first - digits + 2) if rounded.adjusted() > first else rounded


def last_place(number: Decimal) -> int:
    return int(number.as_tuple().exponent)


def shortest(value: float) -> Decimal:
    """A float as a decimal, without its noise and without trailing zeros."""
    return significant(value, 12).normalize()


def as_given(value: float) -> Decimal:
    """A typed value with all its digits; a computed one, which has more, to six.

    >>> as_given(1000.0), as_given(2e11)
    (Decimal('1000'), Decimal('2E+11'))
    """
    typed = shortest(value)
    if last_place(typed) > 0 and abs(typed) < 10**7:
        return to_place(value, 0)
    return typed if len(typed.as_tuple().digits) <= 10 else significant(value, 6)


def plain(number: Decimal) -> str:
    """A number as text, without an exponent and with a true minus sign."""
    return f"{number:f}".replace("-", "−")


def with_unit(text: str, label: str) -> str:
    if not label or label == "°":
        return text + label
    return f"{text} × {label}" if label.startswith("10") else f"{text} {label}"


@dataclass(frozen=True)
class Rounded:
    """A value and its expanded uncertainty as printed (JCGM 100, 7.2.6; ILAC P14).

    With an `interval`, that is what is stated, and `uncertainty` is half its width.
    """

    value: Decimal
    uncertainty: Decimal
    label: str = ""
    interval: tuple[Decimal, Decimal] | None = None

    @property
    def exact(self) -> bool:
        return not self.uncertainty

    @property
    def spread(self) -> str:
        if self.interval:
            return f"[{plain(self.interval[0])}; {plain(self.interval[1])}]"
        return f"± {plain(self.uncertainty)}"

    def __str__(self) -> str:
        if self.exact:
            return f"{with_unit(plain(self.value), self.label)} (exact)"
        pair = f"{plain(self.value)} {self.spread}"
        return with_unit(f"({pair})", self.label) if self.label else pair


def round_result(value: float, uncertainty: float, unit: Unit, least: float = 0.0) -> Rounded:
    """Two significant digits of uncertainty, and the value to the same place. Both come in SI.

    Rounding never takes the uncertainty below `least`.

    >>> print(round_result(1.23456, 0.0996, Unit()))
    1.23 ± 0.10
    """
    expanded = significant(unit.show_difference(uncertainty), 2)
    if expanded < decimal_of(unit.show_difference(least)):
        expanded = significant(float(expanded + Decimal(1).scaleb(last_place(expanded))), 2)
    shown = unit.show(value)
    rounded = to_place(shown, last_place(expanded)) if expanded else as_given(shown)
    return Rounded(rounded, expanded, unit.label)


def round_interval(value: float, low: float, high: float, unit: Unit) -> Rounded:
    """A value and its interval, rounded to the place of the half-width's second digit.

    >>> print(round_interval(0.1, 0.0001, 0.517, Unit()))
    0.10 [0.00; 0.52]
    """
    rounded = round_result(value, (high - low) / 2, unit)
    place = last_place(rounded.uncertainty)
    return replace(
        rounded, interval=(to_place(unit.show(low), place), to_place(unit.show(high), place))
    )
