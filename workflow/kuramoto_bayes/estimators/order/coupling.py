"""What `fit` reports of R(t): K and γ, the Bayes factor for coupling, and what to beware of."""

import math
from itertools import product
from typing import Any

import numpy as np

from kuramoto_bayes.estimators.order import diagnostics
from kuramoto_bayes.estimators.order.problem import Fitted
from kuramoto_bayes.estimators.order.search import Effort
from kuramoto_bayes.estimators.order.shapes import COUPLED, UNCOUPLED, Choice
from kuramoto_bayes.sampling.diagnostics import short_chain_warnings
from kuramoto_bayes.sampling.result import Fit, Marginal

WIDENING = 4  # of the prior on K, to see how much the Bayes factor owes to it


def fit_choice(choice: Choice) -> Fit:
    problem, leader, draws = choice.problem, choice.leader, choice.draws
    summary: dict[str, Any] = {}
    for name in ("K", "gamma", "R0"):
        if name in draws:
            summary |= Marginal.of(draws[name]).entries(name, leader.mode[name])
    summary |= {
        "K_determined": _is_K_determined(choice),
        "probability_above_threshold": float(np.mean(draws["K"] > 2 * draws["gamma"])),
        "noise": leader.noise,
        "sigma_hat": float(np.median(draws["sigma"])),
        "points_used": len(problem.t),
        "ess": leader.posterior.ess,
        "free_energy": leader.free_energy,
        "free_energy_error": leader.posterior.evidence.error,
    }
    if "N" in draws:
        size = Marginal.of(draws["N"])
        summary |= {"N_hat": float(np.median(draws["N"])), "N_low": size.low, "N_high": size.high}
    coupled = [_best_coupled(choice, noise) for noise in choice.noises]
    for fitted in coupled if len(coupled) > 1 else ():
        key = "free_energy_" + fitted.noise.replace("-", "_")
        summary[key], summary[f"{key}_error"] = fitted.posterior.evidence
    gains = [0.0, problem.optimiser_gain(leader)]
    if choice.gaussian:
        rivals = _uncoupled(choice)
        rival, best = (min(fits, key=lambda each: each.free_energy) for fits in (rivals, coupled))
        summary |= _bayes_factor(choice, best, rival)
        # A better fit of an uncoupled model matters only as far as it would make that one the best.
        gains += [problem.optimiser_gain(r) - (r.free_energy - rival.free_energy) for r in rivals]
    summary["optimiser_gain"] = max(gains)
    return Fit(summary | {"warnings": _warnings(choice, summary)}, draws, leader.posterior.ladder)


def _is_K_determined(choice: Choice) -> bool:
    """A doubt about the shape of the frequencies widens the interval, but is no fault."""
    rate, priors = choice.problem.scales.rate, choice.leader.priors
    shapes = (choice.lorentzian, choice.leader)
    is_narrow = any(diagnostics.is_K_determined(each.draws, priors, rate) for each in shapes)
    return is_narrow and not diagnostics.is_barely_narrowed(choice.draws["K"], priors["K"])


def _best_coupled(choice: Choice, noise: str) -> Fitted:
    models = COUPLED.values() if choice.gaussian else [choice.lorentzian.model]
    return min((choice.problem.fit(m, noise) for m in models), key=lambda each: each.free_energy)


def _uncoupled(choice: Choice) -> list[Fitted]:
    rivals: list[Fitted] = []
    for model, noise in product(UNCOUPLED.values(), choice.noises):
        least = min((rival.free_energy for rival in rivals), default=math.inf)
        effort = Effort(model.has_gaussian_frequencies and noise == "finite-size", least)
        rivals.append(choice.problem.fit(model, noise, effort))
    return rivals


def _bayes_factor(choice: Choice, coupled: Fitted, rival: Fitted) -> dict[str, Any]:
    """The best coupled model against the best uncoupled one, each with its own noise model."""
    effort = Effort(coupled.model.has_gaussian_frequencies)
    wide = choice.problem.fit(coupled.model, coupled.noise, effort, WIDENING)
    errors = (fitted.posterior.evidence.error for fitted in (rival, coupled))
    return {
        "probability_gaussian": choice.probability_gaussian,
        "log_bayes_factor": rival.free_energy - coupled.free_energy,
        "log_bayes_factor_error": math.hypot(*errors),
        "log_bayes_factor_wide_prior": rival.free_energy - wide.free_energy,
        "uncoupled_model": next(name for name, each in UNCOUPLED.items() if each is rival.model),
    }


def _warnings(choice: Choice, summary: dict[str, Any]) -> list[str]:
    problem, leader = choice.problem, choice.leader
    warnings = diagnostics.missed_fit_warnings(summary["optimiser_gain"])
    warnings += diagnostics.plateau_warnings(problem.excluded_plateau(leader))
    warnings += diagnostics.rival_warnings(summary)
    warnings += diagnostics.high_R_warnings(summary, problem.y / leader.mode.get("scale", 1.0))
    warnings += diagnostics.noise_warnings(problem.y, leader.innovations, choice.draws)
    if "finite-size" in choice.noises:
        N = _best_coupled(choice, "finite-size").draws["N"]
        warnings += diagnostics.small_population_warnings(N)
    warnings += diagnostics.thinning_warnings(problem.stride)
    warnings += diagnostics.prior_warnings(choice.draws, leader.priors, problem.users)
    return warnings + short_chain_warnings(leader.posterior.ess, "Narrower priors may help.")
