"""The worst of the heights, directions and axial loads that a scenario leaves open."""

import itertools
import math
from dataclasses import replace

import numpy as np

from impactsim.base.errors import InputError
from impactsim.base.verdicts import Verdict
from impactsim.capacity.search.schedule import Steps
from impactsim.fe.validated import has_been_tested
from impactsim.scenario.codes.vehicles import CodeVehicle
from impactsim.scenario.cross_section import NORMALS
from impactsim.scenario.defaults.vehicles import code_vehicle
from impactsim.scenario.fields import replaced
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import Assessment, Scenario, Transverse
from impactsim.structure import variants
from impactsim.structure.layout import layers_of
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.design import demand_of, design_search, fine_enough
from impactsim.studies.assess.factors import divisor
from impactsim.studies.assess.result import Case, DesignResult
from impactsim.studies.assess.screening import Ranked, screen_cases, side_of
from impactsim.studies.assess.single_hit import takes_the_hit
from impactsim.studies.assess.strengths import strengths_of
from impactsim.studies.assess.truck import truck_pushes

_HEIGHTS = 9  # evenly over the code's range
CLOSE = 0.85  # of utilisation. Screening can miss the worst height, so from here on every height is assessed


def _seen_from(member: Member, angle: float) -> object:
    """What a hit from this side meets. Sides that give the same are alike."""
    cos, sin = math.cos(angle), math.sin(angle)

    def turned(x: float, y: float) -> tuple[float, float]:
        return round(x * cos + y * sin, 4) + 0.0, abs(round(y * cos - x * sin, 4))  # a mirror image is alike

    patches = [
        {own: sorted(turned(*NORMALS[face]) for face in faces) for own, faces in layers_of(patch).items()}
        for patch in member.scenario.corrosion
    ]
    bars = sorted((*turned(bar.x, bar.y), round(bar.area, 9)) for bar in member.bars)
    legs = sorted((sorted((turned(*leg.start), turned(*leg.end))), leg.share) for leg in member.legs)
    outline = sorted(turned(x * member.depth, y * member.width) for x in (-1, 1) for y in (-1, 1))
    return patches, *(() if member.circular else (bars, legs, outline))


def _directions(scenario: Scenario, load: Transverse, vehicle: CodeVehicle) -> list[tuple[float, float]]:
    """Each angle that the code allows, and its share of the force; less those that cannot govern."""
    if load.angle is not None:
        return [(load.angle, 1.0)]
    member = Member.of(scenario)
    kept: list[tuple[float, float]] = []
    for angle, share in vehicle.directions:
        for turned in dict.fromkeys((angle, math.pi - angle, -angle + 0.0, angle - math.pi)):
            alike = (
                _seen_from(member, other) == _seen_from(member, turned) for other, own in kept if own >= share
            )
            if not any(alike):
                kept.append((turned, share))
    return kept


def cases_of(scenario: Scenario) -> list[Scenario]:
    """The single cases that a scenario stands for: itself, unless it leaves something open."""
    load, hits = scenario.loads.transverse, [scenario.loads.transverse]
    if load and load.at is None and (vehicle := code_vehicle(load)):
        single = replaced(load, vehicle=None, length=load.length or vehicle.contact)
        road = load.road_level or 0.0
        hits = [
            replaced(single, at=at, angle=angle or None, static_force=share * vehicle.force)
            for angle, share in _directions(scenario, load, vehicle)
            for at in sorted(set((road + np.linspace(*vehicle.heights, _HEIGHTS)).round(6).tolist()))
            if at > 0
        ]
    axial = dict.fromkeys(
        own for own in (scenario.loads.axial, scenario.loads.least_axial) if own is not None
    )
    if len(hits) * len(axial) == 1 and hits[0] is load:
        return [scenario]
    cases = []
    for hit, own in itertools.product(hits, axial):
        case = replaced(scenario, loads=replaced(scenario.loads, transverse=hit, axial=own, least_axial=None))
        try:
            resolve(case)
        except InputError:  # the height is that of a support, which takes the force itself
            continue
        cases.append(case)
    return cases or [scenario]


