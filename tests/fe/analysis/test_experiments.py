"""A few of the specimens that scripts/validate runs. The figures are the experimenters'."""

import json
from functools import cache

import pytest
from measure import force_records, series, struck
from measure.columns import column_rows, column_scenario
from measure.corrosion_scans import PIER, PIER_PATCH
from measure.pushes import LAW
from measure.spans import beam
from measure.suspects import on_bearings
from pytest import approx
from support import KNOWN_MISS, example, slow

from impactsim import Scenario, simulate, with_values
from impactsim.base.digest import physics_digest
from impactsim.fe import validated
from impactsim.structure.variants import pushed


@pytest.mark.parametrize(("name", "peak"), [slow("saatci-ss2b-1", 37.9e-3), ("ando-b36-3", 16e-3)])
def test_drop_weight(name, peak):
    result = simulate(example(f"validation/{name}"))
    assert result.verdict == "survived" and result.energy_error < 0.03
    assert result.peak_displacement == approx(peak, rel=0.25)


@pytest.mark.parametrize("velocity", [7.9, 8.0])  # the verdict must not hang on rounding
def test_shear_plug(velocity):
    result = simulate(example("validation/saatci-ss0b-1", {"loads.transverse.striker.velocity": velocity}))
    assert (result.verdict, result.failure_mode) == ("failed", "shear")


@pytest.mark.parametrize(
    ("name", "verdict"),
    [pytest.param("b36-4", "survived", marks=KNOWN_MISS), ("a36-3", "survived"), ("b36-5", "failed")],
)
def test_beams_without_stirrups(name, verdict):
    assert simulate(example(f"validation/ando-{name}")).verdict == verdict


@cache
def struck_beam(name):
    """The measured travel of one of Zhao's strikers, and the run."""
    row = next(row for row in force_records.records_of(force_records.FITTING) if row["name"] == name)
    return row["travel"] / 1e3, force_records.follow(force_records.scenario_of(row))


def test_a_beam_throws_a_heavy_striker_back_and_one_with_half_its_stirrups_breaks():
    assert not struck_beam("D-1700-4.6")[1].failed and struck_beam("C-1700-4.6")[1].failed


@pytest.mark.parametrize("name", ["D-1700-4.6", "D-868-7.14", pytest.param("C-1700-4.6", marks=KNOWN_MISS)])
def test_travel_of_a_heavy_striker(name):
    measured, found = struck_beam(name)
    assert found.travel == approx(measured, rel=0.25)


def test_lightly_corroded_bars_that_do_not_harden_stop_a_striker():
    """Wu's column with 5 % of loss. Without a neck, its bars break as soon as they yield in one element."""
    case, measured = (own[4] for own in struck.struck_columns())
    found = struck.struck(with_values(case, {"column.steel.ultimate_strength": None}))
    assert found.travel == approx(measured, rel=0.25)
    assert (found.verdict, found.reason) == ("survived", "main bars are about to break")


@pytest.mark.slow
@pytest.mark.parametrize("corroded", [2.0, pytest.param(2.3, marks=KNOWN_MISS)])
def test_corroded_beam(corroded):
    """The tested beam was corroded along all its 2.3 m. The model's bars then pull out of the ends."""
    result = simulate(example("validation/rodriguez-116", {"corrosion[0].height": corroded}))
    assert result.peak_force == approx(21.5e3, rel=0.2)


@pytest.mark.parametrize(
    ("number", "within", "law"),
    [
        ("106", 0.1, "interlock"),
        ("140", 0.2, "damage"),
        pytest.param("140", 0.2, "interlock", marks=KNOWN_MISS),
        ("324", 0.12, "damage"),
        ("324", 0.12, "interlock"),
    ],
)
def test_columns_peak_and_mode(number, within, law):
    row = next(row for row in column_rows() if row["id"] == number)
    result = simulate(with_values(column_scenario(row), {LAW: law}))
    assert result.peak_force == approx(float(row["peak_shear"]) * 1e3, rel=within)
    assert (result.failure_mode == "shear") == (row["mode"] == "shear")


