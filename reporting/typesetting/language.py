"""Phrases, numbers and dates as the reader's language writes them."""

import html
import re
import string
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from babel.dates import format_date
from markupsafe import Markup, escape

from calc.findings import Symbols
from calc.metrology.rounding import Rounded, plain
from calc.phrases import NOTATION, Phrase
from reporting.typesetting.notation import symbol_of, typeset

NO_BREAK = "\N{NO-BREAK SPACE}"
_LONG_WORD = re.compile("[^ \n]{50}")
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Language:
    """A language's decimal mark and translations."""

    code: str = "en"
    decimal_mark: str = "."
    catalogue: Mapping[str, str] = field(default_factory=dict)

    def show(self, value: Any) -> Markup:
        """Anything as HTML. Only our own phrases are translated; users' text is escaped."""
        if type(value) is Markup:
            return value
        if type(value) is str:
            return escape(value)
        if isinstance(value, Phrase):
            pieces = NOTATION.split(self.catalogue.get(value.template, value.template))
            template = "".join(
                self.formula(piece) if index % 2 else escape(piece)
                for index, piece in enumerate(pieces)
            )
            template = template.replace(" %", f"{NO_BREAK}%").replace(
                " = ", f"{NO_BREAK}={NO_BREAK}"
            )
            return _breakable(_Filler(self).vformat(template, (), value.arguments))
        if isinstance(value, Symbols):
            return Markup(", ").join(map(symbol_of, value.quantities))
        if isinstance(value, Decimal):
            return Markup(self.digits(written(value)))
        if isinstance(value, Rounded):
            stated = self.digits(str(value)).replace("(exact)", self.text(Phrase("(exact)")))
            return escape(stated.replace(" ", NO_BREAK))
        if isinstance(value, date):
            return escape(format_date(value, "d MMMM y", locale=self.code))
        return escape("" if value is None else value)

    def text(self, value: Any) -> str:
        """Anything as plain text, for where there is no markup."""
        return html.unescape(re.sub("<[^>]*>", "", self.show(value))).replace(NO_BREAK, " ")

    def short_date(self, day: date) -> str:
        return format_date(day, "d MMM y", locale=self.code)

    def formula(self, notation: str, breakable: bool = False) -> Markup:
        return typeset(self.digits(notation).replace(" ", " " if breakable else NO_BREAK))

    def digits(self, number: str) -> str:
        return number.replace(".", self.decimal_mark)


class _Filler(string.Formatter):
    def __init__(self, language: Language) -> None:
        self.language = language

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, float):
            return self.language.digits(format(value, format_spec or "g").replace("-", "−"))
        return self.language.show(value)


def _breakable(phrase: str) -> Markup:
    """A phrase's HTML, marked to break anywhere if it has a word that may be wider than a line."""
    mark = '<span class="unbroken">'
    long = mark not in phrase and _LONG_WORD.search(re.sub("<[^>]*>", "", phrase))
    return Markup(f"{mark}{phrase}</span>" if long else phrase)


def placeholders(template: str) -> list[tuple[str, str]]:
    """The names and formats in a phrase's braces."""
    return sorted(
        {
            (name, spec or "")
            for _, name, spec, _ in string.Formatter().parse(template)
            if name is not None
        }
    )


def written(number: Decimal) -> str:
    """A number as text: in full, unless that would take a row of zeros.

    >>> written(Decimal("0.000097")), written(Decimal("8.54E-7"))
    ('0.000097', '8.54 × 10⁻⁷')
    """
    power = number.adjusted()
    if not number or (power >= -5 and int(number.as_tuple().exponent) <= 2):
        return plain(number)
    return f"{plain(number.scaleb(-power))} × 10{str(power).translate(_SUPERSCRIPT)}"


ENGLISH = Language()
