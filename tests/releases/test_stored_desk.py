"""The desk's accounts and history of a release still open. scripts/freeze_desk.py wrote them."""

import email
import io
import re
from pathlib import Path

import openpyxl
import pytest

from reporting.desk.app import create_app
from tests import pdfs
from tests.commands import towcert
from tests.reporting.desk.pages.staff import Desk, words
from tests.reporting.desk.visitors import stranger

pytestmark = pytest.mark.since_release("0.2.0")
PASSWORD = "frozen release password"


class StoredDesk(Desk):
    """A `Desk` on an existing laboratory directory."""

    def __init__(self, directory):
        self.folder = directory


@pytest.fixture
def desk(release):
    return StoredDesk(release / "desk/inputs")


def log_in(app, name, password=PASSWORD):
    client = stranger(app)
    return client, client.post("/login", data={"name": name, "password": password}).status_code


def test_accounts_keep_their_passwords_roles_states_and_events(release):
    app = create_app(release / "desk/inputs")
    assert log_in(app, "Laboratory manager", "another long password")[1] == 400
    assert log_in(app, "Former engineer")[1] == 400
    manager, status = log_in(app, "Laboratory manager")
    assert status == 303
    page_text = words(manager.get("/accounts"))
    for expected in (
        "Test engineer engineer In use",
        "Quality manager reviewer In use",
        "Technical manager authoriser In use",
        "Former engineer engineer Closed",
        "Invited engineer engineer No password yet",
        "Laboratory manager replaced laboratory.xlsx",
        "Laboratory manager closed the account of Former engineer",
    ):
        assert expected in page_text


@pytest.mark.parametrize(
    ("name", "section", "expected_text"),
    [
        ("feeder.xlsx", "In work", "Uploaded by Test engineer"),
        ("ducted-propeller.xlsx", "Waiting for review", "Please review ducted-propeller"),
        ("tug60.xlsx", "Returned to the engineer", "Check the towline angle"),
        ("lct1000.xlsx", "Waiting to be issued", "Accepted because: Reason 2"),
        ("dynamometer.xlsx", "Issued", "by Technical manager, and is current"),
    ],
)
def test_a_campaign_keeps_its_state_and_history(desk, name, section, expected_text):
    assert desk.section_of(name) == section
    assert expected_text in words(desk.engineer.get(f"/campaign/{name}"))
    # Opening the page evaluates the workbook, which voids the state if the digest differs.
    assert desk.section_of(name) == section


def test_each_uploaded_version_can_be_downloaded(desk):
    urls = re.findall('href="(/version/[^"]*)"', desk.engineer.get("/campaign/feeder.xlsx").text)
    versions = [desk.engineer.get(url).data for url in urls]
    titles = [
        {row[0]: row[1] for row in openpyxl.load_workbook(io.BytesIO(data))["Campaign"].values}
        for data in versions
    ]
    assert [fields["Title"] == "Second version" for fields in titles] == [True, False]
    assert versions[0] == (desk.folder / "feeder.xlsx").read_bytes()


def test_an_approved_campaign_is_issued_and_sent(desk, covers_only):
    assert desk.issue("lct1000.xlsx").status_code == 302
    response = desk.authoriser.post("/report/mail?number=EX-R-2010-047")
    pdf = email.message_from_bytes(response.data).get_payload(1).get_payload(decode=True)
    assert pdf == Path("desk/register/archive/EX-R-2010-047/issued.pdf").read_bytes()
    assert "Quality manager" in pdfs.text(pdf)
    assert towcert("register", "--check", "--register", "desk/register").exit_code == 0


def test_a_returned_campaign_is_resubmitted_and_approved(desk, monkeypatch):
    monkeypatch.setattr("reporting.desk.jobs.review_page", lambda *_: b"<p>The review")
    assert desk.submit("tug60.xlsx").status_code == 302
    assert desk.approve("tug60.xlsx").status_code == 302
    assert desk.section_of("tug60.xlsx") == "Waiting to be issued"
