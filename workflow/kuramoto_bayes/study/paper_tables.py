"""The paper's sweeps and their calibration have tables of their own form, with fewer columns."""

import numpy as np
import pandas as pd

_CALIBRATION_PREFIXES = (
    "K_",
    "gamma_",
    "N_hat",
    "sigma_hat",
    "points_used",
    "ess",
    "warnings",
    "free_energy",
)


def study_table(fits: pd.DataFrame, axis: str, settings: list[str]) -> pd.DataFrame:
    """`axis`, the seed and the summary, without the other `settings`, which do not vary."""
    return _without_empty_error(fits[[axis, *(key for key in fits if key not in settings)]])


def calibration_table(fits: pd.DataFrame) -> pd.DataFrame:
    """A row for each N, seed and noise model."""
    fits = fits.rename(columns={"noise": "chosen", "estimator": "noise"})
    kept = [key for key in fits if key.startswith(_CALIBRATION_PREFIXES) and "energy_" not in key]
    order = np.lexsort([fits["seed"], pd.factorize(fits["N"])[0]])
    columns = list(dict.fromkeys(["N", "seed", "noise", "chosen", "N_hat", *kept, "error"]))
    return _without_empty_error(fits.reindex(columns=columns).iloc[order])


def _without_empty_error(table: pd.DataFrame) -> pd.DataFrame:
    return table if table["error"].notna().any() else table.drop(columns="error")
