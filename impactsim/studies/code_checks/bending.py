"""A section's moment resistance under an axial load, by plane sections and a rectangular stress block."""

from typing import NamedTuple

from impactsim.scenario.codes import aashto, eurocode2
from impactsim.scenario.codes.grades import limit_strains
from impactsim.studies.code_checks.section import Layer, PlainSection, Strengths
from impactsim.studies.code_checks.working import Line, Resistance
from impactsim.studies.figures import kn, knm, mm, mm2, mpa

_LISTED = 13  # layers of bars; more are given as their sum


class StressBlock(NamedTuple):
    """A code's concrete at failure."""

    clause: str
    stress: float
    reach: float  # its depth over the neutral axis's
    crushing_strain: float
    squash_strain: float  # where the whole section shortens evenly
    axial_share: float = 1.0  # of its squash load, that a section may carry


def stress_block(code: str, strengths: Strengths, circular: bool, spiral: bool) -> StressBlock:
    """The block that a code prescribes."""
    if code == "aashto":
        share, reach = aashto.stress_block(strengths.concrete)
        return StressBlock(
            "5.6.2", share * strengths.concrete, reach, 0.003, 0.003, aashto.axial_share(spiral)
        )
    if code == "sp-63":
        return StressBlock("8.1.14", strengths.concrete, 0.8, 0.0035, 0.002)
    (share, reach), (peak, crushing, _) = (
        eurocode2.stress_block(strengths.concrete),
        limit_strains(strengths.concrete),
    )
    narrowing = 0.9 if circular else 1.0
    return StressBlock("6.1", narrowing * share * strengths.design, reach, crushing, peak)


def moment_resistance(section: PlainSection, block: StressBlock, axial: float) -> Resistance:
    """The moment about the member's axis; zero where the axial load alone is too much."""
    block = block._replace(stress=block.stress * section.confined)
    pivot = (1 - block.squash_strain / block.crushing_strain) * section.depth

    def stress(layer: Layer, x: float) -> float:
        curvature = block.crushing_strain / x if x <= section.depth else block.squash_strain / (x - pivot)
        return min(max(layer.modulus * curvature * (x - layer.depth), -layer.pull), layer.strength)

    def force(x: float) -> float:
        bars = sum(layer.area * stress(layer, x) for layer in section.layers)
        return block.stress * section.block(block.reach * x)[0] + bars

    low, x = 1e-6 * section.depth, 100 * section.depth
    squash = force(x)
    if block.axial_share < 1:  # AASHTO's Po leaves out the concrete that the bars displace
        squash = block.axial_share * (squash - block.stress * sum(layer.area for layer in section.layers))
    if not force(low) < axial < squash:
        most = squash if axial > 0 else force(low)
        return Resistance(0.0, block.clause, [Line("The axial load alone is over", "", kn(abs(most)))])
    for _ in range(30):
        middle = (low * x) ** 0.5
        low, x = (middle, x) if force(middle) < axial else (low, middle)

    area, centroid = section.block(block.reach * x)
    forces = [
        (layer, layer.area * stress(layer, x), section.centre - layer.depth) for layer in section.layers
    ]
    concrete, arm = block.stress * area, section.centre - centroid
    bars = sum(own * lever for _, own, lever in forces)
    value = max(concrete * arm + bars, 0.0)
    lines = [
        Line(f"Neutral axis x, where the forces add up to N; ε = {block.crushing_strain:.4f}", "", mm(x)),
        Line(
            f"Concrete, over {block.reach:.3g}·x: stress · area · arm",
            f"{mpa(block.stress)} · {mm2(area)} · {mm(arm)}",
            knm(concrete * arm),
        ),
    ]
    if len(forces) > _LISTED:
        lines.append(Line(f"Bars, in {len(forces)} layers", f"with {kn(axial - concrete)} in all", knm(bars)))
    else:
        lines += [
            Line(
                f"Bars {mm(layer.depth)} deep: stress · area · arm",
                f"{mpa(own / layer.area)} · {mm2(layer.area)} · {mm(lever)}",
                knm(own * lever),
            )
            for layer, own, lever in forces
        ]
    return Resistance(value, block.clause, [*lines, Line("The resistance is their sum", "", knm(value))])
