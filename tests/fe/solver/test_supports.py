"""Springs, masses, skew hits and hollow sections, on elastic members with closed forms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.signal import find_peaks
from support import example, load, start

from impactsim import InputError, simulate
from impactsim.fe.analysis.fields import Frames
from impactsim.fe.model.support_plates import plate_specs
from impactsim.structure.member import Member
from impactsim.structure.mesh.grid import generate

E, G, RHO = 27.5e9, 27.5e9 / 2.4, 2500
SLIM = {"column.section": {"width": 0.2, "depth": 0.2}, "mesh.size": 0.1, "analysis": {}}
PINNED = {"column.supports": {"base": "pinned", "top": "pinned"}}
EI = E * 0.2**4 / 12


def flexibility(*changes, at=2, **more):
    pushed = load(at=at, length="section", push={"to": 0.002}, **more)
    result = simulate(example("prism", SLIM, *changes, pushed))
    assert result.energy_error < 0.01
    return result.history["displacement_m"][-10:].mean() / result.history["force_N"][-10:].mean()


@pytest.mark.parametrize("kind", ["spring", "roller"])
def test_sideways_springs(kind):
    supports = [{"at": 0, "type": "pinned"}, {"at": 4, "type": kind, "stiffness": "500 kN/m"}]
    assert flexibility({"column.supports": supports}) == approx(64 / 48 / EI + 1 / 4 / 5e5, rel=0.02)


@pytest.mark.parametrize("stiffness", [3e6, 1e15])
def test_a_rotational_spring_however_stiff(stiffness):
    supports = [{"at": 0, "type": "pinned", "rotational_stiffness": stiffness}]
    assert flexibility({"column.supports": supports}, at=4) == approx(64 / 3 / EI + 16 / stiffness, rel=0.02)


@pytest.mark.parametrize("axial", ["held", 2.75e8])
def test_axial_restraint_leaves_the_preload_and_then_pulls_like_a_string(axial):
    """A centre load bends a beam into a line whose length grows by 2.4·δ²/l."""
    supports = [{"at": 0, "type": "pinned"}, {"at": 4, "type": "pinned", "axial": axial}]
    changes = {"column.supports": supports, "loads.axial": 1e5, "column.imperfection": 0}
    history = simulate(example("prism", SLIM, changes, load(length="section", push={"to": 0.02}))).history
    stiffness = 1 / (4 / (E * 0.04) + (0 if axial == "held" else 1 / axial))
    pull = stiffness * 2.4 * history["displacement_m"][-10:].mean() ** 2 / 4
    assert 1e5 - history["axial_reaction_N"][-10:].mean() == approx(pull, rel=0.05)


def test_a_top_mass_sways_with_the_column():
    changes = {"column.supports": {"base": "fixed"}, "column.length": 2, "column.top_mass": "1 t"}
    hit = load(length="section", pulse={"shape": "half-sine", "force": 1e3, "duration": 0.1})
    result = simulate(example("prism", SLIM, changes, hit, {"analysis": {"damping": 0.02, "duration": 0.7}}))
    peaks = find_peaks(result.history["displacement_m"], distance=30)[0][1:]
    period = 2 * np.pi * np.sqrt((1000 + 33 / 140 * RHO * 0.08) * 8 / (3 * EI))
    assert np.diff(result.history["time_s"][peaks]).mean() == approx(period, rel=0.02)
    assert result.first_period == approx(period, rel=0.02) and result.energy_error < 0.01


def test_a_top_mass_bounces_on_the_columns_axial_stiffness():
    run = start(
        example(
            "prism",
            SLIM,
            {"column.top_mass": 2e4, "analysis.duration": 0.2},
            load(pulse={"force": 0, "duration": 0.2}),
        )
    )
    run.advance()
    plates, clock, heights = run.phase.plates, run.phase.clock, []
    plates.velocity[-1, 2] = 1e-4  # past the run, which would refuse energy from nowhere
    for _ in range(400):
        run.stepper.advance(clock, np.zeros(20), np.ones(20))
        heights.append(plates.position[-1, 2])
    period = 2 * np.pi * np.sqrt((2e4 + RHO * 0.16 / 3) * 4 / (E * 0.04))
    assert np.diff(find_peaks(heights, distance=60)[0]).mean() * 20 * clock.step == approx(period, rel=0.02)


@pytest.mark.parametrize("stiffness", [None, 2e7, 1e13])
def test_a_beam_lifts_off_its_rollers_and_they_never_pull(stiffness):
    hit = {"shape": "half-sine", "force": 1e4, "duration": 0.03}

    def rebound(**support):
        changes = {
            "column.supports": [{"at": at, **support} for at in (0, 4)],
            "analysis": {"duration": 0.08, "damping": 0},
        }
        return start(example("prism", SLIM, changes, load(pulse=hit))).finish()

    rollers, pins = rebound(type="roller", stiffness=stiffness), rebound(type="pinned")
    assert rollers.history["reaction_1_N"].min() == 0 > pins.history["reaction_1_N"].min()
    assert rollers.model.system.plates.position[0, 0] < -1e-4 and rollers.energy_error < 0.02


def test_a_loaded_column_cannot_stand_on_pads():
    supports = [{"at": at, "type": "roller", "stiffness": 2e7} for at in (0, 4)]
    with pytest.raises(InputError, match=r"supports\[0\].stiffness: an axial load would tip"):
        simulate(example("prism", SLIM, {"column.supports": supports, "loads.axial": 1e5}))


def test_rollers_are_as_stiff_as_pins():
    assert flexibility({"column.supports": {"base": "roller", "top": "roller"}}) == approx(
        64 / 48 / EI, rel=0.02
    )


def on_bearings(at, length):
    supports = [{"at": own, "type": "roller", "length": length} for own in (at, 4 - at)]
    return Member.of(example("corroded", {"column.supports": supports, "loads.axial": 0, "mesh.size": 0.1}))


def bearing_ends(member, solid):
    specs = plate_specs(member, solid, solid.nodes, np.zeros(0, int), np.zeros((3, 2)))
    return np.array([np.sort(solid.nodes[spec.nodes, 2])[[0, -1]] for spec in specs])


@given(st.floats(0.2, 0.9), st.floats(0.02, 0.3))
def test_a_bearing_is_as_long_as_it_was_given_or_half_an_element(at, length):
    member, half = on_bearings(at, length), max(length, 0.05) / 2
    wanted = np.add.outer([at, 4 - at], [-half, half])
    assert bearing_ends(member, generate(member)) == approx(wanted)


@given(st.floats(0.2, 0.9), st.floats(0.02, 0.3))
def test_on_a_foreign_mesh_a_bearing_still_has_nodes_on_both_sides_of_its_centre(at, length):
    (low, high), _ = bearing_ends(on_bearings(at, length), generate(on_bearings(0.33, 0.1)))
    assert low < at < high and (low, high) == approx((at - length / 2, at + length / 2), abs=0.2)


def test_weight_across_and_tension():
    lying = {"loads.gravity": "across", "loads.transverse": None}
    sag = simulate(example("prism", SLIM, PINNED, lying)).preload_displacement
    assert sag == approx(5 * RHO * 0.04 * 9.80665 * 4**4 / 384 / EI, rel=0.02)
    u = 2 * np.sqrt(5e5 / EI)
    assert flexibility(PINNED, {"loads.axial": -5e5}) == approx(
        64 / 48 / EI * 3 * (u - np.tanh(u)) / u**3, rel=0.02
    )


@pytest.mark.parametrize("degrees", [45, 90, 180])
def test_a_skew_hit_bends_about_both_axes(degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    found = flexibility(PINNED, {"column.section.depth": 0.3}, angle=f"{degrees} deg")
    assert found == approx(64 / 48 / E * 12 * (cos**2 / 0.2 / 0.3**3 + sin**2 / 0.3 / 0.2**3), rel=0.025)


def test_frames_of_a_skew_hit_keep_the_columns_own_axes():
    run = start(
        example(
            "prism",
            SLIM,
            load(angle="90 deg", pulse={"force": 1e4, "duration": 0.01}),
            {"analysis.duration": 0.01},
        )
    )
    moved = Frames(run.finish().model).now().point_data["displacement"].mean(axis=0)
    assert moved[1] > 100 * abs(moved[0])


@pytest.mark.parametrize(
    ("section", "inertia", "web"),
    [
        ({"width": 0.4, "depth": 0.4}, (0.4**4 - 0.24**4) / 12, 0.45 * (0.16 - 0.0576)),
        ({"diameter": 0.4}, np.pi * (0.4**4 - 0.24**4) / 64, 0.58 * np.pi * (0.16 - 0.0576) / 4),
    ],
)
def test_a_hollow_section_is_as_stiff_as_its_walls(section, inertia, web):
    found = flexibility(PINNED, {"column.section": section | {"wall": 0.08}, "mesh.size": 0.08})
    assert found == approx(64 / 48 / E / inertia + 1 / (G * web), rel=0.03)


def test_a_static_force_and_a_pressure():
    slow = simulate(example("prism", SLIM, PINNED, load(length="section", static_force=1e4)))
    assert slow.peak_displacement == approx(1e4 * 64 / 48 / EI, rel=0.02)
    blast = {
        "loads.transverse": {"pressure": {"peak": 1e6, "impulse": 100}},
        "analysis": {"damping": 0, "duration": 0.02},
    }
    omega = np.pi**2 / 16 * np.sqrt(EI / (RHO * 0.04))
    first_mode = 4 / np.pi * 100 * 0.2 / (RHO * 0.04) / omega
    assert simulate(example("prism", SLIM, PINNED, blast)).peak_displacement == approx(first_mode, rel=0.06)
