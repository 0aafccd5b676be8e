"""Reviewing a campaign, approving or returning it, and issuing it."""

import os
from datetime import date
from pathlib import Path

from flask import flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user

from calc.workbook.tables.personnel import Role
from reporting.desk import jobs, workers
from reporting.desk.access.roles import requires
from reporting.desk.campaigns.history import Kind, Step
from reporting.desk.campaigns.neighbours import Neighbours
from reporting.desk.campaigns.standing import Stage, Standings
from reporting.desk.pages.requests import (
    checked,
    download,
    folder,
    framed,
    pages,
    progress,
    typed,
    words,
    workbook_of,
)
from reporting.issuing import approval
from reporting.issuing import issue as issuing
from reporting.issuing.authority import require_role, staff_of
from reporting.issuing.location import Location
from reporting.issuing.refusal import Refusal
from reporting.issuing.signing import signer_for

blueprint = pages("approving")


@blueprint.get("/review/<path:name>")
def review(name: str) -> str:
    check = checked(name, afresh=True)
    return render_template(
        "desk/review.html.j2",
        check=check,
        progress=progress(name, check.headline.number),
        standing=Standings(folder()).of(name),
    )


@blueprint.get("/reviewed/<path:name>/review.html")
def review_page(name: str) -> ResponseReturnValue:
    inputs = request.args.get("inputs", "")
    page = workers.run(jobs.review, workbook_of(name), inputs)
    if Role.REVIEWER in current_user.roles and not _reviewed(name, inputs):
        folder().history.add(Step(name, Kind.REVIEWED, current_user.name, "", inputs))
    return framed(page)


@blueprint.get("/reviewed/<path:name>/budgets.xlsx")
def budgets(name: str) -> ResponseReturnValue:
    """Beside review.html, which links to it."""
    workbook = workbook_of(name)
    return download(f"{workbook.stem}-budgets.xlsx", workers.run(jobs.budgets, workbook))


@blueprint.post("/approve/<path:name>")
@requires("reviewer")
def approve(name: str) -> ResponseReturnValue:
    workbook, by = workbook_of(name), current_user.name
    place, reasons = _place(workbook), list(map(words, request.form.getlist("reason")))
    require_role(staff_of(place.folder, place.around), by, date.today(), Role.REVIEWER)
    seen, around = typed("seen"), Neighbours.of(folder(), name, afresh=True)
    proposal, cautions = workers.run(jobs.propose, workbook, place, by, reasons, seen, around)
    if not (reviewed := _reviewed(name, proposal.approval.inputs)):
        raise Refusal("The review had not loaded yet. Read it, and then approve.")
    with folder().turn:
        standing = Standings(folder()).of(name)
        if standing.stage is Stage.RETURNED and standing.at != typed("decided"):
            raise Refusal(f"{standing.by} has returned it meanwhile: {standing.comment}")
        if standing.stage is Stage.APPROVED and standing.at != typed("decided"):
            raise Refusal(f"{standing.by} has approved it meanwhile, and that approval stands.")
        done = approval.record(place, proposal, reviewed.at)
        place.remember()
    flash(f"{done.number} is approved. An authoriser can now issue it.")
    for finding in cautions:
        flash(f"{finding.message} {finding.remedy}", "warning")
    return redirect(url_for("campaigns.overview"))


@blueprint.post("/return/<path:name>")
@requires("reviewer", "authoriser")
def send_back(name: str) -> ResponseReturnValue:
    headline = checked(name).headline
    comment = typed("comment", "a comment, so that the engineer knows what to mend")
    with folder().turn:
        standing = Standings(folder()).of(name)
        if standing.report:
            raise Refusal(f"It is issued as {standing.number}. Correct or withdraw that report.")
        register, inputs = folder().register(), headline.inputs or ""
        approvals = register.approvals(headline.number) if register else []
        last = max([standing.last_approval, *(a.id or 0 for a in approvals if a.inputs == inputs)])
        folder().history.add(Step(name, Kind.RETURNED, current_user.name, comment, inputs, last))
    flash(f"{name} is returned. The engineer sees your comment on its page.")
    return redirect(url_for("campaigns.overview"))


@blueprint.post("/issue/<path:name>")
@requires("authoriser")
def issue(name: str) -> ResponseReturnValue:
    workbook, key = workbook_of(name), folder().key
    place, sign = _place(workbook), signer_for(key, _passphrase) if key else None
    _require_approved(name)
    staff = staff_of(place.folder, place.around)
    prepared = workers.run(issuing.prepare, workbook, place, staff, current_user.name, None)
    if prepared.report.approval.inputs != typed("inputs"):
        raise Refusal(f"{jobs.CHANGED} Nothing is issued. Look at it again.")
    with folder().turn:
        _require_approved(name)
        report, _ = issuing.record(place.folder, prepared, sign)
        place.remember()
    flash(f"{report.number} is issued{' and signed' if sign else ''}.")
    for finding in sign.findings if sign else ():
        flash(finding.line(""), "warning")
    return redirect(url_for("register.report", number=report.number))


def _require_approved(name: str) -> None:
    standing = Standings(folder()).of(name)
    if standing.stage is not Stage.APPROVED:
        raise Refusal(f"It is {standing.stage} now, and does not wait to be issued.")


def _passphrase() -> str:
    return request.form.get("passphrase") or os.environ.get("TOWCERT_KEY_PASSPHRASE", "")


def _place(workbook: Path) -> Location:
    return workers.run(jobs.place_of, workbook, folder().named_register, folder().place.folder)


def _reviewed(name: str, inputs: str) -> Step | None:
    """When this user was shown the review of these inputs."""
    own = (Kind.REVIEWED, current_user.name, inputs)
    return next((s for s in folder().history.of(name) if (s.kind, s.by, s.digest) == own), None)
