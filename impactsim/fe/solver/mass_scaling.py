"""Mass scaling that leaves the motion of the member as a beam alone.

The fastest motions, which set the time step, deform single elements. They are given more mass, and the
motions that `Knots` can follow keep their own. With M the true masses and Φ those motions, a force f gives

    acceleration = local·M⁻¹·f + (1 − local)·Φ·(Φᵀ·M·Φ)⁻¹·Φᵀ·f

where `local` is the clock's. So no system has to be solved for the nodes.
"""

from impactsim.base.arrays import Array
from impactsim.fe.simd.algebra import Vector
from impactsim.fe.simd.compiler import inline, kernel, routine
from impactsim.fe.simd.lanes import WIDTH, Lanes, like, total, where
from impactsim.fe.simd.memory import accumulate, get, load, put, store
from impactsim.fe.solver.system import Clock, Knots, Nodes, Plates

MOTIONS = 6  # of a knot: along x, y and z, and then about them


@inline
def _hand_to_knots(knots: Knots, pack: int, on_nodes: Vector, sums: Array) -> None:
    """Add a pack's forces, or its momenta, and their moments to one block's `sums` for its knots."""
    fx, fy, fz = on_nodes
    x, y = load(knots.lever[0], pack * WIDTH), load(knots.lever[1], pack * WIDTH)
    about_x, about_y, about_z = y * fz, -x * fz, x * fy - y * fx
    for pair in range(knots.start[pack], knots.start[pack + 1]):
        share, at = get(knots.share, pair), knots.knot[pair] * MOTIONS * WIDTH
        accumulate(sums, at, share * fx)
        accumulate(sums, at + WIDTH, share * fy)
        accumulate(sums, at + 2 * WIDTH, share * fz)
        accumulate(sums, at + 3 * WIDTH, share * about_x)
        accumulate(sums, at + 4 * WIDTH, share * about_y)
        accumulate(sums, at + 5 * WIDTH, share * about_z)


@inline
def _add_multiple(sums: Array, row: Array, factor: float) -> None:
    for k in range(len(sums)):
        sums[k] += factor * row[k]


@routine
def _move_knots(knots: Knots, on_plates: Array) -> None:
    """Turn the sums, and what the plates add to them, into the knots' `motion`."""
    loads, motion = knots.loads, knots.motion
    for k in range(len(loads)):
        summed = like(0.0, knots.sums)
        for block in range(len(knots.sums)):
            summed += get(knots.sums[block], k)
            put(knots.sums[block], k, 0.0)
        loads[k], motion[k] = total(summed), 0.0
    for plate in range(on_plates.shape[0]):
        for freedom in range(on_plates.shape[1]):
            if on_plates[plate, freedom] != 0.0:
                _add_multiple(loads, knots.plates[plate, freedom], on_plates[plate, freedom])
    for row in range(len(loads)):
        if knots.mobility[row, row] > 0.0:
            _add_multiple(motion, knots.mobility[row], loads[row])


@inline
def _unbalanced(nodes: Nodes, at: int, applied: Lanes, viscosity: float) -> Lanes:
    force = load(nodes.force, at)
    net = applied - force - viscosity * (force - load(nodes.last_force, at))
    return where(load(nodes.mobility, at) > 0.0, net, 0.0)


@inline
def first_pack(knots: Knots, nodes: Nodes, block: int) -> int:
    """The pack with which a block of nodes starts."""
    return block * (len(nodes.mass) // WIDTH) // len(knots.sums)


@routine
def load_knots(knots: Knots, nodes: Nodes, block: int, ramp: float, clock: Clock) -> None:
    """Sum this step's forces on one block of nodes."""
    count, viscosity, sums = len(nodes.mass), clock.beta / clock.step, knots.sums[block]
    for pack in range(first_pack(knots, nodes, block), first_pack(knots, nodes, block + 1)):
        x, y, z = pack * WIDTH, count + pack * WIDTH, 2 * count + pack * WIDTH
        weight = ramp * nodes.gravity * load(nodes.mass, x)
        forces = (
            _unbalanced(nodes, x, load(nodes.applied, x) + weight, viscosity),
            _unbalanced(nodes, y, load(nodes.applied, y), viscosity),
            _unbalanced(nodes, z, ramp * load(nodes.applied, z), viscosity),
        )
        _hand_to_knots(knots, pack, forces, sums)


@routine
def accelerate_knots(knots: Knots, plates: Plates) -> None:
    """Find the knots' acceleration under the summed forces, and what it gives the plates."""
    _move_knots(knots, plates.unbalanced)
    for plate in range(plates.carried.shape[0]):
        for freedom in range(plates.carried.shape[1]):
            carried = 0.0
            if plates.mobility[plate, freedom] > 0.0:
                for k in range(len(knots.motion)):
                    carried += knots.plates[plate, freedom, k] * knots.motion[k]
            plates.carried[plate, freedom] = carried


@routine
def carry_nodes(knots: Knots, nodes: Nodes, first: int, last: int) -> None:
    """Give the nodes of some packs the acceleration of their knots, as `nodes.carried`."""
    count, motion = len(nodes.mass), knots.motion
    for pack in range(first, last):
        along_x = along_y = along_z = about_x = about_y = about_z = like(0.0, nodes.force)
        for pair in range(knots.start[pack], knots.start[pack + 1]):
            share, at = get(knots.share, pair), knots.knot[pair] * MOTIONS
            along_x, about_x = along_x + share * motion[at], about_x + share * motion[at + 3]
            along_y, about_y = along_y + share * motion[at + 1], about_y + share * motion[at + 4]
            along_z, about_z = along_z + share * motion[at + 2], about_z + share * motion[at + 5]
        x, y = load(knots.lever[0], pack * WIDTH), load(knots.lever[1], pack * WIDTH)
        store(nodes.carried, pack * WIDTH, along_x - about_z * y)
        store(nodes.carried, count + pack * WIDTH, along_y + about_z * x)
        store(nodes.carried, 2 * count + pack * WIDTH, along_z + about_x * y - about_y * x)


@inline
def _free_speed(nodes: Nodes, at: int) -> Lanes:
    return where(load(nodes.mobility, at) > 0.0, load(nodes.velocity, at), 0.0)


@kernel
def added_kinetic_energy(knots: Knots, nodes: Nodes, plates: Plates, local: float) -> float:
    """The kinetic energy of the added mass, which moves only as far as the knots cannot follow."""
    count, twice = len(nodes.mass), 0.0
    for pack in range(count // WIDTH):
        at, mass = pack * WIDTH, load(nodes.mass, pack * WIDTH)
        x, y, z = _free_speed(nodes, at), _free_speed(nodes, count + at), _free_speed(nodes, 2 * count + at)
        twice += total(mass * (x * x + y * y + z * z))
        _hand_to_knots(knots, pack, (mass * x, mass * y, mass * z), knots.sums[0])
    momenta = plates.unbalanced  # which the next step fills again
    for plate in range(momenta.shape[0]):
        for freedom in range(momenta.shape[1]):
            speed, mobility = plates.velocity[plate, freedom], plates.mobility[plate, freedom]
            momenta[plate, freedom] = speed / mobility if mobility > 0.0 else 0.0
            twice += momenta[plate, freedom] * speed
    _move_knots(knots, momenta)
    for k in range(len(knots.loads)):
        twice -= knots.loads[k] * knots.motion[k]
    return 0.5 * max(twice, 0.0) * (1.0 / local - 1.0)
