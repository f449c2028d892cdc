"""One 3D analysis."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from impactsim.base.digest import state_digest
from impactsim.base.errors import InputError
from impactsim.base.folder import Folder, open_folder
from impactsim.base.progress import Progress, silent
from impactsim.base.verdicts import Verdict
from impactsim.base.workers import available_cores
from impactsim.fe.analysis.fields import frame_name
from impactsim.fe.analysis.recorder import CHECKPOINT, Recorder, is_from_other_solver
from impactsim.fe.analysis.residual import axial_capacity_left, axial_capacity_unstruck, band_of
from impactsim.fe.analysis.run import Run
from impactsim.fe.analysis.summary import summarise
from impactsim.fe.model.build import build_model
from impactsim.fe.result import Result, load_result
from impactsim.fe.solver.stepper import announce_compiling
from impactsim.reports.layout.units import Units
from impactsim.scenario.files.writer import RESOLVED, fingerprint, write_scenario
from impactsim.scenario.schema import Scenario
from impactsim.structure.member import Member
from impactsim.structure.mesh.imported import imported_mesh, section_slips
from impactsim.structure.plausibility import mistake_notes
from impactsim.structure.variants import changed

_FILES = (
    "summary.json",
    "history.csv",
    "sections.csv",
    "fields.pvd",
    "report.html",
    "damage.png",
    RESOLVED,
    frame_name(0),
)
_ELEMENTS_A_THREAD = 8000
_FRAME_BYTES = 60  # an element


def _prepare(member: Member, threads: int | None, progress: Progress) -> Run:
    model = build_model(member, imported_mesh(member))
    announce_compiling(progress)
    cores = available_cores()
    if threads:
        return Run(model, min(threads, 2 * max(cores, 2)))
    run = Run(model, min(max(len(model.slot) // _ELEMENTS_A_THREAD, 1), cores))
    run.stepper.team.flexible = True
    return run


def _step(run: Run, progress: Progress) -> None:
    run.advance()
    progress(
        run.phase.name.capitalize(),
        1.0 if run.state.verdict else min(run.state.steps / run.planned_steps, 0.99),
    )


@contextmanager
def _deferred_interrupts() -> Iterator[threading.Event]:
    """Ctrl-C sets a flag, so that the state is saved whole."""
    asked, previous = threading.Event(), {}
    if threading.current_thread() is threading.main_thread():
        previous = {
            number: signal.signal(number, lambda *_: asked.set())
            for number in (signal.SIGINT, signal.SIGTERM)
        }
    try:
        yield asked
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def _record(run: Run, folder: Folder, key: str, resume: bool, progress: Progress) -> Recorder:
    recorder = Recorder(run, folder.staging, key)
    if resume:
        recorder.resume()
    else:
        folder.clear()
    elements, frames = len(run.model.slot), run.model.member.scenario.analysis.frames - len(recorder.times)
    folder.need_space(elements * (run.model.copies * _FRAME_BYTES * frames + 700))
    with _deferred_interrupts() as interrupted:
        while run.state.verdict is None:
            _step(run, progress)
            recorder.after_advance()
            if interrupted.is_set():
                recorder.save()
                raise KeyboardInterrupt
    return recorder


def _convergence(member: Member, result: Result, threads: int | None, progress: Progress) -> Result:
    size = member.scenario.mesh.size / 2
    progress(f"Repeating on a mesh of {size * 1e3:g} mm.", None)
    finer = simulate(changed(member.scenario, "mesh.size", size), threads=threads, progress=progress)
    changes = {
        name: getattr(finer, name) / getattr(result, name) - 1
        for name in ("peak_displacement", "peak_force", "peak_reaction")
        if getattr(result, name) and getattr(finer, name) is not None and finer.verdict != Verdict.UNRELIABLE
    }
    return replace(result, convergence={"mesh_size": size, "verdict": finer.verdict, **changes})


def _finished(folder: Folder, key: str, progress: Progress) -> Result | None:
    """The result, if there is nothing left to go on with."""
    manifest = folder.manifest()
    if (folder.staging / CHECKPOINT).exists() or not manifest.get("fingerprint"):
        return None
    if manifest.get("solver") != state_digest():
        place = folder.set_aside(finished=True)
        progress(
            "This result is from another version of the solver, and is computed again. It is "
            f"kept in {place}.",
            None,
        )
        return None
    if manifest["fingerprint"] != key:
        problem = "this holds a finished run, and the scenario has changed since. Leave out --resume"
        raise InputError(problem, file=str(folder.path))
    progress("This run has already finished.", None)
    return load_result(folder.path)


def _summary(scenario: Scenario, run: Run, progress: Progress) -> Result:
    result = summarise(run)
    meshed = section_slips(run.model.member, run.model.solid) if scenario.mesh.file else []
    notes = *mistake_notes(scenario), *(slip.sentence for slip in meshed), *result.warnings
    result = replace(result, warnings=notes)
    if not scenario.analysis.residual_capacity or result.verdict == Verdict.UNRELIABLE:
        return result
    if not result.complete and not (scenario.loads.transverse and scenario.loads.transverse.push):
        return replace(
            result, warnings=(*notes, "There is no residual capacity, because the run was cut short.")
        )
    progress("Shortening the column, with and without its damage.", None)
    left, initial = axial_capacity_left(run), axial_capacity_unstruck(run.model)
    if left is None or initial is None:
        return replace(result, warnings=(*notes, "There is no residual capacity: its run cannot be trusted."))
    index = min(max(1 - left / initial, 0.0), 1.0) if initial else 1.0
    return replace(
        result,
        initial_axial_capacity=initial,
        residual_axial_capacity=left,
        damage_index=index,
        damage_band=band_of(index),
    )


def simulate(
    scenario: Scenario,
    output: str | os.PathLike[str] | None = None,
    *,
    units: str = "si",
    threads: int | None = None,
    resume: bool = False,
    convergence: bool = False,
    progress: Progress = silent,
) -> Result:
    """Preload the member, load it, and judge it. With `output`, also write a result folder there.

    `resume` goes on from that folder's checkpoint. `convergence` repeats the run with elements of
    half the size. `units` are those of the report.
    """
    member, shown = Member.of(scenario), Units.named(units)
    if convergence and scenario.mesh.file:
        raise InputError(
            "--convergence cannot refine an imported mesh. Run a finer one yourself", ("mesh", "file")
        )
    if output is None:
        run = _prepare(member, threads, progress)
        while run.state.verdict is None:
            _step(run, progress)
        result = _summary(scenario, run, progress)
        return _convergence(member, result, threads, progress) if convergence else result

    key = fingerprint(scenario)
    with open_folder(output, "run", _FILES, progress) as folder:
        if resume and (finished := _finished(folder, key, progress)):
            return finished
        if is_from_other_solver(folder.staging):
            place = folder.set_aside(finished=False)
            progress(
                "The checkpoint is from another version of the solver, so the run is computed "
                f"again. It is kept in {place}.",
                None,
            )
        elif resume and not (folder.staging / CHECKPOINT).exists():
            progress("There is no checkpoint; starting from the beginning.", None)
        resume = resume and (folder.staging / CHECKPOINT).exists()
        run = _prepare(member, threads, progress)
        recorder = _record(run, folder, key, resume, progress)
        result = _summary(scenario, run, progress)
        times = recorder.finish(-result.history["time_s"][0])
        del run, recorder
        if convergence:
            result = _convergence(member, result, threads, progress)
        with shown.in_use():
            _write(scenario, result, times, folder, shown, progress)
        folder.commit(key)
    return result


def _write(
    scenario: Scenario, result: Result, times: list[float], folder: Folder, units: Units, progress: Progress
) -> None:
    from impactsim.reports.runs.run_report import damage_picture, run_page

    result.write(folder.staging)
    write_scenario(scenario, folder.staging)
    frames = {time: folder.staging / frame_name(index) for index, time in enumerate(times)}
    damage = damage_picture(result, frames, folder.staging)
    if isinstance(damage, str):
        progress(damage, None)
    run_page(scenario, result, damage, frames, units).write(folder.staging)
