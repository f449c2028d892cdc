"""The 3D capacity at one axial load.

A search is a generator that yields trials and is sent their outcomes. It depends on no other
search, so its result is the same however the trials are spread over workers.
"""

import math
from collections.abc import Generator
from dataclasses import replace
from typing import NamedTuple, TypeAlias

import numpy as np

from impactsim.base.verdicts import Verdict
from impactsim.base.words import counted
from impactsim.capacity.search.bracket import Bracket
from impactsim.capacity.search.points import CurvePoint, Status
from impactsim.capacity.search.trial import Outcome, Trial
from impactsim.fe.analysis.stop import Stop
from impactsim.scenario.schema import Scenario
from impactsim.scenario.wall import speed_for, speed_for_a_peak, wall_force
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid
from impactsim.structure.pulses import force_history

Search: TypeAlias = Generator[Trial, Outcome, list[CurvePoint]]

_RATE_GAIN = 1.17  # only seeds the bracket
_CRUSH_GAIN = 1.05  # likewise
_FASTEST = 300.0  # m/s


def first_amplitude(scenario: Scenario, push: Outcome, upto: float = math.inf) -> float:
    """The amplitude that takes the member so far, by its pushover's energy, under a long or a short load."""
    member, load = Member.of(scenario), variants.transverse_of(scenario)
    mass = 0.4 * member.column.concrete.density * member.area * member.span
    absorbed, sudden = push.absorbed(upto)
    energy = max(absorbed, 1e-3) * _RATE_GAIN
    if load.truck:
        return max(speed_for_a_peak(load.truck, max(push.peak_force, 1.0) * _RATE_GAIN), 0.01)
    if load.crushing:  # its force rises slowly, so the member holds nearly its static peak
        return max(speed_for(load.crushing, max(push.peak_force, 1.0) * _CRUSH_GAIN), 0.01)
    if load.striker:
        return math.sqrt(2 * energy * (load.striker.mass + mass)) / load.striker.mass
    times, forces = force_history(variants.transverse_of(variants.with_amplitude(scenario, 1.0)))
    held = max(sudden, 0.5 * push.peak_force * math.isinf(upto), 1.0) * _RATE_GAIN / forces.max()
    return float(math.hypot(held, 0.7 * math.sqrt(2 * mass * energy) / np.trapezoid(np.abs(forces), times)))


def axial_capacity_point(scenario: Scenario, mesh: Solid | None, condition: str) -> Search:
    """The search for the axial capacity: a limit curve's point with no transverse force."""
    member = Member.of(scenario)
    squash = member.column.concrete.strength * member.area  # sets the bows; the push takes its place
    bare = variants.changed(variants.changed(scenario, "loads.axial", squash), "loads.gravity", False)
    outcome = yield Trial(variants.pushed(bare), mesh, axial_push=True)
    if outcome.verdict == Verdict.UNRELIABLE:
        return [CurvePoint("fe", "static", condition, math.nan, math.nan).unreliable(outcome.reason)]
    return [
        CurvePoint(
            "fe", loading, condition, outcome.peak_force, 0.0, 0.0, 0.0, outcome.failure_mode
        ).as_point_a()
        for loading in ("static", "dynamic")[
            : 1 if variants.is_static(variants.transverse_of(scenario)) else 2
        ]
    ]


class Capacity(NamedTuple):
    """What a search has found at one axial load.

    `points` are the static one and, unless the load is static, the dynamic one.
    """

    points: list[CurvePoint]
    failure: Outcome  # the run that shows how it fails
    survivor: Outcome | None = None  # the hardest hit that it took


def find_capacity(
    scenario: Scenario,
    mesh: Solid | None,
    condition: str,
    tolerance: float,
    confirm: bool = True,
    push: Outcome | None = None,
) -> Generator[Trial, Outcome, Capacity]:
    """The search for the transverse capacity at the scenario's axial load.

    Without `confirm`, a quick search does not follow its last survivor until the load has gone.
    `push` is the outcome of this member's pushover, if that is known already.
    """
    scenario = variants.changed(scenario, "analysis.residual_capacity", False)
    push = push or (yield Trial(variants.pushed(scenario), mesh))
    static = _static(scenario, condition, push)
    if variants.is_static(variants.transverse_of(scenario)):
        return Capacity([static], push)
    if push.verdict == Verdict.FAILED_UNDER_PRELOAD:
        return Capacity([static, replace(static, loading="dynamic")], push)
    bracket, seen = yield from _close_in(scenario, mesh, push, tolerance, confirm)
    sudden = push.absorbed()[1]
    kd = static.transverse / sudden if sudden and push.verdict != Verdict.UNRELIABLE else None
    points = [replace(static, estimated_kd=kd), _dynamic(static, scenario, bracket, seen)]
    return Capacity(points, seen[bracket.upper] if bracket.upper else push, seen.get(bracket.lower))


