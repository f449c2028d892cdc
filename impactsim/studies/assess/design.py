"""The search for a design capacity."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from impactsim.base.errors import InputError
from impactsim.base.verdicts import ALSO, Verdict, hourglass_warning
from impactsim.capacity.search.capacity import Capacity, find_capacity
from impactsim.capacity.search.points import CurvePoint
from impactsim.capacity.search.schedule import Steps
from impactsim.fe.validated import has_been_tested
from impactsim.scenario.schema import Assessment, Scenario
from impactsim.scenario.wall import passes_its_curve
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.structure.mesh.fineness import coarsest_size, is_too_coarse
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.factors import divisor
from impactsim.studies.assess.result import Convergence, DesignResult
from impactsim.studies.assess.searches import UNTIED, Searched, bounds, mean_and_characteristic
from impactsim.studies.assess.strengths import strengths_of
from impactsim.studies.assess.truck import truck_hits, truck_pushes
from impactsim.studies.figures import mm

TOLERANCE = 0.02


def demand_of(scenario: Scenario) -> float | None:
    """The load's peak force or, for a striker, its velocity; None for a push."""
    load = variants.transverse_of(scenario)
    return load.moving_mass.velocity if load.moving_mass else variants.peak_force(load)


def fine_enough(scenario: Scenario) -> Scenario:
    """The scenario on a mesh that can carry a verdict: its own, or else the default one."""
    too_coarse = not scenario.mesh.file and is_too_coarse(Member.of(scenario))
    return variants.changed(scenario, "mesh.size", None) if too_coarse else scenario


def _why_no_verdict(member: Member, mesh: Solid | None) -> str | None:
    if not has_been_tested(law := member.column.concrete.model):
        return (
            f"no tests of members stand behind the law '{law}', so its error is unknown. `lcbc` gives "
            "its best estimate"
        )
    if mesh and is_too_coarse(member, mesh):
        return f"the mesh file is too coarse. Its elements must be {mm(coarsest_size(member))} or less"
    return None


def _trial_notes(found: list[Capacity]) -> Iterator[str]:
    """What the trials on either side of each capacity warn of. Of one kind of warning, the worst counts."""
    trials = [trial for own in found for trial in (own.survivor, own.failure) if trial]
    if note := hourglass_warning(max(trial.hourglass_ratio for trial in trials)):
        yield f"In a deciding trial: {note}"
    reasons = [trial.reason for trial in trials if trial.survived and trial.reason]
    if damage := dict.fromkeys(kind for reason in reasons for kind in reason.split(ALSO)):
        yield f"Under the hardest hit that it survives, {ALSO.join(damage)}."


def design_search(
    given: Scenario, mesh: Solid | None, tolerance: float = TOLERANCE, pushes: Searched | None = None
) -> Steps[DesignResult]:
    """The search for the capacities with mean and with characteristic strengths, and what follows.

    `pushes` are those under a truck, if they are known already.
    """
    if not given.column.concrete.can_fail:
        raise InputError(
            "elastic concrete has no capacity. Use the default model", ("column", "concrete", "model")
        )
    scenario = fine_enough(given)
    strengths, load = strengths_of(scenario), variants.transverse_of(scenario)
    striker = bool(load.moving_mass)
    index, demand = (scenario.assessment or Assessment()).reliability_index, demand_of(scenario)
    shared: dict[str, Any] = {"unit": "m/s" if striker else "N", "demand": demand, "reliability_index": index}
    shared["strengths"] = tuple(strengths.reading)
    figures = "capacity", "design_capacity", "utilisation", "characteristic_capacity", "static_capacity"
    none: dict[str, Any] = dict.fromkeys(figures) | shared | {"factors": ()}
    if reason := _why_no_verdict(Member(strengths.mean), mesh):
        return DesignResult(Verdict.UNRELIABLE, None, **none, reason=reason)
    if load.truck:
        pushes = pushes or (yield from truck_pushes(strengths, mesh, index))
        found = yield from truck_hits(strengths.mean, mesh, pushes, tolerance)
    else:
        found = yield from mean_and_characteristic(strengths, mesh, index, tolerance)
    if found.lost:
        return DesignResult(Verdict.UNRELIABLE, None, **none, reason=found.lost[0])

    mean, factors, points = found.capacities[0], found.factors, found.points
    best = bounds(mean.points[-1], striker)[0]
    design = min(best, best / divisor(factors))
    adequate = demand is not None and 0 < design >= demand
    notes = dict.fromkeys(f"In the search: {point.note}." for point in points if point.note)
    notes |= dict.fromkeys(_trial_notes(found.capacities))
    if any(factor.name == UNTIED for factor in factors):
        notes[
            "Its stirrups are missing, too few or too corroded, so the code's formula limits its shear."
        ] = None
    if scenario is not given:
        notes[f"`mesh.size` is too coarse for a verdict, so {mm(strengths.mean.mesh.size)} was used."] = None
    if load.crushing and passes_its_curve(load.crushing, best):
        notes["At the best estimate, the vehicle is crushed further than its curve is known."] = None
    return DesignResult(
        None if demand is None else Verdict.ADEQUATE if adequate else Verdict.INADEQUATE,
        mean.failure.failure_mode,
        **shared,
        capacity=best,
        design_capacity=design,
        utilisation=demand / design if demand is not None and design else None,
        characteristic_capacity=found.characteristic,
        static_capacity=mean.points[0].transverse,
        factors=factors,
        reason=mean.failure.reason,
        notes=tuple(notes),
        side_view=mean.failure.side_view,
        compared=found.compared,
        variation=found.variation,
        trials=tuple(
            replace(own, preloaded=None, stopped=None) for own in (mean.survivor, mean.failure) if own
        ),
    )


def on_a_finer_mesh(scenario: Scenario, result: DesignResult) -> Steps[Convergence]:
    """The search for the best estimate again, with elements of half the size."""
    mean = strengths_of(fine_enough(scenario)).mean
    size = mean.mesh.size / 2
    found = yield from find_capacity(variants.changed(mean, "mesh.size", size), None, "", TOLERANCE)
    if math.isnan(found.points[-1].transverse) or not result.capacity:
        return Convergence(size, None, None)
    capacity = bounds(found.points[-1], result.unit != "N")[0]
    return Convergence(size, capacity, capacity / result.capacity - 1)


def design_points(
    scenario: Scenario, mesh: Solid | None, condition: str, tolerance: float
) -> Steps[list[CurvePoint]]:
    """The design capacity as a point of a limit curve. A striker's is a velocity, and has no force."""
    found = yield from design_search(scenario, mesh, tolerance)
    loading = "static" if variants.is_static(variants.transverse_of(scenario)) else "dynamic"
    force, velocity = (found.design_capacity, None) if found.unit == "N" else (None, found.design_capacity)
    point = CurvePoint(
        "design", loading, condition, scenario.loads.axial, math.nan if force is None else force
    )
    point = replace(point, failure_mode=found.failure_mode, velocity=velocity)
    return [point.unreliable(found.reason) if found.verdict == Verdict.UNRELIABLE else point]
