"""Measured against computed: the figures of docs/validation.md."""

import os
from dataclasses import replace

import numpy as np

import impactsim
from impactsim.app.commands.trials import run_3d_searches
from impactsim.base.progress import silent
from impactsim.base.workers import local_workers
from impactsim.capacity.analytical import Analytical
from impactsim.capacity.search import capacity
from impactsim.capacity.search.points import CurvePoint
from impactsim.fe.analysis import condition
from impactsim.fe.analysis.run import Run
from impactsim.fe.model.build import build_model
from impactsim.reports.layout.page import figure
from impactsim.structure.member import Member
from impactsim.structure.variants import under_any_axial
from measure import rigs
from measure.bents import bents
from measure.column_study import columns, design, sections, statistics
from measure.corrosion_scans import corrosion_scans
from measure.force_records import force_records
from measure.ladder import ladder, score
from measure.near_support import near_a_support
from measure.pages import publish, run_parts, scenario, table
from measure.rounding import scatter
from measure.searches import envelopes, plain_searches
from measure.series_study import beams, collapse_drifts, slender_trends
from measure.slabs import slabs
from measure.spans import spans
from measure.specimens import draw_cracks, mean_miss, measured, run_series, scenario_of
from measure.struck import unknown_supports
from measure.suspects import best_supports, coarse_meshes, finer_by_span, mesh_changes, suspects
from measure.trucks import trucks

PAGE = "validation.md"
SOUND, PUSH = {"strength": 1, "modulus": 1}, {"at": 2, "push": {"to": 0.135}}


def _pair(computed: float | None, tested: str, scale: float, errors: list[float]) -> str:
    """'computed / measured (error)', which also joins `errors`."""
    if computed is None or not tested:
        return f"{figure(computed, scale)} / {tested or '–'}"
    errors.append(computed * scale / float(tested) - 1)
    return f"{computed * scale:.1f} / {tested} ({errors[-1]:+.0%})"


def _outcome(result: impactsim.Result) -> str:
    return result.verdict + (f", {result.failure_mode.replace('_', ' ')}" if result.failure_mode else "")


def impacts() -> None:
    specimens = run_series("saatci", "ando")
    peaks, residuals, reactions, rows = [], [], [], []
    for row, result, *_ in specimens:
        stood = row["outcome"] == "survived"
        # A run that fails is stopped there, so its deflection is no peak.
        peak = _pair(
            result.peak_displacement if result.verdict == "survived" or stood else None,
            row["peak_mm"],
            1e3,
            peaks if stood else [],
        )
        residual = _pair(
            result.residual_displacement,
            row["residual_mm"],
            1e3,
            residuals if stood and float(row["residual_mm"]) > 2 else [],
        )
        reaction = _pair(result.peak_reaction, row["reaction_kN"], 1e-3, reactions)
        quality = f"{result.energy_error:.1%}", f"{result.hourglass_ratio:.0%}"
        rows.append(
            (row["specimen"], peak, residual, reaction, f"{_outcome(result)} / {row['outcome']}", *quality)
        )
    right = sum(s.result.verdict == s.measured["outcome"] for s in specimens)
    header = (
        "Specimen",
        "Peak, mm",
        "Residual, mm",
        "Reaction, kN",
        "Outcome",
        "Energy error",
        "Hourglass work",
    )
    summary = (
        f"Peak deflection of the beams that survived: **{mean_miss(peaks)}**. "
        f"Residuals over 2 mm: {mean_miss(residuals)}. "
        f"Reactions: {mean_miss(reactions)}. Outcome right for **{right} of {len(specimens)}**."
    )
    publish(PAGE, "impacts", summary, table(header, rows), draw_cracks(specimens, "cracks-impact"))


def statics() -> None:
    specimens, blocks = run_series("rodriguez", "compressed"), []
    for series in ("rodriguez", "compressed"):
        errors: list[float] = []
        rows = [
            (
                row["specimen"],
                _pair(result.peak_force, row["load_kN"], 1e-3, errors),
                f"{result.failure_mode or 'none'} / {row['mode'] or '–'}",
                f"{result.energy_error:.1%}",
            )
            for row, result, *_ in specimens
            if row["series"] == series
        ]
        blocks += [
            f"{series.capitalize()}: **{mean_miss(errors)}**.",
            table(("Specimen", "Peak load, kN", "Mode", "Energy error"), rows),
        ]
    publish(PAGE, "statics", *blocks, draw_cracks(specimens, "cracks-static"))


