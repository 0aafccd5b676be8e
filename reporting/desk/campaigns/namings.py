"""What the campaigns' workbooks say of their equipment. Each is read once after it is saved."""

import time
from collections.abc import Iterable
from contextlib import suppress

from calc.findings import InputError
from calc.version import __version__
from reporting.desk import workers
from reporting.desk.campaigns.folder import Folder
from reporting.desk.campaigns.headline import is_below
from reporting.equipment.unissued import Naming, linked_to, read_naming
from reporting.files import stamp_of

PATIENCE = 10.0
"""The seconds for which one request reads workbooks. The next request goes on from there."""
_KIND = "naming"


def namings(folder: Folder, campaigns: Iterable[str]) -> dict[str, Naming]:
    """Those of the campaigns, and of every workbook that they lead to."""
    from pydantic import TypeAdapter

    stored, adapter = folder.history.remembered(_KIND), TypeAdapter(tuple[str, Naming])
    end, new = time.monotonic() + PATIENCE, {}

    def naming_of(name: str) -> Naming:
        if not (is_below(name) and (saved := stamp_of(folder.path / name))):
            return Naming(fault="it is not in the folder")
        stamp = f"{saved} {__version__}"
        with suppress(KeyError, ValueError):
            then, naming = adapter.validate_json(stored[name])
            if then == stamp:
                return naming
        if time.monotonic() >= end:
            return Naming(fault="it is not read yet, so load this page again")
        try:
            naming = workers.run(read_naming, folder.path / name)
        except InputError as problem:
            if problem.findings[0].code == "desk-busy":  # No fault of this workbook.
                raise
            naming = Naming(fault="it cannot be read")
        new[name] = adapter.dump_json((stamp, naming)).decode()
        return naming

    found: dict[str, Naming] = {}
    waiting = list(campaigns)[::-1]
    try:
        while waiting:
            if (name := waiting.pop()) not in found:
                found[name] = naming_of(name)
                waiting += linked_to(name, found[name]).values()
    finally:
        folder.history.remember(_KIND, new)
    return found
