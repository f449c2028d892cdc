"""Hooke's law."""

from enum import IntEnum

from impactsim.base.arrays import Array
from impactsim.fe.materials.law import Law, Material, Response
from impactsim.fe.simd.algebra import Tensor, contract, tensor_scale
from impactsim.fe.simd.memory import get


class Constant(IntEnum):
    """Rows of constants."""

    MODULUS = 0
    POISSON = 1


def _constants(material: Material) -> dict[Constant, Array | float]:
    return {Constant.MODULUS: material.modulus, Constant.POISSON: material.poisson}


def _respond(strain: Tensor, constants: Array, state: Array, rate_scale: float) -> Response:
    modulus, poisson = get(constants, Constant.MODULUS), get(constants, Constant.POISSON)
    swell = poisson / (1.0 - 2.0 * poisson) * (strain[0] + strain[1] + strain[2])
    e = (strain[0] + swell, strain[1] + swell, strain[2] + swell, strain[3], strain[4], strain[5])
    stress = tensor_scale(e, modulus / (1.0 + poisson))
    return stress, (modulus, modulus, modulus), 0.5 * contract(stress, strain), 0.0 * modulus


LAW = Law("elastic", _constants, 0, _respond)
