"""Shear resistance by EN 1992-1-1:2004, 6.2, with the scenario's strengths."""

import math

import numpy as np
from numpy.typing import ArrayLike

from impactsim.arrays import Array
from impactsim.constants import MPA
from impactsim.scenario.grades import PARTIAL_FACTORS
from impactsim.scenario.member import Member
from impactsim.scenario.ties import spacing_at
from impactsim.section.fibres import FibreSection
from impactsim.section.jacket_fibres import jacket_ties

# Of the effective depth (9.2.2); a crack can pass between stirrups that are further apart.
WIDEST_SPACING = 0.75


def _legs_force(member: Member, z: float, axis: int, left: Array) -> Array:
    """Of one stirrup. A leg is no use unless it is anchored at both ends, so the worst part of it counts."""
    assert member.column.stirrups is not None
    ends, sides = (("front", "back"), ("left", "right"))[:: -1 if axis else 1]

    def force(*faces: str) -> Array:
        assert member.column.stirrups is not None
        leg = member.steel_at(member.column.stirrups.area, frozenset(faces), z, True)
        return leg.area * leg.strength * (left if member.patches_on(frozenset(faces), z) else 1 + 0 * left)

    # An inner hoop that lies round a hollow would tear its cover off, unless it is straight.
    inner_hoops = 0 if member.circular else 2 * (len(member.loops) - 1)
    legs = sum(leg.along(axis) for leg in member.legs)
    total = force(*ends, sides[0]) + force(*ends, sides[1])
    total += (legs and legs * force(*ends)) + (inner_hoops and inner_hoops * force())
    return np.asarray(total * (math.pi / 4 if member.circular else 1))


def shear_resistances(
    member: Member,
    bare: FibreSection,
    z: float,
    axial: float,
    side: int = 1,
    axis: int = 0,
    stirrups_left: ArrayLike = (1.0,),
) -> Array:
    """For each of `stirrups_left`, a further factor on the area of the corroded stirrups.

    The shear runs along x (`axis` 0) or y, and the bars on that axis's `side` are in tension. A jacket's
    hoops add to the column's own resistance across a crack at 45°, until the struts crush.
    """
    own = _unjacketed(member, bare, z, axial, side, axis, np.asarray(stirrups_left))
    jacket = next((jacket for jacket in member.jackets_at(z) if jacket.type != "patch"), None)
    if jacket is None:
        return own
    height = (member.depth, member.width)[axis]
    lever, strength = (
        0.8 * (height + 2 * jacket.growth),
        float(np.average(bare.concrete.strength, weights=bare.concrete.area)),
    )
    web = min(member.area / height, 2 * (member.wall or math.inf)) * strength
    web += 2 * jacket.growth * jacket.concrete.strength if jacket.concrete else 0.0
    hoops = lever * jacket_ties(jacket) * (math.pi / 4 if member.circular else 1)
    return np.asarray(own + np.clip(0.3 * (1 - min(strength / MPA, 125) / 250) * web * lever - own, 0, hoops))


def _unjacketed(
    member: Member, section: FibreSection, z: float, axial: float, side: int, axis: int, left: Array
) -> Array:
    """The larger of the concrete's own resistance and that of the best truss."""
    concrete, bars = member.column.concrete, section.bars
    strength = float(np.average(section.concrete.strength, weights=section.concrete.area))
    safety = PARTIAL_FACTORS.get(concrete.values or "", (1.0,))[0]
    characteristic = strength * safety / MPA
    height, places = (member.depth, member.width)[axis], side * np.array([bar[axis] for bar in member.bars])
    pulled = places > 1e-9 if np.abs(places).max() > 1e-9 else bars.area > 0
    placed = pulled if pulled.any() else places < 0  # with no tension bars, the depth mirrors the others'
    depth = height / 2 + abs(float(np.average(places[placed], weights=bars.area[placed])))
    width = min(member.area / height, 2 * (member.wall or math.inf))

    size = min(1 + math.sqrt(0.2 / depth), 2)
    ratio = min(float(bars.area[pulled].sum()) / (width * depth), 0.02)
    plain = max(
        0.18 / safety * size * (100 * ratio * characteristic) ** (1 / 3),
        0.035 * size**1.5 * math.sqrt(characteristic),
    )
    alone = max(plain * MPA + 0.15 * min(axial / member.area, 0.2 * strength), 1.0) * width * depth
    spacing = spacing_at(member.column, z)
    if spacing > WIDEST_SPACING * (height / 2 + np.abs(places).max()) + 1e-9:
        return np.full(len(left), alone)
    ties = _legs_force(member, z, axis, left) / spacing
    struts = width * 0.6 * (1 - min(characteristic, 125) / 250) * strength
    cot = np.sqrt(np.clip(struts / ties - 1, 1, 2.5**2))
    return np.asarray(np.maximum(alone, 0.9 * depth * np.minimum(ties * cot, struts / (cot + 1 / cot))))
