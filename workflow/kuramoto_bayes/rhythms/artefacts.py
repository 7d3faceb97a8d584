"""Values that are no measurement of the clock: zeros in lost tracks, spoilt frames and spikes.

They become missing values. No test here needs the period, whose search they would mislead.
"""

from typing import NamedTuple

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.rhythms.cleaning import FEWEST_POINTS, column_quantile, listed, listed_times

_FILLED_RUN = 3  # equal values in a row at the end of a track, which a tracker has filled in
_STANDS_OUT = 5.0  # times the size that the usual blip stays below
_USUAL = 0.8  # the quantile that says what is usual
_LONGEST_SPIKE, _LONGEST_OUTAGE = 2, 6  # in frames, of one cell and of all cells
_SAMPLES_FOR_A_RUN = 20  # of the recording, for each frame of the longest run that is sought
_CHUNK = 1000  # traces at a time, to bound the memory


class Cleaned(NamedTuple):
    traces: Array
    notes: list[str]


def set_accidents_aside(t: Array, traces: Array, names: list[str]) -> Cleaned:
    traces, notes = traces.copy(), list[str]()
    tested = np.isfinite(traces).sum(axis=0) >= FEWEST_POINTS
    if not tested.any():
        return Cleaned(traces, notes)

    def names_with(flags: Array) -> str:
        return listed([names[j] for j in np.flatnonzero(flags.any(axis=0))])

    spoilt = _is_black_frame(traces) & (tested.sum() > 1)
    traces[spoilt] = np.nan
    if (filler := _is_filler(traces) & tested).any():
        traces[filler] = np.nan
        notes.append(
            f"Set aside {filler.sum()} zeros or repeated values that fill in for a lost track, in "
            f"{names_with(filler)}."
        )
    if tested.sum() > 1:
        spoilt |= is_spoilt_frame(t, shared_course(traces[:, tested]))
    if spoilt.any():
        traces[spoilt] = np.nan
        notes.append(frames_note(t[spoilt]))
    parts = np.array_split(traces, 1 + traces.shape[1] // _CHUNK, axis=1)
    spikes = np.hstack([_is_spike(t, part) for part in parts]) & tested
    if spikes.any():
        traces[spikes] = np.nan
        notes.append(f"Set aside {spikes.sum()} values as spikes, in {names_with(spikes)}.")
    return Cleaned(traces, notes)


def frames_note(times: Array) -> str:
    return (
        "Set aside the frames that are far darker or brighter than their neighbours, at t = "
        f"{listed_times(times)}."
    )


def shared_course(traces: Array, scale: Array | None = None) -> Array:
    """What most traces do together, in units of each one's `scale`, which by default is its usual
    step. It is summed from their steps, so that it does not jump when a track begins or ends."""
    held = np.flatnonzero(np.isfinite(traces).any(axis=1))
    steps = np.diff(traces[held], axis=0)
    scale = column_quantile(np.abs(steps), _USUAL) if scale is None else scale
    shared = column_quantile((steps / np.where(scale > 0, scale, np.nan)).T, 0.5)
    course = np.full(len(traces), np.nan)
    course[held] = np.r_[0, np.cumsum(np.nan_to_num(shared))]
    return course


def is_spoilt_frame(t: Array, course: Array) -> Array:
    """A blip in the traces' shared course that is larger than their usual step."""
    return _is_blip(t, course[:, None], _LONGEST_OUTAGE, least=np.ones(1))[:, 0]


def _is_black_frame(traces: Array) -> Array:
    """All zeros, in a recording where most frames have few."""
    zeros = np.sum(traces == 0, axis=1) / np.maximum(np.isfinite(traces).sum(axis=1), 1)
    return (zeros == 1) & (np.quantile(zeros, _USUAL) < 0.5)


def _is_filler(traces: Array) -> Array:
    """Zeros far from all of a trace's other values, and one value repeated at either of its ends.
    Counts and traces that are clipped at 0 keep their other zeros."""
    is_zero, present = traces == 0, np.isfinite(traces)
    others = np.where(is_zero, np.nan, traces)
    steps = np.abs(np.diff(others, axis=0))
    usual_step = column_quantile(np.where(steps > 0, steps, np.nan), 0.5)
    filler = is_zero & (column_quantile(np.abs(others), 0.0) > 1.5 * usual_step)
    # A trace that takes both signs has no floor at 0 to rest on.
    beside_zero = np.zeros_like(is_zero)
    beside_zero[1:] |= is_zero[:-1]
    beside_zero[:-1] |= is_zero[1:]
    filler |= is_zero & beside_zero & (traces < 0).any(axis=0)
    for rows in slice(None), slice(None, None, -1):
        values, there = traces[rows], present[rows]
        end = np.take_along_axis(values, there.argmax(axis=0)[None], 0)
        run = np.logical_and.accumulate((values == end) | ~there) & there
        is_long = run.sum(axis=0) >= np.where(end[0] == 0, _FILLED_RUN, FEWEST_POINTS)
        filler[rows] |= run & is_long & (run != there).any(axis=0)  # else it is simply flat
    return filler


def _is_spike(t: Array, traces: Array) -> Array:
    """A blip of one trace that is larger than the trace's whole usual range. A smaller one moves a
    phase no more than noise does. Counts that often rest on their floor come in bursts."""
    low, quartile, high = (column_quantile(traces, share) for share in (0.1, 0.25, 0.9))
    return _is_blip(t, traces, _LONGEST_SPIKE, np.where(quartile > low, high - low, np.inf))


def _is_blip(t: Array, values: Array, longest: int, least: Array) -> Array:
    """Runs of up to `longest` values that leave the course of their column and return to it.

    Such a run lies beyond both of its neighbours, which a step does not, and further from the line
    between them than is usual for a run of its length. At an end, one neighbour serves twice.
    """
    order = np.argsort(np.isnan(values), axis=0, kind="stable")  # missing values go last
    y, times = np.take_along_axis(values, order, 0), t[order]
    found, row = np.zeros(y.shape, bool), np.arange(len(y))[:, None]
    count, level = np.isfinite(y).sum(axis=0), column_quantile(y, 0.5)
    for length in range(1, min(longest, max(len(y) // _SAMPLES_FOR_A_RUN, 1)) + 1):
        start = row[: len(y) - length + 1]
        before = np.where(start > 0, start - 1, length) + np.zeros_like(count)
        after = np.where(start + length < count, start + length, before)
        (left, right), (t_left, t_right) = (
            [np.take_along_axis(x, side, 0) for side in (before, after)] for x in (y, times)
        )
        slope = (right - left) / np.where(t_right > t_left, t_right - t_left, np.inf)
        runs = [slice(k, k + len(start)) for k in range(length)]
        off_line = np.abs([y[k] - left - slope * (times[k] - t_left) for k in runs])
        highest, lowest = (extreme([y[k] for k in runs], axis=0) for extreme in (np.max, np.min))
        beyond = np.maximum(lowest - np.maximum(left, right), np.minimum(left, right) - highest)
        # With one neighbour, the slope of the rhythm counts toward the distance.
        usual_step = column_quantile(np.abs(y[length:] - y[:-length]), _USUAL)
        usual = column_quantile(off_line.max(axis=0), _USUAL)
        limit = np.maximum(_STANDS_OUT * np.where(before == after, usual_step, usual), least)
        size = off_line.min(axis=0)
        is_blip = (size > limit) & (beyond > size / 2)
        # Sound values between two blips lie beyond their neighbours too.
        strays = np.minimum(np.abs(highest - level), np.abs(lowest - level))
        is_blip &= np.maximum(np.abs(left - level), np.abs(right - level)) < strays + limit
        for k in runs:
            found[k] |= is_blip
    np.put_along_axis(flags := np.empty_like(found), order, found, 0)
    return flags
