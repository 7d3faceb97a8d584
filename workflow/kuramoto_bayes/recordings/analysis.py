"""From one series of R to everything that is reported about it."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.fluctuations import autocovariance
from kuramoto_bayes.estimators.lag.estimate import estimate_lag
from kuramoto_bayes.estimators.order.coupling import fit_choice
from kuramoto_bayes.estimators.order.diagnostics import high_R_warnings, is_smooth
from kuramoto_bayes.estimators.order.predictive import predictive_band
from kuramoto_bayes.estimators.order.priors import Bounds
from kuramoto_bayes.estimators.order.problem import Problem, build_problem
from kuramoto_bayes.estimators.order.shapes import COUPLED, Choice, choose
from kuramoto_bayes.estimators.series import FEWEST_TIMES, clean_phase, clean_series
from kuramoto_bayes.recordings.options import FitOptions
from kuramoto_bayes.rhythms.order_series import OrderSeries
from kuramoto_bayes.verdicts import misfit
from kuramoto_bayes.verdicts.outcome import Analysis
from kuramoto_bayes.verdicts.verdict import doubts, lag_verdict, verdict

_KEEP_EVERY = 3  # of the draws, which leaves about as many as are independent
_LAGS, _GRID_POINTS = 20, 200


def analyse(series: OrderSeries, options: FitOptions) -> Analysis:
    t, R, _ = clean_series(series.t, series.R, FEWEST_TIMES)
    problem = build_problem(t, R, [options.seed], *given_bounds(series, options))
    # Extracted series are too short to choose a noise model, and certainly hold finite-size noise.
    noise = "finite-size" if options.noise == "auto" and series.period else options.noise
    choice = choose(problem, noise, compare=True)
    fit, used, leader = fit_choice(choice), choice.problem, choice.leader
    summary, innovations, fitted = fit.summary(), leader.innovations, used.best_curve(leader, t)
    scale = leader.mode.get("scale", 1.0)  # of a signal, which is shown as the R that it stands for
    concerns = [*series.concerns, *_misfits(problem, choice, fitted, series.cells)]
    concerns += doubts(summary, series.cells, is_smooth(innovations))
    concerns += high_R_warnings(summary, used.y / scale)
    samples, curves = fit.samples, {}
    if series.phase is not None:
        lag = estimate_lag(choice, *clean_phase(series.t, series.R, series.phase))
        summary |= lag_verdict(lag, reliable=not concerns)
        samples, curves = samples | {"alpha": lag.angles.draws}, dict(lag.curves)
    summary = {
        **verdict(summary, concerns),
        **summary,
        "warnings": list(dict.fromkeys([*concerns, *summary["warnings"], *series.notes])),
    }
    if "scale" in samples:  # the damping of a signal is that of the Ott–Antonsen curve
        rng = np.random.default_rng(options.seed)
        theta = rng.choice(choice.lorentzian.posterior.theta, len(samples["K"]), axis=1)
        draws = choice.lorentzian.posterior.target.values(theta)
        samples = samples | {f"{name}_lorentzian": draws[name] for name in ("K", "gamma")}
    grid = np.linspace(problem.origin, t[-1], _GRID_POINTS)
    band = predictive_band(used, leader, grid, np.random.default_rng(options.seed)) / scale
    residual, in_use = (R - fitted) / scale, np.arange(len(t)) % used.stride == 0
    curves |= {"t": t, "R": R / scale, "used": in_use, "residual": residual}
    curves |= {"grid": grid, "curve": used.best_curve(leader, grid) / scale}
    curves |= {"low": band[0], "high": band[1]}
    curves |= {"acf_residual": _acf(residual[in_use]), "acf_innovation": _acf(innovations)}
    return Analysis(summary, {k: v[::_KEEP_EVERY] for k, v in samples.items()}, curves)


def given_bounds(series: OrderSeries, options: FitOptions) -> tuple[Bounds, Bounds, float | None]:
    """The user's priors, what is known beside them, and the time of R0 if that is known."""
    priors = {"K": options.prior_K, "gamma": options.prior_gamma}
    known = series.known | ({"R0": (options.R0, options.R0)} if options.R0 else {})
    return {k: v for k, v in priors.items() if v}, known, series.origin if "R0" in known else None


def _misfits(problem: Problem, choice: Choice, curve: Array, cells: int | None) -> list[str]:
    """Judged on all points, against the noise that their point-to-point changes show. Those changes
    would take a ripple for a small population, so it is judged by the thinned series."""
    t, R = problem.t, problem.y
    whole, thinned = (
        each.fit(COUPLED["lorentzian"], "finite-size").draws for each in (problem, choice.problem)
    )
    return (
        misfit.ripple(t, R - curve, cells or _oscillators(thinned))
        or misfit.rebound(t, R, float(np.median(whole["sigma"])), cells or _oscillators(whole))
        or misfit.flat_line(R, curve)
    )


def _oscillators(draws: dict[str, Array]) -> float:
    if "scale" in draws:  # the bound on a dish's size is a precaution, not a measurement
        return np.inf
    return float(np.median(draws["N"]))


def _acf(values: Array) -> Array:
    covariance = autocovariance(values)[: min(_LAGS, len(values) // 2) + 1]
    return covariance / (covariance[0] or 1.0)
