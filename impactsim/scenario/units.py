"""Numbers and units as engineers type them.

Units are matched in any letter case: "mpa" is a megapascal and "kn" is not a knot. That, and
starting in milliseconds, is why this is a table and not a general units library.
"""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from impactsim.base.constants import GRAVITY, YEAR

_INCH, _POUND = 0.0254, 0.45359237
_POUND_FORCE = _POUND * GRAVITY

Dimension = tuple[int, ...]  # powers of metre, kilogram, second, ampere, radian


class Kind(NamedTuple):
    """A kind of quantity, such as a length, with its units."""

    name: str
    dimension: Dimension
    si: str
    usual: str  # the unit in which messages and reports show it


LENGTH = Kind("a length", (1, 0, 0, 0, 0), "m", "mm")
AREA = Kind("an area", (2, 0, 0, 0, 0), "m^2", "mm^2")
MASS = Kind("a mass", (0, 1, 0, 0, 0), "kg", "kg")
TIME = Kind("a time", (0, 0, 1, 0, 0), "s", "ms")
AGE = Kind("a time", (0, 0, 1, 0, 0), "s", "years")
FREQUENCY = Kind("a frequency", (0, 0, -1, 0, 0), "Hz", "Hz")
SPEED = Kind("a speed", (1, 0, -1, 0, 0), "m/s", "m/s")
FORCE = Kind("a force", (1, 1, -2, 0, 0), "N", "kN")
IMPULSE = Kind("an impulse", (1, 1, -1, 0, 0), "N*s", "kN*s")
STRESS = Kind("a stress", (-1, 1, -2, 0, 0), "Pa", "MPa")
DENSITY = Kind("a density", (-3, 1, 0, 0, 0), "kg/m^3", "kg/m^3")
PER_LENGTH = Kind("a force per length", (0, 1, -2, 0, 0), "N/m", "N/m")
CURRENT = Kind("a current density", (-2, 0, 0, 1, 0), "A/m^2", "uA/cm^2")
DIFFUSIVITY = Kind("a diffusion coefficient", (2, 0, -1, 0, 0), "m^2/s", "mm^2/year")
ANGLE = Kind("an angle", (0, 0, 0, 0, 1), "rad", "deg")
STIFFNESS = Kind("a stiffness", (0, 1, -2, 0, 0), "N/m", "kN/m")
LINE_LOAD = Kind("a load per length", (0, 1, -2, 0, 0), "N/m", "kN/m")
ROTATIONAL_STIFFNESS = Kind("a moment per angle", (2, 1, -2, 0, -1), "N*m/rad", "kN*m/rad")
PRESSURE = Kind("a pressure", (-1, 1, -2, 0, 0), "Pa", "kPa")
PRESSURE_IMPULSE = Kind("a pressure times a time", (-1, 1, -1, 0, 0), "Pa*s", "kPa*ms")
MOMENT = Kind("a moment", (2, 1, -2, 0, 0), "N*m", "kN*m")
TEMPERATURE = Kind("a temperature", (), "°C", "°C")
RATIO = Kind("a ratio", (0, 0, 0, 0, 0), "", "")

_IN_THE_US = {
    LENGTH: "in",
    AREA: "in^2",
    MASS: "lb",
    SPEED: "mph",
    FORCE: "kip",
    IMPULSE: "kip*s",
    STRESS: "ksi",
    DENSITY: "pcf",
    PER_LENGTH: "lbf/in",
    STIFFNESS: "kip/in",
    LINE_LOAD: "kip/ft",
    ROTATIONAL_STIFFNESS: "kip*in/rad",
    PRESSURE: "psi",
    PRESSURE_IMPULSE: "psi*ms",
}

