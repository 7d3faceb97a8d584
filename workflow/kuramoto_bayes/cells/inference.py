"""The posterior of the cell-level model for one way of reading, and the evidence of its rivals."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.model import Model
from kuramoto_bayes.cells.parameters import Parameters, with_coordinates
from kuramoto_bayes.sampling.importance import WeightedDraws, importance_sample
from kuramoto_bayes.sampling.modes import Mode, highest
from kuramoto_bayes.sampling.result import TAILS

# A stronger pull on more unequal cells fits almost as well, and an optimiser stalls on that ridge.
# So it is first followed through these values of K.
_RIDGE: tuple[float, ...] = (0.4, 1.2, 3.0)
# At each the shape of the frequencies starts afresh, or one that suits a weak pull would stay.
_ONE_PEAK = dict.fromkeys(("wide_share", "peak_separation", "fast_peak_share"), 0.0)
_SHORT_MEMORY = 3.0  # the coordinate of frequencies that last two cycles: a mode of uncoupled cells
_HOPELESS = 25.0  # the fall of the log density along it, after which it is left
_BETTER = 0.5  # in log density, by which a mode counts as another
_CONTESTED = 3.0  # a lead in log density that may end as evidence for coupling
_ESS, _RIVAL_ESS = 60, 15
_DECISIVE = 15.0  # a lead in log density so large that a rough Bayes factor will do
_CHECKED = 16  # draws, at which a coreset is compared with all cells
_STRETCH = (0.6, 1.3)
_MOVED = 0.8  # about 1.75 times the median of χ²
_Z95 = 1.96


class Posterior(NamedTuple):
    """Rates are per window."""

    model: Model
    mode: Mode
    weighted: WeightedDraws

    @property
    def log_evidence(self) -> float:
        return self.weighted.log_evidence

    @property
    def best(self) -> Parameters:
        return self.model.prior.parameters(self.mode.x[None])

    def skewed(self, mode: Mode) -> Mode:
        """Another posterior's mode, moved and stretched as this one's draws are from its own."""
        x, weights, _ = self.weighted
        mean, laplace_sd = weights @ x, np.sqrt(np.diag(self.mode.covariance))
        shift = np.clip((mean - self.mode.x) / laplace_sd, -1, 1)
        stretch = np.clip(np.sqrt(weights @ (x - mean) ** 2) / laplace_sd, *_STRETCH)
        moved = mode.x + shift * np.sqrt(np.diag(mode.covariance))
        return Mode(moved, mode.covariance * np.outer(stretch, stretch), mode.log_density)

    def draws(self, count: int, rng: np.random.Generator) -> Parameters:
        return self.model.prior.parameters(self.weighted.resample(count, rng))

    def reaches(self, K: float) -> bool:
        """Whether the 95% interval goes as high."""
        above = self.model.prior.K_at(self.weighted.x[:, 0]) > K
        return bool(self.weighted.weights @ above > TAILS[0])

    def gain_of_wider_prior(self, times: float) -> float:
        """What the log evidence gains if the prior on K is that many times as wide."""
        prior = self.model.prior
        K = prior.K_at(self.weighted.x[:, 0])
        ratio = np.exp(prior.log_shape(K / times) - prior.log_shape(K)) / times
        return float(np.log(self.weighted.weights @ ratio))

    @property
    def cells_move(self) -> bool:
        """Whether cells end further from where they began than the errors of two readings explain.
        If not, they keep their places whatever K is."""
        tracks = self.model.tracks
        first, last = np.take_along_axis(tracks.lead, tracks.ends, 0)
        moved = np.median(np.angle(np.exp(1j * (last - first))) ** 2)
        return bool(moved > _MOVED * 2 * self.best.error_sd[0] ** 2)

    def halves(self, rng: np.random.Generator) -> Array:
        """K in two random halves of the cells: half × (low, mode, high), by Laplace's method."""
        side, found = rng.permutation(len(self.model.weights)) % 2, []
        for half in (0, 1):
            model = self.model.weighted(self.model.weights * (side == half))
            mode = model.mode_near(self.mode.x)
            reach = _Z95 * math.sqrt(mode.covariance[0, 0])
            found.append(model.prior.K_at(mode.x[0] + np.array([-reach, 0, reach])))
        return np.array(found)


