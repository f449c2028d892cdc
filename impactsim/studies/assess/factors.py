"""The global resistance format of fib Model Code 2010, with Červenka's estimate of variation."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from impactsim.fe.analysis.caveats import combines_effects, outside_range, own_tests
from impactsim.fe.validated import ModelError, model_error
from impactsim.scenario.schema import Vehicle
from impactsim.scenario.wall import speed_for, wall_force
from impactsim.structure.member import Member
from impactsim.structure.variants import changed
from impactsim.studies.assess.strengths import FRACTILE, few_cores

LEADING, ACCOMPANYING = 0.8, 0.32  # sensitivity factors of the larger scatter and of the smaller
COMBINED, OUTSIDE = 1.1, 1.25  # judgement; the second replaces the first
TO_SPEED = "From force to speed"


class Factor(NamedTuple):
    """One divisor between the best estimate and the design capacity."""

    name: str
    value: float
    why: str


def variation_of(mean: float, characteristic: float) -> float:
    """The coefficient of variation that two capacities imply (Červenka)."""
    return max(math.log(mean / characteristic), 0.0) / FRACTILE if characteristic > 0 else math.inf


def allowance(member: Member) -> Factor:
    """The factor for what the validation does not cover."""
    name, load = "Allowance for what tests do not cover", member.scenario.loads.transverse
    if (
        load and load.striker
    ):  # the range is a matter of the column, and not of the load that it is set against
        member = Member(changed(member.scenario, "loads.transverse.striker.velocity", 0.0))
    if outside := outside_range(member):
        return Factor(name, OUTSIDE, f"outside the validated range: {'; '.join(outside)}")
    if combines_effects(member):
        return Factor(name, COMBINED, "impact, axial load, corrosion and wraps are validated each alone")
    return Factor(name, 1.0, "inside the validated range")


def _from_scatter(error: ModelError, variation: float, index: float, cores: int) -> tuple[Factor, Factor]:
    """The factors for the materials and for the model. Whichever scatter costs more takes the larger α."""
    tests = f"{error.tests} tests of {error.members}, in {error.modes}"

    def pair(own: float, model: float) -> tuple[Factor, Factor]:
        wider = few_cores(cores, own * index) if cores else 1.0
        exponent, student = own * index * variation * wider, f" · {wider:.2f}" if wider > 1 else ""
        why = f"exp({own} · {index:g} · VR{student}), with VR = {variation:.3f}"
        return (
            Factor(
                "Materials and corrosion, γR",
                math.exp(exponent) if exponent < 50 else math.inf,
                why + (f", and Student's t for {cores} cores" if wider > 1 else ""),
            ),
            Factor(
                "The model, γRd",
                math.exp(model * index * error.variation) / error.median,
                f"exp({model} · {index:g} · {error.variation:.3f}) / {error.median:.3f}, from {tests}",
            ),
        )

    return max(pair(ACCOMPANYING, LEADING), pair(LEADING, ACCOMPANYING), key=divisor)


def divisor(factors: Iterable[Factor]) -> float:
    """What some factors divide by together."""
    return math.prod(factor.value for factor in factors)


def factors_of(
    member: Member, variation: float, shear: bool, index: float, cores: int = 0
) -> tuple[Factor, ...]:
    """What the best estimate is divided by. `variation` is the capacity's, and `index` the target β.

    Of the groups of tests that the member belongs to, the one that leaves the least counts. The sound
    columns are always among them, so that a group which the model underrates earns no credit.
    """
    law = member.column.concrete.model
    errors = (model_error(law, shear, group) for group in ("sound", *own_tests(member)))
    pairs = (_from_scatter(error, variation, index, cores) for error in errors)
    return *max(pairs, key=divisor), allowance(member)


def from_force_to_speed(vehicle: Vehicle, best: float, factors: tuple[Factor, ...]) -> Factor:
    """The further divisor by which the others lower a crushing vehicle's force, and not only its speed."""
    whole, force = divisor(factors), wall_force(vehicle, best)
    speed = speed_for(vehicle, force / whole)
    return Factor(
        TO_SPEED,
        max(best / whole / speed, 1.0) if speed else math.inf,
        f"its force on a wall must fall from {force / 1e3:.0f} to {force / whole / 1e3:.0f} kN",
    )
