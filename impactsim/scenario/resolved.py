"""A scenario after `resolve`: the same keys as `schema`, with every default filled in."""

from typing import Any, Literal

from pydantic import Field, SerializerFunctionWrapHandler, model_serializer

from impactsim.scenario import schema
from impactsim.scenario.fields import P, Part
from impactsim.scenario.schema import life


def complete(kind: type[P], part: Part, **defaults: Any) -> P:
    """`part` as its resolved type, with defaults where it has no value."""
    values = dict(part) | {key: value for key, value in defaults.items() if getattr(part, key) is None}
    return kind.model_construct(**values)


class Section(schema.Section):
    """A section whose shape is known."""

    shape: Literal["rectangle", "circle"]

    @property
    def outline(self) -> tuple[float, float]:
        """Width and depth."""
        return self.width or self.diameter or 0.0, self.depth or self.diameter or 0.0


class Concrete(schema.Concrete):
    """A concrete with all its properties. An elastic one needs no strengths, and then has zeros."""

    strength: schema.ConcreteStrength
    tensile_strength: schema.TensileStrength
    modulus: schema.Modulus
    fracture_energy: schema.FractureEnergy

    @model_serializer(mode="wrap")
    def _without_zeros(self, write: SerializerFunctionWrapHandler) -> dict[str, Any]:
        absent = [
            key for key in ("strength", "tensile_strength", "fracture_energy") if not getattr(self, key)
        ]
        return {key: value for key, value in write(self).items() if key not in absent}


class Steel(schema.Steel):
    """A steel with its yield strength."""

    yield_strength: schema.SteelStrength


class BarRow(schema.BarRow):
    """A row of bars with its size and place."""

    diameter: schema.BarDiameter
    area: schema.BarArea
    depth: schema.Size


class Stirrups(schema.Stirrups):
    """Stirrups with their size and strength."""

    diameter: schema.BarDiameter
    area: schema.BarArea
    yield_strength: schema.SteelStrength


class Jacket(schema.Jacket):
    """A jacket with the keys of its own type, and None for the others."""

    start: schema.Height = Field(validation_alias="from", serialization_alias="from")
    to: schema.Height
    concrete: Concrete | None = None
    steel: Steel | None = None
    bars: BarRow | None = None
    stirrups: Stirrups | None = None

    @property
    def growth(self) -> float:
        """The concrete that it adds on each face."""
        return self.thickness or 0.0 if self.type == "concrete" else 0.0

    @property
    def sheet(self) -> float:
        """The whole thickness of a casing or a wrap."""
        return 0.0 if self.concrete else (self.thickness or 0.0) * (self.plies or 1)


class Column(schema.Column):
    """A column with every default filled in."""

    section: Section
    concrete: Concrete
    steel: Steel | None = None
    bars: tuple[BarRow, ...]
    stirrups: Stirrups | None = None
    imperfection: schema.Offset
    jackets: tuple[Jacket, ...] | None = None


class BarFactors(schema.BarFactors):
    """The shares of all a bar's properties that corrosion has left."""

    area: schema.Factor
    strength: schema.Factor
    modulus: schema.Factor
    ductility: schema.Factor
    bond: schema.Factor


class Patch(schema.Patch):
    """A corroded patch with its layers and its factors."""

    layer_a: schema.Thickness
    layer_b: schema.Thickness
    layer_factors: schema.LayerFactors
    bar_factors: BarFactors
    stirrup_factors: BarFactors


class Transverse(schema.Transverse):
    """A named vehicle has become a static force, and a pressure a pulse."""

    at: schema.Heights
    length: schema.LoadedLength
    vehicle: schema.Vehicle | None = None

    @property
    def crushing(self) -> schema.Vehicle | None:
        """The vehicle, if it has a force–crush curve."""
        return self.vehicle if self.vehicle and self.vehicle.crushes else None

    @property
    def truck(self) -> schema.Vehicle | None:
        """The vehicle, if it strikes with several parts."""
        return self.vehicle if self.vehicle and self.vehicle.has_parts else None

    @property
    def moving_mass(self) -> schema.Striker | schema.Vehicle | None:
        """What hits by its momentum, with a force that is not known beforehand. Its capacity is a speed."""
        return self.striker or self.crushing


class ShapedPulse(schema.Pulse):
    """A pulse that is given by its shape, and not by a table."""

    shape: schema.PulseShape
    force: schema.Force
    duration: schema.Duration


class Loads(schema.Loads):
    """The loads with every default filled in."""

    transverse: Transverse | None = None
    earlier_hits: tuple[Transverse, ...] | None = None


class MeshOptions(schema.MeshOptions):
    """The mesh's options with their size."""

    size: schema.Size


class Analysis(schema.Analysis):
    """The analysis's options with every default filled in."""

    rate_effects: bool


class Exposure(life.Exposure):
    """An exposure with its kind of attack and its current."""

    kind: life.Attack
    corrosion_current: life.Current


class Life(schema.Life):
    """A forecast's options with every default filled in."""

    exposure: Exposure


class Scenario(schema.Scenario):
    """A scenario with every default filled in."""

    column: Column
    corrosion: tuple[Patch, ...]
    loads: Loads
    mesh: MeshOptions
    analysis: Analysis
    life: Life | None = None
