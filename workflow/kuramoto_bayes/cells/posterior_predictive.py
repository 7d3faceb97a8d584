"""Populations simulated from a fit, and the statistics by which the real one is set beside them.

A simulated cell is read whenever a real one was, and with the same expected error. All else, the
mean field included, is the simulated population's own. A statistic takes readings as population ×
window × cell, and has a row for each population, with NaN where the readings are too few.
"""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.phase_filter import FilterParameters
from kuramoto_bayes.cells.tracks import Tracks

_MOST_CELLS = 600  # in a population: with more, any small flaw of the model would stand out
_STEPS = 6  # in a window
_BINS, _FEWEST_IN_BIN = 9, 3
_LONGEST_LAG = 8  # windows, for which a lead is followed


def simulate_readings(tracks: Tracks, given: FilterParameters, rng: np.random.Generator) -> Array:
    """Of a population for each draw: draw × window × cell, with NaN where none was taken."""
    windows, count = tracks.seen.shape
    cells = rng.permutation(count)[:_MOST_CELLS]
    shape, h = (len(given.K), len(cells)), 1 / _STEPS
    limits = np.cumsum(np.exp(given.log_share), axis=1)
    kind = np.sum(rng.random(shape)[..., None] > limits[:, None], axis=2)
    is_lost, kind = kind == limits.shape[1], np.minimum(kind, limits.shape[1] - 1)

    def own(per_class: Array) -> Array:
        return np.take_along_axis(per_class, kind, 1)

    def noise() -> Array:
        return rng.standard_normal(shape, np.float32)

    frequency_sd, memory = np.sqrt(own(given.frequency_variance)), given.frequency_memory[:, None]
    unit_frequency, tied = noise(), own(given.covariance) / frequency_sd
    chance = np.sqrt(np.maximum(own(given.phase_variance) - tied**2, 0))
    phase = own(given.mean_phase) + tied * unit_frequency + chance * noise()
    kick, force = np.sqrt(2 * own(given.D) * h), (given.drive_x + 1j * given.drive_y)[:, None]
    drive = tracks.drive_at((np.arange(windows * _STEPS) + 0.5) * h - 0.5).reshape(windows, -1)
    even, carried = given.even_error_share[:, None], noise()

    readings = np.empty((len(given.K), windows, len(cells)))
    for k in range(windows):
        frequency, mean = own(given.mean_frequency) + frequency_sd * unit_frequency, 0.0
        for j in range(_STEPS):
            back = _turn(-phase)
            Z = np.mean(back.conj() * ~is_lost, axis=1, keepdims=True)
            speed = frequency + ((given.K[:, None] * Z + force * drive[k, j]) * back).imag
            speed -= (force * drive[k, j] * Z.conj()).imag  # the frame turns with this
            step = speed * h + kick * noise()
            mean, phase = mean + h * (phase + step / 2), phase + step
        uneven = np.exp(given.error_coefficients @ tracks.covariates[:, k, cells])
        error = given.error_carried[:, None] * carried
        error += given.error_new[:, None] * (carried := noise())
        error *= own(given.error_scale) * np.sqrt(even + (1 - even) * uneven)
        readings[:, k] = np.where(is_lost, rng.uniform(-np.pi, np.pi, shape), mean + error)
        unit_frequency = memory * unit_frequency + np.sqrt(1 - memory**2) * noise()
    return np.where(tracks.seen[:, cells], readings, np.nan)


def bin_edges(tracks: Tracks) -> Array:
    reach = np.nanquantile(np.abs(tracks.lead), 0.98) + 1e-6
    return np.linspace(-reach, reach, _BINS + 1)


