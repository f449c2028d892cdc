"""Runs in parallel, and keeps each result until the model or its input changes."""

import hashlib
import pickle
from collections.abc import Callable, Sequence
from concurrent.futures import as_completed
from typing import TypeVar

from impactsim import Scenario
from impactsim.base.digest import code_digest
from impactsim.base.workers import local_workers
from measure.pages import ROOT

T = TypeVar("T")


def run_cached(job: Callable[[Scenario], T], cases: Sequence[Scenario], also: str = "") -> list[T]:
    """`also` is anything else that the results depend on."""
    folder = ROOT / ".cache/validation" / code_digest()
    folder.mkdir(parents=True, exist_ok=True)
    paths = [
        folder / hashlib.sha256((job.__name__ + also + case.model_dump_json()).encode()).hexdigest()[:16]
        for case in cases
    ]
    with local_workers(None) as workers:
        missing = {path: case for case, path in zip(cases, paths, strict=True) if not path.exists()}
        tasks = {workers.submit(job, case): path for path, case in missing.items()}
        for task in as_completed(tasks):
            staged = tasks[task].with_suffix(".part")
            staged.write_bytes(pickle.dumps(task.result()))
            staged.replace(tasks[task])
    return [pickle.loads(path.read_bytes()) for path in paths]
