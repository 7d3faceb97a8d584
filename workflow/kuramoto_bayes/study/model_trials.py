"""A trial of one model, or of a comparison of several, on simulated R(t)."""

from typing import Any

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.comparison import compare
from kuramoto_bayes.study.trials import Point


def model_trial(
    point: Point, seed: int, t: Array, R: Array, phase: Array | None = None
) -> dict[str, Any]:
    """Of several models, it has the parameters of the true one, or else of the best.

    `true_model_behind` is the best model's lead over the true one, in log evidence.
    """
    sources = point.options.get("models", [point.estimator])
    models, noise = [point.model(source) for source in sources], point.options["noise_model"]
    comparison = compare(t, R, models, phase, noise, seed=point.condition.sampler_seed(seed))
    summary, fits = comparison.summary(), comparison.fits()
    best = fits[summary["models"][0]["model"]].summary()
    result = best | {key: summary[key] for key in ("fits_badly", "warnings")}
    if "models" not in point.options:
        return result
    evidences = {row["model"]: row["log_evidence"] for row in summary["models"]}
    result = {"best_model": best["model"]} | {f"log_evidence_{k}": v for k, v in evidences.items()}
    result |= {key: summary[key] for key in ("fits_badly", "noise", "points_used")}
    truth = point.true_model
    if truth not in fits:
        return result | summary["parameters"][best["model"]]
    result |= {"true_model": truth, "true_model_behind": best["log_evidence"] - evidences[truth]}
    return result | summary["parameters"][truth]
