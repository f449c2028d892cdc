"""The section method: fibre sections, a second-order pushover, and a code shear check."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np

from impactsim.arrays import Array, grouped
from impactsim.beam.elastic_line import ElasticLine
from impactsim.beam.linear import stations
from impactsim.constants import GRAVITY
from impactsim.errors import InputError
from impactsim.scenario.member import Member
from impactsim.scenario.supports import Restraint
from impactsim.scenario.ties import spacing_at, stretches
from impactsim.section import pushover
from impactsim.section.biaxial import BiaxialSection, push_both_ways
from impactsim.section.chain import Chain, Path, cut, sudden_capacity
from impactsim.section.fibres import FibreSection
from impactsim.section.shear import shear_resistances

_LINKS = 28


@lru_cache(maxsize=8)
def _chain_of(z: tuple[float, ...], supports: tuple[Restraint, ...]) -> Chain:
    return Chain(np.array(z), list(supports))


@lru_cache(maxsize=64)
def _moment_curvature(section: FibreSection, axial: float) -> tuple[Array, Array]:
    """Members that differ in their corrosion share their sound section."""
    return section.moment_curvature(axial)


class Capacity(NamedTuple):
    static: float
    dynamic: float  # suddenly applied and held
    mode: str


def beyond_a_beam(line: ElasticLine, method: str) -> InputError | None:
    """What neither quick method can take."""
    if any(support.axial for support in line.member.supports[1:]):
        return InputError(
            f"the {method} method has no axial restraint. Use --method fe", ("column", "supports")
        )
    if line.member.scenario.loads.earlier_hits:
        return InputError(f"the {method} method keeps no damage. Use --method fe", ("loads", "earlier_hits"))
    if line.lifts_off:
        return InputError(
            f"the load lifts the member off a roller, which the {method} method cannot follow. "
            "Use --method fe",
            ("column", "supports"),
        )
    return None


@dataclass(frozen=True)
class SectionMethod:
    """`member` must have been resolved under some axial load, so that it has its default bow."""

    member: Member

    @cached_property
    def z(self) -> Array:
        member = self.member
        patches = [at for patch in member.scenario.corrosion for at in (*member.extent(patch), patch.at)]
        zones = [low for low, *_ in stretches(member.column)]
        return stations(
            member.length,
            [*(s.at for s in member.supports), *member.heights, *patches, *zones, *member.changes],
            _LINKS,
        )

    @property
    def _hinge_heights(self) -> Array:
        """At a jacket's end, the hinge forms just outside it. At a support, a casing has stopped short."""
        z = self.z.copy()
        for jacket in (jacket for jacket in self.member.jackets if jacket.type != "patch"):
            for end, outward in ((jacket.start, -1e-6), (jacket.to, 1e-6)):
                if 0 < end < self.member.length or jacket.type == "steel":
                    z[np.abs(self.z - end) < 2e-3 * self.member.length] = end + outward
        return z

    @cached_property
    def _layout(self) -> tuple[list[float], Array]:
        """A height for each distinct section, and which of them each station and then each link has."""
        return self.member.distinct_sections(
            np.concatenate([self._hinge_heights, (self.z[1:] + self.z[:-1]) / 2])
        )

    @cached_property
    def sections(self) -> list[FibreSection]:
        return [FibreSection.of(self.member, z) for z in self._layout[0]]

    @cached_property
    def _bare(self) -> list[FibreSection]:
        """The same before any jacket."""
        bare = self.member.without_jackets
        return self.sections if bare is self.member else [FibreSection.of(bare, z) for z in self._layout[0]]

    @cached_property
    def _before_jackets(self) -> "SectionMethod":
        return SectionMethod(self.member.without_jackets)

    def _lagging(self, sections: list[FibreSection], axial: float) -> list[FibreSection]:
        """Jackets are built under the axial load, and start from the strain that it has caused."""
        if not self.member.jackets:
            return sections
        return [
            replace(own, lag=float(bare.strain_at(axial, np.array(0.0))))
            for own, bare in zip(sections, self._bare, strict=True)
        ]

    @cached_property
    def _biaxial(self) -> list[BiaxialSection]:
        return [BiaxialSection.of(self.member, z) for z in self._layout[0]]

    @cached_property
    def line(self) -> ElasticLine:
        return ElasticLine(self.member)

    @cached_property
    def _refusal(self) -> InputError | None:
        return beyond_a_beam(self.line, "section")

    @cached_property
    def _chain(self) -> Chain:
        return _chain_of(tuple(self.z), tuple(self.member.supports))

    def _load(self, axial: float, pushed: bool) -> pushover.Preloaded | Path | None:
        """What a pushover in one plane starts from. In two planes, or if it cannot stand, the result."""
        member, chain, kind = self.member, self._chain, self._layout[1][: len(self.z)]
        if pushed and self._refusal:
            raise self._refusal
        if member.jackets and not self._before_jackets.bend(axial, pushed=False):
            return None
        if not all(section.can_carry(axial) for section in self._bare):
            return None
        bow = self.line.bow(self.z, axial) if axial > 0 else np.zeros((len(self.z), 2))
        offset = self.line.axial_offset if member.scenario.loads.eccentricity else 0.0
        weight = GRAVITY * self.line.mass * (member.scenario.loads.gravity == "across")
        if member.symmetric and not bow[:, 1].any():
            curves = [_moment_curvature(section, axial) for section in self._lagging(self.sections, axial)]
            sign = member.direction[0]
            lean = chain.under_axial(axial, bow[:, 0], sign * offset, sign * weight)
            return pushover.Preloaded(np.array(curves)[kind], *lean)
        leans = [
            chain.under_axial(axial, bow[:, k], s * offset, s * weight)
            for k, s in enumerate(member.direction)
        ]
        both = np.outer(member.direction, chain.shares(member.heights)).ravel() if pushed else None
        fibres = self._lagging([section.fibres for section in self._biaxial], axial)
        sections = [replace(section, fibres=own) for section, own in zip(self._biaxial, fibres, strict=True)]
        return push_both_ways(chain, sections, kind, axial, leans, both, member.deflection_limit)

    @staticmethod
    def bend_all(cases: Sequence[tuple["SectionMethod", float]], pushed: bool = True) -> list[Path | None]:
        """Each under its axial load. They must share their length, supports, patches and point of impact."""
        loaded = [method._load(axial, pushed) for method, axial in cases]
        plane = [own for own in loaded if isinstance(own, pushover.Preloaded)]
        member, chain = cases[0][0].member, cases[0][0]._chain
        load = member.direction[0] * chain.shares(member.heights) if pushed else None
        paths = iter(pushover.push(chain, plane, load, member.deflection_limit) if plane else ())
        return [next(paths) if isinstance(own, pushover.Preloaded) else own for own in loaded]

    def bend(self, axial: float, pushed: bool = True) -> Path | None:
        """Unless `pushed`, only under the axial load."""
        return self.bend_all([(self, axial)], pushed)[0]

    @cached_property
    def _shear_places(self) -> tuple[list[tuple[FibreSection, float]], Array]:
        """A section and a height for each distinct shear resistance, and which of them each link has."""
        middles, kinds = (self.z[1:] + self.z[:-1]) / 2, self._layout[1][len(self.z) :]
        spacings = [spacing_at(self.member.column, z) for z in middles]
        first, of_link = grouped(list(zip(kinds, spacings, strict=True)))
        return [(self._bare[kinds[link]], float(middles[link])) for link in first], of_link

    def _shear_usages(self, path: Path, axial: float, stirrups_left: Sequence[float]) -> Array:
        """For each state of the stirrups, at each event. Shears along the two axes add as on an ellipse."""
        (places, of_link), axes = self._shear_places, range(path.shear.shape[2])
        resist = partial(shear_resistances, self.member, axial=axial, stirrups_left=stirrups_left)
        front, back = (
            np.array([[resist(*place, side=side, axis=k) for k in axes] for place in places])
            for side in (1, -1)
        )
        resistance = np.where(path.moment[..., None] >= 0, front[of_link], back[of_link])
        return np.asarray(np.linalg.norm(path.shear[..., None] / resistance, axis=2).max(axis=1).T)

    def limit_by_shear(
        self, path: Path | None, axial: float, stirrups_left: Sequence[float] = (1.0,)
    ) -> list[Capacity]:
        """For each of `stirrups_left`, a further factor on the area of the corroded stirrups."""
        if path is None:
            return [Capacity(0.0, 0.0, self.axial_mode(axial))] * len(stirrups_left)
        found = []
        for usage in self._shear_usages(path, axial, stirrups_left):
            own = cut(path, usage)
            sudden = sudden_capacity(own.deflection, own.force)
            found.append(Capacity(float(own.force[-1]), sudden, "shear" if usage.max() > 1 else "flexure"))
        return found

    def capacities(self, levels: Sequence[float]) -> list[Capacity]:
        paths = self.bend_all([(self, axial) for axial in levels]) if len(levels) else []
        return [self.limit_by_shear(path, axial)[0] for path, axial in zip(paths, levels, strict=True)]

    def capacity(self, axial: float) -> Capacity:
        return self.capacities([axial])[0]

    def axial_mode(self, axial: float) -> str:
        """Under an axial load that is too much by itself."""
        if axial < 0:
            return "bar_rupture"
        slender = self.line.is_slender(axial) and self.line.is_slender(self.axial_capacity)
        return "instability" if slender else "crushing"

    @cached_property
    def axial_capacity(self) -> float:
        low, high = 0.0, min(section.squash_load for section in self._bare)
        for parts in (8, 8, 8, 4):  # several loads at once cost little more than one
            levels = np.linspace(low, high, parts + 1).tolist()
            paths = self.bend_all([(self, axial) for axial in levels[1:-1]], pushed=False)
            carried = [*paths, None].index(None)
            low, high = levels[carried : carried + 2]
        return low

    def named_sections(self) -> dict[str, FibreSection]:
        """The intact section, and that at the centre of each patch."""
        return {name: FibreSection.of(self.member, z) for name, z in section_heights(self.member).items()}


def section_heights(member: Member) -> dict[str, float]:
    patches = member.scenario.corrosion
    names = ["corroded"] if len(patches) == 1 else [f"patch {k + 1}" for k in range(len(patches))]
    return {"intact": -np.inf} | {name: patch.at for name, patch in zip(names, patches, strict=True)}
