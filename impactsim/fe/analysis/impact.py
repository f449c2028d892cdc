"""The phase in which the member is hit, and swings."""

import math

import numpy as np

from impactsim.base.arrays import Array
from impactsim.fe.analysis.history import History, settled_value, turning_points
from impactsim.fe.analysis.inertia import Inertia, is_long_hit
from impactsim.fe.analysis.phases import Phase, axial_period
from impactsim.fe.analysis.stop import Stop
from impactsim.fe.model.build import Model, transverse_load
from impactsim.fe.solver.damping import rayleigh_clock
from impactsim.fe.solver.energy import INTERNAL
from impactsim.fe.solver.system import Clock, Crush, Drive, Gauge
from impactsim.scenario.schema import Vehicle
from impactsim.scenario.truck import bodies_of
from impactsim.structure.member import Member
from impactsim.structure.pulses import force_history

FREE_PERIODS = 7  # watched after the load has gone
QUIET_PERIODS = 2.5  # without a new extreme, after which the damage has stopped growing
EARLY_PERIODS = 1.2  # likewise for a trial that only steers a search, whose result is then confirmed
_MOST_ROWS = 20_000


def _braking_time(vehicle: Vehicle) -> float:
    """About as long as a vehicle would take to stop on its first curve, and its loose parts to arrive."""
    bodies = bodies_of(vehicle)
    crush = bodies[0].curve.continued().crush_after(0.5 * vehicle.mass * vehicle.velocity**2)
    way = 2 * float(crush) + max(body.setback * (not body.held_by) for body in bodies)
    return way / vehicle.velocity if vehicle.velocity else 0.0


