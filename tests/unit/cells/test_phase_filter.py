import numpy as np
import pytest
from scipy.stats import multivariate_normal

from kuramoto_bayes.cells.parameters import K_RANGE, Prior, filter_parameters
from kuramoto_bayes.cells.phase_filter import FilterParameters, cell_log_likelihoods
from kuramoto_bayes.cells.posterior_predictive import simulate_readings
from kuramoto_bayes.cells.tracks import SUBSTEPS, ErrorCovariates, Tracks
from plain_filter import plain_log_likelihoods

WINDOWS, CELLS = 6, 400
NEAR_THE_MEAN = {"D": 2e-4, "frequency_variance": 1e-4, "phase_variance": 9e-4, "covariance": 2e-4}
NEAR_THE_MEAN |= {"error_new": 0.01, "error_carried": 0.004}


def even_tracks(readings, drive=None):
    return Tracks(readings, np.ones(readings.shape), np.ones(readings.shape[1]), drive)


def one_class(draws=1, **given):
    given |= {"frequency_memory": 1, "error_scale": 1, "log_lost_share": -50}
    fields = FilterParameters._fields
    shapes = dict.fromkeys(fields[fields.index("log_share") :], (draws, 1))
    shapes["error_coefficients"] = (draws, len(ErrorCovariates._fields))
    return FilterParameters(*(np.full(shapes.get(n, draws), given.get(n, 0.0)) for n in fields))


@pytest.mark.parametrize(
    ("K_range", "drive"), [((0.001, 0.01), None), ((-0.3, 0.6), None), ((-0.3, 0.6), 0.3)]
)
def test_the_kernel_agrees_with_a_plain_filter_on_ragged_tracks(K_range, drive):
    """The two integrate a substep h in different ways, so their variances differ by about
    Kh/12. About half of that enters each of the 8 terms, whose signs vary."""
    tolerance = 1e-3 + 2 * K_range[1] / SUBSTEPS / 12
    rng = np.random.default_rng(0)
    readings = np.cumsum(rng.normal(0.1, 0.3, (8, 45)), axis=0)
    missing = rng.random(readings.shape) < 0.25
    missing[3:5] = False
    readings[missing] = np.nan
    tracks = Tracks(readings, rng.uniform(1, 2, readings.shape), rng.uniform(1, 9, 45), drive)
    prior = Prior.of(tracks, K_range)
    given = filter_parameters(prior.parameters(rng.normal(0, 0.3, (20, prior.dimensions))))
    expected = plain_log_likelihoods(tracks, given)
    assert np.ptp(expected) > 10
    np.testing.assert_allclose(cell_log_likelihoods(tracks.packed, given), expected, atol=tolerance)


def covariance_of_readings(K, given, steps=100):
    """Of the window means of dφ = (ω − Kφ) dt + √(2D) dW, each with its error."""
    t = (np.arange(WINDOWS * steps) + 0.5) / steps
    lag = t[:, None] - t
    kicks = np.exp(-K * np.maximum(lag, 0)) * np.heaviside(lag, 0.5)
    start = np.array([np.exp(-K * t), kicks.sum(axis=1) / steps])
    names = [["phase_variance", "covariance"], ["covariance", "frequency_variance"]]
    phi = start.T @ np.vectorize(given.get)(names) @ start
    phi += 2 * given["D"] / steps * kicks @ kicks.T
    errors = given["error_new"] * np.eye(WINDOWS, WINDOWS + 1, 1)
    errors += given["error_carried"] * np.eye(WINDOWS, WINDOWS + 1)
    return phi.reshape(WINDOWS, steps, WINDOWS, steps).mean(axis=(1, 3)) + errors @ errors.T


@pytest.mark.parametrize("K", [0.0, 0.5, 1.2])
def test_near_the_mean_phase_it_is_the_gaussian_likelihood_of_window_means(K):
    """Small leads make the sine linear."""
    law = multivariate_normal(cov=covariance_of_readings(K, NEAR_THE_MEAN))
    half = law.rvs(CELLS // 2, np.random.default_rng(0)).T
    readings = np.hstack([half, -half])  # so that the mean phase stays at 0
    exact = law.logpdf(readings.T)
    found = cell_log_likelihoods(even_tracks(readings).packed, one_class(K=K, **NEAR_THE_MEAN))[0]
    assert np.abs(found - WINDOWS * np.log(2 * np.pi) - exact).mean() < 0.02 * exact.std()


def test_simulated_populations_have_that_covariance_too():
    tracks, given = even_tracks(np.zeros((WINDOWS, CELLS))), one_class(5, K=0.3, **NEAR_THE_MEAN)
    simulated = np.hstack(simulate_readings(tracks, given, np.random.default_rng(0)))
    exact = covariance_of_readings(0.3, NEAR_THE_MEAN)
    error = np.sqrt((np.outer(*[np.diag(exact)] * 2) + exact**2) / simulated.shape[1])
    assert np.abs((np.cov(simulated) - exact) / error).max() < 4


def test_a_reading_at_the_far_side_of_the_cycle_may_have_come_either_way():
    """One reading of a wide crowd has the density of the wrapped normal distribution."""
    angles = np.linspace(-3, 3, 41)
    readings = np.array([np.r_[angles, np.zeros(40)], np.zeros(81)])
    readings[1, :41] = np.nan
    found = cell_log_likelihoods(
        even_tracks(readings).packed, one_class(phase_variance=2, error_new=1)
    )
    wrapped = sum(np.exp(-((angles + 2 * np.pi * n) ** 2) / 6) for n in range(-3, 4))
    np.testing.assert_allclose(found[0, :41], np.log(wrapped * np.sqrt(2 * np.pi / 3)), atol=2e-3)


@pytest.mark.parametrize("windows", [5, 12])
def test_no_draw_makes_scattered_readings_likelier_than_they_are(windows):
    """Their ratio to the true likelihood has the mean 1, so it exceeds e²⁰ once in 5·10⁸."""
    rng = np.random.default_rng(1)
    tracks = even_tracks(rng.uniform(-np.pi, np.pi, (windows, 200)), 0.1)
    prior = Prior.of(tracks, K_RANGE)
    given = filter_parameters(prior.parameters(rng.normal(0, 3, (2000, prior.dimensions))))
    assert cell_log_likelihoods(tracks.packed, given).max() < 20
