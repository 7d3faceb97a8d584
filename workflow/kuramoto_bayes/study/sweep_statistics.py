"""Statistics over the seeds of each point of a sweep, with their Monte Carlo errors."""

import numpy as np
import pandas as pd

from kuramoto_bayes.recordings.measures.catalogue import QUANTITIES
from kuramoto_bayes.sampling.evidence import EVIDENCE, STRONG_EVIDENCE
from kuramoto_bayes.study.conditions import WITH_A_LAG

_OF_THE_RECORD = ("R0", "sigma", "N")  # which a fit of a model does not estimate as they were set
_PARAMETERS = ("K", "gamma", "D", "spread", "alpha", "difference", "damping_difference")


def sweep_statistics(fits: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """A row for each combination of `columns`. Each quantity is a mean over the fits that
    succeeded, with its standard error under `_se`. A failed fit counts as not called coupled."""
    failed = fits["error"].notna()

    def column(name: str) -> pd.Series:
        return fits[name].astype(float) if name in fits else pd.Series(np.nan, fits.index)

    each: dict[str, pd.Series] = {}
    of_models = [key for key in columns if "noise_model" in fits and key not in _OF_THE_RECORD]
    for name in dict.fromkeys([*_PARAMETERS, *of_models]):
        if name == "K" or f"{name}_mean" in fits:
            truth = column(name).where(_is_estimated(fits, name))
            if name in ("K", "difference"):
                truth *= np.cos(column("alpha").where(_stands_for_K_cos_alpha(fits), 0.0))
            mean, low, high = (column(f"{name}_{key}") for key in ("mean", "low", "high"))
            held = ((low <= truth) & (truth <= high)).astype(float)
            each |= {
                f"{name}_bias": mean - truth,
                f"{name}_error": (mean - truth).abs(),
                f"{name}_width": high - low,
                f"{name}_coverage": held.where((mean - truth).notna()),
            }
            if name.endswith("difference"):  # earlier releases did not store whether it is reliable
                each |= _power(name, low, high, column("difference_reliable").fillna(1), fits)
    for name in (f"{measure}_change" for measure in QUANTITIES):
        if f"{name}_mean" in fits:
            low, high, reliable = (column(f"{name}_{key}") for key in ("low", "high", "reliable"))
            each |= {f"{name}_size": column(f"{name}_mean"), f"{name}_width": high - low}
            each |= _power(name, low, high, reliable, fits)
    # The paper's estimator has no Bayes factor, and so only its interval to go by.
    by_interval = fits["estimator"].isin(["emc", "quadrature"])
    coupled = column("coupled").mask(by_interval, (column("K_low") > 0).astype(float))
    keys = [fits[key] for key in columns]
    judged = coupled.groupby(keys, dropna=False).transform("count") > 0
    unknown = failed.groupby(keys, dropna=False).transform("all")
    factor = column("log_bayes_factor")
    each |= {
        "coupled": coupled.mask(failed & (judged | unknown), 0.0),
        "evidence": (factor > EVIDENCE).astype(float).where(factor.notna()),
        "reliable": column("reliable"),
        "reliable_K_coverage": each["K_coverage"].where(column("reliable") == 1),
    }
    if "log_bayes_factor_lag" in fits:
        factor = column("log_bayes_factor_lag")
        each["lag"] = (factor > EVIDENCE).astype(float).where(factor.notna())
        each["lag_determined"] = column("alpha_determined")
    if "sigma_hat" in fits and "sigma" in columns:
        miss = (column("sigma_hat") - column("sigma")).where(column("sigma") > 0)
        each |= {"sigma_bias": miss, "sigma_error": miss.abs()}
    if "true_model_behind" in fits:
        behind = column("true_model_behind")
        each["chosen"] = (behind == 0).astype(float).where(behind.notna())
        each["misled"] = (behind > STRONG_EVIDENCE).astype(float).where(behind.notna())
    groups = pd.DataFrame(each | {"failed": failed}).groupby(keys, dropna=False, sort=False)
    means, errors = groups[list(each)].mean(), groups[list(each)].sem()
    table = {"fits": groups.size(), "failed": groups["failed"].sum()}
    for name in each:
        table |= {name: means[name], f"{name}_se": errors[name]}
    return pd.DataFrame(table).reset_index()


def _power(
    name: str, low: pd.Series, high: pd.Series, reliable: pd.Series, fits: pd.DataFrame
) -> dict[str, pd.Series]:
    """A change is found only if its report would claim it, which that of a failure does not."""
    nonzero, failed = ((low > 0) | (high < 0)).astype(float), fits["error"].notna()
    return {
        f"{name}_nonzero": nonzero.where(low.notna()),
        f"{name}_found": (nonzero * reliable)
        .where(low.notna())
        .mask(failed | (reliable == 0), 0.0),
    }


def _stands_for_K_cos_alpha(fits: pd.DataFrame) -> pd.Series:
    """The fitted K does, where the data have a lag that the fit has not taken out of it."""
    keys = ["data", "alpha_sd", "noise_model", "K_cos_alpha_mean", "alpha_determined"]
    part = fits.reindex(columns=keys)
    by_its_model = part["noise_model"].notna() & (part["alpha_sd"].astype(float) > 0)
    by_the_phase = part["K_cos_alpha_mean"].notna() & part["alpha_determined"].eq(True)
    return part["data"].isin(WITH_A_LAG) & ~(by_its_model | by_the_phase)


def _is_estimated(fits: pd.DataFrame, name: str) -> pd.Series:
    """The γ of R(t) is that of Lorentzian frequencies, and has no true value for others."""
    if name != "gamma" or "frequencies" not in fits:
        return pd.Series(True, fits.index)
    return (fits["frequencies"].fillna("lorentzian") == "lorentzian") | (
        fits["estimator"] == "cells"
    )
