"""The report on limit curves."""

import itertools

from impactsim.capacity.analytical import Analytical
from impactsim.capacity.search.points import Assessment, LimitCurves
from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.capacity.section.ultimate_force import ultimate_force_moment
from impactsim.fe.analysis.caveats import strength_words
from impactsim.reports.curves.curve_plot import METHOD_NAMES
from impactsim.reports.curves.section_plots import section_plot
from impactsim.reports.curves.working import working_table
from impactsim.reports.layout import style
from impactsim.reports.layout.page import Block, Page, Picture, Table, figure, picture
from impactsim.reports.runs.run_verdict import NO_DESIGN_VERDICT
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.studies.curves.comparison import Level, compare


def assessment_line(item: Assessment, striker: bool) -> str:
    """One method's verdict on the scenario's load, as a sentence."""
    unit, scale = ("m/s", 1.0) if striker else ("kN", 1e-3)
    word = {True: "holds", False: "fails", None: "too close to call"}[item.holds]
    margin = "" if item.margin is None else f", margin {item.margin:+.0%}"
    amounts = f"it takes {item.capacity * scale:.1f} {unit} against {item.load * scale:.1f} {unit}"
    return f"{METHOD_NAMES[item.method]}, {item.condition}: {word}; {amounts}{margin}."


def verdict_lines(scenario: Scenario, curves: LimitCurves) -> tuple[str, list[str]]:
    """The tone, and a headline on the column as it stands with a line for each method."""
    condition = "corroded" if scenario.corrosion else "intact"
    judged = [item for item in curves.assessments if item.condition == condition]
    judged = [item for item in judged if item.method == "design"] or judged
    found, names = {item.holds for item in judged}, [METHOD_NAMES[item.method] for item in judged]
    by = " and ".join(name if name == "3D" else name.lower() for name in names)
    by = f"by the {by} method{'s' if len(names) > 1 else ''}"
    silent = {point.method for point in curves.points} - {item.method for item in curves.assessments}
    tone, headline = "unsure", f"The methods disagree on the {condition} column."
    if found in ({True}, {False}):
        tone = "unsure" if "fe" in silent else "good" if found == {True} else "bad"
        headline = f"The {condition} column {'holds' if found == {True} else 'fails'}, {by}."
        headline += " The 3D method gives no verdict on this load." if "fe" in silent else ""
    elif not found - {None}:
        headline = "The curves give no verdict on this load."
    designed = any(point.method == "design" for point in curves.points)
    last = [] if designed else [f"{strength_words(Member.of(scenario).column)} {NO_DESIGN_VERDICT}".strip()]
    striker = bool(variants.transverse_of(scenario).moving_mass)
    return tone, [headline, *(assessment_line(item, striker) for item in curves.assessments), *last]


def _level_table(levels: list[Level]) -> Table:
    methods = [m for m in METHOD_NAMES if any(m in level.forces for level in levels)]
    first = levels[0]
    with_kd = any(level.measured_kd for level in levels)

    def cell(level: Level, method: str) -> str:
        difference = level.differences.get(method)
        return figure(level.forces.get(method), 1e-3) + (
            "" if difference is None else f" ({difference:+.0%})"
        )

    header = ["N, kN", *(f"{METHOD_NAMES[m]}, kN" for m in methods), "Mode"]
    rows = [
        [
            f"{level.axial / 1e3:.0f}",
            *(cell(level, m) for m in methods),
            (level.mode or "–").replace("_", " "),
        ]
        for level in levels
    ]
    if first.condition == "corroded":
        header.append("Lost to corrosion")
        for row, level in zip(rows, levels, strict=True):
            row.append(" / ".join(figure(level.losses.get(m), 1, ".0%") for m in methods))
    if with_kd:
        header += ["Measured kd", "Estimated kd"]
        for row, level in zip(rows, levels, strict=True):
            row += [figure(level.measured_kd, 1, ".2f"), figure(level.estimated_kd, 1, ".2f")]
    return Table(header, rows, f"{first.condition.capitalize()}, {first.loading}")


def _comparison(curves: LimitCurves) -> list[Block]:
    groups = itertools.groupby(compare(curves), key=lambda level: (level.condition, level.loading))
    ends = [
        (METHOD_NAMES[p.method], p.condition, f"{p.axial / 1e3:.1f}")
        for p in curves.points
        if p.is_point_a and p.loading == "static"
    ]
    blocks: list[Block] = ["Percentages in brackets are differences from the last method in the table."]
    if any(point.method == "fe" for point in curves.points):
        blocks.append(
            "The measured kd is the 3D static capacity over the dynamic one; the paper takes 1.05 to 1.30. "
            "The estimate comes from the area under the 3D pushover, and has no strain-rate effects or "
            "damping in it."
        )
    blocks += [_level_table(list(levels)) for _, levels in groups]
    return [*blocks, Table(("Method", "Condition", "NA, kN"), ends, "Point A: axial load alone")]


def _velocities(curves: LimitCurves) -> list[Block]:
    if not any(point.velocity for point in curves.points):
        return []
    plot, (axes,) = style.panels(("Axial load N, kN", "Largest velocity survived, m/s"))
    for condition, colour in style.CONDITION_COLOURS.items():
        for method, line in (("fe", "o-"), ("design", "s-.")):
            if points := [
                p
                for p in curves.points
                if (p.method, p.condition) == (method, condition) and p.velocity is not None
            ]:
                label = f"{condition}, {METHOD_NAMES[method]}"
                axes.plot(
                    [p.axial / 1e3 for p in points],
                    [p.velocity for p in points],
                    line,
                    color=colour,
                    label=label,
                )
    axes.set_ylim(0)
    axes.legend()
    return [picture(plot, "The 3D search varies the velocity. The forces above are the peaks of these runs.")]


def _sections(scenario: Scenario) -> list[Block]:
    axial, method = scenario.loads.axial, SectionMethod(variants.under_any_axial(scenario))
    named = method.named_sections()
    rows = [
        (
            name,
            figure(section.ultimate_moment(axial), 1e-3),
            figure(ultimate_force_moment(section, axial), 1e-3),
        )
        for name, section in named.items()
    ]
    header = ("Section", "Deformation model, kN·m", "Ultimate-force method, kN·m")
    caption = f"Moment–curvature at N = {axial / 1e3:g} kN, and the N–M diagram."
    return [picture(section_plot(named, axial), caption), Table(header, rows, "Moment capacity")]


def curve_page(scenario: Scenario, curves: LimitCurves, plot: Picture) -> Page:
    """The report of `lcbc`."""
    page = Page("Limit curves", scenario, *verdict_lines(scenario, curves), curves.notes)
    methods = {point.method for point in curves.points}
    page.sections["Curves"] = [plot, *_velocities(curves)]
    page.add_sketch()
    page.sections["Comparison"] = _comparison(curves)
    if "analytical" in methods:
        axial, factor = scenario.loads.axial, scenario.analysis.dynamic_factor
        sections = Analytical(variants.under_any_axial(scenario)).sections
        page.sections[f"Analytical working at N = {axial / 1e3:g} kN"] = [
            working_table(s, axial, factor) for s in sections
        ]
    if "section" in methods:
        page.sections["Sections"] = _sections(scenario)
    page.add_inputs()
    return page
