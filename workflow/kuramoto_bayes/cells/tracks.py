"""Each cell's readings of its phase, with the field of the other cells, as the filter needs them.

The unit of time is one window. Phases are taken in a frame that turns with the cells' mean step,
so whatever moves all cells alike, such as a change of temperature, drops out.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled.lanes import WIDTH, aligned, padded

SUBSTEPS = 2  # in which the filter crosses a window
_LARGEST_COVARIATE = 3.0  # so that no single reading is weighted without limit


class ErrorCovariates(NamedTuple):
    """What the log variance of a reading may depend on, or the coefficient of each."""

    noisy_cell: Array  # the log variance of its residuals, relative to the other cells'
    faint_cycle: Array  # −2 log of the window's usual amplitude, relative to the other windows'
    faint_reading: Array  # the same for one reading, beyond what its cell and window explain
    end_of_track: Array  # 1 for a first or last reading, whose trends come from one side only
    time: Array  # from −1 in the first window to 1 in the last


class Packed(NamedTuple):
    """The kernel's input, in sets of WIDTH cells whose last axis is quantity × lane."""

    cells: int
    readings: Array  # set × window × (phase, 1 if it was read, the covariates)
    fields: Array  # set × substep × (the other cells' R cos Ψ, R sin Ψ)
    drive: Array  # substep × (exp(iΩt), exp(iΩt)·R·exp(−iΨ)), each as a real and imaginary part

    def of_cells(self, chosen: Array) -> "Packed":
        """`chosen` has their numbers. Each keeps the field of all the others."""

        def select(sets: Array) -> Array:
            by_lane = sets.reshape(*sets.shape[:2], -1, WIDTH)
            return _in_sets(by_lane[chosen // WIDTH, :, :, chosen % WIDTH].T)

        return Packed(len(chosen), select(self.readings), select(self.fields), self.drive)


@dataclass(frozen=True)
class Tracks:
    """`readings` and `amplitude` are window × cell, with NaN where a cell was not read."""

    readings: Array
    amplitude: Array
    noise: Array  # the variance of each cell's frames, relative to the square of its amplitude
    drive: float | None = None  # how far a drive's phase advances in a window
    copies: Array | float = 1.0  # how many series repeat each cell, itself included

    @cached_property
    def seen(self) -> Array:
        return np.isfinite(self.readings)

    @cached_property
    def filled_windows(self) -> Array:
        """The numbers of the windows that hold a reading."""
        return np.flatnonzero(self.seen.any(axis=1))

    @cached_property
    def frame(self) -> Array:
        """It starts at the first mean phase."""
        turns = np.nan_to_num(np.exp(1j * self.readings[self.filled_windows]))
        steps = np.angle(np.sum(turns[1:] * turns[:-1].conj(), axis=1))
        angles = np.cumsum(np.r_[np.angle(turns[0].sum()), steps])
        return np.interp(np.arange(len(self.seen)), self.filled_windows, angles)

    @cached_property
    def phase(self) -> Array:
        return self.readings - self.frame[:, None]

    @cached_property
    def Z(self) -> Array:
        """R·exp(iΨ) in each window, or 0 in one with no readings."""
        return np.nansum(np.exp(1j * self.phase), axis=1) / np.maximum(self.seen.sum(axis=1), 1)

    @cached_property
    def lead(self) -> Array:
        """Over the mean phase, between −π and π."""
        return np.angle(np.exp(1j * (self.phase - np.angle(self.Z)[:, None])))

    @property
    def mean_step(self) -> float:
        """How far the cells advance in a window."""
        first, last = self.filled_windows[[0, -1]]
        paired = (self.seen[1:] & self.seen[:-1]).any(axis=1)
        steps = np.diff(self.frame)
        return float((steps[paired] if paired.any() else steps[first:last]).mean())

    @property
    def mean_field_step(self) -> float:
        """How far their mean phase does."""
        filled = self.filled_windows
        Psi = np.unwrap(np.angle(self.Z[filled])) + self.frame[filled]
        return float(np.polyfit(filled, Psi, 1, w=np.abs(self.Z[filled]))[0])

    @property
    def slip_against_drive(self) -> float:
        """How far the mean phase moves against a drive in the whole recording."""
        return abs(self.mean_field_step - (self.drive or 0)) * float(np.ptp(self.filled_windows))

    @cached_property
    def ends(self) -> Array:
        """The windows of (the first reading, the last reading) × cell."""
        last = len(self.seen) - 1 - self.seen[::-1].argmax(axis=0)
        return np.array([self.seen.argmax(axis=0), last])

    @cached_property
    def covariates(self) -> Array:
        """The fields of `ErrorCovariates` × window × cell."""
        window = np.arange(len(self.seen))[:, None]
        log_noise = np.log(self.noise + np.finfo(np.float32).tiny)
        faint_cycle, faint_reading = self._split(-2 * np.log(self.amplitude))
        covariates = ErrorCovariates(
            noisy_cell=log_noise - np.median(log_noise),
            faint_cycle=faint_cycle,
            faint_reading=faint_reading,
            end_of_track=(window == self.ends[0]) | (window == self.ends[1]),
            time=np.linspace(-1, 1, len(window))[:, None],
        )
        stacked = np.nan_to_num(np.array(np.broadcast_arrays(*covariates), float))
        return np.clip(stacked, -_LARGEST_COVARIATE, _LARGEST_COVARIATE)

    def _split(self, values: Array) -> tuple[Array, Array]:
        """Less each cell's own level: a part for each window, and the rest."""
        values, filled = np.where(self.seen, values, np.nan), self.filled_windows
        of_window = np.zeros((len(values), 1))
        of_window[filled, 0] = np.nanmedian((values - np.nanmean(values, axis=0))[filled], axis=1)
        of_cell = np.nanmean(values - of_window, axis=0)
        return of_window, values - of_window - of_cell

    def interpolate(self, values: Array, times: Array) -> Array:
        """A natural spline through the windows that hold readings. The first is at time 0."""
        filled = self.filled_windows
        return CubicSpline(filled, values[filled], bc_type="natural")(times)

    def drive_at(self, times: Array) -> Array:
        """exp(iΩt) in the cells' frame, or 0 without a drive."""
        turned = (self.drive or 0) * times - self.interpolate(self.frame, times)
        return np.exp(1j * turned) * (self.drive is not None)

    @cached_property
    def packed(self) -> Packed:
        times = (np.arange(len(self.seen) * SUBSTEPS) + 0.5) / SUBSTEPS - 0.5
        # A cell and its copies are left out of its field, which would give away where it goes next.
        own = np.nan_to_num(np.exp(1j * self.phase)) * self.copies
        own /= np.maximum(self.seen.sum(axis=1), 1)[:, None]
        others, drive = self.interpolate(self.Z[:, None] - own, times), self.drive_at(times)
        others /= np.maximum(np.abs(others), 1)
        mean_pull = drive * self.interpolate(self.Z, times).conj()
        return Packed(
            self.seen.shape[1],
            _in_sets(np.array([np.nan_to_num(self.phase), self.seen, *self.covariates])),
            _in_sets(np.array([others.real, others.imag])),
            np.stack([drive, mean_pull], axis=1).astype(np.complex64).view(np.float32),
        )


def _in_sets(values: Array) -> Array:
    """quantity × row × cell as set × row × (quantity, lane), in single precision."""
    quantities, rows, cells = values.shape
    wide = np.zeros((quantities, rows, padded(cells)), np.float32)
    wide[..., :cells] = values
    sets = wide.reshape(quantities, rows, -1, WIDTH).transpose(2, 1, 0, 3)
    return aligned(sets).reshape(len(sets), rows, -1)
