"""The PEER columns against the 3D model, the section method and the design capacity."""

import json
import math

import numpy as np
from matplotlib.figure import Figure

import impactsim
from impactsim.base.digest import physics_digest
from impactsim.base.law_names import DEFAULT_LAW
from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.fe import validated
from impactsim.scenario.schema import Assessment
from impactsim.structure.member import Member
from impactsim.structure.variants import under_any_axial
from impactsim.studies.assess.factors import factors_of
from impactsim.studies.assess.shear_cap import capped
from impactsim.studies.assess.strengths import Strengths, strengths_of
from measure.cache import run_cached
from measure.columns import column_rows, column_scenario
from measure.ladder import CONTENDERS
from measure.pages import IMAGES, publish, table
from measure.pushes import LAW, Pushed, pushed_with
from measure.series_study import as_stored, computed, group_of, with_own_error

PAGE = "validation.md"
PULLED = "361", "364"  # their axial load seems to have lost its sign
MODES = {"flexure": "o", "flexure-shear": "s", "shear": "^"}


def _tested(row: dict[str, str], pushed: Pushed) -> validated.Tested:
    return validated.Tested(
        f"{row['series']}, {row['name']}",
        row["shape"] == "circle",
        float(row["depth"]) / 1e3,
        float(row["strength"]) * 1e6,
        float(row["axial_ratio"]),
        round(float(row["length"]) / float(row["depth"]), 2),
        round(float(row["peak_shear"]) * 1e3),
        round(pushed.peak),
        row["mode"],
        pushed.shear,
    )


def _line(name: str, columns: list[validated.Tested]) -> tuple[object, ...]:
    ratio = np.array([column.computed / column.measured for column in columns])
    clear = [c.shear == (c.measured_mode == "shear") for c in columns if c.measured_mode != "flexure-shear"]
    trend = np.polyfit([column.axial_ratio for column in columns], ratio, 1)[0]
    return (
        name,
        len(columns),
        f"{np.abs(ratio - 1).mean():.1%}",
        f"{ratio.mean() - 1:+.1%}",
        f"{ratio.min():.2f} to {ratio.max():.2f}",
        f"{trend / 10:+.1%}",
        f"{sum(clear)} of {len(clear)}",
    )


def _draw(parts: dict[str, list[validated.Tested]]) -> str:
    figure = Figure(figsize=(12, 3.9), layout="constrained")
    forces, by_load, by_span = figure.subplots(1, 3)
    for (part, columns), colour in zip(parts.items(), ("#aab2ba", "#b4371f"), strict=True):
        for mode, marker in MODES.items():
            own = [column for column in columns if column.measured_mode == mode]
            style = {"color": colour, "marker": marker, "s": 20, "linewidths": 0}
            ratio = [c.computed / c.measured for c in own]
            label = f"{part}, {mode}"
            forces.scatter(
                [c.measured / 1e3 for c in own], [c.computed / 1e3 for c in own], label=label, **style
            )
            by_load.scatter([c.axial_ratio for c in own], ratio, **style)
            by_span.scatter([c.shear_span for c in own], ratio, **style)
    forces.set(xscale="log", yscale="log", xlabel="Measured peak, kN", ylabel="Computed peak, kN")
    forces.plot(forces.get_xlim(), forces.get_xlim(), color="k", lw=0.7)
    forces.legend(fontsize=8, frameon=False)
    for axes, label in ((by_load, "N / (fc·A)"), (by_span, "Shear span over depth")):
        axes.axhline(1, color="k", lw=0.7)
        axes.set(xlabel=label, ylabel="Computed over measured")
    figure.savefig(IMAGES / "columns.png", dpi=90)
    return "![Computed against measured peak forces](images/columns.png)"


def statistics() -> None:
    """Store the test set as each built-in law computes it. `assess` takes its model error from there."""
    rows, blocks = column_rows("testing"), []
    for law in (*CONTENDERS, "cohesion"):
        pairs = zip(rows, pushed_with(map(column_scenario, rows), law), strict=True)
        sound = [_tested(row, own) for row, own in pairs if own.verdict != "unreliable"]
        tests = (
            json.dumps(own, ensure_ascii=False) for own in (*sound, *map(as_stored, with_own_error(law)))
        )
        blocks.append(f'"{law}": [\n' + ",\n".join(tests) + "\n]")
    laws = ",\n".join(blocks)
    validated.FILE.write_text(
        f'{{"physics": "{physics_digest()}", "laws": {{\n{laws}\n}}}}\n', encoding="utf-8"
    )
    validated.tested_members.cache_clear()


