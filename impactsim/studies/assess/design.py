"""The search for a design capacity, and its result."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from impactsim.base.errors import InputError
from impactsim.base.verdicts import CRUSHED_STRUT, FailureMode, Verdict, hourglass_warning
from impactsim.capacity.search.capacity import Capacity, find_capacity
from impactsim.capacity.search.points import CurvePoint, Status
from impactsim.capacity.search.schedule import Steps
from impactsim.capacity.search.trial import Outcome
from impactsim.fe.validated import has_been_tested
from impactsim.scenario.crush import passes_its_curve, wall_force
from impactsim.scenario.resolved import Transverse
from impactsim.scenario.schema import Assessment, Scenario
from impactsim.structure import variants
from impactsim.structure.member import Member
from impactsim.structure.mesh.fineness import coarsest_size, is_too_coarse
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.factors import Factor, divisor, factors_of, from_force_to_speed, variation_of
from impactsim.studies.assess.shear_cap import GAMMA_C, capped
from impactsim.studies.assess.strengths import Strengths, strengths_of
from impactsim.studies.figures import kn, mm

if TYPE_CHECKING:  # it loads the solver
    from impactsim.studies.code_checks.member import CodeChecks
    from impactsim.studies.collapse.loss import CollapseResult

TOLERANCE = 0.02
UNTIED = "Stirrups that do not work"


class Case(NamedTuple):
    """One height, direction and axial load of an envelope, in SI."""

    at: float
    angle: float
    axial: float
    demand: float | None
    utilisation: float | None  # None if it has no capacity
    screened: bool  # whether that is only an estimate, from a coarser mesh


class Convergence(NamedTuple):
    """The best estimate on a mesh of half the size."""

    size: float
    capacity: float | None  # None if that search was unreliable
    change: float | None  # as a share of the best estimate


@dataclass(frozen=True)
class DesignResult:
    """A column's design capacity, its utilisation and its verdict.

    Capacities and the demand are in `unit`: N or, for a moving mass, m/s. docs/assess.md explains each.
    """

    verdict: Verdict | None
    failure_mode: FailureMode | None
    unit: str
    capacity: float | None
    design_capacity: float | None
    demand: float | None
    utilisation: float | None
    characteristic_capacity: float | None
    static_capacity: float | None  # in N, with mean strengths
    reliability_index: float
    factors: tuple[Factor, ...]
    strengths: tuple[str, ...]
    reason: str = ""
    notes: tuple[str, ...] = ()
    side_view: list[list[float]] = field(default_factory=list, repr=False, compare=False)
    trials: tuple[Outcome, ...] = field(
        default=(), repr=False, compare=False
    )  # any survivor, and the failure
    variation: float = 0.0  # VR
    compared: str = ""  # the two capacities that gave it, in words
    convergence: Convergence | None = None
    code_checks: "CodeChecks | None" = field(default=None, repr=False)
    cases: tuple[Case, ...] = ()  # of an envelope, with the one that governs first
    governing: Scenario | None = field(default=None, repr=False, compare=False)  # that case
    collapse: "CollapseResult | None" = field(default=None, repr=False)  # with a `frame`

    def summary(self) -> dict[str, Any]:
        """What summary.json holds."""
        ending = "_N" if self.unit == "N" else "_m_s"
        names = "capacity", "design_capacity", "demand", "characteristic_capacity"
        return {
            "verdict": self.verdict,
            "failure_mode": self.failure_mode,
            **{name + ending: getattr(self, name) for name in names},
            "utilisation": self.utilisation,
            "static_capacity_N": self.static_capacity,
            "reliability_index": self.reliability_index,
            "factors": [
                f._asdict() | {"value": f.value if math.isfinite(f.value) else None} for f in self.factors
            ],
            "strengths": self.strengths,
            "reason": self.reason,
            "notes": self.notes,
            **(
                {"code_checks": [own.summary() for own in self.code_checks.checks]}
                if self.code_checks
                else {}
            ),
            **({"convergence": self.convergence._asdict()} if self.convergence else {}),
            **({"cases": [case._asdict() for case in self.cases]} if self.cases else {}),
        }


def demand_of(scenario: Scenario) -> float | None:
    """The load's peak force or, for a striker, its velocity; None for a push."""
    load = variants.transverse_of(scenario)
    return load.moving_mass.velocity if load.moving_mass else variants.peak_force(load)


