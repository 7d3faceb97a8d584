"""The simulated cultures on which the cell-level estimator is calibrated."""

from typing import Any

from kuramoto_bayes.dynamics.cells import SD_PER_HALF_WIDTH


def _sd(value: float) -> dict[str, float]:
    return {"spread": value / SD_PER_HALF_WIDTH}


_FREE, _STEADY = _sd(0.015) | {"K": 0.0}, {"days_before": 10.0}
_LORENTZIAN = {"frequencies": "lorentzian", "spread": 0.015}

# Settings of `Culture`. A culture with a drive is fitted with that drive declared.
CULTURES: dict[str, dict[str, Any]] = {
    "uncoupled": _FREE,
    "uncoupled, Lorentzian": _FREE | _LORENTZIAN,
    "uncoupled, noise 60%": _FREE | {"noise": 0.6},
    "uncoupled, precise": _FREE | {"D": 0.0001, "noise": 0.05},
    "coupled": _sd(0.015),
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
}
