import pytest
from support import example, force, load, slow

from impactsim import assess, load_scenario, repair, with_values
from impactsim.capacity.search import schedule

QUICK = {"mesh.size": 0.1, "repair.kinds": ["steel"]}


def between(scenario):
    """A load between the corroded column's design capacity and the intact one's."""
    low, high = (
        assess(own, jobs=1).design_capacity for own in (scenario, with_values(scenario, {"corrosion": None}))
    )
    assert low < high
    return (low + high) / 2


def check(scenario, folder, **options):
    result = repair(scenario, folder, **options)
    assert (result.before.verdict, result.verdict) == ("inadequate", "repaired")
    assert assess(load_scenario(folder / "repaired.yaml"), **options).verdict == "adequate"
    assert all(own.next_smaller is None or own.next_smaller.verdict != "adequate" for own in result.options)
    return result


def test_the_repaired_file_passes_and_a_second_call_computes_nothing(tmp_path, monkeypatch):
    demand = between(example("corroded", QUICK, load(static_force=1e5)))
    scenario = example("corroded", QUICK, load(static_force=demand))
    first = check(scenario, tmp_path, jobs=1)
    monkeypatch.setattr(schedule, "run_trial", None)
    assert repair(scenario, tmp_path, jobs=1) == first


@pytest.mark.slow
def test_the_example_with_every_kind(tmp_path):
    check(example("corroded", force(between(example("corroded")))), tmp_path)


@pytest.mark.parametrize(("newtons", "verdict"), [(1e4, "not_needed"), slow(2e7, "none_found")])
def test_no_repair_needed_or_none_enough(tmp_path, newtons, verdict):
    result = repair(example("corroded", QUICK, load(static_force=newtons)), tmp_path, jobs=1)
    assert result.verdict == verdict and not (tmp_path / "repaired.yaml").exists()