def _bounds(point: CurvePoint, striker: bool) -> tuple[float, float]:
    """What was seen to survive, and to fail."""
    if striker and point.velocity is not None:
        return point.velocity, point.upper_velocity or point.velocity
    return point.transverse, point.upper or point.transverse


def _variation(mean: Capacity, low: Capacity, load: Transverse) -> tuple[float, str]:
    """The capacity's variation, and what gave it: the pushovers, or hits that surely differ by more."""
    moving = bool(load.moving_mass)
    hits = _bounds(mean.points[-1], moving)[0], _bounds(low.points[-1], moving)[1]
    if load.crushing:  # where its curve is flat, a little strength is worth much speed
        hits = wall_force(load.crushing, hits[0]), wall_force(load.crushing, hits[1])
    pairs = {"pushovers": (mean.points[0].transverse, low.points[0].transverse), "hits": hits}
    name = max(pairs, key=lambda name: variation_of(*pairs[name]))
    scale, unit = (1.0, "m/s") if name == "hits" and load.striker else (1e-3, "kN")
    high, lower = (f"{scale * value:.4g} {unit}" for value in pairs[name])
    return variation_of(*pairs[name]), f"{high} and {lower} of the two {name}"


def fine_enough(scenario: Scenario) -> Scenario:
    """The scenario on a mesh that can carry a verdict: its own, or else the default one."""
    too_coarse = not scenario.mesh.file and is_too_coarse(Member.of(scenario))
    return variants.changed(scenario, "mesh.size", None) if too_coarse else scenario


def _why_no_verdict(member: Member, mesh: Solid | None) -> str | None:
    if not has_been_tested(law := member.column.concrete.model):
        return (
            f"no tests of members stand behind the law '{law}', so its error is unknown. `lcbc` gives "
            "its best estimate"
        )
    if mesh and is_too_coarse(member, mesh):
        return f"the mesh file is too coarse. Its elements must be {mm(coarsest_size(member))} or less"
    return None


def _for_shear(strengths: Strengths, static: float, factors: tuple[Factor, ...]) -> tuple[Factor, ...]:
    """The further factor, if any, that holds a column without working stirrups to the code's formula."""
    design = static / divisor(factors)
    left, at = capped(strengths, design) if design else (0.0, math.nan)
    why = (
        f"{mm(at)} up, the static design force is held to {kn(left)}, by VRd,c of EN 1992-1-1 with γc "
        f"= {GAMMA_C}"
    )
    return (Factor(UNTIED, design / left if left else math.inf, why),) if left < design else ()


def _trial_notes(found: list[Capacity]) -> Iterator[str]:
    """What the trials on either side of each capacity warn of. Of one kind of warning, the worst counts."""
    trials = [trial for own in found for trial in (own.survivor, own.failure) if trial]
    if note := hourglass_warning(max(trial.hourglass_ratio for trial in trials)):
        yield f"In a deciding trial: {note}"
    if any(trial.survived and trial.reason for trial in trials):
        yield f"Under the hardest hit that it survives, {CRUSHED_STRUT}."


