"""The folder into which a command writes. Nothing in it is lost but an outdated result of ours."""

import os
import shutil
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import Any

from kuramoto_bayes.errors import InputError
from kuramoto_bayes.reading.wording import printable
from kuramoto_bayes.recordings.folders import safe_folder
from kuramoto_bayes.storage.atomic import atomic_write_all
from kuramoto_bayes.storage.digests import file_digest
from kuramoto_bayes.storage.ownership import is_ours, record_in

_ELSEWHERE = "another folder with --out"


class ResultFolder:
    """Where `command` puts what it makes of the file `source`: in `out`, or in its usual folder.

    `names` are all the files that the command ever writes. The first is written by every run, and
    where it exists the others of that run do. Call `check` before any work, record `settings` in
    the provenance, and write within `replacing`.
    """

    def __init__(self, command: str, source: Path, out: Path | None, names: Sequence[str]) -> None:
        self.path = out or Path("results", command, safe_folder(source.stem))
        self._source, self._names, self._was_chosen = source, names, out is not None

    @cached_property
    def settings(self) -> dict[str, Any]:
        """What tells a later run whose result this is."""
        return {"file": str(self._source), "file_sha256": file_digest(self._source)}

    def check(self, written: Iterable[str]) -> None:
        """Stop unless the files called `written` would replace only our own."""
        for folder in (self.path, *self.path.parents):
            if os.path.lexists(folder) and not folder.is_dir():
                raise InputError(f"{folder} is not a folder. Choose {_ELSEWHERE}.")
        if any(_same_file(self.path / name, self._source) for name in self._names):
            raise InputError(f"The results would overwrite {self._source}. Choose {_ELSEWHERE}.")
        paths = [self.path / name for name in written]
        if theirs := [str(path) for path in paths if os.path.lexists(path) and not is_ours(path)]:
            raise InputError(
                f"The results would overwrite {', '.join(theirs)}, which kuramoto-bayes did not "
                f"write, or which changed since. Move or rename that, or choose {_ELSEWHERE}."
            )

    @contextmanager
    def replacing(self) -> Iterator[Path]:
        """An empty folder, whose files then replace all those of the earlier result together."""

        def earlier_files() -> list[Path]:
            written = sorted(file.name for file in scratch.iterdir())
            self.check(written)  # the work took time, in which a file may have been put here
            paths = [self.path / name for name in dict.fromkeys([*self._names, *written])]
            earlier = list(filter(is_ours, paths))
            if not self._was_chosen:
                self._keep_if_of_another_source(earlier)
            return earlier

        with atomic_write_all(self.path / self._names[0], earlier_files) as scratch:
            yield scratch

    def _keep_if_of_another_source(self, earlier: list[Path]) -> None:
        """Files of one name, such as wt/data.csv and ko/data.csv, share the usual folder."""
        record = next(filter(None, map(record_in, earlier)), None)
        if record is None:
            return
        source, digest = (record["settings"].get(key) for key in ("file", "file_sha256"))
        if _same_file(source, self._source) if source else digest == self.settings["file_sha256"]:
            return
        places = (self.path.with_name(f"{self.path.name}-earlier-{n}") for n in count(1))
        aside = next(place for place in places if not os.path.lexists(place))
        aside.mkdir()
        for file in reversed(earlier):  # the first name last, since it vouches for the others
            shutil.copy2(file, aside)
        whose = source or "another file"
        message = f"{self.path} held the results of {whose}. They were moved to {aside}."
        print(printable(message), file=sys.stderr)


def _same_file(first: Path | str, second: Path) -> bool:
    try:
        return os.path.samefile(first, second)
    except OSError:
        return False
