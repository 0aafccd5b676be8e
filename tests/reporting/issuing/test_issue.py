import email
import email.policy
import ntpath
import sqlite3
from datetime import date

import pytest

import calc
from reporting.issuing.archive import file_name
from tests import pdfs
from tests.books import AWKWARD, set_field
from tests.commands import towcert
from tests.reporting.issuing.office import NUMBER


def longer(book):
    set_field(book, "d0", 315, "Quantities")


def refusal(*arguments):
    run = towcert(*arguments)
    assert run.exit_code == 1, run.output
    return run.stderr


def test_the_usual_path(office, printed_anew, whole_pages):
    path = office.campaign("tug60")
    assert "has not been approved" in refusal("issue", path, "--by", "A")
    assert "site-condition" in refusal("approve", path, "--by", "A")
    pdf = office.issue(path)
    cover = pdfs.pages(pdf)[0]
    assert "DRAFT" not in pdfs.text(pdf)
    assert all(
        words in cover
        for words in ("SPECIMEN", "Head of laboratory", "Quality manager", f"{date.today():%B %Y}")
    )

    (archived,) = office.folder.glob("register/archive/EX*")
    assert (archived / "issued.pdf").read_bytes() == pdf
    assert {p.name for p in (archived / "workbook").iterdir()} == {
        "tug60.xlsx",
        "laboratory.xlsx",
        "example-logo.svg",
        "tug60-simulated-log.csv",
        "tug60-arrangement.png",
    }
    assert (
        calc.evaluate(archived / "workbook/tug60.xlsx").inputs_json
        == pdfs.attachments(pdf)["inputs.json"]
    )
    history = towcert("register", "EX-B-2011-003").stdout
    assert all(words in history for words in ("Quality manager", "[site-condition]", "Known"))
    assert office.verify(pdf)[0] == 0


def test_a_change_voids_the_approval_and_a_blocker_stops_both_steps(office):
    office.approve(office.campaign())
    assert "void" in refusal("issue", office.campaign(change=longer), "--by", "A")
    path = office.campaign("tug60")
    office.approve(path)
    log = path.with_name("tug60-simulated-log.csv")
    log.write_text(log.read_text().replace("\n600,", "\n600.5,"))
    assert "void" in refusal("issue", path, "--by", "A")
    for command in ("approve", "issue"):
        assert "field-missing" in refusal(command, office.campaign(Customer=None), "--by", "A")
    assert towcert("approve", path, "--by", " ").exit_code == 2
    first, _, *waiting = towcert("register").stdout.splitlines()
    assert first == "Nothing has been issued."
    assert [line.split()[0] for line in waiting] == [NUMBER, "EX-B-2011-003"]
    assert all(line.endswith("by Quality manager, and not yet issued") for line in waiting)


def test_a_number_is_issued_once_and_corrected_by_a_replacement(office, whole_pages):
    first = office.issue(office.campaign())
    assert "issued once" in refusal("issue", office.campaign(), "--by", "A")
    assert "issued once" in refusal(
        "approve", office.campaign(Report_number="ex–c-2011- 015"), "--by", "A"
    )

    correction = {
        "change": longer,
        "Replaces": NUMBER,
        "Reason_for_replacement": "A misread difference",
    }
    printed = pdfs.text(office.issue(office.campaign(Report_number=f"{NUMBER}/A", **correction)))
    assert "Head of laboratory" in printed.partition("Page 1 of")[0]
    assert f"Replaces {NUMBER} of" in printed and "Reason: A misread difference" in printed
    assert "215 nm 315 nm" in printed
    assert "(50.000838 ± 0.000092) mm (50.000938 ± 0.000092) mm" in printed

    status, said = office.verify(first)
    assert (status, f"superseded by {NUMBER}/A" in said, "Register yes" in said) == (1, True, True)
    assert "superseded" in refusal("send", NUMBER)
    again = office.campaign(Report_number="B", **correction)
    assert "Replace that one" in refusal("approve", again, "--by", "A")

    assert towcert("withdraw", f"{NUMBER}/A", "--by", "A", "--reason", "Wrong gauge").exit_code == 0
    assert "Wrong gauge" in refusal("send", f"{NUMBER}/A")
    assert towcert("register", "--check").exit_code == 0
    with sqlite3.connect("register/register.sqlite") as db, pytest.raises(sqlite3.IntegrityError):
        db.execute("DELETE FROM reports")


