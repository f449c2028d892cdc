"""The form's controls for a scenario's data. They follow from the schema, so every key has one."""

import typing
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, Literal, TypeAlias

from impactsim.app.serve.editing import SHORT_KEYS, has_value, located, shown_value
from impactsim.app.serve.labels import (
    LABELS,
    ONLY_IF_GIVEN,
    Choice,
    choices_in,
    label_of,
    last_name,
    names_of,
    noun_for,
)
from impactsim.base.errors import FieldPath
from impactsim.scenario.files.keys import fields_at, keys_at, may_be_list, types_at
from impactsim.scenario.files.overrides import leaves
from impactsim.scenario.schema import EndSupports
from impactsim.scenario.shorthand import EXPANDERS

# `kind` is field, choice, group or add. A control's `id` is its path, without the 0 of a first entry.
Control: TypeAlias = dict[str, Any]
_LONGEST = 2000  # characters of a value that a field shows
_ORDER = {key: number for number, key in enumerate(LABELS)}


def control_id(path: FieldPath) -> str:
    """The id of the control at a path."""
    return ".".join(str(part) for part in path if part != 0)


@lru_cache(maxsize=1024)
def _schema(names: tuple[str, ...]) -> tuple[list[str], bool]:
    """The keys that may stand within a key, the labelled ones first; and whether it takes a list."""
    keys = sorted(keys_at(names), key=lambda key: _ORDER.get(".".join((*names, key)), len(_ORDER)))
    return keys, may_be_list(names)


@lru_cache(maxsize=1024)
def _suggestions(names: tuple[str, ...]) -> tuple[list[str], str]:
    """The values that a key's list offers, and the hint in its empty field."""
    examples, kinds, infos = label_of(names).examples, types_at(names), fields_at(names)
    words = [word for own in kinds if typing.get_origin(own) is Literal for word in typing.get_args(own)]
    words += ["true", "false"] * (bool in kinds) + [word for info in infos for word in info.examples or ()]
    options = list(dict.fromkeys(examples.split("|") if examples else words))
    default = next((info.default for info in infos if isinstance(info.default, str | bool | int)), "")
    return options, f"e.g. {options[0]}" if examples else str(default).lower()


@lru_cache(maxsize=1024)
def _is_labelled(names: tuple[str, ...]) -> bool:
    """Whether a key, or one within it, is always in sight."""
    return any(f"{key}.".startswith(".".join(names) + ".") for key in LABELS)


def _is_a_kind(path: FieldPath, key: str) -> bool:
    """Whether a key of a part is among those that exclude each other."""
    return any(key in choice.keys for choice in choices_in(path))


def _is_in_sight(path: FieldPath, key: str) -> bool:
    """Whether a key is among a part's usual ones. All are, in a part without labels or a short form."""
    names = names_of(path)
    if not names or _is_labelled((*names, key)):
        return True
    if names[-1] in EXPANDERS:
        return False
    return _is_a_kind(path, key) or not any(_is_labelled((*names, own)) for own in _schema(names)[0])


def _chosen(choice: Choice, given: dict[str, Any]) -> str:
    """The first kind that has a value; or else one whose key is there without a value; or the usual one."""
    return max(
        choice.kinds,
        key=lambda kind: max((key in given) + has_value(given.get(key)) for key in choice.kinds[kind]),
    )


def _choice(path: FieldPath, choice: Choice, given: dict[str, Any]) -> Control:
    control = {"kind": "choice", "id": f"{control_id(path)}@{choice.name}", "label": choice.label}
    return control | {"value": _chosen(choice, given), "options": list(choice.kinds)}


def _hidden(path: FieldPath, given: dict[str, Any]) -> set[str]:
    """The keys of a part that get no control. Any that the text has gets one, except the version."""
    unwanted = set(ONLY_IF_GIVEN)
    for choice in choices_in(path):
        unwanted |= choice.keys - set(choice.kinds[_chosen(choice, given)])
    return unwanted - given.keys() | {"version"}


