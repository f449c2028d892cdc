"""The keys of a vehicle and of a vessel."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Discriminator, Field, Tag

from impactsim.base import limits
from impactsim.scenario import units
from impactsim.scenario.codes.vehicles import VEHICLES
from impactsim.scenario.fields import ANY_CASE, Part, Quantity
from impactsim.scenario.schema.quantities import Force, Height, Mass, Speed, keys_or_name

ANNEX_C_STIFFNESS = 300e3  # N/m


def _one_word_for_trucks(kind: Any) -> Any:
    return "truck" if kind == "lorry" else kind


def _no_file(value: Any) -> Any:
    if isinstance(value, str):
        raise ValueError("only `load_scenario` reads tables. From Python, give a list of [crush, force]")
    return value


def _vehicle_form(value: Any) -> str:
    kind = value.get("type") if isinstance(value, dict) else getattr(value, "type", None)
    return "<forklift>" if str(kind).strip().lower() == "forklift" else keys_or_name(value)


CrushPoints = Annotated[
    tuple[
        tuple[
            Annotated[float, Quantity(units.LENGTH, 0, 100)],
            Annotated[float, Quantity(units.FORCE, -1e10, 1e10)],
        ],
        ...,
    ],
    Field(min_length=2, max_length=limits.CRUSH_POINTS),
]


Curve = Annotated[CrushPoints, BeforeValidator(_no_file, json_schema_input_type=str | CrushPoints)]


class VehiclePart(Part):
    """One mass of a vehicle, which strikes at its own height and time."""

    name: Annotated[str, Field(max_length=40)] | None = None
    mass: Mass | None = None  # without it, what the other parts leave of the vehicle's
    height: Height  # above the road
    setback: Height = 0.0  # from the vehicle's front to where its curve starts
    crush: Curve
    held_by: Force = 0.0  # the force at which it starts to slide on the first part


class Vehicle(Part):
    """A moving mass that crushes, by its `type`, its curve or its parts; with none, annex C's pulse."""

    mass: Annotated[float, Quantity(units.MASS, 0.01, 1e9)]
    velocity: Speed
    stiffness: Annotated[float, Quantity(units.PER_LENGTH, 1e4, 1e10)] = ANNEX_C_STIFFNESS
    type: (
        Annotated[Literal["car", "truck", "barge"], BeforeValidator(_one_word_for_trucks), ANY_CASE] | None
    ) = None
    crush: Curve | None = None
    parts: Annotated[tuple[VehiclePart, ...], Field(min_length=1, max_length=8)] | None = None

    @property
    def crushes(self) -> bool:
        """Whether it has a force–crush curve, so that its force depends on how the column gives way."""
        return bool(self.type or self.crush or self.parts)

    @property
    def has_parts(self) -> bool:
        """Whether it strikes with several masses, each at its own height above the road."""
        return self.type == "truck" or bool(self.parts)


class Forklift(Part):
    """A forklift, as the static force of EN 1991-1-7. `mass` includes its load."""

    type: Annotated[Literal["forklift"], ANY_CASE]
    mass: Mass


class Vessel(Part):
    """A barge or a ship, as AASHTO's static force. A ship's `mass` is its deadweight."""

    type: Annotated[Literal["barge", "ship"], ANY_CASE]
    mass: Annotated[float, Quantity(units.MASS, 1e3, 5e8, likely=5e8)]
    velocity: Annotated[float, Quantity(units.SPEED, 0, 30)]
    hydrodynamic_factor: Annotated[float, Quantity(units.RATIO, 1, 2)] | None = None
    dynamic: bool = False  # a barge as a mass behind its bow's curve


def _vehicle_name(name: str) -> str:
    if name not in VEHICLES:
        raise ValueError(f"this is no known vehicle. Give `mass` and `velocity`, or: {', '.join(VEHICLES)}")
    return name


VehicleName = Annotated[str, ANY_CASE, AfterValidator(_vehicle_name)]
AnyVehicle = Annotated[
    Annotated[Vehicle, Tag("<keys>")]
    | Annotated[VehicleName, Tag("<word>")]
    | Annotated[Forklift, Tag("<forklift>")],
    Discriminator(_vehicle_form),
]
