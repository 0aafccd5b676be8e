"""How many simulated clean campaigns get a warning. Usage: python -m bench.false_alarms [COUNT]"""

import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

import numpy as np

import calc
from bench.simulated import SIMULATORS, Random, Sheets, save


def alarms(simulate: Callable[[Random], Sheets], seeds: range, folder: Path) -> list[set[str]]:
    """The codes of each campaign's warnings."""
    paths = (save(simulate(np.random.default_rng(seed)), folder / "clean.xlsx") for seed in seeds)
    return [{finding.code for finding in calc.evaluate(path).warnings} for path in paths]


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 1000
    with tempfile.TemporaryDirectory() as scratch:
        for simulator in SIMULATORS:
            found = alarms(simulator, range(count), Path(scratch))
            codes = Counter(code for campaign in found for code in campaign)
            print(f"{simulator.__name__}: {sum(map(bool, found))} of {count}", dict(codes))
