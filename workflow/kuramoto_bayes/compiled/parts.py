"""Compile a part of a kernel only as far as LLVM's intermediate code.

numba makes machine code for every function, though a part runs only where it has been inlined. The
parts are nested, so the same loop would be turned into machine code once at each level.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class PartCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _PartLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _PartLibrary(JITCodeLibrary):
    def _finalize_specific(self) -> None:
        self._finalized = True
        self._get_module_for_linking()  # keeps a copy, from which callers take the code
        for function in self.get_defined_functions():
            function.linkage = "available_externally"
        super()._finalize_specific()
