"""HTML to PDF/A-3u: the same bytes each time, nothing fetched, and nothing left out silently."""

import logging
import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from functools import partial
from typing import Any

from calc.findings import InputError, error
from calc.workbook import limits
from reporting.typesetting import pango, standby
from reporting.typesetting.deep_calls import with_room
from templates import FOLDER

PAGE = "page"
NABLA = '@font-face { font-family: "Nabla Sign"; src: url("asset:NablaSign.ttf") }'
"""The fallback for ∇, which the text's face lacks. It holds under a laboratory's own styles too."""
_HARMLESS = ("instead of HarfBuzz-Subset", "no required alt description", 'required "lang"')
"""Warnings that leave the page whole. A laboratory's template need not describe its images."""


@dataclass(frozen=True)
class Asset:
    """What a page can refer to, as `asset:NAME`. A `foreign` page may have styles not ours."""

    data: bytes
    media_type: str
    foreign: bool = True


@dataclass(frozen=True)
class Attachment:
    """A file that a PDF carries."""

    name: str
    data: bytes
    description: str
    relationship: str


class MissingGlyph(Exception):
    """No font has this character."""

    def __init__(self, character: str) -> None:
        super().__init__(character)
        self.character = character


def print_pdf(
    deliveries: Iterator[Mapping[str, Asset]], attachments: Sequence[Attachment], day: date
) -> bytes:
    """A page and its assets as a tagged PDF/A-3u.

    The first delivery has the `PAGE`. A later one is waited for only when something is missing.

    `day` dates the attachments, in place of the clock.
    """
    return with_room(lambda: standby.call(_print, deliveries, attachments, day))


def prepare_printer(lasting: bool = False) -> None:
    """Have another core get ready for the next `print_pdf`, while this one imports and calculates.

    For a program that has just started. It prints one document there, or with `lasting` all.
    """
    standby.start(warm_up, lasting)


def warm_up() -> None:
    """Load what the first document of a process would wait for: libraries, fonts and C types."""
    page = "<p>a <i>b</i><table><tr><td class=a>1</table><style>p { color: #123 }</style>"
    _print(iter([{PAGE: Asset(page.encode(), "text/html")}]), [], date.min)


def _print(
    deliveries: Iterator[Mapping[str, Asset]], attachments: Sequence[Attachment], day: date
) -> bytes:
    if not pango.loads():
        message = "The Pango library, which sets the text, is not installed."
        raise InputError(error("pango-missing", message, f"Run: {pango.install_command()}"))
    import weasyprint
    from weasyprint.urls import FatalURLFetchingError

    from reporting.typesetting.shortcuts import OwnHtml

    assets = {f.name: Asset(f.read_bytes(), "font/ttf") for f in FOLDER.glob("fonts/*.ttf")}
    assets |= next(deliveries)
    _require_room(assets[PAGE].data)
    foreign = assets[PAGE].foreign

    def find(name: str) -> Asset | None:
        if name not in assets:
            assets.update(next(deliveries, {}))
        return assets.get(name)

    moment = datetime.combine(day, time(), UTC)
    attached = [
        weasyprint.Attachment(
            string=item.data,
            name=item.name,
            description=item.description,
            relationship=item.relationship,
            created=moment,
            modified=moment,
        )
        for item in attachments
    ]
    with _complaints() as complaints, _fixed_clock(), _fonts(foreign) as fonts:
        try:
            fetcher, finisher = _fetcher(find, complaints), partial(_finish, complaints)
            page = (weasyprint.HTML if foreign else OwnHtml)(
                string=assets[PAGE].data.decode(), base_url="asset:", url_fetcher=fetcher
            )
            nabla = weasyprint.CSS(
                string=NABLA, base_url="asset:", url_fetcher=fetcher, font_config=fonts
            )
            pdf: bytes = page.write_pdf(
                font_config=fonts,
                stylesheets=[nabla],
                pdf_variant="pdf/a-3u",
                pdf_tags=True,
                attachments=attached,
                finisher=finisher,
            )
        except FatalURLFetchingError as problem:
            complaints.append(f"{problem}; only files that the workbook names can be used")
    for complaint in complaints:
        if glyph := re.search(r"\.notdef.*U\+([0-9A-F]+)", complaint, re.DOTALL):
            raise MissingGlyph(chr(int(glyph[1], 16)))
    if complaints:
        message = f"The page cannot be set as it is meant: {complaints[0][:300].rstrip('.')}."
        remedy = "Check the laboratory's logo, mark and own templates."
        raise InputError(error("template", message, remedy))
    return pdf


