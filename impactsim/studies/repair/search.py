"""Finds the least jacket.

Each kind and stretch has a ladder of sizes. Single 3D hits climb the ladders, the cheapest first, and whole
assessments confirm that one size is adequate and the next smaller one is not.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from impactsim.base.errors import InputError
from impactsim.base.verdicts import FailureMode, Verdict
from impactsim.capacity.search.schedule import Steps
from impactsim.scenario.fields import replaced
from impactsim.scenario.files.reader import with_values
from impactsim.scenario.schema import Repair, Scenario
from impactsim.structure.member import Member
from impactsim.structure.mesh.solid import Solid
from impactsim.studies.assess.by_the_code import fails_the_code, governs
from impactsim.studies.assess.design import fine_enough
from impactsim.studies.assess.envelope import envelope_search
from impactsim.studies.assess.factors import divisor, factors_of
from impactsim.studies.assess.remarks import with_remarks
from impactsim.studies.assess.result import DesignResult
from impactsim.studies.assess.single_hit import takes_the_hit
from impactsim.studies.assess.strengths import strengths_of
from impactsim.studies.repair import candidates

_LEAST_VARIATION = 0.07  # of a jacketed column's capacity: taken low, until one has been assessed
_AT_ONCE = 2  # ladders that are climbed side by side. It is fixed, so that the workers change no result


@dataclass(frozen=True)
class Option:
    """The least adequate jacket of one kind."""

    kind: str
    scenario: Scenario = field(repr=False)
    design: DesignResult
    quantities: dict[str, float]
    cost: float
    next_smaller: DesignResult | None  # None if there is none


@dataclass(frozen=True)
class RepairResult:
    """The least repairs that make the column adequate, if it needs one."""

    verdict: Verdict
    before: DesignResult
    options: tuple[Option, ...] = ()  # the cheapest first
    not_enough: tuple[str, ...] = ()  # kinds
    dearer: tuple[str, ...] = ()  # kinds of which no size that is cheaper than the best will do

    @property
    def best(self) -> Option | None:
        """The cheapest repair, or None if there is none."""
        return self.options[0] if self.options else None


@dataclass
class _Ladder:
    """The sizes of one kind of jacket over one stretch, and what is known of them."""

    kind: str
    cases: list[Scenario]
    quantities: list[dict[str, float]]
    costs: list[float]
    lowest: int = 0  # the least size that may yet do
    passed: int | None = None  # the least that has taken its single hit
    assessed: dict[int, DesignResult] = field(default_factory=dict)

    def to_try(self, budget: float) -> int | None:
        """The size to hit next: the strongest within the budget, and once that holds, by halves."""
        known = len(self.cases) if self.passed is None else self.passed
        unknown = [k for k in range(self.lowest, known) if self.costs[k] < budget]
        if not unknown:
            return None
        held = self.passed is not None and unknown[-1] == self.passed - 1
        return unknown[(len(unknown) - 1) // 2] if held else unknown[-1]

    @property
    def price(self) -> float:
        """The cost of the least size that has passed."""
        return math.inf if self.passed is None else self.costs[self.passed]


def _ladders(scenario: Scenario, kind: str) -> Iterator[_Ladder]:
    member, prices = Member.of(scenario), (scenario.repair or Repair()).costs
    there = scenario.model_dump(mode="json", by_alias=True, exclude_unset=True)["column"].get("jackets") or ()
    for stretch in candidates.stretches(member, kind):
        try:
            sizes = candidates.ladder(member, kind, stretch)
            cases = [with_values(scenario, {"column.jackets": [*there, new]}) for new in sizes]
        except InputError:  # it overlaps a jacket that is there, or a mesh file has no room for it
            continue
        amounts = [candidates.quantities(own, own.jackets[-1]) for own in map(Member.of, cases)]
        yield _Ladder(kind, cases, amounts, [candidates.cost_of(own, prices) for own in amounts])


class _Search:
    """The search for the cheapest adequate jacket among some kinds."""

    def __init__(
        self, scenario: Scenario, mesh: Solid | None, before: DesignResult, kinds: Sequence[str]
    ) -> None:
        self.mesh, self.before = mesh, before
        self.ladders = [ladder for kind in kinds for ladder in _ladders(scenario, kind)]
        self.variation = dict.fromkeys(kinds, min(before.variation, _LEAST_VARIATION))

    def _may_do(self, kind: str, case: Scenario) -> Steps[bool]:
        """Whether a size passes any check of the code that governs, and then takes its single hit.

        That is the governing hit on the mean column, raised by the factors that it is likely to get.
        """
        if governs(case) != "model" and fails_the_code(case):
            return False
        if governs(case) == "code":
            return True
        case = replaced(case, loads=(self.before.governing or case).loads)
        mean, shear = (
            strengths_of(fine_enough(case)).mean,
            self.before.by_model.failure_mode == FailureMode.SHEAR,
        )
        factors = factors_of(Member(mean), self.variation[kind], shear, self.before.reliability_index)
        return bool((yield from takes_the_hit(mean, self.mesh, divisor(factors))))

    def _climb(self) -> Steps[None]:
        """Hit sizes until none is left untried that is cheaper than the cheapest which has passed."""
        while True:
            budget = min((ladder.price for ladder in self.ladders), default=math.inf)
            steps = [(ladder, k) for ladder in self.ladders if (k := ladder.to_try(budget)) is not None]
            if not (steps := sorted(steps, key=lambda step: step[0].costs[step[0].lowest])[:_AT_ONCE]):
                return
            outcomes = yield [self._may_do(ladder.kind, ladder.cases[k]) for ladder, k in steps]
            for (ladder, k), held in zip(steps, outcomes, strict=True):
                ladder.lowest, ladder.passed = (ladder.lowest, k) if held else (k + 1, ladder.passed)

    def _is_adequate(self, ladder: _Ladder, k: int) -> Steps[bool]:
        if k not in ladder.assessed:
            found = yield from envelope_search(ladder.cases[k], self.mesh)
            ladder.assessed[k] = with_remarks(ladder.cases[k], found)
        return ladder.assessed[k].verdict == Verdict.ADEQUATE

    def cheapest(self) -> Steps[Option | None]:
        """The cheapest jacket that a whole assessment confirms, or None if there is none."""
        while True:
            yield from self._climb()
            ladder = min(self.ladders, key=lambda own: own.price, default=None)
            if ladder is None or (k := ladder.passed) is None:
                return None
            if (yield from self._is_adequate(ladder, k)):
                while k and (yield from self._is_adequate(ladder, k - 1)):
                    k -= 1
                design, smaller = ladder.assessed[k], ladder.assessed.get(k - 1)
                return Option(
                    ladder.kind, ladder.cases[k], design, ladder.quantities[k], ladder.costs[k], smaller
                )
            ladder.lowest, ladder.passed = k + 1, None
            if math.isfinite(found := ladder.assessed[k].variation):
                self.variation[ladder.kind] = max(self.variation[ladder.kind], found)

    def used_up(self, kind: str) -> bool:
        """Whether even the strongest size of a kind has failed, over every stretch."""
        return all(own.lowest == len(own.cases) for own in self.ladders if own.kind == kind)


def repair_search(scenario: Scenario, mesh: Solid | None) -> Steps[RepairResult]:
    """The search for the cheapest jacket or, where `repair.kinds` names some, for the cheapest of each."""
    before = with_remarks(scenario, (yield from envelope_search(scenario, mesh)))
    if before.verdict != Verdict.INADEQUATE:
        return RepairResult(
            Verdict.NOT_NEEDED if before.verdict == Verdict.ADEQUATE else Verdict.UNRELIABLE, before
        )
    wanted = scenario.repair or Repair()
    kinds = tuple(dict.fromkeys(wanted.kinds))
    if before.design_capacity == 0:  # a jacket takes none of the load that is already there
        return RepairResult(Verdict.NONE_FOUND, before, (), kinds)
    groups = [(kind,) for kind in kinds] if "kinds" in wanted.model_fields_set else [kinds]
    searches = [_Search(scenario, mesh, before, group) for group in groups]
    found = yield [search.cheapest() for search in searches]
    options = tuple(sorted(filter(None, found), key=lambda option: option.cost))
    left = [kind for kind in kinds if all(option.kind != kind for option in options)]
    missing = tuple(kind for kind in left if all(search.used_up(kind) for search in searches))
    dearer = tuple(kind for kind in left if kind not in missing)
    return RepairResult(Verdict.REPAIRED if options else Verdict.NONE_FOUND, before, options, missing, dearer)
