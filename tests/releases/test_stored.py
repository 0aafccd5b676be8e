"""The second promise: what users stored with a release opens, whole."""

import email
import hashlib
import json
import re
from pathlib import Path

import pytest

import calc
from calc.workbook.restore import load_campaign
from reporting.issuing.reprint import paired
from tests import pdfs
from tests.books import errors, resaved, set_field
from tests.commands import towcert
from tests.releases.corrections import CORRECTED, UNCHANGED
from tests.thorough import slow

DIGESTS = {
    "0.1.0.zip": "71354ec8adc9aa0dca881d81f4c6e4def6ba6d29b4d727e1d17af49550e9cea8",
    "0.2.0.zip": "0c5b26938c68b68dbb10efe91c032d12e4f5448e233ebe7a70145b84dfc9cf37",
}
FREEZE_DATES = {"0.1.0": "2026-12-20", "0.2.0": "2027-01-08"}
ISSUED, SIGNED, REPLACED, REPLACEMENT, WITHDRAWN, APPROVED = (
    *("EX-R-2010-047", "EX-C-2010-031", "EX-B-2011-003"),
    *("EX-B-2011-004", "EX-C-2011-014", "EX-C-2011-015"),
)
MULTI_CONDITION, LINKED, CITING = "EX-R-2011-012", "EX-R-2010-049", "EX-R-2011-016"


def archived(number, name="issued.pdf"):
    return Path("register/archive", number, name)


def test_no_frozen_release_was_made_again():
    frozen = Path(__file__).parent.glob("*.zip")
    assert {p.name: hashlib.sha256(p.read_bytes()).hexdigest() for p in frozen} == DIGESTS


def test_a_workbook_gives_the_results_that_it_gave_but_for_corrections(release, version, stored):
    then = json.loads((release / f"results/{stored}.json").read_bytes())
    now = calc.evaluate(f"inputs/{stored}.xlsx")
    values, uncertainties = set(), set()
    for old, new in paired(then["results"], now):
        assert new, old["symbol"]
        if old and new.value != pytest.approx(old["value"], rel=1e-9):
            values.add(new.symbol)
        elif old and pytest.approx(old["U"], rel=1e-9) != new.U:
            uncertainties.add(new.symbol)
    corrected = CORRECTED[version].get(stored, UNCHANGED)
    assert (values, uncertainties - values) == (corrected.values, corrected.uncertainties)
    codes = {finding["code"] for finding in then["findings"]}
    assert {finding.code for finding in now.findings} == codes | corrected.findings


def test_the_register_says_which_reports_would_be_printed_otherwise(release, version):
    output = towcert("register", "--check").stdout
    if version == "0.1.0":
        assert f"{SIGNED} (current): towcert" in output
        assert "BP_static was (64.75 ± 0.62) t" in output
        assert WITHDRAWN not in output
    else:
        assert output == "The register is sound. Reports: 10.\n"


def test_a_blank_workbook_lacks_nothing_but_its_data(release):
    blanks = [path for path in release.glob("blanks/*.xlsx") if path.stem != "laboratory"]
    assert len(blanks) >= 5
    for path in blanks:
        codes = {finding.code for finding in errors(path)}
        assert {"sheet-empty"} <= codes <= {"sheet-empty", "value-missing"}, path.name


def test_the_inputs_in_an_issued_pdf_open_whole(release):
    issued = list(release.glob("register/archive/*/issued.pdf"))
    assert len(issued) >= 5
    for path in issued:
        attached = pdfs.attachments(path.read_bytes())["inputs.json"]
        assert_fully_loaded(json.loads(attached), load_campaign(attached))


def assert_fully_loaded(stored, campaign):
    """Assert that `campaign` has each value, log, file and linked campaign of the JSON `stored`."""
    for sheet, rows in stored["tables"].items():
        for row, read in zip(rows, campaign.rows(sheet), strict=True):
            values = {name: cell["value"] for name, cell in row.items() if "value" in cell}
            assert {name: read[name].value for name in values} == values
    assert set(campaign.logs) == set(stored["logs"])
    assert set(campaign.files) == set(stored["files"])
    if stored["linked"]:
        assert_fully_loaded(stored["linked"], campaign.linked)
    for field, cited in stored.get("cited", {}).items():
        assert_fully_loaded(cited, campaign.cited[field])


