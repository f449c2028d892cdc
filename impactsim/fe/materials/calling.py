"""Compiles each law by itself, and lets kernels call it through its address.

So the solver is compiled once for all laws, and a new law compiles in a moment.
"""

import hashlib
import inspect
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import is_jitted
from numpy.typing import DTypeLike

from impactsim.fe.materials.law import Law, Shared
from impactsim.fe.simd.compiler import callback
from impactsim.fe.simd.lanes import WIDTH
from impactsim.fe.simd.memory import get6, put, put3, put6
from impactsim.fe.simd.tracing import formula, primitive

_EXCHANGED = 11  # rows: the strain goes in, and a `Response` comes out
_OWN_CONSTANTS = int(Shared.COUNT) * WIDTH
_respond: Any = None  # each copy of `_entry` has its own


@primitive
def _block(pointer: Any) -> Any:
    """The rows that start at an address. Nothing checks bounds, so it needs no length."""
    kind = types.Array(pointer.dtype, 1, "C")

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        array = context.make_array(kind)(context, builder)
        array.data = args[0]
        return array._getvalue()

    return kind(pointer), emit


def _entry(exchange: Any, constants: Any, state: Any, rate_scale: float) -> None:
    rows = _block(exchange)
    stress, reserve, stored, dissipated = _respond(
        get6(rows, 0), _block(constants), _block(state), rate_scale
    )
    put6(rows, 0, stress)
    put3(rows, 6, reserve)
    put(rows, 9, stored)
    put(rows, 10, dissipated)


def source_file(law: Law) -> Path:
    """The file in which a law's response is written."""
    return Path(inspect.getfile(getattr(law.respond, "py_func", law.respond)))


@cache
def _compiled(law: Law, precision: np.dtype[Any]) -> Any:
    respond = law.respond if is_jitted(law.respond) else formula(lambda *given: law.respond(*given))
    entry = FunctionType(_entry.__code__, globals() | {"_respond": respond})
    # Numba names its cached file after the function, and does not watch the law's own source.
    source = law.name.encode() + source_file(law).read_bytes()
    entry.__qualname__ = f"law_{hashlib.sha256(source).hexdigest()[:16]}"
    rows = types.CPointer(numba.from_dtype(precision))
    return callback(entry, types.void(rows, rows, rows, types.float64))


def address_of(law: Law, precision: DTypeLike) -> int:
    """Where the compiled law lies in this process's memory."""
    return int(_compiled(law, np.dtype(precision)).address)


@primitive
def respond(address: Any, strain: Any, constants: Any, state: Any, rate_scale: Any) -> Any:
    """The `Response` of the law at an address. `constants` is a block that starts with the `Shared` rows."""
    lanes = strain.dtype
    response = types.Tuple([strain, types.UniTuple(lanes, 3), lanes, lanes])

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        exchange = cgutils.alloca_once(builder, context.get_value_type(lanes), _EXCHANGED)
        rows = [cgutils.gep(builder, exchange, row) for row in range(_EXCHANGED)]
        for row, value in zip(rows, cgutils.unpack_tuple(builder, args[1]), strict=False):
            builder.store(value, row)
        own, history = (context.make_array(signature.args[k])(context, builder, args[k]).data for k in (2, 3))
        kind = ir.FunctionType(ir.VoidType(), [own.type] * 3 + [ir.DoubleType()])
        given = [builder.bitcast(exchange, own.type), cgutils.gep(builder, own, _OWN_CONSTANTS), history]
        builder.call(builder.inttoptr(args[0], kind.as_pointer()), [*given, args[4]])
        out = [builder.load(row) for row in rows]
        parts = [context.make_tuple(builder, response[k], part) for k, part in enumerate((out[:6], out[6:9]))]
        return context.make_tuple(builder, response, [*parts, *out[9:]])

    return response(types.intp, strain, constants, state, types.float64), emit
