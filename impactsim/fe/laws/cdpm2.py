"""CDPM2: Grassl, Xenos, Nyström, Rempling and Gylltoft, Int. J. Solids Struct. 50 (2013).

Plasticity acts on the effective stress, and two damage variables on its tensile and compressive parts.
Numbers in brackets are the paper's equations. The constants are its authors' defaults. Rate effects are
those of their user material for LS-DYNA: Model Code 2010's factors, at a constant fracture energy.
"""

import math
from enum import IntEnum
from typing import TypeAlias

from impactsim.base.arrays import Array
from impactsim.fe.materials.cracking import band_width
from impactsim.fe.materials.law import Law, Material, Outputs, Response
from impactsim.fe.materials.principal import principal
from impactsim.fe.materials.rates import compressive_factor, tensile_factor
from impactsim.fe.materials.reserve import bending_reserve
from impactsim.fe.materials.work import dissipated_by_balance
from impactsim.fe.simd.algebra import (
    Matrix,
    Tensor,
    Vector,
    along,
    clamp,
    compose,
    dot,
    exponential,
    logarithm,
    subtract,
    tensor_add,
)
from impactsim.fe.simd.compiler import inline
from impactsim.fe.simd.lanes import Lanes, Mask, any_lane, maximum, minimum, sqrt, where
from impactsim.fe.simd.memory import get, get3, get6, put, put3, put6
from impactsim.fe.simd.tracing import formula

FIRST_YIELD = 0.3  # qh0
HARDENING, HARDENING_WITH_RATES = 0.01, 0.5  # Hp
A_H, B_H, C_H, D_H = 0.08, 0.003, 2.0, 1e-6  # of the ductility in hardening
DILATION = 0.85  # Df
A_S, CRUSHING_STRAIN = 15.0, 1e-4  # of the ductility in softening, and εfc
BIAXIAL = 1.16  # over the uniaxial strength
KNEE_WIDTH, KNEE_STRESS = 0.15, 0.3  # of wf and of ft
RESIDUAL = 1e-3  # of ft
_ROOT_6, _ROOT_3_2 = math.sqrt(6), math.sqrt(1.5)
_TOLERANCE, _MOST_ITERATIONS = 2e-4, 30
_STILL_LOADING = 0.998  # of its largest equivalent strain; single precision cannot tell any closer

# The mean stress and the deviator's length, both over fc, and the hardening variable κp.
Point: TypeAlias = tuple[Lanes, Lanes, Lanes]


class Constant(IntEnum):
    """Rows of constants."""

    MODULUS = 0
    POISSON = 1
    STRENGTH = 2
    TENSILE_STRENGTH = 3
    ECCENTRICITY = 4
    FRICTION = 5  # m0
    HARDENING = 6
    FINAL_WIDTH = 7  # wf
    PEAK_STRAIN = 8
    SIZES = 9  # three rows


class State(IntEnum):
    """Rows of history."""

    PLASTIC_STRAIN = 0  # six rows
    HARDENED = 6  # κp
    EQUIVALENT = 7  # the last equivalent strain, without rate effects
    COMPRESSIVE = 8  # its compressive part
    IN_TENSION = 9  # three rows: κdt, κdt1 and κdt2
    IN_COMPRESSION = 12  # three rows: κdc, κdc1 and κdc2
    TENSILE_DAMAGE = 15  # as 1/(1 − ωt) − 1, which keeps its digits as ωt nears one
    COMPRESSIVE_DAMAGE = 16  # likewise
    RATE_GAIN = 17
    BAND = 18
    CRACK_WIDTH = 19
    CRACK_NORMAL = 20  # three rows
    CRACKING = 23
    CRUSHING = 24
    LAST_STRAIN = 25  # the first of the rows that `dissipated_by_balance` keeps
    COUNT = 39


