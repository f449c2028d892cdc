import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from structuralcodes.geometry import RectangularGeometry, add_reinforcement
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, UserDefined
from structuralcodes.sections import BeamSection
from support import example, load, start

from impactsim import InputError, Scenario, simulate, write_mesh
from impactsim.capacity.section.fibres import FibreSection
from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.capacity.section.shear import shear_resistance
from impactsim.fe.analysis import condition
from impactsim.fe.elements.beam import BarState
from impactsim.structure.jackets import biaxial_share, jacket_bars
from impactsim.structure.member import Member

PUSHED = {"mesh.size": 0.1, **load(push={"to": 0.06})}
KINDS = [
    {"type": "concrete", "thickness": 0.1},
    {"type": "steel", "thickness": 0.005},
    {"type": "frp", "plies": 3},
    {"type": "patch"},
]


def jacketed(jacket, *changes):
    return example("corroded", {"column.jackets": [jacket]}, *changes)


@pytest.mark.parametrize("plies", [1, 2])
def test_wrapped_cylinder_against_lam_and_teng(plies):
    wrap = {"type": "frp", "plies": plies, "thickness": 0.165e-3, "modulus": 230e9, "effective_strain": 0.009}
    column = {"length": 0.3, "section": {"diameter": 0.15}, "concrete": {"strength": 35e6}, "jackets": [wrap]}
    column |= {"supports": {"base": "fixed", "top": "fixed"}, "imperfection": 0}
    case = Scenario.model_validate(
        {"column": column, "loads": {"gravity": False}, "analysis": {"residual_capacity": True}}
    )
    pressure = 2 * 230e9 * plies * 0.165e-3 * 0.009 / 0.15
    strength = simulate(case).initial_axial_capacity / (math.pi * 0.075**2)
    assert strength == approx(35e6 + 3.3 * pressure, rel=0.15)


def concrete_law(strength, modulus, crushing=0.0035, gain=0.0):
    """SP 63's three lines, and Lam and Teng's gain in a straight line to the crushing strain."""
    strains = np.array([crushing, 0.002, 0.6 * strength / modulus, 0])
    stresses = np.array([strength, strength, 0.6 * strength, 0]) + gain * strains / crushing
    return GenericMaterial(2400, UserDefined([*-strains, 1], [*-stresses, 0]))


def drawn_again(member, section):
    """The jacketed car park section in structuralcodes, in mm and MPa."""
    jacket, old = member.jackets[0], concrete_law(20, 32837, section.crushing_strain, section.wrap_gain / 1e6)
    shape, bars = (
        RectangularGeometry(300, 300, old),
        GenericMaterial(7850, ElasticPlastic(200e3, 500 / 1.15, eps_su=0.025)),
    )
    outer = 300 + 2e3 * (jacket.thickness or 0)
    if jacket.type == "steel":
        plate = GenericMaterial(7850, ElasticPlastic(200e3, 355, eps_su=0.025))
        shape += RectangularGeometry(outer, outer, plate) - shape
    elif jacket.type == "concrete":
        shape += RectangularGeometry(outer, outer, concrete_law(35 / 1.5, 34077)) - shape
    elif jacket.type == "patch":
        core = RectangularGeometry(220, 220, old)
        shape = (RectangularGeometry(300, 300, concrete_law(35 / 1.5, 34077)) - core) + core
    for bar in (*member.bars, *jacket_bars(member, jacket)):
        shape = add_reinforcement(shape, (bar.y * 1e3, bar.x * 1e3), bar.diameter * 1e3, bars)
    return BeamSection(shape).section_calculator


@settings(max_examples=24)
@given(
    st.builds(dict, type=st.just("steel"), thickness=st.floats(0.002, 0.015))
    | st.builds(dict, type=st.just("concrete"), thickness=st.floats(0.06, 0.15))
    | st.builds(dict, type=st.just("frp"), plies=st.integers(1, 8))
    | st.just({"type": "patch"}),
    st.floats(0, 1),
)
def test_every_jacket_against_structuralcodes_over_the_whole_diagram(jacket, shift):
    cover = {"at": 1.4, "height": 2.8, "layer_a": 0.04} if jacket["type"] == "patch" else None
    member = Member.of(example("car-park", {"column.jackets": [jacket], "corrosion": cover}))
    section = FibreSection.of(member, 1.4)
    other, pulled = drawn_again(member, section), -float(section.bars.area @ section.bars.strength)
    largest = section.interaction()[1].max()
    for axial in np.linspace(0.95 * pulled, 0.97 * section.squash_load, 7)[:-1] + shift * 0.14 * (
        section.squash_load - pulled
    ):
        ours, theirs = (
            section.ultimate_moment(axial),
            abs(other.calculate_bending_strength(n=-axial).m_y) / 1e3,
        )
        strain, curvature = section.ultimate(axial)
        # Once the whole section shortens, SP 63 lowers the limit strain, and structuralcodes does not.
        whole = strain > curvature * section.depth / 2
        assert 0 < ours < theirs + 0.02 * largest if whole else ours == approx(theirs, abs=0.02 * largest)


