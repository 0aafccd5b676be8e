"""Resistance tests.

Under GUM, the true RT and CT are the hull's at the speed, temperature and wetted surface that the
workbook states. Under ITTC 2002 they are those at which the model really ran, without the runs'
scatter. The true PE is what the extrapolation gives from exact data and the true form factor.
"""

import math
from dataclasses import dataclass
from statistics import fmean

import numpy as np

from reporting.validation.worlds import cells, hulls
from reporting.validation.worlds.cells import Cell
from reporting.validation.worlds.hulls import CELSIUS, HUMPED, TIDY, Hull
from reporting.validation.worlds.world import (
    GRAVITY,
    Random,
    Row,
    SimulatedCampaign,
    Source,
    Truth,
    World,
    surge,
)

MODEL: tuple[Row, ...] = (
    ("L", hulls.LENGTH, "m"),
    ("S", hulls.SURFACE, "m2"),
    ("temperature", CELSIUS, "°C"),
    ("g", GRAVITY, "m/s2"),
)
_DYNAMOMETER = Source("RT", "Dynamometer", 0.2)
_BALLAST = Source("S", "Ballasting", 0.3)
_THERMOMETER = Source("temperature", "Thermometer", 0.3, "K", "rectangular")


@dataclass(frozen=True)
class TowingTest:
    """Runs whose forces are typed in. The results are judged at the Froude number `judged`.

    `scatter` of the force and `carriage`, the speed's standard uncertainty, are in per cent.
    A single run's scatter is stated in the workbook; that of repeats is left to show itself.
    With a range of Froude numbers in `design`, only PE is judged, at a design speed within it.
    """

    hull: Hull
    froudes: tuple[float, ...]
    judged: float
    repeats: int = 1
    scatter: float = 0.3
    carriage: float = 0.1
    extrapolation: str = ""
    convention: str = ""
    design: tuple[float, float] | None = None

    def __call__(self, random: Random) -> SimulatedCampaign:
        carriage = Source("V", "Carriage", self.carriage)
        scatter = Source("RT", "Repeatability", self.scatter, kind="random")
        faster, larger = carriage.factor(random), _BALLAST.factor(random)
        gain, celsius = _DYNAMOMETER.factor(random), CELSIUS + _THERMOMETER.error(random)
        # The carriage misses its setting by a little, and records the speed that it ran at.
        speeds = {
            froude: hulls.speed_at(froude) * random.normal(1, 0.0005, self.repeats)
            for froude in self.froudes
        }
        runs: list[Row] = [("V [m/s]", "RT [N]")]
        for speed in np.concatenate(list(speeds.values())).tolist():
            force = larger * self.hull.resistance(speed * faster, celsius)
            runs.append((speed, force * gain * scatter.factor(random)))

        speed = fmean(speeds[self.judged])
        at, fields, given = ("V", speed), {"Method": "resistance"}, list(MODEL)
        force, total = self.hull.resistance(speed), self.hull.coefficient(speed)
        if self.convention:
            fields["Convention"] = self.convention
            force = larger * self.hull.resistance(speed * faster, celsius)
            total = self.hull.coefficient(speed * faster, celsius)
        truths = [Truth("RT", "RT", force, at), Truth("CT", "CT", total, at)]
        if self.extrapolation == "ITTC 1978":
            fields["Form factor"] = "Prohaska"
            truths.append(Truth("1 + k", "form_factor", hulls.FORM_FACTOR))
        if self.extrapolation:
            fields["Extrapolation"] = self.extrapolation
            given += [("scale", hulls.SCALE), ("CA", hulls.ALLOWANCE)]
            truths.append(Truth("PE", "PE", self.hull.power(speed, self.extrapolation), at))
        if self.design:
            at_sea = round(hulls.speed_at(random.uniform(*self.design)) * math.sqrt(hulls.SCALE), 4)
            fields["Design speed"] = f"{at_sea:.4f} m/s"
            power = self.hull.power(at_sea / math.sqrt(hulls.SCALE), self.extrapolation)
            truths = [Truth("PE", "PE", power, ("Vs", at_sea))]
        sources = [_DYNAMOMETER, carriage, _BALLAST, _THERMOMETER]
        if self.repeats == 1:
            sources.append(scatter)
        return SimulatedCampaign(fields, given, sources, {"Runs": runs}, truths)


@dataclass(frozen=True)
class SignalTest:
    """Runs at one speed, whose signals and zeros go through a calibration. All else is exact.

    The force rises from rest, so a hysteretic cell stays on its rising branch.
    """

    cell: Cell
    speed: float
    repeats: int = 1

    def __call__(self, random: Random) -> SimulatedCampaign:
        scatter = Source("RT", "Repeatability", 0.1, kind="random")
        force = TIDY.resistance(self.speed)
        runs: list[Row] = [("V [m/s]", "Signal [V]", "Zero [V]")]
        for _ in range(self.repeats):
            signal, zero = (
                cells.VOLTS_PER_NEWTON * self.cell.reading(random, load, "up")
                for load in (force * scatter.factor(random), 0)
            )
            runs.append((self.speed, signal, zero))
        points = self.cell.calibration(random, cells.CYCLE, cells.weights_factor(random), "V")
        return SimulatedCampaign(
            {"Method": "resistance"},
            [*MODEL, ("weight_tolerance", cells.WEIGHT_TOLERANCE, "%")],
            [scatter] if self.repeats == 1 else [],
            {"Runs": runs, "Calibration": points},
            [Truth("RT", "RT", force)],
        )


