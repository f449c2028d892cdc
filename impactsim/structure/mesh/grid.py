"""Meshes a member: a grid of quadrilaterals over the section, extruded along the axis."""

import itertools
import math
from collections.abc import Iterable

import numpy as np

from impactsim.base import limits
from impactsim.base.arrays import Array
from impactsim.base.errors import InputError
from impactsim.base.free_memory import free_memory
from impactsim.scenario.cross_section import NORMALS
from impactsim.scenario.units import mm
from impactsim.structure.layout import layers_of
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid

# A plane is dropped if it would cut a sliver thinner than this share of the mesh size, because
# the thinnest element sets the time step.
THINNEST_LAYER = 0.04
THINNEST_FOR_BEARINGS = 0.2
THINNEST_FOR_BARS = 0.3
THINNEST_FOR_INNER_BARS = 0.6
SHORTEST_BEARING = 0.5  # of the mesh size
FINE_DEPTHS = 1.5  # from a hinge, within which a graded mesh keeps its size
JOINED_DEPTHS = 6  # between two hinges, up to which one diagonal crack can join them


def planes(low: float, high: float, size: float, *groups: tuple[Iterable[float], float]) -> Array:
    """Coordinates about `size` apart that pass through those wanted, most important group first."""
    kept = [low, high]
    for wanted, thinnest in groups:
        for plane in wanted:
            if low < plane < high and min(abs(plane - other) for other in kept) >= thinnest * size:
                kept.append(plane)
    pieces = [
        np.linspace(a, b, max(math.ceil((b - a) / size - 0.3), 1) + 1)[:-1]
        for a, b in itertools.pairwise(sorted(kept))
    ]
    return np.concatenate([*pieces, [high]])


def layer_depths(member: Member, *faces: str) -> list[float]:
    """The depths under these faces at which the concrete's properties change."""
    patches = [patch for patch in member.scenario.corrosion if set(faces) & set(patch.faces)]
    layers = (next(iter(layers_of(patch))) for patch in patches)  # every face has the same depths
    return sorted(float(depth) for own in layers for depth in own.boundaries)


def _bearing_edges(member: Member, size: float) -> list[tuple[float, float]]:
    """Where each bearing starts and ends. One that would cut a sliver is made longer."""
    halves = ((s.at, max(s.bearing, SHORTEST_BEARING * size) / 2) for s in member.supports if s.bearing)
    return [(at - half, at + half) for at, half in halves]


def axial_planes(member: Member, size: float, layered: bool = False) -> Array:
    """The heights of the mesh's planes."""
    ends = [end for patch in member.scenario.corrosion for end in member.extent(patch)]
    ends += member.changes
    supports = [support.at for support in member.supports if not support.bearing]
    edges = [edge for bearing in _bearing_edges(member, size) for edge in bearing]
    loads = [*member.heights, member.load_point] if len(member.heights) <= 4 else [member.load_point]
    first = (supports, THINNEST_LAYER), (edges, THINNEST_FOR_BEARINGS)
    even = planes(0, member.length, size, *first, (ends, 0.1 if layered else 0.5), (loads, 0.5))
    concrete, graded = member.column.concrete, member.scenario.mesh.graded and not layered
    # A truck's parts can make a hinge nearly anywhere.
    graded &= all(len(own.under_each_part) == 1 for own in (member, *member.under_earlier_hits))
    # Under a load that the concrete alone could not carry, it can crush anywhere.
    if not graded or not concrete.can_fail or member.scenario.loads.axial > concrete.strength * member.area:
        return even
    return _graded(member, even, size, [*supports, *ends, *loads])


