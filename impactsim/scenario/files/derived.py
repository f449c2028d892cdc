"""The values that follow from other keys. A written scenario lists them as comments.

Written as keys, they would go on to count after the reading that they came from has been changed.
"""

from collections.abc import Iterator
from typing import Any

from impactsim.base.errors import FieldPath, field_name

_MATERIALS = {
    "concrete": ("strength", "tensile_strength", "modulus", "fracture_energy"),
    "steel": ("yield_strength", "compressive_strength", "ultimate_strain"),
    "stirrups": ("yield_strength", "area", "diameter"),
}
_PATCH = (
    "mass_loss",
    "stirrup_mass_loss",
    "layer_a",
    "layer_b",
    "layer_factors",
    "splitting",
    "bar_factors",
    "stirrup_factors",
)


def _places(data: dict[str, Any]) -> Iterator[FieldPath]:
    for part, keys in _MATERIALS.items():
        yield from (("column", part, key) for key in keys)
    for index in range(len(data.get("corrosion", ()))):
        yield from (("corrosion", index, key) for key in _PATCH)


def _holder(data: Any, path: FieldPath) -> dict[Any, Any]:
    for part in path[:-1]:
        data = data[part] if isinstance(part, int) else data.get(part, {})
    return dict() if data is None else data


def take_out_derived(data: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    """Put the `given` values back into resolved `data` wherever one can be derived. Returns what it held."""
    derived = {}
    for path in _places(data):
        whole, typed, key = _holder(data, path), _holder(given, path), path[-1]
        if key in whole and whole[key] != typed.get(key):
            derived[field_name(path)] = whole[key]
            if key in typed:
                whole[key] = typed[key]
            else:
                del whole[key]
    return derived
