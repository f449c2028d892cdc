"""The cracks and the crushed concrete in the plane of impact."""

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from impactsim.reports.layout.style import BLUE
from impactsim.reports.layout.units import Units
from impactsim.reports.scenes.graphics import CONCRETE_COLOUR, CRACK_CLASSES, CRUSHED, CRUSHED_COLOUR
from impactsim.structure.member import Member


def side_view_plot(member: Member, rows: list[list[float]], units: Units) -> Figure:
    """The member lies on its side, with its base on the left and the impact from above."""
    data = np.array(rows)
    outlines = data[:, :8].reshape(-1, 4, 2)[..., ::-1] * [1, -1]
    top, reach = (
        member.depth_along_impact / 2 + max((j.growth for j in member.jackets), default=0),
        0.06 * member.length,
    )
    figure = Figure(figsize=(10, min(1.5 + 8.5 * 2 * top / member.length, 3.0)))
    figure.subplots_adjust(0.01, 0.03, 0.82, 0.97)
    axes = figure.add_subplot(aspect="equal")
    fill = np.where(data[:, 9:10] > CRUSHED, to_rgb(CRUSHED_COLOUR), to_rgb(CONCRETE_COLOUR))
    axes.add_collection(PolyCollection(list(outlines), fc=fill, ec="face", lw=0.3))
    centres, reaches = outlines.mean(axis=1), np.ptp(outlines, axis=1).min(axis=1, keepdims=True)
    along = 0.55 * reaches * data[:, 10:12] / np.maximum(np.hypot(*data[:, 10:12].T), 0.3)[:, None]
    lines, keys = np.stack([centres - along, centres + along], axis=1), []
    for least, most, words, weight in CRACK_CLASSES:
        own = (data[:, 8] >= least) & (data[:, 8] < most)
        axes.add_collection(LineCollection(list(lines[own]), color="k", lw=0.7 * weight))
        keys.append(Line2D([], [], color="k", lw=0.7 * weight, label=units.text(words)))
    for support in member.supports:
        axes.plot([support.at] * 2, [-1.3 * top, 1.3 * top], color=BLUE, lw=3 if support.turning else 1.2)
        axes.text(support.at, -1.45 * top, support.kind, color=BLUE, size=9, ha="center", va="top")
    for at in member.struck_heights:
        axes.annotate("", (at, top), (at, top + reach), arrowprops={"arrowstyle": "-|>", "color": "k"})
    for low, high in map(member.extent, member.scenario.corrosion):
        axes.plot([low, high], [1.15 * top] * 2, color="#993404", lw=3, solid_capstyle="butt")
    axes.set(
        xlim=(-reach / 2, member.length + reach / 2),
        ylim=(min(outlines[..., 1].min(), -1.9 * top), top + reach),
    )
    axes.axis("off")
    crushed_key = Patch(color=CRUSHED_COLOUR, label="crushed")
    axes.legend(
        handles=[*keys, crushed_key], fontsize=8, frameon=False, loc="center left", bbox_to_anchor=(1, 0.5)
    )
    return figure
