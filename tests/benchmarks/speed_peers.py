"""Evidence and effective samples against dynesty and emcee, on one posterior and one likelihood."""

import dynesty
import emcee
import numpy as np
from timing import DATA, T, timed
from trials import header, row

from kuramoto_bayes import fit
from kuramoto_bayes.compiled.jit import kernel
from kuramoto_bayes.compiled.lanes import WIDTH, full, total
from kuramoto_bayes.estimators.paper.paper_error import PaperError, error, paper_error
from kuramoto_bayes.sampling.energy import energies

MODEL, M, TOLERANCE, RUNS = paper_error(T, DATA), len(T), 0.1, 5


@kernel
def _one_error(y, steps, ends, gamma, lam):
    """The same kernel for a single point, with the cheapest call from Python."""
    return total(error(PaperError(y, steps, ends), full(y, gamma), full(y, lam))) / WIDTH


def report(given):
    exact = fit(T, DATA, preset="paper", engine="quadrature").summary()
    b = exact["sigma_hat"] ** -2
    constant = M / 2 * np.log(b / (2 * np.pi))
    _one_error(*MODEL, 0.1, 0.1)

    def one(theta):
        return constant - M * b * _one_error(*MODEL, theta[0], theta[1])

    def many(theta):
        inside = ((theta > 0) & (theta < 1)).all(axis=1)
        return np.where(inside, constant - M * b * energies(MODEL, theta.clip(0, 1).T), -np.inf)

    def ours(seed):
        summary = fit(T, DATA, preset="paper", seed=seed).summary()
        return summary["free_energy"], summary["K_sd"], summary["ess"]

    def nested(seed, live):
        rng = np.random.default_rng(seed)
        sampler = dynesty.NestedSampler(one, lambda u: u, 2, nlive=live, rstate=rng)
        sampler.run_nested(print_progress=False)
        results, weights = sampler.results, sampler.results.importance_weights()
        K = 2 * (results.samples[:, 0] - results.samples[:, 1])
        sd = np.sqrt(np.cov(K, aweights=weights))
        return -results.logz[-1], sd, 1 / (weights**2).sum(), results.logzerr[-1]

    def ensemble(seed):  # from a small ball about the mode, as its tutorial advises
        rng = np.random.default_rng(seed)
        mode = np.array([exact["gamma_map"], exact["gamma_map"] - exact["K_map"] / 2])
        sampler = emcee.EnsembleSampler(32, 2, many, vectorize=True)
        sampler.random_state = np.random.RandomState(seed).get_state()
        sampler.run_mcmc(mode + 1e-4 * rng.normal(size=(32, 2)), 5000)
        chain = sampler.get_chain(discard=200)
        K = 2 * (chain[..., 0] - chain[..., 1])
        return np.nan, K.std(), K.size / emcee.autocorr.integrated_time(K)[0]

    ours(0)
    live = int(500 * (nested(0, 500)[3] / TOLERANCE) ** 2)  # its error falls as 1/sqrt(live points)
    samplers = {
        "Table I": ours,
        f"dynesty, {live} live points": lambda seed: nested(seed, live)[:3],
        "emcee, 32 walkers": ensemble,
    }
    header(
        "Sampler", "Seconds", "Table I runs", "RMS error of F", "SD of K over exact", "ESS a second"
    )
    unit = None
    for name, sampler in samplers.items():
        costs, results = zip(*(timed(sampler, seed) for seed in range(RUNS)), strict=True)
        (F, sd, ess), cost = np.array(results).T, np.median(costs)
        unit = unit or cost
        miss = f"{np.sqrt(np.mean((F - exact['free_energy']) ** 2)):.3f}".replace("nan", "–")
        ratio = f"{sd.mean() / exact['K_sd']:.3f}"
        row(name, f"{cost:.3g}", f"{cost / unit:.3g}", miss, ratio, f"{ess.mean() / cost:.0f}")
    cost = np.median(
        [timed(fit, T, DATA, preset="paper", engine="quadrature")[0] for _ in range(9)]
    )
    row("Quadrature", f"{cost:.3g}", f"{cost / unit:.3g}", "–", "–", "–")
