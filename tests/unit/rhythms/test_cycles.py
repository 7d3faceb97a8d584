import numpy as np
import pytest

from kuramoto_bayes.dynamics.cells import Culture, simulate_clocks
from kuramoto_bayes.dynamics.reporter import record, simulate_recording
from kuramoto_bayes.rhythms.cell_phases import phases_from_traces
from kuramoto_bayes.rhythms.periods import estimate_period, own_frequencies


def read(t, traces):
    return phases_from_traces(t, traces, [str(n) for n in range(traces.shape[1])], None)


@pytest.mark.parametrize("settings", [{}, {"ragged": True}, {"interval": 3.0}], ids=str)
def test_a_reading_is_the_mean_phase_of_its_window_with_about_the_stated_error(settings):
    culture, rng = Culture(K=0, noise=0.3, **settings), np.random.default_rng(0)
    clocks = simulate_clocks(culture, rng)
    found = read(clocks.t, record(clocks, culture, rng))
    cycles, used = found.cycles, [reason is None for reason in found.reasons]
    turning = clocks.phase[:, used] - 2 * np.pi * clocks.t[:, None] / found.period
    true = np.array([turning[np.abs(clocks.t - t) < cycles.width / 2].mean(0) for t in cycles.t])
    miss = np.exp(1j * (cycles.phase - true))
    z = np.angle(miss * np.nanmean(miss, axis=1, keepdims=True).conj()) / np.sqrt(cycles.variance)
    # The fit infers the common factor, and its prior covers this range.
    assert 0.7 < np.nanmean(z**2) < 2
    pairs = z[1:] * z[:-1] / np.nanmean(z**2)
    assert abs(np.nanmean(pairs)) < 4 / np.sqrt(np.isfinite(pairs).sum())


def test_periods_fall_between_the_points_of_the_periodogram():
    """Those lie 0.5 h apart."""
    t, periods = np.arange(169.0), np.linspace(23, 25, 11)
    traces = np.cos(2 * np.pi * t[:, None] / periods + np.arange(11))
    np.testing.assert_allclose(2 * np.pi / own_frequencies(t, traces, 24), periods, atol=0.08)
    for period in periods:
        waves = np.cos(2 * np.pi * t[:, None] / period + np.arange(6))
        assert estimate_period(t, waves) == pytest.approx(period, abs=0.08)


@pytest.mark.parametrize(
    "settings", [{}, {"interval": 4.0}, {"waveform": "spiky", "noise": 0.02}], ids=str
)
def test_separate_cells_count_fully_and_copies_as_one(settings):
    t, traces = simulate_recording(Culture(cells=60, **settings), np.random.default_rng(0))
    assert read(t, traces).copies.weights.sum() > 58
    tripled = np.hstack([traces, 2 * traces[:, :20] + 5, 3 * traces[:, :20]])
    weights = read(t, tripled).copies.weights
    assert weights[60:].max() == pytest.approx(1 / 3, rel=1e-3)
    assert weights.sum() > 58


def test_readings_from_before_the_rhythm_has_grown_are_left_out():
    culture, rng = Culture(cells=60), np.random.default_rng(0)
    clocks = simulate_clocks(culture, rng)
    grown = clocks._replace(amplitude=clocks.amplitude * np.where(clocks.t < 24, 0.1, 1)[:, None])
    seen = np.isfinite(read(clocks.t, record(grown, culture, rng)).cycles.phase)
    assert not seen[0].any()
    assert seen[2:].all()
