"""Real processes that are killed, run out of space, or race."""

import os
import resource
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from reporting.issuing import audit
from reporting.issuing.issue import withdraw
from reporting.issuing.rebuild import rebuild
from reporting.issuing.register import opened
from tests.commands import towcert
from tests.reporting.issuing import small
from tests.reporting.issuing.office import NUMBER, PROGRAM
from tests.reporting.issuing.stored import edit, format_of, records
from tests.thorough import slow

# Runs a command on a copy of the register in one child after another, and kills the n-th child at
# its n-th step that touches the register. A PDF is set and a workbook evaluated once beforehand:
# that touches nothing, and would take most of the time.
KILLER = """
import functools, os, shutil, signal, sqlite3, sys
from reporting.cli import app
from reporting.issuing import issue

def run(folder):
    app([argument.replace("FOLDER", folder) for argument in sys.argv[1:]] + ["--register", folder])

def once(real):
    made = []
    return lambda *a: made[0] if made else made.append(real(*a)) or made[0]

issue.certificate_files = once(issue.certificate_files)
issue._evaluate_copy = once(issue._evaluate_copy)
shutil.copytree("register", "warm")
try:
    run("warm")
except SystemExit:
    pass

for doomed in range(1, 400):
    folder = f"register{doomed}"
    # The archive's files never change, so the copies can share them.
    shutil.copytree("register", folder, copy_function=lambda old, new: (
        os.link if "archive" in old else shutil.copy)(old, new))
    if not (child := os.fork()):
        steps = []
        def step():
            steps.append(1)
            if len(steps) == doomed:
                os.kill(os.getpid(), signal.SIGKILL)
        def audit(event, arguments):
            reads = event == "open" and not arguments[2] & (os.O_WRONLY | os.O_RDWR)
            if event in ("open", "os.mkdir", "os.rename", "os.remove", "os.chmod") and not reads:
                folder in str(arguments[0]) and step()
        def connect(file, *a, real=sqlite3.connect, **k):
            db = real(file, *a, **k)
            writes = ("BEGIN IMMEDIATE", "INSERT", "CREATE", "ALTER", "PRAGMA user_version =")
            # A database under another name is not the register's yet.
            watched = ("COMMIT", *(() if str(file).endswith(".part") else writes))
            db.set_trace_callback(lambda sql: sql.startswith(watched) and step())
            return db
        os.fsync, sqlite3.connect = lambda d: step(), connect
        sys.addaudithook(audit)
        try:
            run(folder)
        finally:
            os._exit(0)
    if os.waitpid(child, 0)[1] == 0:
        break
"""


def killed_at_every_step(*command):
    """The registers that the command left. The last is that of a run which was not killed."""
    subprocess.run([sys.executable, "-c", KILLER, *command], check=True, capture_output=True)
    return [folder for n in range(1, 400) if (folder := Path(f"register{n}")).exists()]


def is_issued(folder, name="a"):
    """Wholly, or else not at all."""
    assert audit.problems(Path(folder)) == []
    with opened(folder) as register:
        report = register.find(NUMBER)
    assert report is None or {"issued.pdf", "inputs.json", f"workbook/{name}.xlsx"} <= set(
        report.files
    )
    return report is not None


def terse(office, name="a", number=NUMBER):
    """An approved campaign that is quick to read and to print."""
    if not (folder := office.folder / "in").exists():
        small.terse_laboratory(folder)
    return office.approve(small.campaign(folder / f"{name}.xlsx", number))


@slow
def test_a_kill_at_every_step(office):
    path = terse(office)
    folders = killed_at_every_step("issue", path, "--by", "A", "--out", "FOLDER-out")
    states = [is_issued(folder) for folder in folders]
    assert states == sorted(states) and states.count(False) > 30 and states.count(True) > 3
    assert not any(
        list(office.folder.glob(f"{f.name}-out/*/*.pdf")) for f in folders[: states.count(False)]
    )
    # The worst moment: every file is there, and the record is not.
    last = folders[states.count(False) - 1]
    assert towcert("issue", path, "--by", "B", "--register", last).exit_code == 0
    assert is_issued(last) and len(list(last.glob("archive/EX*"))) == 1
    # The record is committed, its copy is not yet named, and then the database is lost too.
    first = folders[states.count(False)]
    assert list(first.glob("archive/_records/*.unfinished"))
    (first / "register.sqlite").unlink()
    assert towcert("register", "--rebuild", "--register", first).exit_code == 0
    assert is_issued(first)


