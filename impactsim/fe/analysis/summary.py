"""Condenses a finished run into a Result."""

import numpy as np

from impactsim.base.verdicts import Verdict, hourglass_warning
from impactsim.fe.analysis import condition
from impactsim.fe.analysis.caveats import caveats, strength_words
from impactsim.fe.analysis.history import smoothed
from impactsim.fe.analysis.run import REACTION_WINDOW, Run
from impactsim.fe.result import Result
from impactsim.fe.solver.energy import INTERNAL

MOST_ADDED = 0.05  # of the energy, which scaled mass may hold without a warning


def summarise(run: Run) -> Result:
    """The result of a finished run."""
    model, history, state, phase = run.model, run.history, run.state, run.phase
    assert state.verdict is not None
    loaded_from = state.phase_start if phase.is_loading else run.time
    moved, elapsed = history.between("displacement_m", loaded_from), run.time - loaded_from
    reactions = [history.between(f"reaction_{k + 1}_N", loaded_from) for k in range(run.supports)]
    count = max(round(REACTION_WINDOW * model.line.period / phase.interval), 1)
    survived = state.verdict == Verdict.SURVIVED
    loaded, residual = phase.settled(history, loaded_from, elapsed) if survived else (None, None)
    warnings = caveats(model.member)
    if phase is not run.phases[-1] and phase.is_hit:
        number = sum(own.is_hit for own in run.phases[: state.phase + 1])
        warnings.append(f"The run ended in hit {number} of the series, and the figures are that hit's.")
    if state.verdict == Verdict.SURVIVED and state.reason:
        warnings.append(f"The member stands, but {state.reason}.")
    last = dict(zip(history.names, history.rows[-1], strict=True))
    internal = sum(last[f"{name}_J"] for name in INTERNAL)
    hourglass = last["hourglass_J"] / max(internal, 1e-12)
    if warning := hourglass_warning(hourglass):
        warnings.append(warning)
    taken = max(float((history["external_J"] - history["contact_J"]).max()), 1e-12)
    if (added := state.added_energy / taken) > MOST_ADDED and survived:
        warnings.append(
            f"Scaled mass held {added:.0%} of the energy, and may have helped the member. "
            "Run it again with `analysis.mass_scaling: false`."
        )
    preloaded = phase.is_loading or survived
    columns = {**history.columns(), "time_s": history["time_s"] - loaded_from}
    return Result(
        verdict=state.verdict,
        complete=state.complete,
        failure_mode=state.failure_mode,
        reason=state.reason,
        preload_displacement=float(history.between("displacement_m", -1, loaded_from)[-1])
        if preloaded
        else None,
        peak_displacement=float(moved[np.abs(moved).argmax()]) if len(moved) else None,
        loaded_displacement=loaded,
        residual_displacement=residual,
        deflection_limit=model.member.deflection_limit,
        largest_deflection=float(history["deflection_m"].max()),
        peak_force=phase.peak_force(history, loaded_from, elapsed),
        peak_reaction=float(max(smoothed(reaction, count).max(initial=0) for reaction in reactions)),
        energy_error=run.energy_error,
        hourglass_ratio=float(hourglass),
        damping_share=float(last["damping_J"] / taken),
        eroded_mass_fraction=float(np.average(condition.eroded(model), weights=model.solid.volumes)),
        first_period=2 * np.pi / model.line.frequency(model.member.swaying_masses),
        elements=len(model.slot),
        steps=state.steps,
        time_step=phase.clock.step,
        threads=run.stepper.threads,
        solve_seconds=state.seconds,
        warnings=tuple(warnings),
        history=columns,
        diagrams=run.diagrams(),
        strengths=strength_words(model.member.column),
        added_mass_share=added,
    )
