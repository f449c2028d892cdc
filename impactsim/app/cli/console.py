"""What the commands share: options, progress and the exit status."""

import re
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager, redirect_stdout
from enum import IntEnum
from pathlib import Path
from typing import Annotated, Any

import typer

from impactsim.base import events
from impactsim.base.errors import InputError
from impactsim.base.progress import Progress
from impactsim.reports.layout.units import Units
from impactsim.scenario import units
from impactsim.scenario.fields import Quantity
from impactsim.scenario.files.overrides import parse_value
from impactsim.scenario.files.reader import ScenarioFile
from impactsim.scenario.schema import Scenario
from impactsim.structure.plausibility import likely_mistakes


class ExitStatus(IntEnum):
    """What a command returns to the shell, unless it has finished with an answer."""

    BAD_INPUT = 2
    UNRELIABLE = 3
    INTERRUPTED = 130


ScenarioPath = Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file, in YAML.")]
Output = Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The result folder.")]
Overrides = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help='Change a key: loads.axial="800 kN".')
]
Jobs = Annotated[int | None, typer.Option(min=1, max=1024, help="Local processes; by default one a core.")]
ShownUnits = Annotated[
    Units, typer.Option(case_sensitive=False, help="Of pages and pictures: us is kip, inch, ksi and mph.")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler: tcp://HOST:8786.")]


def _printable(line: str) -> str:
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", "?", line)


def say(*lines: str) -> None:
    """Print lines for the user.

    Users' text stays text: no markup, and no control characters for the terminal.
    """
    for line in lines:
        print(_printable(line))


def assignment(text: str, flag: str) -> tuple[str, str]:
    """The key and the value of a flag's KEY=VALUE."""
    key, equals, value = text.partition("=")
    if not equals:
        raise InputError(f"'{text}' has no value. Write KEY=VALUE, as in loads.axial=\"800 kN\"", file=flag)
    return key.strip(), value


def quantity(text: str, kind: units.Kind, flag: str) -> float:
    """A flag's value with its unit, in SI."""
    try:
        return Quantity(kind, -1e300, 1e300, 1.0 if kind is units.RATIO else None).read(text)
    except ValueError as error:
        raise InputError(str(error), file=flag) from None


@contextmanager
def opened(path: Path, overrides: list[str] | None) -> Iterator[Scenario]:
    """The scenario. Errors raised inside get its file and line."""
    source = read(path, overrides)
    with source.locating_errors():
        yield source.scenario


def read(path: Path, overrides: list[str] | None) -> ScenarioFile:
    """The scenario file and what it holds. Likely mistakes go to standard error before any long run."""
    pairs = [assignment(text, "--set") for text in overrides or ()]
    source = ScenarioFile(path, {key: parse_value(key, value) for key, value in pairs})
    with source.locating_errors():
        warn(source, likely_mistakes(source.scenario))
    return source


def warn(source: ScenarioFile, found: list[InputError]) -> None:
    """Print warnings to standard error, each with its file and line. A report repeats them."""
    with redirect_stdout(sys.stderr):
        say(
            *(
                f"Warning: {source.located(mistake, likely_mistakes).sentence}"
                for mistake in found
                if not events.are_wanted()
            )
        )


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A progress callback that draws on standard error or, with no terminal, prints every tenth."""
    if events.are_wanted():
        yield lambda stage, done: events.emit(
            **{"lines": [stage]} if done is None else {"stage": stage, "done": done}
        )
        return
    from rich import progress
    from rich.console import Console

    console, shown = Console(stderr=True), {"": -1}
    columns = progress.TextColumn("{task.description}"), progress.BarColumn(), progress.TaskProgressColumn()
    left = progress.TimeRemainingColumn(), progress.TextColumn("left")
    with progress.Progress(
        *columns, *left, console=console, transient=True, disable=not console.is_terminal
    ) as bar:
        task: Any = bar.add_task("", total=1, visible=False)

        def report(stage: str, done: float | None) -> None:
            if done is None:
                console.print(_printable(stage), markup=False, highlight=False, soft_wrap=True)
                return
            bar.update(task, description=stage, completed=done, visible=True)
            if not console.is_terminal and int(10 * done) > shown.get(stage, -1):
                shown[stage], seconds = int(10 * done), bar.tasks[0].time_remaining
                print(
                    f"{stage}: {done:.0%}" + (f", about {seconds:.0f} s left" if seconds else ""),
                    file=sys.stderr,
                )

        yield report


@contextmanager
def working(scheduler: str | None) -> Iterator[tuple[Progress, Executor | None]]:
    """A progress callback, and the cluster's executor if an address is given."""
    from impactsim.base.workers import cluster_workers

    with progress_bar() as progress, ExitStack() as stack:
        yield progress, stack.enter_context(cluster_workers(scheduler, progress)) if scheduler else None


def finish(
    command: str, lines: list[str], output: Path, reliable: bool = True, notes: Iterable[str] = ()
) -> None:
    """Print a command's answer and where its files are, and set the exit status."""
    from impactsim.base.folder import stored_file

    if events.are_wanted():
        events.emit(lines=lines, answered=True)
    else:
        say(
            *lines,
            *(f"Note: {note}" for note in notes),
            f"Report: {stored_file(output, command, 'report.html')}",
        )
    if not reliable:
        raise typer.Exit(ExitStatus.UNRELIABLE)
