"""The member as an elastic beam, for its first frequency and the shape of its imperfection."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from impactsim.base.arrays import Array
from impactsim.base.constants import STEEL_DENSITY
from impactsim.scenario.defaults.column import accidental_eccentricity
from impactsim.structure.beam import Beam, stations
from impactsim.structure.member import Member

_GRID = 40
SLENDER = 0.25  # of the elastic critical load; failing above it is buckling of the member
WEAK_AXIS = 0.1  # of the critical load about the weak axis, above which the member also bows that way


@dataclass(frozen=True)
class ElasticLine:
    """The member as an elastic beam: its period, its buckling shape and its imperfection."""

    member: Member

    @cached_property
    def z(self) -> Array:
        """The heights of the beam's stations."""
        member = self.member
        ends = [end for patch in member.scenario.corrosion for end in member.extent(patch)]
        return stations(member.length, [*(support.at for support in member.supports), *member.heights, *ends])

    @cached_property
    def plain(self) -> Beam:
        """A uniform beam of unit stiffness."""
        member = self.member
        rigidity = member.column.concrete.modulus * float(member.direction**2 @ member.inertias)
        scaled = [
            s._replace(sideways=s.sideways / rigidity, turning=s.turning / rigidity) for s in member.supports
        ]
        return Beam(self.z, scaled)

    @cached_property
    def _rigidities(self) -> tuple[Array, Array]:
        """For each element: EI for deflection along x and along y, and the shear stiffness."""
        member, concrete = self.member, self.member.column.concrete
        grid = (np.arange(_GRID) + 0.5) / _GRID - 0.5
        x, y = (values.ravel() for values in np.meshgrid(grid * member.depth, grid * member.width))
        x, y = (values[member.contains(x, y)] for values in (x, y))
        arms = np.vstack([np.column_stack([x, y]), *((bar.x, bar.y) for bar in member.bars)])

        def rigidities(z: float) -> tuple[float, ...]:
            fibres = member.concrete_at(x, y, z).modulus * concrete.modulus * member.area / len(x)
            steel = [member.steel_at(bar.area, bar.faces, z) for bar in member.bars]
            axial = np.concatenate([fibres, [bar.modulus * bar.area for bar in steel]])
            bending = axial @ (arms - np.average(arms, 0, axial)) ** 2
            return *bending, 5 / 6 * fibres.sum() / (2 + 2 * concrete.poisson)

        heights, kind = member.distinct_sections((self.z[1:] + self.z[:-1]) / 2)
        rows = np.array([rigidities(z) for z in heights])[kind]
        return rows[:, :2], rows[:, 2]

    def _beam(self, direction: Array) -> Beam:
        bending, shear = self._rigidities
        return Beam(self.z, self.member.supports, 1 / ((1 / bending) @ direction**2), shear)

    @cached_property
    def uncracked(self) -> Beam:
        """The Timoshenko beam, with its bars and corrosion, as the impact bends it."""
        return self._beam(self.member.direction)

    @cached_property
    def critical_loads(self) -> Array:
        """For buckling along x and along y."""
        return np.array([self._beam(axis).buckling()[0] for axis in np.eye(2)])

    def is_slender(self, axial: float) -> bool:
        """Whether a failure under this axial load would be one of buckling."""
        return bool(axial > SLENDER * self.critical_loads.min())

    @property
    def mass(self) -> float:
        """The mass per length."""
        density = self.member.column.concrete.density
        return density * self.member.area + (STEEL_DENSITY - density) * sum(
            bar.area for bar in self.member.bars
        )

    def frequency(self, masses: Sequence[tuple[float, float]] = ()) -> float:
        """The first, in rad/s, with further masses at some heights."""
        gyration = float(self.member.direction**2 @ self.member.inertias) / self.member.area
        return self.uncracked.first_frequency(self.mass, self.mass * gyration, masses)

    @cached_property
    def stiffness(self) -> float:
        """Twice the strain energy under the transverse load, over the load point's deflection squared."""
        beam, heights = self.uncracked, self.member.heights
        deflection = beam.under_force(heights)[0]
        watched = np.interp(self.member.load_point, self.z, deflection)
        return float(np.mean([deflection[beam.station(at)] for at in heights]) / max(watched**2, 1e-40))

    @cached_property
    def period(self) -> float:
        """The first period of the member alone, without the masses on its top and its supports."""
        return 2 * math.pi / self.frequency()

    @cached_property
    def _mode(self) -> Array:
        """Deflections and slopes of the first buckling mode, at most one, leaning with the impact."""
        mode = self.plain.buckling()[1]
        lean = sum(mode[self.plain.station(at), 0] for at in self.member.heights)
        return np.asarray(mode / np.abs(mode[:, 0]).max() * (1 if lean >= 0 else -1))

    def weak_bow(self, axial: float) -> Array:
        """The imperfection about the weak axis.

        In x and y. It lets a slender member buckle about its weak axis, if it is hit another way.
        """
        member, bow = self.member, np.zeros(2)
        if axial > 0 and not math.isclose(*member.inertias, rel_tol=0.01):
            weak = int(np.argmin(member.inertias))
            if abs(member.direction[weak]) < 0.5 and axial > WEAK_AXIS * self.critical_loads[weak]:
                size = accidental_eccentricity(member.length, (member.depth, member.width)[weak])
                bow[weak] = math.copysign(size, member.direction[weak])
        return bow

    def bow(self, z: Array, axial: float) -> Array:
        """The initial offsets in x and y, a row for each height."""
        element = np.clip(np.searchsorted(self.z, z) - 1, 0, len(self.z) - 2)
        h = np.diff(self.z)[element]
        t, (w0, s0), (w1, s1) = (z - self.z[element]) / h, self._mode[element].T, self._mode[element + 1].T
        shape = w0 + (w1 - w0) * t * t * (3 - 2 * t) + h * t * (1 - t) * (s0 * (1 - t) - s1 * t)  # Hermite
        return np.outer(shape, self.member.column.imperfection * self.member.direction + self.weak_bow(axial))

    @cached_property
    def shear_span(self) -> float:
        """The largest moment over the largest shear force, in depths of the section."""
        _, moments, shears = self.plain.under_force(self.member.heights)
        return float(np.abs(moments).max() / np.abs(shears).max() / self.member.depth_along_impact)

    @property
    def lifts_off(self) -> bool:
        """Whether the load pulls on a roller."""
        shear = np.pad(self.plain.under_force(self.member.heights)[2], 1)
        rollers = [self.plain.station(s.at) for s in self.member.supports if s.kind == "roller"]
        return any(shear[k + 1] - shear[k] > 1e-6 for k in rollers)

    @property
    def axial_offset(self) -> float:
        """How far the axial load stands along the impact. A positive eccentricity adds to its deflection."""
        deflection = self.plain.under_end_moments(self.member.supports[0].at)
        lean = sum(deflection[self.plain.station(at)] for at in self.member.heights)
        return self.member.scenario.loads.eccentricity * (1 if lean > 0 else -1)
