import numpy as np
import pytest
from scipy.stats import norm

from kuramoto_bayes.cells.parameters import K_RANGE, Prior, cell_classes
from kuramoto_bayes.cells.rates import reported_rates


@pytest.mark.parametrize("K_range", [K_RANGE, (-1.0, 3.0)])
def test_the_coordinate_of_K_maps_to_the_stated_shape(K_range):
    prior, x = Prior(K_range, 0.01, driven=False), np.linspace(-2.5, 1.8, 4000)
    K = prior.parameters(np.outer(x, np.eye(prior.dimensions)[0])).K
    density = np.diff(norm.cdf(x)) / np.diff(K)
    assert np.ptp(np.log(density) - prior.log_shape((K[1:] + K[:-1]) / 2)) < 1e-3
    assert K[0] < 0 < 2 < K[-1]
    np.testing.assert_allclose(prior.coordinate_of(K), x, atol=1e-3)


def test_the_reported_spread_is_the_median_absolute_deviation_of_the_frequencies():
    rng, prior, count = np.random.default_rng(0), Prior(K_RANGE, 0.1, driven=False), 40_000
    parameters = prior.parameters(rng.normal(0, 1.5, (10, prior.dimensions)))
    spreads, classes = reported_rates(parameters, False)["spread"], cell_classes(parameters)
    for n, spread in enumerate(spreads / parameters.frequency_sd):
        kind = rng.choice(classes.share.shape[1], count, p=classes.share[n])
        omega = rng.normal(classes.shift[n, kind], classes.width[n, kind])
        # The error of the sample's own median at most doubles that of a share.
        within = np.mean(np.abs(omega - np.median(omega)) < spread)
        assert within == pytest.approx(0.5, abs=4 / np.sqrt(count))
