"""The measures that rest on the phases of cells.

Their errors have two parts. What each cell has for itself shows when the cells are resampled, and
what they all share shows in the scatter from cycle to cycle.
"""

import math
from functools import cached_property

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.phases import FEWEST_CELLS, CellPhases
from kuramoto_bayes.cells.tracks import Tracks
from kuramoto_bayes.recordings.measures.catalogue import BRIEF_CYCLES, Compared, Estimate
from kuramoto_bayes.recordings.measures.sensitivity import sensitivity
from kuramoto_bayes.recordings.measures.spreading import (
    errors_of_line,
    finite_mean,
    robust_variance,
    spreading,
)
from kuramoto_bayes.rhythms.cleaning import column_quantile
from kuramoto_bayes.sampling.intervals import student

FEWEST_MEASURED = 3  # cells
MOST_INDEPENDENT = 1000  # cells, as in the fit. More make a measure better, but its interval stays
_RESAMPLES = 100
_VALUES_AT_ONCE = 2**19
_LEAST_TRACKED = 1 / 4  # of the cells of the fullest window, for a window to count
# The SD of a reading's error at which a step of half a turn, which is misread, is 3 SD away.
_NOISIEST = math.pi / (3 * math.sqrt(2))
_RAYLEIGH = 3.0  # cells × R², which scattered phases exceed one time in twenty


