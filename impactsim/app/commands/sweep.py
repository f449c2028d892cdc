"""Any scenario keys over lists of values."""

import itertools
import math
import os
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from impactsim.app.commands.trials import run_3d_searches
from impactsim.base import limits
from impactsim.base.csv_files import write_csv
from impactsim.base.errors import InputError, field_name
from impactsim.base.folder import open_folder, write_json
from impactsim.base.progress import Progress, silent
from impactsim.base.verdicts import Verdict
from impactsim.base.workers import local_workers
from impactsim.capacity.analytical import Analytical
from impactsim.capacity.search import capacity
from impactsim.capacity.search.schedule import Steps
from impactsim.capacity.search.trial import Trial
from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.scenario.files.overrides import parse_key
from impactsim.scenario.files.reader import with_values
from impactsim.scenario.files.writer import RESOLVED, as_data, write_scenario
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.studies.assess.design import design_search

FORMAT_VERSION = 1
METHODS = ("analytical", "section", "fe", "design", "run")
_FILES = ("sweep.csv", "sweep.png", "summary.json", "report.html", RESOLVED)
_FEW = 30  # quick cases that are done before processes could start
Row = dict[str, Any]


def _quick(method: str, scenario: Scenario) -> Row:
    member, axial = variants.under_any_axial(scenario), scenario.loads.axial
    variants.transverse_of(scenario)
    if method == "section":
        return dict(
            zip(("static_N", "dynamic_N", "failure_mode"), SectionMethod(member).capacity(axial), strict=True)
        )
    force = Analytical(member).capacity(axial)
    return {"static_N": force, "dynamic_N": force / scenario.analysis.dynamic_factor}


def _solid(method: str, scenario: Scenario) -> Steps[Row]:
    from impactsim.structure.mesh.imported import imported_mesh

    mesh = imported_mesh(Member.of(scenario))
    if method == "run":
        outcome = yield Trial(scenario, mesh, "settled")
        moved = None if outcome.verdict == Verdict.UNRELIABLE else outcome.peak_displacement
        return {
            "peak_displacement_m": moved,
            "verdict": outcome.verdict,
            "complete": outcome.complete,
            "note": "" if outcome.complete else "cut short before its outcome was known",
            "failure_mode": outcome.failure_mode,
        }
    if method == "design":
        design = yield from design_search(scenario, mesh)
        figures = {
            key: value
            for key, value in design.summary().items()
            if key.startswith(("capacity", "design", "util"))
        }
        return figures | {"verdict": design.verdict, "failure_mode": design.failure_mode}
    points = yield from capacity.capacity_at(scenario, mesh, "", 0.03)
    row: Row = {f"{p.loading}_N": None if math.isnan(p.transverse) else p.transverse for p in points}
    note = "; ".join(dict.fromkeys(point.note for point in points if point.note))
    return row | {"velocity_m_s": points[-1].velocity, "failure_mode": points[-1].failure_mode, "note": note}


def _value(scenario: Scenario, key: str, typed: Any) -> Any:
    """In SI where it is a number; else as it was typed."""
    found: Any = as_data(scenario)
    try:
        for part in parse_key(key):
            found = found[part]
    except (KeyError, IndexError, TypeError):
        found = None
    return found if isinstance(found, float | int) and not isinstance(found, bool) else str(typed)


def sweep(
    scenario: Scenario,
    values: Mapping[str, Sequence[Any]],
    output: str | os.PathLike[str] | None = None,
    *,
    method: str = "section",
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> list[Row]:
    """One row for each combination of `values`, which is like {"corrosion.0.at": ["1 m", "2 m"]}.

    `method` is "analytical", "section", "fe" or "design" for the capacity at the case's own axial load, or
    "run" for one 3D analysis of it.
    """
    if method not in METHODS:
        raise InputError(f"'{method}' is not a method. Use one of: {', '.join(METHODS)}", file="--method")
    if not values or not 0 < math.prod(map(len, values.values())) <= limits.SWEEP_CASES:
        raise InputError(
            f"give at least one key with values, and at most {limits.SWEEP_CASES} cases in all", file="--vary"
        )
    combinations = [dict(zip(values, chosen, strict=True)) for chosen in itertools.product(*values.values())]
    try:
        cases = [with_values(scenario, combination) for combination in combinations]
    except InputError as error:
        raise InputError(error.problem, error.field, error.file or "--vary", error.line) from None

    def compute(store: Path | None) -> list[Row]:
        if method in ("fe", "design", "run"):
            found = run_3d_searches(
                cases[0], lambda _: [_solid(method, case) for case in cases], store, jobs, executor, progress
            )
        else:
            with local_workers(1 if len(cases) < _FEW else jobs, executor) as workers:
                found = [task.result() for task in [workers.submit(_quick, method, case) for case in cases]]
        return [
            {field_name(parse_key(key)): _value(case, key, typed) for key, typed in combination.items()} | row
            for combination, case, row in zip(combinations, cases, found, strict=True)
        ]

    if output is None:
        return compute(None)
    from impactsim.reports.curves.sweep_report import write_sweep_report

    with open_folder(output, "sweep", _FILES, progress) as folder:
        rows = compute(folder.path)
        header = list(dict.fromkeys(name for row in rows for name in row))
        write_csv(folder.staging / "sweep.csv", header, ([row.get(name) for name in header] for row in rows))
        write_json(
            folder.staging / "summary.json",
            {"format_version": FORMAT_VERSION, "method": method, "rows": rows},
        )
        write_scenario(scenario, folder.staging)
        write_sweep_report(scenario, method, combinations, rows, folder.staging)
        folder.commit()
    return rows
