"""Reads a scenario file, applies overrides, and says where each mistake stands."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from impactsim.base import limits
from impactsim.base.errors import FieldPath, InputError, field_name
from impactsim.base.working_folder import is_within_reach
from impactsim.scenario.defaults.vehicles import check_curve_is_long_enough
from impactsim.scenario.fields import STORED
from impactsim.scenario.files.document import Document
from impactsim.scenario.files.doubts import doubts_in
from impactsim.scenario.files.force_table import read_crush_table, read_force_table
from impactsim.scenario.files.keys import explain
from impactsim.scenario.files.overrides import overlap, overridden, parse_key
from impactsim.scenario.files.text import read_text
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import VERSION, Doubts, Scenario

Warnings = Callable[[Scenario], list[InputError]]
_WRITTEN_BY_US = "scenario.resolved.yaml", "repaired.yaml"


class ScenarioFile:
    """A scenario together with where its fields came from. `typed` is its text, after any overrides."""

    def __init__(
        self,
        path: str | os.PathLike[str],
        overrides: Mapping[str, Any] | None = None,
        document: Document | None = None,
    ) -> None:
        """With a `document`, that stands for the file, which need not exist."""
        self.path = Path(path)
        self.document = document or Document(read_text(self.path, limits.SCENARIO_BYTES), str(path))
        self.overrides = {parse_key(key): value for key, value in (overrides or {}).items()}
        self.typed: dict[str, Any] = {}
        with self.locating_errors():
            if not isinstance(self.document.data, dict):
                raise InputError("this is not a scenario. `impactsim init` writes one to start from")
            _check_version(self.document.data.get("version"))
            self.typed = overridden(self.document.data, self.overrides)
            self.scenario = self._build(self.overrides)

    def _build(self, overrides: Mapping[FieldPath, Any]) -> Scenario:
        stored = self.path.name.endswith(_WRITTEN_BY_US)
        return build_scenario(overridden(self.document.data, overrides), self.path.parent, stored)

    @contextmanager
    def locating_errors(self) -> Iterator[None]:
        """Gives errors that are raised inside their file and line."""
        try:
            yield
        except InputError as error:
            if error.file is not None:
                raise
            raise self.located(error) from None

    def located(self, error: InputError, warnings: Warnings = lambda _: []) -> InputError:
        """The error with the file and line, or the override, that it is about. It may be from `warnings`."""
        field = self._as_typed(error.field)
        for key in reversed(self.overrides):
            if overlap(key, field) and (len(field) >= len(key) or not self._is_own(error, warnings)):
                return InputError(error.problem, field, f"--set {field_name(key)}")
        return InputError(error.problem, field, str(self.path), self.document.line_of(field))

    def _as_typed(self, field: FieldPath) -> FieldPath:
        """A list of hits is read as `earlier_hits` and a last one, but is named as it was typed."""
        loads = self.typed.get("loads")
        hits = loads.get("transverse") if isinstance(loads, dict) else None
        if isinstance(hits, list) and field[:2] == ("loads", "earlier_hits"):
            return "loads", "transverse", *field[2:]
        if isinstance(hits, list) and field[:2] == ("loads", "transverse"):
            numbered = len(field) > 2 and isinstance(field[2], int)
            return field if numbered else ("loads", "transverse", max(len(hits) - 1, 0), *field[2:])
        return field

    def _is_own(self, error: InputError, warnings: Warnings) -> bool:
        """Whether the file has this error or warning without any override."""
        try:
            found = warnings(self._build({}))
        except InputError as own:
            found = [own]
        return any((own.field, own.problem) == (error.field, error.problem) for own in found)


def load_scenario(path: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> Scenario:
    """Read and check a scenario file. `overrides` is like {"loads.axial": "800 kN"}."""
    return ScenarioFile(path, overrides).scenario


def with_values(scenario: Scenario, values: Mapping[str, Any]) -> Scenario:
    """A checked copy with some keys changed. Plain numbers are SI, and None removes a key."""
    data = scenario.model_dump(mode="json", by_alias=True, exclude_unset=True)
    overrides = {parse_key(key): value for key, value in values.items()}
    changed = build_scenario(overridden(data, overrides), Path())
    kept = [old for old in scenario._doubts.found if not any(overlap(key, old.field) for key in overrides)]
    changed._doubts = Doubts((*kept, *changed._doubts.found))
    return changed


def build_scenario(data: dict[str, Any], folder: Path, stored: bool = False) -> Scenario:
    """The checked scenario of plain data, whose paths start in `folder`."""
    doubts = doubts_in(data)
    _attach_files(data, folder)
    try:
        scenario = Scenario.model_validate(data, context=STORED if stored else None)
    except ValidationError as error:
        raise explain(error) from None
    loads = resolve(scenario).loads
    for index, hit in enumerate(loads.earlier_hits or ()):
        check_curve_is_long_enough(hit, ("loads", "earlier_hits", index))
    if loads.transverse:
        check_curve_is_long_enough(loads.transverse, ("loads", "transverse"))
    scenario._doubts = doubts
    return scenario


def _check_version(version: Any) -> None:
    if version is None:
        raise InputError(f"this key is missing. Start the file with 'version: {VERSION}'", ("version",))
    if str(version).strip() not in (f"{VERSION}", f"{VERSION}.0"):
        problem = f"this release reads version {VERSION}, not '{version}'. Correct it, or upgrade impactsim"
        raise InputError(problem, ("version",))


def _with_curves(vehicle: Any, field: FieldPath) -> Iterator[tuple[FieldPath, dict[str, Any]]]:
    """The vehicle and its parts, each with its field, where they name a file as their curve."""
    if not isinstance(vehicle, dict):
        return
    if isinstance(vehicle.get("crush"), str):
        yield field, vehicle
    for index, part in enumerate(parts if isinstance(parts := vehicle.get("parts"), list) else ()):
        yield from _with_curves(part, (*field, "parts", index))


def _attach_files(data: dict[str, Any], folder: Path) -> None:
    """Paths in a scenario are relative to its own folder."""

    def part(*keys: str) -> dict[str, Any]:
        found: Any = data
        for key in keys:
            found = found.get(key) if isinstance(found, dict) else None
        return found if isinstance(found, dict) else {}

    def locate(name: str, field: FieldPath) -> Path:
        path = folder / name.replace("\\", "/")
        if "\0" not in name and not is_within_reach(path):
            raise InputError("this lies outside the working folder. Copy the file into it", field)
        if not os.path.isfile(path):
            raise InputError(f"there is no file {path}. Give its path from the scenario's folder", field)
        return path

    for key in ("transverse", "earlier_hits"):
        given = part("loads").get(key)
        for index, load in enumerate(given if isinstance(given, list) else [given]):
            entry = ("loads", key, index) if isinstance(given, list) else ("loads", key)
            pulse, vehicle = (
                load.get(name) if isinstance(load, dict) else None for name in ("pulse", "vehicle")
            )
            for place, own in _with_curves(vehicle, (*entry, "vehicle")):
                own["crush"] = read_crush_table(locate(own["crush"], (*place, "crush")))
            if isinstance(pulse, dict) and isinstance(pulse.get("table"), str) and "points" not in pulse:
                pulse["points"] = read_force_table(locate(pulse["table"], (*entry, "pulse", "table")))
    mesh = part("mesh")
    if isinstance(mesh.get("file"), str):
        mesh["file"] = str(locate(mesh["file"], ("mesh", "file")).resolve())
