"""A service-life forecast."""

import math
import os
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import fields, replace
from pathlib import Path

import numpy as np

from impactsim.app.commands.trials import run_3d_searches
from impactsim.base.csv_files import write_csv
from impactsim.base.errors import InputError
from impactsim.base.folder import open_folder, write_json
from impactsim.base.progress import Progress, silent
from impactsim.base.workers import local_workers
from impactsim.capacity.search import capacity
from impactsim.capacity.search.points import CurvePoint
from impactsim.scenario.files.writer import RESOLVED, write_scenario
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.structure.equivalent_force import hit_forces, nominal_force
from impactsim.structure.member import Member
from impactsim.studies.assess.design import design_points
from impactsim.studies.life.forecast import NOMINAL, Forecast, State
from impactsim.studies.life.study import ServiceLife, study

FORMAT_VERSION = 1
_FILES = ("life.csv", "life.png", "summary.json", "report.html", RESOLVED)


def _as_force(member: Member, point: CurvePoint) -> float | None:
    """A 3D capacity as a force. That of a moving mass is the force which stands for its speed."""
    load = variants.transverse_of(member.scenario)
    if load.moving_mass and point.velocity is not None:
        return float(hit_forces(member, load, np.array(point.velocity), np.array(load.moving_mass.mass)))
    return None if math.isnan(point.transverse) else point.transverse


def service_life(
    scenario: Scenario,
    output: str | os.PathLike[str] | None = None,
    *,
    fe_years: Sequence[int] = (),
    design: bool = False,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> ServiceLife:
    """Capacity and failure probability by year. In `fe_years` the 3D model is run as well.

    With `design`, it gives the design capacity in those years, and not the best estimate.
    """
    forecast = Forecast(scenario)
    nominal_force(forecast.member)
    if not all(0 <= year <= forecast.life.years for year in fe_years):
        raise InputError(f"give years from 0 to {forecast.life.years}", file="--year")

    def compute(store: Path | None) -> ServiceLife:
        with local_workers(jobs, executor) as workers:
            result = study(forecast, workers, progress)
        if not fe_years:
            return result
        cases = [
            forecast.scenario_in(State(*state))
            for state in forecast.states(np.array(fe_years), NOMINAL)[0].tolist()
        ]
        found = run_3d_searches(
            scenario,
            lambda mesh: [
                (design_points if design else capacity.capacity_at)(case, mesh, "", 0.03) for case in cases
            ],
            store,
            jobs,
            executor,
            progress,
        )
        forces = [_as_force(forecast.member, points[-1]) for points in found]
        return replace(result, fe_capacity=dict(zip(fe_years, forces, strict=True)), fe_is_design=design)

    if output is None:
        return compute(None)
    from impactsim.reports.further.life_report import write_life_report

    with open_folder(output, "life", _FILES, progress) as folder:
        result = compute(folder.path)
        write_csv(folder.staging / "life.csv", list(result.table), zip(*result.table.values(), strict=True))
        summary = {item.name: getattr(result, item.name) for item in fields(result) if item.repr}
        write_json(folder.staging / "summary.json", {"format_version": FORMAT_VERSION, **summary})
        write_scenario(scenario, folder.staging)
        write_life_report(forecast, result, folder.staging)
        folder.commit()
    return result
