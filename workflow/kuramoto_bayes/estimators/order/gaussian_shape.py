"""How large K could be if the frequencies were Gaussian, and not Lorentzian as the fit assumes.

Lorentzian tails make R fall at once, and Gaussian frequencies let it linger first. The Lorentzian
fit takes that for repulsion, so its K is too low. Unless the data tell the two shapes apart, an
interval has to reach the K that the Gaussian one needs.
"""

import math
from collections.abc import Callable, Mapping

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution

_AS_GOOD = 3.84  # in χ², above the best fit of either shape: the 95% point
_COUPLINGS, _SPREADS, _ZOOMS = 24, 7, 4  # of the grid
_MOST_POINTS = 100
_REACH = 3.0  # times γ + |K|/2 above the Lorentzian interval, up to which K is tried at first
_MOST_DOUBLINGS = 4  # of that reach
_TAIL = 4.0  # SDs of the frequencies that are integrated
_MOST_DEPHASING = 25.0  # the SD of the frequencies times the duration, to bound the work
_STEPS = (30, 300)


def gaussian_order(t: Array, K: Array, sd: Array, R0: float) -> Array:
    """R of an infinite population, as the shape of `K` and `sd` × time, from R0 at t = 0.

    The oscillators of each frequency have their own order parameter z, which obeys the
    Ott–Antonsen equation dz/dt = iωz + K·R·(1 − z²)/2. Each step rotates and pulls in turn.
    """
    duration = float(t[-1])
    # Equal spacing aliases nothing before 2π/spacing, and by symmetry half of the nodes will do.
    spacing = 2 * math.pi / (float(sd.max()) * duration + 2 * _TAIL)
    nodes = np.arange(spacing / 2, _TAIL, spacing)
    weights = np.exp(-(nodes**2) / 2) / np.exp(-(nodes**2) / 2).sum()
    steps = int(np.clip(2 * duration * np.max(np.abs(K) + sd), *_STEPS))
    h = duration / steps
    half_turn = np.exp(0.5j * h * sd[..., None] * nodes)
    z = np.full(half_turn.shape, complex(R0))
    history = [z.real @ weights]
    for _ in range(steps):
        z *= half_turn
        field = z.real @ weights
        field += h / 4 * K * field * (1 - (z * z).real @ weights)  # in the middle of the pull
        pull = np.tanh(h / 2 * K * field)[..., None]
        z = half_turn * (z + pull) / (1 + z * pull)
        history.append(z.real @ weights)
    place = t / h
    low = np.minimum(place.astype(int), steps - 1)
    R = np.abs(np.stack(history, axis=-1))
    return R[..., low] + (place - low) * np.diff(R)[..., low]


def highest_gaussian_K(
    t: Array, R: Array, best: Mapping[str, float], interval: tuple[float, float]
) -> float:
    """The largest K at which Gaussian frequencies fit as well as any, or −∞ if there is none.

    `t` counts from the time of R0. `best` has the Lorentzian fit's values, and `interval` is its K.
    """
    every = math.ceil(len(t) / _MOST_POINTS)
    t, R = t[::every], R[::every]
    lorentzian = oa_solution(t, best["K"], best["gamma"], best["R0"])
    whitening = np.linalg.inv(np.linalg.cholesky(_covariance(t, lorentzian, best)))
    data = whitening @ R

    def chi_squared(curves: Array) -> Array:
        """With a free scale, which a signal has, and which otherwise stands in for R0."""
        white = curves @ whitening.T
        return data @ data - (white @ data) ** 2 / np.sum(white**2, axis=-1)

    rate = max(best["gamma"] + abs(best["K"]) / 2, 1 / t[-1])
    for doublings in range(_MOST_DOUBLINGS + 1):
        K = np.linspace(interval[0], interval[1] + _REACH * rate * 2**doublings, _COUPLINGS)
        profile = _profile(chi_squared, t, K[:, None], best["R0"], rate)
        if profile[-1] > profile.min() + _AS_GOOD:  # so the grid has passed all the good fits
            break
    allowed = np.flatnonzero(profile < min(profile.min(), chi_squared(lorentzian)) + _AS_GOOD)
    return float(K[min(allowed[-1] + 1, len(K) - 1)]) if len(allowed) else -math.inf


def _profile(
    chi_squared: Callable[[Array], Array], t: Array, K: Array, R0: float, rate: float
) -> Array:
    """For each row of `K`, the least χ² over the SD of the frequencies."""
    widest = min(2 * rate + float(np.abs(K).max()), _MOST_DEPHASING / t[-1])
    centre, step = np.full(K.shape, widest / 2), widest / (_SPREADS + 1)
    for _ in range(_ZOOMS):
        sd = centre + step * (np.arange(_SPREADS) - _SPREADS // 2)
        misfit = chi_squared(gaussian_order(t, K, sd, R0))
        centre, step = np.take_along_axis(sd, misfit.argmin(axis=1)[:, None], 1), step / 4
    return misfit.min(axis=1)


def _covariance(t: Array, curve: Array, best: Mapping[str, float]) -> Array:
    """Of the data about the curve. Finite-size noise is taken to decay at the rate γ."""
    slow_sd, rate = np.full(len(t), best.get("ou_sd", 0.0)), best.get("ou_rate", best["gamma"])
    if "N" in best:
        slow_sd = best.get("scale", 1.0) * np.sqrt((1 - curve**2) / (2 * best["N"]))
    slow = np.outer(slow_sd, slow_sd) * np.exp(-rate * np.abs(t[:, None] - t))
    return slow + best["sigma"] ** 2 * np.eye(len(t))
