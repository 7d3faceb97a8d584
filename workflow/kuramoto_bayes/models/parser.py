"""An expression in a model, from text to a graph. It is parsed, and none of it is ever run."""

import ast
import cmath
import inspect
import keyword
import math
import operator
import re
import reprlib
import unicodedata
import warnings
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from typing import Any

from kuramoto_bayes.compiled.expressions import in_order
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.models.complex_maths import FUNCTIONS, FUNCTIONS_OF_REALS, Complex

MOST_CHARACTERS, MOST_OPERATIONS = 2000, 200  # of one expression
_CONSTANTS = {"pi": math.pi, "e": math.e}
_OPERATORS: dict[type, Callable[..., Complex]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: Complex.of,
}
_SYNONYMS = {"ln": "log", "angle": "arg", "conjugate": "conj", "real": "re", "imag": "im"}
_SYNONYMS |= {"heaviside": "step", "arctan2": "atan2", "Re": "re", "Im": "im"}
_SYNONYMS |= {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}
_DASHES = str.maketrans("−–", "--")  # as a word processor or a paper has them
_MARK = "_keyword_"  # before a name such as lambda, which Python's grammar keeps for itself
_KEYWORD = re.compile(rf"\b({'|'.join(keyword.kwlist)})\b")


def normal_name(name: str) -> str:
    """As the parser spells it, which makes one letter of µ and μ."""
    return unicodedata.normalize("NFKC", name)


def parse(given: Any, names: Mapping[str, Complex], remedy: str) -> Complex:
    """`given` is text or a number. `remedy` says what to do about a name that is not in `names`."""
    if isinstance(given, bool) or not (isinstance(given, str) or hasattr(given, "imag")):
        raise InputError(f"{reprlib.repr(given)} is not a number or an expression. Write one.")
    text = " ".join(str(given).split())
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"it has over {MOST_CHARACTERS:,} characters, the limit. Shorten it.")
    source = _KEYWORD.sub(rf"{_MARK}\1", text).replace("^", "**").translate(_DASHES)
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source.replace("#", "?"), mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(
            f"{reprlib.repr(text)} cannot be read as maths. Check its brackets, and write each "
            "product with *, as in 2*K."
        ) from None
    operations = sum(isinstance(n, ast.BinOp | ast.UnaryOp | ast.Call) for n in ast.walk(tree))
    if operations > MOST_OPERATIONS:
        raise InputError(f"it has over {MOST_OPERATIONS} operations, the limit. Shorten it.")
    value = _value(tree, names, remedy)
    if any(node.is_constant and not math.isfinite(node.label) for node in _terms(value)):
        raise InputError(f"{reprlib.repr(text)} has a term that is not finite. Correct it.")
    return value


def _terms(value: Complex) -> list[Any]:
    """Not the branches of a choice, where a power has its value at 0."""
    nodes = in_order(value.parts)
    return value.parts + [
        each for node in nodes if node.operation != "if_less" for each in node.operands
    ]


def _value(node: ast.expr, names: Mapping[str, Complex], remedy: str) -> Complex:
    match node:
        case ast.Constant(int() | float() | complex() as number):
            too_large = isinstance(number, int) and number.bit_length() > 1000
            return Complex.of(cmath.inf if too_large else number)
        case ast.Name(marked):
            return _named(marked.removeprefix(_MARK), names, remedy)
        case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value(operand, names, remedy))
        case ast.BinOp(left, sign, right) if type(sign) in _OPERATORS:
            return _OPERATORS[type(sign)](_value(left, names, remedy), _value(right, names, remedy))
        case ast.Call(ast.Name(name), arguments, []):
            return _call(name, lambda: [_value(each, names, remedy) for each in arguments])
    raise InputError(
        f"{reprlib.repr(ast.unparse(node).replace(_MARK, ''))} is not maths. Use numbers with a "
        "decimal point, names, + - * / **, and functions such as exp(x)."
    )


def _named(name: str, names: Mapping[str, Complex], remedy: str) -> Complex:
    if name in names:
        return names[name]
    if name in _CONSTANTS:
        return Complex.of(_CONSTANTS[name])
    close = ["1j"] if name in ("i", "I", "j") else get_close_matches(name, names, n=1)
    guess = f" Did you mean {close[0]}?" if close else ""
    raise InputError(f"the name {name} is unknown.{guess} {remedy}")


def _call(name: str, evaluated: Callable[[], list[Complex]]) -> Complex:
    known = _SYNONYMS.get(name, name)
    function: Any = (FUNCTIONS | FUNCTIONS_OF_REALS).get(known)
    if function is None:
        raise InputError(
            f"{name.removeprefix(_MARK)}(…) is not a function of maths. Write a product with *, "
            f"or use one of {', '.join([*FUNCTIONS, *FUNCTIONS_OF_REALS])}."
        )
    arguments, count = evaluated(), len(inspect.signature(function).parameters)
    if len(arguments) != count:
        raise InputError(f"{name} has {len(arguments)} arguments. Give it {count}.")
    if known in FUNCTIONS:
        return Complex.of(function(*arguments))
    if not all(each.is_real for each in arguments):
        raise InputError(f"{name} takes real numbers. Use re(…) or abs(…) inside it.")
    return Complex(function(*(each.re for each in arguments)))
