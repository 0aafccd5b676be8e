"""A small arithmetic language. A formula is parsed into a tree, and never run as Python."""

import math
import operator
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from calc.methods.custom.functions import FUNCTIONS, SPELLINGS
from calc.workbook import limits
from calc.workbook.faults import Fault, quoted
from calc.workbook.values.symbols import IDENTIFIER

_OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}
_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "²": "^2", "³": "^3"})
_TOKEN = re.compile(rf"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|{IDENTIFIER.pattern}|\S")


@dataclass(frozen=True)
class Number:
    value: float
    text: str


@dataclass(frozen=True)
class Name:
    symbol: str


@dataclass(frozen=True)
class Negative:
    operand: Node


@dataclass(frozen=True)
class Chain:
    """Operands joined from the left by operators of one rank: a sum, a product or a power."""

    first: Node
    rest: tuple[tuple[str, Node], ...]


@dataclass(frozen=True)
class Call:
    function: str
    arguments: tuple[Node, ...]


Node = Number | Name | Negative | Chain | Call
PI = Number(math.pi, "π")


def parse(text: str) -> Node:
    """A formula's tree. Where Excel and mathematics disagree, as on -x^2, it is refused.

    >>> float(value_of(parse("=POWER(x; 0,5) + 2^3"), {"x": 9.0}))
    11.0
    """
    if len(text) > limits.FORMULA_CHARACTERS:
        cause = f"is longer than {limits.FORMULA_CHARACTERS} characters."
        raise Fault("too-large", cause, "Split it into several rows.")
    text = text.strip().removeprefix("=").translate(_SIGNS).replace("**", "^")
    if ";" in text:
        text = re.sub(r"(?<=[0-9]),(?=[0-9])", ".", text).replace(";", ",")
    parser = _Parser(_TOKEN.findall(text))
    tree = parser.sum(0)
    if parser.next:
        raise parser.unexpected()
    return tree


def names_in(node: Node) -> Iterator[str]:
    if isinstance(node, Name):
        yield node.symbol
    for child in children(node):
        yield from names_in(child)


def children(node: Node) -> tuple[Node, ...]:
    match node:
        case Negative(operand):
            return (operand,)
        case Chain(first, rest):
            return (first, *(operand for _, operand in rest))
        case Call(_, arguments):
            return arguments
    return ()


def value_of(node: Node, values: Mapping[str, Any]) -> Any:
    match node:
        case Number(value):
            return np.float64(value)
        case Name(symbol):
            return values[symbol]
        case Negative(operand):
            return -value_of(operand, values)
        case Chain(first, rest):
            total = value_of(first, values)
            for sign, operand in rest:
                total = _OPERATORS[sign](total, value_of(operand, values))
            return total
        case Call(function, arguments):
            return FUNCTIONS[function].apply(*(value_of(a, values) for a in arguments))


def _fault(cause: str, remedy: str) -> Fault:
    return Fault("formula", cause, remedy)


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self.tokens = tokens[::-1]

    @property
    def next(self) -> str:
        return self.tokens[-1] if self.tokens else ""

    def unexpected(self) -> Fault:
        if not self.next:
            return _fault("ends too early.", "Complete it, and close its brackets.")
        remedy = "Write * for each product, and decimals with a point."
        return _fault(f"cannot be read at {quoted(self.next)}.", remedy)

    def expect(self, token: str) -> None:
        if self.next != token:
            raise self.unexpected()
        self.tokens.pop()

    def sum(self, depth: int) -> Node:
        first, rest = self.product(depth), []
        while self.next in ("+", "-"):
            rest.append((self.tokens.pop(), self.product(depth)))
        return Chain(first, tuple(rest)) if rest else first

    def product(self, depth: int) -> Node:
        first, rest = self.power(depth), []
        while self.next in ("*", "/"):
            rest.append((self.tokens.pop(), self.power(depth)))
        return Chain(first, tuple(rest)) if rest else first

    def power(self, depth: int) -> Node:
        negated = self.next == "-"
        base = self.signed(depth)
        if self.next != "^":
            return base
        if negated:
            cause = "has a minus before a power, which Excel and mathematics read differently."
            raise _fault(cause, "Write -(x^2) or (-x)^2.")
        power = Chain(base, ((self.tokens.pop(), self.signed(depth)),))
        if self.next == "^":
            cause = "has a power of a power, which Excel and mathematics read differently."
            raise _fault(cause, "Write (a^b)^c or a^(b^c).")
        return power

    def signed(self, depth: int) -> Node:
        sign = self.tokens.pop() if self.next in ("+", "-") else ""
        operand = self.atom(depth)
        return Negative(operand) if sign == "-" else operand

    def atom(self, depth: int) -> Node:
        if depth > limits.FORMULA_DEPTH:
            cause = f"is nested more than {limits.FORMULA_DEPTH} deep."
            raise Fault("too-large", cause, "Split it into several rows.")
        if re.match(r"\.?[0-9]", self.next):
            text = self.tokens.pop()
            return Number(float(text), text)
        if IDENTIFIER.fullmatch(self.next):
            name = self.tokens.pop()
            return self.call(name, depth) if self.next == "(" else Name(name)
        self.expect("(")
        inner = self.sum(depth + 1)
        self.expect(")")
        return inner

    def call(self, name: str, depth: int) -> Node:
        self.expect("(")
        arguments: list[Node] = []
        while self.next != ")":
            if arguments:
                self.expect(",")
            arguments.append(self.sum(depth + 1))
        self.expect(")")
        return _function(name, arguments)


def _function(name: str, arguments: list[Node]) -> Node:
    """Excel's own functions are rewritten in terms of the others."""
    match name.lower(), arguments:
        case "pi", []:
            return PI
        case "power" | "pow", [base, exponent]:
            return Chain(base, (("^", exponent),))
        case "sum", [first, second, *others]:
            return Chain(first, tuple(("+", operand) for operand in (second, *others)))
        case "average", [_, _, *_]:
            count = Number(len(arguments), str(len(arguments)))
            return Chain(_function("sum", arguments), (("/", count),))
        case "log", [x, base]:
            return Chain(Call("ln", (x,)), (("/", Call("ln", (base,))),))
        case "log", [x] if name == "LOG":
            return Call("log10", (x,))
        case "atan2", [x, y] if name == "ATAN2":
            return Call("arctan2", (y, x))
        case (("log" | "atan2"), _):
            remedy = "Write ln, log10 or arctan2(y, x); or Excel's LOG or ATAN2 in capitals."
            raise _fault(f"uses {name}, which Excel and mathematics read differently.", remedy)
    function = FUNCTIONS.get(SPELLINGS.get(name.lower(), name.lower()))
    if function is None:
        remedy = f"Use {', '.join(FUNCTIONS)}, POWER, SUM or AVERAGE; for a product, write *."
        raise _fault(
            f"calls {quoted(name)}, which is no function here with those arguments.", remedy
        )
    if not function.least <= len(arguments) <= function.most:
        raise _fault(f"gives {name} {len(arguments)} arguments.", "Check its brackets and commas.")
    return Call(function.name, tuple(arguments))
