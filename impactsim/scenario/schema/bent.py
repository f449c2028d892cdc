"""The keys of what holds a bridge pier: the rest of its bent, and its footing."""

from typing import Annotated, Literal

from pydantic import Discriminator, Field, Tag

from impactsim.scenario import units
from impactsim.scenario.fields import ANY_CASE, Part, Quantity
from impactsim.scenario.schema.quantities import Factor, Side, Span, Stiffness, word_or_number


class Bent(Part):
    """A row of like columns under one cap, which runs along x."""

    columns: int = Field(ge=1, le=12)
    spacing: Span | None = None
    struck: int = Field(default=1, ge=1, le=12)  # counted from the front
    cap_width: Side
    cap_depth: Side
    bearings: Annotated[
        Annotated[Literal["fixed", "sliding"], ANY_CASE, Tag("<word>")]
        | Annotated[Stiffness, Tag("<number>")],
        Discriminator(word_or_number),
    ] = "sliding"
    deck_mass: Annotated[float, Quantity(units.MASS, 1, 1e9, likely=1e7)] | None = None
    deck_stiffness: Stiffness | None = None  # with which the rest of the bridge holds the deck sideways
    cracked: Factor = 0.5  # the share of their bending stiffness that the other columns and the cap keep


class Footing(Part):
    """A spread footing under each column. Its `length` runs along x."""

    length: Span
    width: Span
    thickness: Side
    soil_modulus: Annotated[float, Quantity(units.STRESS, 1e6, 50e9)]  # in shear
    soil_poisson: Annotated[float, Quantity(units.RATIO, 0, 0.5)] = 0.35
