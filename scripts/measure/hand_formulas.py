"""What a code or a hand calculation gives for a tested member, with no safety factors."""

import math

from impactsim import Scenario
from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.scenario.codes import eurocode2
from impactsim.structure.member import Member
from impactsim.structure.variants import pushed, under_any_axial
from measure.series import Row, Test


def by_section(case: Scenario) -> float:
    """The section method's static capacity: plane sections in bending, and EN 1992-1-1 in shear."""
    return SectionMethod(under_any_axial(case)).capacity(case.loads.axial).static


def by_eurocode(row: Row) -> float:
    """A beam's total load by EN 1992-1-1, 6.2.2 and 6.2.3, with their gain for a load near the support."""
    width, depth, strength = row["width"] / 1e3, row["effective_depth"] / 1e3, row["strength"] * 1e6
    clear = (row["shear_span"] - (row.get("load_plate", 0) + row.get("support_plate", 0)) / 2) / 1e3
    clear = min(max(clear, depth / 2), 2 * depth)
    concrete = eurocode2.v_rd_c(strength, depth, row["bar_area"] / 1e6 / (width * depth), 1.0)
    ties = 0.75 * clear / depth * row.get("tie_ratio", 0) * (row.get("tie_yield") or 0) * 1e4
    stress = min(max(concrete, ties) * 2 * depth / clear, 0.5 * eurocode2.nu(strength) * strength)
    return 2 * stress * width * depth


def by_critical_crack(row: Row) -> float:
    """A slender beam's shear in N by Muttoni and Fernández Ruiz (2008), for one load and grains of 16 mm."""
    width, depth, strength, area = (row[key] for key in ("width", "effective_depth", "strength", "bar_area"))
    stiffness = 20 / strength ** (1 / 3) * area / (width * depth)  # n·ρ, with Ec = 10 GPa·∛fc
    neutral = depth * stiffness * (math.sqrt(1 + 2 / stiffness) - 1)
    at_bars = (row["shear_span"] - depth / 2) / (area * 200e3 * (depth - neutral / 3))  # strain for 1 N
    opening = 120 * at_bars * (0.6 * depth - neutral) / (depth - neutral) * depth / 32
    uncracked = width * depth * math.sqrt(strength) / 3
    return (math.sqrt(1 + 4 * opening * uncracked) - 1) / (2 * opening)  # V = uncracked / (1 + opening·V)


def by_hand(test: Test) -> float:
    """The peak force of a tested member."""
    return (
        by_eurocode(test.row) if test.table in ("slender_beams", "short_beams") else by_section(test.scenario)
    )


def travel_by_energy(case: Scenario) -> float:
    """The travel over which the static capacity takes the energy that a striker keeps as it hits."""
    member, striker = Member.of(case), case.loads.transverse.striker
    moving = member.column.concrete.density * member.area * member.span / 3
    energy = 0.5 * (striker.mass * striker.velocity) ** 2 / (striker.mass + moving)
    return energy / force if (force := by_section(pushed(case))) else math.inf