CASED = {"column.jackets": {"type": "steel", "thickness": 0.003}, "corrosion": None}


def test_a_cased_section_and_a_span_of_it():
    """238.5 kN·m is by structuralcodes, and a pinned span of 4 m takes 4·M/l."""
    span = {"column.length": 4, "column.supports": {"base": "pinned", "top": "pinned"}, "loads.axial": 0}
    member = Member.of(example("car-park", CASED, span, {"loads.transverse.at": 2}))
    assert FibreSection.of(member, 2).ultimate_moment(0) == approx(238.5e3, rel=0.01)
    assert SectionMethod(member).capacity(0).static == approx(238.5e3, rel=0.01)


@pytest.mark.parametrize("jacket", [{"type": "frp", "plies": 8}, {"type": "steel", "thickness": 0.01}])
def test_web_crushing_caps_what_stirrups_and_a_jacket_carry(jacket):
    member = Member.of(example("car-park", {"column.jackets": jacket, "corrosion": None}))
    found = shear_resistance(member, FibreSection.of(member.without_jackets, 1), 1, 0)
    assert found.total()[0] == approx(0.66 * math.sqrt(20) * 300 * 254)


@given(st.floats(0, 1))
def test_a_casing_shares_its_strength_by_von_mises(along):
    hoop = biaxial_share(along)
    assert along**2 + along * hoop + hoop**2 == approx(1)


def test_a_cased_stub_stays_within_its_yield_surface():
    stub = {"column.length": 0.9, "loads.transverse": {"at": 0.45, "push": {"to": 0.025}}, "mesh.size": 0.075}
    thin = {"column.jackets.0.thickness": 0.001}  # the concrete breaks before a thicker casing yields
    run = start(example("car-park", CASED, stub, thin)).finish()
    hoop, along = condition.bar_field(run.model, BarState.STRESS)[run.model.casing.nodes].mean(axis=2) / 355e6
    assert np.max(hoop * -along) > 0.1  # some points are stretched one way and shortened the other
    assert np.sqrt(hoop**2 - hoop * along + along**2).max() < 1.1 and run.energy_error < 0.02


@pytest.mark.parametrize("jacket", KINDS, ids=lambda jacket: jacket["type"])
def test_each_kind_takes_no_preload_and_adds_strength(jacket, tmp_path):
    case = jacketed(jacket | {"from": 1.4, "to": 2.6}, PUSHED)
    bare, repaired = simulate(example("corroded", PUSHED)), simulate(case)
    assert repaired.energy_error < 0.02
    assert repaired.peak_force > 1.02 * bare.peak_force
    shortening = [
        np.interp(0, own.history["time_s"], own.history["shortening_m"]) for own in (bare, repaired)
    ]
    # Under a patch, layer A is broken out while the column is loaded.
    assert 0.96 < shortening[1] / shortening[0] < (1.15 if jacket["type"] == "patch" else 1.04)
    write_mesh(case, tmp_path / "column.inp")
    added = "NEW_COVER" if jacket["type"] == "patch" else "JACKET"
    assert f"ELSET={added}" in (tmp_path / "column.inp").read_text()


@pytest.mark.parametrize(
    ("jacket", "words"),
    [
        ({"type": "steel"}, "missing"),
        ({"type": "frp", "bars": "8Ø16"}, "no such key"),
        ({"type": "concrete", "thickness": 0.03}, "thinner than its bars"),
        ({"type": "patch", "from": 0, "to": 1}, "no corroded concrete"),
        ({"type": "frp", "from": 3, "to": 5}, "within the member"),
    ],
)
def test_jackets_that_cannot_be_built(jacket, words):
    with pytest.raises(InputError, match=words):
        jacketed(jacket)
