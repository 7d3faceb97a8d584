"""Write files so that each result is whole or absent, whatever stops the process.

Files are written in a hidden scratch folder beside their place, and renamed once they are on disk.
A writer holds a lock on its scratch folder, by which others tell it from that of a killed process.
On a shared file system that lock may not reach other machines, so the folder's name says which
machine made it, and the others go by its age.
"""

import fcntl
import hashlib
import os
import shutil
import signal
import socket
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from glob import escape
from pathlib import Path

_SCRATCH_SUFFIX = ".partial"
_LONGEST_WRITE = 24 * 3600  # seconds, far beyond any write and any difference between clocks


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
        with _turn_to_write(marker), _interrupts_postponed():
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
        with suppress(OSError):
            _remove_if_abandoned(leftover)
    while True:
        scratch = Path(tempfile.mkdtemp(_own_suffix(), prefix, folder))
        with _locked(scratch):
            if not scratch.exists():  # another writer found it in the instant before it was locked
                continue
            try:
                yield scratch
            finally:
                shutil.rmtree(scratch, ignore_errors=True)
            return


def _own_suffix() -> str:
    machine = hashlib.sha256(os.fsencode(socket.gethostname())).hexdigest()[:8]
    return f".{machine}{_SCRATCH_SUFFIX}"


def _remove_if_abandoned(leftover: Path) -> None:
    if not leftover.is_dir():  # earlier releases wrote a temporary file, with no folder around it
        leftover.unlink()
    elif leftover.name.endswith(_own_suffix()):
        with _locked(leftover, wait=False) as abandoned:
            if abandoned:
                shutil.rmtree(leftover)
    elif time.time() - leftover.stat().st_mtime > _LONGEST_WRITE:
        shutil.rmtree(leftover)


@contextmanager
def _turn_to_write(marker: Path) -> Iterator[None]:
    """NFS passes a lock to other machines only if it is on a file that is open for writing."""
    file = marker.with_name(f".{marker.name}.lock")
    while True:
        with open(file, "ab") as lock:
            with suppress(OSError):  # without locks, work goes on
                fcntl.flock(lock, fcntl.LOCK_EX)
            if not _is_still_named(lock.fileno(), file):  # the writer before has removed it
                continue
            try:
                yield
            finally:
                with suppress(OSError):
                    os.unlink(file)
            return


def _is_still_named(descriptor: int, file: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(descriptor), file.stat())
    except OSError:
        return False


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
