"""What the desk reads from the archive and from workbooks once, and then remembers."""

from datetime import date

from reporting.desk.campaigns import namings
from tests.books import AWKWARD, resaved, set_field
from tests.reporting.desk.pages.staff import STAFF, Desk, words
from tests.reporting.issuing import small


def issued_as(desk, identification):
    resaved(desk.campaign(), lambda book: set_field(book, "Item identification", identification))
    small.issued(desk.folder / "a.xlsx")


def test_the_search_finds_a_report_from_before_the_desk_by_its_identification(desk, tmp_path):
    issued_as(desk, f"Model M-417 {AWKWARD}")
    page = desk.engineer.get("/register?q=m-417+words")
    assert "N-1" in words(page) and AWKWARD in words(page) and "<b>R&D" not in page.text
    assert "No report has all" in words(desk.engineer.get("/register?q=m-418"))
    assert small.said("register", "--check")[0] == 0
    (tmp_path / "register/archive/N-1/inputs.json").unlink()
    assert "N-1" in words(Desk(desk.folder).engineer.get("/register?q=m-417"))


def test_an_edited_archive_is_not_repeated_and_a_restored_one_is_searched(desk, tmp_path):
    issued_as(desk, "M-417")
    file = tmp_path / "register/archive/N-1/inputs.json"
    archived = file.read_bytes()
    file.write_bytes(archived.replace(b"M-417", b"M-999"))
    said = words(desk.engineer.get("/register?q=m-999"))
    assert "No report has all" in said and "was not searched in 1 report," in said
    file.write_bytes(archived)
    said = words(desk.engineer.get("/register?q=m-417"))
    assert "N-1" in said and "not searched" not in said


def test_a_standard_out_of_tolerance_shows_the_campaigns_in_work(desk, monkeypatch):
    read, original = [], namings.read_naming
    monkeypatch.setattr(namings, "read_naming", lambda p: read.append(p.name) or original(p))
    small.issued(desk.campaign())
    desk.campaign("b.xlsx", "N-2", length="no number")
    (desk.folder / "c.xlsx").write_bytes(b"no workbook")
    said = words(desk.engineer.get("/equipment/page"))
    assert "1 campaign that is not yet issued relied on it. " in said
    assert "because it cannot be read: c.xlsx." in said

    rows = [[*small.EQUIPMENT, "As found", "Tolerance"]]
    for name, year, against, *more in (
        ("RULE", 2010, "GAUGE"),
        ("GAUGE", 2009, "SI", 0, 0.5),
        ("GAUGE", 2012, "SI", 0.7),
    ):
        days = date(year, 1, 1), date(year + 3, 1, 1)
        rows.append([name, f"C-{year}", "Institute", *days, against, 0.2, "mm", 2, *more])
    small.laboratory(desk.folder, *STAFF, Equipment=rows)
    alert = words(desk.engineer.get("/equipment/page")).partition("in that time.")[2]
    assert "b.xlsx N-2 2011-01-01 2010-01-01 C-2009 Words in work" in alert.partition("Chain")[0]
    assert read == ["b.xlsx", "c.xlsx"]

    resaved(desk.folder / "b.xlsx", lambda book: set_field(book, "Equipment", None))
    with monkeypatch.context() as hurried:
        hurried.setattr(namings, "PATIENCE", 0)
        assert "load this page again: b.xlsx." in words(desk.engineer.get("/equipment/page"))
    assert "b.xlsx" not in words(desk.engineer.get("/equipment/page"))
