"""Bars and stirrups as chains of nodes.

Stirrups are laid on the line through the outer bars' centres. That puts the whole cage on mesh
planes, where it cannot excite hourglass modes, and errs on the side of a smaller core.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from impactsim.base import limits
from impactsim.base.arrays import Array
from impactsim.base.errors import InputError
from impactsim.scenario.cross_section import BarSteel, Loop, facing
from impactsim.scenario.ties import Leg, stirrup_heights
from impactsim.structure.anchorage import beside_a_break
from impactsim.structure.member import Member
from impactsim.structure.mesh.grid import axial_planes, rectangle_planes, sectors

CLOSEST = 1.0  # of the mesh size, between the stirrups that are computed


@dataclass(frozen=True)
class Chain:
    """A bar or a stirrup, as a line of nodes."""

    points: Array
    steel: tuple[BarSteel, ...]  # for each segment
    stirrup: bool
    share: float = 1.0  # how many real ones it stands for: a half where the symmetry plane splits it
    jacket: bool = False
    casing: bool = False  # a strip of a steel casing


def at_nodes(chains: Sequence[Chain], values: ArrayLike) -> Array:
    """Each chain's value at every one of its nodes, counted through all chains."""
    return np.repeat(values, [len(chain.points) for chain in chains], axis=0)


def _between(lines: Array, low: float, high: float, size: float) -> Array:
    inner = lines[(lines > low + 0.25 * size) & (lines < high - 0.25 * size)]
    return np.concatenate([[low], inner, [high]])


