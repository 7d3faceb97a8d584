"""The evidence of a model from its posterior draws, by bridge sampling."""

import math
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.sampling.diagnostics import variance_of_mean
from kuramoto_bayes.sampling.energy import Target, energies
from kuramoto_bayes.sampling.mixtures import Mixture

EVIDENCE, STRONG_EVIDENCE = math.log(10), math.log(100)  # as log Bayes factors
_REFERENCE_DRAWS = 4096
_MOST_ITERATIONS, _TOLERANCE = 100, 1e-4
_LARGEST_EXPONENT = 300


class Evidence(NamedTuple):
    free_energy: float  # −log evidence
    error: float  # its Monte Carlo standard error


def bridge_sampling(
    target: Target, kept: Array, other_end: Mixture, rng: np.random.Generator
) -> Evidence:
    """Meng and Wong's (1996) optimal bridge, with Frühwirth-Schnatter's (2004) error.

    `kept` is step × (parameters, energy) × chain. The `other_end` of the bridge must come from
    earlier draws than these.
    """
    low, high = target.box.T
    log_volume = np.log(high - low).sum()
    draws = other_end.draw(_REFERENCE_DRAWS, rng)
    inside = ((draws > low[:, None]) & (draws < high[:, None])).all(axis=0)
    energy = np.full(_REFERENCE_DRAWS, np.inf)
    energy[inside] = energies(target.likelihood, draws[:, inside])
    reference = -energy - log_volume - other_end.log_density(draws)
    densities = other_end.log_density(kept[:, :-1].transpose(1, 0, 2).reshape(len(low), -1))
    posterior = -kept[:, -1] - log_volume - densities.reshape(len(kept), -1)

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
