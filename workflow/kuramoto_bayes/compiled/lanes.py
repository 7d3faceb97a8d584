"""A numba type for WIDTH numbers that are operated on together.

Kernels use it like a scalar. It becomes an LLVM vector, which LLVM splits into whatever registers
the CPU has (AVX-512, AVX2, NEON), so nothing here names an instruction set. A scalar operand is
converted to the type of the lanes: a Python float does not widen single precision.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from kuramoto_bayes.arrays import Array

WIDTH = 32
_CACHE_LINE = 64  # bytes
Lanes = Any  # the annotation for such a value inside a kernel


def padded(count: int) -> int:
    """The length of an array that holds `count` numbers in whole sets of lanes."""
    return -(-count // WIDTH) * WIDTH


def aligned(values: Array) -> Array:
    """A copy that starts on a cache line. A vector that straddles two costs twice as much."""
    room = np.empty(values.nbytes + _CACHE_LINE, np.uint8)
    first = -room.ctypes.data % _CACHE_LINE
    copy = room[first : first + values.nbytes].view(values.dtype).reshape(values.shape)
    copy[...] = values
    return copy


class LanesType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(name=f"Lanes({dtype})")


@register_model(LanesType)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: LanesType) -> None:
        element = manager.lookup(kind.dtype).get_value_type()
        super().__init__(manager, kind, ir.VectorType(element, WIDTH))


def _common(*kinds: Any) -> LanesType | None:
    """The type of the lanes among some operands, if they agree."""
    found = {kind for kind in kinds if isinstance(kind, LanesType)}
    return found.pop() if len(found) == 1 else None


def broadcast(context: Any, builder: Any, value: Any, kind: Any, target: Any) -> Any:
    if isinstance(kind, LanesType):
        return value
    vector = context.get_value_type(target)(None)
    scalar = context.cast(builder, value, kind, target.dtype)
    first = builder.insert_element(vector, scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, vector, ir.VectorType(ir.IntType(32), WIDTH)(None))


def _define(symbols: list[Any], emit: Callable[..., Any], mask: bool = False) -> None:
    """Give the binary operators `symbols` the code `emit(builder, is_float, a, b)`."""

    def typer(a: Any, b: Any) -> LanesType | None:
        kind = _common(a, b)
        return LanesType(types.boolean) if kind and mask else kind

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind: Any = _common(*signature.args)
        pairs = zip(values, signature.args, strict=True)
        a, b = (broadcast(context, builder, value, given, kind) for value, given in pairs)
        return emit(builder, isinstance(kind.dtype, types.Float), a, b)

    for symbol in symbols:
        type_callable(symbol)(lambda context: typer)
        for pair in (LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType):
            lower_builtin(symbol, *pair)(lower)


def _instruction(for_floats: str, for_integers: str) -> Callable[..., Any]:
    def emit(builder: Any, is_float: bool, a: Any, b: Any) -> Any:
        if is_float:  # "contract" allows fused multiply-adds, and no reordering
            return getattr(builder, for_floats)(a, b, flags=["contract"])
        return getattr(builder, for_integers)(a, b)

    return emit


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, _, a, b: builder.fcmp_ordered(sign, a, b)


_define([operator.add, operator.iadd], _instruction("fadd", "add"))
_define([operator.sub, operator.isub], _instruction("fsub", "sub"))
_define([operator.mul, operator.imul], _instruction("fmul", "mul"))
_define([operator.truediv], _instruction("fdiv", "udiv"))
_define([operator.and_, operator.iand], lambda builder, _, a, b: builder.and_(a, b))
_define([operator.or_], lambda builder, _, a, b: builder.or_(a, b))
_define([operator.xor, operator.ixor], lambda builder, _, a, b: builder.xor(a, b))
_define([operator.lshift], lambda builder, _, a, b: builder.shl(a, b))
_define([operator.rshift], lambda builder, _, a, b: builder.lshr(a, b))
_define([operator.lt], _comparison("<"), mask=True)
_define([operator.gt], _comparison(">"), mask=True)
_define([operator.ge], _comparison(">="), mask=True)


def _address(context: Any, builder: Any, kind: Any, array: Any, start: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    vector = context.get_value_type(LanesType(kind.dtype))
    return builder.bitcast(builder.gep(data, [start]), vector.as_pointer()), vector


def _is_row(kind: Any) -> bool:
    return isinstance(kind, types.Array) and kind.ndim == 1 and kind.layout == "C"


@intrinsic
def load(typing: Any, row: Any, start: Any) -> Any:
    """row[start : start + WIDTH], with no bounds check: pad rows with `padded`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        address, vector = _address(context, builder, row, *values)
        return builder.load(address, align=4, typ=vector)

    return (LanesType(row.dtype)(row, types.intp), emit) if _is_row(row) else None


