"""What an assessment returns."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from impactsim.base.verdicts import FailureMode, Verdict
from impactsim.capacity.search.trial import Outcome
from impactsim.scenario.schema import Scenario
from impactsim.studies.assess.factors import Factor

if TYPE_CHECKING:  # it loads the solver
    from impactsim.studies.code_checks.member import CodeChecks
    from impactsim.studies.collapse.loss import CollapseResult


class Case(NamedTuple):
    """One height, direction and axial load of an envelope, in SI."""

    at: float
    angle: float
    axial: float
    demand: float | None
    utilisation: float | None  # None if it has no capacity, or if one hit has shown that it does not govern
    screened: bool  # whether that is only an estimate, from a coarser mesh


class Convergence(NamedTuple):
    """The best estimate on a mesh of half the size."""

    size: float
    capacity: float | None  # None if that search was unreliable
    change: float | None  # as a share of the best estimate


class OtherSupports(NamedTuple):
    """What a column would do on other supports than those which its bent and footing give."""

    supports: str
    static_capacity: float | None  # in N, with mean strengths; None if that push was unreliable
    holds: bool | None  # whether the mean column takes the hit, raised by the assessment's factors
    code_utilisation: float | None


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
    governs: str = "model"  # whose check gave the verdict and the utilisation: model, code or both
    model_alone: "DesignResult | None" = field(default=None, repr=False)  # unless that governs
    other_supports: tuple[OtherSupports, ...] = ()

    @property
    def by_model(self) -> "DesignResult":
        """The result with the 3D model's own verdict, utilisation and mode."""
        return self.model_alone or self

    def summary(self) -> dict[str, Any]:
        """What summary.json holds."""
        ending = "_N" if self.unit == "N" else "_m_s"
        names = "capacity", "design_capacity", "demand", "characteristic_capacity"
        return {
            "verdict": self.verdict,
            "failure_mode": self.failure_mode,
            **{name + ending: getattr(self, name) for name in names},
            "utilisation": self.utilisation,
            "governs": self.governs,
            "model_utilisation": self.by_model.utilisation,
            "code_utilisation": self.code_checks.finite_utilisation if self.code_checks else None,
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
            **(
                {"other_supports": [own._asdict() for own in self.other_supports]}
                if self.other_supports
                else {}
            ),
            **({"cases": [case._asdict() for case in self.cases]} if self.cases else {}),
        }
