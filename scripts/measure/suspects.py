"""What the law, the bond, the element, the mesh and the support each do to a member's peak."""

from collections.abc import Callable
from typing import Any

import numpy as np

import impactsim
from impactsim.base.law_names import DEFAULT_LAW
from impactsim.fe.analysis.run import Run
from impactsim.fe.analysis.summary import summarise
from impactsim.fe.model.build import build_model
from impactsim.scenario.resolve import resolve
from impactsim.structure.member import Member
from impactsim.structure.mesh.grid import generate
from impactsim.structure.mesh.solid import Solid
from measure import series
from measure.cache import run_cached
from measure.columns import column_rows, column_scenario
from measure.ladder import CONTENDERS, MEMBERS, blind_tests, changed, errors, left_out, peaks
from measure.pages import publish, table
from measure.pushes import LAW, push

BEAMS = 9, 57, 122, 188, 271, 314, 347, 384  # rows of the fitting series
COLUMNS = "4", "36", "88", "106", "140", "151", "154", "244", "265", "305"  # likewise, by their id
BEST_BOND = {DEFAULT_LAW: "perfect", "damage": "slip", "cdpm2": "perfect"}  # by the `suspects`
JITTER = 0.2  # of the least distance to the next plane


def jittered(member: Member) -> Solid:
    """The member's mesh, with its inner nodes moved at random in the plane of impact."""
    solid = generate(member)
    x, y, z = solid.nodes.T
    shortest = np.full((len(x), 3), np.inf)
    for corner in solid.cells.T:
        np.minimum.at(shortest, corner, solid.sizes)
    held = np.array([0, member.length, *(support.at for support in member.supports)])
    free = np.abs(z[:, None] - held).min(axis=1) > 1e-6
    inner = member.inset(x, y) > 0.01 * member.depth if member.circular else np.abs(x) < 0.499 * member.depth
    line = np.unique(solid.nodes[:, ::2].round(7), axis=0, return_inverse=True)[1]
    moves = JITTER * np.random.default_rng(0).uniform(-1, 1, (line.max() + 1, 3))[line] * shortest
    moves[:, 0] = moves[:, 0] / shortest[:, 0] * shortest[:, : 1 + member.circular].min(axis=1) * inner
    return Solid(solid.nodes + moves * [1, 0, 1] * free[:, None], solid.cells)


def _on_a_jittered_mesh(case: impactsim.Scenario) -> float:
    member = Member.of(case)
    result = summarise(Run(build_model(member, jittered(member))).finish())
    return np.nan if result.verdict == "unreliable" else result.peak_force


def _each(
    cases: list[impactsim.Scenario], values: Callable[[impactsim.Scenario], dict[str, Any]]
) -> np.ndarray:
    return peaks([impactsim.with_values(case, values(case)) for case in cases], {})


def on_bearings(case: impactsim.Scenario, length: float | None = None) -> dict[str, Any]:
    length = min(length or case.column.section.depth / 4, 2 * case.column.supports[0].at)
    return {
        "column.supports": [
            {"at": own.at, "type": "roller", "length": length} for own in case.column.supports
        ]
    }


MESHES: dict[str, Callable[[list[impactsim.Scenario]], np.ndarray]] = {
    "Half the element size": lambda cases: _each(
        cases, lambda case: {"mesh.size": resolve(case).mesh.size / 2}
    ),
    "An even mesh": lambda cases: peaks(cases, {"mesh.graded": False}),
    "A jittered mesh": lambda cases: np.array(run_cached(_on_a_jittered_mesh, cases)),
    "Eight points in an element": lambda cases: peaks(cases, {"mesh.element": "eight-point"}),
}
OTHERS = {
    "Bond that slips": lambda cases: peaks(cases, {"column.bond": "slip"}),
    "Bearings on the far face": lambda cases: _each(cases, on_bearings),
}


def _beams() -> list[series.Test]:
    return [test for test in series.tests_of("slender_beams") if test.row["row"] in BEAMS]


def _columns() -> list[impactsim.Scenario]:
    return [column_scenario(row) for row in column_rows("quick", "fitting") if row["id"] in COLUMNS]


