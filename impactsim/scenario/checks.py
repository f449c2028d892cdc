"""Checks that the parts of a resolved scenario fit together."""

import math

from impactsim.base.errors import FieldPath, InputError
from impactsim.scenario import units
from impactsim.scenario.corrosion.inspection import attacked_bars, bar_loss, stirrup_loss
from impactsim.scenario.cross_section import CrossSection
from impactsim.scenario.resolved import Column, Scenario, Transverse
from impactsim.scenario.schema import FACES
from impactsim.scenario.schema.life import Inspection
from impactsim.scenario.schema.readings import Readings
from impactsim.scenario.supports import check_supports, restraints_of
from impactsim.scenario.ties import check_stirrups
from impactsim.scenario.units import mm


def heights_of(load: Transverse) -> tuple[float, ...]:
    """The heights at which a transverse load acts."""
    return tuple(sorted(load.at)) if isinstance(load.at, tuple) else (load.at,)


def check_fit(scenario: Scenario) -> None:
    """Refuse a scenario whose parts do not fit together."""
    width, depth = scenario.column.section.outline
    _check_bars(scenario.column, width, depth)
    check_stirrups(CrossSection(scenario.column))
    check_supports(scenario.column, depth, scenario.loads.axial)
    _check_laps(scenario.column)
    _check_patches(scenario, width, depth)
    for index, hit in enumerate(scenario.loads.earlier_hits or ()):
        _check_load(hit, scenario.column, ("loads", "earlier_hits", index, "at"))
    if scenario.loads.transverse:
        _check_load(scenario.loads.transverse, scenario.column, ("loads", "transverse", "at"))
    _check_options(scenario)


def _check_bars(column: Column, width: float, depth: float) -> None:
    circle = column.section.shape == "circle"
    for index, row in enumerate(column.bars):
        field, size = ("column", "bars", index), row.diameter
        deepest = (depth / 2 if circle else depth) - size / 2
        if not size / 2 <= row.depth <= deepest:
            problem = f"the bars lie outside the section. Give {mm(size / 2)} to {mm(deepest)}"
            raise InputError(problem, (*field, "depth"))
        if circle and row.edge:
            raise InputError("a ring of bars has no edge distance. Remove it", (*field, "edge"))
        if row.edge and not size / 2 <= row.edge <= width / 2:
            problem = f"the bars lie outside the section. Give {mm(size / 2)} to {mm(width / 2)}"
            raise InputError(problem, (*field, "edge"))
        room = math.pi * (depth - 2 * row.depth) - size if circle else width - 2 * (row.edge or 0)
        if (row.count - 1) * size > room + 1e-9:
            raise InputError("the bars overlap. Use fewer or thinner bars, or two rows", (*field, "count"))
    section = CrossSection(column)
    if section.wall and any(
        section.inset(b.x, b.y) + b.diameter / 2 > section.wall + 1e-9 for b in section.bars
    ):
        problem = "some bars lie in the hollow. Thicken the wall, or give rows beside the hollow two bars"
        raise InputError(problem, ("column", "bars"))
    if abs(column.imperfection) > column.length / 10:
        raise InputError("this is over a tenth of the length. Check the unit", ("column", "imperfection"))


def _check_laps(column: Column) -> None:
    for index, lap in enumerate(column.laps or ()):
        field = ("column", "laps", index)
        if not column.bars:
            raise InputError("there are no bars to lap. Add bars, or remove this", field)
        if not column.concrete.strength:
            raise InputError("a lap's strength follows from it. Add it", ("column", "concrete", "strength"))
        if lap.end > column.length + 1e-9:
            problem = f"the lap ends at {mm(lap.end)}, beyond the member. Shorten it, or lower `from`"
            raise InputError(problem, (*field, "length"))
        for number, other in enumerate((column.laps or ())[:index]):
            if max(lap.start, other.start) < min(lap.end, other.end) - 1e-9:
                raise InputError(f"this overlaps lap {number}. Move one of them", field)


