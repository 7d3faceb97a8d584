import numpy as np
import pytest
from kuramoto_bayes.estimators.cells.priors import K_RANGE, Prior
from scipy.stats import norm


@pytest.mark.parametrize("K_range", [K_RANGE, (-1.0, 3.0)])
def test_the_coordinate_of_K_maps_to_the_stated_shape(K_range):
    prior, x = Prior(K_range, 0.01, driven=False), np.linspace(-2.5, 1.8, 4000)
    K = prior.laws(np.outer(x, np.eye(len(prior.start(0)))[0])).K
    density = np.diff(norm.cdf(x)) / np.diff(K)
    assert np.ptp(np.log(density) - prior.log_shape((K[1:] + K[:-1]) / 2)) < 1e-3
    assert K[0] < 0 < 2 < K[-1]
