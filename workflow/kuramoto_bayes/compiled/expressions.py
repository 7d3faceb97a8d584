"""Real arithmetic as a graph, which can be differentiated, evaluated, or compiled to lanes.

Arithmetic on a `Real` computes nothing, and gives a new node. Equal expressions are one node, and
constants are folded. So a matrix of them costs nothing for its zeros, or for a term that recurs.
"""

import hashlib
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from kuramoto_bayes.arrays import Array

TINY = 1e-50  # keeps a divisor away from 0, and a state from the slow arithmetic of subnormals
_NUMPY: dict[str, Callable[..., Any]] = {
    "add": np.add,
    "subtract": np.subtract,
    "multiply": np.multiply,
    "divide": np.divide,
    "negative": np.negative,
    "sqrt": np.sqrt,
    "rsqrt": lambda x: 1 / np.sqrt(x),
    "exp": np.exp,
    "expm1": np.expm1,
    "log": np.log,
    "sin": np.sin,
    "cos": np.cos,
    "arctan": np.arctan,
    "wrap": lambda angle: angle - 2 * np.pi * np.round(angle / (2 * np.pi)),
    "if_less": lambda a, b, yes, no: np.where(a < b, yes, no),
}


class Real:
    """A constant, a symbol, or an operation on other nodes. `key` is a hash of its content."""

    __slots__ = ("__weakref__", "key", "label", "operands", "operation")

    def __init__(
        self, operation: str, operands: tuple["Real", ...], label: Any, key: bytes
    ) -> None:
        self.operation, self.operands, self.label, self.key = operation, operands, label, key

    @property
    def is_constant(self) -> bool:
        return self.operation == "constant"

    def __neg__(self) -> "Real":
        return self.operands[0] if self.operation == "negative" else apply("negative", self)

    def __add__(self, other: "Number") -> "Real":
        other = real(other)
        if self is ZERO or other is ZERO:
            return other if self is ZERO else self
        if other.operation == "negative":
            return self - other.operands[0]
        if self.operation == "negative":
            return other - self.operands[0]
        return apply("add", *_sorted(self, other))

    def __sub__(self, other: "Number") -> "Real":
        other = real(other)
        if self is other:
            return ZERO
        if self is ZERO or other is ZERO or other.operation == "negative":
            return self + -other
        return apply("subtract", self, other)

    def __mul__(self, other: "Number") -> "Real":
        other = real(other)
        for one, rest in (self, other), (other, self):
            if one is ZERO or one is ONE:
                return rest if one is ONE else ZERO
            if one is _MINUS_ONE:
                return -rest
            if one.operation == "negative":
                return -(one.operands[0] * rest)
        return apply("multiply", *_sorted(self, other))

    def __truediv__(self, other: "Number") -> "Real":
        """By way of the reciprocal, which several quotients share, and a loop may not need anew."""
        return self * apply("divide", ONE, other)

    def __rsub__(self, other: float) -> "Real":
        return real(other) - self

    def __rtruediv__(self, other: float) -> "Real":
        return real(other) / self

    __radd__, __rmul__ = __add__, __mul__


Number = Real | float
_NODES: WeakValueDictionary[bytes, Real] = WeakValueDictionary()


def _node(operation: str, operands: tuple[Real, ...] = (), label: Any = None) -> Real:
    content = f"{operation} {label!r} ".encode() + b"".join(each.key for each in operands)
    key = hashlib.blake2b(content, digest_size=16).digest()
    return _NODES.setdefault(key, Real(operation, operands, label, key))


def _sorted(a: Real, b: Real) -> tuple[Real, Real]:
    return (a, b) if a.key < b.key else (b, a)


def real(value: Number) -> Real:
    return value if isinstance(value, Real) else _node("constant", label=float(value) + 0.0)


def symbol(name: str) -> Real:
    return _node("symbol", label=name)


ZERO, ONE, _MINUS_ONE = real(0), real(1), real(-1)


def apply(operation: str, *given: Number) -> Real:
    operands = tuple(map(real, given))
    if all(each.is_constant for each in operands):
        with np.errstate(all="ignore"):
            return real(_NUMPY[operation](*(each.label for each in operands)))
    return _node(operation, operands)


def sqrt(x: Number) -> Real:
    return apply("sqrt", x)


def rsqrt(x: Number) -> Real:
    """1/sqrt(x), for positive x only."""
    return apply("rsqrt", x)


def exp(x: Number) -> Real:
    return apply("exp", x)


def expm1(x: Number) -> Real:
    return apply("expm1", x)


def log(x: Number) -> Real:
    return apply("log", x)


