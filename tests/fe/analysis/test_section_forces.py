"""Shear and moment along the member, against beam theory and against equilibrium."""

import csv

import numpy as np
import pytest
from pytest import approx
from support import example, start

from impactsim import simulate

PUSH = {"loads.transverse": {"at": 2, "length": "section", "push": {"to": 0.002}}}
SPAN = {"column.supports": [{"at": at, "type": "roller", "length": 0.2} for at in (0.5, 3.5)]}


def rows_of(path):
    with path.open(encoding="utf-8-sig") as file:
        return [{key: float(value) for key, value in row.items()} for row in csv.DictReader(file)]


@pytest.mark.parametrize("element", ["one-point", "eight-point"])
def test_a_propped_cantilever_follows_beam_theory(tmp_path, element):
    result = simulate(example("prism", PUSH, {"mesh.element": element, "loads.axial": 1e4}), tmp_path)
    rows, force = rows_of(tmp_path / "sections.csv"), result.history["force_N"][-1]
    z, axial, shear, moment = (
        np.array([row[key] for row in rows if row["time_s"] == rows[-1]["time_s"]])
        for key in ("z_m", "axial_N", "shear_N", "moment_Nm")
    )
    assert shear == approx(force * np.where(z < 2, 11 / 16, -5 / 16), abs=0.02 * 11 / 16 * force)
    by_hand = force * (np.maximum(2 - z, 0) - 5 / 16 * (4 - z))
    assert moment == approx(by_hand, abs=0.02 * 0.75 * force) and axial == approx(1e4, rel=0.05)
    assert abs(result.history["moment_1_Nm"][-1]) == approx(3 * force * 4 / 16, rel=0.02)


def test_a_beam_on_bearings_is_simply_supported():
    result = simulate(example("prism", PUSH, SPAN))
    force, diagrams = result.history["force_N"][-1], result.diagrams
    z = np.array(diagrams["z"])
    inside = np.abs(z - 2) < 1.3
    by_hand = force / 2 * (1.5 - np.abs(z[inside] - 2))
    assert -np.array(diagrams["moment_at_its_peak"])[inside] == approx(by_hand, abs=0.02 * 0.75 * force)


def test_in_a_cracked_member_they_balance_load_reactions_and_inertia():
    run = start(
        example("corroded", {"mesh.size": 0.1, "loads.transverse.pulse.force": 2e5, "analysis.damping": 0})
    )
    while run.preloading or run.history["time_s"][-1] - run.state.phase_start < 0.008:
        run.advance()
    nodes, clock, model = run.model.system.nodes, run.phase.clock, run.model
    before, count = nodes.velocity[0].copy(), len(model.positions)
    run.stepper.advance(clock, np.full(1, 2e5 / model.copies), np.ones(1))
    inertia = (model.copies * nodes.mass * (nodes.velocity[0] - before) / clock.step)[:count]
    z = run.forces.z
    shear = run.forces.read(np.zeros((len(z) + 1, 3)), clock.step)[1]
    between = inertia[(model.positions[:, 2] > z[1]) & (model.positions[:, 2] < z[-2])].sum()
    assert abs(between) > 0.1 * 2e5 and np.any(run.history["concrete_J"] > 0)
    assert shear[1] - shear[-2] == approx(2e5 - between, abs=0.03 * 2e5)


def test_stirrups_take_their_share_of_the_shear_once_they_yield():
    """A crack at 45° over 0.8 of the depth crosses one or two hoops of Ø8@150, at 435 MPa and more."""
    push = {"loads.transverse": {"at": 0.5, "push": {"to": 0.01}}, "corrosion": None}
    shares, hoop = simulate(example("car-park", push)).diagrams["shares"], 2 * 50.3 * 435
    assert shares["at"] < 0.5 and 0.5 * hoop < shares["stirrups"] < 2.2 * hoop
    assert abs(shares["bars"]) < 0.2 * shares["concrete"]
    bare = simulate(example("car-park", push, {"column.stirrups": None})).diagrams["shares"]
    assert bare["stirrups"] == 0
