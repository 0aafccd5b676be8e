"""The register: finding a report, its files and e-mails, and withdrawing it."""

import contextlib
import tempfile
from pathlib import Path, PurePosixPath

from flask import abort, flash, redirect, render_template, request, url_for
from flask.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue
from flask_login import current_user

from calc.findings import InputError
from reporting.desk.access.roles import requires
from reporting.desk.campaigns.identifications import identifications
from reporting.desk.campaigns.standing import Stage, Standings
from reporting.desk.pages.requests import download, folder, pages, typed
from reporting.issuing import archive, listing, mail
from reporting.issuing import issue as issuing
from reporting.issuing.addresses import written_to
from reporting.issuing.customer_copies import customer_copies
from reporting.issuing.refusal import Refusal
from reporting.issuing.register import Register, Report

blueprint = pages("register")
PER_PAGE = 100


@blueprint.record_once
def _read_ahead(state: BlueprintSetupState) -> None:
    """So that the first search need not read the archive. That page will tell of any fault."""
    served = state.app.extensions["folder"]
    with contextlib.suppress(InputError):
        if register := served.register():
            identifications(register, served.history)


@blueprint.get("/register")
def search() -> str:
    register, query = folder().register(), request.args.get("q", "")
    reports = register.reports() if register else []
    identified = identifications(register, folder().history) if register else {}
    found = listing.matching(reports, query, identified)[::-1]
    start = max(request.args.get("start", 0, type=int), 0)
    waiting = register.waiting() if register and not query and not start else []
    standings = map(Standings(folder()).of, folder().campaigns()) if waiting else ()
    return render_template(
        "desk/register.html.j2",
        query=query,
        count=len(found),
        identifications=identified,
        unidentified=len(reports) - len(identified),
        reports=found[start : start + PER_PAGE],
        older=start + PER_PAGE if found[start + PER_PAGE :] else None,
        waiting=waiting,
        undone={s.last_approval: s.stage for s in standings if s.stage is not Stage.APPROVED},
    )


@blueprint.get("/report")
def report() -> str:
    register, found = _report()
    original = register.find(found.replaces) if found.replaces else None
    return render_template(
        "desk/report.html.j2",
        report=found,
        certificate=customer_copies(found)[-1],
        events=listing.EVENTS,
        recipients=written_to(found),
        former_recipients=written_to(original) if original else [],
    )


@blueprint.get("/report/file")
def file() -> ResponseReturnValue:
    (register, found), name = _report(), request.args.get("name", "")
    if name not in found.files:
        abort(404, "This report has no such file.")
    data = archive.fetch(register, found, name)
    if name in customer_copies(found):
        return download(f"{archive.file_name(found.number)}.pdf", data, "application/pdf")
    return download(PurePosixPath(name).name, data)


@blueprint.post("/report/mail")
@requires("authoriser", "manager")
def email() -> ResponseReturnValue:
    """The e-mail that carries a report, or the notice of a withdrawn one."""
    (register, found), to = _report(), typed("to")
    if found.withdrawal and typed("kind") == "certificate":
        raise Refusal(f"{found.number} was withdrawn since you opened its page. Open that again.")
    write = mail.prepare_notice if found.withdrawal else mail.prepare
    with tempfile.TemporaryDirectory() as scratch:
        by, out = current_user.name, Path(scratch)
        path = write(register.folder, found.number, [to] if to else [], by, out).path
        return download(path.name, path.read_bytes(), "message/rfc822")


@blueprint.post("/report/withdraw")
@requires("authoriser", "manager")
def withdraw() -> ResponseReturnValue:
    register, found = _report()
    reason = typed("reason", "the reason for the withdrawal")
    issuing.withdraw(register.folder, found.number, current_user.name, reason)
    flash(f"{found.number} is withdrawn. Now tell its customer, {found.customer}.")
    return redirect(url_for(".report", number=found.number))


def _report() -> tuple[Register, Report]:
    """A number may have any character, so it is in the query and not in the path."""
    register = folder().register() or abort(404, "Nothing has been issued.")
    return register, register.issued(request.args.get("number", ""))
