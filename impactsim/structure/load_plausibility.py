"""Loads that can be computed, but are probably not what was meant."""

from collections.abc import Iterator

from impactsim.base.constants import GRAVITY
from impactsim.base.errors import InputError
from impactsim.scenario import resolved
from impactsim.scenario.checks import heights_of
from impactsim.scenario.defaults.loads import is_reversed
from impactsim.scenario.defaults.vehicles import code_vehicle
from impactsim.scenario.schema import Scenario, Transverse, Vehicle
from impactsim.scenario.truck import bodies_of, hardest
from impactsim.scenario.units import mm
from impactsim.scenario.wall import passes_its_curve
from impactsim.structure.member import Member

HEAVIEST_CAR = 5e3  # kg
_TRUCKS = 7e3, 60e3  # kg, between which the truck's parts are plausible
_FIELD = "loads", "transverse"


def load_mistakes(given: Scenario, member: Member) -> Iterator[InputError]:
    """What about the loads is probably not what was meant, each with its field."""
    load, used = given.loads.transverse, member.scenario.loads.transverse
    if given.loads.axial < 0:
        yield InputError("a negative axial load is tension. Compression is positive", ("loads", "axial"))
    if given.loads.eccentricity and not given.loads.axial:
        yield InputError("this acts only with an axial load", ("loads", "eccentricity"))
    if load is None or used is None:
        return
    if given.loads.least_axial is not None:
        problem = "only `assess`, `repair` and `survey` try both loads. The other commands take the greater"
        yield InputError(problem, ("loads", "axial"))
    yield from _footprint(load, member)
    yield from _table(load, used)
    yield from _heights(load, used)
    if isinstance(load.vehicle, Vehicle):
        yield from _mass(load.vehicle)
    if used.crushing:
        yield from _curves(used.crushing)


def _footprint(load: Transverse, member: Member) -> Iterator[InputError]:
    if isinstance(load.length, float) and not load.pressure:
        room = 2 * min(min(at, member.length - at) for at in member.struck_heights)
        if load.length > room + 1e-6:
            problem = f"this reaches past the member's end, and is cut to {mm(room)} round `at`, its centre"
            yield InputError(problem, ("loads", "transverse", "length"))


def _table(load: Transverse, used: resolved.Transverse) -> Iterator[InputError]:
    if load.pulse and load.pulse.points and used.pulse and (points := used.pulse.points):
        forces = [force for _, force in points]
        peak = max(forces)
        if is_reversed(load.pulse.points):
            yield InputError("the force is negative, and its sign is reversed", (*_FIELD, "pulse"))
        elif -min(forces) > peak:
            yield InputError("the force pulls more than it pushes. Check its sign", (*_FIELD, "pulse"))
        if (wait := next(time for time, force in points if force > 0.1 * peak)) > max(0.2, points[-1][0] / 2):
            problem = (
                f"the force stays small for the first {wait:.3g} s, which makes a long run. Cut the record"
            )
            yield InputError(problem, (*_FIELD, "pulse"))


def _heights(load: Transverse, used: resolved.Transverse) -> Iterator[InputError]:
    """Where `at`, the road and a vehicle's own heights do not go together."""
    road, named, heights = load.road_level or 0.0, code_vehicle(load), heights_of(used)
    if named and load.at is None:
        problem = (
            "only `assess`, `repair` and `survey` try every height and direction. "
            f"The other commands take one hit, {mm(heights[0])} up"
        )
        yield InputError(problem, (*_FIELD, "vehicle"))
    elif named:
        low, high = named.heights
        if low < high or any(abs(at - road - low) > 1e-6 for at in heights):
            span = f"anywhere from {mm(low)} to {mm(high)}" if low < high else f"at {mm(low)}"
            problem = (
                f"{named.source} applies this force {span} above the road. Only `at` is computed, "
                "above the base: leave it out, and `assess` finds the worst"
            )
            yield InputError(problem, (*_FIELD, "vehicle"))
    elif used.truck:
        body = hardest(used.truck)
        if abs(heights[0] - road - body.height) > 1e-6:
            problem = (
                f"this moves the whole vehicle, so that its {body.name} strikes here. Leave it out for the "
                "vehicle's own heights above `road_level`"
            )
            yield InputError(problem, (*_FIELD, "at"))
    elif load.road_level is not None:
        side = "below" if heights[0] < road else "above"
        problem = (
            "this is only drawn, since `at` counts from the base. "
            f"The hit is {mm(round(abs(heights[0] - road), 4))} {side} the road"
        )
        yield InputError(problem, (*_FIELD, "road_level"))


def _mass(vehicle: Vehicle) -> Iterator[InputError]:
    field = (*_FIELD, "vehicle")
    if vehicle.mass > HEAVIEST_CAR and vehicle.type == "car":
        yield InputError("no car is this heavy, and a truck strikes in another way. Use `type: truck`", field)
    elif vehicle.mass > HEAVIEST_CAR and not vehicle.crushes:
        problem = (
            "this is annex C's pulse, which is milder than a tested truck's blow. `type: truck` gives that"
        )
        yield InputError(problem, field)
    elif vehicle.type == "truck" and not _TRUCKS[0] <= vehicle.mass <= _TRUCKS[1]:
        yield InputError(
            "the tested truck had 36.3 t. Check the unit, or give its own `parts`", (*field, "mass")
        )


def _curves(vehicle: Vehicle) -> Iterator[InputError]:
    field, key = (*_FIELD, "vehicle"), "parts" if vehicle.parts else "crush"
    largest = max(float(body.curve.force.max()) for body in bodies_of(vehicle))
    if not vehicle.type and (weights := largest / vehicle.mass / GRAVITY) > 500:
        yield InputError(f"its force reaches {weights:.0f} times its weight. Check the unit", (*field, key))
    if passes_its_curve(vehicle, vehicle.velocity):
        problem = "this crushes it further than its curve is known. The force is taken to rise from there on"
        yield InputError(problem, (*field, "velocity"))
