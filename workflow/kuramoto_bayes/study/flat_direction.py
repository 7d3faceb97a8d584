"""The direction in (K, γ) along which the curve hardly changes: Appendix C and figure 8."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from kuramoto_bayes.dynamics.ott_antonsen import oa_solution


def analytic_slope(K: float, gamma: float, duration: float) -> float:
    """tan θ*, from the weakest eigenvector of the paper's matrix [[ζ, η], [η, κ]]."""
    nodes, weights = np.polynomial.legendre.leggauss(200)
    t, h = duration * (nodes + 1) / 2, 1e-5 * gamma
    gradient = np.array(
        [
            oa_solution(t, K + h, gamma) - oa_solution(t, K - h, gamma),
            oa_solution(t, K, gamma + h) - oa_solution(t, K, gamma - h),
        ]
    )
    weakest = np.linalg.eigh((gradient * weights) @ gradient.T).eigenvectors[:, 0]
    return float(weakest[1] / weakest[0])


def ridge_curves(model: Mapping[str, Any], settings: Mapping[str, Any]) -> list[dict[str, Any]]:
    """A row for each of some evenly spaced points on a line through the true values."""
    analytic = analytic_slope(model["K"], model["gamma"], model["duration"])
    slope = analytic if settings["slope"] is None else settings["slope"]
    t, rows = np.linspace(0, model["duration"], 201), []
    true_curve = oa_solution(t, model["K"], model["gamma"])
    for shift in np.linspace(-1, 1, settings["curves"]) * settings["K_half_range"]:
        K, gamma = model["K"] + shift, max(model["gamma"] + slope * shift, 0.0)
        R = oa_solution(t, K, gamma)
        line = {"K": K, "gamma": gamma, "slope": slope, "analytic_slope": analytic}
        rows.append(line | {"t": t, "R": R, "difference": R - true_curve})
    return rows
