"""A laboratory's PKCS#12 key: opening it, and what would be wrong with its signatures."""

from collections.abc import Callable, Iterator, Sequence
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import Path
from typing import Any

from asn1crypto import keys, x509  # type: ignore[import-untyped]
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.serialization import (
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs12,
)
from pyhanko.sign.signers import SimpleSigner
from pyhanko_certvalidator.registry import SimpleCertificateStore

from calc.findings import Finding, InputError, error, note, warning
from reporting.issuing.trust import out_of_date, standing_of
from reporting.issuing.validation_data import (
    Certificate,
    ValidationData,
    about,
    key_usages,
    quoted,
    read_bytes,
    revocation_of,
)

_LEAST_BITS = {"rsa": 2048, "rsassa_pss": 2048, "ec": 256}
_USUAL_CURVES = ("secp256r1", "secp384r1", "secp521r1")
_ANOTHER = "Ask for a key of RSA with 3072 bits, or of ECDSA on P-256."
_PIN = "Customers can still verify with the key's own certificate."


def open_key(path: Path, ask: Callable[[], str], more: Sequence[Certificate]) -> SimpleSigner:
    """A key with its certificates, and `more`. The passphrase is asked for only if it has one."""
    data = read_bytes(path)
    held = _unlocked(data, None) or _unlocked(data, ask().encode())
    if held is None:
        message = "The key cannot be opened: the passphrase is wrong, or it is no PKCS#12 key."
        remedy = "Type it at the prompt, or set TOWCERT_KEY_PASSPHRASE."
        raise InputError(about(path, error("key", message, remedy)))
    private, own, others = held
    if private is None or own is None:
        missing = "private key" if private is None else "certificate of its key"
        remedy = "Export it again, with the private key and all its certificates."
        raise InputError(about(path, error("key", f"The file holds no {missing}.", remedy)))
    own, *others = (x509.Certificate.load(c.public_bytes(Encoding.DER)) for c in (own, *others))
    secret = private.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    store = SimpleCertificateStore.from_certs([*others, *more])  # type: ignore[no-untyped-call]
    return SimpleSigner(own, keys.PrivateKeyInfo.load(secret), store)


def _unlocked(data: bytes, passphrase: bytes | None) -> Any:
    try:
        return pkcs12.load_key_and_certificates(data, passphrase)
    except ValueError, TypeError, UnsupportedAlgorithm:
        return None


def key_findings(chain: Sequence[Certificate], data: ValidationData) -> list[Finding]:
    """All that is wrong with signing now under a chain, which begins with the key's certificate."""
    return [*_algorithm(chain[0]), *_purpose(chain[0]), *_validity(chain, data), *_gap(chain)]


def _algorithm(own: Certificate) -> Iterator[Finding]:
    key = own.public_key
    kind = key.algorithm
    if kind in ("ed25519", "ed448"):
        message = (
            f"The key is {kind.capitalize()}. towcert can check its signatures, but PDF/A-3 does "
            "not provide for them, and viewers such as Poppler's cannot."
        )
        yield warning("key-doubtful", message, _ANOTHER)
    elif kind not in _LEAST_BITS:
        yield error("key", f"The key is {kind.upper()}, which is not fit for signing.", _ANOTHER)
    elif key.bit_size < _LEAST_BITS[kind]:
        message = (
            f"The key is {kind.upper()} with {key.bit_size} bits. With fewer than "
            f"{_LEAST_BITS[kind]}, its signatures could be forged."
        )
        yield error("key", message, _ANOTHER)
    elif kind == "ec" and key.curve[1] not in _USUAL_CURVES:
        message = f"The key is on the curve {key.curve[1]}, which not every viewer knows."
        yield warning("key-doubtful", message, _ANOTHER)


def _purpose(own: Certificate) -> Iterator[Finding]:
    usages, remedy = key_usages(own), "Ask for a certificate for signing documents."
    if usages and not usages & {"digital_signature", "non_repudiation"}:
        message = "The key's certificate allows neither digitalSignature nor nonRepudiation."
        yield error("key", message, remedy)
    elif "non_repudiation" not in usages:
        message = (
            "The key's certificate lacks the key usage nonRepudiation, so its signatures are not "
            "trusted through an authority."
        )
        yield warning("key-doubtful", message, f"{remedy} {_PIN}")


def _validity(chain: Sequence[Certificate], data: ValidationData) -> Iterator[Finding]:
    own, now = chain[0], datetime.now(UTC)
    if problem := out_of_date(own, now):
        dates = f"{own.not_valid_before:%Y-%m-%d} to {own.not_valid_after:%Y-%m-%d}"
        message = f"The key's certificate {problem}: it is valid from {dates}."
        yield error("key", message, "Use a current key, and check this computer's clock.")
        return
    answers = [revocation_of(link, issuer, data, now) for link, issuer in pairwise(chain)]
    for link, answer in zip(chain, answers, strict=False):
        if answer.revoked_on:
            day = f"{answer.revoked_on:%Y-%m-%d}"
            message = f"The certificate of {quoted(link.subject)} was revoked on {day}."
            yield error("key", message, "Use a current key.")
            return
    problem = standing_of(own, chain[-1:], data, now).problem
    if not problem and (lapse := out_of_date(chain[-1], now)):
        problem = f"rests on that of {quoted(chain[-1].subject)}, which {lapse}"
    if problem:
        remedy = f"Ask its authority for current certificates. {_PIN}"
        yield warning("key-doubtful", f"The key's certificate {problem}.", remedy)


def _gap(chain: Sequence[Certificate]) -> Iterator[Finding]:
    if chain[-1].self_issued:
        return
    message = (
        f"The file lacks the certificate of {quoted(chain[-1].issuer)}, which issued that of "
        f"{quoted(chain[-1].subject)}. Unless a customer trusts that very authority, the "
        "signature leads to none."
    )
    remedy = "Export the key with its whole chain, or give that certificate with --validation-data."
    # Above an intermediate authority there is mostly only the root, which customers have.
    if len(chain) == 1:
        yield warning("key-doubtful", message, remedy)
    else:
        yield note("key-chain", message, remedy)
