"""The parameters of the continuous-noise models, and the coordinates in which they are sampled."""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import inline
from kuramoto_bayes.compiled.lanes import Lanes, full, load
from kuramoto_bayes.compiled.maths import exp, expm1

CURVE_RATES = ("K", "gamma", "spread")
RATES = (*CURVE_RATES, "ou_rate")  # in units of 1/time
# Each is sampled as this power of its value, as √(1 − R0), or as its logarithm.
_POWERS = {"K": 1, "gamma": 1, "spread": 1, "N": -1 / 4, "diffusion_share": 1 / 8}
_LOGARITHMIC = ("sigma", "ou_sd", "ou_rate", "scale")
NAMES = (*_POWERS, "R0", *_LOGARITHMIC)
# A kernel cannot look a name up, so each has its position in NAMES as a constant.
_K = NAMES.index("K")
_GAMMA = NAMES.index("gamma")
_SPREAD = NAMES.index("spread")
N_INDEX = NAMES.index("N")
_DIFFUSION_SHARE = NAMES.index("diffusion_share")
R0_INDEX = NAMES.index("R0")
_SIGMA = NAMES.index("sigma")
_OU_SD = NAMES.index("ou_sd")
_OU_RATE = NAMES.index("ou_rate")
_SCALE = NAMES.index("scale")
# The values of the parameters that a model does not have.
DEFAULTS = dict.fromkeys(NAMES, 1.0) | {"K": 0.0, "spread": 0.0, "ou_sd": 1e-26}


class Parameters(NamedTuple):
    K: Lanes
    gamma: Lanes  # for Gaussian frequencies, the linear part of the decay
    spread: Lanes  # the SD of Gaussian frequencies
    R0: Lanes
    white_variance: Lanes  # σ²
    N: Lanes
    ou_sd: Lanes  # of the Ornstein–Uhlenbeck process
    ou_rate: Lanes
    diffusion_share: Lanes  # of `gamma`; the rest is dephasing that began before the record
    scale: Lanes  # y = scale · R


class Layout(NamedTuple):
    """For each of NAMES, its row in the sampled state, or −1 and its fixed coordinate.

    Under a wide prior, a rate of the curve is knee·sinh(coordinate): linear up to the `knee`, and
    logarithmic beyond it. Otherwise `knee` is 0, and a rate is its own coordinate.
    """

    row: Array
    fixed: Array
    knee: float


def to_coordinate(name: str, value: Array, knee: float) -> Array:
    """Priors are flat in these coordinates, but for the factors that `likelihood` adds."""
    if knee and name in CURVE_RATES:
        return np.arcsinh(value / knee)
    if name == "R0":
        return np.sqrt(1 - value)
    return value ** _POWERS[name] if name in _POWERS else np.log(value)


def from_coordinate(name: str, coordinate: Array, knee: float) -> Array:
    if knee and name in CURVE_RATES:
        return knee * np.sinh(coordinate)
    if name == "R0":
        return 1 - coordinate**2
    return coordinate ** (1 / _POWERS[name]) if name in _POWERS else np.exp(coordinate)


@inline
def coordinate(layout: Layout, k: int, theta: Array, start: int) -> Lanes:
    """That of the parameter NAMES[k], for the lanes from `start`."""
    row = layout.row[k]
    return load(theta[row], start) if row >= 0 else full(theta, layout.fixed[k])


@inline
def unpack(layout: Layout, theta: Array, start: int) -> Parameters:
    """The same as `from_coordinate` for every parameter, inside a kernel."""
    return Parameters(
        K=_rate(layout, _K, theta, start),
        gamma=_rate(layout, _GAMMA, theta, start),
        spread=_rate(layout, _SPREAD, theta, start),
        N=1.0 / _square(_square(coordinate(layout, N_INDEX, theta, start))),
        diffusion_share=_square(
            _square(_square(coordinate(layout, _DIFFUSION_SHARE, theta, start)))
        ),
        R0=1.0 - _square(coordinate(layout, R0_INDEX, theta, start)),
        white_variance=exp(2.0 * coordinate(layout, _SIGMA, theta, start)),
        ou_sd=exp(coordinate(layout, _OU_SD, theta, start)),
        ou_rate=exp(coordinate(layout, _OU_RATE, theta, start)),
        scale=exp(coordinate(layout, _SCALE, theta, start)),
    )


@inline
def _rate(layout: Layout, k: int, theta: Array, start: int) -> Lanes:
    u = coordinate(layout, k, theta, start)
    return 0.5 * layout.knee * (expm1(u) - expm1(0.0 - u)) if layout.knee else u


@inline
def _square(x: Lanes) -> Lanes:
    return x * x
