"""The frame without its column."""

import os
from concurrent.futures import Executor

from impactsim.base.csv_files import write_csv
from impactsim.base.folder import open_folder, write_json
from impactsim.base.progress import Progress, silent
from impactsim.base.workers import local_workers
from impactsim.scenario.files.writer import RESOLVED, write_scenario
from impactsim.scenario.frame_members import check_frame
from impactsim.scenario.schema import Scenario
from impactsim.studies.collapse.loss import CollapseResult, lose_column

FORMAT_VERSION = 1
_FILES = ("pushdown.csv", "summary.json", "report.html", RESOLVED)
_COLUMNS = "condition", "deflection_m", "force_N", "sudden_force_N", "thrust_N"


def collapse(
    scenario: Scenario,
    output: str | os.PathLike[str] | None = None,
    *,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> CollapseResult:
    """Whether the scenario's `frame` stands once it has lost a column."""
    check_frame(scenario)

    def compute() -> CollapseResult:
        with local_workers(min(jobs or 2, 2), executor) as workers:
            return lose_column(scenario, workers, progress)

    if output is None:
        return compute()
    from impactsim.reports.further.collapse_report import collapse_page

    with open_folder(output, "collapse", _FILES, progress) as folder:
        result = compute()
        rows = [
            (name, *map(float, row))
            for name, curve in result.curves.items()
            for row in zip(curve.deflection, curve.force, curve.sudden, curve.thrust, strict=True)
        ]
        write_csv(folder.staging / "pushdown.csv", _COLUMNS, rows)
        write_json(folder.staging / "summary.json", {"format_version": FORMAT_VERSION, **result.summary()})
        write_scenario(scenario, folder.staging)
        collapse_page(scenario, result).write(folder.staging)
        folder.commit()
    return result