class PhaseMeasures:
    """Of the cells `chosen` among those that are used, who must be `FEWEST_MEASURED` or more."""

    def __init__(self, phases: CellPhases, chosen: Array, rng: np.random.Generator) -> None:
        cycles = phases.cycles.of_cells(chosen)
        counts = np.isfinite(cycles.phase).sum(axis=1)
        is_full = counts >= min(max(FEWEST_MEASURED, _LEAST_TRACKED * counts.max()), counts.max())
        phase = np.where(is_full[:, None], cycles.phase, np.nan)
        self.counts, self._phases, self._rng = counts * is_full, phases, rng
        self._independent = min(float(phases.copies.weights[chosen].sum()), MOST_INDEPENDENT)
        # Each of these has a row for each cell.
        self._turn = np.exp(1j * phase.T)
        self._lead = _followed_leads(Tracks(phase, cycles.amplitude, cycles.noise)).T
        noisiness = cycles.noisiness(phases.prepared.t).T * sensitivity(
            phases.prepared, chosen, rng
        )
        self._noisiness = np.where(np.isfinite(phase.T), noisiness, np.nan)
        self._log_amplitude = np.where(is_full, np.log(cycles.amplitude.T), np.nan)
        self._periods, self._amplitudes = phases.periods[chosen], phases.amplitudes[chosen]
        self._steps, steps = np.diff(phase, axis=0).T, BRIEF_CYCLES - 1
        self._brief_periods = phases.period_of((phase[steps:] - phase[:-steps]).T / steps)

    @cached_property
    def _found(self) -> dict[str, Array]:
        everyone = np.arange(len(self._turn))[:, None]
        return {name: values[0] for name, values in self._statistics(everyone).items()}

    @cached_property
    def _resampled(self) -> dict[str, Array]:
        """Each resample has as many cells as are independent."""
        shape = max(round(self._independent), FEWEST_MEASURED), _RESAMPLES
        cells = self._rng.integers(len(self._turn), size=shape)
        parts = min(1 + cells.size * len(self.counts) // _VALUES_AT_ONCE, _RESAMPLES)
        each = [self._statistics(part) for part in np.array_split(cells, parts, axis=1)]
        return {name: np.concatenate([part[name] for part in each]) for name in each[0]}

    def _statistics(self, cells: Array) -> dict[str, Array]:
        """`cells` is cell × resample."""
        width, periods = self._phases.cycles.width, self._periods[cells]
        with np.errstate(divide="ignore", invalid="ignore"):  # what cannot be measured is NaN
            Z = finite_mean(self._turn[cells], axis=0)
            dispersal, error, course = spreading(
                self._lead[cells], self._log_amplitude[cells], self._noisiness[cells]
            )
            R, period = np.abs(Z), column_quantile(periods, 0.5)
            steps, brief = BRIEF_CYCLES - 1, robust_variance(self._brief_periods[cells])
            time_per_step = period[:, None] ** 2 / (2 * np.pi * width * steps)
            brief_error = (error[:, steps:] + error[:, :-steps]) * time_per_step**2
            return {
                "Z": Z,
                "R": R,
                "error": finite_mean(error),
                "synchrony": finite_mean(R),
                "synchrony_less_error": finite_mean(np.minimum(R * np.exp(error / 2), 1)),
                "dispersal": dispersal / width,
                "course_of_dispersal": course / width,
                "amplitude": np.log(column_quantile(self._amplitudes[cells], 0.5)),
                "period": period,
                "period_spread": np.sqrt(robust_variance(periods)),
                "brief": finite_mean(np.sqrt(brief)),
                "brief_less_error": finite_mean(np.sqrt(np.maximum(brief - brief_error, 0))),
            }

    @cached_property
    def _shared_errors(self) -> dict[str, float]:
        """The phase of the whole population wanders, so its steps are what is independent."""
        periods = self._phases.period_of(column_quantile(self._steps, 0.5))
        periods = periods[np.isfinite(periods)]
        return {
            "synchrony": errors_of_line(self._found["R"])[0],
            "dispersal": errors_of_line(self._found["course_of_dispersal"])[1],
            "period": periods.std(ddof=1) / math.sqrt(len(periods)) if len(periods) > 1 else 0.0,
        }

    def _sd(self, name: str) -> Array:
        with np.errstate(divide="ignore", invalid="ignore"):
            draws = self._resampled[name]
            own = np.sqrt(finite_mean((draws - finite_mean(draws, axis=0)) ** 2, axis=0))
        return np.hypot(own, self._shared_errors.get(name, 0.0))

    def _interval(self, name: str, least: float = -math.inf, most: float = math.inf) -> Array:
        reach = self.reach * self._sd(name)
        return np.clip(self._found[name] + np.multiply.outer([0, -1, 1], reach), least, most)

    def _compared(self, name: str) -> Compared:
        value = self._found[name]
        noise = np.nan_to_num(value - self._found.get(f"{name}_less_error", value))
        return Compared(float(value), float(self._sd(name)), float(noise))

    @property
    def reach(self) -> float:
        """Of a 95% interval, in SDs."""
        return student(max(self._independent, FEWEST_MEASURED) - 1)

    @property
    def mean_fields(self) -> tuple[Array, Array]:
        """R·exp(iΨ) in each window, and the same for each resample."""
        return self._found["Z"], self._resampled["Z"]

    @property
    def doubt(self) -> str | None:
        """One that holds for all these measures."""
        if self._phases.prepared.concerns:
            return self._phases.prepared.concerns[0]
        if self._independent < FEWEST_CELLS:
            return f"Fewer than {FEWEST_CELLS} independent cells have a rhythm."
        if self._found["error"] > _NOISIEST**2:
            return "The phases are so noisy that a cell cannot be followed from cycle to cycle."
        return None

    @property
    def has_mean_phase(self) -> Array:
        """Whether the cells are more in step than chance makes them, in each window read."""
        return (self.counts * self._found["R"] ** 2 > _RAYLEIGH)[self.counts > 0]

    def estimates(self) -> dict[str, Estimate]:
        intervals = {
            "synchrony": (self._interval("synchrony", 0, 1), self._compared("synchrony")),
            "dispersal": (self._interval("dispersal"), self._compared("dispersal")),
            "amplitude": (np.exp(self._interval("amplitude")), self._compared("amplitude")),
            "period": (self._interval("period"), self._compared("period")),
            "period_spread": (self._interval("period_spread", 0), self._compared("brief")),
        }
        doubts = dict.fromkeys(intervals, self.doubt)
        if not (self.doubt or self.has_mean_phase[0]):
            doubts["dispersal"] = "The phases are scattered from the start, and cannot spread more."
        return {
            name: Estimate(mean, low, high, compared, doubts[name])
            for name, ((mean, low, high), compared) in intervals.items()
        }

    def synchrony_curves(self) -> dict[str, Array]:
        is_read = self.counts > 0
        R, low, high = self._interval("R", 0, 1)[:, is_read]
        return {
            "synchrony_t": self._phases.cycles.t[is_read],
            "synchrony": R,
            "synchrony_low": low,
            "synchrony_high": high,
            "synchrony_cells": self.counts[is_read],
        }


def _followed_leads(tracks: Tracks) -> Array:
    """Each cell starts within half a turn of the mean phase, and is followed from there."""
    first = tracks.ends[0], np.arange(tracks.seen.shape[1])
    start = np.angle(tracks.Z)[first[0]] + tracks.lead[first]
    return tracks.phase - tracks.phase[first] + start
