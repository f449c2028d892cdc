"""Equations of EN 1992-1-1:2004 on shear, punching and bending, with its recommended constants. All in SI."""

import math

import numpy as np

from impactsim.base.arrays import Array
from impactsim.base.constants import MPA

FLATTEST_STRUT = 2.5  # cot θ, (6.7N)
WIDEST_SPACING = 0.75  # of stirrups, over the effective depth, (9.6N)
GAMMA_CE = 1.2  # on the modulus, (5.20)
INNER_MOMENT_FACTOR = 1.15  # β in punching, figure 6.21N


def k_c(f_ck: float, axial_ratio: float, slenderness: float) -> float:
    """The concrete's share in the nominal stiffness, without creep: (5.22) to (5.24)."""
    return math.sqrt(f_ck / (20 * MPA)) * min(axial_ratio * slenderness / 170, 0.2)


def least_eccentricity(depth: float) -> float:
    """The eccentricity e0 in m for which a compressed section is always checked: 6.1(4)."""
    return max(depth / 30, 0.02)


def least_stirrups(f_ck: float, f_yk: float) -> float:
    """The least ratio of stirrups: (9.5N)."""
    return 0.08 * math.sqrt(f_ck * MPA) / f_yk


def size_factor(effective_depth: float) -> float:
    """The size effect k of 6.2.2(1), for an effective depth in m."""
    return min(1 + math.sqrt(0.2 / effective_depth), 2)


def v_rd_c(f_ck: float, effective_depth: float, bar_ratio: float, gamma_c: float) -> float:
    """The shear stress in Pa that concrete takes with no stirrups or axial load: (6.2), (6.3N), (6.47)."""
    k, strength = size_factor(effective_depth), f_ck / MPA
    least = 0.035 * k**1.5 * math.sqrt(strength)
    return float(max(0.18 / gamma_c * k * (100 * min(bar_ratio, 0.02) * strength) ** (1 / 3), least) * MPA)


def axial_gain(sigma_cp: float, f_cd: float) -> float:
    """The shear stress in Pa that a mean axial stress adds to `v_rd_c`: k1·σcp of (6.2)."""
    return 0.15 * min(sigma_cp, 0.2 * f_cd)


def nu(f_ck: float) -> float:
    """The share of its strength that concrete keeps once cracked in shear: (6.6N)."""
    return 0.6 * (1 - min(f_ck / MPA, 125) / 250)


def alpha_cw(sigma_cp: float, f_cd: float) -> float:
    """The share of a strut's strength that a high axial stress leaves: (6.11.cN).

    The gain of (6.11.aN) and (6.11.bN) is for prestressed members, so this is at most one.
    """
    return min(max(2.5 * (1 - sigma_cp / f_cd), 0.0), 1.0)


def best_cot_theta(ties: Array, struts: float) -> Array:
    """The cot θ at which (6.8) and (6.9) meet, within (6.7N). The arguments are those of `v_rd_truss`."""
    return np.asarray(np.sqrt(np.clip(struts / ties - 1, 1, FLATTEST_STRUT**2)))


def stress_block(f_ck: float) -> tuple[float, float]:
    """The block's stress over fcd, and its depth over the neutral axis's: η and λ of 3.1.7(3)."""
    over = max(f_ck / MPA - 50, 0)
    return 1 - over / 200, 0.8 - over / 400


def v_rd_truss(lever: float, ties: Array, struts: float) -> Array:
    """The shear force in N of the best truss: the lesser of (6.8) and (6.9), at the best strut angle.

    `ties` is Asw·fywd/s and `struts` is αcw·bw·ν·fcd, both in N/m.
    """
    cot = best_cot_theta(ties, struts)
    return np.asarray(lever * np.minimum(ties * cot, struts / (cot + 1 / cot)))


def u_1_reduced(sides: tuple[float, float], effective_depth: float, position: str) -> float:
    """The control perimeter u1* in m, which at an edge or a corner allows for the moment: figure 6.20."""
    long, short = (min(side / 2, 1.5 * effective_depth) for side in sorted(sides, reverse=True))
    faces = {"inner": 2 * sum(sides), "edge": max(sides) + 2 * short, "corner": long + short}[position]
    return faces + 4 * math.pi * effective_depth * corner_share(position)


def u_0(sides: tuple[float, float], effective_depth: float, position: str) -> float:
    """The perimeter in m on which the slab can crush at the column's face: 6.4.5(3)."""
    most = {"inner": math.inf, "edge": min(sides) + 3 * effective_depth, "corner": 3 * effective_depth}
    return min(perimeter_in_slab(sides, position), most[position])


def v_rd_max(f_ck: float, f_cd: float) -> float:
    """The punching stress in Pa at which the slab crushes at the column's face: 6.4.5(3), as amended."""
    return 0.4 * nu(f_ck) * f_cd


def perimeter_in_slab(sides: tuple[float, float], position: str) -> float:
    """The length of the column's faces that touch the slab. At an edge, the longer side is the free one."""
    return {"inner": 2 * sum(sides), "edge": 2 * sum(sides) - max(sides), "corner": sum(sides)}[position]


def corner_share(position: str) -> float:
    """The share of the column's four corners that have slab all round them."""
    return {"inner": 1.0, "edge": 0.5, "corner": 0.25}[position]
