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
LOG2_E = 1 / _LN2
# The power series of (2**r − 1)/r, and those of artanh(s)/s and sin(x)/x in the argument's square.
# Each is a pair: Chebyshev's interpolant for single precision, and Taylor's series for double.
_EXP2M1 = (
    (0.693147181, 0.24022349, 0.0555038101, 0.00966636852, 0.00133813025),
    tuple(_LN2 ** (n + 1) / math.factorial(n + 1) for n in range(14)),
)
_ARTANH = (
    (0.999999999, 0.333334077, 0.199874171, 0.149624164),
    tuple(1 / (2 * n + 1) for n in range(12)),
)
_SINE = (
    (0.999999996, -0.166666579, 0.00833305017, -0.000198090174, 2.60510763e-06),
    tuple((-1) ** n / math.factorial(2 * n + 1) for n in range(12)),
)
EXPONENT_LIMIT = 60.0  # arguments of exp are clipped here, well short of any overflow


@inline
def minimum(a: Lanes, b: Lanes) -> Lanes:
    return where(a < b, a, b)


@inline
def maximum(a: Lanes, b: Lanes) -> Lanes:
    return where(a > b, a, b)


@inline
def polynomial(x: Lanes, coefficients: tuple[float, ...]) -> Lanes:
    value = full(x, coefficients[-1])
    for n in range(len(coefficients) - 2, -1, -1):
        value = value * x + coefficients[n]
    return value


@inline
def _series(x: Lanes, pair: tuple[tuple[float, ...], tuple[float, ...]]) -> Lanes:
    return polynomial(x, pair[0]) if is_single(x) else polynomial(x, pair[1])


@inline
def _mantissa_bits_and_bias(x: Lanes) -> tuple[int, int]:
    return (23, 127) if is_single(x) else (52, 1023)


@inline
def _reduce(x: Lanes) -> tuple[Lanes, Lanes]:
    """(2**k, 2**r − 1), where k is the integer nearest to x = k + r."""
    bits, bias = _mantissa_bits_and_bias(x)
    x = maximum(minimum(x, EXPONENT_LIMIT * LOG2_E), -EXPONENT_LIMIT * LOG2_E)
    rounder = 1.5 * (1 << bits) + bias  # adding it leaves the exponent of 2**k in the lowest bits
    shifted = x + rounder
    r = x - (shifted - rounder)
    return from_bits(as_bits(shifted) << bits), r * _series(r, _EXP2M1)


@inline
def exp(x: Lanes) -> Lanes:
    power, rest = _reduce(x * LOG2_E)
    return power * rest + power


@inline
def exp2m1(x: Lanes) -> Lanes:
    """2**x − 1."""
    power, rest = _reduce(x)
    return power * rest + (power - 1.0)


@inline
def expm1(x: Lanes) -> Lanes:
    return exp2m1(x * LOG2_E)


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
def wrap(angle: Lanes) -> Lanes:
    """Less the nearest whole number of turns."""
    rounder = 1.5 * (1 << _mantissa_bits_and_bias(angle)[0])  # adding it rounds to a whole number
    return angle - ((angle * (1 / math.tau) + rounder) - rounder) * math.tau


@inline
def cos_and_sin(angle: Lanes) -> tuple[Lanes, Lanes]:
    """For |angle| <= π."""
    beyond = math.pi / 2 - maximum(angle, 0.0 - angle)  # whose sine is the angle's cosine
    within = math.pi / 2 - maximum(beyond, 0.0 - beyond)
    return sin(beyond), sin(where(angle > 0.0, within, 0.0 - within))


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
