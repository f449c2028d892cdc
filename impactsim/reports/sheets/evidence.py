"""What a nonlinear analysis owes its checker: histories, cracks, the energy balance and a finer mesh."""

import numpy as np
from matplotlib.figure import Figure

from impactsim.base.verdicts import Verdict
from impactsim.capacity.search.trial import Outcome
from impactsim.reports.layout import style
from impactsim.reports.layout.page import Block, Table, picture
from impactsim.reports.layout.units import Units
from impactsim.reports.runs.force_diagrams import force_diagrams
from impactsim.reports.runs.side_view_plot import side_view_plot
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.studies.assess.result import DesignResult

_ENERGIES = {
    "put in": "k",
    "internal": style.BLUE,
    "kinetic": style.ORANGE,
    "damping": style.GREEN,
    "imbalance": style.RED,
}


def _name(trial: Outcome, static: bool) -> str:
    return (
        "the push" if static else "the hardest hit survived" if trial.survived else "the lightest that fails"
    )


def _histories(trials: tuple[Outcome, ...], static: bool) -> Figure:
    figure = Figure(figsize=(10, 2.9))
    figure.subplots_adjust(0.06, 0.16, 0.99, 0.97, wspace=0.27)  # a computed layout would take far longer
    forces, moves, energies = panels = figure.subplots(1, 3)
    for trial in trials:
        time, force, moved = (np.array(trial.trace[name]) for name in ("time", "force", "displacement"))
        colour = style.BLUE if trial.survived else style.RED
        forces.plot(1e3 * (moved if static else time), force / 1e3, color=colour, lw=1.2)
        moves.plot(1e3 * time, 1e3 * moved, color=colour, lw=1.2, label=_name(trial, static))
    trace = trials[0].trace
    for name, colour in ((name, colour) for name, colour in _ENERGIES.items() if any(trace[name])):
        energies.plot(
            1e3 * np.array(trace["time"]), np.array(trace[name]) / 1e3, color=colour, lw=1, label=name
        )
    for panel, label in zip(panels, ("Force, kN", "Displacement, mm", "Energy, kJ"), strict=True):
        panel.set(xlabel="Displacement, mm" if static and panel is forces else "Time, ms", ylabel=label)
        style.with_grid(panel)
    moves.legend(fontsize=8, loc="best")
    energies.legend(fontsize=8, loc="upper left")
    return figure


def _finer_mesh(result: DesignResult) -> str:
    if (finer := result.convergence) is None:
        return "A finer mesh was not run for this column. `--convergence` adds that check."
    size = f"With elements of {finer.size * 1e3:.3g} mm, half the size, "
    if finer.change is None:
        return f"{size}the search could not be trusted."
    return f"{size}the best estimate changes by {finer.change:+.1%}."


def evidence(member: Member, result: DesignResult, units: Units) -> list[Block]:
    """The blocks that show the trials on either side of the best estimate."""
    static, blocks = variants.is_static(variants.transverse_of(member.scenario)), list[Block]()
    trials = tuple(own for own in result.trials if own.trace and own.verdict != Verdict.FAILED_UNDER_PRELOAD)
    if trials:
        caption = (
            "At the load point, with mean strengths. "
            f"The column's own energies, and the forces below, are those of {_name(trials[0], static)}."
        )
        rows = [
            (_name(own, static).capitalize(), f"{own.peak_force / 1e3:.1f} kN", f"{own.moved * 1e3:.1f} mm")
            + (f"{own.energy_error:.2%}", f"{own.hourglass_ratio:.1%}")
            for own in trials
        ]
        header = "Trial", "Peak force", "It moved", "Energy error (limit 5 %)", "Hourglass/internal work"
        blocks += [picture(_histories(trials, static), caption, units), Table(header, rows)]
        blocks += force_diagrams(member, trials[0].diagrams, trials[0].peak_force, units)
    if result.side_view:
        why = f" Here {result.reason}." if result.reason else ""
        caption = f"Cracks at failure, with the base on the left. Corrosion is marked in brown.{why}"
        blocks.append(picture(side_view_plot(member, result.side_view, units), caption, units))
    return [*blocks, _finer_mesh(result)]