def test_the_register_tells_what_it_told(release, version):
    listed = {line.split()[0]: line for line in towcert("register").stdout.splitlines()}
    assert listed[ISSUED].endswith("current")
    assert listed[SIGNED].endswith("current")
    assert listed[REPLACED].endswith(f"superseded by {REPLACEMENT}")
    assert listed[WITHDRAWN].endswith(f"withdrawn on {FREEZE_DATES[version]}: Test")
    history = towcert("register", ISSUED).stdout
    assert all(text in history for text in ("Quality manager", "Known", "E-mail written"))
    assert ISSUED in towcert("register", "--equipment", "DYN-01").stdout
    assert towcert("register", "--check").exit_code == 0


@pytest.mark.parametrize(
    ("number", "status", "verdict"),
    [
        (ISSUED, 0, "Verified."),
        (SIGNED, 0, "Verified."),
        (REPLACEMENT, 0, "Verified."),
        (REPLACED, 1, f"superseded by {REPLACEMENT}"),
        (WITHDRAWN, 1, "withdrawn"),
    ],
)
def test_an_issued_pdf_is_verified_by_its_register(release, number, status, verdict):
    run = towcert("verify", archived(number))
    assert (run.exit_code, verdict in run.stdout.splitlines()[-1]) == (status, True)


@pytest.mark.since_release("0.2.0")
@pytest.mark.parametrize("number", [MULTI_CONDITION, LINKED, CITING])
def test_a_report_with_conditions_or_linked_workbooks_is_recomputed(release, number):
    run = towcert("verify", archived(number))
    assert re.search(r"^Results +yes", run.stdout, re.M), run.stdout
    assert (run.exit_code, run.stdout.splitlines()[-1].startswith("Verified.")) == (0, True)


@pytest.mark.since_release("0.2.0")
def test_a_review_from_before_the_first_approval_still_applies(release, monkeypatch):
    monkeypatch.chdir("pending-review")
    workbook = Path("inputs/thermometer.xlsx")
    reviewed_bytes = workbook.read_bytes()
    resaved(workbook, lambda book: set_field(book, "Title", "Changed after the review"))
    arguments = ("approve", workbook, "--by", "A", "--accept-warnings", "Known")
    assert "an input has changed" in towcert(*arguments).stderr
    workbook.write_bytes(reviewed_bytes)
    assert towcert(*arguments).exit_code == 0


def test_a_signed_pdf_is_verified_by_its_signature_alone(release):
    Path("register").rename("elsewhere")
    Path("inputs/register-location.txt").unlink(missing_ok=True)
    run = towcert("verify", f"elsewhere/archive/{SIGNED}/issued.pdf", "--trust", "signer.pem")
    assert (run.exit_code, run.stdout.splitlines()[-1].startswith("Verified.")) == (0, True)


@slow
def test_work_goes_on_in_the_register(release):
    before = {path: path.read_bytes() for path in Path("register/archive").rglob("*.*")}
    assert towcert("send", SIGNED).exit_code == 0
    message = email.message_from_bytes(Path(f"outputs/{SIGNED}.eml").read_bytes())
    assert before[archived(SIGNED)] in [part.get_payload(decode=True) for part in message.walk()]

    assert towcert("issue", "inputs/gum-h1.xlsx", "--by", "Head").stdout.startswith(APPROVED)
    again = towcert("approve", "inputs/lct1000.xlsx", "--by", "A", "--accept-warnings", "Known")
    assert "A number is issued once" in again.stderr

    def correct(book):
        set_field(book, "Report number", "EX-B-2011-005")
        set_field(book, "Replaces", REPLACEMENT)
        set_field(book, "Reason for replacement", "The first location was right")

    path = resaved(Path("inputs/tug60.xlsx"), correct)
    towcert("approve", path, "--by", "A", "--accept-warnings", "Known")
    assert f"{REPLACEMENT} is now superseded" in towcert("issue", path, "--by", "Head").stdout
    assert "North bollard" in pdfs.text(archived("EX-B-2011-005").read_bytes())
    assert towcert("register", "--check").exit_code == 0
    assert {path: path.read_bytes() for path in before} == before
