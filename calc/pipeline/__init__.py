"""Workbook → `Campaign` → `Evaluation`."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

from calc.evaluation import Evaluation
from calc.findings import Finding, InputError, ordered
from calc.methods import METHODS
from calc.pipeline.cited import other_conditions
from calc.pipeline.conditions import divide
from calc.pipeline.faults import findings_of
from calc.pipeline.format_one import as_blockers, as_in_format_one
from calc.pipeline.history.tolerance import unfit_equipment
from calc.pipeline.inputs import layout_of
from calc.pipeline.several import evaluate_several
from calc.pipeline.single import evaluate_one
from calc.rules import content
from calc.steps.remarks import with_remarks
from calc.workbook.campaign import Campaign
from calc.workbook.reader import read_campaign


def evaluate_workbook(path: Path, monte_carlo: bool = False) -> Evaluation:
    """Read a workbook and evaluate its campaign.

    One of format 1 is never refused for a name that meant nothing when it was stored.
    """
    evaluation = _read_and_evaluate(path, monte_carlo)
    if doubts := unfit_equipment(path, evaluation.campaign, evaluation.chain):
        return _remarked(evaluation, ordered([*evaluation.findings, *doubts]))
    return evaluation


def _read_and_evaluate(path: Path, monte_carlo: bool) -> Evaluation:
    layouts = {method.name: method.layout for method in METHODS.values()}
    campaign, findings = read_campaign(path, layouts)
    try:
        return evaluate_campaign(campaign, findings, monte_carlo)
    except InputError as refusal:
        version = campaign.fields.entries.get("Format version")
        if version and version.value == 1:
            former = {name: as_in_format_one(name.value, own) for name, own in layouts.items()}
            with suppress(InputError):
                campaign, findings = read_campaign(path, former)
                findings += tuple(as_blockers(refusal.findings))
                return evaluate_campaign(campaign, findings, monte_carlo)
        raise


def evaluate_campaign(
    campaign: Campaign, reader_findings: Sequence[Finding] = (), monte_carlo: bool = False
) -> Evaluation:
    """Evaluate a campaign that is already read. Its findings include the reader's."""
    layout = layout_of(campaign)
    division = divide(campaign, layout)
    findings = [*reader_findings, *division.findings]
    findings += findings_of(partial(content.contradictions, campaign))
    findings += findings_of(partial(other_conditions, campaign))
    if division.campaigns:
        evaluation, found = evaluate_several(
            campaign, division.campaigns, layout, findings, monte_carlo
        )
    else:
        evaluation, found = evaluate_one(campaign, layout, findings, monte_carlo)
    filed = ordered(map(campaign.with_file, (*findings, *found)))
    if evaluation is None:
        raise InputError(*filed)
    return _remarked(evaluation, filed)


def _remarked(evaluation: Evaluation, findings: tuple[Finding, ...]) -> Evaluation:
    """The evaluation with the campaign's findings, which its parts number as the whole does."""
    conditions, differences = (
        {name: _remarked(part, findings) for name, part in parts.items()}
        for parts in (evaluation.conditions, evaluation.differences)
    )
    return with_remarks(
        replace(evaluation, findings=findings, conditions=conditions, differences=differences)
    )
