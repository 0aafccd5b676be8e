"""A path that cannot be accessed is not reported as missing, although `Path.exists` is false."""

import errno
import io
import os
from functools import partial
from pathlib import Path

import pytest

from tests.books import errors
from tests.commands import towcert
from tests.reporting.issuing.small import campaign, issued, laboratory

pytestmark = pytest.mark.usefixtures("no_pages")


@pytest.fixture
def deny_access(monkeypatch):
    """Return a function that denies all access below a directory. Root ignores file modes."""

    def call_unless_below(directory, function, path, *arguments, **options):
        if not isinstance(path, int) and directory in Path(os.fsdecode(path)).absolute().parents:
            raise PermissionError(errno.EACCES, "Permission denied")
        return function(path, *arguments, **options)

    def patch_access(directory):
        for module, name in ((os, "stat"), (os, "scandir"), (io, "open")):
            guard = partial(call_unless_below, directory, getattr(module, name))
            monkeypatch.setattr(module, name, guard)

    return patch_access


@pytest.mark.parametrize("has_pointer", [True, False])
def test_an_inaccessible_register_is_reported(tmp_path, deny_access, has_pointer):
    issued(campaign(laboratory(tmp_path / "inputs") / "a.xlsx"))
    duplicate = campaign(tmp_path / "inputs/b.xlsx", length=3.0)
    if not has_pointer:
        Path("inputs/register-location.txt").unlink()
    deny_access(tmp_path / "register")
    assert "number-unchecked" in towcert("check", duplicate).stdout
    for arguments in (["register"], ["approve", duplicate, "--by", "A"]):
        run = towcert(*arguments)
        assert (run.exit_code, "Permission denied" in run.stderr) == (2, True)


def test_an_inaccessible_workbook_is_unreadable_and_not_missing(tmp_path, deny_access):
    path = campaign(tmp_path / "private/a.xlsx")
    deny_access(path.parent)
    assert [finding.code for finding in errors(path)] == ["file-unreadable"]


def test_an_inaccessible_named_register_is_reported(tmp_path, deny_access):
    path = campaign(laboratory(tmp_path / "inputs") / "a.xlsx")
    deny_access(tmp_path / "share")
    assert "Permission denied" in towcert("check", path, "--register", "share/register").stdout


def test_an_inaccessible_archived_file_is_not_reported_as_missing(tmp_path, deny_access):
    issued(campaign(laboratory(tmp_path / "inputs") / "a.xlsx"))
    deny_access(tmp_path / "register/archive/N-1")
    for arguments in (["register", "--check"], ["send", "N-1"]):
        run = towcert(*arguments)
        assert (run.exit_code, "Permission denied" in run.stderr) == (2, True)
