"""What a law of concrete declares, is given, and returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from impactsim.base.arrays import Array
from impactsim.fe.simd.algebra import Tensor, Vector
from impactsim.fe.simd.lanes import Lanes

# The stress. For each element axis, by how much the stress may vary across the element before one side
# gives way. Then, for a unit volume, the energy that is stored and that which this step has dissipated.
Response: TypeAlias = tuple[Tensor, Vector, Lanes, Lanes]


class Material(NamedTuple):
    """The concrete of a mesh, in SI. Arrays have one item for each element, with corrosion worked in."""

    modulus: Array
    poisson: float
    strength: Array  # a cylinder's
    tensile_strength: Array
    fracture_energy: Array
    aggregate_size: float
    sizes: Array  # (elements, 3): the element's edges
    sound_strength: float
    sound_modulus: float
    peak_strain: float  # of a sound cylinder
    gauge: float = 0.0  # the length over which the member's mean strains are taken
    reinforced: bool = False
    rate_effects: bool = False  # whether the run will have them
    cover: Array | bool = False  # outside the cage, with no jacket to hold it
    tie_pressure: Array | float = 0.0  # the stirrups' mean pressure at yield, within the cage
    bonded: Array | float = 0.0  # (elements, 3): the share that main bars along each of its axes grip
    hooped: Array | float = 0.0  # the share of the cover that lies within the real stirrups, and is core
    relative_size: Array | float = 1.0  # the element's size over that of the default mesh, and at most 1


class Outputs(NamedTuple):
    """The rows of a law's state that others read. A row that is left out reads as zero."""

    crack_width: int | None = None  # of the widest crack, in m
    crack_normal: int | None = None  # three rows: that crack's unit normal, in the element's axes
    cracking: int | None = None  # the share of the tensile strength that is lost
    crushing: int | None = None  # 0 to 1 up to the peak in compression, and 2 when the strength is gone
    spalls_at: float = 1.5  # the value of `crushing` at which cover falls off


class Shared(IntEnum):
    """The rows of constants that the element reads itself. A law's own rows follow them."""

    MODULUS = 0
    POISSON = 1
    CAST_LATER = 2  # one for the concrete of a jacket or a patch
    ABSENT = 3  # one until that concrete is cast
    SPRING_SOFTENING = 4  # one over the width by which a crack at an element's face has softened; or zero
    COUNT = 5


@dataclass(frozen=True)
class Law:
    """A law of concrete. docs/laws.md explains how to write one.

    `constants` gives the value of each row of constants; a value with three columns fills three rows.
    `respond(strain, constants, state, rate_scale)` updates `state`, which starts as `state_rows` rows of
    zeros. `rate_scale` is one over the time step, or zero for no rate effects.
    """

    name: str
    constants: Callable[[Material], Mapping[Any, Array | float]]
    state_rows: int
    respond: Callable[[Tensor, Array, Array, float], Response]
    outputs: Outputs = Outputs()
    rate_effects: bool = False  # whether it uses `rate_scale`
    tests: tuple[str, ...] = ()  # what docs/validation.md holds it to: "members", pushed slowly, and "impact"
    springs_soften: bool = False  # whether an hourglass spring that gives way loses strength, as a crack does

    def rows(self, material: Material) -> Array:
        """The constants of each element: the `Shared` rows, and then the law's own."""
        given: dict[int, Any] = {
            Shared.MODULUS: material.modulus,
            Shared.POISSON: material.poisson,
            Shared.SPRING_SOFTENING: 0.0,
        }
        if self.springs_soften:  # in a straight line, with the fracture energy under it
            given[Shared.SPRING_SOFTENING] = 0.5 * material.tensile_strength / material.fracture_energy
        own = {Shared.COUNT + row: value for row, value in self.constants(material).items()}
        columns = {row: np.atleast_2d(np.transpose(value)).T for row, value in (given | own).items()}
        rows = np.zeros((len(material.sizes), max(row + value.shape[1] for row, value in columns.items())))
        for row, value in columns.items():
            rows[:, row : row + value.shape[1]] = value
        return rows
