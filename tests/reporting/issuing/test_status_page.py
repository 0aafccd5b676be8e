"""The status page, in a real browser."""

import hashlib
import http.server
import random
import threading
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta

import pytest
from playwright.sync_api import expect, sync_playwright

from calc.workbook.restore import load_campaign
from reporting.issuing.register import RECOVERED, Event, opened
from reporting.issuing.status_page import status_page
from tests.commands import towcert
from tests.reporting.issuing.frozen import (
    CURRENT,
    REPLACED,
    REPLACEMENT,
    SIGNED,
    WITHDRAWN,
    frozen_register,
    issued_pdf,
)
from tests.reporting.issuing.office import Office, signed_outside
from tests.reporting.review.test_review import QUIET
from tests.tools import need

MADE = datetime(2031, 3, 5, 23, 30, tzinfo=UTC)
MARKUP = "</script><b>Ünï$&</b>"
LONG = "船" * 150


def stand_in(name, size=0):
    return f"%PDF-1.7 {name}".encode() + random.Random(size).randbytes(size)


@pytest.fixture(scope="module")
def laboratory(tmp_path_factory):
    """A folder with a register, a copy filed after outside signing, and the published page."""
    folder = tmp_path_factory.mktemp("laboratory")
    register = frozen_register(folder)
    signed = signed_outside(issued_pdf(register, CURRENT).read_bytes(), Office(folder).key("Sign"))
    (folder / "signed.pdf").write_bytes(signed)
    for command in (("file-signed", folder / "signed.pdf"), ("register", "--publish", folder)):
        run = towcert(*command, "--register", register)
        assert (run.exit_code, "status page" in run.stdout.casefold()) == (0, True), run.output
    return folder


@pytest.fixture(scope="module")
def invented(laboratory):
    """The address of a page of 5,000 reports and some odd ones, whose PDFs are stand-ins."""
    with opened(laboratory / "register") as register:
        model = register.issued(CURRENT)

    def report(number, pdf=None, withdrawn=False, **more):
        files = {"issued.pdf": hashlib.sha256(pdf or stand_in(number)).hexdigest()}
        events = [Event("withdrawn", "2031-02-01T00:10:00+07:00", "A", "Why")] if withdrawn else []
        known = {"number": number, "issued_on": date(2030, 8, 17), "events": tuple(events)}
        return replace(model, files=files, **known, **more)

    reports = [report(f"N-{n}") for n in range(5000)]
    last = report("C", withdrawn=True)
    reports += [report(MARKUP, replaced_by=LONG, latest=report(LONG)), report(LONG), last]
    reports += [report("A", replaced_by="B", latest=last)]
    reports += [report("B", withdrawn=True, replaced_by="C", latest=last)]
    reports += [replace(report("R"), events=(Event(RECOVERED, "2031-01-09T10:00:00Z", "A", ""),))]
    reports += [report(f"S-{len(pdf)}", pdf) for pdf in of_critical_sizes()]
    inputs = issued_pdf(laboratory / "register", CURRENT).with_name("inputs.json")
    path = laboratory / "invented.html"
    path.write_bytes(status_page(reports, load_campaign(inputs.read_bytes()), MADE))
    return path.as_uri()


def of_critical_sizes():
    """Around the ends of SHA-256's blocks, and of the pieces in which a file is read."""
    sizes = (55, 56, 63, 64, 65, 119, 120, 2**20 - 1, 2**20, 2**20 + 1, 2**21 + 56)
    return [stand_in("", size)[:size] for size in sizes]


@pytest.fixture(scope="module")
def browser(laboratory):
    """It starts after the signing, which cannot run within Playwright's event loop."""
    names = "--host-resolver-rules=MAP basin.example 127.0.0.1, MAP * ~NOTFOUND"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=need("chromium"), args=[*QUIET, "--no-proxy-server", names]
        )


@pytest.fixture
def visit(browser):
    """Opens an address. A script's error fails the test."""
    problems, pages = [], []

    def open_page(address, now=None, **options):
        page = browser.new_page(**{"locale": "en-US"} | options)
        pages.append(page)
        page.on("pageerror", lambda problem: problems.append(problem))
        if now:
            page.clock.set_fixed_time(now)
        page.goto(address)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert problems == []


def answers(page, *pdfs):
    """What the page says of each file, as the visitor reads it."""
    files = [{"name": f"{MARKUP}.pdf", "mimeType": "", "buffer": pdf} for pdf in pdfs]
    page.set_input_files("#file", files)
    expect(page.locator(".answer:not(.checking)")).to_have_count(len(pdfs))
    texts = [" ".join(text.split()) for text in page.locator(".answer").all_inner_texts()]
    assert all(text.startswith(f"{MARKUP}.pdf ") for text in texts)
    return [text.removeprefix(f"{MARKUP}.pdf ") for text in texts]


