"""What the rest of a bent does for its struck column, from an elastic frame of the whole bent.

Each column has a node at its base and one on the cap's axis. A node moves along x, y and z, and about them.
"""

import math
from typing import NamedTuple

import numpy as np

from impactsim.base.arrays import Array
from impactsim.scenario.footing import soil_springs
from impactsim.scenario.resolved import Column
from impactsim.scenario.schema import Bent

_RIGID = 1e16  # stands for what cannot move
_UPRIGHT = np.array([[0.0, 0, 1], [1, 0, 0], [0, 1, 0]])  # a column's own axes: along it, then x and y


class Top(NamedTuple):
    """The springs and the mass that stand for a bent at the top of one column."""

    sideways: float
    turning: float
    mass: float


class _Shape(NamedTuple):
    """A cross-section. `inertias` are for deflection along its depth and along its width."""

    area: float
    inertias: Array
    torsion: float

    @classmethod
    def of(cls, width: float, depth: float, circular: bool = False, wall: float | None = None) -> "_Shape":
        area, inertias = 0.0, np.zeros(2)
        for sign, inset in ((1, 0.0), (-1, 2 * wall)) if wall else ((1, 0.0),):
            sides = np.array([depth, width]) - inset
            own = float(sides.prod()) * (math.pi / 4 if circular else 1)
            area, inertias = area + sign * own, inertias + sign * own * sides**2 / (16 if circular else 12)
        # Saint-Venant's rule for a compact section, and the polar moment for a circle.
        polar = float(inertias.sum())
        return cls(area, inertias, polar if circular else area**4 / (40 * polar))


def _beam(shape: _Shape, length: float, modulus: float, poisson: float, cracked: float) -> Array:
    """A Timoshenko beam's 12 × 12 stiffness, along its first axis. Its depth lies along the second."""
    shear, matrix = modulus / (2 + 2 * poisson), np.zeros((12, 12))
    for ends, stiffness in (([0, 6], modulus * shape.area), ([3, 9], cracked * shear * shape.torsion)):
        matrix[np.ix_(ends, ends)] = stiffness / length * np.array([[1, -1], [-1, 1]])
    for ends, inertia, h in zip(
        ([1, 5, 7, 11], [2, 4, 8, 10]), shape.inertias, (length, -length), strict=True
    ):
        bending = cracked * modulus * inertia
        phi = 12 * bending / (5 / 6 * shear * shape.area * length**2)
        a, b, c = 6 * h, (4 + phi) * h * h, (2 - phi) * h * h
        pattern = np.array([[12, a, -12, a], [a, b, -a, c], [-12, -a, 12, -a], [a, c, -a, b]])
        matrix[np.ix_(ends, ends)] = bending / (length**3 * (1 + phi)) * pattern
    return matrix


def _below(distance: float) -> Array:
    """The matrix that gives the motion of a point which hangs rigidly below a node."""
    matrix = np.eye(6)
    matrix[0, 4], matrix[1, 3] = -distance, distance
    return matrix


def _shaft(column: Column) -> _Shape:
    return _Shape.of(*column.section.outline, column.section.shape == "circle", column.section.wall)


def _column(column: Column, cracked: float) -> Array:
    """A column's stiffness between its base and the cap's underside."""
    shape, concrete, turn = _shaft(column), column.concrete, np.kron(np.eye(4), _UPRIGHT)
    return np.asarray(
        turn.T @ _beam(shape, column.length, concrete.modulus, concrete.poisson, cracked) @ turn
    )


def _deck_spring(bent: Bent) -> float:
    """The stiffness with which the deck holds the cap, through its bearings."""
    if bent.bearings == "sliding" or not bent.deck_stiffness:
        return 0.0
    return 1 / (1 / bent.deck_stiffness + (0.0 if bent.bearings == "fixed" else 1 / float(bent.bearings)))


