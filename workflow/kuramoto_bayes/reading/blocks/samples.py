"""Single samples, each of one series at one time, gathered into a table."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.reading.blocks.columns import find_columns
from kuramoto_bayes.reading.blocks.export import Export
from kuramoto_bayes.reading.blocks.series import Series, gather, slots_of
from kuramoto_bayes.reading.blocks.side_by_side import oscillators
from kuramoto_bayes.reading.blocks.time_axis import check_strays, usable_rows
from kuramoto_bayes.reading.entries import NUMBER
from kuramoto_bayes.reading.tall import combined, count_distinct
from kuramoto_bayes.reading.wording import quoted


@dataclass(frozen=True)
class Samples:
    rows: Array  # where each sample stands in the file
    owner: Array  # the number of its series
    time: Array
    value: Array

    def where(self, kept: Array) -> "Samples":
        if kept.all():
            return self
        return Samples(self.rows[kept], self.owner[kept], self.time[kept], self.value[kept])

    @cached_property
    def slots(self) -> tuple[Array, Array]:
        return slots_of(self.time)

    def twice(self) -> tuple[Array, Array]:
        """Pairs of samples that are of the same series at the same time."""
        axis, slots = self.slots
        if count_distinct(combined(self.owner, slots, len(axis))) == len(slots):
            return self.rows[:0], self.rows[:0]
        order = np.lexsort((self.time, self.owner))
        same = (np.diff(self.owner[order]) == 0) & (np.diff(self.time[order]) == 0)
        return order[:-1][same], order[1:][same]


def check_kind(export: Export, layout: str) -> None:
    if export.options.kind == "order":
        raise export.entries.error(
            f" is {layout}, and no table of R. Give --kind traces for single cells, or "
            "--kind signal for whole populations."
        )


def read_scattered(
    export: Export,
    places: tuple[Array, Array],
    owner: Array,
    time: Array,
    names: list[str],
    unit: str | None,
) -> Series:
    """Series from the entries at `places`, rows and columns. All four arrays are broadcast."""
    entries = export.entries
    rows, columns, owner, time = (a.ravel() for a in np.broadcast_arrays(*places, owner, time))
    if (words := entries.kinds[rows, columns] > NUMBER).any():
        at = words.argmax()
        raise entries.bad_entry(rows[at], columns[at], "is not a number. Correct or empty it.")
    samples = Samples(rows, owner, time, entries.numbers[rows, columns])
    samples = samples.where(np.isfinite(samples.value))
    filled = np.ones(len(samples.rows), bool)
    samples = samples.where(
        usable_rows(entries, samples.rows, samples.time, filled, export.options, "value")
    )
    first, second = samples.twice()
    if len(first):
        lines = " and ".join(map(entries.row_name, samples.rows[[first[0], second[0]]]))
        raise entries.error(
            f": {lines} give {quoted(names[samples.owner[first[0]]])} at the same time, "
            f"{samples.time[first[0]]:g}. Keep one plate and channel in a file, and write elapsed "
            "time if the clock restarts or was set back for daylight saving."
        )
    return tabulate(export, samples, names, unit)


def tabulate(
    export: Export, samples: Samples, names: list[str], unit: str | None, are_tracks: bool = False
) -> Series:
    """The series that the options select. The numbers of tracks say nothing about channels."""
    entries, options = export.entries, export.options
    names = names[: int(samples.owner.max()) + 1]
    chosen = list(range(len(names)))
    if options.columns:
        chosen = sorted(find_columns(entries.grid.source, names, options.columns, "--columns"))
    if not are_tracks:
        chosen = oscillators(entries, {n: (names[n], "") for n in chosen}, options, export.choice)
    are_all = chosen == list(range(len(names)))
    used = samples if are_all else samples.where(np.isin(samples.owner, chosen))
    check_strays(entries, used.rows, used.time, options)
    time, values = gather(entries, samples.owner, samples.time, samples.value, samples.slots)
    values = values if are_all else values[:, chosen]
    return Series(time, values, [names[n] for n in chosen], unit)
