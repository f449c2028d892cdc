"""Defaults of jackets, and whether they can be built."""

from impactsim.base.errors import FieldPath, InputError
from impactsim.scenario import resolved
from impactsim.scenario.defaults.bars import sized
from impactsim.scenario.defaults.column import resolve_concrete, resolve_steel
from impactsim.scenario.fields import fill, replaced
from impactsim.scenario.resolved import complete
from impactsim.scenario.schema import BarRow, Concrete, Jacket, Scenario, Steel, Stirrups
from impactsim.scenario.units import mm

NEW_CONCRETE, NEW_BARS, CASING_STRENGTH = "C35/45", "B500B", 355e6
CARBON_PLY = {"thickness": 0.333e-3, "plies": 1, "modulus": 230e9, "effective_strain": 0.008}
COVER = 0.025  # m, clear to a jacket's stirrups
_KEYS = {
    "concrete": {"thickness", "concrete", "steel", "bars", "stirrups"},
    "steel": {"thickness", "steel"},
    "frp": set(CARBON_PLY),
    "patch": {"concrete"},
}


def _cage(jacket: Jacket, column: resolved.Column, values: str, field: FieldPath) -> Jacket:
    steel = resolve_steel(jacket.steel or Steel(grade=NEW_BARS), values, (*field, "steel"))
    ties = sized(jacket.stirrups or Stirrups(diameter=0.01, spacing=0.1), (*field, "stirrups"))
    bars = sized(jacket.bars or BarRow(count=8, diameter=0.016), (*field, "bars"))
    if (
        ties.legs
        or ties.legs_across
        or ties.diamond
        or ties.zones
        or bars.edge
        or bars.face
        or ties.type != "hoops"
    ):
        raise InputError(
            "a jacket has one ring of bars and plain hoops. Give only their sizes and spacing", field
        )
    if column.section.shape == "rectangle" and (bars.count < 4 or bars.count % 2):
        raise InputError("only an even number from 4 up spreads round a rectangle", (*field, "bars", "count"))
    size = bars.diameter or 0.0
    depth = bars.depth or (COVER if bars.cover is None else bars.cover) + (ties.diameter or 0.0) + size / 2
    if depth + size / 2 > (jacket.thickness or 0.0):
        problem = (
            f"the jacket is thinner than its bars and their cover. Make it {mm(depth + size / 2)} or more"
        )
        raise InputError(problem, (*field, "thickness"))
    return replaced(
        jacket,
        steel=steel,
        bars=complete(resolved.BarRow, replaced(bars, cover=None), depth=depth),
        stirrups=complete(resolved.Stirrups, ties, yield_strength=steel.yield_strength),
    )


def _jacket(jacket: Jacket, column: resolved.Column, field: FieldPath) -> resolved.Jacket:
    own, values = _KEYS[jacket.type], column.concrete.values or "mean"
    for key in sorted(set().union(*_KEYS.values()) - own):
        if getattr(jacket, key) is not None:
            raise InputError(f"a jacket of type {jacket.type} has no such key. Remove it", (*field, key))
    if jacket.type == "frp":
        jacket = fill(jacket, **CARBON_PLY)
    if "thickness" in own and jacket.thickness is None:
        raise InputError("this is missing. Add it", (*field, "thickness"))
    if "concrete" in own:
        new = jacket.concrete or Concrete(grade=NEW_CONCRETE)
        new = fill(new, values=values) if new.grade else new
        jacket = replaced(jacket, concrete=resolve_concrete(new, (*field, "concrete")))
    if jacket.type == "concrete":
        jacket = _cage(jacket, column, values, field)
    if jacket.type == "steel":
        jacket = replaced(
            jacket,
            steel=resolve_steel(
                jacket.steel or Steel(grade=None, yield_strength=CASING_STRENGTH), values, (*field, "steel")
            ),
        )
    whole = complete(resolved.Jacket, jacket, start=0.0, to=column.length)
    if not whole.start + min(column.section.outline) / 4 <= whole.to <= column.length + 1e-9:
        raise InputError(
            "`to` must lie a quarter of the section or more above `from`, within the member", (*field, "to")
        )
    return whole


def resolve_jackets(scenario: Scenario, column: resolved.Column) -> tuple[resolved.Jacket, ...] | None:
    """The jackets with every default filled in."""
    jackets: list[resolved.Jacket] = []
    for index, given in enumerate(column.jackets or ()):
        field = ("column", "jackets", index)
        jacket = _jacket(given, column, field)
        if not column.concrete.can_fail:
            raise InputError("a jacket needs concrete that can fail. Use the default model", field)
        if jacket.growth and scenario.mesh.file:
            raise InputError("a concrete jacket cannot be added to a mesh file. Remove `mesh.file`", field)
        if jacket.type == "patch" and not any(
            abs(p.at - (jacket.start + jacket.to) / 2) < (p.height + jacket.to - jacket.start) / 2
            for p in scenario.corrosion
        ):
            raise InputError("there is no corroded concrete here to replace. Check `from` and `to`", field)
        for other in jackets:
            if (other.type == "patch") == (jacket.type == "patch") and max(other.start, jacket.start) < min(
                other.to, jacket.to
            ):
                raise InputError("this overlaps another jacket. Only a patch can lie under one", field)
        jackets.append(jacket)
    return tuple(jackets) or None
