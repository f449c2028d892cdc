"""Diagrams of shear and moment along the height, and the forces on the supports."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from impactsim.reports.layout import style
from impactsim.reports.layout.page import Block, Table, picture
from impactsim.reports.layout.units import Units
from impactsim.structure.elastic_line import ElasticLine
from impactsim.structure.member import Member
from impactsim.studies.figures import height, kn, knm


def _plot(member: Member, found: Mapping[str, Any], force: float) -> Figure:
    figure = Figure(figsize=(10, 3.9))
    figure.subplots_adjust(0.08, 0.13, 0.73, 0.97, wspace=0.12)
    line, z = ElasticLine(member), 1e3 * np.array(found["z"])
    _, moments, shears = line.plain.under_force(member.heights)
    ends = 1e3 * np.column_stack([line.z[:-1], line.z[1:]]).ravel()
    static = {"shear": -np.repeat(shears, 2), "moment": -moments.ravel()}
    panels = figure.subplots(1, 2, sharey=True)
    for panel, name, label in zip(panels, static, ("Shear, kN", "Moment, kN·m"), strict=True):
        least, most, worst = (
            np.array(found[key]) / 1e3 for key in (f"least_{name}", f"most_{name}", f"{name}_at_its_peak")
        )
        panel.fill_betweenx(z, least, most, color=style.BLUE, alpha=0.2, lw=0, label="Envelope")
        panel.plot(worst, z, color=style.BLUE, label="At its worst instant")
        panel.plot(
            static[name] * force / 1e3, ends, color="k", lw=1, ls="--", label="Peak force, on an elastic beam"
        )
        panel.set(xlabel=label, ylim=(0, 1e3 * member.length))
        panel.axvline(0, color=style.GREY, lw=0.6)
        style.with_grid(panel)
    panels[0].set_ylabel("Height, mm")
    panels[1].legend(fontsize=9, loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False)
    return figure


def _supports(member: Member, found: Mapping[str, Any]) -> Table:
    names = {0.0: "Footing", member.length: "Cap"}
    rows = [
        (f"{names.get(support.at, 'Support')}, at {height(support.at)}", kn(force), knm(moment))
        for support, (force, moment) in zip(member.supports, found["supports"], strict=True)
    ]
    return Table(("Largest forces on", "Sideways", "Moment"), rows)


def force_diagrams(member: Member, found: Mapping[str, Any], force: float, units: Units) -> list[Block]:
    """The blocks that show a run's section forces. `force` is its peak transverse force."""
    if not found:
        return []
    shares = found["shares"]
    caption = "What the whole section carries. A positive moment stretches the struck face."
    return [
        picture(_plot(member, found, force), caption, units),
        _supports(member, found),
        f"The critical section in shear is {height(round(shares['at'], 3))} up. Of its largest shear, "
        "the stirrups "
        f"across a crack at 45° carry {kn(shares['stirrups'])}, and the main bars {kn(shares['bars'])}. "
        f"The concrete carries the other {kn(shares['concrete'])}.",
    ]
