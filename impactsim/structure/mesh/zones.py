"""What corrosion leaves of the concrete in each element."""

import numpy as np

from impactsim.base.arrays import Array
from impactsim.structure.layout import ConcreteState
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import BATCH, Solid, shape_functions

MOSTLY_GONE = 0.5  # the share of an element that is left, at or under which it counts as spalled
_COUNT = 256
# No two samples share a coordinate, so a layer's share of an element changes in steps of 1/256.
_SAMPLES = shape_functions((np.outer(np.arange(_COUNT), [1, 99, 27]) % _COUNT + 0.5) * 2 / _COUNT - 1)
_CENTRE = np.full((1, 8), 1 / 8)


def _sample(member: Member, solid: Solid, cells: Array, weights: Array) -> ConcreteState:
    corners = solid.nodes[cells]
    x, y, z = np.moveaxis(weights @ corners, -1, 0)
    if member.circular:  # a point inside an element lies within the arc that its nodes follow
        outermost = np.hypot(*solid.nodes[:, :2].T).max()
        outermost /= 1 + max((jacket.growth for jacket in member.jackets), default=0) / (member.depth / 2)
        radius = np.hypot(corners[..., 0], corners[..., 1]) @ weights.T * member.depth / 2 / outermost
        stretch = radius / np.maximum(np.hypot(x, y), 1e-12)
        x, y = x * stretch, y * stretch
    return member.concrete_at(x, y, z)


def zones_of(member: Member, solid: Solid) -> ConcreteState:
    """The zone at each element's centre, and its mean strength and modulus."""
    count = len(solid.cells)
    found = ConcreteState(np.zeros(count, np.int32), *np.ones((3, count)))
    near = np.zeros(count, bool)
    for patch in member.scenario.corrosion:
        near |= np.abs(solid.centres[:, 2] - patch.at) < (patch.height + solid.sizes[:, 2]) / 2
    near |= member.growth_at(solid.centres[:, 2]) > 0
    for batch in np.array_split(np.flatnonzero(near), int(near.sum()) // BATCH + 1) if near.any() else ():
        found.zone[batch] = _sample(member, solid, solid.cells[batch], _CENTRE).zone[:, 0]
        for means, samples in zip(
            found[1:], _sample(member, solid, solid.cells[batch], _SAMPLES)[1:], strict=True
        ):
            means[batch] = samples.mean(axis=1).round(9)
    return found