@slow
def test_a_kill_at_every_step_of_a_migration(format_1):
    before, formats = records(format_1), []
    for folder in killed_at_every_step("register"):
        assert (records(folder), audit.problems(folder)) == (before, [])
        formats.append(format_of(folder / "register.sqlite"))
        if formats[-1] == 2:
            assert format_of(folder / "register-format-1.sqlite") == 1
        # Work goes on, and then the archive alone holds it all.
        withdraw(folder, "EX-R-2010-047", "A", "Test")
        after = records(folder)
        (folder / "register.sqlite").unlink()
        rebuild(folder, "A")
        assert records(folder) == after != before
    assert formats == sorted(formats) and formats.count(1) > 20 and formats.count(2) > 2


@slow
def test_a_kill_at_every_step_of_a_rebuild(format_1):
    withdraw(format_1, "EX-R-2010-047", "A", "Test")
    before = records(format_1)
    edit(format_1, "DELETE FROM events")
    folders = killed_at_every_step("register", "--rebuild")
    for folder in folders:
        rebuild(folder, "A")
        assert records(folder) == before
    assert len(folders) > 5


def test_a_file_that_cannot_grow(office):
    def limited():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 19, 1 << 19))

    template = small.terse_laboratory(office.folder / "in") / "own/methods/custom.html.j2"
    template.write_text(template.read_text() + f"{{# {os.urandom(200_000).hex()} #}}")
    path = terse(office)
    run = subprocess.run(
        [PROGRAM, "issue", path, "--by", "A"], preexec_fn=limited, capture_output=True, text=True
    )
    assert (run.returncode, "Nothing was recorded" in run.stderr) == (2, True)
    assert not is_issued(office.folder / "register")
    assert not list(office.folder.glob("register/archive/EX*"))


@pytest.mark.parametrize("free", [0, 60_000, 110_000, 130_000])
def test_a_full_disk(office, whole_pages, free):
    disk = office.folder / "disk"
    disk.mkdir()
    if subprocess.run(
        ["mount", "-t", "tmpfs", "-o", "size=1m", "none", disk], capture_output=True
    ).returncode:
        pytest.skip("mounting a small disk needs root")
    try:
        path = office.approve(office.campaign())
        register = shutil.copytree("register", disk / "register")
        (register / "laboratory-location.txt").write_text(str(path.parent))
        (disk / "filler").write_bytes(bytes(shutil.disk_usage(disk).free - free))
        run = towcert("issue", path, "--by", "A", "--register", register)
        (disk / "filler").unlink()
        assert "Traceback" not in run.stderr
        assert run.exit_code == (0 if is_issued(register, "gum-h1") else 2)
        assert free or run.exit_code == 2
        assert towcert("issue", path, "--by", "A", "--register", register).exit_code == int(
            not run.exit_code
        )
    finally:
        subprocess.run(["umount", disk], check=True)


def test_people_who_issue_at_once(office):
    same, other = terse(office), terse(office, "b", "B")
    runs = [
        subprocess.Popen(
            [PROGRAM, "issue", path, "--by", name, "--out", name], stderr=subprocess.PIPE
        )
        for path, name in ((same, "A"), (same, "B"), (other, "C"))
    ]
    messages = [run.communicate()[1] for run in runs]
    assert sorted(run.returncode for run in runs[:2]) == [0, 1] and runs[2].returncode == 0
    assert b"issued once" in b"".join(messages)
    assert is_issued(office.folder / "register")
    (copy,) = office.folder.glob("[AB]/a/issued.pdf")
    assert office.verify(copy.read_bytes())[0] == 0
