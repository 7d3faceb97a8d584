"""The evidence of a model from its posterior draws, by bridge sampling."""

import math
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.sampling.adapted_moves import DEGREES
from kuramoto_bayes.sampling.diagnostics import variance_of_mean
from kuramoto_bayes.sampling.energy import Target, energies

EVIDENCE, STRONG_EVIDENCE = math.log(10), math.log(100)  # as log Bayes factors
_REFERENCE_DRAWS = 4096


class Evidence(NamedTuple):
    free_energy: float  # −log evidence
    error: float  # its Monte Carlo standard error


def bridge(
    model: Target, kept: Array, mean: Array, covariance: Array, rng: np.random.Generator
) -> Evidence:
    """Meng and Wong's (1996) optimal bridge, with Frühwirth-Schnatter's (2004) error.

    `kept` is step × (parameters, energy) × chain. The other end of the bridge is a Student t whose
    `mean` and `covariance` must come from earlier draws than these.
    """
    size, factor = len(mean), np.linalg.cholesky(covariance)
    low, high = model.box.T
    constant = (
        math.lgamma((DEGREES + size) / 2)
        - math.lgamma(DEGREES / 2)
        - size / 2 * math.log(DEGREES * math.pi)
        - np.log(np.diag(factor) / (high - low)).sum()
    )

    def log_ratio(theta: Array, energy: Array) -> Array:
        """The last axis but one of `theta` runs over the parameters."""
        distance = ((np.linalg.inv(factor) @ (theta - mean[:, None])) ** 2).sum(axis=-2)
        return -energy - constant + (DEGREES + size) / 2 * np.log1p(distance / DEGREES)

    stretch = np.sqrt(DEGREES / rng.chisquare(DEGREES, _REFERENCE_DRAWS))
    draws = mean[:, None] + factor @ rng.standard_normal((_REFERENCE_DRAWS, size)).T * stretch
    inside = ((draws > low[:, None]) & (draws < high[:, None])).all(axis=0)
    energy = np.full(_REFERENCE_DRAWS, np.inf)
    energy[inside] = energies(model.likelihood, draws[:, inside])
    reference, posterior = log_ratio(draws, energy), log_ratio(kept[:, :-1], kept[:, -1])

    middle = log_evidence = float(np.median(posterior))
    against_up, against_down = _exp(middle - reference), _exp(posterior - middle)
    for _ in range(100):  # the two ends weigh the same, as their effective sizes are alike
        shift = _exp(np.array(log_evidence - middle))
        up, down = 1 / (1 + against_up * shift), 1 / (1 + against_down / shift)
        change = math.log(up.mean() / down.mean())
        log_evidence += change
        if abs(change) < 1e-4:
            break
    variance = (up / up.mean()).var() / len(up) + variance_of_mean(down.mean(axis=1) / down.mean())
    return Evidence(-log_evidence, math.sqrt(variance))


def _exp(x: Array) -> Array:
    return np.exp(np.clip(x, -300, 300))