def _constants(material: Material) -> dict[Constant, Array | float]:
    fc, ft = material.strength, material.tensile_strength
    epsilon = ft * fc * (BIAXIAL**2 - 1) / (BIAXIAL * (fc**2 - ft**2))
    eccentricity = (1 + epsilon) / (2 - epsilon)
    return {
        Constant.MODULUS: material.modulus,
        Constant.POISSON: material.poisson,
        Constant.STRENGTH: fc,
        Constant.TENSILE_STRENGTH: ft,
        Constant.ECCENTRICITY: eccentricity,
        Constant.FRICTION: 3 * (fc**2 - ft**2) / (fc * ft) * eccentricity / (eccentricity + 1),  # (20)
        Constant.HARDENING: HARDENING_WITH_RATES if material.rate_effects else HARDENING,
        Constant.FINAL_WIDTH: 2 / (KNEE_WIDTH + KNEE_STRESS) * material.fracture_energy / ft,
        Constant.PEAK_STRAIN: material.peak_strain,
        Constant.SIZES: material.sizes,
    }


@formula
def _section_shape(cos: Lanes, e: Lanes) -> Lanes:
    """Willam and Warnke's r(cos θ) (19)."""
    a, b = 4.0 * (1.0 - e * e) * cos * cos, 2.0 * e - 1.0
    return (a + b * b) / (2.0 * (1.0 - e * e) * cos + b * sqrt(maximum(a + e * (5.0 * e - 4.0), 0.0)))


@formula
def _hardening(kappa: Lanes, slope: Lanes) -> tuple[Lanes, Lanes, Lanes, Lanes]:
    """qh1 and qh2 (30, 31), and their derivatives."""
    k = minimum(kappa, 1.0)
    left, before = 1.0 - k, kappa < 1.0
    first = 1.0 - (1 - FIRST_YIELD) * left * left * left - slope * k * left * (2.0 - k)
    rise = 3 * (1 - FIRST_YIELD) * left * left - slope * (k * (3.0 * k - 6.0) + 2.0)
    return first, 1.0 + slope * (kappa - k), where(before, rise, 0.0), where(before, 0.0, slope)


@formula
def _yield(point: Point, shape: Lanes, constants: Array) -> tuple[Lanes, Vector]:
    """The yield function (18), and its derivatives by the point's three coordinates."""
    mean, radius, kappa = point
    friction = get(constants, Constant.FRICTION)
    q1, q2, dq1, dq2 = _hardening(kappa, get(constants, Constant.HARDENING))
    b = mean + radius * (1 / _ROOT_6)
    a = (1.0 - q1) * b * b + _ROOT_3_2 * radius
    linear, cap = friction * (mean + radius * shape * (1 / _ROOT_6)), 4.0 * (1.0 - q1) * a * b
    by_mean = cap + friction * q1 * q1 * q2
    by_radius = (cap + 6.0 * a + friction * q1 * q1 * q2 * shape) * (1 / _ROOT_6)
    by_kappa = dq1 * 2.0 * (q1 * q2 * (linear - q2) - a * b * b) + dq2 * q1 * q1 * (linear - 2.0 * q2)
    return a * a + q1 * q1 * q2 * (linear - q2), (by_mean, by_radius, minimum(by_kappa, 0.0))


@formula
def _flow(point: Point, constants: Array) -> tuple[Lanes, Lanes]:
    """The plastic potential's derivatives by the mean stress and by the deviator's length (22 to 29)."""
    mean, radius, kappa = point
    friction = get(constants, Constant.FRICTION)
    ratio = get(constants, Constant.TENSILE_STRENGTH) / get(constants, Constant.STRENGTH)
    q1, q2, _, _ = _hardening(kappa, get(constants, Constant.HARDENING))
    a_g = 3.0 * ratio * q2 + 0.5 * friction
    per_b_g = 3.0 * logarithm(a_g * ((DILATION + 1) / (2 * DILATION - 1)) / (3.0 * q2 + 0.5 * friction))
    dilation = a_g * exponential(minimum((mean / q2 - ratio * (1 / 3)) * per_b_g / (1.0 + ratio), 5.0))
    b = mean + radius * (1 / _ROOT_6)
    a = (1.0 - q1) * b * b + _ROOT_3_2 * radius
    cap = 4.0 * (1.0 - q1) * a * b
    return cap + q1 * q1 * dilation, (cap + 6.0 * a + friction * q1 * q1) * (1 / _ROOT_6)


