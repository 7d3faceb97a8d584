"""`fit`, the public way in to every estimator."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.estimators.arguments import check_choice, check_seed
from kuramoto_bayes.estimators.lag.estimate import estimate_lag, with_lag
from kuramoto_bayes.estimators.order.coupling import fit_choice
from kuramoto_bayes.estimators.order.priors import Bounds
from kuramoto_bayes.estimators.order.problem import build_problem
from kuramoto_bayes.estimators.order.shapes import choose
from kuramoto_bayes.estimators.paper.paper_sampler import exchange_monte_carlo
from kuramoto_bayes.estimators.paper.quadrature import integrate_posterior
from kuramoto_bayes.estimators.paper.table_one import TableOne
from kuramoto_bayes.estimators.series import FEWEST_TIMES, clean_phase, clean_series
from kuramoto_bayes.noise.registry import NOISES
from kuramoto_bayes.sampling.result import Fit


def fit(
    t: ArrayLike,
    R: ArrayLike,
    *,
    phase: ArrayLike | None = None,
    preset: str | None = None,
    engine: str = "emc",
    noise: str = "auto",
    R0: float | None = None,
    priors: Mapping[str, Sequence[float]] | None = None,
    compare: bool = True,
    seed: int = 0,
) -> Fit:
    """Infer the coupling K and the frequency spread γ from the order parameter `R` at times `t`.

    Rates are per unit of `t`. Points may be in any order, uneven or repeated; NaN is left out.

    Args:
        t: The times, in any unit.
        R: The order parameter at each time.
        phase: The mean phase at each time in radians, wrapped or not, to fit the phase lag α too.
        preset: `"paper"` for the estimator of Kato et al. with Table I, which assumes white noise
            and R = 1 at t = 0. It fixes `noise`, `R0` and `priors`.
        engine: `"emc"` for exchange Monte Carlo or, with the preset, `"quadrature"`.
        noise: `"white"`, `"ou"`, `"finite-size"`, or `"auto"` to choose among them by evidence.
        R0: R at the first time. `None` infers it.
        priors: `{name: (low, high)}` for any of `K`, `gamma`, `R0`, `sigma`, `N`, `ou_sd` and
            `ou_rate`.
        compare: Whether to fit Gaussian frequencies and the uncoupled models too, for the Bayes
            factor. Without it, the frequencies are taken to be Lorentzian.
        seed: The seed of the sampler's random numbers.

    Returns:
        The summary, the draws from the posterior, and a table of the replicas.

    Raises:
        ValueError: If the data or an argument cannot be used. The message says what to change.
    """
    check_choice("preset", preset, (None, "paper"))
    check_choice("engine", engine, ("emc", "quadrature"))
    check_choice("noise", noise, ("auto", *NOISES))
    check_seed(seed)
    if R0 is not None and not (isinstance(R0, Real) and 0 < R0 <= 1):
        raise InputError(f"R0 is {R0!r}. Give a number above 0 and at most 1, or None to infer it.")
    if R0 is not None and "R0" in (priors or {}):
        raise InputError("R0 has both a value and a prior. Give only one of them.")
    if preset and phase is not None:
        raise InputError('preset="paper" has no phase lag. Drop it, or drop phase.')
    given = t, R
    t, R, warnings = clean_series(*given, 3 if preset else FEWEST_TIMES)
    track = None if phase is None else clean_phase(*given, phase)

    if preset is None:
        if engine != "emc":
            raise InputError('Quadrature serves the two-parameter posterior: add preset="paper".')
        known: Bounds = {} if R0 is None else {"R0": (float(R0), float(R0))}
        choice = choose(build_problem(t, R, [int(seed)], priors, known), noise, compare)
        result = fit_choice(choice)
        if track:
            result = with_lag(result, estimate_lag(choice, *track))
    else:
        if noise not in ("auto", "white") or R0 not in (None, 1) or priors:
            raise InputError('preset="paper" fixes noise, R0 and priors. Drop it, or drop those.')
        if t[0] < 0:
            raise InputError('preset="paper" has R = 1 at t = 0, so times must not be negative.')
        if t[0] > 0:
            warnings.append(f"The data start at t = {t[0]:g}, but the preset has R = 1 at t = 0.")
        if engine == "emc":
            result = exchange_monte_carlo(t, R, TableOne(), np.random.default_rng(seed)).fit
        else:
            result = integrate_posterior(t, R, TableOne())
    summary = result.summary()
    return replace(result, _summary=summary | {"warnings": summary["warnings"] + warnings})
