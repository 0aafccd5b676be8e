"""Writes the simulated log of tug60: a run-up, a first peak, then correlated surging."""

from pathlib import Path

import numpy as np

time = np.arange(0, 601.0)
noise = np.random.default_rng(60).normal(0, 0.35, len(time))
for index in range(1, len(time)):
    noise[index] += 0.85 * noise[index - 1]
run_up = 1 / (1 + np.exp(-(time - 45) / 4)) / (1 + np.exp((time - 570) / 6))
tension = 0.8 + run_up * (60.9 + 5 * np.exp(-(((time - 66) / 5) ** 2)) + noise)

lines = ["Simulated log: illustrative and not a measurement", "Time [s],Tension [t]"]
lines += [f"{second:.0f},{value:.2f}" for second, value in zip(time, tension, strict=True)]
path = Path(__file__).parent.parent / "templates/examples/tug60-simulated-log.csv"
path.write_text("\n".join(lines) + "\n", encoding="utf-8")
