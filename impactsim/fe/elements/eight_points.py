"""The hexahedron with eight points and mean dilatation (after Nagtegaal, Parks and Rice): a slow reference.

It needs no hourglass springs. The part of the strain that varies is that of a box of the element's size.
"""

import math

from impactsim.base.arrays import Array
from impactsim.fe.elements.hourglass import Modes
from impactsim.fe.materials.calling import respond
from impactsim.fe.simd.algebra import Matrix, Tensor, Vector, add, combine, dot, rows, scale, tensor_add
from impactsim.fe.simd.compiler import routine
from impactsim.fe.simd.lanes import Lanes
from impactsim.fe.simd.tracing import formula

POINTS = 8
_GAUSS = 1 / math.sqrt(3)


@formula
def _deviator(t: Tensor) -> Tensor:
    mean = (t[0] + t[1] + t[2]) * (1 / 3)
    return t[0] - mean, t[1] - mean, t[2] - mean, t[3], t[4], t[5]


@formula
def _slopes(modes: Modes, per_size: Vector, at: Vector) -> Matrix:
    """What the hourglass modes add, at natural coordinates, to the derivative along each element axis."""
    (xy, yz, xz, xyz), (a, b, c), (px, py, pz) = modes, at, per_size
    return (
        combine((xy, xz, xyz), (px * b, px * c, px * b * c)),
        combine((xy, yz, xyz), (py * a, py * c, py * a * c)),
        combine((yz, xz, xyz), (pz * b, pz * a, pz * a * b)),
    )


@formula
def _varying_strain(axes: Matrix, slopes: Matrix) -> Tensor:
    (a, b, c), (x, y, z) = axes, slopes
    shears = dot(a, y) + dot(b, x), dot(b, z) + dot(c, y), dot(a, z) + dot(c, x)
    return _deviator((dot(a, x), dot(b, y), dot(c, z)) + scale(shears, 0.5))


@formula
def _add_point(
    sums: tuple[Modes, Matrix],
    stress: Tensor,
    frame: tuple[Matrix, Matrix, Vector],
    at: Vector,
    volume: Lanes,
) -> tuple[Modes, Matrix]:
    """The forces on the modes and on the turning axes, with one more point's."""
    (forces, turning), (axes, slopes, per_size), (a, b, c) = sums, frame, at
    s = [scale(row, volume) for row in rows(_deviator(stress))]
    x, y, z = (scale(combine(axes, s[k]), per_size[k]) for k in range(3))
    shares = (b, a, 0.0), (0.0, c, b), (c, 0.0, a), (b * c, a * c, a * b)
    xy, yz, xz, xyz = (add(forces[k], combine((x, y, z), shares[k])) for k in range(4))
    first, second, third = (add(turning[k], combine(slopes, s[k])) for k in range(3))
    return (xy, yz, xz, xyz), (first, second, third)


@routine
def at_eight_points(
    strain: Tensor,
    shape: tuple[Modes, Matrix, Vector, Lanes],
    law: int,
    blocks: tuple[Array, Array],
    rate_scale: float,
) -> tuple[Tensor, Lanes, Lanes, tuple[Modes, Matrix]]:
    """The mean stress, the mean energies stored and dissipated, and the forces on modes and turning axes."""
    (modes, axes, per_size, volume), (properties, state) = shape, blocks
    zero, each = 0.0 * volume, len(state) // POINTS
    none = zero, zero, zero
    mean, stored, dissipated, sums = none + none, zero, zero, ((none, none, none, none), (none, none, none))
    for point in range(POINTS):
        at = _GAUSS * (2 * (point & 1) - 1), _GAUSS * ((point & 2) - 1), _GAUSS * ((point & 4) // 2 - 1)
        slopes = _slopes(modes, per_size, at)
        own = tensor_add(strain, _varying_strain(axes, slopes), 1.0)
        stress, _, held, spent = respond(law, own, properties, state[point * each :], rate_scale)
        sums = _add_point(sums, stress, (axes, slopes, per_size), at, volume * (1 / POINTS))
        mean = tensor_add(mean, stress, 1 / POINTS)
        stored, dissipated = stored + held * (1 / POINTS), dissipated + spent * (1 / POINTS)
    return mean, stored, dissipated, sums
