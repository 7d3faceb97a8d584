"""How often the intervals of each noise model hold the truth."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.order.likelihood import NOISES
from kuramoto_bayes.estimators.order.model_choice import solve
from kuramoto_bayes.estimators.order.problem import pose

_KEPT = ("K_", "gamma_", "N_hat", "sigma_hat", "points_used", "ess", "warnings")


def calibration_rows(
    t: Array, R: Array, entropy: Sequence[int], truth: Mapping[str, float]
) -> Iterator[dict[str, Any]]:
    """A row for each noise model and for "auto". A rank is the posterior mass below the truth."""
    problem = pose(t, R, entropy)
    for noise in (*NOISES, "auto"):
        fit = solve(problem, noise, compare=False)
        summary = fit.summary()
        yield {
            "noise": noise,
            "chosen": summary["noise"],
            "N_hat": np.nan,
            **{key: value for key, value in summary.items() if key.startswith(_KEPT)},
            "free_energy": summary["free_energy"],
            "K_rank": np.mean(fit.samples["K"] < truth["K"]),
            "gamma_rank": np.mean(fit.samples["gamma"] < truth["gamma"]),
        }
