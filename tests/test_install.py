"""scripts/install.sh, with shell scripts in place of the interpreters, and constraints.txt."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.tools import need

ROOT = Path(__file__).parent.parent
OLD_PYTHON = "exit 1"
PIP_ERROR = "no matching distributions available: scipy"
CURRENT_PYTHON = f"""
case "$*" in
  *venv\\ --clear*) rm -rf .venv; mkdir -p .venv/bin; cp "$0" .venv/bin/python ;;
  *pip*) [ ! -e index-error ] || {{ echo "{PIP_ERROR}"; exit 1; }} ;;
esac
"""


def write_interpreter(path, script):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{script}")
    path.chmod(0o755)


def run_install(directory, system_python, venv_python, installed_in=None):
    write_interpreter(directory / "python", system_python)
    write_interpreter(directory / ".venv/bin/python", venv_python)
    (directory / ".venv/installed").write_text(f"{installed_in or directory.resolve()}\n")
    (directory / ".venv/bin/towcert").touch()
    command = [need("sh"), ROOT / "scripts/install.sh", "./python", "."]
    return subprocess.run(command, cwd=directory, capture_output=True, text=True)


@pytest.mark.parametrize(
    ("venv_python", "installed_in"),
    [(OLD_PYTHON, None), (CURRENT_PYTHON, "/moved/from/here")],
    ids=["old", "moved"],
)
def test_an_unusable_environment_is_recreated(tmp_path, venv_python, installed_in):
    assert run_install(tmp_path, CURRENT_PYTHON, venv_python, installed_in).returncode == 0
    assert not Path(".venv/bin/towcert").exists()
    assert CURRENT_PYTHON in Path(".venv/bin/python").read_text()


def test_an_old_interpreter_is_rejected_before_anything_is_deleted(tmp_path):
    run = run_install(tmp_path, OLD_PYTHON, OLD_PYTHON)
    assert (run.returncode, "needs Python 3.15" in run.stderr) == (2, True)
    assert Path(".venv/bin/towcert").exists()


def test_a_failed_update_shows_pips_error_and_keeps_the_environment(tmp_path):
    Path("index-error").touch()
    run = run_install(tmp_path, CURRENT_PYTHON, CURRENT_PYTHON)
    assert (run.returncode, PIP_ERROR in run.stderr) == (2, True)
    assert Path(".venv/bin/towcert").exists()


def test_the_constraints_exclude_source_distributions(tmp_path):
    (tmp_path / "example-1.0.tar.gz").touch()
    command = [sys.executable, "-m", "pip", "--isolated", "download", "example", "--no-index"]
    options = ["--find-links", tmp_path, "--constraint", ROOT / "constraints.txt"]
    run = subprocess.run([*command, *options], capture_output=True, text=True)
    assert "No matching distribution found for example" in run.stderr
