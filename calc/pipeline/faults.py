"""Every further fault of a campaign that is refused, so that one round of mending will do.

An evaluation stops at its first error. Here each of its stages is tried alone, and one that needs
a faulty cell adds nothing.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial

from calc.findings import Finding, InputError, Severity, error
from calc.methods import METHODS
from calc.methods.calibration.linked import use_linked
from calc.methods.inputs import Inputs
from calc.methods.stated import require_sound
from calc.metrology.coverage import TWO_SIGMA, Coverage
from calc.metrology.model import ModelError
from calc.pipeline.inputs import inputs_of
from calc.rules import content, sources
from calc.rules.chain import trace_campaign
from calc.steps.conformity import require_applicable, require_limits, with_conformity
from calc.steps.coverage import read_coverage
from calc.steps.printed_budgets import budgets_to_print
from calc.steps.scope import within_scope
from calc.workbook.campaign import Campaign, Row
from calc.workbook.schema.declaration import Layout


def findings_of(check: Callable[[], Iterable[Finding]]) -> list[Finding]:
    """What a check finds, with the errors that stop it."""
    found: list[Finding] = []
    try:
        found.extend(check())
    except InputError as problem:
        found += problem.findings
    except ModelError as problem:
        found.append(model_error(problem))
    return found


def model_error(problem: ModelError) -> Finding:
    return error("model", str(problem), "Check these inputs.", *problem.cells)


def further_faults(campaign: Campaign, layout: Layout) -> Iterator[Finding]:
    """The errors and blockers that each stage meets by itself, and the lack of any source."""
    method = METHODS[campaign.method]

    def errors_of(stage: Callable[[], object]) -> list[Finding]:
        return findings_of(lambda: _nothing_after(stage))

    def in_each_row(sheet: str, stage: Callable[[Row], object]) -> Iterator[Finding]:
        if not errors_of(partial(campaign.rows, sheet)):
            for row in campaign.rows(sheet):
                yield from errors_of(partial(stage, row))

    def steps(inputs: Inputs) -> Iterator[Finding]:
        analysis = method.analyse(inputs)
        yield from (f for f in analysis.findings if f.severity is Severity.ERROR)
        yield from errors_of(partial(within_scope, campaign, analysis.results))
        yield from errors_of(partial(with_conformity, campaign, analysis.results))
        yield from errors_of(partial(budgets_to_print, campaign.fields, analysis))

    def specifications(inputs: Inputs) -> Iterator[Finding]:
        """Which results there are depends neither on the uncertainties nor on one faulty run."""
        sound = {
            name: tuple(r for r in rows if not r.faulty) for name, rows in campaign.tables.items()
        }
        series = {s.name: sound[s.name] for s in layout.sheets if s.series and sound.get(s.name)}
        tables = {**campaign.tables, **series, "Uncertainties": (), "Correlations": ()}
        try:
            results = method.analyse(
                replace(inputs, campaign=replace(campaign, tables=tables))
            ).results
        except InputError, ModelError:
            return
        whole = all(len(rows) == len(campaign.tables[name]) for name, rows in series.items())

        def applicable(row: Row) -> None:
            # A point, or a form factor, may be missing only because its runs are faulty.
            if not whole:
                row = replace(row, entries={n: e for n, e in row.entries.items() if n != "At"})
            if whole or row.text("Symbol") != "form_factor":
                require_applicable(campaign, results, row)

        yield from in_each_row("Specifications", applicable)

    def chain(inputs: Inputs) -> list[Finding]:
        return trace_campaign(campaign, method.layout, use_linked(inputs)[1])[1]

    yield from errors_of(partial(read_coverage, campaign.fields))
    yield from in_each_row("Uncertainties", partial(require_sound, campaign))
    yield from in_each_row("Specifications", require_limits)
    yield from findings_of(partial(content.missing_content, campaign))
    yield from findings_of(partial(sources.no_stated_source, campaign, layout))
    try:
        # The coverage may be at fault itself, and decides no other error.
        inputs = inputs_of(campaign, layout, Coverage(TWO_SIGMA))
    except InputError:
        return
    for stage in (Inputs.require_correlations, *method.stages):
        yield from errors_of(partial(stage, inputs))
    yield from findings_of(partial(steps, inputs))
    if campaign.tables.get("Specifications"):
        yield from specifications(inputs)
    yield from findings_of(partial(chain, inputs))


def _nothing_after(stage: Callable[[], object]) -> tuple[()]:
    stage()
    return ()
