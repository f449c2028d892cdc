"""Gathers displacements for the element kernels, and adds their forces to the nodes."""

from impactsim.base.arrays import Array
from impactsim.fe.elements.beam import joint_forces
from impactsim.fe.elements.hexahedron import Account, Corners, hexahedron_forces
from impactsim.fe.simd.algebra import Vector
from impactsim.fe.simd.compiler import routine
from impactsim.fe.simd.lanes import WIDTH, like
from impactsim.fe.simd.memory import accumulate, load, prefetch
from impactsim.fe.simd.tracing import formula
from impactsim.fe.solver.system import Bars, Nodes, Solids

_CACHED_PACKS = 1000  # the history of more may not stay in the cache, and is fetched ahead


@formula
def _gather(u: Array, starts: Array, force: Array) -> Corners:
    """Differences are taken in double precision, so that a large travel costs no digits."""
    origin = load(u, starts[0])
    return like(0.0, force), *(like(load(u, starts[corner]) - origin, force) for corner in range(1, 8))


@formula
def _scatter(force: Array, starts: Array, forces: tuple[Corners, Corners, Corners]) -> None:
    rows = force[0], force[1], force[2]
    for corner in range(8):
        start = starts[corner]
        for axis, row in enumerate(rows):
            accumulate(row, start, forces[axis][corner])


@routine
def _copy_in(nodes: Nodes, table: Array, u: Array, force: Array) -> None:
    for axis in range(3):
        for corner in range(8):
            for lane in range(WIDTH):
                u[axis, corner * WIDTH + lane] = nodes.displacement[axis, table[corner, lane]]
                force[axis, corner * WIDTH + lane] = 0.0


@routine
def _copy_out(nodes: Nodes, table: Array, force: Array) -> None:
    for axis in range(3):
        for corner in range(8):
            for lane in range(WIDTH):
                nodes.force[axis, table[corner, lane]] += force[axis, corner * WIDTH + lane]


@routine
def solid_forces(
    solids: Solids,
    nodes: Nodes,
    slab: int,
    scratch: tuple[Array, Array, Array],
    rate_scale: float,
    record: bool,
) -> None:
    """A pack with scattered nodes goes through `scratch`, laid out as if they were consecutive."""
    for pack in range(solids.slabs[slab], solids.slabs[slab + 1]):
        starts, u, force = solids.starts[pack], nodes.displacement, nodes.force
        table = -1 - starts[0]
        if table >= 0:
            starts, u, force = scratch
            _copy_in(nodes, solids.tables[table], u, force)
        corners = _gather(u[0], starts, force), _gather(u[1], starts, force), _gather(u[2], starts, force)
        shape, properties = solids.shape[solids.kinds[pack, 0]], solids.properties[solids.kinds[pack, 1]]
        blocks = shape, properties, solids.state[pack], solids.account[pack]
        if len(solids.starts) > _CACHED_PACKS:
            prefetch(solids.state, (pack + 2) * solids.state.shape[1], solids.state.shape[1])
            prefetch(solids.account, (pack + 2) * Account.COUNT, Account.ERODED_ENERGY)
        forces = hexahedron_forces(corners, blocks, solids.rule, rate_scale, record)
        _scatter(force, starts, forces)
        if table >= 0:
            _copy_out(nodes, solids.tables[table], force)


@formula
def _relative(u: Array, node: int, force: Array) -> Vector:
    """The next node's displacement less this one's."""
    return (
        like(load(u[0], node + 1) - load(u[0], node), force),
        like(load(u[1], node + 1) - load(u[1], node), force),
        like(load(u[2], node + 1) - load(u[2], node), force),
    )


@routine
def bar_forces(bars: Bars, nodes: Nodes, rate_scale: float) -> None:
    """Add the forces of all bars to their nodes."""
    for pack in range(len(bars.joints)):
        node = bars.first_node + pack * WIDTH
        behind, ahead = joint_forces(
            _relative(nodes.displacement, node - 1, nodes.force),
            _relative(nodes.displacement, node, nodes.force),
            bars.joints[pack],
            bars.state[pack],
            rate_scale,
        )
        for axis in range(3):
            accumulate(nodes.force[axis], node - 1, -behind[axis])
            accumulate(nodes.force[axis], node, behind[axis] - ahead[axis])
            accumulate(nodes.force[axis], node + 1, ahead[axis])
