import numpy as np
from scipy.stats import t as student

from kuramoto_bayes.sampling.coreset import coreset


def test_a_coreset_agrees_with_all_units_between_its_probes():
    rng = np.random.default_rng(0)
    design, truth = rng.standard_t(3, (8000, 5)), rng.normal(size=5)
    y, weights = design @ truth + rng.standard_t(3, 8000), rng.uniform(0.5, 1, 8000)
    probes, between = truth + rng.normal(0, 0.012, (2, 60, 5))  # as wide as the posterior

    def values(x):
        return student.logpdf(y - x @ design.T, 3)

    found = coreset(values(probes), weights, 400, rng)
    assert found.min() >= 0
    assert np.count_nonzero(found) <= 400
    assert np.std(values(between) @ weights) > 1
    assert np.abs(values(between) @ (found - weights)).mean() < 0.1


def test_a_single_unit_that_shapes_the_posterior_is_kept_with_its_own_weight():
    rng = np.random.default_rng(1)
    x = rng.normal(size=(30, 2))
    values = np.outer(x[:, 0], rng.normal(0, 0.01, 5000))
    values[:, 17] = -10 * x[:, 1] ** 2
    assert coreset(values, np.ones(5000), 100, rng)[17] == 1