def design_search(given: Scenario, mesh: Solid | None, tolerance: float = TOLERANCE) -> Steps[DesignResult]:
    """The search for the capacities with mean and with characteristic strengths, and what follows."""
    if not given.column.concrete.can_fail:
        raise InputError(
            "elastic concrete has no capacity. Use the default model", ("column", "concrete", "model")
        )
    scenario = fine_enough(given)
    strengths, load = strengths_of(scenario), variants.transverse_of(scenario)
    striker = bool(load.moving_mass)
    index, demand = (scenario.assessment or Assessment()).reliability_index, demand_of(scenario)
    shared: dict[str, Any] = {"unit": "m/s" if striker else "N", "demand": demand, "reliability_index": index}
    shared["strengths"] = tuple(strengths.reading)
    figures = "capacity", "design_capacity", "utilisation", "characteristic_capacity", "static_capacity"
    none: dict[str, Any] = dict.fromkeys(figures) | shared | {"factors": ()}
    if reason := _why_no_verdict(Member(strengths.mean), mesh):
        return DesignResult(Verdict.UNRELIABLE, None, **none, reason=reason)
    searches = [find_capacity(strengths.mean, mesh, "", tolerance)]
    if strengths.characteristic:  # only its failures enter the design capacity
        searches.append(find_capacity(strengths.characteristic, mesh, "", tolerance, confirm=False))
    found: list[Capacity] = yield searches
    mean, low, points = found[0], found[-1], [point for own in found for point in own.points]
    if lost := [point.reason for point in points if point.status is Status.UNRELIABLE]:
        return DesignResult(Verdict.UNRELIABLE, None, **none, reason=lost[0])

    best = _bounds(mean.points[-1], striker)[0]
    variation, compared = _variation(mean, low, load) if best and mean.points[0].transverse else (0.0, "")
    shear = any(point.failure_mode == FailureMode.SHEAR for point in points)
    factors = factors_of(Member(strengths.mean), variation, shear, index, strengths.cores)
    factors += _for_shear(strengths, mean.points[0].transverse, factors)
    if load.crushing and best:
        factors += (from_force_to_speed(load.crushing, best, factors),)
    design = min(best, best / divisor(factors))
    adequate = demand is not None and 0 < design >= demand
    notes = dict.fromkeys(f"In the search: {point.note}." for point in points if point.note)
    notes |= dict.fromkeys(_trial_notes(found))
    if any(factor.name == UNTIED for factor in factors):
        notes[
            "Its stirrups are missing, too few or too corroded, so the code's formula limits its shear."
        ] = None
    if scenario is not given:
        notes[f"`mesh.size` is too coarse for a verdict, so {mm(strengths.mean.mesh.size)} was used."] = None
    if load.crushing and passes_its_curve(load.crushing, best):
        notes["At the best estimate, the vehicle is crushed further than its curve is known."] = None
    return DesignResult(
        None if demand is None else Verdict.ADEQUATE if adequate else Verdict.INADEQUATE,
        mean.failure.failure_mode,
        **shared,
        capacity=best,
        design_capacity=design,
        utilisation=demand / design if demand is not None and design else None,
        characteristic_capacity=_bounds(low.points[-1], striker)[0],
        static_capacity=mean.points[0].transverse,
        factors=factors,
        reason=mean.failure.reason,
        notes=tuple(notes),
        side_view=mean.failure.side_view,
        compared=compared,
        variation=variation,
        trials=tuple(
            replace(own, preloaded=None, stopped=None) for own in (mean.survivor, mean.failure) if own
        ),
    )


def on_a_finer_mesh(scenario: Scenario, result: DesignResult) -> Steps[Convergence]:
    """The search for the best estimate again, with elements of half the size."""
    mean = strengths_of(fine_enough(scenario)).mean
    size = mean.mesh.size / 2
    found = yield from find_capacity(variants.changed(mean, "mesh.size", size), None, "", TOLERANCE)
    if math.isnan(found.points[-1].transverse) or not result.capacity:
        return Convergence(size, None, None)
    capacity = _bounds(found.points[-1], result.unit != "N")[0]
    return Convergence(size, capacity, capacity / result.capacity - 1)


def design_points(
    scenario: Scenario, mesh: Solid | None, condition: str, tolerance: float
) -> Steps[list[CurvePoint]]:
    """The design capacity as a point of a limit curve. A striker's is a velocity, and has no force."""
    found = yield from design_search(scenario, mesh, tolerance)
    loading = "static" if variants.is_static(variants.transverse_of(scenario)) else "dynamic"
    force, velocity = (found.design_capacity, None) if found.unit == "N" else (None, found.design_capacity)
    point = CurvePoint(
        "design", loading, condition, scenario.loads.axial, math.nan if force is None else force
    )
    point = replace(point, failure_mode=found.failure_mode, velocity=velocity)
    return [point.unreliable(found.reason) if found.verdict == Verdict.UNRELIABLE else point]
