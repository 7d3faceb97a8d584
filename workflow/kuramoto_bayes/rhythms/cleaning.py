"""Prepare raw traces: drop those with no rhythm, remove jumps, and average dense samples."""

from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.rhythms.periods import rhythm_strength

FEWEST_POINTS = 10
_JUMP_NEIGHBOURS = 10
_IN_A_HALF = 1.5  # the strength that a rhythm needs there, since that is a second chance
_NAMED, _NAMED_TIMES = 10, 5


def rhythmicity(t: Array, traces: Array) -> Array:
    """Above 1 for each trace that has a rhythm, 0 for a flat one, and NaN for one too short."""
    long = np.isfinite(traces).sum(axis=0) >= FEWEST_POINTS
    alive, scores = long.copy(), np.where(long, 0.0, np.nan)
    for j in np.flatnonzero(long):
        values = traces[np.isfinite(traces[:, j]), j]
        alive[j] = np.ptp(np.diff(values)) > 1e-9 * np.abs(values).max()
    if alive.any():
        scores[alive] = _strength(t, traces[:, alive])
    return scores


def why_unusable(t: Array, traces: Array) -> list[str | None]:
    """For each trace, or None if it can be used."""
    return reasons_from(rhythmicity(t, traces))


def reasons_from(scores: Array) -> list[str | None]:
    """Why a trace of each `rhythmicity` cannot be used, or None."""
    reasons = np.where(np.isnan(scores), "too short", "flat or without a rhythm")
    return [None if score > 1 else str(why) for score, why in zip(scores, reasons, strict=True)]


def _strength(t: Array, traces: Array) -> Array:
    """If most traces fail, one large bump may be hiding their rhythm, so each half is tried."""
    scores = np.nan_to_num(rhythm_strength(t, traces))
    if np.mean(scores > 1) < 0.5:
        for half in np.array_split(np.arange(len(t)), 2):
            tried = (scores <= 1) & (np.isfinite(traces[half]).sum(axis=0) >= 2 * FEWEST_POINTS)
            if tried.any():
                second = rhythm_strength(t[half], traces[half][:, tried]) / _IN_A_HALF
                scores[tried] = np.fmax(scores[tried], second)
    return scores


def left_out(names: list[str], reasons: list[str | None]) -> list[str]:
    """A sentence for each reason."""
    dropped: dict[str, list[str]] = {}
    for name, reason in zip(names, reasons, strict=True):
        if reason:
            dropped.setdefault(reason, []).append(name)
    return [f"Left out as {reason}: {listed(dropped[reason])}." for reason in sorted(dropped)]


def listed(names: list[str]) -> str:
    more = f" and {len(names) - _NAMED} more" if names[_NAMED:] else ""
    return ", ".join(map(repr, names[:_NAMED])) + more


def listed_times(times: Sequence[float] | Array) -> str:
    more = f" and {len(times) - _NAMED_TIMES} more" if len(times) > _NAMED_TIMES else ""
    return ", ".join(f"{time:g}" for time in times[:_NAMED_TIMES]) + more


def column_quantile(values: Array, share: float) -> Array:
    """Of the finite values in each column, or NaN if there are none. numpy's `nanquantile` warns
    of such columns, and takes each column in turn."""
    ranked, last = np.sort(values, axis=0), np.maximum(np.isfinite(values).sum(axis=0) - 1, 0)
    around = np.array([np.floor(share * last), np.ceil(share * last)], int)
    return np.take_along_axis(ranked, around, 0).mean(axis=0)


def remove_jumps(t: Array, traces: Array) -> tuple[Array, list[float]]:
    """The traces without the jumps that most of them share, and the times of those jumps.

    A change of medium or focus moves every trace at once, which would look like synchrony. A jump
    is a change between two frames that the slopes on either side do not predict.
    """
    traces, times = traces.copy(), []
    steps = np.diff(t)[:, None]
    slope = np.diff(traces, axis=0) / steps
    jumps = np.zeros(slope.shape)
    jumps[1:-1] = (slope[1:-1] - (slope[:-2] + slope[2:]) / 2) * steps[1:-1]
    jumps[steps[:, 0] > 1.5 * np.median(steps)] = 0  # anything may happen in a gap
    sizes = np.abs(slope * steps)
    size = column_quantile(np.where(sizes > 0, sizes, np.nan), 0.5)  # counts often stay the same
    shared = np.abs(np.nan_to_num(column_quantile((jumps / size).T, 0.5)))
    around = sliding_window_view(
        np.pad(shared, _JUMP_NEIGHBOURS, "reflect"), 2 * _JUMP_NEIGHBOURS + 1
    )
    stands_out = (shared > 5 * np.quantile(around, 0.8, axis=1)) & (shared > 1.5)
    for i in np.flatnonzero(stands_out):
        if shared[i] >= shared[max(i - 1, 0) : i + 2].max():
            traces[i + 1 :] -= np.nan_to_num(jumps[i])
            times.append(float(t[i + 1]))
    return traces, times


def block_means(t: Array, values: Array, size: int) -> tuple[Array, Array]:
    """Means over `size` successive rows, not reaching across a gap."""
    if size <= 1:
        return t, values
    width = size * np.median(np.diff(np.unique(t)))
    blocks = np.floor((t - t[0]) / width + 0.5 / size)
    starts = np.flatnonzero(np.diff(blocks, prepend=-1))
    present = np.isfinite(values)
    sums, counts = (np.add.reduceat(x, starts) for x in (np.nan_to_num(values), 1.0 * present))
    times = np.add.reduceat(t, starts) / np.diff(starts, append=len(t))
    return times, np.divide(sums, counts, out=np.full(sums.shape, np.nan), where=counts > 0)
