"""The likelihood of K sin α, given R(t). See docs/methods.md.

The track is linear in Ψ₀, ω₀ and K sin α, so one Kalman filter gives the likelihood of all their
values at once. The two levels of noise are summed over on a grid.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.lag.track import Track
from kuramoto_bayes.estimators.order.priors import Bounds

_RESTART_VARIANCE = 100.0  # of the phase, where the track starts anew
_NODES = 20  # for each level of noise
_NEGLIGIBLE = 12.0  # in log probability


class GaussianMixture(NamedTuple):
    """The likelihood of K sin α is the sum of exp(log_height − (x − mean)²/2sd²)."""

    log_height: Array
    mean: Array
    sd: Array
    innovations: Array  # the standardised prediction errors under the likeliest noise

    @property
    def log_mass(self) -> Array:
        return self.log_height + np.log(self.sd)

    def log_likelihood(self, x: Array) -> Array:
        terms = self.log_height - ((x[:, None] - self.mean) / self.sd) ** 2 / 2
        top = terms.max(axis=1)
        return top + np.log(np.exp(terms - top[:, None]).sum(axis=1))


def lag_likelihood(track: Track, best: Mapping[str, float], bounds: Bounds) -> GaussianMixture:
    """N and sigma have the priors that they have for R, but values of their own. The error of a
    measured phase is sigma/R, as when the noise is in Z, or with equal odds just sigma."""
    box = np.log([bounds["N"], bounds["sigma"]])
    for _ in range(2):  # the second grid covers only the part where the first found mass
        edges = np.linspace(box[:, 0], box[:, 1], _NODES + 1).T
        log_N, log_sigma, power = np.meshgrid(*(edges[:, 1:] + edges[:, :-1]) / 2, [0, 1])
        levels = np.array([log_N.ravel(), log_sigma.ravel()])
        N, sigma = np.exp(levels)
        mixture = likelihood_terms(track, best["K"], best["gamma"], N, sigma, power.ravel())
        mixture = mixture._replace(log_height=mixture.log_height - levels[0] / 2)
        matters = mixture.log_mass > mixture.log_mass.max() - _NEGLIGIBLE
        spacing = np.ptp(box, axis=1) / _NODES
        low = levels[:, matters].min(axis=1) - spacing
        high = levels[:, matters].max(axis=1) + spacing
        box = np.column_stack([np.maximum(low, box[:, 0]), np.minimum(high, box[:, 1])])
    return mixture


def likelihood_terms(
    track: Track, K: float, gamma: float, N: Array, sigma: Array, power: Array
) -> GaussianMixture:
    """A term for each N, sigma and power of 1/R, with Ψ₀ and ω₀ integrated out. K is K cos α."""
    t = track.t - track.t[0]
    speed = (track.lag_regressor[-1] - track.lag_regressor[0]) / t[-1]  # ω₀ takes up the mean speed
    columns = np.column_stack(
        [t, track.lag_regressor - track.lag_regressor[0] - speed * t, track.residual]
    )
    white = sigma**2 / track.r[:, None] ** (2 * power)
    errors, log_determinant = _whiten(track, columns, K, gamma, N, white)
    time, lag_regressor, residual = errors.transpose(1, 0, 2)
    size = (time**2).sum(axis=0)
    lag_regressor, residual = (
        x - time * (x * time).sum(axis=0) / size for x in (lag_regressor, residual)
    )
    precision = (lag_regressor**2).sum(axis=0)
    shift = (lag_regressor * residual).sum(axis=0) / precision
    residual -= shift * lag_regressor
    log_height = -((residual**2).sum(axis=0) + log_determinant + np.log(size)) / 2
    likeliest = np.argmax(log_height - np.log(precision) / 2)
    return GaussianMixture(
        log_height, track.rough_K_sin + shift, precision**-0.5, residual[~track.restarts, likeliest]
    )


def _whiten(
    track: Track, columns: Array, K: float, gamma: float, N: Array, white: Array
) -> tuple[Array, Array]:
    """The standardised prediction errors (point × column × level), and their log determinant.

    The states are θ, the noise of the phase, and η, the sampling error of Z across its direction:
    dθ = (K r η/2) dt + dW/r and dη = −(γ + Kr²/2) η dt + dW, with one noise of intensity γ/N.
    tt, te and ee are the entries of their covariance.
    """
    steps = np.diff(track.t, prepend=track.t[0])
    r = np.sqrt(track.r * np.append(track.r[0], track.r[:-1]))
    decay = np.maximum((gamma + K * r**2 / 2) * steps, -3.0)
    memory, mean_memory = np.exp(-decay), _mean_decay(decay)
    theta_from_eta = K * r * steps * mean_memory / 2
    to_theta, kick = 1 / r + theta_from_eta / 2, gamma * steps
    theta, eta = np.zeros((2, columns.shape[1], len(N)))
    tt, te, ee = 0 / N, 0 / N, max(1 - track.r[0] ** 2, 0) / (2 * N)
    errors, log_determinant = np.empty((*columns.shape, len(N))), np.zeros(len(N))
    for i, (m, f) in enumerate(zip(memory, theta_from_eta, strict=True)):
        q = kick[i] / N
        theta, eta = theta + f * eta, m * eta
        tt = tt + f * (2 * te + f * ee) + q * to_theta[i] ** 2
        tt += _RESTART_VARIANCE * track.restarts[i]
        te = m * (te + f * ee) + q * (to_theta[i] * mean_memory[i])
        ee = m * m * ee + q * (mean_memory[i] * (1 + m) / 2)
        variance, innovation = tt + white[i], columns[i, :, None] - theta
        errors[i] = innovation / np.sqrt(variance)
        log_determinant += np.log(variance)
        theta, eta = theta + tt / variance * innovation, eta + te / variance * innovation
        unexplained_share = white[i] / variance
        ee = np.maximum(ee - te * te / variance, 0)
        tt, te = tt * unexplained_share, te * unexplained_share
    return errors, log_determinant


def _mean_decay(x: Array) -> Array:
    """(1 − exp(−x))/x."""
    return np.divide(-np.expm1(-x), x, out=np.ones_like(x), where=x != 0)
