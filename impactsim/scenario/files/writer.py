"""A scenario as plain data, as a file that runs again, and as a fingerprint."""

import hashlib
import io
import json
import re
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from impactsim.base.errors import FieldPath, field_name
from impactsim.base.law_names import UsersLaw
from impactsim.scenario.codes.long_term import aged
from impactsim.scenario.files.derived import take_out_derived
from impactsim.scenario.files.includes import DECKS, whole_deck
from impactsim.scenario.files.overrides import leaves
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import Scenario
from impactsim.scenario.units import STRESS, show

_PLAIN = re.compile(r"[-\d.]+ ?([mc]?m|[kM]?N|[kMG]Pa|m?s|kg|t|m/s|%|deg|years)?|true|false")
_ALONG_THE_MEMBER = "at", "from", "to", "height", "road_level"
RESOLVED, FORCE_TABLE = "scenario.resolved.yaml", "scenario.force.csv"


def as_data(scenario: Scenario, style: str | None = None) -> dict[str, Any]:
    """The resolved scenario as plain data. Quantities are SI numbers, or text in a `style`.

    That is "units", which is exact, or "shown" or "us", which are rounded and only count a table's rows.
    """
    whole = resolve(scenario)
    load = whole.loads.transverse
    points = load.pulse.points if style in ("shown", "us") and load and load.pulse else None
    left_out: Any = {"loads": {"transverse": {"pulse": {"points"}}}} if points else None
    data = whole.model_dump(mode="json", by_alias=True, exclude_none=True, exclude=left_out, context=style)
    if points:
        data["loads"]["transverse"]["pulse"]["points"] = f"{len(points)} rows"
    if style in ("shown", "us") and load and load.vehicle and load.vehicle.crush:
        data["loads"]["transverse"]["vehicle"]["crush"] = f"{len(load.vehicle.crush)} points"
    if style in ("shown", "us") and load and load.vehicle and load.vehicle.parts:
        for part in data["loads"]["transverse"]["vehicle"]["parts"]:
            part["crush"] = f"{len(part['crush'])} points"
    for hit in (data["loads"].get("transverse", {}), *data["loads"].get("earlier_hits", ())):
        if {"type", "crush", "parts"} & hit.get("vehicle", {}).keys():
            del hit["vehicle"]["stiffness"]  # it is annex C's alone
    return data


def _drop_table_names(data: dict[str, Any]) -> None:
    for load in (data["loads"].get("transverse", {}), *data["loads"].get("earlier_hits", ())):
        load.get("pulse", {}).pop("table", None)


def _standing_alone(scenario: Scenario, data: dict[str, Any]) -> str:
    """The YAML of a scenario's data, which names the copies of its files."""
    _drop_table_names(data)
    if (load := scenario.loads.transverse) and load.pulse and load.pulse.points:
        data["loads"]["transverse"]["pulse"] = {"table": FORCE_TABLE}
    if scenario.mesh.file:
        data["mesh"]["file"] = _mesh_copy(scenario.mesh.file)
    yaml, text = YAML(typ="safe", pure=True), io.StringIO()
    yaml.representer.sort_base_mapping_type_on_output = False
    yaml.width = 100
    yaml.dump(data, text)
    return text.getvalue()


def _mesh_copy(file: str) -> str:
    return "scenario.mesh" + Path(file).suffix


def _given(scenario: Scenario) -> dict[str, Any]:
    return scenario.model_dump(
        mode="json", by_alias=True, exclude_unset=True, exclude_none=True, context="units"
    )


def resolved_text(scenario: Scenario) -> str:
    """The resolved scenario as YAML. What follows from a class or a reading stands in comments."""
    data = as_data(scenario, "units")
    derived = take_out_derived(data, _given(scenario))
    lines = [f"#   {key}: {_in_words(value)}\n" for key, value in derived.items()]
    heading = ["# These follow from the keys above, and change with them:\n"] if lines else []
    return "".join([_standing_alone(scenario, data), *heading, *lines])


def given_text(scenario: Scenario) -> str:
    """Only the keys that were set, as YAML."""
    return _standing_alone(scenario, {"version": scenario.version, **_given(scenario)})


