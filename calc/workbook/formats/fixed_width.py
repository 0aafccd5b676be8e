"""Columns that only spaces keep apart, where a name may have two words and a field be blank."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from calc.workbook.formats.log_header import is_number_like, is_word, remark_columns

Span = tuple[int, int]

_BRACKET = r"\[[^][]*\]|\([^()]*\)"
_UNIT = rf"(?: *(?:{_BRACKET}))"
_WORD = re.compile(rf'"[^"]*"|[^\s[(]+{_UNIT}+|{_BRACKET}|\S+')
_PHRASE = re.compile(rf'"[^"]*"|[^\s[(]+(?: [^\s[("]+)*{_UNIT}*|{_BRACKET}|\S+')
_FIELD = re.compile(r'"[^"]*"|\S+(?: [AP]M\b)?')
_DATED_FIELD = re.compile(
    rf"\d+[-/.]\w+[-/.]\d+ \d+(?::|\.\d\d\.)\S+(?: [AP]M\b)?|{_FIELD.pattern}"
)
_DATE = re.compile(r"(?i)(date|day|tanggal|tgl)\s*([(\[].*)?")


def split_head(lines: Sequence[str]) -> list[list[str]]:
    """The fields of a log's first lines, before it is known which of them is the header."""
    samples = [line for line in lines if _is_sample(line)]
    counts = Counter(len(_spans(_FIELD, line)) for line in samples)
    usual = max(samples, key=lambda line: counts[len(_spans(_FIELD, line))], default="")
    return [
        _texts(line, _spans(_FIELD, line) if _is_sample(line) else _names(line, usual))
        for line in lines
    ]


@dataclass(frozen=True)
class Alignment:
    """How the lines under one header are split.

    `edges` has each column's left and right edge, or None for one that varies from line to line.
    """

    field: re.Pattern[str]
    edges: tuple[tuple[int | None, int | None], ...]
    optional: int

    @classmethod
    def under(cls, header: str, names: Sequence[str], lines: Sequence[str]) -> Alignment:
        field = _FIELD if any(map(_DATE.fullmatch, names)) else _DATED_FIELD
        optional = remark_columns(names)
        needed = len(names) - optional
        numeric = (line for line in lines if _is_sample(line))
        rows = (_spans(field, line) for line in numeric)
        full = [row for row in rows if len(row) == needed]
        if len(full) < 2:
            full = [row for p in (_PHRASE, _WORD) if len(row := _spans(p, header)) == len(names)]
        edges = tuple(
            (_constant([row[i][0] for row in full]), _constant([row[i][1] for row in full]))
            for i in range(needed)
        )
        return cls(field, edges, optional)

    def split(self, line: str) -> list[str]:
        """A line's fields. Their number differs from the header's where nothing proves a blank."""
        spans = _spans(self.field, line)
        if line.startswith(("# ", "% ")) and is_word(line[2:].strip()):
            spans = spans[1:]
        needed = len(self.edges)
        if len(spans) > needed and not self.optional:
            # A display's sign stands apart from its digits. Only a surplus tells it from a blank.
            signed = _spans(re.compile(rf"[-+] +\d\S*|{self.field.pattern}"), line)
            spans = signed if len(signed) == needed else spans
        fields = _texts(line, spans)
        remark = len(fields)
        if self.optional and not is_word(fields[0] if fields else ""):
            # Words at the end are the remark, and must not make up for a blank before them.
            remark = next((i for i, text in enumerate(fields) if is_word(text)), remark)
            if remark < needed < len(fields) and is_number_like(fields[needed - 1]):
                remark = needed
        if remark >= needed:
            return fields[:remark] + ([" ".join(fields[remark:])] if fields[remark:] else [])
        return self._by_position(line, spans[:remark]) or fields[:remark]

    def _by_position(self, line: str, spans: list[Span]) -> list[str] | None:
        placed: dict[int, str] = {}
        for (left, right), text in zip(spans, _texts(line, spans), strict=True):
            fits = [i for i, edge in enumerate(self.edges) if left == edge[0] or right == edge[1]]
            if len(fits) != 1 or fits[0] in placed:
                return None
            placed[fits[0]] = text
        # Fields that closed up over a blank would fit the columns before their own as well.
        last = len(self.edges) - 1
        reach = self.edges[last][1] or self.edges[last][0]
        if not placed or (last not in placed and not (reach and len(line) >= reach > spans[-1][1])):
            return None
        return [placed.get(index, "") for index in range(last + 1)]


def _is_sample(line: str) -> bool:
    return is_number_like(next(iter(line.replace('"', "").split()), ""))


def _names(line: str, sample: str) -> list[Span]:
    """Names end at two spaces or a unit. One space ends them only where the samples call for it."""
    line = re.sub(r"^[#%](?= )", " ", line)
    phrases, words = _spans(_PHRASE, line), _spans(_WORD, line)
    fields = _spans(_FIELD, sample)
    if len(phrases) in (len(fields), len(_spans(_DATED_FIELD, sample))):
        return phrases
    if len(phrases) == 1:
        return words
    if len(words) != len(fields) or re.search(r"\b[A-Z][a-z]+ [a-z]{2}", line):
        return phrases
    aligned = all(a < d and c < b for (a, b), (c, d) in zip(words, fields, strict=True))
    spaced_widely = "  " in line.strip() and re.search(_BRACKET, line)
    return words if aligned or not spaced_widely else phrases


def _spans(pattern: re.Pattern[str], line: str) -> list[Span]:
    return [match.span() for match in pattern.finditer(line)]


def _texts(line: str, spans: Sequence[Span]) -> list[str]:
    return [line[left:right].strip('"') for left, right in spans]


def _constant(places: list[int]) -> int | None:
    return places[0] if len(set(places)) == 1 else None
