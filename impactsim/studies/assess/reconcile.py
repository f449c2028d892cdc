"""From each quick method's figure to the 3D one, changing one assumption at a time."""

from dataclasses import replace
from typing import NamedTuple, TypeAlias

from impactsim.base.errors import InputError
from impactsim.base.verdicts import Verdict
from impactsim.capacity.analytical import Analytical
from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.capacity.sudden import sudden_capacity
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.studies.assess.result import DesignResult
from impactsim.studies.assess.strengths import strengths_of


class Step(NamedTuple):
    """One step on the way from a hand method's capacity to the 3D model's."""

    change: str
    force: float


CrossChecks: TypeAlias = dict[str, list[Step] | str]  # for each method its steps, or why it has none


def _section(given: Scenario, mean: Scenario, sudden: bool) -> list[Step]:
    axial, method = given.loads.axial, SectionMethod(variants.under_any_axial(mean))
    paths = method.bend(axial)
    first, second = (
        SectionMethod(variants.under_any_axial(given)).capacity(axial),
        method.limit_by_shear(paths, axial)[0],
    )
    peak = min((float(path.force[-1]) for path in paths), default=0.0)
    held = min((sudden_capacity(path.deflection, path.force) for path in paths), default=0.0)
    steps = [
        Step(
            f"As given; it fails in {first.mode.replace('_', ' ')}", first.dynamic if sudden else first.static
        ),
        Step("With mean strengths", second.dynamic if sudden else second.static),
        Step("Without the code's limit on shear", held if sudden else peak),
    ]
    if sudden:
        steps.append(Step("Applied slowly, and not suddenly and for ever", peak))
    return steps


def _analytical(given: Scenario, mean: Scenario, sudden: bool) -> list[Step]:
    axial, kd = given.loads.axial, given.analysis.dynamic_factor if sudden else 1.0
    method = Analytical(variants.under_any_axial(mean))
    by_euler = min(replace(section, by_euler=True).capacity(max(axial, 0)) for section in method.sections)

    def step(change: str, own: Analytical) -> Step:
        force, share = own.capacity(axial) / kd, axial / own.axial_capacity
        why = "N is over NA" if share >= 1 else f"η = {1 / (1 - share):.2f} leaves no moment for the hit"
        return Step(change if force else f"{change}: nothing, since {why}", force)

    steps = [
        step("As given", Analytical(variants.under_any_axial(given))),
        step("With mean strengths", method),
        Step(
            f"With η from Euler's load, and not from NA (N/NA = {axial / method.axial_capacity:.2f})",
            by_euler / kd,
        ),
    ]
    if sudden:
        steps.append(Step(f"Applied slowly, without kd = {kd:g}", by_euler))
    return steps


def steps_by_hand(scenario: Scenario) -> CrossChecks:
    """Each hand method's own steps, which need no 3D result; or why it gives no figure."""
    mean, sudden = strengths_of(scenario).mean, not variants.is_static(variants.transverse_of(scenario))
    found: CrossChecks = {}
    for name, steps in (("section", _section), ("analytical", _analytical)):
        try:
            found[name] = steps(scenario, mean, sudden)
        except InputError as error:
            found[name] = error.problem.partition(". Use")[0]
    return found


def reconcile(scenario: Scenario, result: DesignResult, by_hand: CrossChecks | None = None) -> CrossChecks:
    """The steps from each hand method to the 3D result. An unreliable result has none.

    `by_hand` are this scenario's `steps_by_hand`, if they are known already.
    """
    if result.by_model.verdict == Verdict.UNRELIABLE:
        return {}
    last = [
        Step(
            "The 3D pushover: confinement, cracking in shear, and moments that redistribute",
            result.static_capacity or 0.0,
        )
    ]
    if result.unit == "N" and not variants.is_static(variants.transverse_of(scenario)):
        last.append(
            Step("The 3D hit: the pulse's length, inertia, strain rate and damping", result.capacity or 0.0)
        )
    found = by_hand or steps_by_hand(scenario)
    return {name: own if isinstance(own, str) else own + last for name, own in found.items()}
