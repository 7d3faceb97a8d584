"""What a ranking of models shows, and what it does not, as sentences."""

import math

import numpy as np

from kuramoto_bayes.estimators.order import diagnostics
from kuramoto_bayes.estimators.order.coupling import WIDENING
from kuramoto_bayes.estimators.order.priors import peak_frequency
from kuramoto_bayes.estimators.order.problem import Fitted
from kuramoto_bayes.estimators.order.ranking import Ranking
from kuramoto_bayes.sampling.diagnostics import edge_warning, short_chain_warnings
from kuramoto_bayes.sampling.evidence import EVIDENCE, STRONG_EVIDENCE

_LARGEST_SLOW_NOISE = 0.1  # the SD of R for 50 oscillators
_LARGEST_CHANCE_RIPPLE = 0.5  # times 1/√N. Each fast oscillator leaves a small one.
_LARGEST_INNOVATION_SD = 1.5  # it is 1 where the noise model has found the size of the noise


def verdict(ranking: Ranking) -> str:
    names, leads = [each.model.name for each in ranking.fits], ranking.leads
    if misfits(ranking):
        return f"Even the best model, {names[0]}, fits badly. Do not rely on the ranking."
    problem = ranking.problem
    if diagnostics.is_steady(problem.y, problem.best_curve(ranking.fits[0], problem.t)):
        return "R has no clear rise or fall, so the ranking mostly reflects the priors."
    if len(names) == 1:
        return f"Only {names[0]} was fitted, so there is nothing to compare it with."
    if close := [name for name, lead in zip(names[1:], leads[1:], strict=True) if lead < EVIDENCE]:
        return f"The data cannot tell {names[0]} apart from {', '.join(close)}."
    odds = "over 100" if leads[1] > STRONG_EVIDENCE else f"{math.exp(leads[1]):.0f}"
    return f"Of these models the data prefer {names[0]}, by {odds} to 1 over {names[1]}."


def misfits(ranking: Ranking) -> list[str]:
    """The signs that even the best model does not describe the data."""
    best, t = ranking.fits[0], ranking.problem.t
    errors, typical = best.innovations, {k: np.median(v) for k, v in _noise_draws(best).items()}
    found = []
    if diagnostics.is_smooth(errors):
        found.append("its errors follow a pattern that the noise does not explain")
    elif frequency := peak_frequency(t, errors - errors.mean(), ranking.problem.scales.interval):
        residuals = ranking.problem.y - ranking.problem.best_curve(best, t)
        amplitude = 2 * abs(np.mean(residuals * np.exp(1j * frequency * t)))
        if amplitude > _LARGEST_CHANCE_RIPPLE / math.sqrt(typical.get("N", math.inf)):
            found.append(f"it leaves a ripple of period {math.tau / frequency:.3g}")
    if errors.std() > _LARGEST_INNOVATION_SD:
        found.append("its errors are larger than the priors of the noise allow")
    is_small = typical.get("N", math.inf) < diagnostics.FEW_OSCILLATORS
    if is_small or typical.get("ou_sd", 0.0) > _LARGEST_SLOW_NOISE:
        found.append("R strays from its curve as far as that of a few dozen oscillators would")
    return [f"The best model fits badly: {sign}." for sign in found]


def warnings(ranking: Ranking) -> list[str]:
    problem, best = ranking.problem, ranking.fits[0]
    found = misfits(ranking) + _turns_on_priors(ranking)
    if best.noise == "white" and len(ranking.fits) > 1:
        found.append(
            "White noise takes the smooth fluctuations of a finite population for signal, so a "
            "wrong model can win by far. Rely on it only if the measurement's noise dwarfs those."
        )
    for fitted, lead in zip(ranking.fits, ranking.leads, strict=True):
        if lead < STRONG_EVIDENCE or fitted.is_step_too_coarse:
            found += [f"{fitted.model.name}: {text}" for text in fit_warnings(ranking, fitted)]
    return found + diagnostics.thinning_warnings(problem.stride)


def fit_warnings(ranking: Ranking, fitted: Fitted) -> list[str]:
    found = diagnostics.plateau_warnings(ranking.problem.excluded_plateau(fitted))
    for name, draws in _model_draws(fitted).items():
        if not diagnostics.is_barely_narrowed(draws, fitted.priors[name]):
            bounds = diagnostics.pressed_bounds(name, draws, fitted.priors)
            found += [edge_warning(name, bound) for bound in bounds]
    if fitted.is_step_too_coarse:
        found.append(
            "Even the finest step is too coarse for these equations, so the evidence is not to be "
            "trusted. Narrow the priors of the fastest rates, or smooth a sudden change."
        )
    return found + short_chain_warnings(fitted.posterior.ess, "Narrower priors may help.")


def _turns_on_priors(ranking: Ranking) -> list[str]:
    """A parameter that the data determine costs its model the log of its prior's width. Those that
    two models share cost both alike."""
    best = ranking.fits[0]
    for other, lead in zip(ranking.fits[1:], ranking.leads[1:], strict=True):
        own = [*_determined_alone(best, other), *_determined_alone(other, best)]
        if lead < len(own) * math.log(WIDENING):
            return [
                f"The ranking turns on the width of a prior: with those of {', '.join(own)} "
                f"changed {WIDENING}-fold, {other.model.name} would lead {best.model.name}."
            ]
    return []


def _determined_alone(fitted: Fitted, other: Fitted) -> list[str]:
    return [
        name
        for name, draws in _model_draws(fitted).items()
        if name not in other.priors
        and not diagnostics.is_barely_narrowed(draws, fitted.priors[name])
    ]


def _model_draws(fitted: Fitted) -> dict[str, np.ndarray]:
    return {name: v for name, v in fitted.draws.items() if name in fitted.model.parameters}


def _noise_draws(fitted: Fitted) -> dict[str, np.ndarray]:
    """None for a signal, where the bound on the size of the population is only a precaution."""
    draws = fitted.draws
    is_signal = "scale" in draws.keys() - fitted.model.parameters
    return {} if is_signal else {k: v for k, v in draws.items() if k not in fitted.model.parameters}
