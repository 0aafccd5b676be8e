"""From the review to the register, beside the command line."""

import email
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

import calc
from reporting.desk import jobs
from reporting.issuing import issue as issuing
from reporting.issuing.register import opened
from tests.books import INPUTS
from tests.reporting.desk.pages.staff import hidden, words
from tests.reporting.desk.pages.test_engineer import MARKUP, pictures
from tests.reporting.issuing import small
from tests.reporting.issuing.office import Office

TWO_WARNINGS = {"Quantitees": [["Symbol", "Value"], ["x", 1]], "Personnel": [["Name"], ["A"]]}


@pytest.fixture
def records(tmp_path):
    def read():
        with opened(tmp_path / "register") as register:
            return register

    return read


def test_each_warning_has_its_own_reason_in_the_register(desk):
    warnings = calc.evaluate(desk.campaign(**TWO_WARNINGS)).warnings
    form = desk.review()
    assert len(form["reason"]) == len(warnings) > 1
    for reasons in (form["reason"][:-1], [" ", *form["reason"][1:]]):
        answer = desk.reviewer.post("/approve/a.xlsx", data=form | {"reason": reasons})
        assert "Give each warning a reason" in words(answer)
    desk.issued()
    history = " ".join(small.said("register", "N-1")[1].split())
    for index, warning in enumerate(warnings, start=1):
        assert f"{warning.message} Accepted because Reason {index}" in history
    assert "of the inputs that were approved" in history
    assert small.said("register", "--check")[0] == 0


@pytest.mark.parametrize("change", [{"length": 2.5}, TWO_WARNINGS])
def test_what_changed_after_the_review_was_opened_is_not_approved(desk, tmp_path, change):
    desk.campaign()
    form = desk.review()
    desk.campaign(**change)
    form["reason"] = desk.review()["reason"]
    assert jobs.CHANGED in words(desk.reviewer.post("/approve/a.xlsx", data=form))
    assert not (tmp_path / "register").exists()


def test_an_approval_needs_the_review_of_these_inputs(desk):
    desk.campaign()
    page = desk.reviewer.get("/review/a.xlsx")
    form = hidden(page) | {"reason": ["Known"] * page.text.count('name="reason"')}
    assert "had not loaded" in words(desk.reviewer.post("/approve/a.xlsx", data=form))
    assert desk.reviewer.get("/reviewed/a.xlsx/review.html?inputs=other").status_code == 409


def test_a_return_reaches_the_engineer_and_stops_a_colleague(desk):
    desk.campaign()
    desk.submit()
    assert desk.section_of("a.xlsx") == "Waiting for review"
    form = desk.review()
    desk.authoriser.post("/return/a.xlsx", data={"comment": MARKUP})
    assert "returned it meanwhile" in words(desk.reviewer.post("/approve/a.xlsx", data=form))
    page = desk.engineer.get("/campaign/a.xlsx")
    assert (MARKUP in words(page), MARKUP in page.text) == (True, False)
    assert desk.section_of("a.xlsx") == "Returned to the engineer"
    desk.submit()
    desk.approve()
    assert desk.section_of("a.xlsx") == "Waiting to be issued"
    form = hidden(desk.authoriser.get("/campaign/a.xlsx"))
    desk.reviewer.post("/return/a.xlsx", data={"comment": "On second thoughts"})
    assert "It is returned now" in words(desk.authoriser.post("/issue/a.xlsx", data=form))


def test_a_change_undoes_a_submission_and_an_approval(desk):
    for length, step, stage in ((3.0, desk.submit, "submitted"), (4.0, desk.approve, "approved")):
        desk.campaign()
        step()
        desk.campaign(length=length)
        assert f"changed since it was {stage}" in words(desk.engineer.get("/campaign/a.xlsx"))
        assert desk.section_of("a.xlsx") == "In work"


def test_the_authoriser_issues_only_what_the_page_showed(desk):
    desk.campaign()
    desk.approve()
    form = hidden(desk.authoriser.get("/campaign/a.xlsx"))
    desk.campaign(length=3.0)
    desk.approve()
    assert jobs.CHANGED in words(desk.authoriser.post("/issue/a.xlsx", data=form))


