"""A laboratory's logo or mark, in a form that PDF/A allows."""

import base64
import io
from urllib.parse import unquote_to_bytes
from xml.etree.ElementTree import ParseError, tostring

from defusedxml import ElementTree

from calc.findings import InputError, error
from calc.workbook.campaign import Entry
from calc.workbook.formats.bitmaps import (
    BrokenBitmap,
    TooManyPixels,
    downscale_image,
    in_rgba,
    read_bitmap,
)
from calc.workbook.limits import IMAGE_PIXELS

PRINTED_PIXELS = 1200
_LINKS = ("href", "{http://www.w3.org/1999/xlink}href")


def printable(data: bytes, named: Entry) -> tuple[bytes, str]:
    """The image and its media type. A bitmap becomes an RGB PNG, no larger than printing needs."""
    try:
        if str(named.value).lower().endswith(".svg"):
            _pixels_left(data, IMAGE_PIXELS)
            return _with_a_size(data), "image/svg+xml"
        original = read_bitmap(data)
        # MPO is Pillow's name for a camera's JPEG that has a preview inside.
        if original is None or original.format not in ("PNG", "JPEG", "MPO"):
            raise BrokenBitmap
        image = downscale_image(in_rgba(original), PRINTED_PIXELS)
    except TooManyPixels:
        message = f"The image has more than {IMAGE_PIXELS // 10**6} million pixels."
        raise InputError(error("too-large", message, "Scale it down.", named.cell)) from None
    except BrokenBitmap, ValueError, LookupError, ParseError:
        message = "This is not a whole PNG, JPEG or SVG image."
        raise InputError(error("image", message, "Export it again.", named.cell)) from None
    png = io.BytesIO()
    image.save(png, "PNG")
    return png.getvalue(), "image/png"


def data_address(data: bytes, media_type: str) -> str:
    """An address that holds the bytes themselves, for a page that must be one file."""
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def _with_a_size(svg: bytes) -> bytes:
    """An SVG with a width and a height. Without, it would shrink to a dot in the letterhead."""
    root = ElementTree.fromstring(svg)
    if any("%" not in root.get(side, "%") for side in ("width", "height")):
        return svg
    box = [float(number) for number in root.get("viewBox", "").replace(",", " ").split()][2:]
    if len(box) != 2 or min(box) <= 0:
        return svg
    for side, length in zip(("width", "height"), box, strict=True):
        root.set(side, f"{PRINTED_PIXELS * length / max(box):g}")
    return bytes(tostring(root))


def _pixels_left(svg: bytes, allowed: int) -> int:
    """What remains of the allowed pixels after every bitmap in an SVG, and in the SVGs in that."""
    root = ElementTree.fromstring(svg)
    if not root.tag.endswith("svg"):
        raise ValueError("not SVG")
    images = (node for node in root.iter() if node.tag.rpartition("}")[2] == "image")
    for address in dict.fromkeys(node.get(link, "").strip() for node in images for link in _LINKS):
        kind, _, text = address.partition(",")
        if kind.lower().startswith("data:"):
            data = unquote_to_bytes(text)
            data = base64.b64decode(data) if kind.endswith(";base64") else data
            if bitmap := read_bitmap(data, allowed):
                allowed -= bitmap.width * bitmap.height
            else:
                allowed = _pixels_left(data, allowed)
    return allowed