def copy_named_files(scenario: Scenario, folder: Path) -> None:
    """Copy the force table and the mesh that a scenario names, to where its written forms look for them."""
    if (load := scenario.loads.transverse) and load.pulse and load.pulse.points:
        rows = "".join(f"{time!r},{force!r}\n" for time, force in load.pulse.points)
        (folder / FORCE_TABLE).write_text("time [s],force [N]\n" + rows)
    if file := scenario.mesh.file:
        if Path(file).suffix.lower() in DECKS:
            (folder / _mesh_copy(file)).write_text(whole_deck(Path(file)), encoding="utf-8")
        else:
            shutil.copyfile(file, folder / _mesh_copy(file))


def write_scenario(scenario: Scenario, folder: Path) -> None:
    """Write the resolved scenario with copies of the files that it names, so that it stands alone."""
    copy_named_files(scenario, folder)
    (folder / RESOLVED).write_text(resolved_text(scenario), encoding="utf-8")


def fingerprint(scenario: Scenario) -> str:
    """A hash of everything in a scenario that can change a 3D result."""
    data = {
        key: value
        for key, value in as_data(scenario).items()
        if key in ("column", "corrosion", "loads", "mesh", "analysis")
    }
    _drop_table_names(data)
    if isinstance(law := scenario.column.concrete.model, UsersLaw):
        data["law"] = law.digest
    if scenario.mesh.file and Path(scenario.mesh.file).suffix.lower() in DECKS:
        data["mesh"]["file"] = hashlib.sha256(whole_deck(Path(scenario.mesh.file)).encode()).hexdigest()
    elif scenario.mesh.file:
        with Path(scenario.mesh.file).open("rb") as file:
            data["mesh"]["file"] = hashlib.file_digest(file, "sha256").hexdigest()
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()[:24]


def _in_words(data: Any) -> str:
    if isinstance(data, dict):
        return "{" + ", ".join(f"{key}: {_in_words(value)}" for key, value in data.items()) + "}"
    return f"[{', '.join(map(_in_words, data))}]" if isinstance(data, list) else str(data)


def readings(typed: Any, scenario: Scenario) -> list[tuple[str, str, str]]:
    """Key, text and meaning of all that a file gives as a class, in shorthand or in other units than SI."""
    shown, found = as_data(scenario, "shown"), {}
    for path, text in leaves(typed):
        if path[:2] == ("column", "bars") and any(row.depth is None for row in scenario.column.bars):
            found["column.bars"] = _in_words(typed["column"]["bars"]), _in_words(shown["column"]["bars"])
        elif isinstance(text, str) and path[0] not in ("title", "project") and not _PLAIN.fullmatch(text):
            meaning: Any = shown
            with suppress(KeyError, IndexError, TypeError):
                for part in (
                    path[:-1] if path[-1] in ("class", "size", "vehicle") and path[0] != "mesh" else path
                ):
                    meaning = (
                        meaning[part]
                        if isinstance(meaning, list) == isinstance(part, int)
                        else meaning[0][part]
                    )
                if _in_words(meaning).lower() != text.lower() and path[-1] not in ("file", "table", "faces"):
                    found[field_name(path)] = text, _in_words(meaning)
    return [
        (key, " ".join(text.replace("№", " #").split()), meaning) for key, (text, meaning) in found.items()
    ]


def _is_along_the_member(path: FieldPath) -> bool:
    """Whether a key is a height or the member's length. A push's `to` is a deflection."""
    return path == ("column", "length") or (path[-1] in _ALONG_THE_MEMBER and "push" not in path)


def _in_feet(text: str) -> str:
    return re.sub(r"(-?[\d.]+) in\b", lambda inches: f"{float(inches[1]) / 12:.6g} ft", text)


def inputs(scenario: Scenario, us: bool = False) -> list[tuple[str, str, bool]]:
    """Every key, its value, and whether that was assumed."""
    given = dict(
        leaves(scenario.model_dump(by_alias=True, exclude_unset=True, exclude_none=True, mode="json"))
    )
    rows = []
    for path, value in leaves(as_data(scenario, "us" if us else "shown")):
        if path[-1] == "points" and isinstance(value, list):
            value = f"{len(value)} rows"
        if path[0] not in ("version", "title", "project") and value != []:
            text = ", ".join(value) if isinstance(value, list) else str(value)
            if us and _is_along_the_member(path):
                text = _in_feet(text)
            text = Path(text).name if path == ("mesh", "file") else text
            rows.append(
                (field_name(path), text.lower() if isinstance(value, bool) else text, path not in given)
            )
    if (concrete := resolve(scenario).column.concrete).long_term:
        rows.append(("column.concrete.strength, at its age", show(aged(concrete).strength, STRESS, us), True))
    return rows
