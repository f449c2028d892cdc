"""One 3D run as a job that any worker can take, and the store of finished ones."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

import numpy as np

from impactsim.base.arrays import Array
from impactsim.base.digest import code_digest
from impactsim.base.errors import InputError
from impactsim.base.folder import write_atomically
from impactsim.base.verdicts import FailureMode, Verdict, stored_words
from impactsim.capacity.sudden import sudden_forces, work_along
from impactsim.fe.analysis.stop import Stop
from impactsim.scenario.files.writer import fingerprint
from impactsim.scenario.schema import Scenario
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid

FORMAT_VERSION = 4


@dataclass(frozen=True)
class Outcome:
    """What a search needs to know of one finished 3D run."""

    verdict: Verdict
    failure_mode: FailureMode | None
    reason: str
    peak_force: float
    peak_displacement: float | None = None
    complete: bool = True
    moved: float = 0.0  # from the preloaded state to the peak
    pushover: list[list[float]] = field(
        default_factory=list, repr=False
    )  # displacements, and the work up to each
    axial_capacity: float | None = None  # afterwards, if the trial asks
    side_view: list[list[float]] = field(default_factory=list, compare=False, repr=False)
    trace: dict[str, list[float]] = field(default_factory=dict, compare=False, repr=False)  # its history
    diagrams: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    energy_error: float = 0.0
    hourglass_ratio: float = 0.0
    # States that spare later trials some steps. They change no result, and are not stored.
    preloaded: dict[str, Array] | None = field(default=None, compare=False, repr=False)
    stopped: dict[str, Array] | None = field(default=None, compare=False, repr=False)

    def absorbed(self, upto: float = math.inf) -> tuple[float, float]:
        """The work that a pushover absorbs up to a displacement, and the sudden force that it stops."""
        if not self.pushover:
            return 0.0, 0.0
        moved, work = np.array(self.pushover)
        moved = np.minimum(moved, upto)
        work = np.interp(moved, *np.array(self.pushover))
        return float(work.max()), float(sudden_forces(moved, work).max())

    @property
    def survived(self) -> bool | None:
        """Whether the member survived, or None if the run cannot tell."""
        return (
            None
            if self.verdict == Verdict.UNRELIABLE or not self.complete
            else self.verdict == Verdict.SURVIVED
        )


@dataclass(frozen=True)
class Trial:
    """One 3D run that a search asks for."""

    scenario: Scenario
    mesh: Solid | None = None  # an imported mesh travels with the trial, for workers have no shared disk
    stop: Stop = "early"
    axial_push: bool = False
    start: dict[str, Array] | None = None  # a state that this very run would pass through
    axial_capacity: Literal["none", "left", "unstruck"] = "none"
    digest: str = field(default_factory=code_digest)

    @property
    def key(self) -> str:
        """The name under which its outcome is stored."""
        kind = f"{self.axial_push:d}{self.axial_capacity[0]}"
        return f"{fingerprint(self.scenario)}-{self.digest}-{self.stop}-{kind}"


def _copied(state: dict[str, Array]) -> dict[str, Array]:
    return {name: array.copy() for name, array in state.items()}


def _work_curve(moved: Array, force: Array) -> list[list[float]]:
    moved = np.maximum.accumulate(moved - moved[0])
    return [moved.tolist(), work_along(moved, force).tolist()]


def run_trial(trial: Trial) -> Outcome:
    """The outcome of a trial, computed in this process."""
    from impactsim.capacity.search.prepared import prepared_run
    from impactsim.fe.analysis import residual
    from impactsim.fe.analysis.side_view import side_view
    from impactsim.fe.analysis.summary import summarise
    from impactsim.fe.analysis.trace import trace
    from impactsim.fe.model.build import build_model

    if trial.digest != code_digest():
        raise InputError("a worker runs another version of impactsim. Install the same one everywhere")
    if trial.axial_capacity == "unstruck":
        found = residual.axial_capacity_unstruck(build_model(Member.of(trial.scenario), trial.mesh))
        return Outcome(
            Verdict.UNRELIABLE if found is None else Verdict.FAILED, None, "", 0.0, axial_capacity=found
        )
    run = prepared_run(trial.scenario, trial.mesh, trial.stop, trial.axial_push)
    model, preloaded = run.model, None
    if trial.start and trial.start["solids.state"].shape == model.system.solids.state.shape:  # same lanes
        run.restore(trial.start)
        run.state.verdict = None
    elif run.before_last_load:
        while run.before_last_load:
            run.advance()
        preloaded = None if run.state.verdict else _copied(run.snapshot())
    result = summarise(run.finish())
    moved, force = (
        run.history.between(name, run.state.phase_start - 1e-12) for name in ("displacement_m", "force_N")
    )
    pushed = run.phase.is_sideways_push
    verdict = (
        Verdict.FAILED_UNDER_PRELOAD
        if result.verdict == Verdict.FAILED and run.phase is not run.phases[-1]
        else result.verdict
    )
    return Outcome(
        verdict,
        result.failure_mode,
        result.reason,
        result.peak_force if run.phase is run.phases[-1] else 0.0,
        result.peak_displacement,
        result.complete,
        float(moved.max() - moved[0]),
        _work_curve(moved, force) if pushed else [],
        side_view=side_view(model)
        if result.verdict != Verdict.UNRELIABLE and (pushed or result.verdict != Verdict.SURVIVED)
        else [],
        trace=trace(run.history, run.state.phase_start),
        diagrams=result.diagrams,
        energy_error=result.energy_error,
        hourglass_ratio=result.hourglass_ratio,
        preloaded=preloaded,
        stopped=_copied(run.snapshot())
        if trial.stop == "early" and result.verdict == Verdict.SURVIVED and not pushed
        else None,
        axial_capacity=residual.axial_capacity_left(run) if trial.axial_capacity == "left" else None,
    )


class TrialStore:
    """The finished trials in a result folder."""

    def __init__(self, folder: Path | None) -> None:
        self.folder = folder

    def count_stale(self) -> int:
        """The number of trials that other code has stored here."""
        names = (path.stem.split("-") for path in self.folder.glob("*-*-*-*.json")) if self.folder else ()
        return sum(name[1] != code_digest() for name in names)

    def get(self, trial: Trial) -> Outcome | None:
        """A damaged or unknown file counts as missing, and the trial runs again."""
        if self.folder is None:
            return None
        try:
            data = json.loads((self.folder / f"{trial.key}.json").read_text(encoding="utf-8"))
            data |= stored_words(data["verdict"], data["failure_mode"])
            return Outcome(**data) if data.pop("format_version") == FORMAT_VERSION else None
        except (OSError, ValueError, KeyError, TypeError, AttributeError):
            return None

    def put(self, trial: Trial, outcome: Outcome) -> None:
        """Store a trial's outcome."""
        if self.folder is not None:
            self.folder.mkdir(exist_ok=True)
            data = {"format_version": FORMAT_VERSION, **vars(replace(outcome, preloaded=None, stopped=None))}
            write_atomically(self.folder / f"{trial.key}.json", json.dumps(data))
