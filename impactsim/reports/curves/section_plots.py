"""Moment–curvature and N–M diagrams."""

import numpy as np
from matplotlib.figure import Figure

from impactsim.capacity.section.fibres import FibreSection
from impactsim.capacity.section.ultimate_force import ultimate_force_moment
from impactsim.reports.layout import style

SECTION_COLOURS = (style.BLUE, style.RED, style.ORANGE, style.PURPLE, style.GREEN)


def section_plot(sections: dict[str, FibreSection], axial: float) -> Figure:
    """The plots of each section's capacity and bending."""
    figure, (bending, interaction) = style.panels(
        ("Curvature, 1/m", "Moment, kN·m"), ("Moment, kN·m", "Axial load, kN"), height=3.8
    )
    for index, (name, section) in enumerate(sections.items()):
        colour = SECTION_COLOURS[index % len(SECTION_COLOURS)]
        if section.can_carry(axial):
            curvature, moment = section.moment_curvature(axial, 60)
            bending.plot(curvature[curvature >= 0], moment[curvature >= 0] / 1e3, color=colour)
        force, moment = section.interaction()
        interaction.plot(moment[force >= 0] / 1e3, force[force >= 0] / 1e3, color=colour, label=name)
        levels = np.linspace(0, 0.95 * section.squash_load, 30)
        blocks = np.array([ultimate_force_moment(section, level) for level in levels])
        interaction.plot(blocks / 1e3, levels / 1e3, ":", color=colour, label=f"{name}, ultimate force")
    interaction.axhline(axial / 1e3, color=style.GREY, lw=0.7)
    interaction.legend(fontsize=8)
    return figure
