"""What a method took from logs, found in its details by type, so that no method needs code here."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, fields, is_dataclass

from calc.evaluation import Evaluation, Result
from calc.metrology.model import Input, Model
from calc.metrology.series import Mean
from calc.workbook.campaign import Campaign, Entry, Log, Row

_CLOSED = (Campaign, Row, Entry, Log, Mean, Result, Model, Input)
"""These hold no records of a method's own."""


@dataclass
class LogUse:
    """A log as a method saw it, with the means that it took, each under the name of its field."""

    name: str
    log: Log
    windows: list[tuple[str, Mean]] = field(default_factory=list)


@dataclass
class Records:
    """Every log of a campaign, and by a row's span the values that were worked out for it.

    A record with a `name`, a `Log` and `Mean`s is a use of that log. One with a `Row` and `Entry`s
    has that row's values.
    """

    logs: list[LogUse]
    values: dict[str, list[Entry]]

    @classmethod
    def of(cls, evaluation: Evaluation) -> Records:
        uses: dict[Log, LogUse] = {}
        values: dict[str, list[Entry]] = {}
        parts = (evaluation, *evaluation.conditions.values())
        for record in _records([part.details for part in parts], set()):
            held = record.values()
            if (log := next((v for v in held if isinstance(v, Log)), None)) and "name" in record:
                use = uses.setdefault(log, LogUse(str(record["name"]), log))
                for name, mean in record.items():
                    if isinstance(mean, Mean) and all(mean != seen for _, seen in use.windows):
                        use.windows.append((name.replace("_", " "), mean))
            if (row := next((v for v in held if isinstance(v, Row)), None)) and row.entries:
                values.setdefault(row.span, []).extend(v for v in held if isinstance(v, Entry))
        used = {use.name for use in uses.values()}
        logs = evaluation.campaign.logs
        idle = [LogUse(name, log) for name, log in logs.items() if name not in used]
        return cls([*uses.values(), *idle], values)


def _records(item: object, seen: set[int]) -> Iterator[dict[str, object]]:
    """The fields of each dataclass within `item`."""
    if id(item) in seen or isinstance(item, _CLOSED):
        return
    inner: list[object] = []
    if is_dataclass(item) and not isinstance(item, type):
        seen.add(id(item))
        record = {own.name: getattr(item, own.name) for own in fields(item)}
        inner += record.values()
        yield record
    elif isinstance(item, Mapping | list | tuple):
        inner += item.values() if isinstance(item, Mapping) else item
    for value in inner:
        yield from _records(value, seen)
