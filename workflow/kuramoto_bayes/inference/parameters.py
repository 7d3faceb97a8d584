"""The parameters of the continuous-noise models, and the coordinates in which they are sampled."""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import Lanes, full, load
from kuramoto_bayes.compiled.maths import exp

RATES = ("K", "gamma", "spread", "ou_rate")  # in units of 1/time
_LINEAR = ("K", "gamma", "spread")
_LOGARITHMIC = ("sigma", "N", "ou_sd", "ou_rate", "diffusion_share", "scale")
NAMES = (*_LINEAR, "R0", *_LOGARITHMIC)
DEFAULTS = dict.fromkeys(NAMES, 1.0) | {"K": 0.0, "spread": 0.0, "ou_sd": 1e-26}


class Parameters(NamedTuple):
    K: Lanes
    gamma: Lanes  # for Gaussian frequencies, the linear part of the decay
    spread: Lanes  # the SD of Gaussian frequencies
    R0: Lanes
    white: Lanes  # σ²
    N: Lanes
    amplitude: Lanes  # the SD of the Ornstein–Uhlenbeck process
    rate: Lanes
    diffusion_share: Lanes  # of `gamma`; the rest is dephasing that began before the record
    scale: Lanes  # y = scale · R


class Layout(NamedTuple):
    """For each of NAMES, its row in the sampled state, or −1 and its fixed coordinate."""

    row: Array
    fixed: Array


def to_coordinate(name: str, value: Array) -> Array:
    """R0 is sampled as sqrt(1 − R0), in which a start from full synchrony is no spike."""
    if name == "R0":
        return np.sqrt(1 - value)
    return value if name in _LINEAR else np.log(value)


def from_coordinate(name: str, coordinate: Array) -> Array:
    if name == "R0":
        return 1 - coordinate**2
    return coordinate if name in _LINEAR else np.exp(coordinate)


@inline
def coordinate(layout: Layout, k: int, theta: Array, start: int) -> Lanes:
    row = layout.row[k]
    return load(theta[row], start) if row >= 0 else full(theta, layout.fixed[k])


@inline
def unpack(layout: Layout, theta: Array, start: int) -> Parameters:
    root = coordinate(layout, 3, theta, start)
    return Parameters(
        coordinate(layout, 0, theta, start),
        coordinate(layout, 1, theta, start),
        coordinate(layout, 2, theta, start),
        1.0 - root * root,
        exp(2.0 * coordinate(layout, 4, theta, start)),
        exp(coordinate(layout, 5, theta, start)),
        exp(coordinate(layout, 6, theta, start)),
        exp(coordinate(layout, 7, theta, start)),
        exp(coordinate(layout, 8, theta, start)),
        exp(coordinate(layout, 9, theta, start)),
    )
