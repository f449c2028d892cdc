"""The yearly probability of failure."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx
from support import example

from impactsim import InputError, service_life
from impactsim.structure.equivalent_force import nominal_force
from impactsim.structure.member import Member
from impactsim.studies.life.hits import sample_hits

ONE = {"executor": ThreadPoolExecutor(1)}
SCATTER = dict.fromkeys(
    [
        "concrete_strength",
        "steel_strength",
        "cover",
        "pitting",
        "load",
        "diffusion",
        "ageing",
        "critical_chloride",
    ],
    0,
)


def life(hits, *changes):
    block = {"years": 40, "samples": 64, "exposure": "XD3", "scatter": SCATTER, "hits": hits}
    return example("car-park", {"life": block}, *changes)


def lognormal(rng, mean, deviation, count):
    sigma = np.sqrt(np.log1p((deviation / mean) ** 2))
    return rng.lognormal(np.log(mean) - sigma**2 / 2, sigma, count)


def test_against_a_plain_monte_carlo_run(tmp_path):
    """Vehicles leave a town road anywhere in the 300 m before the column, and are followed one by one."""
    hits = {
        "road": "town",
        "vehicles_a_day": 5000,
        "distance": "1 m",
        "lorry_share": "10 %",
        "target": 2.4e-3,
    }
    result = service_life(life(hits), tmp_path, **ONE)
    rng, count = np.random.default_rng(0), 4_000_000
    angle, start = rng.rayleigh(np.radians(10) / np.sqrt(np.pi / 2), count), rng.uniform(-20, 280, count)
    meets = np.abs(start * np.sin(angle) - 1.0 * np.cos(angle)) < 2.5 / 2
    angle, met = angle[meets], int(meets.sum())
    squared = (lognormal(rng, 40, 7, met) / 3.6) ** 2 - 2 * lognormal(rng, 4, 1.3, met) / np.sin(angle)
    mass = np.where(rng.random(met) < 0.1, lognormal(rng, 20e3, 12e3, met), lognormal(rng, 1500, 400, met))
    force = np.sqrt(np.maximum(squared, 0) * lognormal(rng, 300e3, 60e3, met) * mass)
    for year in (0, 40):
        failures = np.sum(force > rng.choice(result.sampled_capacity[:, year], met))
        each = 5000 * 365.25 * 1e-10 * 300 / count
        assert result.table["yearly_probability"][year] == approx(
            each * failures, abs=3 * each * failures**0.5
        )
    chance = result.table["yearly_probability"]
    assert chance[result.target_year - 1] <= 2.4e-3 < chance[result.target_year]
    assert "passes the target" in (tmp_path / "report.html").read_text()


def test_hits_that_are_all_alike_fail_it_at_their_rate():
    result = service_life(life({"rate": 0.01, "speed_scatter": 0, "mass_scatter": 0}), **ONE)
    assert result.table["yearly_probability"] == approx(
        -np.expm1(-0.01) * result.table["failure_probability"]
    )
    assert result.table["failure_probability"][-1] > 0


@pytest.mark.parametrize(
    "load",
    [
        {"vehicle": {"type": "car", "mass": 1500, "velocity": 2}},
        {"striker": {"mass": 300, "velocity": 1}},
        {"vehicle": "car park car"},
    ],
)
def test_every_kind_of_hit_has_a_forecast(load):
    scenario = life({"rate": 0.1}, {"loads.transverse": {"at": 0.5, **load}, "life.scatter": "none"})
    chance = service_life(scenario, **ONE).table["yearly_probability"]
    assert (
        nominal_force(Member.of(scenario)) > 0
        and (np.diff(chance) >= 0).all()
        and chance[0] < chance[-1] < 0.1
    )


def test_traffic_needs_all_its_keys_and_no_rate():
    with pytest.raises(InputError, match="vehicles_a_day"):
        life({"road": "town"})
    with pytest.raises(InputError, match="replaces the traffic"):
        life({"rate": 0.1, "distance": 2})


def test_a_column_far_from_the_road_meets_as_many_hits_as_jcss_gives():
    """n·λ·b/sin(10°), times the share of vehicles that have not stopped by then."""
    scenario = life({"road": "town", "vehicles_a_day": 5000, "distance": "5 m"})
    hits, rng, count = (
        sample_hits(Member.of(scenario), scenario.life.hits, 0),
        np.random.default_rng(0),
        10**6,
    )
    path = 5 / np.sin(rng.rayleigh(np.radians(10) / np.sqrt(np.pi / 2), count))
    moving = np.mean((lognormal(rng, 40, 7, count) / 3.6) ** 2 > 2 * lognormal(rng, 4, 1.3, count) * path)
    assert hits.rate.sum() == approx(5000 * 365.25 * 1e-10 * 2.5 / np.sin(np.radians(10)) * moving, rel=0.03)
