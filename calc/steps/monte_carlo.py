"""Monte Carlo for a campaign's results: where it is asked for, and where first order fails."""

import math
from collections.abc import Iterator, Mapping, Sequence, Set
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from calc.evaluation import Result
from calc.findings import Finding, Symbols, note, warning
from calc.metrology.coverage import Coverage
from calc.metrology.draws import Draws
from calc.metrology.model import Model
from calc.metrology.montecarlo import (
    BATCH,
    LEAST_TRIALS,
    MOST_TRIALS,
    PROBE_TRIALS,
    Simulation,
    beyond_first_order,
    simulate,
)
from calc.phrases import Phrase

UNDERSTATED = 1.25
USELESS = 10.0
"""Past this ratio, as at u = 0, the first-order statement is never printed."""
MANY_MODELS = 40
THREADS = 2


def with_monte_carlo(
    results: Sequence[Result], coverage: Coverage, choice: str, everywhere: bool
) -> tuple[tuple[Result, ...], list[Finding]]:
    """The results with their simulations, and findings where first order fails.

    `choice` is the campaign's field Monte Carlo. With `everywhere`, all results are simulated.
    """
    by_model: dict[Model, list[Result]] = {}
    for result in results:
        by_model.setdefault(result.model, []).append(result)
    probe = Draws(PROBE_TRIALS, heavy_tails=False, keep=True)
    fuller: dict[Result, float] = {}
    for model, own in by_model.items():
        missed = beyond_first_order(model, {result.symbol: result.budget for result in own}, probe)
        fuller |= {result: math.hypot(result.u, missed[result.symbol]) for result in own}
    stated = {r for r in results if choice == "report" or fuller[r] > USELESS * r.u}
    printed = set(by_model) if choice == "compare" else {result.model for result in stated}
    wanted = {model: own for model, own in by_model.items() if everywhere or model in printed}
    # The cap depends on the campaign alone, so that a result is the same however it was asked for.
    most = MOST_TRIALS if len(by_model) <= MANY_MODELS else LEAST_TRIALS
    done = {
        result: replace(result, mc=mc, states_interval=result in stated)
        for result, mc in _simulations(wanted, printed, coverage.reached(math.inf), most)
    }
    understated = [
        done.get(r, r) for r, u in fuller.items() if choice != "report" and u > UNDERSTATED * r.u
    ]
    simulated = tuple(done.get(result, result) for result in results)
    left_out = _understated([result for result in understated if result.meaningless])
    return simulated, [
        *_understated([result for result in understated if not result.meaningless]),
        *(replace(finding, printed=False) for finding in left_out),
        *_undefined(simulated),
    ]


def _simulations(
    by_model: Mapping[Model, Sequence[Result]], printed: Set[Model], probability: float, most: int
) -> list[tuple[Result, Simulation]]:
    """Each of these results with its simulation, worked out on two threads."""
    draws = Draws(BATCH, keep=len(by_model) > 1)
    with ThreadPoolExecutor(THREADS) as pool:
        # Short simulations take a thread each. Sharing one would be mostly waiting for each other.
        across, within = (pool.map, map) if len(by_model) > MANY_MODELS else (map, pool.map)

        def run(model: Model) -> list[tuple[Result, Simulation]]:
            symbols, bounds = [result.symbol for result in by_model[model]], (LEAST_TRIALS, most)
            found = simulate(model, symbols, probability, draws, bounds, model in printed, within)
            return [(result, found[result.symbol]) for result in by_model[model]]

        return [pair for pairs in across(run, by_model) for pair in pairs]


def not_validated(results: Sequence[Result]) -> list[Finding]:
    """A note of the results whose first-order interval Monte Carlo does not confirm."""
    differing = [r for r in results if r.validated is False and not r.states_interval]
    if not differing:
        return []
    symbols = ", ".join(dict.fromkeys(result.symbol for result in differing))
    message = (
        f"Monte Carlo gives another interval than first order for {len(differing)} results "
        f"({symbols})."
    )
    remedy = (
        "Compare them in the review. To state its intervals, set the field Monte Carlo to report."
    )
    return [note("monte-carlo-differs", message, remedy)]


def _cells(results: Sequence[Result]) -> list[str]:
    lines = (line for result in results for line in result.budget.lines if line.source.u)
    return list(dict.fromkeys(cell for line in lines for cell in line.input.cells))


def _understated(results: Sequence[Result]) -> Iterator[Finding]:
    for replaced in (False, True):
        if not (chosen := [result for result in results if result.states_interval == replaced]):
            continue
        symbols = Symbols.of(result.quantity for result in chosen)
        points = ", ".join(dict.fromkeys(r.point.name for r in chosen if r.point.name))
        what = (
            Phrase("{symbols} (points: {points})", symbols=symbols, points=points)
            if points
            else symbols
        )
        message = Phrase(
            "The model is so far from linear that the first-order uncertainty of {what} is too "
            "small.",
            what=what,
        )
        if replaced:
            message = Phrase(
                "First-order propagation fails for {what}, so a Monte Carlo interval is stated.",
                what=what,
            )
        remedy = "To state Monte Carlo intervals throughout, set the field Monte Carlo to report."
        found = warning("first-order-understates", message, remedy, *_cells(chosen), printed=True)
        yield replace(found, about=tuple(row.span for r in chosen for row in r.point.rows))


def _undefined(results: Sequence[Result]) -> Iterator[Finding]:
    if chosen := [r for r in results if r.mc and r.mc.undefined and r.states_interval]:
        message = Phrase(
            "{symbols} has no value in some Monte Carlo trials, which the interval leaves out.",
            symbols=Symbols.of(result.quantity for result in chosen),
        )
        remedy = "Give the inputs distributions that stay within what is possible."
        yield warning("monte-carlo-undefined", message, remedy, *_cells(chosen), printed=True)
