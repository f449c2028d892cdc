import numpy as np
import pytest
from pytest import approx
from support import COARSE, example, force, load, slow, start

from impactsim import Scenario, simulate
from impactsim.fe.analysis import condition
from impactsim.fe.laws.cohesion import mander_ratio
from impactsim.reports.runs.run_verdict import verdict_lines

BEAM = {
    "column.length": 2.4,
    "column.section": {"width": 0.15, "depth": 0.3},
    "column.concrete": {"strength": 30e6},
    "column.bars": [{"count": 2, "diameter": 0.014, "depth": 0.26}],
    "column.stirrups": {"diameter": 0.008, "spacing": 0.1},
    "column.supports": {"base": "pinned", "top": "pinned"},
    "loads": {"gravity": False, "transverse": {"at": [0.8, 1.6], "push": {"to": 0.02}}},
}


@pytest.mark.parametrize("size", [0.05, slow(0.03)])
def test_under_reinforced_beam_reaches_its_plane_section_capacity(size):
    tension = 2 * np.pi * 0.007**2 * 435e6
    moment = tension * (0.26 - tension / (2 * 30e6 * 0.15))
    assert simulate(example("intact", BEAM, {"mesh.size": size})).peak_force == approx(
        2 * moment / 0.8, rel=0.1
    )


@pytest.mark.parametrize("model", ["damage", "cohesion"])
def test_stub_column(model):
    stub = {
        "column.length": 1.2,
        "column.imperfection": 0,
        "column.concrete.model": model,
        "loads.transverse": None,
    }
    run = start(example("intact", stub), axial_push=True).finish()
    peak = run.phase.static_force(run.history, 0).max()
    assert peak == approx(11.5e6 * 0.16 + 435e6 * 4 * np.pi * 0.014**2, rel=0.1)
    assert condition.plastic_strain(run.model)[condition.longitudinal(run.model)].max() < 1e-3


@pytest.mark.slow
def test_the_example_survives_and_corrosion_softens_it():
    intact, corroded = simulate(example("intact")), simulate(example("corroded"))
    assert intact.verdict == "survived"
    assert corroded.peak_displacement > 1.1 * intact.peak_displacement
    for result in (intact, corroded):
        assert result.energy_error < 0.02 and result.hourglass_ratio < 0.1
        assert result.peak_displacement > result.loaded_displacement > result.residual_displacement > 0


@pytest.mark.parametrize("amplitude", [220e3, 232e3])
def test_a_hinge_with_enough_stirrups_does_not_slide(amplitude):
    """Up to 15 % below an OpenSees fibre beam's 272 kN. By EN 1992-1-1 the stirrups carry that shear."""
    run = start(example("intact", force(amplitude), {"loads.axial": 0}), stop="early").finish()
    assert run.state.verdict == "survived"


def test_the_corroded_example_fails_at_450_kn():
    result = simulate(example("corroded", force(450e3)))
    assert result.verdict == "failed" and result.failure_mode
    assert result.residual_displacement is None


@pytest.mark.parametrize("amplitude", [2e6, 8e6])
def test_concrete_makes_no_energy_under_a_crushing_blow(amplitude):
    result = simulate(example("intact", force(amplitude)))
    assert result.verdict == "failed" and result.energy_error < 0.02
    assert np.all(np.diff(result.history["concrete_J"]) > -1)


def test_options_that_a_push_ignores_are_named():
    result = simulate(example("prism", {"mesh.size": 0.2}, load(push={"to": 0.001})))
    assert any("do not apply" in note for note in result.warnings)


def test_the_load_stays_on_the_member_when_its_face_erodes_and_after_a_restart():
    scenario = example("corroded", COARSE, force(450e3), {"loads.transverse.length": 0.05})
    run, again = start(scenario), start(scenario)
    while not condition.eroded(run.model).any():
        run.advance()
    again.restore(run.snapshot())
    eroded_at = run.history.count - 1
    assert run.state.verdict is None
    assert np.array_equal(run.finish().history.rows, again.finish().history.rows)
    travel = (run.history["external_J"] - run.history["axial_work_J"])[eroded_at:] / 450e3
    assert np.ptp(travel) == approx(np.ptp(run.history["displacement_m"][eroded_at:]), abs=0.01)


@pytest.mark.parametrize("name", ["intact", "corroded"])
def test_the_example_fails_under_a_preload_of_3200_kn(name):
    result = simulate(example(name, {"loads.axial": 3.2e6}))
    assert result.verdict == "failed_under_preload"
    assert result.failure_mode in ("crushing", "bar_buckling")


def test_a_slender_column_buckles():
    slender = {
        "column.length": 12,
        "column.supports": {"base": "fixed"},
        "mesh.size": 0.2,
        "loads.transverse": None,
    }
    result = simulate(example("intact", slender, {"loads.axial": 1.3e6}))
    assert (result.verdict, result.failure_mode) == ("failed_under_preload", "instability")