def half_loop(member: Member, loop: Loop, size: float) -> Array:
    """The stirrup's left half, from the middle of the front to the middle of the back."""
    front, back, side = loop
    if member.circular:
        count = sectors(member, size)
        swell = math.sqrt(2 * math.pi / count / math.sin(2 * math.pi / count))
        angles = np.linspace(0, math.pi, count // 2 + 1)
        return np.asarray(swell * side * np.column_stack([-np.cos(angles), np.sin(angles)]).round(12))
    x, y = rectangle_planes(member, size)
    x, y = _between(x, front, back, size), _between(y, 0, side, size)
    legs = [(front, t) for t in y[:-1]] + [(t, side) for t in x] + [(back, t) for t in y[-2::-1]]
    return np.array(legs)


def _leg_points(member: Member, leg: Leg, size: float, half: bool) -> Array | None:
    """On the mesh's planes where the leg runs along an axis. None if it lies in the other half."""
    start, end = np.array(sorted((leg.start, leg.end), key=lambda point: point[::-1]))
    if half and start[1] < 0:
        if end[1] <= 0:
            return None
        start = np.array([np.interp(0, (start[1], end[1]), (start[0], end[0])), 0.0])
    axis = int(np.abs(end - start).argmax())
    low, high = sorted((start[axis], end[axis]))
    lines = _between(rectangle_planes(member, size)[axis], low, high, size)
    return np.asarray(start + np.outer((lines - start[axis]) / (end[axis] - start[axis]), end - start))


def _stirrup(member: Member, points: Array, share: float, outer: bool, shift: float = 0.0) -> Chain:
    """A stirrup with the corrosion that lies `shift` above it. An inner leg corrodes only at a face."""
    assert member.column.stirrups is not None
    steel, last = [], len(points) - 2
    middles, steps = (points[1:] + points[:-1]) / 2 + [0, 0, shift], np.diff(points, axis=0)
    for k, ((x, y, z), step) in enumerate(zip(middles, steps, strict=True)):
        if not member.patches_at(z):
            faces: frozenset[str] = frozenset()
        elif outer:
            across = (x, 0.0) if abs(step[1]) > abs(step[0]) else (0.0, y)
            faces = facing(x, y) if member.circular else facing(*across)
        else:
            ends = [points[end] for end, at in ((0, 0), (-1, last)) if k == at]
            faces = frozenset().union(
                *(b.faces for b in member.bars for end in ends if math.dist(b[:2], end[:2]) < 1e-6)
            )
        steel.append(member.stirrup_at(faces, z))
    return Chain(points, tuple(beside_a_break(member, points, steel)), True, share)


def _spiral(member: Member, loop: Array, heights: Array) -> Array:
    """One turn passes each of the heights."""
    turn = len(loop) - 1
    levels = np.concatenate([[0], (heights[1:] + heights[:-1]) / 2, [member.length]])
    steps = np.arange(turn * len(heights) + 1)
    return np.column_stack([loop[steps % turn], np.interp(steps / turn, np.arange(len(levels)), levels)])


def _shifts(member: Member, heights: Array) -> Array:
    """From each stirrup to where its corrosion is read. A patch between two stirrups takes the nearer."""
    shifts = np.zeros(len(heights))
    for low, high in map(member.extent, member.scenario.corrosion if len(heights) else ()):
        away = np.clip(heights, low, high) - heights
        nearest = np.abs(away).argmin()
        shifts[nearest] = away[nearest] or shifts[nearest]
    return shifts


def _stirrups(member: Member, half: bool, as_drawn: bool) -> list[Chain]:
    size, stirrups = member.scenario.mesh.size, member.column.stirrups
    assert stirrups is not None
    heights, counts = stirrup_heights(member.column, 0.0 if as_drawn else CLOSEST * size)
    shapes = []  # points in the section, share, and whether it lies at the surface
    for index, loop in enumerate(member.loops):
        points = half_loop(member, loop, size)
        shapes.append((points if half else np.vstack([points, points[-2::-1] * [1, -1]]), 1.0, index == 0))
    for leg in member.legs:
        if (line := _leg_points(member, leg, size, half)) is not None:
            shapes.append((line, leg.share * (0.5 if half and not line[:, 1].any() else 1), False))
    if sum(len(points) for points, *_ in shapes) * len(heights) > limits.BAR_NODES:
        problem = f"the cage would pass the limit of {limits.BAR_NODES} nodes. Use a larger size"
        raise InputError(problem, ("mesh", "size"))
    if as_drawn and stirrups.type == "spiral":
        return [_stirrup(member, _spiral(member, points, heights), 1.0, outer) for points, _, outer in shapes]
    return [
        _stirrup(member, np.column_stack([points, np.full(len(points), at)]), share * count, outer, shift)
        for at, count, shift in zip(heights, counts, _shifts(member, heights), strict=True)
        for points, share, outer in shapes
    ]


def cage_planes(member: Member, as_drawn: bool) -> Array:
    """The heights of the main bars' nodes."""
    mesh = member.scenario.mesh
    return axial_planes(member, mesh.size, as_drawn or mesh.layers == "elements" or bool(mesh.file))


def build_cage(member: Member, half: bool, as_drawn: bool = False) -> list[Chain]:
    """The chains of all bars and stirrups. With `half`, only what lies at y ≥ 0.

    Unless `as_drawn`, a spiral becomes hoops, and stirrups closer than the mesh can tell are gathered.
    """
    z = cage_planes(member, as_drawn)
    middles = (z[1:] + z[:-1]) / 2
    for lap in member.laps:  # one that is shorter than an element still counts
        nearest = np.abs(middles - (lap.start + lap.end) / 2).argmin()
        middles[nearest] = np.clip(middles[nearest], lap.start, lap.end)
    heights, kind = member.distinct_sections(middles)
    chains = []
    for bar in member.bars:
        if bar.y >= 0 or not half:
            points = np.column_stack([np.full(len(z), bar.x), np.full(len(z), bar.y), z])
            steel = [member.bar_at(bar, at) for at in heights]
            chains.append(
                Chain(points, tuple(steel[k] for k in kind), False, 0.5 if half and bar.y == 0 else 1.0)
            )
    return chains + _stirrups(member, half, as_drawn) if member.column.stirrups else chains


def segments(chains: list[Chain]) -> tuple[Array, Array]:
    """Pairs of nodes, counted through all chains, and their zone: −1 for bars, −2 for stirrups.

    A jacket's are −3 and −4.
    """
    counts = np.array([len(chain.points) for chain in chains], int)
    first = np.delete(np.arange(counts.sum()), np.cumsum(counts) - 1)
    zones = np.repeat(
        np.array([-1 - chain.stirrup - 2 * chain.jacket for chain in chains], np.int32), counts - 1
    )
    return np.column_stack([first, first + 1]), zones
