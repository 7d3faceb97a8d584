"""Choose a noise model by evidence, and compare the coupled model with the uncoupled ones."""

import math
from itertools import product
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.order import cautions
from kuramoto_bayes.estimators.order.likelihood import NOISES
from kuramoto_bayes.estimators.order.priors import data_rate
from kuramoto_bayes.estimators.order.problem import Problem
from kuramoto_bayes.sampling.diagnostics import short_chain_warnings
from kuramoto_bayes.sampling.result import Fit, Marginal
from kuramoto_bayes.sampling.tempering import Posterior

WIDENING = 4  # of the prior on K, to see how much the Bayes factor owes to it
FEWEST_AFTER_THINNING = 12
# Every population is finite, and the fit absorbs most of a slow fluctuation. So the data often
# fail to show one that does move K, and another noise model must be this much more probable.
_FINITE_SIZE_ODDS = 100


def choose_noise_model(problem: Problem, noise: str) -> tuple[Problem, str]:
    """The problem to fit, and the most probable of the noise models asked for.

    Finite-size noise is rough down to the period of the fastest oscillator. Points that are closer
    than that, or smoothed, would pass for very little noise, so every other one is dropped until
    the prediction errors are independent.
    """
    free_energies = _free_energies(problem, _candidates(noise))
    chosen = min(
        free_energies,
        key=lambda name: (
            free_energies[name] - math.log(_FINITE_SIZE_ODDS) * (name == "finite-size")
        ),
    )
    can_thin = len(np.unique(problem.t[::2])) >= FEWEST_AFTER_THINNING
    if (
        noise in ("auto", "finite-size")
        and can_thin
        and cautions.is_smooth(problem.innovations(chosen))
    ):
        return choose_noise_model(problem.thinned, noise)
    return problem, chosen


def fit_problem(problem: Problem, noise: str, compare: bool = True) -> Fit:
    """The coupled model's posterior, with its summary and warnings. `noise` may be "auto". With
    `compare`, the uncoupled models are fitted too, for the Bayes factor."""
    problem, chosen = choose_noise_model(problem, noise)
    posterior = problem.posterior("coupled", chosen)
    samples, best = problem.values(chosen), problem.mode(chosen)
    if "N" in samples and np.median(samples["N"]) < cautions.FEW_OSCILLATORS:
        samples["gamma"] = _widen_gamma_for_small_N(samples, problem)
    summary: dict[str, Any] = {}
    for name in ("K", "gamma", "R0"):
        if name in samples:
            summary |= Marginal.of(samples[name]).entries(name, best[name])
    summary |= {
        "K_determined": cautions.is_K_determined(
            samples, problem.bounds, data_rate(problem.t, problem.y)
        ),
        "probability_above_threshold": float(np.mean(samples["K"] > 2 * samples["gamma"])),
        "noise": chosen,
        "sigma_hat": float(np.median(samples["sigma"])),
        "points_used": len(problem.t),
        "ess": posterior.ess,
        "free_energy": posterior.evidence.free_energy,
        "free_energy_error": posterior.evidence.error,
    }
    if "N" in samples:
        size = Marginal.of(samples["N"])
        summary |= {"N_hat": float(np.median(samples["N"])), "N_low": size.low, "N_high": size.high}
    for name in NOISES if noise == "auto" else ():
        key = "free_energy_" + name.replace("-", "_")
        summary[key], summary[f"{key}_error"] = problem.posterior("coupled", name).evidence
    gains = [0.0, problem.optimiser_gain("coupled", chosen, posterior)]
    if compare:
        rivals = _uncoupled_posteriors(problem, _candidates(noise))
        summary |= _bayes_factor(problem, _candidates(noise), rivals)
        least = min(rival.evidence.free_energy for rival in rivals.values())
        # A better fit of an uncoupled model matters only as far as it would make that one the best.
        for model, rival in rivals.items():
            gains.append(
                problem.optimiser_gain(*model, rival) - (rival.evidence.free_energy - least)
            )
    summary["optimiser_gain"] = max(gains)
    warnings = cautions.missed_fit_warnings(summary["optimiser_gain"])
    warnings += cautions.plateau_warnings(problem.excludes_plateau(chosen), problem.resolved)
    warnings += cautions.rival_warnings(summary)
    warnings += cautions.noise_warnings(problem.y, problem.innovations(chosen), samples)
    if "finite-size" in _candidates(noise):
        warnings += cautions.small_population_warnings(problem.values("finite-size")["N"])
    warnings += cautions.thinning_warnings(problem.stride)
    warnings += cautions.prior_warnings(samples, problem.bounds, problem.user_priors)
    warnings += short_chain_warnings(posterior.ess, "Narrower priors may help.")
    return Fit(summary | {"warnings": warnings}, samples, posterior.ladder)


def _widen_gamma_for_small_N(samples: dict[str, Array], problem: Problem) -> Array:
    """The filter treats each fluctuation as new information on γ, but a small population has only
    N frequencies. Those fix log γ to sqrt(2/N) at best (Cramér–Rao), so that error is added."""
    rng, gamma = np.random.default_rng([*problem.seed, 2]), samples["gamma"]
    moved = gamma * np.exp(rng.normal(0, np.sqrt(2 / samples["N"])))
    low, high = problem.bounds["gamma"]
    return np.where((low <= moved) & (moved <= high), moved, gamma)


def _candidates(noise: str) -> list[str]:
    return list(NOISES) if noise == "auto" else [noise]


def _free_energies(problem: Problem, noises: list[str]) -> dict[str, float]:
    return {name: problem.posterior("coupled", name).evidence.free_energy for name in noises}


def _uncoupled_posteriors(problem: Problem, noises: list[str]) -> dict[tuple[str, str], Posterior]:
    rivals, least = {}, math.inf
    for key in product(("lorentzian", "gaussian"), noises):
        rivals[key] = problem.rival(*key, best_free_energy=least)
        least = min(least, rivals[key].evidence.free_energy)
    return rivals


def _bayes_factor(
    problem: Problem, noises: list[str], rivals: dict[tuple[str, str], Posterior]
) -> dict[str, Any]:
    """The best coupled model against the best uncoupled one, each with its own noise model."""
    free_energies = _free_energies(problem, noises)
    chosen = min(free_energies, key=free_energies.__getitem__)
    best = min(rivals, key=lambda key: rivals[key].evidence)
    rival = rivals[best].evidence
    coupled = problem.posterior("coupled", chosen).evidence
    wide = problem.posterior("coupled", chosen, WIDENING).evidence
    return {
        "log_bayes_factor": rival.free_energy - coupled.free_energy,
        "log_bayes_factor_error": math.hypot(rival.error, coupled.error),
        "log_bayes_factor_wide_prior": rival.free_energy - wide.free_energy,
        "uncoupled_model": best[0],
    }
