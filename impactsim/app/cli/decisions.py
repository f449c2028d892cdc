"""Commands that end in a decision: the verdict, the repair, and what follows a column's loss."""

import json
from pathlib import Path
from typing import Annotated

import typer

import impactsim
from impactsim.app.cli import console
from impactsim.app.cli.console import (
    Jobs,
    Output,
    Overrides,
    ScenarioPath,
    Scheduler,
    ShownUnits,
    finish,
    opened,
)
from impactsim.base.verdicts import Verdict
from impactsim.base.words import counted
from impactsim.reports.layout.units import Units
from impactsim.scenario.units import RATIO, TIME


def assess(
    path: ScenarioPath,
    output: Output,
    overrides: Overrides = None,
    units: ShownUnits = Units.SI,
    convergence: Annotated[
        bool,
        typer.Option("--convergence", help="Also search on a mesh of half the size, which takes minutes."),
    ] = False,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """One design capacity, one utilisation, one verdict."""
    with opened(path, overrides) as scenario, console.working(scheduler) as (progress, executor):
        result = impactsim.assess(
            scenario,
            output,
            units=units,
            convergence=convergence,
            jobs=jobs,
            executor=executor,
            progress=progress,
        )
    from impactsim.reports.sheets.verdict import verdict_lines

    with units.in_use():
        lines = [*map(units.text, verdict_lines(result))]
    finish("assess", lines, output, result.verdict != Verdict.UNRELIABLE, map(units.text, result.notes))


def repair(
    path: ScenarioPath,
    output: Output,
    overrides: Overrides = None,
    units: ShownUnits = Units.SI,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """The least jacket that makes the column adequate."""
    with opened(path, overrides) as scenario, console.working(scheduler) as (progress, executor):
        result = impactsim.repair(
            scenario, output, units=units, jobs=jobs, executor=executor, progress=progress
        )
    from impactsim.reports.sheets.repair_report import verdict_lines

    written = [f"Scenario: {output / 'repaired.yaml'}"] if result.best else []
    with units.in_use():
        lines = [*map(units.text, verdict_lines(result)), *written]
    finish("repair", lines, output, result.verdict != Verdict.UNRELIABLE)


def _check_survey(table: Path, base: Path, overrides: list[str] | None, as_json: bool) -> None:
    from impactsim.app.commands.survey import read_survey

    with opened(base, overrides) as scenario:
        found = read_survey(table, scenario)
    refused = sum(column["scenario"] is None for column in found["columns"])
    if as_json:
        print(json.dumps(found, indent=2))
    else:
        console.say(
            *(f"'{text}' is read as {meaning}." for text, meaning in found["headings"].items()),
            *(
                f"{own['name']}: {'read' if own['scenario'] else 'refused'}. {own['message']}".strip()
                for own in found["columns"]
            ),
            *found["notes"],
            f"Columns read: {len(found['columns']) - refused}. Refused: {refused}.",
        )
    if refused:
        raise typer.Exit(console.ExitStatus.BAD_INPUT)


def survey(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help="A row for each column, in XLSX or CSV.")],
    base: Annotated[Path, typer.Option(metavar="SCENARIO", help="The scenario that each row changes.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="The result folder.")
    ] = None,
    overrides: Overrides = None,
    repair: Annotated[
        bool, typer.Option("--repair", help="Add the least repair of each inadequate column.")
    ] = False,
    units: ShownUnits = Units.SI,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    check: Annotated[bool, typer.Option("--check", help="Show what was read, and compute nothing.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="With --check: print it as JSON, in SI.")] = False,
) -> None:
    """Assess every column in a spreadsheet."""
    if check:
        return _check_survey(table, base, overrides, as_json)
    if output is None or as_json:
        raise typer.BadParameter(
            "give a folder with -o. To compute nothing, give --check; --json goes with that"
        )
    with opened(base, overrides) as scenario, console.working(scheduler) as (progress, executor):
        rows = impactsim.survey(
            table,
            scenario,
            output,
            repair=repair,
            units=units,
            jobs=jobs,
            executor=executor,
            progress=progress,
        )
    from impactsim.reports.sheets.survey_report import verdict_lines

    verdicts = {row.verdict for row in rows}
    finish(
        "survey",
        verdict_lines(rows),
        output,
        Verdict.REFUSED in verdicts or Verdict.UNRELIABLE not in verdicts,
    )
    if Verdict.REFUSED in verdicts:
        raise typer.Exit(console.ExitStatus.BAD_INPUT)


def collapse(path: ScenarioPath, output: Output, overrides: Overrides = None, jobs: Jobs = None) -> None:
    """Whether the frame stands without the column."""
    with opened(path, overrides) as scenario, console.working(None) as (progress, _):
        result = impactsim.collapse(scenario, output, jobs=jobs, progress=progress)
    from impactsim.reports.further.collapse_report import verdict_lines

    finish("collapse", verdict_lines(result), output, result.verdict != Verdict.UNRELIABLE, result.notes)


def impulse(
    path: ScenarioPath,
    output: Output,
    overrides: Overrides = None,
    duration: Annotated[
        list[str] | None, typer.Option(help='Of a pulse, as "20 ms"; repeat for several.')
    ] = None,
    tolerance: Annotated[str, typer.Option(help="Width of each bracket.")] = "5 %",
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Curves of equal damage, in force against impulse."""
    durations = [console.quantity(text, TIME, "--duration") for text in duration or ()]
    width = console.quantity(tolerance, RATIO, "--tolerance")
    with opened(path, overrides) as scenario, console.working(scheduler) as (progress, executor):
        rows = impactsim.force_impulse(
            scenario,
            output,
            durations=durations,
            tolerance=width,
            jobs=jobs,
            executor=executor,
            progress=progress,
        )
    finish(
        "impulse",
        [f"{counted(len(rows), 'point')}: {output / 'impulse.csv'}"],
        output,
        all(row["force_N"] is not None for row in rows),
    )
