"""The Kuramoto model for two shapes of the frequencies, weighed by their evidence."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.order.diagnostics import FEW_OSCILLATORS, is_smooth
from kuramoto_bayes.estimators.order.problem import Fitted, Problem
from kuramoto_bayes.estimators.order.search import Effort
from kuramoto_bayes.models.catalogue import load_model
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.noise.registry import NOISES
from kuramoto_bayes.noise.sampling_error import DIFFUSION_SHARE, PACE

GAUSSIAN_SHARE = "gaussian_share"


def _voigt(name: str, field: str, parameters: dict[str, list[str]]) -> Model:
    """From a Lorentzian at a share of 0 to a Gaussian at 1. Phase diffusion, and dephasing that
    began before the record, put a Gaussian population in between. The power keeps the threshold of
    synchrony within 1% of K = 2γ, so γ means the same for every share."""
    width = [f"gamma*(1 - {GAUSSIAN_SHARE})", f"gamma*sqrt(pi/2)*{GAUSSIAN_SHARE}**0.6"]
    content = {"name": name, "field": field, "frequencies": "voigt", "width": width}
    priors = {**parameters, "gamma": [0, "10*rate"], GAUSSIAN_SHARE: {"near_one": [0, 1]}}
    return load_model(content | {"parameters": priors})


COUPLED = {
    "lorentzian": load_model("kuramoto"),
    "gaussian": _voigt("voigt", "K*Z", {"K": ["-20*rate", "20*rate"]}),
}
UNCOUPLED = {"lorentzian": load_model("uncoupled"), "gaussian": _voigt("uncoupled-voigt", "0", {})}


@dataclass(frozen=True)
class Choice:
    """The coupled models of the points that were kept, each with its own best noise model."""

    problem: Problem
    noises: list[str]  # from which it was chosen
    lorentzian: Fitted
    gaussian: Fitted | None

    @property
    def probability_gaussian(self) -> float:
        if self.gaussian is None:
            return 0.0
        log_odds = _with_prior_odds(self.lorentzian) - _with_prior_odds(self.gaussian)
        return (1 + math.tanh(log_odds / 2)) / 2

    @property
    def leader(self) -> Fitted:
        is_gaussian = self.probability_gaussian > 0.5
        return self.gaussian if self.gaussian and is_gaussian else self.lorentzian

    @cached_property
    def draws(self) -> dict[str, Array]:
        """Each shape gives its share of them. Those of the noise are the leader's alone."""
        draws, rng = self.leader.draws, np.random.default_rng([*self.problem.seed, 2])
        draws = {name: x for name, x in draws.items() if name not in (DIFFUSION_SHARE, PACE)}
        count = len(draws["K"])
        if self.gaussian:
            other = self.lorentzian if self.leader is self.gaussian else self.gaussian
            share = min(self.probability_gaussian, 1 - self.probability_gaussian)
            places = np.flatnonzero(rng.random(count) < share)
            others = other.draws
            picked = rng.integers(len(others["K"]), size=len(places))
            draws.setdefault(GAUSSIAN_SHARE, np.zeros(count))
            for name in draws.keys() & {*self.gaussian.model.parameters, "scale"}:
                draws[name][places] = others[name][picked] if name in others else 0.0
        if "N" in draws and np.median(draws["N"]) < FEW_OSCILLATORS:
            # The filter treats each fluctuation as new information on γ, but a small population
            # has only N frequencies. Those fix log γ to sqrt(2/N) at best (Cramér–Rao).
            moved = draws["gamma"] * np.exp(rng.normal(0, np.sqrt(2 / draws["N"])))
            low, high = self.leader.priors["gamma"].bounds
            draws["gamma"] = np.where((low <= moved) & (moved <= high), moved, draws["gamma"])
        return draws


def choose(problem: Problem, noise: str, compare: bool) -> Choice:
    """`noise` may be "auto". Without `compare`, the frequencies are taken to be Lorentzian.

    Finite-size noise is rough down to the period of the fastest oscillator. Points that are closer
    than that, or smoothed, would pass for very little noise, so every other one is dropped until
    the prediction errors are independent.
    """
    noises = list(NOISES) if noise == "auto" else [noise]
    fits = [problem.fit(COUPLED["lorentzian"], each) for each in noises]
    lorentzian = min(fits, key=_with_prior_odds)
    if "finite-size" in noises and problem.can_be_thinned and is_smooth(lorentzian.innovations):
        return choose(problem.thinned, noise, compare)
    if not compare:
        return Choice(problem, noises, lorentzian, None)
    gaussians: list[Fitted] = []
    for each in reversed(noises):
        to_beat = min(map(_with_prior_odds, [lorentzian, *gaussians])) + _log_odds(each)
        gaussians.append(problem.fit(COUPLED["gaussian"], each, Effort(True, to_beat)))
    return Choice(problem, noises, lorentzian, min(gaussians, key=_with_prior_odds))


def _with_prior_odds(fitted: Fitted) -> float:
    return fitted.free_energy - _log_odds(fitted.noise)


def _log_odds(noise: str) -> float:
    return math.log(NOISES[noise].prior_odds)
