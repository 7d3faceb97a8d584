"""A trial on a simulated experiment: a reference and a treated group of replicates."""

from typing import Any

import numpy as np

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.order.coupling import fit_choice
from kuramoto_bayes.estimators.order.problem import build_problem
from kuramoto_bayes.estimators.order.shapes import choose
from kuramoto_bayes.recordings.groups.comparison import compare
from kuramoto_bayes.recordings.groups.replicates import Replicate, damping
from kuramoto_bayes.study.conditions import Condition
from kuramoto_bayes.study.recording_trials import fit_simulated
from kuramoto_bayes.study.series import simulated_series
from kuramoto_bayes.study.trials import Point
from kuramoto_bayes.verdicts.outcome import Analysis


def group_trial(point: Point, seed: int) -> dict[str, Any]:
    """Each replicate's own K is Gaussian about its group's, with the relative SD `variation`."""
    condition, design = point.condition, point.options
    K = condition.settings["K"]
    means = {"reference": K, "treated": K + design["difference"]}
    design_key = np.array([design["variation"], design["difference"]], float).view(np.uint32)
    key = (*condition.key, *design_key.tolist())
    rng = condition._replace(key=key).data_stream(seed)
    replicates: list[Replicate] = []
    for group, mean in means.items():
        for own in mean * rng.normal(1, design["variation"], design["replicates"]):
            number = len(replicates) + 1
            one = Condition(condition.data, condition.settings | {"K": own}, (*key, number))
            replicates.append(_replicate(group, str(number), one, seed))
    _, (reference, _), (contrast,) = compare(replicates)
    if contrast["error"]:
        raise InputError(contrast["error"])
    result = {k: v for k, v in (reference | contrast).items() if k.startswith(("K_", "d"))}
    result["difference_reliable"] = contrast["reliable"]
    if "damping_span" in contrast and condition.settings["frequencies"] == "lorentzian":
        rest = condition.settings["gamma"], condition.settings["R0"], contrast["damping_span"]
        result["damping_difference"] = damping(means["treated"], *rest) - damping(K, *rest)
    return result


def _replicate(group: str, name: str, condition: Condition, seed: int) -> Replicate:
    try:
        fit = _fit(condition, seed)
    except InputError as problem:
        return Replicate(group, name, {"error": str(problem)})
    span = np.ptp(fit.curves["grid"]) if condition.data == "signal" else 0.0
    return Replicate(group, name, fit.summary, fit.samples, span)


def _fit(condition: Condition, seed: int) -> Analysis:
    if condition.data != "kuramoto":
        return fit_simulated(condition, "cells" if condition.data == "traces" else "auto", seed)
    # Pooling needs no Bayes factor, which would take twice as long as the fit.
    t, R = simulated_series(condition, seed)
    problem = build_problem(t, R, condition.entropy(seed))
    fit = fit_choice(choose(problem, "finite-size", compare=False))
    summary = fit.summary()
    return Analysis(summary | {"reliable": summary["K_determined"]}, fit.samples, {})
