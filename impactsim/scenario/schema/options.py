"""The keys that steer a method or a study."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from impactsim.scenario import units
from impactsim.scenario.fields import ANY_CASE, ONE_OR_MORE, Part, Quantity
from impactsim.scenario.schema.quantities import (
    Duration,
    Factor,
    Size,
)


class MeshOptions(Part):
    """The element size, or a mesh file."""

    size: Size | None = None
    file: str | None = None
    unit: str | None = None
    graded: bool = True
    layers: Annotated[Literal["averaged", "elements"], ANY_CASE] | None = None
    element: Annotated[Literal["one-point", "eight-point"], ANY_CASE] | None = None


class Analysis(Part):
    """The options of a 3D run."""

    damping: Annotated[float, Quantity(units.RATIO, 0, 0.3)] = 0.05
    damping_frequency: Annotated[float, Quantity(units.FREQUENCY, 0.1, 1e6)] | None = None
    rate_effects: bool | None = None
    duration: Duration | None = None
    deflection_limit: Annotated[float, Quantity(units.RATIO, 1e-4, 1000, likely=1)] = 1 / 30
    dynamic_factor: Annotated[float, Quantity(units.RATIO, 1, 2)] = 1.1
    time_step_factor: Annotated[float, Quantity(units.RATIO, 0.01, 3)] = 1.0
    mass_scaling: bool = True
    symmetry: bool = True
    frames: int = Field(default=20, ge=2, le=1000)
    search: Annotated[Literal["quick", "plain"], ANY_CASE] = "quick"
    residual_capacity: bool = False


def _code_name(value: Any) -> Any:
    """A code as its keyword, however much of its title is typed."""
    starts = {"en-1992": "en ?-?1992|ec ?2|eurocode", "sp-63": "(sp|сп) ?-?63", "aashto": "aashto"}
    return next((name for name, start in starts.items() if re.match(start, str(value).lower())), value)


class Assessment(Part):
    """The options of the safety format."""

    materials: Annotated[Literal["specified", "tested"], ANY_CASE] = "specified"
    reliability_index: Annotated[float, Quantity(units.RATIO, 1.5, 6)] = 3.3
    corrosion_scatter: Annotated[float, Quantity(units.RATIO, 0, 1)] | None = None
    governs: Annotated[Literal["model", "code", "both"], ANY_CASE] = "model"
    code: Annotated[Literal["en-1992", "sp-63", "aashto"], BeforeValidator(_code_name)] | None = None


Label = Annotated[str, Field(max_length=200)]


class Project(Part):
    """What a report's title block says."""

    name: Label | None = None
    job: Label | None = None
    author: Label | None = None
    checker: Label | None = None


Price = Annotated[float, Quantity(units.RATIO, 0, 1e9)]


class Costs(Part):
    """The prices of a repair, in any one currency, placed and finished."""

    concrete_m3: Price = 600.0
    formwork_m2: Price = 120.0
    bars_kg: Price = 3.0
    casing_kg: Price = 7.0
    frp_ply_m2: Price = 110.0
    patch_m3: Price = 6000.0
    preparation_m2: Price = 60.0


class Repair(Part):
    """The kinds of repair to try, and their prices."""

    kinds: Annotated[
        tuple[Annotated[Literal["concrete", "steel", "frp", "patch"], ANY_CASE], ...],
        Field(min_length=1),
        ONE_OR_MORE,
    ] = ("patch", "frp", "steel", "concrete")
    costs: Costs = Costs()


class Fatigue(Part):
    """A repeated stress in the bars, and the steel's strain–life constants."""

    max_stress: Annotated[float, Quantity(units.STRESS, 1e6, 3000e6)]
    min_stress: Annotated[float, Quantity(units.STRESS, -3000e6, 3000e6)] = 0.0
    cyclic_strength: Annotated[float, Quantity(units.STRESS, 100e6, 10e9)] | None = None
    cyclic_exponent: Annotated[float, Quantity(units.RATIO, 0.03, 0.5)] = 0.15
    fatigue_strength: Annotated[float, Quantity(units.STRESS, 100e6, 10e9)] | None = None
    fatigue_ductility: Annotated[float, Quantity(units.RATIO, 0.01, 3)] = 0.59
    strength_exponent: Annotated[float, Quantity(units.RATIO, -0.3, -0.02)] = -0.087
    ductility_exponent: Annotated[float, Quantity(units.RATIO, -1.2, -0.3)] = -0.58


class LoadCycles(Part):
    """What is left of the concrete's properties after repeated loading."""

    strength: Factor = 0.794
    modulus: Factor = 0.752
    ultimate_strain: Factor = 0.593
