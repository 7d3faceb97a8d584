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
    """The process that `lorentzian_population` filters, with the noise across Z simulated too."""
    K, gamma, N, step = p["K"], p["gamma"], p["N"], t[1] - t[0]
    xi = rng.normal(0, np.sqrt((1 - p["R0"] ** 2) / (2 * N)))
    history = [np.clip(p["R0"] + xi, 0, 1)]
    kicks = np.sqrt(gamma * step / N) * rng.standard_normal((len(t) - 1, 2, len(K)))
    # Over a step, 1/R² is a linear function of its value before. Two starts give that function.
    from_one, from_half = oa_solution(step, K, gamma, [[1.0], [0.5]]).clip(1e-100) ** -2
    slope = np.maximum(from_half - from_one, 0) / 3
    for along, across in kicks:
        r = history[-1]
        pull = K * r**2 * step / 2
        moved = r / np.sqrt(slope * (1 - r**2) + from_one * r**2 + 1e-300) + pull * xi + along
        xi = xi * np.exp(np.minimum(-gamma * step - pull, 0)) + along
        history.append(np.minimum(np.sqrt(moved**2 + across**2), 1))
    return np.array(history)
