"""A truck, and a vehicle of the user's own parts."""

import numpy as np
import pytest
from pytest import approx
from support import example

from impactsim import InputError, Scenario, load_scenario, simulate, with_values
from impactsim.scenario.files.writer import RESOLVED, write_scenario
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import Vehicle
from impactsim.scenario.truck import heavier
from impactsim.scenario.wall import force_of_each_part, wall_force
from impactsim.structure.member import Member
from impactsim.structure.plausibility import mistake_notes

TESTED = {"type": "truck", "mass": 36.3e3, "velocity": 22.352}
FLAT = [[0, 0], [0.01, 1e5], [9, 1e5]]


def on_a_rigid_pier(vehicle, **load):
    column = {"length": 3.6, "section": "1.8 × 1.8 m", "concrete": {"model": "elastic", "modulus": 100e9}}
    column["supports"] = {"base": "fixed", "top": "fixed"}
    loads = {"gravity": False, "transverse": {"vehicle": vehicle, **load}}
    return with_values(Scenario.model_validate({"column": column, "loads": loads}), {"mesh.size": 0.45})


def impulse(history, name="force_N"):
    return np.cumsum(history[name] * np.diff(history["time_s"], prepend=0))


def test_the_tested_truck_on_a_rigid_pier():
    """The means are those that the National Academies (2018) give for the Texas tests."""
    result = simulate(on_a_rigid_pier(TESTED))
    times, given = result.history["time_s"], impulse(result.history)
    means = [np.max(np.interp(times + window, times, given) - given) / window for window in (0.01, 0.025)]
    assert means == approx([4000e3, 2670e3], rel=0.15)
    assert wall_force(Vehicle(**TESTED), 22.352) == approx(means[1], rel=0.02)  # a second integration
    lost = 36.3e3 * (22.352 - result.history["striker_velocity_m_s"][-1])
    assert sum(impulse(result.history, f"reaction_{k}_N")[-1] for k in (1, 2)) == approx(lost, rel=0.02)
    assert result.energy_error < 0.02 and lost > 36.3e3 * 22.352


def test_each_part_strikes_at_its_own_height_and_time():
    """A loose part arrives after its setback. A fixed beam's reactions then say where it has struck."""
    parts = [{"mass": 500, "height": 0.3, "crush": FLAT}, {"height": 2.1, "setback": 1.0, "crush": FLAT}]
    history = simulate(
        on_a_rigid_pier({"mass": 1500, "velocity": 10, "parts": parts}, road_level=0.6)
    ).history
    force, base = (
        np.interp([0.03, 0.08, 0.15], history["time_s"], history[name])
        for name in ("force_N", "reaction_1_N")
    )
    assert force == approx([1e5, 0, 1e5], abs=3e3)
    assert base[0] > 0.7e5 and base[2] < 0.3e5


def test_a_part_that_is_held_stops_with_the_first_until_its_hold_gives_way():
    def reaches(held_by):  # together they stop in 0.75 m, and the second needs 67 kN for that
        parts = [
            {"mass": 500, "height": 1, "crush": FLAT},
            {"height": 2, "setback": 1.0, "crush": FLAT, "held_by": held_by},
        ]
        return force_of_each_part(Vehicle(mass=1500, velocity=10, parts=parts))[1] > 0

    assert [reaches(own) for own in (70e3, 55e3, 45e3)] == [
        False,
        False,
        True,
    ]  # alone, 50 kN stops it in 1 m


def test_a_heavier_truck_strikes_harder_by_its_factor_and_a_faster_one_never_softer():
    truck, speeds = Vehicle(**TESTED), np.linspace(0.5, 70, 60)
    forces = np.array([wall_force(truck, speed) for speed in speeds])
    assert [wall_force(heavier(truck, 1.7), speed) for speed in speeds] == approx(1.7 * forces)
    assert (np.diff(forces) >= 0).all()


def test_a_truck_stands_on_the_road_and_is_stored_whole(tmp_path):
    (tmp_path / "front.csv").write_text("crush [m],force [kN]\n0,0\n0.1,900\n9,900\n")
    write_scenario(example("bridge-pier"), tmp_path)
    assert Member.of(load_scenario(tmp_path / RESOLVED)).struck_heights == approx([1.3096, 1.6096, 3.3096])
    own = {"mass": "9 t", "velocity": "5 m/s", "parts": [{"height": "1 m", "crush": "front.csv"}]}
    scenario = load_scenario(tmp_path / RESOLVED, {"loads.transverse.vehicle": own})
    write_scenario(scenario, tmp_path)
    assert resolve(load_scenario(tmp_path / RESOLVED)) == resolve(scenario)
    assert wall_force(scenario.loads.transverse.vehicle, 5) == approx(9e5)


@pytest.mark.parametrize(
    ("vehicle", "load", "words"),
    [
        (TESTED, {"road_level": 1.0}, "road_level: its cargo would strike 3700 mm above the base"),
        (TESTED, {"at": [1, 2]}, "its own height"),
        ({"parts": [{"mass": 900, "height": 1, "crush": FLAT}]}, {}, "add up to 900 kg"),
        (
            {"parts": [{"mass": 1500, "height": 1, "crush": FLAT}, {"height": 1, "crush": FLAT}]},
            {},
            "leave none",
        ),
        ({"parts": [{"height": 1, "crush": FLAT, "setback": 1}]}, {}, "setback: 0"),
        ({"parts": [{"height": 1, "crush": FLAT, "held_by": 1}]}, {}, "carries the others"),
        ({"parts": [{"height": 1, "crush": FLAT[::-1]}]}, {}, r"parts\[0\].crush: the crush must rise"),
    ],
)
def test_parts_that_cannot_be_are_refused(vehicle, load, words):
    with pytest.raises(InputError, match=words):
        on_a_rigid_pier({"mass": 1500, "velocity": 5} | vehicle, **load)


@pytest.mark.parametrize("kind", [None, "car"])
def test_a_heavy_vehicle_is_sent_to_the_truck(kind):
    (note,) = mistake_notes(on_a_rigid_pier(TESTED | {"type": kind, "velocity": 5}, at=1.0))
    assert "`type: truck`" in note and "type: car" not in note
