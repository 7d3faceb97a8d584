"""Statistics over the seeds of each condition: the numbers of figures 2 and 4."""

from collections.abc import Mapping

import pandas as pd

PARAMETERS = ("K", "gamma")


def statistics(fits: pd.DataFrame, truth: Mapping[str, float]) -> pd.DataFrame:
    """A row per condition and parameter, with the mean and SD of each quantity over the seeds.

    The condition is the first column of `fits`. Fits that failed are left out.
    """
    fits = fits.dropna(subset="K_map")
    condition, parts = fits.columns[0], []
    for name in PARAMETERS:
        error = (fits[f"{name}_map"] - truth[name]).abs()
        groups = pd.DataFrame(
            {
                "estimate": fits[f"{name}_map"],
                "error": error,
                "variance": fits[f"{name}_sd"] ** 2,
                "ratio": error / fits[f"{name}_sd"],
                "covered": (fits[f"{name}_low"] <= truth[name])
                & (truth[name] <= fits[f"{name}_high"]),
            }
        ).groupby(fits[condition])
        about = pd.DataFrame({"parameter": name, "truth": truth[name], "seeds": groups.size()})
        moments = [groups.mean().add_suffix("_mean"), groups.std().add_suffix("_sd")]
        parts.append(pd.concat([about, *moments], axis=1))
    return pd.concat(parts).reset_index()


def representative_seed(fits: pd.DataFrame, truth: Mapping[str, float]) -> int:
    """The seed whose errors in K and γ are closest to the mean absolute errors."""
    fits = fits.dropna(subset="K_map")
    errors = pd.DataFrame({name: (fits[f"{name}_map"] - truth[name]).abs() for name in PARAMETERS})
    return int(fits["seed"][((errors - errors.mean()) ** 2).sum(axis=1).idxmin()])
