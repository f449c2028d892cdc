"""A vehicle's force–crush curve."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from impactsim.base.arrays import Array
from impactsim.scenario.codes import vessels
from impactsim.scenario.schema import Vehicle

# NHTSA test 10146: a saloon into a rigid wall at 57 km/h. These are its mean forces, in kN, in equal steps
# of crush. They hold 9 % more energy than the car had, and are not lowered for that: it would be less safe.
TESTED_MASS, _STEP = 1719.0, 0.05
_TESTED_FORCES = 12, 37, 83, 305, 297, 275, 306, 599, 560, 698, 373, 303, 490, 388
UNLOADING = 15.0  # times the curve's secant stiffness, which gives the tested car its rebound
_STEEPEST = 1000.0  # likewise, for a curve with a step in it
_FAR = 100.0  # m of crush, to which a curve is continued


class CrushCurve(NamedTuple):
    """Force against crush, straight between its points."""

    crush: Array
    force: Array

    @property
    def secant(self) -> float:
        """The largest force over the last crush."""
        return float(self.force.max() / self.crush[-1])

    @property
    def unloading(self) -> float:
        """The stiffness with which the crushed vehicle springs back."""
        slopes = np.diff(self.force) / np.maximum(np.diff(self.crush), 1e-9)
        return float(np.clip(slopes.max(), UNLOADING * self.secant, _STEEPEST * self.secant))

    def continued(self) -> "CrushCurve":
        """The curve, and past its end a rise from its largest force: a vehicle that bottoms out."""
        end, peak = self.crush[-1], self.force.max()
        far = max(_FAR, 2 * end)
        return CrushCurve(np.r_[self.crush, 1.01 * end, far], np.r_[self.force, peak, self.secant * far])

    @property
    def work(self) -> float:
        """The energy that the whole curve takes."""
        return float(np.trapezoid(self.force, self.crush))

    def crush_after(self, energy: Array | float) -> Array:
        """The crush at which the curve has taken this energy."""
        crush, force = self
        works = np.r_[0, np.cumsum(np.diff(crush) * (force[1:] + force[:-1]) / 2)]
        k = np.clip(np.searchsorted(works, energy) - 1, 0, len(crush) - 2)
        slope, rest = np.diff(force)[k] / np.maximum(np.diff(crush)[k], 1e-12), energy - works[k]
        reached = np.sqrt(np.maximum(force[k] ** 2 + 2 * slope * rest, 0))
        return np.asarray(np.minimum(crush[k] + 2 * rest / np.maximum(force[k] + reached, 1e-9), crush[-1]))

    def peak_force(self, energy: Array | float) -> Array:
        """The largest force on a rigid wall, from a vehicle with this energy."""
        crush = self.crush_after(energy)
        passed = np.maximum.accumulate(self.force)[np.maximum(np.searchsorted(self.crush, crush) - 1, 0)]
        return np.asarray(np.maximum(passed, np.interp(crush, *self)))

    def energy_for(self, force: float) -> float:
        """The largest energy with which the force on a rigid wall stays at or under `force`."""
        over = np.flatnonzero(self.force > force)
        if not len(over):
            return self.work
        k = over[0]
        last = np.interp(force, self.force[k - 1 : k + 1], self.crush[k - 1 : k + 1])
        return CrushCurve(np.r_[self.crush[:k], last], np.r_[self.force[:k], force]).work


def curve_through(points: Sequence[tuple[float, float]]) -> CrushCurve:
    """The curve from the origin through points of crush and force."""
    return CrushCurve(*np.array([(0.0, 0.0), *points] if any(points[0]) else points, float).T)


def measured_curve(vehicle: Vehicle) -> CrushCurve:
    """The curve of a vehicle of one mass, as far as it is known. A car's forces go with its mass."""
    if vehicle.crush:
        return curve_through(vehicle.crush)
    if vehicle.type == "barge":
        crush = np.array([0, vessels.BOW_YIELDS, 30 * vessels.FOOT])
        return CrushCurve(crush, np.array([vessels.barge_force(depth) for depth in crush]))
    middles = np.arange(len(_TESTED_FORCES)) + 0.5
    forces = np.r_[0, _TESTED_FORCES, _TESTED_FORCES[-1]] * 1e3 * vehicle.mass / TESTED_MASS
    return CrushCurve(np.r_[0, middles, len(middles)] * _STEP, forces)
