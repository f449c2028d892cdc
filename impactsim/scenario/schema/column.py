"""The keys of `column`: section, materials, reinforcement, supports and jackets."""

from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Discriminator,
    Field,
    Tag,
    model_validator,
)

from impactsim.base.law_names import DEFAULT_LAW, built_in, known_name
from impactsim.scenario import shorthand, units
from impactsim.scenario.fields import ANY_CASE, ONE_OR_MORE, Part, Quantity
from impactsim.scenario.schema.bent import Bent, Footing
from impactsim.scenario.schema.quantities import (
    BarArea,
    BarDiameter,
    ConcreteStrength,
    Cover,
    Factor,
    FractureEnergy,
    Height,
    Modulus,
    Offset,
    Side,
    Size,
    Spacing,
    Span,
    SteelStrength,
    Stiffness,
    SupportType,
    TensileStrength,
    Values,
    or_shorthand,
    or_size,
    word_or_number,
)

Inertia = Annotated[float, Quantity(units.MASS, 0, 1e9, likely=1e7)]


class Section(Part):
    """A rectangle or a circle, which is hollow if it has a `wall`."""

    shape: Annotated[Literal["rectangle", "circle"], ANY_CASE] | None = None
    width: Side | None = None
    depth: Side | None = None
    diameter: Side | None = None
    wall: Side | None = None


class LongTerm(Part):
    """The concrete's age and history. Its own keys are then those at 28 days."""

    age: Annotated[float, Quantity(units.AGE, 86400, 1e10)]
    temperature: Annotated[float, Quantity(units.TEMPERATURE, 0, 80)] = 20.0
    cement: Annotated[Literal["slow", "normal", "rapid"], ANY_CASE] = "normal"
    loaded_at: Annotated[float, Quantity(units.AGE, 86400, 1e10)] | None = None


# Other names are those of users' laws. An editor offers the built-in ones.
LawName = Annotated[str, AfterValidator(known_name), ANY_CASE, Field(examples=list(built_in()))]


class Concrete(Part):
    """A concrete, by its class, its strength or its cores."""

    model: LawName = DEFAULT_LAW
    grade: str | None = Field(None, validation_alias="class", serialization_alias="class")
    values: Values | None = None
    strength: ConcreteStrength | None = None
    cores: Annotated[tuple[ConcreteStrength, ...], Field(min_length=3, max_length=1000)] | None = None
    tensile_strength: TensileStrength | None = None
    modulus: Modulus | None = None
    poisson: Annotated[float, Quantity(units.RATIO, 0, 0.4)] = 0.2
    density: Annotated[float, Quantity(units.DENSITY, 500, 10000)] = 2400.0
    fracture_energy: FractureEnergy | None = None
    aggregate_size: Annotated[float, Quantity(units.LENGTH, 0.001, 0.15)] = 0.016
    long_term: LongTerm | None = None

    @property
    def can_fail(self) -> bool:
        """Whether the analysis is one of strength. An elastic one finds no capacity."""
        return self.model != "elastic"


class Steel(Part):
    """A reinforcing steel, by its class or its yield strength."""

    grade: str | None = Field(None, validation_alias="class", serialization_alias="class")
    values: Values | None = None
    yield_strength: SteelStrength | None = None
    modulus: Modulus = 200e9
    compressive_strength: SteelStrength | None = None
    ultimate_strength: SteelStrength | None = None
    ultimate_strain: Annotated[float, Quantity(units.RATIO, 0.005, 0.5)] | None = None


class BarRow(Part):
    """A row of bars across the width, or in a circle a ring. With no depth, bars round the perimeter."""

    count: int = Field(ge=1, le=200)
    diameter: BarDiameter | None = None
    area: BarArea | None = None
    depth: Size | None = None
    edge: Size | None = None
    cover: Cover | None = None
    face: Annotated[Literal["outer", "inner"], ANY_CASE] | None = None
    staggered: bool | None = None  # a ring, turned by half the distance between its bars


class StirrupZone(Part):
    """A stretch with its own spacing of stirrups."""

    start: Height = Field(validation_alias="from", serialization_alias="from")
    to: Height
    spacing: Spacing


