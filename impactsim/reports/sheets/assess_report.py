"""The calculation sheet of an assessment."""

import math

from impactsim.base.verdicts import FailureMode, Verdict
from impactsim.reports.layout.page import Block, Page, Table, attachment, drawing, utilisation_figure
from impactsim.reports.layout.units import Units
from impactsim.reports.sheets.analysed import analysed
from impactsim.reports.sheets.evidence import evidence
from impactsim.reports.sheets.nearest_tests import nearest_tests
from impactsim.reports.sheets.verdict import against_the_code, amount, case_words, front_page, verdict_lines
from impactsim.scenario.files.writer import RESOLVED, resolved_text
from impactsim.scenario.schema import Assessment, Scenario
from impactsim.structure.member import Member
from impactsim.studies.assess.factors import LEADING
from impactsim.studies.assess.reconcile import CrossChecks
from impactsim.studies.assess.result import DesignResult, OtherSupports
from impactsim.studies.assess.strengths import strengths_of
from impactsim.studies.code_checks.member import CodeChecks
from impactsim.studies.figures import height, kn

TONES = {Verdict.ADEQUATE: "good", Verdict.INADEQUATE: "bad"}


def _case_table(result: DesignResult) -> list[Block]:
    rows = [
        (
            case_words(case),
            amount(case.demand, result.unit),
            utilisation_figure(case.utilisation),
            "governs"
            if case is result.cases[0]
            else (
                "estimated on a coarser mesh" if result.unit == "N" else "takes the design speed of the first"
            )
            if case.screened
            else "assessed",
        )
        for case in result.cases
    ]
    return [
        Table(("Case", "Demand", "Utilisation", ""), rows),
        "Angles run from x toward y: 0° strikes the front, and 90° the right. Like faces count once.",
    ]


def _other_supports(result: DesignResult) -> list[Block]:
    code = result.code_checks.finite_utilisation if result.code_checks else None
    holds = None if result.demand is None else result.by_model.verdict == Verdict.ADEQUATE
    rows = [
        (
            own.supports,
            amount(own.static_capacity, "N"),
            {True: "adequate", False: "inadequate", None: "–"}[own.holds],
            utilisation_figure(own.code_utilisation),
        )
        for own in (OtherSupports("As derived", result.static_capacity, holds, code), *result.other_supports)
    ]
    return [
        Table(
            ("The bent and the footing", "3D pushover, mean strengths", "3D model", "The code's utilisation"),
            rows,
        ),
        "Each verdict is that of one 3D run, under the governing hit raised by the factors above. "
        "The springs stay elastic: check the bent and the footing for the forces on the supports.",
    ]


def code_working(checks: CodeChecks) -> list[Block]:
    """Each of the code's checks, line by line."""
    tables = (
        Table(
            ("Formula", "With numbers", "Result"),
            check.working,
            f"{check.name}, {height(check.at)} up{f', when {check.case}' if check.case else ''}: "
            f"{check.clause}",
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
    low = amount(result.characteristic_capacity, result.unit)
    known = (
        ""
        if result.characteristic_capacity is None
        else f"With characteristic values the capacity Rk is {low}. "
    )
    return (
        f"{known}VR = ln(mean/characteristic)/1.645, with the {result.compared or 'two pushovers'}. "
        f"The target reliability index β is {result.reliability_index:g}: {target}. "
        "The larger scatter takes a sensitivity factor α of 0.8, and the smaller 0.32. "
        f"So the real capacity falls short of the design one with a probability of about "
        f"1 in {float(f'{1 / chance:.2g}'):.0f}, "
        "which is Φ(−0.8·β). That is the chance of failure under exactly this hit. The rest of β must "
        "come from the hit being a design value. "
        "The allowance is judgement. The axial load and the hit are taken as design values."
    )


def _cross_checks(checks: CrossChecks) -> list[Block]:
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
    scenario: Scenario, result: DesignResult, checks: CrossChecks, units: Units = Units.SI
) -> Page:
    """The calculation sheet."""
    tone = "unsure" if against_the_code(result) else TONES.get(result.verdict or Verdict.UNRELIABLE, "unsure")
    page = Page("Assessment under impact", scenario, tone, verdict_lines(result), result.notes, units=units)
    member, page.signed = Member(strengths_of(scenario).mean), result.verdict != Verdict.UNRELIABLE
    page.front = front_page(result, member) if page.signed else []
    page.front.append(drawing(member, "Elevation and sections. Weakened cover is orange.", units))
    page.new_page.add("What was analysed")
    page.sections["What was analysed"] = analysed(scenario, result)
    trusted = result.by_model.verdict != Verdict.UNRELIABLE
    if trusted:
        page.sections["From best estimate to design value"] = [factor_table(result), _safety_format(result)]
        page.sections["Every case"] = _case_table(result) if result.cases else []
        page.sections["On other supports"] = _other_supports(result) if result.other_supports else []
    if page.signed:
        page.sections["The code's checks"] = code_working(result.code_checks) if result.code_checks else []
    if trusted:
        page.sections["Evidence from the 3D analysis"] = evidence(member, result, units)
        page.sections["The nearest tests"] = nearest_tests(
            member, result.by_model.failure_mode == FailureMode.SHEAR
        )
        page.sections["Cross-checks"] = _cross_checks(checks)
    if result.collapse:
        from impactsim.reports.further.collapse_report import consequence  # it loads the solver

        page.sections["If the column is lost"] = consequence(result.collapse, units)
    page.sections["Attachment: the scenario with every default"] = [
        attachment(RESOLVED, resolved_text(scenario))
    ]
    return page
