"""What a simulation needs, besides the fitted rates, to give a recording like this one."""

import math

import numpy as np

from kuramoto_bayes.cells.phases import CellPhases
from kuramoto_bayes.cells.variants import noise_carried_over, residual_spectrum
from kuramoto_bayes.recordings.measures.spreading import finite_mean, slope
from kuramoto_bayes.rhythms.cleaning import column_quantile


def as_simulated(phases: CellPhases) -> dict[str, float]:
    """In the recording's unit of time. `noise` is the SD in a frame, as a share of the first
    amplitude. Frames that are dense are taken as they were averaged."""
    prepared, cycles = phases.prepared, phases.cycles
    interval, duration = float(np.median(np.diff(prepared.t))), float(np.ptp(prepared.t))
    relative = np.log(cycles.amplitude / phases.amplitudes)
    fading = max(-float(slope(column_quantile(relative.T, 0.5))) / cycles.width, 0.0)
    # The residuals hold only the fast part of noise that has a memory.
    kept = noise_carried_over(prepared, cycles)
    fast_share = (1 - kept**2) * residual_spectrum(prepared, np.array([kept])).item()
    mean_amplitude = finite_mean(np.exp(-fading * (cycles.t - prepared.t[0])))
    return {
        "interval": interval,
        "duration": duration,
        "period": float(np.median(phases.periods)),
        "fading": fading,
        "noise": float(mean_amplitude * np.sqrt(np.median(cycles.noise) / fast_share)),
        "noise_memory": -interval / math.log(kept) if kept else 0.0,
    }
