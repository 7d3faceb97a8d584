"""How often each model is chosen for the data of each."""

import numpy as np
import pandas as pd

from kuramoto_bayes.sampling.evidence import STRONG_EVIDENCE

_PREFIX = "log_evidence_"


def selection_table(fits: pd.DataFrame) -> pd.DataFrame:
    """A row for each noise model, N, true model and fitted model. A model that is given by its
    equations has no N. A dataset that could not be fitted counts for no model."""
    names = list(fits["condition"].unique())
    fits = fits.reindex(
        columns=dict.fromkeys([*fits, "N", "best_model", *(_PREFIX + name for name in names)])
    )
    rows = []
    for (noise, N, truth), part in fits.groupby(["noise_model", "N", "condition"], dropna=False):
        evidence = part[[_PREFIX + name for name in names]].to_numpy(float)
        odds = np.exp(evidence - evidence.max(axis=1, keepdims=True))
        probability = np.nan_to_num(odds / odds.sum(axis=1, keepdims=True))
        is_chosen = part["best_model"].to_numpy()[:, None] == np.array(names)
        is_misleading = evidence - evidence[:, [names.index(truth)]] > STRONG_EVIDENCE
        for column, name in enumerate(names):
            rows.append(
                {
                    **{"noise_model": noise, "N": N, "true_model": truth, "model": name},
                    "datasets": len(part),
                    "chosen": is_chosen[:, column].mean(),
                    "mean_probability": probability[:, column].mean(),
                    "misleads": np.mean(is_misleading[:, column] & is_chosen[:, column]),
                }
            )
    table = pd.DataFrame(rows).astype({"N": "Int64"})
    order = table["true_model"].map(names.index)
    return table.iloc[np.lexsort([order, table["N"].fillna(0), table["noise_model"]])]
