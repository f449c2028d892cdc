"""The keys of `loads`."""

from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    model_validator,
)

from impactsim.base import limits
from impactsim.scenario import units
from impactsim.scenario.codes import aashto
from impactsim.scenario.fields import ANY_CASE, Part, Quantity
from impactsim.scenario.schema.quantities import (
    Duration,
    Force,
    Height,
    Mass,
    Offset,
    PulseShape,
    Size,
    Speed,
)
from impactsim.scenario.schema.vehicles import AnyVehicle, Vessel

Axial = Annotated[float, Quantity(units.FORCE, -1e10, 1e10)]


class Pulse(Part):
    """A force over time, by its shape or by a table."""

    shape: PulseShape | None = None
    force: Force | None = None
    duration: Duration | None = None
    impulse: Annotated[float, Quantity(units.IMPULSE, 0, 1e9)] | None = None
    table: str | None = None
    points: (
        tuple[
            tuple[
                Annotated[float, Quantity(units.TIME, 0, 60)],
                Annotated[float, Quantity(units.FORCE, -1e10, 1e10)],
            ],
            ...,
        ]
        | None
    ) = Field(default=None, min_length=2, max_length=limits.TABLE_ROWS)


class Striker(Part):
    """A rigid mass that hits the column."""

    mass: Mass
    velocity: Speed
    stiffness: Annotated[float, Quantity(units.STIFFNESS, 1e5, 1e12)] | None = None  # of a pad under it


class Pressure(Part):
    """A blast on the struck face. It starts at its peak, and falls in a straight line."""

    peak: Annotated[float, Quantity(units.PRESSURE, 1, 1e9)]
    impulse: Annotated[float, Quantity(units.PRESSURE_IMPULSE, 1e-3, 1e7)]


class Push(Part):
    """A slow, displacement-controlled load."""

    to: Annotated[float, Quantity(units.LENGTH, 1e-5, 10)]


def _length_form(value: Any) -> str:
    return "<word>" if str(value).strip().lower() == "section" else "<length>"


def _height_form(value: Any) -> str:
    return "<list>" if isinstance(value, list | tuple) else "<length>"


LoadedLength = Annotated[
    Annotated[Size, Tag("<length>")] | Annotated[Literal["section"], ANY_CASE, Tag("<word>")],
    Discriminator(_length_form),
]


Heights = Annotated[
    Annotated[Height, Tag("<length>")]
    | Annotated[tuple[Height, ...], Field(min_length=1, max_length=20), Tag("<list>")],
    Discriminator(_height_form),
]


class Transverse(Part):
    """A sideways load: where it acts, and one kind of it."""

    at: Heights | None = None
    length: LoadedLength | None = None
    pulse: Pulse | None = None
    striker: Striker | None = None
    vehicle: AnyVehicle | None = None
    vessel: Vessel | None = None
    push: Push | None = None
    pressure: Pressure | None = None
    static_force: Force | None = None
    angle: Annotated[float, Quantity(units.ANGLE, -6.2832, 6.2832)] | None = None
    road_level: Annotated[float, Quantity(units.LENGTH, -5, 100, likely=10)] | None = None


def _gravity_form(value: Any) -> str:
    return "<word>" if str(value).strip().lower() == "across" else "<flag>"


def _extreme_event(service: dict[str, Any]) -> tuple[float, float]:
    """The least and the greatest axial load that AASHTO makes of a dead and a live one."""
    if "dead" not in service or service.keys() - {"dead", "live"}:
        raise ValueError("give `dead`, and any `live` load, as in {dead: 650 kip, live: 175 kip}")
    read = Quantity(units.FORCE, 0, 1e9).read
    return aashto.extreme_event_loads(read(service["dead"]), read(service.get("live") or 0.0))


def _one_load(value: Any) -> Any:
    if isinstance(value, dict):
        _extreme_event(value)  # `Loads` has left it here for its mistake to be named
    if isinstance(value, list | tuple):
        raise ValueError("give one axial load, or the least and the greatest, as in [600 kN, 900 kN]")
    return value


class Loads(Part):
    """All that acts on the column."""

    axial: Annotated[
        Axial,
        BeforeValidator(_one_load, json_schema_input_type=Axial | tuple[Axial, Axial] | dict[str, Force]),
    ] = 0.0
    least_axial: Axial | None = None
    eccentricity: Offset = 0.0
    gravity: Annotated[
        Annotated[bool, Tag("<flag>")] | Annotated[Literal["across"], ANY_CASE, Tag("<word>")],
        Discriminator(_gravity_form),
    ] = True
    transverse: Transverse | None = None
    earlier_hits: Annotated[tuple[Transverse, ...], Field(max_length=20)] | None = None

    @model_validator(mode="before")
    @classmethod
    def _split_axial(cls, data: Any) -> Any:
        """Two axial loads are the least and the greatest. So is what a dead and a live load give."""
        both = data.get("axial") if isinstance(data, dict) else None
        if isinstance(both, dict):
            with suppress(ValueError):
                both = _extreme_event(both)
        if isinstance(both, list | tuple) and len(both) == 2:
            return {**data, "least_axial": both[0], "axial": both[1]}
        return data

    @model_validator(mode="before")
    @classmethod
    def _split_hits(cls, data: Any) -> Any:
        """A list of impacts is its last one, after the earlier ones."""
        hits = data.get("transverse") if isinstance(data, dict) else None
        if isinstance(hits, list | tuple) and hits and not data.get("earlier_hits"):
            return {**data, "transverse": hits[-1], "earlier_hits": hits[:-1] or None}
        return data
