"""What a vehicle that crushes does against a rigid wall."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from impactsim.base.arrays import Array
from impactsim.scenario.crush import measured_curve
from impactsim.scenario.fields import replaced
from impactsim.scenario.schema import Vehicle
from impactsim.scenario.truck import Body, bodies_of

WINDOW = 0.025  # s; AASHTO's static force is the tested truck's worst mean over this time
_STEP, _LONGEST = 5e-4, 3.0  # s
_SPEEDS = np.r_[0, np.geomspace(0.05, 8, 30), np.linspace(9, 60, 52)]  # m/s


class Crashes(NamedTuple):
    """What a vehicle of parts does at each of `_SPEEDS`. `force` and `crush` have a row for each part."""

    force: Array  # the whole vehicle's mean over `WINDOW`, while this part strikes its hardest
    crush: Array
    peak: Array  # the largest force at any instant


def _slide(bodies: tuple[Body, ...], speed: Array) -> None:
    """Let the first body brake the others for one step, as hard as each is held."""
    for k, body in enumerate(bodies[1:], 1):
        to_stick = (speed[k] - speed[0]) / (1 / body.mass + 1 / bodies[0].mass)
        impulse = np.clip(to_stick, -body.held_by * _STEP, body.held_by * _STEP)
        speed[k] -= impulse / body.mass
        speed[0] += impulse / bodies[0].mass


def _crash(bodies: tuple[Body, ...]) -> tuple[Array, Array]:
    """The impulse of each body at each time and speed, and its deepest crush."""
    mass, setback = (np.array([[getattr(body, key)] for body in bodies]) for key in ("mass", "setback"))
    stiffness = np.minimum([[body.curve.unloading] for body in bodies], mass / (2 * _STEP) ** 2)
    curves, speed = [body.curve.continued() for body in bodies], np.tile(_SPEEDS, (len(bodies), 1))
    crush, deepest, lasting, impulses = 0 * speed - setback, 0 * speed, 0 * speed, [0 * speed]
    while (speed > 0.02 * _SPEEDS).any() and len(impulses) < _LONGEST / _STEP:
        crush += _STEP * speed
        deepest = np.maximum(deepest, crush)
        strength = np.array([np.interp(own, *curve) for own, curve in zip(deepest, curves, strict=True)])
        lasting = np.maximum(lasting, crush - strength / stiffness)
        impulse = _STEP * np.maximum(stiffness * (crush - lasting), 0)
        impulses.append(impulses[-1] + impulse)
        speed -= impulse / mass
        _slide(bodies, speed)
    return np.array(impulses), deepest


@lru_cache(maxsize=16)
def _crashes_at_rest(vehicle: Vehicle) -> Crashes:
    (impulses, crush), steps = _crash(bodies_of(vehicle)), round(WINDOW / _STEP)
    impulses = np.pad(impulses, ((0, steps), (0, 0), (0, 0)), "edge")
    means = (impulses[steps:] - impulses[:-steps]) / WINDOW
    force = np.take_along_axis(means.sum(axis=1), means.argmax(axis=0), axis=0) * (crush > 0)
    return Crashes(force, crush, np.diff(impulses.sum(axis=1), axis=0).max(axis=0) / _STEP)


def _crashes(vehicle: Vehicle) -> Crashes:
    return _crashes_at_rest(replaced(vehicle, velocity=0.0))  # so that one table serves every speed


def _force_by_speed(vehicle: Vehicle) -> tuple[Array, Array]:
    """Speeds, and a vehicle of parts' largest mean force up to each. Beyond the table it goes with speed."""
    forces = np.maximum.accumulate(_crashes(vehicle).force.max(axis=0))
    return np.r_[_SPEEDS, 100 * _SPEEDS[-1]], np.r_[forces, 100 * forces[-1]]


def wall_forces(vehicle: Vehicle, velocity: Array) -> Array:
    """The largest force on a rigid wall at each speed. For a vehicle of parts it is a mean over `WINDOW`."""
    if vehicle.has_parts:
        return np.asarray(np.interp(velocity, *_force_by_speed(vehicle)))
    return measured_curve(vehicle).continued().peak_force(0.5 * vehicle.mass * velocity**2)


def wall_force(vehicle: Vehicle, velocity: float) -> float:
    """`wall_forces` at one speed."""
    return float(wall_forces(vehicle, np.array(velocity)))


def force_of_each_part(vehicle: Vehicle) -> list[float]:
    """The whole mean force while each part strikes its hardest; zero if it never reaches the wall."""
    beyond = max(vehicle.velocity / _SPEEDS[-1], 1.0)
    return [beyond * float(np.interp(vehicle.velocity, _SPEEDS, own)) for own in _crashes(vehicle).force]


def speed_for(vehicle: Vehicle, force: float) -> float:
    """The fastest that a crushing vehicle can hit a rigid wall with no more than this force."""
    if vehicle.has_parts:
        return float(np.interp(force, *_force_by_speed(vehicle)[::-1]))
    return float(np.sqrt(2 * measured_curve(vehicle).continued().energy_for(force) / vehicle.mass))


def speed_for_a_peak(vehicle: Vehicle, force: float) -> float:
    """The speed at which a vehicle of parts first reaches this force on a rigid wall, for an instant."""
    return float(np.interp(force, np.maximum.accumulate(_crashes(vehicle).peak), _SPEEDS))


def passes_its_curve(vehicle: Vehicle, velocity: float) -> bool:
    """Whether a rigid wall would crush the vehicle further than its curve is known."""
    if vehicle.has_parts:
        pairs = zip(_crashes(vehicle).crush, bodies_of(vehicle), strict=True)
        return any(np.interp(velocity, _SPEEDS, own) > body.curve.crush[-1] for own, body in pairs)
    return 0.5 * vehicle.mass * velocity**2 > measured_curve(vehicle).work
