"""Plain, slow versions of the kernels, written from the equations."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import logsumexp

T = np.linspace(0, 50, 101)
K, GAMMA = 0.05, 0.08


def curve(t, gamma, lam):
    """The paper's R_sol for R0 = 1, as printed."""
    return np.exp(-lam * t) / np.sqrt(1 + (lam - gamma) / lam * (np.exp(-2 * lam * t) - 1))


def noisy(sigma, seed=0, t=T):
    return np.random.default_rng(seed).normal(curve(t, GAMMA, GAMMA - K / 2), sigma)


def error(t, y, gamma, lam):
    return sum((value - curve(time, gamma, lam)) ** 2 for time, value in zip(t, y, strict=True)) / (
        2 * len(t)
    )


def kuramoto(omega, coupling, t, alpha=0.0):
    """Z of the Sakaguchi–Kuramoto model, with its sum over all pairs."""

    def velocity(_, phi):
        return omega + coupling * np.sin(phi - phi[:, None] - alpha).mean(axis=1)

    phases = solve_ivp(velocity, (0, t[-1]), 0 * omega, "DOP853", t, rtol=1e-12, atol=1e-10).y
    return np.exp(1j * phases).mean(axis=0)


def grid_posterior(t, y, b, gammas, lams, points=600):
    """(F, K, γ, weights) by the midpoint rule on a rectangle, under a prior of unit density."""
    middles = (np.arange(points) + 0.5) / points
    gamma, lam = np.meshgrid(*(low + (high - low) * middles for low, high in (gammas, lams)))
    log_density = len(t) / 2 * np.log(b / (2 * np.pi)) - len(t) * b * error(t, y, gamma, lam)
    F = -logsumexp(log_density) - np.log(np.ptp(gammas) * np.ptp(lams) / points**2)
    return F, 2 * (gamma - lam), gamma, np.exp(log_density - logsumexp(log_density))


def exchange_sweep(energy, beta, uniforms, stale):
    """Where each replica's state comes from after one sweep, as the paper's Step II gives it."""
    source, stored = list(range(len(energy))), list(energy)
    for rung in range(len(energy) - 1):
        if np.log(uniforms[rung]) < (beta[rung + 1] - beta[rung]) * (
            stored[rung + 1] - stored[rung]
        ):
            source[rung], source[rung + 1] = source[rung + 1], source[rung]
            if not stale:
                stored[rung], stored[rung + 1] = stored[rung + 1], stored[rung]
    return source


def xoshiro(state):
    """The uniforms of one stream, from its four words."""
    a, b, c, d = map(int, state)
    while True:
        yield (((a + d) % 2**32 >> 9) + 0.5) / 2**23
        shifted = (b << 9) % 2**32
        c ^= a
        d ^= b
        b ^= c
        a ^= d
        c ^= shifted
        d = (d << 11) % 2**32 | d >> 21


def assert_near(values, expected, sigmas=4.0):
    """The mean of independent values is within `sigmas` standard errors of `expected`."""
    values = np.asarray(values, dtype=float)
    standard_error = values.std(ddof=1) / np.sqrt(len(values))
    assert abs(values.mean() - expected) <= sigmas * standard_error, (values.mean(), expected)
