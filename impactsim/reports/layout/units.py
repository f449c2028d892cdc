"""The units in which a report is shown.

Inputs and workings are written in those from their values, by `studies.figures`. Plots, and sentences
that the solver has stored, are in SI, and are converted here.
"""

import math
import re
from contextlib import AbstractContextManager
from enum import StrEnum
from typing import Any

from impactsim.base.errors import InputError
from impactsim.studies.figures import us_units

_INCH, _KIP, _POUND, _KSI, _MPH = 25.4, 4.4482216152605, 0.45359237, 6.894757293168, 1.609344
# Each SI unit, the US one that replaces it, and the size of that in the SI one.
_US = {
    "kN·m/rad": ("kip·in/rad", _KIP * _INCH / 1e3),
    "kN·m": ("kip·in", _KIP * _INCH / 1e3),
    "kN·s": ("kip·s", _KIP),
    "kN/m": ("kip/in", _KIP / _INCH * 1e3),
    "kN": ("kip", _KIP),
    "kJ": ("kip·in", _KIP * _INCH / 1e3),
    "GPa": ("ksi", _KSI / 1e3),
    "MPa": ("ksi", _KSI),
    "kPa": ("psi", _KSI),
    "km/h": ("mph", _MPH),
    "m/s": ("mph", _MPH / 3.6),
    "N/m": ("lbf/in", _KIP / _INCH * 1e3),
    "mm²": ("in²", _INCH**2),
    "mm": ("in", _INCH),
    "m²": ("ft²", 0.3048**2),
    "m³": ("ft³", 0.3048**3),
    "m": ("ft", 0.3048),
    "kg/m³": ("pcf", _POUND / 0.3048**3),
    "kg": ("lb", _POUND),
    "t": ("lb", _POUND / 1e3),
}
_NUMBER, _UNIT = r"\d+(?:\.\d+)?(?:e[-+]\d+)?", "|".join(_US)
# Text between backticks or quotes is a key or a user's value, and stays as it is.
_QUANTITY = re.compile(
    rf"`[^`]*`|(?<!\w)'[^']*'|"
    rf"(?<![\d.])((?:{_NUMBER}(?: to | × | and )){{0,2}}{_NUMBER})([ \xa0])({_UNIT})(?![\w²³])"
)
_LABEL = re.compile(rf"(.*, |)({_UNIT})")


class Verbatim(str):
    """A user's own words, in which nothing is a quantity."""


def _scaled(numbers: str, size: float) -> str:
    """Each number in another unit, with enough digits that none of its precision is lost."""

    def one(match: re.Match[str]) -> str:
        value = float(match[0]) / size
        digits = min(max(len(re.sub(r"^[0.]*|\.|e.*", "", match[0])) + 1, 3), 4)
        return f"{round(value, max(digits - 1 - math.floor(math.log10(value or 1)), 0)):.10g}"

    return re.sub(_NUMBER, one, numbers)


class Units(StrEnum):
    """SI, or the kip, inch, ksi and mph of the United States."""

    SI = "si"
    US = "us"

    @classmethod
    def named(cls, name: str) -> "Units":
        """The units of a flag or an argument."""
        if name.lower() not in list(cls):
            raise InputError(f"'{name}' is not a system of units. Use si or us", file="--units")
        return cls(name.lower())

    def in_use(self) -> AbstractContextManager[None]:
        """A context within which quantities are written in these units."""
        return us_units(self is Units.US)

    def unit(self, si: str) -> tuple[str, float]:
        """The unit that stands for an SI one, and its size in that."""
        return _US[si] if self is Units.US else (si, 1.0)

    def text(self, text: str) -> str:
        """A sentence with each of its quantities in these units."""
        if self is Units.SI or isinstance(text, Verbatim):
            return text

        def one(match: re.Match[str]) -> str:
            if not match[1]:
                return match[0]
            name, size = _US[match[3]]
            return f"{_scaled(match[1], size)}{match[2]}{name}"

        return _QUANTITY.sub(one, text)

    def label(self, label: str) -> tuple[str, float]:
        """A heading such as 'Force, kN' in these units, and what its numbers must be divided by."""
        if not (match := _LABEL.fullmatch(label)):
            return self.text(label), 1.0
        name, size = self.unit(match[2])
        return match[1] + name, size

    def column(self, heading: str, cells: list[Any]) -> list[Any]:
        """A table's heading and cells. Bare numbers go by the unit in the heading."""
        label, size = self.label(heading)
        convert = self.text if size == 1 else lambda text: _scaled(text, size)
        return [label, *(convert(cell) if isinstance(cell, str) else cell for cell in cells)]

    def relabel(self, figure: Any) -> None:
        """Give a matplotlib figure's axes ticks and labels in these units."""
        from matplotlib.ticker import MaxNLocator

        for axes in figure.axes:
            for axis in (axes.xaxis, axes.yaxis):
                label, size = self.label(axis.get_label_text())
                if size != 1:
                    low, high = sorted(axis.get_view_interval() / size)
                    steps = MaxNLocator(6, steps=[1, 2, 5, 10]).tick_values(low, high)
                    ticks = [float(tick) for tick in steps if low <= tick <= high]
                    axis.set_ticks([tick * size for tick in ticks], [f"{tick + 0.0:g}" for tick in ticks])
                    axis.set_label_text(label)
