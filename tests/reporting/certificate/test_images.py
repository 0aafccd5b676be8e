import base64
import io
import subprocess
from datetime import date
from urllib.parse import quote

import pypdf
import pytest
from PIL import Image
from pytest import approx

import calc
from calc.workbook.campaign import Entry
from reporting.certificate.images import printable
from reporting.typesetting.pdf import PAGE, Asset, print_pdf
from templates import FOLDER
from tests.tools import need

RED, GREY = (255, 0, 0), (128, 128, 128)


def bitmap(mode, colour, kind, size=(40, 40)):
    file = io.BytesIO()
    Image.new(mode, size, colour).save(file, kind)
    return file.getvalue()


def address(data, kind="image/png"):
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def svg(*addresses, link="href", body=""):
    images = "".join(f'<image {link}="{a}" width="40" height="40"/>' for a in addresses)
    spaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'<svg {spaces} width="40" height="40">{images}{body}</svg>'.encode()


def printed(body, logos=()):
    assets = {
        f"logo{number}": Asset(*printable(data, Entry(name, "Laboratory!B2")))
        for number, (name, data) in enumerate(logos)
    }
    style = "@page {size: 40px 40px; margin: 0} body {margin: 0} img, svg {display: block}"
    page = Asset(f"<style>{style}</style>{body}".encode(), "text/html")
    return print_pdf(iter([{PAGE: page, **assets}]), [], date(2026, 1, 1))


CMYK = bitmap("CMYK", (0, 255, 255, 0), "JPEG")
PNG = bitmap("RGB", RED, "PNG")
DEEP_GREY = bitmap("I;16", 128 * 257, "PNG")
PATTERN = (
    '<pattern id="p" width="40" height="40" patternUnits="userSpaceOnUse">'
    f'<image href="{address(CMYK)}"/></pattern><rect width="40" height="40" fill="url(#p)"/>'
)
LOGOS = [
    ("a.svg", svg(address(PNG)), RED),
    ("a.svg", svg(address(bitmap("RGBA", (0, 0, 0, 127), "PNG"))), GREY),
    ("a.svg", svg(address(bitmap("RGB", RED, "JPEG"), "image/jpeg")), RED),
    ("a.svg", svg(address(bitmap("RGB", RED, "GIF"), "image/gif")), RED),
    ("a.svg", svg(address(CMYK, "image/jpeg"), link="xlink:href"), RED),
    ("a.svg", svg(address(CMYK).replace("AAA", "A&#10;AA")), RED),
    ("a.svg", svg(address(bitmap("CMYK", (0, 255, 255, 0), "TIFF"), "image/tiff")), RED),
    ("a.svg", svg(address(DEEP_GREY)), GREY),
    ("a.svg", svg("data:image/svg+xml," + quote(svg(address(svg(address(CMYK)))))), RED),
    ("a.svg", svg(body=PATTERN), RED),
    ("a.jpg", CMYK, RED),
    ("a.png", DEEP_GREY, GREY),
]
TEMPLATES = [
    f'<img src="{address(CMYK, "image/jpeg")}">',
    f'<img src="{address(PNG)}" style="image-rendering: auto">',
    f'<div style="height: 40px; background: url({address(CMYK)})"></div>',
    svg(address(CMYK)).decode(),
]


def test_no_image_is_interpolated_or_cmyk_and_each_keeps_its_colour():
    pages = [*(f'<img src="asset:logo{number}">' for number in range(len(LOGOS))), *TEMPLATES]
    body = "".join(f'<div style="break-before: page">{page}</div>' for page in pages)
    pdf = printed(body, [logo[:2] for logo in LOGOS])
    reader = pypdf.PdfReader(io.BytesIO(pdf))
    objects = [reader.get_object(number) for number in reader.xref[0] if number]
    images = [o for o in objects if isinstance(o, dict) and o.get("/Subtype") == "/Image"]
    assert len(images) >= len(LOGOS)
    assert {image["/ColorSpace"] for image in images} == {"/DeviceRGB", "/DeviceGray"}
    assert {image["/Interpolate"].value for image in images} == {False}
    subprocess.run([need("pdftoppm"), "-r", "96", "-", "page"], input=pdf, check=True)
    colours = [*(colour for *_, colour in LOGOS), *[RED] * len(TEMPLATES)]
    for number, colour in enumerate(colours, start=1):
        with Image.open(f"page-{number:02}.ppm") as page:
            assert page.getpixel((30, 30)) == approx(colour, abs=3), number


