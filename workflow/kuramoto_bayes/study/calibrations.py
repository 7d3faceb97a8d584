"""The calibrations, as entries of the same form as `sweeps` in the config."""

from typing import Any

from kuramoto_bayes.study.cultures import CULTURES, PAIRED_SLICES, TREATMENTS

_POPULATION = {"data": "kuramoto", "N": 1000}
_CURVE = {"data": "oa", "estimator": "auto"}
_GAUSSIAN = {"K": 0.0, "frequencies": "gaussian", "gamma": 0.04}
_LORENTZIAN_CELLS = {"frequencies": "lorentzian", "D": 0.0, "spread": 0.015}
_VERDICTS = ["coupled", "reliable", "reliable_K_coverage", "K_bias"]
_RECORDINGS = {"estimator": "auto", "seeds": 100, "show": _VERDICTS, **_LORENTZIAN_CELLS}
_DISHES = {
    "K = 0.02, γ = 0.015": {"K": 0.02},
    "K = 0.06, γ = 0.02": {"K": 0.06, "spread": 0.02},
    "uncoupled, Lorentzian": {"K": 0.0},
    "uncoupled, Gaussian": {"K": 0.0, "frequencies": "gaussian"},
    "K = 0.02, Gaussian": {"K": 0.02, "frequencies": "gaussian", "spread": 0.01},
}
_MODELS = {  # with other values than their examples, on which the comparison was developed
    "uncoupled": {"gamma": 0.03},
    "kuramoto": {"K": 0.13, "gamma": 0.04},
    "gaussian": {"K": 0.11, "sd": 0.055},
    "triadic": {"K": 0.03, "K3": 0.14, "gamma": 0.04},
    "bimodal": {"K": 0.2, "omega0": 0.12, "gamma": 0.03},
    "forced": {"K": 0.08, "F": 0.06, "Omega": 0.17, "chi": 0.8, "gamma": 0.035},
}
_GROUPS = {
    "estimator": "groups",
    "show": ["difference_coverage", "difference_width", "difference_nonzero", "K_coverage"],
}

CALIBRATIONS: dict[str, dict[str, Any]] = {
    "cells": {
        "data": "traces",
        "estimator": "cells",
        "seeds": 100,
        "show": _VERDICTS,
        "conditions": CULTURES,
    },
    "coverage": {
        "estimator": "finite-size",
        "compare": False,
        "seeds": 200,
        "conditions": {
            "K = 0": _POPULATION | {"K": 0.0},
            "K = −0.1": _POPULATION | {"K": -0.1},
            "K = 0.25, above the threshold": _POPULATION | {"K": 0.25},
            "start at t = 8, where R = 0.58": _POPULATION | {"start": 8.0},
            "measurement noise of 0.005": _POPULATION | {"sigma": 0.005},
            "measurement noise of 0.04": _POPULATION | {"sigma": 0.04},
            "60 random times": _POPULATION | {"points": 60, "times": "random"},
            "K = 0.2, γ = 0.15, N = 3000": _POPULATION | {"K": 0.2, "gamma": 0.15, "N": 3000},
            "Ott–Antonsen, white noise of 0.001": _CURVE | {"sigma": 0.001},
            "Ott–Antonsen, white noise of 0.01": _CURVE | {"sigma": 0.01},
            "Ott–Antonsen, white noise of 0.1": _CURVE | {"sigma": 0.1},
        },
    },
    "limits": {
        **_POPULATION,
        "estimator": ["finite-size", "auto"],
        "compare": False,
        "seeds": 500,
        "show": ["K_coverage", "gamma_coverage"],
        "conditions": {
            "N = 1000, measurement noise of 0.02": {"sigma": 0.02},
            "N = 10⁴, measurement noise of 0.01": {"N": 10_000, "sigma": 0.01},
            "N = 10": {"N": 10, "estimator": "finite-size"},
        },
    },
    "lag": {
        "data": "kuramoto",
        "estimator": "finite-size",
        "compare": False,
        "phase": True,
        "seeds": 200,
        "show": ["lag", "alpha_coverage", "alpha_width", "K_coverage"],
        "K": 0.1,
        "duration": 40.0,
        "points": 81,
        "N": [1000, 10_000],
        "alpha": [0.0, 0.6],
    },
    "detection": {
        **_POPULATION,
        "estimator": "auto",
        "seeds": 200,
        "conditions": {
            "uncoupled Lorentzian, N = 100": {"K": 0.0, "N": 100},
            "uncoupled Lorentzian, N = 10⁴": {"K": 0.0, "N": 10_000},
            "uncoupled Gaussian, N = 1000": _GAUSSIAN,
            "uncoupled Gaussian, N = 100, noise 0.005": _GAUSSIAN | {"N": 100, "sigma": 0.005},
            "K = 0.05, N = 10⁴": {"N": 10_000},
        },
    },
    "models": {
        "estimator": "compare",
        "models": list(_MODELS),
        "seeds": 15,
        "show": ["chosen", "misled", "K_coverage"],
        "N": [200, 3000],
        "sigma": [0.0, 0.01],
        "duration": 80.0,
        "points": 101,
        "conditions": {name: {"data": name, **values} for name, values in _MODELS.items()},
    },
    "groups": {
        **_GROUPS,
        "data": "kuramoto",
        "N": 10_000,
        "difference": [0.0, 0.03],
        "seeds": 200,
    },
    "groups_recorded": {
        **_GROUPS,
        "K": 0.03,
        "difference": [0.0, -0.015],
        "seeds": 50,
        "conditions": {
            "traces": {"data": "traces", "cells": 100, "days": 5.0, "interval": 2.0},
            "traces for a week": {"data": "traces", "cells": 100, "interval": 2.0},
            "signals": {"data": "signal", "cells": 1000, **_LORENTZIAN_CELLS, "spread": 0.02},
        },
    },
    "paired": {
        "data": "traces",
        "estimator": "paired",
        "replicates": 5,
        "fit_K": False,
        "seeds": 100,
        "show": ["dispersal_change_nonzero", "dispersal_change_found", "amplitude_change_found"],
        **PAIRED_SLICES,
        "conditions": TREATMENTS,
    },
    "traces": {"data": "traces", **_RECORDINGS, "conditions": _DISHES},
    "signals": {
        "data": "signal",
        **_RECORDINGS,
        "conditions": _DISHES | {"K = 0.02, noise of 15%": {"K": 0.02, "noise": 0.15}},
    },
}
