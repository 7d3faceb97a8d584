"""Complex numbers as pairs of expressions, and the functions that a model may call.

A number whose imaginary part is the constant 0 is real, and stays so: its square root is NaN if it
is negative. For any other, a function takes its principal value.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from kuramoto_bayes.compiled import expressions
from kuramoto_bayes.compiled.expressions import (
    ONE,
    TINY,
    ZERO,
    Number,
    Real,
    absolute,
    apply,
    expm1,
    if_less,
    real,
    symbol,
)

_MOST_MULTIPLIED_POWER = 64  # a whole power up to this is a product, and so takes a negative base
_SMALLEST = math.ulp(0.0)
_TANH_SATURATES = 40.0


@dataclass(frozen=True)
class Complex:
    re: Real
    im: Real = ZERO

    @classmethod
    def of(cls, value: "Operand") -> "Complex":
        if isinstance(value, Complex | Real):
            return value if isinstance(value, Complex) else cls(value)
        return cls(real(value.real), real(value.imag))

    @classmethod
    def named(cls, name: str, is_real: bool = False) -> "Complex":
        return cls(symbol(f"Re {name}"), ZERO if is_real else symbol(f"Im {name}"))

    @property
    def is_real(self) -> bool:
        return self.im is ZERO

    @property
    def parts(self) -> list[Real]:
        return [self.re, self.im]

    @property
    def squared_modulus(self) -> Real:
        return self.re * self.re + self.im * self.im

    @property
    def direction(self) -> "Complex":
        """Of modulus 1."""
        if self.is_real:
            return Complex(if_less(self.re, 0, -1, 1))
        return (self + TINY) * expressions.rsqrt((self + TINY).squared_modulus)

    def conj(self) -> "Complex":
        return Complex(self.re, -self.im)

    def where(self, values: dict[Real, Real]) -> "Complex":
        """With `values` in place of some symbols."""
        return Complex(*expressions.substitute(self.parts, values))

    def __abs__(self) -> Real:
        return absolute(self.re) if self.is_real else expressions.sqrt(self.squared_modulus)

    def __neg__(self) -> "Complex":
        return Complex(-self.re, -self.im)

    def __add__(self, other: "Operand") -> "Complex":
        other = Complex.of(other)
        return Complex(self.re + other.re, self.im + other.im)

    def __sub__(self, other: "Operand") -> "Complex":
        return self + -Complex.of(other)

    def __mul__(self, other: "Operand") -> "Complex":
        b = Complex.of(other)
        return Complex(self.re * b.re - self.im * b.im, self.re * b.im + self.im * b.re)

    def __truediv__(self, other: "Operand") -> "Complex":
        b = Complex.of(other)
        return self * (1 / b.re) if b.is_real else self * b.conj() * (1 / b.squared_modulus)

    def __pow__(self, other: "Operand") -> "Complex":
        power = Complex.of(other)
        number = power.re.label if power.is_real and power.re.is_constant else math.nan
        if number == 0.5:
            return sqrt(self)
        if not (number.is_integer() and abs(number) <= _MOST_MULTIPLIED_POWER):
            general = exp(power * log(self))
            at_zero = if_less(0, power.re, 0, if_less(power.re, 0, math.inf, 1))
            size = abs(self)
            return Complex(
                if_less(size, _SMALLEST, at_zero, general.re),
                if_less(size, _SMALLEST, 0, general.im),
            )
        if number <= 0:
            return UNITY / self**-number if number else UNITY
        half = self ** (number // 2)
        return half * half * (self if number % 2 else UNITY)


Operand = Complex | Number | complex
UNITY, IMAGINARY_UNIT = Complex(ONE), Complex(ZERO, ONE)


def exp(z: Complex) -> Complex:
    return Complex(apply("cos", z.im), apply("sin", z.im)) * expressions.exp(z.re)


def log(z: Complex) -> Complex:
    if z.is_real:
        return Complex(expressions.log(z.re))
    return Complex(0.5 * expressions.log(z.squared_modulus), argument(z))


def sqrt(z: Complex) -> Complex:
    if z.is_real:
        return Complex(expressions.sqrt(z.re))
    return exp(Complex(ZERO, 0.5 * argument(z))) * expressions.sqrt(abs(z))


def argument(z: Complex) -> Real:
    """From −π to π, and 0 at 0."""
    half_turn = if_less(z.re, 0, if_less(z.im, 0, -math.pi, math.pi), 0)
    if z.is_real:
        return half_turn
    return if_less(0, absolute(z.im), apply("arctan", z.im / (z.re + TINY)), 0) + half_turn


def _sinh(x: Real) -> Real:
    return 0.5 * (expm1(x) - expm1(-x))


def _cosh(x: Real) -> Real:
    return 0.5 * (expressions.exp(x) + expressions.exp(-x))


def sin(z: Complex) -> Complex:
    return Complex(apply("sin", z.re) * _cosh(z.im), apply("cos", z.re) * _sinh(z.im))


def cos(z: Complex) -> Complex:
    return Complex(apply("cos", z.re) * _cosh(z.im), -apply("sin", z.re) * _sinh(z.im))


def sinh(z: Complex) -> Complex:
    return -IMAGINARY_UNIT * sin(IMAGINARY_UNIT * z)


def tanh(z: Complex) -> Complex:
    x = expressions.maximum(expressions.minimum(z.re, _TANH_SATURATES), -_TANH_SATURATES)
    doubled = Complex(expm1(2 * x)) if z.is_real else exp(Complex(x, z.im) * 2) - 1
    return doubled / (doubled + 2)


def arcsinh(z: Complex) -> Complex:
    sign = if_less(z.re, 0, -1, 1)  # which avoids a difference of large numbers
    return log(z * sign + sqrt(z * z + 1)) * sign


def arctanh(z: Complex) -> Complex:
    return (log(z + 1) - log(UNITY - z)) * 0.5


def arcsin(z: Complex) -> Complex:
    if z.is_real:
        return Complex(apply("arctan", z.re / expressions.sqrt(1 - z.re * z.re)))
    return -IMAGINARY_UNIT * arcsinh(IMAGINARY_UNIT * z)


def arctan(z: Complex) -> Complex:
    if z.is_real:
        return Complex(apply("arctan", z.re))
    return -IMAGINARY_UNIT * arctanh(IMAGINARY_UNIT * z)


FUNCTIONS: dict[str, Callable[[Complex], Operand]] = {
    "exp": exp,
    "log": log,
    "log10": lambda z: log(z) / math.log(10),
    "sqrt": sqrt,
    "sin": sin,
    "cos": cos,
    "tan": lambda z: sin(z) / cos(z),
    "sinh": sinh,
    "cosh": lambda z: cos(IMAGINARY_UNIT * z),
    "tanh": tanh,
    "asin": arcsin,
    "acos": lambda z: -arcsin(z) + math.pi / 2,
    "atan": arctan,
    "asinh": arcsinh,
    "acosh": lambda z: log(z + sqrt(z + 1) * sqrt(z - 1)),
    "atanh": arctanh,
    "abs": abs,
    "arg": argument,
    "conj": Complex.conj,
    "re": lambda z: z.re,
    "im": lambda z: z.im,
}
FUNCTIONS_OF_REALS: dict[str, Callable[..., Real]] = {
    "min": expressions.minimum,
    "max": expressions.maximum,
    "atan2": lambda y, x: argument(Complex(x, y)),
    "sign": lambda x: if_less(x, 0, -1, if_less(0, x, 1, 0)),
    "step": lambda x: if_less(x, 0, 0, 1),
}
