"""The repair options, side by side."""

import numpy as np

from impactsim.base.errors import InputError
from impactsim.base.verdicts import Verdict
from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.reports.layout import style
from impactsim.reports.layout.page import Block, Page, Table, drawing, figure, picture, utilisation_figure
from impactsim.reports.layout.sketch import jacket_words
from impactsim.reports.layout.units import Units
from impactsim.reports.sheets import verdict
from impactsim.reports.sheets.analysed import analysed
from impactsim.reports.sheets.assess_report import code_working, factor_table
from impactsim.reports.sheets.verdict import amount, code_answer, model_answer, usage
from impactsim.scenario.schema import Repair, Scenario
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.studies.assess.result import DesignResult
from impactsim.studies.assess.strengths import strengths_of
from impactsim.studies.figures import height
from impactsim.studies.repair.candidates import UNITS
from impactsim.studies.repair.search import Option, RepairResult

NAMES = {"patch": "patch repair", "frp": "FRP wrap", "steel": "steel casing", "concrete": "concrete jacket"}


def size_words(option: Option) -> str:
    """An option's jacket and its extent, on one line."""
    jacket = Member.of(option.scenario).jackets[-1]
    return f"{jacket_words(jacket).replace(chr(10), ' ')}, from {height(jacket.start)} to {height(jacket.to)}"


def _dearer(result: RepairResult) -> list[str]:
    names = " or ".join(", ".join(NAMES[kind] for kind in result.dearer).rsplit(", ", 1))
    return [f"No {names} does it for less. Name kinds in `repair.kinds` to size each."] if names else []


def _as_it_stands(before: DesignResult) -> list[str]:
    """What the code and the 3D model each say of the unrepaired column, where the code has a say."""
    if before.governs == "model" or before.code_checks is None:
        return []
    return [f"As it stands: {code_answer(before.code_checks)} {model_answer(before)}"]


def _before_and_after(before: DesignResult, after: DesignResult) -> Table:
    def cells(design: DesignResult) -> list[str]:
        checks = design.code_checks.checks if design.code_checks else ()
        model = "no verdict" if design.design_capacity is None else usage(design.by_model.utilisation)
        return [model, *(usage(check.utilisation) for check in checks)]

    names = [f"3D analysis, under {amount(before.demand, before.unit)}"]
    if checks := before.code_checks:
        names += [f"{own.name} under {amount(checks.force, 'N')}: {own.clause}" for own in checks.checks]
    return Table(
        ("Utilisation", "As it stands", "Repaired"),
        list(zip(names, cells(before), cells(after), strict=True)),
    )


def verdict_lines(result: RepairResult) -> list[str]:
    """The repair that was found, or why there is none, in a few sentences."""
    before = verdict.verdict_lines(result.before)
    if result.verdict == Verdict.UNRELIABLE:
        return before
    if result.verdict == Verdict.NOT_NEEDED:
        return [
            "No repair is needed.",
            *before[: 2 + (result.before.governs != "model")],
            *verdict.against_the_code(result.before),
        ]
    if result.best is None:
        lines = [
            "No repair in the range that was tried is enough.",
            *before[: 2 + (result.before.governs != "model")],
        ]
        if result.before.design_capacity == 0:
            lines.append(
                "A jacket takes none of the load that is already there: prop the column and relieve it first."
            )
        return lines
    best = result.best
    return [
        f"The cheapest repair is this {NAMES[best.kind]}: {size_words(best)}.",
        f"The utilisation goes from {usage(result.before.utilisation)} to "
        f"{usage(best.design.utilisation)}, at a cost of {best.cost:.0f}.",
        *_as_it_stands(result.before),
        *(f"{line[:-1]}, even with this repair." for line in verdict.against_the_code(best.design)),
        *(f"No {NAMES[kind]} in the range is enough." for kind in result.not_enough),
        *_dearer(result),
    ]


def _by_the_code(design: DesignResult) -> str:
    checks = design.code_checks.checks if design.code_checks else ()
    return ", ".join(f"{check.name.lower()} {usage(check.utilisation)}" for check in checks)


