import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from support import COARSE, example, force, load, slow, start

from impactsim import simulate
from impactsim.fe.analysis import inertia
from impactsim.fe.model.support_plates import make_plates
from impactsim.fe.solver.mass_scaling import added_kinetic_energy
from impactsim.fe.solver.system import Clock

TRUE_MASS = {"analysis.mass_scaling": False}
LOCAL = 1 / inertia.LOCAL_MASS


def floating():
    """The stepper of the whole example without its supports, and its nodes' positions and masses."""
    run = start(example("intact", COARSE, {"analysis.symmetry": False, "loads.axial": 0}))
    model, nodes = run.model, run.model.system.nodes
    np.divide(1, nodes.mass, where=nodes.mass > 0, out=nodes.mobility)
    nodes.applied[:] = 0
    plates, none = make_plates([], model.positions, nodes), model.system.load.node[:0]
    run.stepper.system = model.system._replace(
        plates=plates,
        load=model.system.load._replace(node=none),
        knots=inertia.knots_of(model, nodes, plates, half=False),
    )
    return run.stepper, model.positions, nodes.mass[: len(model.positions)].astype(float)


def test_any_force_gives_its_true_momentum_and_angular_momentum():
    stepper, positions, mass = floating()
    nodes = stepper.system.nodes

    @settings(max_examples=20)
    @given(st.sampled_from(np.flatnonzero(mass).tolist()), st.sampled_from([0, 2]))
    def check(node, axis):
        for array in (nodes.applied, nodes.velocity, nodes.displacement):
            array[:] = 0
        nodes.applied[axis, node] = 1e6
        stepper.advance(Clock(1e-6, 0.0, 0.0, 0.0, LOCAL), np.zeros(1), np.ones(1))
        momenta, impulse = mass[:, None] * nodes.velocity[:, : len(mass)].T, np.eye(3)[axis]
        assert momenta.sum(axis=0) == approx(impulse, abs=1e-4)
        turning = np.cross(positions, momenta).sum(axis=0)
        assert turning == approx(np.cross(positions[node], impulse), abs=1e-3)

    check()


def test_only_motion_within_a_section_has_added_energy():
    stepper, positions, mass = floating()
    system, (x, y, z) = stepper.system, positions.T

    def added_over_true(*velocity):
        system.nodes.velocity[:, : len(mass)] = velocity
        true = 0.5 * np.sum(mass * np.square(velocity))
        return added_kinetic_energy(system.knots, system.nodes, system.plates, LOCAL) / true

    assert added_over_true(1 + z - y, x, y - x) == approx(0, abs=1e-4)  # rigid
    assert added_over_true(np.sin(np.pi * z / 4), 0 * z, -x * np.cos(np.pi * z / 4) * np.pi / 4) < 1e-4
    assert added_over_true(x, y, 0 * z) == approx(inertia.LOCAL_MASS - 1, rel=0.01)  # breathing


@pytest.mark.parametrize(
    "changes",
    [
        {},
        slow(
            {"loads.transverse.angle": "30 deg", "column.supports.top": "free", "loads.axial": 2e5}
            | force(2e4)
        ),
        {
            "column.top_mass": 5e4,
            "column.supports": [{"at": 0, "type": "fixed"}, {"at": 4, "type": "pinned"}],
        },
        {"column.jackets": {"type": "concrete", "thickness": 0.1, "bars": "4Ø16", "stirrups": "Ø8@200"}},
    ],
    ids=["plain", "skew cantilever", "top mass", "jacket"],
)
def test_half_the_steps_give_the_same_motion(changes):
    scaled, true = (simulate(example("corroded", COARSE, changes, own)) for own in ({}, TRUE_MASS))
    assert scaled.peak_displacement == approx(true.peak_displacement, rel=0.02)
    assert scaled.peak_reaction == approx(true.peak_reaction, rel=0.03)
    assert scaled.time_step > 1.6 * true.time_step and scaled.energy_error < 0.01
    assert true.added_mass_share == 0 < scaled.added_mass_share < 0.02


@pytest.mark.parametrize(
    ("changes", "scaled"),
    [
        ({}, True),
        (load(vehicle={"type": "car", "mass": 1500, "velocity": 5}), True),
        (TRUE_MASS, False),
        ({"column.concrete.model": "elastic"}, False),
        ({"loads.transverse.pulse.duration": 0.002}, False),
        (load(striker={"mass": 600, "velocity": 2}), False),
        (load(push={"to": 0.01}), False),
        (load(static_force=1e5), False),
    ],
)
def test_only_long_hits_are_scaled(changes, scaled):
    assert (start(example("intact", COARSE, changes)).phases[-1].clock.local < 1) == scaled


def test_a_truck_keeps_its_true_mass():
    assert start(example("bridge-pier", {"mesh.size": 0.26})).phases[-1].clock.local == 1


def test_much_energy_in_scaled_mass_is_told(monkeypatch):
    monkeypatch.setattr(inertia, "LONG_HIT", 0)
    tap = {"loads.transverse.pulse.duration": 1e-4, "loads.transverse.length": 0.05}
    result = simulate(example("intact", COARSE, {"loads.axial": 0}, tap))
    assert any(f"Scaled mass held {result.added_mass_share:.0%}" in note for note in result.warnings)
