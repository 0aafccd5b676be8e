"""The propagation of distributions (JCGM 101), through the same model as the budget."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from calc.metrology.budget import Budget
from calc.metrology.coverage import student_cdf, whole_dof
from calc.metrology.draws import Draws
from calc.metrology.model import Model, ModelError
from calc.metrology.ranks import at_ranks
from calc.metrology.rounding import last_place, significant
from calc.metrology.series import Vector

BATCH = 50_000
LEAST_TRIALS = 200_000
MOST_TRIALS = 1_000_000
PROBE_TRIALS = 2_000
NOISE_ERRORS = 4
"""So that sampling alone does not make any of a few thousand results differ."""
LEVELS = np.linspace(0.001, 0.999, 500)
HELD_OUTPUTS = 40
"""The most outputs of a model whose trials are in memory at once, at 8 bytes a trial."""
HELD_INPUTS = 12_000_000
"""The most values of its inputs."""
_FINITE = 1e150
Map = Callable[..., Iterator[Any]]
"""`map`, or that of a pool of threads. NumPy's loops can use several cores at once."""


@dataclass(frozen=True)
class Simulation:
    """One output's Monte Carlo result.

    `low` and `high` bound the probabilistically symmetric interval.

    `value` is the mean, or the median where an input's tails are too heavy for a mean. `undefined`
    counts the trials in which the model had no value. `quantiles` are those at `LEVELS`.
    `noise` is the standard error of the less certain end of the interval.
    """

    value: float
    u: float
    low: float
    high: float
    trials: int
    undefined: int
    quantiles: Vector = field(compare=False, repr=False)
    noise: float = 0.0

    def below(self, limit: float) -> float:
        """The probability of a value under that limit, to 0.2 %."""
        return float(np.interp(limit, self.quantiles, LEVELS, left=0.0, right=1.0))

    def density(self, edges: Vector) -> Vector:
        below = np.interp(edges, self.quantiles, LEVELS, left=0.0, right=1.0)
        return np.asarray(np.diff(below) / np.diff(edges))

    def validates(self, value: float, expanded: float) -> bool:
        """Whether this confirms a first-order interval (JCGM 101, clause 8).

        The ends may differ by half a unit in the second digit of U, and by their sampling noise.
        """
        allowed = tolerance(expanded, 2) + NOISE_ERRORS * self.noise + 1e-12 * abs(value)
        apart = max(abs(value - expanded - self.low), abs(value + expanded - self.high))
        return not self.undefined and apart <= allowed


def tolerance(amount: float, digits: int) -> float:
    """Half a unit in the last meaningful place (7.9.2).

    >>> tolerance(0.0539, 1)
    0.005
    """
    return 0.5 * 10.0 ** last_place(significant(amount, digits)) if amount else 0.0


def trial(
    model: Model, errors: Mapping[str, Vector], part: slice = slice(None)
) -> Mapping[str, Any]:
    """The model's outputs for these draws, or for a part of them."""
    values = {}
    for item in model.inputs:
        value: Any = np.float64(item.value)
        for key, source in item.keyed_sources():
            if source.u:
                shifted = source.sense * source.u * errors[key][part]
                value = np.add(value, shifted, out=shifted)
        values[item.name] = value
    with np.errstate(all="ignore"):
        return model.function(**values)


