"""Statistics over the seeds of the calibration: the numbers of its figure."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from kuramoto_bayes.study.summaries import PARAMETERS

LEVELS = np.append(np.arange(5, 100, 5), 99) / 100  # of the central intervals
_CLOSE_FACTOR = 1.5  # within which an estimate of N counts as close


def coverage(fits: pd.DataFrame, truth: Mapping[str, float]) -> pd.DataFrame:
    """A row per N and noise model. The `_curve` columns give the coverage at each of `levels`."""
    rows = []
    for (N, noise), group in fits.groupby(["N", "noise"], sort=False):
        row = {"N": N, "noise": noise, "seeds": len(group), "levels": LEVELS}
        for name in PARAMETERS:
            distance = 2 * (group[f"{name}_rank"].to_numpy()[:, None] - 0.5)
            held = (group[f"{name}_low"] <= truth[name]) & (truth[name] <= group[f"{name}_high"])
            row[f"{name}_coverage"] = held.mean()
            row[f"{name}_curve"] = (np.abs(distance) <= LEVELS).mean(axis=0)
            row[f"{name}_error"] = (group[f"{name}_mean"] - truth[name]).abs().mean()
        estimates = group["N_hat"].dropna()
        for label, share in ("low", 0.1), ("median", 0.5), ("high", 0.9):
            row[f"N_hat_{label}"] = estimates.quantile(share)
        row["N_hat_close"] = estimates.between(N / _CLOSE_FACTOR, N * _CLOSE_FACTOR).mean()
        row["warned"] = (group["warnings"].map(len) > 0).mean()
        rows.append(row)
    return pd.DataFrame(rows)
