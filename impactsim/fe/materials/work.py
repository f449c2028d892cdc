"""The dissipation of a law that has no potential from which to take it."""

from impactsim.base.arrays import Array
from impactsim.fe.simd.algebra import Tensor, contract, tensor_add
from impactsim.fe.simd.lanes import Lanes, maximum
from impactsim.fe.simd.memory import get, get6, put, put6
from impactsim.fe.simd.tracing import formula

BALANCE_ROWS = 14


@formula
def dissipated_by_balance(strain: Tensor, stress: Tensor, stored: Lanes, state: Array, row: int) -> Lanes:
    """This step's dissipation, as the work done less the energy stored.

    It keeps `BALANCE_ROWS` rows from `row` on: the last strain and stress, the work, and the dissipation.
    A point's dissipation never falls below zero, so one that gives back more than it took unbalances the run.
    """
    moved = tensor_add(strain, get6(state, row), -1.0)
    work = get(state, row + 12) + 0.5 * contract(tensor_add(stress, get6(state, row + 6), 1.0), moved)
    before, dissipated = get(state, row + 13), maximum(work - stored, 0.0)
    put6(state, row, strain)
    put6(state, row + 6, stress)
    put(state, row + 12, work)
    put(state, row + 13, dissipated)
    return dissipated - before
