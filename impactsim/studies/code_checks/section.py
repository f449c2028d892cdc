"""A section as a checker takes it: a plain outline, less the cover that corrosion has spoilt."""

import math
from typing import NamedTuple

import numpy as np

from impactsim.base.arrays import Array
from impactsim.capacity.section.shear import legs_force
from impactsim.scenario.cross_section import NORMALS
from impactsim.scenario.ties import spacing_at
from impactsim.structure.member import Member
from impactsim.studies.code_checks.working import Line
from impactsim.studies.figures import mm

_SAMPLES = 2000


class Layer(NamedTuple):
    """The bars at one depth under the compressed face."""

    depth: float
    area: float
    strength: float
    pull: float  # the stress that a lap can pass
    modulus: float


class Strengths(NamedTuple):
    """The characteristic strengths, and the partial factor on the concrete's. That on steel is one."""

    concrete: float
    tension: float
    stirrups: float
    gamma_c: float

    @property
    def design(self) -> float:
        """The concrete's design strength."""
        return self.concrete / self.gamma_c


class PlainSection(NamedTuple):
    """A rectangle or a circle. Depths run from its compressed face."""

    circular: bool
    width: float
    depth: float
    centre: float  # the depth of the member's axis
    hollow: tuple[float, float]  # width and depth
    layers: tuple[Layer, ...]
    legs: float  # the area of one stirrup's legs along the shear, at their full strength
    spacing: float
    working: tuple[Line, ...] = ()
    confined: float = 1.0  # the factor on the concrete's strength in bending

    def block(self, depth: float) -> tuple[float, float]:
        """The area within a depth of the compressed face, and the depth of its centroid."""
        top = self.centre - self.hollow[1] / 2
        area, moment = self._part(self.width, self.depth, depth)
        void, own = self._part(*self.hollow, depth - top)
        return area - void, (moment - own - void * top) / max(area - void, 1e-12)

    def _part(self, width: float, height: float, depth: float) -> tuple[float, float]:
        """The area of an outline down to a depth, and its first moment about the top."""
        depth, radius = min(max(depth, 0.0), height), height / 2
        if not (self.circular and depth):
            return width * depth, width * depth**2 / 2
        angle = math.acos(1 - depth / radius)
        area = radius**2 * (angle - math.sin(angle) * math.cos(angle))
        return area, area * radius - 2 / 3 * (radius * math.sin(angle)) ** 3

    @property
    def area(self) -> float:
        """The whole area of the concrete."""
        return self.block(self.depth)[0]

    @property
    def pulled(self) -> tuple[float, float]:
        """The area of the bars beyond the axis, and the depth of their centroid."""
        layers = [own for own in self.layers if own.depth > self.centre + 1e-6]
        area = sum(own.area for own in layers)
        return area, sum(own.area * own.depth for own in layers) / area if area else 0.8 * self.depth


def _lost_cover(member: Member, face: str, z: float) -> float:
    """The thickness of sound concrete that is as strong as what a face has lost, to a millimetre."""
    (nx, ny), half = NORMALS[face], (member.depth if NORMALS[face][0] else member.width) / 2
    reach = member.wall or half
    places = half - reach * (np.arange(_SAMPLES) + 0.5) / _SAMPLES
    left = member.concrete_at(nx * places, ny * places, z).strength
    return min(round(reach * float(np.mean(1 - np.minimum(left, 1))), 3), 0.9 * reach)


def plain_section(member: Member, z: float, toward: Array) -> PlainSection:
    """The section at height z. `toward` points in plan from its compressed face to its stretched one."""
    lost, axis = (
        {face: _lost_cover(member, face, z) for face in NORMALS},
        int(abs(toward[1]) > abs(toward[0])),
    )
    if member.circular:
        lost = dict.fromkeys(lost, max(lost.values()))
    faces = sorted(NORMALS, key=lambda face: float(np.dot(NORMALS[face], toward)))
    (top, *sides, bottom), sizes = (lost[face] for face in faces), (member.depth, member.width)
    depth, width, centre = sizes[axis] - top - bottom, sizes[1 - axis] - sum(sides), sizes[axis] / 2 - top

    areas: dict[tuple[float, ...], float] = {}
    for bar in member.bars:
        steel = member.bar_at(bar, z)
        at = round(centre + bar.x * toward[0] + bar.y * toward[1], 4)
        key = at, steel.strength, round(min(steel.pull, steel.strength)), steel.modulus
        areas[key] = areas.get(key, 0.0) + steel.area
    layers = tuple(Layer(key[0], area, *key[1:]) for key, area in sorted(areas.items()))

    legs = 0.0
    if ties := member.column.stirrups:
        legs = float(legs_force(member, z, axis, np.ones(1))[0]) / ties.yield_strength
    working = (
        Line("Width b, less lost cover", f"{mm(sizes[1 - axis])} − {mm(sum(sides))}", mm(width)),
        Line("Depth h, less lost cover", f"{mm(sizes[axis])} − {mm(top)} − {mm(bottom)}", mm(depth)),
    )
    hollow = member.hollow[::-1] if axis else member.hollow
    spacing = spacing_at(member.column, z)
    return PlainSection(member.circular, width, depth, centre, hollow, layers, legs, spacing, working)
