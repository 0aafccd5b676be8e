"""The review's plots and its table of shares, on campaigns whose truth is known."""

import re

import numpy as np
import pytest
from lxml import html
from pytest import approx

from reporting.review.logs import plotted_logs
from reporting.review.measurements import measured_sheets
from reporting.review.page import review_page
from reporting.review.records import Records
from reporting.review.sheets import InputSheets
from tests.books import AWKWARD, codes, resistance
from tests.calc.methods import propellers, self_propulsion
from tests.calc.methods.test_calibration_quantities import calibration
from tests.calc.methods.test_custom import custom

SPEEDS = np.repeat([1.0, 1.3, 1.6, 1.9], 5)


def plots(evaluation):
    inputs = InputSheets(evaluation.campaign)
    return {s.name: s for s in measured_sheets(evaluation, Records.of(evaluation), inputs)}


def axes(sheet):
    """Each plot's symbols, as "T/n" for T against n, and "T/" in the sheet's order."""

    def symbol(title):
        return title.split(" [")[0].split(", ")[-1] if "[" in title else ""

    panels = (*sheet.panels, *sheet.further_panels)
    return [f"{symbol(panel.charts[0].title)}/{symbol(panel.along)}" for panel in panels]


def legend(sheet):
    return [name for *_, name in sheet.legend]


def read_off(scale, pixel):
    return scale.low + (pixel - scale.start) / (scale.end - scale.start) * (scale.high - scale.low)


def test_a_bad_run_stands_out_and_leads_to_its_finding_and_its_cells(evaluate):
    forces = 10 * SPEEDS**2.2 * np.random.default_rng(1).normal(1, 0.001, len(SPEEDS))
    runs = [[n, v, round(r, 3)] for n, (v, r) in enumerate(zip(SPEEDS, forces, strict=True), 1)]
    runs[6][2] = round(10.3 * 1.3**2.2, 3)
    runs[16][2:] = [400, AWKWARD]
    evaluation = evaluate(resistance(Runs=[["Run", "V [m/s]", "RT [N]", "Exclude"], *runs]))

    ((curve, residuals),) = (panel.charts for panel in plots(evaluation)["Runs"].panels)
    marked = {dot.label: dot for dot in residuals.dots if dot.label}
    assert {label: dot.state for label, dot in marked.items()} == {
        "7": "flagged",
        "17, off the scale": "excluded",
    }
    assert read_off(residuals.y, marked["7"].y) == approx(3, abs=0.15)
    assert (len(curve.dots), curve.y.high < 50) == (20, True)

    page = html.fromstring(review_page(evaluation, "book.xlsx"))

    def follow(link):
        return page.get_element_by_id(link.get("href")[1:])

    *findings, cells = follow(page.xpath("//a[contains(@class, 'flagged')]")[0]).iter("a")
    assert "lies far from the other repeats" in "".join(follow(a).text_content() for a in findings)
    assert (cells.text, follow(cells).text_content()) == ("Runs!A8:C8", "A87")
    assert AWKWARD in follow(page.xpath("//a[contains(@class, 'excluded')]")[0]).text_content()


def test_two_conditions_have_a_trend_each(evaluate):
    rows = [
        [name, v, round(factor * v**2, 4)]
        for name, factor in (("design", 10), ("ballast", 8))
        for v in (1.0, 1.2, 1.4, 1.6)
    ]
    sheet = plots(evaluate(resistance(Runs=[["Condition", "V [m/s]", "RT [N]"], *rows])))["Runs"]
    curve = sheet.panels[0].charts[0]
    ends = [read_off(curve.y, float(path.split()[-1])) for _, path in curve.lines]
    assert ends == approx([25.6, 20.48], abs=0.02)
    assert [name for *_, name in sheet.legend] == ["Condition design", "Condition ballast"]


