"""Simulated cultures of clock cells, with much that the estimators do not assume.

    dφ = (ω + K R sin(Ψ − φ − α) + F sin(Ωt − φ) + shear · log A) dt + √(2D) dW

Times are in hours, and rates per hour. This file moves the clocks; `reporter.py` records them.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array

SD_PER_HALF_WIDTH = 1.4826  # of a Gaussian
PEAK_SD = 0.3  # of each of two peaks, over its distance from their middle
_LONGEST_STEP = 0.5
_AMPLITUDE_MEMORY = 24.0


@dataclass(frozen=True)
class Culture:
    K: float = 0.02
    cells: int = 300
    days: float = 7.0
    interval: float = 1.0  # between frames
    period: float = 24.0
    D: float = 0.002
    spread: float = 0.01  # the median absolute deviation of the cells' own frequencies
    frequencies: Literal["gaussian", "lorentzian", "two-peaked"] = "gaussian"
    R0: float = 1.0  # at the start, which is `days_before` the first frame
    days_before: float = 0.0
    alpha: float = 0.0  # the phase lag
    drive: float = 0.0  # F
    drive_period: float = 24.0
    amplitude_noise: float = 0.0  # the SD of log A, whose memory is a day
    shear: float = 0.0
    noise: float = 0.15  # of a frame, as a share of the cell's first amplitude
    noise_memory: float = 0.0  # the correlation time of that noise; 0 is white
    bursts: float = 0.0  # per hour, in which the reporter is made; with 0 the noise is Gaussian
    smoothing: float = 0.0  # the length of a moving average that the lab has applied
    masking: float = 0.0  # how much brighter the reporter is by day, as a share of the amplitude
    waveform: Literal["uneven", "spiky"] = "uneven"
    fading: float = 0.05  # of the rhythm, per day
    bleaching: float = 0.0  # of the rhythm and its baseline, per day
    ragged: bool = False  # tracks start and end anywhere, and have gaps
    accident: Literal["none", "dark frame", "bright frame", "spikes", "zeros", "bump"] = "none"


class Treatment(NamedTuple):
    """What changes in a culture from a time on. The cells stay the same, and keep their phases."""

    time: float = math.inf
    K: float = 0.0  # is added to the culture's
    period: float = 0.0  # is added to the culture's, and moves all frequencies alike
    amplitude: float = 1.0  # multiplies that of the rhythm, and not the noise


UNTREATED = Treatment()


class Clocks(NamedTuple):
    """The true state. `phase` and `amplitude` are time × cell."""

    t: Array
    phase: Array
    amplitude: Array


def simulate_clocks(
    culture: Culture, rng: np.random.Generator, treatment: Treatment = UNTREATED
) -> Clocks:
    """By Heun's method."""
    c, n = culture, culture.cells
    substeps = math.ceil(c.interval / _LONGEST_STEP)
    h, first = c.interval / substeps, -round(24 * c.days_before / c.interval)
    t = c.interval * np.arange(first, round(24 * c.days / c.interval) + 1)
    omega = 2 * np.pi / c.period + c.spread * unit_frequencies(c.frequencies, n, rng)
    start, memory = rng.uniform(0, 2 * np.pi), math.exp(-h / _AMPLITUDE_MEMORY)
    phi = start + math.sqrt(-2 * math.log(max(c.R0, 1e-9))) * rng.normal(size=n)
    size = c.amplitude_noise * rng.normal(size=n)
    faster = 2 * np.pi / (c.period + treatment.period) - 2 * np.pi / c.period

    def velocity(phi: Array, time: float) -> Array:
        back, is_treated = np.exp(-1j * phi), time >= treatment.time
        field = (c.K + is_treated * treatment.K) * np.exp(-1j * c.alpha) * back.mean().conj()
        field += c.drive * np.exp(1j * (start + 2 * np.pi * (time - t[0]) / c.drive_period))
        return omega + is_treated * faster + c.shear * size + (field * back).imag

    phases, sizes = np.empty((2, len(t), n))
    for frame, begun in enumerate(t):
        phases[frame], sizes[frame] = phi, size
        for time in begun + h * np.arange(substeps):
            kick, now = math.sqrt(2 * c.D * h) * rng.normal(size=n), velocity(phi, time)
            phi = phi + kick + h / 2 * (now + velocity(phi + h * now + kick, time + h))
            if c.amplitude_noise:
                fresh = c.amplitude_noise * math.sqrt(1 - memory**2) * rng.normal(size=n)
                size = memory * size + fresh
    amplitudes = np.exp(sizes) * np.where(t >= treatment.time, treatment.amplitude, 1.0)[:, None]
    return Clocks(t[-first:], phases[-first:], amplitudes[-first:])


def unit_frequencies(shape: str, count: int, rng: np.random.Generator) -> Array:
    """With a median absolute deviation of 1."""
    if shape == "lorentzian":
        return rng.standard_cauchy(count)
    if shape == "two-peaked":
        return rng.choice([-1.0, 1.0], count) + PEAK_SD * rng.normal(size=count)
    return SD_PER_HALF_WIDTH * rng.normal(size=count)
