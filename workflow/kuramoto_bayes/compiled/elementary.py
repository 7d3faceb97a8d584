"""Elementary functions on lanes of double precision, at any argument.

Those of `maths.py` are for arguments of a known range. These overflow, underflow and give NaN as
numpy's do, because a user's equation may ask for anything.
"""

import math

from kuramoto_bayes.compiled import maths
from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import Lanes, full, sqrt, where

_EXP_SQUARINGS = 4  # which take the range of maths.exp beyond that of floats
_SMALLEST_NORMAL = 2.0**-1022
_RESCALING = 2.0**54  # brings subnormal numbers, and those about to overflow, into range
_ARCTAN_HALVINGS = 2  # of an angle up to π/4, after which the series is short
_ARCTAN = tuple((-1) ** n / (2 * n + 1) for n in range(12))


@inline
def exp(x: Lanes) -> Lanes:
    value = maths.exp(x * 2.0**-_EXP_SQUARINGS)
    for _ in range(_EXP_SQUARINGS):
        value *= value
    return where(x >= x, value, x)


@inline
def expm1(x: Lanes) -> Lanes:
    less_one = maths.expm1(x * 2.0**-_EXP_SQUARINGS)
    for _ in range(_EXP_SQUARINGS):
        less_one *= less_one + 2.0
    return where(x >= x, less_one, x)


@inline
def log(x: Lanes) -> Lanes:
    is_small, is_large = x < _SMALLEST_NORMAL, x > 1 / _SMALLEST_NORMAL
    scaled = where(is_small, x * _RESCALING, where(is_large, x / _RESCALING, x))
    shift = where(is_small, -1.0, where(is_large, 1.0, full(x, 0.0))) * math.log(_RESCALING)
    at_the_ends = where(x > 0.0, x, where(x >= 0.0, -math.inf, full(x, math.nan)))
    return where((x > 0.0) & (x < math.inf), maths.log(scaled) + shift, at_the_ends)


@inline
def sin(x: Lanes) -> Lanes:
    angle = maths.wrap(x)
    beyond = where(angle > 0.0, math.pi - angle, -math.pi - angle)  # which has the same sine
    return maths.sin(where(angle * angle > (math.pi / 2) ** 2, beyond, angle))


@inline
def cos(x: Lanes) -> Lanes:
    return maths.cos_and_sin(maths.wrap(x))[0]


@inline
def arctan(x: Lanes) -> Lanes:
    is_steep = x * x > 1.0
    tangent = where(is_steep, -1.0 / x, x)
    for _ in range(_ARCTAN_HALVINGS):
        tangent = tangent / (1.0 + sqrt(1.0 + tangent * tangent))
    angle = 2.0**_ARCTAN_HALVINGS * tangent * maths.polynomial(tangent * tangent, _ARCTAN)
    return where(is_steep, where(x > 0.0, angle + math.pi / 2, angle - math.pi / 2), angle)
