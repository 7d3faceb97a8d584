"""R(t) from a trace for each cell."""

import numpy as np

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.rhythms.cleaning import left_out, listed
from kuramoto_bayes.rhythms.demodulation import demodulate
from kuramoto_bayes.rhythms.order_series import OrderSeries
from kuramoto_bayes.rhythms.preparation import CellTraces, estimate_times, is_surrounded

_FEWEST_CELLS = 3


def order_from_traces(given: CellTraces) -> OrderSeries:
    names, reasons, usable = given.names, list(given.reasons), given.usable
    _require_cells(len(usable), len(names))
    t, traces, period, omega, notes, concerns = given.prepared
    centres = estimate_times(t, period)
    seen = is_surrounded(t, traces, period, centres)
    for j in usable[~seen.any(axis=0)]:
        reasons[j] = "too short"
    _require_cells(int(seen.sum(axis=1).max()), len(names))

    wave = demodulate(t, traces, omega, period, centres).wave
    counts = seen.sum(axis=1)
    enough = counts >= max(_FEWEST_CELLS, counts.max() / 4)
    Z = np.sum(np.exp(1j * np.angle(wave)), axis=1, where=seen)[enough] / counts[enough]

    notes = notes + left_out(names, reasons)
    partial = usable[seen.any(axis=0) & ~seen[enough].all(axis=0)]
    if len(partial):
        shorter = listed([names[j] for j in partial])
        notes.append(f"Used only where their tracks exist, and left out elsewhere: {shorter}.")
    if not enough.all():
        notes.append(f"Left out {(~enough).sum()} times at which few cells were tracked.")
    # R fluctuates as that of the cells that were measured, however many the tissue holds.
    cells = float(np.median(counts[enough]))
    known = {"N": (cells / 3, cells * 3)}
    used = int(seen.any(axis=0).sum())
    return OrderSeries(
        centres[enough], np.abs(Z), period, used, t[0], known, notes, concerns, np.angle(Z)
    )


def _require_cells(usable: int, columns: int) -> None:
    if usable < _FEWEST_CELLS:
        raise InputError(
            f"{usable} of its {columns} traces have a rhythm that lasts long enough, and --kind "
            f"traces needs {_FEWEST_CELLS} or more. For a whole dish, use --kind signal."
        )
