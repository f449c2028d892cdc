"""One design capacity and one verdict."""

import importlib
import os
from concurrent.futures import Executor
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from impactsim.app.commands.trials import run_3d_searches
from impactsim.base.errors import InputError
from impactsim.base.folder import open_folder, write_json
from impactsim.base.progress import Progress, silent
from impactsim.capacity.search.schedule import Steps
from impactsim.reports.layout.units import Units
from impactsim.scenario.files.writer import RESOLVED, write_scenario
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.by_the_code import checks_of
from impactsim.studies.assess.design import on_a_finer_mesh
from impactsim.studies.assess.envelope import cases_of, envelope_search
from impactsim.studies.assess.other_supports import on_other_supports
from impactsim.studies.assess.reconcile import CrossChecks, reconcile, steps_by_hand
from impactsim.studies.assess.remarks import with_remarks
from impactsim.studies.assess.result import DesignResult

FORMAT_VERSION = 1
_FILES = ("summary.json", "report.html", RESOLVED)


def _search(scenario: Scenario, mesh: Solid | None, convergence: bool) -> Steps[DesignResult]:
    result = yield from envelope_search(scenario, mesh)
    result = replace(result, other_supports=(yield from on_other_supports(scenario, mesh, result)))
    if convergence and result.capacity:
        finer = yield from on_a_finer_mesh(result.governing or scenario, result)
        return replace(result, convergence=finer)
    return result


def _with_collapse(scenario: Scenario, result: DesignResult, **workers: Any) -> DesignResult:
    from impactsim.app.commands.collapse import collapse
    from impactsim.reports.further.collapse_report import verdict_lines

    loss = collapse(scenario, **workers)
    return replace(result, notes=(*result.notes, verdict_lines(loss)[0]), collapse=loss)


def assess(
    scenario: Scenario,
    output: str | os.PathLike[str] | None = None,
    *,
    units: str = "si",
    convergence: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> DesignResult:
    """The column's design capacity at its own axial load, and whether that is enough for its hit.

    `units` are those of the sheet. With `convergence`, the best estimate is also found on a finer mesh.
    """
    shown = Units.named(units)
    variants.transverse_of(scenario)
    if convergence and scenario.mesh.file:
        raise InputError(
            "a mesh file cannot be refined. Assess a finer one, and compare", file="--convergence"
        )

    by_hand: CrossChecks = {}

    def compute(store: Path | None) -> DesignResult:
        checks = cache(lambda: checks_of(scenario, explained=True))

        def meanwhile() -> None:  # this process would only wait
            checks()
            if store:
                importlib.import_module("impactsim.reports.sheets.assess_report")
                if cases_of(scenario)[0] is scenario:  # or else it is not yet known which case governs
                    by_hand.update(steps_by_hand(scenario))

        (result,) = run_3d_searches(
            scenario,
            lambda mesh: [_search(scenario, mesh, convergence)],
            store,
            jobs,
            executor,
            progress,
            meanwhile,
        )
        result = with_remarks(scenario, result, checks())
        if scenario.frame:
            return _with_collapse(scenario, result, jobs=jobs, executor=executor, progress=progress)
        return result

    if output is None:
        return compute(None)
    with open_folder(output, "assess", _FILES, progress) as folder, shown.in_use():
        result = compute(folder.path)
        from impactsim.reports.sheets.assess_report import assess_page

        case = result.governing or scenario
        checks = reconcile(case, result, by_hand)
        steps = {
            name: own if isinstance(own, str) else [step._asdict() for step in own]
            for name, own in checks.items()
        }
        summary = {"format_version": FORMAT_VERSION, **result.summary(), "cross_checks": steps}
        if result.collapse:
            summary["collapse"] = result.collapse.summary()
        page = assess_page(case, result, checks, shown)
        write_json(folder.staging / "summary.json", summary)
        write_scenario(case, folder.staging)
        page.write(folder.staging)
        folder.commit()
    return result