def _graded(member: Member, even: Array, size: float, kept: list[float]) -> Array:
    """Every other plane goes where no hinge can form: away from loads, clamps, bearings and patches."""
    loads = [at for own in (member, *member.under_earlier_hits) for at in own.heights]
    # A pin has a moment over it if forces act on both sides of it. An axial load acts at the ends.
    forces = [*loads, *(s.at for s in member.supports if s.sideways)]
    forces += [0, member.length] if member.scenario.loads.axial else []
    held = [s.at for s in member.supports if s.turning or min(forces) < s.at < max(forces)]
    free_end = (
        not any(s.sideways for s in member.supports if s.at >= loads[-1]) and loads[-1] > 0.99 * member.length
    )
    stretches = [(at, at) for at in held]
    if not free_end or len(loads) > 1:
        stretches.insert(0, (min(loads), max(loads)))
    hinges = sorted(at for stretch in stretches for at in stretch)
    stretches += [
        (low, high)
        for low, high in itertools.pairwise(hinges)
        if high - low <= JOINED_DEPTHS * member.depth_along_impact
    ]
    stretches += [(at, at) for at in member.changes] + [(lap.start, lap.end) for lap in member.laps]
    reach = FINE_DEPTHS * member.depth_along_impact
    fine = np.abs(even[:, None] - np.array(kept)).min(axis=1) < 1e-9
    for low, high in stretches:
        fine |= (even > low - reach) & (even < high + reach)
    for low, high in (*map(member.extent, member.scenario.corrosion), *_bearing_edges(member, size)):
        fine |= (even > low - reach / 3) & (even < high + reach / 3)
    keep = np.ones(len(even), bool)
    for k in range(1, len(even) - 1):
        keep[k] = fine[k] or not keep[k - 1]
    return np.asarray(even[keep])


def _across(
    low: float, high: float, size: float, hollow: list[float], layers: list[float], bars: list[float]
) -> Array:
    """The hollow's faces count first, then the layers, the outermost bars, and the others."""
    outermost = (min(bars), max(bars)) if low else (max(bars),)
    inner = sorted(bars, key=abs, reverse=True), THINNEST_FOR_INNER_BARS
    return planes(
        low, high, size, (hollow, 0), (layers, THINNEST_LAYER), (outermost, THINNEST_FOR_BARS), inner
    )


def _outside(member: Member, size: float) -> Array:
    """How far beyond the surface the planes of concrete jackets lie."""
    jackets = [jacket for jacket in member.jackets if jacket.bars]
    faces, bars = [j.growth for j in jackets], [j.growth - j.bars.depth for j in jackets if j.bars]
    return (
        planes(0, max(faces), size, (faces, THINNEST_FOR_BARS), (bars, THINNEST_FOR_INNER_BARS))[1:]
        if jackets
        else np.zeros(0)
    )


def rectangle_planes(member: Member, size: float, layered: bool = False) -> tuple[Array, Array]:
    """The x and the y of a rectangle's mesh planes."""
    half_depth, half_width = member.depth / 2, member.width / 2
    front, back, side = member.cage if member.bars else (-half_depth, half_depth, half_width)
    hollow = [sign * member.hollow[1] / 2 for sign in (-1, 1) if member.wall]
    layers = [NORMALS[f][0] * (half_depth - d) for f in ("front", "back") for d in layer_depths(member, f)]
    x = _across(
        -half_depth, half_depth, size, hollow, layers * layered, [front, back, *(b.x for b in member.bars)]
    )
    layers = [half_width - depth for depth in layer_depths(member, "left", "right")]
    y = _across(
        0,
        half_width,
        size,
        [member.hollow[0] / 2],
        layers * layered,
        [side, *(abs(b.y) for b in member.bars)],
    )
    beyond = _outside(member, size)
    x, y = np.r_[-half_depth - beyond[::-1], x, half_depth + beyond], np.r_[y, half_width + beyond]
    return x, np.concatenate([-y[:0:-1], y])


def _quads(numbers: Array) -> Array:
    corners = numbers[:-1, :-1], numbers[1:, :-1], numbers[:-1, 1:], numbers[1:, 1:]
    return np.stack(corners, axis=-1).reshape(-1, 4)


def sectors(member: Member, size: float) -> int:
    """Divisions round a circle: a multiple of eight, and of the bar count where that is near."""
    wanted = 0.8 * math.pi * member.depth / size
    step = math.lcm(8, member.scenario.column.bars[0].count if member.bars else 1)
    step = step if step < 1.4 * wanted else 8
    return max(round(wanted / step), 1) * step


