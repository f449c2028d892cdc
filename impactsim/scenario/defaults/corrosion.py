"""Defaults of a patch: what the losses of steel do to bars, stirrups and cover."""

from impactsim.base.errors import FieldPath, InputError
from impactsim.scenario import resolved
from impactsim.scenario.corrosion import attack, inspection
from impactsim.scenario.corrosion.cover import split_cover, splitting_by_face
from impactsim.scenario.fields import fill, replaced
from impactsim.scenario.resolved import complete
from impactsim.scenario.schema import BarFactors, LayerFactors, Patch
from impactsim.scenario.schema.readings import Readings


def bar_factors(given: BarFactors | None, loss: float, pitting: float) -> resolved.BarFactors:
    """What a mass loss leaves of a bar, where no factor is given. Its deepest pit sets the area."""
    return complete(
        resolved.BarFactors,
        given or BarFactors(),
        area=float(attack.area_factor(loss, pitting)),
        strength=1.0,
        modulus=1.0,
        ductility=attack.ductility_factor(loss),
        bond=attack.bond_factor(loss),
    )


def _with_losses(patch: Patch, column: resolved.Column, field: FieldPath) -> Patch:
    """The patch with the mass losses that its readings give."""
    if not column.bars:
        for key in Readings.model_fields:
            if getattr(patch, key) and key != "spalled":
                raise InputError("there are no bars to lose mass. Add bars, or give layers", (*field, key))
        return patch
    return replaced(
        patch,
        mass_loss=inspection.bar_loss(patch, inspection.attacked_bars(column, patch.faces), field),
        stirrup_mass_loss=inspection.stirrup_loss(patch, column.stirrups, field),
    )


def resolve_patch(patch: Patch, column: resolved.Column, field: FieldPath, forecast: bool) -> resolved.Patch:
    """The patch with its layers, and its factors on bars and stirrups."""
    layered = patch.layer_a is not None or patch.layer_b is not None
    factors = patch.bar_factors or patch.stirrup_factors or patch.section_factors
    read = any(getattr(patch, key) is not None for key in Readings.model_fields)
    if not (layered or factors or read or forecast):
        problem = "how far has it corroded? Give `mass_loss`, `bar_diameter` or `crack_width`, or `layer_a`"
        raise InputError(problem, field)
    patch = _with_losses(patch, column, field)
    loss, stirrup_loss, pitting = patch.mass_loss or 0.0, 0.0, patch.pitting or attack.PITTING
    if column.bars and (loss or patch.stirrup_mass_loss):
        on_bars = attack.attack_depth(loss, inspection.attacked_bars(column, patch.faces).diameter)
        on_stirrups = 0.0
        if ties := column.stirrups:
            stirrup_loss = float(attack.mass_loss_at(on_bars, ties.diameter))
            stirrup_loss = stirrup_loss if patch.stirrup_mass_loss is None else patch.stirrup_mass_loss
            on_stirrups = attack.attack_depth(stirrup_loss, ties.diameter)
        if not layered:
            if patch.layer_factors is None:
                patch = fill(patch, splitting=splitting_by_face(column, patch, on_bars, on_stirrups))
            depth, left = split_cover(column, patch, on_bars, on_stirrups)
            patch = fill(patch, layer_a=depth, layer_factors=LayerFactors(strength=left, modulus=left))
        patch = fill(patch, pitting=pitting)
    like_bars = patch.bar_factors if patch.stirrup_mass_loss is None else None
    stirrups = bar_factors(patch.stirrup_factors or like_bars, stirrup_loss, pitting)
    patch = complete(resolved.Patch, patch, layer_a=0.0, layer_b=0.0, layer_factors=LayerFactors())
    return replaced(
        patch, bar_factors=bar_factors(patch.bar_factors, loss, pitting), stirrup_factors=stirrups
    )
