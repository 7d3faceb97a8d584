"""Simulated recordings of clock cells, built on none of the library's code."""

from typing import NamedTuple

import numpy as np

PERIOD = 24.0


class Recording(NamedTuple):
    t: np.ndarray
    traces: np.ndarray  # time × cell
    signal: np.ndarray  # of the whole dish
    R: np.ndarray  # from the true phases


def kuramoto_phases(omega, K, t, start=0.0, substeps=4, alpha=0.0):
    """By the midpoint rule, which is exact for the free rotation of a fast oscillator."""

    def velocity(phi):
        z = np.exp(1j * phi)
        return omega + K * (z.mean() * z.conj() * np.exp(-1j * alpha)).imag

    phi = np.zeros(len(omega)) + start
    history = [phi]
    for h in np.diff(t) / substeps:
        for _ in range(substeps):
            phi = phi + h * velocity(phi + h / 2 * velocity(phi))
        history.append(phi)
    return np.array(history)


def simulate_recording(
    rng, K, gamma, cells=300, days=7, noise=0.15, gaussian=False, dish_noise=0.0, alpha=0.0
):
    """Hourly frames with peaked waveforms, unequal amplitudes and drifting baselines. The noise is
    a share of each cell's amplitude. The dish is their mean, with a detector's noise on top."""
    t = np.arange(24.0 * days + 1)
    spread = rng.normal(size=cells) if gaussian else rng.standard_cauchy(cells)
    phi = kuramoto_phases(
        2 * np.pi / PERIOD + gamma * spread, K, t, rng.uniform(0, 2 * np.pi), alpha=alpha
    )
    second, third = rng.uniform(0.1, 0.5, cells), rng.uniform(0, 0.15, cells)
    skew = rng.normal(0.5, 0.3, cells)
    wave = np.cos(phi) + second * np.cos(2 * phi + skew) + third * np.cos(3 * phi + 2 * skew)
    x = (t / t[-1])[:, None]
    drift = rng.normal(1, 1, cells) * x + rng.normal(-0.5, 0.5, cells) * x**2
    drift += 0.3 * np.sin(2 * np.pi * (x * rng.uniform(0.5, 1.5, cells) + rng.random(cells)))
    amplitude = rng.lognormal(np.log(100), 0.4, cells)
    traces = amplitude * (4 + drift + wave + noise * rng.normal(size=phi.shape))
    signal = traces.mean(axis=1) + dish_noise * amplitude.mean() * rng.normal(size=len(t))
    return Recording(t, traces, signal, np.abs(np.exp(1j * phi).mean(axis=1)))


def slice_phases(rng, K, cells=150, phase=None, spread=0.006, D=0.001):
    """Hourly phases of noisy clocks that have settled under K[0], and then feel each K for an hour.
    Their mean starts at `phase`."""
    omega, phi, history = rng.normal(2 * np.pi / PERIOD, spread, cells), np.zeros(cells), []
    for now in [K[0]] * 150 + list(K):
        history.append(phi)
        z = np.exp(1j * phi)
        phi = phi + omega + now * (z.mean() * z.conj()).imag + rng.normal(0, (2 * D) ** 0.5, cells)
    phi = np.array(history[150:])
    return phi - phi[0].mean() + (rng.uniform(0, 2 * np.pi) if phase is None else phase)


def slice_traces(rng, phi, amplitude=1.0, noise=0.2, memory=6.0):
    """A peaked wave, whose fundamental has 100 times `amplitude`, in noise with a memory."""
    errors, kept = rng.normal(size=phi.shape), np.exp(-1 / memory)
    for hour in range(1, len(phi)):
        errors[hour] = kept * errors[hour - 1] + (1 - kept**2) ** 0.5 * errors[hour]
    wave = np.cos(phi) + 0.3 * np.cos(2 * phi)
    return 100 * (4 + np.reshape(amplitude, (-1, 1)) * wave + noise * errors)


def blocked_slice(rng, cells=60, hours=(96, 108)):
    """(times, traces) before and under a blocker, which also halves the amplitude."""
    phi = slice_phases(rng, np.repeat([0.04, 0.0], hours), cells, spread=0.008)
    return np.arange(len(phi)), slice_traces(rng, phi, np.repeat([1.0, 0.5], hours), noise=0.1)
