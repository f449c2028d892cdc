"""Defaults of the column: its section, materials and steel."""

import math

from impactsim.base.errors import FieldPath, InputError
from impactsim.scenario import resolved
from impactsim.scenario.codes import grades
from impactsim.scenario.defaults.bars import resolve_bars, sized
from impactsim.scenario.fields import fill, replaced
from impactsim.scenario.resolved import complete
from impactsim.scenario.schema import (
    Column,
    Concrete,
    Section,
    Steel,
)

ULTIMATE_STRAIN = 0.1  # of steel that hardens or corrodes, where none is given


def accidental_eccentricity(length: float, depth: float) -> float:
    """The accidental eccentricity ea of SP 63.13330, in m."""
    return max(depth / 30, length / 600, 0.01)


def resolve_column(column: Column, axial: float) -> resolved.Column:
    """The column with every default filled in."""
    section = _section(column.section)
    concrete, depth = resolve_concrete(column.concrete, ("column", "concrete")), section.outline[1]
    if column.bars and column.steel is None:
        raise InputError("the bars need it. Add `steel: {yield_strength: 435 MPa}`", ("column", "steel"))
    steel = column.steel and resolve_steel(column.steel, concrete.values, ("column", "steel"))
    stirrups = column.stirrups and sized(column.stirrups, ("column", "stirrups"))
    bars = resolve_bars(column, section, stirrups.diameter or 0.0 if stirrups else 0.0)
    if stirrups:
        if not (steel and bars):
            problem = "stirrups are laid around the bars. Add bars, or remove this"
            raise InputError(problem, ("column", "stirrups"))
        by_class = grades.steel_class(steel.grade, str(steel.values)).in_stirrups if steel.grade else None
        own = steel.yield_strength or 0.0
        strength = min(by_class or own, own)
        stirrups = complete(resolved.Stirrups, stirrups, yield_strength=strength)
    column = replaced(
        column, section=section, concrete=concrete, steel=steel, bars=bars, stirrups=stirrups, cover=None
    )
    bow = accidental_eccentricity(column.length, depth) if axial > 0 else 0.0
    return complete(resolved.Column, column, imperfection=bow)


def _section(section: Section) -> resolved.Section:
    section = fill(section, shape="circle" if section.diameter else "rectangle")
    needed = ("diameter",) if section.shape == "circle" else ("width", "depth")
    for key in ("width", "depth", "diameter"):
        if (getattr(section, key) is None) == (key in needed):
            problem = f"a {section.shape} is given by its {' and '.join(needed)}"
            fix = "Add it" if key in needed else "Remove this key"
            raise InputError(f"{problem}. {fix}", ("column", "section", key))
    section = complete(resolved.Section, section)
    if section.wall and section.wall > 0.45 * min(section.outline):
        raise InputError(
            "this leaves no hollow. Make it thinner, or remove it", ("column", "section", "wall")
        )
    return section


def resolve_concrete(concrete: Concrete, field: FieldPath) -> resolved.Concrete:
    """The concrete with all its properties, from a class, a strength or cores."""
    if (late := concrete.long_term) and late.loaded_at and late.loaded_at > late.age:
        raise InputError(
            "this is later than `age`. Give the age at which the load came",
            (*field, "long_term", "loaded_at"),
        )
    if concrete.cores and concrete.grade:
        raise InputError("the cores give the strength. Remove them, or `class`", (*field, "cores"))
    if concrete.cores:
        mean = math.fsum(concrete.cores) / len(concrete.cores)
        if not math.isclose(concrete.strength or mean, mean):
            raise InputError("the cores give the strength. Remove them, or `strength`", (*field, "cores"))
        concrete = fill(concrete, strength=mean)
    if concrete.grade:
        concrete = fill(concrete, values=grades.usual_values(concrete.grade))
        try:
            values = grades.concrete_class(str(concrete.grade), str(concrete.values))
        except ValueError as error:
            raise InputError(str(error), (*field, "class")) from None
        concrete = fill(concrete, **values._asdict())
    elif concrete.cores and concrete.values not in (None, "mean"):
        raise InputError("cores are measured strengths. Remove this", (*field, "values"))
    elif specified := grades.stated_characteristic(concrete.strength or 0.0, None, concrete.values):
        concrete = fill(concrete, **grades.from_characteristic(specified, str(concrete.values))._asdict())
    if not (strength := concrete.strength):
        if not concrete.can_fail and concrete.modulus:
            return complete(
                resolved.Concrete, concrete, strength=0.0, tensile_strength=0.0, fracture_energy=0.0
            )
        raise InputError("this is missing. Give `strength: 30 MPa` or `class: B25`", (*field, "strength"))
    defaults = grades.from_strength(strength)._asdict()
    concrete = complete(
        resolved.Concrete, concrete, **defaults, fracture_energy=grades.fracture_energy(strength)
    )
    if concrete.tensile_strength > 0.5 * strength:
        problem = "this is more than half the compressive strength. Check the value and its unit"
        raise InputError(problem, (*field, "tensile_strength"))
    return concrete


def resolve_steel(steel: Steel, values: str | None, field: FieldPath) -> resolved.Steel:
    """The steel with all its properties, from a class or a strength."""
    if steel.grade:
        steel = fill(steel, values=values or grades.usual_values(steel.grade))
        try:
            given = grades.steel_class(str(steel.grade), str(steel.values))
        except ValueError as error:
            raise InputError(str(error), (*field, "class")) from None
        steel = fill(steel, yield_strength=given.yield_strength, ultimate_strain=given.ultimate_strain)
        steel = fill(steel, compressive_strength=given.compressive_strength)
    if steel.yield_strength is None:
        problem = "this is missing. Give `yield_strength: 435 MPa` or `class: A500`"
        raise InputError(problem, (*field, "yield_strength"))
    if steel.ultimate_strength is None:
        return complete(resolved.Steel, steel)
    if steel.ultimate_strength < steel.yield_strength:
        raise InputError("this is below the yield strength. Raise it", (*field, "ultimate_strength"))
    return complete(resolved.Steel, steel, ultimate_strain=ULTIMATE_STRAIN)
