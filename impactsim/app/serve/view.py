"""What the page shows for a scenario's text: its form, every mistake, and the drawing."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from impactsim.app.serve.editing import shown_value
from impactsim.app.serve.form import control_id, controls_of, each_control
from impactsim.app.serve.labels import LABELS
from impactsim.app.serve.yaml_text import LINE_END
from impactsim.base.errors import FieldPath, InputError, field_name
from impactsim.reports.layout.sketch import sketch
from impactsim.reports.layout.units import Units
from impactsim.scenario.files.document import Document
from impactsim.scenario.files.keys import Mistakes
from impactsim.scenario.files.overrides import overridden
from impactsim.scenario.files.reader import ScenarioFile, build_scenario
from impactsim.scenario.files.writer import as_data, fingerprint
from impactsim.scenario.schema import Scenario
from impactsim.structure.member import Member
from impactsim.structure.plausibility import likely_mistakes

_STIRRUPS = "column", "stirrups"
# What a bare column does without. Each entry of these is tried by itself, so that no mistake hides another.
_SEPARATE: tuple[tuple[str, ...], ...] = (
    _STIRRUPS,
    *(("column", key) for key in ("laps", "jackets", "bent")),
    ("corrosion",),
    ("loads", "transverse"),
)
_HITS = ("loads", "transverse"), ("loads", "earlier_hits")
_MOST_ENTRIES = 20


def read_source(text: str, folder: Path) -> ScenarioFile:
    """The scenario of a text, whose files lie in the folder."""
    return ScenarioFile(folder / "scenario.yaml", None, Document(LINE_END.sub("\n", text), "scenario.yaml"))


def input_id(scenario: Scenario) -> str:
    """A mark that two scenarios share if they mean the same, the files that they name included."""
    return hashlib.sha256(f"{json.dumps(as_data(scenario))}{fingerprint(scenario)}".encode()).hexdigest()[:16]


def _mistakes(data: dict[str, Any], folder: Path) -> list[InputError]:
    try:
        build_scenario(overridden({"column": {}, "loads": {}} | overridden(data, {}), {}), folder)
    except InputError as error:
        return error.each if isinstance(error, Mistakes) else [error]
    return []


def _in_each_entry(data: dict[str, Any], folder: Path) -> Iterator[InputError]:
    """The mistakes of the bare column, and those that each entry brings to it."""
    bare, parts = overridden(data, {}), {}
    for path in _SEPARATE:
        holder = bare.get(path[0]) if path[1:] else bare
        if isinstance(holder, dict) and path[-1] in holder and (path[-1] != "bent" or "supports" in holder):
            parts[path] = holder.pop(path[-1])
    yield from _mistakes(bare, folder)
    for path, part in parts.items():
        for number, entry in enumerate(part[:_MOST_ENTRIES] if isinstance(part, list) else [part]):
            found = _mistakes(tried := overridden(bare, {path: entry}), folder)
            if path == _STIRRUPS and not found:  # later entries may measure them
                bare = tried
            for error in found:
                if error.file:  # in a table that the entry names
                    yield error
                elif error.field[: len(path)] == path:
                    rest = error.field[len(path) :]
                    place = (number,) * isinstance(part, list) + rest[rest[:1] == (0,) :]
                    yield InputError(error.problem, (*path, *place))


def _every_mistake(first: InputError, document: Document, folder: Path) -> list[InputError]:
    """The mistake that stops the reading, and all others that can be found without mending it."""
    if not isinstance(document.data, dict) or first.field == ("version",):
        return [first]
    # A hit's mistakes come from trying it alone, which names it as it was typed.
    whole = [own for own in _mistakes(document.data, folder) if own.field[:2] not in _HITS]
    distinct: dict[str, InputError] = {}
    for error in (*whole, *_in_each_entry(document.data, folder)):
        line = error.line if error.file else document.line_of(error.field)
        problem = f"{Path(error.file).name}, line {line}: {error.problem}" if error.file else error.problem
        distinct.setdefault(
            control_id(error.field), InputError(problem, error.field, None, None if error.file else line)
        )
    if first.field[:2] in _HITS:
        distinct.setdefault(control_id(first.field), first)
    return sorted(distinct.values(), key=lambda error: error.line or 0) or [first]


def _control_for(field: FieldPath, ids: set[str]) -> tuple[str | None, bool]:
    """The id of the nearest control that holds a field, and whether it is that field's own."""
    for length in range(len(field), 0, -1):
        name = control_id(field[:length])
        for own in (name, f"{name}.type", f"{name}.base", f"{name}@entry", f"{name}@more"):
            if own in ids and (length == len(field) or not own.endswith((".type", ".base"))):
                return own, name == control_id(field)
    return None, not field


def message(error: InputError, ids: set[str], kind: str = "error") -> dict[str, Any]:
    """An error or a warning for the page, with the control at which it stands."""
    control, is_own = _control_for(error.field, ids)
    text = (
        error.problem[0].upper() + error.problem[1:]
        if is_own
        else f"{field_name(error.field)}: {error.problem}"
    )
    return {"kind": kind, "field": control, "line": error.line, "text": text + "." * (text[-1] != "?")}


def _drawing(scenario: Scenario, units: Units) -> str:
    with units.in_use():
        return sketch(Member.of(scenario), units)


def view_of(text: str, folder: Path, units: Units) -> dict[str, Any]:
    """All that follows from a scenario's text. `values` and `form` are None if that is no YAML."""
    view = dict[str, Any](text=text, values=None, form=None, drawing=None, valid=False, input_id=None)
    try:
        document = Document(LINE_END.sub("\n", text), "scenario.yaml")
    except InputError as error:
        return view | {"messages": [message(error, set())]}
    form = view["form"] = controls_of(document.data)
    ids = {control["id"] for control in each_control(form)}
    view["values"] = {key: shown_value(document.data, tuple(key.split("."))) for key in LABELS}
    try:
        source = ScenarioFile(folder / "scenario.yaml", None, document)
        with source.locating_errors():
            warnings = [
                message(source.located(own), ids, "warning") for own in likely_mistakes(source.scenario)
            ]
    except InputError as error:
        with suppress(
            InputError
        ):  # a column is drawn while its load is being typed, but never without its patches
            view["drawing"] = _drawing(
                ScenarioFile(folder / "scenario.yaml", {"loads": {}}, document).scenario, units
            )
        return view | {"messages": [message(own, ids) for own in _every_mistake(error, document, folder)]}
    drawing = _drawing(source.scenario, units)
    return view | {
        "messages": warnings,
        "drawing": drawing,
        "valid": True,
        "input_id": input_id(source.scenario),
    }
