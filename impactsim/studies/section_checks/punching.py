"""Punching of a flat slab at a column's head, with no shear reinforcement."""

import math
from typing import NamedTuple

from impactsim.base.constants import MPA
from impactsim.base.errors import InputError
from impactsim.scenario.codes import eurocode2
from impactsim.scenario.codes.grades import PARTIAL_FACTORS, characteristic_strength
from impactsim.scenario.codes.long_term import aged
from impactsim.scenario.defaults.column import resolve_concrete
from impactsim.scenario.frame_members import floor_reaction, frame_of
from impactsim.scenario.resolved import Concrete
from impactsim.scenario.schema import Scenario, Slab
from impactsim.structure.member import Member

SUDDEN_SHARE = 0.85  # of the static capacity, in the tests of Trekin, Krylov and Andrian (2024)
POSITIONS = "inner", "edge", "corner"  # by the number of free edges


class Resistance(NamedTuple):
    """What the slab takes by one method, in N, and the formula with its numbers."""

    static: float
    sudden: float
    working: str


class Head(NamedTuple):
    """A column where it meets the slab. A circle counts as the square of the same perimeter."""

    sides: tuple[float, float]
    circular: bool
    position: str


class Punching(NamedTuple):
    """The slab's resistances by method, and the forces on this column and on its worse neighbour."""

    resistances: dict[str, Resistance]
    own: float
    neighbour: float  # after this column's loss
    neighbour_sudden: float
    position: str
    neighbour_position: str
    neighbour_resistances: dict[str, Resistance]


def reduced_pyramid(slab: Slab, concrete: Concrete, head: Head) -> Resistance:
    """The resistance of the pyramid's compressed zone alone (Trekin, Krylov and Andrian 2024).

    The angles are the steepest seen, which give least. A face at a free edge carries nothing.
    """
    shear = 0.75 * math.sqrt(concrete.strength * concrete.tensile_strength)
    faces, corners = (
        eurocode2.perimeter_in_slab(head.sides, head.position),
        eurocode2.corner_share(head.position),
    )

    def force(share: float, degrees: float) -> float:
        zone = share * slab.effective_depth
        spread = 4 * corners * zone / math.tan(math.radians(degrees))
        return 0.66 * slab.lateral_gain * shear * zone * (faces + spread)

    working = (
        f"k1·k2·Rsh·x·(u + {4 * corners:g}·x·cot α), with k1 = 0.66, k2 = {slab.lateral_gain:g}, "
        f"Rsh = {shear / MPA:.2f} MPa and u = {faces * 1e3:.0f} mm. "
        "Static: x = 0.46·h0 and α = 45°. Sudden: 0.36·h0 and 52°"
    )
    return Resistance(force(0.46, 45), force(0.36, 52), working)


def eurocode(slab: Slab, concrete: Concrete, head: Head) -> Resistance:
    """The resistance by EN 1992-1-1, 6.4."""
    depth, gamma_c = slab.effective_depth, PARTIAL_FACTORS.get(concrete.values or "", (1.0,))[0]
    f_ck = characteristic_strength(concrete.strength, concrete.grade, concrete.values)
    stress = eurocode2.v_rd_c(f_ck, depth, slab.reinforcement, gamma_c)
    control, face = (
        perimeter(head.sides, depth, head.position) for perimeter in (eurocode2.u_1_reduced, eurocode2.u_0)
    )
    crushing = eurocode2.v_rd_max(f_ck, concrete.strength) * face * depth
    force = min(stress * control * depth, crushing)
    working = (
        f"vRd,c·u1·d, with fck = {f_ck / MPA:.1f} MPa, k = {eurocode2.size_factor(depth):.2f}, "
        f"γc = {gamma_c:g}, vRd,c = {stress / MPA:.3f} MPa and "
        f"u1{'' if head.position == 'inner' else '*'} = {control * 1e3:.0f} mm; "
        f"at most 0.4·ν·fcd·u0·d = {crushing / 1e3:.0f} kN"
    )
    return Resistance(force, SUDDEN_SHARE * force, working)


def sp63(slab: Slab, concrete: Concrete, head: Head) -> Resistance:
    """The resistance by SP 63.13330, 8.1.46, on a perimeter h0/2 from the column."""
    corners = (math.pi if head.circular else 4) * eurocode2.corner_share(head.position)
    control = eurocode2.perimeter_in_slab(head.sides, head.position) + corners * slab.effective_depth
    force = concrete.tensile_strength * control * slab.effective_depth
    working = f"Rbt·u·h0, with Rbt = {concrete.tensile_strength / MPA:.2f} MPa and u = {control * 1e3:.0f} mm"
    return Resistance(force, SUDDEN_SHARE * force, working)


METHODS = {"Reduced pyramid": reduced_pyramid, "EN 1992-1-1, 6.4": eurocode, "SP 63.13330, 8.1.46": sp63}


def _columns(scenario: Scenario, slab: Slab) -> tuple[tuple[float, str], list[tuple[float, str]]]:
    """The force on this column and its position; and the same for each neighbour, before the loss."""
    if scenario.frame is None:
        own = slab.force or scenario.loads.axial, slab.position or "inner"
        return own, [own, own]
    frame = frame_of(scenario)
    force, last = slab.force or scenario.loads.axial / len(frame.storeys), len(frame.bays) + 1
    at_end = int(frame.lost in (1, last))
    edges = POSITIONS.index(slab.position) if slab.position else at_end
    on_facade = min(max(edges - at_end, 0), 1)  # then the whole frame stands at the slab's edge
    beside = [
        (
            force * floor_reaction(frame, line) / floor_reaction(frame, frame.lost),
            POSITIONS[on_facade + (line in (1, last))],
        )
        for line in (frame.lost - 1, frame.lost + 1)
        if 1 <= line <= last
    ]
    return (force, POSITIONS[edges]), beside


def check_punching(scenario: Scenario) -> Punching | None:
    """The punching check of the scenario's `slab`, or None if it has none."""
    if (slab := scenario.slab) is None:
        return None
    member = Member.of(scenario)
    concrete = member.column.concrete
    if slab.concrete:
        concrete = aged(resolve_concrete(slab.concrete, ("slab", "concrete")))
    (own, position), beside = _columns(scenario, slab)
    if own <= 0:
        raise InputError("nothing bears on the slab. Give its `force`, or an axial load", ("slab",))
    scale, added = math.pi / 4 if member.circular else 1.0, own / len(beside)
    sides = scale * member.width, scale * member.depth

    def resistances(position: str) -> dict[str, Resistance]:
        head = Head(sides, member.circular, position)
        return {name: method(slab, concrete, head) for name, method in METHODS.items()}

    before, place = max(
        beside,
        key=lambda other: (other[0] + added) / eurocode2.u_1_reduced(sides, slab.effective_depth, other[1]),
    )
    return Punching(
        resistances(position), own, before + added, before + 2 * added, position, place, resistances(place)
    )
