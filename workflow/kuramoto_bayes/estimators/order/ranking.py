"""Fit several models to the same points with one noise model, and order them by evidence."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.order.diagnostics import is_smooth
from kuramoto_bayes.estimators.order.problem import Fitted, Problem
from kuramoto_bayes.estimators.order.search import Effort
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.noise.registry import NOISES, suits
from kuramoto_bayes.progress import progress

_PHYSICAL, _GENERAL = "finite-size", "ou"  # the noise models with a memory
_FEWEST_FAST = 20  # oscillators, that turn by about a radian between two points
_ENOUGH_FOR_A_CURVE = 24  # points
_FAR_BEHIND = 7  # in log evidence. From there on, a short chain will do.


class Ranking(NamedTuple):
    problem: Problem  # with the points that were kept
    fits: list[Fitted]  # the best first

    @property
    def leads(self) -> Array:
        """That of the best model over each, in log evidence."""
        return np.array([each.free_energy - self.fits[0].free_energy for each in self.fits])

    @property
    def probabilities(self) -> Array:
        return np.exp(-self.leads) / np.exp(-self.leads).sum()


def rank(problem: Problem, models: Sequence[Model], noise: str) -> Ranking:
    """With "auto", the noise is that of a finite population if every model has a field, unless the
    best one much prefers an Ornstein–Uhlenbeck process."""
    if noise != "auto":
        for model in (each for each in models if not suits(noise, each)):
            raise InputError(
                f"{model.origin} has no field, so it has no {noise} noise. Use the noise "
                f"{_GENERAL} or auto, or give the model by its field."
            )
        return _ranked(problem, models, noise)
    if not all(suits(_PHYSICAL, model) for model in models):
        return _ranked(problem, models, _GENERAL)
    ranking = _ranked(problem, models, _PHYSICAL)
    best = ranking.fits[0]
    to_beat = best.free_energy - math.log(NOISES[_PHYSICAL].prior_odds)
    if ranking.problem.fit(best.model, _GENERAL, Effort(True, to_beat)).free_energy < to_beat:
        return _ranked(ranking.problem, models, _GENERAL)
    return ranking


def _ranked(problem: Problem, models: Sequence[Model], noise: str) -> Ranking:
    """A noise with a memory takes points that are too close for independent ones, so they are
    thinned until the best model's prediction errors are independent."""
    fits: list[Fitted] = []
    for model in progress(models, len(models), "models"):
        least = min((each.free_energy for each in fits), default=math.inf)
        fits.append(problem.fit(model, noise, Effort(True, least + _FAR_BEHIND)))
    fits.sort(key=lambda each: each.free_energy)
    thinned = problem
    while noise != "white" and thinned.can_be_thinned:
        if not (_shows_single_oscillators(thinned, fits[0]) or _is_too_smooth(thinned, fits[0])):
            break
        thinned = thinned.thinned
    return Ranking(problem, fits) if thinned is problem else _ranked(thinned, models, noise)


def _shows_single_oscillators(problem: Problem, best: Fitted) -> bool:
    """Over a short interval, R changes only through the few oscillators that are fast enough to
    turn in it. Their frequencies are chance, but would count as evidence on the model. Where their
    noise exceeds that of the measurement, close points say little else."""
    is_signal = "scale" in best.priors.keys() - best.model.parameters
    if best.noise != _PHYSICAL or is_signal or len(problem.t) < 2 * _ENOUGH_FOR_A_CURVE:
        return False
    N, sigma = (np.median(best.draws.get(name, best.mode[name])) for name in ("N", "sigma"))
    turn = problem.scales.rate * problem.scales.interval * problem.stride
    return bool(N * turn < _FEWEST_FAST and turn / N > sigma**2)


def _is_too_smooth(problem: Problem, best: Fitted) -> bool:
    """The noise of Gaussian frequencies is itself smooth, so on filtered data they would win for
    their noise alone. They are therefore judged with a rough one."""
    is_noise_smooth = best.model.has_gaussian_frequencies and best.noise == _PHYSICAL
    noise = _GENERAL if is_noise_smooth else best.noise
    return is_smooth(problem.fit(best.model, noise, Effort(True)).innovations)
