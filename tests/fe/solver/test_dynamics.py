import numpy as np
import pytest
from measure.rigs import Rig, elastic_properties
from pytest import approx
from scipy.signal import find_peaks
from support import example, force, start

from impactsim import simulate
from impactsim.fe.laws.elastic import LAW as ELASTIC
from impactsim.structure.member import Member
from impactsim.structure.mesh.grid import generate

E, NU, RHO = 27.5e9, 0.2, 2500
PINNED = {"column.supports": {"base": "pinned", "top": "pinned"}}


def test_prism_peak():
    """Akantu gives 2.06 mm at 8.53 ms, OpenSees 2.07 mm at 8.52 ms."""
    result = simulate(example("prism"))
    assert result.peak_displacement == approx(2.07e-3, rel=0.02)
    assert result.history["time_s"][result.history["displacement_m"].argmax()] == approx(8.5e-3, rel=0.03)
    assert result.energy_error < 0.005


def test_bar_wave_speed():
    solid = generate(
        Member.of(example("prism", {"column.section": {"width": 0.04, "depth": 0.04}, "mesh.size": 0.02}))
    )
    rig = Rig(solid, ELASTIC, elastic_properties(E, NU), RHO)
    struck, far = (np.flatnonzero(solid.nodes[:, 2] == z) for z in (0, 4))
    rig.nodes.mobility[2, struck], rig.nodes.velocity[2, struck] = 0, 0.1
    steps = 0
    while rig.nodes.velocity[2, far].mean() < 0.1:  # half of what the free end reaches
        rig.advance(1)
        steps += 1
    assert 4 / (steps * rig.step) == approx(np.sqrt(E / RHO), rel=0.01)


def swings(changes):
    """Times and heights of the peaks after a smooth pulse."""
    pulse = {"shape": "half-sine", "force": 1e4, "duration": 0.02}
    history = simulate(
        example("prism", PINNED, {"loads.transverse.pulse": pulse, "analysis.duration": 0.16}, changes)
    ).history
    peaks = find_peaks(history["displacement_m"], distance=35)[0][1:]
    return history["time_s"][peaks], history["displacement_m"][peaks]


def test_first_frequency_against_timoshenko():
    k, area, inertia, shear = np.pi / 4, 0.16, 0.4**4 / 12, 5 / 6 * E / (2 + 2 * NU)
    roots = np.roots(
        [RHO**2 * inertia / shear, -RHO * (area + inertia * k**2 * (1 + E / shear)), E * inertia * k**4]
    )
    times, _ = swings({})
    assert 2 * np.pi / np.diff(times).mean() == approx(np.sqrt(roots.min()), rel=0.02)


@pytest.mark.parametrize(
    "changes",
    [
        {"analysis.damping": 0.02},
        {"analysis.damping": 0.05, "analysis.damping_frequency": 2000, "mesh.size": 0.1},
    ],
)
def test_free_vibration_decays_as_asked(changes):
    _, heights = swings(changes)
    assert -np.diff(np.log(heights)).mean() / (2 * np.pi) == approx(changes["analysis.damping"], rel=0.05)


def test_stiffness_damping_is_counted_in_the_time_step():
    plain, stiff = (
        start(example("prism", {"analysis.damping": 0.05}, more))
        for more in ({}, {"analysis.damping_frequency": 500})
    )
    assert stiff.phase.clock.step < 0.3 * plain.phase.clock.step


SLENDER = {**PINNED, "column.section": {"width": 0.1, "depth": 0.1}, "mesh.size": 0.05, "analysis": {}}
EULER = np.pi**2 * E * 0.1**4 / 12 / 16


def test_beam_column_amplifies_a_transverse_load():
    u = np.pi / 2 * np.sqrt(0.5)
    push = {
        "loads.transverse": {"at": 2, "length": "section", "push": {"to": 0.005}},
        "column.imperfection": 0,
    }
    result = simulate(example("prism", SLENDER, push, {"loads.axial": EULER / 2}))
    first_order = result.history["force_N"][-10:].mean() * 4**3 / (48 * E * 0.1**4 / 12)
    assert result.history["displacement_m"][-10:].mean() / first_order == approx(
        3 * (np.tan(u) - u) / u**3, rel=0.03
    )


