"""Slips between campaigns: a copy of a returned one, a stranger's log, a wrong or an old drop."""

import io
import re
import shutil
import zipfile

import openpyxl

from reporting.issuing.register import opened
from tests.books import sheets_of, write
from tests.reporting.desk.pages.staff import words
from tests.reporting.issuing import small


def test_a_return_holds_for_a_copy_and_on_the_command_line(desk):
    book = desk.campaign()
    desk.approve()
    desk.reviewer.post("/return/a.xlsx", data={"comment": "Wrong log"})
    copy = shutil.copy(book, desk.folder / "b.xlsx")
    desk.submit()
    assert "Wrong log" in words(desk.authoriser.get("/campaign/b.xlsx"))
    assert "It is returned now" in words(desk.issue("b.xlsx"))
    for path in (book, copy):
        status, output = small.issue(path)
        assert status and "Wrong log" in " ".join(output.split())
    desk.approve("b.xlsx")
    assert small.issue(copy)[0] == 0


def test_the_return_of_a_copy_holds_for_the_original_and_its_open_page(desk):
    shutil.copy(desk.campaign(), desk.folder / "b.xlsx")
    shown = re.search('data-stamp="(.*?)"', desk.authoriser.get("/campaign/a.xlsx").text)[1]
    desk.approve()
    assert desk.authoriser.get("/stamp/a.xlsx").text != shown
    desk.reviewer.post("/return/b.xlsx", data={"comment": "Wrong log"})
    assert desk.section_of("a.xlsx") == "Returned to the engineer"


def test_an_upload_that_is_not_named_needs_a_reason_which_the_register_keeps(desk, tmp_path):
    desk.campaign()
    form = desk.review()
    desk.upload("a.xlsx", {"pull.csv": b"1"})
    assert "pull.csv was uploaded, but" in words(desk.engineer.get("/campaign/a.xlsx"))
    assert desk.reviewer.post("/approve/a.xlsx", data=form).status_code == 409
    desk.issued()
    with opened(tmp_path / "register") as register:
        code, _, reason = register.issued("N-1").approval.accepted[-1]
    assert (code, reason) == ("upload-unused", f"Reason {len(form['reason']) + 1}")


def test_the_reviewer_is_told_of_another_campaigns_log_unless_this_corrects_it(desk):
    def pull(name, fields):
        angles = [["theta_v", 5, "deg"], ["theta_h", 3, "deg"]]
        runs = [["Log", "T [kN]"], ["pull.csv"], [None, 100.2], [None, 99.7]]
        write(desk.folder / name, sheets_of("bollard pull", fields, angles, Runs=runs))

    samples = "".join(f"{t},{100 + t * 7 % 5 / 10}\n" for t in range(400))
    (desk.folder / "pull.csv").write_text(f"Time [s],Tension [kN]\n{samples}")
    pull("a.xlsx", {"Report number": "N-1", "Item": "First tug"})
    pull("b.xlsx", {"Report number": "N-2"})
    told = "Another campaign names pull.csv too: a.xlsx (N-1, First tug"
    assert told in words(desk.reviewer.get("/review/b.xlsx"))
    pull("b.xlsx", {"Report number": "N-2", "Replaces": "N-1", "Reason for replacement": "A slip"})
    assert "Another campaign" not in words(desk.reviewer.get("/review/b.xlsx"))


def test_another_campaigns_workbook_is_asked_about_and_its_number_is_not_free(desk):
    own, other = desk.campaign().read_bytes(), desk.campaign("b.xlsx", "N-2").read_bytes()
    desk.campaign("c.xlsx", "N-3")
    desk.engineer.get("/workbook/a.xlsx")
    question = desk.upload("a.xlsx", {"b.xlsx": other})
    assert "The number would change from N-1 to N-2" in words(question)
    assert (desk.folder / "a.xlsx").read_bytes() == own
    assert desk.confirm("a.xlsx", question).status_code == 302
    page = words(desk.reviewer.get("/review/a.xlsx"))
    assert "b.xlsx has this number too. The next free number is N-4" in page
    tug = write(desk.folder.parent / "d.xlsx", sheets_of("bollard pull"))
    assert "custom to bollard pull" in words(desk.upload("a.xlsx", {"d.xlsx": tug.read_bytes()}))


def test_an_old_copy_is_asked_about_again_after_each_save(desk, tmp_path):
    desk.campaign()
    desk.engineer.get("/workbook/a.xlsx")
    old = small.campaign(tmp_path / "old.xlsx", length=3.0).read_bytes()
    desk.campaign(length=4.0)
    question = desk.upload("a.xlsx", {"a.xlsx": old})
    assert "a.xlsx was saved in the folder" in words(question)
    saved = desk.campaign(length=5.0).read_bytes()
    question = desk.confirm("a.xlsx", question)
    assert (desk.folder / "a.xlsx").read_bytes() == saved
    desk.confirm("a.xlsx", question)
    assert (desk.folder / "a.xlsx").read_bytes() == old


def test_a_cited_test_does_not_take_the_place_of_the_campaign_that_cites_it(desk):
    write(desk.folder / "a.xlsx", sheets_of("propulsion", {"Resistance workbook": "hull.xlsx"}))
    assert "Drop it under Start a campaign" in words(desk.engineer.get("/campaign/a.xlsx"))
    hull = {"hull.xlsx": write(desk.folder.parent / "h.xlsx", sheets_of("resistance")).read_bytes()}
    assert "is a campaign of its own" in words(desk.upload("a.xlsx", hull))
    desk.upload(None, hull)
    assert 'href="/campaign/hull.xlsx"' in desk.engineer.get("/campaign/a.xlsx").text


def test_a_workbook_that_is_damaged_within_is_called_so(desk):
    good = desk.campaign().read_bytes()
    with zipfile.ZipFile(io.BytesIO(good)) as package:
        within = package.getinfo("xl/worksheets/sheet1.xml").header_offset + 200
    answer = desk.upload("a.xlsx", {"a.xlsx": good[:within] + bytes(20) + good[within + 20 :]})
    assert "cut short or damaged" in words(answer)
    assert (desk.folder / "a.xlsx").read_bytes() == good


def test_an_address_that_no_e_mail_can_take_is_named_before_the_issue(desk):
    book = openpyxl.load_workbook(desk.campaign())
    row = next(row for row in book["Campaign"] if row[0].value == "Customer email")
    row[1].value = "Yard, Ltd. <a@b.example>"
    book.save(desk.folder / "a.xlsx")
    assert "is no e-mail address" in words(desk.engineer.get("/campaign/a.xlsx"))
