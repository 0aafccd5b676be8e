"""Each shortcut gives what the library gives without it."""

import io
import re
import sys
from dataclasses import replace
from datetime import date

import jinja2
import pypdf
import pytest
import weasyprint
from weasyprint.layout import preferred

from calc import InputError
from calc.workbook import limits
from reporting.certificate import document
from reporting.typesetting.bytecode import CompiledTemplates
from reporting.typesetting.pdf import PAGE, Asset, print_pdf
from reporting.typesetting.shortcuts import OwnHtml, serialise_once
from reporting.workbooks.examples import example_names
from templates import FOLDER
from tests.thorough import THOROUGH

CAMPAIGNS = sorted(set(example_names()) - {"laboratory"})
HTML = """<ol><li><b>one</b></ol><p>x<sub>1</sub><sup>2</sup> <small><i>y</i></small>
<table><col><thead><tr><th colspan=2>a<tbody><tr><td class=n>1<td dir=rtl>2<td hidden>3</table>"""


def drawn(pdf):
    return [page.get_contents().get_data() for page in pypdf.PdfReader(io.BytesIO(pdf)).pages]


def test_the_pages_are_those_of_weasyprint_itself():
    ours = OwnHtml(string=HTML).write_pdf(finisher=lambda _, pdf: serialise_once(pdf))
    assert drawn(ours) == drawn(weasyprint.HTML(string=HTML).write_pdf())


@pytest.mark.parametrize("name", CAMPAIGNS if THOROUGH else ["thermometer"])
def test_a_certificate_is_the_same_file_as_without_them(name, example, monkeypatch):
    handed = []
    monkeypatch.setattr(document, "print_pdf", lambda pieces, *_: handed.extend(pieces))
    document.certificate_pdf(example(name))
    first, figures = handed
    ours = print_pdf(iter(handed), [], date(2026, 1, 1))
    monkeypatch.setattr("weasyprint.layout.inline.shrink_to_fit", preferred.shrink_to_fit)
    foreign = first | {PAGE: replace(first[PAGE], foreign=True)}
    assert ours == print_pdf(iter([foreign, figures]), [], date(2026, 1, 1))


def test_our_printed_styles_use_nothing_that_the_shortcuts_in_layout_cannot_follow():
    printed_styles = ["document.css.j2", "certificate.css", "enclosures.css", "validation.html.j2"]
    for name in printed_styles:
        styles = (FOLDER / name).read_text("utf-8")
        assert not re.search(r"\b(flex|grid|first-line|first-letter|collapse)\b", styles), name


def printed(html):
    return print_pdf(iter([{PAGE: Asset(html.encode(), "text/html")}]), [], date(2026, 1, 1))


def test_foreign_styles_may_make_a_footnote_of_anything():
    pdf = printed("<html lang=en><p>a<i style='float: footnote'>below</i>")
    assert "1. below" in pypdf.PdfReader(io.BytesIO(pdf)).pages[0].extract_text()


def test_a_document_that_would_not_fit_in_memory_is_refused():
    with pytest.raises(InputError, match="too long to print"):
        printed("<table><tr>" + "<td>1</td>" * limits.PAGE_ELEMENTS)


def rendered(folder, source, compiler="a", **options):
    cache = CompiledTemplates(folder, compiler)
    loader = jinja2.DictLoader({"page": source})
    environment = jinja2.Environment(loader=loader, bytecode_cache=cache, **options)
    return environment.get_template("page").render(x="<")


def test_a_compiled_template_is_used_only_while_it_holds(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    assert rendered(tmp_path, "{{ x }}") == "<"
    assert rendered(tmp_path, "{{ x }}", autoescape=True) == "<"  # So it was not compiled again.
    assert rendered(tmp_path, "{{ x }}", "b", autoescape=True) == "&lt;"
    assert rendered(tmp_path, "{{ x }}!") == "<!"
    for file in tmp_path.iterdir():
        file.write_bytes(file.read_bytes()[:20])
    assert rendered(tmp_path, "{{ x }}!") == "<!"
    assert rendered(tmp_path / "no/such/folder", "{{ x }}") == "<"
