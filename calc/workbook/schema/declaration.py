"""How a sheet is declared. One declaration drives the reader, the blank workbook and the manual."""

import difflib
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, StrEnum, auto
from functools import cached_property, lru_cache

from calc.metrology.quantities import Quantity, Unit
from calc.workbook.values.symbols import IDENTIFIER, notation_of


class Kind(Enum):
    """What a cell holds."""

    TEXT = auto()
    NUMBER = auto()
    DATE = auto()
    CHOICE = auto()
    IMAGE = auto()
    FOLDER = auto()
    LOG = auto()
    WORKBOOK = auto()
    FORMULA = auto()


class Sign(Enum):
    """Which numbers a cell may hold."""

    ANY = auto()
    POSITIVE = auto()
    NOT_NEGATIVE = auto()


class Spelling(Enum):
    """A further way in which a column's numbers may be typed."""

    PLAIN = auto()
    RATIO = auto()
    """A scale, as 1:15."""
    ROOT = auto()
    """A divisor, as √3."""
    INFINITY = auto()
    """∞, which means the same as an empty cell."""


class Need(Enum):
    """When a cell must be filled."""

    OPTIONAL = auto()
    TO_ISSUE = auto()
    ALWAYS = auto()


class Group(StrEnum):
    """The titles above a form's fields, in their order. Stored workbooks hold these words."""

    REQUIRED = "Required for any result"
    USUAL = "Usually needed"
    TO_ISSUE = "Required to issue a certificate"
    METHOD = "Optional: choices of this method"
    PRINTED = "Optional: more for the certificate"
    BUDGETS = "Optional: how uncertainty is stated"
    LOGS = "Optional: loggers’ files"
    CORRECTION = "Optional: correcting an issued report"
    OTHER = "Optional: only where it applies"


@lru_cache(maxsize=4096)
def fold(name: str) -> str:
    """A name without what people vary in typing it: case, spaces and punctuation."""
    return "".join(c for c in unicodedata.normalize("NFKC", name).casefold() if c.isalnum())


@dataclass(frozen=True)
class Choice:
    """One of the words that a cell may hold, with its other spellings."""

    value: str
    aliases: tuple[str, ...] = ()


YES_NO = (Choice("yes", ("ya", "true", "y", "1")), Choice("no", ("tidak", "false", "n", "0")))


@dataclass(frozen=True)
class Column:
    """A column of a table, a field of a form, or a symbol of `Quantities`.

    `unit` is the one that a blank workbook offers, and `dimension` says which others will do.
    `symbol` is what `Uncertainties` calls the column, where that is not its name. `usual` is the
    range, in SI, outside which a value is more likely a slip of unit than a measurement.
    An `exact` name is a symbol of the user's own, in which letter case counts. With
    `only_alias`, the user has said which of a log's columns this is. `unless` names a column
    that makes a needed one optional. `also` are names of the second rank: see `assign`.
    `group` places a field in a blank workbook, where what it is needed for does not.
    """

    name: str
    note: str
    kind: Kind = Kind.TEXT
    need: Need = Need.OPTIONAL
    aliases: tuple[str, ...] = ()
    choices: tuple[Choice, ...] = ()
    dimension: str = ""
    unit: str = ""
    sign: Sign = Sign.ANY
    usual: tuple[float, float] | None = None
    symbol: str = ""
    label: str = ""
    notation: str = ""
    names_equipment: bool = False
    exact: bool = False
    only_alias: bool = False
    unless: str = ""
    also: tuple[str, ...] = ()
    spelling: Spelling = Spelling.PLAIN
    group: Group | None = None

    @property
    def second_names(self) -> tuple[str, ...]:
        """What a certificate calls it, and `also`. One Latin letter, θ or τ could be anything."""
        if self.exact:
            return ()
        lone_letter = len(self.notation) == 1 and (
            self.notation.isascii() or self.notation in "θτφ"
        )
        names = (*self.also, self.label, "" if lone_letter else self.notation)
        return tuple(name for name in names if name)

    @cached_property
    def folded_names(self) -> frozenset[str]:
        """Every name that could mean it, folded."""
        return frozenset(map(fold, (self.name, *self.aliases, *self.second_names)))

    @property
    def key(self) -> str:
        return self.symbol or self.name

    @property
    def heading(self) -> str:
        return f"{self.name} [{self.unit}]" if self.unit else self.name

    def quantity(self, unit: Unit) -> Quantity:
        return Quantity(self.key, self.label, self.notation, unit)


def measure(
    name: str,
    label: str,
    notation: str,
    dimension: str = "",
    unit: str = "",
    *,
    note: str = "",
    need: Need = Need.OPTIONAL,
    sign: Sign = Sign.ANY,
    usual: tuple[float, float] | None = None,
    aliases: tuple[str, ...] = (),
    symbol: str = "",
) -> Column:
    """A number that a certificate prints under `label`, and that can have an uncertainty."""
    return Column(
        name,
        f"{label}. {note}".strip(),
        Kind.NUMBER,
        need,
        aliases,
        dimension=dimension,
        unit=unit,
        sign=sign,
        usual=usual,
        symbol=symbol,
        label=label,
        notation=notation,
    )


def positive(
    name: str,
    label: str,
    notation: str,
    dimension: str = "",
    unit: str = "",
    usual: tuple[float, float] | None = None,
    note: str = "",
    also: tuple[str, ...] = (),
) -> Column:
    """A `measure` that must be above zero."""
    column = measure(name, label, notation, dimension, unit, usual=usual, note=note)
    return replace(column, sign=Sign.POSITIVE, also=also)


