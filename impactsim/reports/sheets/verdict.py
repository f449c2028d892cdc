"""An assessment's first page: the verdict in words, and the 3D model's check beside the code's."""

import math

from impactsim.base.verdicts import Verdict
from impactsim.reports.layout.page import Block, Table, utilisation_figure
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.studies.assess.factors import TO_SPEED, divisor
from impactsim.studies.assess.result import Case, DesignResult
from impactsim.studies.code_checks.member import CodeChecks
from impactsim.studies.figures import height, kmh, kn, knm

FAR_APART = 1.3  # the ratio of two utilisations, from which the sheet says why they differ
_WHY = {
    "Shear": "concrete and stirrups that carry shear together, and a direct strut to the support",
    "Bending": "moments that redistribute once a hinge has formed, and a confined core",
}
_GOVERNS = {"code": "The code's checks govern.", "both": "The worse of the code and the 3D model governs."}


def amount(value: float | None, unit: str) -> str:
    """A capacity or a demand as text, with its unit."""
    if value is None:
        return "–"
    return kn(value) if unit == "N" else kmh(value)


def usage(utilisation: float | None) -> str:
    """A utilisation as text."""
    return "no resistance" if utilisation in (None, math.inf) else utilisation_figure(utilisation)


def case_words(case: Case) -> str:
    """Where a case of an envelope is hit, from which side, and under which load."""
    return f"{height(case.at)} up, at {math.degrees(case.angle):.0f}°, under {kn(case.axial)}"


def _by_the_model(result: DesignResult) -> list[str]:
    if result.verdict == Verdict.UNRELIABLE:
        return ["No verdict: the analysis cannot be trusted.", f"Cause: {result.reason}."]
    design, best = (amount(value, result.unit) for value in (result.design_capacity, result.capacity))
    mode = f"Governing mode: {(result.failure_mode or 'none reached').replace('_', ' ')}."
    if not result.design_capacity:
        which = "With characteristic strengths it" if result.capacity else "It"
        return [
            f"{(result.verdict or 'no capacity').capitalize()}.",
            f"{which} fails before it is hit.",
            mode,
        ]
    if result.verdict is None:
        return [
            f"Static design capacity: {design}.",
            f"The best estimate is {best}. A push sets no demand. {mode}",
        ]
    if result.cases:
        mode += f" The worst of {len(result.cases)} cases: {case_words(result.cases[0])}."
    return [
        f"{result.verdict.capitalize()}: the utilisation is {utilisation_figure(result.utilisation)}.",
        f"The demand is {amount(result.demand, result.unit)}, against a design capacity of {design}.",
        f"The best estimate is {best}. {mode}",
    ]


def code_answer(checks: CodeChecks) -> str:
    """Whether the column meets the code, in one sentence."""
    code, worst = checks.worst.clause.split(",")[0], checks.worst
    return (
        f"It {'does not meet' if checks.failed else 'meets'} {code} under {kn(checks.force)}: "
        f"{usage(worst.utilisation)} in {worst.name.lower()}, {height(worst.at)} up."
    )


def model_answer(result: DesignResult) -> str:
    """Whether the column takes its hit in the 3D model, in one sentence."""
    model = result.by_model
    if model.verdict == Verdict.UNRELIABLE:
        return f"The 3D analysis cannot be trusted: {model.reason}."
    demand, design, best = (
        amount(own, model.unit) for own in (model.demand, model.design_capacity, model.capacity)
    )
    outcome = f"takes the hit of {demand}"
    if model.verdict != Verdict.ADEQUATE:
        is_likely = (model.capacity or 0.0) >= (model.demand or 0.0)
        outcome = (
            f"may survive {demand}, but lacks the safety margin" if is_likely else f"fails under {demand}"
        )
    return f"In the 3D model it {outcome}: the design capacity is {design}, and the best estimate {best}."


def verdict_lines(result: DesignResult) -> list[str]:
    """The assessment in a few sentences, with the verdict first."""
    if (
        result.governs == "model"
        or result.code_checks is None
        or result.verdict in (None, Verdict.UNRELIABLE)
    ):
        return [*_by_the_model(result), *against_the_code(result), *_hangs_on_supports(result)]
    used = (
        f"the utilisation is {utilisation_figure(result.utilisation)}"
        if result.utilisation is not None
        else "no capacity"
    )
    return [
        f"{str(result.verdict).capitalize()}: {used}. {_GOVERNS[result.governs]}",
        code_answer(result.code_checks),
        model_answer(result),
        *_hangs_on_supports(result),
    ]


