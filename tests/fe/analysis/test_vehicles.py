"""A vehicle that crushes, and the vessels."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import eigh
from support import example

from impactsim import InputError, load_scenario, simulate, with_values
from impactsim.scenario.codes.vessels import FOOT, KIP
from impactsim.scenario.files.writer import RESOLVED, write_scenario
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import Vehicle
from impactsim.scenario.wall import speed_for, wall_force

WALL = {
    "column": {
        "length": 3.0,
        "section": {"width": 1.2, "depth": 1.2},
        "concrete": {"model": "elastic", "modulus": 35e9},
        "supports": {"base": "fixed", "top": "fixed"},
    },
    "loads": {"gravity": False, "transverse": {"at": 1.5}},
    "mesh": {"size": 0.3},
}


def hit(**load):
    return with_values(
        example("prism"),
        WALL | {"analysis": None, "loads": WALL["loads"] | {"transverse": {"at": 1.5, **load}}},
    )


@pytest.fixture(scope="module")
def crash_test():
    """NHTSA test 10146, from which the curve came."""
    return simulate(hit(vehicle={"type": "car", "mass": 1719, "velocity": "57.09 km/h"}))


@pytest.mark.xfail(
    reason="it stops 13 % short: the measured forces hold more energy than the car had", strict=True
)
def test_the_tested_cars_crush(crash_test):
    times, speed = (crash_test.history[name][1:] for name in ("time_s", "striker_velocity_m_s"))
    assert np.trapezoid(np.maximum(speed, 0), times) == approx(0.75, rel=0.1)


def test_the_tested_cars_forces_on_a_wall(crash_test):
    result = crash_test
    times, speed = (result.history[name][1:] for name in ("time_s", "striker_velocity_m_s"))
    lost = 1719 * (57.09 / 3.6 - speed)

    def worst_mean(window):
        return np.max(np.interp(times + window, times, lost) - lost) / window

    assert (worst_mean(0.005), worst_mean(0.05)) == approx((668e3, 473e3), rel=0.1)
    assert np.trapezoid(result.history["force_N"][1:], times) == approx(32.8e3, rel=0.1)
    assert result.energy_error < 0.01 and speed[-1] < 0


def test_a_linear_curve_against_an_elastic_column_is_two_masses_and_two_springs():
    """A stiff bar of 1728 kg on two springs, so that its mass and its stiffness are known exactly."""
    supports = [{"at": at, "type": "spring", "stiffness": 3e6} for at in (0, 2)]
    bar = {
        "column.length": 2.0,
        "column.section": "600 × 600 mm",
        "column.supports": supports,
        "mesh.size": 0.15,
    }
    car = {"mass": 1500, "velocity": 5, "crush": [[0, 0], [2, 2e6]]}
    result = simulate(
        with_values(
            hit(vehicle=car),
            bar | {"loads.transverse.at": 1.0, "analysis.damping": 0, "analysis.duration": 0.1},
        )
    )

    masses = np.diag([1500, 1728])
    squares, modes = eigh([[1e6, -1e6], [-1e6, 7e6]], masses)
    times, rates = np.linspace(0, 0.1, 2001), np.sqrt(squares)
    vehicle, column = modes @ ((modes.T @ masses @ [5, 0] / rates)[:, None] * np.sin(np.outer(rates, times)))
    crush = vehicle - column
    loading = times < times[np.argmax(np.diff(crush) < 0)]  # after that it unloads stiffly
    assert result.peak_force == approx(1e6 * crush[loading].max(), rel=0.03)
    moved = np.interp(times[loading], result.history["time_s"], result.history["displacement_m"])
    assert moved == approx(column[loading], abs=0.03 * column.max())
    assert result.energy_error < 0.01


def test_a_column_that_gives_way_takes_less_force_than_a_wall():
    scenario = example("car", {"loads.transverse.vehicle.velocity": "60 km/h", "mesh.size": 0.075})
    result, car = simulate(scenario), scenario.loads.transverse.vehicle
    assert result.verdict == "failed" and result.peak_force < 0.95 * wall_force(car, car.velocity)
    assert result.history["striker_velocity_m_s"][-1] > 5 and result.energy_error < 0.02


BARGE = {"type": "barge", "mass": "1700 t", "velocity": "6 ft/s", "hydrodynamic_factor": 1.05}


def test_aashtos_barge_and_ship():
    assert resolve(hit(vessel=BARGE)).loads.transverse.static_force / KIP == approx(1548.9, abs=0.05)
    ship = hit(vessel={"type": "ship", "mass": "10000 t", "velocity": "10 ft/s"})
    assert resolve(ship).loads.transverse.static_force / KIP == approx(8.15 * 10 * 100)


def test_a_barge_as_a_mass_reaches_about_its_static_force():
    vehicle = resolve(hit(vessel=BARGE | {"dynamic": True})).loads.transverse.crushing
    assert vehicle.mass == approx(1.05 * 1.7e6)
    assert wall_force(vehicle, 6 * FOOT) / KIP == approx(1548.9, rel=0.03)


@given(st.floats(500, 5000), st.floats(0.1, 60), st.sampled_from(["car", "barge"]))
def test_a_speed_found_for_a_force_gives_no_more_than_that_force(mass, velocity, kind):
    vehicle = Vehicle(type=kind, mass=mass, velocity=velocity)
    force = wall_force(vehicle, velocity)
    assert speed_for(vehicle, 1.0001 * force) >= velocity > speed_for(vehicle, 0.999 * force)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"crush": [[0, 0], [0.5, 4e5], [0.4, 5e5]]}, "must rise"),
        ({"crush": [[0, 0], [0.5, -4e5]]}, "only pushes"),
        ({"crush": [[0, 0], [0.1, 1e5]]}, "takes 5 kJ, and ends before"),
        ({"type": "car", "stiffness": 9e5}, "annex C"),
        ({"type": "Lorry", "crush": [[0, 0], [1, 1e6]]}, "has its own curve"),
    ],
)
def test_a_curve_that_cannot_be_is_refused(keys, words):
    with pytest.raises(InputError, match=words):
        hit(vehicle={"mass": 1500, "velocity": 5, **keys})


def test_a_crush_table_is_read_as_force_tables_are_and_stored_whole(tmp_path):
    rows = "".join(f"{k / 5:.1f};{k / 10:.2f}\n".replace(".", ",") for k in range(5001))
    (tmp_path / "curve.csv").write_text("Test 12\nCrush [mm];Force [kN]\n" + rows)
    write_scenario(hit(vehicle={"mass": 1500, "velocity": 5}), tmp_path)
    scenario = load_scenario(tmp_path / RESOLVED, {"loads.transverse.vehicle.crush": "curve.csv"})
    assert wall_force(scenario.loads.transverse.vehicle, 5) == approx(5 * np.sqrt(5e5 * 1500), rel=1e-3)
    write_scenario(scenario, tmp_path)
    assert resolve(load_scenario(tmp_path / RESOLVED)) == resolve(scenario)
