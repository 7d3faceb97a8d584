"""Elementary functions on lanes, correct to a few units in the last place."""

import math

from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import (
    Lanes,
    as_bits,
    from_bits,
    full,
    is_single,
    to_float,
    where,
)

_LN2 = math.log(2)
# Taylor coefficients. Single precision stops after the terms that it can resolve.
_EXPM1 = tuple(1 / math.factorial(n + 1) for n in range(14))
_ARTANH = tuple(1 / (2 * n + 1) for n in range(12))
_SINE = tuple((-1) ** n / math.factorial(2 * n + 1) for n in range(12))
EXPONENT_LIMIT = 60.0  # arguments of exp are clipped here, well short of any overflow


@inline
def minimum(a: Lanes, b: Lanes) -> Lanes:
    return where(a < b, a, b)


@inline
def maximum(a: Lanes, b: Lanes) -> Lanes:
    return where(a > b, a, b)


@inline
def _series(x: Lanes, coefficients: tuple[float, ...]) -> Lanes:
    terms = len(coefficients) // 2 if is_single(x) else len(coefficients)
    value = full(x, coefficients[terms - 1])
    for n in range(terms - 2, -1, -1):
        value = value * x + coefficients[n]
    return value


@inline
def _mantissa_bits_and_bias(x: Lanes) -> tuple[int, int]:
    return (23, 127) if is_single(x) else (52, 1023)


@inline
def _reduce(x: Lanes) -> tuple[Lanes, Lanes]:
    """(2**k, expm1(r)) with x = k log 2 + r."""
    bits, bias = _mantissa_bits_and_bias(x)
    x = maximum(minimum(x, EXPONENT_LIMIT), -EXPONENT_LIMIT)
    rounder = 1.5 * (1 << bits)  # adding it leaves the nearest integer in the lowest bits
    shifted = x * (1 / _LN2) + rounder
    r = x - (shifted - rounder) * _LN2
    return from_bits((as_bits(shifted) + bias) << bits), r * _series(r, _EXPM1)


@inline
def exp(x: Lanes) -> Lanes:
    power, rest = _reduce(x)
    return power * rest + power


@inline
def expm1(x: Lanes) -> Lanes:
    power, rest = _reduce(x)
    return power * rest + (power - 1.0)


@inline
def log(x: Lanes) -> Lanes:
    """The logarithm of positive, normal numbers."""
    bits, bias = _mantissa_bits_and_bias(x)
    exponent = as_bits(x * math.sqrt(2)) >> bits
    mantissa = from_bits(as_bits(x) - ((exponent - bias) << bits))
    s = (mantissa - 1.0) / (mantissa + 1.0)
    return (to_float(exponent, x) - bias) * _LN2 + 2.0 * s * _series(s * s, _ARTANH)


@inline
def sin(x: Lanes) -> Lanes:
    """The sine for |x| <= π/2."""
    return x * _series(x * x, _SINE)


@inline
def rsqrt(x: Lanes) -> Lanes:
    """1/sqrt(x) for positive, normal numbers.

    Halving the exponent's bits gives a guess y with xy² in [3/4, 27/32], which a polynomial for
    1/sqrt(xy²) corrects to 1.4e-8 (a minimax fit). Double precision adds a Newton step. Unlike the
    CPU's own estimate, this gives the same bits on every make of CPU.
    """
    y = from_bits((0x5F200000 if is_single(x) else 0x5FE4000000000000) - (as_bits(x) >> 1))
    m = 64 / 81 - x * y * y
    y *= 1.125 + m * (0.71191329 + m * (0.67579049 + m * (0.71463823 + m * 0.76604491)))
    return y if is_single(x) else y + y * (0.5 - 0.5 * x * y * y)
