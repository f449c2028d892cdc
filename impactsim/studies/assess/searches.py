"""The 3D searches behind a design capacity, and the factors that follow from them."""

import math
from typing import NamedTuple

from impactsim.base.verdicts import FailureMode
from impactsim.capacity.search.capacity import Capacity, find_capacity
from impactsim.capacity.search.points import CurvePoint, Status
from impactsim.capacity.search.schedule import Steps
from impactsim.scenario.resolved import Transverse
from impactsim.scenario.wall import wall_force
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.factors import (
    Factor,
    divisor,
    factors_of,
    from_force_to_speed,
    variation_of,
)
from impactsim.studies.assess.shear_cap import GAMMA_C, capped
from impactsim.studies.assess.strengths import Strengths
from impactsim.studies.figures import height, kn

UNTIED = "Stirrups that do not work"


class Searched(NamedTuple):
    """The searches of one assessment, with that of the mean column first, and what they imply."""

    capacities: list[Capacity]
    factors: tuple[Factor, ...] = ()
    variation: float = 0.0
    compared: str = ""  # the two capacities that gave the variation, in words
    characteristic: float | None = None

    @property
    def points(self) -> list[CurvePoint]:
        """The points of all the searches."""
        return [point for own in self.capacities for point in own.points]

    @property
    def lost(self) -> list[str]:
        """Why searches cannot be trusted."""
        return [point.reason for point in self.points if point.status is Status.UNRELIABLE]


def bounds(point: CurvePoint, striker: bool) -> tuple[float, float]:
    """What was seen to survive, and to fail."""
    if striker and point.velocity is not None:
        return point.velocity, point.upper_velocity or point.velocity
    return point.transverse, point.upper or point.transverse


def _variation(mean: Capacity, low: Capacity, load: Transverse) -> tuple[float, str]:
    """The capacity's variation, and what gave it: the pushovers, or the hits where they differ by more.

    The design capacity goes with Rk to a power of up to 1.6. So Rk is the middle of its bracket, since
    the upper end would overrate it by more than the search's tolerance.
    """
    moving = bool(load.moving_mass)
    hits = bounds(mean.points[-1], moving)[0], math.sqrt(math.prod(bounds(low.points[-1], moving)))
    if load.crushing:  # where its curve is flat, a little strength is worth much speed
        hits = wall_force(load.crushing, hits[0]), wall_force(load.crushing, hits[1])
    pairs = {"pushovers": (mean.points[0].transverse, low.points[0].transverse), "hits": hits}
    name = max(pairs, key=lambda name: variation_of(*pairs[name]))
    scale, unit = (1.0, "m/s") if name == "hits" and load.striker else (1e-3, "kN")
    high, lower = (f"{scale * value:.4g} {unit}" for value in pairs[name])
    return variation_of(*pairs[name]), f"{high} and {lower} of the two {name}"


def for_shear(strengths: Strengths, static: float, factors: tuple[Factor, ...]) -> tuple[Factor, ...]:
    """The further factor, if any, that holds a column without working stirrups to the code's formula."""
    design = static / divisor(factors)
    left, at = capped(strengths, design) if design else (0.0, math.nan)
    why = (
        f"{height(at)} up, the static design force is held to {kn(left)}, by VRd,c of EN 1992-1-1 with γc "
        f"= {GAMMA_C}"
    )
    return (Factor(UNTIED, design / left if left else math.inf, why),) if left < design else ()


def mean_and_characteristic(
    strengths: Strengths, mesh: Solid | None, index: float, tolerance: float
) -> Steps[Searched]:
    """The searches for the hardest hit that the mean and the characteristic column take."""
    load = variants.transverse_of(strengths.mean)
    searches = [find_capacity(strengths.mean, mesh, "", tolerance)]
    if strengths.characteristic:  # an unconfirmed survivor will do, since it only sets the variation
        searches.append(find_capacity(strengths.characteristic, mesh, "", tolerance, confirm=False))
    found = Searched((yield searches))
    if found.lost:
        return found
    mean, low = found.capacities[0], found.capacities[-1]
    best, characteristic = (bounds(own.points[-1], bool(load.moving_mass))[0] for own in (mean, low))
    variation, compared = _variation(mean, low, load) if best and mean.points[0].transverse else (0.0, "")
    shear = any(point.failure_mode == FailureMode.SHEAR for point in found.points)
    factors = factors_of(Member(strengths.mean), variation, shear, index, strengths.cores)
    factors += for_shear(strengths, mean.points[0].transverse, factors)
    if load.crushing and best:
        factors += (from_force_to_speed(load.crushing, best, factors),)
    return Searched(found.capacities, factors, variation, compared, characteristic)
