"""False alarms and catches on sinkage and trim. Usage: python -m bench.attitude_alarms [COUNT]"""

import sys
import tempfile
from pathlib import Path

import numpy as np

import calc
from bench.simulated import Random, Sheets, resistance, save
from calc.metrology.series import Vector

CODES = ("off-trend", "outlier", "readings-copied")
COLUMNS = ("Sinkage [mm]", "Trim [deg]")


def attitude(random: Random, froudes: Vector) -> tuple[Vector, Vector]:
    """Sinkage in mm and trim in degrees, with humps, 0.5 to 3 % of noise, and rounding.

    The sinkage grows as Fr² until lift sets in. The trim starts either way, and turns steeply
    bow up somewhere from Fr 0.3 to 0.5.
    """
    waves = np.cos(random.uniform(0.5, 1) / froudes**2 + random.uniform(0, 7, (2, 1)))
    waves *= np.minimum(froudes / 0.3, 1) ** 2
    lift = 1 / (1 + np.exp((0.62 - froudes) / 0.08))
    sinkage = 120 * froudes**2 * (1 + random.uniform(0, 0.12) * waves[0]) * (1 - 1.1 * lift)
    turn = 1 / (1 + np.exp((random.uniform(0.3, 0.5) - froudes) / random.uniform(0.02, 0.05)))
    trim = froudes**2 * (random.uniform(-1.5, 0.5) + random.uniform(0, 0.4) * waves[1])
    trim += random.uniform(0.5, 2.5) * turn

    def read(true: Vector, decimals: int) -> Vector:
        noise = np.abs(true).max() * 10 ** random.uniform(-2.3, -1.5)
        return np.round(random.normal(true, noise), decimals + int(random.integers(2)))

    return read(sinkage, 1), read(trim, 2)


def campaign(random: Random, wrong: bool = False) -> Sheets:
    """A simulated resistance test with both columns, whose attitude is that of Fr 0.1 to 0.2–0.8.

    If `wrong`, one run at the middle speed has twice its sinkage, and its trim's sign turned.
    """
    sheets = resistance(random)
    headings, *rows = sheets["Runs"]
    points = np.array([row[0] for row in rows])
    top = random.choice([random.uniform(0.2, 0.4), random.uniform(0.4, 0.8)])
    sinkage, trim = attitude(random, np.linspace(0.1, top, points.max())[points - 1])
    if wrong:
        middle = np.argmax(points == points.max() // 2 + 1)
        sinkage[middle], trim[middle] = 2 * sinkage[middle], -trim[middle]
    added = zip(rows, sinkage.tolist(), trim.tolist(), strict=True)
    return sheets | {"Runs": [[*headings, *COLUMNS], *([*row, z, t] for row, z, t in added)]}


def warned(sheets: Sheets, folder: Path) -> list[bool]:
    """For sinkage and for trim, whether a warning singles out one of its readings."""
    warnings = calc.evaluate(save(sheets, folder / "attitude.xlsx")).warnings
    cells = [finding.cells[0] for finding in warnings if finding.code in CODES]
    return [any(cell.startswith(f"Runs!{letter}") for cell in cells) for letter in "DE"]


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 500
    with tempfile.TemporaryDirectory() as scratch:
        for wrong, total in ((False, count), (True, count // 5)):
            books = (campaign(np.random.default_rng(seed), wrong) for seed in range(total))
            sinkages, trims = np.sum([warned(book, Path(scratch)) for book in books], axis=0)
            kind = "one wrong run" if wrong else "clean"
            print(f"{kind}: sinkage {sinkages}, trim {trims} of {total}", flush=True)