def _require_room(html: bytes) -> None:
    """Raise `InputError` for a page that WeasyPrint could not set within 1 GB."""
    size = html.count(b"<") - html.count(b"</") + len(html) // 100
    if size > limits.PAGE_ELEMENTS:
        message = (
            f"The document is too long to print: {size:,} cells and lines of text, where "
            f"{limits.PAGE_ELEMENTS:,} are possible."
        )
        remedy = "Print fewer budgets, or divide the points among several workbooks."
        raise InputError(error("too-large", message, remedy))


def _finish(complaints: list[str], _: Any, pdf: Any) -> None:
    """Hold each stream that WeasyPrint made to PDF/A, and then close the objects."""
    from reporting.typesetting.shortcuts import serialise_once

    for item in pdf.objects:
        if not hasattr(item, "stream"):
            continue
        if item.extra.get("Subtype") == "/Image":
            # PDF/A forbids it, and no style sheet reaches an image inside an SVG.
            item.extra["Interpolate"] = "false"
        elif b"/DeviceCMYK cs" in item.stream or b"/DeviceCMYK CS" in item.stream:
            complaints.append("a colour is given as device-cmyk(), and this PDF/A needs it in RGB")
    serialise_once(pdf)


def _fetcher(find: Callable[[str], Asset | None], complaints: list[str]) -> Any:
    """What hands WeasyPrint our assets and the content of data: addresses, and nothing else.

    Every image passes through it, however deep in an SVG or a style sheet it lies.
    """
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    # Imported here, since the waiting process must start before Pillow is loaded.
    from reporting.typesetting.bitmaps import MOST_PIXELS, BrokenBitmap, TooManyPixels, without_cmyk

    class Fetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if asset := url.startswith("asset:") and find(url.removeprefix("asset:")):
                return URLFetcherResponse(url, asset.data, {"Content-Type": asset.media_type})
            with closing(super().fetch(url, headers)) as given:
                try:
                    return URLFetcherResponse(url, without_cmyk(given.read()), given.headers)
                except TooManyPixels:
                    complaints.append(f"an image has over {MOST_PIXELS // 10**6} million pixels")
                    raise
                except BrokenBitmap:
                    complaints.append("an image is damaged or cut short")
                    raise

    return Fetcher(allowed_protocols={"data"}, fail_on_errors=True)


@contextmanager
def _fonts(foreign: bool) -> Iterator[Any]:
    """A font configuration that is cleaned up at once.

    WeasyPrint leaves its folder of fonts to the garbage collector, which may be off.
    """
    from weasyprint.text.fonts import FontConfiguration

    from reporting.typesetting.shortcuts_in_layout import OwnFonts

    fonts = FontConfiguration() if foreign else OwnFonts()
    try:
        yield fonts
    finally:
        fonts.__del__()


@contextmanager
def _complaints() -> Iterator[list[str]]:
    """The warnings that WeasyPrint logs.

    WeasyPrint only logs a broken image or a missing glyph, and writes the PDF without it.
    """
    complaints: list[str] = []

    class Listener(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if not any(words in record.getMessage() for words in _HARMLESS):
                complaints.append(record.getMessage())

    logger, listener = logging.getLogger("weasyprint"), Listener(logging.WARNING)
    level = logger.level
    logger.setLevel(logging.WARNING)
    logger.addHandler(listener)
    try:
        yield complaints
    finally:
        logger.removeHandler(listener)
        logger.setLevel(level)


@contextmanager
def _fixed_clock() -> Iterator[None]:
    """Fix the time with which fonts are stamped.

    Without HarfBuzz-Subset, fontTools stamps each font with this time, or else the clock's.
    """
    before = os.environ.get("SOURCE_DATE_EPOCH")
    os.environ["SOURCE_DATE_EPOCH"] = "0"
    try:
        yield
    finally:
        if before is None:
            del os.environ["SOURCE_DATE_EPOCH"]
        else:
            os.environ["SOURCE_DATE_EPOCH"] = before
