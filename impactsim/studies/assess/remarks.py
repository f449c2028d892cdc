"""What an assessment must say besides its verdict: the code's own checks, and its notes."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from impactsim.base.verdicts import Verdict
from impactsim.fe.analysis.caveats import CONTINUOUS_BARS, assumes_continuous_bars
from impactsim.scenario.defaults.vehicles import code_vehicle
from impactsim.scenario.schema import Scenario, Vehicle
from impactsim.scenario.wall import wall_force
from impactsim.structure import variants
from impactsim.structure.load_plausibility import HEAVIEST_CAR
from impactsim.structure.member import Member
from impactsim.structure.plausibility import mistake_notes
from impactsim.studies.assess.by_the_code import checks_of, governed, governs
from impactsim.studies.assess.design import fine_enough
from impactsim.studies.assess.result import DesignResult
from impactsim.studies.assess.strengths import read_as_means
from impactsim.studies.code_checks.member import CodeChecks, code_for
from impactsim.studies.figures import kn

_COSTLY = 1.3  # a factor for the materials, above which it matters how a plain strength was read


def _against_a_tested_vehicle(vehicle: Vehicle, pulse: float) -> str:
    kind: Literal["car", "truck"] = "truck" if vehicle.mass > HEAVIEST_CAR else "car"
    measured = wall_force(Vehicle(type=kind, mass=vehicle.mass, velocity=vehicle.velocity), vehicle.velocity)
    return (
        f"This is annex C's pulse, of {kn(round(pulse, -3))}. A crash-tested {kind}, scaled to this mass, "
        f"hits a wall at this speed with up to {kn(round(measured, -3))}. `type: {kind}` assesses that."
    )


def _about_the_load(scenario: Scenario) -> Iterator[str]:
    load, given = variants.transverse_of(scenario), scenario.loads.transverse
    if load.vehicle and not load.crushing:
        yield _against_a_tested_vehicle(load.vehicle, variants.peak_force(load) or 0.0)
    if given and given.at is None and given.road_level is None and (load.truck or code_vehicle(given)):
        yield "The column's base was taken as the road. If the road lies higher, give `road_level`."
    if governs(scenario) != "model" and load.push:
        yield "A push sets no demand for the code to check, so `assessment.governs` has no effect."
    one_load = scenario.loads.axial and scenario.loads.least_axial is None
    if governs(scenario) != "model" and code_for(scenario) == "aashto" and one_load:
        yield (
            "The axial load was taken as factored. AASHTO asks for both 0.9 and 1.25 times the dead load: "
            "`axial: {dead: …, live: …}` checks those."
        )


def _notes(scenario: Scenario, result: DesignResult) -> Iterator[str]:
    load, materials = variants.transverse_of(scenario), result.factors[0].value if result.factors else 1.0
    plain = read_as_means(scenario)
    beside_a_class = len(plain) == 1 and bool(scenario.column.steel and scenario.column.steel.grade)
    if plain and (materials > _COSTLY or beside_a_class and not scenario.assessment):
        cost = (
            f"divides the capacity by {materials:.2f}" if math.isfinite(materials) else "leaves no capacity"
        )
        yield (
            f"The strength in {' and '.join(plain)} was read as a mean, and the scatter {cost}. "
            "If it is no mean, add `values: characteristic` or `values: design` beside it."
        )
    if (finer := result.convergence) and result.verdict == Verdict.ADEQUATE:
        if finer.change is None:
            yield "The search on the finer mesh cannot be trusted, so it confirms nothing."
        elif (result.utilisation or 0.0) > 1 + finer.change:
            yield f"On the finer mesh the capacity changes by {finer.change:+.0%}, and would not be adequate."
    yield from _about_the_load(scenario)
    if assumes_continuous_bars(Member.of(scenario)):
        yield CONTINUOUS_BARS
    if scenario.analysis.duration or load.push:
        yield "`analysis.duration` and `push.to` do not limit a search."


def with_remarks(scenario: Scenario, result: DesignResult, checks: CodeChecks | None = None) -> DesignResult:
    """The result with its notes, the code's checks, and the verdict of whichever governs.

    `checks` are the scenario's, if they are known already.
    """
    case = result.governing or scenario
    notes = (*mistake_notes(fine_enough(case)), *result.notes, *_notes(scenario, result))
    return governed(
        scenario, replace(result, notes=notes, code_checks=checks or checks_of(scenario, explained=True))
    )
