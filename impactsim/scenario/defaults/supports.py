"""The supports that a column's bent and footing stand for."""

import math

import numpy as np

from impactsim.base.errors import InputError
from impactsim.scenario import resolved
from impactsim.scenario.bent import top_of
from impactsim.scenario.checks import heights_of
from impactsim.scenario.fields import replaced
from impactsim.scenario.footing import base_springs
from impactsim.scenario.schema import Bent, Support
from impactsim.scenario.supports import given_supports
from impactsim.scenario.units import mm

_SOFTEST = 1e3  # N/m or N·m/rad; a softer spring is rounding


def _check_bent(bent: Bent, column: resolved.Column) -> None:
    depth, elastic = column.section.outline[1], isinstance(bent.bearings, float)
    mistakes = [
        (bent.struck > bent.columns, "struck", f"the bent has no such column. Give 1 to {bent.columns}"),
        (
            bent.columns > 1 and not bent.spacing,
            "spacing",
            "this is missing. Add it, between the columns' axes",
        ),
        (bent.columns == 1 and bent.spacing, "spacing", "one column has none. Remove it"),
        (bent.spacing and bent.spacing <= depth, "spacing", f"the columns overlap. Give over {mm(depth)}"),
        (
            bent.bearings == "fixed" and not bent.deck_mass,
            "deck_mass",
            "on fixed bearings the deck sways with the bent. Add the mass that it carries",
        ),
        (
            bent.bearings != "fixed" and bent.deck_mass,
            "deck_mass",
            "the deck's mass counts only with `bearings: fixed`. Add that, or remove this",
        ),
        (
            elastic and not bent.deck_stiffness,
            "deck_stiffness",
            "elastic bearings help only as far as the deck is held. Add this, or use `bearings: sliding`",
        ),
        (
            bent.bearings == "sliding" and bent.deck_stiffness,
            "deck_stiffness",
            "sliding bearings pass no force. Give `bearings`, or remove this",
        ),
    ]
    for applies, key, problem in mistakes:
        if applies:
            raise InputError(problem, ("column", "bent", key))


def _on_springs(at: float, sideways: float, turning: float, mass: float) -> Support:
    stiffness, rotational = (float(f"{own:.4g}") if own > _SOFTEST else None for own in (sideways, turning))
    return Support.model_construct(
        at=at,
        type="spring" if stiffness else "free",
        stiffness=stiffness,
        rotational_stiffness=rotational,
        mass=float(f"{mass:.4g}"),
    )


def with_derived_supports(
    column: resolved.Column, load: resolved.Transverse | None, axial: float
) -> resolved.Column:
    """The column with the springs of its `footing` and its `bent`, in place of any support at those ends."""
    angle = (load.angle or 0.0) if load else 0.0
    direction, derived = np.array([math.cos(angle), math.sin(angle)]), []
    if footing := column.footing:
        if footing.length < column.section.outline[1] or footing.width < column.section.outline[0]:
            raise InputError("this is smaller than the column. Check its units", ("column", "footing"))
        lever = max(float(np.mean(heights_of(load))) if load else column.length / 2, column.length / 20)
        mass = column.concrete.density * footing.length * footing.width * footing.thickness
        derived.append(_on_springs(0.0, *base_springs(footing, direction, lever), mass))
    if column.bent:
        _check_bent(column.bent, column)
        derived.append(_on_springs(column.length, *top_of(column, column.bent, direction, axial)))
    if not derived:
        return column
    kept = [own for own in given_supports(column) if all(abs(own.at - new.at) > 1e-6 for new in derived)]
    return replaced(column, supports=tuple(sorted([*kept, *derived], key=lambda own: own.at)))
