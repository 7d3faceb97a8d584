import numpy as np
import pytest

from kuramoto_bayes.cells.phases import phases_from_traces
from kuramoto_bayes.cells.variants import noise_carried_over
from kuramoto_bayes.cells.waveform import phase_correction
from kuramoto_bayes.dynamics.cells import Culture, simulate_clocks
from kuramoto_bayes.dynamics.reporter import record, simulate_recording
from kuramoto_bayes.rhythms.periods import estimate_period, own_frequencies
from kuramoto_bayes.rhythms.preparation import CellTraces


def read(t, traces):
    return phases_from_traces(CellTraces(t, traces, [str(n) for n in range(traces.shape[1])], None))


@pytest.mark.parametrize("settings", [{}, {"ragged": True}, {"interval": 3.0}], ids=str)
def test_a_reading_is_the_mean_phase_of_its_window_and_as_precise_as_the_noise_allows(settings):
    culture, rng = Culture(K=0, noise=0.3, **settings), np.random.default_rng(0)
    clocks = simulate_clocks(culture, rng)
    found = read(clocks.t, record(clocks, culture, rng))
    cycles, used = found.cycles, [reason is None for reason in found.reasons]
    turning = clocks.phase[:, used] - 2 * np.pi * clocks.t[:, None] / found.period
    true = np.array([turning[np.abs(clocks.t - t) < cycles.width / 2].mean(0) for t in cycles.t])
    miss = np.exp(1j * (cycles.phase - true))
    error = np.angle(miss * np.nanmean(miss, axis=1, keepdims=True).conj())
    amplitude = np.exp(-culture.fading * cycles.t / 24)[:, None]
    z = error * amplitude / (culture.noise * np.sqrt(2 * culture.interval / cycles.width))
    assert 0.7 < np.nanmean(z**2) < 2
    z -= np.nanmean(z, axis=0)  # a cell's constant offset, which its own frequency takes up
    pairs, count = z[1:] * z[:-1] / np.nanmean(z**2), np.isfinite(z).sum() / z.shape[1]
    assert abs(np.nanmean(pairs) + 1 / (count - 1)) < 4 / np.sqrt(np.isfinite(pairs).sum())


def test_harmonics_sharpen_a_reading_in_red_noise_and_are_ignored_if_they_wander():
    rng, shape = np.random.default_rng(0), (12, 500)
    error = 0.2 * rng.normal(size=shape)
    steady = np.array([np.exp(1j * error), np.full(shape, 0.4)])
    assert np.std(error + phase_correction(steady, error)) < 0.6 * error.std()
    wandering = np.array([np.exp(1j * error), 0.4 * np.exp(1j * rng.normal(0, 1.5, shape))])
    assert np.std(error + phase_correction(wandering, error)) < 1.01 * error.std()


def test_whitening_goes_as_far_as_the_noise_is_red():
    found = []
    for memory in (0.0, 1.5, 6.0):
        culture = Culture(noise=0.3, noise_memory=memory)
        phases = read(*simulate_recording(culture, np.random.default_rng(0)))
        found.append(noise_carried_over(phases.prepared, phases.cycles))
    assert found == pytest.approx([0, np.exp(-1 / 1.5), np.exp(-1 / 6)], abs=0.1)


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
