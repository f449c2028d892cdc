"""The form's controls for a scenario's data. They follow from the schema, so every key has one."""

import typing
from collections.abc import Iterator
from functools import lru_cache
from typing import Any, Literal, TypeAlias

from impactsim.app.serve.editing import SHORT_KEYS, has_value, located, shown_value
from impactsim.app.serve.labels import LABELS, ONLY_IF_GIVEN, Choice, choices_in, label_of, names_of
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

    def _choice(self, path: FieldPath, choice: Choice, given: dict[str, Any]) -> tuple[Control, set[str]]:
        """The control, and the keys that it hides: those of other kinds, unless they have a value."""
        ranks = {
            kind: max((key in given) + has_value(given.get(key)) for key in keys)
            for kind, keys in choice.kinds.items()
        }
        chosen = max(ranks, key=ranks.__getitem__)
        others = {key for kind, keys in choice.kinds.items() if kind != chosen for key in keys}
        control = {"kind": "choice", "id": f"{control_id(path)}@{choice.name}", "label": choice.label}
        return control | {"value": chosen, "options": list(choice.kinds)}, {
            key for key in others if not has_value(given.get(key))
        }

    def _keys_in(self, path: FieldPath, data: Any) -> list[str]:
        keys, name = _schema(names_of(path))[0], names_of(path)[-1:]
        if name == ("supports",):
            return [key for key in keys if (key in EndSupports.model_fields) != isinstance(path[-1], int)]
        return ["type"] if name == ("vehicle",) and isinstance(data, str) else keys

    def within(self, path: FieldPath) -> list[Control]:
        """The controls of a part's keys. Where some are labelled, the others stand in a group apart."""
        data, names = self._at(path) if path else self.data, names_of(path)
        given, keys = data if isinstance(data, dict) else {}, self._keys_in(path, data)
        unknown = [key for key in given if key not in keys and key != (names and SHORT_KEYS.get(names[-1]))]
        choices = [(own, *self._choice(path, own, given)) for own in choices_in(path)]
        hidden = {key for key in ONLY_IF_GIVEN if not has_value(given.get(key)) or key == "version"}
        hidden = hidden.union(*(own for _, _, own in choices))
        has_labels = any(_is_labelled((*names, key)) for key in keys) or names[-1:] and names[-1] in EXPANDERS
        first, more = list[Control](), list[Control]()
        for key in sorted(keys, key=lambda key: not any(key in own for own in _kinds(path, "kind"))):
            is_chosen = any(key in own for own in _kinds(path))
            in_sight = (
                not has_labels
                or not path
                or _is_labelled((*names, key))
                or is_chosen
                and names[-1] not in EXPANDERS
            )
            own = first if in_sight else more
            for choice in [
                choice for choice in choices if any(key in kind for kind in choice[0].kinds.values())
            ]:
                own.append(choices.pop(choices.index(choice))[1])
            own += [] if key in hidden else self._controls((*path, key), is_chosen)
        first += [self._field((*path, key)) for key in unknown]
        what = (
            names[-1].replace("_", " ").replace("transverse", "hit").replace("corrosion", "patch")
            if names
            else ""
        )
        return first + [self._group(f"{control_id(path)}@more", f"More of the {what}", more)] * bool(more)

    def _part(self, path: FieldPath) -> list[Control]:
        """A part's controls, after that of its short form. What is neither keys nor text is shown whole."""
        data, name = self._at(path), names_of(path)[-1]
        takes_text = name in EXPANDERS or name in SHORT_KEYS
        if isinstance(data, list) and data or isinstance(data, str) and not takes_text:
            return [self._field(path)]
        if name not in EXPANDERS:
            return self.within(path)
        spelt_out = isinstance(data, dict) and str(shown_value(self.data, path)).startswith("{")
        return [self._field(path)] * (not spelt_out) + self.within(path)

    def _entries(self, path: FieldPath, data: Any) -> Iterator[Control]:
        """Each entry of a list, and a button for one more. An empty list shows an entry to be filled in."""
        label, count = label_of(path).text.removesuffix("s"), len(data) if isinstance(data, list) else 1
        for number in range(max(count, 1)):
            if count < 2 and names_of(path)[-1] == "bars":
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
                "label": f"Add a {label.lower()}".replace("a bar", "a row of bars"),
            }

    def _controls(self, path: FieldPath, is_chosen: bool) -> list[Control]:
        """The controls of one key."""
        (keys, takes_a_list), data, name = _schema(names_of(path)), self._at(path), names_of(path)[-1]
        if not keys:
            return [self._field(path)]
        if name == "supports" and not (isinstance(data, list) and data):
            return [
                *self._part(path),
                {"kind": "add", "id": f"{control_id(path)}@add", "label": "Add a support at any height"},
            ]
        if takes_a_list:
            return list(self._entries(path, data))
        if is_chosen or name in EXPANDERS and _is_labelled(names_of(path)):
            return self._part(path)
        group = self._group(
            f"{control_id(path)}@entry", label_of(path).text, self._part(path), _is_labelled(names_of(path))
        )
        is_required = any(info.is_required() for info in fields_at(names_of(path)))
        return [group | ({} if data is None or is_required else {"removes": ".".join(map(str, path))})]


def _kinds(path: FieldPath, name: str | None = None) -> list[tuple[str, ...]]:
    """The keys of each kind, in all of a part's choices or in the named one."""
    return [keys for own in choices_in(path) if name in (None, own.name) for keys in own.kinds.values()]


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
