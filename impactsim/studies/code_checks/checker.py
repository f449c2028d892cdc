"""Each check at the height where it governs, with the hit as a static force on an elastic beam."""

import math
from collections.abc import Iterable, Iterator
from functools import cache, cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from impactsim.base.arrays import Array
from impactsim.capacity.section.fibres import FibreSection
from impactsim.capacity.section.shear import shear_resistance
from impactsim.scenario.codes import eurocode2
from impactsim.scenario.codes.grades import partial_factors
from impactsim.scenario.codes.long_term import aged
from impactsim.scenario.fields import replaced
from impactsim.scenario.ties import spacing_at, stretches
from impactsim.structure.beam import Beam, stations
from impactsim.structure.elastic_line import ElasticLine
from impactsim.structure.member import Member
from impactsim.studies.assess import strengths as assess
from impactsim.studies.code_checks import shear
from impactsim.studies.code_checks.aashto_shear import Forces, Web
from impactsim.studies.code_checks.bending import moment_resistance, stress_block
from impactsim.studies.code_checks.jackets import as_one_web, jacket_at, with_jacket, working_stretch
from impactsim.studies.code_checks.second_order import buckling_load, effective_length
from impactsim.studies.code_checks.section import PlainSection, Strengths, plain_section
from impactsim.studies.code_checks.working import Line
from impactsim.studies.figures import kn, knm, mm


class Check(NamedTuple):
    """One check of a code, in N or in N·m."""

    name: str
    clause: str
    at: float
    demand: float
    resistance: float
    working: list[Line]
    case: str = ""  # of an envelope, in which this check is at its worst

    @property
    def utilisation(self) -> float:
        """The demand over the resistance."""
        return float(self.demand / self.resistance) if self.resistance > 0 else math.inf

    def summary(self) -> dict[str, Any]:
        """What summary.json holds of it."""
        unit = "N" if self.name == "Shear" else "Nm"
        figures = {f"demand_{unit}": self.demand, f"resistance_{unit}": self.resistance}
        figures["utilisation"] = self.utilisation
        finite = {name: value if math.isfinite(value) else None for name, value in figures.items()}
        return {"check": self.name.lower(), "clause": self.clause, "at_m": self.at, **finite}


def member_for_the_code(strengths: assess.Strengths) -> Member:
    """The member with characteristic strengths and its corrosion as measured.

    A code gives no credit for strength gained with age, and asks for a partial factor on bond.
    """
    column = (strengths.characteristic or strengths.mean).column
    old, young = aged(column.concrete), column.concrete
    keys = "strength", "tensile_strength", "modulus"
    concrete = replaced(old, **{key: min(getattr(old, key), getattr(young, key)) for key in keys})
    column = assess.with_weaker_laps(
        replaced(column, concrete=concrete), 1 / partial_factors("accidental")[0]
    )
    return Member(replaced(strengths.mean, column=column))


# An element's number, that of its end, the height that stands for its section, and the section.
Place: TypeAlias = tuple[int, int, float, PlainSection]


