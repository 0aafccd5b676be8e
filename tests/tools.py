"""Programs outside Python that some tests use."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests import once


def absent(what):
    """A newcomer's run skips the test. In CI, which installs everything, it fails."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def need(program):
    return shutil.which(program) or absent(program)


def get_validator_path(relative_path):
    """Return the path of an executable that `make validators` installs."""
    path = Path(__file__).parent.parent / ".validators" / relative_path
    return path if path.exists() else absent(f"{relative_path} (make validators)")


def need_korean_font():
    if not subprocess.run([need("fc-list"), ":lang=ko"], capture_output=True, check=True).stdout:
        absent("A CJK font")


def through_libreoffice(paths, folder, kind="xlsx"):
    """Opens, recalculates and saves each file, as a user would."""
    # A profile is slow to set up, and serves one LibreOffice at a time.
    profile = f"-env:UserInstallation={(once.RUN_FOLDER / f'profile{os.getpid()}').as_uri()}"
    command = [
        need("soffice"),
        profile,
        "--headless",
        "--convert-to",
        kind,
        "--outdir",
        folder,
        *paths,
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=600)
    return [folder / path.with_suffix(f".{kind}").name for path in paths]
