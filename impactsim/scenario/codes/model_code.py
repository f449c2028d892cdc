"""The strength of a lap by fib Model Code 2010, 6.1, in SI units."""

from impactsim.base.constants import MPA

CHARACTERISTIC_LAP = 41 / 54  # f_stk over f_stm (fib Bulletin 72)


def f_stm(f_cm: float, diameter: float, length: float, confinement: float) -> float:
    """The mean stress in Pa that a lap can develop: equation (6.1-19).

    `confinement` is that equation's bracket: `cover_term` + km·Ktr.
    """
    sizes = (0.025 / diameter) ** 0.2 * (length / diameter) ** 0.55
    return float(54 * MPA * (f_cm / (25 * MPA)) ** 0.25 * sizes * confinement)


def cover_term(diameter: float, c_min: float, c_max: float) -> float:
    """What the cover adds to the bracket of (6.1-19), with its two ratios held to their upper limits."""
    if c_min <= 0:
        return 0.0
    return float(min(c_min / diameter, 3.5) ** 0.25 * min(max(c_max / c_min, 1), 5) ** 0.1)


def k_tr(legs_area_per_length: float, bars: int, diameter: float) -> float:
    """The density of the stirrups that cross a splitting plane through some bars: equation (6.1-6)."""
    return min(legs_area_per_length / (bars * diameter), 0.05)


def k_m(to_leg: float, diameter: float, clear_spacing: float, cover: float) -> float:
    """The efficiency of stirrups for a bar at some distance from the nearest leg: figure 6.1-3."""
    if to_leg <= max(0.125, 5 * diameter):
        return 12.0
    return 6.0 if clear_spacing > 8 * cover else 0.0
