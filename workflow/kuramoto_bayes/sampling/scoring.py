"""The peaks of a posterior whose likelihood is that of Gaussian prediction errors.

Fisher scoring with Levenberg–Marquardt damping climbs from many starts at once. It follows a narrow
ridge in a few steps, where a chain that is still learning its moves would take thousands.
"""

from typing import NamedTuple, Protocol

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.sampling.energy import Target, energies
from kuramoto_bayes.sampling.mixtures import Mixture, definite

_STAGES = ((48, 8), (24, 8), (12, 10))  # how many of the best points climb, and for how many steps
_DRAWS_FOR_A_START = 8
_MOST_GENERATIONS, _SHARE_DRAWN_ANEW = 16, 0.4
_NEGLIGIBLE_FIND = 0.3  # in the log of the mass of all peaks
_DIFFERENCE = 1e-7  # like all lengths here, as a share of the box's side
_PRIOR_CURVATURE = 12.0  # 1/variance of a uniform distribution
_DAMPING_FACTORS = np.array([0.02, 0.2, 1.0, 10.0])  # which are all tried in each step
_FIRST_DAMPING = 1e-2
_NEGLIGIBLE_GAIN = 0.02  # in energy
_SAME_PEAK = 9.0  # the squared distance in SDs, within which two points have climbed one peak
_NEGLIGIBLE_PEAK = 12.0  # how much less log mass than the largest it has
_MOST_PEAKS = 6
_SHRUNK_DECADES = 4


class Predictor(Target, Protocol):
    def errors(self, theta: Array) -> tuple[Array, Array, Array]:
        """The energies, and the prediction errors and their precisions as error × column."""


class _Slopes(NamedTuple):
    energy: Array
    gradient: Array
    information: Array


def scattered(box: Array, count: int, rng: np.random.Generator) -> Array:
    """Points in `box`, as columns. Half of them are moved toward 0 by up to some decades, where
    the rates of the data lie if a prior is far too wide."""
    points = rng.uniform(box[:, :1], box[:, 1:], (len(box), count))
    anchor = np.clip(0.0, box[:, :1], box[:, 1:])
    shrinking = 10 ** -(_SHRUNK_DECADES * rng.random(count) ** 2)
    shrinking[::2] = 1
    spans_zero = (box[:, :1] <= 0) & (box[:, 1:] > 0)
    return np.where(spans_zero, anchor + (points - anchor) * shrinking, points)


def find_peaks(target: Predictor, start: Array, rng: np.random.Generator) -> Mixture:
    """Laplace's approximation at each, the largest first.

    Generations of climbs begin in turn anywhere in the box `start`, and on a peak with some of its
    coordinates drawn anew. That leads off a plateau, such as that of a vanishing noise, and on to
    another frequency. The more peaks there are, the longer the search goes on without a find.
    """
    low, side = target.box[:, 0], np.ptp(target.box, axis=1)
    count, peaks = _STAGES[0][0] * _DRAWS_FOR_A_START, np.empty((0, len(low)))
    log_mass, barren, patience = np.array([-np.inf]), 0, 0
    for generation in range(_MOST_GENERATIONS):
        draws = (scattered(target.box if generation % 2 else start, count, rng).T - low) / side
        if generation % 2:
            parents = peaks[np.arange(count) % _STAGES[0][0] % len(peaks)]
            draws = np.where(rng.random(draws.shape) < _SHARE_DRAWN_ANEW, draws, parents)
        before = np.logaddexp.reduce(log_mass)
        peaks, information, log_mass = _distinct(target, np.vstack([peaks, _climb(target, draws)]))
        barren = barren + 1 if np.logaddexp.reduce(log_mass) < before + _NEGLIGIBLE_FIND else 0
        patience = max(patience, len(peaks))
        if barren >= patience:
            break
    matters = log_mass >= log_mass.max() - _NEGLIGIBLE_PEAK
    peaks, information, log_mass = peaks[matters], information[matters], log_mass[matters]
    mass = np.exp(log_mass - log_mass.max())
    covariance = _inverse(information) * side * side[:, None]
    return Mixture(mass / mass.sum(), low + side * peaks, covariance)


