"""The page of `towcert equipment`, in a frame."""

from pathlib import Path

from flask import Response, render_template

from reporting.desk import workers
from reporting.desk.campaigns.namings import namings
from reporting.desk.campaigns.standing import Stage, Standings
from reporting.desk.pages.requests import folder, framed, pages
from reporting.equipment.page import equipment_page
from reporting.equipment.unissued import Naming, pending
from reporting.issuing import database
from reporting.issuing.following import latest

blueprint = pages("equipment")


@blueprint.get("/equipment")
def frame() -> str:
    return render_template("desk/equipment.html.j2")


@blueprint.get("/equipment/page")
def page() -> Response:
    standings = list(map(Standings(folder()).of, folder().campaigns()))
    # Those nearest to their issue are read first.
    order = [stage for stage in reversed(Stage) if stage is not Stage.ISSUED]
    stages = {s.name: stage.value for stage in order for s in standings if s.stage is stage}
    named = namings(folder(), stages)
    return framed(workers.run(_page, folder().path, folder().place.folder, stages, named))


def _page(
    laboratory: Path, register: Path, stages: dict[str, str], named: dict[str, Naming]
) -> bytes:
    reports = latest(register).reports() if database.exists(register) else None
    return equipment_page(laboratory, reports, pending=pending(laboratory, stages, named))