def test_bars_are_freed_where_the_cover_crushes_but_not_at_stirrups():
    crushed = {"loads.axial": 2.4e6, "analysis.mass_scaling": False}  # only the patch cannot carry that
    run = start(example("corroded", crushed)).finish()
    model = run.model
    heights = model.positions[model.system.ties.node[model.system.ties.released], 2]
    assert len(heights) and np.abs(heights - 2).max() < 0.4
    assert np.all(condition.longitudinal(model)[model.system.ties.released])
    assert np.all(model.cover[model.system.ties.released] >= 0)


def test_rate_effects_stiffen_and_are_off_in_a_push():
    on, off = (
        simulate(example("intact", COARSE, force(230e3), {"analysis.rate_effects": flag}))
        for flag in (True, False)
    )
    assert on.peak_displacement < 0.97 * off.peak_displacement
    assert start(example("intact", load(push={"to": 0.01}))).phases[-1].clock.rate_scale == 0


@pytest.mark.slow
def test_bond_slip_softens_and_corrosion_weakens_the_bond():
    def pushed(bond, factor):
        patch = [{"at": 1.2, "height": 2.4, "bar_factors": {"bond": factor}}]
        changes = {
            "column.bond": bond,
            "corrosion": patch,
            "mesh.size": 0.05,
            "loads.transverse.push.to": 0.005,
        }
        result = simulate(example("intact", BEAM, changes))
        assert result.energy_error < 0.01
        return result.history["force_N"][-20:].mean()

    corroded = pushed("slip", 0.05)
    assert pushed("slip", 1) > 1.05 * corroded
    assert pushed("perfect", 0.05) == approx(corroded, rel=0.01)  # corroded lengths slip by default


@pytest.mark.slow
def test_a_round_pier_is_as_stiff_as_its_section():
    changes = {
        "column.section": {"diameter": 0.4},
        "column.supports": {"base": "pinned", "top": "pinned"},
        "analysis": {},
        "mesh.size": 0.07,
    }
    history = simulate(example("prism", changes, load(length="section", push={"to": 0.001}))).history
    flexibility = 4**3 / (48 * 27.5e9 * np.pi * 0.4**4 / 64) + 4 / (4 * 0.9 * 27.5e9 / 2.4 * np.pi * 0.04)
    assert history["displacement_m"][-10:].mean() / history["force_N"][-10:].mean() == approx(
        flexibility, rel=0.03
    )


def test_convergence_reports_the_change():
    result = simulate(example("prism", {"mesh.size": 0.1}), convergence=True)
    fine = simulate(example("prism")).peak_displacement
    assert result.convergence["peak_displacement"] == approx(fine / result.peak_displacement - 1)


def test_a_run_outside_the_validated_range_says_so():
    assert any("Outside the validated range" in note for note in simulate(example("intact", COARSE)).warnings)


@pytest.mark.parametrize(
    ("changes", "complete"),
    [
        ({**force(700e3), "analysis.duration": 0.002}, False),
        ({"analysis.duration": 0.025}, False),  # the load is still on
        ({"analysis.duration": 0.06}, True),
        ({**force(700e3), "analysis.duration": 0.06}, True),  # it has failed by then
        (load(push={"to": 0.002}), False),
    ],
)
def test_a_run_that_is_cut_short_says_so(changes, complete):
    result = simulate(
        example("intact", {"mesh.size": 0.1}, {} if "loads.transverse" in changes else COARSE, changes)
    )
    assert result.complete == complete == ("No verdict" not in verdict_lines(result)[0])
    assert complete or result.verdict == "survived"


def test_inner_ties_confine_a_stub_about_as_mander_predicts():
    def squashed(legs):
        column = {
            "length": 1.2,
            "section": "400 × 400 mm",
            "concrete": "30 MPa",
            "steel": "450 MPa",
            "cover": 0.02,
        }
        column |= {"bars": "12Ø20", "stirrups": {"size": "Ø10@75", "legs": legs, "legs_across": legs}}
        column |= {"supports": {"base": "fixed", "top": "fixed"}, "imperfection": 0}
        run = start(
            Scenario.model_validate({"column": column, "loads": {"axial": 1e6}}), axial_push=True
        ).finish()
        force = run.history["force_N"]
        return force.max(), run.history["shortening_m"][force > 0.95 * force.max()].max()

    def mander(legs):
        core, bars = 0.35, 12 * 314e-6
        arches = 4 * (legs - 1) * (0.32 / (legs - 1) - 0.02) ** 2 / (6 * core**2)
        pressure = (1 - arches) * (1 - 0.065 / (2 * core)) ** 2 * legs * 78.5e-6 * 450e6 / (0.075 * core)
        return 30e6 * mander_ratio(pressure, 30e6) * (core**2 - bars) + bars * 450e6

    plain, tied = squashed(2), squashed(4)
    assert tied[0] == approx(mander(4), rel=0.15) and plain[0] == approx(mander(2), rel=0.15)
    assert tied[0] > 1.05 * plain[0] and tied[1] > 1.3 * plain[1]


def test_a_patch_that_slides_through_its_rubble_makes_no_energy():
    result = simulate(example("corroded", force(250e3), {"loads.axial": 0}))
    assert (result.verdict, result.failure_mode) == ("failed", "shear")
    assert result.history["imbalance_J"].min() > -0.01 * result.history["external_J"].max()