def _climb(target: Predictor, draws: Array) -> Array:
    """From the best of each few `draws`."""
    energy = energies(target.likelihood, _in_box(target, draws)).reshape(_DRAWS_FOR_A_START, -1)
    x = draws[energy.argmin(axis=0) * energy.shape[1] + np.arange(energy.shape[1])]
    energy, damping = energy.min(axis=0), np.full(len(x), _FIRST_DAMPING)
    for count, steps in _STAGES:
        kept = energy.argsort()[:count]
        x, energy, damping = x[kept], energy[kept], damping[kept]
        moving = np.arange(len(x))
        for _ in range(steps):
            before = energy[moving]
            x[moving], energy[moving], damping[moving] = _step(target, x[moving], damping[moving])
            gain = before - energy[moving]
            if not len(moving := moving[(gain == 0) | (gain > _NEGLIGIBLE_GAIN)]):
                break
    return x


def _distinct(target: Predictor, x: Array) -> tuple[Array, Array, Array]:
    """The points that stand for the peaks, with their information and their log mass."""
    energy, _, information = _slopes(target, x)
    log_mass = -energy - np.linalg.slogdet(information)[1] / 2
    peaks: list[int] = []
    for i in np.argsort(-log_mass):
        apart = ((x[i] - x[j]) @ information[i] @ (x[i] - x[j]) > _SAME_PEAK for j in peaks)
        if all(apart):
            peaks.append(i)
    return x[peaks[:_MOST_PEAKS]], information[peaks[:_MOST_PEAKS]], log_mass[peaks[:_MOST_PEAKS]]


def _step(target: Predictor, x: Array, damping: Array) -> tuple[Array, Array, Array]:
    energy, gradient, information = _slopes(target, x)
    identity = np.eye(x.shape[1])
    is_free = ~((x <= _DIFFERENCE) & (gradient > 0) | (x >= 1 - _DIFFERENCE) & (gradient < 0))
    information = np.where(is_free[:, :, None] & is_free[:, None], information, identity)
    dampings = damping * _DAMPING_FACTORS[:, None]
    damped = information * (1 + dampings[:, :, None, None] * identity)
    moves = np.linalg.solve(damped, (gradient * is_free)[:, :, None])[..., 0]
    trials = np.clip(x - moves, _DIFFERENCE, 1 - _DIFFERENCE)
    tried = energies(target.likelihood, _in_box(target, trials)).reshape(dampings.shape)
    best = tried.argmin(axis=0), np.arange(len(x))
    is_better = tried[best] < energy
    return (
        np.where(is_better[:, None], trials[best], x),
        np.minimum(tried[best], energy),
        np.where(is_better, dampings[best], dampings[-1] * _DAMPING_FACTORS[-1]).clip(1e-9, 1e9),
    )


def _slopes(target: Predictor, x: Array) -> _Slopes:
    """By forward differences, toward the middle of the box."""
    count, size = x.shape
    step = np.where(x < 0.5, _DIFFERENCE, -_DIFFERENCE)
    points = np.concatenate([x[:, None], x[:, None] + step[:, None] * np.eye(size)], axis=1)
    energy, errors, precisions = target.errors(_in_box(target, points))
    energy = energy.reshape(count, size + 1)
    errors, precisions = (each.T.reshape(count, size + 1, -1) for each in (errors, precisions))
    with np.errstate(all="ignore"):
        of_mean = (errors[:, 1:] - errors[:, :1]) * np.sqrt(precisions[:, :1])
        of_variance = precisions[:, 1:] / precisions[:, :1] - 1
        information = of_mean @ of_mean.mT + of_variance @ of_variance.mT / 2
        information /= step[:, :, None] * step[:, None]
        gradient = (energy[:, 1:] - energy[:, :1]) / step
    is_sound = np.abs(information).max(axis=(1, 2)) < _DIFFERENCE**-6
    information = np.where(is_sound[:, None, None], information, 0)
    information = information * (1 + 1e-12 * np.eye(size)) + _PRIOR_CURVATURE * np.eye(size)
    return _Slopes(energy[:, 0], np.where(is_sound[:, None], gradient, 0), information)


def _inverse(information: Array) -> Array:
    root = np.linalg.inv(np.linalg.cholesky(information))
    return definite(root.mT @ root)


def _in_box(target: Target, x: Array) -> Array:
    low, high = target.box.T
    return (low + (high - low) * x).reshape(-1, len(low)).T
