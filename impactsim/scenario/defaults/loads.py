"""Defaults of the transverse load."""

import math
from collections.abc import Sequence

from impactsim.base.errors import FieldPath, InputError
from impactsim.scenario import resolved
from impactsim.scenario.defaults.vehicles import check_vehicle, code_vehicle, from_vessel, on_the_road
from impactsim.scenario.fields import fill, replaced
from impactsim.scenario.resolved import complete
from impactsim.scenario.schema import (
    Loads,
    Pressure,
    Pulse,
    Transverse,
    Vehicle,
)
from impactsim.scenario.units import mm

PULSE_FULLNESS = {"rectangular": 1.0, "triangular": 0.5, "half-sine": 2 / math.pi}


_KINDS = ("pulse", "striker", "vehicle", "vessel", "push", "pressure", "static_force")
_STRIPS = 16  # into which a pressure is cut along the member
_REVERSED = 4  # a history is negative when its trough is this many times its peak


def resolve_hits(loads: Loads, column: resolved.Column) -> tuple[resolved.Transverse, ...] | None:
    """The earlier hits with every default filled in."""
    hits = []
    for index, hit in enumerate(loads.earlier_hits or ()):
        field = ("loads", "earlier_hits", index)
        if hit.push or loads.transverse is None:
            raise InputError(
                "only the last load of a series can be a push, and there must be a last one", field
            )
        if (hit.angle or 0) != (loads.transverse.angle or 0):
            raise InputError("all hits come from one side. Give them the same angle", (*field, "angle"))
        hits.append(resolve_transverse(hit, column, field))
    return tuple(hits) or None


def resolve_transverse(
    load: Transverse, column: resolved.Column, field: FieldPath = ("loads", "transverse")
) -> resolved.Transverse:
    """The transverse load with every default filled in."""
    given = [key for key in _KINDS if getattr(load, key) is not None]
    if len(given) != 1:
        fix = f"Keep one of {' and '.join(given)}" if given else f"Add one of: {', '.join(_KINDS)}"
        raise InputError(f"there must be exactly one kind of load. {fix}", field)
    if named := code_vehicle(load):
        at = round((load.road_level or 0.0) + named.heights[1], 9)
        if load.at is None and load.road_level and not 0 < at <= column.length:
            problem = f"this puts the force {mm(at)} above the base, where it misses the member. Check it"
            raise InputError(problem, (*field, "road_level"))
        load = fill(replaced(load, vehicle=None, static_force=named.force), at=at, length=named.contact)
    elif isinstance(load.vehicle, Vehicle):
        check_vehicle(load.vehicle, (*field, "vehicle"))
        if load.vehicle.has_parts:
            load = on_the_road(load, load.vehicle, column.length, field)
    if load.vessel:
        load = from_vessel(load, load.vessel, (*field, "vessel"))
    if load.pressure:
        load = _over_the_face(load, load.pressure, column, field)
    if load.at is None:
        raise InputError("this is missing. Add the height of the load", (*field, "at"))
    pulse = load.pulse and _pulse(load.pulse, (*field, "pulse"))
    return complete(resolved.Transverse, replaced(load, pulse=pulse), length=column.section.outline[1] / 2)


def _over_the_face(
    load: Transverse, pressure: Pressure, column: resolved.Column, field: FieldPath
) -> Transverse:
    """On the whole member, or on `length` of it round `at`."""
    if isinstance(load.at, tuple) or load.length == "section" or (load.at is None) != (load.length is None):
        problem = (
            "a pressure acts on the whole face, or on one stretch. Give both `at` and `length`, or neither"
        )
        raise InputError(problem, field)
    low, high = 0.0, column.length
    if load.at is not None and isinstance(load.length, float):
        low, high = max(load.at - load.length / 2, low), min(load.at + load.length / 2, high)
    duration, strip = 2 * pressure.impulse / pressure.peak, (high - low) / _STRIPS
    if strip < 1e-3:
        raise InputError("the pressure misses the member. Check `at` and `length`", field)
    if not 1e-6 <= duration <= 60:
        raise InputError(
            "the pressure would last under 1 µs or over 60 s. Check the units", (*field, "pressure")
        )
    (width, depth), angle = column.section.outline, load.angle or 0.0
    seen = width if column.section.diameter else width * abs(math.cos(angle)) + depth * abs(math.sin(angle))
    pulse = Pulse.model_construct(points=((0.0, pressure.peak * seen * (high - low)), (duration, 0.0)))
    heights = tuple(round(low + (k + 0.5) * strip, 9) for k in range(_STRIPS))
    return replaced(load, pressure=None, pulse=pulse, at=heights, length=strip)


def is_reversed(points: Sequence[tuple[float, float]]) -> bool:
    """Whether a table's forces are negative, as load cells and solvers report compression."""
    forces = [force for _, force in points]
    return -min(forces) > _REVERSED * max(*forces, 0)


def _from_the_hit(points: Sequence[tuple[float, float]]) -> tuple[tuple[float, float], ...]:
    """Positive along the impact, with time counted from the last zero before it."""
    sign = -1 if is_reversed(points) else 1
    first = max(next(k for k, (_, force) in enumerate(points) if force) - 1, 0)
    if (start := points[first][0]) == 0 and sign == 1:
        return tuple(points[first:])
    return tuple((round(t - start, 12) if start else t, sign * force + 0.0) for t, force in points[first:])


def _pulse(pulse: Pulse, field: FieldPath) -> Pulse:
    given = [key for key in ("force", "duration", "impulse") if getattr(pulse, key) is not None]
    if pulse.table and not pulse.points:
        problem = "only `load_scenario` reads tables. From Python, give `points`"
        raise InputError(problem, (*field, "table"))
    if pulse.points:
        if given or pulse.shape:
            raise InputError("a table says this already. Remove it", (*field, [*given, "shape"][0]))
        times = [time for time, _ in pulse.points]
        points = _from_the_hit(pulse.points) if any(force for _, force in pulse.points) else ()
        if times != sorted(times) or not points or points[-1][0] == 0:
            problem = "times must rise, and the force must differ from zero for some time"
            raise InputError(problem, (*field, "table" if pulse.table else "points"))
        return replaced(pulse, points=points)
    if len(given) < 2:
        raise InputError("give two of `force`, `duration` and `impulse`, or a `table`", field)
    shape, impulse = pulse.shape or "rectangular", pulse.impulse or 0.0
    fullness = PULSE_FULLNESS[shape]
    duration = pulse.duration or (impulse / (fullness * pulse.force) if pulse.force else 0.0)
    if not 1e-6 <= duration <= 60:
        raise InputError("the pulse would last under 1 µs or over 60 s. Check the units", field)
    per_force = fullness * duration
    pulse = complete(resolved.ShapedPulse, pulse, shape=shape, duration=duration, force=impulse / per_force)
    if pulse.impulse is not None and not math.isclose(impulse, pulse.force * per_force, rel_tol=1e-3):
        problem = "this contradicts `force` and `duration`. Give two of the three"
        raise InputError(problem, (*field, "impulse"))
    return pulse
