"""What the desk knows about who may enter, and the person behind a request."""

import hashlib
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from pathlib import Path

from flask import current_app
from flask_login import UserMixin

from calc.findings import InputError
from calc.workbook.tables.personnel import Role
from reporting.desk.access.accounts import Account, Accounts
from reporting.desk.access.address import Address
from reporting.desk.access.staff import Staff, StaffReader
from reporting.desk.access.store import Store
from reporting.desk.access.throttle import Throttle

LINK_PATH = "/login/"


class Gate:
    """One laboratory's accounts, staff and failed logins."""

    def __init__(self, folder: Path, address: Address) -> None:
        self.folder, self.address = folder, address
        self.store = Store(folder)
        self.accounts = Accounts(self.store)
        self.staff = StaffReader(folder, self.store)
        self.throttle = Throttle()
        self.secret = self.store.setting("secret")

    def link(self, token: str) -> str:
        return f"{self.address.url}{LINK_PATH}{token}"

    def cookie_name(self, purpose: str) -> str:
        """A name of this desk's own, since browsers share cookies between a computer's ports."""
        mark = hashlib.sha256(f"{self.secret} {purpose}".encode()).hexdigest()[:12]
        return f"{'__Host-' if self.address.behind_tls else ''}towcert-{mark}"

    def user(self, token: str) -> User | None:
        account = self.accounts.in_session(token)
        return User(account, token, self.staff) if account else None


@dataclass(eq=False)
class User(UserMixin):  # type: ignore[misc]
    """Flask-Login's `current_user`: an account in one session, for the length of one request."""

    account: Account
    token: str
    reader: StaffReader

    def get_id(self) -> str:
        return self.token

    @cached_property
    def staff(self) -> Staff | InputError:
        """The staff lists, or why there are none to go by."""
        try:
            return self.reader.current()
        except InputError as problem:
            return problem

    @property
    def name(self) -> str:
        """As Personnel spells it, and the register records it."""
        name = self.account.name
        return self.staff.spelling(name) if isinstance(self.staff, Staff) else name

    @property
    def roles(self) -> frozenset[Role]:
        if isinstance(self.staff, Staff):
            return self.staff.roles(self.account, date.today())
        return frozenset()


def gate() -> Gate:
    """The gate of the desk that serves this request."""
    found: Gate = current_app.extensions["gate"]
    return found
