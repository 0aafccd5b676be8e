"""Answers that WeasyPrint's layout works out once for each style, and not for each cell.

They hold while a style is not changed during the layout, as flex boxes, grids and `::first-line`
do, and while no borders collapse. Our own styles have none of these. Every other document,
with a laboratory's styles or another program's, takes WeasyPrint's own way.
"""

from collections.abc import Callable
from types import SimpleNamespace
from typing import Any

from weasyprint.layout import block, inline, percent, preferred, table
from weasyprint.text import fonts, line_break


class OwnFonts(fonts.FontConfiguration):  # type: ignore[misc]
    """The fonts of a document in our own styles. Each of its styles refers to them."""


def _once(work: Callable[..., Any]) -> Callable[..., Any]:
    """A function of a style and some values, whose answers are kept with that style."""

    def answer(style: Any, *values: object) -> Any:
        try:
            return style.answers[work, values]
        except AttributeError, KeyError:
            found = work(style, *values)
        if isinstance(style.font_config, OwnFonts):
            vars(style).setdefault("answers", {})[work, values] = found
        return found

    return answer


@_once
def _lengths(style: Any, width: object, height: object) -> dict[str, object]:
    box = SimpleNamespace(style=style)
    percent.resolve_percentages(box, (width, height))
    del box.style
    return vars(box)


def _resolve_percentages(box: Any, containing_block: Any) -> None:
    if not isinstance(box.style.font_config, OwnFonts) or isinstance(containing_block, tuple):
        percent.resolve_percentages(box, containing_block)
    else:
        vars(box).update(_lengths(box.style, containing_block.width, containing_block.height))


def _shrink_to_fit(context: Any, box: Any, available: float) -> Any:
    """What fits on one line need not be measured word by word too."""
    widest = preferred.max_content_width(context, box, outer=False)
    return widest if widest <= available else preferred.shrink_to_fit(context, box, available)


block.resolve_percentages = _resolve_percentages
inline.resolve_percentages = _resolve_percentages
table.resolve_percentages = _resolve_percentages
inline.shrink_to_fit = _shrink_to_fit
inline.strut = _once(line_break.strut)
line_break.get_font_description = _once(fonts.get_font_description)
