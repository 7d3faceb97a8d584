"""What the figure of a cell-level fit shows, and its checks read, as flat arrays by name."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.inference import Comparison, Posterior
from kuramoto_bayes.cells.parameters import filter_parameters
from kuramoto_bayes.cells.phases import CellPhases
from kuramoto_bayes.cells.posterior_predictive import (
    bin_edges,
    excess_variance_of_R,
    mean_pull,
    persistence,
    simulate_readings,
    synchrony,
)
from kuramoto_bayes.cells.signs_of_pull import signs_of_pull
from kuramoto_bayes.rhythms.cleaning import block_means, column_quantile
from kuramoto_bayes.sampling.result import TAILS

_POPULATIONS = 40  # that are simulated from each fit
_RELEASED = 5  # that are simulated from the coupled fit with its pull taken away
_SHOWN_CELLS, _SHOWN_FRAMES = 150, 200
_SHOWN_RANGE = (0.03, 0.97)  # the quantiles of a trace between which the heat map's colours run


def curves_to_check(
    phases: CellPhases, fitted: Posterior, rng: np.random.Generator
) -> dict[str, Array]:
    """The synchrony of the real cells, and of populations that are simulated from the fit."""
    real, simulated = synchrony(fitted.model.tracks.phase[None]), synchrony(_simulate(fitted, rng))
    curves = {"cycle_t": phases.cycles.t}
    curves["zigzag"] = np.array([excess_variance_of_R(real["R"][0], simulated["R"])])
    return curves | {f"real_{name}": real[name][0] for name in real} | _bands("fitted", simulated)


def curves_to_show(
    phases: CellPhases, plain: Comparison, rng: np.random.Generator
) -> dict[str, Array]:
    """What the figure shows besides."""
    tracks = plain.coupled.model.tracks
    edges = bin_edges(tracks)

    def response(readings: Array) -> dict[str, Array]:
        pull = mean_pull(readings, edges) / phases.cycles.width
        return {"pull": pull, "persistence": persistence(readings)}

    shown = np.unique(np.linspace(0, tracks.seen.shape[1] - 1, _SHOWN_CELLS).astype(int))
    mean_lead = np.angle(np.nansum(np.exp(1j * tracks.lead[:, shown]), axis=0))
    curves = _heat_map(phases.prepared.t, phases.prepared.traces[:, shown[np.argsort(mean_lead)]])
    curves |= {
        "distances": tracks.lead[:, shown].T.ravel(),
        "bins": (edges[1:] + edges[:-1]) / 2,
        "likeness": np.quantile(phases.copies.likeness, np.linspace(0, 1, 201)),
        "likeness_limit": np.array([phases.copies.limit]),
    }
    curves |= {f"real_{name}": row[0] for name, row in response(tracks.phase[None]).items()}
    coupled, uncoupled = _simulate(plain.coupled, rng), _simulate(plain.uncoupled, rng)
    curves |= _bands("fitted", response(coupled))
    curves |= _bands("uncoupled", synchrony(uncoupled) | response(uncoupled))
    curves |= _signs({"real": tracks.phase[None], "fitted": coupled, "uncoupled": uncoupled})
    released = filter_parameters(
        plain.coupled.draws(_RELEASED, rng)._replace(K=np.zeros(_RELEASED))
    )
    left = persistence(simulate_readings(tracks, released, rng))
    return curves | {"released_persistence": column_quantile(left, 0.5)}


def _signs(populations: dict[str, Array]) -> dict[str, Array]:
    curves = {}
    for label, readings in populations.items():
        for name, (curve, scores) in signs_of_pull(readings).items():
            curves[f"{label}_{name}_score"] = scores
            curves |= (
                {f"real_{name}": curve[0]} if label == "real" else _bands(label, {name: curve})
            )
    return curves


def _simulate(fit: Posterior, rng: np.random.Generator) -> Array:
    parameters = filter_parameters(fit.draws(_POPULATIONS, rng))
    return simulate_readings(fit.model.tracks, parameters, rng)


def _bands(label: str, statistics: dict[str, Array]) -> dict[str, Array]:
    """For each statistic, its low, middle and high values over the populations, in one row."""
    bands = {}
    for name, values in statistics.items():
        band = np.array([column_quantile(values, share) for share in (TAILS[0], 0.5, TAILS[1])])
        band[:, np.isfinite(values).mean(axis=0) <= 0.5] = np.nan
        bands[f"{label}_{name}"] = band.ravel()
    return bands


def _heat_map(t: Array, traces: Array) -> dict[str, Array]:
    """Each trace from 0 to 1, one after another."""
    t, traces = block_means(t, traces, len(t) // _SHOWN_FRAMES)
    low, high = (column_quantile(traces, share) for share in _SHOWN_RANGE)
    scaled = np.clip((traces - low) / np.where(high > low, high - low, 1), 0, 1)
    return {"heat_t": t, "heat": scaled.T.ravel().round(2).astype(np.float32)}
