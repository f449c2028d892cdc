"""The page of hand checks."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from impactsim.reports.curves.section_plots import SECTION_COLOURS, section_plot
from impactsim.reports.layout import style
from impactsim.reports.layout.page import Block, Page, Table, figure, picture, utilisation_figure
from impactsim.scenario.codes.eurocode2 import INNER_MOMENT_FACTOR
from impactsim.scenario.schema import LoadCycles, Scenario
from impactsim.structure.member import Member
from impactsim.studies.section_checks.all_checks import SectionChecks, fatigue_inputs, left_out
from impactsim.studies.section_checks.hinges import Backbone
from impactsim.studies.section_checks.punching import Punching


def _backbones(found: dict[str, SectionChecks]) -> Figure:
    plot, axes = style.panels(("Crack opening, mm", "Tension, kN"), ("Hinge rotation, mrad", "Moment, kN·m"))
    for index, (name, checks) in enumerate(found.items()):
        colour = SECTION_COLOURS[index % len(SECTION_COLOURS)]
        for panel, curve in zip(axes, (checks.tension, checks.hinge), strict=True):
            label = name + (" (brittle)" if curve.brittle else "")
            panel.plot(
                np.insert(curve.travel, 0, 0) * 1e3,
                np.insert(curve.force, 0, 0) / 1e3,
                "o-",
                color=colour,
                label=label,
            )
            if not curve.brittle:
                panel.axhline(curve.sudden / 1e3, color=colour, ls="--", lw=0.8)
            panel.legend(fontsize=8)
    return plot


def _point(curve: Backbone, name: str) -> str:
    return figure(curve.force[curve.points.index(name)] if name in curve.points else None, 1e-3)


def summary_lines(sections: dict[str, dict[str, Any]]) -> list[str]:
    """The lines for the screen, from what `section_checks` returns."""
    lines = [
        f"{name}: {own['moments']['deformation_model'] / 1e3:.1f} kN·m" for name, own in sections.items()
    ]
    if punching := sections["intact"].get("punching"):
        lines += [
            f"Punching, {name}: the slab takes {own['static'] / 1e3:.1f} kN, "
            f"against {punching['own'] / 1e3:.1f} kN from this {punching['position']} column."
            for name, own in punching["resistances"].items()
        ]
    return lines + [f"Note: {note}" for note in sections["intact"]["notes"]]


def _punching(found: Punching) -> list[Block]:
    header = "Method", "Static, kN", "Sudden, kN", "This column", "Neighbour, at rest", "Neighbour, sudden"
    rows = []
    for name, own in found.resistances.items():
        other = found.neighbour_resistances[name]
        usages = found.own / own.static, found.neighbour / other.static, found.neighbour_sudden / other.sudden
        rows.append(
            (name, figure(own.static, 1e-3), figure(own.sudden, 1e-3), *map(utilisation_figure, usages))
        )
    return [
        Table(header, rows),
        f"The last three are utilisations. The slab puts {found.own / 1e3:.0f} kN on this column. "
        "After its loss, a "
        f"neighbour takes {found.neighbour / 1e3:.0f} kN at rest, and "
        f"{found.neighbour_sudden / 1e3:.0f} kN in the drop.",
        *(f"{name}: {own.working}." for name, own in found.resistances.items()),
        "The codes give no sudden value, so theirs is 0.85 of the static one, as in the tests "
        "behind the pyramid. "
        f"Position: {found.position} for this column, and {found.neighbour_position} for the neighbour. "
        "At an edge or a corner, EN 1992-1-1 allows for a moment by its reduced perimeter u1*. On an inner "
        f"column, a moment raises its utilisations by β = {INNER_MOMENT_FACTOR:g}. The other methods "
        "take none.",
    ]


def section_page(scenario: Scenario, found: dict[str, SectionChecks], punching: Punching | None) -> Page:
    """The report of `section`."""

    def table(rows: dict[str, Callable[[SectionChecks], str]]) -> Table:
        return Table(("", *found), [(label, *map(cell, found.values())) for label, cell in rows.items()])

    axial, cycles = scenario.loads.axial, scenario.load_cycles or LoadCycles()
    lines = [f"Moment capacity at N = {axial / 1e3:g} kN"]
    for name, checks in found.items():
        kind = (
            "the bars don't yield, so there is no hinge and failure is brittle"
            if checks.hinge.brittle
            else "a hinge forms"
        )
        jolt = "; the bars yield at the first crack" if checks.jolt.yields else ""
        lines.append(
            f"{name.capitalize()}: {checks.moments['deformation_model'] / 1e3:.1f} kN·m; {kind}{jolt}."
        )
    page = Page("Section checks", scenario, "unsure", lines, left_out(Member.of(scenario)))
    page.add_sketch()
    header = ("kN·m", *found)
    moments = [
        (key.replace("_", " ").capitalize(), *(figure(c.moments[key], 1e-3) for c in found.values()))
        for key in found["intact"].moments
    ]
    page.sections["Bending, before and after load cycles"] = [
        picture(
            section_plot({name: c.section for name, c in found.items()}, axial),
            "Moment–curvature and the N–M diagram.",
        ),
        Table(header, moments),
        f"The cycles leave {cycles.strength:.0%} of the concrete's strength, {cycles.modulus:.0%} of its "
        f"modulus and {cycles.ultimate_strain:.0%} of its strains (key: load_cycles).",
    ]
    page.sections["Tension and hinge curves"] = [
        picture(
            _backbones(found), "After Savin (2025). Dashed: the largest load that can be applied suddenly."
        ),
        table(
            {
                "Tension at cracking, kN": lambda c: _point(c.tension, "cracking"),
                "Tension at yield, kN": lambda c: _point(c.tension, "yield"),
                "Tension at rupture, kN": lambda c: _point(c.tension, "rupture"),
                "Largest sudden tension, kN": lambda c: figure(c.tension.sudden, 1e-3),
                "Extra anchorage Lpl, mm": lambda c: figure(c.tension.plastic_length, 1e3, ".0f"),
                "Moment at cracking, kN·m": lambda c: _point(c.hinge, "cracking"),
                "Moment at yield, kN·m": lambda c: _point(c.hinge, "yield"),
                "Moment at failure, kN·m": lambda c: _point(c.hinge, "failure"),
                "Largest sudden moment, kN·m": lambda c: figure(c.hinge.sudden, 1e-3),
            }
        ),
        "Steel with no ultimate strength or strain is taken to reach 1.08 times its yield strength at 5 %.",
    ]
    page.sections["The jolt at cracking, in bending alone"] = [
        table(
            {
                "Cracking moment, kN·m": lambda c: figure(c.jolt.moment, 1e-3),
                "Bars before, cracked and dynamic, MPa": lambda c: ", ".join(
                    figure(s, 1e-6) for s in (*c.jolt.bars, c.jolt.bars.dynamic)
                ),
                "Concrete, likewise, MPa": lambda c: ", ".join(
                    figure(s, 1e-6, ".2f") for s in (*c.jolt.concrete, c.jolt.concrete.dynamic)
                ),
                "Bars yield": lambda c: "yes" if c.jolt.yields else "no",
            }
        ),
        "These are stresses at the crack. Between cracks the bars take ψs = 1 − 0.8·Mcrc/M = 0.2 of it.",
    ]
    law, largest, smallest = fatigue_inputs(Member.of(scenario))
    assumed = "" if scenario.fatigue else " (assumed; key: fatigue)"
    page.sections["Fatigue of the bars"] = [
        table(
            {
                "Stress concentration Kt": lambda c: f"{c.fatigue.concentration:.2f}",
                "Largest stress at the notch, MPa": lambda c: figure(c.fatigue.stress, 1e-6),
                "Strain range at the notch, ‰": lambda c: figure(c.fatigue.strain_range, 1e3, ".2f"),
                "Cycles to failure": lambda c: f"{c.fatigue.cycles:.3g}",
            }
        ),
        f"For {smallest / 1e6:.0f} to {largest / 1e6:.0f} MPa in the sound bar{assumed}, with "
        f"k′ = {law.cyclic_strength / 1e6:.0f} MPa, n′ = {law.cyclic_exponent:g}, "
        f"σf′ = {law.fatigue_strength / 1e6:.0f} MPa, εf′ = {law.fatigue_ductility:g}, "
        f"b = {law.strength_exponent:g} and c = {law.ductility_exponent:g}.",
    ]
    if punching:
        page.sections["Punching at the column's head"] = _punching(punching)
    page.add_inputs()
    return page
