"""The results of a campaign: the one type that every output renders."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol

from calc.findings import Finding, Severity
from calc.metrology.budget import Budget
from calc.metrology.coverage import Coverage
from calc.metrology.decisions import Conformity
from calc.metrology.model import Model
from calc.metrology.montecarlo import Simulation
from calc.metrology.quantities import Quantity
from calc.metrology.rounding import Rounded, round_interval, round_result
from calc.metrology.traceability import Certificate, Link
from calc.phrases import Phrase
from calc.workbook.campaign import Campaign, Row
from calc.workbook.snapshot import digest, dump_campaign

if TYPE_CHECKING:
    import pandas as pd

CONDITION = Quantity("Condition", Phrase("Condition"))
REFERENCE = Quantity("Reference", Phrase("Compared with"))
"""The coordinate of a difference that names the condition which was subtracted."""


@dataclass(frozen=True)
class Coordinate:
    """One value that locates a point, such as its speed or its name."""

    quantity: Quantity
    value: float | str


@dataclass(frozen=True, eq=False)
class Point:
    """Where a result holds, and the rows that it was measured in.

    `test` tells apart points of the same name in a campaign of several tests.
    """

    name: str = ""
    coordinates: tuple[Coordinate, ...] = ()
    rows: tuple[Row, ...] = ()
    test: str = ""

    @property
    def key(self) -> str:
        """The suffix that keeps this point's random errors apart from other points'."""
        return f"{self.test} {self.name}".strip()


@dataclass(frozen=True)
class SingleRun:
    """The uncertainty that one run would have, where the result is a mean of several."""

    u: float
    dof: float
    k: float

    @property
    def U(self) -> float:
        return self.k * self.u


@dataclass(frozen=True, eq=False)
class Result:
    """One measurand at one point, in SI. `model` gives it under its quantity's symbol.

    `cmc` is the least U that the laboratory may state for it. `value`, `u` and `U` are always of
    first order; with `states_interval`, the certificate states the Monte Carlo result instead.
    """

    quantity: Quantity
    point: Point
    model: Model
    budget: Budget
    k: float
    single: SingleRun | None = None
    cmc: float = 0.0
    outside_scope: bool = False
    mc: Simulation | None = None
    states_interval: bool = False
    meaningless: bool = False
    """Its formula does not hold at its point, so the certificate leaves it out."""
    conformity: Conformity | None = None
    remarks: tuple[int, ...] = ()
    """The numbers of the printed remarks that doubt its point."""

    @property
    def symbol(self) -> str:
        return self.quantity.symbol

    @property
    def value(self) -> float:
        return self.budget.value

    @property
    def u(self) -> float:
        return self.budget.u

    @property
    def dof(self) -> float:
        return self.budget.dof

    @property
    def U(self) -> float:
        return max(self.k * self.u, self.cmc)

    @property
    def raised_to_cmc(self) -> bool:
        if self.states_interval and self.mc:
            return (
                self.cmc > min(self.mc.value - self.mc.low, self.mc.high - self.mc.value)
                and self.cmc > 0
            )
        return self.cmc > self.k * self.u

    @property
    def stated(self) -> float:
        """The value that the certificate states."""
        return self.mc.value if self.states_interval and self.mc else self.value

    @property
    def spread(self) -> tuple[float, float]:
        """How far the stated interval reaches below and above the stated value."""
        if self.states_interval and self.mc:
            down, up = self.mc.value - self.mc.low, self.mc.high - self.mc.value
            return (max(down, self.cmc), max(up, self.cmc)) if self.cmc else (down, up)
        return self.U, self.U

    @property
    def half_width(self) -> float:
        return sum(self.spread) / 2

    @property
    def validated(self) -> bool | None:
        """Whether Monte Carlo confirms first order (JCGM 101, clause 8)."""
        return self.mc.validates(self.value, self.k * self.u) if self.mc else None

    @property
    def B(self) -> float:
        """The bias limit of ITTC 2002."""
        return 2 * self.budget.part(random=False)

    @property
    def P(self) -> float:
        """The precision limit of ITTC 2002."""
        return 2 * self.budget.part(random=True)

    def fraction(self, amount: float) -> float | None:
        """An amount as a fraction of the value; None where the value is zero."""
        return amount / abs(self.value) if self.value else None

    @cached_property
    def rounded(self) -> Rounded:
        if self.states_interval:
            down, up = self.spread
            return round_interval(
                self.stated, self.stated - down, self.stated + up, self.quantity.unit
            )
        return round_result(self.value, self.U, self.quantity.unit, self.cmc)

    @property
    def text(self) -> str:
        return str(self.rounded)


@dataclass(frozen=True)
class Exclusion:
    """A row that the user left out, with the reason given."""

    sheet: str
    name: str
    reason: str
    cell: str


@dataclass(frozen=True)
class Assumption:
    """A default or a choice of model that changes a result, as the certificate words it.

    `name` is the symbol or the field with which a workbook would say otherwise.
    """

    name: str
    text: str


class Details(Protocol):
    """What a method has to show besides results: its fits, its comparisons, its conditions."""

    def record(self) -> Mapping[str, Any]:
        """The method's own keys of the results file."""


