"""The concrete of each hexahedron, as a law is told of it."""

import numpy as np
from scipy.spatial import KDTree

from impactsim.base.arrays import Array
from impactsim.fe.materials.law import Law, Material, Shared
from impactsim.fe.model.bond_zone import bonded_share
from impactsim.scenario.codes.grades import peak_strain
from impactsim.scenario.resolved import Concrete
from impactsim.structure.jackets import JACKET
from impactsim.structure.layout import ConcreteState
from impactsim.structure.member import Member
from impactsim.structure.mesh.fineness import relative_sizes
from impactsim.structure.mesh.solid import Solid

GAUGE = 1 / 8  # of the depth
MOST_HOOPED = 0.4  # of the cover, so that the loss of the rest still frees the bars


def plain_material(concrete: Concrete, sizes: Array) -> Material:
    """Sound concrete without bars, in elements whose edges are the rows of `sizes`."""
    ones, strength = np.ones(len(sizes)), concrete.strength or 0.0
    return Material(
        concrete.modulus * ones,
        concrete.poisson,
        strength * ones,
        (concrete.tensile_strength or 0.0) * ones,
        (concrete.fracture_energy or 0.0) * ones,
        concrete.aggregate_size,
        sizes,
        strength,
        concrete.modulus,
        peak_strain(strength),
    )


def tie_pressure(member: Member) -> float:
    """The mean pressure of yielding stirrups on the core (Mander, Priestley and Park 1988)."""
    if (stirrups := member.column.stirrups) is None or member.wall:
        return 0.0
    front, back, side = member.cage
    wrap = stirrups.diameter + member.bars[0].diameter
    depth, width = back - front + wrap, 2 * side + wrap
    clear = stirrups.spacing - stirrups.diameter
    share = max(1 - clear / (2 * depth), 0) * max(1 - clear / (2 * width), 0)
    force = share * stirrups.area * stirrups.yield_strength / stirrups.spacing
    return force * min(member.legs_along(0) / width, member.legs_along(1) / depth)


def within_cage(member: Member, x: Array, y: Array) -> Array:
    """Whether each point lies in the core, inside the outer bars."""
    if not member.bars:
        return np.ones(x.shape, bool)
    front, back, side = member.cage
    margin = 0.005 * member.depth
    if member.circular:
        return np.asarray(np.hypot(x, y) < side + 2 * margin)
    return np.asarray((x > front - margin) & (x < back + margin) & (np.abs(y) < side + margin))


def _hooped(member: Member, solid: Solid) -> Array:
    """The share of the cover beside each element that lies between the bars' centres and the real stirrups.

    The model's stirrups pass through the bars' centres, so it would otherwise spall a part of the core.
    """
    if (stirrups := member.column.stirrups) is None:
        return np.zeros(len(solid.cells))
    x, y = solid.centres.T[:2]
    nearest = KDTree([(bar.x, bar.y) for bar in member.bars]).query(solid.centres[:, :2])[1]
    shares = np.array(
        [(bar.diameter + stirrups.diameter) / 2 / member.inset(bar.x, bar.y) for bar in member.bars]
    )
    return np.asarray(np.minimum(shares, MOST_HOOPED)[nearest] * (member.inset(x, y) > 0))


def _wrapped(member: Member, solid: Solid, zones: ConcreteState) -> Array:
    """Old cover that a jacket holds in place."""
    z, wrapped = solid.centres[:, 2], np.zeros(len(solid.cells), bool)
    for jacket in member.jackets:
        wrapped |= (jacket.type != "patch") & (z > jacket.start) & (z < jacket.to)
    return np.asarray(wrapped & (zones.zone < JACKET))


def element_properties(member: Member, solid: Solid, zones: ConcreteState, law: Law) -> Array:
    """The rows of constants for each element, with corrosion and jackets worked in."""
    sound, core = (
        plain_material(member.column.concrete, solid.sizes),
        within_cage(member, *solid.centres.T[:2]),
    )
    cover = ~core & ~_wrapped(member, solid, zones)
    material = sound._replace(
        modulus=sound.modulus * zones.modulus,
        strength=sound.strength * zones.strength,
        # Weathered concrete loses all strengths alike. In stronger concrete, tensile ones rise more slowly.
        tensile_strength=sound.tensile_strength * np.minimum(zones.strength, zones.strength ** (2 / 3)),
        fracture_energy=sound.fracture_energy * np.minimum(zones.strength, zones.strength**0.18),
        gauge=GAUGE * member.depth,
        reinforced=bool(member.bars),
        rate_effects=member.scenario.analysis.rate_effects,
        cover=cover,
        # Rust splits the cover off through the bars' centres.
        hooped=cover * _hooped(member, solid) * np.minimum(zones.strength, 1),
        tie_pressure=core * tie_pressure(member),
        bonded=np.outer(bonded_share(member, solid), (0, 0, 1)),
        relative_size=relative_sizes(member, solid),
    )
    rows = law.rows(material)
    rows[:, Shared.CAST_LATER] = zones.zone >= JACKET
    return rows
