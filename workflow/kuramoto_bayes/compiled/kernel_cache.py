"""Compile each kernel once for all jobs, and never load stale machine code.

numba's own cache overlooks edits to the modules that a kernel calls, fails on a full disk, and is
not safe for concurrent writers. So each compiled kernel gets a file named for its source, its
argument types, the CPU, and the compiler with its settings. The file lies outside the installation,
is written under a lock, and ends in a checksum, since damaged machine code kills its process.
"""

import fcntl
import hashlib
import os
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy
from llvmlite import binding
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.serialize import dumps

_CHECKSUM_BYTES = hashlib.sha256().digest_size
# Every other setting of numba enters the key, so one that a later numba adds does too.
_SETTINGS_WITHOUT_EFFECT = {
    "CACHE_DIR",
    "NUMBA_NUM_THREADS",
    "NUMBA_DEFAULT_NUM_THREADS",
    "THREADING_LAYER",
    "THREADING_LAYER_PRIORITY",
}


def compile_or_load(
    dispatcher: Any, compile_anew: Callable[[Any], Any], signature: tuple[Any, ...], code: str
) -> Any:
    """The entry point for `signature`. With no folder to store it in, it lasts for this process."""
    name = f"{dispatcher.__name__}-{_digest(f'{code} {signature}')}"
    files = [root / "kuramoto-bayes" / _machine() / name for root in _roots()]
    with global_compiler_lock, ExitStack() as stack:
        if signature in dispatcher.overloads or any(_load(dispatcher, file) for file in files):
            return dispatcher.overloads[signature].entry_point
        for file in files:  # the first folder that can be written
            if _lock(file, stack):
                break
        if not any(_load(dispatcher, file) for file in files):  # another job may have compiled it
            _announce(dispatcher.py_func.__module__)
            compile_anew(signature)
            content = dumps(dispatcher.overloads[signature]._reduce())
            for file in files:
                if _store(file, content):
                    break
        return dispatcher.overloads[signature].entry_point


@cache
def _announce(home: str) -> None:
    """Once, although a module may generate many kernels."""
    module = home.rpartition(".")[2].replace("_", " ")
    print(f"Compiling the {module} kernel for this CPU, for later runs too.", file=sys.stderr)


def _roots() -> Iterator[Path]:
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    yield from map(Path, filter(None, (numba.config.CACHE_DIR, user_cache)))
    if os.path.isdir(".snakemake"):
        yield Path(".snakemake")


def _lock(file: Path, stack: ExitStack) -> bool:
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        fcntl.flock(stack.enter_context(file.with_suffix(".lock").open("a")), fcntl.LOCK_EX)
        return True
    return False


def _load(dispatcher: Any, file: Path) -> bool:
    try:
        stored = file.read_bytes()
    except OSError:
        return False
    content = stored[:-_CHECKSUM_BYTES]
    if stored != _with_checksum(content):
        return False
    dispatcher.add_overload(CompileResult._rebuild(dispatcher.targetctx, *pickle.loads(content)))
    return True


def _store(file: Path, content: bytes) -> bool:
    partial = file.with_suffix(f".{os.urandom(6).hex()}")
    with suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(_with_checksum(content))
        partial.replace(file)
        return True
    with suppress(OSError):
        partial.unlink()
    return False


def _with_checksum(content: bytes) -> bytes:
    return content + hashlib.sha256(content).digest()


@cache
def _machine() -> str:
    """Names everything but the source that the machine code depends on."""
    features = numba.config.CPU_FEATURES
    if features is None:
        features = binding.get_host_cpu_features().flatten()
    name = numba.config.CPU_NAME or binding.get_host_cpu_name()
    target = binding.get_process_triple(), features
    versions = sys.version, numpy.__version__, numba.__version__, llvmlite.__version__
    settings = sorted(
        (key, repr(value))
        for key, value in vars(numba.config).items()
        if key.isupper() and key not in _SETTINGS_WITHOUT_EFFECT
    )
    return f"{name}-{_digest(f'{target} {versions} {binding.llvm_version_info} {settings}')}"


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
