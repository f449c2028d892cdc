"""The soil's springs under a spread footing, by Pais and Kausel (1988), as in NIST GCR 12-917-21.

They are those of a rigid rectangle on the surface. Backfill beside the footing would only add to them.
"""

import numpy as np

from impactsim.base.arrays import Array
from impactsim.scenario.schema import Footing


def soil_springs(footing: Footing) -> Array:
    """The stiffnesses at its underside: along x, y and z, and then about them."""
    half, ratio = (
        min(footing.length, footing.width) / 2,
        max(footing.length / footing.width, footing.width / footing.length),
    )
    modulus, poisson = footing.soil_modulus, footing.soil_poisson
    sliding, rocking = modulus * half / (2 - poisson), modulus * half**3 / (1 - poisson)
    along = [sliding * (6.8 * ratio**0.65 + 2.4), sliding * (6.8 * ratio**0.65 + 0.8 * ratio + 1.6)]
    about = [rocking * (3.2 * ratio + 0.8), rocking * (3.73 * ratio**2.4 + 0.27)]
    order = 1 if footing.length >= footing.width else -1  # the formulas give the long side first
    settling = modulus * half / (1 - poisson) * (3.1 * ratio**0.75 + 1.6)
    twisting = modulus * half**3 * (4.25 * ratio**2.45 + 4.06)
    return np.array([*along[::order], settling, *about[::order], twisting])


def base_springs(footing: Footing, direction: Array, lever: float) -> tuple[float, float]:
    """The springs against swaying and turning at the column's base, for a hit from this direction in plan.

    The soil lies a thickness below the base, which couples the two. These are right where the base's
    moment is its shear times `lever`.
    """
    flexibility, thickness = 1 / soil_springs(footing), footing.thickness
    sliding, rocking = direction**2 @ flexibility[:2], direction**2 @ flexibility[[4, 3]]
    turned = (lever + thickness) * rocking  # by a unit shear
    return float(1 / (sliding + thickness * turned)), float(lever / turned)
