import math

import openpyxl
from playwright.sync_api import expect, sync_playwright
from pytest import approx

from calc.improvements import improvements
from reporting.review.spreadsheet import budgets_workbook
from tests.books import AWKWARD, edited, one, set_field
from tests.calc.methods.test_custom import custom
from tests.commands import towcert
from tests.thorough import THOROUGH, slow
from tests.tools import need, through_libreoffice

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


@slow
def test_the_review_in_chromium(tmp_path):
    def awkward(book):
        set_field(book, "Customer", AWKWARD + "<script>document.title='run'</script>")

    assert towcert("review", edited(tmp_path, "lct1000", awkward), "--out", tmp_path).exit_code == 0
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=need("chromium"), args=QUIET)
        page, requests, problems = browser.new_context(offline=True).new_page(), [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda problem: problems.append(problem))
        page.goto((tmp_path / "lct1000/review.html").as_uri())
        assert (page.title(), len(requests), problems) == ("Review of EX-R-2010-047", 1, [])
        expect(page.locator("h2").first).to_have_text("What needs attention")
        expect(page.locator("h1 + p")).to_contain_text(AWKWARD)
        dangling = (
            "[...document.querySelectorAll('a[href^=\"#\"]')].filter(a => "
            "!document.getElementById(a.getAttribute('href').slice(1))).length"
        )
        assert page.evaluate(dangling) == 0

        page.get_by_role("link", name="Runs!D2:D7").first.click()
        expect(page.locator(":target")).to_contain_text("0.898")
        expect(page.locator(":target")).to_be_in_viewport()
        expect(page.locator(".lit")).to_have_count(5)

        line = page.locator(".result[open]").nth(1).locator("tr", has_text="Carriage speed").first
        for link, shows in (
            ("Uncertainties!C3", "0.017"),
            ("normal", "divided by its k"),
            ("CAR-01", "EX-C-2010-019"),
        ):
            line.get_by_role("link", name=link).click()
            expect(page.locator(":target")).to_contain_text(shows)

        page.set_viewport_size({"width": 420, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= 420

        page = browser.new_context(offline=True, java_script_enabled=False).new_page()
        page.goto((tmp_path / "lct1000/review.html").as_uri())
        page.locator(".chart .doubted").first.click()
        page.locator(":target").get_by_role("link", name="outside-calibration").click()
        expect(page.locator(":target")).to_contain_text("Runs!D2:D7")
        page.locator(".shares").get_by_role("link", name="8.81").click()
        expect(page.locator(":target").get_by_text("Halve: A/D converter")).to_be_visible()
        folded = page.locator(".shares tbody", has_text="Froude number")
        expect(folded.locator(".point").last).to_be_hidden()
        folded.get_by_text("Froude number").click()
        expect(folded.locator(".point").last).to_be_visible()
        browser.close()


def test_what_would_help(evaluate):
    lines = [
        ["x", "Gauge", 4, None, "normal"],
        ["x", "Noise", 3, None, "normal", None, None, "random"],
    ]
    evaluation = evaluate(custom("x", None, [["x", 100]], lines))
    found = {
        (i.line and i.line.source.name, i.times): i.U
        for i in improvements(one(evaluation, "y"), evaluation.coverage)
    }
    expected = {
        ("Gauge", 1): (2, 3),
        ("Noise", 1): (4, 1.5),
        (None, 2): (4, 3 / 2**0.5),
        (None, 4): (4, 1.5),
    }
    assert found == approx({key: 2 * math.hypot(*parts) for key, parts in expected.items()})


def test_what_would_help_is_what_the_changed_workbook_gives(evaluate):
    def evaluated(amount):
        lines = [["a", "Gauge", amount, None, "normal", 1, 5], ["c", "Other", 0.2, None, "normal"]]
        readings = [["a", "b"], [1, 2.2], [2, 3.9], [3, 6.3], [4, 7.7]]
        return evaluate(custom("a*b - c", None, [["c", 1]], lines, Readings=readings))

    evaluation = evaluated(0.9)
    ideas = improvements(one(evaluation, "y"), evaluation.coverage)
    halved = next(idea.U for idea in ideas if idea.line and idea.line.source.name == "Gauge")
    assert halved == approx(one(evaluated(0.45), "y").U, rel=1e-12)


def test_libreoffice_recomputes_every_budget(tmp_path, example, evaluate):
    readings = [["a", "b"], [1, 2.2], [2, 3.9], [3, 6.3], [4, 7.7]]
    lines = [["a", "=1+1", 0.3, None, "normal", None, 9], ["c", AWKWARD, 0.2, None, "triangular"]]
    correlated = custom(
        "a*b - c",
        None,
        [["c", 1]],
        lines,
        Readings=readings,
        Correlations=[["First", "Second", "r"], ["a", "c", 0.3], ["b", "c", 0.3]],
    )

    def as_text(book):
        book["Uncertainties"]["B2"].data_type = "s"

    evaluations = [
        *map(example, ("lct1000", "dynamometer", "tug60", "gum-h1")),
        *([example("waterjet")] if THOROUGH else []),
        evaluate(correlated, as_text),
    ]
    paths = [tmp_path / f"budgets{number}.xlsx" for number in range(len(evaluations))]
    for path, evaluation in zip(paths, evaluations, strict=True):
        path.write_bytes(budgets_workbook(evaluation))
    changed = openpyxl.load_workbook(paths[3])
    assert all(str(cell.value).startswith("=") for cell in changed["Summary"][8][4:8])
    changed["Budgets"]["E3"] = 1.0
    changed.save(tmp_path / "changed.xlsx")

    *saved, other = through_libreoffice([*paths, tmp_path / "changed.xlsx"], tmp_path / "saved")
    for path, evaluation in zip(saved, evaluations, strict=True):
        book = openpyxl.load_workbook(path, data_only=True)
        for row, result in zip(
            book["Summary"].iter_rows(min_row=8, values_only=True), evaluation.results, strict=True
        ):
            dof = math.inf if row[5] == "∞" else row[5]
            assert (row[4], 1 / dof, row[6], row[7]) == approx(
                (result.u, 1 / result.dof, result.k, result.U), rel=1e-7, abs=1e-30
            )
            assert row[10] == "yes"
    assert {"=1+1", AWKWARD} <= {cell.value for cell in book["Budgets"]["B"]}
    assert openpyxl.load_workbook(other, data_only=True)["Summary"]["K8"].value == "NO"
