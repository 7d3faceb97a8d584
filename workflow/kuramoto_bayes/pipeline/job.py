"""What a workflow script is given: its files and settings, as JSON on standard input."""

import json
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import pyarrow as pa

from kuramoto_bayes.compiled.stopwatch import KERNELS
from kuramoto_bayes.errors import InputError
from kuramoto_bayes.pipeline.storage import (
    Provenance,
    provenance,
    read_json,
    read_table,
    write_table,
)

T = TypeVar("T")
_SECONDS_BETWEEN_REPORTS = 5


class Job:
    """`settings` holds the part of the config that the job depends on, and `task` which piece of
    the work is this job's. What it writes records its own settings and those of all it has read."""

    def __init__(self, files: dict[str, Any], spec: dict[str, Any]) -> None:
        self.inputs = {name: list(map(Path, paths)) for name, paths in files["input"].items()}
        self.output = {name: Path(path) for name, path in files["output"].items()}
        self.settings, self.task = spec["settings"], spec["task"]
        self._record = provenance({}, {})
        self._inherit({"settings": self.settings, "code": {spec["script"]: spec["code"]}})

    @property
    def record(self) -> Provenance:
        return self._record

    def table(self, name: str) -> pa.Table:
        """The rows of all the files of the input `name`."""
        tables = [self._read(read_table, path) for path in self.inputs[name]]
        return pa.concat_tables(tables, promote_options="permissive")

    def frame(self, name: str) -> Any:
        return self.table(name).to_pandas(use_threads=False)

    def documents(self, name: str) -> list[dict[str, Any]]:
        return [self._read(read_json, path) for path in self.inputs[name]]

    def write(self, name: str, table: Any) -> None:
        write_table(self.output[name], table, self._record)

    def _read(self, reader: Any, path: Path) -> Any:
        content, record = reader(path)
        self._inherit(record)
        return content

    def _inherit(self, record: Provenance) -> None:
        self._record["code"] |= record["code"]
        for key, value in record["settings"].items():
            known = self._record["settings"].get(key, {})
            self._record["settings"][key] = known | value if isinstance(value, dict) else value


@contextmanager
def current_job() -> Iterator[Job]:
    start = time.perf_counter()
    job = Job(json.loads(sys.stdin.readline()), json.loads(sys.stdin.readline()))
    try:
        yield job
    except InputError as problem:
        sys.exit(str(problem))
    except OSError as problem:
        sys.exit(f"{problem}. Check the free space and the permissions, then run again.")
    seconds = time.perf_counter() - start
    print(f"Done in {seconds:.2f} s, of which {KERNELS.seconds:.2f} s in kernels.")


def progress(items: Iterable[T], total: int, unit: str) -> Iterator[T]:
    """Pass `items` on, writing a line to the log now and then."""
    start = reported = time.monotonic()
    for done, item in enumerate(items, 1):
        yield item
        now = time.monotonic()
        if now - reported > _SECONDS_BETWEEN_REPORTS or done == total:
            left, reported = (now - start) / done * (total - done), now
            print(f"{done}/{total} {unit}, {left:.0f} s to go", flush=True)
