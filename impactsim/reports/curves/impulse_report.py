"""The force–impulse diagram."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from impactsim.fe.analysis.caveats import caveats, strength_words
from impactsim.reports.layout import style
from impactsim.reports.layout.page import Page, Table, figure, picture
from impactsim.reports.runs.run_verdict import NO_DESIGN_VERDICT
from impactsim.scenario.schema import Scenario, Vehicle
from impactsim.structure import variants
from impactsim.structure.member import Member

_MASSES, _SPEEDS = (0.5, 1.5, 5, 15, 30), (5, 10, 20, 30, 50, 80, 130)  # t and km/h


def _vehicles(axes: Any, stiffness: float) -> None:
    """By EN 1991-1-7, annex C, the impulse is m·v and the force v·√(k·m)."""
    mass, speed = np.meshgrid(np.array(_MASSES) * 1e3, np.array(_SPEEDS) / 3.6)
    impulse, force = mass * speed / 1e3, speed * np.sqrt(stiffness * mass) / 1e3
    line, text = {"color": "#9aa3af", "lw": 0.6, "zorder": 1}, {"color": style.GREY, "size": 7}
    axes.plot(impulse, force, **line)
    axes.plot(impulse.T, force.T, **line)
    for k, tonnes in enumerate(_MASSES):
        axes.text(impulse[0, k], force[0, k], f"{tonnes:g} t", ha="center", va="top", **text)
    for k, kmh in enumerate(_SPEEDS):
        axes.text(impulse[k, -1], force[k, -1], f" {kmh} km/h", va="center", **text)


def write_impulse_report(scenario: Scenario, rows: list[dict[str, Any]], folder: Path) -> None:
    """Write the plot and the page of `impulse`."""
    plot, (axes,) = style.panels(("Impulse, kN·s", "Force, kN"), height=5.5)
    vehicle = variants.transverse_of(scenario).vehicle or Vehicle(mass=1, velocity=1)
    _vehicles(axes, vehicle.stiffness)
    levels = sorted({row["damage_index"] for row in rows})
    for level, colour, width in zip(levels, (style.GREEN, style.ORANGE, style.RED), (5, 3, 1.2), strict=True):
        own = np.array(
            [(r["impulse_N_s"], r["force_N"]) for r in rows if r["damage_index"] == level and r["force_N"]]
        ).reshape(-1, 2)
        axes.loglog(
            *own.T / 1e3, "o-", color=colour, lw=width, ms=2 + 1.4 * width, label=f"damage index {level:g}"
        )
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        axis.set_minor_formatter(NullFormatter())
    axes.legend()
    image = picture(
        plot,
        "Damage is less below and to the left of a curve. The net shows vehicles with a "
        f"stiffness of {vehicle.stiffness / 1e3:g} kN/m.",
    )
    (folder / "impulse.png").write_bytes(image.data)
    lines = [
        "The damage index is the share of the axial capacity that a rectangular pulse takes away.",
        f"{strength_words(Member.of(scenario).column)} {NO_DESIGN_VERDICT}",
    ]
    notes = [
        "Where curves coincide, the column goes from little damage straight to failure.",
        *caveats(Member.of(scenario)),
    ]
    page = Page("Force–impulse diagram", scenario, "unsure", lines, notes)
    table = [
        (
            row["damage_index"],
            f"{row['duration_s'] * 1e3:g}",
            figure(row["force_N"], 1e-3),
            figure(row["impulse_N_s"], 1e-3, ".2f"),
            f"{mass:.0f}",
            figure(row["force_N"], 3.6 / math.sqrt(vehicle.stiffness * mass)),
        )
        for row in rows
        for mass in [vehicle.stiffness * row["duration_s"] ** 2]
    ]
    header = "Damage index", "Duration, ms", "Force, kN", "Impulse, kN·s", "A vehicle of, kg", "at, km/h"
    page.sections["Curves of equal damage"] = [image, Table(header, table)]
    page.add_sketch()
    page.add_inputs()
    page.write(folder)
