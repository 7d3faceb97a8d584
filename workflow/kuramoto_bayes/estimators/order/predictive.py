"""What a fitted model expects of R(t): its curve, and the band that new data would fall in."""

from collections.abc import Mapping

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.ott_antonsen import oa_solution
from kuramoto_bayes.sampling.result import TAILS

_DRAWS = 1000


def predictive_band(t: Array, samples: Mapping[str, Array], rng: np.random.Generator) -> Array:
    """The central 95% of simulated records, at even times `t` counted from that of R0."""
    picked = rng.integers(len(samples["K"]), size=_DRAWS)
    p = {name: draws[picked] for name, draws in samples.items()}
    if "N" in p:
        R = _finite_populations(t, p, rng)
    else:
        R = oa_solution(t[:, None], p["K"], p["gamma"], p["R0"])
    noise = np.hypot(p["sigma"], p.get("ou_sd", 0.0))
    return np.quantile(p.get("scale", 1.0) * R + rng.normal(0, noise, R.shape), TAILS, axis=1)


def _finite_populations(t: Array, p: Mapping[str, Array], rng: np.random.Generator) -> Array:
    """The process that `lorentzian_population` filters, with its sideways kicks drawn outright."""
    K, gamma, N, step = p["K"], p["gamma"], p["N"], t[1] - t[0]
    xi = rng.normal(0, np.sqrt((1 - p["R0"] ** 2) / (2 * N)))
    history = [np.clip(p["R0"] + xi, 0, 1)]
    for _ in t[1:]:
        r = history[-1]
        along, across = rng.normal(0, np.sqrt(gamma * step / N), (2, len(r)))
        pull = K * r**2 * step / 2
        moved = oa_solution(step, K, gamma, r) + pull * xi + along
        xi = xi * np.exp(np.minimum(-gamma * step - pull, 0)) + along
        history.append(np.minimum(np.hypot(moved, across), 1))
    return np.array(history)
