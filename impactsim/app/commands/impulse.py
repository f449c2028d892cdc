"""A force–impulse diagram."""

import os
from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path

from impactsim.app.commands.trials import run_3d_searches
from impactsim.base.csv_files import write_csv
from impactsim.base.errors import InputError
from impactsim.base.folder import open_folder, write_json
from impactsim.base.progress import Progress, silent
from impactsim.capacity.search.equal_damage import equal_damage
from impactsim.scenario.files.writer import RESOLVED, write_scenario
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.structure.elastic_line import ElasticLine
from impactsim.structure.member import Member

FORMAT_VERSION = 1
_FILES = ("impulse.csv", "impulse.png", "summary.json", "report.html", RESOLVED)
_PERIODS = 0.1, 0.3, 1, 3, 10


def force_impulse(
    scenario: Scenario,
    output: str | os.PathLike[str] | None = None,
    *,
    durations: Sequence[float] = (),
    tolerance: float = 0.05,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> list[dict[str, float | None]]:
    """Rectangular pulses that leave a damage index of 0.2, 0.5 and 0.8, as the rows of impulse.csv."""
    variants.transverse_of(scenario)
    if not 0.002 <= tolerance <= 0.5:
        raise InputError("this is out of range. Give 0.2 % to 50 %", file="--tolerance")
    if not all(1e-6 <= duration <= 60 for duration in durations):
        raise InputError("this is out of range. Give 1 µs to 60 s", file="--duration")
    period = ElasticLine(Member.of(variants.changed(scenario, "analysis.residual_capacity", True))).period
    lengths = sorted(set(durations)) or [float(f"{period * share:.2g}") for share in _PERIODS]

    def compute(store: Path | None) -> list[dict[str, float | None]]:
        (points,) = run_3d_searches(
            scenario,
            lambda mesh: [equal_damage(scenario, mesh, lengths, tolerance)],
            store,
            jobs,
            executor,
            progress,
        )
        return [
            {
                "damage_index": level,
                "duration_s": duration,
                "force_N": force,
                "impulse_N_s": force and force * duration,
                "upper_N": upper,
            }
            for level, duration, force, upper in points
        ]

    if output is None:
        return compute(None)
    from impactsim.reports.curves.impulse_report import write_impulse_report

    with open_folder(output, "impulse", _FILES, progress) as folder:
        rows = compute(folder.path)
        write_csv(folder.staging / "impulse.csv", list(rows[0]), (row.values() for row in rows))
        write_json(folder.staging / "summary.json", {"format_version": FORMAT_VERSION, "rows": rows})
        write_scenario(scenario, folder.staging)
        write_impulse_report(scenario, rows, folder.staging)
        folder.commit()
    return rows
