"""The list of campaigns, and the engineer's page of each."""

from pathlib import PurePosixPath

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user

from calc.workbook import limits
from calc.workbook.formats.book import SUFFIXES
from calc.workbook.formats.files import read_file
from calc.workbook.snapshot import digest as digest_of
from reporting.desk import jobs, workers
from reporting.desk.access.roles import requires
from reporting.desk.campaigns.folder import beside, named_by
from reporting.desk.campaigns.headline import is_below, stamp_of_inputs
from reporting.desk.campaigns.history import VERSIONS, Kind, Step
from reporting.desk.campaigns.standing import Stage, Standings
from reporting.desk.campaigns.uploads import receive
from reporting.desk.doubted import Doubted
from reporting.desk.pages.requests import (
    checked,
    download,
    folder,
    pages,
    progress,
    typed,
    uploads,
    workbook_of,
)
from reporting.files import stamp_of
from reporting.issuing.refusal import Refusal

blueprint = pages("campaigns")
_MOST_TOLD = 5


@blueprint.get("/")
def overview() -> str:
    standings = sorted(map(Standings(folder()).of, folder().campaigns()), key=lambda s: s.at)
    stages = {stage: [s for s in standings if s.stage is stage] for stage in Stage}
    stages[Stage.IN_WORK].sort(key=lambda standing: standing.name.casefold())
    stages[Stage.ISSUED].reverse()
    return render_template("desk/overview.html.j2", stages=stages)


@blueprint.get("/campaign/<path:name>")
def campaign(name: str) -> str:
    check, history = checked(name), folder().history
    others = {n: h for n, h in history.headlines().items() if n != name}
    files = {
        file: (
            is_below(file) and bool(stamp_of(folder().path / beside(name, file))),
            [other for other in named_by(others, beside(name, file)) if folder().workbook(other)],
        )
        for file in check.headline.files
    }
    books = (file for file in files if PurePosixPath(file).suffix.lower() in SUFFIXES)
    return render_template(
        "desk/campaign.html.j2",
        check=check,
        progress=progress(name, check.headline.number),
        standing=Standings(folder()).of(name),
        files=files,
        linked={f: beside(name, f) if folder().workbook(beside(name, f)) else "" for f in books},
        steps=[step for step in history.of(name) if step.kind is not Kind.DOWNLOADED],
        has_key=bool(folder().key),
    )


@blueprint.get("/stamp/<path:name>")
def stamp(name: str) -> ResponseReturnValue:
    """For the open page, which asks several times a second whether it is out of date."""
    workbook, known = workbook_of(name), folder().history.headlines(name).get(name)
    now = stamp_of_inputs(workbook, stamp_of(workbook), known.files if known else ())
    return now + progress(name, known.number if known else ""), {"Content-Type": "text/plain"}


@blueprint.get("/workbook/<path:name>")
def workbook(name: str) -> ResponseReturnValue:
    path = workbook_of(name)
    data = read_file(path, limits.FILE_BYTES)
    folder().history.add(Step(name, Kind.DOWNLOADED, current_user.name, name, digest_of(data)))
    return download(path.name, data)


@blueprint.get("/version/<digest>/<path:name>")
def version(digest: str, name: str) -> ResponseReturnValue:
    history = folder().history
    kept = [step for step in history.of(name) if step.kind in VERSIONS and step.digest == digest]
    step = kept[0] if kept else abort(404, "This campaign has no such version.")
    return download(PurePosixPath(step.detail).name, history.fetch(step.digest))


@blueprint.get("/draft/<path:name>")
def draft(name: str) -> ResponseReturnValue:
    path = workbook_of(name)
    return download(f"{path.stem}-draft.pdf", workers.run(jobs.draft, path), "application/pdf")


@blueprint.post("/upload", defaults={"name": None})
@blueprint.post("/upload/<path:name>")
@requires("engineer")
def upload(name: str | None) -> ResponseReturnValue:
    if name is not None:
        workbook_of(name)
        if report := Standings(folder()).of(name).report:
            raise Refusal(f"It is issued as {report.number}. Correct that report in the register.")
    history, waiting = folder().history, (h.partition(" ") for h in request.form.getlist("held"))
    files = uploads() + [(file, history.fetch(digest)) for digest, _, file in waiting]
    try:
        name, said = receive(folder(), name, files, current_user.name, typed("confirmed"))
    except Doubted as doubted:
        held = {file: history.store(data) for file, data in files}
        return render_template("desk/confirm.html.j2", name=name, doubted=doubted, held=held), 409
    more = f" {len(said) - _MOST_TOLD} more are taken: see History." if said[_MOST_TOLD:] else ""
    flash(" ".join(said[:_MOST_TOLD]) + more)
    return redirect(url_for(".campaign", name=name))


@blueprint.post("/submit/<path:name>")
@requires("engineer")
def submit(name: str) -> ResponseReturnValue:
    data, check = read_file(workbook_of(name), limits.FILE_BYTES), checked(name)
    if check.seen != typed("seen"):
        raise Refusal(f"{jobs.CHANGED} Look at its findings again.")
    if not check.is_fit:
        raise Refusal("Mend its errors and blockers first.")
    standing, history = Standings(folder()).of(name), folder().history
    if standing.stage in (Stage.APPROVED, Stage.ISSUED):
        raise Refusal(f"It is {standing.stage} already.")
    history.keep_found(name, name, data)
    inputs, last = check.headline.inputs or "", standing.last_approval
    history.add(Step(name, Kind.SUBMITTED, current_user.name, typed("comment"), inputs, last))
    return redirect(url_for(".campaign", name=name))
