"""Concrete and steel classes of SP 63.13330.2012, EN 1992-1-1 and ASTM A615, and formulas for the rest."""

import math
import re
from typing import NamedTuple

from impactsim.base.constants import MPA
from impactsim.scenario import units

# Class: Rb, Rbt, Rb,n and Rbt,n in MPa, Eb in GPa.
_SP_CONCRETE = {
    "B15": (8.5, 0.75, 11, 1.1, 24),
    "B20": (11.5, 0.9, 15, 1.35, 27.5),
    "B25": (14.5, 1.05, 18.5, 1.55, 30),
    "B30": (17, 1.15, 22, 1.75, 32.5),
    "B35": (19.5, 1.3, 25.5, 1.95, 34.5),
    "B40": (22, 1.4, 29, 2.1, 36),
    "B45": (25, 1.5, 32, 2.25, 37),
    "B50": (27.5, 1.6, 36, 2.45, 38),
    "B55": (30, 1.7, 39.5, 2.6, 39),
    "B60": (33, 1.8, 43, 2.75, 39.5),
}
_EN_CONCRETE = re.compile(r"C(\d\d)(?:/(\d{2,3}))?")  # cylinder and cube strengths
_US_CONCRETE = re.compile(r"[\d.,]+(PSI|KSI)")
# Rs, short-term Rsc, Rsw and Rs,n.
_SP_STEEL = {"A240": (210, 210, 170, 240), "A400": (350, 350, 280, 400), "A500": (435, 400, 300, 500)}
_EN_STEEL = re.compile(r"B(400|420|450|460|500|550|600)([ABC]?)")
_US_STEEL = re.compile(r"(?:GRADE|GR\.?)(40|50|60|75|80|100)")
# Marks that name the yield strength in MPa: ASTM A615M, GB 1499, IS 1786, JIS G 3112, CSA G30.18, AS 4671.
_METRIC_STEEL = re.compile(
    r"(GRADE|GR\.?|HRBF?|HPB|RRB|FE|S[DR]?|BST|D?(?=\d{3}[WRNEL]))([2-6]\d[05])[A-Z]{0,2}"
)
_KSI = 6.894757 * MPA
_DUCTILITY = {"A": 0.025, "B": 0.05, "C": 0.075}
LEAST_HARDENING, LEAST_STRAIN = 1.08, 0.05  # ductility class B of EN 1992-1-1
# The partial factors of EN 1992-1-1, table 2.1N, for concrete and steel.
PARTIAL_FACTORS = {"design": (1.5, 1.15), "accidental": (1.2, 1.0)}
_SP_MEAN_OVER_CHARACTERISTIC = 1 / (1 - 1.64 * 0.135)  # the variation behind the classes
STEEL_MEAN_OVER_CHARACTERISTIC = 1.1
LOW_TENSION = 0.7  # the characteristic over the mean tensile strength
MEAN_MARGIN = 8 * MPA  # of concrete, over its characteristic strength


class SteelValues(NamedTuple):
    """The properties that a steel class stands for."""

    yield_strength: float
    ultimate_strain: float | None = None
    compressive_strength: float | None = None
    in_stirrups: float | None = None


class ConcreteValues(NamedTuple):
    """The properties that a concrete class or a strength stands for."""

    strength: float
    tensile_strength: float
    modulus: float


def from_strength(strength: float) -> ConcreteValues:
    """The properties of concrete with this mean strength (EN 1992-1-1, table 3.1)."""
    mean = strength / MPA
    characteristic = characteristic_of_a_mean(strength) / MPA
    tensile = 0.3 * characteristic ** (2 / 3) if mean <= 58 else 2.12 * math.log(1 + mean / 10)
    return ConcreteValues(strength, tensile * MPA, 22e9 * (mean / 10) ** 0.3)


def characteristic_of_a_mean(strength: float) -> float:
    """Concrete's characteristic strength, if only its mean is known. Weak concrete keeps at least half."""
    return max(strength - MEAN_MARGIN, strength / 2)


def fracture_energy(strength: float) -> float:
    """The fracture energy Gf in N/m, from the mean strength in Pa (fib Model Code 2010)."""
    return float(73 * (strength / MPA) ** 0.18)


def peak_strain(strength: float) -> float:
    """Shortening at the peak stress: EN 1992-1-1's, and at least SP 63.13330's 2 ‰."""
    return float(min(max(0.7e-3 * (strength / MPA) ** 0.31, 2e-3), 2.8e-3))


def _latin(name: str) -> str:
    return "".join(name.upper().split()).translate(str.maketrans("АВС", "ABC"))


def usual_values(name: str) -> str:
    """The kind of values that a class has by default. American ones are nominal strengths."""
    american = _US_CONCRETE.fullmatch(_latin(name)) or _US_STEEL.fullmatch(_latin(name))
    return "characteristic" if american or _latin(name).startswith("GR") else "design"


def is_steel_class(name: str) -> bool:
    """Whether a text that starts with a number names a class, as 400W does."""
    return bool(_METRIC_STEEL.fullmatch(_latin(name)))


