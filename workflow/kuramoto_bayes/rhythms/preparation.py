"""The steps that traces of cells and signals of dishes share, up to each one's own frequency."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.rhythms.artefacts import frames_note, is_spoilt_frame, shared_course
from kuramoto_bayes.rhythms.cleaning import (
    block_means,
    listed_times,
    reasons_from,
    remove_jumps,
    rhythmicity,
)
from kuramoto_bayes.rhythms.demodulation import demodulate
from kuramoto_bayes.rhythms.disturbances import disturbances, unexpected
from kuramoto_bayes.rhythms.periods import (
    check_period,
    estimate_period,
    own_frequencies,
    rhythm_strength,
)

_SAMPLES_PER_PERIOD = 24  # denser samples are averaged down to between this and twice this
_MARGIN = 1 / 3  # periods of a track that must lie on each side of a time, for a phase there
_LEAST_FILLED = 0.55  # of the frames in the period around that time
_FEWEST_READINGS = 8
_WEAKEST_RHYTHM = 0.2  # the share of the variance about the baseline that the wave must hold
# Traces that barely pass the test for a rhythm were picked for a steady phase, as a pull gives.
_FAINT = 1.7  # the least median of `rhythm_strength`
_POPULATION = 10  # traces, from which on what they share says something of the experiment
_SPARSE = 16  # frames in a cycle
_SAMPLE = 300  # traces, which suffice for a median


class Prepared(NamedTuple):
    t: Array
    traces: Array
    period: float
    omega: Array
    notes: list[str]
    concerns: list[str]


@dataclass(frozen=True)
class CellTraces:
    """The traces of cells, which are prepared once for all the estimators that read them."""

    t: Array
    traces: Array
    names: list[str]
    period: float | None

    @cached_property
    def rhythmicity(self) -> Array:
        return rhythmicity(self.t, self.traces)

    @cached_property
    def reasons(self) -> tuple[str | None, ...]:
        """Why each is left out, or None."""
        return tuple(reasons_from(self.rhythmicity))

    @cached_property
    def usable(self) -> Array:
        return np.flatnonzero([reason is None for reason in self.reasons])

    @cached_property
    def prepared(self) -> Prepared:
        """The usable ones."""
        return prepare(self.t, self.traces[:, self.usable], self.period)


def prepare(t: Array, traces: Array, period: float | None) -> Prepared:
    recorded, notes, concerns = traces, [], []
    traces, jumps = remove_jumps(t, recorded)
    period = period or estimate_period(t, traces)
    check_period(t, period)
    is_population = traces.shape[1] >= _POPULATION
    # With few frames in a cycle, a spoilt one stands out only against the other cycles.
    frames_per_cycle = period / np.median(np.diff(t))
    if is_population and frames_per_cycle < _SPARSE:
        spoilt = is_spoilt_frame(t, unexpected(t, shared_course(recorded), period))
        if spoilt.any():
            recorded = np.where(spoilt[:, None], np.nan, recorded)
            traces, jumps = remove_jumps(t, recorded)
            notes.append(frames_note(t[spoilt]))
    if jumps:
        notes.append(
            f"The baseline jumps at t = {listed_times(jumps)}. The step was removed, but whatever "
            "caused it may have reset the clocks: consider --start or --end."
        )
    sample = traces[:, :: 1 + traces.shape[1] // _SAMPLE]
    is_faint = is_population and np.median(rhythm_strength(t, sample)) < _FAINT
    size = int(frames_per_cycle / _SAMPLES_PER_PERIOD)
    recorded = block_means(t, recorded, size)[1]
    t, traces = block_means(t, traces, size)
    centres = np.linspace(t[0], t[-1], int(2 * np.ptp(t) / period) + 1)
    rough = demodulate(t, traces, np.full(traces.shape[1], 2 * np.pi / period), period, centres)
    detrended = traces - _at(t, centres, rough.baseline)
    omega = own_frequencies(t, detrended, period)
    power = np.mean(_at(t, centres, np.abs(rough.wave) ** 2 / 2), 0, where=np.isfinite(traces))
    strength = power / np.nanmean(detrended**2, axis=0)
    if is_population:
        amplitude = _at(t, centres, np.abs(rough.wave))
        concerns += disturbances(
            t, recorded, np.where(np.isfinite(traces), amplitude, np.nan), period
        )
    if not concerns and (is_faint or np.median(strength) < _WEAKEST_RHYTHM):
        concerns.append(
            f"The rhythm of period {period:.4g} is too weak beside the noise for its phase or its "
            "amplitude to be trusted. Check --period."
        )
    return Prepared(t, traces, period, omega, notes, concerns)


def _at(t: Array, centres: Array, values: Array) -> Array:
    """Each column, interpolated linearly."""
    place = np.interp(t, centres, np.arange(len(centres)))
    low = np.minimum(place.astype(int), len(centres) - 2)
    return values[low] + (place - low)[:, None] * np.diff(values, axis=0)[low]


def reading_times(t: Array, period: float) -> Array:
    """The times at which R is read off. Closer than half a period, values hold nothing new."""
    first, last = t[0] + _MARGIN * period, t[-1] - _MARGIN * period
    return np.linspace(first, last, max(round(2 * (last - first) / period) + 1, _FEWEST_READINGS))


def is_surrounded(t: Array, traces: Array, period: float, times: Array) -> Array:
    """Whether each track (column) surrounds each time (row) well enough to have a phase there."""
    present, step, reach = np.isfinite(traces), np.median(np.diff(t)), _MARGIN * period
    first, last = t[present.argmax(axis=0)], t[::-1][present[::-1].argmax(axis=0)]
    inside = (times[:, None] > first + reach - step / 2) & (
        times[:, None] < last - reach + step / 2
    )
    so_far = np.zeros((len(t) + 1, traces.shape[1]), np.int32)
    present.cumsum(axis=0, out=so_far[1:])
    low, high = np.searchsorted(t, [times - (period + step) / 2, times + (period + step) / 2])
    return inside & (so_far[high] - so_far[low] >= _LEAST_FILLED * period / step)
