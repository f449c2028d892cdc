"""The keys of a scenario's `life` block. docs/service-life.md gives each default's source."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from impactsim.base.constants import YEAR
from impactsim.scenario import units
from impactsim.scenario.codes.exposure import EXPOSURE_CLASSES
from impactsim.scenario.fields import ANY_CASE, Part, Quantity
from impactsim.scenario.schema.readings import Readings

Share = Annotated[float, Quantity(units.RATIO, 0, 0.2)]
Variation = Annotated[float, Quantity(units.RATIO, 0, 1)]
Age = Annotated[float, Quantity(units.AGE, 0, 500 * YEAR)]
Depth = Annotated[float, Quantity(units.LENGTH, 0, 1)]
Attack = Annotated[Literal["chloride", "carbonation"], ANY_CASE]
Current = Annotated[float, Quantity(units.CURRENT, 1e-5, 1)]


def _class_name(text: str) -> str:
    name = "".join(text.upper().split()).translate(str.maketrans("ХС", "XC"))  # typed in Cyrillic
    if name not in EXPOSURE_CLASSES:
        raise ValueError(
            f"this is no exposure class that corrodes steel. Give one of: {', '.join(EXPOSURE_CLASSES)}"
        )
    return name


def _class_alone(value: Any) -> Any:
    return {"class": value} if isinstance(value, str) else value


class Exposure(Part):
    """What makes the steel corrode, and how fast."""

    grade: Annotated[str, AfterValidator(_class_name)] | None = Field(
        None, validation_alias="class", serialization_alias="class"
    )
    kind: Attack | None = None
    corrosion_current: Current | None = None
    initiation: Age | None = None
    surface_chloride: Share = 0.03
    critical_chloride: Share = 0.006
    initial_chloride: Share = 0.0
    diffusion: Annotated[float, Quantity(units.DIFFUSIVITY, 1e-15, 1e-9)] = 15.8e-12
    ageing: Annotated[float, Quantity(units.RATIO, 0, 0.9)] = 0.3
    convection_depth: Annotated[float, Quantity(units.LENGTH, 0, 0.05)] = 0.0089
    carbonation_depth: Annotated[float, Quantity(units.LENGTH, 1e-5, 0.05)] = 0.004
    pitting: Annotated[float, Quantity(units.RATIO, 1, 20)] | None = None
    layer_a_growth: Annotated[float, Quantity(units.RATIO, 0, 1000)] = 70.0
    layer_b_growth: Annotated[float, Quantity(units.RATIO, 0, 1000)] = 140.0


class Inspection(Readings):
    """What was found at a known age, to which the forecast is calibrated."""

    age: Annotated[float, Quantity(units.AGE, 0.5 * YEAR, 500 * YEAR)]
    layer_a: Depth | None = None
    layer_b: Depth | None = None


class Scatter(Part):
    """Coefficients of variation of lognormal factors, each with a mean of one."""

    concrete_strength: Variation = 0.15
    steel_strength: Variation = 0.05
    cover: Variation = 0.2
    corrosion_current: Annotated[float, Quantity(units.RATIO, 0, 2.5)] = 0.3
    pitting: Variation = 0.2
    load: Variation = 0.2
    diffusion: Variation = 0.2
    ageing: Variation = 0.4
    critical_chloride: Variation = 0.25
    carbonation_depth: Variation = 0.2


def _no_scatter(value: Any) -> Any:
    return dict.fromkeys(Scatter.model_fields, 0) if str(value).lower() in ("none", "0", "false") else value


def _no_thousands_point(value: Any) -> Any:
    if isinstance(value, str) and (number := units.thousands_point(value)):
        raise units.ambiguous(number)
    return value


class Hits(Part):
    """How often the column is hit, and how hard: by a `rate`, or from the traffic on a `road` (JCSS)."""

    rate: Annotated[float, Quantity(units.RATIO, 1e-12, 1000, likely=1)] | None = None  # hits a year
    road: Annotated[Literal["motorway", "town", "courtyard", "car-park"], ANY_CASE] | None = None
    vehicles_a_day: Annotated[int, BeforeValidator(_no_thousands_point), Field(ge=1, le=10**6)] | None = None
    distance: Annotated[float, Quantity(units.LENGTH, 0, 100)] | None = None  # from the middle of the lane
    lorry_share: Variation | None = None
    speed_scatter: Variation | None = None
    mass_scatter: Variation | None = None
    target: Annotated[float, Quantity(units.RATIO, 1e-12, 0.5)] = 1e-5  # probability of failure in a year


class Life(Part):
    """The options of a service-life forecast."""

    years: int = Field(default=100, ge=1, le=300)
    exposure: Annotated[Exposure, BeforeValidator(_class_alone, json_schema_input_type=str | Exposure)]
    inspection: Inspection | None = None
    hits: Hits | None = None
    scatter: Annotated[Scatter, BeforeValidator(_no_scatter)] = Scatter()
    samples: Annotated[int, BeforeValidator(_no_thousands_point)] = Field(default=2000, ge=16, le=50_000)
    seed: int = Field(default=1, ge=0)
