"""A recurrence of expressions as machine code that acts on lanes.

The graph is turned into LLVM's instructions directly, so no Python is generated or run. The code is
cached under the graph's content. Kernels call it by its address, so that one compiled sampler
serves every model.
"""

import hashlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from kuramoto_bayes.arrays import Array
from kuramoto_bayes.compiled import elementary, lanes, maths
from kuramoto_bayes.compiled.expressions import Real, in_order
from kuramoto_bayes.compiled.fingerprint import fingerprint
from kuramoto_bayes.compiled.jit import address_of, inline
from kuramoto_bayes.compiled.lanes import WIDTH, Lanes, LanesType, aligned

# Each node is computed in the earliest stage that knows its operands: before the first step, when
# the first of the columns changes, or in every step.
BEGIN, RETIME, ADVANCE = range(3)
_LANES = LanesType(types.float64)
_POINTER = types.CPointer(types.float64)
_SIGNATURE = (types.intp, _POINTER, _POINTER)
_INSTRUCTIONS = {"add": "fadd", "subtract": "fsub", "multiply": "fmul", "divide": "fdiv"}


@inline
def _sqrt(x: Lanes) -> Lanes:
    return lanes.sqrt(x)


_FUNCTIONS = {"sqrt": _sqrt, "rsqrt": maths.rsqrt, "wrap": maths.wrap} | {
    name: getattr(elementary, name) for name in ("exp", "expm1", "log", "sin", "cos", "arctan")
}


class Routine(NamedTuple):
    """It works on an array with a row of lanes for each output, then each input, and more."""

    address: int
    inputs: dict[str, int]  # the row of each symbol that is no state and no column
    rows: int

    def workspace(self, values: Mapping[str, Any]) -> Array:
        work = aligned(np.zeros((self.rows, WIDTH)))
        for name in self.inputs.keys() & values.keys():
            work[self.inputs[name]] = values[name]
        return work


def compile_recurrence(
    states: Mapping[Real, tuple[Real, Real]], outputs: Sequence[Real], columns: Sequence[Real]
) -> Routine:
    """`states` maps a symbol to its first value and its next one. `columns` are the symbols that
    have one number for each step. The first, such as the step's length, should seldom change."""
    states = _needed(states, outputs)
    roots = [*outputs, *(value for pair in states.values() for value in pair)]
    nodes = in_order(roots)
    stage = dict.fromkeys([*states, *columns], ADVANCE) | {columns[0]: RETIME}
    inputs = [node for node in nodes if node.operation == "symbol" and node not in stage]
    for node in nodes:
        stage.setdefault(node, max((stage[each] for each in node.operands), default=BEGIN))
    uses = [(each, stage[node]) for node in nodes for each in node.operands]
    uses += [(following, ADVANCE) for _, following in states.values()]
    kept = list(dict.fromkeys(node for node, use in uses if node.operands and stage[node] < use))
    row = {node: number for number, node in enumerate([*inputs, *states, *kept], len(outputs))}

    writes: list[dict[int, Real]] = [{}, {}, {}]
    for number, node in [*((row[node], node) for node in kept), *enumerate(outputs)]:
        writes[stage[node]][number] = node
    for state, (first, following) in states.items():
        writes[BEGIN][row[state]], writes[ADVANCE][row[state]] = first, following

    @intrinsic
    def stages(typing: Any, which: Any, work: Any, given: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
            stage_number, work, given = values
            for number, written in enumerate(writes):
                stored = {n: r for n, r in row.items() if not n.operands or stage[n] < number}
                is_due = builder.icmp_signed("==", stage_number, stage_number.type(number))
                with builder.if_then(is_due):
                    _Emitter(context, builder, work, given, stored, columns).write(written)

        return types.void(*_SIGNATURE), emit

    def equations(which: int, work: Any, given: Any) -> None:
        stages(which, work, given)

    content = b" ".join(b"".join(node.key for node in part) for part in (roots, states, columns))
    digest = hashlib.sha256(fingerprint(Path(__file__)).encode() + content).hexdigest()
    address = address_of(equations, _SIGNATURE, digest)
    return Routine(address, {node.label: row[node] for node in inputs}, len(outputs) + len(row))


def _needed(
    states: Mapping[Real, tuple[Real, Real]], outputs: Sequence[Real]
) -> dict[Real, tuple[Real, Real]]:
    """The states on which some output depends, in this step or a later one."""
    needed: dict[Real, tuple[Real, Real]] = {}
    while True:
        used = set(in_order([*outputs, *(following for _, following in needed.values())]))
        before, needed = needed, {state: pair for state, pair in states.items() if state in used}
        if len(needed) == len(before):
            return needed


class _Emitter(NamedTuple):
    context: Any
    builder: Any
    work: Any
    given: Any  # this step's number for each column
    stored: dict[Real, int]  # the nodes that are read from a row
    columns: Sequence[Real]

    def write(self, rows: dict[int, Real]) -> None:
        """All are computed before any is stored, because some rows are read too."""
        values: dict[Real, Any] = {}
        for node in in_order(rows.values(), known=self.stored):
            values[node] = self._value(node, values)
        for row, node in rows.items():
            self.builder.store(values[node], self._address(row), align=8)

    def _value(self, node: Real, values: dict[Real, Any]) -> Any:
        builder, vector = self.builder, self.context.get_value_type(_LANES)
        if node in self.stored:
            return builder.load(self._address(self.stored[node]), align=8, typ=vector)
        if not node.operands:
            number = ir.DoubleType()(node.label) if node.is_constant else self._column(node)
            return lanes.broadcast(self.context, builder, number, types.float64, _LANES)
        operands = [values[each] for each in node.operands]
        if node.operation in _INSTRUCTIONS:
            return getattr(builder, _INSTRUCTIONS[node.operation])(*operands, flags=["contract"])
        if node.operation == "negative":
            return builder.fneg(*operands)
        if node.operation == "if_less":
            return builder.select(builder.fcmp_ordered("<", *operands[:2]), *operands[2:])
        function = types.Dispatcher(_FUNCTIONS[node.operation])
        signature = function.get_call_type(self.context.typing_context, (_LANES,), {})
        return self.context.get_function(function, signature)(builder, operands)

    def _column(self, node: Real) -> Any:
        place = ir.IntType(64)(self.columns.index(node))
        return self.builder.load(self.builder.gep(self.given, [place]))

    def _address(self, row: int) -> Any:
        first = self.builder.gep(self.work, [ir.IntType(64)(row * WIDTH)])
        return self.builder.bitcast(first, self.context.get_value_type(_LANES).as_pointer())


@intrinsic
def run(typing: Any, address: Any, stage: Any, work: Any, given: Any) -> Any:
    """Within a kernel, run a stage of the routine at `address`. `given` is a row of the columns."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        shape = context.call_conv.get_function_type(types.void, _SIGNATURE)
        function = builder.inttoptr(values[0], shape.as_pointer())
        pairs = zip((work, given), values[2:], strict=True)
        data = [context.make_array(kind)(context, builder, array).data for kind, array in pairs]
        results = [cgutils.alloca_once(builder, kind.pointee) for kind in shape.args[:2]]
        builder.call(function, [*results, values[1], *data])

    return types.void(types.intp, types.intp, work, given), emit
