"""A rhythm, and its period, against noise that has a memory."""

import numpy as np
import pytest
from scipy.signal import lfilter
from scipy.stats import binom

from kuramoto_bayes.rhythms.cleaning import why_unusable
from kuramoto_bayes.rhythms.periods import estimate_period, rhythm_strength

T = np.arange(169.0)


def red_noise(memory, shape, step=1.0):
    kept, kicks = np.exp(-step / memory), np.random.default_rng(0).normal(size=shape)
    kicks[0] /= np.sqrt(1 - kept**2)
    return lfilter([np.sqrt(1 - kept**2)], [1, -kept], kicks, axis=0)


@pytest.mark.parametrize("memory", [0.01, 2, 6, 24])
def test_noise_of_any_memory_seldom_passes_for_a_rhythm(memory):
    passed = np.sum(rhythm_strength(T, red_noise(memory, (len(T), 1000))) > 1)
    assert passed <= binom(1000, 0.05).ppf(0.999)


def test_cells_of_red_noise_are_left_out_and_rhythms_in_the_same_noise_are_kept():
    traces = 0.3 * red_noise(6, (len(T), 200))
    traces[:, :150] += np.cos(2 * np.pi * T[:, None] / 24 + np.arange(150))
    usable = np.array([reason is None for reason in why_unusable(T, traces)])
    assert usable[:150].all()
    assert usable[150:].sum() <= binom(50, 0.05).ppf(0.999)


def test_the_period_stands_out_of_slow_noise_that_has_more_power():
    t = np.arange(480.0)
    traces = 8 * red_noise(100, (len(t), 60)) + np.cos(2 * np.pi * t[:, None] / 24 + np.arange(60))
    assert estimate_period(t, traces) == pytest.approx(24, abs=0.6)  # half the resolution


def test_activity_with_two_peaks_a_day_counted_each_minute_has_a_period_of_a_day():
    rng, t = np.random.default_rng(0), np.arange(0, 216, 1 / 60)
    phase = 2 * np.pi * t[:, None] / 24 + rng.normal(0, 0.5, 20)
    bouts = red_noise(0.3, phase.shape, 1 / 60)
    counts = rng.poisson(np.exp(0.7 * np.cos(phase) + 0.5 * np.cos(2 * phase) + bouts - 1))
    assert estimate_period(t, counts.astype(float)) == pytest.approx(24, abs=1.3)
