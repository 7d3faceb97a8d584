"""One dataset looked at closely: the numbers of figures 1, 3, 6 and 7."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution
from kuramoto_bayes.sampling.result import Fit


def example_row(
    t: Array, R: Array, fit: Fit, truth: Mapping[str, float], half_range: float
) -> dict[str, Any]:
    """The fit with its data, samples and ladder as lists, and the regression of γ on K.

    The regression leaves out samples more than `half_range` SDs from the MAP.
    """
    summary, K, gamma = fit.summary(), fit.samples["K"], fit.samples["gamma"]
    near = np.abs(K - summary["K_map"]) <= half_range * summary["K_sd"]
    near &= np.abs(gamma - summary["gamma_map"]) <= half_range * summary["gamma_sd"]
    slope = intercept = correlation = np.nan
    if len(np.unique(K[near])) > 2:
        slope, intercept = np.polyfit(K[near], gamma[near], 1)
        correlation = np.corrcoef(K[near], gamma[near])[0, 1]
    return {
        **summary,
        "K_true": truth["K"],
        "gamma_true": truth["gamma"],
        "half_range": half_range,
        "slope": slope,
        "intercept": intercept,
        "correlation": correlation,
        "t": t,
        "R": R,
        "R_fitted": oa_solution(t, summary["K_map"], summary["gamma_map"]),
        "K_samples": K,
        "gamma_samples": gamma,
        **{f"ladder_{name}": column for name, column in fit.ladder.items()},
    }


def convergence(
    t: Array, R: Array, traces: Iterable[Array], truth: Mapping[str, float]
) -> dict[str, Array]:
    """The mean of repeated traces of E with its standard error, and E at the true parameters."""
    count, mean, squares = 0, np.zeros(1), np.zeros(1)
    for count, trace in enumerate(traces, 1):  # Welford's update, so that memory stays flat
        change = trace - mean
        mean = mean + change / count
        squares = squares + change * (trace - mean)
    error = np.sqrt(squares / (count - 1) / count) if count > 1 else np.full(len(mean), np.nan)
    true_error = np.mean((R - oa_solution(t, truth["K"], truth["gamma"])) ** 2) / 2
    return {
        "repeats": np.full(len(mean), count),
        "error_mean": mean.astype(np.float32),
        "error_se": error.astype(np.float32),
        "true_error": np.full(len(mean), true_error),
    }
