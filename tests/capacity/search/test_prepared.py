import pytest
from support import COARSE, example, load

from impactsim.base.verdicts import Verdict
from impactsim.capacity.search import prepared
from impactsim.capacity.search.capacity import find_capacity
from impactsim.capacity.search.trial import Outcome, Trial, run_trial
from impactsim.scenario.wall import wall_force
from impactsim.structure import variants

CASED = {"column.jackets": {"type": "steel", "thickness": 0.004}}


@pytest.fixture
def built(monkeypatch):
    """The members whose models get built, in a worker that has kept none."""
    members, build = [], prepared.build_model
    monkeypatch.setattr(prepared, "_KEPT", {})
    monkeypatch.setattr(prepared, "build_model", lambda *given: members.append(given[0]) or build(*given))
    return members


@pytest.mark.parametrize(
    ("changes", "first", "second"), [(CASED, 9e5, 2e5), (load(striker={"mass": 300, "velocity": 1}), 4, 1)]
)
def test_a_kept_model_gives_the_outcome_of_a_new_one(built, changes, first, second):
    case = example("corroded", COARSE, changes)
    _, again = (run_trial(Trial(variants.with_amplitude(case, own))) for own in (first, second))
    assert len(built) == 1
    prepared._KEPT.clear()
    fresh = run_trial(Trial(variants.with_amplitude(case, second)))
    assert len(built) == 2 and again == fresh and again.trace == fresh.trace


def test_another_column_gets_its_own_model_and_the_oldest_goes(built, monkeypatch):
    def prepare(axial):
        return prepared.prepared_run(example("intact", COARSE, {"loads.axial": axial}), None, "early", False)

    monkeypatch.setattr(prepared, "MOST_ELEMENTS", 2 * len(prepare(1e5).model.slot))
    for axial in (2e5, 1e5, 3e5, 2e5, 1e5):
        prepare(axial)
    assert [member.scenario.loads.axial for member in built] == [1e5, 2e5, 3e5, 1e5]


def test_a_search_strides_across_the_flat_part_of_a_crush_curve():
    case = example("car")
    car = variants.transverse_of(case).crushing
    search, speeds = find_capacity(case, None, "", 0.02), []
    assert wall_force(car, 4.5) == pytest.approx(wall_force(car, 6))
    search.send(None)
    outcome = Outcome(Verdict.FAILED, None, "", 0.93 * wall_force(car, 4.5))
    while not speeds or speeds[-1] < 7:
        speeds.append(variants.transverse_of(search.send(outcome).scenario).vehicle.velocity)
        outcome = Outcome(Verdict.SURVIVED, None, "", wall_force(car, speeds[-1]))
    assert speeds[0] < 4.5 and len(speeds) == 2
