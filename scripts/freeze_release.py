"""Freezes what users of a release stored, as tests/releases/VERSION.zip.

Run it once, with that release and its test dependencies installed in editable mode:
python scripts/freeze_release.py RELEASE_CHECKOUT

Every stored file is written by a documented command or by the desk. The signing key is temporary.
"""

import datetime
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import openpyxl
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from freeze_desk import store_desk

from tests.calc.methods.three_workbooks import ThreeWorkbooks, set_fields

RELEASES = Path(__file__).parent.parent / "tests" / "releases"
MANUAL_PAGES = ("commands.md", "findings.md", "sheets.md")
METHODS = (
    *("resistance", "open-water", "propulsion", "waterjet"),
    *("bollard-pull", "calibration", "custom", "laboratory"),
)
EXTRA_STATEMENT = "<p>Our terms of business apply.</p>\n"


def run_towcert(directory: Path, *arguments: object) -> bytes:
    command = [Path(sys.executable).with_name("towcert"), *map(str, arguments)]
    return subprocess.run(command, cwd=directory, check=True, stdout=subprocess.PIPE).stdout


def copy_with_fields(source: Path, target: Path, sheet: str, fields: dict[str, str | None]) -> Path:
    workbook = openpyxl.load_workbook(source)
    for name, value, *_ in workbook[sheet].iter_rows():
        value.value = fields.get(str(name.value), value.value)
    workbook.save(target)
    return target


def store_workbooks(checkout: Path, directory: Path) -> None:
    shutil.copytree(checkout / "inputs", directory / "inputs")
    (directory / "results").mkdir()
    for path in (directory / "inputs").glob("*.xlsx"):
        if path.stem != "laboratory":
            results = run_towcert(directory, "calc", path)
            (directory / "results" / f"{path.stem}.json").write_bytes(results)
    for method in METHODS:
        run_towcert(directory, "new", method, f"blanks/{method}.xlsx")


def store_templates(checkout: Path, directory: Path) -> None:
    """Store a laboratory that copied every template of the certificate, and extended two."""
    overrides = directory / "own-templates" / "house"
    excluded = shutil.ignore_patterns(
        *("*.py*", "__*", "*.js", "examples", "fonts"),
        *("desk", "equipment*", "review*", "status*", "valid*"),
    )
    shutil.copytree(checkout / "templates", overrides, ignore=excluded)
    with (overrides / "statements.html.j2").open("a", encoding="utf-8") as statements:
        statements.write(EXTRA_STATEMENT)
    (overrides / "laboratory.css").write_text("h1 { letter-spacing: 0.02em }\n")
    for path in (directory / "inputs").glob("*.xlsx"):  # Each example has a Laboratory sheet.
        copy_with_fields(path, overrides.parent / path.name, "Laboratory", {"Templates": "house"})


def create_signing_key(key_path: Path, certificate_path: Path) -> None:
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.datetime.now(datetime.UTC)
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Example Ship Model Basin")])
    certificate = (
        x509.CertificateBuilder(subject, subject, key.public_key(), 1)
        .not_valid_before(now - datetime.timedelta(days=1))
        .not_valid_after(now + datetime.timedelta(days=36_500))
        .add_extension(x509.KeyUsage(True, True, *[False] * 7), critical=True)
        .sign(key, hashes.SHA256())
    )
    encryption = serialization.NoEncryption()
    key_path.write_bytes(
        pkcs12.serialize_key_and_certificates(b"key", key, certificate, None, encryption)
    )
    certificate_path.write_bytes(certificate.public_bytes(serialization.Encoding.PEM))


def write_linked_campaign(inputs: Path) -> Path:
    """Write a resistance test whose calibration is in dynamometer.xlsx."""
    fields = {
        "Report number": "EX-R-2010-049",
        "Calibration workbook": "dynamometer.xlsx",
        **dict.fromkeys(("Fit", "Calibration scatter", "Copied readings")),
        **dict.fromkeys(("Calibration used", "Compared with")),
    }
    path = copy_with_fields(inputs / "lct1000.xlsx", inputs / "linked.xlsx", "Campaign", fields)
    workbook = openpyxl.load_workbook(path)
    del workbook["Calibration"]
    workbook["Quantities"].delete_rows(6)  # weight_tolerance is in the calibration's budget.
    workbook.save(path)
    return path