@pytest.mark.parametrize(
    ("size", "expected_size"),
    [((5000, 1), (1200, 1)), ((2, 5000), (1, 1200)), ((2400, 10), (1200, 5)), ((9, 1), (9, 1))],
)
def test_an_elongated_logo_keeps_at_least_one_pixel(size, expected_size):
    png, _ = printable(bitmap("RGB", RED, "PNG", size), Entry("a.png", "Laboratory!B2"))
    assert Image.open(io.BytesIO(png)).size == expected_size


HUGE = bitmap("1", 0, "PNG", (5001, 5000))
HALVES = [address(bitmap("1", colour, "PNG", (3600, 3600))) for colour in (0, 1)]
CUT = bitmap("RGB", RED, "PNG", (400, 400))[:-200]


@pytest.mark.parametrize(
    ("name", "data", "code"),
    [
        ("a.svg", svg(address(HUGE)), "too-large"),
        ("a.svg", svg(HALVES[0], address(svg(HALVES[1]))), "too-large"),
        ("a.svg", svg(address(CUT)), "image"),
        ("a.svg", svg(address(b"no image")), "image"),
        ("a.svg", svg("data:image/png;base64,A"), "image"),
        ("a.svg", b'<?xml version="1.0" encoding="unheard-of"?><svg/>', "image"),
        ("a.png", CUT, "image"),
    ],
    ids=range(7),
)
def test_a_bad_logo_is_refused_with_its_cell(name, data, code, monkeypatch):
    monkeypatch.setattr("PIL.ImageFile.LOAD_TRUNCATED_IMAGES", True)  # As WeasyPrint leaves it.
    with pytest.raises(calc.InputError) as refusal:
        printable(data, Entry(name, "Laboratory!B2"))
    assert [(f.code, *f.cells) for f in refusal.value.findings] == [(code, "Laboratory!B2")]


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (f'<img src="{address(HUGE)}">', "25 million pixels"),
        (svg(address(HUGE)).decode(), "25 million pixels"),
        (f'<img src="{address(CUT)}">', "cut short"),
        ('<p style="color: device-cmyk(0 1 1 0)">A</p>', "device-cmyk"),
        (svg(body='<path d="M0 0H9" stroke="device-cmyk(0 1 1 0)"/>').decode(), "device-cmyk"),
    ],
    ids=range(5),
)
def test_a_template_with_what_cannot_be_printed_is_refused(body, words):
    with pytest.raises(calc.InputError, match=words):
        printed(body)


def test_a_font_in_a_data_address_is_not_taken_for_an_image():
    font = address(min(FOLDER.glob("fonts/*.ttf")).read_bytes(), "font/ttf")
    style = f"<style>@font-face {{font-family: own; src: url({font})}} * {{font: 9px own}}</style>"
    assert pypdf.PdfReader(io.BytesIO(printed(style + "Tank"))).pages[0].extract_text() == "Tank"


@pytest.mark.parametrize("size", ["", 'width="100%" height="100%"'])
def test_an_svg_with_only_a_view_box_fills_the_room_that_the_letterhead_gives(size):
    logo = svg(address(PNG)).replace(
        b'width="40" height="40"', f'{size} viewBox="0,0 40 40"'.encode(), 1
    )
    image = '<img src="asset:logo0" style="max-width: 36px; max-height: 30px">'
    body = f'<table style="border-spacing: 0"><td style="width: 1px; padding: 0">{image}</table>'
    pdf = printed(body, [("a.svg", logo)])
    subprocess.run([need("pdftoppm"), "-r", "96", "-", "page"], input=pdf, check=True)
    with Image.open("page-1.ppm") as page:
        assert [page.getpixel((at, at)) for at in (27, 33)] == [RED, (255, 255, 255)]
