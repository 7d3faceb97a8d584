"""The evidence of a model from its posterior draws, by bridge sampling."""

import math
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.sampling.adapted_moves import T_DEGREES
from kuramoto_bayes.sampling.diagnostics import variance_of_mean
from kuramoto_bayes.sampling.energy import Target, energies

EVIDENCE, STRONG_EVIDENCE = math.log(10), math.log(100)  # as log Bayes factors
_REFERENCE_DRAWS = 4096
_MOST_ITERATIONS, _TOLERANCE = 100, 1e-4
_LARGEST_EXPONENT = 300


class Evidence(NamedTuple):
    free_energy: float  # −log evidence
    error: float  # its Monte Carlo standard error


def bridge_sampling(
    model: Target, kept: Array, mean: Array, covariance: Array, rng: np.random.Generator
) -> Evidence:
    """Meng and Wong's (1996) optimal bridge, with Frühwirth-Schnatter's (2004) error.

    `kept` is step × (parameters, energy) × chain. The other end of the bridge is a Student t whose
    `mean` and `covariance` must come from earlier draws than these.
    """
    size, factor = len(mean), np.linalg.cholesky(covariance)
    low, high = model.box.T
    log_normaliser = (
        math.lgamma((T_DEGREES + size) / 2)
        - math.lgamma(T_DEGREES / 2)
        - size / 2 * math.log(T_DEGREES * math.pi)
        - np.log(np.diag(factor) / (high - low)).sum()
    )

    def log_ratio(theta: Array, energy: Array) -> Array:
        """The last axis but one of `theta` runs over the parameters."""
        distance = ((np.linalg.inv(factor) @ (theta - mean[:, None])) ** 2).sum(axis=-2)
        return -energy - log_normaliser + (T_DEGREES + size) / 2 * np.log1p(distance / T_DEGREES)

    t_scale = np.sqrt(T_DEGREES / rng.chisquare(T_DEGREES, _REFERENCE_DRAWS))
    draws = mean[:, None] + factor @ rng.standard_normal((_REFERENCE_DRAWS, size)).T * t_scale
    inside = ((draws > low[:, None]) & (draws < high[:, None])).all(axis=0)
    energy = np.full(_REFERENCE_DRAWS, np.inf)
    energy[inside] = energies(model.likelihood, draws[:, inside])
    reference, posterior = log_ratio(draws, energy), log_ratio(kept[:, :-1], kept[:, -1])

    middle = log_evidence = float(np.median(posterior))
    reference_odds = _clipped_exp(middle - reference)
    posterior_odds = _clipped_exp(posterior - middle)
    # The two samples count equally, as their effective sizes are alike.
    for _ in range(_MOST_ITERATIONS):
        shift = _clipped_exp(np.array(log_evidence - middle))
        reference_weights = 1 / (1 + reference_odds * shift)
        posterior_weights = 1 / (1 + posterior_odds / shift)
        change = math.log(reference_weights.mean() / posterior_weights.mean())
        log_evidence += change
        if abs(change) < _TOLERANCE:
            break
    variance = (reference_weights / reference_weights.mean()).var() / _REFERENCE_DRAWS
    variance += variance_of_mean(posterior_weights.mean(axis=1) / posterior_weights.mean())
    return Evidence(-log_evidence, math.sqrt(variance))


def _clipped_exp(x: Array) -> Array:
    return np.exp(np.clip(x, -_LARGEST_EXPONENT, _LARGEST_EXPONENT))
