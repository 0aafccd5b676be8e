"""E-mail addresses, as people type them and as the register recorded them."""

import re
from collections.abc import Sequence

from calc.findings import InputError, error
from calc.workbook.faults import quoted
from reporting.issuing.register import SENT, Report

ADDRESS = re.compile(r"[A-Za-z0-9._%+'-]+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+")
GIVE_ONE = "Give the address with --to, or under To on the desk."


def addresses(typed: Sequence[str]) -> list[str]:
    """The bare e-mail addresses in texts such as `Ann <a@b.example>; c@d.example`."""
    items = [item.strip() for text in typed for item in re.split("[,;]", text) if item.strip()]
    found = [named[1] if (named := re.fullmatch("[^<@]*<(.*)>", item)) else item for item in items]
    faults = [
        error("address", f"{quoted(address)} is no e-mail address.", GIVE_ONE)
        for address in found
        if not ADDRESS.fullmatch(address)
    ]
    if faults:
        raise InputError(*faults)
    return found


def written_to(report: Report) -> list[str]:
    """Every address that an e-mail on this report was written for."""
    details = (event.detail for event in report.events if event.kind == SENT)
    return list(dict.fromkeys(found for text in details for found in ADDRESS.findall(text)))