def test_each_state_of_a_real_register_from_a_file(visit, laboratory):
    def pdf(number):
        return issued_pdf(laboratory / "register", number).read_bytes()

    page = visit((laboratory / "index.html").as_uri(), offline=True)
    cases = {
        pdf(CURRENT): f"Current and genuine This is a genuine, unchanged copy of {CURRENT},",
        (laboratory / "signed.pdf").read_bytes(): "Current",
        pdf(SIGNED): "Current",
        pdf(REPLACEMENT): "Current",
        pdf(REPLACED): f"Superseded by {REPLACEMENT} This is",
        pdf(WITHDRAWN): "Withdrawn",
        pdf(CURRENT) + b"\n": "Unknown",
        pdf(CURRENT)[:-1]: "Unknown",
        b"From: a@b.example": "Not a PDF",
        b"": "Not a PDF",
    }
    said = answers(page, *cases)
    assert [s[: len(start)] for s, start in zip(said, cases.values(), strict=True)] == [
        *cases.values()
    ]
    assert "in turn" not in said[4] and "withdrawn" not in said[4] and "replaced" not in said[5]
    assert all(words in said[6] for words in ("draft", "forged", "after this page was made"))
    expect(page.locator("header")).to_contain_text("Example Ship Model Basin")
    assert page.evaluate("document.querySelector('img').naturalWidth") > 0
    loaded = "document.fonts.ready.then(fonts => [...fonts].map(font => font.status))"
    assert page.evaluate(loaded) == ["loaded", "loaded"]


def test_on_plain_http_nothing_leaves_and_nothing_can(visit, laboratory):
    asked = []

    class Site(http.server.SimpleHTTPRequestHandler):
        def log_request(self, *_):
            asked.append(self.path)

    with http.server.ThreadingHTTPServer(
        ("127.0.0.1", 0), lambda *request: Site(*request, directory=laboratory)
    ) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            page, requests = visit(f"http://basin.example:{server.server_port}/"), []
            page.on("request", lambda request: requests.append(request.url))
            assert page.evaluate("crypto.subtle") is None
            (said,) = answers(page, (laboratory / "signed.pdf").read_bytes())
            assert (said.split()[0], requests) == ("Current", [])
            sending = "fetch('/up', {method: 'POST', body: 'x'}).then(() => 'sent', () => 'held')"
            assert page.evaluate(sending) == "held"
        finally:
            server.shutdown()
    assert asked == ["/"]


def test_the_digest_is_hashlibs_at_every_boundary_among_5000_reports(visit, invented):
    pdfs = of_critical_sizes()
    *said, last = answers(visit(invented), *pdfs, stand_in("N-4999"))
    assert all(f"copy of S-{len(pdf)}," in text for pdf, text in zip(pdfs, said, strict=True))
    assert "copy of N-4999," in last


def test_a_series_of_replacements_and_its_days_west_of_greenwich(visit, invented):
    page = visit(invented, timezone_id="America/Lima")
    first, second, third = answers(page, *map(stand_in, "ABC"))
    assert first.startswith("Superseded by B This is a genuine, unchanged copy of A, issued on 17 ")
    assert "The latest is C. C was withdrawn on 1 February 2031." in first
    assert second.startswith("Withdrawn") and "replaced by C. C was withdrawn" in second
    assert "withdrew it on 1 February 2031. Do not rely" in third
    assert all("made on 5 March 2031, at 23:30 UTC" in text for text in (first, second, third))


def test_a_report_whose_withdrawal_may_be_lost_is_not_called_current(visit, invented):
    (said,) = answers(visit(invented), stand_in("R"))
    assert said.startswith("Genuine, but ask") and "restored on 9 January 2031" in said


def test_on_a_phone_in_indonesian_odd_numbers_stay_text_and_fit(visit, invented):
    phone = {"viewport": {"width": 320, "height": 568}, "is_mobile": True, "has_touch": True}
    page = visit(invented, locale="id-ID", **phone)
    (said,) = answers(page, stand_in(MARKUP))
    assert all(words in said for words in (MARKUP, LONG, "17 Agustus 2030", "5 Maret 2031"))
    assert "August " not in said
    expect(page.locator(".answer h2")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    page.get_by_role("button", name="English").tap()
    assert f"{MARKUP}, issued on 17 August 2030" in page.locator(".answer").inner_text()


def test_by_keyboard_and_by_dropping(visit, laboratory):
    page = visit((laboratory / "index.html").as_uri())
    with page.expect_file_chooser() as opening:
        for key in ("Tab", "Tab", "Enter"):
            page.keyboard.press(key)
        expect(page.locator("html")).to_have_attribute("lang", "id")
        for key in ("Tab", "Space"):
            page.keyboard.press(key)
    opening.value.set_files(issued_pdf(laboratory / "register", WITHDRAWN))
    expect(page.locator(".withdrawn")).to_be_visible()

    devtools = page.context.new_cdp_session(page)
    for path, state in ((laboratory / "signed.pdf", ".current"), (laboratory, ".unreadable")):
        data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
        for step in ("dragEnter", "dragOver", "drop"):
            devtools.send("Input.dispatchDragEvent", {"type": step, "x": 9, "y": 9, "data": data})
        expect(page.locator(state)).to_be_visible()
        expect(page.locator(".answer")).to_have_count(1)


def test_an_old_page_says_so(visit, invented):
    page = visit(invented, now=MADE + timedelta(days=30))
    expect(page.locator(".alert")).to_have_count(0)
    page.clock.set_fixed_time(MADE + timedelta(days=31))
    answers(page, stand_in("N-1"))
    expect(page.locator(".alert")).to_contain_text("That is 31 days ago")


def test_without_javascript_it_says_so(visit, laboratory):
    shown = visit((laboratory / "index.html").as_uri(), java_script_enabled=False).inner_text(
        "main"
    )
    assert "needs JavaScript" in shown and "marked DRAFT" in shown and "Choose a PDF" not in shown
