import numpy as np
import pytest
from kuramoto_bayes.estimators.cells.priors import K_RANGE, Prior
from scipy.stats import multivariate_normal

from kuramoto_bayes.estimators.cells.phase_filter import Laws, log_likelihoods
from kuramoto_bayes.estimators.cells.tracks import First, Tracks
from plain_filter import by_cell, plain_log_likelihoods


@pytest.mark.parametrize("drive", [None, 0.3])
def test_the_kernel_agrees_with_a_plain_loop_on_ragged_tracks(drive):
    rng = np.random.default_rng(0)
    readings = np.cumsum(rng.normal(0.1, 0.3, (8, 45)), axis=0)
    missing = rng.random(readings.shape) < 0.25
    missing[3:5] = False
    readings[missing] = np.nan
    tracks = Tracks(readings, rng.uniform(0.005, 0.05, readings.shape) + 0 * readings, drive)
    prior = Prior.of(tracks, (-0.5, 1.5))
    laws = prior.laws(rng.normal(0, 0.7, (20, len(prior.start(0)))))
    expected = plain_log_likelihoods(laws, *by_cell(tracks))
    assert np.ptp(expected) > 10
    np.testing.assert_allclose(log_likelihoods(tracks, laws), expected, atol=2e-3)


def window_covariance(K, D, variance, windows, steps=100):
    """Of the window means of dφ = (ω − Kφ) dt + √(2D) dW, whose start is as good as unknown."""
    t = (np.arange(windows * steps) + 0.5) / steps
    lag = t[:, None] - t
    kicks = np.exp(-K * np.maximum(lag, 0)) * np.heaviside(lag, 0.5)
    start, drift = np.exp(-K * t), kicks.sum(axis=1) / steps
    phi = 1e3 * np.outer(start, start) + variance * np.outer(drift, drift)
    phi += 2 * D / steps * kicks @ kicks.T
    return phi.reshape(windows, steps, windows, steps).mean(axis=(1, 3))


@pytest.mark.parametrize("K", [0.0, 0.5, 1.2])
def test_near_the_mean_phase_it_is_the_gaussian_likelihood_of_window_means(K):
    """Small distances make the sine linear. The first reading is taken as given."""
    D, variance, noise, windows, cells = 2e-4, 1e-4, 1e-4, 6, 400
    C = window_covariance(K, D, variance, windows) + noise * np.eye(windows)
    slope = C[1:, 0] / C[0, 0]
    law = multivariate_normal(cov=C[1:, 1:] - np.outer(slope, C[0, 1:]))
    rng = np.random.default_rng(0)
    start = rng.normal(0, 0.03, cells // 2)
    half = np.vstack([start, np.outer(slope, start) + law.rvs(cells // 2, rng).T])
    readings = np.hstack([half, -half])  # so that the mean phase stays at 0
    tracks = Tracks(readings, np.full(readings.shape, noise))
    vars(tracks)["first"] = First(*np.zeros((len(First._fields), cells)))
    given = {"K": K, "D": D, "noise": noise, "memory": 1, "at_ends": 1, "log_lost": -50}
    given |= {"variance": variance, "roughness": 1}
    per_class = Laws._fields[Laws._fields.index("log_share") :]
    laws = Laws(*(np.full((1,) * (1 + (n in per_class)), given.get(n, 0.0)) for n in Laws._fields))
    exact = law.logpdf((readings[1:] - np.outer(slope, readings[0])).T)
    found = log_likelihoods(tracks, laws)[0] - (windows - 1) * np.log(2 * np.pi)
    assert np.abs(found - exact).mean() < 0.02 * exact.std()


def test_no_draw_makes_scattered_readings_likelier_than_they_are():
    """Their ratio to the true likelihood has the mean 1, so it exceeds e²⁰ once in 5·10⁸."""
    rng = np.random.default_rng(1)
    readings = rng.uniform(-np.pi, np.pi, (5, 200))
    tracks = Tracks(readings, np.full(readings.shape, 1e-4), 0.1)
    prior = Prior.of(tracks, K_RANGE)
    laws = prior.laws(rng.normal(0, 3, (1000, len(prior.start(0)))))
    assert log_likelihoods(tracks, laws).max() < 20
