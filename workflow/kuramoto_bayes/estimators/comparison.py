"""Compare models of the population by their evidence, given R(t) and perhaps the mean phase."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kuramoto_bayes.estimators.arguments import check_choice, check_seed
from kuramoto_bayes.estimators.lag.track import without_rotation
from kuramoto_bayes.estimators.order import ranking_words
from kuramoto_bayes.estimators.order.priors import Bounds, checked_priors, time_scales
from kuramoto_bayes.estimators.order.problem import Fitted, Problem
from kuramoto_bayes.estimators.order.ranking import Ranking, rank
from kuramoto_bayes.estimators.series import FEWEST_TIMES, clean_phase, clean_series
from kuramoto_bayes.models.definition import Model
from kuramoto_bayes.noise.finite_size import FEWEST_FOR_FIRST_ORDER, MOST_OSCILLATORS
from kuramoto_bayes.noise.registry import NOISES, check_names, noise_parameters
from kuramoto_bayes.sampling.result import Fit, Marginal

_GRID_POINTS = 400


@dataclass(frozen=True)
class Comparison:
    ranking: Ranking
    whole: Problem  # before thinning
    notes: list[str]  # on the data

    def rows(self) -> list[dict[str, Any]]:
        pairs = zip(self.ranking.fits, self.ranking.probabilities, strict=True)
        return [_row(fitted, probability) for fitted, probability in pairs]

    def fits(self) -> dict[str, Fit]:
        pairs = zip(self.ranking.fits, self.rows(), strict=True)
        return {row["model"]: self._fit(fitted, row) for fitted, row in pairs}

    def summary(self) -> dict[str, Any]:
        return {
            "verdict": ranking_words.verdict(self.ranking),
            "fits_badly": bool(ranking_words.misfits(self.ranking)),
            "models": self.rows(),
            "parameters": {each.model.name: _parameters(each) for each in self.ranking.fits},
            "noise": self.ranking.fits[0].noise,
            "with_phase": self.whole.phase is not None,
            "points_used": len(self.ranking.problem.t),
            "warnings": ranking_words.warnings(self.ranking) + self.notes,
        }

    def curves(self) -> dict[str, Any]:
        """For a figure. Each model's is that of its best parameters, with no noise."""
        problem, t = self.ranking.problem, self.whole.t
        grid, fits = np.linspace(problem.origin, t[-1], _GRID_POINTS), self.ranking.fits
        return {
            "t": t,
            "R": self.whole.y,
            "used": np.arange(len(t)) % problem.stride == 0,
            "grid": grid,
            "curves": {each.model.name: problem.best_curve(each, grid) for each in fits},
            "residuals": {f.model.name: self.whole.y - problem.best_curve(f, t) for f in fits},
        }

    def _fit(self, fitted: Fitted, row: dict[str, Any]) -> Fit:
        about = {"noise": fitted.noise, "points_used": len(self.ranking.problem.t)}
        about |= {"ess": fitted.posterior.ess}
        about |= {"warnings": ranking_words.fit_warnings(self.ranking, fitted)}
        return Fit(row | _parameters(fitted) | about, fitted.draws, fitted.posterior.ladder)


def compare(
    t: ArrayLike,
    R: ArrayLike,
    models: Sequence[Model],
    phase: ArrayLike | None = None,
    noise: str = "auto",
    priors: Mapping[str, Sequence[float]] | None = None,
    seed: int = 0,
    known: Bounds | None = None,
    origin: float | None = None,
) -> Comparison:
    """`known` has what a recording tells of N, R0 and the scale of R. R0 holds at `origin`."""
    check_choice("noise", noise, ("auto", *NOISES))
    check_seed(seed)
    for model in models:
        check_names(model)
    names = dict.fromkeys(n for m in models for n in (*m.parameters, *sorted(noise_parameters(m))))
    users = checked_priors({} if priors is None else priors, names, may_fix=True)
    given = t, R
    t, R, notes = clean_series(*given, FEWEST_TIMES)
    if phase is not None:
        count, (t, R, phase) = len(t), clean_phase(*given, phase)
        notes += [f"{count - len(t)} points without a phase were left out."] * (len(t) < count)
        phase = without_rotation(t, R, phase)
    own = {name for model in models for name in model.parameters} - {"R0"}
    known = {"N": (FEWEST_FOR_FIRST_ORDER, MOST_OSCILLATORS), **(known or {})}
    known = {name: bounds for name, bounds in known.items() if name not in own}
    scales = time_scales(t, R, t[0] if origin is None else origin, may_oscillate=True)
    problem = Problem(t, R, scales, known, users, [int(seed)], phase)
    return Comparison(rank(problem, models, noise), problem, notes)


def _row(fitted: Fitted, probability: float) -> dict[str, Any]:
    return {
        "model": fitted.model.name,
        "log_evidence": -fitted.free_energy,
        "log_evidence_error": fitted.posterior.evidence.error,
        "probability": float(probability),
    }


def _parameters(fitted: Fitted) -> dict[str, float]:
    """A fixed one has its value, and an SD of 0."""
    draws, entries = fitted.draws, dict[str, float]()
    for name, best in fitted.mode.items():
        marginal = Marginal.of(draws[name]) if name in draws else Marginal(best, 0.0, best, best)
        entries |= marginal.entries(name, best)
    return entries
