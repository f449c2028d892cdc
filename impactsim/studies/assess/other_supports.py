"""How far an assessment hangs on the springs that a bent and a footing give."""

import math

from impactsim.base.verdicts import Verdict
from impactsim.capacity.search.schedule import Steps
from impactsim.capacity.search.trial import Trial
from impactsim.scenario.fields import replaced
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import Scenario, Support
from impactsim.scenario.supports import given_supports
from impactsim.structure import variants
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.by_the_code import checks_of
from impactsim.studies.assess.design import fine_enough
from impactsim.studies.assess.factors import TO_SPEED, divisor
from impactsim.studies.assess.result import DesignResult, OtherSupports
from impactsim.studies.assess.single_hit import takes_the_hit
from impactsim.studies.assess.strengths import strengths_of

CHANGES = {"Springs half as stiff": 0.5, "Twice as stiff": 2.0, "Rigid": math.inf}


def _stiffer(support: Support, factor: float) -> Support:
    if math.isinf(factor):
        return Support(at=support.at, type="fixed")
    keys = "stiffness", "rotational_stiffness"
    return replaced(support, **{key: factor * own for key in keys if (own := getattr(support, key))})


def with_stiffer_springs(scenario: Scenario, factor: float, case: Scenario) -> Scenario:
    """The scenario on `factor` times the springs that its bent and footing give in one of its cases."""
    column = scenario.column
    ends = [at for at, part in ((0.0, column.footing), (column.length, column.bent)) if part]
    supports = tuple(
        _stiffer(own, factor) if own.at in ends else own for own in given_supports(resolve(case).column)
    )
    return replaced(scenario, column=replaced(column, supports=supports, bent=None, footing=None))


def _on(scenario: Scenario, mesh: Solid | None, result: DesignResult, name: str) -> Steps[OtherSupports]:
    case = result.governing or scenario
    mean = strengths_of(fine_enough(with_stiffer_springs(case, CHANGES[name], case))).mean
    push = yield Trial(variants.pushed(mean), mesh)
    factor = divisor(own for own in result.factors if own.name != TO_SPEED)
    holds = None
    if result.demand is not None and math.isfinite(factor):
        holds = yield from takes_the_hit(mean, mesh, factor, push)
    checks = checks_of(with_stiffer_springs(scenario, CHANGES[name], case))
    capacity = None if push.verdict == Verdict.UNRELIABLE else push.peak_force
    return OtherSupports(name, capacity, holds, checks.finite_utilisation if checks else None)


def on_other_supports(
    scenario: Scenario, mesh: Solid | None, result: DesignResult
) -> Steps[tuple[OtherSupports, ...]]:
    """The case that governs, on softer and on stiffer springs. There are none without a bent or a footing."""
    if not (scenario.column.bent or scenario.column.footing) or not result.capacity:
        return ()
    return tuple((yield [_on(scenario, mesh, result, name) for name in CHANGES]))