def _capacities(cases: list[impactsim.Scenario]) -> list[list[CurvePoint]]:
    return run_3d_searches(
        cases[0],
        lambda _: [capacity.capacity_at(case, None, "", 0.02) for case in cases],
        None,
        None,
        None,
        silent,
    )


def _analytical(row: dict[str, str]) -> float:
    """With the tested h0 and lever arm, and x = η·N/(Rb·b) as the paper takes it for these members."""
    case = scenario_of(row)
    near, far = (bars.depth for bars in case.column.bars)
    even = {"column.section.depth": near + far}  # the same h0 and h0 − a, with equal covers
    section, axial = (
        Analytical(under_any_axial(impactsim.with_values(case, even))).sections[0],
        case.loads.axial,
    )
    zone = axial / (1 - axial / section.axial_capacity) / (section.concrete_strength * section.width)
    return replace(section, statics=section.statics._replace(bow=0.0)).at_zone(axial, zone).force


def compressed() -> None:
    rows = measured("compressed")
    pulse = {
        "loads.transverse.push": None,
        "loads.transverse.pulse": {"shape": "half-sine", "force": 1e5, "duration": 0.02},
    }
    found = _capacities([scenario_of(row, pulse) for row in rows])
    with local_workers(None) as workers:
        plain = list(
            workers.map(
                impactsim.simulate,
                [scenario_of(row, {"column.steel.ultimate_strength": None}) for row in rows],
            )
        )
    errors: list[float] = []
    lines = [
        (
            row["specimen"],
            _pair(_analytical(row), row["load_kN"], 1e-3, []),
            _pair(result.peak_force, row["load_kN"], 1e-3, errors),
            f"{dynamic.transverse / static.transverse:.2f} / "
            f"{float(row['dynamic_kN']) / float(row['load_kN']):.2f}",
        )
        for row, (static, dynamic), result in zip(rows, found, plain, strict=True)
    ]
    header = "Specimen", "Analytical, kN", "3D without hardening, kN", "Dynamic over static"
    publish(
        PAGE,
        "compressed",
        table(header, lines),
        f"Without hardening, the 3D error is {mean_miss(errors)}.",
    )


def meshes() -> None:
    beam = impactsim.simulate(scenario("validation/saatci-ss2b-1"), convergence=True, threads=os.cpu_count())
    change = (beam.convergence or {})["peak_displacement"]
    coarse, fine = (
        points[1].transverse
        for points in _capacities([scenario("corroded", {"mesh.size": size}) for size in (0.05, 0.025)])
    )
    roughest, *notched = (
        impactsim.simulate(
            scenario("validation/notched", {"mesh.file": f"../../meshes/notched-{size}mm.vtu"})
        ).peak_force
        for size in (5, 2.5, 1.25)
    )
    thin = {"at": 2, "height": 0.5, "layer_a": 0.025, "layer_b": 0.05, "layer_factors": SOUND}
    plain, averaged, layered = (
        impactsim.simulate(
            scenario("intact", {"corrosion": patch, "loads.transverse": PUSH, **layers})
        ).peak_force
        for patch, layers in ((None, {}), (thin, {}), (thin, {"mesh.layers": "elements"}))
    )
    peak = (beam.peak_displacement or 0) * 1e3
    rows = [
        ("SS2b-1, peak deflection, mm", f"{peak:.1f}", f"{peak * (1 + change):.1f}", f"{change:+.1%}"),
        (
            "Corroded example, dynamic capacity at N = 1000 kN, kN",
            f"{coarse / 1e3:.0f}",
            f"{fine / 1e3:.0f}",
            f"{fine / coarse - 1:+.1%}",
        ),
        (
            "Notched beam from 2.5 mm, peak load, N (measured: 933 to 1114)",
            *(f"{force:.0f}" for force in notched),
            f"{notched[1] / notched[0] - 1:+.1%}",
        ),
    ]
    rough = (
        f"With only five elements above its notch, the notched beam takes {roughest:.0f} N. Sublayers of "
        f"12.5 mm beside the bars, with no loss of strength, change the example's static capacity by "
        f"{averaged / plain - 1:+.1%}, or by {layered / plain - 1:+.1%} with `mesh.layers: elements`."
    )
    publish(PAGE, "meshes", table(("Case", "Default size", "Half of it", "Change"), rows), rough)


