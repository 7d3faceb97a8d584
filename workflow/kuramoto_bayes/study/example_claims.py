"""The paper's claims about single datasets (figures 1, 3 and 5 to 8)."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from kuramoto_bayes.study.verdicts import NO, NOT_RUN, YES, Claim, all_positive, format_numbers

# The bounds that the paper states. Those that are this project's reading stand beside their text.
_SETTLED_BY_STEP = 20_000
_POSITIVE_UNTIL_LAG = 20
_EXPONENTIAL_UNTIL_LAG = 10


def posterior_claims(oa: pd.DataFrame, kuramoto: pd.DataFrame, ratio: float) -> Iterator[Claim]:
    """`ratio` is that between neighbouring rungs of the ladder."""
    relative = oa["sigma_hat"] / oa["sigma"]
    # Where 1/σ² is itself a rung, its neighbours lie exactly on the bound.
    verdict = all_positive(1 + 1e-9 - np.abs(2 * np.log(relative) / np.log(ratio)))
    text = "The chosen b is within one rung of 1/σ²"
    yield Claim("Fig. 1, row 2", text, "close", f"σ̂/σ = {format_numbers(relative, 3)}", verdict)
    for figure, table, side, sign in ("1", oa, "within", 1), ("3", kuramoto, "outside", -1):
        misses = [
            (table[f"{name}_map"] - table[f"{name}_true"]).abs() / table[f"{name}_sd"]
            for name in ("K", "gamma")
        ]
        verdict = all_positive(sign * (1 - np.array(misses)))
        text, ours = f"The truth lies {side} 1 SD of the MAP", f"{format_numbers(misses[0])} SDs"
        yield Claim(f"Fig. {figure}, rows 3, 4", text, f"{side} 1 SD", ours, verdict)
    both = pd.concat([oa, kuramoto])
    slope, correlation = both["slope"], both["correlation"]
    verdict = all_positive([0.05 - (slope - 0.33).abs(), correlation - 0.9])
    text = "K and γ correlate above 0.9, along a slope within 0.05 of the published one"
    yield Claim("Figs. 1, 3, row 5", text, "0.33", format_numbers(slope, 3), verdict)


def acf_claims(acf: pd.DataFrame) -> Iterator[Claim]:
    early, late, straightness = [], [], []
    for _, run in acf.groupby("N", sort=False):
        tau, C = run["tau"].to_numpy(), run["acf"].to_numpy()
        error = np.sqrt((2 * (C**2).sum() - 1) / run["points"].iloc[0])  # Bartlett's formula
        early.append((C[tau <= _POSITIVE_UNTIL_LAG].mean(), error))
        if tau[-1] > 2 * _POSITIVE_UNTIL_LAG:
            late.append((C[tau > _POSITIVE_UNTIL_LAG].mean(), error))
        first = C[tau <= _EXPONENTIAL_UNTIL_LAG]
        fits = len(first) > 2 and first.min() > 0
        straightness.append(np.corrcoef(tau[: len(first)], np.log(first))[0, 1] ** 2 if fits else 0)
    mean, error = np.array(early).T
    text = "The ACF is positive up to τ = 20, so the deviation is not white"
    yield Claim(
        "Fig. 5b", text, "positive", f"mean {format_numbers(mean)}", all_positive(mean, error)
    )
    mean, error = np.array(late).reshape(-1, 2).T
    text, verdict = "Later it is about 0, within 2 SE", all_positive(2 * error - np.abs(mean))
    yield Claim("Fig. 5b", text, "about 0", f"mean {format_numbers(mean)}", verdict)
    text = "It decays exponentially up to τ = 10: log C is linear with r² above 0.95"
    verdict = all_positive(np.array(straightness) - 0.95)
    yield Claim(
        "Fig. 5b, inset", text, "nearly linear", f"r² = {format_numbers(straightness, 3)}", verdict
    )


def convergence_claims(convergence: pd.DataFrame) -> Iterator[Claim]:
    runs = [run for _, run in convergence.groupby(["sigma", "N"], dropna=False, sort=False)]
    final = np.array([run["error_mean"].iloc[-len(run) // 10 :].mean() for run in runs])
    settled = []
    for run, level in zip(runs, final, strict=True):
        far = run["step"][run["error_mean"].rolling(10, min_periods=1).median() > 1.1 * level]
        settled.append(far.max() if len(far) else 0)
    verdict = all_positive(_SETTLED_BY_STEP - np.array(settled))
    if convergence["step"].max() <= _SETTLED_BY_STEP:
        verdict = NOT_RUN
    text = "The error settles, to within 10%, in 20,000 steps"
    yield Claim("Figs. 6, 7", text, "under 20,000", f"step {format_numbers(settled, 5)}", verdict)
    relative = final / [run["true_error"].iloc[0] for run in runs]
    is_oa = np.array([run["sigma"].notna().all() for run in runs])
    text, ours = "On OA data it settles within 10% of the true error", relative[is_oa]
    verdict = all_positive(0.1 - np.abs(ours - 1))
    yield Claim("Fig. 6", text, "about 1", f"ratio {format_numbers(ours, 3)}", verdict)
    text, ours = "On Kuramoto data it settles below the true error", relative[~is_oa]
    yield Claim("Fig. 7", text, "below 1", f"ratio {format_numbers(ours)}", all_positive(1 - ours))


def ridge_claims(ridge: pd.DataFrame) -> Iterator[Claim]:
    gap = np.abs(np.stack(ridge["difference"])).max()
    text = "Curves along the regression line are within 0.02 of the true one"
    yield Claim("Fig. 8", text, "nearly identical", format_numbers(gap), all_positive(0.02 - gap))
    slope = ridge["analytic_slope"].iloc[0]
    verdict = YES if round(slope, 3) == 0.339 else NO
    yield Claim(
        "Appendix C", "The analytic slope is 0.339", "0.339", format_numbers(slope, 4), verdict
    )
