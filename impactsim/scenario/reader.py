"""Reads a scenario file, applies overrides, and says where each mistake stands."""

import copy
import difflib
import os
import re
import typing
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from impactsim import limits
from impactsim.errors import FieldPath, InputError, field_name
from impactsim.scenario.document import Document, normal_key
from impactsim.scenario.force_table import read_force_table
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import VERSION, Scenario
from impactsim.scenario.text import read_text

_SHAPES = {
    "model_type": "this must hold keys and values, as in {key: value}",
    "tuple_type": "this must be a list, as in [a, b]",
    "string_type": "this must be text. Put it in quotes",
    "bool_parsing": "this must be true or false",
    "int_parsing": "this must be a whole number, with no unit",
}


class ScenarioFile:
    """A scenario together with where its fields came from."""

    def __init__(self, path: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> None:
        self.path = Path(path)
        self.document = Document(read_text(self.path, limits.SCENARIO_BYTES), str(path))
        self.overrides = {parse_key(key): value for key, value in (overrides or {}).items()}
        with self.locating_errors():
            data = self.document.data
            if not isinstance(data, dict):
                raise InputError("this is not a scenario. `impactsim init` writes one to start from")
            _check_version(data.get("version"))
            self.scenario = build_scenario(data, self.overrides, self.path.parent)

    @contextmanager
    def locating_errors(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if error.file is not None:
                raise
            raise self.located(error) from None

    def located(self, error: InputError) -> InputError:
        """With the file and line, or the override, that it is about."""
        for key in self.overrides:
            if _overlap(key, error.field) and error.field not in self._kept(key):
                return InputError(error.problem, error.field, f"--set {field_name(key)}")
        field, lines = error.field, self.document.lines
        if hits := sum(
            path[:2] == ("loads", "transverse") and len(path) == 3 and isinstance(path[2], int)
            for path in lines
        ):
            if field[:2] == ("loads", "earlier_hits"):
                field = ("loads", "transverse", *field[2:])
            elif field[:2] == ("loads", "transverse") and field[:3] not in lines:
                field = ("loads", "transverse", hits - 1, *field[2:])
        return InputError(error.problem, field, str(self.path), self.document.line_of(field))

    def _kept(self, key: FieldPath) -> set[FieldPath]:
        """Parts of the file above an override, which are still the file's own."""
        return {key[:n] for n in range(len(key))} & self.document.lines.keys()


def _overlap(one: FieldPath, other: FieldPath) -> bool:
    """Whether one lies within the other. A single entry can be named with its 0 or without."""
    if not (one and other):
        return False
    if one[0] == other[0]:
        return len(one) == 1 or len(other) == 1 or _overlap(one[1:], other[1:])
    if one[0] == 0 and isinstance(other[0], str):
        return _overlap(one[1:], other)
    if other[0] == 0 and isinstance(one[0], str):
        return _overlap(one, other[1:])
    return False


def load_scenario(path: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> Scenario:
    """Read and check a scenario file. `overrides` is like {"loads.axial": "800 kN"}."""
    return ScenarioFile(path, overrides).scenario


def with_values(scenario: Scenario, values: Mapping[str, Any]) -> Scenario:
    """A checked copy with some keys changed. Plain numbers are SI, and None removes a key."""
    data = scenario.model_dump(mode="json", by_alias=True, exclude_unset=True)
    return build_scenario(data, {parse_key(key): value for key, value in values.items()}, Path())


def parse_key(key: str) -> FieldPath:
    parts = [part for part in re.split(r"[.\[\]]+", key) if part]
    if not parts:
        raise InputError("the key is empty. Name one, as in loads.axial", file="--set")
    return tuple(int(part) if part.isdecimal() else normal_key(part) for part in parts)


def parse_value(key: str, text: str) -> Any:
    """A value typed on the command line: YAML if it is bracketed, else the text itself."""
    if key.strip().lower() != "title" and re.match(r"\s*([\[{\"']|(null|~)?\s*$)", text):
        return Document(text, f"--set {key}").data
    return text


def build_scenario(data: dict[str, Any], overrides: Mapping[FieldPath, Any], folder: Path) -> Scenario:
    data = _without_blanks(data)
    for field, value in overrides.items():
        _assign(data, field, copy.deepcopy(value))
    _attach_files(data := _without_blanks(data), folder)
    try:
        scenario = Scenario.model_validate(data)
    except ValidationError as error:
        raise _explain(error) from None
    resolve(scenario)
    return scenario


def _check_version(version: Any) -> None:
    if version is None:
        raise InputError(f"this key is missing. Start the file with 'version: {VERSION}'", ("version",))
    if str(version).strip() not in (f"{VERSION}", f"{VERSION}.0"):
        problem = f"this release reads version {VERSION}, not '{version}'. Correct it, or upgrade impactsim"
        raise InputError(problem, ("version",))


def _without_blanks(data: Any) -> Any:
    """A copy in which a key with no value is left out, and no two places share a part."""
    if isinstance(data, dict):
        return {key: _without_blanks(value) for key, value in data.items() if value is not None}
    return [_without_blanks(item) for item in data] if isinstance(data, list) else data


def _assign(whole: Any, field: FieldPath, value: Any) -> None:
    data = whole
    for depth, part in enumerate(field):
        if part == 0 and isinstance(data, dict) and depth:  # a single entry, written without its list
            return _assign(whole, field[:depth] + field[depth + 1 :], value)
        if isinstance(part, int) and not (isinstance(data, list) and part < len(data)):
            raise InputError("there is no such entry. Entries count from 0", field[: depth + 1])
        if isinstance(part, str) and not isinstance(data, dict):
            fix = "Name an entry by its number, from 0" if isinstance(data, list) else "Set it as a whole"
            raise InputError(f"{field_name(field[:depth])} has no keys. {fix}", field[: depth + 1])
        if depth == len(field) - 1:
            data[part] = value
            if part == "table":
                data.pop("points", None)
        else:
            data = data[part] if isinstance(part, int) else data.setdefault(part, {})
    return None


def _attach_files(data: dict[str, Any], folder: Path) -> None:
    """Paths in a scenario are relative to its own folder."""

    def part(*keys: str) -> dict[str, Any]:
        found: Any = data
        for key in keys:
            found = found.get(key) if isinstance(found, dict) else None
        return found if isinstance(found, dict) else {}

    def locate(name: str, field: FieldPath) -> Path:
        path = folder / name.replace("\\", "/")
        if not os.path.isfile(path):
            raise InputError(f"there is no file {path}. Give its path from the scenario's folder", field)
        return path

    for key in ("transverse", "earlier_hits"):
        given = part("loads").get(key)
        for index, load in enumerate(given if isinstance(given, list) else [given]):
            pulse = load.get("pulse") if isinstance(load, dict) else None
            if isinstance(pulse, dict) and isinstance(pulse.get("table"), str) and "points" not in pulse:
                field = ("loads", key, *[index] * isinstance(given, list), "pulse", "table")
                pulse["points"] = read_force_table(locate(pulse["table"], field))
    mesh = part("mesh")
    if isinstance(mesh.get("file"), str):
        mesh["file"] = str(locate(mesh["file"], ("mesh", "file")).resolve())


def _keys_at(field: FieldPath) -> list[str]:
    def models(annotation: Any) -> list[type[BaseModel]]:
        if isinstance(annotation, type) and issubclass(annotation, BaseModel):
            return [annotation]
        return [model for inner in typing.get_args(annotation) for model in models(inner)]

    found: list[type[BaseModel]] = [Scenario]
    for part in field:
        if isinstance(part, str):
            fields = [model.model_fields[part] for model in found if part in model.model_fields]
            found = [model for info in fields for model in models(info.annotation)]
    infos = [item for model in found for item in model.model_fields.items()]
    return [info.serialization_alias or name for name, info in infos]


def _explain(error: ValidationError) -> InputError:
    # A misspelt key also shows as a missing one; the misspelling is the cause.
    first = min(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
    field = tuple(part for part in first["loc"] if not re.fullmatch(r"<\w+>", str(part)))
    if first["type"] == "extra_forbidden":
        known = _keys_at(field[:-1])
        close = difflib.get_close_matches(str(field[-1]), known, 1)
        fix = f"Did you mean '{close[0]}'?" if close else f"Use one of: {', '.join(known)}"
        return InputError(f"this key is not known. {fix}", field)
    if first["type"] == "missing":
        return InputError("this is missing. Add it", field)
    plain = first["msg"].removeprefix("Value error, ").replace("Input should be", "this must be")
    return InputError(_SHAPES.get(first["type"], plain), field)
