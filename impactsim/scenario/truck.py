"""A vehicle as masses on crushing springs, and the heavy truck. docs/vehicles.md says what was fitted."""

from typing import NamedTuple

from impactsim.scenario.crush import CrushCurve, curve_through, measured_curve
from impactsim.scenario.fields import replaced
from impactsim.scenario.schema import Vehicle, VehiclePart

TESTED_MASS = 36.3e3  # kg, of the tractor-trailer that the Texas Transportation Institute drove into a pier
_LIGHTEST = 16e3  # kg; a lighter truck has a smaller tractor too
_TRUCK = (
    VehiclePart(
        name="bumper",
        mass=6500,
        height=0.7,
        crush=((0, 0), (0.4, 1250e3), (1.2, 1250e3), (1.8, 800e3), (20, 800e3)),
    ),
    VehiclePart(name="engine", mass=1500, height=1.0, setback=0.5, crush=((0, 0), (1, 14e6)), held_by=200e3),
    VehiclePart(
        name="cargo",
        height=2.7,
        setback=5.5,
        crush=((0, 0), (0.5, 1000e3), (2, 1500e3), (10, 3500e3)),
        held_by=1100e3,
    ),
)


class Body(NamedTuple):
    """One mass of a vehicle that crushes, in SI. The first carries the others."""

    name: str
    mass: float
    curve: CrushCurve  # as far as it is known
    height: float = 0.0
    setback: float = 0.0
    held_by: float = 0.0


def _scaled(part: VehiclePart, factor: float) -> VehiclePart:
    crush = tuple((depth, factor * force) for depth, force in part.crush)
    return replaced(part, mass=part.mass and factor * part.mass, crush=crush, held_by=factor * part.held_by)


def parts_of(vehicle: Vehicle) -> tuple[VehiclePart, ...]:
    """The parts that were given, or those of a truck of this mass."""
    return vehicle.parts or tuple(_scaled(part, min(vehicle.mass / _LIGHTEST, 1.0)) for part in _TRUCK)


def bodies_of(vehicle: Vehicle) -> tuple[Body, ...]:
    """The masses of a vehicle that crushes. Parts that have no mass of their own share what is left."""
    if not vehicle.has_parts:
        return (Body("vehicle", vehicle.mass, measured_curve(vehicle)),)
    parts = parts_of(vehicle)
    given = [part.mass for part in parts if part.mass]
    rest = (vehicle.mass - sum(given)) / max(len(parts) - len(given), 1)
    return tuple(
        Body(
            part.name or f"part {number}",
            part.mass or rest,
            curve_through(part.crush),
            part.height,
            part.setback,
            part.held_by,
        )
        for number, part in enumerate(parts, 1)
    )


def hardest(vehicle: Vehicle) -> Body:
    """The body whose curve reaches the largest force: a truck's engine. A load's `at` is its height."""
    return max(bodies_of(vehicle), key=lambda body: body.curve.force.max())


def heights_above_the_base(vehicle: Vehicle, at: float) -> list[float]:
    """Where each body strikes, if the hardest strikes at `at`."""
    return [round(at + body.height - hardest(vehicle).height, 9) for body in bodies_of(vehicle)]


def heavier(vehicle: Vehicle, factor: float) -> Vehicle:
    """The vehicle of parts that moves as this one does, with `factor` times every mass and force."""
    parts = tuple(_scaled(part, factor) for part in parts_of(vehicle))
    return replaced(vehicle, type=None, mass=factor * vehicle.mass, parts=parts)
