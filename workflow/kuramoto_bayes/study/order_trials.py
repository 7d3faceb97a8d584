"""A trial of a noise model on simulated R(t)."""

from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.lag.estimate import estimate_lag, with_lag
from kuramoto_bayes.estimators.order.coupling import fit_choice
from kuramoto_bayes.estimators.order.problem import build_problem
from kuramoto_bayes.estimators.order.shapes import choose
from kuramoto_bayes.recordings.analysis import analyse
from kuramoto_bayes.recordings.options import FitOptions
from kuramoto_bayes.rhythms.order_series import OrderSeries
from kuramoto_bayes.study.conditions import WITH_A_LAG
from kuramoto_bayes.study.trials import Point


def order_trial(
    point: Point, seed: int, t: Array, R: Array, phase: Array | None = None
) -> dict[str, Any]:
    """The summary of one fit. With the option `compare`, it is the fit that the command makes.

    `K_rank` and `gamma_rank` are the shares of the posterior that lie below the true values.
    """
    condition = point.condition
    if point.options["compare"]:
        options = FitOptions(noise=point.estimator, seed=condition.sampler_seed(seed))
        analysis = analyse(OrderSeries(t, R, phase=phase), options)
        summary, samples = analysis.summary, analysis.samples
    else:
        problem = build_problem(t, R, condition.entropy(seed))
        choice = choose(problem, point.estimator, compare=False)
        fit = fit_choice(choice)
        if phase is not None:
            fit = with_lag(fit, estimate_lag(choice, t, R, phase))
        summary, samples = fit.summary(), fit.samples
    is_lag_apart = "K_cos_alpha_mean" in summary and summary["alpha_determined"]
    truths = dict(condition.settings)
    if condition.data in WITH_A_LAG and not is_lag_apart:
        truths["K"] *= np.cos(truths["alpha"])
    names = [name for name in ("K", "gamma") if name in truths]
    return summary | {f"{name}_rank": np.mean(samples[name] < truths[name]) for name in names}
