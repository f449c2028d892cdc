"""Ties hold bar nodes to the concrete around them.

A tie is a stiff spring to a point in its host. With bond–slip it slides along the bar; once the
cover is lost it only keeps the bar out of the core, so that the bar can buckle outward.
"""

import math
from typing import NamedTuple

from impactsim.base.arrays import Array
from impactsim.fe.simd.compiler import inline, routine

# Model Code 2010, pull-out in good bond conditions; the rib spacing is taken as 10 mm.
PEAK_SLIP, PLATEAU_SLIP, RIB_SPACING, RESIDUAL_BOND = 1e-3, 2e-3, 10e-3, 0.4
_ADHESION = 0.2  # share of the bond strength that needs no slip


class Ties(NamedTuple):
    """The springs that hold bar nodes to the concrete, as arrays over them."""

    node: Array  # indices are unsigned, which spares a test for negative ones at every use
    start: Array  # tie k has the hosts start[k]:start[k + 1]
    host: Array
    weight: Array
    stiffness: Array
    bond: Array  # largest force along the bar; zero for perfect bond
    outward: Array  # (ties, 2): away from the core, in the section's plane
    # History:
    released: Array
    slip: Array
    largest_slip: Array
    force: Array  # (ties, 3)
    dissipated: Array


@inline
def bond_share(slip: float) -> float:
    """The share of the bond strength that acts at a slip."""
    if slip < PEAK_SLIP:
        return max(math.pow(slip / PEAK_SLIP, 0.4), _ADHESION)
    worn = (slip - PLATEAU_SLIP) / (RIB_SPACING - PLATEAU_SLIP)
    return 1.0 - (1.0 - RESIDUAL_BOND) * min(max(worn, 0.0), 1.0)


@inline
def _slide(ties: Ties, k: int, gap: float) -> float:
    """Let the tie slip along the member's axis, and return the gap that is left."""
    limit = ties.bond[k] * bond_share(ties.largest_slip[k]) / ties.stiffness[k]
    held = min(max(gap, -limit), limit)
    ties.slip[k] += gap - held
    ties.largest_slip[k] = max(ties.largest_slip[k], abs(ties.slip[k]))
    ties.dissipated[k] += ties.stiffness[k] * held * (gap - held)
    return held


@routine
def tie_forces(ties: Ties, u: Array) -> None:
    """Work out each tie's force from the displacements `u`."""
    for k in range(len(ties.node)):
        node = ties.node[k]
        x, y, z = u[0, node], u[1, node], u[2, node] - ties.slip[k]
        for j in range(ties.start[k], ties.start[k + 1]):
            host, weight = ties.host[j], ties.weight[j]
            x, y, z = x - weight * u[0, host], y - weight * u[1, host], z - weight * u[2, host]
        if ties.released[k]:
            inward = min(x * ties.outward[k, 0] + y * ties.outward[k, 1], 0.0)
            x, y, z = inward * ties.outward[k, 0], inward * ties.outward[k, 1], 0.0
        elif ties.bond[k] > 0.0:
            z = _slide(ties, k, z)
        stiffness = ties.stiffness[k]
        ties.force[k, 0], ties.force[k, 1], ties.force[k, 2] = (
            stiffness * x,
            stiffness * y,
            stiffness * z,
        )


@routine
def add_tie_forces(ties: Ties, force: Array, first: int, last: int) -> None:
    """Add the ties' forces to those bar nodes and hosts that lie in the range first:last."""
    for k in range(len(ties.node)):
        node, x, y, z = ties.node[k], ties.force[k, 0], ties.force[k, 1], ties.force[k, 2]
        if first <= node < last:
            force[0, node] += x
            force[1, node] += y
            force[2, node] += z
        for j in range(ties.start[k], ties.start[k + 1]):
            host, weight = ties.host[j], ties.weight[j]
            if first <= host < last:
                force[0, host] -= weight * x
                force[1, host] -= weight * y
                force[2, host] -= weight * z
