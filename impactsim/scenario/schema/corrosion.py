"""The keys of a patch of `corrosion`."""

from typing import Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    Field,
)

from impactsim.scenario import units
from impactsim.scenario.fields import Part, Quantity
from impactsim.scenario.schema.quantities import (
    FACES,
    Face,
    Factor,
    Height,
    Span,
    Thickness,
)
from impactsim.scenario.schema.readings import Readings

Multiple = Annotated[float, Quantity(units.RATIO, 0, 1000)]


class LayerFactors(Part):
    """Layer A's share of the sound concrete's properties."""

    strength: Factor = 0.4
    modulus: Factor = 0.08


class Splitting(Part):
    """How far rust has split the cover of each face, over that for which `layer_factors` stand."""

    front: Multiple = 1.0
    back: Multiple = 1.0
    left: Multiple = 1.0
    right: Multiple = 1.0


class BarFactors(Part):
    """The shares of a bar's properties that corrosion has left."""

    area: Factor | None = None
    strength: Factor | None = None
    modulus: Factor | None = None
    ductility: Factor | None = None
    bond: Factor | None = None


class SectionFactors(Part):
    """What corrosion has left of a whole section, for the analytical method."""

    strength: Factor = 1.0
    modulus: Factor = 1.0
    depth_loss: Thickness = 0.0


def _faces(value: Any) -> Any:
    names = [value] if isinstance(value, str) else value
    every = isinstance(names, list | tuple) and any(str(n).strip().lower() == "all" for n in names)
    return FACES if every else names


Faces = Annotated[
    tuple[Face, ...],
    Field(min_length=1),
    BeforeValidator(_faces, json_schema_input_type=Literal["all"] | Face | list[Face]),
]


class Patch(Readings):
    """A corroded stretch of the column."""

    at: Height
    height: Span
    faces: Faces = FACES
    pitting: Annotated[float, Quantity(units.RATIO, 1, 20)] | None = None
    layer_a: Thickness | None = None
    layer_b: Thickness | None = None
    sublayers: int = Field(default=4, ge=1, le=20)
    layer_factors: LayerFactors | None = None
    splitting: Splitting | None = None
    bar_factors: BarFactors | None = None
    stirrup_factors: BarFactors | None = None
    section_factors: SectionFactors | None = None