def _severity(result: DesignResult) -> tuple[bool, float]:
    """A case without a verdict comes first, and then one without any capacity."""
    demand = 1.0 if result.demand is None else result.demand
    share = demand / result.design_capacity if result.design_capacity else math.inf
    return result.verdict == Verdict.UNRELIABLE, share


def _row(case: Scenario, utilisation: float | None, screened: bool) -> Case:
    member = Member.of(case)
    return Case(member.load_point, member.angle, case.loads.axial, demand_of(case), utilisation, screened)


def _under_a_truck(cases: list[Scenario], mesh: Solid | None) -> Steps[DesignResult]:
    """The worse of two axial loads. The pushovers say which is searched, and one hit may clear the other."""
    index = (cases[0].assessment or Assessment()).reliability_index
    strengths = [strengths_of(fine_enough(case)) for case in cases]
    pushes = yield [truck_pushes(own, mesh, index) for own in strengths]
    ranks = [0 if own.lost else own.points[0].transverse / divisor(own.factors) for own in pushes]
    first, second = sorted(range(2), key=ranks.__getitem__)
    result = yield from design_search(cases[first], mesh, pushes=pushes[first])
    cleared, other = not result.design_capacity, None
    if result.design_capacity and ranks[second]:
        at_that_speed = variants.with_amplitude(strengths[second].mean, result.design_capacity)
        cleared = bool((yield from takes_the_hit(at_that_speed, mesh, divisor(pushes[second].factors))))
    if not cleared:
        other = yield from design_search(cases[second], mesh, pushes=pushes[second])
        if _severity(other) > _severity(result):
            result, other, first, second = other, result, second, first
    rows = (
        _row(cases[first], result.utilisation, False),
        _row(cases[second], other.utilisation if other else None, cleared),
    )
    return replace(result, cases=rows, governing=cases[first])


def envelope_search(scenario: Scenario, mesh: Solid | None) -> Steps[DesignResult]:
    """The assessment of the case that governs, with a list of them all."""
    cases = cases_of(scenario)
    if cases[0] is scenario:
        return (yield from design_search(scenario, mesh))
    load, tested = variants.transverse_of(cases[0]), has_been_tested(scenario.column.concrete.model)
    if load.truck and tested and len(cases) == 2:
        return (yield from _under_a_truck(cases, mesh))
    chosen, rest = [(case, math.inf) for case in cases], Ranked()
    if len(cases) > 2 and tested and load.static_force:
        chosen, rest = yield from screen_cases(cases, mesh)
    assessed: list[DesignResult] = yield [design_search(case, mesh) for case, _ in chosen]
    worst, (leader, leading) = max(zip(assessed, chosen, strict=True), key=lambda pair: _severity(pair[0]))
    if CLOSE < (worst.utilisation or 0) <= 1:
        done = [case for case, _ in chosen]
        more = [case for case in cases if side_of(case) == side_of(leader) and case not in done]
        if more:
            assessed += yield [design_search(case, mesh) for case in more]
        chosen += [(case, leading) for case in more]
        rest = [pair for pair in rest if pair[0] not in more]
    order = sorted(zip(assessed, chosen, strict=True), key=lambda pair: _severity(pair[0]), reverse=True)
    result, (governing, rank) = order[0]
    # The estimates are scaled by how the worst of them compares with its whole assessment.
    scale = result.utilisation / rank if result.utilisation and rank < math.inf else None
    rows = [_row(case, own.utilisation, False) for own, (case, _) in order]
    rows += [_row(case, scale and scale * own, True) for case, own in sorted(rest, key=lambda pair: -pair[1])]
    return replace(result, cases=tuple(rows), governing=governing)
