import email
import email.policy
from datetime import UTC, datetime
from pathlib import Path

import openpyxl
import pytest

from tests.books import edited, set_field
from tests.commands import towcert
from tests.reporting.certificate.test_qr import ADDRESS, with_status_page
from tests.reporting.issuing import small
from tests.reporting.issuing.frozen import (
    CURRENT,
    REPLACED,
    REPLACEMENT,
    WITHDRAWN,
    frozen_register,
    issued_pdf,
)
from tests.reporting.issuing.office import NUMBER


@pytest.fixture
def register(tmp_path):
    return frozen_register(tmp_path)


def draft(name):
    data = Path("outputs", f"{name}.eml").read_bytes()
    message = email.message_from_bytes(data, policy=email.policy.default)
    return message, message.get_body().get_content()


def withdraw(number, *more):
    return towcert("withdraw", number, "--by", "Ann Lee", "--reason", "A <bent> rod", *more)


def status(number):
    return next(
        line for line in towcert("register", number).stdout.splitlines() if "Status" in line
    )


def test_a_replacements_email_is_dated_and_names_what_it_supersedes(register):
    before = datetime.now(UTC).replace(microsecond=0)
    assert towcert("send", REPLACEMENT).exit_code == 0
    message, body = draft(REPLACEMENT)
    assert before <= message["Date"].datetime <= datetime.now(UTC)
    assert message["Subject"].index(REPLACEMENT) < message["Subject"].index(REPLACED)
    # That report was issued in Indonesian.
    assert f"menggantikan {REPLACED}" in body and "status" not in body


def test_a_withdrawal_writes_its_notice(register):
    run = withdraw(REPLACED.lower())
    assert (run.exit_code, "register --publish" in run.stdout) == (0, True)
    message, body = draft(f"{REPLACED}.withdrawn")
    assert (message["To"], message["X-Unsent"]) == ("design@shipyard.example", "1")
    assert message["Date"] and f"Withdrawal of {REPLACED}" in message["Subject"]
    assert list(message.iter_attachments()) == []
    said = (f"we withdrew {REPLACED}", "A <bent> rod", "Ann Lee", f"replaced by {REPLACEMENT}")
    assert all(words in body for words in said)
    assert "notice of withdrawal, for design@" in towcert("register", REPLACED).stdout

    withdraw(REPLACEMENT, "--to", "Bo <b@c.example>")
    message, body = draft(f"{REPLACEMENT}.withdrawn")
    assert (message["To"], REPLACED in body) == ("b@c.example", True)


def test_the_notice_is_written_again_and_only_for_what_is_withdrawn(register):
    assert "--withdrawal" in towcert("send", WITHDRAWN).stderr
    assert towcert("send", WITHDRAWN, "--withdrawal", "--to", "nobody").exit_code == 2
    assert towcert("send", WITHDRAWN, "--withdrawal").exit_code == 0
    assert "On 20 December 2026 we withdrew" in draft(f"{WITHDRAWN}.withdrawn")[1]
    for number in (CURRENT, REPLACED, "X"):
        assert towcert("send", number, "--withdrawal").exit_code == 1
    assert len(list(Path("outputs").iterdir())) == 1


def test_a_mistyped_address_withdraws_nothing(register):
    run = withdraw(CURRENT, "--to", "a@b; c.example")
    assert (run.exit_code, run.stderr.count("is no e-mail address")) == (2, 2)
    assert status(CURRENT).endswith("current")


def test_a_withdrawal_stands_when_its_notice_cannot_be_written(register):
    Path("taken").touch()
    issued_pdf(register, REPLACEMENT).with_name("inputs.json").unlink()
    for number, cause in ((CURRENT, "cannot be written"), (REPLACEMENT, "is missing")):
        run = withdraw(number, "--out", "taken")
        assert (run.exit_code, cause in run.stderr, "--withdrawal" in run.stderr) == (0, True, True)
        assert "withdrawn" in status(number) and "register --publish" in run.stdout


def test_with_a_status_page_in_indonesian_and_without_an_address(office):
    def change(book):
        set_field(book, "Monte Carlo", None)
        set_field(book, "Customer email", None)

    path = office.approve(edited(office.folder / "in", "gum-h1", change, with_status_page(ADDRESS)))
    assert "register --publish" in towcert("issue", path, "--by", "Head", "--lang", "id").stdout
    assert office.verify(Path("outputs/gum-h1/issued.pdf").read_bytes())[0] == 0
    assert ADDRESS in towcert("register", "--publish", "site").stdout
    assert "no Customer email" in towcert("send", NUMBER).stderr
    assert towcert("send", NUMBER, "--to", "a@b.example").exit_code == 0
    assert ADDRESS in draft(NUMBER)[1].splitlines()

    run = withdraw(NUMBER)
    assert (run.exit_code, "add the customer's address" in run.stdout) == (0, False)
    message, body = draft(f"{NUMBER}.withdrawn")
    assert (message["To"], ADDRESS in body.splitlines()) == ("a@b.example", True)
    assert "Alasan: A <bent> rod" in body and "Hormat kami" in body
    assert "withdrawn" in status(NUMBER)


def test_a_notice_is_written_even_without_any_address(tmp_path, no_pages):
    book = small.campaign(small.laboratory(tmp_path / "inputs") / "a.xlsx")
    sheets = openpyxl.load_workbook(book)
    set_field(sheets, "Customer email", None)
    sheets.save(book)
    small.issued(book)
    assert "add the customer's address" in withdraw("N-1").stdout
    assert draft("N-1.withdrawn")[0]["To"] is None
