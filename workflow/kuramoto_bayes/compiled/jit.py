"""The decorators that make kernels, and the helpers that are inlined into them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any, NoReturn

import numba
from numba.extending import overload

from kuramoto_bayes.compiled.fingerprint import fingerprint
from kuramoto_bayes.compiled.kernel_cache import compile_or_load
from kuramoto_bayes.compiled.stopwatch import KERNELS

# Kernels allocate nothing, so they need no reference counting.
_OPTIONS = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_INLINE_OPTIONS = {"forceinline": True, "no_cpython_wrapper": True, **_OPTIONS}
_IMPLEMENTED_IN: dict[type, set[Path]] = defaultdict(set)
_GENERATED: dict[str, Any] = {}  # by digest. Machine code lasts as long as its entry here


def inline(function: Callable[..., Any]) -> Any:
    """A helper that is compiled into the kernels that call it."""
    return numba.njit(**_INLINE_OPTIONS)(function)


def implements(generic: Callable[..., Any], kind: type) -> Callable[[Any], Any]:
    """Use the decorated function for `generic` when its first argument is the NamedTuple `kind`.

    The choice is made at compile time, so a kernel written against `generic` stays cacheable.
    """

    def register(function: Any) -> Any:
        _IMPLEMENTED_IN[kind].add(Path(function.__code__.co_filename))

        @overload(generic, jit_options=_INLINE_OPTIONS, strict=False)
        def choose(*arguments: Any) -> Any:
            return function if getattr(arguments[0], "instance_class", None) is kind else None

        return function

    return register


def kernel(function: Callable[..., Any]) -> Any:
    """A compiled function that is called from Python and cached on disk.

    Its code is what its own module imports, and what `implements` anything for its arguments. So
    the sampler is cached once for each model, and an edit to one model recompiles no other.
    """
    if numba.config.DISABLE_JIT:
        return _refuse_to_interpret
    dispatcher = numba.njit(**_OPTIONS)(function)
    compile_anew = dispatcher.compile

    def cached(signature: Any) -> Any:
        code = fingerprint(Path(function.__code__.co_filename), *_implementations(signature))
        return compile_or_load(dispatcher, compile_anew, tuple(signature), code)

    dispatcher.compile = KERNELS.timed(cached, sign=-1)
    return KERNELS.timed(dispatcher)


def address_of(function: Any, signature: tuple[Any, ...], digest: str) -> int:
    """The machine code of a function that was generated, and whose content has that `digest`."""
    if numba.config.DISABLE_JIT:
        _refuse_to_interpret()
    if digest not in _GENERATED:
        function.__qualname__ += digest  # the linker tells functions apart by their names
        dispatcher = numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)
        compile_or_load(dispatcher, dispatcher.compile, signature, digest)
        _GENERATED[digest] = dispatcher.overloads[signature]
    compiled = _GENERATED[digest]
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


def _refuse_to_interpret(*arguments: Any) -> NoReturn:
    """`Lanes` exist only in compiled code. This is no InputError, which would blame the data."""
    raise SystemExit("Error: The kernels run only when compiled. Unset NUMBA_DISABLE_JIT.")


def _implementations(kinds: Iterable[Any]) -> Iterator[Path]:
    for kind in kinds:
        if isinstance(kind, numba.types.BaseNamedTuple):
            yield from _IMPLEMENTED_IN[kind.instance_class]
            yield from _implementations(kind.types)
