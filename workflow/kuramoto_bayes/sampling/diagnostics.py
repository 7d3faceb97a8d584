"""Whether a chain is long enough, and whether the prior rather than the data shapes a result."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.fluctuations import autocovariance
from kuramoto_bayes.sampling.result import Marginal

FEWEST_EFFECTIVE_SAMPLES = 200
_EDGE_MARGIN = 0.05  # of the width of the 95% interval


def variance_of_mean(series: Array) -> float:
    """The squared Monte Carlo error of a chain's mean: Geyer's (1992) initial monotone sequence."""
    covariance = autocovariance(series)
    pairs = covariance[:-1:2] + covariance[1::2]
    total = 2 * np.minimum.accumulate(np.maximum(pairs, 0)).sum() - covariance[0]
    return float(max(total, covariance[0]) / len(series))


def effective_sample_size(draws: Array) -> float:
    """Of one chain, or of the pooled columns of a step × chain array.

    Chains that exchange states are not independent, so the error is that of their running mean.
    """
    error = variance_of_mean(draws.reshape(len(draws), -1).mean(axis=1))
    stuck = error == 0 or np.ptp(draws) == 0
    return 1.0 if stuck else float(min(draws.var() / error, draws.size))


def short_chain_warnings(ess: float, remedy: str) -> list[str]:
    if ess >= FEWEST_EFFECTIVE_SAMPLES:
        return []
    return [f"The chain is too short: it holds only {ess:.0f} effective samples. {remedy}"]


def pressed_edges(posterior: Marginal, low: float, high: float) -> tuple[bool, bool]:
    """Whether the posterior is cut by the lower and by the upper bound of a flat prior.

    A Gaussian counts as cut when the bound is within about 1.5 SD of its peak.
    """
    margin = _EDGE_MARGIN * posterior.width
    return posterior.low - low < margin, high - posterior.high < margin


def edge_warning(name: str, bound: float) -> str:
    return (
        f"The posterior of {name} presses on the edge of its prior at {bound:.3g}, "
        "so the intervals depend on that bound."
    )
