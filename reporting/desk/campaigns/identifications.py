"""The identification of each issued report's item, which only its archived inputs have."""

import json
from contextlib import suppress

from calc.findings import InputError
from reporting.desk.campaigns.history import History
from reporting.issuing import archive
from reporting.issuing.refusal import Refusal
from reporting.issuing.register import Register

INPUTS = "inputs.json"
_KIND = "identification"


def identifications(register: Register, history: History) -> dict[str, str]:
    """By report number, without those whose file is lost or is not the one that was archived.

    A file is read once. What it says is remembered by its digest, so it cannot go out of date.
    """
    reports = [report for report in register.reports() if INPUTS in report.files]
    known, new = history.remembered(_KIND) if reports else {}, {}
    for report in reports:
        if report.files[INPUTS] not in known:
            with suppress(Refusal, InputError, ValueError, LookupError, TypeError):
                fields = json.loads(archive.fetch(register, report, INPUTS))["fields"]
                typed = fields.get("Item identification", {})
                new[report.files[INPUTS]] = str(typed.get("value", ""))
    history.remember(_KIND, new)
    known |= new
    return {r.number: known[r.files[INPUTS]] for r in reports if r.files[INPUTS] in known}
