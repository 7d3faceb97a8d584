"""What every script of the workflow shares: its log, its errors and its provenance."""

import os
import sys
import time
import traceback
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
import pyarrow as pa

from kuramoto_bayes.compiled.stopwatch import KERNELS
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.pipeline.failures import ERROR_PREFIX
from kuramoto_bayes.pipeline.migrations import current_fits, current_summary
from kuramoto_bayes.pipeline.short_process import collect_seldom
from kuramoto_bayes.pipeline.storage import (
    Provenance,
    provenance,
    read_json,
    read_table,
    write_table,
)

T = TypeVar("T")
Files = str | Path | Sequence[str]
_SECONDS_BETWEEN_REPORTS = 5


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


@contextmanager
def running(snakemake: Any) -> Iterator[Job]:
    """Send all output to the rule's log, and a failure to the terminal too.

    The rule's params that are named after keys of the config are recorded as its settings.
    """
    collect_seldom()
    start, terminal = time.perf_counter(), os.dup(2)
    params = snakemake.params.items()
    settings = {key: value for key, value in params if key in snakemake.config and value}
    try:
        with open(snakemake.log[0], "w") as log:
            for stream in (1, 2):
                os.dup2(log.fileno(), stream)
        yield Job(settings, snakemake.params.code)
        seconds = time.perf_counter() - start
        print(f"Done in {seconds:.2f} s, of which {KERNELS.seconds:.2f} s in kernels.", flush=True)
        return
    except InputError as problem:
        message = str(problem)
    except OSError as problem:
        message = f"{problem}. Check the free space and the permissions, then run again."
    except Exception:
        message = traceback.format_exc()
    with suppress(OSError):
        print(f"{ERROR_PREFIX}{message}", flush=True)
    os.write(terminal, f"{ERROR_PREFIX}{message}\n".encode(errors="replace"))
    sys.exit(1)


def progress(items: Iterable[T], total: int, unit: str) -> Iterator[T]:
    """Pass `items` on, writing a line to the log now and then."""
    start = reported = time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        now = time.monotonic()
        if now - reported > _SECONDS_BETWEEN_REPORTS or done == total:
            left, reported = (now - start) / done * (total - done), now
            print(f"{done}/{total} {unit}, {left:.0f} s to go", flush=True)
