"""Moving lanes to and from arrays. Nothing here checks bounds."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numpy.typing import DTypeLike

from impactsim.base.arrays import Array
from impactsim.fe.simd.compiler import inline
from impactsim.fe.simd.lanes import WIDTH, Lanes, LanesType, spread
from impactsim.fe.simd.tracing import formula, primitive

_CACHE_LINE = 64


def aligned_zeros(shape: tuple[int, ...], dtype: DTypeLike) -> Array:
    """Zeros that start on a cache line, so that no row of lanes straddles two."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.zeros(size + _CACHE_LINE, np.uint8)
    start = -raw.ctypes.data % _CACHE_LINE
    return raw[start : start + size].view(dtype).reshape(shape)


def aligned_copy(array: Array) -> Array:
    """A copy that starts on a cache line."""
    copy = aligned_zeros(array.shape, array.dtype)
    copy[:] = array
    return copy


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    array = signature.args[0]
    data = context.make_array(array)(context, builder, args[0]).data
    start = context.cast(builder, args[1], signature.args[1], types.intp)
    pointer = context.get_value_type(LanesType(array.dtype)).as_pointer()
    return builder.bitcast(builder.gep(data, [start]), pointer)


@primitive
def load(array: Any, start: Any) -> Any:
    """WIDTH consecutive items, from a flat index into a contiguous array."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(_address(context, builder, signature, args), align=4)

    return LanesType(array.dtype)(array, start), emit


@primitive
def store(array: Any, start: Any, value: Any) -> Any:
    """Write lanes to consecutive items, from a flat index into a contiguous array."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = spread(context, builder, args[2], signature.args[2], LanesType(array.dtype))
        builder.store(lanes, _address(context, builder, signature, args), align=4)
        return context.get_dummy_value()

    return types.none(array, start, value), emit


@primitive
def _touch(array: Any, start: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        byte, flag = ir.IntType(8).as_pointer(), ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [byte, flag, flag, flag])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        address = builder.bitcast(_address(context, builder, signature, args), byte)
        builder.call(hint, [address, flag(0), flag(2), flag(1)])
        return context.get_dummy_value()

    return types.none(array, start), emit


@inline
def prefetch(blocks: Array, first: int, rows: int) -> None:
    """Ask for rows that will soon be needed. Asking past the end is harmless."""
    for row in range(first, first + rows):
        _touch(blocks, row * WIDTH)


@formula
def get(block: Array, row: int) -> Lanes:
    """One row of a block, which is an array of shape (rows, WIDTH)."""
    return load(block, row * WIDTH)


@formula
def put(block: Array, row: int, value: Lanes) -> None:
    """Write one row of a block."""
    store(block, row * WIDTH, value)


@formula
def accumulate(array: Array, start: int, value: Lanes) -> None:
    """Add lanes to consecutive items."""
    store(array, start, load(array, start) + value)


@formula
def get3(block: Array, row: int) -> tuple[Lanes, Lanes, Lanes]:
    """Three rows of a block, as a vector."""
    return get(block, row), get(block, row + 1), get(block, row + 2)


@formula
def put3(block: Array, row: int, value: tuple[Lanes, ...]) -> None:
    """Write a vector to three rows of a block."""
    put(block, row, value[0])
    put(block, row + 1, value[1])
    put(block, row + 2, value[2])


@formula
def get6(block: Array, row: int) -> tuple[Lanes, ...]:
    """Six rows of a block, as a tensor."""
    return get3(block, row) + get3(block, row + 3)


@formula
def put6(block: Array, row: int, value: tuple[Lanes, ...]) -> None:
    """Write a tensor to six rows of a block."""
    put3(block, row, value)
    put3(block, row + 3, (value[3], value[4], value[5]))