@formula
def _ductility(mean: Lanes) -> Lanes:
    """The plastic strain xh over which the concrete hardens (33 to 36)."""
    confined = -mean - 1 / 3
    pressed = confined > 0.0
    decay = exponential(confined * where(pressed, -1 / C_H + 0.0 * mean, (A_H - B_H) / ((B_H - D_H) * C_H)))
    return where(pressed, A_H - (A_H - B_H) * decay, (B_H - D_H) * decay + D_H)


@formula
def _is_outside(excess: Lanes, normal: Vector) -> Mask:
    """Hardening scales the whole surface up, and the tolerance with it."""
    return excess > _TOLERANCE * maximum(normal[0] * normal[0] * 0.01, 1.0)


@formula
def _cut_back(point: Point, excess: Lanes, normal: Vector, cos: Lanes, constants: Array) -> Point:
    """One step of the cutting-plane return. At the apex, only the mean stress is left to flow."""
    mean, radius, kappa = point
    poisson = get(constants, Constant.POISSON)
    stiffness = get(constants, Constant.MODULUS) / get(constants, Constant.STRENGTH)
    bulk, two_g = stiffness / (3.0 - 6.0 * poisson), stiffness / (1.0 + poisson)
    swell, shear = _flow(point, constants)
    sheared = radius > 0.0
    shear = where(sheared, shear, 0.0)
    harden = sqrt(swell * swell * (1 / 3) + shear * shear) / _ductility(mean)
    harden *= where(sheared, 4.0 * cos * cos, 1.0)  # (32)
    relief = bulk * normal[0] * swell + two_g * normal[1] * shear - normal[2] * harden
    step = where(_is_outside(excess, normal), excess / maximum(relief, 1e-3 * two_g), 0.0)
    step = where(sheared, minimum(step, 1.0001 * radius / maximum(two_g * shear, 1e-9)), step)
    return mean - step * bulk * swell, maximum(radius - step * two_g * shear, 0.0), kappa + step * harden


@inline
def _onto_surface(point: Point, cos: Lanes, shape: Lanes, constants: Array) -> Point:
    for _ in range(_MOST_ITERATIONS):
        excess, normal = _yield(point, shape, constants)
        if not any_lane(_is_outside(excess, normal)):
            break
        point = _cut_back(point, excess, normal, cos, constants)
    return point


@formula
def _advance(state: Array, row: int, drive: Vector, onset: Lanes, ductility: Lanes) -> Vector:
    """Update one damage variable's three histories (43 to 49), and return them.

    `drive` is the equivalent strain, the plastic strain of this step, and the rate factor.
    """
    equivalent, flowed, rate = drive[0] / drive[2], drive[1] / drive[2], drive[2]
    largest, inelastic, elastic = get3(state, row)
    rise = maximum(equivalent - largest, 0.0)
    past_onset = where(largest > onset, 1.0, clamp((equivalent - onset) / maximum(rise, 1e-12), 0.0, 1.0))
    flowed = where(equivalent > _STILL_LOADING * largest, flowed * past_onset, 0.0 * rate)
    now = largest + rise, inelastic + flowed / ductility, elastic + rise / ductility
    put3(state, row, now)
    return now


@formula
def _cracked(history: Vector, onset: Lanes, final_strain: Lanes) -> Lanes:
    """1 − ωt on the bilinear curve (51, 52, 59). The curve is the higher of its two straight lines."""
    reached, opening = maximum(history[0] / onset, 1.0), (history[1] + history[2]) / final_strain
    closing, steep = history[2] / final_strain, (1 - KNEE_STRESS) / KNEE_WIDTH
    flat = KNEE_STRESS / (1 - KNEE_WIDTH)
    first = (1.0 - steep * opening) / maximum(reached - steep * closing, 0.05 * reached)
    second = flat * (1.0 - opening) / maximum(reached - flat * closing, 0.05 * reached)
    intact = maximum(maximum(first, second), RESIDUAL / reached)
    return where(history[0] > onset, minimum(intact, 1.0), 1.0)