def synchrony(readings: Array) -> dict[str, Array]:
    """R in each window, and the spread: the median distance from the mean phase."""
    seen = np.isfinite(readings)
    R = np.abs(_mean(_turn(np.nan_to_num(readings)), seen)[..., 0])
    ranked = np.sort(np.abs(_leads(readings)), axis=2)
    spread = np.take_along_axis(ranked, seen.sum(axis=2, keepdims=True) // 2, 2)[..., 0]
    return {"R": np.where(seen.any(axis=2), R, np.nan), "spread": spread}


def mean_pull(readings: Array, edges: Array) -> Array:
    """In each bin of a cell's lead, the mean change of phase over the next window."""
    lead, change = _pulls(readings)
    bins, pull = np.digitize(lead, edges), np.full((len(readings), len(edges) - 1), np.nan)
    for index, column in enumerate(pull.T, 1):
        count = np.sum(bins == index, axis=(1, 2))
        total = change.sum(axis=(1, 2), where=bins == index)
        np.divide(total, count, column, where=count >= _FEWEST_IN_BIN)
    return pull


def excess_variance_of_R(real: Array, simulated: Array) -> float:
    """The variance of R's jumps from window to window, over that in simulated ones."""
    bend, bends = np.diff(real, 2), np.diff(simulated, 2)
    z = (bend - bends.mean(axis=0)) / (bends.std(axis=0) + 1e-9)
    return float(np.mean(z[np.isfinite(z)] ** 2)) if np.isfinite(z).any() else 1.0


def _pulls(readings: Array) -> tuple[Array, Array]:
    """A cell's lead over the mean phase, and the next change of its phase less its own frequency.

    That frequency would hide the pull, because the cells that lead are the fast ones. It comes from
    a regression within the cells of each population, which owes nothing to the fit.
    """
    seen = np.isfinite(readings)
    turn = _turn(np.nan_to_num(readings))
    paired, step = seen[:, 1:] & seen[:, :-1], turn[:, 1:] * turn[:, :-1].conj()
    paired &= paired.sum(axis=1, keepdims=True) > 1
    lead, change = np.nan_to_num(_leads(readings)[:, :-1]), step * _mean(step, paired).conj()
    change = np.angle(change * _mean(change, paired, axis=1).conj())
    usual = _mean(np.sin(lead), paired, axis=1)
    varying = (np.sin(lead) - usual) * paired
    slope = np.sum(varying * change, axis=(1, 2)) / (np.sum(varying**2, axis=(1, 2)) + 1e-12)
    return np.where(paired, lead, np.nan), change + slope[:, None, None] * usual


def persistence(readings: Array) -> Array:
    """The share of a lead, or of a lag, that is left in each later window.

    What is only an error of reading is gone by the next window. The rest stays or grows in
    uncoupled cells, and a pull wears it down or stops its growth.
    """
    leads, seen = _leads(readings), np.isfinite(readings)
    # Steps are summed, and not taken from the mean phase, which scattered cells do not have.
    turn, paired = _turn(np.nan_to_num(readings)), seen[:, 1:] & seen[:, :-1]
    steps = turn[:, 1:] * turn[:, :-1].conj()
    steps = np.where(paired, np.angle(steps * _mean(steps, paired).conj()), np.nan)
    gained = np.zeros(leads.shape, np.float32)
    left = np.full((len(leads), min(leads.shape[1], _LONGEST_LAG + 1)), np.nan)
    for lag, column in enumerate(left.T):
        now = leads[:, : leads.shape[1] - lag]
        if lag:
            gained = gained[:, :-1] + steps[:, lag - 1 :]
        # A cell that slips by whole turns counts as half a turn, or a few would outweigh the rest.
        later = (now + np.clip(gained, -np.pi, np.pi)) * np.sign(now)
        size = np.sum(np.abs(now), axis=(1, 2), where=np.isfinite(later))
        np.divide(np.nansum(later, axis=(1, 2)), size, column, where=size > 0)
    return left


def _leads(readings: Array) -> Array:
    seen, turn = np.isfinite(readings), _turn(np.nan_to_num(readings))
    return np.where(seen, np.angle(turn * _mean(turn, seen).conj()), np.nan).astype(np.float32)


def _turn(angle: Array) -> Array:
    """exp(i·angle), in single precision, where the sine is several times as fast."""
    angle = angle.astype(np.float32)
    return np.cos(angle) + np.complex64(1j) * np.sin(angle)


def _mean(values: Array, seen: Array, axis: int = -1) -> Array:
    return (values * seen).sum(axis, keepdims=True) / np.maximum(seen.sum(axis, keepdims=True), 1)
