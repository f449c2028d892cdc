"""A code's checks of a whole scenario, and of all the cases of an envelope."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from impactsim.scenario.codes.grades import code_of
from impactsim.scenario.schema import Assessment, Scenario
from impactsim.structure import variants
from impactsim.structure.equivalent_force import nominal_force
from impactsim.structure.member import Member
from impactsim.studies.assess import strengths as assess
from impactsim.studies.code_checks.checker import Check, Checker, member_for_the_code
from impactsim.studies.figures import height, kn, mpa

TITLES = {"en-1992": "EN 1992-1-1", "sp-63": "SP 63.13330", "aashto": "AASHTO LRFD"}


class CodeChecks(NamedTuple):
    """A code's checks of a column, and what they take for granted."""

    checks: tuple[Check, ...]
    basis: list[str]
    force: float = 0.0  # the static one that stands for the hit
    # The worst check's utilisation, had the column mean strengths; or neither corrosion nor laps.
    with_means: float | None = None
    if_sound: float | None = None

    @property
    def worst(self) -> Check:
        """The check with the larger utilisation."""
        return max(self.checks, key=lambda check: check.utilisation)

    @property
    def finite_utilisation(self) -> float | None:
        """That of the worst check, or None if it finds no resistance."""
        return self.worst.utilisation if math.isfinite(self.worst.utilisation) else None

    @property
    def failed(self) -> list[Check]:
        """The checks that the column does not pass."""
        return [check for check in self.checks if check.utilisation > 1]


def _force_words(member: Member) -> str:
    load = variants.transverse_of(member.scenario)
    if variants.is_static(load):
        return "as given"
    if load.crushing:
        return "its largest force on a rigid wall"
    return "the sudden force that gives an elastic member its energy" if load.striker else "its peak"


def code_for(scenario: Scenario) -> str:
    """The code that was named, or else that of the materials' classes."""
    column, options = scenario.column, scenario.assessment or Assessment()
    return options.code or code_of(column.concrete.grade, column.steel.grade if column.steel else None)


def code_checks(scenario: Scenario) -> CodeChecks | None:
    """The checks by the code that suits the materials; None for a push, which sets no demand."""
    if variants.transverse_of(scenario).push:
        return None
    code, strengths = code_for(scenario), assess.strengths_of(scenario)
    member, force = member_for_the_code(strengths), nominal_force(Member(strengths.mean))
    checker = Checker(member, code, force)
    basis = [f"The hit is a static force of {kn(force)}: {_force_words(member)}."]
    if len(checker.sides) > 1:
        whole = kn(force * checker.sides[0][1])
        basis.append(f"It is skew, so each axis is checked for the sum of its two parts, {whole}.")
    factors = {"en-1992": "γc = 1.2 and γs = 1.0", "aashto": "φ = 1 for an extreme event (1.3.2.1)"}.get(
        code, "no partial factor"
    )
    basis.append(
        f"The situation is accidental, with {factors}, on the characteristic strengths: "
        f"{mpa(checker.strengths.design)} for the concrete. Corrosion is as measured. Weakened cover counts "
        "as lost in proportion, and steel has the area at its deepest pit."
    )
    if member.laps:
        basis.append("A lap has its characteristic strength, over 1.2.")
    if any(jacket.type in ("concrete", "steel") for jacket in member.jackets):
        basis.append("A jacket counts in bending only where its steel is developed.")
    checks = (own._replace(clause=f"{TITLES[code]}, {own.clause}") for own in checker.worst())
    return CodeChecks(tuple(checks), basis, force)


def _explained(found: CodeChecks, case: Scenario) -> CodeChecks:
    """The checks, with what the worst of them would be on a better column."""
    code, index = code_for(case), found.checks.index(found.worst)
    sound = variants.changed(variants.conditions(case)["intact"], "column.laps", None)
    mean = Checker(Member(assess.strengths_of(case).mean), code, found.force)
    mean.strengths = mean.strengths._replace(gamma_c=1.0)
    better = code_checks(sound) if case.corrosion or case.column.laps else None
    return found._replace(
        with_means=mean.worst()[index].utilisation,
        if_sound=better.checks[index].utilisation if better else None,
    )


def worst_code_checks(cases: Sequence[Scenario], explained: bool = False) -> CodeChecks | None:
    """Each check in the case where it is at its worst, which need not be the 3D model's.

    With `explained`, the result also says what a better column would give.
    """
    if not (found := [(case, own) for case in cases if (own := code_checks(case))]):
        return None
    governing, result = max(found, key=lambda pair: round(pair[1].worst.utilisation, 9))
    if len(found) > 1:
        checks, basis = [], []
        for k in range(len(result.checks)):
            case, own = max(found, key=lambda pair: round(pair[1].checks[k].utilisation, 9))
            member = Member.of(case)
            words = f"hit {height(member.load_point)} up, at {math.degrees(member.angle):.0f}°"
            checks.append(own.checks[k]._replace(case=f"{words}, under {kn(case.loads.axial)}"))
            basis += own.basis
        basis = [*dict.fromkeys(basis), f"Each check is the worst of {len(found)} cases."]
        result = result._replace(checks=tuple(checks), basis=basis)
    return _explained(result, governing) if explained else result
