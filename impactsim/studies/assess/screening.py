"""Ranks the static cases of an envelope by pushes on a coarser mesh, to find those that may govern."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np

from impactsim.base.arrays import Array
from impactsim.base.verdicts import Verdict
from impactsim.capacity.search.schedule import Steps
from impactsim.capacity.search.trial import Outcome, Trial
from impactsim.scenario.schema import Assessment, Scenario
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.design import demand_of, fine_enough
from impactsim.studies.assess.factors import divisor, factors_of
from impactsim.studies.assess.shear_cap import capped
from impactsim.studies.assess.strengths import strengths_of

COARSER = 1.6  # the size of the screening mesh, over the scenario's
NEAR = 0.95  # of the worst screened utilisation, above which a side is assessed in full
FAR = 0.75  # likewise, below which a side that was tried at the likeliest heights is searched no further
Ranked = list[tuple[Scenario, float]]  # cases, each with a rough utilisation


def side_of(case: Scenario) -> tuple[float, float]:
    """A case's angle and axial load. Cases that share those differ only in their height."""
    return Member.of(case).angle, case.loads.axial


class _Side:
    """The cases that differ only in their height, from the lowest up, and the pushes that screen them."""

    def __init__(self, cases: list[Scenario], mesh: Solid | None) -> None:
        self.cases, self.mesh = cases, mesh
        self.heights = np.array([Member.of(case).load_point for case in cases])
        self.plane = round(Member.of(cases[0]).angle % math.pi, 6), cases[0].loads.axial
        self.pushes: dict[int, Outcome] = {}
        patches = (
            patch.at for patch in cases[0].corrosion if self.heights[0] <= patch.at <= self.heights[-1]
        )
        self.at_patches = {self.nearest(at) for at in patches}

    def nearest(self, at: float) -> int:
        return int(np.abs(self.heights - at).argmin())

    def _push(self, k: int) -> Steps[None]:
        """The design capacity follows the characteristic column more closely than the mean one."""
        strengths = strengths_of(fine_enough(self.cases[k]))
        case = strengths.characteristic or strengths.mean
        member = Member(case)
        size = min(COARSER * case.mesh.size, max(min(member.width, member.depth) / 4, case.mesh.size))
        coarse = case if self.mesh or member.wall else variants.changed(case, "mesh.size", size)
        coarse = variants.changed(coarse, "analysis.residual_capacity", False)
        push = yield Trial(variants.pushed(coarse), self.mesh)
        if push.peak_force > 0:  # the limit on shear can make another height the worst
            factor = float(self._factors[k])
            push = replace(push, peak_force=factor * capped(strengths, push.peak_force / factor)[0])
        self.pushes[k] = push

    def screen(self, places: Iterable[int]) -> Steps[None]:
        yield [self._push(k) for k in sorted(set(places) - self.pushes.keys())]

    @cached_property
    def _factors(self) -> Array:
        """Each case's factors. Those can jump from one height to the next."""
        index = (self.cases[0].assessment or Assessment()).reliability_index
        members = (Member(strengths_of(fine_enough(case)).mean) for case in self.cases)
        return np.array([divisor(factors_of(member, 0.0, True, index)) for member in members])

    @cached_property
    def _demands(self) -> Array:
        """Each case's force, times its factors."""
        return np.asarray(self._factors * [demand_of(case) for case in self.cases])

    def ranks(self) -> dict[int, float]:
        """Each screened case's utilisation, roughly. It is infinite where the push tells nothing."""
        return {
            k: math.inf
            if push.verdict == Verdict.UNRELIABLE or push.peak_force <= 0
            else float(self._demands[k] / push.peak_force)
            for k, push in sorted(self.pushes.items())
        }

    def find_worst(self) -> Steps[None]:
        """Screen both ends, the middle and the patches; and then wherever a curve through those peaks."""
        from scipy.interpolate import CubicSpline

        last = len(self.cases) - 1
        yield from self.screen({0, last // 2, last, *self.at_patches})
        while len(known := [k for k, rank in self.ranks().items() if rank < math.inf]) > 1:
            weakness = CubicSpline(self.heights[known], [1 / self.pushes[k].peak_force for k in known])
            if (worst := int(np.argmax(weakness(self.heights) * self._demands))) in self.pushes:
                return
            yield from self.screen({worst})

    @property
    def worst(self) -> int:
        """The screened case that ranks the worst, of those whose push tells anything."""
        return max(self.ranks().items(), key=lambda item: item[1] if item[1] < math.inf else 0)[0]

    @property
    def rank(self) -> float:
        """The rank of that case."""
        return self.ranks()[self.worst]


def _sides(cases: list[Scenario], mesh: Solid | None) -> Steps[list[_Side]]:
    """Every side, with its worst height found unless it is far from governing."""
    groups: dict[tuple[float, float], list[Scenario]] = {}
    for case in cases:
        groups.setdefault(side_of(case), []).append(case)
    first, *others = sides = [_Side(own, mesh) for own in groups.values()]
    yield from first.find_worst()
    yield [side.screen({side.nearest(first.heights[first.worst]), *side.at_patches}) for side in others]
    yield [side.find_worst() for side in others if side.rank >= FAR * first.rank]
    return sides


def screen_cases(cases: list[Scenario], mesh: Solid | None) -> Steps[tuple[Ranked, Ranked]]:
    """The cases that may govern, and the others that were screened. One whose push tells nothing may."""
    sides = yield from _sides(cases, mesh)
    worst = max((rank for side in sides for rank in side.ranks().values() if rank < math.inf), default=0)
    # Opposite faces are screened on the same mesh, so their ranks can be trusted to tell the worse.
    leading = {side.plane: side for side in sorted(sides, key=lambda side: side.rank)}.values()
    chosen, rest = Ranked(), Ranked()
    for side in sides:
        for k, rank in side.ranks().items():
            governs = rank == math.inf or side in leading and k == side.worst and rank >= NEAR * worst
            (chosen if governs else rest).append((side.cases[k], rank))
    return chosen, rest