def _check_patches(scenario: Scenario, width: float, depth: float) -> None:
    for index, patch in enumerate(scenario.corrosion):
        field = ("corrosion", index)
        if patch.at > scenario.column.length:
            problem = f"the patch lies beyond the member. Give 0 to {mm(scenario.column.length)}"
            raise InputError(problem, (*field, "at"))
        thickness = patch.layer_a + patch.layer_b
        for size, pair in ((depth, {"front", "back"}), (width, {"left", "right"})):
            sides = len(pair.intersection(patch.faces))
            if sides * thickness > size + 1e-9:
                problem = (
                    f"the layers, {mm(thickness)} together, are thicker than the section. "
                    f"Keep layer_a + layer_b within {mm(size / sides)}"
                )
                thick = "layer_a" if sides * patch.layer_a > size else "layer_b"
                raise InputError(problem, (*field, thick))
        _check_spall(patch, scenario.column, field)
        if patch.section_factors and patch.section_factors.depth_loss > depth / 3:
            problem = f"this leaves no section. Give at most {mm(depth / 3)}"
            raise InputError(problem, (*field, "section_factors", "depth_loss"))


def _check_load(load: Transverse, column: Column, field: FieldPath) -> None:
    for height in heights_of(load):
        if height > column.length:
            raise InputError(f"the load lies beyond the member. Give 0 to {mm(column.length)}", field)
    rigid = [support.at for support in restraints_of(column) if math.isinf(support.sideways)]
    lost = [z for z in heights_of(load) if any(abs(z - at) < column.length / 200 for at in rigid)]
    if len(lost) > len(heights_of(load)) / 4:  # a load spread along the member may cross one
        raise InputError("the load stands on a support. Move it into the span", field)


def _check_options(scenario: Scenario) -> None:
    mesh, loads = scenario.mesh, scenario.loads
    if loads.least_axial is not None and loads.least_axial > loads.axial:
        raise InputError("the least load comes first, and then the greatest. Swap them", ("loads", "axial"))
    if mesh.unit and not mesh.file:
        raise InputError("this applies only to a mesh file. Remove it", ("mesh", "unit"))
    if mesh.layers == "elements" and mesh.file:
        raise InputError("a mesh file has its elements already. Remove this", ("mesh", "layers"))
    if mesh.unit:
        try:
            units.unit_size(mesh.unit, units.LENGTH)
        except ValueError as error:
            raise InputError(str(error), ("mesh", "unit")) from None
    if scenario.analysis.residual_capacity and not scenario.column.concrete.can_fail:
        raise InputError(
            "elastic concrete has no capacity. Use the default model", ("analysis", "residual_capacity")
        )
    if scenario.fatigue and scenario.fatigue.min_stress >= scenario.fatigue.max_stress:
        raise InputError("this must be below max_stress", ("fatigue", "min_stress"))
    if life := scenario.life:
        exposure, inspection = life.exposure, life.inspection
        if exposure.initial_chloride >= exposure.critical_chloride:
            problem = "this must be below critical_chloride. If it is not, give `initiation: 0`"
            raise InputError(problem, ("life", "exposure", "initial_chloride"))
        if inspection:
            _check_inspection(inspection, scenario)


def _check_inspection(seen: Inspection, scenario: Scenario) -> None:
    field, column = ("life", "inspection"), scenario.column
    faces = scenario.corrosion[0].faces if scenario.corrosion else FACES
    bars = column.bars and bar_loss(seen, attacked_bars(column, faces), field)
    stirrups = stirrup_loss(seen, column.stirrups, field)
    if not (bars or stirrups or seen.layer_a or seen.layer_b or seen.spalled):
        problem = (
            "what was measured? Add a loss, such as `mass_loss`, `bar_diameter`, `crack_width` or `layer_a`. "
            "If there was none, give this age as `exposure.initiation`"
        )
        raise InputError(problem, field)
    _check_spall(seen, column, field)


def _check_spall(seen: Readings, column: Column, field: FieldPath) -> None:
    deepest = min(*column.section.outline, 2 * (column.section.wall or math.inf)) / 3
    if (seen.spalled or 0) > deepest:
        problem = f"this leaves hardly any section. Give at most {mm(round(deepest, 3))}, or check the unit"
        raise InputError(problem, (*field, "spalled"))
