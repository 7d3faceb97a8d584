"""One series with its priors, and the posterior of any model of it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.order.likelihood import (
    NOISES,
    POPULATIONS,
    Bounds,
    Model,
    build_model,
)
from kuramoto_bayes.estimators.order.observations import observations
from kuramoto_bayes.estimators.order.parameters import RATES
from kuramoto_bayes.estimators.order.priors import checked_priors, default_bounds
from kuramoto_bayes.sampling.tempering import Posterior, sample_posterior


@dataclass(frozen=True)
class Problem:
    """Each model is sampled at most once, from a random stream of its own, so that its result does
    not depend on which others are asked for. Inside, time is in units of the whole record."""

    t: Array
    y: Array
    origin: float  # the time of R0
    bounds: Bounds
    user_priors: list[str]
    seed: Sequence[int]
    stride: int = 1  # of the points in use
    _posteriors: dict[tuple[str, str, int], Posterior] = field(default_factory=dict, init=False)

    @cached_property
    def thinned(self) -> "Problem":
        return replace(self, t=self.t[::2], y=self.y[::2], stride=2 * self.stride)

    def model(self, population: str, noise: str, widening: int = 1) -> Model:
        """`widening` stretches the prior on K away from 0, so a one-sided prior keeps its side."""
        bounds = {name: np.array(pair) for name, pair in self.bounds.items()}
        bounds["spread"] = np.array([0, bounds["gamma"][1]])
        anchor = np.clip(0.0, *bounds["K"])
        bounds["K"] = anchor + widening * (bounds["K"] - anchor)
        scaled = {name: tuple(pair * self._unit(name)) for name, pair in bounds.items()}
        data = observations((self.t - self.origin) / self._unit("K"), self.y)
        return build_model(data, population, noise, scaled)

    def posterior(self, population: str, noise: str, widening: int = 1) -> Posterior:
        key = (population, noise, widening)
        if key not in self._posteriors:
            self._posteriors[key] = _sample(self.model(*key), self._rng(*key))
        return self._posteriors[key]

    def rival(self, population: str, noise: str, to_beat: float = math.inf) -> Posterior:
        """An uncoupled model. The one that mixes slowly starts from its white-noise fit, and is
        given up if its free energy is clearly above `to_beat`."""
        if (population, noise) != ("gaussian", "finite-size"):
            return self.posterior(population, noise)
        model, guide = self.model(population, noise), self.posterior(population, "white")
        start = _starting_box(model, guide)
        return _sample(model, self._rng(population, noise), start=start, to_beat=to_beat)

    def values(self, noise: str, best: bool = False) -> dict[str, Array]:
        """The coupled model's draws, or its mode, in the units of the data."""
        posterior = self.posterior("coupled", noise)
        values = posterior.model.values(posterior.best if best else posterior.theta)
        return {name: value / self._unit(name) for name, value in values.items()}

    def innovations(self, noise: str) -> Array:
        posterior = self.posterior("coupled", noise)
        return posterior.model.innovations(posterior.best)

    def _rng(self, population: str, noise: str, widening: int = 1) -> np.random.Generator:
        stream = (list(POPULATIONS).index(population), list(NOISES).index(noise), widening)
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=stream))

    def _unit(self, name: str) -> float:
        return self.t[-1] - self.origin if name in RATES else 1.0


def _sample(model: Model, rng: np.random.Generator, **options: Any) -> Posterior:
    watched = [k for k, name in enumerate(model.names) if name in ("K", "gamma")]
    return sample_posterior(model, rng, watched=watched, **options)


def _starting_box(model: Model, guide: Posterior) -> Array:
    """The box of `model`, with no faster diffusion and no lower R0 than the `guide` has drawn.

    A few oscillators that start out of step can pass for any smooth curve. That mode is wide, and
    a sampler that finds it first keeps to it, however much better the narrow one is.
    """
    box = model.box.copy()
    for name, draws in zip(guide.model.names, guide.theta, strict=True):
        if name in ("gamma", "R0"):
            box[model.names.index(name), 1] = draws.max()
    return box


def pose(
    t: Array,
    y: Array,
    seed: Sequence[int],
    priors: Mapping[str, Sequence[float]] | None = None,
    known: Bounds | None = None,
    origin: float | None = None,
) -> Problem:
    """`known` replaces default bounds without counting as a user's prior. R0 is the value at
    `origin`, which is the first time unless given."""
    users = checked_priors(priors or {})
    bounds = default_bounds(t, y) | dict(known or {}) | users
    return Problem(t, y, t[0] if origin is None else origin, bounds, list(users), seed)
