"""Central differences.

Work is cut into slabs that don't depend on the number of threads, and every sum is taken in the
same order, so the results don't depend on it either.
"""

from impactsim.base.arrays import Array
from impactsim.fe.elements.tie import add_tie_forces, tie_forces
from impactsim.fe.simd.barrier import next_ticket, wait_for_all
from impactsim.fe.simd.compiler import kernel, routine
from impactsim.fe.simd.lanes import WIDTH, like, total, where
from impactsim.fe.simd.memory import accumulate, load, store
from impactsim.fe.solver.assembly import bar_forces, solid_forces
from impactsim.fe.solver.boundary import apply_load
from impactsim.fe.solver.mass_scaling import accelerate_knots, carry_nodes
from impactsim.fe.solver.plates import load_plates, move_plates
from impactsim.fe.solver.system import Clock, Nodes, System, Tally

COUNTERS = 8  # in a cache line. The barrier has the first line, and each pair of threads another
_STILL = 1e-12  # m/s; slower is rounded to rest, because denormal numbers are slow


@routine
def _move_nodes(nodes: Nodes, first: int, last: int, ramp: float, clock: Clock, tally: Array) -> None:
    step, drag = clock.step, 0.5 * clock.alpha * clock.step
    keep, gain, viscosity = (1 - drag) / (1 + drag), step / (1 + drag), clock.beta / step
    own_gain, knots_gain = gain * clock.local, gain * (1.0 - clock.local)
    work = viscous_work = twice_kinetic = like(0.0, nodes.force)
    for axis in range(3):
        share, gravity = ramp if axis == 2 else 1.0, ramp * nodes.gravity if axis == 0 else 0.0
        for pack in range(first, last):
            at = axis * len(nodes.mass) + pack * WIDTH
            force, mass = load(nodes.force, at), load(nodes.mass, pack * WIDTH)
            applied = share * load(nodes.applied, at) + gravity * mass
            viscous = viscosity * (force - load(nodes.last_force, at))
            mobility, before = load(nodes.mobility, at), load(nodes.velocity, at)
            after = keep * before + own_gain * mobility * (applied - force - viscous)
            after += knots_gain * load(nodes.carried, at)
            after = where(mobility > 0.0, where(abs(after) < _STILL, 0.0, after), before)
            store(nodes.velocity, at, after)
            accumulate(nodes.displacement, at, step * like(after, nodes.displacement))
            store(nodes.last_force, at, force)
            store(nodes.force, at, 0.0)
            mean = 0.5 * (before + after)
            work += applied * mean
            viscous_work += viscous * mean
            twice_kinetic += mass * mean * mean
    tally[Tally.KINETIC.value] = 0.5 * total(twice_kinetic)
    tally[Tally.LAST_WORK.value] = step * total(work)
    tally[Tally.LAST_DAMPING.value] = step * (
        total(viscous_work) + 2 * clock.alpha * tally[Tally.KINETIC.value]
    )
    tally[Tally.WORK.value] += tally[Tally.LAST_WORK.value]
    tally[Tally.DAMPING.value] += tally[Tally.LAST_DAMPING.value]


@kernel
def take_steps(
    system: System,
    clock: Clock,
    signal: Array,
    ramp: Array,
    team: tuple[int, int],
    counter: Array,
    scratch: tuple[Array, Array, Array],
) -> None:
    """One step for each item of `signal`. Every thread of the team calls this at once."""
    thread, threads = team
    nodes, slabs, packs = system.nodes, len(system.tally), len(system.nodes.mass) // WIDTH
    first, last = thread * slabs // threads, (thread + 1) * slabs // threads
    leader = thread - thread % 2
    shared = leader * slabs // threads, min(leader + 2, threads) * slabs // threads
    tickets = counter[COUNTERS * (1 + leader // 2) :]
    for step in range(len(signal)):
        record = step == len(signal) - 1
        if thread == threads - 1:
            bar_forces(system.bars, nodes, clock.rate_scale)
        if thread == 0:
            tie_forces(system.ties, nodes.displacement)
            apply_load(system.load, nodes, signal[step], clock.step)
        for colour in range(2):
            # Cracked slabs cost twice as much as sound ones. So a pair's threads start at either end of
            # their slabs, and go on until they meet.
            bottom = shared[0] + (shared[0] + colour) % 2
            count, taken = (shared[1] - bottom + 1) // 2, 0
            while next_ticket(tickets[colour:]) < count:
                slab = bottom + 2 * (count - 1 - taken if thread % 2 else taken)
                solid_forces(system.solids, nodes, slab, scratch, clock.rate_scale, record)
                taken += 1
            wait_for_all(counter, threads)
        if thread == leader:
            tickets[0] = tickets[1] = 0
        if thread == 0:
            add_tie_forces(system.ties, nodes.force)
            load_plates(system.plates, nodes, ramp[step], clock)
            if clock.local < 1.0:
                accelerate_knots(system.knots, nodes, system.plates, ramp[step], clock)
            move_plates(system.plates, nodes, clock)
        wait_for_all(counter, threads)
        for slab in range(first, last):
            low, high = slab * packs // slabs, (slab + 1) * packs // slabs
            if clock.local < 1.0:
                carry_nodes(system.knots, nodes, low, high)
            _move_nodes(nodes, low, high, ramp[step], clock, system.tally[slab])
        wait_for_all(counter, threads)