@pytest.mark.parametrize("law", ["damage", "interlock"])
def test_corroded_stirrups_cost_what_they_did_in_tests(law):
    """Two sound beams carried 72.2 kN on average, and five with 31 to 35 % of their stirrups gone, 59.0."""
    tests = {test.row["name"]: test for test in series.tests_of("corroded_shear")}
    sound, corroded = (
        simulate(with_values(tests[name].scenario, {LAW: law})).peak_force for name in ("76", "151")
    )
    assert 0.18 <= 1 - corroded / sound < 0.3


def test_slender_beams_without_stirrups_break_in_shear_near_their_tests():
    """Five beams of the fitting series. With rotating cracks alone, they carry half as much again."""
    tests = [test for test in series.tests_of("slender_beams") if test.row["row"] in (9, 122, 188, 271, 347)]
    results = [simulate(test.scenario) for test in tests]
    ratios = [own.peak_force / test.measured for own, test in zip(results, tests, strict=True)]
    assert all(own.failure_mode == "shear" for own in results)
    assert sum(ratios) / len(ratios) == approx(1, abs=0.2) and max(ratios) < 1.3


@pytest.mark.slow
@pytest.mark.parametrize("row", [3, 8, 16])
def test_half_the_element_size_does_not_turn_a_heavily_reinforced_beam_into_an_arch(row):
    test = next(test for test in series.tests_of("slender_beams") if test.row["row"] == row)
    finer = with_values(test.scenario, {"mesh.size": test.scenario.column.section.depth / 16})
    assert simulate(finer).peak_force == approx(test.measured, rel=0.3)


def test_a_short_span_on_its_bearings_carries_what_it_did_in_the_test():
    test = next(test for test in series.tests_of("short_beams") if test.name == "Clark, B2-3")
    case = with_values(test.scenario, on_bearings(test.scenario, test.row["support_plate"] / 1e3))
    assert simulate(case).peak_force == approx(test.measured, rel=0.12)


@pytest.mark.slow
def test_a_pier_loses_a_tenth_when_its_spiral_rusts_through():
    def peak(patch):
        return simulate(pushed(with_values(Scenario.model_validate(PIER), {"corrosion": patch}))).peak_force

    assert peak([PIER_PATCH | {"stirrup_mass_loss": 0.95}]) < 0.9 * peak(None)


def test_a_hit_beside_a_support_crushes_the_strut_and_one_further_off_does_not():
    rows = {row["name"]: row for row in series.rows_of("peterson")}
    near, far = (simulate(series.peterson(rows[name], None)) for name in ("D-1d-S90-1", "D-2d-S90-1"))
    assert "strut" in near.reason and "strut" not in far.reason
    assert near.peak_reaction == approx(161.5e3, rel=0.15)


def test_the_stored_model_error_is_not_stale():
    """If this fails, run `scripts/validate statistics design`."""
    stored = json.loads(validated.FILE.read_text(encoding="utf-8"))
    assert stored["physics"] == physics_digest()
    rows = {f"{row['series']}, {row['name']}": row for row in column_rows("testing")}
    assert [column.name for column in validated.tested_columns()] == list(rows)
    assert all(len(validated.tested_columns(group)) >= validated.FEWEST for group in validated.GROUPS)


@pytest.mark.slow
def test_the_stored_columns_can_be_computed_again():
    rows = {f"{row['series']}, {row['name']}": row for row in column_rows("testing")}
    for column in validated.tested_columns()[::30]:
        assert simulate(column_scenario(rows[column.name])).peak_force == approx(column.computed, rel=0.02)


def test_notched_beam():
    assert 933 < simulate(example("validation/notched")).peak_force < 1114


def test_a_long_span_without_stirrups_does_not_split_early():
    """The critical shear crack theory is itself good to about 15 %."""
    case, load = beam(6, 270, 0.02, 30)
    assert simulate(case).peak_force == approx(load, rel=0.15)


def test_straight_bars_that_have_lost_their_bond_make_no_tied_arch():
    """Dong's beam has no stirrups, and is corroded to its ends. An arch would carry 1.55 of its test."""
    test = next(test for test in series.tests_of("corroded_bending") if test.row["name"] == "row 350")
    assert simulate(with_values(test.scenario, {"mesh.size": 0.04})).peak_force < 1.1 * test.measured
