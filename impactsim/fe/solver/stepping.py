"""Central differences.

Work is cut into slabs that don't depend on the number of threads, and every sum is taken in the
same order, so the results don't depend on it either.
"""

from typing import TypeAlias

import numpy as np

from impactsim.base.arrays import Array
from impactsim.fe.elements.tie import add_tie_forces, tie_forces
from impactsim.fe.simd.barrier import next_ticket, wait_for_all, wait_until
from impactsim.fe.simd.compiler import inline, kernel, routine
from impactsim.fe.simd.lanes import WIDTH, like, total, where
from impactsim.fe.simd.memory import accumulate, aligned_zeros, load, store
from impactsim.fe.solver.assembly import bar_forces, solid_forces
from impactsim.fe.solver.boundary import apply_load
from impactsim.fe.solver.mass_scaling import accelerate_knots, carry_nodes, first_pack, load_knots
from impactsim.fe.solver.plates import load_plates, move_plates
from impactsim.fe.solver.system import Clock, Nodes, System, Tally

Scratch: TypeAlias = tuple[Array, Array, Array]  # one thread's, for packs whose nodes are scattered

_LINE = 8  # counters in a cache line
_TIES, _BARS = _LINE, _LINE + 1
_STILL = 1e-12  # m/s; slower is rounded to rest, because denormal numbers are slow


def new_counters(threads: int, slabs: int) -> Array:
    """The counters that a team shares.

    The barrier has the first line, and the ties and bars the second. Then each pair of threads has one for
    its tickets. The last items count how often each slab has been done.
    """
    return aligned_zeros((_LINE * (2 + threads) + slabs,), np.int64)


@inline
def _pair_line(thread: int) -> int:
    return _LINE * (2 + thread // 2)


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


@inline
def _solid_share(
    system: System, clock: Clock, record: bool, team: tuple[int, int], counter: Array, scratch: Scratch
) -> None:
    """Add the forces of this thread's slabs: even ones, and then odd ones whose neighbours are done.

    Cracked slabs cost twice as much as sound ones. So a pair's threads start at either end of their slabs,
    and go on until they meet.
    """
    (thread, threads), slabs = team, len(system.tally)
    leader = thread - thread % 2
    first, last = leader * slabs // threads, min(leader + 2, threads) * slabs // threads
    tickets, done = counter[_pair_line(thread) :], counter[len(counter) - slabs :]
    for colour in range(2):
        bottom = first + (first + colour) % 2
        count, taken = (last - bottom + 1) // 2, 0
        while next_ticket(tickets[colour:]) < count:
            slab = bottom + 2 * (count - 1 - taken if thread % 2 else taken)
            if colour:
                wait_until(done[slab - 1 :], done[slab] + 1)
                if slab + 1 < slabs:
                    wait_until(done[slab + 1 :], done[slab] + 1)
            solid_forces(system.solids, system.nodes, slab, scratch, clock.rate_scale, record)
            next_ticket(done[slab:])
            taken += 1


@inline
def _sum_share(system: System, clock: Clock, ramp: float, team: tuple[int, int]) -> None:
    """Add the ties' forces to this thread's blocks of nodes, and hand what is unbalanced to the knots."""
    (thread, threads), nodes, knots = team, system.nodes, system.knots
    blocks = len(knots.sums)
    first, last = thread * blocks // threads, (thread + 1) * blocks // threads
    if first < last:
        start, end = first_pack(knots, nodes, first), first_pack(knots, nodes, last)
        add_tie_forces(system.ties, nodes.force, start * WIDTH, end * WIDTH)
    if clock.local < 1.0:
        for block in range(first, last):
            load_knots(knots, nodes, block, ramp, clock)


@kernel
def take_steps(
    system: System,
    clock: Clock,
    signal: Array,
    ramp: Array,
    team: tuple[int, int],
    counter: Array,
    scratch: Scratch,
) -> None:
    """One step for each item of `signal`. Every thread of the team calls this at once."""
    thread, threads = team
    nodes, slabs, packs = system.nodes, len(system.tally), len(system.nodes.mass) // WIDTH
    for step in range(len(signal)):
        _solid_share(system, clock, step == len(signal) - 1, team, counter, scratch)
        # The bars and the ties fill the time of whichever thread runs out of slabs first.
        if next_ticket(counter[_TIES:]) == 0:
            tie_forces(system.ties, nodes.displacement)
            apply_load(system.load, nodes, signal[step], clock.step)
        if next_ticket(counter[_BARS:]) == 0:
            bar_forces(system.bars, nodes, clock.rate_scale)
        wait_for_all(counter, threads)
        if thread % 2 == 0:
            counter[_pair_line(thread)] = counter[_pair_line(thread) + 1] = 0
        _sum_share(system, clock, ramp[step], team)
        wait_for_all(counter, threads)
        if thread == 0:
            counter[_TIES] = counter[_BARS] = 0
            load_plates(system.plates, nodes, ramp[step], clock)
            if clock.local < 1.0:
                accelerate_knots(system.knots, system.plates)
            move_plates(system.plates, nodes, clock)
        wait_for_all(counter, threads)
        for slab in range(thread * slabs // threads, (thread + 1) * slabs // threads):
            low, high = slab * packs // slabs, (slab + 1) * packs // slabs
            if clock.local < 1.0:
                carry_nodes(system.knots, nodes, low, high)
            _move_nodes(nodes, low, high, ramp[step], clock, system.tally[slab])
        wait_for_all(counter, threads)
