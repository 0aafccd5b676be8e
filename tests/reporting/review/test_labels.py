"""No label of a plot covers another, as Chromium draws them."""

from itertools import combinations

import numpy as np
from playwright.sync_api import sync_playwright

from reporting.review.chart import Chart, Dot, Window
from reporting.review.page import review_page
from tests.books import resistance
from tests.reporting.review.test_review import QUIET
from tests.tools import need

BOXES = """charts => charts.map(chart => [...chart.querySelectorAll('text')].map(text => {
    const box = text.getBBox();
    return [text.textContent, box.x, box.y + 1, box.x + box.width, box.y + box.height - 1];
}))"""


def overlap(one, other):
    return one[1] < other[3] and other[1] < one[3] and one[2] < other[4] and other[2] < one[4]


def test_no_text_covers_another_and_runs_without_room_are_counted(evaluate):
    random = np.random.default_rng(3)
    runs = [[f"ok {n}", v, 10 * v**2] for n, v in enumerate((1.0, 1.2, 1.4, 1.6, 1.8))]
    names = [f"{random.choice(['', 'WMW-', 'run ', 'ÅØ'])}{n}" for n in range(45)]
    for name in names:
        speed = float(random.choice([1.0, 1.4, 1.8]))
        force = 10 * speed**2 * random.choice([1, 1.01, 1.05, 30])
        runs.append([name, speed, float(force), "Wave in the tank"])
    evaluation = evaluate(resistance(Runs=[["Run", "V [m/s]", "RT [N]", "Exclude"], *runs]))

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=need("chromium"), args=QUIET)
        page = browser.new_context(offline=True).new_page()
        page.set_content(review_page(evaluation, "book.xlsx").decode())
        charts = page.locator("svg.chart").evaluate_all(BOXES)
        figure = page.locator(".measured figure").first
        named, caption = figure.locator(".name").count(), figure.locator("figcaption").inner_text()
        marked = figure.locator(".flagged, .excluded").count()

    assert [pair for texts in charts for pair in combinations(texts, 2) if overlap(*pair)] == []
    assert 15 <= named < len(names) <= marked
    assert f"no room for their name: {marked - named})" in caption


def test_runs_on_one_spot_are_all_named_and_led_to():
    chart = Chart.around("", [0, 1], [0, 1], (560, 220))
    corner = chart.x.at(0), chart.y.at(0)
    chart.dots += [Dot(*corner, 0, "flagged", f"row {n}", "", "") for n in range(4)]
    chart.dots.append(Dot(300, 100, 0, "flagged", "alone", "", ""))
    assert [bool(label.leader) for _, label in chart.named_dots] == [True] * 4 + [False]


def test_windows_that_end_together_are_named_on_lines_of_their_own():
    chart = Chart.around("", [0, 1], [0, 1], (560, 190))
    chart.windows += [Window(100, 400 + n, 50, name) for n, name in enumerate(("a", "b", "c"))]
    heights = [label.y for label in chart.window_labels]
    assert len(heights) == 3
    assert min(abs(np.diff(heights))) >= 12
