"""Jackets that can be built, from the least up, with their quantities and costs."""

import math
from typing import Any, NamedTuple

from impactsim.base.constants import STEEL_DENSITY
from impactsim.scenario.codes.aashto import INCH
from impactsim.scenario.resolved import Jacket
from impactsim.scenario.schema import Costs
from impactsim.structure.member import Member
from impactsim.studies.code_checks.member import code_for

_PIER = 0.75  # m of depth, from which the two heaviest concrete jackets are tried too


class _Stock(NamedTuple):
    """The sizes that builders have, in one system of units. Lengths are in `unit`."""

    unit: float
    step: float  # to which a jacket's ends are rounded
    plates: tuple[float, ...]
    jackets: tuple[tuple[float, str, str], ...]  # the concrete's thickness, the bars and the hoops
    steel: str | None = None


_METRIC = _Stock(
    1e-3,
    50,
    (3, 4, 5, 6, 8, 10, 12, 15),
    (
        *((75, "Ø12", "Ø8@100"), (75, "Ø16", "Ø10@100"), (100, "Ø16", "Ø10@100"), (100, "Ø20", "Ø10@100")),
        *((125, "Ø20", "Ø12@100"), (150, "Ø25", "Ø12@100"), (150, "Ø25", "Ø16@100"), (200, "Ø32", "Ø16@100")),
    ),
)
_AMERICAN = _Stock(
    INCH,
    6,
    (1 / 8, 3 / 16, 1 / 4, 5 / 16, 3 / 8, 1 / 2, 5 / 8),
    (
        *((3, "#4", "#3@4in"), (3, "#5", "#3@4in"), (4, "#5", "#4@4in"), (4, "#6", "#4@4in")),
        *((5, "#7", "#4@4in"), (6, "#8", "#5@4in"), (6, "#8", "#6@4in"), (8, "#10", "#6@4in")),
    ),
    "Grade 60",
)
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


def _stock(member: Member) -> _Stock:
    return _AMERICAN if code_for(member.scenario) == "aashto" else _METRIC


def _rounded(member: Member, low: float, high: float) -> tuple[float, float]:
    """Outward. A gap of less than a depth to an end is not worth leaving."""
    step = _stock(member).step * _stock(member).unit
    low, high = round(math.floor(low / step + 1e-6) * step, 6), round(math.ceil(high / step - 1e-6) * step, 6)
    return low if low > member.depth else 0.0, high if high < member.length - member.depth else member.length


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
    stock = _stock(member)
    by_kind: dict[str, list[dict[str, Any]]] = {
        "patch": [{}],
        "frp": [{"plies": plies} for plies in range(1, 9)],
        "steel": [{"thickness": round(plate * stock.unit, 9)} for plate in stock.plates],
        "concrete": [
            {
                "thickness": round(thickness * stock.unit, 9),
                "bars": f"{count} {bar}",
                "stirrups": hoops,
                "steel": stock.steel,
            }
            for thickness, bar, hoops in stock.jackets[: None if member.depth > _PIER else -2]
        ],
    }
    return [{"type": kind, "from": stretch[0], "to": stretch[1], **size} for size in by_kind[kind]]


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
