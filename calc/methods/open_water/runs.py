"""The rows of an open-water test as runs in their water, gathered into points."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from calc.findings import Finding, InputError, error, note, stop_on_errors, warning
from calc.hydro.propeller import advance_coefficient
from calc.methods.inputs import point_names
from calc.methods.open_water.layout import CHANNELS, LOADS, OpenWaterSheets
from calc.methods.open_water.logged import LoggedReadings, reduce_log
from calc.methods.resistance.tank import Tank, check_temperatures
from calc.phrases import Phrase
from calc.workbook.campaign import Campaign, Entry, Row, ranges
from calc.workbook.tables.rows import left_empty

SAME_ADVANCE = 0.005
WIDEST_POINT = 0.02
"""In J."""
SAME_RATE = 0.05


@dataclass(frozen=True)
class Water:
    """The water of the runs. Its symbols end in `suffix`, unless it is the whole campaign's."""

    tank: Tank
    suffix: str
    temperature: Entry | None
    rho: Entry | None
    nu: Entry | None
    own_suffix: str = ""

    @classmethod
    def of(cls, campaign: Campaign, sheets: OpenWaterSheets) -> Water:
        names = ("temperature", "rho", "nu")
        own = any(campaign.quantity(sheets.symbol(name)) for name in names)
        own |= any("Temperature" in row for row in campaign.rows(sheets.runs))
        suffix = sheets.suffix if own else ""
        temperature, rho, nu = (campaign.quantity(name + suffix) for name in names)
        sea = campaign.fields.text("Water") == "sea"
        tank = Tank(sea, rho.number if rho else None, nu.number if nu else None)
        return cls(tank, suffix, temperature, rho, nu, sheets.suffix)


@dataclass(frozen=True, eq=False)
class PropellerRun:
    """One run of a propeller, with its `readings` by their columns, as typed or from the log."""

    row: Row
    readings: Mapping[str, Entry]
    temperature: Entry | None
    logged: LoggedReadings | None

    def __getitem__(self, name: str) -> float:
        return self.readings[name].number


class Run(PropellerRun):
    """One run in open water. It has V, n, T, Q and perhaps T_duct."""

    def density(self, water: Water) -> float:
        return water.tank.density(self.temperature.number if self.temperature else None)

    def advance(self, diameter: float) -> float:
        return float(advance_coefficient(self["V"], self["n"], diameter))


def read_runs(campaign: Campaign, rows: Sequence[Row], water: Water) -> list[Run]:
    """These rows as runs."""
    runs, faults = [], list(_water_faults(campaign, rows, water))
    for row in rows:
        try:
            logged = reduce_log(row, campaign.logs[row.text("Log")]) if "Log" in row else None
            temperature = row.get("Temperature") or water.temperature
            runs.append(Run(row, _readings(row, logged), temperature, logged))
        except InputError as problem:
            faults += problem.findings
    if 0 < len(bare := [run.row for run in runs if "T_duct" not in run.readings]) < len(runs):
        cells = ranges(cell for row in bare for cell in row.cells("T_duct") or (row.span,))
        message = "These runs have no T_duct, though others have."
        remedy = "Fill it in. Give runs without the duct a Condition of their own."
        faults.append(error("value-missing", message, remedy, *cells))
    stop_on_errors(faults)
    return runs


def _readings(row: Row, logged: LoggedReadings | None) -> dict[str, Entry]:
    readings = {name: logged.reading(name) for name in logged.steady} if logged else {}
    faults = []
    for load in LOADS:
        if load.name in readings and load.name in row:
            message = f"This run has both a Log and a {load.name} of its own."
            faults.append(error("contradiction", message, "Empty one.", row[load.name].cell))
        if (zero := row.get(f"Zero {load.name}")) and load.name not in readings:
            message = f"Zero {load.name} is for a log, and this run's {load.name} is from none."
            remedy = f"Type {load.name} with its zero subtracted, and empty this cell."
            faults.append(error("contradiction", message, remedy, zero.cell))
    readings |= {name: row[name] for name in CHANNELS if name in row}
    for name in ("V", "n", "T", "Q"):
        if name not in readings:
            faults.append(left_empty(name, *row.cells(name) or (row.span,)))
    if "n" in readings and not readings["n"].number:
        faults.append(error("out-of-range", "The shaft stands still.", "Check it.", row.span))
    stop_on_errors(faults)
    return readings


def _water_faults(campaign: Campaign, rows: Sequence[Row], water: Water) -> Iterator[Finding]:
    typed = [entry for row in rows if (entry := row.get("Temperature"))]
    has_chord = campaign.quantity("chord") or campaign.quantity("chord_07")
    needed = typed or not water.rho or (has_chord and not water.nu)
    unknown = [row for row in rows if "Temperature" not in row]
    if needed and unknown and not water.temperature:
        temperature, rho, nu = (name + water.own_suffix for name in ("temperature", "rho", "nu"))
        remedy = f"Give {temperature} in Quantities or in each run; or give {rho}, and {nu} for Re."
        cells = ranges(cell for row in unknown for cell in row.cells("Temperature"))
        message = "The water of the open-water test has no temperature."
        yield error("value-missing", message, remedy, *cells or ("Quantities!A1",))
    yield from check_temperatures([*typed, *filter(None, [water.temperature])])


def group_into_points(
    runs: Sequence[Run], diameter: float
) -> tuple[dict[str, list[Run]], list[Finding]]:
    """The repeats by their point's name, and by rising J."""
    names = dict(zip(runs, point_names([run.row for run in runs]), strict=True))
    named = any(names.values())
    groups: dict[str, list[Run]] = {}
    for run in sorted(runs, key=lambda run: run.advance(diameter)):
        alike = (name for name, own in groups.items() if _repeats(run, own[0], diameter))
        name = names[run] if named else next(alike, str(len(groups) + 1))
        groups.setdefault(name, []).append(run)

    findings = []
    if not named and len(groups) < len(runs):
        message = Phrase("Runs at one rate whose $J$ lie within 0.005 were taken as repeats.")
        remedy = "Add a column Point to group them yourself."
        cells = ranges(run.readings["V"].cell for run in runs)
        findings.append(note("points-by-speed", message, remedy, *cells, printed=True))
    for name, own in groups.items():
        if own[-1].advance(diameter) - own[0].advance(diameter) > WIDEST_POINT:
            differ = f"The J of point {name} differ by more than 0.02, but were averaged."
            cells = ranges(run.readings["V"].cell for run in own)
            findings.append(warning("point-spread", differ, "Check V, n and Point.", *cells))
    return {name: sorted(own, key=runs.index) for name, own in groups.items()}, findings


def _repeats(run: Run, first: Run, diameter: float) -> bool:
    near = run.advance(diameter) - first.advance(diameter) <= SAME_ADVANCE
    return near and abs(run["n"] / first["n"] - 1) <= SAME_RATE
