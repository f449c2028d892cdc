"""What a law leaves for the stresses that vary across an element."""

from impactsim.fe.materials.crushing import pressures
from impactsim.fe.simd.algebra import Matrix, Vector, compose
from impactsim.fe.simd.lanes import Lanes, maximum, minimum
from impactsim.fe.simd.tracing import formula

BENDING_FLOOR = 0.01  # of the tensile strength; keeps loose nodes from drifting


@formula
def bending_reserve(stress: Vector, axes: Matrix, lost: Vector, tensile: Lanes, strength: Lanes) -> Vector:
    """For each element axis, how far the stress may vary before one side cracks or crushes.

    `stress` is principal, along `axes`. `lost` is the share of the tensile strength that each has lost.
    """
    p = pressures(stress)
    room = maximum(strength - p[2], 0.15 * p[2])
    principal = (
        tensile * (1 + BENDING_FLOOR - lost[0]) + minimum(p[0], room),
        tensile * (1 + BENDING_FLOOR - lost[1]) + minimum(p[1], room),
        tensile * (1 + BENDING_FLOOR - lost[2]) + minimum(p[2], room),
    )
    reserve = compose(principal, axes)
    return reserve[0], reserve[1], reserve[2]
