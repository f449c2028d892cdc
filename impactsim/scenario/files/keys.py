"""What the schema allows at a key's path, and what to say where a value does not fit it."""

import difflib
import re
import typing
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from impactsim.base.errors import FieldPath, InputError
from impactsim.scenario.schema import Scenario

_SHAPES = {
    "model_type": "this must hold keys and values, as in {{key: value}}",
    "tuple_type": "this must be a list, as in [a, b]",
    "string_type": "this must be text. Put it in quotes",
    "string_too_long": "this is longer than the limit of {max_length} characters. Shorten it",
    "too_long": "this has more entries than the limit of {max_length}. Give fewer",
    "too_short": "this has too few entries. Give at least {min_length}",
    "greater_than_equal": "this is too small. Give {ge} or more",
    "less_than_equal": "this is too large. Give {le} or less",
    **dict.fromkeys(("bool_parsing", "bool_type"), "this must be true or false"),
    **dict.fromkeys(
        ("int_parsing", "int_type", "int_from_float"), "this must be a whole number, with no unit"
    ),
}


def _parts_of(annotation: Any) -> Iterator[Any]:
    yield annotation
    for inner in typing.get_args(annotation):
        yield from _parts_of(inner)


def fields_at(field: FieldPath) -> list[FieldInfo]:
    """The schema's fields at a path: one for each kind of part that may hold its last key."""
    names = [part for part in field if isinstance(part, str)]
    return [info for key, info in _fields_in(tuple(names[:-1])) if key == names[-1]]


@lru_cache(maxsize=1024)
def _fields_in(names: FieldPath) -> list[tuple[str, FieldInfo]]:
    fields = (item for model in _models(types_at(names)) for item in model.model_fields.items())
    return [(info.serialization_alias or name, info) for name, info in fields]


def types_at(field: FieldPath) -> list[Any]:
    """Every type that the value at a path, or an entry of it, may have."""
    if not any(isinstance(part, str) for part in field):
        return [Scenario]
    return [part for info in fields_at(field) for part in _parts_of(info.annotation)]


def _models(types: list[Any]) -> list[type[BaseModel]]:
    return [
        own
        for own in types
        if typing.get_origin(own) is None and isinstance(own, type) and issubclass(own, BaseModel)
    ]


def may_be_list(field: FieldPath) -> bool:
    """Whether the key at this path takes a list, of which a single entry may stand alone."""
    if not field or isinstance(field[-1], int):
        return False
    return field == ("loads", "transverse") or any(typing.get_origin(own) is tuple for own in types_at(field))


def keys_at(field: FieldPath) -> list[str]:
    """The keys that may stand within the value at a path."""
    return list(
        dict.fromkeys(key for key, _ in _fields_in(tuple(own for own in field if isinstance(own, str))))
    )


class Mistakes(InputError):
    """The first of several mistakes that were found at once, and `each` of them."""

    each: list[InputError]


def explain(error: ValidationError) -> Mistakes:
    """The first of pydantic's errors, in plain words and with its fix."""
    # A misspelt key also shows as a missing one; the misspelling is the cause.
    each = [
        _in_words(item) for item in sorted(error.errors(), key=lambda item: item["type"] != "extra_forbidden")
    ]
    found = Mistakes(each[0].problem, each[0].field)
    found.each = each
    return found


def _in_words(item: ErrorDetails) -> InputError:
    field = tuple(part for part in item["loc"] if not re.fullmatch(r"<\w+>", str(part)))
    if item["type"] == "extra_forbidden":
        known = keys_at(field[:-1])
        close = difflib.get_close_matches(str(field[-1]), known, 1)
        fix = f"Did you mean '{close[0]}'?" if close else f"Use one of: {', '.join(known)}"
        return InputError(f"this key is not known. {fix}", field)
    if item["type"] == "missing":
        return InputError("this is missing. Add it", field)
    if item["type"] in _SHAPES:
        return InputError(_SHAPES[item["type"]].format(**item.get("ctx", {})), field)
    plain = item["msg"].removeprefix("Value error, ").replace("Input should be", "this must be")
    return InputError(plain, field)
