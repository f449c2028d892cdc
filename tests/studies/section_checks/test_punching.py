import math

import pytest
from measure.slabs import punching_ratios
from pytest import approx
from structuralcodes.codes import ec2_2004
from support import SCENARIOS, cli, example

from impactsim import section_checks

SLAB = {"slab": {"effective_depth": 0.22, "reinforcement": 0.01}, "loads.axial": 4e5}


def punching(*changes):
    return section_checks(example("intact", SLAB, *changes))["intact"]["punching"]


def test_the_eurocode_against_structuralcodes():
    """Clause 6.4.4 has the stress of 6.2.2, on the control perimeter."""
    control = 1600 + 4 * math.pi * 220
    expected = ec2_2004.VRdc(30, 220, 0.01 * control * 220, control, 0, 1, 20, gamma_c=1.5)
    found = punching({"column.concrete": {"class": "C30/37"}})["resistances"]["EN 1992-1-1, 6.4"]
    assert found["static"] == approx(expected, rel=1e-3)


def test_sp63_and_the_pyramid_by_hand():
    found = punching()["resistances"]  # B20: 11.5 and 0.9 MPa
    assert found["SP 63.13330, 8.1.46"]["static"] == approx(0.9 * 4 * 620 * 220)
    zone, sin = 0.46 * 220, math.sqrt(0.5)
    face = zone / sin * (400 + zone)
    assert found["Reduced pyramid"]["static"] == approx(
        4 * 0.66 * 1.71 * 0.75 * math.sqrt(11.5 * 0.9) * face * sin
    )
    assert found["Reduced pyramid"]["sudden"] < 0.85 * found["Reduced pyramid"]["static"]


def test_a_neighbour_takes_half_the_lost_load_and_twice_that_in_the_drop():
    found = punching()
    assert (found["own"], found["neighbour"], found["neighbour_sudden"]) == (4e5, 6e5, 8e5)


def test_the_command_says_what_the_slab_takes(tmp_path):
    done = cli("section", SCENARIOS / "frame.yaml", "-o", tmp_path, "--set", "slab.concrete=B20")
    assert f"8.1.46: the slab takes {0.9 * 4 * 270 * 70 / 1e3:.1f} kN, against {64 / 3:.1f} kN" in done.stdout


@pytest.mark.parametrize(("position", "control"), [("inner", 1680), ("edge", 840), ("corner", 420)])
def test_the_control_perimeter_follows_the_position(position, control):
    """Figure 6.20 of EN 1992-1-1 counts half of each side that meets an edge: 200 + 2·100 + π·140."""
    found = section_checks(example("frame", {"slab.position": position, "slab.concrete": "C30/37"}))
    expected = ec2_2004.VRdc(30, 70, 0.008 * control * 70, control, 0, 1, 20, gamma_c=1.5)
    assert found["intact"]["punching"]["resistances"]["EN 1992-1-1, 6.4"]["static"] == approx(
        expected, rel=1e-3
    )


@pytest.mark.parametrize(("lost", "own", "neighbour"), [(1, "edge", "inner"), (2, "inner", "edge")])
def test_a_frame_says_where_its_columns_stand(lost, own, neighbour):
    found = section_checks(example("frame", {"frame.lost": lost}))["intact"]["punching"]
    assert (found["position"], found["neighbour_position"]) == (own, neighbour)


def test_the_eurocode_on_300_slabs():
    """Siburg's own evaluation gives test over code a mean of 1.14, with a variation of 0.17."""
    ratios = punching_ratios()["EN 1992-1-1, 6.4"]
    assert (len(ratios), ratios.mean(), ratios.std() / ratios.mean()) == approx((300, 1.14, 0.17), abs=0.03)


def test_the_command_says_that_it_leaves_jackets_out(tmp_path):
    done = cli("section", SCENARIOS / "intact.yaml", "-o", tmp_path, "--set", "column.jackets={type: frp}")
    assert "without its jackets" in done.stdout
