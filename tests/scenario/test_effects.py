"""An input that is accepted has its effect, or the user is told. A small change has a small one."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import example

from impactsim import load_scenario, simulate, with_values
from impactsim.fe.laws.interlock import LAW
from impactsim.fe.materials.law import Shared
from impactsim.fe.model.build import build_model
from impactsim.fe.model.properties import element_properties
from impactsim.scenario.files.writer import resolved_text
from impactsim.structure.member import Member
from impactsim.structure.mesh.zones import zones_of
from impactsim.structure.plausibility import mistake_notes

COARSE = {"mesh.size": 0.075}
PIER = {
    "column.length": 4,
    "column.section": "800 × 800 mm",
    "column.bars": "12Ø25",
    "column.stirrups": "Ø12@100",
    "column.supports": {"base": "fixed", "top": "free"},
    "loads.axial": 5e5,
    "loads.transverse": {"at": 3, "push": {"to": 0.04}},
}
READINGS = {
    "corrosion.0.mass_loss": (0.01, 0.5),
    "corrosion.0.stirrup_mass_loss": (0.01, 0.6),
    "corrosion.0.spalled": (0.002, 0.03),
    "corrosion.0.height": (0.3, 0.58),
    "corrosion.0.pitting": (2, 6),
    "corrosion.0.layer_a": (0.01, 0.08),
    "corrosion.0.bar_factors.area": (0.3, 0.7),
    "column.concrete.strength": (22e6, 60e6),
    "column.concrete.tensile_strength": (1e6, 4e6),
    "column.concrete.fracture_energy": (60, 200),
    "column.concrete.aggregate_size": (0.008, 0.032),
    "column.steel.yield_strength": (300e6, 420e6),
}


@pytest.fixture(scope="module")
def resolved(tmp_path_factory):
    """The example, as a result folder keeps it."""
    path = tmp_path_factory.mktemp("resolved") / "scenario.resolved.yaml"
    path.write_text(resolved_text(example("car", COARSE)), encoding="utf-8")
    return load_scenario(path)


def totals(scenario):
    """Integrals over the model's concrete and over its bars, which follow every reading."""
    model = build_model(Member.of(scenario))
    member, solid = model.member, model.solid
    concrete = (
        solid.volumes @ element_properties(member, solid, zones_of(member, solid), LAW)[:, : Shared.COUNT + 5]
    )
    grain = member.column.concrete.aggregate_size
    steel = sum(own.area * own.strength for chain in model.chains for own in chain.steel)
    return np.array([*concrete, grain, steel])


@given(key=st.sampled_from(list(READINGS)), share=st.floats(0, 0.7))
def test_a_reading_changes_the_model_and_a_small_change_changes_it_little(resolved, key, share):
    low, high = READINGS[key]
    base, near, far = (
        totals(with_values(resolved, {key: low + (high - low) * (share + more)})) for more in (0, 0.003, 0.3)
    )
    assert not np.allclose(base, far, rtol=1e-5) and near == approx(base, rel=0.01)


def test_a_new_reading_counts_in_a_resolved_file(resolved):
    worse = {"corrosion.0.mass_loss": "30 %", "column.concrete.class": "C20/25"}
    assert totals(with_values(resolved, worse)) == approx(totals(example("car", COARSE, worse)), rel=0.02)
    patches = (Member.of(with_values(own, worse)).scenario.corrosion for own in (resolved, example("car")))
    assert next(patches) == next(patches)


@pytest.mark.parametrize(
    ("name", "changes", "words"),
    [
        ("corroded", {"corrosion.0.mass_loss": 0.3}, "in place of what the measured loss"),
        (
            "car",
            {"column.concrete": {"class": "C30/37", "strength": 5e7}},
            "in place of the strength of class",
        ),
        ("car", {"mesh.size": 0.3}, "can overrate"),
        (
            "car",
            {"column.jackets": {"type": "frp", "from": 0.3, "to": 0.4}, "mesh.size": 0.15},
            "shorter than an element",
        ),
        ("car", {"column.stirrups.zones": [{"from": 0.3, "to": 0.31, "spacing": 0.1}]}, "holds no stirrup"),
    ],
)
def test_what_would_have_no_effect_is_named(name, changes, words):
    assert not any(words in note for note in mistake_notes(example(name)))
    assert any(words in note for note in mistake_notes(example(name, changes)))


@pytest.mark.parametrize("damage", [{"mass_loss": 0.3}, {"spalled": 0.1}])
def test_a_patch_shorter_than_half_an_element_counts(damage):
    def peak(height):
        patch = height and {"at": height / 2, "height": height, **damage}
        return simulate(example("car-park", PIER, {"corrosion": patch or None, "mesh.size": 0.2})).peak_force

    sound, short, longer = map(peak, (0, 0.04, 0.06))
    assert short == approx(longer, rel=0.05) and sound - short > 0.8 * (sound - longer) > 0


def test_capacity_has_no_step_in_the_stirrups_loss():
    push = {"loads.transverse": {"at": 0.5, "push": {"to": 0.015}}, "corrosion.0.mass_loss": 0.3}
    first, second = (
        simulate(example("car-park", COARSE, push, {"corrosion.0.stirrup_mass_loss": loss})).peak_force
        for loss in (0.47, 0.48)
    )
    assert second == approx(first, rel=0.03)