@dataclass(frozen=True)
class Analysis:
    """What a method makes of a campaign. `principal` are the symbols that the test is for.

    `certificates` are links of the chain that the method worked out itself.
    """

    results: tuple[Result, ...]
    principal: tuple[str, ...]
    details: Details
    findings: tuple[Finding, ...] = ()
    certificates: tuple[Certificate, ...] = ()
    assumptions: tuple[Assumption, ...] = ()


@dataclass(frozen=True)
class Particular:
    """A row of `Quantities`, as the certificate lists it."""

    quantity: Quantity
    value: float
    from_customer: bool
    remark: str


@dataclass(frozen=True)
class Evaluation:
    """A campaign with all its results, its traceability chain and its findings.

    `budgeted` are the results whose full budgets the certificate prints.

    Where the runs name their conditions, `conditions` has each as a campaign of its own, and
    `differences` each later one less the first. `results` are then those of all, with the further
    coordinate `Condition`.
    """

    campaign: Campaign
    title: str
    coverage: Coverage
    results: tuple[Result, ...]
    principal: tuple[str, ...]
    budgeted: tuple[Result, ...]
    details: Details
    particulars: tuple[Particular, ...]
    exclusions: tuple[Exclusion, ...]
    chain: tuple[Link, ...]
    findings: tuple[Finding, ...]
    assumptions: tuple[Assumption, ...] = ()
    conditions: Mapping[str, Evaluation] = field(default_factory=dict)
    differences: Mapping[str, Evaluation] = field(default_factory=dict)

    @property
    def method(self) -> str:
        return self.campaign.method

    @property
    def blockers(self) -> tuple[Finding, ...]:
        return tuple(f for f in self.findings if f.severity is Severity.BLOCKER)

    @property
    def warnings(self) -> tuple[Finding, ...]:
        return tuple(f for f in self.findings if f.severity is Severity.WARNING)

    def of(self, symbol: str) -> tuple[Result, ...]:
        """The results for one symbol, point by point."""
        return tuple(result for result in self.results if result.symbol == symbol)

    def meaningful(self, symbol: str) -> tuple[Result, ...]:
        """The results for one symbol that have a meaning; all of them where none has."""
        return tuple(r for r in self.of(symbol) if not r.meaningless) or self.of(symbol)

    def to_frame(self) -> pd.DataFrame:
        """The results as a pandas table, one to a row, unrounded and in SI.

        Each coordinate has a column under its symbol, which is empty where a result has none.
        `value`, `u`, `k` and `U` are of first order. `low` and `high` bound the interval that the
        certificate states, which is Monte Carlo's where `monte_carlo` is true.
        """
        import pandas as pd  # It takes longer to import than most campaigns take to evaluate.

        places = [{c.quantity.symbol: c.value for c in r.point.coordinates} for r in self.results]
        coordinates = dict.fromkeys(symbol for place in places for symbol in place)
        return pd.DataFrame(
            {
                "symbol": result.symbol,
                **coordinates,
                **place,
                "value": result.value,
                "u": result.u,
                "k": result.k,
                "U": result.U,
                "unit": result.quantity.unit.si,
                "point": result.point.name,
                "low": result.stated - result.spread[0],
                "high": result.stated + result.spread[1],
                "text": result.text,
                "monte_carlo": result.states_interval,
                "prediction": result.quantity.predicted,
                "outside_scope": result.outside_scope,
                "conformity": result.conformity.statement.value if result.conformity else None,
            }
            for result, place in zip(self.results, places, strict=True)
        )

    @cached_property
    def inputs_json(self) -> bytes:
        return dump_campaign(self.campaign)

    @cached_property
    def inputs_digest(self) -> str:
        return digest(self.inputs_json)
