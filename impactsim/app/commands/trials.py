"""Runs 3D searches for any command that needs them."""

import importlib
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import TypeVar

from impactsim.base.progress import Progress
from impactsim.base.workers import available_cores, local_workers, pool_ahead
from impactsim.capacity.search.schedule import Steps, run_searches
from impactsim.capacity.search.trial import TrialStore
from impactsim.scenario.schema import Scenario
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid

T = TypeVar("T")
_SURELY_BUSY = 2  # workers; others start only when there are trials for them


def _load_the_solver() -> None:
    importlib.import_module("impactsim.fe.analysis.summary")


def start_workers_ahead() -> None:
    """Load the solver here, and in the first workers of the next search."""
    pool = pool_ahead()
    for _ in range(_SURELY_BUSY):
        pool.submit(_load_the_solver)
    _load_the_solver()


def _words_before_compiling() -> str:
    """What there is to say if the solver must still be compiled; nothing if it is cached."""
    from impactsim.fe.solver.stepper import announce_compiling

    _load_the_solver()
    messages: list[str] = []
    announce_compiling(lambda words, _: messages.append(words))
    return " ".join(messages)


def _compile() -> None:
    from impactsim.fe.analysis.run import Run
    from impactsim.fe.model.build import build_model

    block = {"length": 1.0, "section": "1 × 1 m", "concrete": "30 MPa", "supports": {"base": "fixed"}}
    loads = {"transverse": {"at": 1.0, "push": {"to": 1e-3}}}
    Run(build_model(Member.of(Scenario.model_validate({"column": block, "loads": loads})))).advance()


def compile_once(workers: Executor, jobs: int | None, progress: Progress) -> None:
    """Start the first local workers. If the solver is not cached, one compiles it for all.

    This process is spared loading the solver, which would take a core from them.
    """
    count = min(jobs or available_cores(), _SURELY_BUSY)
    asked = [workers.submit(_words_before_compiling) for _ in range(count)]
    if words := asked[0].result():
        progress(words, None)
        workers.submit(_compile).result()


def _mesh_of(scenario: Scenario) -> Solid | None:
    if not scenario.mesh.file:
        return None
    from impactsim.structure.mesh.imported import imported_mesh  # slow to load

    return imported_mesh(Member.of(scenario))


def run_3d_searches(
    scenario: Scenario,
    searches: Callable[[Solid | None], Sequence[Steps[T]]],
    folder: Path | None,
    jobs: int | None,
    executor: Executor | None,
    progress: Progress,
    meanwhile: Callable[[], object] = tuple,
) -> list[T]:
    """The answers of several searches, run side by side. Finished trials are kept in `trials`.

    `meanwhile` is called once, while the first trials run.
    """
    mesh = _mesh_of(scenario)
    store = TrialStore(folder and folder / "trials")
    if stale := store.count_stale():
        progress(
            f"{stale} stored trials are from another version of the solver. They are kept, but "
            "computed again.",
            None,
        )
    with local_workers(jobs, executor) as workers:
        if executor is None:
            compile_once(workers, jobs, progress)
        return run_searches(searches(mesh), workers, store, progress, meanwhile)
