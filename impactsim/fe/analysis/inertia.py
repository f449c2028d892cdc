"""How far a model's mass may be scaled, and the highest frequencies that set its time steps."""

import math
from typing import NamedTuple

import numpy as np

from impactsim.fe.model.build import Model
from impactsim.fe.model.knots import knot_heights, make_knots
from impactsim.fe.model.support_plates import make_plates
from impactsim.fe.solver.stepper import Stepper
from impactsim.fe.solver.system import Knots, Nodes, Plates
from impactsim.scenario.wall import wall_force
from impactsim.structure.member import Member
from impactsim.structure.pulses import force_history

LOCAL_MASS = 4.0  # over the true one, in the motions that the knots cannot follow
LONG_HIT = 100  # a load's impulse over its peak, in times that a wave takes to cross the depth


class Inertia(NamedTuple):
    """The masses with which a phase is computed."""

    local: float  # as in `Clock`
    highest: float  # the mesh's frequency with these masses, in rad/s
    unscaled: float  # and with the true ones

    def true(self) -> "Inertia":
        """The same, with no mass scaled."""
        return Inertia(1.0, self.unscaled, self.unscaled)


def is_long_hit(member: Member) -> bool:
    """Whether the load is a hit so long that its mass may be scaled.

    A static force is like a push. The engine of a vehicle of parts is like a striker.
    """
    load, concrete = member.scenario.loads.transverse, member.column.concrete
    assert load is not None
    if load.striker or load.static_force is not None or load.crushing and load.crushing.has_parts:
        return False
    if vehicle := load.crushing:
        impulse, peak = vehicle.mass * vehicle.velocity, wall_force(vehicle, vehicle.velocity)
    else:
        times, forces = force_history(load)
        impulse, peak = float(np.trapezoid(np.abs(forces), times)), float(np.abs(forces).max())
    crossing = member.depth_along_impact * math.sqrt(concrete.density / concrete.modulus)
    return impulse >= LONG_HIT * crossing * peak


def knots_of(model: Model, nodes: Nodes, plates: Plates, half: bool) -> Knots:
    """The model's knots, with the masses of these nodes and plates."""
    return make_knots(knot_heights(model.member, model.solid), model.positions, nodes, plates, half)


def inertia_of(model: Model, stepper: Stepper) -> Inertia:
    """The scaled masses, if the scenario allows them. Supports only lower a frequency, and are left out."""
    system, analysis = model.system, model.member.scenario.analysis
    nodes = system.nodes._replace(mobility=np.zeros_like(system.nodes.mobility))
    np.divide(1, nodes.mass, where=nodes.mass > 0, out=nodes.mobility)
    free = system._replace(nodes=nodes, plates=make_plates([], model.positions, nodes))
    unscaled = stepper.highest_frequency(free)
    if not (analysis.mass_scaling and model.member.column.concrete.can_fail):
        return Inertia(1.0, unscaled, unscaled)
    free = free._replace(knots=knots_of(model, nodes, free.plates, half=False))
    return Inertia(1 / LOCAL_MASS, stepper.highest_frequency(free, 1 / LOCAL_MASS), unscaled)
