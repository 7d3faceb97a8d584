import numpy as np
import pytest
from scipy.stats import norm

from kuramoto_bayes import oa_solution
from kuramoto_bayes.estimators.order.gaussian_shape import gaussian_order, highest_gaussian_K
from kuramoto_bayes.recordings.analysis import analyse
from kuramoto_bayes.recordings.options import FitOptions
from kuramoto_bayes.rhythms.envelope import order_from_signal
from kuramoto_bayes.rhythms.phases import order_from_traces
from kuramoto_bayes.rhythms.preparation import CellTraces
from simulated_cells import kuramoto_phases, simulate_recording

T = np.arange(0, 169.0, 4)


@pytest.mark.parametrize("K", [-0.02, 0.0, 0.02, 0.06])
def test_the_curve_is_that_of_many_oscillators_with_gaussian_frequencies(K):
    omega = 0.015 * norm.ppf((np.arange(2000) + 0.5) / 2000)
    expected = np.abs(np.exp(1j * kuramoto_phases(omega, K, T)).mean(axis=1))
    found = gaussian_order(T, np.array([K]), np.array([0.015]), 1.0)[0]
    np.testing.assert_allclose(found, expected, atol=0.005)


def test_precise_lorentzian_data_rule_the_gaussian_shape_out():
    best = {"K": 0.02, "gamma": 0.015, "R0": 1.0, "sigma": 0.001}
    assert highest_gaussian_K(T, oa_solution(T, 0.02, 0.015), best, (0.019, 0.021)) == -np.inf


@pytest.mark.parametrize("K", [0.0, 0.01, 0.02])
def test_the_interval_of_a_dish_with_gaussian_frequencies_reaches_its_K(K):
    dish = simulate_recording(np.random.default_rng(0), K, 0.015, cells=2000, gaussian=True)
    found = analyse(order_from_signal(dish.t, dish.signal, None, 1.0), FitOptions()).summary
    assert found["K_mean"] < K <= found["K_high"]
    assert "Gaussian" in " ".join(found["warnings"])


def test_the_interval_reaches_a_K_that_is_many_times_the_rate_at_which_R_falls():
    cells = simulate_recording(np.random.default_rng(0), 0.03, 0.015, gaussian=True)
    series = order_from_traces(CellTraces(cells.t, cells.traces, [""] * 300, None))
    found = analyse(series, FitOptions()).summary
    assert 5 * (found["gamma_mean"] + abs(found["K_mean"]) / 2) < 0.03 <= found["K_high"]
