"""The springs of a bent and of a footing, and what American drawings write."""

import math

import pytest
from pytest import approx
from support import example

from impactsim import InputError, load_scenario, simulate
from impactsim.scenario.files.writer import RESOLVED, write_scenario
from impactsim.scenario.footing import soil_springs
from impactsim.scenario.resolve import resolve
from impactsim.scenario.schema import Footing
from impactsim.structure.elastic_line import ElasticLine
from impactsim.structure.member import Member
from impactsim.structure.plausibility import mistake_notes

PLAIN = dict.fromkeys(["corrosion", "column.laps", "column.bars", "column.stirrups", "column.cover"])
PLAIN["loads"] = {"gravity": False, "transverse": {"at": "5 ft", "static_force": "600 kip"}}
DECK = {"column.bent.bearings": "fixed", "column.bent.deck_mass": "900 t"}


@pytest.mark.parametrize(
    ("changes", "stiffness", "period"),
    [
        ({}, 511.6e6, 0.120),
        ({"column.footing": None}, 2060e6, 0.100),
        ({"column.bent.columns": 5, **DECK}, 573.5e6, 0.396),
        ({"loads.transverse.angle": "90 deg"}, 367.7e6, 0.217),
    ],
)
def test_the_springs_against_the_whole_bent_in_opensees(changes, stiffness, period):
    """`scripts/validate bents` builds those frames."""
    line = ElasticLine(member := Member.of(example("bridge-pier", PLAIN, changes)))
    found = line.stiffness, 2 * math.pi / line.frequency(member.swaying_masses)
    assert found == approx((stiffness, period), rel=0.1)


def test_the_3d_column_swings_as_the_whole_bent_does_in_opensees():
    pulse = {"at": "18 ft", "pulse": {"shape": "half-sine", "force": "100 kN", "duration": "60 ms"}}
    elastic = {"column.concrete.model": "elastic", "mesh.size": 0.27, "analysis.duration": 0.3}
    history = simulate(example("bridge-pier", PLAIN, elastic, {"loads.transverse": pulse})).history
    times, moved = (history[name][history["time_s"] > 0.06] for name in ("time_s", "displacement_m"))
    crossings = times[1:][moved[1:] * moved[:-1] < 0]
    assert crossings[2] - crossings[0] == approx(0.120, rel=0.1)


def test_the_soils_springs_against_geofound():
    """The figures are those of its pais_1988 in version 1.1.4."""
    long, wide = (
        soil_springs(Footing(length=a, width=b, thickness=1, soil_modulus=100e6)) for a, b in ((4, 3), (3, 4))
    )
    assert long[:5] == approx([963.5e6, 987.7e6, 1256.9e6, 2630.8e6, 4003.2e6], rel=1e-3)
    assert wide[[1, 0, 2, 4, 3]] == approx(long[:5])


def test_derived_springs_are_stored_and_follow_their_bent(tmp_path):
    write_scenario(pier := example("bridge-pier"), tmp_path)
    stored = load_scenario(tmp_path / RESOLVED)
    assert Member.of(stored).supports == Member.of(pier).supports and mistake_notes(stored) == mistake_notes(
        pier
    )
    wider = load_scenario(tmp_path / RESOLVED, {"column.bent.columns": 5})
    assert Member.of(wider).supports[1].sideways > 1.5 * Member.of(pier).supports[1].sideways
    assert "the support there is not used" in " ".join(mistake_notes(wider))


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("bent.struck", 4, "no such column"),
        ("bent.spacing", None, "spacing: this is missing"),
        ("bent.spacing", "16 in", "overlap"),
        ("bent.bearings", "fixed", "Add the mass"),
        ("bent.bearings", "9000 kN/m", "as far as the deck is held"),
        ("bent.deck_mass", "500 t", "counts only with"),
        ("bent.deck_stiffness", "9000 kN/m", "pass no force"),
        ("footing.width", "12 in", "smaller than the column"),
    ],
)
def test_a_bent_that_cannot_be_is_refused(key, value, words):
    with pytest.raises(InputError, match=words):
        example("bridge-pier", {f"column.{key}": value})


@pytest.mark.parametrize(
    "text",
    [
        "42 in dia",
        '42" round',
        '42" dia.',
        "42-inch diameter",
        "dia 42 in",
        "D = 42 in",
        "3'-6\" Ø",
        "3.5 ft circular",
    ],
)
def test_round_sections_as_drawings_write_them(text):
    assert example("bridge-pier", {"column.section": text}).column.section.diameter == approx(1.0668)


def test_a_plain_strength_in_ksi_is_a_mean_and_the_user_is_told():
    plain = example("bridge-pier", {"column.concrete": "4 ksi", "column.steel": "60 ksi"})
    concrete, steel = mistake_notes(plain)[:2]
    assert (
        "f'c = 2.84 ksi" in concrete
        and "`concrete: f'c = 4 ksi`" in concrete
        and "`steel: fy = 60 ksi`" in steel
    )
    assert plain.column.concrete.values is None
    offered = example("bridge-pier", {"column.concrete": "f'c = 4 ksi", "column.steel": "fy = 60 ksi"})
    assert resolve(offered).column.concrete.values == offered.column.steel.values == "characteristic"
    assert "mean" not in " ".join(mistake_notes(offered))
