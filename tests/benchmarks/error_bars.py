"""Coverage away from the paper's setting, and how often the Bayes factor finds coupling."""

import math

from trials import header, holds, options, row, run

# isort: split
import numpy as np

from kuramoto_bayes import fit, oa_solution, simulate_kuramoto

PAPER = {"N": 1000, "K": 0.05, "gamma": 0.08, "sigma": 0.0, "start": 0, "points": 101}
COVERAGE = {
    "K = 0": {"K": 0.0},
    "K = −0.1": {"K": -0.1},
    "K = 0.25, above the threshold": {"K": 0.25},
    "start at t = 8, where R = 0.58": {"start": 8},
    "measurement noise of 0.005": {"sigma": 0.005},
    "measurement noise of 0.02": {"sigma": 0.02},
    "measurement noise of 0.04": {"sigma": 0.04},
    "N = 10⁴, measurement noise of 0.01": {"N": 10_000, "sigma": 0.01},
    "60 random times": {"points": 60, "uneven": True},
    "K = 0.2, γ = 0.15, N = 3000": {"K": 0.2, "gamma": 0.15, "N": 3000},
    "Ott–Antonsen, white noise of 0.001": {"N": None, "sigma": 0.001},
    "Ott–Antonsen, white noise of 0.01": {"N": None, "sigma": 0.01},
    "Ott–Antonsen, white noise of 0.1": {"N": None, "sigma": 0.1},
}
DETECTION = {
    "uncoupled Lorentzian, N = 100": {"K": 0.0, "N": 100},
    "uncoupled Lorentzian, N = 10⁴": {"K": 0.0, "N": 10_000},
    "uncoupled Gaussian, N = 1000": {"K": 0.0, "gaussian": True},
    "uncoupled Gaussian, N = 100, noise 0.005": {
        "K": 0,
        "gaussian": True,
        "N": 100,
        "sigma": 0.005,
    },
    "K = 0.05, N = 10⁴": {"N": 10_000},
}


def simulate(p, rng):
    t = (
        np.sort(rng.uniform(0, 50, p["points"]))
        if "uneven" in p
        else np.linspace(0, 50, p["points"])
    )
    t += p["start"]
    if p["N"] is None:
        R = oa_solution(t, p["K"], p["gamma"])
    elif "gaussian" in p:
        R = simulate_kuramoto(0.06 * rng.normal(size=p["N"]), p["K"], t)
    else:
        R = simulate_kuramoto(p["gamma"] * rng.standard_cauchy(p["N"]), p["K"], t)
    return t, R + p["sigma"] * rng.normal(size=len(t))


def coverage(setting, rng):
    p = PAPER | COVERAGE[setting]
    t, R = simulate(p, rng)
    fits = {n: fit(t, R, noise=n, compare=False).summary() for n in ("finite-size", "auto")}
    return {(n, name): holds(fits[n], name, p[name]) for n in fits for name in ("K", "gamma")}


def detection(setting, rng):
    t, R = simulate(PAPER | DETECTION[setting], rng)
    return {"found": fit(t, R).summary()["log_bayes_factor"] > math.log(10)}


if __name__ == "__main__":
    given = options(__doc__, 1000)
    header("Setting", "`finite-size`: K, γ held", "`auto`: K, γ held")
    for setting, results in run(coverage, COVERAGE, given):
        mean = results.mean()
        row(
            setting,
            *(f"{mean[n, 'K']:.1%}, {mean[n, 'gamma']:.1%}" for n in ("finite-size", "auto")),
        )
    header("Population", "Bayes factor > 10")
    given.datasets = max(1, given.datasets // 5)  # a Bayes factor takes several more fits
    for setting, results in run(detection, DETECTION, given):
        row(setting, f"{results['found'].mean():.1%}")
