"""Write files so that each result is whole or absent, whatever stops the process.

Files are written in a hidden scratch folder beside their place, and renamed once they are on disk.
A writer holds a lock on its scratch folder, by which others tell it from that of a killed process.
"""

import fcntl
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from glob import escape
from pathlib import Path

_SCRATCH_SUFFIX = ".partial"


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """A temporary file that takes the place of `path` once it is complete."""
    with _scratch_folder(path) as scratch:
        temporary = scratch / path.name
        yield temporary
        _flush(temporary)
        temporary.replace(path)


@contextmanager
def atomic_write_all(marker: Path, old_files: Callable[[], Iterable[Path]]) -> Iterator[Path]:
    """An empty folder for the files of one result, which then replace `old_files()` together.

    They move to the folder of `marker`, which is one of them. Ctrl-C waits for that to finish. If
    the process is killed outright, old files never stand beside new ones, and where the marker
    exists all the others do.
    """
    with _scratch_folder(marker) as scratch:
        yield scratch
        new_files = sorted(scratch.iterdir(), key=lambda file: file.name == marker.name)
        for file in new_files:
            _flush(file)
        with _locked(marker.parent), _interrupts_postponed():
            replaced = [marker.with_name(file.name) for file in new_files]
            for file in marker, *old_files(), *replaced:
                file.unlink(missing_ok=True)
            for file, place in zip(new_files, replaced, strict=True):
                file.replace(place)


@contextmanager
def _scratch_folder(path: Path) -> Iterator[Path]:
    folder, prefix = path.parent, f".{path.name}."
    folder.mkdir(parents=True, exist_ok=True)
    for leftover in folder.glob(f"{escape(prefix)}*{_SCRATCH_SUFFIX}"):
        _remove_if_abandoned(leftover)
    while True:
        scratch = Path(tempfile.mkdtemp(_SCRATCH_SUFFIX, prefix, folder))
        with _locked(scratch):
            if not scratch.exists():  # another writer found it in the instant before it was locked
                continue
            try:
                yield scratch
            finally:
                shutil.rmtree(scratch, ignore_errors=True)
            return


def _remove_if_abandoned(leftover: Path) -> None:
    with _locked(leftover, wait=False) as abandoned, suppress(OSError):
        if abandoned and leftover.is_dir():
            shutil.rmtree(leftover)
        elif abandoned:  # earlier releases wrote a temporary file, with no folder around it
            leftover.unlink()


@contextmanager
def _locked(path: Path, wait: bool = True) -> Iterator[bool]:
    """Gives whether the lock is held. Some shared file systems have no locks, and work goes on."""
    with ExitStack() as stack:
        try:
            descriptor = os.open(path, os.O_RDONLY)
            stack.callback(os.close, descriptor)
            fcntl.flock(descriptor, fcntl.LOCK_EX if wait else fcntl.LOCK_EX | fcntl.LOCK_NB)
            held = True
        except OSError:
            held = False
        yield held


@contextmanager
def _interrupts_postponed() -> Iterator[None]:
    received: list[int] = []
    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():  # no other can set a handler
            for number in signal.SIGINT, signal.SIGTERM:
                usual = signal.signal(number, lambda caught, frame: received.append(caught))
                stack.callback(signal.signal, number, usual)
        yield
    for caught in received:
        signal.raise_signal(caught)


def _flush(file: Path) -> None:
    with open(file, "rb+") as stream:
        os.fsync(stream.fileno())
