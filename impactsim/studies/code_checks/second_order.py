"""The buckling load with which each code magnifies a column's moments."""

import math

from impactsim.scenario.codes import eurocode2
from impactsim.structure.elastic_line import ElasticLine
from impactsim.studies.code_checks.section import Strengths
from impactsim.studies.code_checks.working import Line
from impactsim.studies.figures import kn, mm

CRACKED = 0.3  # of the uncracked stiffness: AASHTO's 0.4·EI with its φK of 0.75. It stands for SP 63's too


def effective_length(line: ElasticLine) -> float:
    """The length of the pinned column that buckles under the same load."""
    return math.pi / math.sqrt(line.plain.buckling()[0])


def buckling_load(line: ElasticLine, code: str, strengths: Strengths, axis: int) -> tuple[float, Line]:
    """The load NB for deflection along x (`axis` 0) or y, and the line that gives it."""
    member, uncracked = line.member, float(line.critical_loads[axis])
    if code != "en-1992":
        formula = f"NB = {CRACKED}·Ncr, with Ncr uncracked"
        return CRACKED * uncracked, Line(formula, f"{CRACKED} · {kn(uncracked)}", kn(CRACKED * uncracked))
    inertia, steel = member.inertias[axis], member.column.steel
    concrete = member.column.concrete.modulus * inertia
    bars = steel.modulus * sum(bar.area * (bar.x, bar.y)[axis] ** 2 for bar in member.bars) if steel else 0.0
    length = effective_length(line)
    ratio = max(member.scenario.loads.axial, 0.0) / (member.area * strengths.design)
    k_c = eurocode2.k_c(strengths.concrete, ratio, length / math.sqrt(inertia / member.area))
    # As a share of the uncracked stiffness, so that corrosion and springs count as they do there.
    share = (k_c * concrete / eurocode2.GAMMA_CE + bars) / (concrete + bars)
    return share * uncracked, Line(
        "NB, with EI = Kc·Ecd·Ic + Es·Is (5.21), as a share of the uncracked Ncr",
        f"Kc = {k_c:.3f} at l0 = {mm(length)}: {share:.3f} · {kn(uncracked)}",
        kn(share * uncracked),
    )