def test_each_step_needs_its_role(desk):
    desk.campaign()
    for client, addresses in (
        (desk.engineer, ("approve/a.xlsx", "return/a.xlsx", "report/withdraw", "report/mail")),
        (desk.reviewer, ("issue/a.xlsx", "upload/a.xlsx", "submit/a.xlsx", "start/blank/custom")),
    ):
        assert {client.post(f"/{address}").status_code for address in addresses} == {403}


def test_the_command_line_and_the_desk_see_each_other(desk, monkeypatch):
    first, second = desk.campaign(), desk.campaign("b.xlsx", "N-2")
    small.approve(first)
    desk.approve("b.xlsx")
    assert small.issue(second)[0] == 0
    with monkeypatch.context() as patch:
        patch.setattr("reporting.desk.workers.run", lambda *_: pytest.fail("A list did work"))
        assert desk.section_of("a.xlsx") == "Waiting to be issued"
        assert desk.section_of("b.xlsx") == "Issued"
        assert "1 report," in words(desk.engineer.get("/register?q=rule+n-2"))
        assert "No report has" in words(desk.engineer.get("/register?q=rule+n-1"))
    assert desk.issue().status_code == 302
    desk.campaign("b.xlsx", "N-3")
    assert desk.submit("b.xlsx").status_code == 302
    assert desk.section_of("b.xlsx") == "Waiting for review"


def test_two_who_issue_at_once_issue_it_once(desk, records, monkeypatch):
    from threading import Barrier

    from tests.reporting.desk.visitors import logged_in

    desk.campaign()
    desk.approve()
    form, both, prepare = (
        hidden(desk.authoriser.get("/campaign/a.xlsx")),
        Barrier(2),
        issuing.prepare,
    )
    monkeypatch.setattr(issuing, "prepare", lambda *given: (prepare(*given), both.wait(60))[0])
    clients = [desk.authoriser, logged_in(desk.app, "Technical manager")]
    with ThreadPoolExecutor(2) as pool:
        answers = pool.map(lambda client: client.post("/issue/a.xlsx", data=form), clients)
    assert sorted(answer.status_code for answer in answers) == [302, 409]
    assert len(records().reports()) == 1


def test_a_key_signs_with_the_passphrase_that_is_typed(desk, tmp_path, monkeypatch, records):
    monkeypatch.setenv("TOWCERT_KEY", str(Office(tmp_path).key("Basin", b"secret")))
    monkeypatch.setattr("reporting.issuing.signing.Signing.__call__", lambda _, pdf: pdf + b"sig")
    desk.campaign()
    desk.approve()
    assert "passphrase is wrong" in words(desk.issue(passphrase="other"))
    assert records().reports() == []
    desk.issue(passphrase="secret")
    assert desk.engineer.get("/report/file?number=N-1&name=issued.pdf").data.endswith(b"sig")


def test_a_correction_starts_from_the_archived_files(desk, records):
    picture = shutil.copy(INPUTS / "tug60-arrangement.png", desk.folder / "bow.png")
    original = picture.read_bytes()
    desk.campaign("a.xlsx", "7/A", **pictures("bow.png"))
    desk.issued()
    desk.campaign("a.xlsx", "7/A", length=9.0)
    picture.write_bytes(b"another")
    assert 'value="8/A"' in desk.engineer.get("/start/correction?number=7/A").text
    form = {"number": "8/A", "name": "new", "reason": "=A slip"}
    desk.engineer.post("/start/correction?number=7/A", data=form)
    assert "names the archived one, as new-bow.png" in words(desk.engineer.get("/"))
    assert calc.evaluate(desk.folder / "new.xlsx").results[0].value == 4
    assert ((desk.folder / "new-bow.png").read_bytes(), picture.read_bytes()) == (
        original,
        b"another",
    )
    desk.issued("new.xlsx")
    assert records().issued("7/A").status == "superseded by 8/A"
    assert records().issued("8/A").reason == "=A slip"


