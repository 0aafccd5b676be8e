"""A process that reads the register again must see what a fresh reader sees."""

import sqlite3
from contextlib import closing

import pytest

from calc.findings import InputError
from reporting.issuing import tables
from reporting.issuing.following import latest
from reporting.issuing.issue import withdraw
from reporting.issuing.register import opened
from tests.reporting.issuing import small


@pytest.fixture
def register(tmp_path, no_pages):
    small.issued(small.campaign(small.laboratory(tmp_path / "inputs") / "a.xlsx"))
    return tmp_path / "register"


def test_new_entries_are_read_alone_and_give_the_same_records(register, tmp_path, monkeypatch):
    before = latest(register)
    small.approve(small.campaign(tmp_path / "inputs/b.xlsx", "N-2"))
    withdraw(register, "N-1", "Technical manager", "Wrong rule")
    with opened(register) as fresh:
        expected = fresh.reports(), fresh.waiting()
    starts, read = [], tables.read
    monkeypatch.setattr(tables, "read", lambda db, since: starts.append(since) or read(db, since))
    after = latest(register)
    assert (after.reports(), after.waiting()) == expected
    assert starts == [2]  # The last entry that was known: the issue of N-1.
    assert (before.issued("N-1").current, before.waiting()) == (True, [])


def test_an_edited_row_is_refused(register):
    latest(register)
    with closing(sqlite3.connect(register / "register.sqlite", isolation_level=None)) as db:
        db.executescript("DROP TRIGGER no_UPDATE_approvals; UPDATE approvals SET by = 'Nobody'")
    with pytest.raises(InputError, match="disagree"):
        latest(register)


def test_a_new_entry_is_noticed_though_the_database_keeps_its_stamp(register, monkeypatch):
    monkeypatch.setattr("reporting.issuing.following.stamp_of", lambda _: "the same second")
    assert latest(register).issued("N-1").current
    withdraw(register, "N-1", "Technical manager", "Wrong rule")
    assert not latest(register).issued("N-1").current
