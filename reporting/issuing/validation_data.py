"""X.509 certificates and revocation data: reading them from files, and what they say of a key.

Nothing is fetched. An address inside a certificate is only ever shown to the user.
"""

import asyncio
import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from asn1crypto import crl, ocsp, pem, x509  # type: ignore[import-untyped]
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.x509 import InvalidVersion, load_der_x509_certificate
from pyhanko_certvalidator import CertificateValidator, ValidationContext, errors, policy_decl
from pyhanko_certvalidator.authority import AuthorityWithCert, TrustAnchor
from pyhanko_certvalidator.path import ValidationPath
from pyhanko_certvalidator.revinfo.validate_crl import verify_crl
from pyhanko_certvalidator.revinfo.validate_ocsp import verify_ocsp_response

from calc.findings import Finding, InputError, error
from calc.workbook.formats.files import read_file
from calc.workbook.limits import MEGABYTE

FILE_BYTES = 20 * MEGABYTE
_NAME_CHARACTERS = 200
_LONGEST_CHAIN = 10

# Their logs hold tracebacks for what is only an untrusted certificate.
for _name in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_name).setLevel(logging.CRITICAL)

Certificate = Any
"""An `asn1crypto.x509.Certificate`, which has no type annotations."""


@dataclass(frozen=True)
class ValidationData:
    """Authorities' certificates, revocation lists and OCSP responses. None is trusted as such."""

    certificates: tuple[Certificate, ...] = ()
    crls: tuple[Any, ...] = ()
    ocsps: tuple[Any, ...] = ()

    def __add__(self, other: ValidationData) -> ValidationData:
        return ValidationData(
            self.certificates + other.certificates, self.crls + other.crls, self.ocsps + other.ocsps
        )


@dataclass(frozen=True)
class Revocation:
    """What revocation data says of one certificate. `known` is False where it says nothing."""

    known: bool
    revoked_on: datetime | None = None


def about(path: Path, finding: Finding) -> Finding:
    """The finding, as one about that file."""
    return replace(finding, file=str(path))


def read_bytes(path: Path) -> bytes:
    """The bytes of a key or certificate file. A refusal names that file."""
    try:
        return read_file(path, FILE_BYTES)
    except InputError as problem:
        raise InputError(about(path, problem.findings[0])) from None


def read_validation_data(paths: Sequence[Path]) -> ValidationData:
    """All that these files hold, each as PEM or DER."""
    found = ValidationData()
    for path in paths:
        if (held := _parsed(read_bytes(path))) is None:
            message = "This is no certificate, revocation list or successful OCSP response."
            raise InputError(about(path, error("key", message, "Give one as PEM or DER.")))
        found += held
    return found


def trust_roots(paths: Sequence[Path]) -> list[Certificate]:
    """The certificates in the files that a user says they trust."""
    roots: list[Certificate] = []
    for path in paths:
        held = _parsed(read_bytes(path))
        if held is None or not held.certificates:
            finding = error("key", "This is no certificate.", "Give one as PEM or DER.")
            raise InputError(about(path, finding))
        roots += held.certificates
    return roots


def _parsed(data: bytes) -> ValidationData | None:
    try:
        blocks = [b[2] for b in pem.unarmor(data, multiple=True)] if pem.detect(data) else [data]
    except ValueError:
        return None
    certificates, crls, ocsps = (
        tuple(item for block in blocks if (item := _as(kind, block)) is not None)
        for kind in (x509.Certificate, crl.CertificateList, ocsp.OCSPResponse)
    )
    ocsps = tuple(item for item in ocsps if item["response_status"].native == "successful")
    return ValidationData(certificates, crls, ocsps) if certificates or crls or ocsps else None


def _as(kind: Any, der: bytes) -> Any:
    try:
        # Parsing is lazy, and a copy is parsed so that the original keeps its bytes.
        return kind.load(der) if kind.load(der).native else None
    except ValueError, TypeError, KeyError, AttributeError:
        return None


def readable(certificate: Certificate) -> bool:
    """Whether all of a certificate can be parsed, which asn1crypto otherwise finds out late."""
    try:
        copy = x509.Certificate.load(certificate.dump())
        return bool(copy.native and copy.issuer.hashable and copy.subject.hashable is not None)
    except ValueError, TypeError, KeyError, AttributeError:
        return False


