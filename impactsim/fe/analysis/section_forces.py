"""The axial force, shear and moment that the member's sections carry, from the elements' own forces.

Summed over all nodes above a cut, the forces of whole elements cancel. What is left is the force in the
concrete and the bars that the cut passes through.
"""

from enum import IntEnum
from typing import Any

import numpy as np

from impactsim.base.arrays import Array
from impactsim.fe.analysis import condition
from impactsim.fe.elements.beam import BarState, Half
from impactsim.fe.model.build import Model

COLUMNS = "time_s", "z_m", "axial_N", "shear_N", "moment_Nm"
CRACK_REACH = 0.8  # of the depth: what a crack at 45° covers along the member
_NEW_PEAK = 1.02  # of the largest shear so far, at which it is divided up again


class Row(IntEnum):
    """Rows of `SectionForces.extremes`, each with an item for every cut."""

    LEAST_SHEAR = 0
    MOST_SHEAR = 1
    LEAST_MOMENT = 2
    MOST_MOMENT = 3
    SHEAR_AT_ITS_PEAK = 4
    MOMENT_AT_ITS_PEAK = 5
    COUNT = 6


class SectionForces:
    """A reader of the forces at cuts midway between the mesh's planes, which keeps their extremes.

    They are what the part above a cut puts on the part below: compression is positive, shear is positive
    along the impact, and a positive moment stretches the struck face.
    """

    def __init__(self, model: Model, planes: Array) -> None:
        self.model, self.z = model, (planes[1:] + planes[:-1]) / 2
        self._count = len(model.positions)
        self._level = np.searchsorted(self.z, model.positions[:, 2])
        self._axis = model.line.bow(self.z, model.member.scenario.loads.axial) @ model.member.direction
        self.extremes = np.zeros((Row.COUNT, len(self.z)))
        self.shares = np.zeros(4)  # the critical height; then its shear in concrete, stirrups and main bars

    def _above(self, values: Array, nodes: Array | slice = slice(None)) -> Array:
        levels = np.bincount(self._level[nodes], values, len(self.z) + 1)
        return np.asarray(self.model.copies * np.cumsum(levels[::-1])[-2::-1])

    def read(self, axis: Array, step: float) -> Array:
        """The rows of axial force, shear and moment. `axis` is how far each plane's centre has moved."""
        nodes, count = self.model.system.nodes, self._count
        along, up = nodes.last_force[::2, :count]
        # The forces are those of one step ago.
        x, z = (
            self.model.positions.T[::2] + nodes.displacement[::2, :count] - step * nodes.velocity[::2, :count]
        )
        shear, pull, moved = self._above(along), self._above(up), (axis[1:] + axis[:-1]) / 2
        moment = self._above(z * along - x * up) - (self.z + moved[:, 2]) * shear
        return np.array([-pull, shear, moment + (self._axis + moved[:, 0]) * pull])

    def watch(self, forces: Array) -> None:
        """Take one more reading into the extremes."""
        kept = self.extremes
        for row, own, least in (
            (Row.SHEAR_AT_ITS_PEAK, forces[1], Row.LEAST_SHEAR),
            (Row.MOMENT_AT_ITS_PEAK, forces[2], Row.LEAST_MOMENT),
        ):
            np.minimum(kept[least], own, out=kept[least])
            np.maximum(kept[least + 1], own, out=kept[least + 1])
            if np.abs(own).max() > np.abs(kept[row]).max():
                kept[row] = own
        if np.abs(forces[1]).max() > _NEW_PEAK * abs(self.shares[1:].sum()):
            self.shares[:] = self._divided(forces[1])

    def _stirrup_pull(self) -> Array:
        """For each cut, the pull along the impact of the legs that a crack at 45° through it would cross."""
        model, member = self.model, self.model.member
        points, joints = model.positions[model.system.bars.first_node :], model.system.bars.joints
        counts = [len(chain.points) for chain in model.chains]
        is_leg = np.repeat([chain.stirrup for chain in model.chains], counts)
        is_leg[np.cumsum(counts) - 1] = False
        x = points[:, 0] - np.interp(points[:, 2], self.z, self._axis)
        (leg,) = np.nonzero(is_leg[:-1] & ((x[:-1] < 1e-6) != (x[1:] < 1e-6)))
        area, chord, length = (
            joints[:, Half.COUNT + row].ravel()[leg] for row in (Half.AREA, Half.CHORD, Half.LENGTH)
        )
        pull = condition.bar_field(model, BarState.STRESS)[leg, 1] * area * np.abs(chord) / length
        crossed = np.abs(points[leg, 2] - self.z[:, None]) <= CRACK_REACH * member.depth_along_impact / 2
        return np.asarray(model.copies * (crossed @ pull))

    def _divided(self, shear: Array) -> tuple[float, float, float, float]:
        """Of the cuts with nearly the largest shear, that where the stirrups pull hardest, and its shares."""
        model, size = self.model, np.abs(shear)
        if not model.chains:
            return float(self.z[size.argmax()]), float(size.max()), 0.0, 0.0
        stirrups, near = self._stirrup_pull(), np.flatnonzero(size > 0.98 * size.max())
        k = near[np.lexsort((np.abs(self.z[near] - self.z[near].mean()), -stirrups[near]))[0]]
        (bars,) = np.nonzero(condition.longitudinal(model))
        node = model.system.ties.node[bars]
        dowel = self._above(model.system.nodes.last_force[0, node] - model.system.ties.force[bars, 0], node)
        in_bars = float(dowel[k] * np.sign(shear[k]))
        return float(self.z[k]), float(size[k] - stirrups[k] - in_bars), float(stirrups[k]), in_bars

    def diagrams(self) -> dict[str, Any]:
        """The extremes and the shares as plain data, in SI."""
        rows = {"z": self.z, **{row.name.lower(): self.extremes[row] for row in Row if row < Row.COUNT}}
        shares = zip(("at", "concrete", "stirrups", "bars"), self.shares.tolist(), strict=True)
        return {name: [float(f"{x:.5g}") for x in own] for name, own in rows.items()} | {
            "shares": dict(shares)
        }
