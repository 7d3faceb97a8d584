"""Coupling strength and frequency spread of an oscillator population, from R(t) or traces.

The names in ``__all__`` are the public interface. Submodules are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from kuramoto_bayes.version import __version__ as __version__

if TYPE_CHECKING:
    from kuramoto_bayes.api.compared_models import compare_models
    from kuramoto_bayes.api.fitted_recording import fit_recording
    from kuramoto_bayes.dynamics.kuramoto import simulate_kuramoto
    from kuramoto_bayes.dynamics.ott_antonsen import oa_solution
    from kuramoto_bayes.estimators.fitting import fit

__all__ = ["compare_models", "fit", "fit_recording", "oa_solution", "simulate_kuramoto"]

# Imported on first use, so that the Snakefile and `--help` do not wait for numba.
_HOMES = {
    "compare_models": "api.compared_models",
    "fit": "estimators.fitting",
    "fit_recording": "api.fitted_recording",
    "oa_solution": "dynamics.ott_antonsen",
    "simulate_kuramoto": "dynamics.kuramoto",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted([*globals(), *__all__])