def test_a_withdrawal_gives_its_notice(desk, records):
    desk.campaign()
    desk.issued()
    assert desk.engineer.get("/report/file?number=N-1&name=../register.sqlite").status_code == 404
    assert desk.authoriser.post("/report/withdraw?number=N-1").status_code == 409
    desk.authoriser.post("/report/withdraw?number=N-1", data={"reason": "Bent rule"})
    answer = desk.authoriser.post("/report/mail?number=N-1", data={"to": "c@d.example"})
    notice = email.message_from_bytes(answer.data)
    assert (notice["To"], notice["Subject"]) == ("c@d.example", "Withdrawal of N-1: Words")
    assert records().issued("N-1").withdrawal.by == "Technical manager"


def test_the_equipment_page_knows_the_reports(desk):
    desk.campaign()
    desk.issued()
    assert 'src="/equipment/page"' in desk.engineer.get("/equipment").text
    page = desk.engineer.get("/equipment/page")
    assert "RULE" in words(page) and "N-1" in words(page)
    assert "sandbox" in page.headers["Content-Security-Policy"]


def correct(desk, number, new):
    form = {"number": new, "name": new, "reason": "A slip"}
    desk.engineer.post(f"/start/correction?number={number}", data=form)
    return f"{new}.xlsx"


def test_a_superseded_report_tells_what_became_of_its_replacements(desk):
    desk.campaign()
    desk.issued()
    desk.issued(correct(desk, "N-1", "N-2"))
    desk.issued(correct(desk, "N-2", "N-3"))
    assert "Use N-3 in its place" in words(desk.engineer.get("/report?number=N-1"))
    desk.authoriser.post("/report/withdraw?number=N-3", data={"reason": "Bent rule"})
    page = words(desk.engineer.get("/report?number=N-1"))
    ended = "superseded by N-2; N-3 is withdrawn, so no report holds in its place"
    assert ended in page and "Use N-" not in page
    assert ended in small.said("register", "N-1")[1]


def test_a_second_correction_of_one_report_is_warned_of(desk):
    desk.campaign()
    desk.issued()
    first, second = correct(desk, "N-1", "N-2"), correct(desk, "N-1", "N-3")
    assert "N-2.xlsx is a correction of it too" in words(desk.engineer.get("/"))
    desk.issued(first)
    assert "replaced-already" in small.said("check", desk.folder / second)[1]
    assert "replaced-already" not in small.said("check", desk.folder / first)[1]


def test_whoever_got_a_report_is_told_of_its_correction_and_its_withdrawal(desk):
    desk.campaign()
    desk.issued()
    desk.authoriser.post("/report/mail?number=N-1", data={"to": "owner@d.example"})
    desk.issued(correct(desk, "N-1", "N-2"))
    assert "written for owner@d.example" in words(desk.authoriser.get("/report?number=N-2"))
    assert "N-1 was also for owner@d.example" in small.said("send", "N-2")[1]
    stale = hidden(desk.authoriser.get("/report?number=N-2"))
    desk.authoriser.post("/report/mail?number=N-2", data={"to": "owner@d.example"})
    desk.authoriser.post("/report/withdraw?number=N-2", data={"reason": "Bent rule"})
    assert desk.authoriser.post("/report/mail?number=N-2", data=stale).status_code == 409
    assert "No notice written yet" in words(desk.engineer.get("/register"))
    notice = email.message_from_bytes(desk.authoriser.post("/report/mail?number=N-2").data)
    assert notice["To"] == "a@b.example, owner@d.example"
    assert "No notice written yet" not in words(desk.engineer.get("/register"))


def test_an_approval_is_not_replaced_by_one_who_has_not_seen_it(desk, records):
    desk.campaign()
    form = desk.review()
    desk.approve()
    assert "has approved it meanwhile" in words(desk.reviewer.post("/approve/a.xlsx", data=form))
    assert len(records().approvals("N-1")) == 1
    assert "does not hold" not in words(desk.engineer.get("/register"))
    desk.authoriser.post("/return/a.xlsx", data={"comment": "On second thoughts"})
    assert "does not hold: the campaign is returned" in words(desk.engineer.get("/register"))
