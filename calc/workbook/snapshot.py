"""A campaign as JSON: the inputs that a certificate carries, from which it can be recomputed."""

import base64
import hashlib
import json
from dataclasses import asdict
from datetime import date
from typing import Any

import numpy as np

from calc.metrology.quantities import PURE, Unit
from calc.workbook.campaign import INPUTS_FORMAT, Campaign, Entry, Log, Row


def dump_campaign(campaign: Campaign) -> bytes:
    """The campaign as inputs.json.

    Numbers are in SI, except a log's samples. `unit` names how they were typed, in `units`.
    """
    # A log's arrays become lists one by one. All at once they would take several times the memory.
    encoder = json.JSONEncoder(ensure_ascii=False, allow_nan=False, default=np.ndarray.tolist)
    return encoder.encode(_document(campaign)).encode() + b"\n"


def _document(campaign: Campaign) -> dict[str, Any]:
    units: dict[Unit, str] = {}

    def unit(item: Unit) -> str:
        return units.setdefault(item, f"{len(units) + 1}: {item.label}")

    def entry(item: Entry) -> dict[str, Any]:
        if isinstance(item.value, date):
            return {"date": item.value.isoformat(), "cell": item.cell}
        record = {"value": item.value, "cell": item.cell}
        if item.unit != PURE:
            record["unit"] = unit(item.unit)
        return record

    def row(item: Row) -> dict[str, Any]:
        blanks = {name: {"cell": cell} for name, cell in item.blanks.items()}
        return {name: entry(value) for name, value in item.entries.items()} | blanks

    def log(item: Log) -> dict[str, Any]:
        channels = {
            name: {"logged": c.logged, "unit": unit(c.unit), "cells": c.cells}
            for name, c in item.channels.items()
        }
        return {"time": item.time, "channels": channels}

    cited = {name: _document(other) for name, other in campaign.cited.items()}
    return {
        "format": INPUTS_FORMAT,
        "method": campaign.method,
        "fields": row(campaign.fields),
        "laboratory": row(campaign.laboratory),
        "tables": {name: [row(item) for item in rows] for name, rows in campaign.tables.items()},
        "shared": campaign.shared,
        "logs": {name: log(item) for name, item in campaign.logs.items()},
        "linked": _document(campaign.linked) if campaign.linked else None,
        # Left out where empty, so that other campaigns keep the digests that were approved.
        **({"cited": cited} if cited else {}),
        "units": {name: asdict(item) for item, name in units.items()},
        "files": {name: base64.b64encode(data).decode() for name, data in campaign.files.items()},
    }


def digest(data: bytes) -> str:
    """The SHA-256 digest, in hexadecimal digits."""
    return hashlib.sha256(data).hexdigest()
