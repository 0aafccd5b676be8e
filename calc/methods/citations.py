"""How a certificate cites other tests, and which errors of their instruments it shares."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from calc.evaluation import Assumption, Result
from calc.methods.inputs import Inputs
from calc.metrology.model import Source
from calc.metrology.traceability import Period, in_force
from calc.phrases import Phrase
from calc.workbook.campaign import Campaign, Row, file_of
from calc.workbook.equipment import certificates, days_of_test
from calc.workbook.schema.declaration import fold

Stage = Callable[[Inputs], object]


@dataclass(frozen=True)
class Citation:
    """A test with a report of its own, in the condition that is used."""

    field: str
    file: str
    number: str
    days: Period | None
    condition: str

    @classmethod
    def of(cls, field: str, test: Inputs) -> Citation:
        fields, days = test.campaign.fields, days_of_test(test.campaign)
        file = file_of(fields["Method"].cell)
        return cls(field, file, fields.text("Report number"), days, test.condition)

    @property
    def name(self) -> str:
        return self.number or self.file

    @property
    def text(self) -> str:
        """The report's number, the date of the test, and the condition."""
        text = Phrase("Report {number}", number=self.number or Phrase("(no number yet)"))
        if self.days and self.days.first != self.days.last:
            when = Phrase("{first} to {last}", first=self.days.first, last=self.days.last)
            text = Phrase("{report}, tested from {days}", report=text, days=when)
        elif self.days:
            text = Phrase("{report}, tested on {day}", report=text, day=self.days.first)
        if self.condition:
            text = Phrase("{report}; condition: {name}", report=text, name=self.condition)
        return text

    def record(self) -> dict[str, Any]:
        return {
            "field": self.field,
            "report": self.number or None,
            "tested_until": self.days.last.isoformat() if self.days else None,
            "tested_in": self.condition or None,
        }


def citations(inputs: Inputs) -> dict[str, Citation]:
    """The tests that a campaign cites, by their fields."""
    return {field: Citation.of(field, test) for field, test in inputs.cited.items()}


def unless_cited(field: str, stages: Iterable[Stage]) -> Iterator[Stage]:
    """The stages of a test in a campaign's own sheets, idle where that field names a workbook."""

    def own(stage: Stage, inputs: Inputs) -> object:
        return None if inputs.linked_by(field) else stage(inputs)

    return (partial(own, stage) for stage in stages)


def one_error(campaign: Campaign, line: Row, other: Campaign, theirs: Row) -> bool:
    """Whether two lines of `Uncertainties`, on one kind of reading in two tests, are one error.

    They are systematic, with one name and one instrument, which was not recalibrated in between.
    """
    if "random" in (line.text("Kind"), theirs.text("Kind")):
        return False
    if any(fold(line.text(name)) != fold(theirs.text(name)) for name in ("Source", "Equipment")):
        return False
    name = line.text("Equipment")
    return campaign is other or calibrations_used(campaign, name) == calibrations_used(other, name)


def independent_errors(campaign: Campaign, results: Sequence[Result]) -> Iterator[Assumption]:
    """A statement for each instrument of several campaigns whose errors are not one in them.

    It is read off the models, so it holds whatever a method has joined.
    """
    homes = {
        file_of(other.fields["Method"].cell): field
        for field, test in campaign.cited.items()
        for _, other in test.with_links()
    }
    found: dict[str, dict[str, dict[str, Source]]] = {}
    for source in _systematic(results) if homes else ():
        home = homes.get(file_of(source.cells[0]), "")
        found.setdefault(fold(source.equipment), {}).setdefault(home, {})[source.key] = source
    for by_home in found.values():
        common = set.intersection(*map(set, by_home.values()))
        apart = [[s for key, s in own.items() if key not in common] for own in by_home.values()]
        if sum(map(bool, apart)) < 2:
            continue
        name = next(sources[0].equipment for sources in apart if sources)
        used = {calibrations_used(campaign.cited.get(home, campaign), name) for home in by_home}
        if len(used) > 1:
            yield Assumption(
                "Equipment",
                Phrase(
                    "{name} was recalibrated between the tests, so its errors before and after are "
                    "taken as independent.",
                    name=name,
                ),
            )
        else:
            yield Assumption(
                "Equipment",
                Phrase(
                    "{name} served in several tests under one certificate. Its errors in them are "
                    "taken as independent, except where they have one name and one reading.",
                    name=name,
                ),
            )


def calibrations_used(campaign: Campaign, name: str) -> frozenset[str]:
    """The numbers of an instrument's certificates on the days of a campaign."""
    if linked := campaign.linked:
        dynamometer = campaign.fields.text("Dynamometer") or linked.fields.text("Dynamometer")
        if name and fold(name) == fold(dynamometer):
            return frozenset([fold(linked.fields.text("Report number"))])
    held = in_force(certificates(campaign, name), name, days_of_test(campaign))
    return frozenset(fold(certificate.number) for certificate, _ in held)


def _systematic(results: Iterable[Result]) -> Iterator[Source]:
    """The systematic sources that name an instrument, unless correlated with another workbook's."""
    for model in dict.fromkeys(result.model for result in results):
        pairs = ((pair.first, pair.second) for pair in model.in_force)
        joined = {key for a, b in pairs if file_of(a) != file_of(b) for key in (a, b)}
        for source in (source for item in model.inputs for source in item.sources):
            if source.equipment and source.cells and not (source.random or source.key in joined):
                yield source
