"""`towcert equipment`: what falls due, and each instrument's chain, reports and drift."""

from __future__ import annotations

import os
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from calc.findings import InputError, error
from reporting.cli import terminal
from reporting.cli.arguments import OUTPUTS, Out, refusing
from reporting.cli.finding_the_register import Folder

if TYPE_CHECKING:
    from reporting.equipment.inventory import Instrument, Inventory
    from reporting.equipment.wording import Listing
    from reporting.issuing.register import Report

app = typer.Typer()


@app.command()
def equipment(
    place: Annotated[
        str | None,
        typer.Argument(metavar="[FOLDER]", help="The laboratory's folder, or its laboratory.xlsx."),
    ] = None,
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="Show this instrument in full.")
    ] = None,
    on: Annotated[
        datetime | None,
        typer.Option(formats=["%Y-%m-%d"], help="What is due on this day, in place of today."),
    ] = None,
    within: Annotated[
        int | None, typer.Option(metavar="DAYS", min=0, help="How near due soon is; 60 days.")
    ] = None,
    out: Out = OUTPUTS,
    named: Folder = None,
) -> None:
    """List what falls due, and write equipment.html with each instrument's history."""
    from reporting.equipment.inventory import SOON, inventory_of, workbook_at
    from reporting.equipment.page import inventory_page
    from reporting.files import write_together

    if place and name is None and not _is_path(place):
        place, name = None, place
    with refusing(Path(place or "")):
        workbook = workbook_at(Path(place) if place else _laboratory_here())
    with refusing(workbook):
        day, soon = on.date() if on else None, SOON if within is None else within
        inventory = inventory_of(workbook, _reports(workbook, named), day, name, soon)
        page = out / "equipment.html"
        write_together({page: inventory_page(inventory)})
    typer.echo("\n\n".join([*filter(None, _paragraphs(inventory)), str(page)]))


def _is_path(text: str) -> bool:
    """Whether a lone argument means a place. A name such as LC-2/50 may have a slash too."""
    from calc.workbook.formats.book import SUFFIXES

    return os.path.exists(text) or text.lower().endswith((*SUFFIXES, "/", "\\"))  # noqa: PTH110


def _laboratory_here() -> Path:
    from reporting.issuing.laboratory_folders import has_workbook
    from reporting.issuing.location import laboratories_here

    found = list(filter(has_workbook, laboratories_here()))
    if found and all(found[0].is_relative_to(above) for above in found):
        return found[0]
    message = "There is no laboratory.xlsx in this folder, above it, or in inputs/."
    if found:
        message = f"More than one laboratory could be meant: {', '.join(map(str, found))}."
    raise InputError(error("file-missing", message, "Name the laboratory's folder."))


def _reports(workbook: Path, named: Path | None) -> list[Report] | None:
    """What the laboratory has issued; None where it has no register yet."""
    from reporting.issuing import database, location
    from reporting.issuing.register import opened

    folder = named or location.of_workbook(workbook).folder
    if not (named or database.exists(folder)):
        return None
    with opened(folder) as register:
        return register.reports()


def _table(listing: Listing) -> str:
    from reporting.issuing.listing import columns

    return columns([listing.headings, *listing.rows]) if listing.rows else ""


def _paragraphs(inventory: Inventory) -> Iterator[str]:
    from reporting.equipment import wording

    yield wording.summary(inventory)
    yield _table(wording.due(inventory))
    yield wording.unlisted(inventory)
    if inventory.single or any(one.excursions for one in inventory.instruments):
        yield from wording.left_out(inventory)
    yield terminal.listing(inventory.workbook, inventory.findings).rstrip()
    for one in inventory.instruments:
        if inventory.single:
            yield "\n".join(_chain(one))
            yield _table(wording.calibrations(one))
        for excursion in one.excursions:
            yield f"{one.name}: {wording.out_of_tolerance(one, excursion, inventory.has_register)}"
            yield _table(wording.reports(excursion.reliances))
        proposal = wording.proposal(one)
        findings = terminal.listing(inventory.workbook, one.history.findings)
        if proposal or findings:
            yield f"{one.name}: {proposal}".rstrip() + f"\n{findings}".rstrip()
        if inventory.single:
            if one.history.projection:
                facts = wording.basis(one.history.projection, one.history.unit)
                yield "\n".join(f"{label}: {text}" for label, text in facts)
            yield wording.relied_on(one.reliances, inventory.has_register)
            yield _table(wording.reports(one.reliances))


def _chain(one: Instrument) -> Iterator[str]:
    from reporting.certificate.chain import strands

    for strand in strands([one.link]):
        links = (box.link for box in strand.boxes)
        names = [
            f"{link.equipment} ({link.certificate.number})"
            if link.certificate and link.certificate.number
            else link.equipment
            for link in links
        ]
        yield " → ".join([*names, "SI"] if strand.reaches_si else names)
