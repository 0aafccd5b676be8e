"""Conformance to PDF/A-3u, as veraPDF validates it."""

import io
import json
import os
import subprocess

import pypdf
import pytest
import weasyprint
from PIL import Image

import calc
from reporting.certificate.document import certificate_pdf
from reporting.issuing.signing import signer_for
from reporting.typesetting.catalogues import language_of
from tests.books import CAMPAIGNS, edited, set_field
from tests.reporting.issuing.authorities import BASIN, BRANCH, ROOT, clock, service, stamping
from tests.thorough import slow
from tests.tools import get_validator_path


@pytest.fixture
def get_violations(tmp_path):
    """Return a function from PDFs by name to the violated clauses of each non-conforming one."""
    verapdf = get_validator_path("verapdf/bin/verapdf")

    def run_verapdf(documents):
        paths = {tmp_path / f"{name}.pdf": data for name, data in documents.items()}
        for path, data in paths.items():
            path.write_bytes(data)
        # The optimising JIT compiler costs more than it saves in a run of this length.
        environment = os.environ | {"JAVA_OPTS": "-XX:TieredStopAtLevel=1"}
        command = [verapdf, "--flavour", "3u", "--format", "json", *paths]
        output = subprocess.run(command, env=environment, stdout=subprocess.PIPE).stdout
        results = {
            job["itemDetails"]["name"]: job["validationResult"][0]
            for job in json.loads(output)["report"]["jobs"]
        }
        return {
            path.stem: [rule["clause"] for rule in results[str(path)]["details"]["ruleSummaries"]]
            for path in paths
            if not results[str(path)]["compliant"]
        }

    return run_verapdf


def test_a_pdf_without_the_identification_schema_is_rejected(get_violations):
    plain_pdf = weasyprint.HTML(string="<p>Text").write_pdf()
    assert "6.6.2.1" in get_violations({"plain": plain_pdf})["plain"]  # ISO 19005-3: XMP metadata.


@slow
def test_the_examples_conform(get_violations, pdf, example):
    documents = {name: pdf(name) for name in CAMPAIGNS}
    for name in CAMPAIGNS:
        language = language_of(example(name).campaign, "id")
        documents[f"{name}-id"] = certificate_pdf(example(name), language)
    assert get_violations(documents) == {}


def test_bitmap_logos_and_a_time_stamped_signature_conform(get_violations, tmp_path, covers_only):
    def set_images(workbook):
        set_field(workbook, "Logo", "logo.jpg", "Laboratory")
        set_field(workbook, "Accreditation", "Illustrative accreditation", "Laboratory")
        set_field(workbook, "Accreditation mark", "mark.png", "Laboratory")

    path = edited(tmp_path / "inputs", "gum-h1", laboratory=set_images)
    Image.new("CMYK", (80, 40), (0, 255, 255, 0)).save(path.with_name("logo.jpg"))
    Image.new("RGBA", (80, 40), (0, 0, 255, 127)).save(path.with_name("mark.png"))
    unsigned = certificate_pdf(calc.evaluate(path))
    assert len(pypdf.PdfReader(io.BytesIO(unsigned)).pages[0].images) == 2

    revocation_paths = [tmp_path / "branch.crl", tmp_path / "root.crl"]
    for revocation_path, issuer in zip(revocation_paths, (BRANCH, ROOT), strict=True):
        revocation_path.write_bytes(issuer.crl())
    with service(stamping(clock(issuer=ROOT, usages=["digital_signature"]))) as mock:
        sign = signer_for(BASIN.p12(tmp_path / "key.p12"), str, mock.url, revocation_paths)
        signed = sign(unsigned)
    assert get_violations({"unsigned": unsigned, "signed": signed}) == {}
