"""The inputs attached to a certificate, back to a `Campaign`. They may come from anyone."""

import base64
from datetime import date

import numpy as np
from pydantic import BaseModel, ConfigDict, Field

from calc.metrology.quantities import PURE, Unit
from calc.workbook.campaign import INPUTS_FORMAT, Campaign, Channel, Entry, Log, Row


class _Strict(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)


class _Entry(_Strict):
    cell: str
    value: float | str | None = None
    day: date | None = Field(None, alias="date")
    unit: str = ""


class _Channel(_Strict):
    logged: list[float]
    unit: str
    cells: str


class _Log(_Strict):
    time: list[float]
    channels: dict[str, _Channel]


class _Campaign(_Strict):
    format: int = Field(le=INPUTS_FORMAT)
    method: str
    fields: dict[str, _Entry]
    laboratory: dict[str, _Entry]
    tables: dict[str, list[dict[str, _Entry]]]
    shared: tuple[str, ...]
    units: dict[str, Unit]
    files: dict[str, str]
    logs: dict[str, _Log]
    linked: _Campaign | None
    cited: dict[str, _Campaign] = {}

    def row(self, cells: dict[str, _Entry]) -> Row:
        entries, blanks = {}, {}
        for name, item in cells.items():
            value = item.day or item.value
            if value is None:
                blanks[name] = item.cell
            else:
                entries[name] = Entry(
                    value, item.cell, self.units[item.unit] if item.unit else PURE
                )
        return Row(entries, blanks)

    def log(self, log: _Log) -> Log:
        channels = {
            n: Channel(np.array(c.logged), self.units[c.unit], c.cells)
            for n, c in log.channels.items()
        }
        return Log(np.array(log.time), channels)

    def campaign(self) -> Campaign:
        return Campaign(
            self.method,
            self.row(self.fields),
            self.row(self.laboratory),
            {name: tuple(map(self.row, rows)) for name, rows in self.tables.items()},
            self.shared,
            {name: base64.b64decode(text) for name, text in self.files.items()},
            {name: self.log(log) for name, log in self.logs.items()},
            self.linked.campaign() if self.linked else None,
            cited={name: other.campaign() for name, other in self.cited.items()},
        )


def load_campaign(data: bytes) -> Campaign:
    """The campaign that an inputs.json holds.

    Raises `ValueError` or `KeyError` for what `dump_campaign` cannot have written.
    """
    return _Campaign.model_validate_json(data).campaign()
