"""A steel casing's yield surface.

Its hoops and its lengthwise strips are separate bars in the model, but one plate in the column. Where one
is stretched and the other shortened, they share the strength that von Mises gives them.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from impactsim.base.arrays import Array
from impactsim.fe.elements.beam import BarState, Half
from impactsim.fe.simd.lanes import WIDTH
from impactsim.fe.solver.system import Bars
from impactsim.structure.jackets import biaxial_share
from impactsim.structure.mesh.cage import Chain, at_nodes


class Casing(NamedTuple):
    """The points at which a casing's hoops cross its strips."""

    nodes: Array  # (2, points): the hoop's node and the strip's, counted through all chains
    strength: Array
    modulus: Array

    def update_strengths(self, bars: Bars) -> None:
        """Give hoops and strips the strength that the other leaves, from their present strains.

        The stress is taken to point the way the strain does, so this needs no history of its own.
        """
        pack, lane = np.divmod(self.nodes, WIDTH)
        halves = (bars.state[pack, half + BarState.LAGGED_STRAIN, lane] for half in (0, BarState.COUNT))
        real = [bars.joints[pack, half + Half.AREA, lane] > 0 for half in (0, Half.COUNT)]
        stress = np.average(list(halves), axis=0, weights=real) * self.modulus / self.strength
        hoop, strip = stress
        stress /= np.maximum(np.sqrt(hoop**2 - hoop * strip + strip**2), 1)
        left = np.where(hoop * strip < 0, biaxial_share(np.abs(stress[::-1])), 1.0)
        for half in (0, Half.COUNT):
            bars.joints[pack, half + Half.STRENGTH, lane] = left * self.strength


def find_casing(chains: list[Chain]) -> Casing | None:
    """The crossings of all casings, or None where there are none."""
    hoops, strips = (
        np.flatnonzero(at_nodes(chains, [chain.casing and chain.stirrup == hoop for chain in chains]))
        for hoop in (True, False)
    )
    if not len(strips):
        return None
    points = np.vstack([chain.points for chain in chains])
    distance, nearest = KDTree(points[strips]).query(points[hoops])
    nodes = np.array([hoops, strips[nearest]])[:, distance < 1e-6]
    steel = at_nodes(chains, [(chain.steel[0].strength, chain.steel[0].modulus) for chain in chains])
    return Casing(nodes, *steel[nodes[0]].T)
