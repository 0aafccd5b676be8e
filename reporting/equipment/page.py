"""equipment.html: one file that needs no network and has no script."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

from markupsafe import Markup

from calc.findings import InputError
from calc.workbook.linked_files import laboratory_files
from reporting.certificate.chain import strands
from reporting.certificate.images import data_address, printable
from reporting.equipment import wording
from reporting.equipment.inventory import Inventory, inventory_of
from reporting.equipment.plots import plots_of
from reporting.equipment.reliance import IssuedReport
from reporting.equipment.unissued import Pending
from reporting.typesetting.language import ENGLISH
from reporting.typesetting.page import SVG, Page
from reporting.typesetting.palette import Palette
from reporting.typesetting.plots import Plot
from templates import FOLDER

MOST_REPORTS = 50
"""For each instrument on the page of all. Those that a calibration puts in doubt are never cut."""
_FONTS = {400: "SourceSans3-Regular.ttf", 600: "SourceSans3-Semibold.ttf"}


def equipment_page(
    laboratory: Path,
    reports: Sequence[IssuedReport] | None,
    day: date | None = None,
    name: str | None = None,
    pending: Pending | None = None,
) -> bytes:
    """The page of a laboratory's folder or workbook. The arguments are those of `inventory_of`."""
    return inventory_page(inventory_of(laboratory, reports, day, name, pending=pending))


def inventory_page(inventory: Inventory) -> bytes:
    palette = Palette.of(inventory.laboratory.text("Colour"))
    fonts = {weight: (FOLDER / "fonts" / file).read_bytes() for weight, file in _FONTS.items()}
    html = Page(ENGLISH, palette).fill(
        "equipment.html.j2",
        inventory=inventory,
        wording=wording,
        strands=strands,
        figures=lambda history: [_Figure(plot, palette) for plot in plots_of(history)],
        anchors={one.name.casefold(): f"e{n}" for n, one in enumerate(inventory.instruments)},
        most_reports=None if inventory.single else MOST_REPORTS,
        fonts={weight: data_address(data, "font/ttf") for weight, data in fonts.items()},
        logo=_logo(inventory),
    )
    return html.encode()


@dataclass(frozen=True)
class _Figure:
    plot: Plot
    palette: Palette

    @property
    def svg(self) -> Markup:
        """The drawing, to stand in the page and have its font. It holds no user's text."""
        from reporting.typesetting.drawing import SvgPlotter

        text = SvgPlotter(self.palette, ENGLISH).draw(self.plot).decode()
        return Markup(text[text.index("<svg") :])

    @property
    def legend(self) -> list[tuple[str, str]]:
        pairs = zip(self.plot.series, self.palette.styles(self.plot), strict=True)
        return [(data_address(style.swatch(), SVG), series.label) for series, style in pairs]


def _logo(inventory: Inventory) -> str:
    """The logo's address. What falls due must be shown without it too; `check` names its faults."""
    named = inventory.laboratory.get("Logo")
    files = laboratory_files(inventory.workbook.parent, inventory.laboratory, [])
    if named is None or named.value not in files:
        return ""
    try:
        return data_address(*printable(files[str(named.value)], named))
    except InputError:
        return ""
