"""Add the phase lag to a fit of R(t), and say when the data do not determine it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution
from kuramoto_bayes.estimators.lag.phase_noise import lag_likelihood
from kuramoto_bayes.estimators.lag.posterior import LagPosterior, lag_posterior
from kuramoto_bayes.estimators.lag.track import Track, track_mean_phase
from kuramoto_bayes.estimators.order.diagnostics import is_smooth, is_steady
from kuramoto_bayes.estimators.order.problem import FEWEST_AFTER_THINNING
from kuramoto_bayes.estimators.order.shapes import Choice
from kuramoto_bayes.estimators.series import FEWEST_TIMES
from kuramoto_bayes.sampling.evidence import EVIDENCE
from kuramoto_bayes.sampling.result import Fit, Marginal

_WIDEST_INTERVAL = np.pi / 2  # of an α that counts as determined: half of the prior
_MOST_POINTS = 2000  # which bounds the memory of the filters
_MOST_JUMPS = 0.25  # the share of its steps at which a track may start anew
_SURELY_GAUSSIAN = 0.9
# The reasons why α may not be determined.
_STEADY = "R is steady, so the lag only shifts a frequency that is not known"
_FAINT = "the mean phase can be followed at too few times, as R is faint or the phase jumps"
_PATTERN = "the mean phase strays from the model in a pattern, as it does when the period drifts"
_UNCOUPLED = "the coupling may be 0, and then it has no lag"
_GAUSSIAN = "its theory needs Lorentzian frequencies, and these are not"
_VAGUE = "the data allow a very wide range of values"


class Lag(NamedTuple):
    angles: LagPosterior
    doubt: str  # why α is not determined, if it is not
    curves: dict[str, Array]  # the track and its fit, if there is one, for a figure

    def entries(self) -> dict[str, float | bool]:
        return Marginal.of(self.angles.draws).entries("alpha", self.angles.best) | {
            "alpha_determined": not self.doubt,
            "log_bayes_factor_lag": self.angles.log_bayes_factor,
        }

    def warnings(self) -> list[str]:
        return [f"The phase lag is not determined: {self.doubt}."] if self.doubt else []


def estimate_lag(choice: Choice, t: Array, R: Array, phase: Array) -> Lag:
    """It builds on the fit of R(t) with Lorentzian frequencies. The times are in order."""
    problem, best, K_cos = choice.problem, choice.lorentzian.mode, choice.draws["K"]
    priors = problem.priors(choice.lorentzian.model, "finite-size")
    bounds = {name: prior.bounds for name, prior in priors.items()}
    rng = np.random.default_rng([*problem.seed, 1])
    prior = LagPosterior(rng.uniform(-np.pi / 2, np.pi / 2, len(K_cos)), 0.0, 0.0)
    t = t - problem.origin
    if is_steady(R / best.get("scale", 1.0), oa_solution(t, best["K"], best["gamma"], best["R0"])):
        return Lag(prior, _STEADY, {})
    stride = max(problem.stride, -(-len(t) // _MOST_POINTS))
    while True:  # drop every other point until the prediction errors are independent
        track = track_mean_phase(t[::stride], R[::stride], phase[::stride], best)
        if _has_too_many_gaps(track):
            return Lag(prior, _FAINT, {})
        likelihood = lag_likelihood(track, best, bounds)
        doubt = _PATTERN if is_smooth(likelihood.innovations) else ""
        if not doubt or len(track.t) < 2 * FEWEST_AFTER_THINNING:
            break
        stride *= 2
    angles = lag_posterior(likelihood, K_cos, best["K"], rng)
    if choice.probability_gaussian > _SURELY_GAUSSIAN:
        doubt = doubt or _GAUSSIAN
    if Marginal.of(K_cos).low < 0 < Marginal.of(K_cos).high and angles.log_bayes_factor < EVIDENCE:
        doubt = doubt or _UNCOUPLED
    if Marginal.of(angles.draws).width > _WIDEST_INTERVAL:
        doubt = doubt or _VAGUE
    data, curve = track.detrended_phase_and_curve(likelihood.mean[likelihood.log_mass.argmax()])
    curves = {"phase_t": track.t + problem.origin, "phase": data, "phase_curve": curve}
    return Lag(angles, doubt, curves)


def with_lag(fit: Fit, lag: Lag) -> Fit:
    """The fit of the Sakaguchi–Kuramoto model. Its K stays K cos α if α is not determined."""
    summary, K_cos = fit.summary(), fit.samples["K"]
    summary |= lag.entries() | Marginal.of(K_cos).entries("K_cos_alpha", summary["K_map"])
    summary["warnings"] += lag.warnings()
    samples = fit.samples | {"alpha": lag.angles.draws}
    if not lag.doubt:
        samples["K"] = K_cos / np.cos(lag.angles.draws)
        best = float(summary["K_map"] / np.cos(lag.angles.best))
        summary |= Marginal.of(samples["K"]).entries("K", best)
    return replace(fit, _summary=summary, samples=samples)


def _has_too_many_gaps(track: Track) -> bool:
    followed = len(np.unique(track.t[~track.restarts])) + 1
    return bool(followed < FEWEST_TIMES or track.restarts[1:].mean() > _MOST_JUMPS)