_TABLE: dict[Dimension, dict[str, float]] = {
    LENGTH.dimension: {
        "m м meter meters metre metres": 1,
        "cm см centimeter centimeters centimetre centimetres": 1e-2,
        "mm мм millimeter millimeters millimetre millimetres": 1e-3,
        "um μm мкм": 1e-6,
        "km км": 1e3,
        'in inch inches "': _INCH,
        "ft foot feet '": 12 * _INCH,
    },
    MASS.dimension: {
        "kg кг kilogram kilograms": 1,
        "g г": 1e-3,
        "t т tonne tonnes": 1e3,
        "lb lbs lbm": _POUND,
    },
    TIME.dimension: {
        "s с sec сек second seconds": 1,
        "ms мс msec millisecond milliseconds": 1e-3,
        "us μs мкс": 1e-6,
        "min": 60,
        "h hr ч hour hours": 3600,
        "d day days": 86400,
        "y yr year years год года лет": YEAR,
    },
    FREQUENCY.dimension: {"hz гц": 1, "khz кгц": 1e3},
    SPEED.dimension: {"mph": 0.44704, "kph kmh": 1 / 3.6},
    FORCE.dimension: {
        "n н newton newtons": 1,
        "kn кн kilonewton kilonewtons": 1e3,
        "mn мн": 1e6,
        "kgf кгс": GRAVITY,
        "tf тс": 1e3 * GRAVITY,
        "lbf": _POUND_FORCE,
        "kip kips": 1e3 * _POUND_FORCE,
    },
    IMPULSE.dimension: {"ns": 1, "kns": 1e3},
    STRESS.dimension: {
        "pa па": 1,
        "kpa кпа": 1e3,
        "mpa мпа megapascal": 1e6,
        "gpa гпа gigapascal": 1e9,
        "bar бар": 1e5,
        "psf": _POUND_FORCE / (12 * _INCH) ** 2,
        "psi": _POUND_FORCE / _INCH**2,
        "ksi": 1e3 * _POUND_FORCE / _INCH**2,
    },
    DENSITY.dimension: {"pcf": _POUND / (12 * _INCH) ** 3},
    (2, 1, -2, 0, 0): {"j дж nm нм": 1, "kj кдж knm кнм": 1e3, "mnm": 1e6},
    ANGLE.dimension: {"rad рад radian radians": 1, "mrad": 1e-3, "deg ° degree degrees град": math.pi / 180},
    (0, 0, 0, 1, 0): {"a а": 1, "ma ма": 1e-3, "ua μa мка": 1e-6},
    RATIO.dimension: {"% percent": 1e-2, "‰ permille": 1e-3},
}
_UNITS = {
    name: (size, dimension)
    for dimension, group in _TABLE.items()
    for names, size in group.items()
    for name in names.split()
}
_QUANTITY = re.compile(r"([-+]?[.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*(?:[eE][-+]?\d+)?)\s*(.*)", re.S)
_FACTOR = re.compile(r"\s*([/*·⋅.]?|-(?=[^\W\d]))\s*([^\W\d]+|[%‰°\"'])(?:\^?(-?\d))?")

_POWER = re.compile(r"(?:[x×*·⋅х] ?10)? ?(?:\^|\*\*) ?\(?([-+]?\d{1,3})\)?\s*(.*)", re.S)
_FRACTION = re.compile(r"([-+]?)(?:(\d{1,6})[ -])?(\d{1,9}) ?/ ?([1-9]\d{0,8})(?![\d.,])\s*(.*)", re.S)
_FEET_AND_INCHES = re.compile(
    r"([-+]?)(\d{1,6}) ?(?:ft\.?|feet|foot|['’])[ -]*(\d.*?)(?:in\.?|inch|inches|\"|”|'')", re.I
)

_THOUSANDS_POINT = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}(?![\d.,]|[eE][-+\d])")
# Those who write in these units never put a point between thousands.
_DECIMAL_UNITS = re.compile(r"""(?:in|ft|f[eo]+t|kip|[kp]si|lb|mph|psf|pcf|per|[%‰"'])""", re.I)
_INCHES = re.compile(r'(?:in|")', re.I)
_PLAIN_MARKS = str.maketrans("′’″”“º", '\'\'"""°')
LONGEST_VALUE = 200  # characters


def tidy(text: str) -> str:
    """Plain forms of superscripts, fractions, minus signs and the many kinds of space."""
    if text.isascii():
        return text.strip()
    text = re.sub("[⁰¹²³⁴-⁹⁺⁻]+", r"^\g<0>", text)
    text = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text).translate(_PLAIN_MARKS)
    text = unicodedata.normalize("NFKC", text).translate(str.maketrans("−–⁄", "--/"))
    return re.sub("[\u200b\ufeff]", "", text).strip()


def ambiguous(text: str) -> ValueError:
    """The refusal of a number such as 1,200 or 1.200, with two ways to write it that have one reading."""
    mark, whole, decimal = (
        "comma" if "," in text else "point",
        re.sub("[.,]", "", text),
        text.replace(",", "."),
    )
    decimal = decimal.rstrip("0").rstrip(".") if decimal.endswith("0") else f"{decimal}0"
    return ValueError(
        f"the {mark} in '{text}' is ambiguous: it may mark thousands or decimals. Write {whole} or {decimal}"
    )


def thousands_point(text: str) -> str | None:
    """The number that a text starts with, if its point could stand between thousands, as in 30.000 kg."""
    match = _THOUSANDS_POINT.match(text := tidy(text))
    rest = text[match.end() :].strip() if match else ""
    return match[0] if match and not (_DECIMAL_UNITS.match(rest) or _POWER.fullmatch(rest)) else None


def parse_number(text: str, decimal: str | None = None) -> float:
    """The value of a number. `decimal` is the decimal mark, where the rest of the file shows it."""
    if len(text) > LONGEST_VALUE:
        raise ValueError(f"'{text[:20]}…' is too long for a number. Write it like 1250.5")
    digits = re.sub(r"[ '’](?=\d{3}(?!\d))", "", tidy(text))
    if decimal is None and re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise ambiguous(digits)
    if decimal != "," and re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?", digits) and (
        decimal == "," or "," in digits or digits.count(".") > 1
    ):
        digits = digits.replace(".", "")
    digits = digits.replace(",", ".")
    if re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", digits) and math.isfinite(float(digits)):
        return float(digits)
    raise ValueError(f"'{text}' is not a number. Write it like 1250.5")


def is_unit(name: str) -> bool:
    """Whether a word is a unit of any kind."""
    return name.lower() in _UNITS


