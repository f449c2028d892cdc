"""What the form adds to the schema: plainer names, examples, and the keys that exclude each other.

A key that is not named here is in the form too, under its own name.
"""

from typing import NamedTuple

from impactsim.base.errors import FieldPath
from impactsim.scenario.codes.vehicles import VEHICLES

_CODE_VEHICLES = [name.replace("-", " ").replace("aashto", "AASHTO") for name in VEHICLES]
_CLASSES = "C20/25|C25/30|C30/37|C35/45|C40/50|C50/60|B15|B20|B25|B30|B35|B40"
_STEELS = "B500B|B500C|B500A|B420|A240|A400|A500|Grade 40|Grade 60|Grade 75"


class Label(NamedTuple):
    """A key's name in the form, and suggestions for its value."""

    text: str
    examples: str = ""  # between bars


# The keys that are always in sight, in their order.
LABELS = {
    "title": Label("Title"),
    "column": Label("Column"),
    "column.length": Label("Clear length", "2.8 m"),
    "column.section": Label("Width × depth", "300 × 300 mm|Ø400 mm|42 in dia"),
    "column.concrete": Label("Concrete", f"C30/37|{_CLASSES}|f'c = 3 ksi|f'c = 4 ksi|f'c = 5 ksi"),
    "column.steel": Label("Steel", _STEELS),
    "column.cover": Label("Cover to the stirrups", "30 mm"),
    "column.bars": Label("Bars", "8Ø16|4Ø25 + 4Ø16|12 #8"),
    "column.stirrups": Label("Stirrups", "Ø8@150|#3 @ 12 in|#4 spiral at 6 in"),
    "column.stirrups.hook": Label("Stirrups' hooks", "90 deg|135 deg"),
    "column.laps": Label("Laps"),
    "column.laps.from": Label("Lap starts at", "0 m"),
    "column.laps.length": Label("Lap's length", "400 mm"),
    "column.supports": Label("Supports"),
    "column.supports.base": Label("Base", "fixed|pinned"),
    "column.supports.top": Label("Top", "fixed|pinned|guided|free"),
    "corrosion": Label("Patches"),
    "corrosion.at": Label("Patch's centre", "0.3 m"),
    "corrosion.height": Label("Patch's height", "0.6 m"),
    "corrosion.faces": Label("Faces", "all|front|back|left|right|[front, left]"),
    "corrosion.mass_loss": Label("Bars' mass loss", "8 %"),
    "corrosion.bar_diameter": Label("Bars' diameter now", "15.2 mm"),
    "corrosion.crack_width": Label("Cracks' width", "0.6 mm"),
    "corrosion.stirrup_diameter": Label("Stirrups' diameter now", "6.5 mm"),
    "corrosion.stirrup_mass_loss": Label("Stirrups' mass loss", "30 %"),
    "corrosion.spalled": Label("Depth of spalls", "20 mm"),
    "loads": Label("Loads"),
    "loads.axial": Label("Axial load", "900 kN|[600 kN, 900 kN]|{dead: 650 kip, live: 175 kip}"),
    "loads.transverse": Label("Hits"),
    "loads.transverse.vehicle.type": Label(
        "Vehicle", "|".join(["car|truck|forklift|barge", *_CODE_VEHICLES])
    ),
    "loads.transverse.vehicle.mass": Label("Mass", "1500 kg"),
    "loads.transverse.vehicle.velocity": Label("Speed", "10 km/h"),
    "loads.transverse.at": Label("Height of the hit", "0.5 m"),
    "loads.transverse.length": Label("Height of its contact", "250 mm|section"),
    "loads.transverse.road_level": Label("Road above the base", "0.6 m"),
    "assessment": Label("Assessment"),
    "assessment.governs": Label("Whose verdict"),
    "project": Label("Title block"),
    "project.name": Label("Project"),
    "project.job": Label("Job number"),
    "project.author": Label("Prepared by"),
    "project.checker": Label("To be checked by"),
}
EXAMPLES: dict[tuple[str, ...], str] = {
    ("concrete", "class"): f"{_CLASSES}|4000 psi",
    ("steel", "class"): _STEELS,
}  # wherever they stand
_NOUNS = {"transverse": "hit", "earlier_hits": "hit", "corrosion": "patch", "bars": "row of bars"}
_NOUNS |= {name: name.removesuffix("s") for name in ("laps", "zones", "supports", "jackets", "parts")}
ONLY_IF_GIVEN = {"least_axial", "earlier_hits", "points"}  # other keys or files give these


class Choice(NamedTuple):
    """Kinds that exclude each other, each with its keys. The first is the usual one."""

    name: str
    label: str
    kinds: dict[str, tuple[str, ...]]
    stale: tuple[str, ...] = ()  # further keys that go when the kind changes

    @property
    def keys(self) -> set[str]:
        """The keys of all its kinds."""
        return {key for keys in self.kinds.values() for key in keys}


def _one_key_each(*keys: str) -> dict[str, tuple[str, ...]]:
    return {key.replace("_", " "): (key,) for key in keys}


_LOADS = _one_key_each("vehicle", "pulse", "striker", "static_force", "vessel", "pressure", "push")
_READINGS = (
    Choice("bars", "Measured on the bars", _one_key_each("mass_loss", "bar_diameter", "crack_width")),
    Choice("ties", "Measured on the stirrups", _one_key_each("stirrup_diameter", "stirrup_mass_loss")),
)
_CHOICES: dict[str, tuple[Choice, ...]] = {
    "transverse": (Choice("kind", "Kind of load", _LOADS),),
    "earlier_hits": (Choice("kind", "Kind of load", _LOADS),),
    "corrosion": _READINGS,
    "inspection": _READINGS,
    "section": (
        Choice("kind", "Outline", {"rectangle": ("width", "depth"), "circle": ("diameter",)}, ("shape",)),
    ),
    "concrete": (Choice("kind", "Known by its", _one_key_each("class", "strength", "cores")),),
    "pulse": (
        Choice(
            "kind",
            "Given by its",
            {"shape": ("shape", "force", "duration", "impulse"), "table": ("table", "points")},
        ),
    ),
}


def names_of(path: FieldPath) -> tuple[str, ...]:
    """A path without the numbers of its entries."""
    return tuple(part for part in path if isinstance(part, str))


def last_name(path: FieldPath) -> str:
    """A path's last key; empty for the whole scenario."""
    return names_of(path)[-1] if path else ""


def noun_for(path: FieldPath) -> str:
    """What a part, or one entry of a list, is called in a sentence."""
    return _NOUNS.get(name := last_name(path), name.replace("_", " "))


def label_of(path: FieldPath) -> Label:
    """The label of a key."""
    names = names_of(path)
    return LABELS.get(".".join(names)) or Label(names[-1].replace("_", " "), EXAMPLES.get(names[-2:], ""))


def choices_in(path: FieldPath) -> tuple[Choice, ...]:
    """The choices among the keys of a part."""
    return _CHOICES.get(last_name(path), ())
