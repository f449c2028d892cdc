"""A scenario with one thing changed, for searches and studies."""

import math
from typing import Any

from impactsim.base.errors import InputError
from impactsim.scenario import resolved
from impactsim.scenario.fields import P, replaced
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import Pulse, Push, Scenario, Transverse
from impactsim.scenario.truck import heavier
from impactsim.structure.member import Member
from impactsim.structure.pulses import force_history


def changed(part: P, path: str, value: Any) -> P:
    """A copy with the attribute at a dotted path replaced, unchecked."""
    key, _, rest = path.partition(".")
    return part.model_copy(update={key: changed(getattr(part, key), rest, value) if rest else value})


def transverse_of(scenario: Scenario) -> resolved.Transverse:
    """The resolved transverse load, or an error that says a capacity needs one."""
    if (load := resolve(scenario).loads.transverse) is None:
        problem = "a capacity needs to know where the column is hit. Add `at` and a pulse"
        raise InputError(problem, ("loads", "transverse"))
    return load


def conditions(scenario: Scenario) -> dict[str, Scenario]:
    """The scenario as "intact" and, if it has any corrosion, as "corroded"."""
    kept = tuple(jacket for jacket in scenario.column.jackets or () if jacket.type != "patch")
    intact = {"intact": changed(changed(scenario, "corrosion", ()), "column.jackets", kept or None)}
    return intact | {"corroded": scenario} if scenario.corrosion else intact


def under_any_axial(scenario: Scenario) -> Member:
    """The member with the imperfection that it has under load, for a whole curve."""
    return Member.of(changed(scenario, "loads.axial", max(scenario.loads.axial, 1.0)))


def peak_force(load: resolved.Transverse) -> float | None:
    """The load's largest force, or None for a moving mass or a push, whose force is not known beforehand."""
    return None if load.moving_mass or load.push else float(force_history(load)[1].max())


def is_static(load: resolved.Transverse) -> bool:
    """Whether the load is applied slowly."""
    return load.push is not None or load.static_force is not None


def amplitude(load: resolved.Transverse) -> float:
    """What a search varies: a velocity, or else the peak force."""
    moving = load.striker or load.vehicle
    return moving.velocity if moving else peak_force(load) or 0.0


def force_per_amplitude(load: resolved.Transverse) -> float | None:
    """The peak force for each unit of what a search varies; None for a moving mass."""
    if load.vehicle and not load.crushing:
        return math.sqrt(load.vehicle.stiffness * load.vehicle.mass)
    return None if load.moving_mass else 1.0


def with_amplitude(scenario: Scenario, value: float) -> Scenario:
    """The scenario at another force or velocity, followed until its outcome is known."""
    load = transverse_of(scenario)
    scenario = changed(changed(scenario, "loads.transverse", load), "analysis.duration", None)
    if load.pulse is None:
        key = "striker" if load.striker else "vehicle"
        return changed(scenario, f"loads.transverse.{key}.velocity", value)
    pulse = Pulse.model_construct(shape=load.pulse.shape, force=value, duration=load.pulse.duration)
    if load.pulse.points:
        scale = value / amplitude(load)
        pulse = Pulse.model_construct(
            points=tuple((time, force * scale) for time, force in load.pulse.points)
        )
    return changed(scenario, "loads.transverse.pulse", pulse)


def with_heavier_truck(scenario: Scenario, factor: float) -> Scenario:
    """The scenario under a truck that strikes `factor` times as hard at every speed."""
    load = transverse_of(scenario)
    assert load.truck is not None
    return changed(scenario, "loads.transverse", replaced(load, vehicle=heavier(load.truck, factor)))


def pushed(scenario: Scenario) -> Scenario:
    """The same load, made static and taken to the deflection limit, whatever `push.to` says."""
    load, member = transverse_of(scenario), Member.of(scenario)
    travel = Push(
        to=max(min(1.05 * member.deflection_limit, member.span / 10), load.push.to if load.push else 0)
    )
    if len(member.under_each_part) > 1:  # the hit's mesh, so that the hit can start from the push's preload
        scenario = changed(scenario, "mesh.graded", False)
    static = changed(
        scenario,
        "loads.transverse",
        Transverse(at=load.at, length=load.length, angle=load.angle, push=travel),
    )
    if not scenario.loads.earlier_hits:
        return changed(changed(static, "analysis.duration", None), "analysis.rate_effects", False)
    rates = member.scenario.analysis.rate_effects  # the earlier hits keep theirs
    return changed(changed(static, "analysis.duration", None), "analysis.rate_effects", rates)