@dataclass(frozen=True)
class LoggedRun:
    """One run at 10 Hz: 10 s at rest, 5 s of acceleration and 45 s at speed.

    The force surges by 2 % with a memory of 1 s, and the model swings on its spring by 5 %.
    `drift` is the standard deviation of how far the zero moves in that minute, over the force.
    """

    drift: float = 0.0

    def __call__(self, random: Random) -> SimulatedCampaign:
        speed, time = 1.5, np.arange(600) / 10
        force, moving = TIDY.resistance(speed), np.clip((time - 10) / 5, 0, 1)
        swing = 0.05 * np.sin(2 * math.pi * (time / 1.7 + random.uniform()))
        load = force * moving**2 * (1 + swing + 0.02 * surge(random, len(time), 0.1, 1))
        zero = 0.4 + force * random.normal(0, self.drift) * time / 60
        read = load * _DYNAMOMETER.factor(random) + random.normal(zero, 0.002 * force)
        return SimulatedCampaign(
            {"Method": "resistance"},
            MODEL,
            [_DYNAMOMETER],
            {"Runs": [("Run", "Log"), (1, "run.csv")]},
            [Truth("RT", "RT", force)],
            {"run.csv": {"Time [s]": time, "Force [N]": read, "Speed [m/s]": speed * moving}},
        )


def _few_repeats(repeats: int, convention: str = "") -> TowingTest:
    return TowingTest(TIDY, (0.21, 0.23, 0.25), 0.23, repeats, scatter=1, convention=convention)


_SLOW = (0.11, 0.13, 0.15, 0.17, 0.19)
_FAST = (0.2, 0.22, 0.24, 0.26, 0.28, 0.3, 0.32, 0.34)
_HALF_LOAD = 2.296

WORLDS = (
    World(
        "hull-tidy",
        "Waves that go as Fr⁴; six speeds, one run each; ITTC 1978 with Prohaska’s form factor",
        TowingTest(TIDY, (*_SLOW, 0.22), 0.19, extrapolation="ITTC 1978"),
    ),
    World(
        "hull-repeats",
        "The same, with three runs a speed",
        TowingTest(TIDY, (*_SLOW, 0.22), 0.19, repeats=3, extrapolation="ITTC 1978"),
    ),
    World(
        "hull-steep",
        "R ∝ V^3.6 and u(V) = 0.3 %; the highest of four speeds; ITTC 1957",
        TowingTest(
            hulls.power_law(3.6, 0.34),
            (0.30, 0.32, 0.34, 0.36),
            0.36,
            carriage=0.3,
            extrapolation="ITTC 1957",
        ),
    ),
    World(
        "hull-humped",
        "Humps of 40 % in the waves and u(V) = 0.3 %; on a hump’s flank; ITTC 1978 as above",
        TowingTest(
            HUMPED, (*_SLOW, 0.28, 0.32, 0.36), 0.32, carriage=0.3, extrapolation="ITTC 1978"
        ),
    ),
    World(
        "design-tidy",
        "The runs of hull-tidy; a design speed anywhere from Fr 0.17 to 0.22",
        TowingTest(TIDY, (*_SLOW, 0.22), 0.19, extrapolation="ITTC 1978", design=(0.17, 0.22)),
    ),
    World(
        "design-humped",
        "The humped hull at steps of 0.02 in Fr; a design speed from Fr 0.24 to 0.32; ITTC 1957",
        TowingTest(HUMPED, _FAST, 0.3, extrapolation="ITTC 1957", design=(0.24, 0.32)),
    ),
    World("three-runs", "Three runs at each of three speeds, with 1 % of scatter", _few_repeats(3)),
    World("two-runs", "The same with two runs", _few_repeats(2)),
    World("three-runs-ittc", "Three runs, under ITTC 2002", _few_repeats(3, "ITTC 2002")),
    World("two-runs-ittc", "Two runs, under ITTC 2002", _few_repeats(2, "ITTC 2002")),
    World(
        "signal-bowed",
        "Three signals and zeros from the bowed cell at half load; 0.1 % of scatter",
        SignalTest(cells.BOWED, _HALF_LOAD, repeats=3),
    ),
    World(
        "signal-hysteretic",
        "One run with the hysteretic cell, on its rising branch",
        SignalTest(cells.HYSTERETIC, _HALF_LOAD),
    ),
    World(
        "signal-noisy",
        "One run with the cell whose noise grows, at a tenth of its capacity",
        SignalTest(cells.GROWING_NOISE, 1.1),
    ),
    World("carriage-surging", "One log of 45 s at speed, which surges and swings", LoggedRun()),
    World("carriage-drifting", "The same, and its zero drifts by about 1 %", LoggedRun(0.01)),
)
