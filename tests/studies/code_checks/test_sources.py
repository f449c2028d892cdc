"""Clauses that only govern in unusual columns, each against its source by hand."""

import math

import pytest
from pytest import approx
from support import example

from impactsim.scenario.codes.aashto import INCH
from impactsim.scenario.corrosion.attack import bond_factor, splitting_bond_factor
from impactsim.structure.member import Member
from impactsim.studies.assess.strengths import strengths_of
from impactsim.studies.code_checks.member import code_checks, member_for_the_code, worst_code_checks

SOUND = {"corrosion": None, "loads.transverse": {"at": 1.4, "static_force": 1e5}}
US = {"column.concrete": {"class": "4000 psi"}, "column.steel": "Grade 60"}


def checks(*changes):
    return code_checks(example("car-park", SOUND, *changes)).checks


def test_a_blade_column_buckles_across_the_hit():
    blade = {
        "column.section": "200 × 600 mm",
        "column.length": 6,
        "column.supports": {"base": "pinned", "top": "pinned"},
        "loads.axial": 1.4e6,
        "loads.transverse.static_force": 1e4,
    }
    assert checks(blade)[1].demand == math.inf


def test_the_least_eccentricity_is_20_mm():
    """A column this short magnifies it by under 3 %."""
    found = checks({"loads.transverse.static_force": 10, "column.imperfection": 0, "column.length": 1.5})[1]
    assert 9e5 * 0.02 < found.demand < 1.03 * 9e5 * 0.02


def test_ageing_adds_nothing_to_fck():
    aged = checks({"column.concrete": {"class": "C30/37", "long_term": {"age": "30 years"}}})
    assert all(old.resistance <= 1.0001 * new.resistance for old, new in zip(aged, checks(), strict=True))


def test_a_plain_strength_has_the_5_per_cent_tensile_strength_of_its_class():
    concrete = strengths_of(example("car-park", {"column.concrete": "38 MPa"})).characteristic.column.concrete
    assert concrete.tensile_strength == approx(0.7 * 0.3e6 * 30 ** (2 / 3), rel=0.01)


def test_a_lap_has_its_characteristic_strength_in_3d_and_less_in_the_codes_check():
    strengths = strengths_of(example("car-park", SOUND, {"column.laps": {"from": 0, "length": 0.32}}))
    members = Member(strengths.mean), Member(strengths.characteristic), member_for_the_code(strengths)
    mean, characteristic, by_code = (own.bar_at(own.bars[0], 0.16).pull for own in members)
    assert characteristic / mean == approx(41 / 54 * (30 / 38) ** 0.25, rel=0.01)
    assert by_code == approx(characteristic / 1.2, rel=0.01) and 256e6 < by_code < 290e6


def test_sp63_counts_stirrups_only_while_no_crack_can_pass_between_them():
    changes = {"column.concrete": "B25", "column.steel": "A400", "column.stirrups": "Ø12@250"}
    assert checks(changes)[0].resistance == approx(1.55 * 300 * 250**2 / 250, rel=0.005)


def test_aashto_caps_a_tied_column_at_four_fifths_of_its_squash_load():
    bars = 8 * math.pi * 0.008**2
    squash = 0.85 * 27.58e6 * (0.09 - bars) + 413.7e6 * bars
    below, above = (checks(US, {"loads.axial": share * squash})[1].resistance for share in (0.79, 0.81))
    assert below > 0 == above


def test_aashto_counts_no_stirrups_beyond_their_widest_spacing():
    wide, none = (checks(US, {"column.stirrups.spacing": 0.2})[0], checks(US, {"column.stirrups": None})[0])
    assert wide.resistance == approx(none.resistance, rel=0.05)
    gain = checks(US, {"column.stirrups.spacing": 6 * INCH})[0].resistance - none.resistance
    assert gain > 2 * math.pi * 0.004**2 * 413.7e6 * 0.72 * 0.3 / (6 * INCH)  # Av·fy·dv/s


def test_aashto_adds_the_pull_of_the_shear_to_the_bars_in_a_weak_section():
    """5.7.3.5 at 45°: (V − Vs/2)·dv, where the stirrups could carry all of V, at no moment."""
    patch = {
        "at": 0.7,
        "height": 0.02,
        "layer_a": 0,
        "bar_factors": {"area": 0.05},
        "stirrup_factors": {"area": 1},
    }
    changes = {"corrosion": patch, "loads.axial": 0, "column.imperfection": 0}
    found = checks(US, changes)[1]
    assert found.at == approx(0.7, abs=0.011) and found.demand == approx(2.5e4 * 0.9 * 0.254 + 500, rel=0.05)


@pytest.mark.parametrize("loss", [0.05, 0.08, 0.15])
def test_a_splitting_lap_loses_bond_faster_than_a_bar_that_is_pulled_out(loss):
    assert splitting_bond_factor(bond_factor(loss)) == approx(1.346 * math.exp(-19.8 * loss))


def test_each_check_has_its_own_worst_case():
    cases = [example("car-park", SOUND, {"loads.transverse.at": at}) for at in (1.4, 0.5, 0.9)]
    shear, bending = worst_code_checks(cases).checks
    assert (
        shear.demand == approx(1e5 * 2.3**2 * (3 * 0.5 + 2.3) / 2.8**3, rel=0.01) and "500 mm" in shear.case
    )
    assert "900 mm" in bending.case
