"""The energy guard fires under every kind of hit."""

import pytest
from measure import series
from support import example

from impactsim import simulate
from impactsim.fe.analysis import run

HITS = {
    "pulse": {"force": 1e5, "duration": 0.005},
    "push": {"to": 0.002},
    "striker": {"mass": 300, "velocity": 1},
    "vehicle": {"type": "car", "mass": 1500, "velocity": 3},
}


@pytest.mark.parametrize("kind", HITS)
def test_energy_that_the_member_took_and_lost_gives_no_verdict(kind, monkeypatch):
    changes = {"mesh.size": 0.075, "loads.axial": 0, "loads.transverse": {"at": 0.5, kind: HITS[kind]}}
    scenario, whole = example("car", changes), run.energy_of
    assert simulate(scenario).verdict == "survived"
    monkeypatch.setattr(
        run, "energy_of", lambda system: (own := whole(system))._replace(elastic=0.7 * own.elastic)
    )
    result = simulate(scenario)
    assert result.verdict == "unreliable" and "energy" in result.reason


def test_the_first_touch_of_a_padded_striker_does_not_fire_it():
    result = simulate(series.peterson(series.rows_of("peterson")[0], 30e6))
    assert result.verdict != "unreliable" and result.peak_reaction > 1e5
