"""Bitmaps, read whole and within a limit on pixels."""

import io
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from PIL import Image, ImageFile, ImageOps, UnidentifiedImageError

from calc.workbook import limits


class TooManyPixels(Exception):
    """A bitmap is larger than it may be."""


class BrokenBitmap(Exception):
    """A bitmap is cut short or damaged."""


def read_bitmap(
    data: bytes, most_pixels: int = limits.IMAGE_PIXELS, side: int = 0
) -> Image.Image | None:
    """The bitmap in a file, or None if it is another kind of file, such as an SVG or a font.

    Where its longer side needs only `side` pixels, a JPEG may come smaller, which is much quicker.
    """
    try:
        with _whole_images_only():
            image = Image.open(io.BytesIO(data))
            if image.width * image.height > most_pixels:
                raise TooManyPixels
            if image.format == "EPS":  # It is a program, which Pillow would hand to Ghostscript.
                return None
            if side:
                image.draft(None, _get_scaled_size(image, side))
            image.load()
    except UnidentifiedImageError:
        return None
    except Image.DecompressionBombError:
        raise TooManyPixels from None
    except OSError, ValueError, SyntaxError:
        raise BrokenBitmap from None
    return image


def in_rgba(image: Image.Image) -> Image.Image:
    """A bitmap upright, in 8-bit RGB with transparency, and without its metadata."""
    image = image.copy()
    # The pixels are turned first. Writing a camera's faulty tags back may then fail.
    with suppress(Exception):
        ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith("I;16"):  # Pillow would make all but the darkest greys white.
        image = image.convert("I").point(lambda grey: grey / 257)
    image = image.convert("RGBA")
    image.info.clear()
    return image


def downscale_image(image: Image.Image, max_side: int) -> Image.Image:
    """Return a copy of `image` with sides of 1 to `max_side` pixels. It is never enlarged."""
    if min(image.size) * max_side < max(image.size):  # `thumbnail` rounds such a side to 0.
        return image.resize(_get_scaled_size(image, max_side), Image.Resampling.LANCZOS)
    scaled = image.copy()
    scaled.thumbnail((max_side, max_side), Image.Resampling.LANCZOS)
    return scaled


def _get_scaled_size(image: Image.Image, longer_side: int) -> tuple[int, int]:
    width, height = (max(length * longer_side // max(image.size), 1) for length in image.size)
    return width, height


@contextmanager
def _whole_images_only() -> Iterator[None]:
    """Undo what importing WeasyPrint does to Pillow: it fills in whatever an image lacks."""
    before, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
    try:
        yield
    finally:
        ImageFile.LOAD_TRUNCATED_IMAGES = before
