"""review.html: one file that needs no network."""

from calc.evaluation import Evaluation
from calc.metrology.traceability import Link, walk
from reporting.certificate.chain import Box
from reporting.certificate.content import Content
from reporting.certificate.enclosures import Enclosures
from reporting.certificate.images import data_address
from reporting.review.budgets import symbol_reviews
from reporting.review.chart import shape_of
from reporting.review.checklist import checklist
from reporting.review.logs import plotted_logs
from reporting.review.measurements import measured_sheets
from reporting.review.records import Records
from reporting.review.shares import shares_table
from reporting.review.sheets import InputSheets
from reporting.sections import results as tabulate
from reporting.sections.monte_carlo import side_by_side
from reporting.typesetting.language import ENGLISH
from reporting.typesetting.page import Page
from reporting.typesetting.palette import Palette


def review_page(evaluation: Evaluation, workbook: str) -> bytes:
    """The quality manager's page of an evaluation that was made with Monte Carlo."""
    content = Content(evaluation, ENGLISH)
    links: dict[str, list[Link]] = {}
    for link in walk(evaluation.chain):
        own = links.setdefault(link.equipment.casefold(), [])
        if link.gaps or all(link.certificate != other.certificate for other in own):
            own.append(link)
    inputs, records = InputSheets(evaluation.campaign), Records.of(evaluation)
    symbols = symbol_reviews(evaluation)
    measured = list(measured_sheets(evaluation, records, inputs))
    runs = [run for sheet in measured for run in sheet.runs]
    html = Page(ENGLISH, Palette.of(evaluation.campaign.laboratory.text("Colour"))).fill(
        "review.html.j2",
        evaluation=evaluation,
        workbook=workbook,
        content=content,
        measured=measured,
        excluded_names={run.exclusion.cell: run.name for run in runs if run.exclusion},
        logs=list(plotted_logs(evaluation, records, runs)),
        default_palette=Palette(),
        shape=shape_of,
        symbols=symbols,
        shares=shares_table(symbols),
        side_by_side=side_by_side,
        inputs=inputs,
        equipment={name: [Box(link) for link in own] for name, own in links.items()},
        equipment_anchors={name: f"equipment-{number}" for number, name in enumerate(links)},
        enclosures=Enclosures(evaluation.campaign, data_address),
        checklist=checklist(evaluation, content),
        dof=tabulate.dof_of,
        k=tabulate.k_of,
    )
    return html.encode()
