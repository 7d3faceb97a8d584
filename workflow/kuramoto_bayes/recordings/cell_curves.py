"""What the figure of a cell-level fit shows, and its checks read, as flat arrays by name."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.estimators.cells.inference import Comparison
from kuramoto_bayes.estimators.cells.parameters import filter_parameters
from kuramoto_bayes.estimators.cells.posterior_predictive import (
    bin_edges,
    excess_variance_of_R,
    measure,
    simulate_readings,
)
from kuramoto_bayes.rhythms.cell_phases import CellPhases
from kuramoto_bayes.rhythms.cleaning import block_means, column_quantile
from kuramoto_bayes.sampling.result import TAILS

_POPULATIONS = 40  # that are simulated from each fit
_RELEASED = 5  # that are simulated from the coupled fit with its pull taken away
_SHOWN_CELLS, _SHOWN_FRAMES = 150, 200
_SHOWN_RANGE = (0.03, 0.97)  # the quantiles of a trace between which the heat map's colours run


def curves_to_show(
    phases: CellPhases, plain: Comparison, rng: np.random.Generator
) -> dict[str, Array]:
    """The real statistics, and for each fit their low, middle and high values in one row."""
    tracks, width = plain.coupled.model.tracks, phases.cycles.width
    edges = bin_edges(tracks)
    shown = np.unique(np.linspace(0, tracks.seen.shape[1] - 1, _SHOWN_CELLS).astype(int))
    mean_lead = np.angle(np.nansum(np.exp(1j * tracks.lead[:, shown]), axis=0))
    curves = _heat_map(phases.prepared.t, phases.prepared.traces[:, shown[np.argsort(mean_lead)]])
    curves |= {
        "cycle_t": phases.cycles.t,
        "distances": tracks.lead[:, shown].T.ravel(),
        "bins": (edges[1:] + edges[:-1]) / 2,
        "likeness": np.quantile(phases.copies.likeness, np.linspace(0, 1, 201)),
        "likeness_limit": np.array([phases.copies.limit]),
    }
    for name, values in measure(tracks.phase[None], edges)._asdict().items():
        curves[f"real_{name}"] = values[0] / (width if name == "pull" else 1)
    for label, fit in {"fitted": plain.coupled, "uncoupled": plain.uncoupled}.items():
        parameters = filter_parameters(fit.draws(_POPULATIONS, rng))
        found = measure(simulate_readings(tracks, parameters, rng), edges)
        if fit is plain.coupled:
            curves["zigzag"] = np.array([excess_variance_of_R(curves["real_R"], found.R)])
        for name, values in found._asdict().items():
            band = np.array([column_quantile(values, q) for q in (TAILS[0], 0.5, TAILS[1])])
            band[:, np.isfinite(values).mean(axis=0) <= 0.5] = np.nan
            curves[f"{label}_{name}"] = band.ravel() / (width if name == "pull" else 1)
    released = filter_parameters(plain.coupled.draws(_RELEASED, rng))
    released = released._replace(K=np.zeros(_RELEASED))
    persistence = measure(simulate_readings(tracks, released, rng), edges).persistence
    return curves | {"released_persistence": column_quantile(persistence, 0.5)}


def _heat_map(t: Array, traces: Array) -> dict[str, Array]:
    """Each trace from 0 to 1, one after another."""
    t, traces = block_means(t, traces, len(t) // _SHOWN_FRAMES)
    low, high = (column_quantile(traces, share) for share in _SHOWN_RANGE)
    scaled = np.clip((traces - low) / np.where(high > low, high - low, 1), 0, 1)
    return {"heat_t": t, "heat": scaled.T.ravel().round(2).astype(np.float32)}
