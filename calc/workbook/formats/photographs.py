"""A photograph or drawing to the copy that a certificate prints and carries.

The customer gets that copy, also inside inputs.json, and never the camera's file, which is large
and may say where and by whom it was taken.
"""

import hashlib
import io
import re

from PIL import Image

from calc.findings import InputError, error
from calc.workbook import limits
from calc.workbook.formats.bitmaps import (
    BrokenBitmap,
    TooManyPixels,
    downscale_image,
    in_rgba,
    read_bitmap,
)

_JPEG, _PNG = b"\xff\xd8\xff", b"\x89PNG"
_HEIF = re.compile(rb"(?s).{4}ftyp(hei[cxms]|hev[cx]|m[is]f1)")
_ORIGIN = b"SHA-256 of the original: "
_SHRINK = 0.85


def print_copy(original: bytes, side: int, most_bytes: int) -> bytes:
    """A JPEG of the picture: upright, in RGB on white, and without the original's metadata.

    Its longer side has at most `side` pixels, and fewer if it would exceed `most_bytes`.
    """
    image = downscale_image(in_rgba(_decoded(original, side)), side)
    paper = Image.new("RGB", image.size, "white")
    paper.paste(image, mask=image)
    comment = _ORIGIN + hashlib.sha256(original).hexdigest().encode()
    # Thin lines and letters need all their colour, and a drawing is small even so.
    copy = _as_jpeg(paper, comment, quality=92, subsampling=0)
    longest = float(max(paper.size))
    while len(copy) > most_bytes:
        copy = _as_jpeg(downscale_image(paper, int(longest)), comment, quality=78, subsampling=2)
        longest *= _SHRINK
    return copy


def original_digest(copy: bytes) -> str:
    """The SHA-256 digest of the file that a print copy was made from; empty for any other file."""
    found = re.search(re.escape(_ORIGIN) + rb"([0-9a-f]{64})", copy[:200])
    return found[1].decode() if found else ""


def _as_jpeg(image: Image.Image, comment: bytes, quality: int, subsampling: int) -> bytes:
    file = io.BytesIO()
    image.save(file, "JPEG", quality=quality, subsampling=subsampling, comment=comment)
    return file.getvalue()


def _decoded(data: bytes, side: int) -> Image.Image:
    if _HEIF.match(data):
        message = "This is a phone's HEIC photograph, whatever its name says, and cannot be read."
        remedy = "Open it in your photo program, save a copy as JPEG, and name that copy."
        raise InputError(error("image", message, remedy))
    if not data.startswith((_JPEG, _PNG)):
        remedy = "Export it as JPEG or PNG, and name that file."
        raise InputError(error("image", "This is no JPEG or PNG picture.", remedy))
    most = limits.JPEG_PIXELS if data.startswith(_JPEG) else limits.IMAGE_PIXELS
    try:
        if image := read_bitmap(data, most, side):
            return image
    except TooManyPixels:
        message = f"The picture has more than {most // 10**6} million pixels."
        raise InputError(error("too-large", message, "Scale it down.")) from None
    except BrokenBitmap:
        pass
    remedy = "Copy or export it again."
    raise InputError(error("image", "The picture is cut short or damaged.", remedy))