class Impact(Phase):
    """The hit, and the free swings after it."""

    name = "impact"
    is_hit = True

    def __init__(self, model: Model, inertia: Inertia, stop: Stop, member: Member) -> None:
        """`member` bears this phase's load, which may be an earlier hit."""
        analysis, load = member.scenario.analysis, member.scenario.loads.transverse
        assert load is not None
        super().__init__(model, inertia if is_long_hit(member) else inertia.true())
        highest = self.inertia.highest
        own, contact = transverse_load(member, model.solid, model.zones, model.positions, model.copies)
        self.member, self.load = member, own._replace(gauges=self.load.gauges)
        self.moves_to_the_core = not load.striker  # a striker bears on whatever it meets
        self.quick = analysis.search == "quick"
        self.striker, self.duration, self.stop = load.moving_mass, analysis.duration, stop
        second = 2 * math.pi * analysis.damping_frequency if analysis.damping_frequency else highest
        top_mass = model.member.column.top_mass or 0.0
        first = model.line.frequency(model.member.swaying_masses)
        highest = math.hypot(highest, contact)
        self.period = max(2 * math.pi / first, axial_period(model, top_mass) / 2 if top_mass else 0.0)
        clock = self._scaled(rayleigh_clock(analysis.damping, first, second, highest))
        self.clock = clock._replace(rate_scale=1 / clock.step if analysis.rate_effects else 0.0)
        if self.striker:
            self.load_end, self.last_rise = 3 * self.period, 0.0
            self.load_end += _braking_time(load.crushing) if load.crushing else 0.0
        else:
            self.times, self.forces = force_history(load, self.period)
            areas = np.diff(self.times) * (self.forces[1:] + self.forces[:-1]) / 2
            self.impulses = np.concatenate([[0], np.cumsum(areas)])
            rises = np.flatnonzero((np.diff(self.forces, prepend=0) > 0) | (self.forces < 0))
            self.load_end = float(self.times[-1])
            self.last_rise = float(self.times[rises[-1]]) if len(rises) else 0.0
        self.planned = self.duration or self.load_end + FREE_PERIODS * self.period
        # In a period. Contact is brief. Otherwise 32 miss a peak by 0.5 % at most.
        rows = 100 if load.striker else 32 if member.column.concrete.can_fail else 50
        self.interval = max(
            min(min(self.period, 4 * model.line.period) / rows, self.planned / 25), self.planned / _MOST_ROWS
        )

    @property
    def deadline(self) -> float:
        braking = 3 if isinstance(self.striker, Vehicle) else 1
        return self.duration or braking * self.planned + 300 * self.period

    def begin(self) -> None:
        super().begin()
        if isinstance(self.striker, Vehicle):
            self.driven[:] = self.travelled - [body.setback for body in bodies_of(self.striker)]
        elif self.striker:
            self.driven[:] = (self.load.gap + self.model.system.nodes.displacement[0, self.load.node]).min()
        self._speeds[:] = self.striker.velocity if self.striker else 0.0

    @property
    def _speeds(self) -> Array:
        """A view of the speed of each moving mass."""
        if self.load.drive == Drive.VEHICLE:
            return self.load.deepest[Crush.VELOCITY :: Crush.COUNT]
        return self.load.gauges[Gauge.VELOCITY : Gauge.VELOCITY + 1]

    def clock_now(self, history: History, start: float) -> Clock:
        """The mass term follows the first frequency down as the member cracks and yields.

        Left at its elastic value it would brake plastic motion, and flatter the member. The
        stiffness is read from the work done on the member up to its largest displacement.
        """
        if not self.clock.alpha:
            return self.clock
        moved = history.between("displacement_m", start - 1e-12)
        furthest, first = int(np.abs(moved - moved[0]).argmax()), history.count - len(moved)
        before, after = history.row(first), history.row(first + furthest)
        work = sum(after[f"{name}_J"] - before[f"{name}_J"] for name in INTERNAL)
        work -= after["axial_work_J"] - before["axial_work_J"]
        elastic = 0.5 * self.model.line.stiffness * (after["displacement_m"] - before["displacement_m"]) ** 2
        left = min(max(work / elastic, 0.01), 1.0) if elastic > 0 else 1.0
        return self.clock._replace(alpha=self.clock.alpha * math.sqrt(left))

    def _impulse(self, times: Array) -> Array:
        times = times.clip(self.times[0], self.times[-1])
        row = self.times[1:-1].searchsorted(times, side="right")
        into, length = times - self.times[row], np.maximum(self.times[row + 1] - self.times[row], 1e-30)
        rise = (self.forces[row + 1] - self.forces[row]) * into / length
        return np.asarray(self.impulses[row] + into * (self.forces[row] + rise / 2))

    def signal(self, times: Array) -> Array:
        """The mean force over each step, so that even the shortest pulse keeps its impulse."""
        if self.striker:
            return np.zeros(len(times))
        half = self.clock.step / 2
        gained = np.diff(self._impulse(np.append(times - half, times[-1] + half)))
        return np.asarray(gained / (2 * half * self.model.copies))

    def unloaded_at(self, history: History, start: float) -> float:
        """When the load last acted; infinite while the striker may still strike again."""
        if self.striker is None:
            return self.load_end
        if self._speeds.max() > 0.05 * self.striker.velocity:
            return math.inf
        touching = history.between("time_s", start)[history.between("force_N", start) > 0]
        return float(touching[-1] - start) if len(touching) else 0.0

    def is_growing(self, history: History, start: float, since: float) -> bool:
        """Whether any measure of damage has passed its earlier extreme."""
        floor = 1e-6 * self.model.member.length
        return any(
            history.between(name, start + since).max()
            > 1.002 * history.between(name, start - 1e-12, start + since).max(initial=0) + floor * slack
            for name, slack in (("deflection_m", 1), ("slip_m", 10), ("shortening_m", 10))
        )

    def is_over(self, history: History, start: float, time: float) -> bool:
        since = time - (EARLY_PERIODS if self.stop == "early" and self.quick else QUIET_PERIODS) * self.period
        if self.stop != "settled" and since > self.last_rise and not self.is_growing(history, start, since):
            unloaded = self.unloaded_at(history, start)
            if unloaded < (math.inf if self.stop == "early" else since):
                return True
        if self.duration:
            return time >= self.duration - self.clock.step / 2
        free = time - self.unloaded_at(history, start)
        if free < FREE_PERIODS * self.period or self.is_growing(history, start, since):
            return False
        return free >= 3 * FREE_PERIODS * self.period or len(self.swings(history, start)) >= 4

    def swings(self, history: History, start: float) -> Array:
        """The displacements at which the free member has turned. Once cracked, it swings far more slowly."""
        moved = history.between("displacement_m", start + self.unloaded_at(history, start))
        return np.asarray(moved[turning_points(moved, 0.002 * np.abs(moved).max(initial=0))])

    def energy_given(self) -> float | None:
        if self.striker is None:
            return None
        gauges, brought = self.load.gauges, 0.5 * self.load.mass * self.striker.velocity**2
        return float(brought - gauges[Gauge.KINETIC_ENERGY] + gauges[Gauge.FALL_WORK])

    def peak_force(self, history: History, start: float, time: float) -> float:
        if self.striker:
            return super().peak_force(history, start, time)
        return float(np.abs(np.interp(np.minimum(self.times, time), self.times, self.forces, left=0)).max())

    def settled(self, history: History, start: float, time: float) -> tuple[float | None, float | None]:
        loaded, residual, held = None, None, min(self.load_end, time)
        if not self.striker and np.ptp(self.forces) == 0 and held >= 2 * self.period:
            loaded = settled_value(history.between("displacement_m", start + 0.3 * held, start + held))
        free = time - self.unloaded_at(history, start)
        if free >= 2 * self.period:
            turns = self.swings(history, start)[1:]
            if len(turns) >= 3:
                residual = float(turns[-3:] @ [0.25, 0.5, 0.25])
            else:
                since = start + time - min(free, 6 * self.period)
                residual = settled_value(history.between("displacement_m", since))
        return loaded, residual

    def is_complete(self, history: History, start: float, time: float) -> bool:
        """The load must be over, and the damage must have stopped growing."""
        if not self.duration or time < self.duration - self.clock.step:
            return True
        since = time - self.period * (1 if self.member.column.concrete.can_fail else 0.15)
        over = self.unloaded_at(history, start) <= time + self.clock.step
        return over and since > self.last_rise and not self.is_growing(history, start, since)