def _circle(member: Member, size: float, layered: bool) -> tuple[Array, Array]:
    """A rounded square in the middle, unless it is hollow, and rings that follow the layers and the bars."""
    radius, count = member.depth / 2, sectors(member, size)
    layers = [radius - depth for depth in layer_depths(member, *NORMALS)] if layered else []
    bars = sorted((math.hypot(bar.x, bar.y) for bar in member.bars), reverse=True)
    inner = member.hollow[1] / 2 or max(min([0.6 * radius, *layers, *bars]), 0.25 * radius)
    radii, side = planes(inner, radius, size, (layers, THINNEST_LAYER), (bars, THINNEST_FOR_BARS)), count // 4
    radii = np.r_[radii, radius + _outside(member, size)]
    u, v = np.meshgrid(*[np.linspace(-1, 1, side + 1)] * 2, indexing="ij")
    rounded = np.stack([u * np.sqrt(1 - 0.25 * v**2), v * np.sqrt(1 - 0.25 * u**2)], axis=-1)
    middle = 0.65 * inner * rounded.reshape(-1, 2)
    square = np.arange((side + 1) ** 2).reshape(side + 1, side + 1)
    edges = square[-1, :-1], square[:0:-1, -1], square[0, :0:-1], square[:-1, 0]
    angles = 2 * math.pi * (np.arange(count) / count - 1 / 8)
    # The polygon's corners lie a little outside the circle, so that its area is the circle's.
    swell = math.sqrt(2 * math.pi / count / math.sin(2 * math.pi / count))
    rings = swell * radii[:, None, None] * np.stack([np.cos(angles), np.sin(angles)], axis=-1)
    numbers = np.vstack([np.concatenate(edges), len(middle) + np.arange(rings.size // 2).reshape(-1, count)])
    points = np.vstack([middle, rings.reshape(-1, 2)]).round(12) + 0.0
    closed = np.hstack([numbers, numbers[:, :1]])
    return points, _quads(closed[1:]) if member.wall else np.vstack([_quads(square), _quads(closed)])


def _rectangle(member: Member, size: float, layered: bool) -> tuple[Array, Array]:
    x, y = rectangle_planes(member, size, layered)
    points = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1).reshape(-1, 2)
    quads = _quads(np.arange(len(points)).reshape(len(x), len(y)))
    return points, quads[member.inset(*points[quads].mean(axis=1).T) < (member.wall or math.inf)]


def check_memory(elements: float, size: float) -> None:
    """Refuse a mesh that would not fit in memory."""
    free = free_memory()
    if elements * limits.BYTES_PER_ELEMENT > free:
        fits = size * (elements * limits.BYTES_PER_ELEMENT / free) ** (1 / 3)
        problem = (
            f"about {elements:.2g} elements need {elements * limits.BYTES_PER_ELEMENT / 1e9:.3g} GB, "
            f"and {free / 1e9:.1f} GB is free. Use a size of {mm(float(f'{1.1 * fits:.2g}'))} or more"
        )
        raise InputError(problem, ("mesh", "size"))


def check_size(member: Member) -> None:
    """Refuse a mesh size that does not suit the member."""
    size = member.scenario.mesh.size
    check_memory(member.area * member.length / size**3, size)


def generate(member: Member, layered: bool = False) -> Solid:
    """The member's mesh. Nodes are numbered along the axis first, so that the solver loads them in runs.

    With `layered`, every corrosion layer has elements of its own.
    """
    size = member.scenario.mesh.size
    check_size(member)
    z = axial_planes(member, size, layered)
    points, quads = (_circle if member.circular else _rectangle)(member, size, layered)
    check_memory(len(quads) * len(z), size)
    used = np.unique(quads)
    order = used[np.lexsort(points[used].T[::-1])]
    number = np.zeros(len(points), int)
    number[order] = np.arange(len(order))
    nodes = np.column_stack([np.repeat(points[order], len(z), axis=0), np.tile(z, len(order))])
    lower = (number[quads][:, None, :] * len(z) + np.arange(len(z) - 1)[:, None]).astype(np.int32)
    solid = Solid(nodes, np.concatenate([lower, lower + 1], axis=2).reshape(-1, 8))
    if not any(jacket.growth for jacket in member.jackets):
        return solid
    x, y, heights = solid.centres.T
    return solid.part(member.inset(x, y) > -member.growth_at(heights))