def test_a_logged_run_is_plotted_with_its_window(evaluate):
    time = np.arange(0, 30, 0.1)
    force = 17 * (time > 6) + np.random.default_rng(0).normal(0, 0.05, len(time))
    runs = [
        ["V [m/s]", "RT [N]", "Log", "From [s]", "To [s]", "Zero until [s]"],
        [1.0, 10],
        [1.6, 26],
    ]
    log = [["Time [s]", "Force [N]"], *np.column_stack([time, force]).tolist()]
    evaluation = evaluate(resistance(Runs=[*runs, [1.3, None, "Tow", 12, 28, 5]], Tow=log))

    sheet = plots(evaluation)["Runs"]
    curve = sheet.panels[0].charts[0]
    assert sorted(read_off(curve.y, d.y) for d in curve.dots) == approx([10, 17, 26], abs=0.05)
    (plotted,) = plotted_logs(evaluation, Records.of(evaluation), sheet.runs)
    whole = plotted.charts[0]
    steady = next(window for window in whole.windows if window.label == "steady")
    ends = [read_off(whole.x, pixel) for pixel in (steady.left, steady.right)]
    assert [*ends, read_off(whole.y, steady.level)] == approx([12, 28, 17], abs=0.11)
    assert [run.name for run in plotted.runs] == ["3"]


def test_the_shares_add_up_where_the_sources_are_too_many_for_columns(evaluate):
    lines = [["x", "Gauge", 8, None, "normal", 1]]
    lines += [["x", f"Small {number}", 2, None, "normal", 1] for number in range(34)]
    page = html.fromstring(review_page(evaluate(custom("x", None, [["x", 100]], lines)), ""))
    (row,) = page.xpath("//table[@class='shares']/tbody/tr")
    # Of a variance of 200, the gauge has 64 and each other source 4.
    shares = [int(cell.text) for cell in row.xpath("td[starts-with(@class, 'h')]")]
    assert shares == [32, *[2] * 13, 42]
    budget = page.get_element_by_id(row.find(".//a").get("href")[1:])
    assert "Small 33" in budget.text_content()


@pytest.mark.parametrize("name", ["feeder", "gum-h1", "iso376", "thermometer", "tug60"])
def test_every_budget_is_reached_from_the_shares_and_no_link_dangles(example, name):
    evaluation = example(name)
    page = html.fromstring(review_page(evaluation, name))
    ids = page.xpath("//@id")
    assert len(ids) == len(set(ids))
    assert {*page.xpath("//@href")} - {f"#{name}" for name in ids} == {"data:,", "budgets.xlsx"}
    reached = page.xpath("//table[@class='shares']//a[starts-with(@href, '#budget-')]")
    assert sorted(link.text.replace("\xa0", " ") for link in reached) == sorted(
        result.text for result in evaluation.results
    )


def test_the_waterjets_wrong_readings_are_singled_out_of_its_many_findings(example):
    sheets = plots(example("waterjet"))
    for name, run in (("Bollard", "18"), ("Runs", "11")):
        residuals = sheets[name].panels[0].charts[1]
        lowest = max(residuals.dots, key=lambda dot: dot.y)
        assert (lowest.label, lowest.state, len(sheets[name].legend)) == (run, "flagged", 4)


def test_a_finding_rings_a_run_only_in_the_plots_of_what_it_names(example):
    sheets = plots(example("waterjet"))

    def ringed(sheet, run):
        return [
            name
            for name, panel in zip(axes(sheets[sheet]), sheets[sheet].panels, strict=True)
            if any(dot.label == run for chart in panel.charts for dot in chart.dots)
        ]

    # At the bollard, 18 has a wrong thrust. Run 11 has a wrong jet speed, and like 3 is too slow.
    assert ringed("Bollard", "18") == ["Tjet/n"]
    assert (ringed("Runs", "11"), ringed("Runs", "3")) == (["Vn/n", "Tg/V"], ["Tg/V"])