class Stirrups(Part):
    """The hoops or the spiral, and any inner legs."""

    type: Annotated[Literal["hoops", "spiral"], ANY_CASE] = "hoops"
    diameter: BarDiameter | None = None
    area: BarArea | None = None
    spacing: Spacing
    yield_strength: SteelStrength | None = None
    legs: int | None = Field(default=None, ge=2, le=50)
    legs_across: int | None = Field(default=None, ge=2, le=50)
    diamond: bool | None = None
    hook: Annotated[float, Quantity(units.ANGLE, 1.5, 3.2)] | None = None
    zones: Annotated[tuple[StirrupZone, ...], Field(max_length=50), ONE_OR_MORE] | None = None


class Lap(Part):
    """A stretch over which every main bar is lapped."""

    start: Height = Field(validation_alias="from", serialization_alias="from")
    length: Annotated[float, Quantity(units.LENGTH, 0.02, 10, likely=5)]
    strength_factor: Factor | None = None  # on the mean stress that the lap can develop

    @property
    def end(self) -> float:
        """The height at which the lower bars stop."""
        return self.start + self.length


class EndSupports(Part):
    """The supports of a column that is held only at its ends."""

    base: SupportType = "free"
    top: SupportType = "free"


class Support(Part):
    """A support at any height."""

    at: Height
    type: SupportType
    length: Size | None = None  # of a bearing on the far face; without it, the whole section is held
    stiffness: Stiffness | None = None
    rotational_stiffness: Annotated[float, Quantity(units.ROTATIONAL_STIFFNESS, 1, 1e16)] | None = None
    axial: (
        Annotated[
            Annotated[Literal["free", "held"], ANY_CASE, Tag("<word>")]
            | Annotated[Stiffness, Tag("<number>")],
            Discriminator(word_or_number),
        ]
        | None
    ) = None
    mass: Inertia | None = None  # that sways with it under a hit


def _support_form(value: Any) -> str:
    return "<list>" if isinstance(value, list | tuple) else "<ends>"


Bars = Annotated[BarRow, or_size(shorthand.bars, BarRow)]


class Jacket(Part):
    """A repair, built on the loaded column. A `patch` replaces layer A with new concrete."""

    type: Annotated[Literal["concrete", "steel", "frp", "patch"], ANY_CASE]
    start: Height | None = Field(None, validation_alias="from", serialization_alias="from")
    to: Height | None = None
    thickness: Annotated[float, Quantity(units.LENGTH, 5e-5, 1)] | None = None
    concrete: Annotated[Concrete, or_shorthand(shorthand.concrete, Concrete)] | None = None
    steel: Annotated[Steel, or_shorthand(shorthand.steel, Steel)] | None = None
    bars: Bars | None = None
    stirrups: Annotated[Stirrups, or_size(shorthand.stirrups, Stirrups)] | None = None
    plies: int | None = Field(default=None, ge=1, le=30)
    modulus: Annotated[float, Quantity(units.STRESS, 5e9, 800e9)] | None = None
    effective_strain: Annotated[float, Quantity(units.RATIO, 0.001, 0.05)] | None = None


class Column(Part):
    """The member as it was built, and how it is held."""

    length: Span
    section: Annotated[Section, or_shorthand(shorthand.section, Section)]
    concrete: Annotated[Concrete, or_shorthand(shorthand.concrete, Concrete)]
    steel: Annotated[Steel, or_shorthand(shorthand.steel, Steel)] | None = None
    bars: Annotated[tuple[Bars, ...], ONE_OR_MORE, BeforeValidator(shorthand.bar_groups)] = ()
    stirrups: Annotated[Stirrups, or_size(shorthand.stirrups, Stirrups)] | None = None
    supports: Annotated[
        Annotated[EndSupports, Tag("<ends>")] | Annotated[tuple[Support, ...], Tag("<list>")],
        Discriminator(_support_form),
    ]
    imperfection: Offset | None = None
    bond: Annotated[Literal["perfect", "slip"], ANY_CASE] = "perfect"
    cover: Cover | None = None
    jackets: Annotated[tuple[Jacket, ...], Field(max_length=10), ONE_OR_MORE] | None = None
    laps: Annotated[tuple[Lap, ...], Field(max_length=20), ONE_OR_MORE] | None = None
    top_mass: Inertia | None = None
    bent: Bent | None = None
    footing: Footing | None = None

    @model_validator(mode="before")
    @classmethod
    def _held_by_its_bent(cls, data: Any) -> Any:
        """A column of a bent needs no `supports`: its base is fixed, unless it has a `footing`."""
        if isinstance(data, dict) and data.get("bent") and "supports" not in data:
            return {**data, "supports": {} if data.get("footing") else {"base": "fixed"}}
        return data
