"""The form's fields, and what the page shows for a scenario's text: values, messages and the drawing."""

from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from impactsim.app.serve.editing import shown_value
from impactsim.base.errors import InputError, field_name
from impactsim.reports.layout.sketch import sketch
from impactsim.reports.layout.units import Units
from impactsim.scenario.files.document import Document
from impactsim.scenario.files.reader import ScenarioFile
from impactsim.structure.member import Member
from impactsim.structure.plausibility import likely_mistakes


class Field(NamedTuple):
    """One input of the form. `examples` are only suggestions."""

    key: str
    label: str
    examples: str = ""  # between bars

    @property
    def keys(self) -> tuple[str, ...]:
        """The path to its value."""
        return tuple(self.key.split("."))


GROUPS = {
    "Column": [
        Field("title", "Title"),
        Field("column.length", "Clear length", "2.8 m"),
        Field("column.section", "Width × depth", "300 × 300 mm|Ø400 mm"),
        Field("column.concrete", "Concrete", "C30/37|B25|{class: 4000 psi}|35 MPa"),
        Field("column.steel", "Steel", "B500B|A500|Grade 60|420 MPa"),
        Field("column.cover", "Cover to the stirrups", "30 mm"),
        Field("column.bars", "Bars", "8Ø16|4Ø25 + 4Ø16|12 #8"),
        Field("column.stirrups", "Stirrups", "Ø8@150|#3 @ 12 in"),
        Field("column.stirrups.hook", "Stirrups' hooks", "90 deg|135 deg"),
        Field("column.laps.from", "Lap starts at", "0 m"),
        Field("column.laps.length", "Lap's length", "400 mm"),
        Field("column.supports.base", "Base", "fixed|pinned"),
        Field("column.supports.top", "Top", "fixed|pinned|guided|free"),
    ],
    "Inspection": [
        Field("corrosion.at", "Patch's centre", "0.3 m"),
        Field("corrosion.height", "Patch's height", "0.6 m"),
        Field("corrosion.faces", "Faces", "all|front|back|[front, left]"),
        Field("corrosion.mass_loss", "Bars' mass loss", "8 %"),
        Field("corrosion.bar_diameter", "or their diameter now", "15.2 mm"),
        Field("corrosion.crack_width", "or the cracks' width", "0.6 mm"),
        Field("corrosion.stirrup_diameter", "Stirrups' diameter now", "6.5 mm"),
        Field("corrosion.spalled", "Depth of spalls", "20 mm"),
    ],
    "Loads": [
        Field("loads.axial", "Axial load", "900 kN|[600 kN, 900 kN]"),
        Field("loads.transverse.at", "Height of the hit", "0.5 m"),
        Field("loads.transverse.length", "Height of its contact", "250 mm"),
        Field("loads.transverse.vehicle.type", "Vehicle", "car|barge"),
        Field("loads.transverse.vehicle.mass", "Mass", "1500 kg"),
        Field("loads.transverse.vehicle.velocity", "Speed", "10 km/h"),
    ],
    "Title block": [
        Field("project.name", "Project"),
        Field("project.job", "Job number"),
        Field("project.author", "Prepared by"),
        Field("project.checker", "To be checked by"),
    ],
}
FIELDS = {field.key: field for fields in GROUPS.values() for field in fields}
# What is left out in turn, so that a column is drawn while its patch or its load is still being typed.
_FALLBACKS: list[dict[str, Any]] = [{"loads": {}}, {"corrosion": None}, {"loads": {}, "corrosion": None}]


def message(error: InputError, kind: str = "error") -> dict[str, Any]:
    """An error or a warning for the page, with the field at which it stands, if the form has one."""
    keys = tuple(key for key in error.field if isinstance(key, str))
    within = [field for field in FIELDS.values() if field.keys == keys[: len(field.keys)]]
    under = [field for field in FIELDS.values() if keys and keys == field.keys[: len(keys)]]
    field = within[-1] if within else under[0] if under else None
    if keys[:1] == ("corrosion",) and any(isinstance(key, int) and key for key in error.field[:2]):
        field = None  # the form shows only the first patch
    own = field and field.keys == keys
    text = (
        error.problem[0].upper() + error.problem[1:]
        if own or not keys
        else f"{field_name(error.field)}: {error.problem}"
    )
    return {
        "kind": kind,
        "field": field and field.key,
        "line": error.line,
        "text": text + "." * (text[-1] != "?"),
    }


def _partial_drawing(path: Path, document: Document, units: Units) -> str | None:
    for left_out in _FALLBACKS:
        with suppress(InputError):
            return sketch(Member.of(ScenarioFile(path, left_out, document).scenario), units)
    return None


def view_of(text: str, folder: Path, units: Units) -> dict[str, Any]:
    """All that follows from a scenario's text. `values` is None if that is no YAML."""
    path, view = folder / "scenario.yaml", dict[str, Any](text=text, values=None, drawing=None, valid=False)
    try:
        document = Document(text, path.name)
    except InputError as error:
        return view | {"messages": [message(error)]}
    view["values"] = {key: shown_value(document.data, field.keys) for key, field in FIELDS.items()}
    try:
        source = ScenarioFile(path, None, document)
        with source.locating_errors():
            warnings = [
                message(source.located(mistake), "warning") for mistake in likely_mistakes(source.scenario)
            ]
    except InputError as error:
        return view | {"messages": [message(error)], "drawing": _partial_drawing(path, document, units)}
    return view | {"messages": warnings, "drawing": sketch(Member.of(source.scenario), units), "valid": True}