def benchmarks() -> None:
    length, radius, energy = rigs.taylor_bar()
    taylor = [
        ("Length, mm", _pair(length, "21.66", 1, [])),
        ("Foot radius, mm", _pair(radius, "7.02", 1, [])),
        ("Energy error", f"{energy:.1%}"),
    ]
    bars = [
        (ratio, *(f"{v:.2f}" for v in pair), f"{pair[0] / pair[1] - 1:+.0%}")
        for ratio in (4, 8, 12, 20, 30, 45)
        for pair in [rigs.bar_between_stirrups(ratio)]
    ]
    header = (
        "Stirrup spacing over bar diameter",
        "Buckling stress over yield",
        "EN 1993-1-1, curve c",
        "Difference",
    )
    publish(
        PAGE, "benchmarks", table(("Taylor bar at 80 µs", "Computed / DYNA3D"), taylor), table(header, bars)
    )


def _ductility(depth: float, axial: float) -> tuple[float, float, str]:
    """Peak force, and the displacement at which a fifth of it is lost over that at yield."""
    left = 1 - 0.1 * depth
    patch = {
        "at": 2,
        "height": 0.5,
        "layer_a": 0.05 * depth,
        "layer_b": 0.1 * depth,
        "bar_factors": dict.fromkeys(("area", "strength", "modulus"), left),
    }
    changes = {
        "corrosion": [patch] if depth else None,
        "loads.axial": axial,
        "loads.transverse": PUSH,
    }
    run = Run(build_model(Member.of(scenario("corroded", changes))), stop="early").finish()
    moved = run.history.between("displacement_m", run.state.phase_start)
    force = run.phase.static_force(run.history, run.state.phase_start)
    moved = moved - moved[0]
    at_yield = moved[np.argmax(force > 0.75 * force.max())] / 0.75
    return (
        float(force.max()),
        float(moved[force > 0.8 * force.max()].max() / at_yield),
        str(run.state.failure_mode),
    )


def _buckling(axial: float, spacing: float) -> tuple[str, ...]:
    changes = {
        "loads.axial": axial,
        "column.stirrups.spacing": spacing,
        "loads.transverse.pulse.force": 330e3,
    }
    run = Run(build_model(Member.of(scenario("corroded", changes)))).finish()
    model = run.model
    freed = model.positions[model.system.ties.node[model.system.ties.released], 2]
    where = f"{freed.min():.2f} to {freed.max():.2f}" if len(freed) else "nowhere"
    return (
        f"{axial / 1e3:.0f}",
        f"{spacing * 1e3:.0f}",
        str(run.state.failure_mode),
        where,
        f"{condition.bar_bulge(model):.2f}",
    )


def findings() -> None:
    depths, loads = (0, 0.5, 1, 1.3), (250e3, 1000e3)
    with local_workers(None) as workers:
        pushes = [[workers.submit(_ductility, depth, axial) for axial in loads] for depth in depths]
        hits = [
            workers.submit(_buckling, *case)
            for case in ((250e3, 0.25), (1000e3, 0.25), (1500e3, 0.25), (1500e3, 0.5))
        ]
        rows = [
            (
                f"{150 * depth:.0f}",
                *(
                    f"{force / 1e3:.0f} kN, {ductility:.1f}, {mode}"
                    for task in tasks
                    for force, ductility, mode in [task.result()]
                ),
            )
            for depth, tasks in zip(depths, pushes, strict=True)
        ]
        publish(
            PAGE,
            "ductility",
            table(
                (
                    "Layers A and B, mm",
                    *(f"N = {axial / 1e3:.0f} kN: peak, ductility, mode" for axial in loads),
                ),
                rows,
            ),
        )
        header = (
            "N, kN",
            "Stirrup spacing, mm",
            "Mode",
            "Bars lose their cover at, m",
            "Largest bulge, bar diameters",
        )
        publish(PAGE, "buckling", table(header, [task.result() for task in hits]))


if __name__ == "__main__" and "SET" in os.environ:
    score()
elif __name__ == "__main__":
    run_parts(
        statistics,
        ladder,
        suspects,
        best_supports,
        spans,
        bents,
        trucks,
        columns,
        design,
        beams,
        slender_trends,
        collapse_drifts,
        near_a_support,
        unknown_supports,
        force_records,
        corrosion_scans,
        mesh_changes,
        finer_by_span,
        coarse_meshes,
        sections,
        slabs,
        impacts,
        scatter,
        statics,
        compressed,
        meshes,
        benchmarks,
        findings,
        envelopes,
        plain_searches,
    )