def simulate(
    model: Model,
    symbols: Sequence[str],
    probability: float,
    draws: Draws | None = None,
    trials: tuple[int, int] = (LEAST_TRIALS, MOST_TRIALS),
    printed: bool = False,
    each: Map = map,
) -> dict[str, Simulation]:
    """Runs as many trials as make every interval stable (7.9), within the bounds `trials`.

    For results that are `printed`, the trials are summed in order of size. That takes longer, and
    rounds the mean and u in their last bit as in the results files of earlier releases.
    `each` runs the batches and the summaries, none of which depends on another.
    """
    draws = draws or Draws(BATCH)
    tails = [(1 - probability) / 2, (1 + probability) / 2]
    least, most = (count // draws.size * draws.size for count in trials)
    has_mean = all(source.dof > 2 for source in model.errors.values() if source.u)
    # Where the outputs are too many to hold, the same trials are run again for each group.
    groups = [symbols[at : at + HELD_OUTPUTS] for at in range(0, len(symbols), HELD_OUTPUTS)]
    held = draws.room(min(HELD_OUTPUTS, len(symbols)), most)

    needed, begun = least, None
    for group in groups:
        if needed < most:
            list(each(partial(_fill, held, model, group, draws), range(least // draws.size)))
            begun = group
        for values in held[: len(group)]:
            if needed < most:
                needed = max(needed, _trials_needed(values[:least], tails))
    batches = math.ceil(min(needed, most) / draws.size)

    def summary(symbol: str, row: int) -> Simulation:
        return _summary(symbol, held[row, : batches * draws.size], tails, has_mean, printed)

    found: dict[str, Simulation] = {}
    for group in sorted(groups, key=lambda group: group is not begun):
        first = least // draws.size if group is begun else 0
        list(each(partial(_fill, held, model, group, draws), range(first, batches)))
        found |= zip(group, each(summary, group, range(len(group))), strict=True)
    return {symbol: found[symbol] for symbol in symbols}


def _fill(held: Vector, model: Model, symbols: Sequence[str], draws: Draws, batch: int) -> None:
    """Put one batch of trials in its place, with a row for each symbol."""
    errors, step = draws.of(model, batch), HELD_INPUTS // max(len(model.inputs), 1)
    columns = held[:, batch * draws.size : (batch + 1) * draws.size]
    for start in range(0, draws.size, step):
        part = slice(start, start + step)
        outputs = trial(model, errors, part)
        for row, symbol in enumerate(symbols):
            columns[row, part] = outputs[symbol]


def _trials_needed(values: Vector, tails: list[float]) -> int:
    """How many trials make twice the ends' scatter a fifth of the half-width's second digit.

    See JCGM 101, 8.2.
    """
    parts = values.reshape(20, -1)
    if not np.isfinite(parts).all():
        return MOST_TRIALS
    ends = np.quantile(parts, tails, axis=1)
    allowed = tolerance(float(np.mean(ends[1] - ends[0])) / 2, 2) / 5
    scatter = float(np.std(ends, axis=1, ddof=1).max())
    return math.ceil(min(parts.shape[1] * (2 * scatter / allowed) ** 2, 1e9)) if allowed else 0


def _summary(
    symbol: str, values: Vector, tails: list[float], has_mean: bool, in_order: bool
) -> Simulation:
    trials = len(values)
    if not -_FINITE <= values.min() <= values.max() < _FINITE:
        values = values[(values >= -_FINITE) & (values < _FINITE)]
    if len(values) < trials / 4:
        raise ModelError(f"{symbol} has no finite value over most of its inputs' distributions.")

    # The number of trials below a quantile is binomial. Three deviations give a steadier slope.
    shift = 3 * math.sqrt(tails[0] * tails[1] / len(values))
    beside = np.clip([np.add(tails, -shift), np.add(tails, shift)], 0, 1)
    levels = np.concatenate([[0.5], tails, *beside, LEVELS])
    ranks = np.rint(levels * (len(values) - 1)).astype(np.intp)
    if in_order:
        values.sort()
    found = values[ranks] if in_order else at_ranks(values, ranks)
    median, low, high = map(float, found[:3])
    below, above, quantiles = found[3:5], found[5:7], found[7:]
    noise = float(np.max(above - below)) / 6
    deviations = np.subtract(values, median, out=values)
    mean = float(np.mean(deviations))
    u = math.sqrt(max(float(np.mean(np.square(deviations, out=deviations))) - mean**2, 0.0))
    return Simulation(
        median + mean * has_mean, u, low, high, trials, trials - len(values), quantiles, noise
    )


def beyond_first_order(
    model: Model, budgets: Mapping[str, Budget], draws: Draws
) -> dict[str, float]:
    """For each output, the root mean square of what its budget's straight line misses."""
    errors = dict(draws.of(model, 0))
    outputs, missed = trial(model, errors), {}
    for symbol, budget in budgets.items():
        linear = sum(line.effect * errors[line.key] for line in budget.lines)
        with np.errstate(all="ignore"):
            rest = np.atleast_1d(outputs[symbol] - budget.value - linear)
            rest = rest[np.abs(rest) < 1e150]
        size = math.sqrt(np.mean(np.square(rest))) if len(rest) else 0.0
        terms = [budget.value, *(line.sensitivity * line.input.value for line in budget.lines)]
        missed[symbol] = size if size > 1e-11 * max(map(abs, terms)) else 0.0
    return missed


def first_order_density(budget: Budget, edges: Vector) -> Vector:
    """The density, between those edges, of the Student's t that a budget stands for."""
    if not budget.u:
        return np.zeros(len(edges) - 1)
    dof = whole_dof(budget.dof)
    below = [student_cdf(t, dof) for t in ((edges - budget.value) / budget.u).tolist()]
    return np.asarray(np.diff(below) / np.diff(edges))
