"""What a page is written from."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from kuramoto_bayes.recordings.groups.changes import stretch_name

Row = Mapping[str, Any]


class Part(NamedTuple):
    """One population: a whole recording, a stretch of it, or one of its signals."""

    name: str
    row: Row  # of the summary
    curves: Row  # empty if it is not pictured


class StoredFit(NamedTuple):
    name: str
    rows: Sequence[Row]
    curves: Sequence[Row]  # one for each row, or none if it is not to be pictured
    record: Row  # its provenance
    stretches: Sequence[str] = ()  # their names in a sample sheet
    pair: str | None = None
    group: str | None = None  # in which its changes are pooled

    @property
    def stretch_names(self) -> list[str]:
        if "stretch" in self.rows[0]:
            return list(self.stretches) or [stretch_name(row) for row in self.rows]
        return list(self.stretches) or [stretch_name(self.rows[0])]

    def parts(self, with_own_name: bool) -> Iterator[Part]:
        for number, row in enumerate(self.rows):
            if "stretch" in row:
                own = self.stretch_names[number]
            else:
                own = row["column"] if len(self.rows) > 1 else ""
            name = f"{self.name}, {own}" if with_own_name and own else own or self.name
            yield Part(name, row, self.curves[number] if self.curves else {})


class Experiment(NamedTuple):
    """The tables are those of the same names. A single fit has no `replicate_changes`."""

    title: str
    fits: Sequence[StoredFit]
    changes: Sequence[Row] = ()
    replicate_changes: Sequence[Row] = ()
    verdicts: Sequence[Row] = ()
    replicates: Sequence[Row] = ()
    groups: Sequence[Row] = ()
    contrasts: Sequence[Row] = ()

    @property
    def parts(self) -> list[Part]:
        return [part for fit in self.fits for part in fit.parts(len(self.fits) > 1)]

    @property
    def time_unit(self) -> str | None:
        """That of the changes."""
        return next((p.row["time_unit"] for p in self.parts if "error" not in p.row), None)

    def rows_of(self, group: str | None, stretch: str) -> list[Row]:
        """Those of the summaries, for one stretch of a group's preparations."""
        return [
            row
            for fit in self.fits
            for number, row in enumerate(fit.rows)
            if (fit.group, fit.stretch_names[number if "stretch" in row else 0]) == (group, stretch)
        ]

    @property
    def comparisons(self) -> dict[tuple[str | None, str, str], list[Row]]:
        """The changes of each (group, reference, stretch)."""
        found: dict[tuple[str | None, str, str], list[Row]] = {}
        for row in self.changes:
            found.setdefault((row.get("group"), row["reference"], row["stretch"]), []).append(row)
        return found
