"""How often a column is hit and how hard, and the yearly probability of failure that follows.

Traffic follows the JCSS Probabilistic Model Code, 2.18.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import stats

from impactsim.base.arrays import Array
from impactsim.scenario.schema import Vehicle
from impactsim.scenario.schema.life import Hits
from impactsim.scenario.schema.vehicles import ANNEX_C_STIFFNESS
from impactsim.structure import variants
from impactsim.structure.equivalent_force import hit_forces, nominal_force
from impactsim.structure.member import Member
from impactsim.studies.life.reliability import lognormal_factors

LEAVES_THE_ROAD = 1e-10  # for each vehicle and metre
MEAN_ANGLE = math.radians(10)
WIDTH = 2.5  # m, of the strip in which a stray vehicle meets the column
# Means and standard deviations.
SPEEDS = {"motorway": (80, 10), "town": (40, 7), "courtyard": (15, 6), "car-park": (10, 5)}  # km/h
BRAKING, CAR, LORRY, STIFFNESS = (4.0, 1.3), (1500.0, 400.0), (20e3, 12e3), (ANNEX_C_STIFFNESS, 60e3)
LORRY_SHARES = {"motorway": 0.15, "town": 0.05, "courtyard": 0.05, "car-park": 0.0}  # assumed
SCATTER = 0.25  # assumed: the variation of speed and of mass, where a rate is given
_SAMPLES = 2**16


class HitForces(NamedTuple):
    """A sample of hits: the force of each, and how many such hits there are in a year."""

    force: Array
    rate: Array

    def rate_above(self, capacity: Array) -> Array:
        """The hits a year whose force passes each capacity."""
        order = np.argsort(self.force)
        above = np.r_[np.cumsum(self.rate[order][::-1])[::-1], 0.0]
        return np.asarray(above[np.searchsorted(self.force[order], capacity, side="right")])


def _at_a_rate(member: Member, hits: Hits, rate: float, seed: int) -> HitForces:
    load = variants.transverse_of(member.scenario)
    scatters = [SCATTER if own is None else own for own in (hits.speed_scatter, hits.mass_scatter)]
    speed, mass = lognormal_factors(np.array(scatters), _SAMPLES, seed)
    if moving := load.striker or load.vehicle:
        force = hit_forces(member, load, speed * moving.velocity, mass * moving.mass)
    else:  # any other force goes with them as annex C's does
        force = nominal_force(member) * speed * np.sqrt(mass)
    return HitForces(force, np.full(_SAMPLES, rate / _SAMPLES))


def _from_traffic(member: Member, hits: Hits, road: str, seed: int) -> HitForces:
    laws = np.array([SPEEDS[road], BRAKING, CAR, LORRY, STIFFNESS, (1.0, 1.0)])
    *drawn, spare = laws[:, :1] * lognormal_factors(laws[:, 1] / laws[:, 0], _SAMPLES, seed)
    start, braking, car, lorry, stiffness = drawn
    rank = (stats.rankdata(spare) - 0.5) / _SAMPLES
    sine = np.sin(stats.rayleigh.ppf(rank, scale=MEAN_ANGLE / math.sqrt(math.pi / 2)))
    speed = np.sqrt(np.maximum((start / 3.6) ** 2 - 2 * braking * (hits.distance or 0.0) / sine, 0))
    # The stretch of road from which the column is hit. JCSS takes it at the mean angle, which gives more
    # hits where the column stands far from the road. The greater count holds.
    stretch = WIDTH / sine * (speed > 0)
    stretch *= max(WIDTH / math.sin(MEAN_ANGLE) * np.sum(speed > 0) / max(stretch.sum(), 1e-9), 1.0)
    rate = 365.25 * (hits.vehicles_a_day or 0) * LEAVES_THE_ROAD * stretch / _SAMPLES
    load, share = variants.transverse_of(member.scenario), hits.lorry_share
    share = LORRY_SHARES[road] if share is None else share
    # Cars or lorries crush as the scenario's vehicle does, if it is one. The others are annex C's.
    is_car = isinstance(load.vehicle, Vehicle) and load.vehicle.type == "car"
    cars = hit_forces(member, load, speed, car) if is_car else speed * np.sqrt(stiffness * car)
    lorries = hit_forces(member, load, speed, lorry) if load.truck else speed * np.sqrt(stiffness * lorry)
    return HitForces(np.r_[cars, lorries], np.r_[(1 - share) * rate, share * rate])


def sample_hits(member: Member, hits: Hits, seed: int) -> HitForces:
    """The hits that a column meets, at the given rate or from the traffic beside it."""
    if hits.rate is not None:
        return _at_a_rate(member, hits, hits.rate, seed)
    return _from_traffic(member, hits, str(hits.road), seed)


def yearly_probability(forces: HitForces, capacities: Array) -> tuple[Array, Array, Array]:
    """The probability of failure in each year and its 95 % band, from capacities (samples, years).

    Hits come at random times, and the column is taken to have stood until that year.
    """
    each = -np.expm1(-forces.rate_above(capacities))
    mean, error = each.mean(axis=0), 1.96 * each.std(axis=0) / math.sqrt(len(each))
    return mean, np.maximum(mean - error, 0), mean + error
