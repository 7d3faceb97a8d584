"""One population with its accidents set aside, as both its measures and its fit read it."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.result import Table
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.rhythms.artefacts import set_accidents_aside
from kuramoto_bayes.rhythms.preparation import CellTraces
from kuramoto_bayes.verdicts.outcome import Analysis

if TYPE_CHECKING:
    from kuramoto_bayes.cells.phases import CellPhases

Labels = list[str | None] | None  # one for each trace


class Population:
    """`period` is an estimate from a longer recording, of which the table is a part."""

    def __init__(
        self, table: Table, options: Options, period: float | None = None, labels: Labels = None
    ) -> None:
        self.recorded, self.options, self.labels = table, options, labels
        self.period = options.rhythm.period or period

    @cached_property
    def table(self) -> Table:
        table = self.recorded
        if self.options.reading.kind == "order":
            return table
        values, notes = set_accidents_aside(table.time, table.values, table.names)
        return replace(table, values=values, notes=table.notes + notes)

    @cached_property
    def traces(self) -> CellTraces:
        return CellTraces(self.table.time, self.table.values, self.table.names, self.period)

    @cached_property
    def phases(self) -> "CellPhases":
        """Raises InputError if none can be read."""
        from kuramoto_bayes.cells.phases import plain_phases

        return plain_phases(self.traces)

    def measured(self) -> Analysis:
        """A measure that cannot be taken has only the reason."""
        from kuramoto_bayes.recordings.measures.of_cells import measure_cells
        from kuramoto_bayes.recordings.measures.of_series import measure_order, measure_signal

        if self.options.reading.kind == "order":
            return measure_order(self.table.values[:, 0])
        try:
            phases = self.phases
        except InputError:
            phases = None
        if self.options.reading.kind == "signal":
            return measure_signal(phases)
        return measure_cells(
            self.traces, phases, self.labels, self.table.positions, self.options.fitting.seed
        )
