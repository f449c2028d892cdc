"""The sudden force that stands for a moving mass, in the methods that take only forces."""

import math

import numpy as np

from impactsim.base.arrays import Array
from impactsim.base.errors import InputError
from impactsim.scenario.resolved import Transverse
from impactsim.scenario.wall import wall_forces
from impactsim.structure import variants
from impactsim.structure.elastic_line import ElasticLine
from impactsim.structure.member import Member


def hit_forces(member: Member, load: Transverse, speed: Array, mass: Array) -> Array:
    """The sudden force that stands for a striker or a vehicle like the load's, at other speeds and masses."""
    if truck := load.truck:  # its engine strikes no softer under less cargo; more cargo counts by its energy
        return wall_forces(truck, speed * np.sqrt(np.maximum(mass / truck.mass, 1.0)))
    if car := load.crushing:
        # A car's forces go with its mass, and its crush does not. Any other curve stays as it is.
        scale = mass / car.mass if car.type == "car" else 1.0
        return np.asarray(scale * wall_forces(car, speed * np.sqrt(mass / scale / car.mass)))
    if load.vehicle:
        return np.asarray(speed * np.sqrt(load.vehicle.stiffness * mass))
    # A sudden force that gives an elastic member the energy that a striker leaves it. Yielding takes more.
    line = ElasticLine(member)
    energy = 0.5 * (mass * speed) ** 2 / (mass + line.stiffness * (line.period / (2 * math.pi)) ** 2)
    return np.asarray(np.sqrt(energy * line.stiffness / 2))


def nominal_force(member: Member) -> float:
    """The force that the column must carry under the scenario's own hit."""
    load = variants.transverse_of(member.scenario)
    if moving := load.moving_mass:
        return float(hit_forces(member, load, np.array(moving.velocity), np.array(moving.mass)))
    if (force := variants.peak_force(load)) is None:
        raise InputError("a push sets no demand. Give a hit, or a `static_force`", ("loads", "transverse"))
    return force
