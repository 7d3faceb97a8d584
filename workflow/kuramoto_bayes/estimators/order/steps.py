"""Choose the step of the integrator for a model that has no exact solution, by halving it."""

from collections.abc import Callable

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.order.likelihood import Target
from kuramoto_bayes.estimators.order.observations import MEASURED_R, is_seen
from kuramoto_bayes.sampling.energy import VERY_UNLIKELY, energies
from kuramoto_bayes.sampling.scoring import scattered
from kuramoto_bayes.sampling.tempering import Posterior

MOST_HALVINGS = 8
LARGEST_EFFECT = 0.05  # of halving the step, on the log likelihood of a draw
_PRIOR_DRAWS, _POSTERIOR_DRAWS = 256, 8
_ENOUGH_SURVIVORS = 0.5


def halvings_for_stability(
    target_at: Callable[[int], Target], origin: str, rng: np.random.Generator
) -> int:
    """The fewest after which enough draws from the prior stay finite, of those that ever do."""
    draws, shares = scattered(target_at(0).box, _PRIOR_DRAWS, rng), []
    for halvings in range(MOST_HALVINGS + 1):
        shares.append(np.mean(energies(target_at(halvings).likelihood, draws) < VERY_UNLIKELY))
        if shares[-1] >= _ENOUGH_SURVIVORS:
            return halvings
    if not max(shares):
        raise InputError(
            f"{origin}, equations: the solution blows up or is not a number for all {_PRIOR_DRAWS} "
            "values that were tried, however fine the step. Check the signs in the equations, the "
            "values at the start, and the ranges of the priors."
        )
    return int(np.argmax(np.array(shares) >= _ENOUGH_SURVIVORS * max(shares)))


def effect_of_halving(posterior: Posterior, change_of_curve: Callable[[Array], Array]) -> float:
    """The mean size of the change in log likelihood, were the curve to move by `change_of_curve`.

    The data are moved the other way instead. That leaves out the change in the noise's own
    discretisation, which is a matter of definition and not an error.
    """
    target, effects = posterior.target, []
    theta = posterior.theta[
        :, np.linspace(0, posterior.theta.shape[1] - 1, _POSTERIOR_DRAWS, dtype=int)
    ]
    for draw, change in zip(theta.T[:, :, None], change_of_curve(theta).T, strict=True):
        rows = target.likelihood.rows.copy()
        rows[is_seen(rows), MEASURED_R] -= change
        effects.append(target.with_rows(rows).misfit(draw) - target.misfit(draw))
    return float(np.mean(np.abs(effects)))