def against_the_code(result: DesignResult) -> list[str]:
    """A sentence, where the check that does not govern fails a column that is adequate."""
    if result.verdict != Verdict.ADEQUATE:
        return []
    if result.by_model.verdict == Verdict.INADEQUATE:
        return [f"By the 3D model it fails ({usage(result.by_model.utilisation)})."]
    failed = result.code_checks.failed if result.code_checks else []
    words = " and ".join(f"{check.name.lower()} ({usage(check.utilisation)})" for check in failed)
    return [f"By the code's own checks it fails, in {words}."] if failed else []


def _hangs_on_supports(result: DesignResult) -> list[str]:
    """A sentence on whether other springs would change the verdict."""
    if not result.other_supports or result.verdict is None:
        return []
    changed = [
        own.supports.lower()
        for own in result.other_supports
        for model, code in [(bool(own.holds), (own.code_utilisation or math.inf) <= 1)]
        if {"model": model, "code": code, "both": model and code}[result.governs]
        != (result.verdict == Verdict.ADEQUATE)
    ]
    if changed:
        return [f"The verdict hangs on the supports. It turns with these: {'; '.join(changed)}."]
    return ["The verdict is the same from springs half as stiff to rigid supports."]


def _why_apart(result: DesignResult, checks: CodeChecks, member: Member) -> list[Block]:
    """Why the code and the 3D model differ, where they differ by much or in their verdict."""
    model, worst = result.by_model, checks.worst
    if not model.utilisation or not worst.utilisation:
        return []
    ratio = worst.utilisation / model.utilisation
    if 1 / FAR_APART < ratio < FAR_APART and bool(checks.failed) == (model.verdict == Verdict.INADEQUATE):
        return []
    sound = "" if checks.if_sound is None else f", and {usage(checks.if_sound)} without corrosion and laps"
    factor = divisor(own for own in model.factors if own.name != TO_SPEED)
    lines = [
        f"Why they differ: the code's {usage(worst.utilisation)} in {worst.name.lower()} would be "
        f"{usage(checks.with_means)} with mean strengths{sound}.",
        f"Pushed slowly {height(member.load_point)} up, with mean strengths, the 3D model carries "
        f"{amount(model.static_capacity, 'N')}, against the code's force of {kn(checks.force)}. "
        f"Its factors then divide the force by {factor:.2f}.",
    ]
    if (model.static_capacity or 0.0) * (checks.with_means or 0.0) > checks.force:
        reasons = [_WHY[check.name] for check in checks.failed or [worst]]
        if not variants.is_static(variants.transverse_of(member.scenario)):
            reasons.append("inertia, and materials that are stronger when loaded fast")
        lines.append(f"It has what the code's checks leave out: {'; '.join(reasons)}.")
    if model.unit != "N":
        lines.append("Its utilisation is a ratio of speeds, and the force does not go with the speed.")
    if result.governs == "model" and against_the_code(result):
        lines.append("To accept this column is to rely on those.")
    return [" ".join(lines)]


def front_page(result: DesignResult, member: Member) -> list[Block]:
    """The 3D model's check and the code's in one table, and why they differ."""
    model = result.by_model
    demand, design = (amount(value, model.unit) for value in (model.demand, model.design_capacity))
    used = "–" if None in (model.demand, model.design_capacity) else usage(model.utilisation)
    rows = [("3D analysis", "fib Model Code 2010, 7.11.3", demand, design, used)]
    for check in result.code_checks.checks if result.code_checks else ():
        text = kn if check.name == "Shear" else knm
        name = f"{'Shear' if check.name == 'Shear' else 'Bending with N'}, {height(check.at)} up"
        demand = text(check.demand) if check.demand < math.inf else "it buckles"
        rows.append((name, check.clause, demand, text(check.resistance), usage(check.utilisation)))
    table = Table(("Check", "Clause", "Demand", "Design resistance", "Utilisation"), rows)
    return [table, *(_why_apart(result, result.code_checks, member) if result.code_checks else [])]
