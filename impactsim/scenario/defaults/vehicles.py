"""What a named vehicle or a vessel stands for, and the checks on a crush curve."""

import math
from collections.abc import Sequence

from impactsim.base.errors import FieldPath, InputError
from impactsim.scenario.codes import vessels
from impactsim.scenario.codes.vehicles import VEHICLES, CodeVehicle, forklift
from impactsim.scenario.crush import measured_curve
from impactsim.scenario.fields import replaced
from impactsim.scenario.schema import (
    Forklift,
    Transverse,
    Vehicle,
    VehiclePart,
    Vessel,
)
from impactsim.scenario.schema.vehicles import ANNEX_C_STIFFNESS
from impactsim.scenario.truck import bodies_of, hardest, heights_above_the_base
from impactsim.scenario.units import mm
from impactsim.scenario.wall import passes_its_curve


def code_vehicle(load: Transverse) -> CodeVehicle | None:
    """The code's vehicle that a load names, if it names one."""
    if isinstance(load.vehicle, Forklift):
        return forklift(load.vehicle.mass)
    return VEHICLES[load.vehicle] if isinstance(load.vehicle, str) else None


def check_vehicle(vehicle: Vehicle, field: FieldPath) -> None:
    """Refuse a vehicle that is given in two ways, or whose curves or masses cannot be."""
    if vehicle.type and (vehicle.crush or vehicle.parts):
        key = "crush" if vehicle.crush else "parts"
        raise InputError("a `type` has its own curve. Remove one of the two", (*field, key))
    if vehicle.crush and vehicle.parts:
        raise InputError("each part has its own curve. Remove this", (*field, "crush"))
    if vehicle.crushes and vehicle.stiffness != ANNEX_C_STIFFNESS:
        raise InputError(
            "this is for annex C's pulse, and a curve replaces it. Remove it", (*field, "stiffness")
        )
    if vehicle.crush:
        _check_curve(vehicle.crush, (*field, "crush"))
    if vehicle.parts:
        _check_parts(vehicle.parts, vehicle.mass, field)


def _check_curve(points: Sequence[tuple[float, float]], field: FieldPath) -> None:
    depths, forces = zip(*points, strict=True)
    if list(depths) != sorted(depths) or not depths[-1]:
        problem = "the crush must rise from each point to the next. Sort them, and leave out the rebound"
        raise InputError(problem, field)
    if min(forces) < 0 or not max(forces):
        raise InputError("a vehicle only pushes. Give forces above zero, and none below", field)


def _check_parts(parts: Sequence[VehiclePart], mass: float, field: FieldPath) -> None:
    for index, part in enumerate(parts):
        _check_curve(part.crush, (*field, "parts", index, "crush"))
    if parts[0].held_by:
        raise InputError("the first part carries the others. Remove this", (*field, "parts", 0, "held_by"))
    if min(part.setback for part in parts):
        raise InputError("no part stands at the vehicle's front. Give one `setback: 0`", (*field, "parts"))
    total = sum(part.mass or 0.0 for part in parts)
    if all(part.mass for part in parts) and not math.isclose(total, mass, rel_tol=1e-3):
        problem = f"the parts add up to {total:g} kg. Give that, or leave out one part's mass"
        raise InputError(problem, (*field, "mass"))
    if not all(part.mass for part in parts) and total > 0.999 * mass:
        problem = f"the parts that have a mass add up to {total:g} kg, and leave none for the rest. Give more"
        raise InputError(problem, (*field, "mass"))


def on_the_road(load: Transverse, vehicle: Vehicle, length: float, field: FieldPath) -> Transverse:
    """The load of a vehicle of parts, with `at` where its hardest part strikes. All must meet the member."""
    if isinstance(load.at, tuple):
        raise InputError("each of its parts has its own height. Remove this", (*field, "at"))
    at = round((load.road_level or 0.0) + hardest(vehicle).height, 9) if load.at is None else load.at
    for body, z in zip(bodies_of(vehicle), heights_above_the_base(vehicle, at), strict=True):
        if not 0 < z <= length:
            key = "at" if load.at is not None else "road_level" if load.road_level else "vehicle"
            problem = (
                f"its {body.name} would strike {mm(z)} above the base, and miss the member. "
                "Check this and the column's length, or give the vehicle's own `parts`"
            )
            raise InputError(problem, (*field, key))
    return replaced(load, at=at)


def check_curve_is_long_enough(load: Transverse, field: FieldPath) -> None:
    """Refuse a curve that ends before the vehicle has stopped. A search continues it."""
    vehicle = load.vehicle
    if isinstance(vehicle, Vehicle) and vehicle.crush and passes_its_curve(vehicle, vehicle.velocity):
        problem = (
            f"the curve takes {measured_curve(vehicle).work / 1e3:.4g} kJ, and ends before the vehicle "
            f"has lost its {0.5e-3 * vehicle.mass * vehicle.velocity**2:.4g} kJ. "
            "Add points, or lower the velocity"
        )
        raise InputError(problem, (*field, "vehicle", "crush"))


def from_vessel(load: Transverse, vessel: Vessel, field: FieldPath) -> Transverse:
    """The load as a static force or, for a dynamic barge, as a vehicle that carries its water along."""
    load, factor = replaced(load, vessel=None), vessel.hydrodynamic_factor or vessels.HYDRODYNAMIC_FACTOR
    if vessel.type == "ship":
        for key in ("hydrodynamic_factor", "dynamic"):
            if getattr(vessel, key):
                raise InputError(
                    "a ship's force follows from its deadweight and speed. Remove this", (*field, key)
                )
        return replaced(load, static_force=vessels.ship_force(vessel.mass, vessel.velocity))
    if vessel.dynamic:
        return replaced(
            load, vehicle=Vehicle(type="barge", mass=factor * vessel.mass, velocity=vessel.velocity)
        )
    return replaced(
        load, static_force=vessels.barge_force(vessels.barge_crush(vessel.mass, vessel.velocity, factor))
    )
