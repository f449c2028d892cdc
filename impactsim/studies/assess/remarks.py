"""What an assessment must say besides its verdict: the code's own checks, and its notes."""

import math
from collections.abc import Iterator
from dataclasses import replace

from impactsim.base.verdicts import Verdict
from impactsim.fe.analysis.caveats import CONTINUOUS_BARS, assumes_continuous_bars
from impactsim.scenario.crush import wall_force
from impactsim.scenario.schema import Scenario, Vehicle
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.structure.plausibility import mistake_notes
from impactsim.studies.assess.design import DesignResult, fine_enough
from impactsim.studies.assess.envelope import cases_of
from impactsim.studies.assess.strengths import read_as_means
from impactsim.studies.code_checks.member import worst_code_checks

_COSTLY = 1.3  # a factor for the materials, above which it matters how a plain strength was read


def _against_a_real_car(vehicle: Vehicle, pulse: float) -> str:
    measured = wall_force(Vehicle(type="car", mass=vehicle.mass, velocity=vehicle.velocity), vehicle.velocity)
    return (
        f"This is annex C's pulse, of {pulse / 1e3:.0f} kN. A crash-tested car, scaled to this mass, "
        f"hits a wall at this speed with up to {measured / 1e3:.0f} kN. `type: car` assesses that."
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
    if load.vehicle and not load.crushing:
        yield _against_a_real_car(load.vehicle, variants.peak_force(load) or 0.0)
    if assumes_continuous_bars(Member.of(scenario)):
        yield CONTINUOUS_BARS
    if scenario.analysis.duration or load.push:
        yield "`analysis.duration` and `push.to` do not limit a search."


def with_remarks(scenario: Scenario, result: DesignResult) -> DesignResult:
    """The result with its notes, and with the code's checks."""
    case = result.governing or scenario
    notes = (*mistake_notes(fine_enough(case)), *result.notes, *_notes(scenario, result))
    return replace(result, notes=notes, code_checks=worst_code_checks(cases_of(scenario)))
