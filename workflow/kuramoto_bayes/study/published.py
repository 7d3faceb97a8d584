"""Means over the 1000 seeds of each condition in figures 2 and 4 of Kato et al.

Computed from the results that the authors share at github.com/yuu-kato/EMC_kuramoto_2025
(MIT licence, © 2025 Yusuke Kato). They are quoted for comparison, and enter no result.
"""

import numpy as np

SETTING = {"K": 0.05, "gamma": 0.08, "points": 101, "duration": 50}
_CONDITIONS = {"sigma": np.logspace(-3, -0.5, 6), "N": np.logspace(1, 5, 5)}
_MEANS_OF_K: dict[str, dict[str, tuple[float, ...]]] = {
    "sigma": {
        "estimate": (0.0500, 0.0501, 0.0501, 0.0508, 0.0503, 0.0507),
        "error": (0.000251, 0.00085, 0.00265, 0.00809, 0.0271, 0.0854),
        "variance": (1.54e-6, 1.82e-5, 0.000149, 0.00132, 0.011, 0.0845),
        "ratio": (0.265, 0.268, 0.254, 0.235, 0.264, 0.300),
    },
    "N": {
        "estimate": (0.191, 0.0961, 0.0555, 0.0504, 0.0503),
        "error": (0.166, 0.0762, 0.0241, 0.0074, 0.00236),
        "variance": (0.00853, 0.00276, 0.000304, 3.28e-5, 4.26e-6),
        "ratio": (2.12, 1.62, 1.67, 1.70, 1.76),
    },
}


def published_mean(column: str, quantity: str, value: float) -> float:
    """Of a quantity of K, where `column` ("sigma" or "N") has `value`. NaN if not in the paper."""
    (match,) = np.nonzero(np.isclose(_CONDITIONS[column], value, rtol=0.01))
    return _MEANS_OF_K[column][quantity][match[0]] if len(match) else np.nan
