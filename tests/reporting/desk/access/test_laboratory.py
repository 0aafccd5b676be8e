import io
import os
import re
from datetime import date, timedelta

import pytest
from flask_login import current_user

from tests.books import EQUIPMENT, INPUTS
from tests.reporting.desk.access.laboratories import (
    AUTHORISER,
    ENGINEER,
    MANAGER,
    STAFF,
    laboratory,
)
from tests.reporting.desk.visitors import PASSWORD, logged_in, stranger

LOGO = (INPUTS / "example-logo.svg").read_bytes()
DAY = timedelta(days=1)


def seen_as(visitor):
    with visitor:
        visitor.get("/password")
        return current_user.name, current_user.roles


def version(visitor):
    return re.search(r'name="version" value="(\w+)"', visitor.get("/laboratory").text)[1]


def upload(visitor, workbook, images=(), seen=None, **more):
    form = more | {
        "version": seen or version(visitor),
        "workbook": (io.BytesIO(workbook), "laboratory (1).xlsx" if workbook else ""),
        "images": [(io.BytesIO(data), name) for name, data in dict(images).items()],
    }
    return visitor.post("/laboratory", data=form)


def test_roles_and_names_follow_the_file_and_its_dates(app, folder, personnel):
    engineer, today = logged_in(app, ENGINEER), date.today()
    assert seen_as(engineer) == (ENGINEER, {"engineer"})
    before = (folder / "laboratory.xlsx").stat()
    personnel([["Test-Engineer", "reviewer", today, today], [ENGINEER, "manager", today + DAY]])
    os.utime(folder / "laboratory.xlsx", ns=(before.st_atime_ns, before.st_mtime_ns))
    assert seen_as(engineer) == ("Test-Engineer", {"reviewer"})
    personnel([[ENGINEER, "engineer", None, today - DAY]])
    assert "no role today" in engineer.get("/").text
    assert engineer.post("/logout").status_code == 303


def test_while_personnel_is_empty_all_work_and_the_first_account_manages(app, personnel):
    personnel([])
    first, link = stranger(app), app.extensions["gate"].accounts.first_link()
    first.post(f"/login/{link}", data={"name": " Me ", "password": PASSWORD, "again": PASSWORD})
    everyday = {"engineer", "reviewer", "authoriser"}
    assert seen_as(first) == ("Me", everyday | {"manager"})
    assert seen_as(logged_in(app, ENGINEER)) == (ENGINEER, everyday)
    assert "no manager" in upload(first, laboratory()).text
    assert upload(first, laboratory([])).status_code == 303


@pytest.mark.parametrize("spoilt", [b"", laboratory([[MANAGER, "boss"]]), laboratory([]), None])
def test_a_faulty_emptied_or_lost_list_gives_nobody_a_role(folder, manager, personnel, spoilt):
    assert manager.get("/accounts").status_code == 200
    (folder / "laboratory.xlsx").unlink()
    if spoilt is not None:
        (folder / "laboratory.xlsx").write_bytes(spoilt)
    assert [manager.get(path).status_code for path in ("/", "/accounts")] == [503, 503]
    personnel(STAFF)
    assert manager.get("/accounts").status_code == 200


def test_a_manager_replaces_the_file_with_its_logo_and_the_old_one_is_kept(app, folder, manager):
    engineer, old = logged_in(app, ENGINEER), manager.get("/laboratory/download").data
    new = laboratory([*STAFF, [ENGINEER, "reviewer"]], Logo="art/logo.svg")
    assert engineer.get("/laboratory/download").status_code == 403
    assert upload(engineer, new, {"logo.svg": LOGO}, version(manager)).status_code == 403
    assert upload(manager, new, {"logo.svg": LOGO}).status_code == 303
    assert (folder / "laboratory.xlsx").read_bytes() == new
    assert seen_as(engineer)[1] == {"engineer", "reviewer"}
    assert upload(manager, b"", {"logo.svg": LOGO + b"\n"}).status_code == 303
    assert (folder / "art/logo.svg").read_bytes() == LOGO + b"\n"
    kept = sorted(path for path in (folder / ".towcert-desk/previous").rglob("*") if path.is_file())
    assert [path.read_bytes() for path in kept] == [old, LOGO]


def test_a_bad_upload_changes_nothing(folder, manager):
    seen, tomorrow = version(manager), date.today() + DAY
    before = {path: path.read_bytes() for path in folder.parent.rglob("*") if path.is_file()}
    for workbook, images, cause in [
        (b"no workbook", {}, "laboratory.xlsx"),
        (laboratory([[MANAGER, "boss"]]), {}, "Personnel!B2"),
        (laboratory([]), {}, "no manager"),
        (laboratory([[MANAGER, "manager", tomorrow]]), {}, "no manager"),
        (laboratory([[AUTHORISER, "manager"]]), {}, "no manager who has an account"),
        (laboratory(Logo="logo.svg"), {}, "There is no"),
        (laboratory(Logo="logo.png"), {"logo.png": b"no image"}, "not a whole PNG"),
        (laboratory(), {"other.svg": LOGO}, "Neither Logo nor"),
        (laboratory(Logo="../logo.svg"), {"logo.svg": LOGO}, "folder"),
        (laboratory(Logo=".towcert-desk/logo.svg"), {"logo.svg": LOGO}, "folder"),
        (laboratory(Logo="tug.xlsx"), {"tug.xlsx": LOGO}, "is no PNG"),
        (laboratory(Templates=".."), {}, "not a path within"),
    ]:
        answer = upload(manager, workbook, images, seen)
        assert cause in answer.text.split("Nothing was replaced.")[1].split("</div>")[0]
    assert {p: p.read_bytes() for p in folder.parent.rglob("*") if p.is_file()} == before


def test_an_upload_does_not_undo_a_change_that_it_never_saw(manager, personnel):
    seen = version(manager)
    personnel(STAFF[:1])
    assert "has changed meanwhile" in upload(manager, laboratory(), seen=seen).text


def test_an_empty_folder_gets_its_first_workbook_from_the_page(app, folder):
    (folder / "laboratory.xlsx").unlink()
    first = logged_in(app, MANAGER)
    assert first.get("/laboratory/download").data.startswith(b"PK")
    assert upload(first, laboratory()).status_code == 303
    assert seen_as(first)[1] == {"reviewer", "manager"}


def test_an_old_copy_is_taken_only_when_its_losses_are_confirmed(folder, manager):
    def with_rows(*found):
        rows = [[*EQUIPMENT, "As found"]]
        for year, error in enumerate(found, start=2010):
            days = date(year, 1, 1), date(year + 1, 1, 1)
            rows.append(["DYN", f"C-{year}", "Institute", *days, "SI", 0.2, "N", 2, error])
        return laboratory(equipment=rows)

    old, new, edited = with_rows(0.1), with_rows(0.1, 0.9), with_rows(0.1, None, 0.2)
    assert [upload(manager, data).status_code for data in (old, new)] == [303, 303]
    assert "As found would change from 0.9" in upload(manager, edited).text
    question = upload(manager, old).text
    assert "version that was replaced on" in question
    assert "It lacks DYN’s calibration of 2011-01-01" in question
    token = re.search(r'name="confirmed" value="(\w+)"', question)[1]
    assert upload(manager, edited, confirmed=token).status_code == 409
    assert (folder / "laboratory.xlsx").read_bytes() == new
    assert upload(manager, old, confirmed=token).status_code == 303
