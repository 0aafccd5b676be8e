"""An evaluation to its certificate."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from itertools import tee

from calc.evaluation import Evaluation
from calc.findings import Finding, InputError, error
from calc.methods.calibration.analysis import CalibrationDetails
from calc.methods.calibration.iso376.analysis import Iso376Details
from calc.phrases import Phrase
from calc.results_file import dump_results
from calc.workbook.campaign import Campaign
from calc.workbook.linked_files import TEMPLATES
from reporting.certificate.content import Content
from reporting.certificate.dcc.document import dcc_xml
from reporting.certificate.divisions import compared_in, conditions_of, differences_of, verdicts_of
from reporting.certificate.enclosures import Enclosures
from reporting.certificate.images import printable
from reporting.certificate.qr import qr_svg
from reporting.certificate.release import Release
from reporting.certificate.spreadsheet import MEDIA_TYPE, RESULTS_WORKBOOK, results_workbook
from reporting.methods import template_of
from reporting.typesetting import standby
from reporting.typesetting.background import in_background
from reporting.typesetting.language import ENGLISH, Language
from reporting.typesetting.page import Page
from reporting.typesetting.palette import Palette
from reporting.typesetting.pdf import Asset, Attachment, MissingGlyph, print_pdf
from reporting.typesetting.tables import Column, Table

UNDATED = date(2000, 1, 1)


def attachments_of(
    evaluation: Evaluation, language: Language, release: Release | None
) -> list[Attachment]:
    """The files that a certificate's PDF carries."""
    attached = [
        Attachment("inputs.json", evaluation.inputs_json, "Every input, with its cell", "Source"),
        Attachment("results.json", dump_results(evaluation), "Unrounded results, in SI", "Data"),
    ]
    if release:
        attached.append(Attachment("issue.json", release.dump(), "Date and authoriser", "Data"))
    if isinstance(details := evaluation.details, CalibrationDetails | Iso376Details):
        xml = dcc_xml(evaluation, details, language, release)
        attached.append(
            Attachment("dcc.xml", xml, "Digital Calibration Certificate", "Alternative")
        )
    return attached


@dataclass(frozen=True)
class Certificate:
    """A certificate's PDF, and its tables as results.xlsx."""

    pdf: bytes
    workbook: bytes


def certificate_pdf(
    evaluation: Evaluation, language: Language = ENGLISH, release: Release | None = None
) -> bytes:
    """The certificate as a PDF: a draft, unless there is a release."""
    return _set(evaluation, language, release, with_workbook=False).pdf


def certificate_files(
    evaluation: Evaluation, language: Language = ENGLISH, release: Release | None = None
) -> Certificate:
    """The same PDF, and the workbook of the very tables that it prints."""
    return _set(evaluation, language, release, with_workbook=True)


def _set(
    evaluation: Evaluation, language: Language, release: Release | None, with_workbook: bool
) -> Certificate:
    campaign = evaluation.campaign
    content = Content(evaluation, language)
    conditions, differences = conditions_of(content), differences_of(evaluation, language)
    day = release.issued_on if release else content.days.last if content.days else UNDATED
    try:
        page = _page(campaign, language)
        setting = partial(
            page.printed,
            template_of(evaluation),
            evaluation=evaluation,
            fields=campaign.fields,
            laboratory=campaign.laboratory,
            content=content,
            parts=conditions[0].parts,
            conditions=conditions,
            differences=differences,
            compared=compared_in(evaluation),
            verdicts=verdicts_of([*conditions, *differences]),
            enclosures=Enclosures(campaign, page.keep),
            release=release,
            changes=_changes(release),
            logo=_image(page, campaign, "Logo"),
            mark=_image(page, campaign, "Accreditation mark"),
            qr_code=page.keep(qr_svg(content.status_page)) if content.status_page else "",
        )

        def work() -> Iterator[dict[str, Asset]]:
            yield from setting()
            # Last, so that one core writes it while another lays out the pages.
            if with_workbook:
                workbook = results_workbook(content, page.tables.placed, release, day)
                yield {RESULTS_WORKBOOK: Asset(workbook, MEDIA_TYPE)}

        deliveries, copies = tee(work() if standby.is_waiting() else in_background(work))
        pdf = print_pdf(deliveries, attachments_of(evaluation, language, release), day)
        if not with_workbook:
            return Certificate(pdf, b"")
        last = next(delivery for delivery in copies if RESULTS_WORKBOOK in delivery)
        return Certificate(pdf, last[RESULTS_WORKBOOK].data)
    except MissingGlyph as missing:
        raise InputError(campaign.with_file(_no_font(campaign, missing.character))) from None
    except InputError as problem:
        raise InputError(*map(campaign.with_file, problem.findings)) from None


def _changes(release: Release | None) -> Table | None:
    if not (release and release.replaced and release.replaced.changes):
        return None
    replaced = release.replaced
    columns = [
        Column(Phrase("Input or result"), [change.what for change in replaced.changes]),
        Column(Phrase("Was"), [change.old for change in replaced.changes]),
        Column(Phrase("Is now"), [change.new for change in replaced.changes]),
    ]
    note = (
        Phrase("Further changes, not listed: {count}.", count=replaced.more)
        if replaced.more
        else ""
    )
    return Table(Phrase("What changed from {number}", number=replaced.number), columns, note)


def _page(campaign: Campaign, language: Language) -> Page:
    overrides = {
        name.removeprefix(TEMPLATES): data
        for name, data in campaign.files.items()
        if name.startswith(TEMPLATES) and name.endswith((".j2", ".css"))
    }
    return Page(language, Palette.of(campaign.laboratory.text("Colour")), overrides)


def _image(page: Page, campaign: Campaign, field: str) -> str:
    named = campaign.laboratory.get(field)
    if named is None or named.value not in campaign.files:
        return ""
    return page.keep(*printable(campaign.files[str(named.value)], named))


def _no_font(campaign: Campaign, character: str) -> Finding:
    rows = [campaign.fields, campaign.laboratory, *(r for t in campaign.tables.values() for r in t)]
    cells = [e.cell for row in rows for e in row.entries.values() if character in str(e.value)]
    name = unicodedata.name(character, "")
    eastern = name.startswith(("CJK", "HANGUL", "HIRAGANA", "KATAKANA"))
    font = "Noto Sans CJK (Debian: fonts-noto-cjk)" if eastern else "Noto Sans (Debian: fonts-noto)"
    message = f"No font on this computer has the character {character} (U+{ord(character):04X})."
    return error("font-missing", message, f"Install the font {font}, or retype it.", *cells)