def columns() -> None:
    rows = column_rows()
    pushed = pushed_with(map(column_scenario, rows))
    parts: dict[str, list[validated.Tested]] = {"Fitting set": [], "Test set": []}
    for row, own in zip(rows, pushed, strict=True):
        if own.verdict != "unreliable":
            parts["Test set" if row["part"] == "testing" else "Fitting set"].append(_tested(row, own))
    testing = parts["Test set"]
    groups = {
        **parts,
        "Test set, rectangular": [column for column in testing if not column.circular],
        "Test set, circular": [column for column in testing if column.circular],
    }
    header = "", "Columns", "Mean error", "Bias", "Ratios", "Trend for each 0.1 of N/(fc·A)", "Mode right"
    hourglass = np.array([own.hourglass for own in pushed])
    quality = (
        f"{len(rows) - sum(map(len, parts.values()))} runs were unreliable. Hourglass work is over 10 % in "
        f"{np.sum(hourglass > 0.1)} of {len(rows)} runs, and {hourglass.max():.0%} at most."
    )
    high = [
        f"{c.name} ({c.computed / c.measured:.2f})"
        for own in parts.values()
        for c in own
        if c.computed > 1.2 * c.measured
    ]
    doubted = [row | {"axial": f"-{row['axial']}"} for row in rows if row["id"] in PULLED]
    pulled = pushed_with(map(column_scenario, doubted))
    ratios = [
        f"{row['name']} gives {own.peak / 1e3 / float(row['peak_shear']):.2f}"
        for row, own in zip(doubted, pulled, strict=True)
    ]
    above = f"Above 1.2: {'; '.join(high) or 'none'}. Under axial tension, {' and '.join(ratios)}."
    publish(
        PAGE,
        "columns",
        table(header, [_line(*group) for group in groups.items()]),
        quality,
        above,
        _draw(parts),
    )
    limits = [
        (name, "{:.4g} to {:.4g}".format(*(value * scale for value in validated.tested_range(key))))
        for name, key, scale in (
            ("Depth or diameter, mm", "depth", 1e3),
            ("Concrete, MPa", "strength", 1e-6),
            ("N / (fc·A)", "axial_ratio", 1),
            ("Shear span over depth", "shear_span", 1),
        )
    ]
    publish(PAGE, "range", table(("Columns of the test set", "Range"), limits))


def _as_tested(case: impactsim.Scenario) -> Strengths:
    return strengths_of(impactsim.with_values(case, {"assessment.materials": "tested"}))


def shear_limit(case: impactsim.Scenario) -> float:
    """The force that `assess` would allow a member without stirrups, were it unlike any test."""
    return capped(_as_tested(impactsim.with_values(case, {LAW: "damage"})), 1e9)[0]


def _design_force(case: impactsim.Scenario, pushed: Pushed) -> float:
    """The design capacity, as `assess` finds it for a push with tested materials."""
    strengths = _as_tested(case)
    factors = factors_of(Member(strengths.mean), 0.0, pushed.shear, Assessment().reliability_index)
    return capped(strengths, pushed.peak / max(math.prod(factor.value for factor in factors), 1.0))[0]


def design() -> None:
    """Run `statistics` first: its scatter is in these capacities."""
    rows = column_rows("testing")
    cases = [column_scenario(row) for row in rows]
    measured = [float(row["peak_shear"]) * 1e3 for row in rows]
    groups = {"sound": list(zip(cases, pushed_with(cases), measured, strict=True))}
    for own in with_own_error(DEFAULT_LAW):
        groups.setdefault(group_of(own.test), []).append((own.test.scenario, own.pushed, own.test.measured))
    lines = []
    for group, tests in groups.items():
        ratio = np.array([_design_force(case, pushed) / force for case, pushed, force in tests])
        errors = [validated.model_error(DEFAULT_LAW, shear, group) for shear in (True, False)]
        lines.append(
            (
                errors[0].members.capitalize(),
                *(f"{error.median:.3f}, {error.variation:.3f}" for error in errors),
                f"{np.sum(ratio <= 1)} of {len(ratio)}",
                f"{ratio.mean():.2f}, {ratio.max():.2f}",
            )
        )
    header = (
        "Test set",
        "μθ, Vθ in shear",
        "In other modes",
        "Carried their design capacity",
        "Design over test: mean, most",
    )
    slender = computed("slender_beams")
    carried = sum(_design_force(own.test.scenario, own.pushed) <= own.test.measured for own in slender)
    limits = np.array([shear_limit(own.test.scenario) / own.test.measured for own in slender])
    every = (
        f"Of all {len(slender)} slender beams without stirrups, fitting series included, {carried} carried "
        f"their design capacity. {np.sum(limits <= 1)} carried the limit of the next section."
    )
    publish("assess.md", "design", table(header, lines), every)


def _by_section(case: impactsim.Scenario) -> float:
    return SectionMethod(under_any_axial(case)).capacity(case.loads.axial).static


def sections() -> None:
    rows = column_rows()
    found = run_cached(_by_section, [column_scenario(row) for row in rows])
    ratio = np.array(found) / [float(row["peak_shear"]) * 1e3 for row in rows]
    high = [
        f"{row['series']}, {row['name']} ({own:.2f})"
        for row, own in zip(rows, ratio, strict=True)
        if own > 1.15
    ]
    publish(
        PAGE,
        "sections",
        f"Over all {len(rows)} columns, the section method gives {ratio.mean():.2f} of the test "
        "on average, from "
        f"{ratio.min():.2f} to {ratio.max():.2f}. Above 1.15: {'; '.join(high) or 'none'}.",
    )
