"""Runs a law at a single point, as a testing machine would."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from impactsim.base.arrays import Array
from impactsim.base.errors import InputError
from impactsim.fe.materials.calling import address_of, respond
from impactsim.fe.materials.law import Law, Material
from impactsim.fe.simd.compiler import kernel, routine
from impactsim.fe.simd.lanes import WIDTH, like, total
from impactsim.fe.simd.memory import aligned_zeros, get, put

COMPONENTS = "xx", "yy", "zz", "xy", "yz", "xz"
_MOST_ITERATIONS = 200
_TOLERANCE = 1e-8  # of the modulus


class SmearedBars(NamedTuple):
    """Bars along "x", "y" or "z" that share the point's strain. They are elastic and then plastic."""

    axis: str
    ratio: float  # their area over the concrete's
    yield_strength: float
    modulus: float = 200e9


class PointHistory(NamedTuple):
    """A point's response at each step. Tensors have the columns xx, yy, zz, xy, yz and xz."""

    strain: Array  # shears are tensor strains: half the change of angle
    stress: Array  # of concrete and bars together
    dissipated: Array  # by the concrete so far, in J/m³
    crack_width: Array
    unbalanced: Array  # the most by which a given stress was missed


@routine
def _copy(source: Array, target: Array) -> None:
    for row in range(len(source)):
        put(target, row, get(source, row))


@routine
def _stress_at(
    law: int, blocks: tuple[Array, Array, Array], bars: Array, rate_scale: float, out: Array
) -> None:
    """Take the point from its saved state to the strain `out[:6]`, and write its response."""
    constants, state, saved = blocks
    _copy(saved, state)
    x, y, z = like(out[0], state), like(out[1], state), like(out[2], state)
    strain = x, y, z, like(out[3], state), like(out[4], state), like(out[5], state)
    stress, _, _, spent = respond(law, strain, constants, state, rate_scale)
    for k in range(6):
        out[6 + k] = total(stress[k]) / WIDTH
    for bar in bars:  # axis, ratio, yield strength, modulus, plastic strain, stress
        bar[5] = min(max(bar[3] * (out[int(bar[0])] - bar[4]), -bar[2]), bar[2])
        out[6 + int(bar[0])] += bar[1] * bar[5]
    out[12] = total(spent) / WIDTH


@kernel
def _follow(
    law: tuple[int, int],
    blocks: tuple[Array, Array, Array],
    control: tuple[Array, Array, Array],
    bars: Array,
    rate_scale: float,
    out: Array,
) -> None:
    """`control` holds the targets, the mix of stresses that each stands for, and which are stresses."""
    (targets, mix, by_stress), modulus = control, total(get(blocks[0], 0)) / WIDTH
    for step in range(len(targets)):
        now = out[step]
        for k in range(6):
            now[k] = (out[step - 1, k] if step else 0.0) if by_stress[k] else targets[step, k]
        for _ in range(_MOST_ITERATIONS):
            _stress_at(law[0], blocks, bars, rate_scale, now)
            now[14] = 0.0
            for k in range(6):
                excess = -targets[step, k]
                for other in range(6):
                    excess += mix[k, other] * now[6 + other]
                now[15 + k] = excess if by_stress[k] else 0.0
                now[14] = max(now[14], abs(now[15 + k]))
            if now[14] < _TOLERANCE * modulus:
                break
            for k in range(6):  # a step that the stiffest concrete would not overshoot
                now[k] -= 0.55 * now[15 + k] / modulus
        _copy(blocks[1], blocks[2])
        for bar in bars:
            bar[4] = now[int(bar[0])] - bar[5] / bar[3]
        now[13] = total(get(blocks[1], law[1])) / WIDTH if law[1] >= 0 else 0.0


def _index(name: str) -> int:
    if name not in COMPONENTS:
        raise InputError(f"'{name}' is not a component. Use {', '.join(COMPONENTS)}")
    return COMPONENTS.index(name)


def drive(
    law: Law,
    material: Material,
    strain: Mapping[str, ArrayLike],
    stress: Mapping[str, ArrayLike],
    follows: Mapping[str, tuple[float, str]],
    bars: Sequence[SmearedBars],
    time_step: float,
) -> PointHistory:
    """A law's response along a path. `impactsim.laws.drive_point` explains the arguments."""
    if twice := strain.keys() & {*stress, *follows}:
        raise InputError(f"'{twice.pop()}' has both a strain and a stress. Give one of them")
    given = {_index(name): np.atleast_1d(values) for name, values in {**strain, **stress}.items()}
    lengths = {len(values) for values in given.values()} - {1}
    if len(lengths) != 1 or not all(np.isfinite(values).all() for values in given.values()):
        raise InputError("give at least one path, and make all paths finite and equally long")
    targets, mix = np.zeros((lengths.pop(), 6)), np.eye(6)
    for k, values in given.items():
        targets[:, k] = values
    for name, (ratio, leader) in follows.items():
        mix[_index(name), _index(leader)] -= ratio
    rows = law.rows(material)[0]
    blocks = tuple(
        aligned_zeros((max(count, 1), WIDTH), np.float32) for count in (len(rows), *[law.state_rows] * 2)
    )
    blocks[0][:] = rows[:, None]
    steel = np.array([[_index(2 * bar.axis), *bar[1:], 0, 0] for bar in bars], float).reshape(-1, 6)
    width, out = law.outputs.crack_width, np.zeros((len(targets), 21))
    _follow(
        (address_of(law, np.float32), -1 if width is None else int(width)),
        (blocks[0], blocks[1], blocks[2]),
        (targets, mix, np.array([name not in strain for name in COMPONENTS])),
        steel,
        1 / time_step if 0 < time_step < math.inf else 0.0,
        out,
    )
    return PointHistory(out[:, :6], out[:, 6:12], out[:, 12].cumsum(), out[:, 13], out[:, 14])
