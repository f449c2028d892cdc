"""Which nodes of the concrete a bar's nodes hold on to.

A bar that held only the element round it would be a line load, and would tear out the sooner the finer
the mesh. So it grips as wide a band as it does on the default mesh, on which the model was validated.
"""

import itertools

import numpy as np
from scipy.sparse import csr_array

from impactsim.base.arrays import Array
from impactsim.scenario.resolve import default_mesh_size
from impactsim.structure.member import Member
from impactsim.structure.mesh.embedding import Locator
from impactsim.structure.mesh.fineness import relative_sizes
from impactsim.structure.mesh.solid import Solid, shape_functions

_SAMPLES = (-1, 0.25), (0, 0.5), (1, 0.25)  # along each axis of the section: offset and share
_NARROWED = (1, 1), (0.6, 0.6), (1, 0), (0, 1)  # of the reach along x and y, where a surface is in the way


def _in_elements(solid: Solid, hosts: Array, natural: Array) -> csr_array:
    weights = shape_functions(np.clip(natural, -1, 1))
    weights[weights < 1e-5] = 0
    weights /= weights.sum(axis=1, keepdims=True)
    used = weights > 0
    start = np.concatenate([[0], np.cumsum(used.sum(axis=1))])
    return csr_array((weights[used], solid.cells[hosts][used], start), shape=(len(hosts), len(solid.nodes)))


def _reach(member: Member, solid: Solid, hosts: Array) -> Array:
    """Samples this far apart make up the spread, size²/6, that smaller elements lack."""
    lacking = 1 - relative_sizes(member, solid)[hosts] ** 2
    return np.asarray(default_mesh_size(member.column) * np.sqrt(lacking / 3))


def grip(member: Member, locator: Locator, points: Array, hosts: Array, natural: Array) -> csr_array:
    """A row of weights for each point, given its element and its natural coordinates there."""
    solid, reach = locator.solid, _reach(member, locator.solid, hosts)
    weights, left = _in_elements(solid, hosts, natural), np.flatnonzero(reach)
    for along_x, along_y in _NARROWED:
        if not len(left):
            break
        spread, inside = 0, np.ones(len(left), bool)
        for (x, x_share), (y, y_share) in itertools.product(_SAMPLES, repeat=2):
            found = locator.locate(points[left] + np.outer(reach[left], [x * along_x, y * along_y, 0]))
            inside &= np.abs(found[1]).max(axis=1) < 1 + 1e-4
            spread = spread + x_share * y_share * _in_elements(solid, *found)
        rows = csr_array((1.0 * inside, (left, np.arange(len(left)))), shape=(len(points), len(left)))
        weights, left = weights - rows @ weights[left] + rows @ spread, left[~inside]
    return weights
