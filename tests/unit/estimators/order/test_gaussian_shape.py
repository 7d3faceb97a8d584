import numpy as np
import pytest
from scipy.special import voigt_profile

from kuramoto_bayes import fit, simulate_kuramoto
from kuramoto_bayes.compiled.expressions import evaluator
from kuramoto_bayes.estimators.order.shapes import COUPLED
from kuramoto_bayes.recordings.analysis import analyse
from kuramoto_bayes.recordings.options import FitOptions
from kuramoto_bayes.rhythms.envelope import order_from_signal
from kuramoto_bayes.rhythms.order_series import OrderSeries
from kuramoto_bayes.rhythms.phases import order_from_traces
from kuramoto_bayes.rhythms.preparation import CellTraces
from simulated_cells import simulate_recording
from single_oscillators import order_parameter
from twins import GAMMA, K, T


def test_the_threshold_is_twice_gamma_for_every_shape():
    (group,) = COUPLED["gaussian"].groups
    share = np.linspace(0, 1, 50)
    widths = evaluator([group.sd, group.gamma])({"gamma": 1.0, "gaussian_share": share})
    np.testing.assert_allclose(1 / (np.pi * voigt_profile(0, *widths)), 1, atol=0.015)


def test_precise_lorentzian_data_rule_the_gaussian_shape_out():
    R = simulate_kuramoto(GAMMA * np.random.default_rng(0).standard_cauchy(10_000), K, T)
    assert fit(T, R).summary()["probability_gaussian"] < 0.05


def test_a_synchronised_gaussian_population_is_called_coupled():
    R = simulate_kuramoto(np.random.default_rng(0).normal(0, 0.08, 10_000), 0.15, T)
    found = analyse(OrderSeries(T, R), FitOptions()).summary
    assert found["coupled"]
    assert found["probability_gaussian"] > 0.95
    assert found["K_mean"] == pytest.approx(0.15, abs=4 * found["K_sd"])


def test_triadic_coupling_that_holds_R_up_is_not_called_uncoupled():
    p, rng = {"K": 0.0, "K3": 0.45, "gamma": 0.05}, np.random.default_rng(0)
    R = abs(order_parameter("triadic", p, 2000, T, rng))
    assert R[-1] > 0.6
    assert fit(T, R).summary()["log_bayes_factor"] > 0


def test_a_fit_that_no_shape_describes_points_to_other_models():
    p, rng = {"K": 0.3, "omega0": 0.15, "gamma": 0.05}, np.random.default_rng(0)
    R = abs(order_parameter("bimodal", p, 1000, T, rng, step=0.1))
    found = analyse(OrderSeries(T, R), FitOptions()).summary
    assert not found["reliable"]
    assert "kuramoto-bayes compare" in " ".join(found["concerns"])


def test_an_R_that_stays_high_is_no_evidence_against_coupling():
    R = simulate_kuramoto(0.003 * np.random.default_rng(0).standard_cauchy(30_000), 0, T)
    found = analyse(OrderSeries(T, R), FitOptions(prior_K=(-5, 5))).summary
    assert found["log_bayes_factor"] < 0
    assert found["verdict"].startswith("Cannot tell")
    assert "kuramoto-bayes compare" in " ".join(found["concerns"])


@pytest.mark.parametrize("K", [0.0, 0.01, 0.02])
def test_the_interval_of_a_dish_with_gaussian_frequencies_holds_its_K(K):
    dish = simulate_recording(np.random.default_rng(0), K, 0.015, cells=2000, gaussian=True)
    found = analyse(order_from_signal(dish.t, dish.signal, None, 1.0), FitOptions()).summary
    assert found["K_low"] <= K <= found["K_high"]


def test_the_interval_reaches_a_K_that_is_many_times_the_rate_at_which_R_falls():
    cells = simulate_recording(np.random.default_rng(0), 0.03, 0.015, gaussian=True)
    series = order_from_traces(CellTraces(cells.t, cells.traces, [""] * 300, None))
    found = analyse(series, FitOptions()).summary
    assert -np.log(series.R[-1]) / series.t[-1] < 0.03 / 5
    assert found["K_high"] >= 0.03
    assert found["K_mean"] == pytest.approx(0.03, abs=4 * found["K_sd"])