def test_a_finding_on_no_plotted_column_is_shown_once(evaluate):
    headings = ["V [m/s]", "RT [N]", "Sinkage [mm]", "Reported U [%]"]
    runs = [[v, 10 * v**2, 3 * v, 40 if v == 1.2 else None] for v in (1.0, 1.2, 1.4, 1.6)]
    evaluation = evaluate(resistance(Runs=[headings, *runs]))
    number = codes(evaluation).index("reported-differs") + 1
    assert [number in p.findings for p in plots(evaluation)["Runs"].panels] == [True, False]


def test_a_thrust_that_depends_on_speed_and_rate_is_plotted_against_both(example):
    sheets = plots(example("waterjet"))
    assert axes(sheets["Bollard"]) == ["Tjet/n", "Vn/n"]
    assert axes(sheets["Runs"]) == ["Vn/n", "Tg/V", "Tg/n"]
    # At 3.84 m/s the 2.5 in nozzle's thrust falls from 16.648 to 7.501 kg.
    (chart,) = sheets["Runs"].panels[-1].charts
    (path,) = [path for kind, path in chart.lines if kind == "trend s3"]
    heights = [read_off(chart.y, float(step.split()[1])) for step in path[1:].split("L")]
    assert (heights[0], heights[-1]) == approx((16.648, 7.501), abs=0.3)


def test_a_load_variation_has_a_curve_for_each_speed(evaluate):
    speeds = (1.4, 1.5, 1.6)
    runs = self_propulsion.varied(speeds)
    runs[0][0] *= 1.001
    sheets = plots(evaluate(self_propulsion.small(runs=runs, towed=speeds)))
    assert axes(sheets["Runs"]) == ["T/n", "Q/n", "F/n"]
    assert legend(sheets["Runs"]) == ["V 1.40 m/s", "V 1.5 m/s", "V 1.6 m/s"]
    assert axes(sheets["Open water"]) == ["T/V", "Q/V"]


def test_a_rate_that_only_follows_the_speed_is_a_reading(evaluate):
    runs = [self_propulsion.run(v, 4.6 * v**2) for v in self_propulsion.SPEEDS for _ in range(2)]
    sheet = plots(evaluate(self_propulsion.small(runs=runs)))["Runs"]
    assert (axes(sheet), legend(sheet)) == (["n/V", "T/V", "Q/V", "F/V"], [])


def test_open_water_has_a_curve_for_each_rate_and_its_hub_is_plotted_against_speed(evaluate):
    runs = [propellers.run(j, rate) for rate in (15.0, 12.0) for j in propellers.PLACES]
    hub = [[v, n, -0.3 * v**2, 0.05 + 0.01 * v] for n in (15, 12) for v in (0, 1.4, 3)]
    book = propellers.open_water(
        {"Thrust of": "blades only"}, runs=runs, Hub=[propellers.HEADINGS, *hub]
    )
    for sheet in plots(evaluate(book)).values():
        assert (axes(sheet), legend(sheet)) == (["T/V", "Q/V"], ["n 15 1/s", "n 12 1/s"])


def test_the_temperature_is_plotted_in_the_order_of_the_runs(evaluate):
    runs = [[v, 10 * v**2, 20 + n / 10] for n, v in enumerate((1.0, 1.6, 1.2, 1.4))]
    book = resistance(Runs=[["V [m/s]", "RT [N]", "Temperature [°C]"], *runs])
    panels = plots(evaluate(book))["Runs"].panels
    assert [panel.along for panel in panels] == ["Model speed, V [m/s]", "Order in the sheet"]


def test_groups_beyond_the_colours_differ_in_shape(evaluate):
    runs = [[f"c{n}", v, (10 + n) * v**2] for n in range(8) for v in (1.0, 1.3)]
    sheet = plots(evaluate(resistance(Runs=[["Condition", "V [m/s]", "RT [N]"], *runs])))["Runs"]
    assert len({(colour, shape) for colour, shape, _ in sheet.legend}) == 8


