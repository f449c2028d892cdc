"""Each check at the height where it governs, with the hit as a static force on an elastic beam."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from impactsim.base.arrays import Array
from impactsim.capacity.section.fibres import FibreSection
from impactsim.capacity.section.shear import shear_resistance
from impactsim.scenario.codes import eurocode2
from impactsim.scenario.codes.grades import code_of, partial_factors
from impactsim.scenario.codes.long_term import aged
from impactsim.scenario.fields import replaced
from impactsim.scenario.schema import Assessment, Scenario
from impactsim.scenario.ties import spacing_at, stretches
from impactsim.structure import variants
from impactsim.structure.beam import Beam, stations
from impactsim.structure.elastic_line import ElasticLine
from impactsim.structure.equivalent_force import nominal_force
from impactsim.structure.member import Member
from impactsim.studies.assess import strengths as assess
from impactsim.studies.code_checks import shear
from impactsim.studies.code_checks.bending import moment_resistance, stress_block
from impactsim.studies.code_checks.second_order import buckling_load, effective_length
from impactsim.studies.code_checks.section import PlainSection, Strengths, plain_section
from impactsim.studies.code_checks.working import Line, Resistance
from impactsim.studies.figures import kn, knm, mm, mpa

TITLES = {"en-1992": "EN 1992-1-1", "sp-63": "SP 63.13330", "aashto": "AASHTO LRFD"}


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
        return self.demand / self.resistance if self.resistance > 0 else math.inf

    def summary(self) -> dict[str, Any]:
        """What summary.json holds of it."""
        unit = "N" if self.name == "Shear" else "Nm"
        figures = {f"demand_{unit}": self.demand, f"resistance_{unit}": self.resistance}
        figures["utilisation"] = self.utilisation
        finite = {name: value if math.isfinite(value) else None for name, value in figures.items()}
        return {"check": self.name.lower(), "clause": self.clause, "at_m": self.at, **finite}


class CodeChecks(NamedTuple):
    """A code's checks of a column, and what they take for granted."""

    checks: tuple[Check, ...]
    basis: list[str]

    @property
    def failed(self) -> list[Check]:
        """The checks that the column does not pass."""
        return [check for check in self.checks if check.utilisation > 1]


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

    def places(self, toward: Array) -> Iterator[tuple[int, int, float, PlainSection]]:
        """For both ends of every element: its number, the end's, a height within it, and the section."""
        member, middles = self.member, (self.z[1:] + self.z[:-1]) / 2
        heights, kinds = member.distinct_sections(middles)
        section_of = cache(lambda kind, sense: plain_section(member, heights[kind], sense * toward))
        for element, (kind, z) in enumerate(zip(kinds.tolist(), middles.tolist(), strict=True)):
            for end in (0, 1):
                section = section_of(kind, 1 if self.moments[element, end] > -1e-9 else -1)
                yield element, end, heights[kind], section._replace(spacing=spacing_at(member.column, z))

    def _web(self, section: PlainSection, z: float, axis: int) -> Resistance:
        member = self.member
        if self.code == "aashto":
            found = shear.by_aashto(
                section, self.strengths, self.axial, member.column.concrete.aggregate_size
            )
        else:
            by_code = shear.by_sp63 if self.code == "sp-63" else shear.by_eurocode
            found = by_code(section, self.strengths, self.axial)
        if member.bars and any(jacket.type != "patch" for jacket in member.jackets_at(z)):
            parts = shear_resistance(
                member, FibreSection.of(member.without_jackets, z), z, self.axial, 1, axis
            )
            added = float((parts.total() - parts.column)[0])
            line = Line("The jacket adds, across a crack at 45°", "ACI 440.2R, 11.4", kn(added))
            found = Resistance(found.value + added, found.clause, [*found.working, line])
        return found

    def in_shear(self, toward: Array, part: float) -> Iterator[Check]:
        """The check at each place, under `part` of the force along `toward`."""
        web: Callable[..., Resistance] = cache(self._web)
        force = part * self.force
        for element, end, z, section in self.places(toward):
            found, share = web(section, z, _axis(toward)), abs(float(self.shears[element]))
            line = Line("V, on an elastic beam", f"{share:.4f} · {kn(force)}", kn(share * force))
            working = [line, *section.working, *found.working]
            yield Check(
                "Shear", found.clause, float(self.z[element + end]), share * force, found.value, working
            )

    def _eccentricities(self, axis: int, hit: bool) -> tuple[float, float]:
        """That of the axial load, and the least for which the whole moment is checked."""
        member, offset = self.member, abs(self.member.column.imperfection)
        least = 0.0
        if self.code == "en-1992" and self.axial > 0:
            offset = max(offset, effective_length(self.line) / 400)  # 5.2(7)
            least = eurocode2.least_eccentricity((member.depth, member.width)[axis])
        return offset + hit * abs(member.scenario.loads.eccentricity), least

    def _moment(self, element: int, end: int, section: PlainSection, force: float) -> float:
        """The hit's moment, with the pull of its shear on the bars. That need not pass the nearest peak."""
        own = float(self.moments[element, end])
        added = shear.added_moment(
            self.code, section, self.strengths, force * abs(float(self.shears[element]))
        )
        peak = float(np.max(self.moments * (1 if own > -1e-9 else -1)))
        return min(force * abs(own) + added, force * max(peak, abs(own)))

    def in_bending(self, toward: Array, part: float) -> Iterator[Check]:
        """The check at each place, under `part` of the force along `toward`. With none, N acts alone."""
        member, pressed, ties = self.member, max(self.axial, 0.0), self.member.column.stirrups
        block = stress_block(self.code, self.strengths, member.circular, bool(ties and ties.type == "spiral"))
        resistance = cache(lambda section: moment_resistance(section, block, self.axial))
        critical, buckling = buckling_load(self.line, self.code, self.strengths, _axis(toward))
        magnifier = 1 / (1 - pressed / critical) if pressed < critical else math.inf
        offset, least = self._eccentricities(_axis(toward), bool(part))
        for element, end, _, section in self.places(toward):
            found, by_hit = resistance(section), self._moment(element, end, section, part * self.force)
            first = max(by_hit + abs(self.axial) * offset, pressed * least)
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
                *found.working,
            ]
            at, moment = float(self.z[element + end]), magnifier * first if pressed < critical else math.inf
            yield Check("Bending", found.clause, at, moment, found.value, working)

    def worst(self) -> tuple[Check, Check]:
        """The checks in shear and in bending, each where it governs. Bending is checked about both axes."""
        sides = list(self.sides)
        if len(sides) == 1 and not self.member.circular and self.axial > 0:
            sides.append((self.member.direction[::-1], 0.0))
        return (
            _worst(own for side in self.sides for own in self.in_shear(*side)),
            _worst(own for side in sides for own in self.in_bending(*side)),
        )