@lru_cache(maxsize=256)
def unit_size(unit: str, kind: Kind) -> float:
    """The SI value of one `unit`, which must be of the given kind."""
    text = tidy(unit).lower().replace("**", "^").replace("''", '"').rstrip(".")
    if kind not in (MASS, DENSITY):  # anywhere else, a pound is a force
        text = re.sub(r"\blbs?\b", "lbf", text)
    if re.fullmatch(r"tons?", text) or kind is FORCE and text in ("t", "т", "tonne", "tonnes", "kg", "кг"):
        metric = "tf for a tonne-force of 9.81 kN, or kgf" if kind is FORCE else "t for a tonne of 1000 kg"
        raise ValueError(f"'{unit}' can mean several things here. Write {metric}; a US ton is 2000 lb")
    size, dimension, position = 1.0, RATIO.dimension, 0
    hint = f"Use {kind.usual or 'a plain number or %'}" + (f" or {kind.si}" if kind.si != kind.usual else "")
    while position < len(text):
        match = _FACTOR.match(text, position)
        if match is None or match[2] not in _UNITS:
            raise ValueError(f"the unit '{unit}' is not known. {hint}")
        power = int(match[3] or 1) * (-1 if match[1] == "/" else 1)
        factor, own = _UNITS[match[2]]
        size *= factor**power
        dimension = tuple(total + power * part for total, part in zip(dimension, own, strict=True))
        position = match.end()
    if dimension != kind.dimension:
        raise ValueError(f"'{unit}' has the wrong dimension: this is {kind.name}. {hint}")
    return size


def _fraction(match: re.Match[str]) -> tuple[float, str]:
    """With a unit, a slash is a fraction only as rulers have them. 100/200 mm is two values."""
    sign, whole, above, below, unit = match[1], int(match[2] or 0), int(match[3]), int(match[4]), match[5]
    usual = below in (2, 3, 4, 8, 16, 32, 64) if _INCHES.match(unit) else below in (2, 3, 4, 8)
    if unit and not (usual and above < below and math.gcd(above, below) == 1):
        raise ValueError(f"'{match[0]}' may be two values or a fraction. Give one value, as a decimal number")
    return (whole + above / below) * (-1 if sign == "-" else 1), unit


def split_number(text: str) -> tuple[float, str] | None:
    """The number that a tidied text starts with, as in 1.5, 2·10^3 or 1 3/8, and what follows it."""
    if fraction := _FRACTION.fullmatch(text):
        return _fraction(fraction)
    if (match := _QUANTITY.fullmatch(text)) is None:
        return None
    number, rest = parse_number(match[1]), match[2]
    if (power := _POWER.fullmatch(rest)) and abs(int(power[1])) < 100:
        if not rest.startswith(("^", "**")):
            return float(f"{number * 10.0 ** int(power[1]):.14g}"), power[2]
        if number == 10:
            return float(f"1e{power[1]}"), power[2]
    return number, rest


def _celsius(text: str) -> float:
    number, unit = split_number(tidy(text)) or (0.0, "")
    scale = re.sub(r"°|deg(rees?)?| ", "", unit.lower())[:1].replace("с", "c")
    if scale not in ("c", "f", "k"):
        raise ValueError(f"'{text}' is not a temperature. Write it like '20 °C' or '68 °F'")
    return {"c": number, "f": (number - 32) / 1.8, "k": number - 273.15}[scale]


def parse_quantity(text: str, kind: Kind) -> float:
    """The SI value of a number with its unit."""
    if len(text := " ".join(text.split())) > LONGEST_VALUE:
        raise ValueError(f"'{text[:20]}…' is too long for {kind.name}. Give a number and its unit")
    if kind is TEMPERATURE:
        return _celsius(text)
    if kind is LENGTH and (both := _FEET_AND_INCHES.fullmatch(tidy(text))):
        return float(f"{both[1]}{int(both[2]) * 12 * _INCH + parse_quantity(both[3] + ' in', kind):.14g}")
    if (found := split_number(tidy(text))) is None:
        raise ValueError(f"'{text}' is not {kind.name}. Write it like '{f'12.5 {kind.usual}'.strip()}'")
    number, unit = found
    if not unit and kind is not RATIO and number != 0:
        examples = " or ".join(dict.fromkeys((kind.usual, kind.si)))
        raise ValueError(f"'{text}' has no unit. Add the one that you mean, such as {examples}")
    # Rounding gives 400 mm, 40 cm and 0.4 m the same bits, and so the same mesh.
    size = unit_size(unit, kind) if unit else 1.0
    return number if size == 1 else float(f"{number * size:.14g}")


def show(value: float, kind: Kind, us: bool = False) -> str:
    """A quantity as text, in the unit that engineers use for it; with `us`, those of the United States."""
    unit = _IN_THE_US.get(kind, kind.usual) if us else kind.usual
    size = 1.0 if kind is TEMPERATURE else unit_size(unit, kind)
    return f"{value / size:.6g} {unit}".strip()


def mm(length: float) -> str:
    """A length as text, in millimetres."""
    return show(length, LENGTH)
