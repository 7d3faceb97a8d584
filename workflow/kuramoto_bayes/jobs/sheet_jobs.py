"""The jobs that a sample sheet asks for. A recording is known by the name of its folder."""

from functools import cached_property
from pathlib import Path
from typing import Any

from kuramoto_bayes.bundled import own_or_shipped
from kuramoto_bayes.jobs import costs
from kuramoto_bayes.recordings.groups.design import has_changes, places
from kuramoto_bayes.recordings.options import Options
from kuramoto_bayes.recordings.sample_sheet import read_sample_sheet
from kuramoto_bayes.storage.digests import file_digest


def cell_table_digest(options: Options) -> dict[str, str | None]:
    """The setting by which a fit depends on what its table of cells holds, if it has one."""
    file = options.fitting.cell_table
    return {"cell_table_sha256": file_digest(Path(file).expanduser())} if file else {}


class SheetJobs:
    def __init__(self, path: Path) -> None:
        path = own_or_shipped(path, "recordings.tsv")
        self._entries = {entry.folder: entry for entry in read_sample_sheet(path)}
        self._tasks: dict[str, dict[str, Any]] = {}
        self.recordings, self.title = list(self._entries), path.stem
        self.places = places(list(self._entries.values()), str(path))
        self.has_changes = has_changes(self.places)

    @cached_property
    def groups(self) -> dict[str, str]:
        """The group of each recording that is pooled in one. The files of a pair are one replicate,
        so only its first in each group is."""
        first: dict[tuple[str, str, bool], str] = {}
        for folder, entry in self._entries.items():
            if entry.group:
                first.setdefault((entry.group, entry.pair or folder, bool(entry.pair)), folder)
        return {folder: group for (group, *_), folder in first.items()}

    @property
    def names_without_group(self) -> list[str]:
        return [entry.name for entry in self._entries.values() if not entry.group]

    def task(self, recording: str) -> dict[str, Any]:
        """All that a fit depends on. It holds the file's hash, so a `touch` reruns nothing."""
        if recording not in self._tasks:
            entry = self._entries[recording]
            self._tasks[recording] = {
                "name": entry.name,
                "file": str(entry.file),
                "file_sha256": file_digest(entry.file),
                "options": entry.options and entry.options.by_name(),
                "problem": entry.problem,
            } | (cell_table_digest(entry.options) if entry.options else {})
        return self._tasks[recording]

    def cost(self, recording: str) -> costs.Cost:
        entry = self._entries[recording]
        if entry.options is None:
            return costs.Cost()
        reading = entry.options.reading
        return costs.recording(entry.file, reading.kind, reading.transpose)
