"""The report of one 3D analysis."""

from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from impactsim.base.verdicts import Verdict
from impactsim.fe.result import Result
from impactsim.reports.layout import style
from impactsim.reports.layout.page import Block, Page, Picture, Table, picture
from impactsim.reports.layout.units import Units
from impactsim.reports.runs.force_diagrams import force_diagrams
from impactsim.reports.runs.run_verdict import verdict_lines
from impactsim.reports.scenes.graphics import render
from impactsim.reports.scenes.player import player
from impactsim.scenario.schema import Scenario
from impactsim.structure.member import Member
from impactsim.studies.figures import kn, mm

_ENERGIES = (
    "kinetic",
    "elastic",
    "concrete",
    "steel",
    "hourglass",
    "damping",
    "imbalance",
)


def histories(result: Result, static: bool) -> Figure:
    """The plots of a run's history."""
    history, when = result.history, "Time from the start of the load, ms"
    time, moved = history["time_s"] * 1e3, history["displacement_m"] * 1e3
    plot, (top, forces, loop, energy) = style.panels(
        (when, "Displacement, mm"),
        (when, "Force, kN"),
        ("Displacement, mm", "Force, kN"),
        (when, "Energy, kJ"),
    )
    top.plot(time, moved, color=style.BLUE)
    marks = {
        "Xs": (result.preload_displacement, style.GREY),
        "Xd,max": (result.peak_displacement, style.RED),
        "Xd": (result.loaded_displacement, style.ORANGE),
        "Xds": (result.residual_displacement, style.GREEN),
    }
    for name, (value, colour) in marks.items():
        if value is not None and (name == "Xs" or not static):
            top.axhline(value * 1e3, color=colour, lw=0.9, ls="--", label=f"{name} = {mm(round(value, 5))}")
    for name in sorted(name for name in history if name.startswith("reaction")):
        forces.plot(time, history[name] / 1e3, lw=0.8, label=f"support {name.split('_')[1]}")
    forces.plot(time, history["force_N"] / 1e3, color="k", label="load")
    loop.plot(moved, history["force_N"] / 1e3, color="k", lw=1)
    energy.plot(time, (history["external_J"] - history["contact_J"]) / 1e3, color="k", lw=1, label="taken in")
    for name in _ENERGIES:
        if np.any(history[f"{name}_J"]):
            energy.plot(time, history[f"{name}_J"] / 1e3, lw=1, label=name)
    for panel in (top, forces, energy):
        if panel.get_legend_handles_labels()[0]:
            panel.legend(fontsize=8, ncols=2 if panel is energy else 1)
    return plot


def damage_picture(result: Result, frames: dict[float, Path], folder: Path) -> Block:
    """The picture of the damage, also written as damage.png; or a sentence on why there is none."""
    if not frames:
        return "There is no picture: the run stored no frame."
    times, history = sorted(frames), result.history
    peak = min(times, key=lambda time: abs(time - history["time_s"][history["deflection_m"].argmax()]))
    moments = {times[0]: "Start of the load", peak: "Peak", times[-1]: "End"}
    views = [("Zones and cage", str(frames[times[0]]), "zone")]
    views += [(f"{name}, {time * 1e3:.0f} ms", str(frames[time]), "cracks") for time, name in moments.items()]
    views.append((f"Bars, {peak * 1e3:.0f} ms", str(frames[peak]), "bar_stress"))
    if problem := render("panels", target=str(folder / "damage.png"), views=views):
        return f"There is no picture: {problem}."
    return Picture(
        (folder / "damage.png").read_bytes(),
        "The near half of the concrete is cut away. The impact comes from the left. Black lines are cracks.",
    )


def run_page(
    scenario: Scenario, result: Result, damage: Block, frames: dict[float, Path], units: Units = Units.SI
) -> Page:
    """The report of `run`."""
    tone = {Verdict.SURVIVED: "good", Verdict.UNRELIABLE: "unsure"}.get(result.verdict, "bad")
    tone = tone if result.complete else "unsure"
    page = Page("3D analysis", scenario, tone, verdict_lines(result), result.warnings, units=units)
    page.add_sketch()
    moves = {
        "Displacement after preload, Xs": result.preload_displacement,
        "Peak displacement, Xd,max": result.peak_displacement,
        "Settled under the load, Xd": result.loaded_displacement,
        "Residual, Xds": result.residual_displacement,
    }
    response = [(name, "–" if value is None else mm(round(value, 5))) for name, value in moves.items()]
    response += [
        ("Peak force", kn(result.peak_force)),
        ("Peak reaction", kn(result.peak_reaction)),
        ("First period, uncracked", f"{result.first_period * 1e3:.1f} ms"),
    ]
    static = bool(scenario.loads.transverse and scenario.loads.transverse.push)
    plot = picture(
        histories(result, static),
        "Histories at the load point, and the member's own energies. Negative time is the preload.",
        units,
    )
    page.sections["Response"] = [Table(("Quantity", "Value"), response), plot]
    page.sections["Section forces"] = force_diagrams(
        Member.of(scenario), result.diagrams, result.peak_force, units
    )
    deflection = result.history["time_s"], result.history["deflection_m"]
    page.sections["Damage"] = [
        damage,
        player(Member.of(scenario), frames, deflection, result.elements, units),
    ]
    quality = [
        ("Energy error", f"{result.energy_error:.2%}", "no verdict above 5 %"),
        ("Hourglass work", f"{result.hourglass_ratio:.1%}", "of the internal work; a warning above 10 %"),
        ("Taken by damping", f"{result.damping_share:.1%}", "of the energy that the member took"),
        ("Held by scaled mass", f"{result.added_mass_share:.1%}", "of it, at most; a warning above 5 %"),
        ("Eroded concrete", f"{result.eroded_mass_fraction:.2%}", "of its mass"),
        ("Hexahedra computed", result.elements, ""),
        ("Steps", result.steps, f"of {result.time_step * 1e6:.2f} µs"),
    ]
    page.sections["Quality checks"] = [Table(("Check", "Value", ""), quality)]
    page.add_inputs()
    return page
