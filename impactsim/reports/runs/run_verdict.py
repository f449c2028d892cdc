"""A verdict in plain words."""

from impactsim.base.verdicts import Verdict
from impactsim.fe.result import Result

NO_DESIGN_VERDICT = "This is no design verdict. For one, use `impactsim assess`."


def verdict_lines(result: Result) -> list[str]:
    """A run's outcome in a few sentences, with the verdict first."""
    lines, finer = _verdict(result), dict(result.convergence or {})
    if result.residual_axial_capacity is not None and result.initial_axial_capacity is not None:
        lines.append(
            f"It still carries {result.residual_axial_capacity / 1e3:.0f} of "
            f"{result.initial_axial_capacity / 1e3:.0f} kN: "
            f"a damage index of {result.damage_index:.2f}, which is {result.damage_band}."
        )
    if result.verdict != Verdict.UNRELIABLE and result.complete:
        lines.append(f"{result.strengths} {NO_DESIGN_VERDICT}".strip())
    if finer:
        size, verdict = finer.pop("mesh_size"), finer.pop("verdict").replace("_", " ")
        changes = "".join(f"; {name.replace('_', ' ')} {change:+.1%}" for name, change in finer.items())
        lines.append(f"On a mesh of {size * 1e3:g} mm: {verdict}{changes}.")
    return lines


def _verdict(result: Result) -> list[str]:
    if result.verdict == Verdict.UNRELIABLE:
        return ["No verdict: the numerics cannot be trusted.", f"Cause: {result.reason}."]
    if result.verdict != Verdict.SURVIVED:
        when = (
            " under its axial load, before any impact"
            if result.verdict == Verdict.FAILED_UNDER_PRELOAD
            else ""
        )
        mode = str(result.failure_mode).replace("_", " ")
        peak = [] if when else [f"The peak force was {result.peak_force / 1e3:.1f} kN."]
        return [
            f"The column fails{when}. Mode: {mode}.",
            f"{result.reason[:1].upper()}{result.reason[1:]}.",
            *peak,
        ]
    if not result.complete:
        return [
            "No verdict: the run was cut short before its outcome was known.",
            f"Until then the column had deflected {result.largest_deflection * 1e3:.2f} mm under "
            f"{result.peak_force / 1e3:.1f} kN, which is not its capacity.",
            "Remove or lengthen `analysis.duration`; in a push, raise `push.to`.",
        ]
    used = result.largest_deflection / result.deflection_limit
    deflects = (
        f"It deflects up to {result.largest_deflection * 1e3:.2f} mm under a peak force of "
        f"{result.peak_force / 1e3:.1f} kN: {used:.0%} of the limit of "
        f"{result.deflection_limit * 1e3:.0f} mm."
    )
    residual = result.residual_displacement
    stays = "" if residual is None else f" At the load, {residual * 1e3:.2f} mm remains."
    return [
        "The column survives.",
        deflects + stays,
        "It may fail well before that limit.",
    ]
