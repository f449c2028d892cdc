"""The knots along a member, whose motions keep their true mass where the rest is scaled."""

import numpy as np

from impactsim.base.arrays import Array
from impactsim.fe.simd.lanes import WIDTH
from impactsim.fe.simd.memory import aligned_zeros
from impactsim.fe.solver.mass_scaling import MOTIONS
from impactsim.fe.solver.system import Dof, Knots, Nodes, Plates
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid

SPACING = 0.5  # depths, so that the knots can follow a hinge or a short shear span
_LEAST_ELEMENTS = 2  # between two knots; nearer ones would vibrate as fast as the mesh
_MOST_INTERVALS = 48
_BLOCKS, _MANY_NODES = 12, 18_000  # twelve divide evenly among two, three, four or six threads
_HELD = 1e4  # the mass that stands for a support, over the member's
_OUT_OF_PLANE = np.array([False, True, False, True, False, True])  # motions that a half model cannot make


def knot_heights(member: Member, solid: Solid) -> Array:
    """The heights of the knots, evenly from end to end."""
    spacing = max(SPACING * member.depth_along_impact, _LEAST_ELEMENTS * float(solid.sizes[:, 2].max()))
    return np.linspace(0, member.length, np.clip(round(member.length / spacing), 1, _MOST_INTERVALS) + 1)


def _between(heights: Array, z: Array) -> tuple[Array, Array]:
    """The knot below each height, and the share of the one above."""
    place = np.interp(z, heights, np.arange(len(heights)))
    below = np.minimum(place.astype(int), len(heights) - 2)
    return below, place - below


def _following(points: Array, upper: Array) -> Array:
    """(points, 6, 12): how points move and turn with the motions of the knots below and above them."""
    rigid, (x, y) = np.tile(np.eye(MOTIONS), (len(points), 1, 1)), points.T[:2]
    rigid[:, 0, 5], rigid[:, 1, 5], rigid[:, 2, 3], rigid[:, 2, 4] = -y, x, y, -x
    return np.concatenate([rigid * (1 - upper)[:, None, None], rigid * upper[:, None, None]], axis=2)


def _pairs(below: Array, upper: Array, nodes: Nodes, knots: int) -> tuple[Array, Array, Array]:
    """The `start`, `knot` and `share` of `Knots`."""
    (real,) = np.nonzero(nodes.mass)
    pack, lane = np.divmod(np.tile(real, 2), WIDTH)
    pairs, pair = np.unique(pack * knots + np.r_[below[real], below[real] + 1], return_inverse=True)
    share = aligned_zeros((len(pairs), WIDTH), nodes.mass.dtype)
    share[pair, lane] = np.r_[1 - upper[real], upper[real]]
    return np.searchsorted(pairs // knots, np.arange(len(nodes.mass) // WIDTH + 1)), pairs % knots, share


def _of_free_nodes(positions: Array, below: Array, upper: Array, nodes: Nodes, knots: int) -> Array:
    """The mass matrix that the knots' motions get from the nodes which no plate holds."""
    masses = np.zeros((MOTIONS * knots, MOTIONS * knots))
    for knot in range(knots - 1):
        (own,), both = np.nonzero(below == knot), slice(MOTIONS * knot, MOTIONS * (knot + 2))
        moves = _following(positions[own], upper[own])[:, :3].reshape(-1, 2 * MOTIONS)
        free = nodes.mass[own] * (nodes.mobility[:, own] > 0)
        masses[both, both] += moves.T @ (free.T.reshape(-1, 1) * moves)
    return masses


def _on_plates(heights: Array, positions: Array, plates: Plates) -> Array:
    """(plates, 6, motions): how each plate moves and turns with the knots."""
    centres = positions[plates.node[plates.start[:-1]]] - plates.arm[plates.start[:-1]]
    below, upper = _between(heights, centres[:, 2])
    found = np.zeros((len(centres), MOTIONS, MOTIONS * len(heights)))
    for own, knot, following in zip(found, below, _following(centres, upper), strict=True):
        own[:, MOTIONS * knot : MOTIONS * (knot + 2)] = following
    return found


def _inverse(masses: Array, allowed: Array) -> Array:
    """The inverse of a mass matrix, among the `allowed` motions that have any mass."""
    size = np.sqrt(np.diag(masses))
    per = np.divide(1, size, where=allowed & (size > 0), out=np.zeros_like(size))
    scale = np.outer(per, per)
    return np.asarray(scale * np.linalg.pinv(scale * masses, rcond=1e-10, hermitian=True))


def _sums(nodes: Nodes, motions: int) -> Array:
    """Room for the `sums` of `Knots`. A small mesh runs on one thread, and is spared adding up blocks."""
    return aligned_zeros((_BLOCKS if len(nodes.mass) > _MANY_NODES else 1, motions, WIDTH), nodes.mass.dtype)


def make_knots(heights: Array, positions: Array, nodes: Nodes, plates: Plates, half: bool = False) -> Knots:
    """The knots at some heights, with the masses of these nodes and of these plates on their supports."""
    below, upper = _between(heights, positions[:, 2])
    lever = aligned_zeros((2, len(nodes.mass)), nodes.mass.dtype)
    lever[:, : len(positions)] = positions.T[:2]
    on_plates = _on_plates(heights, positions, plates)
    of_plates = np.full(on_plates.shape[:2], _HELD * float(nodes.mass.sum()))
    np.divide(1, plates.mobility, where=plates.mobility > 0, out=of_plates[:, : Dof.COUNT])
    masses = _of_free_nodes(positions, below, upper, nodes, len(heights))
    masses += np.einsum("pf,pfi,pfj->ij", of_plates, on_plates, on_plates)
    return Knots(
        *_pairs(below, upper, nodes, len(heights)),
        lever,
        on_plates,
        _inverse(masses, np.tile(~(_OUT_OF_PLANE & half), len(heights))),
        _sums(nodes, len(masses)),
        *np.zeros((2, len(masses))),
    )


def no_knots(nodes: Nodes) -> Knots:
    """The knots of a system whose mass is not scaled."""
    none, rows = np.zeros(0, np.int64), np.zeros((0, WIDTH), nodes.mass.dtype)
    plates, mobility = np.zeros((0, 0, 0)), np.zeros((0, 0))
    return Knots(none, none, rows, rows, plates, mobility, _sums(nodes, 0), *np.zeros((2, 0)))
