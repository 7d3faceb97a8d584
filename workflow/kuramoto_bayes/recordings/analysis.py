"""From one series of R to everything that is reported about it."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.fluctuations import autocovariance
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution
from kuramoto_bayes.estimators.lag.estimate import estimate_lag
from kuramoto_bayes.estimators.order.cautions import is_smooth
from kuramoto_bayes.estimators.order.gaussian_shape import highest_gaussian_K
from kuramoto_bayes.estimators.order.model_choice import choose_noise_model, fit_problem
from kuramoto_bayes.estimators.order.predictive import predictive_band
from kuramoto_bayes.estimators.order.problem import Problem, build_problem
from kuramoto_bayes.estimators.series import FEWEST_TIMES, clean_phase, clean_series
from kuramoto_bayes.recordings import misfit
from kuramoto_bayes.recordings.options import FitOptions
from kuramoto_bayes.recordings.outcome import Analysis
from kuramoto_bayes.recordings.verdict import doubts, lag_verdict, verdict
from kuramoto_bayes.rhythms.order_series import OrderSeries

_KEEP_EVERY = 3  # of the draws, which leaves about as many as are independent
_LAGS = 20


def analyse(series: OrderSeries, options: FitOptions) -> Analysis:
    t, R, _ = clean_series(series.t, series.R, FEWEST_TIMES)
    priors = {"K": options.prior_K, "gamma": options.prior_gamma}
    known = series.known | ({"R0": (options.R0, options.R0)} if options.R0 else {})
    origin = series.origin if "R0" in known else None
    problem = build_problem(
        t, R, [options.seed], {k: v for k, v in priors.items() if v}, known, origin
    )
    # Extracted series are too short to choose a noise model, and certainly hold finite-size noise.
    noise = "finite-size" if options.noise == "auto" and series.period else options.noise
    fit = fit_problem(problem, noise)
    summary = fit.summary()
    used, chosen = choose_noise_model(problem, noise)
    fixed = {name: known[name][0] for name in ("R0",) if name in known}
    best = used.mode(chosen)

    scale = best.get("scale", 1.0)  # of a signal, which is shown as the R that it stands for

    def curve(times: Array) -> Array:
        return oa_solution(times - problem.origin, best["K"], best["gamma"], best["R0"])

    innovations = used.innovations(chosen)
    concerns = [*series.concerns, *_misfits(problem, used, scale * curve(t), series.cells)]
    concerns += doubts(summary, series.cells, is_smooth(innovations))
    interval = summary["K_low"], summary["K_high"]
    gaussian = highest_gaussian_K(used.t - used.origin, used.y, best, interval)
    if (highest := min(gaussian, problem.bounds["K"][1])) > summary["K_high"]:
        summary["warnings"].append(
            f"The interval of K would end at {summary['K_high']:.3g} for a Lorentzian spread of "
            "periods. A Gaussian one fits as well with a larger K, so the interval covers that too."
        )
        summary["K_high"] = highest
    samples, curves = fit.samples, {}
    if series.phase is not None:
        lag = estimate_lag(used, chosen, *clean_phase(series.t, series.R, series.phase))
        summary |= lag_verdict(lag, reliable=not concerns)
        samples, curves = samples | {"alpha": lag.angles.draws}, dict(lag.curves)
    summary = {
        **verdict(summary, concerns),
        **summary,
        "warnings": list(dict.fromkeys([*concerns, *summary["warnings"], *series.notes])),
    }
    count = len(fit.samples["K"])
    draws = {name: np.full(count, value) for name, value in fixed.items()} | used.values(chosen)
    grid = np.linspace(problem.origin, t[-1], 200)
    band = predictive_band(grid - grid[0], draws, np.random.default_rng(options.seed)) / scale
    residual, in_use = R / scale - curve(t), np.arange(len(t)) % used.stride == 0
    curves |= {"t": t, "R": R / scale, "used": in_use, "residual": residual}
    curves |= {"grid": grid, "curve": curve(grid), "low": band[0], "high": band[1]}
    curves |= {"acf_residual": _acf(residual[in_use]), "acf_innovation": _acf(innovations)}
    return Analysis(summary, {k: v[::_KEEP_EVERY] for k, v in samples.items()}, curves)


def _misfits(problem: Problem, used: Problem, curve: Array, cells: int | None) -> list[str]:
    """Judged on all points, against the noise that their point-to-point changes show. Those changes
    would take a ripple for a small population, so it is judged by the thinned series `used`."""
    t, R = problem.t, problem.y
    sigma = float(np.median(problem.values("finite-size")["sigma"]))
    return (
        misfit.ripple(t, R - curve, cells or _oscillators(used))
        or misfit.rebound(t, R, sigma, cells or _oscillators(problem))
        or misfit.flat_line(R, curve)
    )


def _oscillators(problem: Problem) -> float:
    draws = problem.values("finite-size")
    if "scale" in draws:  # the bound on a dish's size is a precaution, not a measurement
        return np.inf
    return float(np.median(draws["N"]))


def _acf(values: Array) -> Array:
    covariance = autocovariance(values)[: min(_LAGS, len(values) // 2) + 1]
    return covariance / (covariance[0] or 1.0)
