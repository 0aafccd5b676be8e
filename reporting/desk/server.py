"""Running the desk: one to a folder, under waitress, with its workers."""

import errno
import gc
import logging
import signal
import socket
import sqlite3
import sys
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from waitress.server import create_server

from calc.findings import InputError, error
from reporting.desk.access.address import Address
from reporting.desk.access.gate import Gate
from reporting.desk.access.private import private_folder
from reporting.desk.access.protection import REQUEST_BYTES
from reporting.desk.access.recovery import LAST_URL
from reporting.desk.app import create_app
from reporting.desk.workers.pool import JOBS, Workers
from reporting.desk.workers.rehearsal import keep_a_printer, rehearse
from reporting.desk.workers.worker import Limits


@dataclass(frozen=True)
class Opening:
    """What to tell the operator once the desk listens. `first_link` makes the first account."""

    url: str
    first_link: str | None
    cautions: list[str]


def serve(
    folder: Path, address: Address, limits: Limits, opened: Callable[[Opening], None]
) -> None:
    """Serve a laboratory's folder until Ctrl+C or SIGTERM. Raises `InputError` if it cannot."""
    with (
        _only_desk(folder),
        _listening(address) as listener,
        Workers(limits, [keep_a_printer, rehearse]) as workers,
    ):
        address = replace(address, port=listener.getsockname()[1])
        app = create_app(folder, workers, address)
        gate: Gate = app.extensions["gate"]
        gate.store.remember(LAST_URL, address.url)
        server = create_server(app, sockets=[listener], **_settings(address))
        # The command line turns the collector off, which a process that runs for months needs.
        gc.freeze()
        gc.enable()
        logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        first = gate.accounts.first_link()
        cautions = list(filter(None, (address.caution, _staff_caution(gate))))
        opened(Opening(address.url, first and gate.link(first), cautions))
        server.run()


def _settings(address: Address) -> dict[str, Any]:
    settings: dict[str, Any] = {
        "threads": JOBS + 8,
        "connection_limit": 400,
        "ident": "towcert",
        # Above the application's own limit, whose message is clearer.
        "max_request_body_size": 2 * REQUEST_BYTES,
    }
    if address.behind_tls:
        settings |= {
            "url_scheme": "https",
            "trusted_proxy": address.proxy,
            "trusted_proxy_headers": {"x-forwarded-for"},
        }
    return settings


def _staff_caution(gate: Gate) -> str:
    try:
        staff = gate.staff.current()
    except InputError as problem:
        return f"Nobody has a role until Personnel can be read.\n{problem}"
    if not staff.lists:
        return "The sheet Personnel is empty, so every account may submit, approve and issue."
    if not staff.managers(date.today()):
        return "The sheet Personnel has no manager today, and only a manager can make accounts."
    return ""


@contextmanager
def _only_desk(folder: Path) -> Iterator[None]:
    """Hold the folder's lock. SQLite takes it on every system, and a kill releases it."""
    file = private_folder(folder) / "desk.lock"
    try:
        lock = sqlite3.connect(file, timeout=0, isolation_level=None)
        lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN EXCLUSIVE")
    except sqlite3.DatabaseError as problem:
        if problem.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            message = f"{file} cannot be locked: {problem}."
            raise InputError(error("cannot-write", message, "Delete that file.")) from None
        url = Gate(folder, Address()).store.setting(LAST_URL)
        message = f"Another desk serves this folder already{f', at {url}' if url else ''}."
        raise InputError(error("desk-running", message, "Use that one, or stop it.")) from None
    with closing(lock):
        yield


def _listening(address: Address) -> socket.socket:
    """A bound socket. One of waitress's own would share a port that is in use, on Windows."""
    listener = socket.socket(socket.AF_INET6 if ":" in address.host else socket.AF_INET)
    if sys.platform == "win32":
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
    else:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((address.host, address.port))
        listener.listen()
    except OSError as problem:
        listener.close()
        if problem.errno == errno.EADDRINUSE:
            message = f"Another program uses port {address.port} already."
            remedy = "Stop that program, or choose another port with --port."
        else:
            message = f"Port {address.port} of {address.host} cannot be used: {problem.strerror}."
            remedy = "Give an address of this computer with --host, and a --port above 1023."
        raise InputError(error("desk-address", message, remedy)) from None
    return listener