@formula
def _crushed(history: Vector, onset: Lanes, final_strain: Lanes, intact: Lanes) -> Lanes:
    """1 − ωc on the exponential curve (51, 55), by Newton's method from its last value."""
    reached = maximum(history[0] / onset, 1.0)
    for _ in range(2):
        left = exponential(-(history[1] + (1.0 - intact) * history[2]) / final_strain)
        slope = maximum(reached - left * history[2] / final_strain, 0.05 * reached)
        intact = clamp(intact - (intact * reached - left) / slope, 1e-9, 1.0)
    return where(history[0] > onset, intact, 1.0)


@formula
def _intact(state: Array, row: int) -> Lanes:
    return 1.0 / (1.0 + get(state, row))


@formula
def _compressive_share(stress: Vector) -> Lanes:
    """αc (46)."""
    pressed = minimum(stress[0], 0.0), minimum(stress[1], 0.0), minimum(stress[2], 0.0)
    return dot(pressed, pressed) / (dot(stress, stress) + 1.0)


@formula
def _follow_rate(strain: Tensor, stress: Vector, state: Array, rate_scale: float) -> None:
    """The rate factor stays as it was when damage began."""
    change, _ = principal(tensor_add(strain, get6(state, State.LAST_STRAIN), -1.0))
    share = _compressive_share(stress)
    factor = (1.0 - share) * tensile_factor(change[0] * rate_scale)
    factor += share * compressive_factor(-change[2] * rate_scale)
    damaged = get(state, State.TENSILE_DAMAGE) + get(state, State.COMPRESSIVE_DAMAGE) > 0.0
    put(state, State.RATE_GAIN, where(damaged, get(state, State.RATE_GAIN), factor - 1.0))


@formula
def _damage(
    point: Point, shape: Lanes, stress: Vector, flowed: Lanes, constants: Array, state: Array
) -> Vector:
    """1 − ωt, 1 − ωc, and the share of the compressive strength that is lost."""
    mean, radius, kappa = point
    tensile, rate = get(constants, Constant.TENSILE_STRENGTH), 1.0 + get(state, State.RATE_GAIN)
    onset = tensile / get(constants, Constant.MODULUS)
    half = 0.5 * get(constants, Constant.FRICTION) * (mean + radius * shape * (1 / _ROOT_6))
    equivalent, share = onset * (half + sqrt(half * half + 1.5 * radius * radius)), _compressive_share(stress)
    compressive = get(state, State.COMPRESSIVE) + share * (equivalent - get(state, State.EQUIVALENT))
    put(state, State.EQUIVALENT, equivalent)  # (37)
    put(state, State.COMPRESSIVE, compressive)  # (47)

    radius = maximum(radius, 1e-6)
    ductility = 1.0 + (A_S - 1) * _ROOT_6 * maximum(-mean, 0.0) / radius  # (56, 57)
    q2 = _hardening(kappa, get(constants, Constant.HARDENING))[1]
    beta = q2 * tensile * math.sqrt(2 / 3 / (1 + 2 * DILATION**2)) / get(constants, Constant.STRENGTH)  # (50)
    pulled = _advance(state, State.IN_TENSION, (equivalent, flowed, rate), onset, ductility)
    drive = compressive, flowed * share * beta / radius, rate
    pressed = _advance(state, State.IN_COMPRESSION, drive, onset, ductility)

    final = get(constants, Constant.FINAL_WIDTH) / (get(state, State.BAND) * rate * rate)
    cracked = minimum(_cracked(pulled, onset, final), _intact(state, State.TENSILE_DAMAGE))
    before = _intact(state, State.COMPRESSIVE_DAMAGE)
    crushed = minimum(_crushed(pressed, onset, CRUSHING_STRAIN / (rate * rate), before), before)
    put(state, State.TENSILE_DAMAGE, 1.0 / cracked - 1.0)
    put(state, State.COMPRESSIVE_DAMAGE, 1.0 / crushed - 1.0)
    put(state, State.CRACKING, clamp(1.0 - cracked * maximum(pulled[0] / onset, 1.0), 0.0, 1.0))
    return cracked, crushed, clamp(1.0 - crushed * maximum(pressed[0] / onset, 1.0), 0.0, 1.0)