@dataclass(frozen=True)
class Sheet:
    """A table. A `series` has a row per observation, and so may end in a row of means.

    An `open` one has a column for any of the user's own symbols. `starter` rows go into a blank
    workbook, and so does the column `guide`, with our own notes. With `named_rows`, the first
    column says which field or quantity each row is.
    """

    name: str
    note: str
    columns: tuple[Column, ...]
    required: bool = False
    aliases: tuple[str, ...] = ()
    series: bool = False
    open: bool = False
    starter: tuple[tuple[str | float, ...], ...] = ()
    guide: str = ""
    named_rows: bool = False

    def column(self, name: str) -> Column:
        return next(column for column in self.columns if column.name == name)


@dataclass(frozen=True)
class UsualSource:
    """What a budget seldom lacks: a source on one of these inputs, of either kind if None.

    It is looked for in each model that has the first of them; with `only_typed`, not where that is
    a default. A random one is the scatter from run to run: of repeats, or a stated line.
    """

    name: str
    symbols: tuple[str, ...]
    random: bool | None = None
    only_typed: bool = False

    @property
    def title(self) -> str:
        """Its name in a row of `Uncertainties`. Stored workbooks hold it, so it must not change."""
        name = self.name.removeprefix("the ")
        return name[:1].upper() + name[1:]


@dataclass(frozen=True)
class Layout:
    """What one method reads, beyond the sheets and fields that all methods share.

    `log` declares the columns of the logs that its cells name. `overlaps` are pairs of inputs
    that carry the same effect, so that a source on both is probably counted twice.
    """

    fields: tuple[Column, ...] = ()
    quantities: tuple[Column, ...] = ()
    sheets: tuple[Sheet, ...] = ()
    log: Sheet | None = None
    usual_sources: tuple[UsualSource, ...] = ()
    overlaps: tuple[tuple[str, str], ...] = ()

    def with_symbols(self, formulas: Iterable[str]) -> Layout:
        """The layout with each name in a laboratory's formulas as a quantity and an open column."""
        names = dict.fromkeys(name for text in formulas for name in IDENTIFIER.findall(text))
        own = tuple(
            Column(n, "", Kind.NUMBER, dimension="any", notation=notation_of(n), exact=True)
            for n in names
        )
        sheets = (replace(s, columns=(*s.columns, *own)) if s.open else s for s in self.sheets)
        return replace(self, quantities=(*self.quantities, *own), sheets=tuple(sheets))

    def measured(self) -> Iterator[Column]:
        """Everything that a line of `Uncertainties` can apply to."""
        yield from self.quantities
        for sheet in self.sheets:
            yield from (column for column in sheet.columns if column.label or column.exact)

    def starter_sources(self) -> list[tuple[Column, UsualSource]]:
        """The sources that wait in a blank workbook, each with the first input that can take it."""
        found: dict[str, tuple[Column, UsualSource]] = {}
        for usual in self.usual_sources:
            column = next((c for c in self.measured() if c.key in usual.symbols), None)
            if column and not usual.only_typed:
                found.setdefault(usual.name, (column, usual))
        return list(found.values())

    def find(self, symbol: str) -> Column | None:
        """The measured column that a user means by this symbol."""
        known = list(self.measured())
        exact = (column for column in known if column.key == symbol)
        return next(exact, None) or assign(known, [symbol])[0]


def is_named(declared: Column | Sheet, name: str) -> bool:
    """Whether a user's name means this column or sheet."""
    if isinstance(declared, Column) and declared.exact:
        return name == declared.name
    if isinstance(declared, Column) and declared.only_alias:
        return fold(name) in map(fold, declared.aliases)
    return bool(folded := fold(name)) and folded in map(fold, (declared.name, *declared.aliases))


def is_own(name: str) -> bool:
    """Whether the user has marked a sheet, column, field or quantity as their own."""
    return name.lstrip().startswith("#")


def assign(columns: Sequence[Column], names: Sequence[str]) -> list[Column | None]:
    """The column that each of a user's names means.

    Our own name outranks an alias, and that a second name. So a user's `Load [%]` beside our `T`,
    or `Water density` beside `rho`, is left over, and does not stop the work.
    """
    found: list[Column | None] = [None] * len(names)
    folded = set(map(fold, names))
    columns = [column for column in columns if not folded.isdisjoint(column.folded_names)]
    if not columns:
        return found
    ranks: tuple[Callable[[Column, str], bool], ...] = (
        lambda column, name: column.exact and name == column.name,
        lambda column, name: is_named(column, name) and fold(name) == fold(column.name),
        is_named,
        lambda column, name: fold(name) in map(fold, column.second_names),
    )
    for means in ranks:
        taken = {column.name for column in found if column}
        free = [column for column in columns if column.name not in taken]
        for index, name in enumerate(names if free else ()):
            if found[index] is None and fold(name) and not is_own(name):
                found[index] = next((column for column in free if means(column, name)), None)
    return found


def near_miss(name: str, names: Iterable[str]) -> str | None:
    """The one of our names that `name` is probably a slip for."""
    ours = {fold(known): known for known in names if len(known) > 2}
    close = difflib.get_close_matches(fold(name[:100]), ours, n=1, cutoff=0.84)
    close += [known for known in ours if len(known) > 3 and sorted(known) == sorted(fold(name))]
    return ours[close[0]] if close else None
