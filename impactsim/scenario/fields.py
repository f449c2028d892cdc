"""Building blocks of the schema: quantities with ranges, keywords, and the base class."""

import math
from collections.abc import Callable
from numbers import Real
from typing import Any, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    GetCoreSchemaHandler,
    GetJsonSchemaHandler,
    SerializationInfo,
    ValidationInfo,
)
from pydantic_core import CoreSchema, core_schema

from impactsim.scenario import units
from impactsim.scenario.units import RATIO, Kind, parse_quantity, show


class Part(BaseModel):
    """A part of a scenario: frozen, in SI, and with no unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", populate_by_name=True, defer_build=True)


P = TypeVar("P", bound=Part)


def replaced(part: P, **values: Any) -> P:
    """A copy with some values changed, unchecked."""
    return part.model_copy(update=values)


def fill(part: P, **defaults: Any) -> P:
    """A copy with these defaults wherever it has no value."""
    return replaced(part, **{key: value for key, value in defaults.items() if getattr(part, key) is None})


STORED = "stored"  # the context in which a file that impactsim wrote is read: its points are all decimal
_LARGEST_LIKELY = {units.FORCE: 1e8, units.TIME: 5.0, units.MASS: 2e5}


class Quantity:
    """Marks a float as a quantity: text carries a unit, and a Python number is SI.

    `likely` is the most that anyone would mean. Up to it, 30.000 may be thirty thousand, and is refused.
    """

    def __init__(self, kind: Kind, low: float, high: float, likely: float | None = None) -> None:
        self.kind, self.low, self.high = kind, low, high
        self.likely = likely or min(high, _LARGEST_LIKELY.get(kind, high))

    def _doubtful_point(self, text: str) -> str | None:
        number = units.thousands_point(text)
        return number if number and abs(1000 * parse_quantity(text, self.kind)) <= self.likely else None

    def _limits(self) -> tuple[str, str]:
        """The range as text. A limit that is no round figure in its unit is rounded inward."""

        def one(limit: float, inward: Callable[[float], int]) -> str:
            number, _, unit = show(limit, self.kind).partition(" ")
            if float(f"{float(number):.3g}") != float(number):
                step = 10.0 ** (math.floor(math.log10(abs(float(number)))) - 1)
                number = f"{inward(float(number) / step) * step:g}"
            return f"{number} {unit}".strip()

        return one(self.low, math.ceil), one(self.high, math.floor)

    def _validate(self, value: Any, info: ValidationInfo) -> float:
        if type(value) is float and self.low <= value <= self.high:  # spares a long table the other tests
            return value
        return self.read(value, info.context == STORED)

    def read(self, value: Any, stored: bool = False) -> float:
        """The SI value, within the range."""
        if isinstance(value, str):
            text, value = value, parse_quantity(value, self.kind)
            if not stored and (number := self._doubtful_point(text)):
                raise units.ambiguous(number)
        elif isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
            example = show(self.high / 10, self.kind)
            raise ValueError(f"this must be {self.kind.name}. Write it like '{example}'")
        if not self.low <= float(value) <= self.high:
            given, (low, high) = show(float(value), self.kind), self._limits()
            per_cent = self.kind is RATIO and self.low <= value / 100 <= self.high
            fix = f"; for per cent write '{given} %'" if per_cent else ", and check the unit"
            raise ValueError(f"{given} is out of range. Give {low} to {high}{fix}")
        return float(value)

    def write(self, value: float, info: SerializationInfo) -> float | str:
        """The value as an SI number or, in the contexts "shown", "us" and "units" (exact), as text."""
        if info.context == "us":
            return show(value, self.kind, us=True)
        if info.context not in ("shown", "units") or (info.context == "units" and self.kind is RATIO):
            return value
        text = show(value, self.kind)
        if info.context == "units" and parse_quantity(text, self.kind) != value:
            text = f"{value!r} {self.kind.si}"
        number = self._doubtful_point(text)
        return text.replace(number, f"{number}0", 1) if number else text

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        writer = core_schema.plain_serializer_function_ser_schema(self.write, info_arg=True)
        return core_schema.with_info_plain_validator_function(self._validate, serialization=writer)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> Any:
        limits = " to ".join(self._limits())
        text = {"description": f"{self.kind.name.capitalize()}, {limits}"}
        if self.kind is RATIO:
            return {**text, "type": ["number", "string"]}
        return {**text, "anyOf": [{"type": "string"}, {"const": 0}]}


def _keyword(value: Any) -> Any:
    return "-".join(value.lower().replace("_", " ").split()) if isinstance(value, str) else value


def listed(value: Any) -> Any:
    """A value as a list: none, the one item, or the list that it is."""
    return () if value is None else value if isinstance(value, list | tuple) else (value,)


class _OneOrMore:
    """A list of one item may be written as that item."""

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(listed, handler(source))

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: GetJsonSchemaHandler) -> Any:
        many = handler(schema)
        return {"anyOf": [many, many["items"]]}


ANY_CASE = BeforeValidator(_keyword)
ONE_OR_MORE = _OneOrMore()
