"""Writes frames and checkpoints while a run goes on."""

import time
import zipfile
from pathlib import Path

import numpy as np

from impactsim.base.csv_files import write_csv
from impactsim.base.digest import code_digest
from impactsim.base.errors import InputError
from impactsim.fe.analysis.fields import Frames, write_collection
from impactsim.fe.analysis.run import Run
from impactsim.fe.analysis.section_forces import COLUMNS

CHECKPOINT, CHECKPOINT_VERSION = ".checkpoint.npz", 3
_CHECKPOINTS = 12  # in a run of the planned length
_CHECKPOINT_SECONDS = 120
_MOST_PEAK_FRAMES = 6


def is_from_other_solver(folder: Path) -> bool:
    """Whether other code wrote the folder's checkpoint. Version 1 does not name its solver."""
    try:
        with np.load(folder / CHECKPOINT) as saved:
            return bool(saved["version"] <= CHECKPOINT_VERSION and saved.get("solver") != code_digest())
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
        return False  # `resume` says what is wrong with it


class Recorder:
    """A run's writer of frames and checkpoints."""

    def __init__(self, run: Run, folder: Path, fingerprint: str) -> None:
        self.run, self.folder, self.fingerprint = run, folder, fingerprint
        self.times: list[float] = []  # of the frames so far
        self.sections = np.zeros((0, len(COLUMNS)))  # the rows of sections.csv so far
        self.frames, self.peaks = Frames(run.model), 0
        self._saved = run.state.steps, time.monotonic()

    def after_advance(self) -> None:
        """Write a frame or a checkpoint, if one is due."""
        run = self.run
        if self._frame_is_due() and (not self.times or run.time > self.times[-1]):
            self.frames.write(self.folder, len(self.times))
            self.times.append(run.time)
            rows = np.broadcast_arrays(run.time, run.forces.z, *run.section_forces())
            self.sections = np.vstack([self.sections, np.column_stack(rows)])
        steps, when = self._saved
        overdue = time.monotonic() - when > _CHECKPOINT_SECONDS
        if overdue or run.state.steps - steps >= run.planned_steps / _CHECKPOINTS:
            self.save()

    def _frame_is_due(self) -> bool:
        """At the start of the load, then ever less often; at each new peak; and at the end."""
        run, wanted = self.run, self.run.model.member.scenario.analysis.frames
        if run.preloading:
            return False
        if run.state.verdict or not self.times:
            return True
        impact = run.phase.is_hit
        deflection = run.history["deflection_m"]
        if impact and self.peaks < _MOST_PEAK_FRAMES and deflection.argmax() == len(deflection) - 2:
            self.peaks += 1
            return True
        share = (len(self.times) - self.peaks) / (wanted - 1)
        return run.time - run.state.phase_start >= run.phase.planned * share ** (2 if impact else 1)

    def finish(self, origin: float) -> list[float]:
        """Write fields.pvd and sections.csv, and return the frames' times. All count from `origin`."""
        times = [moment - origin for moment in self.times]
        write_collection(self.folder, times)
        write_csv(self.folder / "sections.csv", COLUMNS, self.sections - [origin, 0, 0, 0, 0])
        return times

    def save(self) -> None:
        """Write a checkpoint."""
        own = {
            "version": CHECKPOINT_VERSION,
            "fingerprint": self.fingerprint,
            "solver": code_digest(),
            "times": self.times,
            "peaks": self.peaks,
            "sections": self.sections,
        }
        scratch = self.folder / ".checkpoint.new.npz"
        try:
            np.savez(
                scratch, allow_pickle=False, **self.run.snapshot(), **{k: np.array(v) for k, v in own.items()}
            )
            scratch.replace(self.folder / CHECKPOINT)
        finally:
            scratch.unlink(missing_ok=True)
        self._saved = self.run.state.steps, time.monotonic()

    def resume(self) -> None:
        """Put the run into the checkpoint's state."""
        where, afresh = str(self.folder.parent), "Leave out --resume to start afresh"
        try:
            with np.load(self.folder / CHECKPOINT) as file:
                saved = dict(file)
            if saved["version"] > CHECKPOINT_VERSION:
                raise InputError("the checkpoint is from a later release. Upgrade impactsim", file=where)
            if saved["fingerprint"] != self.fingerprint:
                raise InputError(f"the scenario has changed since the checkpoint. {afresh}", file=where)
            self.run.restore(saved)
            self.sections = saved["sections"]
        except InputError:
            raise
        except (ValueError, KeyError, EOFError, zipfile.BadZipFile):
            raise InputError(f"the checkpoint is damaged. {afresh}", file=where) from None
        self.times, self.peaks = saved["times"].tolist(), int(saved["peaks"])
        self._saved = self.run.state.steps, time.monotonic()
