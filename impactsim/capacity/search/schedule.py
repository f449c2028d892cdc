"""Runs searches side by side."""

from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent import futures
from dataclasses import dataclass, field
from typing import Any, TypeAlias, TypeVar

from impactsim.base.progress import Progress
from impactsim.capacity.search.trial import Outcome, Trial, TrialStore, run_trial

T = TypeVar("T")
# It yields a trial and is sent the outcome, or yields searches and is sent their results.
Steps: TypeAlias = Generator[Any, Any, T]


@dataclass
class _Task:
    search: Steps[Any]
    parent: "_Task | None"
    children: list["_Task"] = field(default_factory=list)
    trials: int = 0
    done: bool = False
    result: Any = None


def run_searches(
    searches: Sequence[Steps[T]],
    executor: futures.Executor,
    store: TrialStore,
    progress: Progress,
    meanwhile: Callable[[], object] = tuple,
) -> list[T]:
    """Run all searches at once. Each has one trial in hand, or hands over several searches of its own.

    `meanwhile` is called once, while the first trials run.
    """
    running: dict[futures.Future[Outcome], tuple[_Task, Trial]] = {}
    tasks: list[_Task] = []
    ready: deque[tuple[_Task, Any]] = deque()

    def begin(own: Sequence[Steps[Any]], parent: _Task | None) -> list[_Task]:
        begun = [_Task(search, parent) for search in own]
        tasks.extend(begun)
        ready.extend((task, None) for task in begun)
        return begun

    def resume(task: _Task, answer: Any) -> None:
        try:
            wanted = task.search.send(answer)
        except StopIteration as stop:
            task.result, task.done = stop.value, True
            if task.parent and all(child.done for child in task.parent.children):
                ready.append((task.parent, [child.result for child in task.parent.children]))
            return
        task.trials += 1
        if not isinstance(wanted, Trial):
            task.children = begin(wanted, task)
            if not wanted:
                ready.append((task, []))
        elif stored := store.get(wanted):
            ready.append((task, stored))
        else:
            future = executor.submit(run_trial, wanted)
            running[future] = task, wanted
            if future.done():
                collect(future)

    def collect(future: futures.Future[Outcome]) -> None:
        task, trial = running.pop(future)
        store.put(trial, future.result())
        ready.append((task, future.result()))
        progress("3D trials", sum(1 if t.done else t.trials / (t.trials + 3) for t in tasks) / len(tasks))

    first = begin(searches, None)
    while ready:
        resume(*ready.popleft())
    meanwhile()
    while ready or running:
        while ready:
            resume(*ready.popleft())
        for future in futures.wait(running, return_when=futures.FIRST_COMPLETED).done:
            collect(future)
    progress("3D trials", 1.0)
    return [task.result for task in first]
