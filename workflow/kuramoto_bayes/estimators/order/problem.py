"""One series with its priors, and the posterior of any model of it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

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
from kuramoto_bayes.estimators.order.priors import (
    checked_priors,
    default_bounds,
    narrowed,
    resolved_bounds,
)
from kuramoto_bayes.estimators.order.search import (
    box_near_white_noise_fit,
    optimiser_gain,
    sample_from_box,
    without_plateau,
)
from kuramoto_bayes.sampling.tempering import Posterior

Key = tuple[str, str, int]  # population, noise, widening


@dataclass(frozen=True)
class Problem:
    """Each model is sampled at most once, from a random stream of its own, so that its result does
    not depend on which others are asked for. Inside, time is in units of the whole record."""

    t: Array
    y: Array
    origin: float  # the time of R0
    bounds: Bounds
    defaults: Bounds  # which are scaled to the data
    resolved: Bounds  # the fastest rates that the times can show
    user_priors: list[str]
    seed: Sequence[int]
    stride: int = 1  # of the points in use
    _posteriors: dict[Key, Posterior] = field(default_factory=dict, init=False)

    @cached_property
    def thinned(self) -> "Problem":
        return replace(self, t=self.t[::2], y=self.y[::2], stride=2 * self.stride)

    def model(self, population: str, noise: str, widening: int = 1) -> Model:
        """`widening` stretches the prior on K away from 0, so a one-sided prior keeps its side."""
        return self._model(self.bounds, population, noise, widening)

    def posterior(self, population: str, noise: str, widening: int = 1) -> Posterior:
        key = (population, noise, widening)
        if key not in self._posteriors:
            self._posteriors[key] = self._sample(key, self._start_box(key))
        return self._posteriors[key]

    def rival(self, population: str, noise: str, best_free_energy: float = math.inf) -> Posterior:
        """An uncoupled model. The Gaussian one with finite-size noise mixes slowly. So it starts
        from its white-noise fit, and stops once it is clearly worse than `best_free_energy`."""
        key = (population, noise, 1)
        if key != ("gaussian", "finite-size", 1):
            return self.posterior(*key)
        guide = self.posterior(population, "white")
        start = box_near_white_noise_fit(self.model(*key), self._start_box(key), guide)
        return self._sample(key, start, best_free_energy)

    def optimiser_gain(self, population: str, noise: str, posterior: Posterior) -> float:
        """By how much a plain optimiser beats that model's best draw, in log likelihood."""
        key = (population, noise, 1)
        return optimiser_gain(posterior, self._start_box(key), self._rng(*key))

    def excludes_plateau(self, noise: str) -> bool:
        """Whether the coupled model's posterior leaves out the rates that `t` does not resolve."""
        box = self.posterior("coupled", noise).model.box
        return not np.array_equal(box, self.model("coupled", noise).box)

    def values(self, noise: str) -> dict[str, Array]:
        """The coupled model's draws, in the units of the data."""
        posterior = self.posterior("coupled", noise)
        values = posterior.model.values(posterior.theta)
        return {name: value / self._unit(name) for name, value in values.items()}

    def mode(self, noise: str) -> dict[str, float]:
        """The coupled model's best values, with R0 even if it was given."""
        posterior = self.posterior("coupled", noise)
        values = {"R0": self.bounds["R0"][0]} | posterior.model.values(posterior.best)
        return {name: float(value / self._unit(name)) for name, value in values.items()}

    def innovations(self, noise: str) -> Array:
        posterior = self.posterior("coupled", noise)
        return posterior.model.innovations(posterior.best)

    def _model(self, limits: Bounds, population: str, noise: str, widening: int) -> Model:
        bounds = {name: np.array(pair) for name, pair in limits.items()}
        bounds["spread"] = np.array([0, bounds["gamma"][1]])
        anchor = np.clip(0.0, *bounds["K"])
        bounds["K"] = anchor + widening * (bounds["K"] - anchor)
        scaled = {name: tuple(pair * self._unit(name)) for name, pair in bounds.items()}
        data = observations((self.t - self.origin) / self._unit("K"), self.y)
        wide = any(
            max(map(abs, self.bounds[name])) > self.defaults[name][1] for name in ("K", "gamma")
        )
        knee = float(self.defaults["gamma"][1] * self._unit("gamma")) if wide else 0.0
        return build_model(data, population, noise, scaled, knee)

    def _sample(self, key: Key, start: Array, best_free_energy: float = math.inf) -> Posterior:
        rng = self._rng(*key)
        unrestricted = sample_from_box(self.model(*key), start, rng, best_free_energy)
        resolved = self._model(narrowed(self.bounds, self.resolved), *key)
        return without_plateau(unrestricted, resolved, start, rng, best_free_energy)

    def _start_box(self, key: Key) -> Array:
        """The part of a model's box that the default priors share, where the data's scale is.

        A fast OU process can stand in for white noise, in a minor mode that is hard to leave. So
        only the slower half of its rates is included.
        """
        defaults = {name: self.defaults[name] for name in self.user_priors}
        slowest, fastest = self.defaults["ou_rate"]
        defaults["ou_rate"] = (slowest, math.sqrt(slowest * fastest))
        return self._model(narrowed(self.bounds, defaults), *key).box

    def _rng(self, population: str, noise: str, widening: int) -> np.random.Generator:
        stream = (list(POPULATIONS).index(population), list(NOISES).index(noise), widening)
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=stream))

    def _unit(self, name: str) -> float:
        """What turns a parameter from the units of the data into those of the sampler."""
        return self.t[-1] - self.origin if name in RATES else 1.0


def build_problem(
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
    defaults = default_bounds(t, y)
    bounds = defaults | dict(known or {}) | users
    return Problem(
        t,
        y,
        t[0] if origin is None else origin,
        bounds,
        defaults,
        resolved_bounds(t),
        list(users),
        seed,
    )
