"""Laps and 90° hooks, in the section method and in 3D."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from structuralcodes.codes import mc2010
from support import example, slow, start

from impactsim import InputError, simulate
from impactsim.capacity.analytical import outside_method
from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.fe.analysis import condition
from impactsim.fe.analysis.caveats import CONTINUOUS_BARS, caveats
from impactsim.fe.analysis.summary import summarise
from impactsim.fe.elements.beam import BarState
from impactsim.structure.member import Member

# Four bars of 20 mm, 40 mm clear of the faces, that are too strong to yield before their lap slips.
CANTILEVER = {
    "column.length": 1.2,
    "column.concrete": "30 MPa",
    "column.steel": "750 MPa",
    "column.bars": [{"count": 2, "diameter": 0.02, "depth": at} for at in (0.05, 0.25)],
    "column.supports": {"base": "fixed"},
    "column.cover": None,
    "corrosion": None,
    "loads": {"gravity": False, "transverse": {"at": 1.2, "length": "section", "push": {"to": 0.03}}},
}
HOOKED = {"column.stirrups": {"size": "Ø8@150", "hook": "90 deg"}}
PUSHED = {"loads.transverse": {"at": 0.5, "length": 0.25, "push": {"to": 0.015}}, "mesh.size": 0.05}


def lapped(diameters, *changes):
    return example("car-park", CANTILEVER, {"column.laps": {"from": 0, "length": 0.02 * diameters}}, *changes)


def f_stm(diameters):
    """cs/2 is 90 mm, and both covers are 40."""
    k_tr = mc2010.K_tr(2, math.pi * 16, 2, 20, 150)
    return 1e6 * mc2010.f_stm(30, 20, 20 * diameters, 40, 90, 12, k_tr)


def lap_force(scenario):
    member = Member.of(scenario)
    return min(steel.pull * steel.area for steel in (member.bar_at(bar, 0.01) for bar in member.bars))


def by_section(scenario):
    return SectionMethod(Member.of(scenario)).capacity(scenario.loads.axial).static


@pytest.mark.parametrize("diameters", [10, slow(20), slow(30), 40])
def test_a_lap_in_3d_develops_the_model_codes_stress(diameters):
    run, largest = start(lapped(diameters, {"mesh.size": 0.05})), 0.0
    while run.state.verdict is None:
        run.advance()
        largest = max(
            largest, condition.bar_field(run.model, BarState.STRESS)[condition.longitudinal(run.model)].max()
        )
    result, force = summarise(run), 2 * math.pi * 1e-4 * f_stm(diameters)
    assert largest == approx(f_stm(diameters), rel=0.05)
    assert result.peak_force == approx(force * 0.22 / 1.2, rel=0.2)  # with a lever arm of 0.88·d
    assert result.verdict == "failed" and "lap" in result.reason and result.energy_error < 0.01


@pytest.mark.parametrize("diameters", [10, 20, 30, 40])
def test_a_lap_in_the_section_method_is_like_bars_that_yield_at_that_stress(diameters):
    weaker = example("car-park", CANTILEVER, {"column.steel": {"yield_strength": f_stm(diameters)}})
    assert lap_force(lapped(diameters)) == approx(math.pi * 1e-4 * f_stm(diameters))
    assert 0.9 < by_section(lapped(diameters)) / by_section(weaker) <= 1.001


def test_a_lap_of_sixty_diameters_changes_little():
    usual = {"column.steel": "500 MPa", "mesh.size": 0.075}
    long, none = lapped(60, usual), example("car-park", CANTILEVER, usual)
    assert by_section(long) == approx(by_section(none), rel=0.01)
    assert simulate(long).peak_force == approx(simulate(none).peak_force, rel=0.02)


@given(st.floats(0, 0.4), st.floats(0, 0.4), st.floats(0, 0.05), st.floats(0, 0.05), st.booleans())
def test_more_corrosion_or_a_deeper_spall_never_strengthens_a_lap(loss, more, spall, deeper, hooked):
    def force(loss, spalled):
        patch = {"at": 0.2, "height": 0.4, "mass_loss": loss, "spalled": spalled}
        return lap_force(lapped(20, {"corrosion": patch}, HOOKED if hooked else {}))

    assert force(loss + more, spall + deeper) <= force(loss, spall) * (1 + 1e-9)


@pytest.mark.parametrize("kind", ["frp", "steel", "concrete", "patch"])
def test_every_jacket_strengthens_a_corroded_lap(kind):
    damaged = {"corrosion": {"at": 0.2, "height": 0.4, "mass_loss": 0.1, "spalled": 0.03}}
    jacket = {"type": kind, "to": 0.6} | {"steel": {"thickness": 0.004}, "concrete": {"thickness": 0.08}}.get(
        kind, {}
    )
    assert lap_force(lapped(20, damaged)) < 0.6 * lap_force(lapped(20))
    assert lap_force(lapped(20, damaged, {"column.jackets": jacket})) > 1.2 * lap_force(lapped(20, damaged))


def test_a_hook_holds_in_sound_cover_and_keeps_half_without_any():
    sound, spalled = {"corrosion": None}, {"corrosion": {"at": 0.3, "height": 0.6, "spalled": 0.035}}
    thinner = {"column.stirrups": {"area": math.pi * 16e-6 / 2, "spacing": 0.15}}
    rows = {"column.bars": CANTILEVER["column.bars"], "column.cover": None, "loads.axial": 0}
    assert by_section(example("car-park", sound, HOOKED)) == by_section(example("car-park", sound))
    opened, halved = (by_section(example("car-park", rows, spalled, own)) for own in (HOOKED, thinner))
    assert opened == approx(halved, rel=0.01) and opened < 0.8 * by_section(
        example("car-park", rows, spalled)
    )


def test_spalls_hooks_and_lost_stirrups_each_weaken_the_3d_column():
    def peak(*changes, **readings):
        patch = {"corrosion": {"at": 0.3, "height": 0.6, "mass_loss": 0.08, **readings}}
        result = simulate(example("car-park", PUSHED, patch, {"loads.axial": 6e5}, *changes))
        assert result.energy_error < 0.02
        return result.peak_force

    plain, spalled = peak(), peak(spalled=0.03)
    assert peak(HOOKED, spalled=0.03) < 0.97 * spalled < 0.9 * plain
    assert peak(stirrup_mass_loss=0.6) < 0.9 * plain


def test_a_hook_opens_when_its_cover_crushes():
    run = start(example("car-park", PUSHED, HOOKED, {"corrosion": None, "loads.axial": 1.5e6})).finish()
    opened = [condition.bar_field(run.model, BarState.SLID)[nodes].max() > 1 for nodes, _ in run.model.hooks]
    assert any(opened[:5]) and not any(opened[8:])


def test_corrosion_at_a_fixed_foot_says_that_continuous_bars_were_assumed():
    def says(*changes):
        return CONTINUOUS_BARS in caveats(Member.of(example("car-park", *changes)))

    assert says() and not says({"corrosion.0.at": 1.5})
    assert not says({"column.laps": {"from": 0, "length": 0.5}})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"column.laps": {"from": 2.6, "length": 0.4}}, "beyond the member"),
        ({"column.laps": [{"from": 0, "length": 0.4}, {"from": 0.3, "length": 0.4}]}, "overlaps"),
        ({"column.stirrups": {"size": "Ø8@150", "hook": "45 deg"}}, "out of range"),
    ],
)
def test_details_that_cannot_be_are_refused(changes, words):
    with pytest.raises(InputError, match=words):
        example("car-park", changes)


def test_the_analytical_method_says_that_it_has_no_laps():
    assert "no laps" in outside_method(Member.of(lapped(20))).problem
