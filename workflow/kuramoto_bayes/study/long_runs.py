"""The deviation of a long run from the Ott–Antonsen solution: the numbers of figure 5."""

from collections.abc import Mapping

import pandas as pd

from kuramoto_bayes.dynamics.fluctuations import autocorrelation, predicted_autocorrelation
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution


def analyse_long_runs(
    runs: pd.DataFrame, truth: Mapping[str, float], settings: Mapping[str, float]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """(the ACF of each run beside its prediction, the last stretch of each run)."""
    K, gamma, parts = truth["K"], truth["gamma"], []
    runs = runs.assign(R_sol=oa_solution(runs["t"], K, gamma))
    for (N, seed), run in runs[runs["t"] >= settings["start"]].groupby(["N", "seed"], sort=False):
        tau = (run["t"] - run["t"].iloc[0]).to_numpy()
        acf = autocorrelation((run["R"] - run["R_sol"]).to_numpy())
        part = pd.DataFrame({"N": N, "seed": seed, "points": len(run), "tau": tau, "acf": acf})
        part = part[tau <= settings["largest_lag"] * (1 + 1e-9)]
        parts.append(part.assign(predicted=predicted_autocorrelation(part["tau"], K, gamma)))
    return pd.concat(parts), runs[runs["t"] >= runs["t"].max() - settings["shown_duration"]]
