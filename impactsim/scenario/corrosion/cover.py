"""How far rust has split the cover. `on_bars` and `on_stirrups` are their losses of radius."""

import math

from impactsim.scenario.corrosion import attack
from impactsim.scenario.corrosion.inspection import attacked_bars
from impactsim.scenario.cross_section import NORMALS, CrossSection
from impactsim.scenario.resolved import Column
from impactsim.scenario.schema.corrosion import Patch, Splitting
from impactsim.scenario.ties import spacing_at


def _strains(column: Column, patch: Patch, on_bars: float, on_stirrups: float) -> tuple[float, float]:
    """The cover's mean strain by the rust of the attacked bars, and by that of the stirrups."""
    return (
        attack.splitting_strain(on_bars, attacked_bars(column, patch.faces).per_width),
        attack.splitting_strain(on_stirrups, 1 / spacing_at(column, min(patch.at, column.length))),
    )


def split_cover(column: Column, patch: Patch, on_bars: float, on_stirrups: float) -> tuple[float, float]:
    """The depth of the cover that rust has split, and the share of its strength that is left.

    Bars split it down to their centres, and stirrups only what lies outside the bars.
    """
    bars, (along, across) = attacked_bars(column, patch.faces), _strains(column, patch, on_bars, on_stirrups)
    depth = bars.depth - (bars.depth - bars.cover) * (across / (along + across) if across else 0.0)
    # One layer stands for both. It loses what the two lose together, so that more rust never leaves more.
    outer, inner = (1 - attack.cracked_cover_factor(strain) for strain in (along + across, along))
    lost = outer * bars.cover + inner * (bars.depth - bars.cover)
    depth = max(depth, lost / outer) if outer else depth
    return min(depth, min(column.section.outline) / 3), 1 - lost / depth


def splitting_by_face(column: Column, patch: Patch, on_bars: float, on_stirrups: float) -> Splitting | None:
    """Each face's strain over that behind `split_cover`; or None if they are all the same.

    Only its own bars split a face. They all lose the same share of their mass, so thin ones make less rust.
    """
    section, thickest = CrossSection(column), attacked_bars(column, patch.faces).diameter
    if section.circular or not on_bars or not any(bar.faces & set(patch.faces) for bar in section.bars):
        return None
    along, across = _strains(column, patch, on_bars, on_stirrups)
    multiples = {}
    for face in patch.faces:
        bars = sum(bar.diameter / thickest for bar in section.bars if face in bar.faces)
        length = section.width if NORMALS[face][0] else section.depth
        multiples[face] = (attack.splitting_strain(on_bars, bars / length) + across) / (along + across)
    if all(math.isclose(own, 1, abs_tol=1e-3) for own in multiples.values()):
        return None
    return Splitting(**{face: round(own, 3) for face, own in multiples.items()})
