"""The posterior of the cell-level model, and the evidence of its rivals."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.cells.phase_filter import Laws, log_likelihoods
from kuramoto_bayes.estimators.cells.priors import FALSE_PULL, TAILED, Prior
from kuramoto_bayes.estimators.cells.replicas import own_frequencies
from kuramoto_bayes.estimators.cells.tracks import Tracks
from kuramoto_bayes.sampling.importance import Weighted, weigh
from kuramoto_bayes.sampling.scoring import Mode, climb, highest, log_posterior

_STRONG = 2.5  # a K to start from, since a strong pull on noisy phases can resemble none
_ESS, _RIVAL_ESS = 400, 100
_DRAWS, _STAND_INS = 2000, 301
_BY_ERROR = 0.8  # about 1.75 times the median of χ²
# The method's error, as a share of K. It is larger in a steady population, where K rests on the
# cells' fluctuations alone, and trades against the spread of their frequencies.
_SCALE_ERROR, _MORE_IF_STEADY = 0.05, 0.08
# Cells that slip by over a radian in a window are read less well, and mimic a pull. This is the
# error of K for each further radian that the fastest-slipping tenth of the cells exceed.
_TAIL_ERROR = 0.035


@dataclass(frozen=True)
class Model:
    """A prior, and the cells to which it is applied. Each counts as much as its weight."""

    tracks: Tracks
    weights: Array
    prior: Prior

    def units(self, x: Array) -> Array:
        return log_likelihoods(self.tracks, self.prior.laws(x))

    def fit(self, rng: np.random.Generator, ess: float = _ESS, near: Array = TAILED) -> "Posterior":
        starts = [self.prior.start(0), self.prior.start(0, near)]
        starts += [self.prior.start(_STRONG)] if self.prior.K_range else []
        modes = [climb(self.units, self.weights, x) for x in starts]
        weighted = weigh(partial(log_posterior, self.units, self.weights), modes, ess, rng)
        return Posterior(self, highest(modes), weighted)


class Posterior(NamedTuple):
    """Rates are per window."""

    model: Model
    mode: Mode
    weighted: Weighted

    @property
    def log_evidence(self) -> float:
        return self.weighted.log_evidence

    def widened(self, times: float) -> float:
        """What the log evidence gains if the prior on K is that many times as wide."""
        prior = self.model.prior
        K = prior.laws(self.weighted.x).K
        ratio = np.exp(prior.log_shape(K / times) - prior.log_shape(K)) / times
        return float(np.log(self.weighted.weights @ ratio))

    def rival(self, rng: np.random.Generator, **changes: Any) -> "Posterior":
        """The fit under another prior. It starts from this one too, so as to lose fairly."""
        model = replace(self.model, prior=self.model.prior._replace(**changes))
        return model.fit(rng, _RIVAL_ESS, self.mode.x)

    def laws(self, count: int, rng: np.random.Generator) -> Laws:
        return self.model.prior.laws(self.weighted.resample(count, rng))

    def rates(self, rng: np.random.Generator) -> tuple[dict[str, Array], dict[str, float]]:
        """Draws and modes of what is reported. K allows for the errors of the method itself."""
        laws = self.model.prior.laws(np.vstack([self.mode.x, self.weighted.resample(_DRAWS, rng)]))
        cells = rng.choice(self.model.tracks.seen.shape[1], (len(laws.K), _STAND_INS))
        omega = own_frequencies(self.model.tracks, laws, cells, rng)[0]
        slip = np.abs(omega - np.median(omega, axis=1)[:, None])
        spread, tail = np.quantile(slip, [0.5, 0.9], axis=1)
        share = np.exp(laws.log_share)
        D = laws.D * (share * laws.roughness).sum(axis=1) / share.sum(axis=1)
        scale = _SCALE_ERROR + _MORE_IF_STEADY * self.model.tracks.steadiness
        false_pull = np.hypot(FALSE_PULL, _TAIL_ERROR * np.maximum(tail - 1, 0))
        error = np.hypot(false_pull, scale * laws.K) * np.r_[0, rng.normal(size=_DRAWS)]
        rates = {"K": laws.K + error, "gamma": D + spread, "D": D, "spread": spread}
        if self.model.prior.driven:
            rates["drive"] = np.hypot(laws.drive_x, laws.drive_y)
        return {k: v[1:] for k, v in rates.items()}, {k: float(v[0]) for k, v in rates.items()}

    @property
    def cells_move(self) -> bool:
        """Whether cells end further from where they began than the errors of two readings explain.
        If not, they keep their places whatever K is."""
        tracks, laws = self.model.tracks, self.model.prior.laws(self.mode.x[None])
        first, last = tracks.at_ends(tracks.distance)
        error = laws.noise * laws.at_ends * tracks.at_ends(tracks.weight)
        moved = np.median(np.angle(np.exp(1j * (last - first))) ** 2 / error.sum(axis=0))
        return bool(moved > _BY_ERROR)

    def halves(self, rng: np.random.Generator) -> Array:
        """K in two random halves of the cells: half × (low, mode, high), by Laplace's method."""
        model = self.model
        side = rng.permutation(len(model.weights)) % 2
        found = []
        for half in (0, 1):
            mode = climb(model.units, model.weights * (side == half), self.mode.x)
            reach = mode.covariance[0] / np.sqrt(mode.covariance[0, 0])
            found.append(model.prior.laws(mode.x + np.outer([-1.96, 0, 1.96], reach)).K)
        return np.array(found)
