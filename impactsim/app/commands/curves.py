"""Limit curves."""

import math
import os
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import asdict, replace
from pathlib import Path

from impactsim.app.commands.trials import run_3d_searches
from impactsim.base.csv_files import write_csv
from impactsim.base.errors import InputError
from impactsim.base.folder import open_folder, write_json
from impactsim.base.progress import Progress, silent
from impactsim.capacity.analytical import Analytical
from impactsim.capacity.search.points import COLUMNS, CurvePoint, LimitCurves
from impactsim.fe.analysis.caveats import caveats
from impactsim.scenario.files.writer import RESOLVED, write_scenario
from impactsim.scenario.schema import Scenario
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.structure.plausibility import mistake_notes
from impactsim.studies.curves import by_method
from impactsim.studies.curves.comparison import compare, findings

FORMAT_VERSION = 1
_FILES = ("lcbc.csv", "lcbc.png", "lcbc.svg", "summary.json", "report.html", RESOLVED)


def limit_curves(
    scenario: Scenario,
    output: str | os.PathLike[str] | None = None,
    *,
    methods: Iterable[str] | None = None,
    axial: Sequence[float] | None = None,
    tolerance: float = 0.03,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: Progress = silent,
) -> LimitCurves:
    """The N–P limit curves of the column, intact and corroded.

    `methods` are any of "analytical", "section", "fe" and "design"; by default, the first three. `axial`
    gives the levels of N. 3D trials run on `jobs` local processes, or on `executor`.
    """
    chosen = [methods] if isinstance(methods, str) else list(methods or by_method.METHODS)
    if unknown := set(chosen) - {*by_method.METHODS, "design"}:
        raise InputError(
            f"'{unknown.pop()}' is not a method. Use analytical, section, fe or design", file="--method"
        )
    if not 0.002 <= tolerance <= 0.5:
        raise InputError("this is out of range. Give 0.2 % to 50 %", file="--tolerance")
    if not all(abs(level) <= 1e10 for level in axial or ()):
        raise InputError("this is out of range. Check the unit", file="--axial")
    variants.transverse_of(scenario)

    def compute(store: Path | None) -> LimitCurves:
        levels = None if not axial else sorted({float(level) for level in axial})
        solid_levels = _solid_levels(scenario, levels) if {"fe", "design"} & {*chosen} else {}
        points, own, notes = _quick_methods(scenario, chosen, levels, solid_levels)
        if solid_levels:
            found = run_3d_searches(
                scenario,
                lambda mesh: by_method.fe_searches(scenario, mesh, solid_levels, tolerance, chosen),
                store,
                jobs,
                executor,
                progress,
            )
            solid = sorted(
                (point for search in found for point in search),
                key=lambda p: (p.method != "fe", p.condition != "intact", p.loading != "static", p.axial),
            )
            points += solid
            own += [point for point in solid if point.axial == scenario.loads.axial]
            notes += caveats(Member.of(scenario))
        assessed = (by_method.assess(scenario, point) for point in own)
        result = LimitCurves(tuple(points), tuple(filter(None, assessed)), ())
        return replace(
            result,
            notes=(
                *mistake_notes(scenario),
                *findings(result),
                *notes,
                *_load_notes(scenario, chosen, levels),
            ),
        )

    if output is None:
        return compute(None)
    with open_folder(output, "lcbc", _FILES, progress) as folder:
        result = compute(folder.path)
        _write(scenario, result, _drawn(scenario, result) if axial else result, folder.staging)
        folder.commit()
    return result


def _solid_levels(scenario: Scenario, levels: list[float] | None) -> dict[str, list[float]]:
    if not scenario.column.concrete.can_fail:
        problem = "elastic concrete has no capacity. Use the default model, or another --method"
        raise InputError(problem, ("column", "concrete", "model"))
    return dict.fromkeys(variants.conditions(scenario), levels) if levels else by_method.fe_levels(scenario)


