"""Populations simulated from a fit, and the statistics by which the real one is set beside them.

A replica's cells start where real ones were first read, and are read whenever those were. All else,
the mean field included, is its own.
"""

from itertools import accumulate
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.maths import EXPONENT_LIMIT
from kuramoto_bayes.estimators.cells.phase_filter import Laws
from kuramoto_bayes.estimators.cells.tracks import First, Tracks

_MOST_CELLS = 600  # in a replica: with more, any small flaw of the model would stand out
_STEPS = 6  # in a window
_BINS, _FEWEST_IN_BIN = 9, 3


class Statistics(NamedTuple):
    """Each has a row for each population."""

    R: Array  # in each window
    spread: (
        Array  # in each window, the distance from the mean phase within which half the cells lie
    )
    pull: Array  # in each bin of a cell's lead, the mean change of phase over the next window


def own_frequencies(
    tracks: Tracks, laws: Laws, cells: Array, rng: np.random.Generator
) -> tuple[Array, Array]:
    """A frequency and a roughness for each of `cells`, which is draw × cell."""
    first = First(*(values[cells] for values in tracks.first))
    terms = np.array([laws.log_share.T, laws.outlying.T, laws.leaning.T])[..., None]
    odds = (a + b * first.remote + c * first.early for a, b, c in zip(*terms, strict=True))
    limits = list(accumulate(np.exp(np.minimum(x, EXPONENT_LIMIT), dtype=np.float32) for x in odds))
    chance = rng.random(cells.shape, np.float32) * limits[-1]
    kind = np.array([chance > limit for limit in limits[:-1]]).sum(axis=0, dtype=np.int8)
    far_lead, shift, variance, roughness = (
        np.take_along_axis(law, kind, 1)
        for law in (laws.far_lead, laws.shift, laws.variance, laws.roughness)
    )
    lead = first.early * laws.early_lead[:, None] + first.late * laws.late_lead[:, None]
    scatter = np.sqrt(variance) * rng.normal(size=cells.shape)
    return lead + first.far * far_lead + shift + scatter, roughness


def replicate(tracks: Tracks, laws: Laws, rng: np.random.Generator) -> Array:
    """Readings of a replica for each draw: draw × window × cell, with NaN where none was taken."""
    windows, count = tracks.seen.shape
    cells = np.array([rng.permutation(count)[:_MOST_CELLS] for _ in laws.K])
    omega, roughness = own_frequencies(tracks, laws, cells, rng)
    K, centre, memory = laws.K[:, None], laws.centre[:, None], laws.memory[:, None]
    D, noise, h = laws.D[:, None] * roughness, laws.noise[:, None] * roughness, 1 / _STEPS
    force = (laws.drive_x + 1j * laws.drive_y)[:, None]
    drive = tracks.drive_at((np.arange(windows * _STEPS) + 0.5) * h - 0.5).reshape(windows, -1)
    start = tracks.start[cells]
    first = tracks.distance[start, cells]
    # As in the filter, a cell that is seen far from the crowd is partly there by error.
    error = np.minimum(
        noise * tracks.weight[start, cells] + D / 3, 1 / (tracks.first.information[cells] + 1)
    )
    settled = first - error * tracks.first.score[cells]

    phase, readings = np.zeros(cells.shape), np.empty((windows, *cells.shape))
    centred = np.full((len(cells), 1), np.angle(tracks.Z[tracks.start.min()]))
    for k in range(windows):
        seen, new, total = tracks.seen[k, cells], start == k, np.zeros(cells.shape)
        seen = seen if seen.any() else start < k  # a gap in the recording does not stop the pull
        phase = np.where(new, centred + settled, phase)
        for j in range(_STEPS):
            back = np.exp(-1j * phase.astype(np.float32))
            Z = _mean(back, seen).conj()
            velocity = omega + centre + ((K * Z + force * drive[k, j]) * back).imag
            velocity -= (force * drive[k, j] * Z.conj()).imag  # the frame has it
            step = velocity * h + np.sqrt(2 * D * h) * rng.normal(size=cells.shape)
            step *= ~new | (2 * j >= _STEPS)  # a first reading stands for its window's middle
            total, phase = total + h * (phase + step / 2), phase + step
        total += np.sqrt(noise * tracks.weight[k, cells]) * rng.normal(size=cells.shape)
        readings[k] = np.where(new, centred + first, total)
        centred = np.where(Z, np.angle(Z), centred)
        omega = memory * omega + np.sqrt(1 - memory**2) * rng.permuted(omega, axis=1)
    return readings.transpose(1, 0, 2)


def bin_edges(tracks: Tracks) -> Array:
    reach = np.nanquantile(np.abs(tracks.distance), 0.98) + 1e-6
    return np.linspace(-reach, reach, _BINS + 1)


def measure(readings: Array, edges: Array) -> Statistics:
    """`readings` is population × window × cell. What has too few readings is NaN."""
    seen = np.isfinite(readings)
    turn = np.exp(1j * np.nan_to_num(readings))
    Z = _mean(turn, seen)
    ranked = np.sort(np.where(seen, np.abs(np.angle(turn * Z.conj())), np.nan), axis=2)
    spread = np.take_along_axis(ranked, seen.sum(axis=2, keepdims=True) // 2, 2)[..., 0]
    lead, change = _pulls(readings)
    bins, pull = np.digitize(lead, edges), np.full((len(readings), len(edges) - 1), np.nan)
    for index, column in enumerate(pull.T, 1):
        count = np.sum(bins == index, axis=(1, 2))
        total = change.sum(axis=(1, 2), where=bins == index)
        np.divide(total, count, column, where=count >= _FEWEST_IN_BIN)
    return Statistics(np.where(seen.any(axis=2), np.abs(Z[..., 0]), np.nan), spread, pull)


def zigzag(real: Array, replicas: Array) -> float:
    """The variance of R's jumps from window to window, over that in the replicas."""
    bend, bends = np.diff(real, 2), np.diff(replicas, 2)
    z = (bend - bends.mean(axis=0)) / (bends.std(axis=0) + 1e-9)
    return float(np.mean(z[np.isfinite(z)] ** 2)) if np.isfinite(z).any() else 1.0


def _pulls(readings: Array) -> tuple[Array, Array]:
    """A cell's lead over the mean phase, and the next change of its phase less its own frequency.

    That frequency would hide the pull, because the cells that lead are the fast ones. It comes from
    a regression within the cells of each population, which owes nothing to the fit.
    """
    seen = np.isfinite(readings)
    turn = np.exp(1j * np.nan_to_num(readings))
    paired, step = seen[:, 1:] & seen[:, :-1], turn[:, 1:] * turn[:, :-1].conj()
    paired &= paired.sum(axis=1, keepdims=True) > 1
    lead, change = (
        np.angle(turn * _mean(turn, seen).conj())[:, :-1],
        step * _mean(step, paired).conj(),
    )
    change = np.angle(change * _mean(change, paired, axis=1).conj())
    usual = _mean(np.sin(lead), paired, axis=1)
    varying = (np.sin(lead) - usual) * paired
    slope = np.sum(varying * change, axis=(1, 2)) / (np.sum(varying**2, axis=(1, 2)) + 1e-12)
    return np.where(paired, lead, np.nan), change + slope[:, None, None] * usual


def _mean(values: Array, seen: Array, axis: int = -1) -> Array:
    return (values * seen).sum(axis, keepdims=True) / np.maximum(seen.sum(axis, keepdims=True), 1)
