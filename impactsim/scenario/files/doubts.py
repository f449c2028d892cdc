"""Where a scenario's text has two readings, and which one was taken."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from impactsim.base.errors import InputError
from impactsim.scenario.codes import grades
from impactsim.scenario.codes.aashto import KSI
from impactsim.scenario.files.overrides import leaves
from impactsim.scenario.schema import Doubts
from impactsim.scenario.shorthand import is_in_us_units, second_reading
from impactsim.scenario.units import STRESS, parse_quantity


def _bar_marks(data: dict[str, Any]) -> Iterator[InputError]:
    texts = [
        (path, text)
        for path, value in leaves(data)
        for item in (value if isinstance(value, list) else [value])
        if isinstance(item, str)
        for text in item.split("+")
    ]
    metric = any("section" in path and re.search("m|м", text, re.I) for path, text in texts)
    found = {
        (path, reading): InputError(reading, path)
        for path, text in texts
        if {"bars", "stirrups"} & {*path} and (reading := second_reading(text, "stirrups" in path, metric))
    }
    yield from found.values()


def _plain_strength(column: Any, part: str, key: str) -> str | None:
    """A material's strength as typed, if that is in psi or ksi and does not say what kind of value it is."""
    given = column.get(part) if isinstance(column, dict) else None
    if isinstance(given, dict):
        given = None if given.keys() & {"values", "class", "cores"} else given.get(key)
    return str(given).strip() if is_in_us_units(given) else None


def _us_strengths(data: dict[str, Any]) -> Iterator[InputError]:
    """An American engineer who types a strength means the specified one."""
    for part, key, symbol in (("concrete", "strength", "f'c"), ("steel", "yield_strength", "fy")):
        if text := _plain_strength(data.get("column"), part, key):
            with suppress(ValueError):  # the schema names a mistake in the number
                mean = parse_quantity(text, STRESS)
                by_part = {
                    "concrete": grades.characteristic_of_a_mean(mean),
                    "steel": mean / grades.STEEL_MEAN_OVER_CHARACTERISTIC,
                }
                problem = (
                    f"{text} is read as a mean strength, so the code's checks take {symbol} = "
                    f"{by_part[part] / KSI:.3g} ksi. If it is the specified strength, write "
                    f"`{part}: {symbol} = {text}`. If it is a mean, add `values: mean` beside `{key}`"
                )
                yield InputError(problem, ("column", part))


def doubts_in(data: dict[str, Any]) -> Doubts:
    """The doubts about a scenario's plain data."""
    return Doubts((*_bar_marks(data), *_us_strengths(data)))
