"""A population model with a noise model and priors, as an energy for the sampler."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.jit import implements, inline
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, full, sqrt
from kuramoto_bayes.compiled.maths import exp, log
from kuramoto_bayes.estimators.order.curve_noise import curve_noise
from kuramoto_bayes.estimators.order.finite_size import gaussian_population, lorentzian_population
from kuramoto_bayes.estimators.order.observations import Observations
from kuramoto_bayes.estimators.order.parameters import (
    CURVE_RATES,
    DEFAULTS,
    N_INDEX,
    NAMES,
    R0_INDEX,
    Layout,
    coordinate,
    from_coordinate,
    to_coordinate,
    unpack,
)
from kuramoto_bayes.sampling.energy import energies, energy

# The parameters of each model of the population: coupled, or uncoupled with one of two shapes of
# the distribution of frequencies.
POPULATIONS = {"coupled": ("K", "gamma"), "lorentzian": ("gamma",), "gaussian": ("gamma", "spread")}
# The parameters of each noise model, beside `sigma`. docs/architecture.md says how to add a model.
NOISES = {"white": (), "ou": ("ou_sd", "ou_rate"), "finite-size": ("N",)}
Bounds = Mapping[str, tuple[float, float]]  # equal bounds fix a parameter
_CURVE_RATE_COUNT = len(CURVE_RATES)  # they stand first in NAMES


class Likelihood(NamedTuple):
    """All that the kernel needs to compute the energy."""

    data: Observations
    layout: Layout
    is_finite_size: bool
    is_gaussian: bool
    R0_coordinate_bounds: tuple[float, float]
    N_coordinate_mean: float
    mean_jacobian: float  # the mean over the box of `_rate_jacobian`, or 0 to leave that factor out


@implements(energy, Likelihood)
def _energy(model: Any, theta: Array, start: int) -> Lanes:
    """−log likelihood, less the log of each prior that is not flat in its sampled coordinate."""
    layout = model.layout
    p = unpack(layout, theta, start)
    if not model.is_finite_size:
        value = curve_noise(model.data, p, model.is_gaussian)
    elif model.is_gaussian:
        value = gaussian_population(model.data, p)
    else:
        value = lorentzian_population(model.data, p)
    if model.is_finite_size and layout.row[R0_INDEX] >= 0:
        u = coordinate(layout, R0_INDEX, theta, start)
        value -= log(_R0_prior_factor(u, p.N, model.R0_coordinate_bounds))
    if layout.row[N_INDEX] >= 0:  # sampled as N^(−1/4), under a prior that is flat in N^(−1/2)
        value -= log(coordinate(layout, N_INDEX, theta, start) / model.N_coordinate_mean)
    if model.mean_jacobian:
        value -= log(_rate_jacobian(layout, theta, start) / model.mean_jacobian)
    return value


@inline
def _rate_jacobian(layout: Layout, theta: Array, start: int) -> Lanes:
    """The Jacobian that keeps the priors on the rates flat beyond the knee.

    It is part of the energy, so it fades in the hot replicas, which visit every decade alike.
    """
    product = full(theta, 1.0)
    for k in range(_CURVE_RATE_COUNT):
        if layout.row[k] >= 0:
            growth = exp(coordinate(layout, k, theta, start))
            product *= 0.5 * (growth + 1.0 / growth)
    return product


@inline
def _R0_prior_factor(u: Lanes, N: Lanes, edges: tuple[float, float]) -> Lanes:
    """The factor that turns a flat prior on u = sqrt(1 − R0) into one on sqrt(1 − R0 + 1/N).

    At R0 = 1 a population has no sampling error, so without this a first point of exactly 1 would
    draw the sampler into an ever narrower funnel.
    """
    (low, high), floor = edges, 1.0 / N
    ends = sqrt(floor + low * low) + sqrt(floor + high * high)
    return u * ends / ((low + high) * sqrt(floor + u * u))


@dataclass(frozen=True)
class Model:
    """exp(−energy), averaged over `box`, is the evidence. `names` are the rows of the box."""

    likelihood: Likelihood
    names: list[str]
    box: Array

    def values(self, theta: Array) -> dict[str, Array]:
        """The parameters that the rows of `theta` stand for."""
        knee = self.likelihood.layout.knee
        return {name: from_coordinate(name, theta[k], knee) for k, name in enumerate(self.names)}

    def misfit(self, theta: Array) -> Array:
        """The energy of each column of `theta`, without the Jacobian of a wide prior."""
        return energies(self.likelihood._replace(mean_jacobian=0.0), theta)

    def innovations(self, theta: Array) -> Array:
        """The standardised one-step prediction errors at one point of the box."""
        data = self.likelihood.data
        data = data._replace(innovations=np.zeros((len(data.y), WIDTH)))
        energies(self.likelihood._replace(data=data), theta[:, None])
        return data.innovations[~np.isnan(data.y), 0]


def build_model(
    data: Observations, population: str, noise: str, bounds: Bounds, knee: float = 0.0
) -> Model:
    """`knee` is the rate beyond which the sampler moves logarithmically: see `Layout`."""
    used = [*POPULATIONS[population], "R0", "sigma", *NOISES[noise], "scale"]
    if (population, noise) == ("gaussian", "finite-size"):
        used.append("diffusion_share")
    limits = {name: (value, value) for name, value in DEFAULTS.items()}
    limits |= {name: bounds[name] for name in used}
    edges = {
        name: np.sort(to_coordinate(name, np.array(limits[name], float), knee)) for name in NAMES
    }
    names = [name for name in used if edges[name][0] < edges[name][1]]
    layout = Layout(
        np.array([names.index(name) if name in names else -1 for name in NAMES]),
        np.array([edges[name][0] for name in NAMES]),
        knee,
    )
    rates = [edges[name] for name in names if name in CURVE_RATES]
    mean_jacobian = float(np.prod([np.ptp(np.sinh(u)) / np.ptp(u) for u in rates])) if knee else 0.0
    ends = (float(edges["R0"][0]), float(edges["R0"][1]))
    likelihood = Likelihood(
        data,
        layout,
        noise == "finite-size",
        population == "gaussian",
        ends,
        float(edges["N"].mean()),
        mean_jacobian,
    )
    return Model(likelihood, names, np.array([edges[name] for name in names]))
