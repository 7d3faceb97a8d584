from functools import partial

import numpy as np
import pytest
from scipy.stats import multivariate_normal, norm

from kuramoto_bayes.sampling.importance import importance_sample
from kuramoto_bayes.sampling.modes import find_mode, log_posterior


def sampled(units, count, starts, rng):
    weights = np.ones(count)
    modes = [find_mode(units, weights, np.array(x, float)) for x in starts]
    return modes, importance_sample(partial(log_posterior, units, weights), modes, 1000, rng)


def test_a_linear_regression_has_its_closed_form():
    rng = np.random.default_rng(0)
    design = rng.normal(size=(200, 8)) + 1
    y = design @ rng.normal(size=8) + rng.normal(size=200)
    modes, found = sampled(lambda x: norm.logpdf(y - x @ design.T), 200, [np.zeros(8)], rng)
    covariance = np.linalg.inv(design.T @ design + np.eye(8))
    mean, sd = covariance @ design.T @ y, np.sqrt(np.diag(covariance))
    evidence = multivariate_normal(cov=design @ design.T + np.eye(200)).logpdf(y)
    assert np.abs((modes[0].x - mean) / sd).max() < 0.3
    assert found.log_evidence == pytest.approx(evidence, abs=4 * found.evidence_error)
    draws = found.resample(20_000, rng)
    assert np.abs((draws.mean(axis=0) - mean) / sd).max() < 4 / np.sqrt(found.ess)
    assert np.abs(draws.std(axis=0) / sd - 1).max() < 4 / np.sqrt(2 * found.ess)


def test_two_curved_modes_have_the_masses_that_quadrature_gives():
    rng = np.random.default_rng(1)
    y = rng.normal(1.5, 1, (2, 30)) * [[1], [0.3]]

    def units(x):
        a, b = x[:, :1], x[:, 1:]
        return norm.logpdf(y[0] - a**2) + norm.logpdf(y[1] - b - 0.3 * a**3, scale=0.3)

    axis = np.linspace(-3, 3, 301)
    grid = np.stack(np.meshgrid(axis, axis), axis=2).reshape(-1, 2)
    density = np.exp(log_posterior(units, np.ones(30), grid)) * 0.02**2 / (2 * np.pi)
    share = density[grid[:, 0] > 0].sum() / density.sum()
    found = sampled(units, 30, [[1, 0], [-1, 0]], rng)[1]
    assert 0.1 < share < 0.9
    assert found.log_evidence == pytest.approx(np.log(density.sum()), abs=4 * found.evidence_error)
    assert found.weights @ (found.x[:, 0] > 0) == pytest.approx(share, abs=2 / np.sqrt(found.ess))


def test_a_curved_ridge_has_the_width_and_the_tail_that_quadrature_gives():
    rng = np.random.default_rng(2)
    axis = np.linspace(-6, 6, 1201)
    density = norm.pdf(axis) * norm.pdf(0.15 * axis**2, scale=np.hypot(1, 0.1))
    exact = np.array([axis**2, np.abs(axis) > 1.805]) @ density / density.sum()

    def units(x):
        return norm.logpdf(x[:, 1:2] - 0.15 * x[:, :1] ** 2, scale=0.1)

    runs = (sampled(units, 1, [np.zeros(17)], rng)[1] for _ in range(30))
    found = [np.array([x**2, abs(x) > 1.805]) @ run.weights for run in runs for x in [run.x[:, 0]]]
    error = np.std(found, axis=0, ddof=1) / np.sqrt(len(found))
    assert np.all(np.abs(np.mean(found, axis=0) - exact) < 4 * error)
    assert error[0] < 0.01 * exact[0]  # so an SD that is 5% too small would show