def _axis(toward: Array) -> int:
    return int(abs(toward[1]) > abs(toward[0]))


def _worst(checks: Iterable[Check]) -> Check:
    return max(checks, key=lambda own: round(own.utilisation, 9))


def _force_words(member: Member) -> str:
    load = variants.transverse_of(member.scenario)
    if variants.is_static(load):
        return "as given"
    if load.crushing:
        return "its largest force on a rigid wall"
    return "the sudden force that gives an elastic member its energy" if load.striker else "its peak"


def code_checks(scenario: Scenario) -> CodeChecks | None:
    """The checks by the code that suits the materials; None for a push, which sets no demand."""
    if variants.transverse_of(scenario).push:
        return None
    column, strengths = scenario.column, assess.strengths_of(scenario)
    code = (scenario.assessment or Assessment()).code or code_of(
        column.concrete.grade, column.steel.grade if column.steel else None
    )
    member, force = member_for_the_code(strengths), nominal_force(Member(strengths.mean))
    checker = Checker(member, code, force)
    basis = [f"The hit is a static force of {kn(force)}: {_force_words(member)}."]
    if len(checker.sides) > 1:
        whole = kn(force * checker.sides[0][1])
        basis.append(f"It is skew, so each axis is checked for the sum of its two parts, {whole}.")
    factors = "γc = 1.2 and γs = 1.0" if code == "en-1992" else "no partial or resistance factor"
    basis.append(
        f"The situation is accidental, with {factors}, on the characteristic strengths: "
        f"{mpa(checker.strengths.design)} for the concrete. Corrosion is as measured. Weakened cover counts "
        "as lost in proportion, and steel has the area at its deepest pit."
    )
    if member.laps:
        basis.append("A lap has its characteristic strength, over 1.2.")
    if any(jacket.type != "patch" for jacket in member.jackets):
        basis.append("Jackets are left out of the check in bending.")
    checks = (own._replace(clause=f"{TITLES[code]}, {own.clause}") for own in checker.worst())
    return CodeChecks(tuple(checks), basis)


def worst_code_checks(cases: Sequence[Scenario]) -> CodeChecks | None:
    """Each check in the case where it is at its worst, which need not be the 3D model's."""
    found = [(case, own) for case in cases if (own := code_checks(case))]
    if len(found) < 2:
        return found[0][1] if found else None
    checks, basis = [], []
    for k in range(len(found[0][1].checks)):
        case, own = max(found, key=lambda pair: round(pair[1].checks[k].utilisation, 9))
        member = Member.of(case)
        words = (
            f"hit {mm(member.load_point)} up, at {math.degrees(member.angle):.0f}°, under "
            f"{kn(case.loads.axial)}"
        )
        checks.append(own.checks[k]._replace(case=words))
        basis += own.basis
    return CodeChecks(
        tuple(checks), [*dict.fromkeys(basis), f"Each check is the worst of {len(found)} cases."]
    )
