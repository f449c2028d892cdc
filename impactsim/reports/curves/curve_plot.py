"""The plot of limit curves."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from impactsim.capacity.search.points import LimitCurves
from impactsim.reports.layout import style

METHOD_NAMES = {"analytical": "Analytical", "section": "Section", "fe": "3D", "design": "Design"}
_LOOKS: dict[str, dict[str, Any]] = {
    "analytical": {"lw": 1.1},
    "section": {"lw": 1.7, "ls": ":"},
    "design": {"lw": 2.2, "ls": "-.", "marker": "s", "ms": 4},
    "fe": {"lw": 2.2, "marker": "o", "ms": 4},
}


def _draw(axes: Any, curves: LimitCurves, method: str, loading: str, condition: str) -> None:
    axial, force = (values / 1e3 for values in curves.curve(method, loading, condition))
    colour = style.CONDITION_COLOURS[condition]
    if method == "analytical" and np.any(force > 0):
        end = np.flatnonzero(force > 0)[-1] + 2
        axes.plot(
            axial[end - 1 :],
            force[end - 1 :],
            "--",
            color=colour,
            lw=1.1,
            marker="|",
            markevery=[-1] if end <= len(axial) else None,
            clip_on=False,
        )
        axial, force = axial[:end], force[:end]
    axes.plot(axial, force, color=colour, clip_on=False, **_LOOKS[method])
    brackets = [p for p in curves.select(method, loading, condition) if p.upper and p.lower]
    axes.vlines(
        *(np.array([[p.axial, p.lower, p.upper] for p in brackets]).reshape(-1, 3).T / 1e3), color=colour
    )


def curve_plot(curves: LimitCurves, axial: float, force: float | None) -> Figure:
    """The limit curves, with the scenario's own load as a point."""
    loadings = [kind for kind in ("static", "dynamic") if any(p.loading == kind for p in curves.points)] or [
        "static"
    ]
    figure, axes = style.panels(*[("Axial load N, kN", "Transverse force P, kN")] * len(loadings), height=4.6)
    methods = [m for m in METHOD_NAMES if any(p.method == m for p in curves.points)]
    conditions = [c for c in style.CONDITION_COLOURS if any(p.condition == c for p in curves.points)]
    for panel, loading in zip(axes, loadings, strict=True):
        for method in methods:
            for condition in conditions:
                _draw(panel, curves, method, loading, condition)
        panel.set_title(f"{loading.capitalize()} capacity")
    handles = [
        Line2D([], [], color=style.CONDITION_COLOURS[c], lw=6, label=c.capitalize()) for c in conditions
    ]
    handles += [Line2D([], [], color=style.GREY, label=METHOD_NAMES[m], **_LOOKS[m]) for m in methods]
    if "analytical" in methods:
        handles.append(Line2D([], [], color=style.GREY, ls="--", lw=1.1, label="Outside the method"))
    if force is not None:
        handles += axes[-1].plot(
            axial / 1e3, force / 1e3, "k*", ms=13, label="This load", clip_on=False, zorder=5
        )
    top = max(panel.get_ylim()[1] for panel in axes)
    for panel in axes:
        panel.set(xlim=(0, None), ylim=(0, top))
        panel.spines["bottom"].set_position(("outward", 6))  # so that the dashed stretch shows
    figure.legend(handles=handles, loc="outside lower center", ncols=len(handles), frameon=False, fontsize=9)
    return figure