def is_bare_class(name: str) -> bool:
    """Whether a name is like C30: a cylinder strength in Europe, and a cube strength elsewhere."""
    return bool(re.fullmatch(r"C\d\d", _latin(name)))


def _specified_strength(name: str) -> float:
    if _US_CONCRETE.fullmatch(name):
        strength = units.parse_quantity(name.replace(",", ""), units.STRESS)
    elif (match := _EN_CONCRETE.fullmatch(name)) and 1.1 < int(match[2] or 1.2 * int(match[1])) / int(
        match[1]
    ) < 1.35:
        strength = int(match[1]) * MPA
    else:
        strength = 0.0
    if not 8 * MPA <= strength <= 105 * MPA:
        raise ValueError(
            f"'{name}' is not a known class. Use B15 to B60, C12/15 to C90/105, or as in 4000 psi"
        )
    return strength


def concrete_class(name: str, values: str) -> ConcreteValues:
    """The design, characteristic or mean properties of a concrete class."""
    name = _latin(name)
    if name in _SP_CONCRETE:
        design, design_tension, normal, normal_tension, modulus = _SP_CONCRETE[name]
        if values == "design":
            return ConcreteValues(design * MPA, design_tension * MPA, modulus * 1e9)
        unit = MPA * (_SP_MEAN_OVER_CHARACTERISTIC if values == "mean" else 1)
        return ConcreteValues(normal * unit, normal_tension * unit, modulus * 1e9)
    return from_characteristic(_specified_strength(name), values)


def from_characteristic(specified: float, values: str) -> ConcreteValues:
    """The design, characteristic or mean properties of concrete with this characteristic strength."""
    mean = from_strength(specified + MEAN_MARGIN)
    if values == "mean":
        return mean
    safety = partial_factors(values)[0]
    return ConcreteValues(specified / safety, LOW_TENSION * mean.tensile_strength / safety, mean.modulus)


def partial_factors(values: str | None) -> tuple[float, float]:
    """What the characteristic strengths of concrete and of steel are divided by, in this kind of values."""
    return PARTIAL_FACTORS.get(values or "", (1.0, 1.0))


def stated_characteristic(strength: float, name: str | None, values: str | None) -> float | None:
    """The characteristic strength behind a plain one; None if that is a mean, or goes with a class."""
    return None if name or values in (None, "mean") else strength * partial_factors(values)[0]


def code_of(concrete: str | None, steel: str | None) -> str:
    """The design code that the classes of concrete and steel belong to. The concrete's counts first."""
    for name in (_latin(own) for own in (concrete, steel) if own):
        if name in _SP_CONCRETE or name.removesuffix("C") in _SP_STEEL:
            return "sp-63"
        if usual_values(name) == "characteristic":
            return "aashto"
        if _EN_CONCRETE.fullmatch(name):
            break
    return "en-1992"


def steel_class(name: str, values: str) -> SteelValues:
    """The design, characteristic or mean properties of a steel class."""
    name, strain = _latin(name), None
    if name.removesuffix("C") in _SP_STEEL:
        design, compressive, in_stirrups, characteristic = (
            MPA * v for v in _SP_STEEL[name.removesuffix("C")]
        )
        if values == "design":
            return SteelValues(design, None, compressive, in_stirrups)
    elif match := _EN_STEEL.fullmatch(name):
        characteristic, strain = int(match[1]) * MPA, _DUCTILITY.get(match[2])
    elif match := _US_STEEL.fullmatch(name):
        characteristic = int(match[1]) * _KSI
    elif match := _METRIC_STEEL.fullmatch(name):
        characteristic = int(match[2]) * MPA
    else:
        raise ValueError(
            f"'{name}' is not a known class. Use A240 to A500, B400 to B600, Grade 40 to 100, "
            "a mark such as HRB400, Fe500 or SD345, or give `yield_strength`"
        )
    if values == "mean":
        return SteelValues(STEEL_MEAN_OVER_CHARACTERISTIC * characteristic, strain)
    return SteelValues(characteristic / partial_factors(values)[1], strain)


def characteristic_strength(strength: float, name: str | None, values: str | None) -> float:
    """What a code's formulas ask for, given the strength in use. A mean counts as it is."""
    if name is None or values not in PARTIAL_FACTORS:
        return strength * partial_factors(values)[0]
    return strength * concrete_class(name, "characteristic").strength / concrete_class(name, values).strength


def limit_strains(characteristic: float) -> tuple[float, float, float]:
    """The strains at the peak, at crushing (EN 1992-1-1, table 3.1), and the least at 0.6·fc.

    The last keeps a three-line diagram no fuller than the code's parabola.
    """
    over, short = characteristic / MPA - 50, max(90 - characteristic / MPA, 0) / 100
    if over <= 0:
        return 0.002, 0.0035, 0.0
    crushing, exponent = 2.6e-3 + 35e-3 * short**4, 1.4 + 23.4 * short**4
    peak = min(2e-3 + 0.085e-3 * over**0.53, crushing)
    return peak, crushing, peak * (1.6 - 2 * exponent / (exponent + 1)) * min(over / 5, 1)