def _sample(
    model: Model,
    modes: Sequence[Mode],
    ess: float,
    rng: np.random.Generator,
    like: Posterior | None = None,
) -> Posterior:
    """A posterior that is `like` this one shows where the mass lies, relative to the mode."""
    while True:
        best = highest(modes)
        starts = [like.skewed(mode) if like and mode is best else mode for mode in modes]
        weighted = importance_sample(model.log_density, starts, ess, rng)
        if model.is_whole or model.agrees_with_whole(draws := weighted.resample(_CHECKED, rng)):
            return Posterior(model, best, weighted)
        model = model.enlarged(best, draws, rng)
        modes = [model.mode_near(x) for x in (best.x, draws[0])]


class Comparison(NamedTuple):
    """The coupled model, and its rivals. Each has every freedom of it but the one it lacks."""

    coupled: Posterior
    uncoupled: Posterior  # the better of those without coupling, with a drive or without
    undriven: Posterior | None = None  # only where a drive is declared
    neither: Posterior | None = None


def compare(model: Model, rng: np.random.Generator, like: Comparison | None = None) -> Comparison:
    """`like` is the result for another reading of the same recording, whose modes lie near."""
    model = model.for_search(rng)
    free, origin = model.with_prior(K_range=None), np.zeros(1)
    without_pull = free.mode_near(like.uncoupled.mode.x if like else origin)
    modes = [model.mode_near(without_pull.x, K=0.0)]
    ridge = _RIDGE
    if like:
        modes.append(model.mode_near(like.coupled.mode.x))
        ridge = _RIDGE[1:2] if like.coupled.reaches(_RIDGE[1] / 2) else ()
    for K in ridge:
        if modes[-1].log_density > highest(modes).log_density - _HOPELESS:
            modes.append(model.mode_near(with_coordinates(modes[-1].x, **_ONE_PEAK), K))
    modes.append(model.mode_near(highest(modes).x))
    # Each model also starts from the best of the other, so that neither loses by a local mode.
    best = highest(modes)
    lead, free_modes = (
        best.log_density + best.x[0] ** 2 / 2 - without_pull.log_density,
        [without_pull],
    )
    if lead > _BETTER:
        free_modes.append(free.mode_near(best.x))
    if lead > _CONTESTED and not like:
        free_modes.append(free.mode_near(with_coordinates(best.x, frequency_memory=_SHORT_MEMORY)))
    if highest(free_modes).log_density > without_pull.log_density + _BETTER:
        modes.append(model.mode_near(highest(free_modes).x, K=0.0))
    coupled = _sample(*model.refined(modes, rng), _ESS, rng, like.coupled if like else None)

    def rival(other: Model, found: Sequence[Mode]) -> Posterior:
        other, found = other.refined(found, rng)
        if not other.is_whole:  # all cells may have shown the coupled model a mode that few do not
            across = replace(coupled.model, prior=other.prior).mode_near(coupled.mode.x)
            if other.whole.log_density(across.x[None])[0] > highest(found).log_density + _BETTER:
                both = (other, found), other.refined([across], rng)
                other, found = max(both, key=lambda each: highest(each[1]).log_density)
        lead = coupled.mode.log_density - highest(found).log_density
        return _sample(other, found, 1 if lead > _DECISIVE else _RIVAL_ESS, rng)

    uncoupled = rival(free, free_modes)
    if not model.prior.driven:
        return Comparison(coupled, uncoupled)
    undriven, neither = (
        rival(other, [other.mode_near(x) for x in (origin, coupled.mode.x)])
        for other in (model.with_prior(driven=False), free.with_prior(driven=False))
    )
    better = max(uncoupled, neither, key=lambda each: each.log_evidence)
    return Comparison(coupled, better, undriven, neither)