def _quick_methods(
    scenario: Scenario, chosen: list[str], levels: list[float] | None, solid_levels: dict[str, list[float]]
) -> tuple[list[CurvePoint], list[CurvePoint], list[str]]:
    """The curves' points, those at the scenario's own axial load, and notes."""
    points, own, notes, axial = [], [], [], scenario.loads.axial
    for method, compute in (
        ("analytical", by_method.analytical_points),
        ("section", by_method.section_points),
    ):
        try:
            for condition, case in variants.conditions(scenario).items() if method in chosen else ():
                wanted = levels or solid_levels.get(condition) or []
                found = list(compute(case, condition, [*wanted, axial], not levels))
                points += [p for p in found if not levels or p.axial in levels or p.is_point_a]
                own += [point for point in found if point.axial == axial]
        except InputError as error:
            if not points and method == max(chosen, key=(*by_method.METHODS, "design").index):
                raise
            notes.append(f"Left out: {error}.")
    if any(point.method == "analytical" for point in points):
        sections = Analytical(variants.under_any_axial(scenario)).sections
        if any(section.statics.effective_length > 20 * section.depth for section in sections):
            notes.append(
                "Warning: l0/h is beyond the analytical method's table, which ends at 20; φ is extrapolated."
            )
    return points, own, notes


def _load_notes(scenario: Scenario, chosen: list[str], levels: list[float] | None) -> list[str]:
    load, notes = variants.transverse_of(scenario), []
    if load.moving_mass and set(chosen) - {"fe", "design"}:
        notes.append("Only the 3D method can judge a moving mass: its force is not known beforehand.")
    if "fe" in chosen and (scenario.analysis.duration or load.push):
        notes.append(
            "`analysis.duration` and `push.to` do not limit a search: each trial goes on to its outcome."
        )
    if Member.of(scenario).swaying_masses and set(chosen) - {"fe", "design"}:
        notes.append(
            "Only the 3D method has the masses on the top and the supports: the others leave them out."
        )
    if "fe" in chosen and levels and scenario.loads.axial not in levels:
        notes.append(
            "The 3D method gives no verdict, because the scenario's axial load is not among the levels."
        )
    return notes


def _drawn(scenario: Scenario, result: LimitCurves) -> LimitCurves:
    """The curves to plot. A hand method is drawn whole: a straight line between few levels would mislead."""
    quick = [method for method in by_method.METHODS[:2] if any(p.method == method for p in result.points)]
    whole = _quick_methods(scenario, quick, None, {})[0]
    return replace(result, points=(*whole, *(p for p in result.points if p.method not in quick)))


def _write(scenario: Scenario, result: LimitCurves, drawn: LimitCurves, folder: Path) -> None:
    from impactsim.reports.curves.curve_plot import curve_plot
    from impactsim.reports.curves.curve_report import curve_page
    from impactsim.reports.layout.page import picture

    write_csv(folder / "lcbc.csv", COLUMNS, (point.row() for point in result.points))
    summary = {
        "format_version": FORMAT_VERSION,
        "reliable": result.reliable,
        "assessments": [asdict(item) for item in result.assessments],
        "comparison": [level._asdict() for level in compare(result)],
        "point_a": [
            {"method": p.method, "condition": p.condition, "axial": p.axial}
            for p in result.points
            if p.is_point_a and p.loading == "static" and math.isfinite(p.axial)
        ],
        "notes": result.notes,
    }
    write_json(folder / "summary.json", summary)
    write_scenario(scenario, folder)
    plot = curve_plot(drawn, scenario.loads.axial, variants.peak_force(variants.transverse_of(scenario)))
    image = picture(plot, "The column is safe under its curve.")
    (folder / "lcbc.png").write_bytes(image.data)
    plot.set_layout_engine("none")  # it is laid out now, and the second copy need not wait for that
    plot.savefig(folder / "lcbc.svg", metadata={"Date": None})
    curve_page(scenario, result, image).write(folder)
