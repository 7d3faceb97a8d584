"""The phases of cells, cycle by cycle, from their raw traces."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.rhythms.cleaning import left_out, why_unusable
from kuramoto_bayes.rhythms.copies import Copies, find_copies
from kuramoto_bayes.rhythms.cycles import Cycles, read_cycles
from kuramoto_bayes.rhythms.preparation import prepare

FEWEST_CELLS, FEWEST_READINGS = 10, 3
_FAINT = 5  # times the usual variance of a track's readings


class TooLittle(InputError):
    """Too few cells are followed for long enough to show a pull."""


@dataclass(frozen=True)
class CellPhases:
    cycles: Cycles  # of the cells that are used
    period: float  # against which the phases are taken
    copies: Copies
    names: list[str]  # of all series
    reasons: list[str | None]  # why each of them is left out
    notes: list[str]
    concerns: list[str]

    def period_of(self, steps: Any) -> Any:
        """Of a phase that advances by `steps` in a window."""
        return 2 * np.pi / (2 * np.pi / self.period + steps / self.cycles.width)

    def table(self, distance: Array) -> dict[str, list[Any]]:
        """A row for each series. `distance` is window × cell, from the mean phase."""
        phase = self.cycles.phase
        seen = np.isfinite(phase)
        window = np.where(seen, np.arange(len(phase))[:, None], np.nan)
        window -= np.nanmean(window, axis=0)
        used = np.array([reason is None for reason in self.reasons])
        measured = {
            "period": self.period_of(np.nansum(window * phase, 0) / np.nansum(window**2, 0)),
            "amplitude": np.nanmedian(self.cycles.amplitude, axis=0),
            "phase": np.angle(np.nansum(np.exp(1j * distance), axis=0)),
            "cycles": seen.sum(axis=0),
            "weight": self.copies.weights,
        }
        columns: dict[str, list[Any]] = {"cell": self.names}
        for name, values in measured.items():
            filled = iter(values.tolist())
            columns[name] = [next(filled) if is_used else None for is_used in used]
        return columns | {"used": used.tolist(), "reason": self.reasons}


def phases_from_traces(
    t: Array, traces: Array, names: list[str], period: float | None
) -> CellPhases:
    reasons = why_unusable(t, traces)
    usable = np.flatnonzero([reason is None for reason in reasons])
    if len(usable) < FEWEST_CELLS:
        raise TooLittle(f"only {len(usable)} cells have a rhythm, and it needs {FEWEST_CELLS}")
    prepared = prepare(t, traces[:, usable], period)
    cycles = read_cycles(prepared.t, prepared.traces, prepared.omega, prepared.period)
    cycles = _from_onset(cycles)
    readings = np.isfinite(cycles.phase).sum(axis=0)
    if (followed := int(np.sum(readings >= FEWEST_READINGS))) < FEWEST_CELLS:
        raise TooLittle(
            f"only {followed} cells are followed for {FEWEST_READINGS} whole cycles, and it "
            f"needs {FEWEST_CELLS}"
        )
    for j in usable[readings < 2]:
        reasons[j] = "too short"
    cycles = cycles.of_cells(readings >= 2)
    notes = prepared.notes + left_out(names, reasons)
    copies = find_copies(cycles.residual, cycles.freedom.sum(axis=0))
    return CellPhases(cycles, prepared.period, copies, names, reasons, notes, prepared.concerns)


def _from_onset(cycles: Cycles) -> Cycles:
    """Without the readings from before a rhythm has grown. They are mostly noise, and cells would
    seem to draw together as it fades. A window in which most cells are faint goes whole."""
    seen = np.isfinite(cycles.phase)
    ranked = np.sort(cycles.variance, axis=0)
    usual = np.take_along_axis(ranked, np.maximum(seen.sum(axis=0)[None] - 1, 0) // 2, 0)
    faint = seen & ~np.logical_or.accumulate(cycles.variance <= _FAINT * usual)
    faint |= np.logical_and.accumulate(2 * faint.sum(axis=1) > seen.sum(axis=1))[:, None]
    phase, variance = (np.where(faint, np.nan, x) for x in (cycles.phase, cycles.variance))
    return cycles._replace(phase=phase, variance=variance)
