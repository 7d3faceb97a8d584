import dynesty
import numpy as np
import pytest
from scipy.special import gammaln, logsumexp

import twins
from kuramoto_bayes import fit, oa_solution, simulate_kuramoto
from kuramoto_bayes.estimators.order.problem import build_problem
from kuramoto_bayes.estimators.order.search import Effort
from kuramoto_bayes.estimators.order.shapes import COUPLED, UNCOUPLED
from kuramoto_bayes.sampling.energy import energies
from kuramoto_bayes.sampling.tempering import sample_posterior
from twins import GAMMA, K, T

POPULATION = simulate_kuramoto(GAMMA * np.random.default_rng(0).standard_cauchy(1000), K, T)


def test_white_noise_against_quadrature_with_sigma_integrated_out():
    y, M = twins.noisy(0.03), len(T)
    priors = {"K": (-0.5, 0.5), "gamma": (0, 0.4), "R0": (0.5, 1), "sigma": (1e-4, 1)}
    axes = [np.linspace(*ends, 121)[1::2] for ends in ((-0.03, 0.15), (0.05, 0.12), (0, 0.32))]
    Ks, gammas, roots = np.meshgrid(*axes, indexing="ij")
    starts = 1 - roots**2
    squares = sum(
        (value - oa_solution(t, Ks, gammas, starts)) ** 2 for t, value in zip(T, y, strict=True)
    )
    log_density = gammaln(M / 2) - M / 2 * np.log(np.pi * squares) - np.log(2 * np.log(1e4))
    cell = np.prod([axis[1] - axis[0] for axis in axes]) / (1 * 0.4 * np.sqrt(0.5))
    weights = np.exp(log_density - logsumexp(log_density))
    mean = (weights * Ks).sum()

    runs = [
        fit(T, y, noise="white", priors=priors, compare=False, seed=s).summary() for s in range(20)
    ]
    F = np.array([run["free_energy"] for run in runs])
    twins.assert_near(F, -logsumexp(log_density) - np.log(cell))
    twins.assert_near([run["K_mean"] for run in runs], mean)
    twins.assert_near([run["K_sd"] for run in runs], np.sqrt((weights * (Ks - mean) ** 2).sum()))
    # Four SDs of the logarithm of an SD from 20 runs.
    assert abs(np.log(F.std(ddof=1) / np.mean([run["free_energy_error"] for run in runs]))) < 0.65
    assert min(run["ess"] for run in runs) >= 1000


@pytest.mark.parametrize("noise", ["ou", "finite-size"])
def test_the_evidence_agrees_with_nested_sampling(noise):
    posterior = build_problem(T, POPULATION, [0]).fit(COUPLED["lorentzian"], noise).posterior
    model, (low, high) = posterior.target, posterior.target.box.T
    sampler = dynesty.NestedSampler(
        lambda theta: -energies(model.likelihood, theta[:, None])[0],
        lambda u: low + u * (high - low),
        len(low),
        nlive=200,
        sample="rwalk",
        rstate=np.random.default_rng(0),
    )
    sampler.run_nested(print_progress=False)
    error = np.hypot(sampler.results.logzerr[-1], posterior.evidence.error)
    assert posterior.evidence.free_energy == pytest.approx(-sampler.results.logz[-1], abs=4 * error)


def test_two_ladders_give_the_same_evidence():
    problem, key = build_problem(T, POPULATION, [0]), (COUPLED["lorentzian"], "finite-size")
    model = problem.target(*key, problem.priors(*key))
    short, long = (sample_posterior(model, np.random.default_rng(n), n).evidence for n in (12, 26))
    assert short.free_energy == pytest.approx(
        long.free_energy, abs=4 * np.hypot(short.error, long.error)
    )


def gaussian_null(R, seed=0, noise="finite-size", to_beat=np.inf):
    problem = build_problem(T, R, [seed])
    return problem.fit(UNCOUPLED["gaussian"], noise, Effort(True, to_beat)).posterior


def test_the_gaussian_null_model_finds_its_best_mode_from_every_seed():
    R = simulate_kuramoto(np.random.default_rng(0).normal(0, 0.06, 1000), 0, T)
    F, errors = np.transpose([gaussian_null(R, seed).evidence for seed in range(8)])
    assert np.abs(F - F.mean()).max() < 5 * errors.max()
    assert F.max() < gaussian_null(R, noise="ou").evidence.free_energy


def test_a_null_model_is_given_up_only_when_it_is_beaten():
    full = gaussian_null(POPULATION)
    close, beaten = (
        gaussian_null(POPULATION, to_beat=full.evidence.free_energy - gap) for gap in (1, 50)
    )
    assert close.evidence == full.evidence
    assert beaten.ess < full.ess


def test_the_ladder_evens_out_the_exchange_rates():
    rates = fit(T, POPULATION, noise="finite-size", compare=False).ladder["exchange_rate"][1:]
    assert np.ptp(rates) < 0.35