def printable(text: str) -> str:
    """A stranger's text, made fit for one line of a message."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())[:_NAME_CHARACTERS]


def names_in(name: Any) -> list[str]:
    """The common names and organisations of an X.509 name."""
    parts = (name.native.get(key, []) for key in ("common_name", "organization_name"))
    found = (text for part in parts for text in (part if isinstance(part, list) else [part]))
    return list(dict.fromkeys(found))


def quoted(name: Any) -> str:
    """An X.509 name as a message shows it."""
    words = printable(", ".join(names_in(name)) or name.human_friendly)
    return '"' + words.replace('"', "'") + '"'


def key_usages(certificate: Certificate) -> set[str]:
    """What a certificate says that its key may do. Empty where it does not say."""
    return set(certificate.key_usage_value.native) if certificate.key_usage_value else set()


def stamps_time(certificate: Certificate) -> bool:
    """Whether a certificate is one for time stamps, as RFC 3161, 2.3 asks."""
    purposes = certificate.extended_key_usage_value
    return bool(purposes) and "time_stamping" in purposes.native


def issued_by(certificate: Certificate, issuer: Certificate) -> bool:
    """Whether a certificate bears that issuer's name and signature."""
    if certificate.issuer != issuer.subject:
        return False
    try:
        child, parent = (load_der_x509_certificate(c.dump()) for c in (certificate, issuer))
        child.verify_directly_issued_by(parent)
    except ValueError, TypeError, InvalidSignature, InvalidVersion, UnsupportedAlgorithm:
        return False
    return True


def chain_of(certificate: Certificate, others: Iterable[Certificate]) -> list[Certificate]:
    """A certificate, its issuer, and so on, as far as `others` hold them."""
    # Of an authority's renewed certificates, the one that lasts longest.
    candidates = sorted(others, key=lambda other: other.not_valid_after, reverse=True)
    chain = [certificate]
    while not chain[-1].self_issued and len(chain) < _LONGEST_CHAIN:
        issuer = next((other for other in candidates if issued_by(chain[-1], other)), None)
        if issuer is None:
            break
        chain.append(issuer)
    return chain


def validated_path(
    certificate: Certificate, roots: Sequence[Certificate], data: ValidationData, moment: datetime
) -> list[Certificate]:
    """The chain from a certificate up to a root, valid at that moment, revocation aside.

    Raises pyHanko's `PathError` or `ValidationError`.
    """
    context = _context(roots, ValidationData(data.certificates), moment)
    path = asyncio.run(CertificateValidator(certificate, None, context).async_validate_path())
    return list(path.iter_certs(include_root=True))[::-1]


class _Issuer(AuthorityWithCert):
    """An authority taken as given. pyHanko would check its lists only if it is self-signed."""

    def is_potential_issuer_of(self, cert: Certificate) -> bool:
        return bool(cert.sha256 == self.certificate.sha256 or super().is_potential_issuer_of(cert))


def revocation_of(
    certificate: Certificate, issuer: Certificate, data: ValidationData, moment: datetime
) -> Revocation:
    """Whether its issuer had revoked a certificate by that moment.

    Each list and response is asked alone, so that an older one cannot hide a revocation.
    """
    anchor, known = TrustAnchor(_Issuer(issuer)), False
    path = ValidationPath(anchor, [], certificate)
    sources = [ValidationData(data.certificates, crls=(item,)) for item in data.crls]
    sources += [ValidationData(data.certificates, ocsps=(item,)) for item in data.ocsps]
    for source in sources:
        check = verify_crl if source.crls else verify_ocsp_response
        try:
            asyncio.run(check(certificate, path, _context([anchor], source, moment)))
            known = True
        except errors.RevokedError as revoked:
            return Revocation(True, revoked.revocation_dt)
        except Exception:  # The source is about another certificate, or is not the issuer's.
            continue
    return Revocation(known)


def _context(roots: Sequence[Any], data: ValidationData, moment: datetime) -> ValidationContext:
    return ValidationContext(
        trust_roots=list(roots),
        other_certs=data.certificates,
        crls=data.crls,
        ocsps=data.ocsps,
        moment=moment,
        allow_fetching=False,
        # A revocation stays true however old the list that tells of it.
        revinfo_policy=policy_decl.CertRevTrustPolicy(
            policy_decl.NO_REVOCATION,
            freshness=timedelta(days=100 * 365),
            freshness_req_type=policy_decl.FreshnessReqType.MAX_DIFF_REVOCATION_VALIDATION,
        ),
    )
