"""The calculation sheet of an assessment."""

import math

from impactsim.base.verdicts import FailureMode, Verdict
from impactsim.reports.further.collapse_report import consequence
from impactsim.reports.layout.page import Block, Page, Table, attachment, drawing, figure
from impactsim.reports.layout.units import Units
from impactsim.reports.sheets.analysed import analysed
from impactsim.reports.sheets.evidence import evidence
from impactsim.reports.sheets.nearest_tests import nearest_tests
from impactsim.scenario.files.writer import RESOLVED, resolved_text
from impactsim.scenario.schema import Assessment, Scenario
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.studies.assess.design import Case, DesignResult
from impactsim.studies.assess.factors import LEADING
from impactsim.studies.assess.reconcile import Step
from impactsim.studies.assess.strengths import strengths_of
from impactsim.studies.code_checks.member import CodeChecks
from impactsim.studies.figures import kmh, kn, knm, mm

TONES = {Verdict.ADEQUATE: "good", Verdict.INADEQUATE: "bad"}
_WHY = {
    "Shear": "concrete and stirrups that carry shear together, and a direct strut to the support",
    "Bending": "moments that redistribute once a hinge has formed, and a confined core",
}


def amount(value: float | None, unit: str) -> str:
    """A capacity or a demand as text, with its unit."""
    if value is None:
        return "–"
    return kn(value) if unit == "N" else kmh(value)


def _case_words(case: Case) -> str:
    return f"{mm(case.at)} up, at {math.degrees(case.angle):.0f}°, under {kn(case.axial)}"


def _case_table(result: DesignResult) -> list[Block]:
    rows = [
        (
            _case_words(case),
            amount(case.demand, result.unit),
            figure(case.utilisation, 1, ".2f"),
            "governs"
            if case is result.cases[0]
            else "estimated on a coarser mesh"
            if case.screened
            else "assessed",
        )
        for case in result.cases
    ]
    return [
        Table(("Case", "Demand", "Utilisation", ""), rows),
        "Angles run from x toward y: 0° strikes the front, and 90° the right. Like faces count once.",
    ]


def verdict_lines(result: DesignResult) -> list[str]:
    """The assessment in a few sentences, with the verdict first."""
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
        mode += f" The worst of {len(result.cases)} cases: {_case_words(result.cases[0])}."
    return [
        f"{result.verdict.capitalize()}: the utilisation is {result.utilisation:.2f}.",
        f"The demand is {amount(result.demand, result.unit)}, against a design capacity of {design}.",
        f"The best estimate is {best}. {mode}",
        *against_the_code(result),
    ]


def against_the_code(result: DesignResult) -> list[str]:
    """A sentence, where the code fails a column that the 3D model passes."""
    failed = result.code_checks.failed if result.code_checks and result.verdict == Verdict.ADEQUATE else []
    words = " and ".join(f"{check.name.lower()} ({usage(check.utilisation)})" for check in failed)
    return [f"By the code's own checks it fails, in {words}."] if failed else []


def usage(utilisation: float | None) -> str:
    """A utilisation as text."""
    return "no resistance" if utilisation in (None, math.inf) else f"{utilisation:.2f}"


def _side_by_side(result: DesignResult, member: Member) -> list[Block]:
    """The 3D model's check and the code's in one table, and why they differ."""
    demand, design = (amount(value, result.unit) for value in (result.demand, result.design_capacity))
    used = "–" if result.demand is None else usage(result.utilisation)
    rows = [("3D analysis", "fib Model Code 2010, 7.11.3", demand, design, used)]
    for check in result.code_checks.checks if result.code_checks else ():
        text = kn if check.name == "Shear" else knm
        name = f"{'Shear' if check.name == 'Shear' else 'Bending with N'}, {mm(check.at)} up"
        rows.append(
            (
                name,
                check.clause,
                text(check.demand) if check.demand < math.inf else "it buckles",
                text(check.resistance),
                usage(check.utilisation),
            )
        )
    blocks: list[Block] = [Table(("Check", "Clause", "Demand", "Design resistance", "Utilisation"), rows)]
    if result.code_checks and against_the_code(result):
        reasons = [_WHY[check.name] for check in result.code_checks.failed]
        if not variants.is_static(variants.transverse_of(member.scenario)):
            reasons.append("inertia, and materials that are stronger when loaded fast")
        blocks.append(
            f"Pushed slowly, with mean strengths, the 3D model carries "
            f"{amount(result.static_capacity, 'N')}. "
            f"It has what the code's checks leave out: {'; '.join(reasons)}. "
            "To accept this column is to rely on those."
        )
    return blocks