class Checker:
    """The checks of one member under one static force."""

    def __init__(self, member: Member, code: str, force: float) -> None:
        self.member, self.code, self.force, self.axial = member, code, force, member.scenario.loads.axial
        concrete, ties = member.column.concrete, member.column.stirrups
        gamma_c = partial_factors("accidental")[0] if code == "en-1992" else 1.0
        self.strengths = Strengths(
            concrete.strength, concrete.tensile_strength, ties.yield_strength if ties else 0.0, gamma_c
        )
        self.line = ElasticLine(member)
        zones = [low for low, *_ in stretches(member.column)]
        ends = [end for patch in member.scenario.corrosion for end in member.extent(patch)]
        ends += [z for own in member.jackets for z in working_stretch(member, own) if own.start < z < own.to]
        self.z = stations(
            member.length, [*(s.at for s in member.supports), *member.heights, *ends, *zones, *member.changes]
        )
        _, self.moments, self.shears = Beam(self.z, self.line.plain.supports).under_force(member.heights)
        # The directions to check, each with its force over the hit's. A skew hit puts both parts on each.
        self.sides = [(member.direction, 1.0)]
        if member.direction.all() and not member.circular:
            self.sides = [
                (own, float(np.abs(member.direction).sum())) for own in np.diag(np.sign(member.direction))
            ]

    def places(self, toward: Array) -> Iterator[Place]:
        """Both ends of every element."""
        member, middles = self.member, (self.z[1:] + self.z[:-1]) / 2
        heights, kinds = member.distinct_sections(middles)
        section_of = cache(lambda kind, sense: plain_section(member, heights[kind], sense * toward))
        for element, (kind, z) in enumerate(zip(kinds.tolist(), middles.tolist(), strict=True)):
            for end in (0, 1):
                section = section_of(kind, 1 if self.moments[element, end] > -1e-9 else -1)
                yield element, end, heights[kind], section._replace(spacing=spacing_at(member.column, z))

    def _web(self, section: PlainSection) -> Web:
        concrete = self.member.column.concrete
        return Web(section, self.strengths, concrete.modulus, concrete.aggregate_size)

    def _forces(self, element: int, end: int, force: float) -> Forces:
        offset = self._eccentricities(0, True)[0]
        moment = force * abs(float(self.moments[element, end])) + abs(self.axial) * offset
        return Forces(self.axial, moment, force * abs(float(self.shears[element])))

    def _jacket_adds(self, z: float, axis: int) -> float | None:
        """The shear that a jacket's hoops add at a height; None where there is none."""
        member = self.member
        if not (member.bars and any(jacket.type != "patch" for jacket in member.jackets_at(z))):
            return None
        parts = shear_resistance(member, FibreSection.of(member.without_jackets, z), z, self.axial, 1, axis)
        return float((parts.total() - parts.column)[0])

    def _shear_places(self, toward: Array) -> Iterator[tuple[Place, float | None]]:
        """Each place, and what a jacket adds there. To AASHTO, a concrete jacket is a part of the web."""
        adds = cache(lambda z: self._jacket_adds(z, _axis(toward)))
        for element, end, z, section in self.places(toward):
            jacket = jacket_at(self.member, float(self.z[element : element + 2].mean()))
            if self.code == "aashto" and jacket and jacket.stirrups and self.strengths.stirrups:
                whole = self._with_jacket(element, end, section, toward)
                yield (element, end, z, as_one_web(whole, jacket, self.strengths.stirrups)), None
            else:
                yield (element, end, z, section), adds(z)

    def in_shear(self, toward: Array, part: float) -> Check:
        """The check where it governs, under `part` of the force along `toward`."""
        by_code = shear.by_sp63 if self.code == "sp-63" else shear.by_eurocode
        worked, web = cache(lambda section: by_code(section, self.strengths, self.axial)), cache(self._web)
        force = part * self.force

        def utilisation(found: tuple[Place, float | None]) -> float:
            (element, end, _, section), added = found
            forces = self._forces(element, end, force)
            if self.code == "aashto":
                return _ratio(
                    forces.shear, web(section).resistance(web(section).best(forces)) + (added or 0.0)
                )
            return _ratio(forces.shear, worked(section).value + (added or 0.0))

        (element, end, _, section), added = max(self._shear_places(toward), key=utilisation)
        forces, share = self._forces(element, end, force), abs(float(self.shears[element]))
        value, clause, lines = web(section).worked(forces) if self.code == "aashto" else worked(section)
        line = Line("V, on an elastic beam", f"{share:.4f} · {kn(force)}", kn(forces.shear))
        working = [line, *section.working, *lines]
        if added is not None:
            working.append(Line("The jacket adds, across a crack at 45°", "ACI 440.2R, 11.4", kn(added)))
        return Check(
            "Shear", clause, float(self.z[element + end]), forces.shear, value + (added or 0.0), working
        )

    @cached_property
    def _effective_length(self) -> float:
        return effective_length(self.line)

    def _eccentricities(self, axis: int, hit: bool) -> tuple[float, float]:
        """That of the axial load, and the least for which the whole moment is checked."""
        member, offset = self.member, abs(self.member.column.imperfection)
        least = 0.0
        if self.code == "en-1992" and self.axial > 0:
            offset = max(offset, self._effective_length / 400)  # 5.2(7)
            least = eurocode2.least_eccentricity((member.depth, member.width)[axis])
        return offset + hit * abs(member.scenario.loads.eccentricity), least

    def _moment(self, element: int, end: int, section: PlainSection, force: float) -> float:
        """The hit's moment, with the pull of its shear on the bars. That need not pass the nearest peak."""
        own = float(self.moments[element, end])
        forces, added = self._forces(element, end, force), 0.0
        if self.code == "aashto":
            added = self._web(section).added_moment(forces)
        elif self.code == "en-1992":
            added = shear.added_moment(section, self.strengths, forces.shear)
        peak = float(np.max(self.moments * (1 if own > -1e-9 else -1)))
        return min(force * abs(own) + added, force * max(peak, abs(own)))

    def _with_jacket(self, element: int, end: int, section: PlainSection, toward: Array) -> PlainSection:
        jacket = jacket_at(self.member, float(self.z[element : element + 2].mean()))
        sense = 1 if self.moments[element, end] > -1e-9 else -1
        return with_jacket(section, self.member, jacket, sense * toward) if jacket else section

    def in_bending(self, toward: Array, part: float) -> Check:
        """The check where it governs, under `part` of the force along `toward`. With none, N acts alone."""
        member, pressed, ties = self.member, max(self.axial, 0.0), self.member.column.stirrups
        block = stress_block(self.code, self.strengths, member.circular, bool(ties and ties.type == "spiral"))
        resistance = cache(lambda section: moment_resistance(section, block, self.axial))
        critical, buckling = buckling_load(self.line, self.code, self.strengths, _axis(toward))
        magnifier = 1 / (1 - pressed / critical) if pressed < critical else math.inf
        offset, least = self._eccentricities(_axis(toward), bool(part))
        found = []
        for element, end, _, bare in self.places(toward):
            by_hit = self._moment(element, end, bare, part * self.force)
            first = max(by_hit + abs(self.axial) * offset, pressed * least)
            found.append((first, by_hit, self._with_jacket(element, end, bare, toward), element + end))
        first, by_hit, section, station = max(found, key=lambda own: _ratio(own[0], resistance(own[2]).value))
        numbers = f"{knm(by_hit)} + {kn(abs(self.axial))} · {mm(offset)}"
        working = [
            Line("M1, on an elastic beam, with the pull of V on the bars", "", knm(by_hit))
            if part
            else Line("M1", "none: this is the axis across the hit", knm(0.0)),
            Line(
                "M0 = M1 + N·e" + (f", at least N · {mm(least)} (6.1(4))" if least else ""),
                numbers,
                knm(first),
            ),
            buckling,
            Line("M = M0/(1 − N/NB)", f"{knm(first)} · {magnifier:.3f}", knm(magnifier * first))
            if pressed < critical
            else Line("N is over NB", "", "it buckles"),
            *section.working,
            *resistance(section).working,
        ]
        moment, (value, clause, _) = (
            magnifier * first if pressed < critical else math.inf,
            resistance(section),
        )
        return Check("Bending", clause, float(self.z[station]), moment, value, working)

    def worst(self) -> tuple[Check, Check]:
        """The checks in shear and in bending, each where it governs. Bending is checked about both axes."""
        sides = list(self.sides)
        if len(sides) == 1 and not self.member.circular and self.axial > 0:
            sides.append((self.member.direction[::-1], 0.0))
        return (
            _worst(self.in_shear(*side) for side in self.sides),
            _worst(self.in_bending(*side) for side in sides),
        )


def _axis(toward: Array) -> int:
    return int(abs(toward[1]) > abs(toward[0]))


def _ratio(demand: float, resistance: float) -> float:
    """A utilisation, rounded so that the lowest of several like places governs."""
    return round(demand / resistance, 9) if resistance > 0 else math.inf


def _worst(checks: Iterable[Check]) -> Check:
    return max(checks, key=lambda own: _ratio(own.demand, own.resistance))