def suspects() -> None:
    tests = _beams()
    variants = {"None": lambda cases: peaks(cases, {}), **OTHERS, **MESHES}
    del variants["Half the element size"]  # `mesh_changes` has it for the default law; it takes long

    def cell(run: Callable[..., np.ndarray], law: str) -> str:
        ratio = run(changed((test.scenario for test in tests), {LAW: law})) / [
            test.measured for test in tests
        ]
        return f"{np.nanmean(ratio):.2f} ± {np.nanstd(ratio):.2f}{left_out(ratio)}"

    rows = [(name, *(cell(run, law) for law in CONTENDERS)) for name, run in variants.items()]
    publish("validation.md", "suspects", table(("Change", *(f"`{law}`" for law in CONTENDERS)), rows))


def best_supports() -> None:
    """The test sets that lay on bearings, with each law on bearings too and with the bond that suits it."""
    rows = []
    for name, (source, tied) in list(MEMBERS.items())[:3]:
        tests = blind_tests(source, tied)
        plates = (test.row.get("support_plate", 0) / 1e3 for test in tests)
        cases = [
            impactsim.with_values(test.scenario, on_bearings(test.scenario, plate))
            for test, plate in zip(tests, plates, strict=True)
        ]
        forces = [test.measured for test in tests]
        found = (peaks(cases, {LAW: law, "column.bond": BEST_BOND[law]}) for law in CONTENDERS)
        rows.append((f"{name}, {len(tests)}", *(errors(own / forces) for own in found)))
    publish(
        "validation.md", "best-supports", table(("On bearings", *(f"`{law}`" for law in CONTENDERS)), rows)
    )


def _spread(change: np.ndarray) -> str:
    extremes = f"{np.nanmin(change):+.0%} to {np.nanmax(change):+.0%}"
    return f"{np.nanmean(np.abs(change)):.1%} ({extremes}){left_out(change)}"


def mesh_changes() -> None:
    members = {
        "slender beams, fitting": [test.scenario for test in _beams()],
        "slender beams, test": [test.scenario for test in blind_tests("slender_beams", None)[::4]],
        "PEER columns, fitting": _columns(),
        "columns in shear, test": [test.scenario for test in blind_tests("shear_columns", None)],
    }
    groups = [changed(own, {LAW: DEFAULT_LAW}) for own in members.values()]
    rows = [
        (name, *(_spread(run(cases) / peaks(cases, {}) - 1) for cases in groups))
        for name, run in MESHES.items()
    ]
    runs = [run_cached(push, cases) for cases in groups]
    for name, key in (("Hourglass work at the peak", "hourglass_at_peak"), ("And at the end", "hourglass")):
        shares = [[getattr(own, key) for own in group] for group in runs]
        rows.append((name, *(f"{np.mean(own):.0%} (at most {np.max(own):.0%})" for own in shares)))
    header = "Change in the peak", *(f"{len(own)} {name}" for name, own in members.items())
    publish("validation.md", "mesh-changes", table(header, rows))


def finer_by_span() -> None:
    """What half the element size does to every beam without stirrups in the test sets."""
    slender = blind_tests("slender_beams", None)
    spans = [test.row["shear_span"] / test.row["effective_depth"] for test in slender]
    groups = {
        "Short spans": blind_tests("short_beams", False),
        "Slender, up to 3.75 effective depths": [t for t, a in zip(slender, spans, strict=True) if a < 3.75],
        "Slender, longer": [t for t, a in zip(slender, spans, strict=True) if a >= 3.75],
        "All slender beams": slender,
    }
    rows = []
    for name, tests in groups.items():
        cases = changed((test.scenario for test in tests), {LAW: DEFAULT_LAW})
        forces = [test.measured for test in tests]
        default, half = peaks(cases, {}) / forces, MESHES["Half the element size"](cases) / forces
        cells = (f"{errors(own)}, mean {np.nanmean(own):.2f}" for own in (default, half))
        rows.append((f"{name}, {len(tests)}", *cells, _spread(half / default - 1)))
    header = "Beams without stirrups", "Error on the default size", "On half of it", "Change in the peak"
    publish("validation.md", "finer", table(header, rows))


def coarse_meshes() -> None:
    """The evidence for `fineness.FEWEST_IN_DEPTH`."""
    groups, rows = ([test.scenario for test in _beams()], _columns()), []
    for count in (6, 5, 4, 3, 2, 1):

        def coarse(case: impactsim.Scenario, count: int = count) -> dict[str, Any]:
            return {"mesh.size": Member.of(case).depth / count}

        rows.append((count, *(_spread(_each(cases, coarse) / peaks(cases, {}) - 1) for cases in groups)))
    publish("meshes.md", "coarse", table(("Depth over element size", "Slender beams", "Columns"), rows))
