"""Reads the member's deformation as that of a beam, section by section."""

from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from impactsim.base.arrays import Array
from impactsim.fe.model.build import Model
from impactsim.fe.model.properties import within_cage
from impactsim.fe.solver import readings
from impactsim.structure.mesh.grid import axial_planes

SLIP_GAUGE = 1.5  # depths between the two sections whose sliding is read: room for a diagonal crack


class Deformation(NamedTuple):
    """The member's deformation at one moment, in m."""

    displacement: float  # at the load point
    deflection: float  # the largest in the struck span
    shortening: float  # of the axis itself, without what bowing adds
    slip: float  # the largest sliding of one section past another, SLIP_GAUGE away
    swelling: float  # the largest growth in depth, by inclined and lengthwise cracks


class SectionGauges:
    """A reader of the sections' motion. It reads only the core, so that loose cover does not count."""

    def __init__(self, model: Model) -> None:
        member, solid = model.member, model.solid
        self.member = member
        self.z = np.unique(solid.nodes[:, 2].round(7))
        own = solid.nodes[member.inset(*solid.nodes.T[:2]) > -0.02 * member.depth, 2]  # without any jacket
        if len(own) < 4 * len(self.z) or not _layered(own, self.z):
            self.z = axial_planes(member, 2 * float(solid.sizes.max()), layered=True)
        (node,) = np.nonzero(within_cage(member, *solid.nodes.T[:2]))
        if np.ptp(solid.nodes[node, 0]) < 0.3 * member.depth if len(node) else True:
            node = np.arange(len(solid.nodes))
        mass = solid.lump(solid.volumes)[node]
        place = np.interp(solid.nodes[node, 2], self.z, np.arange(len(self.z))).round(4)
        lower = np.minimum(place.astype(int), len(self.z) - 2)
        row, node = np.concatenate([lower, lower + 1]), np.tile(node, 2)
        weight = np.concatenate([lower + 1 - place, place - lower]) * np.tile(mass, 2)
        weight /= np.bincount(row, weight)[row]
        self._axes = 1 if model.copies == 2 else 2  # along which the member can deflect
        fits = [weight.copy()]
        for x in solid.nodes[node, : self._axes].T:
            arm = x - np.bincount(row, weight * x)[row]
            fits.append(weight * arm / np.bincount(row, weight * arm**2)[row])
            fits[0] -= fits[-1] * (x - arm)  # on the member's axis, wherever the core's centre is
        rows = np.concatenate([row + k * len(self.z) for k in range(len(fits))])
        shape = len(fits) * len(self.z), len(model.system.nodes.mass)
        fit = csr_array((np.concatenate(fits), (rows, np.tile(node, len(fits)))), shape=shape)
        fit.eliminate_zeros()
        self._fit = fit.indptr.astype(np.int64), fit.indices.astype(np.int64), fit.data
        self._turn, self._fitted = np.array(member.turn, order="C"), np.zeros((len(fits), len(self.z), 3))
        self._core = np.ptp(solid.nodes[node, : self._axes], axis=0)
        self._in_bay = (self.z >= member.bay[0] - 1e-6) & (self.z <= member.bay[1] + 1e-6)
        # A plane that lies at exactly that distance must be found, whatever the rounding.
        partners = np.searchsorted(self.z, self.z + (SLIP_GAUGE - 1e-3) * member.depth)
        self._reach = np.minimum(partners, len(self.z) - 1)
        lean = np.diff(model.line.bow(self.z, member.scenario.loads.axial), axis=0)
        self._chords = np.ascontiguousarray(np.column_stack([lean, np.diff(self.z)]))  # at rest
        self._length = float(readings.bent_length(np.zeros((len(self.z), 3)), self._chords))
        self._slid = np.zeros((self._axes, len(self.z)))
        self._swollen = np.zeros(len(self.z))
        self.axis = np.zeros((len(self.z), 3))  # how far each plane's centre had moved at the last reading
        self._bearings = np.array([[s.at, s.kind == "roller"] for s in member.supports if s.sideways]).T

    def unbridged_slip(self, stirrups: Array) -> tuple[float, float]:
        """The largest sliding between two neighbours among stirrups at these heights, and where it is.

        It is that of the last reading, and over no more than the slip's own gauge.
        """
        bounds = np.concatenate([[-np.inf], stirrups, [np.inf]])
        low = np.concatenate([self.z, stirrups])
        high = np.minimum(bounds[np.searchsorted(bounds, low + 1e-9)], low + SLIP_GAUGE * self.member.depth)
        slips = [np.interp(high, self.z, slid) - np.interp(low, self.z, slid) for slid in self._slid]
        sizes = np.linalg.norm(slips, axis=0)
        return float(sizes.max()), float((low + np.minimum(high, self.z[-1]))[sizes.argmax()] / 2)

    def unbridged_swelling(self, stirrups: Array) -> tuple[float, float]:
        """The largest growth in depth with none of these stirrups within half a depth, and where it is.

        It is that of the last reading.
        """
        nearest = np.abs(self.z[:, None] - stirrups).min(axis=1, initial=np.inf)
        free = np.where(nearest > self.member.depth / 2, self._swollen, 0.0)
        return float(free.max()), float(self.z[free.argmax()])

    def read(self, displacement: Array) -> Deformation:
        """The deformation that goes with the nodes' displacements."""
        readings.fit_planes(self._fit, displacement, self._turn, self._fitted)
        swelling = readings.find_swelling(self._fitted, self._core, self._swollen)
        slip = readings.find_slips(self._fitted, self._chords, self._reach, self._slid)
        self.axis = self._fitted[0] @ self._turn
        along, aside = self.axis.T[:2]
        if self._bearings[1].any():  # lifting off is no deflection
            lifted = np.minimum(np.interp(self._bearings[0], self.z, along), 0) * self._bearings[1]
            along = along - np.interp(self.z, self._bearings[0], lifted)
        return Deformation(
            displacement=float(np.interp(self.member.load_point, self.z, along)),
            deflection=float(np.hypot(along, aside)[self._in_bay].max()),
            shortening=self._length - readings.bent_length(self._fitted[0], self._chords),
            slip=slip,
            swelling=swelling,
        )


def _layered(heights: Array, planes: Array) -> bool:
    """Whether every plane holds a whole section's nodes."""
    counts = np.bincount(np.searchsorted(planes, heights - 1e-6), minlength=len(planes))
    return bool(counts.min() == counts.max())
