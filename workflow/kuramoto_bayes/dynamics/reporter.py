"""What a camera sees of simulated clocks, with the noise and the artefacts of real recordings."""

import math

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.dynamics.cells import UNTREATED, Clocks, Culture, Treatment, simulate_clocks

_BASELINE = 4.0  # in units of the rhythm's first amplitude
_WEEK = 168.0
_DARK, _BRIGHT = 0.02, 1.5  # the brightness of a spoilt frame, relative to a sound one
_SPIKE = (2.0, 6.0)  # the same for a value that a cosmic ray has hit
_LOST_SHARE = 0.1  # of the tracks, which are filled with zeros once they are lost
_BUMP, _BUMP_DECAY = 2.0, 12.0  # the brightness that fresh medium adds, and its lifetime in hours


def simulate_recording(
    culture: Culture, rng: np.random.Generator, treatment: Treatment = UNTREATED
) -> tuple[Array, Array]:
    """(times, time × cell). The signal of a dish is the mean over the cells."""
    clocks = simulate_clocks(culture, rng, treatment)
    return clocks.t, record(clocks, culture, rng)


def record(clocks: Clocks, culture: Culture, rng: np.random.Generator) -> Array:
    """Each cell has its own brightness, waveform and drifting baseline."""
    t, n = clocks.t[:, None], culture.cells
    wave = _waveform(clocks.phase, culture, rng)
    weeks = t / _WEEK
    baseline = _BASELINE + rng.normal(0.5, 1, n) * np.tanh(weeks)
    baseline += 0.3 * np.sin(2 * np.pi * (weeks * rng.uniform(0.5, 1.5, n) + rng.random(n)))
    light = baseline + clocks.amplitude * np.exp(-culture.fading * t / 24) * wave
    if culture.masking:
        is_day = (t / culture.drive_period + rng.random()) % 1 < 0.5
        light += culture.masking * is_day
    light *= np.exp(-culture.bleaching * t / 24)
    traces = rng.lognormal(np.log(100), 0.4, n) * (light + _noise(clocks.phase, culture, rng))
    traces = _moving_average(traces, round(culture.smoothing / culture.interval))
    _add_artefact(clocks.t, traces, culture.accident, rng)
    if culture.ragged:
        begin, end, gap = t[-1] * rng.uniform([-0.4, 0.6, 0], [0.4, 1.4, 1], (n, 3)).T
        lost = (t > gap) & (t < gap + rng.exponential(4, n)) | (rng.random(traces.shape) < 0.03)
        traces[(t < begin) | (t > end) | lost] = np.nan
    return traces


def _waveform(phi: Array, culture: Culture, rng: np.random.Generator) -> Array:
    n = culture.cells
    if culture.waveform == "spiky":
        return 2.5 * np.exp(rng.uniform(2, 4, n) * (np.cos(phi) - 1))
    second, third = rng.uniform(0.1, 0.5, n), rng.uniform(0, 0.15, n)
    skew = rng.normal(0.5, 0.3, n)
    return np.cos(phi) + second * np.cos(2 * phi + skew) + third * np.cos(3 * phi + 2 * skew)


def _noise(phi: Array, culture: Culture, rng: np.random.Generator) -> Array:
    """Kicks that decay with the noise's memory. Bursts come when the gene is active, have
    exponentially distributed sizes, and so make the noise skewed and larger near the peak."""
    if culture.bursts:
        usual = culture.bursts * culture.interval
        expected = usual * (1 + np.cos(phi))
        kicks = (rng.gamma(rng.poisson(expected)) - expected) / math.sqrt(2 * usual)
    else:
        kicks = rng.normal(size=phi.shape)
    if culture.noise_memory:
        kept = math.exp(-culture.interval / culture.noise_memory)
        for frame in range(1, len(kicks)):
            kicks[frame] = kept * kicks[frame - 1] + math.sqrt(1 - kept**2) * kicks[frame]
    return culture.noise * kicks


def _moving_average(traces: Array, frames: int) -> Array:
    """Centred, and over fewer frames at the ends."""
    if frames <= 1:
        return traces
    totals = np.vstack([np.zeros(traces.shape[1]), traces.cumsum(axis=0)])
    start = np.arange(len(traces)) - frames // 2
    low, high = np.clip([start, start + frames], 0, len(traces))
    return (totals[high] - totals[low]) / (high - low)[:, None]


def _add_artefact(t: Array, traces: Array, artefact: str, rng: np.random.Generator) -> None:
    """In place. One that strikes all cells comes in the middle half of the recording."""
    if artefact == "none":
        return
    frames, cells = traces.shape
    frame = rng.integers(frames // 4, 3 * frames // 4)
    if artefact == "dark frame":
        traces[frame] *= _DARK
    elif artefact == "bright frame":
        traces[frame] *= _BRIGHT
    elif artefact == "spikes":
        traces[rng.integers(frames, size=cells), np.arange(cells)] *= rng.uniform(*_SPIKE, cells)
    elif artefact == "zeros":
        lost_at = np.where(rng.random(cells) < _LOST_SHARE, rng.uniform(0, t[-1], cells), np.inf)
        traces[t[:, None] > lost_at] = 0
    elif artefact == "bump":
        traces[frame:] *= 1 + _BUMP * np.exp((t[frame] - t[frame:, None]) / _BUMP_DECAY)
