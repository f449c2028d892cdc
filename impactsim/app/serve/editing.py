"""What each control of the form does to a scenario's text.

The form's paths leave out the 0 of a first entry, and treat a short form as if it had its keys.
"""

from contextlib import suppress
from typing import Any

from impactsim.app.serve.labels import choices_in, last_name, names_of
from impactsim.app.serve.yaml_text import YamlText, flow
from impactsim.base.errors import FieldPath, InputError
from impactsim.scenario.codes.vehicles import VEHICLES
from impactsim.scenario.files.document import Document, normal_key
from impactsim.scenario.files.keys import keys_at, may_be_list
from impactsim.scenario.shorthand import EXPANDERS, bar_groups

# The key that a text stands for, when it stands in place of a part's keys.
SHORT_KEYS = {"stirrups": "size", "bars": "size", "project": "name", "vehicle": "type"}
_SPELT_OUT = {"count", "diameter", "area", "spacing"}  # which `size` would replace
_TYPES = "car", "truck", "lorry", "barge", "forklift"


def has_value(data: Any) -> bool:
    """Whether anything is given within some data."""
    return any(map(has_value, data.values())) if isinstance(data, dict) else data is not None


def _has_entries(path: FieldPath, data: Any) -> bool:
    return isinstance(data, list) and bool(data) and bool(keys_at(path)) and may_be_list(path)


def located(data: Any, path: FieldPath) -> tuple[FieldPath, Any, FieldPath]:
    """The part of a form's path that the data has, as the data has it; the value there; and the rest."""
    found: FieldPath = ()
    while True:
        if _has_entries(found, data):
            number, path = (path[0], path[1:]) if path and isinstance(path[0], int) else (0, path)
            if number >= len(data):
                raise InputError("there is no such entry", (*found, number))
            found, data = (*found, number), data[number]
        elif path and path[0] == 0:
            path = path[1:]
        elif path and isinstance(data, dict) and path[0] in data:
            found, data, path = (*found, path[0]), data[path[0]], path[1:]
        else:
            return found, data, path


def _holds_a_size(path: FieldPath, data: Any) -> bool:
    """Whether the short form of bars or stirrups stands, or would stand, beside their other keys."""
    if SHORT_KEYS.get(last_name(path)) != "size" or not isinstance(data, dict) or not data:
        return False
    return data.get("size") is not None or all(data.get(key) is None for key in _SPELT_OUT)


def shown_value(data: Any, path: FieldPath) -> str | None:
    """The text of a value for the form: empty if there is none, and None if the form cannot reach it."""
    found, data, rest = located(data, path)
    if not rest and _holds_a_size(found, data):
        data = data.get("size")
    elif rest and isinstance(data, str) and rest != (SHORT_KEYS.get(last_name(found)),):
        return ""
    elif rest and not isinstance(data, str):
        return None if isinstance(data, list) and data else ""
    if not has_value(data):
        return ""
    if not isinstance(data, str):
        return flow(data)
    return data if path[0] in ("title", "project") else data.replace("№", "#")


def _typed(text: str, path: FieldPath) -> Any:
    """What is in whole brackets is YAML. Anything else is text, so that a half-typed value is not lost."""
    text = text.strip()
    if text[:1] in ("[", "{") and path[0] not in ("title", "project"):
        with suppress(InputError):
            return Document(text, "scenario").data
    return text or None


def _spelt_out(path: FieldPath, text: str) -> dict[str, Any]:
    """The keys that a short form stands for."""
    if (name := last_name(path)) in SHORT_KEYS:
        return {SHORT_KEYS[name]: text}
    try:
        return {key: str(value) for key, value in EXPANDERS[name](text).items()}
    except (KeyError, ValueError):
        raise InputError(
            f"'{text[:40]}' stands in place of these keys. Mend or empty it first", path
        ) from None


def _opened(text: str) -> YamlText:
    source = YamlText(text)
    if source.data is None:
        source = YamlText(
            text + source.newline * (text[-1:] not in ("", "\n", "\r")) + f"version: 1{source.newline}"
        )
    if not isinstance(source.data, dict):
        raise InputError("this is not a scenario. Change it in the YAML, or start a new one")
    return source


def with_value(text: str, path: FieldPath, typed: str) -> str:
    """The text after a field has changed. An emptied key stays as null, with its place and its comment."""
    source, value = _opened(text), _typed(typed, path)
    found, data, rest = located(source.data, path)
    if names_of(path)[-2:] == ("vehicle", "type") and normal_key(str(value)).replace("_", "-") in VEHICLES:
        return source.with_value((*found, *rest)[:-1], value)  # a code's vehicle has no mass or speed
    if not rest and _holds_a_size(found, data) and not isinstance(value, dict | list):
        found, data, rest = (*found, "size"), data.get("size"), ()
    rest = tuple(part for part in rest if part != 0)
    if rest and isinstance(data, str):
        is_a_type = last_name(found) == "vehicle" and str(value).lower() in _TYPES
        if rest == (SHORT_KEYS.get(last_name(found)),) and not is_a_type:
            return source.with_value(found, value)
        if value is not None:
            source = YamlText(source.with_value(found, _spelt_out(found, data)))
    elif rest and (isinstance(data, list) and data or not all(isinstance(part, str) for part in rest)):
        raise InputError("the form cannot change this. Change it in the YAML", path)
    elif rest and data == []:
        source = YamlText(source.with_value(found, {}))
    if value is None and (rest or data is None):
        return text
    return source.with_value((*found, *rest), value)


def with_kind(text: str, path: FieldPath, name: str, kind: str) -> str:
    """The text without the keys of a choice's other kinds. A null key marks a kind that has no value yet."""
    choice = next((own for own in choices_in(path) if own.name == name and kind in own.kinds), None)
    if choice is None:
        raise InputError("the form has no such choice", path)
    source = _opened(text)
    found, data, rest = located(source.data, path)
    if isinstance(data, str):
        source = YamlText(source.with_value(found, data := _spelt_out(found, data)))
    found, given = (*found, *names_of(rest)), data if isinstance(data, dict) and not rest else {}
    if not given.keys() & choice.kinds[kind]:
        source = YamlText(source.with_value((*found, choice.kinds[kind][0]), None))
    for key in (*choice.stale, *sorted(choice.keys - set(choice.kinds[kind]))):
        source = YamlText(source.without((*found, key))) if key in given else source
    return source.text


def with_entry(text: str, path: FieldPath) -> str:
    """The text with one more entry in a list."""
    source = _opened(text)
    found, data, rest = located(source.data, path)
    if not rest and isinstance(found[-1], int):
        return source.with_entry(found[:-1])
    if last_name(path) == "supports":  # the two ends become the list's first entries
        ends = data if isinstance(data, dict) and not rest else {}
        heights = {"base": "0 m", "top": shown_value(source.data, ("column", "length"))}
        listed = [{"at": heights[end] or None, "type": ends[end]} for end in heights if ends.get(end)]
        return source.with_value((*found, *names_of(rest)), [*listed, {}])
    if rest or data in (None, []):
        return source.with_value((*found, *names_of(rest)), [{}])
    if isinstance(groups := bar_groups(data), list):
        return source.with_value(found, [*map(str.strip, groups), {}])
    return source.with_entry(found)


def without(text: str, path: FieldPath) -> str:
    """The text without a part, or without one entry of a list."""
    source = _opened(text)
    found, _, rest = located(source.data, path)
    if rest:
        return text
    source = YamlText(source.without(found))
    emptied = isinstance(found[-1], int) and located(source.data, found[:-1])[1] == []
    return source.without(found[:-1]) if emptied else source.text
