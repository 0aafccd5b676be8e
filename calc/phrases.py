"""Text of our own that a certificate may print in another language."""

import re
from collections.abc import Mapping
from typing import Any, Self

NOTATION = re.compile(r"\$([^$]+)\$")
"""A symbol or a short formula within a phrase, such as ``$C_T$``."""


class Phrase(str):
    """An English string that remembers its template, so that it can be translated.

    Users' text is always a plain `str`, and is never translated or read as notation.

    >>> Phrase("$R_T$ at {speed:.2f} m/s", speed=1.0626)
    'RT at 1.06 m/s'
    """

    template: str
    arguments: Mapping[str, Any]

    def __new__(cls, template: str, /, **arguments: Any) -> Self:
        bare = NOTATION.sub(lambda match: match[1].replace("_", ""), template)
        phrase = super().__new__(cls, bare.format(**arguments))
        phrase.template = template
        phrase.arguments = arguments
        return phrase

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, Any]]:
        return (self.template,), dict(self.arguments)
