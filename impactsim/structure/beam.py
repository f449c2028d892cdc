"""A linear elastic beam on any supports: deflections, moments, frequency and buckling."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from impactsim.base.arrays import Array
from impactsim.scenario.supports import Restraint

_ELEMENTS = 24


def stations(length: float, through: Iterable[float], count: int = _ELEMENTS) -> Array:
    """About `count` equal steps along a member, through the given heights."""
    kept = [0.0, length]
    for height in through:
        if min(abs(height - other) for other in kept) > 1e-3 * length:
            kept.append(height)
    ends = np.sort(kept)
    steps = np.maximum(np.round(np.diff(ends) * count / length), 1).astype(int)
    pieces = [np.linspace(a, b, n + 1)[1:] for a, b, n in zip(ends[:-1], ends[1:], steps, strict=True)]
    return np.concatenate([[0.0], *pieces])


@dataclass(frozen=True)
class Beam:
    """Each station has a deflection and a rotation. Stiffnesses are per element, or one for all."""

    z: Array
    supports: list[Restraint]
    bending: Array | float = 1.0
    shear: Array | float = np.inf

    def station(self, height: float) -> int:
        """The station nearest to a height."""
        return int(np.abs(self.z - height).argmin())

    @cached_property
    def _springs(self) -> Array:
        springs = np.zeros((len(self.z), 2))
        for support in self.supports:
            springs[self.station(support.at)] = support.sideways, support.turning
        return springs.ravel()

    @cached_property
    def _free(self) -> Array:
        return np.asarray(np.isfinite(self._springs))

    @cached_property
    def _stiffness(self) -> Array:
        return np.asarray(self._assemble(self._elements) + np.diag(self._springs[self._free]))

    def _pattern(self, a: Array, b: Array, c: Array, d: Array) -> Array:
        return np.array([[a, b, -a, b], [b, c, -b, d], [-a, -b, a, -b], [b, d, -b, c]]).transpose(2, 0, 1)

    @cached_property
    def _elements(self) -> Array:
        h = np.diff(self.z)
        phi = 12 * self.bending / (self.shear * h**2)
        k = self.bending / (h**3 * (1 + phi))
        return self._pattern(12 * k, 6 * h * k, (4 + phi) * h**2 * k, (2 - phi) * h**2 * k)

    def _assemble(self, elements: Array) -> Array:
        matrix = np.zeros((2 * len(self.z),) * 2)
        for index, element in enumerate(elements):
            matrix[2 * index : 2 * index + 4, 2 * index : 2 * index + 4] += element
        return np.asarray(matrix[np.ix_(self._free, self._free)])

    def _solve(self, load: Array) -> Array:
        motion = np.zeros(load.size)
        motion[self._free] = np.linalg.solve(self._stiffness, load.ravel()[self._free])
        return motion.reshape(-1, 2)

    def under_force(self, heights: tuple[float, ...]) -> tuple[Array, Array, Array]:
        """For a unit force shared between heights: deflections, end moments and element shears."""
        load = np.zeros((len(self.z), 2))
        np.add.at(load[:, 0], [self.station(at) for at in heights], 1 / len(heights))
        motion = self._solve(load)
        ends = np.einsum("eij,ej->ei", self._elements, np.hstack([motion[:-1], motion[1:]]))
        return motion[:, 0], ends[:, [1, 3]] * [1, -1], ends[:, 0]

    def under_end_moments(self, lower: float) -> Array:
        """Deflections under a unit axial load that stands a unit length off the axis, toward +x."""
        load = np.zeros((len(self.z), 2))
        load[-1, 1], load[self.station(lower), 1] = 1, -1
        return self._solve(load)[:, 0]

    def _lowest(self, matrix: Array) -> tuple[float, Array]:
        """Reduced to a standard problem, because loading scipy takes longer than the analytical curve."""
        root = np.linalg.inv(np.linalg.cholesky(self._stiffness))
        values, vectors = np.linalg.eigh(root @ matrix @ root.T)
        mode = np.zeros(self._free.size)
        mode[self._free] = root.T @ vectors[:, -1]
        return float(1 / values[-1]), mode.reshape(-1, 2)

    def first_frequency(
        self, mass: Array | float, inertia: Array | float, masses: Iterable[tuple[float, float]] = ()
    ) -> float:
        """The first frequency in rad/s, from mass and rotary inertia per length, and masses at heights."""
        half = np.diff(self.z) / 2
        lumps = np.column_stack([mass * half, inertia * half] * 2)
        for at, own in masses:
            station = self.station(at)
            lumps[max(station - 1, 0), 2 * (station > 0)] += own
        return float(np.sqrt(self._lowest(self._assemble(lumps[:, :, None] * np.eye(4)))[0]))

    def buckling(self) -> tuple[float, Array]:
        """The critical load at the top, and the mode's deflections and slopes."""
        h = np.diff(self.z)
        lowest = self.supports[0].at if self.supports[0].at < self.z[-1] else 0.0
        g = (self.z[1:] > lowest + 1e-9) / (30 * h)
        return self._lowest(self._assemble(self._pattern(36 * g, 3 * h * g, 4 * h**2 * g, -(h**2) * g)))
