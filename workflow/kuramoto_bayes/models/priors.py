"""A prior is a range and a shape. The sampler moves in a coordinate that the shape chooses."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.expressions import ONE, Real, evaluator, exp, sqrt, symbol
from kuramoto_bayes.models.complex_maths import Complex, sinh

# The noise model sets this: the least by which a population can be seen to fall short of R = 1.
RESOLUTION = symbol("resolution of R")


class Shape(NamedTuple):
    """`density` takes a coordinate and the two ends of its range, over which its mean is 1."""

    coordinate: Callable[[Array], Array]
    value: Callable[[Real], Real]  # the inverse of `coordinate`
    density: Callable[[Real, Real, Real], Real] = lambda u, low, high: ONE


def _sinh(u: Real) -> Real:
    return sinh(Complex(u)).re


def _wide_density(u: Real, low: Real, high: Real) -> Real:
    return 0.5 * (exp(u) + exp(-u)) * (high - low) / (_sinh(high) - _sinh(low))


def _near_one_density(u: Real, low: Real, high: Real) -> Real:
    """Flat in sqrt(1 − x + RESOLUTION). At R0 = 1 a population has no sampling error, so without
    that term a first point of exactly 1 would draw the sampler into an ever narrower funnel."""
    ends = sqrt(RESOLUTION + low * low) + sqrt(RESOLUTION + high * high)
    return u * ends / ((low + high) * sqrt(RESOLUTION + u * u))


FLAT = Shape(np.asarray, lambda u: u)
LOGARITHMIC = Shape(np.log, exp)
NEAR_ONE = Shape(lambda x: np.sqrt(1 - x), lambda u: 1 - u * u, _near_one_density)
# Flat too, but its coordinate is logarithmic beyond one `unit`. The density is tempered with the
# likelihood, so the hot replicas visit every decade alike.
WIDE = Shape(np.arcsinh, _sinh, _wide_density)


class Prior(NamedTuple):
    low: float
    high: float  # equal bounds fix the parameter
    shape: Shape = FLAT
    unit: float = 1.0  # in which `shape` takes the value
    start: tuple[float, float] = (-np.inf, np.inf)  # the part in which the sampler begins

    @property
    def bounds(self) -> tuple[float, float]:
        return self.low, self.high

    @property
    def ends(self) -> Array:
        """Of its coordinate."""
        return np.sort(self.coordinate(np.array(self.bounds, float)))

    def within(self, bounds: tuple[float, float]) -> "Prior":
        return self._replace(low=float(bounds[0]), high=float(bounds[1]))

    def coordinate(self, values: Array) -> Array:
        return self.shape.coordinate(values / self.unit)

    def values(self, coordinates: Array) -> Array:
        return self.unit * evaluator([self.shape.value(symbol("u"))])({"u": coordinates})[0]


class TimeScales(NamedTuple):
    """Those of a record, by the names that the bounds of a prior may use."""

    t_start: float  # the time at which the model starts
    t_end: float
    interval: float  # the usual one between two points
    rate: float  # at which R is seen to change
