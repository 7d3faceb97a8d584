"""A mixture of Student distributions, as a stand-in for a posterior that may have several peaks."""

import math
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

T_DEGREES = 4  # of freedom
_MOST_FITTED_DRAWS = 1500
_ITERATIONS = 8
_JITTER = 1e-9  # by which each variance is raised
_ANCHOR_DRAWS = 8.0  # the weight, in a component's covariance, of the mean one of all components


class Mixture(NamedTuple):
    """The first axis runs over the components. A `covariance` is its Student's scale matrix."""

    weight: Array
    mean: Array
    covariance: Array

    def draw(self, count: int, rng: np.random.Generator) -> Array:
        """As columns."""
        chosen = rng.choice(len(self.weight), count, p=self.weight)
        lengths = np.sqrt(T_DEGREES / rng.chisquare(T_DEGREES, count))
        draws = rng.standard_normal((count, self.mean.shape[1])) * lengths[:, None]
        for k, factor in enumerate(np.linalg.cholesky(self.covariance)):
            draws[chosen == k] = self.mean[k] + draws[chosen == k] @ factor.T
        return draws.T

    def log_density(self, theta: Array) -> Array:
        """Of each column."""
        size, (log_heights, distances) = len(theta), self._components(theta)
        terms = log_heights - (T_DEGREES + size) / 2 * np.log1p(distances / T_DEGREES)
        constant = math.lgamma((T_DEGREES + size) / 2) - math.lgamma(T_DEGREES / 2)
        constant -= size / 2 * math.log(T_DEGREES * math.pi)
        top = terms.max(axis=0)
        return constant + top + np.log(np.exp(terms - top).sum(axis=0))

    def joined(self, other: "Mixture", share: float) -> "Mixture":
        """With the components of `other`, which get that `share` of the weight."""
        weight = np.append(self.weight * (1 - share), other.weight * share)
        return Mixture(weight, *map(np.concatenate, zip(self[1:], other[1:], strict=True)))

    def _components(self, theta: Array) -> tuple[Array, Array]:
        """Each one's log height, and the squared distance of each column from its mean."""
        inverse = np.linalg.inv(np.linalg.cholesky(self.covariance))
        log_heights = np.log(self.weight) + np.log(inverse.diagonal(axis1=1, axis2=2)).sum(axis=1)
        pairs = zip(inverse, self.mean, strict=True)
        whitened = (matrix @ (theta - mean[:, None]) for matrix, mean in pairs)
        return log_heights[:, None], np.array([np.einsum("ij,ij->j", z, z) for z in whitened])


def definite(covariance: Array) -> Array:
    """Positive definite in spite of rounding, even if its draws lie on a line."""
    return covariance * (1 + _JITTER * np.eye(covariance.shape[-1]))


def fit_mixture(theta: Array, whole: Mixture, count: int, rng: np.random.Generator) -> Mixture:
    """`count` components for the columns of `theta`, by expectation–maximisation. They start as
    copies of `whole`, which has the covariance of all, about some of the columns."""
    theta = theta[:, rng.permutation(theta.shape[1])[:_MOST_FITTED_DRAWS]]
    covariance, least = whole.covariance.repeat(count, axis=0), 1e-6 * whole.covariance
    mixture = Mixture(np.full(count, 1 / count), theta[:, :count].T, covariance)
    for _ in range(_ITERATIONS):
        log_heights, distances = mixture._components(theta)
        terms = log_heights - distances / 2
        shares = np.exp(terms - terms.max(axis=0)) + 1e-300
        shares /= shares.sum(axis=0)
        sizes = shares.sum(axis=1)
        mean = shares @ theta.T / sizes[:, None]
        centred = theta - mean[:, :, None]
        scatter = (centred * shares[:, None]) @ centred.mT
        anchor = _ANCHOR_DRAWS * scatter.sum(axis=0) / sizes.sum()
        covariance = (scatter + anchor) / (sizes + _ANCHOR_DRAWS)[:, None, None] + least
        mixture = Mixture(sizes / sizes.sum(), mean, definite(covariance))
    return mixture
