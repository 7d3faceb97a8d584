"""R(t) from a trace for each cell."""

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.recordings.cleaning import why_unusable
from kuramoto_bayes.recordings.demodulation import demodulate
from kuramoto_bayes.recordings.order_series import OrderSeries
from kuramoto_bayes.recordings.preparation import centres_within, prepare

_FEWEST_CELLS = 3
_MARGIN = 0.5  # periods of a track that must lie on each side of a time, for a phase there
_SPACING = 0.25  # in periods; closer values of R would hold nothing new
_LEAST_FILLED = 0.6  # of the frames within the margin
_NAMED = 10


def order_from_traces(
    t: Array, traces: Array, names: list[str], period: float | None
) -> OrderSeries:
    reasons = [why_unusable(t, trace) for trace in traces.T]
    usable = np.flatnonzero([reason is None for reason in reasons])
    _require_cells(len(usable), len(names))
    t, traces, period, omega, notes, concerns = prepare(t, traces[:, usable], period)
    centres = centres_within(t, period, _MARGIN, _SPACING)
    seen = _seen(t, traces, period, centres)
    for j in usable[~seen.any(axis=0)]:
        reasons[j] = "too short"
    _require_cells(int(seen.sum(axis=1).max()), len(names))

    wave = demodulate(t, traces, omega, period, centres).wave
    counts = seen.sum(axis=1)
    enough = counts >= max(_FEWEST_CELLS, counts.max() / 4)
    R = np.abs(np.sum(np.exp(1j * np.angle(wave)), axis=1, where=seen))[enough] / counts[enough]

    for reason in sorted(set(filter(None, reasons))):
        dropped = [name for name, why in zip(names, reasons, strict=True) if why == reason]
        notes.append(f"Left out as {reason}: {_listed(dropped)}.")
    partial = usable[seen.any(axis=0) & ~seen[enough].all(axis=0)]
    if len(partial):
        shorter = _listed([names[j] for j in partial])
        notes.append(f"Used only where their tracks exist, and left out elsewhere: {shorter}.")
    if not enough.all():
        notes.append(f"Left out {(~enough).sum()} times at which few cells were tracked.")
    # R of n cells cannot be steadier than that of n oscillators, however smooth the filter is.
    cells = float(np.median(counts[enough]))
    known = {"N": (max(cells / 10, 1.5), cells)}
    used = int(seen.any(axis=0).sum())
    return OrderSeries(centres[enough], R, period, used, t[0], known, notes, concerns)


def _seen(t: Array, traces: Array, period: float, centres: Array) -> Array:
    """Whether each track surrounds each centre well enough to have a phase there."""
    present, step = np.isfinite(traces), np.median(np.diff(t))
    reach = _MARGIN * period
    first, last = t[present.argmax(axis=0)], t[::-1][present[::-1].argmax(axis=0)]
    inside = (centres[:, None] - reach > first - step / 2) & (
        centres[:, None] + reach < last + step / 2
    )
    so_far = np.vstack(
        [np.zeros(traces.shape[1], np.int32), present.cumsum(axis=0, dtype=np.int32)]
    )
    low, high = np.searchsorted(t, [centres - reach - step / 2, centres + reach + step / 2])
    return inside & (so_far[high] - so_far[low] >= _LEAST_FILLED * 2 * reach / step)


def _require_cells(usable: int, columns: int) -> None:
    if usable < _FEWEST_CELLS:
        raise InputError(
            f"{usable} of its {columns} traces have a rhythm that lasts long enough, and --kind "
            f"traces needs {_FEWEST_CELLS} or more. For a whole dish, use --kind signal."
        )


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - _NAMED} more" if names[_NAMED:] else ""
    return ", ".join(map(repr, names[:_NAMED])) + more
