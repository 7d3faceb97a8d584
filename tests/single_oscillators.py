"""Plain phase oscillators for each model of the catalogue, written from the cited equations.

They share no code with the library: every phase is stepped by Heun's method.
"""

import numpy as np
from scipy.stats import norm

SIX = ("uncoupled", "kuramoto", "gaussian", "triadic", "bimodal", "forced")


def pull(name, p, t, phi, W, duration):
    """What each oscillator's speed gains from the others."""

    def toward(members, lag=0.0):
        mean = np.exp(1j * members).mean()
        return abs(mean) * np.sin(np.angle(mean) - phi - lag)

    if name.startswith("uncoupled"):
        return 0.0
    if name == "triadic":  # the mean over j and l of sin(2φ_j − φ_l − φ)
        triple = np.exp(2j * phi).mean() * np.exp(-1j * phi).mean()
        return p["K"] * toward(phi) + p["K3"] * abs(triple) * np.sin(np.angle(triple) - phi)
    if name == "forced":
        return p["K"] * toward(phi) + p["F"] * np.sin(p["Omega"] * t + p["chi"] - phi)
    if name == "delayed":
        return p["K"] * abs(W) * np.sin(np.angle(W) - phi)
    if name == "two-populations":
        in_a = np.arange(len(phi)) < len(phi) // 2
        a, b = toward(phi[in_a], p["alpha"]), toward(phi[~in_a], p["alpha"])
        return p["K"] * np.where(in_a, a, b) + p["K_between"] * np.where(in_a, b, a)
    K = p["K"] * np.exp(-p.get("decay", 0) * t)
    if name == "switched":
        K += (p["K_after"] - K) / (1 + np.exp(-200 * (t - p["t_switch"]) / duration))
    return K * toward(phi, p.get("alpha", 0))


def order_parameter(name, p, N, t, rng, step=0.05, regular=False):
    """Z at the even times `t`. With `regular`, the frequencies and the first phases of each half
    lie on a lattice of quantiles, which has far less sampling error than a random draw."""
    half = np.arange(N // 2)
    share = np.tile((half + 0.5) / len(half), 2) if regular else rng.random(N)
    omega = p["sd"] * norm.ppf(share) if "sd" in p else p["gamma"] * np.tan(np.pi * (share - 0.5))
    omega += p.get("omega0", 0) * np.repeat([1, -1], len(half))
    phi, W, h = np.zeros(N), 1 + 0j, t[1] / np.ceil(t[1] / step)
    if "R0_b" in p:
        golden = (half * (5**0.5 - 1) / 2 + 0.25) % 1 if regular else rng.random(len(half))
        width = (1 - p["R0_b"]) / (1 + p["R0_b"])
        phi[len(half) :] = 2 * np.arctan(width * np.tan(np.pi * (golden - 0.5)))

    def speeds(now, phi, W):
        following = (np.exp(1j * phi).mean() - W) / p["tau"] if "tau" in p else 0
        return omega + pull(name, p, now, phi, W, t[-1]), following

    Z = [np.exp(1j * phi).mean()]
    for start in t[:-1]:
        for now in start + h * np.arange(round(t[1] / h)):
            kick = rng.normal(0, np.sqrt(2 * p["D"] * h), N) if "D" in p else 0
            first = speeds(now, phi, W)
            second = speeds(now + h, phi + h * first[0] + kick, W + h * first[1])
            phi = phi + h * (first[0] + second[0]) / 2 + kick
            W += h * (first[1] + second[1]) / 2
        Z.append(np.exp(1j * phi).mean())
    return np.array(Z)
