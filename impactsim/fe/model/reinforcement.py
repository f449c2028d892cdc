"""Ties the cage to the concrete, and gives its nodes their mass."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from impactsim.base.arrays import Array
from impactsim.base.constants import STEEL_DENSITY
from impactsim.base.errors import InputError
from impactsim.fe.elements.tie import Ties
from impactsim.fe.model.grip import grip
from impactsim.scenario.corrosion.attack import bond_strength
from impactsim.scenario.cross_section import NORMALS
from impactsim.structure.anchorage import has_open_hooks
from impactsim.structure.member import Member
from impactsim.structure.mesh.cage import Chain, at_nodes
from impactsim.structure.mesh.embedding import Locator
from impactsim.structure.mesh.solid import Solid

# Tie stiffness per length, in concrete moduli: about that of the concrete around a line load.
BAR_TIE, STIRRUP_TIE = 2.0, 1.0
MOST_BORROWED = 0.15  # of the concrete's mass


@dataclass(frozen=True)
class Reinforcement:
    """The cage's ties to the concrete, as arrays over its nodes, chain after chain."""

    ties: Ties
    volume: Array
    stiffness: Array  # a bound on each node's own, for its time step
    cover: Array  # (nodes, 2): elements whose loss frees the node; −1 if it is never freed

    def masses(self, concrete: Array, frequency: float) -> tuple[Array, Array]:
        """The masses of the cage's nodes, and what the concrete's nodes need for their ties.

        They are raised where a node would otherwise vibrate faster than `frequency`.
        """
        ties, real = self.ties, STEEL_DENSITY * self.volume
        pull = ties.weight * np.repeat(ties.stiffness, np.diff(ties.start))
        hosts = np.bincount(ties.host, pull, minlength=len(concrete))
        while True:
            bars, hosted = np.maximum(real, self.stiffness / frequency**2), hosts / frequency**2
            if np.sum(bars - real) + hosted.sum() <= MOST_BORROWED * concrete.sum():
                return bars, hosted
            frequency *= 1.02


def _to_nodes(per_segment: Array) -> Array:
    return np.convolve(per_segment, [0.5, 0.5])


def _chain_columns(member: Member, chain: Chain) -> Array:
    """Tie stiffness, bond strength, volume and own stiffness of each node."""
    column = member.scenario.column
    lengths = np.linalg.norm(np.diff(chain.points, axis=0), axis=1)
    area, modulus, bond_left = np.array([(own.area, own.modulus, own.bond) for own in chain.steel]).T
    tie = _to_nodes(lengths) * column.concrete.modulus * (STIRRUP_TIE if chain.stirrup else BAR_TIE)
    bond = np.zeros(len(tie))
    if not (chain.stirrup or chain.jacket) and column.concrete.strength:
        peak = bond_strength(column.concrete.strength)
        bond = _to_nodes(peak * bond_left * np.sqrt(4 * np.pi * area) * lengths)
        if column.bond == "perfect":  # then only corroded lengths slip
            bond[_to_nodes(1.0 * (bond_left >= 1)) > 0] = 0
    stretching = 4 * modulus * area / lengths
    own = _to_nodes(stretching * np.maximum(area / (np.pi * lengths**2), 1)) + tie
    return np.asarray(chain.share * np.column_stack([tie, bond, _to_nodes(area * lengths), own]))


def _outward(member: Member, x: float, y: float) -> Array:
    if member.circular:
        direction = np.array([x, y])
    else:
        bar = min(member.bars, key=lambda bar: math.hypot(bar.x - x, bar.y - y))
        direction = np.sum([(0.0, 0.0), *(NORMALS[face] for face in bar.faces)], axis=0)
    return np.asarray(direction / max(float(np.linalg.norm(direction)), 1e-12))


def _is_tied(member: Member, x: float, y: float) -> bool:
    """A straight leg bends away under a bar that no corner or cross-tie holds."""
    if member.circular or member.wall:
        return True
    held = [end for leg in member.legs for end in leg[:2]]
    held += [bar[:2] for bar in member.bars if len(bar.faces) > 1]
    return any(math.dist(point, (x, y)) < 1e-6 for point in held)