def _options(scenario: Scenario, options: tuple[Option, ...], units: Units) -> list[Block]:
    costs = (scenario.repair or Repair()).costs
    rows = [
        ("Size", *map(size_words, options)),
        ("Design capacity", *(amount(o.design.design_capacity, o.design.unit) for o in options)),
        ("Utilisation", *(utilisation_figure(o.design.utilisation) for o in options)),
        (
            "With the next smaller size",
            *(
                utilisation_figure(o.next_smaller.utilisation) if o.next_smaller else "there is none"
                for o in options
            ),
        ),
        ("By the code's checks", *(_by_the_code(o.design) for o in options)),
        ("Governing mode", *((o.design.failure_mode or "–").replace("_", " ") for o in options)),
        *(
            (
                f"{name}, {unit}, at {getattr(costs, key) * size:.4g}",
                *(figure(o.quantities.get(key), 1 / size, ".4g") for o in options),
            )
            for key, (name, si) in UNITS.items()
            for unit, size in [units.unit(si)]
            if any(key in o.quantities for o in options)
        ),
        ("Cost", *(f"{o.cost:.0f}" for o in options)),
    ]
    return [
        Table(("", *(NAMES[o.kind][0].upper() + NAMES[o.kind][1:] for o in options)), rows),
        "Set your own unit costs in `repair.costs`.",
    ]


def _curves(scenario: Scenario, options: tuple[Option, ...], units: Units) -> list[Block]:
    plot, (axes,) = style.panels(("Axial load N, kN", "Static capacity, kN"), height=3.8)
    cases = variants.conditions(scenario) | {NAMES[option.kind]: option.scenario for option in options}
    colours = [
        *list(style.CONDITION_COLOURS.values())[: len(cases) - len(options)],
        style.GREEN,
        style.PURPLE,
        style.ORANGE,
        style.GREY,
    ]
    try:
        for (name, case), colour in zip(cases.items(), colours, strict=False):
            method = SectionMethod(variants.under_any_axial(strengths_of(case).mean))
            levels = np.linspace(0, method.axial_capacity, 16)
            axes.plot(
                levels / 1e3,
                [found.static / 1e3 for found in method.capacities(levels.tolist())],
                color=colour,
                label=name,
            )
    except InputError as error:
        return [f"There are no curves: {error.problem}."]
    axes.axvline(scenario.loads.axial / 1e3, color="k", lw=0.7, ls="--", label="this load")
    axes.set_ylim(0)
    axes.legend(fontsize=8)
    return [
        picture(
            plot,
            "By the section method with mean strengths. A jacket cannot raise the load under "
            "which it is built.",
            units,
        )
    ]


def _working(design: DesignResult) -> list[Block]:
    """The 3D model's factors and, where they have a say, the code's checks."""
    checks = code_working(design.code_checks) if design.code_checks and design.governs != "model" else []
    return checks if design.design_capacity is None else [factor_table(design), *checks]


def repair_page(scenario: Scenario, result: RepairResult, units: Units = Units.SI) -> Page:
    """The report of `repair`."""
    tone = {Verdict.NONE_FOUND: "bad", Verdict.UNRELIABLE: "unsure"}.get(result.verdict, "good")
    notes = [
        "Jackets other than wraps are checked only against models, so their assessments carry the larger "
        "allowance. All are taken as fully bonded."
    ]
    design = result.best.design if result.best else result.before
    tone = "unsure" if verdict.against_the_code(design) else tone
    notes = [*(notes if result.options else []), *design.notes]
    page = Page(
        "Repair", result.before.governing or scenario, tone, verdict_lines(result), notes, units=units
    )
    if result.best:
        page.front = [_before_and_after(result.before, result.best.design)]
        page.sections["The options"] = _options(scenario, result.options, units)
        page.sections["Limit curves"] = _curves(scenario, result.options, units)
    for option in result.options:
        drawn = drawing(Member.of(option.scenario), "What is new is blue.", units)
        page.sections[f"The {NAMES[option.kind]}"] = [drawn, *_working(option.design)]
    if result.verdict != Verdict.UNRELIABLE:
        page.sections["As it stands"] = _working(result.before)
    page.sections["What was analysed"] = analysed(result.before.governing or scenario, result.before)
    return page
