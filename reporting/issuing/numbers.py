"""Report numbers: which two are the same, and which comes next."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_YEAR = re.compile("(19|20)[0-9]{2}")


def key_of(number: str) -> str:
    """A number without its letter case, spaces and kind of dash, which do not tell two apart."""
    folded = unicodedata.normalize("NFKC", number).casefold()
    return "".join(
        "-" if unicodedata.category(c) == "Pd" or c == "−" else c for c in folded if not c.isspace()
    )


@lru_cache(maxsize=2**15)
def bare_key(number: str) -> str:
    """A number's key without invisible characters, and without punctuation at its ends.

    No new number may share it with an issued one. Records keep `key_of`, since release 0.1.0
    could issue both.

    >>> bare_key("'EX-003.")
    'ex-003'
    """
    key = _visible_key(number)
    return key.strip(_punctuation_in(key)) or key


def _visible_key(text: str) -> str:
    return "".join(c for c in key_of(text) if unicodedata.category(c) != "Cf")


def _punctuation_in(text: str) -> str:
    # An accent on its own is typed for a quotation mark.
    return "".join(c for c in text if unicodedata.category(c).startswith(("P", "Sk", "Mn")))


def next_number(number: str, used: Iterable[str]) -> str:
    """The number after the highest used one of the same series.

    The count is the last group of digits that is not a year.

    >>> next_number("047/LHU/2011", ["047/LHU/2011", "052/lhu/2011", "090/LHU/2010"])
    '053/LHU/2011'
    """
    groups = list(re.finditer("[0-9]{1,18}", number))
    if not groups:
        return next_number(f"{number}-1", used)
    count = ([g for g in groups if not _YEAR.fullmatch(g[0])] or groups)[-1]
    before, after = number[: count.start()], number[count.end() :]
    start, end = _visible_key(before), _visible_key(after)
    start, end = start.lstrip(_punctuation_in(start)), end.rstrip(_punctuation_in(end))
    series = re.compile(f"{re.escape(start)}([0-9]{{1,19}}){re.escape(end)}")
    counts = [int(found[1]) for other in used if (found := series.fullmatch(bare_key(other)))]
    return f"{before}{max([int(count[0]), *counts]) + 1:0{len(count[0])}}{after}"


def next_in_year(number: str, used: Iterable[str], year: int) -> str:
    """The next number of a series. One that states another year starts anew in this one.

    >>> next_in_year("047/LHU/2011", ["047/LHU/2011", "002/LHU/2012"], 2012)
    '003/LHU/2012'
    """
    groups = list(re.finditer("[0-9]{1,18}", number))
    years = [g for g in groups if _YEAR.fullmatch(g[0])]
    counts = [g for g in groups if g not in years]
    if counts and len(years) == 1 and int(years[0][0]) != year:
        for group, digits in ((years[0], str(year)), (counts[-1], "0" * len(counts[-1][0]))):
            number = number[: group.start()] + digits + number[group.end() :]
    return next_number(number, used)
