"""Commands that compute."""

import re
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
from impactsim.base.errors import InputError
from impactsim.base.verdicts import Verdict
from impactsim.base.words import counted
from impactsim.reports.layout.units import Units
from impactsim.scenario import units as kinds
from impactsim.scenario.files.overrides import parse_value


def run(
    path: ScenarioPath,
    output: Output,
    overrides: Overrides = None,
    units: ShownUnits = Units.SI,
    threads: Annotated[int | None, typer.Option(min=1, help="They never change the result.")] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Go on from the folder's checkpoint.")] = False,
    convergence: Annotated[
        bool, typer.Option("--convergence", help="Repeat on a mesh of half the size.")
    ] = False,
) -> None:
    """One 3D analysis: does the column survive this load?"""
    with opened(path, overrides) as scenario, console.progress_bar() as progress:
        result = impactsim.simulate(
            scenario,
            output,
            units=units,
            threads=threads,
            resume=resume,
            convergence=convergence,
            progress=progress,
        )
    from impactsim.reports.runs.run_verdict import verdict_lines

    finish(
        "run",
        [*map(units.text, verdict_lines(result))],
        output,
        result.verdict != Verdict.UNRELIABLE,
        map(units.text, result.warnings),
    )


def lcbc(
    path: ScenarioPath,
    output: Output,
    overrides: Overrides = None,
    method: Annotated[
        list[str] | None,
        typer.Option(
            help="analytical, section, fe or design; repeat for several. The first three by default."
        ),
    ] = None,
    axial: Annotated[
        list[str] | None, typer.Option(help='A level of N, as "500 kN"; repeat for several.')
    ] = None,
    tolerance: Annotated[str, typer.Option(help="Width of the 3D search's bracket.")] = "3 %",
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Limit curves of axial load against impact force, intact and corroded."""
    levels = [console.quantity(text, kinds.FORCE, "--axial") for text in axial or ()]
    width = console.quantity(tolerance, kinds.RATIO, "--tolerance")
    methods = [name.lower() for name in method or ()]
    with opened(path, overrides) as scenario, console.working(scheduler) as (progress, executor):
        curves = impactsim.limit_curves(
            scenario,
            output,
            methods=methods,
            axial=levels,
            tolerance=width,
            jobs=jobs,
            executor=executor,
            progress=progress,
        )
    from impactsim.reports.curves.curve_report import verdict_lines

    finish(
        "lcbc",
        verdict_lines(scenario, curves)[1],
        output,
        curves.reliable,
        curves.notes,
    )


def life(
    path: ScenarioPath,
    output: Output,
    overrides: Overrides = None,
    method: Annotated[
        str, typer.Option(help="section; or fe or design, to add that capacity in some years.")
    ] = "section",
    year: Annotated[
        list[int] | None, typer.Option(help="A year for the 3D model; by default the first, middle and last.")
    ] = None,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Capacity and failure probability over the years."""
    if method.lower() not in ("section", "fe", "design"):
        raise InputError(f"'{method}' is not a method here. Use section, fe or design", file="--method")
    with opened(path, overrides) as scenario, console.working(scheduler) as (progress, executor):
        last = scenario.life.years if scenario.life else 0
        years = sorted(set(year or ((0, last // 2, last) if method.lower() != "section" else ())))
        result = impactsim.service_life(
            scenario,
            output,
            fe_years=years,
            design=method.lower() == "design",
            jobs=jobs,
            executor=executor,
            progress=progress,
        )
    from impactsim.reports.further.life_report import verdict_lines

    finish("life", verdict_lines(result), output, None not in result.fe_capacity.values())


def sweep(
    path: ScenarioPath,
    output: Output,
    vary: Annotated[
        list[str], typer.Option(metavar="KEY=A;B;C", help='A key and its values: "corrosion.0.at=1 m; 2 m".')
    ],
    overrides: Overrides = None,
    method: Annotated[
        str, typer.Option(help="analytical, section, fe or design for the capacity; run for one 3D analysis.")
    ] = "section",
    jobs: Jobs = None,
    scheduler: Scheduler = None,
) -> None:
    """Any scenario keys over lists of values, into one table and plot."""
    values = {}
    for key, text in (console.assignment(item, "--vary") for item in vary):
        if key in values:
            raise InputError(f"{key} is given twice. List its values once, with semicolons", file="--vary")
        # A comma between two digits is a decimal mark, and one in brackets belongs to its value.
        separator = ";" if re.search(r"[;\[{]", text) else r"(?<!\d),|,(?!\d)"
        values[key] = [parse_value(key, part.strip()) for part in re.split(separator, text) if part.strip()]
    with opened(path, overrides) as scenario, console.working(scheduler) as (progress, executor):
        rows = impactsim.sweep(
            scenario, values, output, method=method.lower(), jobs=jobs, executor=executor, progress=progress
        )
    reliable = not any(
        Verdict.UNRELIABLE in (row.get("verdict"), row.get("note", "").partition(":")[0]) for row in rows
    )
    finish("sweep", [f"{counted(len(rows), 'case')}: {output / 'sweep.csv'}"], output, reliable)


def section(path: ScenarioPath, output: Output, overrides: Overrides = None) -> None:
    """Hand checks on the intact and the corroded section."""
    with opened(path, overrides) as scenario:
        found = impactsim.section_checks(scenario, output)
    from impactsim.reports.further.section_report import summary_lines

    finish("section", summary_lines(found), output)
