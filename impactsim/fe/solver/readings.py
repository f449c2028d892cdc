"""The compiled sums behind the readings that a run takes of its sections, for every row of its history."""

import math

from impactsim.base.arrays import Array
from impactsim.fe.simd.compiler import kernel, routine
from impactsim.fe.solver.system import Nodes


@routine
def _length(vector: Array) -> float:
    return math.sqrt(vector[0] ** 2 + vector[1] ** 2 + vector[2] ** 2)


@kernel
def fit_planes(fit: tuple[Array, Array, Array], displacement: Array, turn: Array, fitted: Array) -> None:
    """Fill `fitted` with how far each plane's centre has moved, and then with the plane's own axes.

    `fit` is a sparse matrix, by rows. A half model has one axis in a plane, and cannot move sideways.
    """
    (starts, nodes, weights), (fits, planes, _) = fit, fitted.shape
    for row in range(fits * planes):
        x = y = z = 0.0
        for k in range(starts[row], starts[row + 1]):
            x += weights[k] * displacement[0, nodes[k]]
            y += weights[k] * displacement[1, nodes[k]]
            z += weights[k] * displacement[2, nodes[k]]
        kind, plane = divmod(row, planes)
        for axis in range(3):
            moved = turn[axis, 0] * x + turn[axis, 1] * y + turn[axis, 2] * z + (axis == kind - 1)
            fitted[kind, plane, axis] = 0.0 if axis == 1 and fits == 2 else moved


@kernel
def find_swelling(fitted: Array, core: Array, swollen: Array) -> float:
    """The core's largest growth in depth. Each plane's own goes into `swollen`."""
    largest = -math.inf
    for plane in range(len(swollen)):
        swollen[plane] = -math.inf
        for axis in range(len(core)):
            swollen[plane] = max(swollen[plane], (_length(fitted[1 + axis, plane]) - 1) * core[axis])
        largest = max(largest, swollen[plane])
    return largest


@kernel
def find_slips(fitted: Array, chords: Array, reach: Array, slid: Array) -> float:
    """The largest slip between a plane and the one at its `reach`. `slid` takes each one's from the base."""
    moved, largest = fitted[0], 0.0
    for axis in range(len(slid)):
        for k in range(len(chords)):
            low, high, slip = fitted[1 + axis, k], fitted[1 + axis, k + 1], 0.0
            low_length, high_length = _length(low), _length(high)
            for along in range(3):
                chord = moved[k + 1, along] - moved[k, along] + (chords[k, 2] if along == 2 else 0.0)
                slip += chord * (low[along] / low_length + high[along] / high_length) / 2
            slid[axis, k + 1] = slid[axis, k] + slip
    for k in range(len(reach)):
        squared = 0.0
        for axis in range(len(slid)):
            squared += (slid[axis, reach[k]] - slid[axis, k]) ** 2
        largest = max(largest, math.sqrt(squared))
    return largest


@kernel
def bent_length(moved: Array, chords: Array) -> float:
    """The length of the line through the planes' centres, once they have moved."""
    found = 0.0
    for k in range(len(chords)):
        squared = 0.0
        for along in range(3):
            squared += (chords[k, along] + moved[k + 1, along] - moved[k, along]) ** 2
        found += math.sqrt(squared)
    return found


@kernel
def sum_by_level(nodes: Nodes, positions: Array, level: Array, step: float, sums: Array) -> None:
    """Add each node's force across, its force along and their moment to its level's column of `sums`."""
    for k in range(len(level)):
        across, along = nodes.last_force[0, k], nodes.last_force[2, k]
        # The forces are those of one step ago.
        x = positions[k, 0] + nodes.displacement[0, k] - step * nodes.velocity[0, k]
        z = positions[k, 2] + nodes.displacement[2, k] - step * nodes.velocity[2, k]
        sums[0, level[k]] += across
        sums[1, level[k]] += along
        sums[2, level[k]] += z * across - x * along