class _VolatileStore(ir.StoreInstr):
    """A volatile store. LLVM would turn one that changes only some lanes into a masked store,
    which takes AMD's CPUs a dozen cycles in place of one."""

    def descr(self, buffer: list[str]) -> None:
        super().descr(buffer)
        buffer[-1] = buffer[-1].replace("store", "store volatile", 1)


@intrinsic
def store(typing: Any, row: Any, start: Any, lanes: Any) -> Any:
    """row[start : start + WIDTH] = lanes."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, row, *values[:2])[0]
        builder.store(values[2], address, align=4).__class__ = _VolatileStore

    fits = _is_row(row) and lanes == LanesType(row.dtype)
    return (types.void(row, types.intp, lanes), emit) if fits else None


@intrinsic
def where(typing: Any, mask: Any, a: Any, b: Any) -> Any:
    """As numpy.where. One of `a` and `b` may be a scalar."""
    kind = _common(a, b)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        yes = broadcast(context, builder, values[1], a, kind)
        return builder.select(values[0], yes, broadcast(context, builder, values[2], b, kind))

    return (kind(mask, a, b), emit) if kind else None


@intrinsic
def full(typing: Any, like: Any, value: Any) -> Any:
    """`value` in every lane, with the precision of `like`, which is lanes or an array."""
    kind = LanesType(like.dtype)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return broadcast(context, builder, values[1], value, kind)

    return kind(like, value), emit


@intrinsic
def total(typing: Any, lanes: Any) -> Any:
    """The sum over the lanes, always in the same order."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        terms = [builder.extract_element(values[0], ir.IntType(32)(i)) for i in range(WIDTH)]
        while len(terms) > 1:
            terms = [builder.fadd(a, b) for a, b in zip(terms[::2], terms[1::2], strict=True)]
        return terms[0]

    return lanes.dtype(lanes), emit


@intrinsic
def first_lane(typing: Any, mask: Any, value: Any) -> Any:
    """The number of the first lane in which `mask` has that value, or WIDTH if there is none."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.bitcast(values[0], ir.IntType(WIDTH))
        bits = builder.select(values[1], bits, builder.not_(bits))
        zeros = builder.cttz(bits, ir.IntType(1)(0))
        return builder.zext(zeros, context.get_value_type(types.intp))

    return types.intp(mask, types.boolean), emit


@intrinsic
def as_bits(typing: Any, lanes: Any) -> Any:
    """The bit patterns of floats, as unsigned integers."""
    kind = LanesType(types.Integer.from_bitwidth(lanes.dtype.bitwidth, signed=False))
    return kind(lanes), _reinterpret


@intrinsic
def from_bits(typing: Any, lanes: Any) -> Any:
    """The inverse of `as_bits`."""
    return LanesType(getattr(types, f"float{lanes.dtype.bitwidth}"))(lanes), _reinterpret


def _reinterpret(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    return builder.bitcast(values[0], context.get_value_type(signature.return_type))


@intrinsic
def to_float(typing: Any, integers: Any, like: Any) -> Any:
    """Integers below 2**31 as floats with the precision of `like`."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        narrow = builder.trunc(values[0], ir.VectorType(ir.IntType(32), WIDTH))
        return builder.sitofp(narrow, context.get_value_type(signature.return_type))

    return LanesType(like.dtype)(integers, like), emit


@intrinsic
def is_single(typing: Any, like: Any) -> Any:
    """Whether `like` has single precision. A constant, so a branch on it costs nothing."""
    return types.boolean(like), lambda *_: ir.IntType(1)(like.dtype == types.float32)


@intrinsic
def sqrt(typing: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = values[0].type
        name = f"llvm.sqrt.v{WIDTH}f{lanes.dtype.bitwidth}"
        shape = ir.FunctionType(vector, [vector])
        return builder.call(cgutils.get_or_insert_function(builder.module, shape, name), values)

    return lanes(lanes), emit
