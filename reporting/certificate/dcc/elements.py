"""The DCC's building blocks: elements, texts, and quantities in D-SI units."""

from dataclasses import dataclass, replace
from decimal import Decimal
from xml.etree.ElementTree import Element, SubElement

from calc.methods.calibration.measurands import FORCE, Measurand
from calc.methods.calibration.wording import worded
from calc.metrology.rounding import decimal_of
from calc.phrases import Phrase
from calc.version import __version__
from calc.workbook.values.dimensions import factors_of
from reporting.typesetting.language import Language

NEWTON = r"\newton"
ONE = r"\one"
_UNITS = {
    "N": NEWTON,
    "V": r"\volt",
    "A": r"\ampere",
    "m": r"\metre",
    "kg": r"\kilogram",
    "s": r"\second",
    "K": r"\kelvin",
    "mol": r"\mole",
    "cd": r"\candela",
    "Pa": r"\pascal",
    "W": r"\watt",
    "J": r"\joule",
    "ohm": r"\ohm",
    "rad": r"\radian",
}


def d_si(si: str) -> str:
    r"""The D-SI spelling of an SI unit. A count and a bridge ratio are the number one.

    >>> print(d_si("N/V^2"), d_si("N/(V/V)"), d_si("V/V"), d_si("N·m/(1/s)"))
    \newton\volt\tothe{-2} \newton \one \newton\metre\second
    """
    return d_si_product((si, 1))


def d_si_product(*powers: tuple[str, int]) -> str:
    """The D-SI spelling of a product of SI units, each to its power."""
    factors = ((name, own * power) for si, power in powers for name, own in factors_of(si))
    spelled = (
        _UNITS[name] + ("" if power == 1 else rf"\tothe{{{float(power):g}}}")
        for name, power in factors
        if power and name not in ("1", "count")
    )
    return "".join(spelled) or ONE


@dataclass(frozen=True)
class Node:
    """An element of a DCC, with the language of its texts and the quantity that they speak of."""

    element: Element
    language: Language
    measurand: Measurand = FORCE

    def add(self, path: str, text: object = None, kind: str = "") -> Node:
        """Nested elements, in the DCC's namespace unless they name another. Returns the innermost.

        `kind` is its refType.
        """
        element = self.element
        for tag in path.split("/"):
            element = SubElement(element, tag if ":" in tag else f"dcc:{tag}")
        if kind:
            element.set("refType", kind)
        element.text = None if text is None else str(text)
        return replace(self, element=element)

    def words(self, text: str) -> str:
        """A text in the DCC's language. The schema allows no empty one."""
        text = worded(self.measurand, text or Phrase("(empty)"))
        return self.language.text(text) if isinstance(text, Phrase) else text

    def say(self, path: str, text: str) -> None:
        self.add(f"{path}/content", self.words(text)).element.set("lang", self.language.code)

    def quantity(self, kind: str, name: str, value: float | Decimal, unit: str) -> None:
        """A number without an uncertainty, in a D-SI unit."""
        quantity = self.add("quantity", kind=kind)
        quantity.say("name", name)
        real = quantity.add("si:real")
        real.add("si:value", f"{value if isinstance(value, Decimal) else decimal_of(value):f}")
        real.add("si:unit", unit)

    def contact(self, name: str, email: str, address: str) -> None:
        self.say("name", name)
        if email:
            self.add("eMail", email)
        self.say("location/further", address)

    def software(self) -> None:
        software = self.add("software")
        software.say("name", "towcert")
        software.add("release", f"v{__version__}")
