"""The cohesion–friction concrete of Alekseytsev and Yurusov (2025).

It is perfectly plastic, and a point that has cracked keeps a tenth of its modulus. Friction acts
only against crosswise tension, because confinement is already in the strength, by Mander's ratio.
"""

import math
from enum import IntEnum

import numpy as np

from impactsim.base.arrays import Array
from impactsim.fe.materials.cracking import band_width, respond
from impactsim.fe.materials.law import Law, Material, Outputs, Response
from impactsim.fe.materials.principal import principal
from impactsim.fe.simd.algebra import Tensor, clamp, compose, dot, scale, subtract, tensor_add
from impactsim.fe.simd.lanes import maximum, where
from impactsim.fe.simd.memory import get, get3, get6, put, put3, put6

CRACKED_MODULUS = 0.1
FRICTION_ANGLE = math.radians(30.3)
_SLOPE = (1 + math.sin(FRICTION_ANGLE)) / (1 - math.sin(FRICTION_ANGLE))
_CRUSHED_AT = 0.0035  # plastic shortening; for the failure mode only


class Constant(IntEnum):
    """Rows of constants."""

    MODULUS = 0
    POISSON = 1
    STRENGTH = 2
    TENSILE_STRENGTH = 3
    SIZES = 4  # three rows


class State(IntEnum):
    """Rows of history."""

    PLASTIC_STRAIN = 0  # six rows
    STIFFNESS_LOST = 6
    CRUSHING = 7
    CRACK_WIDTH = 8
    CRACK_NORMAL = 9  # three rows
    COUNT = 12


def mander_ratio(pressure: Array | float, strength: float) -> Array:
    """Confined over unconfined strength (Mander, Priestley and Park 1988)."""
    share = np.minimum(pressure / strength, 1)
    return np.asarray(-1.254 + 2.254 * np.sqrt(1 + 7.94 * share) - 2 * share)


def _constants(material: Material) -> dict[Constant, Array | float]:
    return {
        Constant.MODULUS: material.modulus,
        Constant.POISSON: material.poisson,
        Constant.STRENGTH: material.strength * mander_ratio(material.tie_pressure, material.sound_strength),
        Constant.TENSILE_STRENGTH: material.tensile_strength,
        Constant.SIZES: material.sizes,
    }


def _respond(total_strain: Tensor, constants: Array, state: Array, rate_scale: float) -> Response:
    two_g, poisson = get(constants, Constant.MODULUS), get(constants, Constant.POISSON)
    tensile = get(constants, Constant.TENSILE_STRENGTH)
    plastic = get6(state, State.PLASTIC_STRAIN)
    strain, axes = principal(tensor_add(total_strain, plastic, -1.0))
    shear = two_g / (1.0 + poisson)
    uncracked, _ = respond(strain, (shear, shear, shear), poisson / two_g)

    before = get(state, State.STIFFNESS_LOST)
    lost = where(uncracked[0] > tensile, 1 - CRACKED_MODULUS, before)
    trial = scale(uncracked, 1.0 - lost)
    floor = _SLOPE * clamp(trial[0], 0.0, tensile) - get(constants, Constant.STRENGTH)
    floor = -maximum(-floor, tensile)
    stress = (
        clamp(trial[0], floor, tensile),
        clamp(trial[1], floor, tensile),
        clamp(trial[2], floor, tensile),
    )
    cut = scale(subtract(trial, stress), 1.0 / (two_g * (1.0 - lost)))
    mean = poisson * (cut[0] + cut[1] + cut[2])
    flow = subtract(scale(cut, 1.0 + poisson), (mean, mean, mean))

    put6(state, State.PLASTIC_STRAIN, tensor_add(plastic, compose(flow, axes), 1.0))
    put(state, State.STIFFNESS_LOST, lost)
    # The crack holds all the stretch that sound concrete would not have under this stress.
    stretch, crack_axes = principal(total_strain)
    opening = maximum(stretch[0] - (stress[0] - poisson * (stress[1] + stress[2])) / two_g, 0.0)
    width = opening * band_width(crack_axes[0], get3(constants, Constant.SIZES))
    put(state, State.CRACK_WIDTH, where(lost > 0.0, width, 0.0))
    put3(state, State.CRACK_NORMAL, crack_axes[0])
    crushing = get(state, State.CRUSHING) + maximum(-cut[2], 0.0) * (1 / _CRUSHED_AT)
    put(state, State.CRUSHING, clamp(crushing, 0.0, 1.5))
    dissipated = dot(stress, flow) + 0.5 * (lost - before) * dot(uncracked, strain)
    reserve = tensile - 0.15 * clamp(stress[2], floor, 0.0)
    stored = 0.5 * dot(stress, subtract(strain, flow))
    return compose(stress, axes), (reserve, reserve, reserve), stored, dissipated


_OUTPUTS = Outputs(State.CRACK_WIDTH, State.CRACK_NORMAL, State.STIFFNESS_LOST, State.CRUSHING)
LAW = Law("cohesion", _constants, State.COUNT, _respond, _OUTPUTS, tests=("members",))
