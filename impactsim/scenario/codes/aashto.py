"""Equations of the AASHTO LRFD Bridge Design Specifications, section 5. All in SI."""

import math

INCH, KSI = 0.0254, 6.894757e6


def stress_block(f_c: float) -> tuple[float, float]:
    """The block's stress over f'c, and its depth over the neutral axis's: α1 and β1 of 5.6.2.2."""
    ksi = f_c / KSI
    return min(max(0.85 - 0.02 * (ksi - 10), 0.75), 0.85), min(max(0.85 - 0.05 * (ksi - 4), 0.65), 0.85)


def d_v(effective_depth: float, depth: float) -> float:
    """The effective shear depth in m: 5.7.2.8."""
    return max(0.9 * effective_depth, 0.72 * depth)


def root_strength(f_c: float) -> float:
    """The term 0.0316·√f'c of (5.7.3.3-3) and (5.7.2.5-1), as a stress in Pa."""
    return 0.0316 * math.sqrt(f_c * KSI)


def size_effect(shear_depth: float, aggregate: float) -> float:
    """The factor 51/(39 + sxe) on β, for a web with less than the least stirrups: (5.7.3.4.2-2)."""
    spacing = shear_depth / INCH * 1.38 / (aggregate / INCH + 0.63)
    return 51 / (39 + min(max(spacing, 12), 80))


def widest_spacing(shear_depth: float, stress: float, f_c: float) -> float:
    """The most that stirrups may be apart, in m, under a shear stress vu: 5.7.2.6."""
    return min(0.8 * shear_depth, 24 * INCH) if stress < 0.125 * f_c else min(0.4 * shear_depth, 12 * INCH)


def axial_share(spiral: bool) -> float:
    """The share of the squash load Po that a column may carry: 5.6.4.4."""
    return 0.85 if spiral else 0.8


def extreme_event_loads(dead: float, live: float) -> tuple[float, float]:
    """The least and the greatest axial load under a collision: Extreme Event II of table 3.4.1-1."""
    return 0.9 * dead, 1.25 * dead + 0.5 * live


def bar_strain(pull: float, bars: float, concrete: float) -> float:
    """The strain εs of (5.7.3.4.2-4), from the force on the stretched half and its parts' E·A."""
    return float(min(max(pull / max(bars + concrete * (pull < 0), 1.0), -0.4e-3), 6e-3))


def beta_and_theta(strain: float) -> tuple[float, float]:
    """β and θ in degrees, by the general procedure: (5.7.3.4.2-1) and (5.7.3.4.2-3)."""
    return 4.8 / (1 + 750 * strain), 29 + 3500 * strain