@pytest.mark.parametrize(
    ("lang", "words"), [("en", "Please find attached"), ("id", "kami lampirkan")]
)
def test_the_email(office, lang, words):
    path = office.approve(office.campaign(Item=f"{AWKWARD}\nBcc: x@y.example"))
    assert "not been issued" in refusal("send", NUMBER)
    pdf = office.issue(path, "--lang", lang)
    assert towcert("send", NUMBER, "--to", "a@b.example\nBcc: c").exit_code == 2
    assert towcert("send", NUMBER, "--to", "A <a@b.example> and <c@d.example>").exit_code == 2
    assert towcert("send", NUMBER).exit_code == 0
    message = email.message_from_bytes(
        (office.folder / f"outputs/{NUMBER}.eml").read_bytes(), policy=email.policy.default
    )
    assert (message["To"], message["X-Unsent"], message["Bcc"]) == (
        "design@shipyard.example",
        "1",
        None,
    )
    assert words in message.get_body().get_content() and AWKWARD in message.get_body().get_content()
    tables = (office.folder / "register/archive" / NUMBER / "results.xlsx").read_bytes()
    assert [part.get_content() for part in message.iter_attachments()] == [pdf, tables]
    assert "design@shipyard.example" in towcert("register", NUMBER).stdout


def test_which_reports_relied_on_a_standard(office):
    office.issue(office.campaign())
    office.issue(office.campaign("tug60"))

    def relying(*more):
        return towcert("register", "--equipment", *more).stdout

    assert NUMBER in relying("ns-length") and "EX-B" not in relying("ns-length")
    assert NUMBER in relying("NS-LENGTH", "--since", "2011-05-04")
    assert NUMBER not in relying("NS-LENGTH", "--since", "2011-05-05")
    assert "The register knows: GB-50" in relying("GB50")


def test_the_register_checks_itself_and_knows_its_format(office):
    office.issue(office.campaign())
    (pdf,) = office.folder.glob("register/archive/*/issued.pdf")
    pdf.chmod(0o644)
    pdf.write_bytes(b"other")
    (pdf.parent / "workbook/example-logo.svg").unlink()
    (pdf.parent.parent / "stray").mkdir()
    run = towcert("register", "--check")
    assert (run.exit_code, len(run.stdout.splitlines())) == (1, 3)
    assert "not the file that was archived" in refusal("send", NUMBER)

    with sqlite3.connect("register/register.sqlite") as db:
        db.execute("PRAGMA user_version = 3")
    assert "format-newer" in towcert("register").stderr
    (office.folder / "register/register.sqlite").unlink()
    assert "is gone" in towcert("approve", office.campaign(), "--by", "A").stderr


def test_a_mistyped_original_and_a_withdrawn_calibration_are_refused(office):
    office.issue(office.campaign("dynamometer"))

    def approving(name, **fields):
        return refusal(
            "approve", office.campaign(name, **fields), "--by", "A", "--accept-warnings", "Known"
        )

    assert "not been issued" in approving("tug60", Replaces="X", Reason_for_replacement="Y")
    assert "other work" in approving("tug60", Replaces="EX-C-2010-031", Reason_for_replacement="Y")
    towcert("withdraw", "EX-C-2010-031", "--by", "A", "--reason", "Wrong weights")
    assert "DYN-01 rests on EX-C-2010-031, which is withdrawn" in approving("lct1000")


def test_numbers_that_differ_have_files_of_their_own():
    assert len({file_name(n) for n in ("ПИ-12/2011", "СК-12/2011", "1/2", "1_2", "..", "1-2")}) == 6


@pytest.mark.parametrize("number", ["AUX", "con", "Nul", "PRN", "COM1", "lpt9", "aux.1", "COM¹"])
def test_no_file_has_a_name_that_windows_reserves(number):
    assert not ntpath.isreserved(f"{file_name(number)}.eml")
    assert file_name("AUX-1") == "AUX-1"
