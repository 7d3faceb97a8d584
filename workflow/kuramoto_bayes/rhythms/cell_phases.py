"""The phases of cells, cycle by cycle, from their raw traces."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.rhythms.cleaning import left_out
from kuramoto_bayes.rhythms.copies import Copies, find_copies
from kuramoto_bayes.rhythms.cycles import Cycles
from kuramoto_bayes.rhythms.preparation import CellTraces, Prepared
from kuramoto_bayes.rhythms.readings import WAYS, noise_carried_over, read

FEWEST_CELLS, FEWEST_READINGS = 10, 3


class TooLittle(InputError):
    """Too few cells are followed for long enough to show a pull."""


@dataclass(frozen=True)
class CellPhases:
    """`prepared`, `readings` and `copies` have a column for each cell that is used."""

    prepared: Prepared
    readings: dict[str, Cycles]  # by the name of each way that finds enough to read
    copies: Copies
    names: list[str]  # of all series
    reasons: list[str | None]  # why each of them is left out
    notes: list[str]

    @property
    def cycles(self) -> Cycles:
        """The plain reading."""
        return self.readings[WAYS[0].name]

    @property
    def period(self) -> float:
        """Against which the phases are taken."""
        return self.prepared.period

    def period_of(self, steps: Any) -> Any:
        """Of a phase that advances by `steps` in a window."""
        return 2 * np.pi / (2 * np.pi / self.period + steps / self.cycles.width)

    def table(self, lead: Array) -> dict[str, list[Any]]:
        """A row for each series. `lead` is window × cell, over the mean phase."""
        phase = self.cycles.phase
        seen = np.isfinite(phase)
        window = np.where(seen, np.arange(len(phase))[:, None], np.nan)
        window -= np.nanmean(window, axis=0)
        used = np.array([reason is None for reason in self.reasons])
        measured = {
            "period": self.period_of(np.nansum(window * phase, 0) / np.nansum(window**2, 0)),
            "amplitude": np.nanmedian(self.cycles.amplitude, axis=0),
            "phase": np.angle(np.nansum(np.exp(1j * lead), axis=0)),
            "cycles": seen.sum(axis=0),
            "weight": self.copies.weights,
        }
        columns: dict[str, list[Any]] = {"cell": self.names}
        for name, values in measured.items():
            filled = iter(values.tolist())
            columns[name] = [next(filled) if is_used else None for is_used in used]
        return columns | {"used": used.tolist(), "reason": self.reasons}


def phases_from_traces(given: CellTraces) -> CellPhases:
    names, reasons, usable = given.names, list(given.reasons), given.usable
    if len(usable) < FEWEST_CELLS:
        raise TooLittle(f"only {len(usable)} cells have a rhythm, and it needs {FEWEST_CELLS}")
    prepared = given.prepared
    plain = read(prepared, WAYS[0])
    if (followed := _followed(plain)) < FEWEST_CELLS:
        raise TooLittle(
            f"only {followed} cells are followed for {FEWEST_READINGS} whole cycles, and it "
            f"needs {FEWEST_CELLS}"
        )
    used = plain.is_read
    for j in usable[~used]:
        reasons[j] = "too short"
    prepared = prepared._replace(traces=prepared.traces[:, used], omega=prepared.omega[used])
    readings = {WAYS[0].name: plain.of_cells(used)}
    carried_over = noise_carried_over(prepared, readings[WAYS[0].name])
    for way in WAYS[1:]:
        if _followed(cycles := read(prepared, way, carried_over)) >= FEWEST_CELLS:
            readings[way.name] = cycles
    copies = find_copies(plain.residual[:, used], plain.freedom[:, used].sum(axis=0))
    notes = prepared.notes + left_out(names, reasons)
    return CellPhases(prepared, readings, copies, names, reasons, notes)


def _followed(cycles: Cycles) -> int:
    return int(np.sum(np.isfinite(cycles.phase).sum(axis=0) >= FEWEST_READINGS))