def if_less(a: Number, b: Number, yes: Number, no: Number) -> Real:
    """`yes` where a < b, and otherwise `no`."""
    a, b, yes, no = map(real, (a, b, yes, no))
    if a.is_constant and b.is_constant:
        return yes if a.label < b.label else no
    return yes if yes is no else apply("if_less", a, b, yes, no)


def maximum(a: Number, b: Number) -> Real:
    return if_less(a, b, b, a)


def minimum(a: Number, b: Number) -> Real:
    return if_less(b, a, b, a)


def absolute(x: Real) -> Real:
    return maximum(x, -x)


def in_order(outputs: Iterable[Real], known: Container[Real] = ()) -> list[Real]:
    """Every node that `outputs` need, each after its operands. A `known` node needs none."""
    done: dict[Real, None] = {}
    waiting = list(outputs)[::-1]
    while waiting:
        node = waiting[-1]
        operands = () if node in known else node.operands
        if missing := [each for each in operands if each not in done]:
            waiting += missing[::-1]
        else:
            done[waiting.pop()] = None
    return list(done)


def symbols_of(outputs: Iterable[Real]) -> list[str]:
    return [node.label for node in in_order(outputs) if node.operation == "symbol"]


_SIMPLIFYING: dict[str, Callable[..., Real]] = {
    "add": Real.__add__,
    "subtract": Real.__sub__,
    "multiply": Real.__mul__,
    "negative": Real.__neg__,
    "if_less": if_less,
}


def substitute(outputs: Sequence[Real], values: Mapping[Real, Real]) -> list[Real]:
    """`outputs`, with `values` in place of some symbols."""
    new = dict(values)
    for node in in_order(outputs):
        if node.operands:
            operands = [new.get(each, each) for each in node.operands]
            rebuild = _SIMPLIFYING.get(node.operation)
            new[node] = rebuild(*operands) if rebuild else apply(node.operation, *operands)
    return [new.get(node, node) for node in outputs]


def jacobian(outputs: Sequence[Real], symbols: Sequence[Real]) -> Array:
    """The matrix of derivatives, output × symbol."""
    nodes, matrix = in_order(outputs), zeros(len(outputs), len(symbols))
    for column, variable in enumerate(symbols):
        slopes = {variable: ONE}
        for node in nodes:
            inner = [slopes.get(each, ZERO) for each in node.operands]
            if any(slope is not ZERO for slope in inner):
                slopes[node] = _chain_rule(node, inner)
        matrix[:, column] = [slopes.get(node, ZERO) for node in outputs]
    return matrix


def _chain_rule(node: Real, slopes: list[Real]) -> Real:
    x, dx = node.operands[0], slopes[0]
    match node.operation:
        case "add" | "subtract" | "negative":
            return _SIMPLIFYING[node.operation](*slopes)
        case "multiply":
            return dx * node.operands[1] + x * slopes[1]
        case "divide":  # always of 1
            return -slopes[1] * (node * node)
        case "if_less":
            return if_less(x, node.operands[1], slopes[2], slopes[3])
    outer = {
        "sqrt": lambda: 0.5 / (node + TINY),
        "rsqrt": lambda: -0.5 * node * node * node,
        "exp": lambda: node,
        "expm1": lambda: node + 1,
        "log": lambda: 1 / x,
        "sin": lambda: apply("cos", x),
        "cos": lambda: -apply("sin", x),
        "arctan": lambda: 1 / (1 + x * x),
        "wrap": lambda: ONE,
    }
    return outer[node.operation]() * dx


def zeros(*shape: int) -> Array:
    return np.full(shape, ZERO, object)


def diagonal(entries: Sequence[Number]) -> Array:
    matrix = zeros(len(entries), len(entries))
    np.fill_diagonal(matrix, [real(entry) for entry in entries])
    return matrix


def evaluator(outputs: Sequence[Real]) -> Callable[[Mapping[str, Any]], list[Any]]:
    """A function from the values of the symbols, which broadcast, to those of `outputs`."""
    nodes = in_order(outputs)
    place = {node: number for number, node in enumerate(nodes)}
    first = [node.label for node in nodes]
    named = [(place[node], node.label) for node in nodes if node.operation == "symbol"]
    steps = [
        (place[node], _NUMPY[node.operation], [place[each] for each in node.operands])
        for node in nodes
        if node.operands
    ]
    wanted = [place[node] for node in outputs]

    def evaluate(given: Mapping[str, Any]) -> list[Any]:
        values = first.copy()
        for number, name in named:
            values[number] = given[name]
        with np.errstate(all="ignore"):
            for number, function, operands in steps:
                values[number] = function(*[values[each] for each in operands])
        return [values[number] for number in wanted]

    return evaluate
