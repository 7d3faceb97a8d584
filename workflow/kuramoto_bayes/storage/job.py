"""The results that one step reads and writes, with the provenance that they pass on."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from kuramoto_bayes.storage.files import (
    Provenance,
    provenance,
    read_json,
    read_table,
    write_table,
)
from kuramoto_bayes.storage.migrations import current_fits, current_summary

Files = str | Path | Sequence[str]


class Job:
    """Reads and writes results. What it writes records its own settings and code, and those of
    all that it has read."""

    def __init__(self, settings: dict[str, Any], code: dict[str, str]) -> None:
        self.record = provenance({}, {})
        self._inherit({"settings": settings, "code": code})

    def table(self, files: Files) -> pa.Table:
        """The rows of all the files."""
        return _joined(self._tables(files))

    def frame(self, files: Files) -> pd.DataFrame:
        return self.table(files).to_pandas(use_threads=False)

    def fits(self, files: Files, defaults: Mapping[str, Any] | None = None) -> pd.DataFrame:
        """The rows of some batches of fits, whichever release stored each. A batch that is older
        than a setting gets its value from `defaults`."""
        batches = [current_fits(batch, defaults or {}) for batch in self._tables(files)]
        fits = _joined(batches).to_pandas(use_threads=False)
        if failed := fits["error"].notna().sum():
            print(f"{failed} of {len(fits)} fits failed. The column 'error' says why.")
        return fits

    def summary(self, file: str | Path) -> dict[str, Any]:
        """The summary of a recording, whichever release stored it."""
        return self.summary_and_record(file)[0]

    def summary_and_record(self, file: str | Path) -> tuple[dict[str, Any], Provenance]:
        content, record = read_json(Path(file))
        self._inherit(record)
        return current_summary(content), record

    def write(self, file: str, table: Any) -> None:
        write_table(Path(file), table, self.record)

    def _tables(self, files: Files) -> list[pa.Table]:
        tables = []
        for file in [files] if isinstance(files, str | Path) else files:
            table, record = read_table(Path(file))
            self._inherit(record)
            tables.append(table)
        return tables

    def _inherit(self, record: Provenance) -> None:
        self.record["code"] |= record["code"]
        for key, value in record["settings"].items():
            known = self.record["settings"].get(key) or {}
            self.record["settings"][key] = known | value if isinstance(value, dict) else value


def _joined(tables: list[pa.Table]) -> pa.Table:
    return pa.concat_tables(tables, promote_options="permissive")
