"""Jackets that can be built, from the least up, with their quantities and costs."""

import math
from typing import Any

from impactsim.base.constants import STEEL_DENSITY
from impactsim.scenario.resolved import Jacket
from impactsim.scenario.schema import Costs
from impactsim.structure.member import Member

_STEP = 0.05  # m, to which lengths are rounded
_PIER = 0.75  # m of depth, from which heavier concrete jackets are tried too


def _concrete(thickness: int, bar: int, hoop: int) -> dict[str, Any]:
    """A concrete jacket of these sizes in mm."""
    stirrups = {"diameter": hoop / 1e3, "spacing": 0.1}
    return {"thickness": thickness / 1e3, "bars": {"diameter": bar / 1e3}, "stirrups": stirrups}


_FOR_PIERS = {"concrete": [_concrete(150, 25, 16), _concrete(200, 32, 16)]}
_SIZES: dict[str, list[dict[str, Any]]] = {
    "patch": [{}],
    "frp": [{"plies": plies} for plies in range(1, 9)],
    "steel": [{"thickness": mm / 1e3} for mm in (3, 4, 5, 6, 8, 10, 12, 15)],
    "concrete": [
        _concrete(*size)
        for size in (
            (75, 12, 8),
            (75, 16, 10),
            (100, 16, 10),
            (100, 20, 10),
            (125, 20, 12),
            (150, 25, 12),
        )
    ],
}
UNITS = {
    "concrete_m3": ("Concrete", "m³"),
    "formwork_m2": ("Formwork", "m²"),
    "bars_kg": ("Bars and hoops", "kg"),
    "casing_kg": ("Casing", "kg"),
    "frp_ply_m2": ("Fibre sheet", "m²"),
    "patch_m3": ("Repair mortar", "m³"),
    "preparation_m2": ("Prepared surface", "m²"),
}


def _perimeter(member: Member, offset: float) -> float:
    return (member.width + member.depth + 4 * offset) * (math.pi / 2 if member.circular else 2)


def _rounded(member: Member, low: float, high: float) -> tuple[float, float]:
    """Outward. A gap of less than a depth to an end is not worth leaving."""
    low, high = math.floor(low / _STEP + 1e-6) * _STEP, math.ceil(high / _STEP - 1e-6) * _STEP
    return round(low, 6) if low > member.depth else 0.0, round(
        high, 6
    ) if high < member.length - member.depth else member.length


def stretches(member: Member, kind: str) -> list[tuple[float, float]]:
    """The stretches that a jacket may cover: the corrosion, then the hit and the nearest clamp as well."""
    patches = [z for patch in member.scenario.corrosion for z in member.extent(patch)]
    if kind == "patch":
        return (
            [(min(patches), max(patches))]
            if any(patch.layer_a or patch.spalled for patch in member.scenario.corrosion)
            else []
        )
    clamps = sorted((s.at for s in member.supports if s.turning), key=lambda at: abs(at - member.load_point))
    lists = (
        patches,
        [*patches, *member.struck_heights],
        [*patches, *member.struck_heights, *clamps[:1]],
        [*patches, *member.bay],
    )
    found = (
        _rounded(member, min(own) - member.depth / 2, max(own) + member.depth / 2) for own in lists if own
    )
    return list(dict.fromkeys(found))


def ladder(member: Member, kind: str, stretch: tuple[float, float]) -> list[dict[str, Any]]:
    """The sizes of one kind of jacket, from the least up. A concrete one has a bar at least every 300 mm."""
    count = 4 * max(math.ceil(_perimeter(member, 0.05) / 1.2), 2)
    sizes = _SIZES[kind] + _FOR_PIERS.get(kind, []) * (member.depth > _PIER)
    sizes = [size | {"bars": {"count": count, **size["bars"]}} if "bars" in size else size for size in sizes]
    return [{"type": kind, "from": stretch[0], "to": stretch[1], **size} for size in sizes]


def quantities(member: Member, jacket: Jacket) -> dict[str, float]:
    """A jacket's quantities of work and material, by the keys of `Costs`."""
    length = jacket.to - jacket.start
    surface = _perimeter(member, 0) * length
    if jacket.bars and (ties := jacket.stirrups):
        hoops = ties.area * _perimeter(member, jacket.growth - jacket.bars.depth) / ties.spacing
        found = {
            "concrete_m3": _perimeter(member, jacket.growth / 2) * jacket.growth * length,
            "formwork_m2": _perimeter(member, jacket.growth) * length,
            "bars_kg": STEEL_DENSITY * length * (jacket.bars.count * jacket.bars.area + hoops),
        }
    elif jacket.type == "patch":
        areas = [
            (depth, _perimeter(member, -depth / 2) * len(p.faces) / 4 * p.height)
            for p in member.scenario.corrosion
            for depth in [max(p.layer_a, p.spalled or 0.0)]
        ]
        found, surface = (
            {"patch_m3": sum(depth * area for depth, area in areas)},
            sum(area for _, area in areas),
        )
    elif jacket.type == "steel":
        found = {"casing_kg": STEEL_DENSITY * jacket.sheet * _perimeter(member, jacket.sheet / 2) * length}
    else:
        found = {"frp_ply_m2": surface * (jacket.plies or 1)}
    return found | {"preparation_m2": surface}


def cost_of(amounts: dict[str, float], costs: Costs) -> float:
    """The price of those quantities."""
    return float(sum(amount * getattr(costs, key) for key, amount in amounts.items()))
