"""A vehicle's masses, which crush against the member and slide on each other."""

from impactsim.base.arrays import Array
from impactsim.fe.simd.compiler import inline, routine
from impactsim.fe.solver.system import Body, Crush, Gauge, Load, Nodes

_ITEMS, _VELOCITY, _LAST_VELOCITY = int(Crush.COUNT), int(Crush.VELOCITY), int(Crush.LAST_VELOCITY)


@inline
def _curve_force(curve: Array, crush: float) -> float:
    """The force at a crush, on a curve that holds its crush and then its forces."""
    count = len(curve) // 2
    low, high = 0, count - 1
    while high - low > 1:
        middle = (low + high) // 2
        if curve[middle] <= crush:
            low = middle
        else:
            high = middle
    share = min((crush - curve[low]) / max(curve[high] - curve[low], 1e-12), 1.0)
    return float(curve[count + low] + share * (curve[count + high] - curve[count + low]))


@inline
def _contact(load: Load, nodes: Nodes, body: int) -> float:
    """The force between one mass and its part of the face. It unloads stiffly, and never pulls."""
    own, history = load.bodies[body], load.deepest[body * _ITEMS :]
    crush, stiffness = history[Crush.POSITION.value], own[Body.STIFFNESS.value]
    for k in range(len(load.node)):
        crush -= load.shares[body, k] * nodes.displacement[0, load.node[k]]
    history[Crush.LARGEST.value] = max(history[Crush.LARGEST.value], crush)
    curve = load.gap[int(own[Body.CURVE_START.value]) : int(own[Body.CURVE_END.value])]
    strength = _curve_force(curve, history[Crush.LARGEST.value])
    history[Crush.PERMANENT.value] = max(history[Crush.PERMANENT.value], crush - strength / stiffness)
    force = max(stiffness * (crush - history[Crush.PERMANENT.value]), 0.0)
    history[Crush.WORK.value] += (
        0.5 * (force + history[Crush.LAST_FORCE.value]) * (crush - history[Crush.LAST.value])
    )
    history[Crush.LAST.value], history[Crush.LAST_FORCE.value] = crush, force
    for k in range(len(load.node)):
        nodes.applied[0, load.node[k]] += load.shares[body, k] * force
    return float(force)


@inline
def _slide(load: Load, body: int, step: float) -> None:
    """Let the first mass brake another by friction, for one step."""
    mass, first = load.bodies[body, Body.MASS.value], load.bodies[0, Body.MASS.value]
    history, reduced = load.deepest[body * _ITEMS :], mass * first / (mass + first)
    apart, most = history[_VELOCITY] - load.deepest[_VELOCITY], load.bodies[body, Body.HELD_BY.value] * step
    impulse = min(max(reduced * apart, -most), most)
    history[_VELOCITY] -= impulse / mass
    load.deepest[_VELOCITY] += impulse / first
    slid = history[_LAST_VELOCITY] - load.deepest[_LAST_VELOCITY]
    history[Crush.WORK.value] += 0.5 * (impulse + history[Crush.LAST_HOLD.value]) * slid
    history[Crush.LAST_HOLD.value] = impulse


@routine
def crush_vehicle(load: Load, nodes: Nodes, step: float) -> float:
    """Set the nodal forces of a vehicle, move it on by a step, and return its whole force."""
    force, momentum, kinetic, work = 0.0, 0.0, 0.0, 0.0
    for k in range(len(load.node)):
        nodes.applied[0, load.node[k]] = 0.0
    for body in range(len(load.bodies)):
        history, own = load.deepest[body * _ITEMS :], _contact(load, nodes, body)
        history[_LAST_VELOCITY] = history[_VELOCITY]
        history[_VELOCITY] -= step * own / load.bodies[body, Body.MASS.value]
        force += own
        if body:
            _slide(load, body, step)
    for body in range(len(load.bodies)):
        history, mass = load.deepest[body * _ITEMS :], load.bodies[body, Body.MASS.value]
        history[Crush.POSITION.value] += step * history[_VELOCITY]
        momentum += mass * history[_VELOCITY]
        # This form balances the work exactly. A truck has a thousand times the energy that a pier takes.
        kinetic += 0.5 * mass * history[_LAST_VELOCITY] * history[_VELOCITY]
        work += history[Crush.WORK.value]
    load.gauges[Gauge.VELOCITY.value], load.gauges[Gauge.KINETIC_ENERGY.value] = momentum / load.mass, kinetic
    load.gauges[Gauge.CONTACT_ENERGY.value] = load.gauges[Gauge.EARLIER_CONTACT.value] + work
    return force
