"""A barrier for threads inside compiled code, far cheaper than a parallel loop a step."""

import sys
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from impactsim.base.arrays import Array
from impactsim.fe.simd.compiler import inline
from impactsim.fe.simd.tracing import primitive

# Then sleep, in case there are more threads than free cores. Yielding would lose a whole time slice.
_SPINS = 200_000
_SLEEP, _PAUSE = ("Sleep", 0) if sys.platform == "win32" else ("usleep", 10)


@primitive
def next_ticket(counter: Any) -> Any:
    """Add one to a shared int64, and return what it was. No two threads get the same."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(counter)(context, builder, args[0]).data
        return builder.atomic_rmw("add", data, ir.IntType(64)(1), "acq_rel")

    return types.int64(counter), emit


@primitive
def _arrivals(counter: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(counter)(context, builder, args[0]).data
        return builder.load_atomic(data, "acquire", 8)

    return types.int64(counter), emit


@primitive
def _give_way() -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind = ir.FunctionType(ir.IntType(32), [ir.IntType(32)])
        sleep = cgutils.get_or_insert_function(builder.module, kind, _SLEEP)
        return builder.call(sleep, [ir.IntType(32)(_PAUSE)])

    return types.int32(), emit


@inline
def wait_until(counter: Array, goal: int) -> None:
    """Return once a shared int64 has reached a goal."""
    spins = 0
    while _arrivals(counter) < goal:
        spins += 1
        if spins > _SPINS:
            _give_way()


@inline
def wait_for_all(counter: Array, threads: int) -> None:
    """Return once every thread has arrived. `counter` is one int64 that starts at zero."""
    if threads > 1:
        wait_until(counter, (next_ticket(counter) // threads + 1) * threads)
