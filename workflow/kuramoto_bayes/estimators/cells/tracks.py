"""Each cell's readings, with the field of the other cells, as the filter needs them.

The unit of time is one window. Phases are taken in a frame that turns with the cells' mean step,
so whatever moves all cells alike, such as a change of temperature, drops out.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.lanes import WIDTH, padded

SUBSTEPS = 3
_FAR = 3  # median distances from the mean phase, beyond which a cell is outside the crowd
_WEIGHTS = (0.1, 200.0)  # limits to the variance of a reading, over the median one


class First(NamedTuple):
    """What each cell's distance d from the mean phase says at its first reading. Leads are in
    units of the crowd's own width."""

    early: Array  # sin d, for tracks that begin in the first window
    late: Array  # the same for the others
    slope: Array  # its derivative
    score: Array  # −d(log density of the crowd)/dd
    information: Array  # the crowd's mean square of that
    far: Array  # d itself, for early tracks
    remote: Array  # how far outside the crowd an early track begins


class Packed(NamedTuple):
    """Sets of WIDTH cells, each counted from its own first reading. The last axis is quantity ×
    lane."""

    windows: Array  # of each set's longest track
    first: Array  # set × the fields of `First`
    readings: Array  # set × window × (phase, relative variance or 0 if missing, 1 if the last)
    fields: Array  # set × (first reading, then substeps) × (others, drive, its mean pull)


