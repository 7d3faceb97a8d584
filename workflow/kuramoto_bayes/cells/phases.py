"""The phases of cells, cycle by cycle, from their raw traces."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.cells.copies import Copies, find_copies
from kuramoto_bayes.cells.cycles import Cycles
from kuramoto_bayes.cells.variants import WAYS, noise_carried_over, read
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.rhythms.cleaning import column_quantile, left_out
from kuramoto_bayes.rhythms.preparation import CellTraces, Prepared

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
    rhythmicity: Array  # of all series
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

    @cached_property
    def used(self) -> Array:
        """Whether each series is."""
        return np.array([reason is None for reason in self.reasons])

    @cached_property
    def periods(self) -> Array:
        """Of each cell, from the line through its phases."""
        phase = self.cycles.phase
        window = np.where(np.isfinite(phase), np.arange(len(phase))[:, None], np.nan)
        window -= np.nanmean(window, axis=0)
        return self.period_of(np.nansum(window * phase, 0) / np.nansum(window**2, 0))

    @cached_property
    def amplitudes(self) -> Array:
        """Of each cell: the median over its cycles."""
        return column_quantile(self.cycles.amplitude, 0.5)

    @property
    def first_peaks(self) -> Array:
        """When each cell's fundamental peaks, within half a period of its first reading."""
        t, first = self.cycles.t, np.isfinite(self.cycles.phase).argmax(axis=0)
        phase = self.cycles.phase[first, np.arange(len(first))]
        phase = np.angle(np.exp(1j * (phase + 2 * np.pi * (t[first] - t[0]) / self.period)))
        return t[first] - phase * self.periods / (2 * np.pi)

    def table(self, lead: Array) -> dict[str, list[Any]]:
        """A row for each series. `lead` is window × cell, over the mean phase."""
        mean_lead = np.angle(np.nansum(np.exp(1j * lead), axis=0))
        measured = {
            "period": self.periods,
            "amplitude": self.amplitudes,
            "phase": mean_lead,
            "phase_time": mean_lead * np.median(self.periods) / (2 * np.pi),
            "peak_time": self.first_peaks,
            "cycles": np.isfinite(self.cycles.phase).sum(axis=0),
            "weight": self.copies.weights,
        }
        columns: dict[str, list[Any]] = {"cell": self.names}
        for name, values in measured.items():
            filled = iter(values.tolist())
            columns[name] = [next(filled) if is_used else None for is_used in self.used]
        scores = [None if np.isnan(score) else score for score in self.rhythmicity.tolist()]
        return columns | {"rhythmicity": scores, "used": self.used.tolist(), "reason": self.reasons}


def phases_from_traces(given: CellTraces) -> CellPhases:
    return in_all_ways(plain_phases(given))


def plain_phases(given: CellTraces) -> CellPhases:
    """Read in the plain way alone, of however few cells. Raises TooLittle if there are none."""
    names, reasons, usable = given.names, list(given.reasons), given.usable
    if not len(usable):
        raise TooLittle("no cell has a rhythm")
    prepared = given.prepared
    plain = read(prepared, WAYS[0])
    if not (used := plain.is_read).any():
        raise TooLittle("no cell is followed for two whole cycles")
    for j in usable[~used]:
        reasons[j] = "too short"
    prepared = prepared._replace(traces=prepared.traces[:, used], omega=prepared.omega[used])
    copies = find_copies(plain.residual[:, used], plain.freedom[:, used].sum(axis=0))
    readings, notes = {WAYS[0].name: plain.of_cells(used)}, left_out(names, reasons)
    return CellPhases(
        prepared, readings, copies, names, reasons, given.rhythmicity, prepared.notes + notes
    )


def in_all_ways(plain: CellPhases) -> CellPhases:
    """With the other readings, as a fit needs them. Raises TooLittle if the cells are too few."""
    if (rhythmic := np.sum(plain.rhythmicity > 1)) < FEWEST_CELLS:
        raise TooLittle(f"only {rhythmic} cells have a rhythm, and it needs {FEWEST_CELLS}")
    if (followed := _followed(plain.cycles)) < FEWEST_CELLS:
        raise TooLittle(
            f"only {followed} cells are followed for {FEWEST_READINGS} whole cycles, and it "
            f"needs {FEWEST_CELLS}"
        )
    readings, carried_over = dict(plain.readings), noise_carried_over(plain.prepared, plain.cycles)
    for way in WAYS[1:]:
        if _followed(cycles := read(plain.prepared, way, carried_over)) >= FEWEST_CELLS:
            readings[way.name] = cycles
    return replace(plain, readings=readings)


def _followed(cycles: Cycles) -> int:
    return int(np.sum(np.isfinite(cycles.phase).sum(axis=0) >= FEWEST_READINGS))
