"""Quantities as text for a sheet, in the units that the user has asked for."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from impactsim.scenario import units

_IN_US_UNITS = ContextVar("in_us_units", default=False)
_FOOT = 0.3048


@contextmanager
def us_units(wanted: bool) -> Iterator[None]:
    """Within this, quantities are written in US units if those are wanted, straight from their SI values."""
    token = _IN_US_UNITS.set(wanted)
    try:
        yield
    finally:
        _IN_US_UNITS.reset(token)


def _digits(value: float) -> str:
    """Four digits, or up to six where those are exact: a value that was typed comes back as it was."""
    typed = float(f"{value:.6g}")
    return f"{(typed if abs(typed - value) <= 1e-9 * abs(value) else float(f'{value:.4g}')) + 0.0:.10g}"


def _text(value: float, kind: units.Kind, si: str, us: str) -> str:
    unit = us if _IN_US_UNITS.get() else si
    size = units.unit_size(unit.replace("²", "^2").replace("³", "^3").replace("·", "*"), kind)
    return f"{_digits(value / size)} {unit}"


def mm(length: float) -> str:
    """A length as text."""
    return _text(length, units.LENGTH, "mm", "in")


def height(length: float) -> str:
    """A length along the member as text. In US units it is in feet."""
    return _text(length, units.LENGTH, "mm", "ft")


def mm2(area: float) -> str:
    """An area as text."""
    return _text(area, units.AREA, "mm²", "in²")


def mpa(stress: float) -> str:
    """A stress as text."""
    return _text(stress, units.STRESS, "MPa", "ksi")


def kn(force: float) -> str:
    """A force as text."""
    return _text(force, units.FORCE, "kN", "kip")


def knm(moment: float) -> str:
    """A moment as text."""
    return _text(moment, units.MOMENT, "kN·m", "kip·in")


def kg(mass: float) -> str:
    """A mass as text."""
    return _text(mass, units.MASS, "kg", "lb")


def kmh(speed: float) -> str:
    """A speed as text. A search's round figure in m/s is exact in km/h too, so it keeps only four digits."""
    number, unit = _text(speed, units.SPEED, "km/h", "mph").split()
    return f"{float(number):.4g} {unit}"


def density(value: float) -> str:
    """A density as text."""
    return _text(value, units.DENSITY, "kg/m³", "pcf")


def kn_per_m(stiffness: float) -> str:
    """A spring's stiffness as text."""
    return _text(stiffness, units.STIFFNESS, "kN/m", "kip/in")


def knm_per_rad(stiffness: float) -> str:
    """A spring's stiffness against turning as text."""
    return _text(stiffness, units.ROTATIONAL_STIFFNESS, "kN·m/rad", "kip·ft/rad")
