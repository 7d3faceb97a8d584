"""Fit one series with several noise models, and weigh coupling against its uncoupled rivals."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.inference.cautions import noise_warnings, prior_warnings, undetermined
from kuramoto_bayes.inference.diagnostics import short_chain_warnings
from kuramoto_bayes.inference.likelihood import NOISES, POPULATIONS, Bounds, build_model
from kuramoto_bayes.inference.observations import observations
from kuramoto_bayes.inference.parameters import TIME_POWERS
from kuramoto_bayes.inference.priors import checked_priors, default_bounds
from kuramoto_bayes.inference.result import Fit, Marginal
from kuramoto_bayes.inference.tempering import Posterior, sample_posterior

WIDENING = 4  # of the prior on K, to see how much the Bayes factor owes to it


class Comparison:
    """The models of one series. Each is sampled at most once, from a random stream of its own, so
    that its result does not depend on which others are asked for.

    R0 is the value at `origin`, the first time unless given. `known` replaces default bounds
    without counting as a user's prior.
    """

    def __init__(
        self,
        t: Array,
        y: Array,
        seed: Sequence[int],
        priors: Mapping[str, Sequence[float]] | None = None,
        known: Bounds | None = None,
        origin: float | None = None,
    ) -> None:
        origin = t[0] if origin is None else origin
        self._y, self._seed, self._span = y, seed, t[-1] - origin
        self._data = observations((t - origin) / self._span, y)
        self._users = checked_priors(priors or {})
        self.bounds = default_bounds(t, y) | dict(known or {}) | self._users
        self._posteriors: dict[tuple[str, str, int], Posterior] = {}

    def posterior(self, population: str, noise: str, widening: int = 1) -> Posterior:
        key = (population, noise, widening)
        if key not in self._posteriors:
            bounds = {name: np.array(pair) for name, pair in self.bounds.items()}
            bounds["spread"] = np.array([0, bounds["gamma"][1]])
            bounds["K"] = _widen(bounds["K"], widening)
            scaled = {name: tuple(pair * self._unit(name)) for name, pair in bounds.items()}
            stream = (list(POPULATIONS).index(population), list(NOISES).index(noise), widening)
            rng = np.random.default_rng(np.random.SeedSequence(self._seed, spawn_key=stream))
            model = build_model(self._data, population, noise, scaled)
            self._posteriors[key] = sample_posterior(model, rng)
        return self._posteriors[key]

    def innovations(self, noise: str) -> Array:
        posterior = self.posterior("coupled", noise)
        return posterior.model.innovations(posterior.best)

    def fit(self, noise: str, compare: bool = True) -> Fit:
        """The coupled model with `noise`, or for "auto" with the noise of highest evidence."""
        noises = list(NOISES) if noise == "auto" else [noise]
        evidence = {name: self.posterior("coupled", name).evidence for name in noises}
        chosen = min(noises, key=evidence.__getitem__)
        posterior = self.posterior("coupled", chosen)
        samples, best = self._values(posterior), self._values(posterior, best=True)
        summary: dict[str, Any] = {}
        for name in ("K", "gamma", "R0"):
            if name in samples:
                summary |= Marginal.of(samples[name]).entries(name, float(best[name]))
        summary |= {
            "K_determined": "K" not in undetermined(samples, self.bounds),
            "probability_above_threshold": float(np.mean(samples["K"] > 2 * samples["gamma"])),
            "noise": chosen,
            "sigma_hat": float(np.median(samples["sigma"])),
            "ess": posterior.ess,
            "free_energy": posterior.evidence.free_energy,
            "free_energy_error": posterior.evidence.error,
        }
        if noise == "auto":
            for name, (value, error) in evidence.items():
                key = "free_energy_" + name.replace("-", "_")
                summary |= {key: value, f"{key}_error": error}
        if "finite-size" in noises:
            N = self._values(self.posterior("coupled", "finite-size"))["N"]
            size = float(np.median(N))
            if chosen == "finite-size":
                summary |= {"N_hat": size, "N_low": Marginal.of(N).low}
                summary["N_high"] = Marginal.of(N).high
        else:
            size = math.nan
        if compare:
            summary |= self._bayes_factor(chosen, noises)
        exact = summary["sigma_hat"] if chosen == "white" else self._fluctuation(samples)
        summary["warnings"] = [
            *noise_warnings(self._y, self.innovations(chosen), exact, size),
            *prior_warnings(samples, self.bounds, list(self._users)),
            *short_chain_warnings(posterior.ess, "Narrower priors may help."),
        ]
        return Fit(summary, samples, posterior.ladder)

    def _bayes_factor(self, chosen: str, noises: list[str]) -> dict[str, Any]:
        rivals = {
            (population, noise): self.posterior(population, noise).evidence
            for population in ("lorentzian", "gaussian")
            for noise in noises
        }
        best = min(rivals, key=rivals.__getitem__)
        coupled = self.posterior("coupled", chosen).evidence
        wide = self.posterior("coupled", chosen, WIDENING).evidence
        return {
            "log_bayes_factor": rivals[best].free_energy - coupled.free_energy,
            "log_bayes_factor_error": math.hypot(rivals[best].error, coupled.error),
            "log_bayes_factor_wide_prior": rivals[best].free_energy - wide.free_energy,
            "uncoupled_model": best[0],
        }

    def _fluctuation(self, samples: dict[str, Array]) -> float:
        """The noise of every kind, to tell an exact fit whichever model was chosen."""
        extra = samples["ou_sd"] / 10 if "ou_sd" in samples else samples["N"] ** -0.5 / 100
        return float(np.median(np.hypot(samples["sigma"], extra)))

    def _unit(self, name: str) -> float:
        return self._span ** -TIME_POWERS.get(name, 0)

    def _values(self, posterior: Posterior, best: bool = False) -> dict[str, Array]:
        values = posterior.model.values(posterior.best if best else posterior.theta)
        return {name: value / self._unit(name) for name, value in values.items()}


def _widen(bounds: Array, factor: int) -> Array:
    """Away from 0 if the range holds it, so that a one-sided prior keeps its side."""
    anchor = np.clip(0.0, *bounds)
    return anchor + factor * (bounds - anchor)
