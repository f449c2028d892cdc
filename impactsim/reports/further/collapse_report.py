"""The page of a column's loss."""

import math

import numpy as np
from matplotlib.figure import Figure

from impactsim.base.verdicts import Verdict
from impactsim.reports.layout import style
from impactsim.reports.layout.page import Block, Page, Table, figure, picture, utilisation_figure
from impactsim.reports.layout.units import Units
from impactsim.scenario.frame_members import frame_of
from impactsim.scenario.schema import Frame, Scenario
from impactsim.studies.collapse.loss import CollapseResult

TONES = {Verdict.SURVIVED: "good", Verdict.FAILED: "bad"}
_HEADLINES = {
    Verdict.SURVIVED: "Without the column, the frame stands",
    Verdict.FAILED: "Without the column, the frame fails",
}


def verdict_lines(result: CollapseResult) -> list[str]:
    """What losing the column does, in a few sentences."""
    if result.verdict == Verdict.UNRELIABLE:
        return ["No verdict on the frame: the numerics cannot be trusted.", f"Cause: {result.reason}."]
    return [
        f"{_HEADLINES[result.verdict]}: {result.reason}.",
        f"Each floor drops {result.demand / 1e3:.1f} kN on its beam, which can take "
        f"{result.sudden_capacity / 1e3:.1f} kN at once.",
        "This is a best estimate for the strengths as given, and for one plane frame with no slab.",
    ]


def _frame_plot(frame: Frame) -> Figure:
    plot = Figure(figsize=(7, 2.6), layout="constrained")
    axes, x, y = plot.add_subplot(aspect="equal"), np.cumsum([0, *frame.bays]), np.cumsum([0, *frame.storeys])
    lost, near = x[frame.lost - 1], x[max(frame.lost - 2, 0) : frame.lost + 1]
    axes.vlines(x, np.where(x == lost, y[1], 0), y[-1], color=style.GREY, lw=2)
    axes.hlines(y[1:], 0, x[-1], color=style.GREY, lw=2)
    axes.hlines(y[1:], near[0], near[-1], color=style.BLUE, lw=3)
    axes.vlines(lost, 0, y[1], color=style.RED, ls=":", lw=2)
    axes.axhline(0, color="k", lw=0.8)
    axes.set_xticks(x, [str(line + 1) for line in range(len(x))])
    axes.set_yticks(y, [f"{height:g} m" for height in y])
    axes.spines[:].set_visible(False)
    return plot


def _curves_plot(result: CollapseResult) -> Figure:
    plot, (load, thrust) = style.panels(
        ("Deflection, mm", "Load at the lost column, kN"),
        ("Deflection, mm", "Thrust (+) and pull (−), kN"),
        height=3.8,
    )
    for name, curve in result.curves.items():
        colour, moved = style.CONDITION_COLOURS[name], curve.deflection * 1e3
        load.plot(moved, curve.force / 1e3, color=colour, label=f"{name}, slowly")
        load.plot(moved, curve.sudden / 1e3, color=colour, ls="--", label=f"{name}, at once")
        thrust.plot(moved, curve.thrust / 1e3, color=colour)
        if curve.first_break:
            at = np.interp(curve.first_break, curve.deflection, curve.force) / 1e3
            load.plot(curve.first_break * 1e3, at, "x", color="k")
    load.axhline(result.demand / 1e3, color=style.GREEN, lw=1, label="the floor")
    if result.dropped:
        load.plot(
            result.dropped.deflection * 1e3, result.dropped.force / 1e3, "o", color="k", label="dynamic run"
        )
    for axes in (load, thrust):
        axes.axvline(result.deflection_limit * 1e3, color=style.GREY, ls=":")
        if result.catenary_from:
            axes.axvspan(result.catenary_from * 1e3, axes.get_xlim()[1], color="#f3f0e6", zorder=0)
    thrust.axhline(0, color="k", lw=0.6)
    load.legend(fontsize=8)
    return plot


def _usage(value: float | None) -> str:
    return "none left" if value == math.inf else utilisation_figure(value)


def consequence(result: CollapseResult, units: Units = Units.SI) -> list[Block]:
    """The blocks that show on a sheet what losing the column does."""
    caption = (
        "The beam bends, arches and, in the shaded stage, hangs. Dotted: the limit. ×: the first bar breaks."
    )
    return [" ".join(verdict_lines(result)), picture(_curves_plot(result), caption, units)]


def collapse_page(scenario: Scenario, result: CollapseResult) -> Page:
    """The report of `collapse`."""
    page = Page(
        "Loss of a column", scenario, TONES.get(result.verdict, "unsure"), verdict_lines(result), result.notes
    )
    beams = result.summary()["beams"]
    rows = [
        (label, *(figure(own[key], scale) for own in beams.values()))
        for label, key, scale in (
            ("Largest slow load within the limit, kN", "static_capacity_N", 1e-3),
            ("Largest sudden load within the limit, kN", "sudden_capacity_N", 1e-3),
            ("Largest thrust, kN", "largest_thrust_N", 1e-3),
            ("The thrust turns to a pull at, mm", "catenary_from_m", 1e3),
            ("Largest pull, kN", "largest_pull_N", 1e-3),
            ("The first bar breaks at, mm", "first_break_m", 1e3),
            ("Energy error, %", "energy_error", 100),
        )
    ]
    page.sections["The beam over the lost column"] = [
        consequence(result)[1],
        Table(("", *beams), rows),
        *(f"The {name} beam's curve ends because {curve.ending}." for name, curve in result.curves.items()),
    ]
    if result.dropped and result.dynamic_over_balance:
        page.sections["The beam over the lost column"].append(
            f"Released at once, {result.dropped.force / 1e3:.1f} kN goes down by "
            f"{result.dropped.deflection * 1e3:.0f} mm "
            f"({result.dropped.verdict}). That load is {result.dynamic_over_balance:.2f} times "
            "the energy balance's."
        )
    header = (
        "Column",
        "N before, kN",
        "N after, kN",
        "Axial",
        "Sideways, in the drop",
        "Whole thrust",
        "Whole pull",
    )
    page.sections["The neighbouring columns"] = [
        Table(
            header,
            [
                (own.line, figure(own[1], 1e-3), figure(own[2], 1e-3), *map(_usage, own[3:]))
                for own in result.neighbours
            ],
        ),
        "The last four are utilisations, by the section method. The verdict takes the first two of them. "
        "Above 1 in the others, the column gives way before the beam reaches that stage.",
    ]
    page.sections["The frame"] = [
        picture(
            _frame_plot(frame_of(scenario)),
            "The lost column is dotted, and the beams that it carried are blue.",
        ),
        Table(
            ("Spring at column", "Along the beam, kN/mm", "Against turning, kN·m/mrad"),
            [
                (s.line, figure(s.axial_stiffness, 1e-6), figure(s.rotational_stiffness, 1e-6))
                for s in result.sides
            ],
        ),
    ]
    page.add_inputs()
    return page
