"""`make bench`: whole processes, timed in turns within one run. docs/speed.md has the method."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

ROOT = Path(__file__).parent.parent
TOWCERT = Path(sys.executable).with_name("towcert")
ROUNDS, FEWER_ROUNDS = 9, 3
CAMPAIGNS = 20
BASELINE = "baseline", "The baseline"
# The title, the command, what it is held against and that one's title, the target, and the most MB.
ROWS = (
    ("`report` of lct1000", "report", *BASELINE, 0.85, 300),
    ("`review` of lct1000", "review", *BASELINE, 0.7, 1000),
    ("`review` of waterjet", "waterjet", *BASELINE, 1.2, 1000),
    ("`calc`", "calc", *BASELINE, 0.35, 300),
    ("`check`", "check", *BASELINE, 0.35, 300),
    ("`--help`", "help", *BASELINE, 0.08, 300),
    ("Twenty campaigns in one call", "batch", "singles", "Twenty calls", 0.4, 1000),
    ("Monte Carlo, whole process", "trials", "numpy", "Plain NumPy", 1.5, 1000),
    ("Monte Carlo, the trials alone", "trials alone", "numpy alone", "Plain NumPy", 1.5, 1000),
    ("`report` of 100 speeds of 9 repeats", "large", "usual", "10 speeds", 10, 1000),
    ("`report` of a log of a million samples", "long log", "short log", "`tug60`", 10, 1000),
    ("`check` of 300 uncertainty lines", "check 300", "check 30", "30 lines", 10, 1000),
    ("`report` of 300 uncertainty lines", "report 300", "report 30", "30 lines", 10, 1000),
    ("`review` of 200 chained formulas", "review 200", "review 20", "20 formulas", 10, 1000),
)


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float
    output: str = ""


def run(*command: object) -> Timing:
    start = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), cwd=ROOT, stdout=subprocess.PIPE, text=True
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    # `check` answers 1 for a draft with open points, such as a simulated one.
    if status and not (command[1] == "check" and "blocker" in output):
        raise SystemExit(f"{command} failed")
    return Timing(
        time.perf_counter() - start,
        usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
        output,
    )


def commands(folder: Path) -> dict[str, tuple[int, tuple[object, ...]]]:
    """Each command by its name, with how often it is timed."""

    def writing(command: str, name: str) -> tuple[object, ...]:
        return TOWCERT, command, folder / f"{name}.xlsx", "--out", folder / "out"

    workbook = folder / "lct1000.xlsx"
    copies = [shutil.copy(workbook, folder / f"copy{number}.xlsx") for number in range(CAMPAIGNS)]
    return {
        "baseline": (ROUNDS, (sys.executable, "-m", "bench.baseline", folder / "baseline.pdf")),
        "report": (ROUNDS, writing("report", "lct1000")),
        "review": (ROUNDS, writing("review", "lct1000")),
        "waterjet": (ROUNDS, writing("review", "waterjet")),
        "calc": (FEWER_ROUNDS, (TOWCERT, "calc", workbook)),
        "check": (FEWER_ROUNDS, (TOWCERT, "check", workbook)),
        "help": (FEWER_ROUNDS, (TOWCERT, "--help")),
        "numpy": (ROUNDS, (sys.executable, "-m", "bench.monte_carlo", "numpy")),
        "trials": (ROUNDS, (sys.executable, "-m", "bench.monte_carlo", "towcert")),
        "batch": (1, (TOWCERT, "report", *copies, "--out", folder / "out")),
        "usual": (1, writing("report", "usual")),
        "large": (1, writing("report", "large")),
        "short log": (1, writing("report", "tug60")),
        "long log": (1, writing("report", "long/tug60")),
        **{f"check {n}": (1, (TOWCERT, "check", folder / f"lines{n}.xlsx")) for n in (30, 300)},
        **{f"report {n}": (1, writing("report", f"lines{n}")) for n in (30, 300)},
        **{f"review {n}": (1, writing("review", f"formulas{n}")) for n in (20, 200)},
    }


def measure(folder: Path) -> dict[str, Timing]:
    """Each command's median time and greatest memory."""
    shutil.copytree(ROOT / "inputs", folder, dirs_exist_ok=True)
    # In a process of its own, since a child's peak memory starts at its parent's.
    run(sys.executable, "-m", "bench.large", folder)
    planned = commands(folder)
    # These only warm the disk's cache and compile the bytecode.
    for name in ("baseline", "report", "review"):
        run(*planned[name][1])
    runs: dict[str, list[Timing]] = {name: [] for name in planned}
    for turn in range(max(rounds for rounds, _ in planned.values())):
        for name, (rounds, command) in planned.items():
            if turn < rounds:
                runs[name].append(run(*command))
    took = {
        name: Timing(median(t.seconds for t in timings), max(t.megabytes for t in timings))
        for name, timings in runs.items()
    }
    for name in ("numpy", "trials"):
        alone = median(float(timing.output.split()[0]) for timing in runs[name])
        took[f"{name} alone"] = Timing(alone, took[name].megabytes)
    took["singles"] = Timing(CAMPAIGNS * took["report"].seconds, 0)
    return took


def table(took: dict[str, Timing]) -> Iterator[str]:
    yield "| What | Seconds | Against | Ratio | Target | MB |\n|---|---|---|---|---|---|"
    for title, name, against, yardstick, target, most in ROWS:
        ours, theirs = took[name], took[against].seconds
        missed = " **missed**" * (ours.seconds / theirs > target or ours.megabytes > most)
        yield (
            f"| {title} | {ours.seconds:.2f} | {yardstick}, {theirs:.2f} s | "
            f"{ours.seconds / theirs:.2f}{missed} | {target} | {ours.megabytes:.0f} |"
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        timings = measure(Path(scratch))
    print(*table(timings), sep="\n", flush=True)
    print("\n" + run(sys.executable, "-m", "bench.log_speed").output, end="")
    print("\n" + run(sys.executable, "-m", "bench.desk").output, end="")
