"""How fine a mesh must be, and what becomes of a patch that is shorter than its elements."""

import numpy as np

from impactsim.base.arrays import Array
from impactsim.scenario.fields import replaced
from impactsim.scenario.resolve import default_mesh_size
from impactsim.scenario.resolved import Patch
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid

FEWEST_IN_DEPTH = 4  # elements; docs/meshes.md has the measurement


def coarsest_size(member: Member) -> float:
    """The largest element size on which a verdict can rest."""
    return min(member.depth_along_impact, member.length) / FEWEST_IN_DEPTH


def is_too_coarse(member: Member, imported: Solid | None = None) -> bool:
    """Whether the member's mesh is too coarse for a verdict. An elastic member has none to give."""
    size = float(np.median(imported.sizes.prod(axis=1))) ** (1 / 3) if imported else member.scenario.mesh.size
    return member.column.concrete.can_fail and size > 1.001 * coarsest_size(member)


def relative_sizes(member: Member, solid: Solid) -> Array:
    """Each element's size over that of the default mesh, on which the model was validated; at most 1."""
    mesh = member.scenario.mesh
    # A flat element counts by its long side: bars that gripped for its thin side would overrate the member.
    sizes = solid.sizes.max(axis=1) if mesh.file else np.full(len(solid.cells), mesh.size)
    shares = sizes / default_mesh_size(member.column)
    return np.where(shares < 0.99, shares, 1.0)


def as_meshed(member: Member) -> Member:
    """The member with every patch at least one element long: a shorter one could fall between samples."""
    size = min(member.scenario.mesh.size, member.length)

    def stretched(patch: Patch) -> Patch:
        low, high = member.extent(patch)
        if high - low > 0.999 * size:
            return patch
        return replaced(patch, at=min(max((low + high) / 2, size / 2), member.length - size / 2), height=size)

    patches = tuple(map(stretched, member.scenario.corrosion))
    return (
        member
        if patches == member.scenario.corrosion
        else Member(replaced(member.scenario, corrosion=patches))
    )
