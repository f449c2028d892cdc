"""Von Mises plasticity at large strain (after Simo 1988), for the Taylor bar benchmark."""

from impactsim.base.arrays import Array
from impactsim.fe.materials.law import Law, Response
from impactsim.fe.simd.algebra import (
    Tensor,
    combine,
    contract,
    cross,
    dot,
    rows,
    tensor_add,
    tensor_scale,
)
from impactsim.fe.simd.lanes import Lanes, maximum, sqrt
from impactsim.fe.simd.memory import get, get6, put, put6

MODULUS, POISSON, STRENGTH, HARDENING = range(4)  # rows of constants
PLASTIC_STRAIN, FLOWED = 0, 6  # rows of history


def _plus_identity(t: Tensor, factor: float) -> Tensor:
    return t[0] + factor, t[1] + factor, t[2] + factor, t[3], t[4], t[5]


def _square_norm(stress: Tensor, metric: Tensor) -> Lanes:
    """|τ|² of the Kirchhoff stress that a second Piola stress stands for."""
    s, c = rows(stress), rows(metric)
    a, b, d = combine(s, c[0]), combine(s, c[1]), combine(s, c[2])
    mixed = a[1] * b[0] + a[2] * d[0] + b[2] * d[1]
    return a[0] * a[0] + b[1] * b[1] + d[2] * d[2] + 2.0 * mixed


def metal(strain: Tensor, constants: Array, state: Array, rate_scale: float) -> Response:
    """The response of a von Mises metal to a strain."""
    modulus, poisson = get(constants, MODULUS), get(constants, POISSON)
    shear, bulk = 0.5 * modulus / (1.0 + poisson), modulus / (3.0 - 6.0 * poisson)
    hardening, flowed = get(constants, HARDENING), get(state, FLOWED)
    metric = _plus_identity(tensor_scale(strain, 2.0), 1.0)
    c = rows(metric)
    x, y, z = cross(c[1], c[2]), cross(c[2], c[0]), cross(c[0], c[1])
    determinant = dot(c[0], x)
    inverse = tensor_scale((x[0], y[1], z[2], x[1], y[2], x[2]), 1.0 / determinant)
    volume = sqrt(determinant)

    relaxed = _plus_identity(get6(state, PLASTIC_STRAIN), 1.0)  # inverse plastic metric
    mean = contract(relaxed, metric) * (1 / 3)
    trial = tensor_scale(tensor_add(relaxed, inverse, -mean), shear)
    mises = sqrt(1.5 * maximum(_square_norm(trial, metric), 1.0))
    limit = get(constants, STRENGTH) + hardening * flowed
    step = maximum(mises - limit, 0.0) / (3.0 * shear + hardening)
    cut = 3.0 * shear * step / mises
    put6(state, PLASTIC_STRAIN, _plus_identity(tensor_add(relaxed, trial, -cut / shear), -1.0))
    put(state, FLOWED, flowed + step)

    stress = tensor_add(tensor_scale(trial, 1.0 - cut), inverse, bulk * volume * (volume - 1.0))
    mises *= 1.0 - cut
    stored = mises * mises / (6.0 * shear) + 0.5 * bulk * (volume - 1.0) * (volume - 1.0)
    reserve = 0.1 * limit
    return stress, (reserve, reserve, reserve), stored, mises * step


def _copper(material):
    return {MODULUS: material.modulus, POISSON: material.poisson, STRENGTH: 400e6, HARDENING: 100e6}


COPPER = Law("copper", _copper, 7, metal)
