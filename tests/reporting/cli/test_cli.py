import json
import os
import subprocess
import sys

import pytest

from reporting.typesetting import pango
from tests.books import INPUTS, edited, record, resistance, write
from tests.commands import towcert
from tests.reporting.issuing import small


def test_calc_prints_the_results_file(example):
    printed = json.loads(towcert("calc", INPUTS / "lct1000.xlsx").stdout)
    assert printed == record(example("lct1000"))
    result = next(r for r in printed["results"] if r["symbol"] == "RT" and r["at"] == {"V": 1.0626})
    figures = [result[key] for key in ("value", "u", "k", "U", "B", "P")]
    assert figures == pytest.approx([12.034, 0.2325, 2, 0.4649, 0.1937, 0.4227], rel=3e-4)
    assert (printed["format"], result["unit"]) == (1, "N")
    # Welch–Satterthwaite: only the fit, with SEE = 0.00459 kg, has a finite ν, of 23 − 2.
    assert result["dof"] == pytest.approx(21 * (0.2325 / (0.00459 * 9.80665)) ** 4, rel=0.01)


def test_check_answers_yes_no_or_unusable(book):
    assert towcert("check", INPUTS / "lct1000.xlsx").exit_code == 0
    blocked = towcert("check", book(resistance()))
    assert (blocked.exit_code, "chain-empty" in blocked.stdout) == (1, True)
    assert towcert("check", book(resistance(Runs=None))).exit_code == 2


def test_an_unknown_campaign_lists_the_known_ones():
    run = towcert("report", INPUTS / "lct100.xlsx")
    assert run.exit_code == 2
    assert "no such file" in run.stderr and "lct1000, lct1000-published" in run.stderr


@pytest.mark.parametrize("name", ["a.1.XLSX", "a.1.xlsm", "A.1.xls", "a.1.xlsb", "a.1.ods"])
def test_a_workbook_is_found_by_its_name_as_make_gives_it(tmp_path, name):
    write(tmp_path / name, resistance())
    (tmp_path / "a.1").mkdir()
    run = towcert("check", tmp_path / "a.1")
    assert (run.exit_code, f"{name}  " in run.stdout) == (1, True)


@pytest.mark.parametrize("command", ["check", "report", "review", "calc"])
def test_two_workbooks_of_one_name_are_not_chosen_between(tmp_path, command):
    for name in ("a.xlsx", "a.ods"):
        write(tmp_path / name, resistance())
    run = towcert(command, tmp_path / "a")
    assert (run.exit_code, "a.ods and a.xlsx have the same name" in run.stderr) == (2, True)


@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded")  # pytest-xdist's threads.
def test_a_folder_stands_for_its_campaigns(tmp_path, covers_only):
    for name in ("a.XLSX", "b.xlsm", "b.xls", "~$a.xlsx", "log.csv"):
        write(tmp_path / name, resistance())
    write(tmp_path / "Laboratory.ods", {"Laboratory": [["Field", "Value"], ["Name", "Tank"]]})
    run = towcert("report", tmp_path, "--out", tmp_path / "out")
    assert (run.exit_code, "1 of 3 certificates" in run.stdout) == (2, True)
    assert run.stderr.count("Another workbook has this name") == 2
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["a"]


def test_a_failed_run_leaves_the_previous_output_whole(tmp_path, monkeypatch, covers_only):
    def output():
        return {path.name: path.read_bytes() for path in (tmp_path / "out/a").iterdir()}

    path = write(tmp_path / "a.xlsx", resistance())
    assert towcert("report", path, "--out", tmp_path / "out").exit_code == 0
    before = output()
    assert set(before) == {"certificate.pdf", "results.json", "results.xlsx"}

    write(path, resistance(Runs=[["V [m/s]", "RT [m]"], ["fast", 1]]))
    run = towcert("report", path, "--out", tmp_path / "out")
    assert run.exit_code == 2
    assert "a.xlsx  Runs!A2" in run.stderr and "a.xlsx  Runs!B1" in run.stderr
    assert output() == before

    write(path, resistance(Runs=[["V [m/s]", "RT [N]"], [1, 11]]))
    synced = []

    def disk_fills(descriptor):
        synced.append(descriptor)
        if len(synced) == 2:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_fills)
    run = towcert("report", path, "--out", tmp_path / "out")
    assert (run.exit_code, "No space left" in run.stderr) == (2, True)
    assert output() == before


def test_without_pango_the_command_to_run_is_printed(tmp_path, monkeypatch):
    monkeypatch.setattr(pango, "loads", lambda: False)
    run = towcert("report", edited(tmp_path, "lct1000"), "--out", tmp_path)
    assert (run.exit_code, pango.install_command() in run.stderr) == (2, True)


@pytest.mark.parametrize(("user", "status"), [(0, 0), (1000, 2)])
def test_make_installs_pango_as_root_and_otherwise_names_the_command(tmp_path, user, status):
    programs = {
        ".venv/bin/python": '[ -e installed ] || { echo "sudo apt-get install pango"; exit 1; }',
        "bin/apt-get": "touch installed",
        "bin/id": f"echo {user}",
        "bin/sudo": "exit 1",
    }
    for name, body in programs.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    path = {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}"}
    script = INPUTS.parent / "scripts/pango.sh"
    run = subprocess.run(["sh", script], cwd=tmp_path, env=path, capture_output=True, text=True)
    assert run.returncode == status
    assert ("sudo apt-get install pango" in run.stderr) == bool(status)


def test_one_bad_workbook_does_not_stop_the_rest(tmp_path):
    small.terse_laboratory(tmp_path)
    small.campaign(tmp_path / "a.xlsx")
    write(tmp_path / "b.xlsx", resistance(Runs=None))
    small.campaign(tmp_path / "c.xlsx")
    (tmp_path / "~$a.xlsx").write_bytes(b"lock")
    command = [f"{sys.prefix}/bin/towcert", "report", *sorted(tmp_path.glob("*[abc].xlsx"))]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 2
    assert "2 of 3 certificates" in run.stdout and "b.xlsx  Runs!A1" in run.stderr
    assert sorted(path.parent.name for path in tmp_path.glob("outputs/*/*.pdf")) == ["a", "c"]
