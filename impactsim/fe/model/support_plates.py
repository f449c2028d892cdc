"""Supports as rigid plates."""

import math
from typing import NamedTuple

import numpy as np

from impactsim.base.arrays import Array
from impactsim.fe.model import loading
from impactsim.fe.solver.system import Dof, Nodes, Plates
from impactsim.scenario.supports import Restraint
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid

ROLLER_FREQUENCY = 0.3  # of the mesh's highest, for a plate on its roller


class PlateSpec(NamedTuple):
    """The nodes that a rigid plate holds, and its support."""

    nodes: Array
    centre: Array
    restraint: Restraint


def _bearing(member: Member, solid: Solid, support: Restraint, bow: Array) -> PlateSpec:
    """A plate on the face that is away from the hit. It ends at the nodes nearest to its edges.

    It turns about its centre, so it needs nodes on both sides of that. Otherwise it would be a knife's edge.
    """
    x, z = (solid.nodes @ member.turn)[:, ::2].T
    face = np.flatnonzero(x > x.max() - 1e-6)
    past, held = z[face] - support.at, np.ones(len(face), bool)
    for away in (past, -past):
        reach = min(away[away > 1e-6], key=lambda own: abs(own - support.bearing / 2), default=0.0)
        held &= away <= reach + 1e-6
    return PlateSpec(face[held], np.array([bow[0] + x.max(), bow[1], support.at]), support)


def _anchors_bars(member: Member, support: Restraint) -> bool:
    """Whether bars run on into the support, as at an end or a clamp. Over a pin, only bond holds them."""
    slack = member.scenario.mesh.size / 2
    return bool(support.turning) or not slack < support.at < member.length - slack


def plate_specs(
    member: Member, solid: Solid, positions: Array, bar_nodes: Array, bow: Array
) -> list[PlateSpec]:
    """One for each support, from the base up, and last one at the top. `bow` is at those heights."""
    supports = [*member.supports, Restraint(member.length, "free", 0.0, 0.0)]
    needed = member.is_loaded_on_top or member.column.top_mass or member.heights[-1] > 0.99 * member.length
    if not needed or supports[-2].at >= member.length - 0.1 * float(np.median(solid.sizes)):
        supports.pop()
    specs, taken = [], np.zeros(0, int)
    for support, offset in zip(supports, bow, strict=False):
        if support.bearing:
            specs.append(_bearing(member, solid, support, offset))
            continue
        nodes = loading.section_nodes(solid, support.at)
        low, high = solid.nodes[nodes, 2].min() - 1e-6, solid.nodes[nodes, 2].max() + 1e-6
        z = positions[bar_nodes, 2]
        held = bar_nodes[(z > low) & (z < high) & _anchors_bars(member, support)]
        nodes = np.setdiff1d(np.concatenate([nodes, held]), taken)
        taken = np.concatenate([taken, nodes])
        specs.append(PlateSpec(nodes, np.array([*offset, support.at]), support))
    return specs


def make_plates(
    specs: list[PlateSpec], positions: Array, nodes: Nodes, copies: int = 1, hinges: bool = False
) -> Plates:
    """The plates, restrained only by the plane of symmetry. Their nodes leave the free motion.

    Where `hinges` can form, a plate holds only its middle nodes across the load, lest it confine them.
    """
    arms, mobility = [np.zeros((0, 3))], np.zeros((len(specs), Dof.COUNT))
    for index, spec in enumerate(specs):
        arms.append(positions[spec.nodes] - spec.centre)
        mass = nodes.mass[spec.nodes].astype(float)
        x, y, z = mass @ arms[-1] ** 2
        across = np.abs(arms[-1][:, 1])
        middle = across <= (across.min() + 0.08 * across.max() if hinges else math.inf)
        mobility[index] = 1 / np.array([mass.sum(), mass[middle].sum(), mass.sum(), y + z, x + z])
        nodes.mobility[::2, spec.nodes] = nodes.mobility[1, spec.nodes[middle]] = 0
    if copies == 2:
        mobility[:, [Dof.Y, Dof.ABOUT_X]] = 0
    start = np.cumsum([0, *(len(spec.nodes) for spec in specs)])
    members = np.concatenate([np.zeros(0, np.int64), *(spec.nodes for spec in specs)])
    lifts = np.array([spec.restraint.kind == "roller" for spec in specs], bool)
    return Plates(start, members, lifts, np.vstack(arms), mobility, *np.zeros((11, *mobility.shape)))


def restrain(
    plates: Plates,
    restraints: list[Restraint],
    copies: int,
    highest: float,
    unscaled: float,
    preloaded: bool,
    top_mass: float = 0.0,
) -> Plates:
    """The same plates on their supports. Above the lowest, axial restraint acts only once `preloaded`.

    `highest` is the mesh's frequency as it is computed, and `unscaled` that with its true masses.
    """
    spring, added = np.zeros((2, *plates.mobility.shape))
    for index, (_, kind, sideways, turning, axial, _, mass) in enumerate(restraints):
        axial = axial or math.inf if index == 0 else axial if preloaded else 0.0
        spring[index] = np.array([sideways, sideways, axial, turning, turning]) / copies
        added[index, [Dof.X, Dof.Y]] = mass / copies
        if kind == "roller":
            stiffest = (ROLLER_FREQUENCY * unscaled) ** 2 / plates.mobility[index, Dof.X]
            spring[index, Dof.X] = min(spring[index, Dof.X], stiffest)
    free = np.isfinite(spring) & (plates.mobility > 0)
    spring = np.where(free, spring, 0.0)
    added += 2 * spring / highest**2  # so that no spring, however stiff, shortens the stable step
    added[-1, : Dof.Z + 1] += top_mass / copies
    return plates._replace(
        mobility=free * plates.mobility / (1 + added * plates.mobility), added=added, spring=spring
    )
