"""The tests that a campaign cites: each evaluated by itself, and what of that carries over."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from calc.evaluation import Assumption, Evaluation
from calc.findings import Finding, InputError, Severity, warning
from calc.methods import METHODS
from calc.methods.citations import Citation
from calc.metrology.traceability import Link
from calc.phrases import Phrase
from calc.pipeline.faults import findings_of
from calc.pipeline.inputs import cited_inputs, conditions_of
from calc.rules import content
from calc.steps.gravity import assumed_gravity
from calc.steps.remarks import MARKED_OTHERWISE
from calc.workbook.campaign import Campaign, Entry, condition_key, file_of
from calc.workbook.faults import quoted
from calc.workbook.schema.declaration import Layout

Evaluate = Callable[
    [Campaign, Layout, Sequence[Finding], bool], tuple[Evaluation | None, list[Finding]]
]
_OF_ITS_OWN_REPORT = ("Monte Carlo", "Budgets at", "Budgets for")


@dataclass(frozen=True)
class CitedTests:
    """What a campaign takes over from the tests that it cites.

    `worded` has each of their findings as the citing campaign states it. It is None for a warning
    that is not printed, which is for the reviewer of that test's own report.
    """

    campaign: Campaign
    chain: tuple[Link, ...]
    assumptions: tuple[Assumption, ...]
    worded: Mapping[Finding, Finding | None]

    @classmethod
    def of(cls, campaign: Campaign, evaluate: Evaluate) -> CitedTests:
        chain: list[Link] = []
        assumed: list[Assumption] = []
        worded: dict[Finding, Finding | None] = {}
        for field in campaign.cited:
            try:
                inputs = cited_inputs(campaign, field)
            except InputError as problem:
                worded |= {finding: finding for finding in problem.findings}
                continue
            test, citation = _as_measured(inputs.campaign), Citation.of(field, inputs)
            known = findings_of(partial(content.contradictions, test))
            evaluation, found = evaluate(test, inputs.layout, known, False)
            chain += evaluation.chain if evaluation else ()
            assumed += assumed_gravity(test, inputs.layout) if evaluation else ()
            for finding in (*known, *found):
                worded.setdefault(finding, _carried(finding, test, citation))
        return cls(campaign, tuple(chain), tuple(assumed), worded)

    @property
    def findings(self) -> list[Finding]:
        """Their errors, blockers and printed doubts."""
        return [finding for finding in self.worded.values() if finding]

    def beside(self, findings: Iterable[Finding]) -> list[Finding]:
        """The citing campaign's findings with theirs. One that both have made is stated once."""
        theirs = self.findings
        own = [finding for finding in findings if self._is_own(finding) and finding not in theirs]
        return [*own, *theirs]

    def _is_own(self, finding: Finding) -> bool:
        # Both may have a finding on the laboratory's sheets, and there it counts for each.
        on_shared_sheets = self.campaign.with_file(finding) != finding
        return finding not in self.worded or (on_shared_sheets and not self.worded[finding])

    def not_about_them(self, findings: Iterable[Finding]) -> Iterator[Finding]:
        """Those that are not about their cells alone, which only their own sheets can judge."""
        files = {
            file_of(other.fields["Method"].cell)
            for test in self.campaign.cited.values()
            for _, other in test.with_links()
        }
        for finding in findings:
            cells = [c for c in finding.cells if c.rpartition("!")[0] not in self.campaign.shared]
            theirs = cells and all(file_of(cell) in files for cell in cells)
            if not theirs or finding.severity in (Severity.ERROR, Severity.BLOCKER):
                yield finding


def other_conditions(campaign: Campaign) -> Iterator[Finding]:
    """A warning where a cited test has one condition, which may not be this campaign's."""
    ours = conditions_of(campaign) if campaign.cited else []
    how = METHODS[campaign.method].comparison
    for field, test in campaign.cited.items():
        its = METHODS[test.method].comparison
        # A draught is a condition of the hull's tests, but none of the propeller's.
        if not (ours and how and its and how.own == its.own):
            continue
        theirs = conditions_of(test)
        keys = [condition_key(Entry(name, "")) for name in theirs]
        others = [name for name in ours if condition_key(Entry(name, "")) not in keys]
        if others and (len(theirs) == 1 or (not theirs and len(ours) > 1)):
            message = Phrase(
                "The {field} has one condition only, which was also taken for {others}.",
                field=field,
                others="; ".join(map(quoted, others)),
            )
            remedy = "Give that workbook's runs the same names under Condition as these."
            cells = campaign.fields.cells(field)
            yield warning("condition-borrowed", message, remedy, *cells, printed=True)


def _as_measured(test: Campaign) -> Campaign:
    """The test without what only its own report states."""
    entries = {n: e for n, e in test.fields.entries.items() if n not in _OF_ITS_OWN_REPORT}
    tables = {**test.tables, "Specifications": ()}
    return replace(test, fields=replace(test.fields, entries=entries), tables=tables)


def _carried(finding: Finding, test: Campaign, citation: Citation) -> Finding | None:
    grave = finding.severity in (Severity.ERROR, Severity.BLOCKER)
    if not grave and (not finding.printed or finding.code in MARKED_OTHERWISE):
        return None
    filed = test.with_file(finding)
    filed = replace(filed, file=filed.file or citation.file)
    if not finding.printed:
        return filed
    message = Phrase("{condition}: {text}", condition=citation.name, text=finding.message)
    return replace(filed, message=message)
