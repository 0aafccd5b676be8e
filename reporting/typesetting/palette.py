"""One accent colour, its tints, and series that stay apart when printed in grey."""

from collections import Counter
from dataclasses import dataclass

from reporting.typesetting.plots import Mark, Plot

DEFAULT_ACCENT = "#14456e"
CATEGORIES = (
    "#1c2f5e",
    "#f0b23e",
    "#1f7a6d",
    "#e6e39a",
    "#86264f",
    "#6fb0dd",
    "#d9622b",
    "#f1f2f3",
)
"""For stacked bars. Each has a lightness of its own, and the last is for all that is left over."""
_DARK_GREY = "#4a4f55"
_DASHES: tuple[tuple[float, ...], ...] = ((), (5, 2.5), (1.2, 2), (6, 2, 1.2, 2))
_SHAPES = {
    "o": '<circle cx="11" cy="4" r="2"',
    "s": '<rect x="9.2" y="2.2" width="3.6" height="3.6"',
    "^": '<path d="M11 1.8 13.2 6H8.8z"',
    "D": '<path d="M11 1.4 13.6 4 11 6.6 8.4 4z"',
}


@dataclass(frozen=True)
class Style:
    """How one series is drawn."""

    colour: str
    fill: str
    width: float = 0.0
    dashes: tuple[float, ...] = ()
    marker: str = ""

    def swatch(self) -> bytes:
        """The legend's sample, as SVG."""
        shapes = ""
        if self.width:
            dashes = " ".join(map(str, self.dashes)) or "none"
            shapes += f'<path d="M1 4H21" stroke-width="{self.width}" stroke-dasharray="{dashes}"/>'
        if self.marker:
            shapes += f'{_SHAPES[self.marker]} fill="{self.fill}" stroke-width="0.7"/>'
        area = f'<rect x="7" width="14" height="8" fill="{self.fill}" stroke-width="0.2"/>'
        shapes = shapes or area
        start = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 22 8"'
        return f'{start} stroke="{self.colour}">{shapes}</svg>'.encode()


@dataclass(frozen=True)
class Palette:
    """A laboratory's accent colour, and the tints and styles that follow from it."""

    accent: str = DEFAULT_ACCENT

    @classmethod
    def of(cls, colour: str) -> Palette:
        return cls(f"#{colour.lstrip('#').lower()}" if colour else DEFAULT_ACCENT)

    def tint(self, strength: float) -> str:
        """The accent at that strength, on white."""
        channels = (int(self.accent[i : i + 2], 16) for i in (1, 3, 5))
        return "#" + "".join(f"{round(255 - strength * (255 - c)):02x}" for c in channels)

    def styles(self, plot: Plot) -> list[Style]:
        seen: Counter[str] = Counter()
        bars = sum(series.mark is Mark.BARS for series in plot.series)
        styles = []
        for series in plot.series:
            family = {Mark.JOINED: "POINTS"}.get(series.mark, series.mark.name)
            if series.colour is None:
                styles.append(self._style(series.mark, seen[family], bars))
            else:
                styles.append(Style(_DARK_GREY, CATEGORIES[series.colour]))
            seen[family] += 1
        return styles

    def _style(self, mark: Mark, index: int, bars: int) -> Style:
        if mark is Mark.BARS:
            return Style(self.accent, self.tint(1 - 0.86 * index / max(bars - 1, 1)))
        if mark is Mark.BAND:
            return Style(self.accent, self.tint(0.14 + 0.16 * (index % 3)))
        if mark is Mark.TRACE:
            return Style("#868d94", "white", 0.35)
        colour = _DARK_GREY if index % 2 else self.accent
        if mark is Mark.SPAN:
            return Style(colour, self.tint(0.1), 1.5, _DASHES[index % 4])
        if mark is Mark.LINE:
            return Style(colour, colour, 0.9, _DASHES[index % 4])
        fill = "white" if index % 4 in (1, 2) else colour
        width = 0.6 if mark is Mark.JOINED else 0.0
        return Style(colour, fill, width, _DASHES[index % 4], list(_SHAPES)[index % 4])
