"""The manager's page for laboratory.xlsx, from which all roles come."""

import hashlib
import io
import threading
from collections.abc import Sequence
from datetime import date
from pathlib import Path

from flask import Blueprint, flash, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue
from flask_login import current_user

from calc.findings import Finding, InputError
from calc.pipeline.laboratory import check_laboratory
from calc.workbook.campaign import LABORATORY_FILE
from calc.workbook.formats.files import read_file
from calc.workbook.limits import FILE_BYTES
from calc.workbook.linked_files import laboratory_file
from calc.workbook.tables.personnel import Appointment, Role
from reporting.desk import workers
from reporting.desk.access.gate import gate
from reporting.desk.access.replacement import (
    IMAGE_SUFFIXES,
    blank_laboratory,
    kept_since,
    put_in_place,
    try_out,
)
from reporting.desk.access.roles import requires
from reporting.desk.access.staff import Staff
from reporting.desk.doubted import Doubted
from reporting.issuing.refusal import Refusal

blueprint = Blueprint("laboratory", __name__, url_prefix="/laboratory")
_ONE_AT_A_TIME = threading.Lock()
_MOST_TOLD = 20


@blueprint.get("")
@requires(Role.MANAGER)
def page() -> ResponseReturnValue:
    return _page()


@blueprint.get("/download")
@requires(Role.MANAGER)
def download() -> ResponseReturnValue:
    file = _file()
    data = _contents(file) if file.exists() else workers.run(blank_laboratory)
    # From memory, since Windows cannot replace a file that a slow download holds open.
    return send_file(io.BytesIO(data), as_attachment=True, download_name=file.name)


@blueprint.post("")
@requires(Role.MANAGER)
def upload() -> ResponseReturnValue:
    try:
        kept = _replace(_file())
    except InputError as problem:
        return _page("Nothing was replaced.", problem.findings), 400
    except Refusal as refusal:
        return _page(f"Nothing was replaced. {refusal}"), 400
    except Doubted as doubted:
        return _page(doubted=doubted), 409
    where = f" The previous version is kept in {kept.relative_to(gate().folder)}." if kept else ""
    flash(
        f"The laboratory's files are in place.{where} A submitted or approved campaign that uses "
        "what has changed must be submitted again."
    )
    still_manager = Role.MANAGER in gate().staff.current().roles(current_user.account, date.today())
    return redirect(url_for(".page") if still_manager else "/", 303)


def _replace(file: Path) -> Path | None:
    workbook = request.files.get("workbook")
    images = {i.filename: i.read() for i in request.files.getlist("images") if i.filename}
    if not workbook and not (images and file.exists()):
        raise Refusal("Choose the workbook.")
    if workbook and not str(workbook.filename).lower().endswith(file.suffix.lower()):
        raise Refusal(f"Save the workbook as {file.suffix}, like {file.name}.")
    data = workbook.read() if workbook else _contents(file)
    trial = workers.run(try_out, file, data, images)
    files = {trial.places[name]: image for name, image in images.items()}
    if workbook:
        files[file] = data
    with _ONE_AT_A_TIME:
        if request.form.get("version") != _version(file):
            raise Refusal(f"{file.name} has changed meanwhile. Download it, and edit that one.")
        _require_a_manager(file, trial.appointments)
        present = _contents(file)
        earlier = kept_since(file, data) if data != present else ""
        doubts = [f"It is the version that was replaced on {earlier}."] if earlier else []
        doubts += trial.losses
        token = hashlib.sha256(present + data).hexdigest()
        if doubts and request.form.get("confirmed") != token:
            more = [f"There are {len(doubts) - _MOST_TOLD} more."] if doubts[_MOST_TOLD:] else []
            raise Doubted([*doubts[:_MOST_TOLD], *more], token)
        kept = put_in_place(gate().folder, files)
    gate().accounts.note(current_user.name, f"replaced {', '.join(path.name for path in files)}")
    return kept


def _require_a_manager(file: Path, appointments: Sequence[Appointment]) -> None:
    """Refuse a list under which nobody who can log in could replace it again."""
    present = gate().staff.current()
    if not (present.lists or appointments):
        return
    lists = {**present.lists, file: appointments}
    staff = Staff({path: listed for path, listed in lists.items() if listed})
    managers = map(gate().accounts.named, staff.managers(date.today()))
    if not any(account and account.usable for account in managers):
        raise Refusal(
            "Its Personnel would leave no manager who has an account. Give the role manager, "
            f"from today or earlier, to {current_user.name} or another who has logged in."
        )


def _file() -> Path:
    return laboratory_file(gate().folder) or gate().folder / LABORATORY_FILE


def _contents(file: Path) -> bytes:
    return read_file(file, FILE_BYTES) if file.exists() else b""


def _version(file: Path) -> str:
    return hashlib.sha256(_contents(file)).hexdigest()


def _page(
    problem: str = "", refused: Sequence[Finding] = (), doubted: Doubted | None = None
) -> str:
    file = _file()
    try:
        findings = workers.run(check_laboratory, file) if file.exists() else ()
    except InputError as fault:
        findings = fault.findings
    return render_template(
        "desk/access/laboratory.html.j2",
        file=file,
        exists=file.exists(),
        version=_version(file),
        appointments=current_user.staff.lists.get(file, ()),
        always=(date.min, date.max),
        image_suffixes=IMAGE_SUFFIXES,
        findings=findings,
        problem=problem,
        refused=refused,
        doubted=doubted,
    )
