"""The codes' own checks, against other programs and closed forms."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from structuralcodes.codes import ec2_2004
from structuralcodes.geometry import CircularGeometry, RectangularGeometry, add_reinforcement
from structuralcodes.materials.basic import ElasticPlasticMaterial, GenericMaterial
from structuralcodes.materials.constitutive_laws import UserDefined
from structuralcodes.sections import BeamSection
from support import example

from impactsim.scenario.codes.aashto import INCH
from impactsim.scenario.codes.vessels import KIP
from impactsim.structure.member import Member
from impactsim.studies.code_checks.member import code_checks

SOUND = {"corrosion": None, "loads.transverse": {"at": 1.4, "static_force": 1e5}}
US = {
    "column.concrete": {"class": "4000 psi"},
    "column.steel": "Grade 60",
    "column.length": 6,
    "loads.axial": 0,
}


def checks(*changes):
    return code_checks(example("car-park", SOUND, *changes)).checks


@given(st.sampled_from([20, 30, 50]), st.floats(0, 1.0), st.sampled_from([0.05, 0.1, 0.18, 0.3]))
def test_eurocode_shear_against_structuralcodes(f_ck, share, spacing):
    axial, f_cd, d, legs = 0.55 * share * f_ck / 1.2 * 9e4, f_ck / 1.2, 254, 2 * math.pi * 16
    shear, _ = checks(
        {"column.concrete": f"C{f_ck}", "loads.axial": axial, "column.stirrups.spacing": spacing}
    )
    own = ec2_2004.VRdc(f_ck, d, 3 * math.pi * 64, 300, axial, 9e4, f_cd, gamma_c=1.2)
    truss = max(
        min(
            ec2_2004.VRds(legs, spacing * 1e3, 0.9 * d, angle, 500, gamma_s=1.0),
            ec2_2004.VRdmax(300, 0.9 * d, f_ck, angle, 0, 9e4, f_cd),
        )
        for angle in np.linspace(21.81, 45, 200)
    )
    assert shear.resistance == approx(max(own, truss if spacing < 0.19 else 0), rel=0.01)
    assert shear.demand == approx(5e4) and shear.clause.startswith("EN 1992-1-1, 6.2")


@pytest.mark.parametrize("axial", [0, 6e5, 1.2e6])
@pytest.mark.parametrize(
    ("changes", "stress", "reach", "strain", "steel"),
    [
        ({}, 25, 0.8, 0.0035, 500),
        ({"column.section": "Ø400 mm"}, 0.9 * 25, 0.8, 0.0035, 500),
        ({"column.concrete": "B30", "column.steel": "A400"}, 22, 0.8, 0.0035, 400),
        (
            {"column.concrete": {"class": "5000 psi"}, "column.steel": "Grade 60"},
            0.85 * 34.474,
            0.8,
            0.003,
            413.7,
        ),
    ],
)
def test_bending_against_structuralcodes(changes, stress, reach, strain, steel, axial):
    changes = changes | {"loads.axial": axial}
    member, edge = Member.of(example("car-park", SOUND, changes)), (1 - reach) * strain
    law = UserDefined([-strain, -edge - 1e-7, -edge, 0, 1], [-stress, -stress, 0, 0, 0])
    concrete = GenericMaterial(2400, law)
    shape = (
        CircularGeometry(400, concrete, 60) if member.circular else RectangularGeometry(300, 300, concrete)
    )
    for bar in member.bars:
        shape = add_reinforcement(
            shape, (1e3 * bar.y, 1e3 * bar.x), 16, ElasticPlasticMaterial(2e5, steel, 7850, eps_su=0.5)
        )
    expected = BeamSection(shape).section_calculator.calculate_bending_strength(n=-axial, tol=1).m_y
    assert checks(changes)[1].resistance == approx(abs(expected) / 1e3, rel=0.01)


def test_the_moment_of_a_clamped_beam_with_its_second_order_part():
    """EN 1992-1-1, (5.21) to (5.24). The slenderness is 1.4 m over 300 mm/√12, and n is 0.4."""
    k_c = math.sqrt(30 / 20) * 0.4 * (1.4 / (0.3 / 12**0.5)) / 170
    stiffness = k_c * 32.8e9 / 1.2 * 0.3**4 / 12 + 200e9 * 6 * math.pi * 0.008**2 * 0.104**2
    euler = math.pi**2 * (32.8e9 * 0.3**4 / 12 + 200e9 * 6 * math.pi * 0.008**2 * 0.104**2) / 1.4**2
    by_shear = 1 + euler / (5 / 6 * 32.8e9 / 2.4 * 0.09)  # Engesser
    buckling = math.pi**2 * stiffness / 1.4**2 / by_shear
    assert checks()[1].demand == approx((1e5 * 2.8 / 8 + 9e5 * 0.01) / (1 - 9e5 / buckling), rel=0.005)


@pytest.mark.parametrize(
    ("section", "rows", "spacing", "kip"),
    [("24 × 24 in", (3, 21), 6, 132.93), ("Ø36 in", (3,), 6, 221.63), ("24 × 24 in", (3, 21), 0.8, 453.6)],
)
def test_aashto_shear_against_civilpy(section, rows, spacing, kip):
    """The figures are those of rc_shear_resistance in civilpy 0.6.1. Under this force, β = 2 gives more."""
    cage = {
        "column.section": section,
        "column.cover": None,
        "column.bars": [{"count": 8 // len(rows), "area": "1 in^2", "depth": at * INCH} for at in rows],
        "column.stirrups": {"area": "0.2 in^2", "spacing": spacing * INCH},
    }
    shear = checks(US, cage, {"loads.transverse.static_force": 3e6})[0]
    assert shear.resistance / KIP == approx(kip, rel=0.01) and shear.clause == "AASHTO LRFD, 5.7.3.3"


@pytest.mark.parametrize("spacing", [0.06, 0.15, 0.25])
def test_sp63_shear_is_that_of_the_worst_inclined_section(spacing):
    shear = checks({"column.concrete": "B25", "column.steel": "A400", "column.stirrups.spacing": spacing})[0]
    c, tension, q_sw = np.linspace(254, 762, 999), 1.55 * 300, 300 * 2 * math.pi * 16 / (spacing * 1e3)
    share = min(2.5 * (1 - 10 / 18.5), 1)
    expected = 1.5 * share * tension * 254**2 / c + 0.75 * q_sw * np.minimum(c, 508)
    assert shear.resistance == approx(expected.min(), rel=0.002) and shear.clause.startswith("SP 63")


@given(st.floats(0.01, 0.4), st.floats(0.01, 0.2), st.sampled_from(["EN 1992-1-1", "SP 63", "AASHTO"]))
def test_more_corrosion_never_helps(loss, more, code):
    def resistances(loss):
        patch = {"at": 1.4, "height": 2.8, "mass_loss": loss}
        return np.array([own.resistance for own in checks({"corrosion": patch, "assessment.code": code})])

    assert (resistances(loss + more) <= 1.002 * resistances(loss)).all()


@pytest.mark.parametrize(
    "changes",
    [
        {"column.jackets": {"type": "steel", "thickness": 0.004}},
        {"loads.transverse.angle": "30 deg", "column.section": "250 × 500 mm"},
        {"column.section": {"diameter": 0.8, "wall": 0.15}, "column.bars": "16Ø20"},
        {"column.laps": {"from": 0, "length": 0.2}, "loads.axial": -1e5},
        {"column.stirrups": None, "column.bars": None, "column.cover": None},
    ],
)
@pytest.mark.parametrize("code", ["en-1992", "sp-63", "aashto"])
def test_every_kind_of_column_has_its_checks(changes, code):
    assert all(0 < own.utilisation < 5 for own in checks(changes, {"assessment.code": code}))
