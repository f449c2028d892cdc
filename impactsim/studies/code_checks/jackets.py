"""What a jacket adds to a section in bending, and to AASHTO's web."""

import math

from impactsim.base.arrays import Array
from impactsim.capacity.section.jacket_fibres import new_steel, wrap_confinement
from impactsim.scenario.resolved import Jacket
from impactsim.structure.member import Member
from impactsim.studies.code_checks.section import Layer, PlainSection
from impactsim.studies.code_checks.working import Line
from impactsim.studies.figures import mm, mm2, mpa

DEVELOPMENT = 40  # diameters, within which a jacket's bars do not count at a free end
CASING_SHARE = 0.5  # of its yield strength, along the member; it is also a hoop
WRAP_FACTOR = 0.95  # ψf of ACI 440.2R


def working_stretch(member: Member, jacket: Jacket) -> tuple[float, float]:
    """The heights between which a jacket counts in bending.

    A concrete jacket's bars go on into a support at the member's end. A casing stops short of it.
    """
    if jacket.type == "steel":
        return jacket.start + member.depth, jacket.to - member.depth
    length = DEVELOPMENT * jacket.bars.diameter if jacket.bars else 0.0
    return jacket.start + length * (jacket.start > 0), jacket.to - length * (jacket.to < member.length)


def jacket_at(member: Member, z: float) -> Jacket | None:
    """The jacket that counts in bending at a height. A patch is part of the section itself."""
    found = ((own, *working_stretch(member, own)) for own in member.jackets if own.type != "patch")
    return next((own for own, low, high in found if low <= z <= high), None)


def with_jacket(section: PlainSection, member: Member, jacket: Jacket, toward: Array) -> PlainSection:
    """The section with a wrap's confinement, a casing's steel, or a concrete jacket's concrete and bars."""
    if jacket.type == "frp":
        gain = WRAP_FACTOR * wrap_confinement(member, jacket)[0]
        line = Line("The wrap adds ψf·3.3·κa·fl to the concrete's strength", "ACI 440.2R, 12.1", mpa(gain))
        return section._replace(
            confined=1 + gain / member.column.concrete.strength, working=(*section.working, line)
        )
    # Weaker new concrete counts as a thinner layer of the old. Stronger counts as the old.
    strength = jacket.concrete.strength if jacket.concrete else 0.0
    growth = jacket.growth * min(strength / member.column.concrete.strength, 1.0)
    share, centre = CASING_SHARE if jacket.type == "steel" else 1.0, section.centre + growth
    added = [
        Layer(
            centre + x * toward[0] + y * toward[1],
            own.area,
            share * own.strength,
            share * own.strength,
            own.modulus,
        )
        for x, y, own in new_steel(member, jacket)
    ]
    layers = sorted([*(own._replace(depth=own.depth + growth) for own in section.layers), *added])
    words = f"{mm2(sum(own.area for own in added))} at {mpa(added[0].strength)}" if added else "none"
    return section._replace(
        width=section.width + 2 * growth,
        depth=section.depth + 2 * growth,
        centre=centre,
        layers=tuple(layers),
        working=(
            *section.working,
            Line("The jacket adds steel, and concrete on each face", words, mm(growth)),
        ),
    )


def as_one_web(section: PlainSection, jacket: Jacket, strength: float) -> PlainSection:
    """A section with its concrete jacket, whose hoops count among its stirrups of this yield `strength`."""
    assert jacket.stirrups is not None
    hoops, spacing = jacket.stirrups, jacket.stirrups.spacing
    legs = 2 * hoops.area * hoops.yield_strength / strength * (math.pi / 4 if section.circular else 1)
    return section._replace(legs=legs + section.legs * spacing / section.spacing, spacing=spacing)