def _cover(member: Member, chain: Chain, outward: Array, locator: Locator, hoops: Array) -> Array:
    """The cover beside each node of a bar, below and above. Nodes at the stirrups that tie it stay held."""
    cover = np.full((len(chain.points), 2), -1)
    if chain.stirrup or not outward.any():
        return cover
    step = 0.1 * float(np.min(locator.solid.sizes))
    beside = (chain.points[1:] + chain.points[:-1]) / 2 + np.append(outward * step, 0)
    beside[:, 1] += 1e-9
    hosts = locator.locate(beside)[0]
    cover[1:-1] = np.column_stack([hosts[:-1], hosts[1:]])
    for height in hoops if _is_tied(member, *chain.points[0, :2]) else ():
        cover[np.argmin(np.abs(chain.points[:, 2] - height).round(9))] = -1
    return cover


def _ties(first_node: int, weights: csr_array, stiffness: Array, bond: Array, outward: Array) -> Ties:
    count = len(stiffness)
    return Ties(
        node=np.arange(first_node, first_node + count, dtype=np.uint32),
        start=weights.indptr.astype(np.uint32),
        host=weights.indices.astype(np.uint32),
        weight=weights.data,
        stiffness=stiffness,
        bond=bond,
        outward=outward,
        released=np.zeros(count, bool),
        slip=np.zeros(count),
        largest_slip=np.zeros(count),
        force=np.zeros((count, 3)),
        dissipated=np.zeros(count),
    )


def no_ties() -> Ties:
    """The ties of a member without bars."""
    return _ties(0, csr_array((0, 1)), np.zeros(0), np.zeros(0), np.zeros((0, 2)))


def reinforce(member: Member, solid: Solid, chains: list[Chain], first_node: int) -> Reinforcement:
    """The ties between the chains and the concrete round them."""
    if not chains:
        return Reinforcement(no_ties(), np.zeros(0), np.zeros(0), np.zeros((0, 2), int))
    points, locator = np.vstack([chain.points for chain in chains]), Locator(solid)
    hosts, natural = locator.locate(points)
    if np.abs(natural).max() > 1.25:
        x, y, z = points[np.abs(natural).max(axis=1).argmax()]
        problem = f"the bar at x = {x:.3f}, y = {y:.3f}, z = {z:.3f} m lies outside the mesh. Move it in"
        raise InputError(problem, ("column", "bars"))
    weights = grip(member, locator, points, hosts, natural)
    directions = [
        np.zeros(2) if chain.stirrup or chain.jacket else _outward(member, *chain.points[0, :2])
        for chain in chains
    ]
    outward = at_nodes(chains, directions) @ member.turn[:2, :2]
    hoops = np.unique([chain.points[0, 2] for chain in chains if chain.stirrup and not chain.jacket])
    cover = np.vstack(
        [_cover(member, *pair, locator, hoops) for pair in zip(chains, directions, strict=True)]
    )
    tie, bond, volume, own = np.vstack([_chain_columns(member, chain) for chain in chains]).T.copy()
    return Reinforcement(_ties(first_node, weights, tie, bond, outward), volume, own, cover)


def find_hooks(member: Member, solid: Solid, chains: list[Chain]) -> list[tuple[Array, Array]]:
    """For each level of stirrups with 90° hooks: its nodes, and the cover's elements outside its corners.

    A jacket keeps the hooks under it shut.
    """
    if not has_open_hooks(member):
        return []
    levels = [c.points[0, 2] if c.stirrup and not c.jacket else math.nan for c in chains]
    heights = at_nodes(chains, levels)
    corners = [bar for bar in member.bars if len(bar.faces) > (not member.circular)] or list(member.bars)
    locator, step = Locator(solid), 0.1 * float(np.min(solid.sizes))
    outside = np.array([b[:2] + step * _outward(member, b.x, b.y) for b in corners])
    outside = outside[outside[:, 1] >= solid.nodes[:, 1].min()]
    hooks = []
    for z in np.unique(heights[np.isfinite(heights)]):
        if all(jacket.type == "patch" for jacket in member.jackets_at(z)):
            points = np.column_stack([outside, np.full(len(outside), z)])
            hooks.append((np.flatnonzero(heights == z), locator.locate(points)[0]))
    return hooks
