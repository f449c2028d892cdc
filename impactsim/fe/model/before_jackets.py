"""The member before its jackets are built: they follow the preload, and carry none of it."""

from typing import Any

import numpy as np

from impactsim.base.arrays import Array
from impactsim.fe.elements.beam import Half
from impactsim.fe.materials.law import Shared
from impactsim.fe.simd.lanes import WIDTH
from impactsim.fe.simd.memory import aligned_copy
from impactsim.fe.solver.system import System
from impactsim.structure.jackets import JACKET
from impactsim.structure.mesh.cage import Chain, at_nodes
from impactsim.structure.mesh.solid import Solid


def before_jackets(
    system: System, solid: Solid, zone: Array, slot: Array, chains: list[Chain]
) -> dict[str, Any]:
    """The parts of the system that differ during the preload, when no jacket is there yet.

    New concrete is absent, and new steel yields at no stress. Both share their history with `system`.
    """
    parts: dict[str, Any] = {}
    if (new := zone >= JACKET).any():
        solids, mobility = system.solids, aligned_copy(system.nodes.mobility)
        properties, kinds = aligned_copy(solids.properties[solids.kinds[:, 1]]), solids.kinds.copy()
        properties[slot[new] // WIDTH, Shared.ABSENT, slot[new] % WIDTH] = 1
        kinds[:, 1] = np.arange(len(kinds))
        mobility[:, np.setdiff1d(solid.cells[new], solid.cells[~new])] = 0
        parts = {
            "solids": solids._replace(properties=properties, kinds=kinds),
            "nodes": system.nodes._replace(mobility=mobility),
        }
    if any(chain.jacket for chain in chains):
        (node,) = np.nonzero(at_nodes(chains, [chain.jacket for chain in chains]))
        joints = aligned_copy(system.bars.joints)
        for row in (Half.STRENGTH, Half.GAIN, Half.PER_ULTIMATE):
            joints[node // WIDTH, row, node % WIDTH] = joints[
                node // WIDTH, Half.COUNT + row, node % WIDTH
            ] = 0
        parts["bars"] = system.bars._replace(joints=joints)
    return parts
