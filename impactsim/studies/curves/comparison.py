"""Sets limit curves against each other."""

import itertools
from typing import NamedTuple

import numpy as np

from impactsim.base.verdicts import FailureMode
from impactsim.capacity.search.points import LimitCurves, Status
from impactsim.studies.curves.by_method import METHODS


class Level(NamedTuple):
    """One condition at one axial load. Forces are by method; ratios are None where undefined."""

    condition: str
    loading: str
    axial: float
    forces: dict[str, float]
    differences: dict[str, float]  # from the last method there is, as a share of it
    losses: dict[str, float]  # to corrosion
    measured_kd: float | None
    estimated_kd: float | None
    mode: FailureMode | None


def compare(curves: LimitCurves) -> list[Level]:
    """The methods side by side, at each axial load that they share."""
    points = {(p.method, p.loading, p.condition, p.axial): p for p in curves.points if p.transverse >= 0}
    methods = [method for method in METHODS if any(key[0] == method for key in points)]
    levels = []
    for condition, loading in itertools.product(("intact", "corroded"), ("static", "dynamic")):
        base = (
            [p for p in curves.select(methods[-1], loading, condition) if not p.is_point_a] if methods else []
        )
        for point in base if methods[-1:] == ["fe"] else base[:: max(len(base) // 8, 1)]:
            found = {m: points.get((m, loading, condition, point.axial)) for m in methods}
            forces = {m: p.transverse for m, p in found.items() if p}
            intact = {
                m: points.get((m, loading, "intact", point.axial)) for m in forces if condition == "corroded"
            }
            static = points.get(("fe", "static", condition, point.axial))
            measured = static and loading == "dynamic" and point.transverse and (point.velocity is None)
            levels.append(
                Level(
                    condition,
                    loading,
                    point.axial,
                    forces,
                    {
                        m: f / point.transverse - 1
                        for m, f in forces.items()
                        if m != point.method and point.transverse
                    },
                    {m: 1 - forces[m] / p.transverse for m, p in intact.items() if p and p.transverse},
                    static.transverse / point.transverse if static and measured else None,
                    static.estimated_kd if static and loading == "dynamic" else None,
                    point.failure_mode,
                )
            )
    return levels


def unsafe_ranges(
    curves: LimitCurves, method: str, loading: str, condition: str
) -> list[tuple[float, float]]:
    """Stretches of axial load in which a method's curve lies above the 3D one's bracket."""
    axial, force = curves.curve(method, loading, condition)
    points = [p for p in curves.select("fe", loading, condition) if loading == "static" or p.velocity is None]
    if not len(axial) or not any(not p.is_point_a for p in points):
        return []
    exact = np.interp(
        axial, [p.axial for p in points], [p.upper or p.transverse for p in points], left=np.inf
    )
    ranges = []
    for above, group in itertools.groupby(zip(axial, force > exact, strict=True), key=lambda pair: pair[1]):
        if above:
            run = [float(level) for level, _ in group]
            ranges.append((run[0], run[-1]))
    return ranges


def findings(curves: LimitCurves) -> list[str]:
    """What an engineer must not overlook, in sentences."""
    notes = []
    for method, condition, loading in itertools.product(
        METHODS[:2], ("intact", "corroded"), ("static", "dynamic")
    ):
        for low, high in unsafe_ranges(curves, method, loading, condition):
            where = (
                f"at N = {low / 1e3:.0f}" if low == high else f"from N = {low / 1e3:.0f} to {high / 1e3:.0f}"
            )
            curve = f"the {method} {loading} curve of the {condition} column"
            notes.append(f"Unsafe: {curve} lies above the 3D one {where} kN.")
    intact = {(p.loading, p.axial): p for p in curves.points if p.method == "fe" and p.condition == "intact"}
    for p in curves.points:
        if p.method == "fe" and p.status in (Status.UNRELIABLE, Status.NOT_MONOTONIC):
            notes.append(f"3D, {p.condition}, {p.loading}, N = {p.axial / 1e3:.0f} kN: {p.note}.")
        twin = intact.get((p.loading, p.axial)) if p.method == "fe" and p.condition == "corroded" else None
        if twin and (p.velocity or p.transverse) > 1.03 * (twin.upper_velocity or twin.upper or np.inf):
            notes.append(
                f"At N = {p.axial / 1e3:.0f} kN the corroded column's {p.loading} 3D capacity "
                "is above the intact one's. Use the lower."
            )
    return notes + _damage_notes(curves)


def _damage_notes(curves: LimitCurves) -> list[str]:
    """One sentence for each kind of damage that the 3D curves' survivors have, with its axial loads."""
    loads: dict[tuple[str, str], list[str]] = {}
    for point in curves.points:
        if point.damage:
            loads.setdefault((point.condition, point.damage), []).append(f"{point.axial / 1e3:.0f} kN")
    return [
        f"Under the hardest hit that the {condition} column survives at N = {', '.join(own)}, {damage}."
        for (condition, damage), own in loads.items()
    ]
