"""The least repair."""

import os
from concurrent.futures import Executor
from pathlib import Path

from impactsim.app.commands.trials import run_3d_searches
from impactsim.base.errors import InputError
from impactsim.base.folder import open_folder, write_json
from impactsim.base.progress import Progress, silent
from impactsim.reports.layout.units import Units
from impactsim.scenario.files.writer import RESOLVED, as_data, given_text, write_scenario
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.studies.repair.search import RepairResult, repair_search

FORMAT_VERSION = 1
_FILES = ("summary.json", "report.html", "repaired.yaml", RESOLVED)


def repair(
    scenario: Scenario,
    output: str | os.PathLike[str] | None = None,
    *,
    units: str = "si",
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> RepairResult:
    """The least jacket with which `assess` finds the column adequate."""
    shown = Units.named(units)
    if variants.transverse_of(scenario).push:
        raise InputError(
            "a push sets no demand to repair for. Give a `static_force`, or a hit",
            ("loads", "transverse", "push"),
        )

    def compute(store: Path | None) -> RepairResult:
        return run_3d_searches(
            scenario, lambda mesh: [repair_search(scenario, mesh)], store, jobs, executor, progress
        )[0]

    if output is None:
        return compute(None)
    from impactsim.reports.sheets.repair_report import repair_page

    with open_folder(output, "repair", _FILES, progress) as folder, shown.in_use():
        result = compute(folder.path)
        options = [
            {
                "jacket": as_data(option.scenario)["column"]["jackets"][-1],
                "cost": option.cost,
                "quantities": option.quantities,
                "assessment": option.design.summary(),
                "next_smaller": option.next_smaller and option.next_smaller.summary(),
            }
            for option in result.options
        ]
        summary = {
            "verdict": result.verdict,
            "before": result.before.summary(),
            "options": options,
            "not_enough": result.not_enough,
            "dearer": result.dearer,
        }
        write_json(folder.staging / "summary.json", {"format_version": FORMAT_VERSION, **summary})
        write_scenario(scenario, folder.staging)
        if result.best:
            (folder.staging / "repaired.yaml").write_text(given_text(result.best.scenario), encoding="utf-8")
        repair_page(scenario, result, shown).write(folder.staging)
        folder.commit()
    return result
