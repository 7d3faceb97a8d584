"""The simulated cultures on which the cell-level estimator is calibrated."""

from typing import Any

from kuramoto_bayes.dynamics.cells import SD_PER_HALF_WIDTH


def _sd(value: float) -> dict[str, float]:
    return {"spread": value / SD_PER_HALF_WIDTH}


_FREE, _STEADY = _sd(0.015) | {"K": 0.0}, {"days_before": 10.0}
_LORENTZIAN = {"frequencies": "lorentzian", "spread": 0.015}
_COUPLED = _sd(0.015)
_MEMORY = {"noise": 0.3, "noise_memory": 6.0}
_PRECISE = _sd(0.001) | {"K": 0.0, "D": 0.00005}
_SLICE = _sd(0.004) | _STEADY | {"D": 0.0005}
_BURSTS = {"noise": 0.4, "noise_memory": 3.0, "bursts": 0.2}
_FAINT = {"noise": 0.8, "noise_memory": 6.0}

# Settings of `Culture`. One with a drive or with masking is fitted with that cycle declared.
CULTURES: dict[str, dict[str, Any]] = {
    "uncoupled": _FREE,
    "uncoupled, Lorentzian": _FREE | _LORENTZIAN,
    "uncoupled, noise 60%": _FREE | {"noise": 0.6},
    "uncoupled, precise": _FREE | {"D": 0.0001, "noise": 0.05},
    "coupled": _COUPLED,
    "coupled, Lorentzian": _LORENTZIAN,
    "scattered at first": _sd(0.008) | {"K": 0.015, "D": 0.001, "R0": 0.5},
    "steady, strong": _sd(0.015) | _STEADY | {"K": 0.05},
    "steady, slice-like": _sd(0.003) | _STEADY | {"D": 0.0007},
    "R rising from 0.2": _sd(0.015) | {"K": 0.06, "R0": 0.2},
    "intact slice": _sd(0.004) | _STEADY | {"D": 0.001, "days": 9.0, "period": 25.0, "noise": 0.3},
    "slice with coupling blocked": _sd(0.01)
    | {"K": 0.0, "D": 0.005, "days": 5.0, "period": 25.5, "R0": 0.85, "noise": 0.4, "fading": 0.15},
    "cyanobacteria": _sd(0.0005)
    | {"K": 0.0, "D": 0.0007, "cells": 100, "days": 4.5, "interval": 0.75, "period": 23.5}
    | {"R0": 0.98},
    "uncoupled, two-peaked": {"K": 0.0, "frequencies": "two-peaked", "spread": 0.015},
    "uncoupled, spiky and bleaching": _FREE | {"waveform": "spiky", "bleaching": 0.2},
    "uncoupled, slow amplitude noise": _FREE | {"amplitude_noise": 0.3, "shear": 0.03},
    "uncoupled, ragged tracks": _FREE | {"ragged": True},
    "uncoupled, declared drive": _FREE | {"drive": 0.03, "period": 24.5},
    "20 cells, 3 cycles": _sd(0.015) | {"cells": 20, "days": 3.0},
    "20 cells, 3 cycles, uncoupled": _FREE | {"cells": 20, "days": 3.0},
    "100 cells, 5 cycles": _COUPLED | {"cells": 100, "days": 5.0},
    "strong, Lorentzian, precise": _LORENTZIAN
    | {"K": 0.06, "spread": 0.02, "D": 0.0, "cells": 150},
    "uncoupled, memory 1 h": _FREE | _MEMORY | {"noise_memory": 1.0},
    "uncoupled, memory 12 h": _FREE | _MEMORY | {"noise_memory": 12.0},
    "coupled, memory 6 h": _COUPLED | _MEMORY,
    "steady, memory 6 h": _SLICE | _MEMORY,
    "intact slice, memory 6 h": _SLICE | _MEMORY | {"D": 0.001},
    "uncoupled, bursts": _FREE | _BURSTS,
    "precise clocks, memory 6 h": _PRECISE | _MEMORY,
    "precise clocks, smoothed": _PRECISE | {"noise": 0.5, "smoothing": 5.0},
    "uncoupled, faint": _FREE | _FAINT,
    "light on the reporter": _FREE | {"masking": 1.0, "period": 26.5},
    "uncoupled, a dark frame": _FREE | {"accident": "dark frame"},
    "coupled, a bright frame": _COUPLED | {"accident": "bright frame"},
    "coupled, spikes": _COUPLED | {"accident": "spikes"},
    "uncoupled, zeros in lost tracks": _FREE | {"accident": "zeros"},
    "uncoupled, a change of medium": _FREE | {"accident": "bump"},
    "3,000 cells, uncoupled": _FREE | _MEMORY | {"cells": 3000},
    "3,000 cells, coupled": _COUPLED | _MEMORY | {"cells": 3000},
}

# Paired experiments on steady slices with coloured noise, and four cycles in each stretch.
PAIRED_SLICES = _SLICE | _MEMORY | {"K": 0.03, "D": 0.001, "cells": 200, "days": 4.0, "fading": 0.0}
TREATMENTS: dict[str, dict[str, Any]] = {
    "no change": {},
    "no change, in one slice": {"replicates": 1},
    "the amplitude falls threefold": {"amplitude_ratio": 1 / 3},
    "the same with less noise": {"amplitude_ratio": 1 / 3, "noise": 0.15},
    "the same with fading": {"amplitude_ratio": 1 / 3, "noise": 0.1, "fading": 0.1},
    "all coupling is lost": {"difference": -0.03},
}