class _Form:
    """The controls for one scenario's data."""

    def __init__(self, data: Any) -> None:
        self.data = data

    def _at(self, path: FieldPath) -> Any:
        """The value at a path. Of a list of entries, it is the whole list unless the path names one."""
        _, holder, rest = located(self.data, path[:-1])
        if isinstance(path[-1], int):
            _, entry, rest = located(self.data, path)
            return None if rest else entry
        return holder.get(path[-1]) if isinstance(holder, dict) and not rest else None

    def _field(self, path: FieldPath) -> Control:
        value, (options, hint) = shown_value(self.data, path), _suggestions(names_of(path))
        if value and len(value) > _LONGEST:
            value, hint = None, "long: see the YAML"
        label = label_of(path).text
        return {
            "kind": "field",
            "id": control_id(path),
            "label": label,
            "value": value,
            "options": options,
            "hint": hint,
        }

    def _group(self, name: str, label: str, children: list[Control], is_open: bool = False) -> Control:
        given = sum(own.get("given", own["kind"] == "field" and own["value"] != "") for own in children)
        return {
            "kind": "group",
            "id": name,
            "label": label,
            "children": children,
            "given": given,
            "open": is_open or given > 0,
        }

    def _keys_in(self, path: FieldPath, data: Any) -> list[str]:
        keys, name = _schema(names_of(path))[0], names_of(path)[-1:]
        if name == ("supports",):
            return [key for key in keys if (key in EndSupports.model_fields) != isinstance(path[-1], int)]
        return ["type"] if name == ("vehicle",) and isinstance(data, str) else keys

    def within(self, path: FieldPath) -> list[Control]:
        """The controls of a part's keys. Those that are seldom needed stand in a group of their own."""
        data = self._at(path) if path else self.data
        given, keys = data if isinstance(data, dict) else {}, self._keys_in(path, data)
        choices, hidden = list(choices_in(path)), _hidden(path, given)
        main_kinds = {key for choice in choices if choice.name == "kind" for key in choice.keys}
        first, more = list[Control](), list[Control]()
        for key in sorted(keys, key=lambda key: key not in main_kinds):
            place = first if _is_in_sight(path, key) else more
            for choice in [own for own in choices if key in own.keys]:  # it stands before its first key
                choices.remove(choice)
                place.append(_choice(path, choice, given))
            if key not in hidden:
                place += self._controls((*path, key))
        known = {*keys, SHORT_KEYS.get(last_name(path))}
        first += [self._field((*path, key)) for key in given if key not in known]
        if more:
            first.append(self._group(f"{control_id(path)}@more", f"More of the {noun_for(path)}", more))
        return first

    def _part(self, path: FieldPath) -> list[Control]:
        """A part's controls, after that of its short form. What is neither keys nor text is shown whole."""
        data, name = self._at(path), last_name(path)
        takes_text = name in EXPANDERS or name in SHORT_KEYS
        if isinstance(data, list) and data or isinstance(data, str) and not takes_text:
            return [self._field(path)]
        if name not in EXPANDERS:
            return self.within(path)
        spelt_out = isinstance(data, dict) and str(shown_value(self.data, path)).startswith("{")
        return [self._field(path)] * (not spelt_out) + self.within(path)

    def _entries(self, path: FieldPath, data: Any) -> Iterator[Control]:
        """Each entry of a list, and a button for one more. An empty list shows an entry to be filled in."""
        label, count = noun_for(path).capitalize(), len(data) if isinstance(data, list) else 1
        for number in range(max(count, 1)):
            if count < 2 and last_name(path) == "bars":
                yield from self._part((*path, 0))
                continue
            name = f"{label} {number + 1}" if count > 1 else label
            group = self._group(
                f"{control_id((*path, number))}@entry",
                name,
                self._part((*path, number)),
                _is_labelled(names_of(path)) or data is not None,
            )
            yield group | ({} if data is None else {"removes": ".".join(map(str, (*path, number)))})
        if data is not None:
            yield {
                "kind": "add",
                "id": f"{control_id(path)}@add",
                "label": f"Add a {label.lower()}",
            }

    def _controls(self, path: FieldPath) -> list[Control]:
        """The controls of one key."""
        (keys, takes_a_list), data, name = _schema(names_of(path)), self._at(path), last_name(path)
        if not keys:
            return [self._field(path)]
        if name == "supports" and not (isinstance(data, list) and data):
            return [
                *self._part(path),
                {"kind": "add", "id": f"{control_id(path)}@add", "label": "Add a support at any height"},
            ]
        if takes_a_list:
            return list(self._entries(path, data))
        if _is_a_kind(path[:-1], name) or name in EXPANDERS and _is_labelled(names_of(path)):
            return self._part(path)
        group = self._group(
            f"{control_id(path)}@entry", label_of(path).text, self._part(path), _is_labelled(names_of(path))
        )
        is_required = any(info.is_required() for info in fields_at(names_of(path)))
        return [group | ({} if data is None or is_required else {"removes": ".".join(map(str, path))})]


def controls_of(data: Any) -> list[Control]:
    """The whole form for a scenario's data."""
    return _Form(data if isinstance(data, dict) else {}).within(())


def each_control(controls: list[Control]) -> Iterator[Control]:
    """The controls, and all within them."""
    for control in controls:
        yield control
        yield from each_control(control.get("children", []))


def given_values(data: Any) -> dict[str, str]:
    """The text of each value that is given, by its control's id."""
    found = ((path, shown_value(data, path)) for path, value in leaves(data) if path and value is not None)
    return {control_id(path): text[:60] for path, text in found if text}
