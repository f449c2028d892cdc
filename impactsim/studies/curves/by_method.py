"""Limit curves by each method, and the verdict on the scenario's own load."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from impactsim.capacity.analytical import Analytical
from impactsim.capacity.search import capacity
from impactsim.capacity.search.points import Assessment, CurvePoint, Status
from impactsim.capacity.search.schedule import Steps
from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.design import design_points

METHODS = ("analytical", "section", "fe")
FE_LEVELS = 8
_FINE_LEVELS = {"analytical": 60, "section": 20}


def round_step(step: float) -> float:
    """The largest round number that is no larger."""
    decade = 10.0 ** math.floor(math.log10(step))
    return max(m * decade for m in (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8) if m * decade <= step)


def fine_levels(method: str, top: float, also: Sequence[float]) -> list[float]:
    """The axial loads at which a hand method's curve is drawn."""
    step = max(top, 1.0) / _FINE_LEVELS[method]
    decade = 10.0 ** math.floor(math.log10(step))
    step = max(m * decade for m in (1, 2, 2.5, 5) if m * decade <= step)
    return sorted({*np.arange(0, top, step).tolist(), *also})


def fe_levels(scenario: Scenario) -> dict[str, list[float]]:
    """Eight levels that both conditions share, and more where the intact column reaches further."""
    tops = {}
    for condition, case in variants.conditions(scenario).items():
        member = variants.under_any_axial(case)
        rough = 0.8 * member.scenario.column.concrete.strength * member.area
        tops[condition] = max(SectionMethod(member).axial_capacity, 0.01 * rough) if member.bars else rough
    step, own = round_step(min(tops.values()) / (FE_LEVELS - 0.6)), scenario.loads.axial
    levels = [k * step for k in range(FE_LEVELS)]
    nearest = min(range(1, FE_LEVELS), key=lambda k: abs(levels[k] - own))
    if abs(levels[nearest] - own) < step / 2:
        levels[nearest] = own
    levels = sorted({*levels, own})
    further = {
        name: np.arange(FE_LEVELS + 0.0, top / step - 0.4, max(round(top / step / 6), 1)) * step
        for name, top in tops.items()
    }
    return {name: sorted({*levels, *more.tolist()}) for name, more in further.items()}


def analytical_points(
    scenario: Scenario, condition: str, levels: Sequence[float], fill: bool
) -> Iterator[CurvePoint]:
    """The analytical method's points for one condition."""
    method = Analytical(variants.under_any_axial(scenario))
    top = method.axial_capacity
    for axial in sorted({*(fine_levels("analytical", top, levels) if fill else levels), top}):
        force = method.capacity(axial)
        note = "outside the method" if axial < top and not force else ""
        for loading, factor in (("static", 1.0), ("dynamic", scenario.analysis.dynamic_factor)):
            point = CurvePoint("analytical", loading, condition, axial, force / factor, note=note)
            yield point.as_point_a() if axial == top else point


def section_points(
    scenario: Scenario, condition: str, levels: Sequence[float], fill: bool
) -> Iterator[CurvePoint]:
    """The section method's points for one condition."""
    method = SectionMethod(variants.under_any_axial(scenario))
    top = method.axial_capacity
    levels = sorted({*(fine_levels("section", top, levels) if fill else levels), top})
    found = iter(method.capacities([axial for axial in levels if axial < top]))
    overloaded = 0.0, 0.0, method.axial_mode(top)
    for axial in levels:
        static, dynamic, mode = next(found, overloaded)
        for loading, force in (("static", static), ("dynamic", dynamic)):
            point = CurvePoint("section", loading, condition, axial, force, failure_mode=mode)
            yield point.as_point_a() if axial == top else point


def fe_searches(
    scenario: Scenario,
    mesh: Solid | None,
    levels: dict[str, list[float]],
    tolerance: float,
    chosen: Sequence[str],
) -> list[Steps[list[CurvePoint]]]:
    """The dearer, corroded ones first, so that no worker is left alone with one at the end."""
    searches: list[Steps[list[CurvePoint]]] = []
    for condition, case in reversed(variants.conditions(scenario).items()):
        cases = [variants.changed(case, "loads.axial", axial) for axial in levels[condition]]
        if "design" in chosen:
            searches += [design_points(own, mesh, condition, tolerance) for own in cases]
        if "fe" in chosen:
            searches += [capacity.capacity_at(own, mesh, condition, tolerance) for own in cases]
            searches.append(capacity.axial_capacity_point(case, mesh, condition))
    return searches


def assess(scenario: Scenario, point: CurvePoint) -> Assessment | None:
    """The scenario's load set against one method's capacity.

    From a point at the scenario's own axial load. There is none from a search that cannot be trusted.
    """
    load = variants.transverse_of(scenario)
    if point.loading != ("static" if variants.is_static(load) else "dynamic"):
        return None
    demand, capacity, fails_at = variants.peak_force(load), point.transverse, point.upper
    if load.moving_mass and point.method in ("fe", "design"):
        demand, capacity, fails_at = (
            load.moving_mass.velocity,
            point.velocity or 0.0,
            point.upper_velocity or point.upper,
        )
    if demand is None or math.isnan(point.transverse) and not point.velocity:
        return None
    holds: bool | None = demand <= capacity and capacity > 0
    if point.status is Status.UNRELIABLE:
        return None
    if point.method == "fe" and not holds and (fails_at is None or demand < fails_at):
        holds = None
    holds = None if not holds and point.status is Status.LOWER_BOUND else holds
    return Assessment(
        point.method, point.condition, demand, capacity, holds, capacity / demand - 1 if demand else None
    )
