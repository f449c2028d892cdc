"""Rigid plates, with their springs and added masses."""

import math

from impactsim.fe.simd.compiler import inline, routine
from impactsim.fe.solver.system import Clock, Dof, Nodes, Plates

_Z, _ABOUT_X, _ABOUT_Y = int(Dof.Z), int(Dof.ABOUT_X), int(Dof.ABOUT_Y)


@inline
def _resisted(nodes: Nodes, axis: int, node: int, clock: Clock) -> float:
    force = nodes.force[axis, node]
    return float(force + clock.beta / clock.step * (force - nodes.last_force[axis, node]))


@inline
def _tilt(plates: Plates, plate: int) -> tuple[float, float, float, float]:
    a, b = plates.position[plate, _ABOUT_X], plates.position[plate, _ABOUT_Y]
    return math.cos(a), math.sin(a), math.cos(b), math.sin(b)


@inline
def _turned(
    plates: Plates, k: int, tilt: tuple[float, float, float, float]
) -> tuple[float, float, float, float]:
    """A node's arm, turned about x and then about y; and its z between the two turns."""
    x, y, z = plates.arm[k, 0], plates.arm[k, 1], plates.arm[k, 2]
    y, between = y * tilt[0] - z * tilt[1], y * tilt[1] + z * tilt[0]
    return x * tilt[2] + between * tilt[3], y, between * tilt[2] - x * tilt[3], between


@routine
def _load_freedom(plates: Plates, plate: int, freedom: int, force: float, step: float) -> None:
    at = plate, freedom
    stretch = plates.position[at] - plates.anchor[at]
    if freedom == 0 and plates.lifts[plate]:
        stretch = max(stretch, 0.0)
    held, free = plates.spring[at] * stretch, plates.mobility[at] > 0.0
    plates.impulse[at] += step * (held if free else force)
    plates.unbalanced[at], plates.stored[at] = force - held if free else 0.0, 0.5 * held * stretch


@routine
def _step_freedom(plates: Plates, plate: int, freedom: int, clock: Clock) -> None:
    at, step = (plate, freedom), clock.step
    added, mobility = plates.added[at], plates.mobility[at]
    # The mass term is set for swaying. On the floors above it would be a dashpot that carries axial load.
    braked = 0.0 if freedom == _Z else added
    drag, before = 0.5 * clock.alpha * step * (1.0 - (added - braked) * mobility), plates.velocity[at]
    gained = step * clock.local * plates.unbalanced[at] * mobility
    after = (before * (1 - drag) + gained + step * (1.0 - clock.local) * plates.carried[at]) / (1 + drag)
    squared = 0.25 * (before + after) * (before + after)
    plates.kinetic[at] = 0.5 * added * squared
    plates.damped[at] += clock.alpha * braked * squared * step
    plates.velocity[at] = after
    plates.position[at] += step * after


@routine
def load_plates(plates: Plates, nodes: Nodes, ramp: float, clock: Clock) -> None:
    """Sum the forces of each plate's nodes and springs."""
    for plate in range(len(plates.mobility)):
        tilt = _tilt(plates, plate)
        along_x = along_y = along_z = about_x = about_y = 0.0
        for k in range(plates.start[plate], plates.start[plate + 1]):
            node = plates.node[k]
            x, y, z, between = _turned(plates, k, tilt)
            weight = ramp * nodes.gravity * nodes.mass[node]
            fx = nodes.applied[0, node] + weight - _resisted(nodes, 0, node, clock)
            fy = -_resisted(nodes, 1, node, clock) if nodes.mobility[1, node] == 0.0 else 0.0
            fz = ramp * nodes.applied[2, node] - _resisted(nodes, 2, node, clock)
            along_x, along_y, along_z = along_x + fx, along_y + fy, along_z + fz
            about_x += y * (fx * tilt[3] + fz * tilt[2]) - between * fy
            about_y += z * fx - x * fz
        for freedom, force in enumerate((along_x, along_y, along_z, about_x, about_y)):
            _load_freedom(plates, plate, freedom, force, clock.step)


@routine
def move_plates(plates: Plates, nodes: Nodes, clock: Clock) -> None:
    """Step each plate, and give its nodes the velocities that take them along."""
    for plate in range(len(plates.mobility)):
        for freedom in range(plates.mobility.shape[1]):
            _step_freedom(plates, plate, freedom, clock)
        tilt = _tilt(plates, plate)
        for k in range(plates.start[plate], plates.start[plate + 1]):
            node, arm = plates.node[k], _turned(plates, k, tilt)
            for axis in range(3):
                if nodes.mobility[axis, node] == 0.0:
                    moved = plates.position[plate, axis] + arm[axis] - plates.arm[k, axis]
                    nodes.velocity[axis, node] = (moved - nodes.displacement[axis, node]) / clock.step
