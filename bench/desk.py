"""The running desk, with 500 campaigns and 5,000 reports, against the baseline in the same run.

Usage: python -m bench.desk
"""

import http.cookiejar
import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict
from pathlib import Path
from statistics import median
from urllib.parse import urlencode, urljoin

from bench.speed import ROOT, ROUNDS, TOWCERT, run
from reporting.desk.campaigns.headline import Headline
from reporting.desk.campaigns.history import History
from reporting.files import stamp_of
from reporting.issuing import database, journal, tables
from reporting.issuing.register import SENT, opened

CAMPAIGNS, REPORTS = 500, 5000
PAUSE = 0.05
"""Half of the 100 ms between two looks of an open page: what a save waits on average."""


def fill_register(folder: Path) -> None:
    """Made-up reports, each with a review, an approval and an e-mail, and no archived file."""
    (folder / journal.FOLDER).mkdir(parents=True)
    day, at, last = "2011-01-01", "2011-01-01T12:00:00+00:00", None
    with closing(database.connect(folder / database.FILE)) as db:
        db.execute("BEGIN")
        tables.create(db)
        for n in range(1, REPORTS + 1):
            key, hexes = {"key": f"m-{n}"}, f"{n:064}"
            done = key | {"number": f"M-{n}", "by": "Somebody", "at": at}
            seen = done | {"workbook": f"copy{n}.xlsx", "inputs": hexes, "statements": hexes}
            seen["version"] = "0"
            report = done | {"folder": f"archive/M-{n}", "issued_on": day, "tested_until": day}
            report |= {"approval": n, "customer": "Example Shipyard", "item": "Hull", "reason": ""}
            files = ["issued.pdf", *(f"workbook/{count}" for count in range(7))]
            uses = ({"name": f"I-{i}", "certificate": f"C-{i}", "used": day} for i in range(8))
            for rows in (
                {"reviews": [seen]},
                {"approvals": [seen | {"results": hexes, "warnings": "[]", "reason": ""}]},
                {
                    "reports": [report],
                    "files": [key | {"name": name, "sha256": hexes} for name in files],
                    "equipment": [key | use for use in uses],
                },
                {"events": [key | {"kind": SENT, "at": at, "by": "Somebody", "detail": ""}]},
            ):
                number = last.number + 1 if last else 1
                added = {t: [tables.insert(db, t, r, number) for r in rows[t]] for t in rows}
                tables.seal(db, last := journal.following(last, added))
                content = asdict(last) | {"entry": number}
                journal.path_of(folder, number).write_text(json.dumps(content))
        db.execute("COMMIT")


@contextmanager
def running(folder: Path) -> Iterator[str]:
    """A desk on a free port of this computer. Gives the link that makes its first account."""
    command = [str(TOWCERT), "desk", str(folder), "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as desk:
        try:
            links = (re.search(r"http://\S+/login/\S+", line) for line in desk.stdout)
            yield next(filter(None, links))[0]
        finally:
            desk.terminate()


def logged_in(link: str) -> Callable[[str], bytes]:
    """What gets a page of the desk, with a session."""
    cookies = urllib.request.HTTPCookieProcessor(http.cookiejar.CookieJar())
    browser = urllib.request.build_opener(cookies, urllib.request.ProxyHandler({}))
    token = re.search(r'name="csrf_token" value="(.*?)"', browser.open(link).read().decode())[1]
    form = dict.fromkeys(("password", "again"), "towing tank at dawn")
    browser.open(link, urlencode(form | {"name": "Engineer", "csrf_token": token}).encode())
    return lambda path: browser.open(urljoin(link, path)).read()


def measure(scratch: Path) -> None:
    folder = Path(shutil.copytree(ROOT / "inputs", scratch / "inputs", ignore=_of_a_trial))
    workbook = folder / "lct1000.xlsx"
    for n in range(1, CAMPAIGNS + 1):
        copy = Path(shutil.copy(workbook, folder / f"copy{n}.xlsx"))
        number = f"M-{n}" if n % 2 else f"D-{n}"
        History(folder).note(copy.name, Headline(stamp_of(copy), "", number, "Yard", "Hull"))
    fill_register(scratch / "register")
    saved = workbook.read_bytes()

    with running(folder) as link:
        get = logged_in(link)

        def timed(path: str, expected: bytes, after_saving: bool = False) -> float:
            start = time.perf_counter()
            if after_saving:
                workbook.write_bytes(saved)
                time.sleep(PAUSE)
                get(f"/stamp/{workbook.name}")
            if expected not in get(path):
                raise SystemExit(f"{path} lacks {expected!r}")
            return time.perf_counter() - start

        def after_a_record(path: str, expected: bytes) -> float:
            with opened(scratch / "register", write=True) as register:
                register.add_event("M-1", SENT, "Somebody", "")
            return timed(path, expected)

        tasks = {
            "baseline": lambda: run(sys.executable, "-m", "bench.baseline", scratch / "a").seconds,
            "findings": lambda: timed(f"/campaign/{workbook.name}", b'class="meant"', True),
            "draft": lambda: timed(f"/draft/{workbook.name}", b"%PDF", True),
            "campaigns": lambda: after_a_record("/", f"copy{CAMPAIGNS}.xlsx".encode()),
            "register": lambda: after_a_record("/register?q=shipyard", f"M-{REPORTS}".encode()),
        }
        # The first round waits for the workers' start.
        rounds = [{name: task() for name, task in tasks.items()} for _ in range(ROUNDS + 1)][1:]
    took = {name: median(one[name] for one in rounds) for name in tasks}
    baseline = took["baseline"]
    print("| On the desk | Seconds | Against | Ratio | Target |\n|---|---|---|---|---|")
    for title, name, most, target in (
        ("From saving lct1000 to its findings", "findings", 0.1 * baseline, "0.1"),
        ("From saving lct1000 to its draft", "draft", 0.55 * baseline, "0.55"),
        (f"The list of {CAMPAIGNS} campaigns", "campaigns", 1, "1 s"),
        (f"A search in {REPORTS:,} reports", "register", 1, "1 s"),
    ):
        missed = " **missed**" if took[name] > most else ""
        print(
            f"| {title} | {took[name]:.2f} | The baseline, {baseline:.2f} s | "
            f"{took[name] / baseline:.2f}{missed} | {target} |"
        )


def _of_a_trial(_: str, names: list[str]) -> list[str]:
    return [name for name in names if name.startswith((".", "register"))]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        measure(Path(temporary))