def _code_working(checks: CodeChecks) -> list[Block]:
    tables = (
        Table(
            ("Formula", "With numbers", "Result"),
            check.working,
            f"{check.name}, {mm(check.at)} up{f', when {check.case}' if check.case else ''}: {check.clause}",
        )
        for check in checks.checks
    )
    return [" ".join(checks.basis), *tables]


def factor_table(result: DesignResult) -> Table:
    """The factors between the best estimate and the design capacity."""
    value = result.capacity or 0.0
    rows = [("Best estimate, Rm", "", amount(value, result.unit), "3D analysis with mean strengths")]
    for name, factor, why in result.factors:
        value /= factor
        rows.append(
            (name, f"{factor:.3f}" if math.isfinite(factor) else "∞", amount(value, result.unit), why)
        )
    rows.append(
        (
            "Design capacity, Rd",
            "",
            amount(result.design_capacity, result.unit),
            f"for a reliability index of {result.reliability_index:g}",
        )
    )
    whole = [(name, factor, left.replace(" ", "\N{NO-BREAK SPACE}"), why) for name, factor, left, why in rows]
    return Table(("Step", "Divisor", "Leaves", "Basis"), whole)


def _safety_format(result: DesignResult) -> str:
    default = result.reliability_index == Assessment().reliability_index
    target = (
        "the default for the accidental situation, given that the impact happens" if default else "as given"
    )
    chance = 0.5 * math.erfc(LEADING * result.reliability_index / math.sqrt(2))
    return (
        f"With characteristic values the capacity Rk is "
        f"{amount(result.characteristic_capacity, result.unit)}. "
        f"VR = ln(mean/characteristic)/1.645, with the {result.compared or 'two pushovers'}. "
        f"The target reliability index β is {result.reliability_index:g}: {target}. "
        "The larger scatter takes a sensitivity factor α of 0.8, and the smaller 0.32. "
        f"So the real capacity falls short of the design one with a probability of about "
        f"1 in {float(f'{1 / chance:.2g}'):.0f}, "
        "which is Φ(−0.8·β). That is the chance of failure under exactly this hit. The rest of β must "
        "come from the hit being a design value. "
        "The allowance is judgement. The axial load and the hit are taken as design values."
    )


def _cross_checks(checks: dict[str, list[Step] | str]) -> list[Block]:
    blocks: list[Block] = []
    for name, steps in checks.items():
        if isinstance(steps, str):
            blocks.append(f"The {name} method gives no figure: {steps}.")
            continue
        changes = [after.force - before.force for before, after in zip(steps, steps[1:], strict=False)]
        rows = [
            (step.change, kn(step.force), change)
            for step, change in zip(steps, ["", *("+" * (c > 0) + kn(c) for c in changes)], strict=True)
        ]
        blocks.append(Table(("Step", "Capacity", "Change"), rows, f"From the {name} method to the 3D one"))
    return blocks


def assess_page(
    scenario: Scenario, result: DesignResult, checks: dict[str, list[Step] | str], units: Units = Units.SI
) -> Page:
    """The calculation sheet."""
    tone = "unsure" if against_the_code(result) else TONES.get(result.verdict or Verdict.UNRELIABLE, "unsure")
    page = Page("Assessment under impact", scenario, tone, verdict_lines(result), result.notes, units=units)
    member, page.signed = Member(strengths_of(scenario).mean), result.verdict != Verdict.UNRELIABLE
    page.front = _side_by_side(result, member) if page.signed else []
    page.front.append(drawing(member, "Elevation and sections. Weakened cover is orange.", units))
    page.new_page.add("What was analysed")
    page.sections["What was analysed"] = analysed(scenario, result)
    if page.signed:
        page.sections["From best estimate to design value"] = [factor_table(result), _safety_format(result)]
        page.sections["Every case"] = _case_table(result) if result.cases else []
        page.sections["The code's checks"] = _code_working(result.code_checks) if result.code_checks else []
        page.sections["Evidence from the 3D analysis"] = evidence(member, result, units)
        page.sections["The nearest tests"] = nearest_tests(member, result.failure_mode == FailureMode.SHEAR)
        page.sections["Cross-checks"] = _cross_checks(checks)
    if result.collapse:
        page.sections["If the column is lost"] = consequence(result.collapse, units)
    page.sections["Attachment: the scenario with every default"] = [
        attachment(RESOLVED, resolved_text(scenario))
    ]
    return page
