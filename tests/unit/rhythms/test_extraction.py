"""R(t) out of traces and signals, against that of the true phases."""

import numpy as np
import pytest
from scipy import stats

from kuramoto_bayes import oa_solution
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.recordings.analysis import analyse
from kuramoto_bayes.recordings.options import FitOptions
from kuramoto_bayes.rhythms.demodulation import demodulate
from kuramoto_bayes.rhythms.envelope import order_from_signal
from kuramoto_bayes.rhythms.phases import order_from_traces
from kuramoto_bayes.rhythms.preparation import CellTraces
from simulated_cells import PERIOD, simulate_recording


def extract(kind, recording, period=None):
    if kind == "signal":
        return order_from_signal(recording.t, recording.signal, period, 1.0)
    return order_from_traces(
        CellTraces(recording.t, recording.traces, [""] * len(recording.traces.T), period)
    )


def test_a_known_wave_is_recovered_from_under_harmonics_and_a_trend():
    t, omega = np.sort(np.random.default_rng(0).uniform(0, 170, 400)), 2 * np.pi / 22
    phi, times = omega * t + 1, np.linspace(20, 150, 14)
    trace = 3 * np.cos(phi) + np.cos(2 * phi + 1) + 0.4 * np.sin(3 * phi) + 50 - 0.1 * t
    wave = demodulate(t, trace[:, None], np.array([omega]), PERIOD, times).wave[:, 0]
    np.testing.assert_allclose(wave, 3 * np.exp(1j * (omega * times + 1)), atol=0.03)


def test_traces_give_R_more_closely_than_the_population_fluctuates(coupled, uncoupled):
    for recording in coupled, uncoupled:
        series = extract("traces", recording)
        miss = series.R - np.interp(series.t, recording.t, recording.R)
        assert np.sqrt(np.mean(miss**2)) < (2 * series.cells) ** -0.5
        assert series.period == pytest.approx(PERIOD, rel=0.03)


@pytest.mark.parametrize("kind", ["traces", "signal"])
def test_intervals_hold_and_no_coupling_is_invented(kind):
    runs, held, alarms = 12, 0, 0
    for seed in range(runs):
        recording = simulate_recording(np.random.default_rng(seed), 0.0, 0.015)
        found = analyse(extract(kind, recording), FitOptions()).summary
        held += found["K_low"] < 0 < found["K_high"]
        alarms += found["log_bayes_factor"] > np.log(10)
    assert held >= stats.binom(runs, 0.95).ppf(1e-3)
    assert alarms <= stats.binom(runs, 0.05).ppf(1 - 1e-3)


def test_coupled_cells_are_found_coupled_and_above_the_threshold(coupled):
    found = analyse(extract("traces", coupled), FitOptions()).summary
    assert found["coupled"]
    assert found["K_mean"] == pytest.approx(0.06, abs=4 * found["K_sd"])
    assert found["probability_above_threshold"] > 0.5


def test_a_signal_whose_true_R0_is_given_holds_the_K_of_its_population():
    t, K, gamma, R0 = np.arange(0, 170.0, 0.5), 0.05, 0.035, 0.6
    lam = gamma - K / 2
    R = (np.exp(2 * lam * t) / R0**2 + K * np.expm1(2 * lam * t) / (2 * lam)) ** -0.5
    series = order_from_signal(t, 500 + 80 * R * np.cos(2 * np.pi * t / PERIOD), None, R0)
    found = analyse(series, FitOptions(R0=R0)).summary
    assert found["K_low"] < K < found["K_high"]
    true = np.interp(series.t, t, R)
    miss = series.R - np.median(series.R / true) * true
    assert np.abs(miss).max() < 2 * series.known["sigma"][0]  # the error that the fit allows for


@pytest.mark.parametrize(
    ("K", "gamma", "R0"), [(0, 0.015, 1), (0.06, 0.02, 1), (0.05, 0.035, 0.6), (0.08, 0.015, 0.2)]
)
def test_the_first_estimate_of_an_envelope_is_as_true_as_the_rest(K, gamma, R0):
    t = np.arange(169.0)
    for start in range(6):
        Z = oa_solution(t, K, gamma, R0) * np.exp(1j * (start + 2 * np.pi * t / PERIOD))
        series = order_from_signal(t, 5 + t / 200 + (Z + 0.3j * Z**2).real, None, 1.0)
        ratio = series.R / oa_solution(series.t, K, gamma, R0)
        np.testing.assert_allclose(ratio, np.median(ratio), rtol=0.01)


@pytest.mark.parametrize("kind", ["traces", "signal"])
def test_a_recording_gives_the_phase_lag(kind):
    recording = simulate_recording(np.random.default_rng(0), 0.08, 0.02, cells=1000, alpha=-1.0)
    found = analyse(extract(kind, recording), FitOptions()).summary
    assert found["alpha_mean"] == pytest.approx(-1.0, abs=3 * found["alpha_sd"])
    assert found["alpha_high"] < 0
    assert found["K_mean"] == pytest.approx(0.08 * np.cos(1.0), abs=3 * found["K_sd"])


@pytest.mark.parametrize("kind", ["traces", "signal"])
@pytest.mark.parametrize(("period", "cause"), [(100, "needs about 3"), (2, "holds 2 samples")])
def test_a_period_in_the_wrong_unit_is_refused(coupled, kind, period, cause):
    with pytest.raises(InputError, match=cause):
        extract(kind, coupled, period)