@pytest.mark.parametrize("wrong", [1, 2, 3])
def test_a_run_that_a_finding_calls_off_its_trend_does_not_bend_a_short_one(evaluate, wrong):
    runs = [[v, 12 * v**2 + 0.25 * v**6] for v in (1.2, 1.4, 1.6, 1.8, 2.0)]
    runs[wrong][1] *= 1.2
    sheet = plots(evaluate(resistance(Runs=[["V [m/s]", "RT [N]"], *runs])))["Runs"]
    residuals = sheet.panels[0].charts[1]
    *sound, ringed = (read_off(residuals.y, dot.y) for dot in residuals.dots)
    assert (ringed, sound) == (approx(20, abs=1.2), approx([0] * 4, abs=0.6))


def test_the_repeats_of_a_condition_with_one_speed_have_their_median_as_trend(evaluate):
    runs = [["full", v, 10 * v**2] for v in (1.0, 1.3, 1.6)]
    runs += [["light", 1.3 + n / 2000, r] for n, r in enumerate((15.0, 15.1, 15.15, 15.1, 15.0))]
    sheet = plots(evaluate(resistance(Runs=[["Condition", "V [m/s]", "RT [N]"], *runs])))["Runs"]
    residuals = sheet.panels[0].charts[1]
    light = sorted(read_off(residuals.y, dot.y) for dot in residuals.dots if dot.style)
    assert light == approx([-0.66, -0.66, 0, 0, 0.33], abs=0.01)


def names_of_the_excluded(evaluation):
    """As the list of what needs attention has them, the table of runs, and the first plot."""
    page = html.fromstring(review_page(evaluation, ""))
    listed = re.findall(r"Run (.+?) is excluded", page.text_content())
    drawn = page.xpath("(//svg[@class='chart'])[1]/a[contains(@class, 'excluded')]/text/text()")
    return listed, page.xpath("//table[@class='runs']/tr[td[2]/span]/td[1]/text()"), drawn


def test_runs_of_one_number_are_told_apart_by_their_condition_or_else_their_row(evaluate):
    names = {"full": [1, 2, 3, 4], "light": [1, 2, 5, 5]}
    runs = [
        [run, condition, v, 10 * v**2, "wave" if v > 1.5 or run == 2 else None]
        for condition, own in names.items()
        for run, v in zip(own, (1.0, 1.2, 1.4, 1.6), strict=True)
    ]
    headings = ["Run", "Condition", "V [m/s]", "RT [N]", "Exclude"]
    listed, tabled, drawn = names_of_the_excluded(evaluate(resistance(Runs=[headings, *runs])))
    assert listed == tabled == drawn == ["2 (full)", "4", "2 (light)", "5 (row 9)"]


def test_a_thermometers_plot_has_the_certificates_words_and_numbers(evaluate):
    book = calibration("°C", "°F", [[t, 32 + 1.8 * t + t % 3 / 50] for t in range(0, 40, 5)])
    book["Calibration"][0].append("Exclude")
    book["Calibration"][3].append("bath not settled")
    evaluation = evaluate(book)
    assert names_of_the_excluded(evaluation) == ([evaluation.exclusions[0].name],) * 3
    (panel,) = plots(evaluation)["Calibration"].panels
    assert [panel.along, *(chart.title for chart in panel.charts)] == [
        "Reference temperature [°C]",
        "Reading [°F]",
        "Reading less its trend [°F]",
    ]


def test_a_warning_on_a_whole_condition_singles_out_none_of_its_runs(evaluate):
    """The first condition's forces are ten times too large."""
    speeds = (1.0, 1.2, 1.4, 1.6)
    runs = [[f"c{n}", v, (10 + n if n else 100) * v**2] for n in range(5) for v in speeds]
    sheet = plots(evaluate(resistance(Runs=[["Condition", "V [m/s]", "RT [N]"], *runs])))["Runs"]
    assert all("implausible-value" in [f.finding.code for f in r.flags] for r in sheet.runs[:4])
    assert not sheet.singled_out