def write_citing_campaigns(inputs: Path, temporary_directory: Path) -> list[Path]:
    """Write a resistance test, another customer's open-water test, and a test that cites both."""
    campaigns = ThreeWorkbooks(temporary_directory / "citing")
    set_fields(
        campaigns.screw,
        Customer="Example Propeller Works",
        Customer_address="3 Foundry Street, Example City",
        Customer_email="orders@propellers.example",
    )
    campaigns.write()
    names = ("hull.xlsx", "screw.xlsx", "ship.xlsx")
    return [Path(shutil.copy(campaigns.folder / name, inputs)) for name in names]


def store_register(directory: Path, temporary_directory: Path) -> None:
    inputs, key_path = directory / "inputs", temporary_directory / "key.p12"
    authoriser_options = ("--by", "Technical manager", "--out", temporary_directory)
    create_signing_key(key_path, directory / "signer.pem")

    def approve_campaign(path: Path) -> None:
        options = ("--by", "Quality manager", "--accept-warnings", "Known")
        run_towcert(directory, "approve", path, *options)

    def issue_campaign(path: Path, *options: object) -> None:
        approve_campaign(path)
        run_towcert(directory, "issue", path, *authoriser_options, *options)

    def copy_campaign(name: str, fields: dict[str, str | None]) -> Path:
        source, target = inputs / f"{name}.xlsx", inputs / f"{name}-2.xlsx"
        return copy_with_fields(source, target, "Campaign", fields)

    issue_campaign(inputs / "lct1000.xlsx")
    run_towcert(directory, "send", "EX-R-2010-047", *authoriser_options)
    issue_campaign(inputs / "dynamometer.xlsx", "--key", key_path)
    issue_campaign(inputs / "tug60.xlsx")
    correction: dict[str, str | None] = {
        "Report number": "EX-B-2011-004",
        "Replaces": "EX-B-2011-003",
        "Reason for replacement": "The location was wrong",
        "Location": "North bollard, Example Harbour",
    }
    issue_campaign(copy_campaign("tug60", correction), "--lang", "id")
    issue_campaign(copy_campaign("gum-h1", {"Report number": "EX-C-2011-014"}))
    run_towcert(directory, "withdraw", "EX-C-2011-014", *authoriser_options, "--reason", "Test")
    issue_campaign(inputs / "feeder.xlsx")
    issue_campaign(write_linked_campaign(inputs))
    for path in write_citing_campaigns(inputs, temporary_directory):
        issue_campaign(path)
    approve_campaign(inputs / "gum-h1.xlsx")


def store_pending_review(examples: Path, directory: Path, temporary_directory: Path) -> None:
    """Store a review by a laboratory that has no register yet."""
    (directory / "inputs").mkdir(parents=True)
    for name in ("laboratory.xlsx", "example-logo.svg", "thermometer.xlsx"):
        shutil.copy(examples / name, directory / "inputs")
    run_towcert(directory, "review", "inputs/thermometer.xlsx", "--out", temporary_directory)


def freeze_release(checkout: Path) -> None:
    version = run_towcert(checkout, "--version").split()[-1].decode()
    target = RELEASES / f"{version}.zip"
    if target.exists():
        sys.exit(f"{target} exists. A frozen release must not be regenerated.")
    with tempfile.TemporaryDirectory() as content, tempfile.TemporaryDirectory() as temporary:
        directory, temporary_directory = Path(content), Path(temporary)
        store_workbooks(checkout, directory)
        store_templates(checkout, directory)
        store_pending_review(checkout / "inputs", directory / "pending-review", temporary_directory)
        store_desk(checkout / "inputs", directory / "desk", temporary_directory)
        store_register(directory, temporary_directory)
        (directory / "manual").mkdir()
        for path in (checkout / "Makefile", *(checkout / "docs" / page for page in MANUAL_PAGES)):
            shutil.copy(path, directory / "manual")
        with zipfile.ZipFile(target, "x", zipfile.ZIP_DEFLATED, compresslevel=9) as archive:
            for path in sorted(directory.rglob("*")):
                archive.write(path, path.relative_to(directory))


if __name__ == "__main__":
    freeze_release(Path(sys.argv[1]).resolve())