@dataclass(frozen=True)
class Tracks:
    """Arrays of window × cell, with NaN where a cell was not read."""

    readings: Array
    variance: Array
    drive: float | None = None  # how far a drive's phase advances in a window

    @cached_property
    def seen(self) -> Array:
        return np.isfinite(self.readings)

    @cached_property
    def frame(self) -> Array:
        held = np.flatnonzero(self.seen.any(axis=1))
        steps = np.angle(np.nansum(np.exp(1j * np.diff(self.readings[held], axis=0)), axis=1))
        return np.interp(np.arange(len(self.seen)), held, np.r_[0, np.cumsum(steps)])

    @cached_property
    def phase(self) -> Array:
        return self.readings - self.frame[:, None]

    @cached_property
    def Z(self) -> Array:
        """R·exp(iΨ) in each window, or 0 in one with no readings."""
        return np.nansum(np.exp(1j * self.phase), axis=1) / np.maximum(self.seen.sum(axis=1), 1)

    @property
    def mean_step(self) -> float:
        """How far the cells advance in a window."""
        return float(np.diff(self.frame)[(self.seen[1:] & self.seen[:-1]).any(axis=1)].mean())

    @property
    def mean_field_step(self) -> float:
        """How far their mean phase does."""
        held = np.flatnonzero(self.Z)
        Psi = np.unwrap(np.angle(self.Z[held])) + self.frame[held]
        return float(np.polyfit(held, Psi, 1, w=np.abs(self.Z[held]))[0])

    @cached_property
    def distance(self) -> Array:
        """From the mean phase, between −π and π."""
        return np.angle(np.exp(1j * (self.phase - np.angle(self.Z)[:, None])))

    @cached_property
    def typical_variance(self) -> float:
        return max(float(np.nanmedian(self.variance)), 1e-6)

    @cached_property
    def weight(self) -> Array:
        return np.clip(self.variance / self.typical_variance, *_WEIGHTS)

    @cached_property
    def start(self) -> Array:
        return self.seen.argmax(axis=0)

    @cached_property
    def end(self) -> Array:
        """The window of each cell's last reading."""
        return len(self.seen) - 1 - self.seen[::-1].argmax(axis=0)

    def at_ends(self, values: Array) -> Array:
        """(first reading, last reading) × cell."""
        return np.take_along_axis(values, np.array([self.start, self.end]), 0)

    @property
    def steadiness(self) -> float:
        """1 if the cells end as far from the mean phase as they began, and near 0 if their distance
        has doubled or halved."""
        before, after = np.median(self.at_ends(self.distance) ** 2, axis=1) + 1e-12
        return float(np.exp(-(np.log(after / before) ** 2)))

    @cached_property
    def first(self) -> First:
        first = First(*np.zeros((len(First._fields), len(self.start))))
        for k in np.unique(self.start):
            crowd, new = self.distance[k, self.seen[k]], self.start == k
            own, scale = self.distance[k, new], np.sqrt(np.mean(np.sin(crowd) ** 2)) + 1e-3
            first.slope[new] = np.cos(own) / scale
            first.score[new], first.information[new] = _score(crowd, own)
            if k > self.start.min():
                first.late[new] = np.sin(own) / scale
                continue
            first.early[new], first.far[new] = np.sin(own) / scale, own / scale
            remote = np.log1p((own / (_FAR * np.median(np.abs(own)) + 1e-3)) ** 2)
            first.remote[new] = remote - np.mean(remote)
        return first

    def between(self, values: Array, times: Array) -> Array:
        """A natural spline through the windows that hold readings, the first at time 0."""
        from scipy.interpolate import CubicSpline

        held = np.flatnonzero(self.seen.any(axis=1))
        return CubicSpline(held, values[held], bc_type="natural")(times)

    def drive_at(self, times: Array) -> Array:
        turned = (self.drive or 0) * times - self.between(self.frame, times)
        return np.exp(1j * turned) * (self.drive is not None)

    @cached_property
    def packed(self) -> Packed:
        count, cells = self.seen.shape
        times = (np.arange(count * SUBSTEPS) + 0.5) / SUBSTEPS - 0.5
        # A cell is left out of its own field, which would otherwise give away where it goes next.
        own = np.nan_to_num(np.exp(1j * self.phase)) / np.maximum(self.seen.sum(1), 1)[:, None]
        others, drive = self.between(self.Z[:, None] - own, times), self.drive_at(times)
        others /= np.maximum(np.abs(others), 1)
        mean_pull = drive * self.between(self.Z, times).conj()

        lengths = self.end + 1 - self.start
        rows = np.minimum(self.start + np.arange(lengths.max())[:, None], count - 1)
        inside = (np.arange(len(rows))[:, None] < lengths) & np.take_along_axis(self.seen, rows, 0)
        readings = [np.take_along_axis(x, rows, 0) for x in (self.phase, self.weight)]
        readings.append(np.arange(1, len(rows) + 1)[:, None] == lengths)
        steps = (SUBSTEPS * rows[1:, None] + np.arange(SUBSTEPS)[:, None]).reshape(-1, cells)
        steps = np.vstack([SUBSTEPS * rows[0] + SUBSTEPS // 2, steps])
        fields = np.take_along_axis(others, steps, 0), drive[steps], mean_pull[steps]
        return Packed(
            np.maximum.reduceat(lengths, np.arange(0, cells, WIDTH)),
            _in_sets(np.array(self.first)[:, None])[:, 0].copy(),
            _in_sets(np.where(inside, readings, 0)),
            _in_sets(np.array([part for field in fields for part in (field.real, field.imag)])),
        )


def _in_sets(values: Array) -> Array:
    """quantity × row × cell as set × row × (quantity, lane), in single precision."""
    quantities, rows, cells = values.shape
    wide = np.zeros((quantities, rows, padded(cells)), np.float32)
    wide[..., :cells] = values
    sets = wide.reshape(quantities, rows, -1, WIDTH).transpose(2, 1, 0, 3)
    return np.ascontiguousarray(sets).reshape(len(sets), rows, -1)


def _score(crowd: Array, at: Array) -> tuple[Array, float]:
    """−d(log density)/d(distance) of a crowd, and its mean square.

    By score matching (Hyvärinen 2005), among shapes from wrapped Cauchy to von Mises.
    """
    fits = []
    for c in (np.median(1 - np.cos(crowd)) + 1e-6) * np.array([2.0, 6.0, 20.0, 1000.0]):
        below = c + 1 - np.cos(crowd)
        shape = np.sin(crowd) / below
        square = np.mean(shape**2) + 1e-12
        size = max(np.mean(np.cos(crowd) / below - shape**2), 0) / square
        fits.append((size**2 * square, size, c))
    information, size, c = max(fits)
    return size * np.sin(at) / (c + 1 - np.cos(at)), information
