"""The searches behind a design capacity under a truck.

Any of its parts may govern, and their forces do not rise alike with speed. So the factors cannot be put
on the speed. They raise every mass and force of the truck, and a second search finds that truck's speed.
"""

import math

from impactsim.capacity.search.capacity import Capacity, find_capacity
from impactsim.capacity.search.schedule import Steps
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.factors import (
    TO_SPEED,
    Factor,
    divisor,
    factors_of,
    variation_of,
)
from impactsim.studies.assess.searches import Searched, bounds, for_shear
from impactsim.studies.assess.strengths import Strengths
from impactsim.studies.figures import height, kn


def _pushed_at(strengths: Strengths, at: float) -> Strengths:
    """Both columns, pushed slowly where one part of their truck strikes."""
    mean, low = (
        resolve(variants.changed(variants.pushed(own), "loads.transverse.at", at))
        for own in (strengths.mean, strengths.characteristic or strengths.mean)
    )
    return strengths._replace(mean=mean, characteristic=low)


def _truck_factors(strengths: Strengths, pushed: Strengths, pushes: list[Capacity], index: float) -> Searched:
    """The factors that two pushovers at one height ask for. The hit may fail in any mode."""
    high, low = (own.points[0].transverse for own in pushes)
    variation = variation_of(high, low) if high else 0.0
    by_mode = (
        factors_of(Member(strengths.mean), variation, own, index, strengths.cores) for own in (True, False)
    )
    factors = max(by_mode, key=divisor)
    compared = f"{kn(high)} and {kn(low)} of the two pushovers, {height(Member(pushed.mean).load_point)} up"
    return Searched(pushes, factors + for_shear(pushed, high, factors), variation, compared)


def truck_pushes(strengths: Strengths, mesh: Solid | None, index: float) -> Steps[Searched]:
    """The pushovers where the hardest part strikes and where the highest does, and the larger factors."""
    member = Member(strengths.mean)
    heights = dict.fromkeys((round(member.load_point, 9), max(member.struck_heights)))
    pushed = [_pushed_at(strengths, at) for at in heights]
    pushes = yield [find_capacity(case or own.mean, mesh, "", 0.0) for own in pushed for case in own[:2]]
    if Searched(pushes).lost:
        return Searched(pushes)
    pairs = (_truck_factors(strengths, own, pushes[2 * k : 2 * k + 2], index) for k, own in enumerate(pushed))
    return max(pairs, key=lambda own: divisor(own.factors))._replace(capacities=pushes)


def truck_hits(mean: Scenario, mesh: Solid | None, pushes: Searched, tolerance: float) -> Steps[Searched]:
    """The searches for the fastest truck that the mean column takes: as it is, and raised by the factors."""
    if pushes.lost:
        return pushes
    whole, push = float(divisor(pushes.factors)), pushes.capacities[0].failure
    cases = [mean, variants.with_heavier_truck(mean, whole)] if math.isfinite(whole) else [mean]
    hits = yield [find_capacity(case, mesh, "", tolerance, push=push) for case in cases]
    best, design = (bounds(own.points[-1], True)[0] for own in (hits[0], hits[-1]))
    why = f"a second search, under a truck with {whole:.3f} times every mass and force"
    to_speed = [Factor(TO_SPEED, best / whole / design if design else math.inf, why)] * bool(
        best and cases[1:]
    )
    return pushes._replace(capacities=[*hits, *pushes.capacities], factors=(*pushes.factors, *to_speed))
