"""The factors by hand, and the guards that stand between a best estimate and a verdict."""

import math

import numpy as np
import pytest
from measure import series
from measure.column_study import shear_limit
from pytest import approx
from scipy import stats
from structuralcodes.codes import ec2_2004
from support import example

from impactsim import assess, with_values, write_mesh
from impactsim.fe import validated
from impactsim.fe.analysis.caveats import outside_range
from impactsim.structure.member import Member
from impactsim.studies.assess import factors
from impactsim.studies.assess.searches import UNTIED
from impactsim.studies.assess.shear_cap import capped
from impactsim.studies.assess.strengths import few_cores, strengths_of

SOUND = {"corrosion": None, "loads.axial": 0, "loads.transverse": {"at": 1.4, "static_force": 1e5}}
QUICK = {
    "mesh.size": 0.075,
    "assessment.materials": "tested",
    "loads.transverse": {"at": 0.5, "static_force": 2.8e5},
}


@pytest.mark.parametrize(
    ("variation", "materials", "model"), [(0.2, 1.6955, 1.1112 / 1.05), (0.05, 1.0542, 1.3021 / 1.05)]
)
def test_the_two_factors_by_hand(monkeypatch, variation, materials, model):
    """exp(0.8·3.3·V) for the larger scatter, and exp(0.32·3.3·V) for the smaller."""
    monkeypatch.setattr(factors, "model_error", lambda *_: validated.ModelError(50, 1.05, 0.1))
    found = factors.factors_of(Member.of(example("car-park", SOUND)), variation, True, 3.3)
    assert [own.value for own in found] == approx([materials, model, 1.0], rel=2e-4)


@pytest.mark.parametrize(
    ("changes", "allowance"),
    [
        ({}, 1.0),
        ({"loads.axial": 5e5, "corrosion": {"at": 1, "height": 0.5, "mass_loss": 0.05}}, 1.1),
        ({"loads.axial": -1e4}, 1.25),
        ({"mesh.element": "eight-point"}, 1.25),
        ({"mesh.size": 0.075}, 1.25),
        ({"column.concrete.model": "cdpm2"}, 1.25),
    ],
)
def test_the_allowances(changes, allowance):
    assert factors.allowance(Member.of(example("car-park", SOUND, changes))).value == allowance


def test_five_cores_put_the_design_value_at_students_t():
    """EN 1990, D7.3: t·√(1 + 1/n), with four degrees of freedom, at Φ(−0.8·3.3)."""
    by_hand = stats.t.ppf(stats.norm.cdf(2.64), 4) * math.sqrt(1.2)
    assert 2.335 / 1.645 * 2.64 * few_cores(5, 2.64) == approx(by_hand, rel=0.002) == approx(5.32, abs=0.02)


@pytest.mark.parametrize("law", ["interlock", "damage", "cdpm2", "cohesion"])
def test_each_law_has_the_error_of_its_own_runs(law):
    tests = [own for own in validated.tested_columns("sound", law) if not own.shear]
    logs = np.log([own.measured / own.computed for own in tests])
    assert validated.model_error(law, False).median == approx(np.exp(logs.mean()))
    assert (validated.tested_members(law) == validated.tested_members("interlock")) == (law == "interlock")


def test_a_handful_of_twins_does_not_narrow_the_scatter_of_their_mode(monkeypatch):
    like = validated.tested_columns()[0]._replace(computed=1.0)
    twins = [like._replace(measured=1.0 + 0.01 * (index % 2), shear=True) for index in range(9)]
    others = [like._replace(measured=measured, shear=False) for measured in np.linspace(0.8, 1.2, 40)]
    monkeypatch.setattr(validated, "tested_members", lambda _: twins + others)
    error = validated.model_error("interlock", True)
    assert (error.tests, error.modes) == (49, "all modes") and error.variation > 0.1


@pytest.mark.parametrize(
    ("changes", "is_held"),
    [
        ({}, False),
        ({"column.stirrups": None}, True),
        ({"column.stirrups": "Ø8@300"}, True),
        ({"column.stirrups": "Ø3@150"}, True),
        (
            {"corrosion": {"at": 1, "height": 2, "faces": "left", "stirrup_mass_loss": 0.95, "layer_a": 0}},
            True,
        ),
        ({"column.stirrups": None, "column.jackets": {"type": "steel", "thickness": 0.004}}, False),
    ],
)
def test_stirrups_that_do_not_work_leave_the_codes_shear(changes, is_held):
    left = capped(strengths_of(example("car-park", SOUND, {"loads.axial": 1e5}, changes)), 1e6)[0]
    by_code = 2 * ec2_2004.VRdc(30, 254, 3 * math.pi * 64, 300, 1e5, 9e4, 25, gamma_c=1.5)
    assert left == approx(by_code if is_held else 1e6, rel=0.03)


@pytest.mark.parametrize(
    ("size", "is_held"), [(0.012, True), (0.019, False), (0.0375, False), (0.06, True), (0.075, True)]
)
def test_a_beam_like_the_tested_ones_is_freed_from_that_limit_only_on_their_meshes(size, is_held):
    beam = example("car-park", SOUND, {"column.stirrups": None, "mesh.size": size})
    assert (capped(strengths_of(beam), 1e6)[0] < 1e6) == is_held


def test_on_an_imported_mesh_it_is_held_to_that_limit(tmp_path):
    beam, path = example("car-park", SOUND, {"column.stirrups": None}), tmp_path / "beam.inp"
    write_mesh(beam, path)
    assert capped(strengths_of(with_values(beam, {"mesh.file": str(path)})), 1e6)[0] < 1e6


@pytest.mark.parametrize(("changes", "is_warned"), [({"column.stirrups": None}, True), ({}, False)])
def test_a_fine_mesh_is_outside_the_range_without_stirrups(changes, is_warned):
    member = Member.of(example("car-park", SOUND, changes, {"mesh.size": 0.012}))
    assert any("finer than half" in own for own in outside_range(member)) == is_warned


def test_98_per_cent_of_slender_beams_carried_that_limit():
    tests = series.tests_of("slender_beams")
    assert np.mean([shear_limit(test.scenario) <= test.measured for test in tests]) >= 0.98


def test_the_limit_and_the_deciding_trials_warnings_reach_the_verdict():
    result = assess(example("car-park", QUICK, {"column.stirrups": None, "loads.axial": 3e5}), jobs=1)
    assert UNTIED in [own.name for own in result.factors] and result.verdict == "inadequate"
    worst = max(own.hourglass_ratio for own in result.trials)
    assert worst > 0.1 and any(f"Hourglass work is {worst:.0%}" in note for note in result.notes)


@pytest.mark.parametrize("size", [0.3, 5])
def test_a_coarse_mesh_gives_way_to_the_default(size):
    result = assess(example("car-park", QUICK, {"mesh.size": size}), jobs=1)
    assert result.verdict == "inadequate" and any("too coarse" in note for note in result.notes)
