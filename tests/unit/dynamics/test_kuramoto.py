import numpy as np
import pytest

import twins
from kuramoto_bayes import simulate_kuramoto
from kuramoto_bayes.dynamics.fluctuations import autocorrelation, predicted_autocorrelation
from kuramoto_bayes.dynamics.runge_kutta import integrate_rk4
from twins import T


def rk4(omega, K, t):
    return np.fromiter(integrate_rk4(omega, K, t, np.ones(len(omega)), 0.001), float)


@pytest.mark.parametrize(
    ("N", "K", "gamma"),
    [
        (10, 0.05, 0.08),
        (300, 0.05, 0.08),
        (100, 0.5, 0.08),
        (100, -0.5, 0.1),
        (70, 2.0, 0.5),
        (33, 0.01, 1.0),
    ],
)
def test_splitting_agrees_with_the_papers_rk4(N, K, gamma):
    omega = gamma * np.random.default_rng(N).standard_cauchy(N)
    np.testing.assert_allclose(simulate_kuramoto(omega, K, T), rk4(omega, K, T), atol=1e-4, rtol=0)


def test_rk4_agrees_with_the_sum_over_pairs():
    omega = 0.1 * np.random.default_rng(0).normal(size=12)
    np.testing.assert_allclose(
        rk4(omega, 0.15, T), abs(twins.kuramoto(omega, 0.15, T)), atol=1e-8, rtol=0
    )


@pytest.mark.parametrize(("K", "alpha"), [(0.1, 0.0), (0.1, 0.6), (0.5, -1.2), (-0.2, 0.4)])
def test_the_lag_and_the_mean_phase_agree_with_the_sum_over_pairs(K, alpha):
    omega = 2 + 0.08 * np.random.default_rng(0).standard_cauchy(30)
    Z = twins.kuramoto(omega, K, T, alpha)
    R, phase = simulate_kuramoto(omega, K, T, alpha=alpha, phase=True)
    np.testing.assert_allclose(R * np.exp(1j * phase), Z, atol=1e-4, rtol=0)
    np.testing.assert_allclose(simulate_kuramoto(omega, K, T, alpha=alpha), abs(Z), atol=1e-4)


@pytest.mark.parametrize("alpha", [np.nan, 35, "0.6"])
def test_a_lag_that_is_no_angle_in_radians_is_refused(alpha):
    with pytest.raises(ValueError, match="radians"):
        simulate_kuramoto([0.0, 0.1], 0.1, T, alpha=alpha)


def test_an_oscillator_that_turns_once_a_step_is_not_taken_to_be_at_rest():
    omega = np.array([0.0, 0.01, -0.02, 0.03, 2 * np.pi / 0.125])
    np.testing.assert_allclose(
        simulate_kuramoto(omega, 0.05, T), rk4(omega, 0.05, T), atol=1e-4, rtol=0
    )


def test_times_may_be_uneven_unsorted_repeated_and_start_late():
    omega, t = np.random.default_rng(0).normal(3, 1, 50), np.array([7.3, 2.0, 2.0, 11.0, 2.001])
    free = np.abs(np.exp(1j * np.outer(t, omega)).mean(axis=1))
    np.testing.assert_allclose(simulate_kuramoto(omega, 0, t), free, atol=1e-10)


def test_chaos_is_reported():
    omega = np.linspace(-1, 1, 8) + 0.1 * np.random.default_rng(0).normal(size=8)
    with pytest.warns(RuntimeWarning, match="accurate to 1e-4 only before"):
        simulate_kuramoto(omega, 0.9, np.linspace(0, 600, 61))


@pytest.mark.parametrize(("omega", "t"), [([], T), ([np.nan], T), ([1.0], [-1.0])])
def test_bad_input_is_refused(omega, t):
    with pytest.raises(ValueError, match="must be"):
        simulate_kuramoto(omega, 0.1, t)


def test_the_acf_is_the_papers_sum():
    x = np.random.default_rng(0).normal(size=40)
    d = x - x.mean()
    expected = [np.mean(d[: 40 - lag] * d[lag:]) / x.var() for lag in range(40)]
    np.testing.assert_allclose(autocorrelation(x), expected, atol=1e-12)


@pytest.mark.parametrize("tau", [2.0, 10.0])
def test_the_predicted_acf_is_that_of_the_modulus_of_a_complex_gaussian_pair(tau):
    first, fresh = np.random.default_rng(0).normal(size=(2, 40, 5000, 2)) @ [1, 1j]
    memory = np.exp(-0.055 * tau)
    later = memory * first + np.sqrt(1 - memory**2) * fresh
    found = [np.corrcoef(abs(a), abs(b))[0, 1] for a, b in zip(first, later, strict=True)]
    twins.assert_near(found, predicted_autocorrelation(np.array([tau]), 0.05, 0.08)[0])
