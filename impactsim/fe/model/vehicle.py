"""A vehicle that crushes against the member."""

import math

import numpy as np

from impactsim.fe.model import loading
from impactsim.fe.model.parts import force_load
from impactsim.fe.solver.system import Crush, Drive, Load
from impactsim.scenario.schema import Vehicle
from impactsim.scenario.truck import bodies_of
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid


def vehicle_load(member: Member, vehicle: Vehicle, solid: Solid, copies: int) -> tuple[Load, float]:
    """The load, and a bound on its frequency. Each mass's force is spread over its face, as a pulse's is."""
    load = force_load(np.array([loading.transverse_weights(own, solid) for own in member.under_each_part]))
    masses = member.column.concrete.density * solid.lump(solid.volumes)[load.node]
    curves, rows, squared = np.zeros(0), [], 0.0
    for body, shares in zip(bodies_of(vehicle), load.shares, strict=True):
        curve, start = body.curve.continued(), len(curves)
        mass, stiffness, held_by = np.array([body.mass, body.curve.unloading, body.held_by]) / copies
        curves = np.r_[curves, curve.crush, curve.force / copies]
        rows.append([mass, stiffness, held_by, start, len(curves)])
        squared += stiffness * (float(np.sum(shares**2 / masses)) + 1 / mass)
    bodies = np.array(rows)
    return load._replace(
        drive=int(Drive.VEHICLE),
        gap=curves,
        deepest=np.zeros(len(rows) * Crush.COUNT),
        mass=float(bodies[:, 0].sum()),
        bodies=bodies,
    ), math.sqrt(squared)
