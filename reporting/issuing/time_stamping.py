"""Asking an RFC 3161 authority for a time stamp. This is towcert's only request to a network.

It goes to the address that the user names and to no other: no proxy is used, and no redirect is
followed. The authority is sent a digest of the signature, and nothing of the document.
"""

from datetime import UTC, datetime, timedelta
from typing import Any, ClassVar
from urllib.parse import urlsplit

import aiohttp
from asn1crypto import cms, core, tsp  # type: ignore[import-untyped]
from pyhanko.sign.general import extract_certificate_info
from pyhanko.sign.timestamps import TimeStamper
from pyhanko.sign.validation.generic_cms import validate_tst_signed_data
from pyhanko_certvalidator import ValidationContext

from calc.findings import Finding, InputError, error
from reporting.issuing.signatures import WEAK
from reporting.issuing.trust import out_of_date
from reporting.issuing.validation_data import Certificate, printable, quoted, stamps_time

SECONDS = 20.0
"""For the whole exchange, however slowly the bytes come."""
REPLY_BYTES = 16_000
"""A usual reply has 2 to 7 kB. It must fit in the signature, which PDF/A limits to 32 kB."""
CLOCK_DIFFERENCE = timedelta(minutes=15)
_AGAIN = "Check the address and the network, and run the command again."
_ANOTHER = "Check that the address is that of an RFC 3161 service, or use another."


class _Reply(core.Sequence):  # type: ignore[misc]
    """RFC 3161's TimeStampResp. asn1crypto's own cannot read a refusal, which has no token."""

    _fields: ClassVar = [
        ("status", tsp.PKIStatusInfo),
        ("token", cms.ContentInfo, {"optional": True}),
    ]


class Authority(TimeStamper):
    """The time-stamping service at an address. `certificates` are those of its last stamp."""

    def __init__(self, url: str) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.url = url
        self.certificates: list[Certificate] = []
        try:
            parts = urlsplit(url)
            usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
        except ValueError:
            usable = False
        if not usable:
            message = "The time stamp's address is not one that begins with http:// or https://."
            remedy = "Copy it whole from the authority's instructions."
            raise InputError(error("timestamp", message, remedy))
        # A password or a token in the address stays out of messages.
        self.shown = printable(f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path}")

    def failure(self, cause: str, remedy: str = _ANOTHER) -> Finding:
        message = f"No time stamp came from {self.shown}: {cause}. Nothing was issued."
        return error("timestamp", message, remedy)

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> Any:
        _, request = self.request_cms(message_digest, md_algorithm)  # type: ignore[no-untyped-call]
        data = await self._post(request.dump())
        try:
            reply = _Reply.load(data, strict=True)
            cause = _refusal(reply["status"]) or await _fault(reply["token"]["content"], request)
        except Exception:  # The bytes are anyone's, and can fail anywhere in the parser.
            cause = "its reply is not a time stamp that can be checked"
        if cause:
            raise InputError(self.failure(cause))
        held = extract_certificate_info(reply["token"]["content"])
        self.certificates = [held.signer_cert, *held.other_certs]
        return reply["token"].untag()

    async def _post(self, request: bytes) -> bytes:
        headers = {"Content-Type": "application/timestamp-query", "Accept-Encoding": "identity"}
        limit = aiohttp.ClientTimeout(total=SECONDS)
        try:
            async with (
                aiohttp.ClientSession(timeout=limit, trust_env=False, auto_decompress=False) as web,
                web.post(self.url, data=request, headers=headers, allow_redirects=False) as reply,
            ):
                return await self._body(reply)
        except TimeoutError:
            cause = f"it did not answer within {SECONDS:g} s"
        except aiohttp.ClientSSLError:
            cause = (
                "its HTTPS certificate is not trusted on this computer, or it does not use HTTPS"
            )
        except aiohttp.ClientConnectorError:
            cause = "it cannot be reached"
        except aiohttp.ClientError, OSError, ValueError:
            cause = "the exchange broke off"
        raise InputError(self.failure(cause, _AGAIN))

    async def _body(self, reply: aiohttp.ClientResponse) -> bytes:
        if 300 <= reply.status < 400:
            cause = f"it redirects to {printable(reply.headers.get('Location', 'no address'))}"
            raise InputError(self.failure(cause, "If you trust that address, name it instead."))
        if reply.status != 200:
            raise InputError(self.failure(f"it answered with HTTP status {reply.status}", _AGAIN))
        data = b""
        async for chunk in reply.content.iter_any():
            data += chunk
            if len(data) > REPLY_BYTES:
                raise InputError(self.failure(f"its reply is larger than {REPLY_BYTES} bytes"))
        return data


def _refusal(status: Any) -> str:
    if status["status"].native in ("granted", "granted_with_mods"):
        return ""
    reasons = [*(status["status_string"].native or ()), *sorted(status["fail_info"].native or ())]
    return f"it refused ({printable('; '.join(reasons)) or status['status'].native})"


async def _fault(token: Any, request: Any) -> str:
    """What is wrong with a token, by RFC 3161, 2.2. Whether to trust its maker is for `verify`."""
    stated, asked = token["encap_content_info"]["content"].parsed, request["message_imprint"]
    imprint = stated["message_imprint"]
    if (
        imprint["hashed_message"].native != asked["hashed_message"].native
        or imprint["hash_algorithm"]["algorithm"] != asked["hash_algorithm"]["algorithm"]
    ):
        return "its stamp is of another document"
    if stated["nonce"].native != request["nonce"].native:
        return "its stamp answers another request"
    context = ValidationContext(trust_roots=[], allow_fetching=False)
    status = await validate_tst_signed_data(
        token, context, lambda _: asked["hashed_message"].native
    )
    moment, maker = status["timestamp"], status["signing_cert"]
    if not (status["intact"] and status["valid"]):
        return "its stamp's signature is broken"
    if status["trust_problem_indic"] in WEAK:
        return "its stamp is signed with a key or a digest that is weak enough to be forged"
    if not stamps_time(maker):
        return f"the certificate of {quoted(maker.subject)} is not one for time stamps"
    now = datetime.now(UTC)
    if abs(moment - now) > CLOCK_DIFFERENCE:
        return (
            f"it says {moment:%Y-%m-%d %H:%M} UTC, and this computer's clock {now:%Y-%m-%d %H:%M}"
        )
    if problem := out_of_date(maker, moment):
        return f"the certificate of {quoted(maker.subject)} {problem}"
    return ""
