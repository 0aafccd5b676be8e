"""Keys, certificate authorities and a time-stamping service, all made here for the tests."""

import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from asn1crypto import keys, tsp
from asn1crypto import x509 as asn1
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509 import ocsp
from pyhanko.sign import signers, timestamps
from pyhanko_certvalidator.registry import SimpleCertificateStore

DER, PEM = serialization.Encoding.DER, serialization.Encoding.PEM
LABORATORY = "Example Ship Model Basin"
USAGES = (
    *("digital_signature", "content_commitment", "key_encipherment", "data_encipherment"),
    *("key_agreement", "key_cert_sign", "crl_sign", "encipher_only", "decipher_only"),
)
SIGNING = ("digital_signature", "content_commitment")


def day(offset):
    return datetime.now(UTC).replace(microsecond=0) + timedelta(days=offset)


@cache
def rsa_key(bits=2048):
    return rsa.generate_private_key(65537, bits)


@dataclass
class Holder:
    """A private key with its certificate, and whoever issued that."""

    key: object
    certificate: x509.Certificate
    issuer: Holder | None

    @property
    def asn1(self):
        return asn1.Certificate.load(self.certificate.public_bytes(DER))

    @property
    def above(self):
        return [self.issuer, *self.issuer.above] if self.issuer else []

    def _parts(self):
        secret = self.key.private_bytes(
            DER, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        )
        store = SimpleCertificateStore.from_certs([above.asn1 for above in self.above])
        return self.asn1, keys.PrivateKeyInfo.load(secret), store

    def signer(self):
        return signers.SimpleSigner(*self._parts())

    def stamper(self, moment=None):
        return timestamps.DummyTimeStamper(*self._parts(), fixed_dt=moment)

    def pem(self, path):
        path.write_bytes(self.certificate.public_bytes(PEM))
        return path

    def p12(self, path, chain=None):
        others = [above.certificate for above in (self.above if chain is None else chain)]
        path.write_bytes(
            pkcs12.serialize_key_and_certificates(
                b"key", self.key, self.certificate, others, serialization.NoEncryption()
            )
        )
        return path

    def crl(self, revoked=(), on=-1, days=(-1, 7), encoding=DER):
        builder = x509.CertificateRevocationListBuilder(
            self.certificate.subject, day(days[0]), day(days[1])
        )
        for one in revoked:
            entry = x509.RevokedCertificateBuilder(one.certificate.serial_number, day(on))
            builder = builder.add_revoked_certificate(entry.build())
        return builder.sign(self.key, hashes.SHA256()).public_bytes(encoding)

    def ocsp(self, revoked_on=None):
        """What its issuer answers about it."""
        status = ocsp.OCSPCertStatus.REVOKED if revoked_on else ocsp.OCSPCertStatus.GOOD
        pair = self.certificate, self.issuer.certificate
        return (
            ocsp.OCSPResponseBuilder()
            .add_response(*pair, hashes.SHA1(), status, day(-1), day(7), revoked_on, None)
            .responder_id(ocsp.OCSPResponderEncoding.HASH, self.issuer.certificate)
            .sign(self.issuer.key, hashes.SHA256())
            .public_bytes(DER)
        )


def holder(name, issuer=None, *, key=None, days=(-900, 900), usages=SIGNING, more=(), address=""):
    """`address` is where the certificate says that its issuer and its status are to be had."""
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    builder = x509.CertificateBuilder(
        issuer.certificate.subject if issuer else subject,
        subject,
        key.public_key(),
        x509.random_serial_number(),
        *map(day, days),
    )
    for extension in more:
        builder = builder.add_extension(extension, critical=True)
    if usages:
        builder = builder.add_extension(x509.KeyUsage(*(u in usages for u in USAGES)), True)
    if address:
        where, access = x509.UniformResourceIdentifier, x509.AuthorityInformationAccessOID
        lists = [x509.DistributionPoint([where(f"{address}/list.crl")], None, None, None)]
        services = [
            x509.AccessDescription(access.OCSP, where(f"{address}/ocsp")),
            x509.AccessDescription(access.CA_ISSUERS, where(f"{address}/issuer.cer")),
        ]
        builder = builder.add_extension(x509.CRLDistributionPoints(lists), False)
        builder = builder.add_extension(x509.AuthorityInformationAccess(services), False)
    signing = issuer.key if issuer else key
    digest = None if isinstance(signing, ed25519.Ed25519PrivateKey) else hashes.SHA256()
    return Holder(key, builder.sign(signing, digest), issuer)


def authority(name, issuer=None, **options):
    more = [x509.BasicConstraints(True, None)]
    return holder(name, issuer, usages=("key_cert_sign", "crl_sign"), more=more, **options)


def clock(name="Clock", issuer=None, bits=2048, **options):
    """The holder of a certificate for time stamps."""
    more = [x509.ExtendedKeyUsage([x509.ExtendedKeyUsageOID.TIME_STAMPING])]
    return holder(name, issuer, key=rsa_key(bits), more=more, **options)


ROOT = authority("Root")
BRANCH = authority("Branch", ROOT)
BASIN = holder(LABORATORY, BRANCH)
CUSTOMER = holder("Another Customer Ltd", BRANCH)


def stamping(maker, moment=None, alter=lambda request: None):
    """A service's way of answering: with a time stamp, of the request as `alter` leaves it."""

    def answer(handler, body):
        request = tsp.TimeStampReq.load(body)
        alter(request)
        send(handler, maker.stamper(moment).request_tsa_response(request).dump())

    return answer


def send(handler, body, status=200, **headers):
    handler.send_response(status)
    for name, value in {"Content-Length": len(body), **headers}.items():
        handler.send_header(name, value)
    handler.end_headers()
    handler.wfile.write(body)


@contextmanager
def service(answer):
    """A web server on the loopback address, with its `url` and the `requests` that it has had."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            server.requests.append((self.path, body))
            with suppress(ConnectionError):
                answer(self, body)

        do_GET = do_POST

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url, server.requests = f"http://127.0.0.1:{server.server_port}", []
        threading.Thread(target=server.serve_forever, args=(0.005,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