def capacity_at(scenario: Scenario, mesh: Solid | None, condition: str, tolerance: float) -> Search:
    """The same search, which returns only its points for a limit curve."""
    points, _, survivor = yield from find_capacity(scenario, mesh, condition, tolerance)
    if survivor and survivor.reason and points[-1].status is not Status.UNRELIABLE:
        return [*points[:-1], points[-1].damaged(survivor.reason)]
    return points


def _static(scenario: Scenario, condition: str, push: Outcome) -> CurvePoint:
    force = math.nan if push.verdict == Verdict.UNRELIABLE else max(push.peak_force, 0.0)
    point = CurvePoint(
        "fe", "static", condition, scenario.loads.axial, force, force, force, push.failure_mode
    )
    if push.verdict == Verdict.UNRELIABLE:
        return point.unreliable(push.reason)
    if push.verdict == Verdict.FAILED_UNDER_PRELOAD:
        earlier = scenario.loads.earlier_hits
        return replace(
            point, note="fails before the last hit" if earlier else "fails under the axial load alone"
        )
    if not push.complete:
        note = "a lower bound: the force was still rising at a tenth of the span"
        return replace(point, note=note, status=Status.LOWER_BOUND)
    return point


def _close_in(
    scenario: Scenario, mesh: Solid | None, push: Outcome, tolerance: float, confirm: bool
) -> Generator[Trial, Outcome, tuple[Bracket, dict[float, Outcome]]]:
    """Trials that stop early steer the search. The survivor that it ends on must also outlast the load."""
    ceiling = math.inf if variants.transverse_of(scenario).pulse else _FASTEST
    plain, guess = scenario.analysis.search == "plain", first_amplitude(scenario, push)
    bracket, confirmed = Bracket(guess, tolerance, ceiling, plain), set()
    seen: dict[float, Outcome] = {}
    vehicle = variants.transverse_of(scenario).crushing
    while True:
        stop: Stop = "early"
        nearest = None if plain else seen.get(bracket.lower)
        # How far the best survivor went says how far off the pushover's estimate is.
        estimate = None
        if nearest and vehicle:  # where its curve is flat, a little more force takes much more speed
            estimate = speed_for(vehicle, wall_force(vehicle, bracket.lower) * bracket.stride)
        elif nearest:
            estimate = bracket.lower * guess / first_amplitude(scenario, push, nearest.moved)
        start = push.preloaded
        if not (amplitude := bracket.next(estimate)):
            amplitude, stop = bracket.lower, "unloaded"
            if not amplitude or amplitude in confirmed or not (confirm or plain):
                return bracket, seen
            confirmed.add(amplitude)
            start = seen[amplitude].stopped or start
        case = variants.with_amplitude(scenario, amplitude)
        seen[amplitude] = outcome = yield Trial(case, mesh, stop, start=start)
        bracket.outcomes[amplitude] = outcome.survived


def _dynamic(
    static: CurvePoint, scenario: Scenario, bracket: Bracket, seen: dict[float, Outcome]
) -> CurvePoint:
    load = variants.transverse_of(scenario)
    lower, upper, per = bracket.lower, bracket.upper, variants.force_per_amplitude(load)
    notes = [
        f"{counted(n, 'unreliable trial')} ignored"
        for n in [list(bracket.outcomes.values()).count(None)]
        if n
    ]
    if not bracket.monotonic:
        notes.append("not monotonic: a larger load survived where a smaller one failed")

    def force(amplitude: float | None) -> float | None:
        return amplitude and (amplitude * per if per else seen[amplitude].peak_force)

    point = replace(
        static,
        loading="dynamic",
        transverse=force(lower) or 0.0,
        lower=force(lower),
        upper=force(upper),
        failure_mode=seen[upper].failure_mode if upper else None,
        velocity=None if load.pulse or not bracket.closed else lower,
        upper_velocity=None if load.pulse else upper,
        note="; ".join(notes),
        status=Status.FOUND if bracket.monotonic else Status.NOT_MONOTONIC,
        reason="",
    )
    return point if bracket.closed else point.unreliable("the bracket did not close")
