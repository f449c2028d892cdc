"""What a limit-curve study returns."""

import math
from dataclasses import astuple, dataclass, replace
from enum import Enum, auto

import numpy as np

from impactsim.base.arrays import Array
from impactsim.base.verdicts import FailureMode

COLUMNS = (
    "method",
    "loading",
    "condition",
    "axial_N",
    "transverse_N",
    "lower_N",
    "upper_N",
    "failure_mode",
    "velocity_m_s",
    "upper_velocity_m_s",
    "estimated_kd",
    "note",
)


class Status(Enum):
    """What a point of a curve stands for."""

    FOUND = auto()
    AXIAL_CAPACITY = auto()  # point A
    LOWER_BOUND = auto()
    NOT_MONOTONIC = auto()
    UNRELIABLE = auto()


@dataclass(frozen=True)
class CurvePoint:
    """One row of lcbc.csv. `transverse` is NaN where no trial could be trusted."""

    method: str
    loading: str
    condition: str
    axial: float
    transverse: float
    lower: float | None = None
    upper: float | None = None
    failure_mode: FailureMode | None = None
    velocity: float | None = None
    upper_velocity: float | None = None
    estimated_kd: float | None = None
    note: str = ""  # the status in words, and any remark
    status: Status = Status.FOUND
    reason: str = ""  # why it is unreliable
    damage: str = ""  # what has given way under the hardest hit that the member survives

    def damaged(self, damage: str) -> "CurvePoint":
        """The same point, which says what has given way in its survivor."""
        note = "; ".join(filter(None, (self.note, f"it stands, but {damage}")))
        return replace(self, note=note, damage=damage)

    def unreliable(self, reason: str) -> "CurvePoint":
        """The same point without a force, since its search cannot be trusted."""
        note = "; ".join(filter(None, (f"unreliable: {reason}", self.note)))
        return replace(self, transverse=math.nan, note=note, status=Status.UNRELIABLE, reason=reason)

    def as_point_a(self) -> "CurvePoint":
        """The same point, marked as that of the axial load alone."""
        return replace(self, note="point A", status=Status.AXIAL_CAPACITY)

    @property
    def is_point_a(self) -> bool:
        """Whether it is the point of the axial load alone."""
        return self.status is Status.AXIAL_CAPACITY

    def row(self) -> tuple[object, ...]:
        """Its cells in lcbc.csv."""
        return astuple(self)[: len(COLUMNS)]


@dataclass(frozen=True)
class Assessment:
    """The scenario's own load against one method's capacity, in N or, for a striker, in m/s."""

    method: str
    condition: str
    load: float
    capacity: float
    holds: bool | None  # None if the load lies inside the bracket, or the search was unreliable
    margin: float | None  # capacity over load, less one


@dataclass(frozen=True)
class LimitCurves:
    """The points of all limit curves, and the scenario's own load set against them."""

    points: tuple[CurvePoint, ...]
    assessments: tuple[Assessment, ...]
    notes: tuple[str, ...]

    @property
    def reliable(self) -> bool:
        """Whether every 3D search could be trusted."""
        return not any(point.status is Status.UNRELIABLE for point in self.points)

    def select(self, method: str, loading: str, condition: str) -> list[CurvePoint]:
        """The points of one curve, by rising axial load."""
        wanted = method, loading, condition
        found = [p for p in self.points if (p.method, p.loading, p.condition) == wanted and p.transverse >= 0]
        return sorted(found, key=lambda point: point.axial)

    def curve(self, method: str, loading: str, condition: str) -> tuple[Array, Array]:
        """The axial and the transverse forces of one curve."""
        points = self.select(method, loading, condition)
        return np.array([p.axial for p in points]), np.array([p.transverse for p in points])