@formula
def _report(strain: Tensor, axes: Matrix, lost: Lanes, constants: Array, state: Array) -> None:
    """ωc also grows in an open crack, so it counts only as far as the point has shortened."""
    shortened = clamp(-along(strain, axes[2]) / get(constants, Constant.PEAK_STRAIN), 0.0, 1.0)
    crushing = minimum(get(state, State.HARDENED), 1.0) * shortened * (1.0 + lost)
    put(state, State.CRUSHING, maximum(get(state, State.CRUSHING), crushing))
    stretch, directions = principal(strain)
    width = maximum(stretch[0], 0.0) * get(state, State.BAND)
    put(state, State.CRACK_WIDTH, width * get(state, State.CRACKING))
    put3(state, State.CRACK_NORMAL, directions[0])


@inline
def _respond(strain: Tensor, constants: Array, state: Array, rate_scale: float) -> Response:
    modulus, poisson = get(constants, Constant.MODULUS), get(constants, Constant.POISSON)
    strength, plastic = get(constants, Constant.STRENGTH), get6(state, State.PLASTIC_STRAIN)
    bulk, two_g = modulus / (3.0 - 6.0 * poisson), modulus / (1.0 + poisson)
    trial, axes = principal(tensor_add(strain, plastic, -1.0))
    third = (trial[0] + trial[1] + trial[2]) * (1 / 3)
    deviator = subtract(trial, (third, third, third))
    length = sqrt(dot(deviator, deviator) + 1e-24)
    cos = clamp(_ROOT_3_2 * deviator[0] / length, 0.5, 1.0)
    shape = _section_shape(cos, get(constants, Constant.ECCENTRICITY))

    start = 3.0 * bulk * third / strength, two_g * length / strength, get(state, State.HARDENED)
    point = _onto_surface(start, cos, shape, constants)
    swell, shear = (start[0] - point[0]) * strength / (3.0 * bulk), 1.0 - point[1] / start[1]
    flow = swell + shear * deviator[0], swell + shear * deviator[1], swell + shear * deviator[2]
    put6(state, State.PLASTIC_STRAIN, tensor_add(plastic, compose(flow, axes), 1.0))
    put(state, State.HARDENED, point[2])
    mean, slope = point[0] * strength, two_g * (1.0 - shear)
    effective = mean + slope * deviator[0], mean + slope * deviator[1], mean + slope * deviator[2]

    if rate_scale > 0.0:
        _follow_rate(strain, effective, state, rate_scale)
    band = band_width(axes[0], get3(constants, Constant.SIZES))
    put(state, State.BAND, where(get(state, State.TENSILE_DAMAGE) > 0.0, get(state, State.BAND), band))
    cracked, crushed, lost = _damage(point, shape, effective, sqrt(dot(flow, flow)), constants, state)
    stress = (  # (1)
        effective[0] * where(effective[0] > 0.0, cracked, crushed),
        effective[1] * where(effective[1] > 0.0, cracked, crushed),
        effective[2] * where(effective[2] > 0.0, cracked, crushed),
    )
    _report(strain, axes, lost, constants, state)
    split, tensile = get(state, State.CRACKING), get(constants, Constant.TENSILE_STRENGTH)
    reserve = bending_reserve(stress, axes, (split, split, split), tensile, strength * (1.0 - lost))
    whole, stored = compose(stress, axes), 0.5 * dot(stress, subtract(trial, flow))
    return whole, reserve, stored, dissipated_by_balance(strain, whole, stored, state, State.LAST_STRAIN)


_OUTPUTS = Outputs(State.CRACK_WIDTH, State.CRACK_NORMAL, State.CRACKING, State.CRUSHING)
LAW = Law("cdpm2", _constants, State.COUNT, _respond, _OUTPUTS, rate_effects=True, tests=("members",))