@pytest.mark.parametrize(
    ("changes", "grown"),
    [
        ({"column.imperfection": 0.01}, 0.01),
        ({"column.imperfection": 0, "loads.eccentricity": 0.01}, 0.01 * (1 / np.cos(np.pi / 8**0.5) - 1)),
    ],
)
def test_beam_column_amplifies_a_bow_and_an_eccentricity(changes, grown):
    result = simulate(
        example("prism", SLENDER, {"loads.axial": EULER / 2, "loads.transverse": None}, changes)
    )
    assert result.preload_displacement == approx(grown, rel=0.03)


@pytest.mark.parametrize(
    ("supports", "at", "flexibility"),
    [
        ({"base": "fixed"}, 4, 1 / 3),
        ({"base": "fixed", "top": "fixed"}, 2, 1 / 192),
        ({"base": "fixed", "top": "guided"}, 4, 1 / 12),
        ([{"at": 1, "type": "pinned"}, {"at": 3, "type": "pinned"}], 2, 1 / 384),
    ],
)
def test_supports_give_the_beam_deflection(supports, at, flexibility):
    changes = {
        "column.supports": supports,
        "loads.transverse": {"at": at, "length": "section", "push": {"to": 0.002}},
    }
    history = simulate(example("prism", SLENDER, changes)).history
    measured = history["displacement_m"][-10:].mean() / history["force_N"][-10:].mean()
    assert measured == approx(flexibility * 4**3 / (E * 0.1**4 / 12), rel=0.03)


def test_gravity_and_axial_load_reach_the_base():
    result = simulate(example("intact", {"loads.transverse": None, "mesh.size": 0.1}))
    steel = 4 * 4 * np.pi * 0.014**2 + 16 * 1.2 * np.pi * 0.005**2
    assert result.history["axial_reaction_N"][-1] == approx(
        1e6 + 9.81 * (0.64 * 2400 + steel * 5450), rel=2e-3
    )


@pytest.mark.parametrize("shape", ["rectangular", "triangular", "half-sine"])
def test_a_pulse_given_by_its_impulse_delivers_it(shape):
    history = simulate(
        example("prism", {"loads.transverse.pulse": {"shape": shape, "impulse": 50, "duration": 1e-4}})
    ).history
    assert np.diff(history["time_s"]) @ history["force_N"][1:] == approx(50, rel=1e-3)


def test_vehicle_follows_annex_c():
    vehicle = {
        "loads.transverse": {"at": 2, "vehicle": {"mass": 1500, "velocity": "36 km/h"}},
        "analysis.duration": 0.08,
    }
    result = simulate(example("prism", vehicle, {"mesh.size": 0.1}))
    assert result.peak_force == approx(10 * np.sqrt(300e3 * 1500))
    assert np.diff(result.history["time_s"]) @ result.history["force_N"][1:] == approx(15_000, rel=1e-3)


@pytest.mark.parametrize("length", [0.2, "section"])
def test_contact_conserves_momentum_separates_and_strikes_again(length):
    striker = {
        "loads.transverse": {"at": 2, "length": length, "striker": {"mass": 3000, "velocity": 1}},
        "analysis.duration": 0.04,
    }
    run = start(example("prism", striker)).finish()
    history, nodes = run.history, run.model.system.nodes
    supports = np.diff(history["time_s"]) @ (history["reaction_1_N"] + history["reaction_2_N"])[1:]
    column = run.model.copies * float(nodes.mass @ nodes.velocity[0])
    assert 3000 * history["striker_velocity_m_s"][-1] + column + supports == approx(3000, rel=1e-3)
    touching = history["force_N"] > 0
    assert np.sum(touching[1:] & ~touching[:-1]) >= 2
    assert not touching[-1] and history["force_N"].min() == 0
    assert run.energy_error < 0.01


def test_a_step_that_is_too_long_gives_no_verdict():
    for name in ("prism", "corroded"):
        result = simulate(example(name, force(1e5), {"analysis.time_step_factor": 1.3}))
        assert (result.verdict, result.failure_mode) == ("unreliable", None)
        assert "ms into the" in result.reason and "z = " in result.reason
