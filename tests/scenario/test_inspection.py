"""What an inspector measures, on the car park's column: Ø16 bars under 38 mm of cover, and Ø8 stirrups."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import example

from impactsim import InputError, load_scenario, service_life
from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.scenario.files.writer import RESOLVED, write_scenario
from impactsim.scenario.resolve import resolve
from impactsim.structure.member import Member
from impactsim.structure.plausibility import mistake_notes
from impactsim.studies.assess.strengths import strengths_of
from impactsim.studies.life.forecast import NOMINAL, Forecast, State


def inspected(*changes, **readings):
    return example("car-park", {"corrosion": {"at": 0.3, "height": 0.6, **readings}}, *changes)


def patch_of(**readings):
    return resolve(inspected(**readings)).corrosion[0]


def test_a_caliper_gives_the_loss_of_its_circle():
    by_caliper = patch_of(bar_diameter="14.4 mm", stirrup_diameter="6 mm")
    weighed = patch_of(mass_loss=0.19, stirrup_mass_loss=0.4375)
    for name in ("bar_factors", "stirrup_factors", "layer_factors"):
        assert dict(getattr(by_caliper, name)) == approx(dict(getattr(weighed, name)))


def test_a_crack_gives_vidals_loss():
    """In mm: x0 = 7.53 + 9.32·38/16 µm, and w = 0.0575·(ΔAs − ΔAs0)."""
    area = math.pi * 8**2
    at_cracking = area - math.pi * (8 - 0.029665) ** 2
    assert patch_of(crack_width="1 mm").mass_loss == approx((at_cracking + 1 / 0.0575) / area)


def test_a_crack_brings_a_wider_scatter_even_with_tested_materials():
    loss, tested = patch_of(crack_width="1 mm").mass_loss, {"assessment.materials": "tested"}
    by_crack, weighed = (
        strengths_of(inspected(**own)) for own in ({"crack_width": 1e-3}, {"mass_loss": loss})
    )
    areas = [own.characteristic.corrosion[0].bar_factors.area for own in (by_crack, weighed)]
    assert areas[0] < areas[1] - 0.04 and "crack" in by_crack.reading[-1]
    assert strengths_of(inspected(tested, crack_width=1e-3)).characteristic
    assert not strengths_of(inspected(tested, mass_loss=loss)).characteristic


@pytest.mark.parametrize(
    ("readings", "key", "words"),
    [
        ({"bar_diameter": "17 mm"}, "bar_diameter", "does not grow"),
        ({"mass_loss": 0.1, "stirrup_diameter": "9 mm"}, "stirrup_diameter", "does not grow"),
        ({"bar_diameter": "12 mm", "mass_loss": "5 %"}, "bar_diameter", "44%"),
        ({"stirrup_diameter": "4 mm", "stirrup_mass_loss": "10 %"}, "stirrup_diameter", "75%"),
        ({"crack_width": "5 mm", "mass_loss": "2 %"}, "crack_width", "2% was measured"),
        ({"crack_width": "0.5 mm", "bar_diameter": "16 mm"}, "crack_width", "0% was measured"),
        ({"crack_width": "15 mm"}, "crack_width", "Open it"),
        ({"bar_diameter": "1.5 mm"}, "bar_diameter", "diameter that is left"),
        ({"spalled": "30 cm"}, "spalled", "at most 100 mm"),
    ],
)
def test_readings_that_cannot_be_are_refused_at_their_key(readings, key, words):
    with pytest.raises(InputError, match=words) as error:
        inspected(**readings)
    assert error.value.field == ("corrosion", 0, key)


def test_a_reading_that_is_not_used_is_named():
    assert "not used" in " ".join(mistake_notes(inspected(mass_loss=0.1, crack_width=1e-3)))
    assert "taken as sound" in " ".join(mistake_notes(inspected(spalled=0.02)))
    assert not mistake_notes(inspected(crack_width=1e-3, spalled=0.02))


def test_a_spall_takes_its_concrete_from_the_squash_load():
    member = Member.of(inspected(spalled="30 mm"))
    sections = SectionMethod(member).named_sections()
    gone = (0.3**2 - 0.24**2) * member.column.concrete.strength
    assert sections["intact"].squash_load - sections["corroded"].squash_load == approx(gone, rel=0.02)


READINGS = st.fixed_dictionaries(
    {"spalled": st.floats(0, 0.06)},
    optional={"stirrup_diameter": st.floats(0, 0.008)},
).flatmap(
    lambda some: st.one_of(
        st.fixed_dictionaries({"bar_diameter": st.floats(0.01, 0.016)}),
        st.fixed_dictionaries({"crack_width": st.floats(0, 0.004)}),
    ).map(some.__or__)
)


@given(READINGS)
def test_a_stored_inspection_reads_back_as_the_same_column(tmp_path_factory, readings):
    scenario, folder = inspected(**readings), tmp_path_factory.mktemp("stored")
    write_scenario(scenario, folder)
    again = load_scenario(folder / RESOLVED)
    assert resolve(again).corrosion == resolve(scenario).corrosion
    assert strengths_of(again).reading == strengths_of(scenario).reading


def forecast(**life):
    return Forecast(example("car-park", {"life": {"years": 60, "samples": 16, **life}}))


def test_an_exposure_class_gives_its_rate_and_its_scatter():
    own = forecast(exposure={"class": "xs3", "initiation": "10 years"})
    assert own.depths(np.array([20.0]), NOMINAL)[0][0, 0] == approx(10 * 70e-6)
    assert (own.life.exposure.kind, own.life.scatter.corrosion_current) == ("chloride", 2.0)
    assert forecast(exposure="XC4", scatter="none").life.scatter.corrosion_current == 0
    with pytest.raises(InputError, match="carbonation"):
        forecast(exposure={"class": "XC4", "kind": "chloride"})
    with pytest.raises(InputError, match="XD3"):
        forecast(exposure="XF2")


def test_a_forecast_passes_through_every_reading():
    seen = {"age": "30 years", "bar_diameter": "15 mm", "stirrup_diameter": "5 mm", "spalled": "20 mm"}
    own, year = forecast(exposure="XD3", inspection=seen), np.array([30.0])
    assert [depth[0, 0] for depth in own.depths(year, NOMINAL)] == approx([0.5e-3, 1.5e-3])
    (patch,) = own.scenario_in(State(*own.states(year, NOMINAL)[0, 0])).corrosion
    assert patch.spalled == approx(0.02)


def test_a_lap_and_open_hooks_shorten_a_forecast():
    life = {"life": {"years": 40, "samples": 16, "scatter": "none", "exposure": "XS3"}}
    old = {"column.laps": {"from": 0, "length": 0.25}, "column.stirrups": {"size": "Ø8@150", "hook": "90°"}}
    high = {"loads.transverse.at": 1.2, "loads.axial": 2e5}
    with ThreadPoolExecutor(1) as one:
        plain, lapped = (
            service_life(example("car-park", life, high, *more), executor=one).table["capacity_N"]
            for more in ((), (old,))
        )
    assert (lapped <= plain).all() and lapped[15] < 0.95 * plain[15]
