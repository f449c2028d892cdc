"""Vectors, symmetric tensors and elementary functions on lanes."""

import math
from typing import TypeAlias

from impactsim.fe.simd.lanes import Lanes, Mask, maximum, minimum, split_binary, sqrt, where
from impactsim.fe.simd.tracing import formula

Vector: TypeAlias = tuple[Lanes, Lanes, Lanes]
Matrix: TypeAlias = tuple[Vector, Vector, Vector]
Tensor: TypeAlias = tuple[Lanes, ...]  # xx, yy, zz, xy, yz, xz; tensor shears, not engineering

_LN2 = math.log(2)


@formula
def dot(a: Vector, b: Vector) -> Lanes:
    """The scalar product."""
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@formula
def cross(a: Vector, b: Vector) -> Vector:
    """The vector product."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@formula
def add(a: Vector, b: Vector) -> Vector:
    """The sum a + b."""
    return a[0] + b[0], a[1] + b[1], a[2] + b[2]


@formula
def subtract(a: Vector, b: Vector) -> Vector:
    """The difference a − b."""
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@formula
def scale(a: Vector, factor: Lanes) -> Vector:
    """The vector times a factor."""
    return a[0] * factor, a[1] * factor, a[2] * factor


@formula
def times(a: Vector, b: Vector) -> Vector:
    """The product, component by component."""
    return a[0] * b[0], a[1] * b[1], a[2] * b[2]


@formula
def add_scaled(a: Vector, b: Vector, factor: Lanes) -> Vector:
    """The sum a + factor·b."""
    return a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor


@formula
def combine(vectors: Matrix, factors: Vector) -> Vector:
    """The sum of three vectors, each times its factor."""
    first = add_scaled(scale(vectors[0], factors[0]), vectors[1], factors[1])
    return add_scaled(first, vectors[2], factors[2])


@formula
def unit(a: Vector) -> Vector:
    """The vector of length one along a."""
    return scale(a, 1.0 / sqrt(dot(a, a) + 1e-30))


@formula
def choose(mask: Mask, a: Vector, b: Vector) -> Vector:
    """The vector a in the lanes where the mask is set, and b in the others."""
    return where(mask, a[0], b[0]), where(mask, a[1], b[1]), where(mask, a[2], b[2])


@formula
def clamp(x: Lanes, low: Lanes, high: Lanes) -> Lanes:
    """The value, held between two limits."""
    return minimum(maximum(x, low), high)


@formula
def rows(t: Tensor) -> Matrix:
    """A symmetric tensor as a matrix."""
    return (t[0], t[3], t[5]), (t[3], t[1], t[4]), (t[5], t[4], t[2])


@formula
def tensor_add(a: Tensor, b: Tensor, factor: Lanes) -> Tensor:
    """a + factor·b."""
    normal = add_scaled((a[0], a[1], a[2]), (b[0], b[1], b[2]), factor)
    return normal + add_scaled((a[3], a[4], a[5]), (b[3], b[4], b[5]), factor)


@formula
def tensor_scale(a: Tensor, factor: Lanes) -> Tensor:
    """The tensor times a factor."""
    return scale((a[0], a[1], a[2]), factor) + scale((a[3], a[4], a[5]), factor)


@formula
def contract(a: Tensor, b: Tensor) -> Lanes:
    """The double product a : b."""
    shear = a[3] * b[3] + a[4] * b[4] + a[5] * b[5]
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + 2.0 * shear


@formula
def symmetric_product(a: Vector, b: Vector) -> Tensor:
    """The symmetric part of a⊗b."""
    shears = a[0] * b[1] + a[1] * b[0], a[1] * b[2] + a[2] * b[1], a[0] * b[2] + a[2] * b[0]
    return times(a, b) + scale(shears, 0.5)


@formula
def hooke(strain: Tensor, two_g: Lanes, lame: Lanes) -> Tensor:
    """The stress of an elastic strain."""
    s, swell = tensor_scale(strain, two_g), lame * (strain[0] + strain[1] + strain[2])
    return s[0] + swell, s[1] + swell, s[2] + swell, s[3], s[4], s[5]


@formula
def along(t: Tensor, axis: Vector) -> Lanes:
    """A tensor's normal component along a unit vector."""
    return dot(combine(rows(t), axis), axis)


@formula
def compose(values: Vector, axes: Matrix) -> Tensor:
    """The sum of value·axis⊗axis."""
    x = (axes[0][0], axes[1][0], axes[2][0])
    y = (axes[0][1], axes[1][1], axes[2][1])
    z = (axes[0][2], axes[1][2], axes[2][2])
    vx, vy, vz = times(values, x), times(values, y), times(values, z)
    return dot(vx, x), dot(vy, y), dot(vz, z), dot(vx, y), dot(vy, z), dot(vx, z)


@formula
def logarithm(x: Lanes) -> Lanes:
    """The natural logarithm, to six digits."""
    digits, power = split_binary(x)
    t = (digits - math.sqrt(2)) / (digits + math.sqrt(2))
    return (power + 0.5) * _LN2 + t * (2.0 + t * t * (2 / 3 + t * t * 0.4085))


@formula
def exponential(x: Lanes) -> Lanes:
    """e^x, to five digits for |x| < 8. Beyond ±30, x counts as that."""
    t = clamp(x, -30.0, 30.0) * (1 / 32)
    y = 1.0 + t * (1.0 + t * (1 / 2 + t * (1 / 6 + t * (1 / 24 + t * (1 / 120)))))
    for _ in range(5):
        y *= y
    return y


@formula
def log(x: Lanes) -> Lanes:
    """The natural logarithm, to 0.006: ample for rate laws."""
    digits, power = split_binary(x)
    t = digits - 1.0
    return (power + t * (1.3466 - 0.3466 * t)) * _LN2


@formula
def exp(x: Lanes) -> Lanes:
    """e^x for 0 ≤ x ≤ 2, to 0.1 %."""
    t = 0.125 * x
    y = 1.0 + t * (1.0 + t * (0.5 + t * 0.1725))
    y *= y
    y *= y
    return y * y
