"""Compile each kernel once for all jobs, and never load stale machine code.

numba's own cache overlooks edits to the modules that a kernel calls, needs a writable folder, and
is not safe for concurrent writers. So each kernel gets a folder named for all of its source and for
the CPU, outside the installation, and is compiled or loaded under a file lock.
"""

import atexit
import fcntl
import hashlib
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding
from numba.extending import overload

from kuramoto_bayes.fingerprint import fingerprint
from kuramoto_bayes.stopwatch import KERNELS

# Kernels allocate nothing, so they need no reference counting.
_OPTIONS = {"error_model": "numpy", "_nrt": False}


def inline(function: Callable[..., Any]) -> Any:
    """A helper that is compiled into the kernels that call it."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def implements(generic: Callable[..., Any], kind: type) -> Callable[[Any], Any]:
    """Use the decorated function for `generic` when its first argument is the NamedTuple `kind`.

    The choice is made at compile time, so a kernel written against `generic` stays cacheable.
    """

    def register(function: Any) -> Any:
        @overload(generic, jit_options={"forceinline": True, **_OPTIONS}, strict=False)
        def choose(*arguments: Any) -> Any:
            return function if getattr(arguments[0], "instance_class", None) is kind else None

        return function

    return register


def kernel(function: Callable[..., Any]) -> Any:
    """A compiled function that is called from Python and cached on disk."""
    # The whole package counts: a module that `implements` a part of a kernel is not imported by it.
    code = fingerprint(*sorted(Path(function.__code__.co_filename).parent.glob("*.py")))
    folder = _cache_root() / f"{_machine()}-{code}"
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        dispatcher = numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = previous
    compile_or_load = dispatcher.compile

    def compile_in_turn(signature: Any) -> Any:
        folder.mkdir(parents=True, exist_ok=True)
        with open(folder / f"{function.__name__}.lock", "a") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            return compile_or_load(signature)

    dispatcher.compile = KERNELS.timed(compile_in_turn, sign=-1)
    return KERNELS.timed(dispatcher)


@cache
def _machine() -> str:
    """Names everything but the source that the machine code depends on."""
    features = numba.config.CPU_FEATURES
    if features is None:
        features = binding.get_host_cpu_features().flatten()
    details = f"{features} {numba.__version__} {sys.version}"
    name = numba.config.CPU_NAME or binding.get_host_cpu_name()
    return f"{name}-{hashlib.sha256(details.encode()).hexdigest()[:8]}"


@cache
def _cache_root() -> Path:
    """The first folder that can be written and locked; failing all, one for this process."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    for base in filter(None, (numba.config.CACHE_DIR, user_cache, ".snakemake")):
        root = Path(base).absolute() / "kuramoto-bayes"
        if base == ".snakemake" and not root.parent.is_dir():
            continue
        try:
            root.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryFile(dir=root) as probe:
                fcntl.flock(probe, fcntl.LOCK_EX)
        except OSError:
            continue
        return root
    private = Path(tempfile.mkdtemp(prefix="kuramoto-bayes-"))
    atexit.register(shutil.rmtree, private, ignore_errors=True)
    return private
