"""The means of groups of replicates, each replicate having a true value of its own.

    estimate_i ~ N(μ_g, sd_i² + τ_g²),    log τ_g ~ log τ + 0.4 · t₂,    p(τ) ∝ 1 / (τ + s)

with flat priors on the μ_g, and s the median sd. So the groups' scatters τ_g are alike but need
not be equal. The μ_g integrate out, and the τ are summed on a grid: there is no chain to converge.
Errors that replicates may have in common do not average out of μ_g.
"""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

_UNLIKE = 0.4  # the scale of log τ_g, whose Student tails let one group be quite unlike the others
_STEP = 0.1  # of the grid, in log τ
_DRAWS = 100_000


class Estimates(NamedTuple):
    """Of the replicates of one group."""

    y: Array
    sd: Array
    alike: Array  # 1 for those whose errors may be the same, and 0 for the others


class Pooled(NamedTuple):
    mean: float
    draws: Array  # of μ_g; the n-th draws of all groups belong together
    scatter: float  # the posterior median of τ_g


def pool(groups: list[Estimates]) -> list[Pooled]:
    """If no group has two replicates, τ has to be taken as 0."""
    estimates, errors, _ = map(np.concatenate, zip(*groups, strict=True))
    s, rng = np.median(errors), np.random.default_rng(0)
    largest = max(np.ptp(estimates), errors.max())
    tau = np.exp(np.arange(np.log(s / 1000), np.log(1000 * largest), _STEP))
    kernel = (2 + (np.log(tau[:, None] / tau) / _UNLIKE) ** 2) ** -1.5  # τ × τ_g
    kernel /= kernel.sum(axis=1, keepdims=True)
    if len(estimates) == len(groups):
        return [Pooled(y[0], rng.normal(y[0], sd[0], _DRAWS), np.nan) for y, sd, _ in groups]

    given = [_given_scatter(group, tau) for group in groups]
    joint = [kernel * likelihood for _, _, likelihood in given]
    log_common = np.log(tau / (tau + s)) + sum(np.log(each.sum(axis=1)) for each in joint)
    common = np.exp(log_common - log_common.max())
    common /= common.sum()
    rows, pooled = rng.choice(len(tau), _DRAWS, p=common), []
    for (centre, width, _), weights in zip(given, joint, strict=True):
        weights /= weights.sum(axis=1, keepdims=True)
        # Row k's cumulative weights run from k to k + 1, so one search draws from all the rows.
        own = np.searchsorted(weights.cumsum(), rows + rng.random(_DRAWS)) - rows * len(tau)
        own = own.clip(0, len(tau) - 1)
        draws = rng.normal(centre[own], width[own])
        pooled.append(Pooled(float(common @ weights @ centre), draws, float(np.median(tau[own]))))
    return pooled


def _given_scatter(group: Estimates, tau: Array) -> tuple[Array, Array, Array]:
    """For each τ_g: the mean and SD of μ_g, and the likelihood with μ_g integrated out."""
    y, sd, alike = group
    precision = 1 / (sd**2 + tau[:, None] ** 2)
    total = precision.sum(axis=1)
    centre = precision @ y / total
    misfit = (precision * (y - centre[:, None]) ** 2).sum(axis=1)
    log_likelihood = (np.log(precision).sum(axis=1) - np.log(total) - misfit) / 2
    parts = precision / total[:, None] * sd * alike
    covariances = parts.sum(axis=1) ** 2 - (parts**2).sum(axis=1)
    return centre, np.sqrt(1 / total + covariances), np.exp(log_likelihood - log_likelihood.max())
