"""The code's checks of a whole scenario, and the verdict of whichever check governs."""

import math
from dataclasses import replace

from impactsim.base.verdicts import FailureMode, Verdict
from impactsim.scenario.fields import replaced
from impactsim.scenario.schema import Assessment, Scenario, Transverse
from impactsim.scenario.wall import WINDOW, force_of_each_part
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.studies.assess.envelope import cases_of
from impactsim.studies.assess.result import DesignResult
from impactsim.studies.code_checks.member import CodeChecks, code_checks, code_for, worst_code_checks


def _static_hits(scenario: Scenario) -> tuple[list[Transverse], str]:
    """What a code puts in place of the scenario's truck, and a sentence that says so."""
    load, given = variants.transverse_of(scenario), scenario.loads.transverse
    assert load.truck is not None and given is not None
    if code_for(scenario) == "aashto":
        why = "AASHTO's static force of 3.6.5.1 stands for any truck, whatever its mass and speed."
        return [replaced(given, vehicle="aashto-truck", at=None)], why
    pairs = zip(Member.of(scenario).struck_heights, force_of_each_part(load.truck), strict=True)
    why = (
        f"The truck's force is its worst mean over {WINDOW * 1e3:g} ms on a rigid wall, at each "
        "part's height."
    )
    hits = [replaced(given, vehicle=None, at=at, static_force=force) for at, force in pairs if force]
    return hits or [replaced(given, vehicle=None, at=load.at, static_force=0.0)], why


def _cases(scenario: Scenario) -> tuple[list[Scenario], list[str]]:
    """The cases that the code checks, and what must be said of them."""
    if not variants.transverse_of(scenario).truck:
        return cases_of(scenario), []
    hits, why = _static_hits(scenario)
    return [own for hit in hits for own in cases_of(variants.changed(scenario, "loads.transverse", hit))], [
        why
    ]


def checks_of(scenario: Scenario, explained: bool = False) -> CodeChecks | None:
    """Each of the code's checks at its worst; None for a push. `explained` also finds what lowers them."""
    cases, why = _cases(scenario)
    found = worst_code_checks(cases, explained)
    return found._replace(basis=[*why, *found.basis]) if found else None


def fails_the_code(scenario: Scenario) -> bool:
    """Whether any check fails. It stops at the first that does."""
    return any(found.failed for case in _cases(scenario)[0] if (found := code_checks(case)))


def governs(scenario: Scenario) -> str:
    """Whose check gives the verdict: model, code or both."""
    return (scenario.assessment or Assessment()).governs


def governed(scenario: Scenario, result: DesignResult) -> DesignResult:
    """The 3D model's result, with the verdict, utilisation and mode of whichever check governs."""
    checks, who = result.code_checks, governs(scenario)
    if who == "model" or checks is None:
        return result
    own = math.inf if result.utilisation is None else result.utilisation
    lost, result = result.verdict == Verdict.UNRELIABLE, replace(result, governs=who, model_alone=result)
    if who == "both" and (not checks.failed if lost else own >= checks.worst.utilisation):
        return result
    return replace(
        result,
        verdict=Verdict.INADEQUATE if checks.failed else Verdict.ADEQUATE,
        utilisation=checks.finite_utilisation,
        failure_mode=FailureMode.SHEAR if checks.worst.name == "Shear" else FailureMode.FLEXURE,
    )