def _frame(column: Column, bent: Bent) -> Array:
    """The stiffness of the whole bent. Column k has the twelve freedoms from 12·k on, its base's first."""
    concrete, footing, matrix = column.concrete, column.footing, np.zeros((12 * bent.columns,) * 2)
    ground = _RIGID * np.eye(6)
    if footing:
        ground = _below(footing.thickness).T @ np.diag(soil_springs(footing)) @ _below(footing.thickness)
    to_ends = np.eye(12)
    to_ends[6:, 6:] = _below(bent.cap_depth / 2)
    cap = _Shape.of(bent.cap_depth, bent.cap_width)  # its second axis is y
    deck = _deck_spring(bent) / bent.columns
    if bent.bearings == "fixed":  # a deck is too wide to bend in plan, and too long to turn
        cap = cap._replace(inertias=cap.inertias * [1e4, 1])
    held = np.diag([deck, deck, 0, 0, 0, _RIGID * (bent.bearings == "fixed")])
    for k in range(bent.columns):
        base, top, both = (slice(12 * k + low, 12 * k + high) for low, high in ((0, 6), (6, 12), (0, 12)))
        matrix[both, both] += (
            to_ends.T @ _column(column, 1.0 if k + 1 == bent.struck else bent.cracked) @ to_ends
        )
        matrix[base, base] += ground
        matrix[top, top] += held
        if k and bent.spacing:
            ends = np.r_[12 * k - 6 : 12 * k, top]
            matrix[np.ix_(ends, ends)] += _beam(
                cap, bent.spacing, concrete.modulus, concrete.poisson, bent.cracked
            )
    return matrix


def _mass_at_each_column(column: Column, bent: Bent) -> float:
    """Its share of the cap, which reaches a column's depth past each end, and of a deck on fixed bearings."""
    length = (bent.columns - 1) * (bent.spacing or 0.0) + 2 * column.section.outline[1]
    cap = column.concrete.density * bent.cap_width * bent.cap_depth * length
    return (cap + (bent.deck_mass or 0.0)) / bent.columns


def _swaying_mass(column: Column) -> float:
    """The third of a column's own mass that sways with its top."""
    return column.concrete.density * column.length * _shaft(column).area / 3


def top_of(column: Column, bent: Bent, direction: Array, axial: float) -> Top:
    """The springs and the mass with which the struck column sways as the whole bent does.

    They come from a unit force on its top, along `direction` in plan. `axial` is each column's load.
    """
    along, about = np.r_[direction, 0, 0, 0, 0], np.r_[0, 0, 0, -direction[1], direction[0], 0]
    to_top, struck, load = _below(bent.cap_depth / 2), bent.struck - 1, np.zeros((bent.columns, 2, 6))
    load[struck, 1] = to_top.T @ along
    frame = _frame(column, bent)
    moved = np.linalg.solve(frame, load.ravel()).reshape(load.shape)
    top = to_top @ moved[struck, 1]
    taken = (_column(column, 1.0) @ np.r_[moved[struck, 0], top])[6:]
    sway = float(top @ along)
    shares = np.sum(moved[:, 1, :2] ** 2, axis=1) / sway**2
    # The other columns' loads push the bent further over. The struck column's is in its own analysis.
    leaning = axial / column.length * (shares.sum() - shares[struck])
    # The mass is that which gives the period of the shape in which the bent swings by itself.
    inertia, own = np.zeros(load.shape), _swaying_mass(column)
    inertia[:, 1, :2] = _mass_at_each_column(column, bent) + own
    swung = np.linalg.solve(frame, (inertia * moved).ravel()).reshape(load.shape)
    per_square = float(np.sum(inertia * swung**2) / np.sum(inertia * swung * moved))  # 1/ω², by Rayleigh
    return Top(
        max((1 - float(taken @ along)) / sway - leaning, 0.0),
        max(-float(taken @ about) / float(top @ about), 0.0),
        max(per_square / float(moved[struck, 1] @ along) - own, 0.0),
    )
