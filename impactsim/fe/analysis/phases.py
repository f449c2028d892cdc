"""A phase says how to load and damp the model, and when it is over. Here are those that end at rest."""

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from impactsim.base.arrays import Array
from impactsim.base.verdicts import Verdict
from impactsim.fe.analysis.condition import bearing_left
from impactsim.fe.analysis.history import History
from impactsim.fe.analysis.inertia import Inertia, knots_of
from impactsim.fe.model.build import Model, transverse_load
from impactsim.fe.model.parts import force_load
from impactsim.fe.model.support_plates import restrain
from impactsim.fe.solver.damping import rayleigh_clock
from impactsim.fe.solver.system import Clock, Crush, Dof, Drive, Gauge, Load, Plates, System

NOISE_DAMPING = 0.05  # at the mesh's highest frequency, in the static phases


class Phase(ABC):
    """One stage of a run, with its own load, supports and damping. Times count from its start."""

    name: str
    clock: Clock
    interval: float  # between recorded rows
    planned: float  # expected duration
    is_loading = True  # whether it is one of those whose response is reported
    is_hit = False  # only then do the masses on the top and the supports count
    is_sideways_push = False
    has_jackets = True  # they are built once the preload is over
    has_steady_axial_load = True
    moves_to_the_core = True  # whether its load does, once the concrete under it has eroded
    on_failure = Verdict.FAILED

    def __init__(self, model: Model, inertia: Inertia) -> None:
        self.model, self.member, self.period = model, model.member, model.line.period
        self.load: Load = model.system.load
        self.inertia = inertia
        self.plates = self._restrained(preloaded=self.has_jackets)
        self.clock = self._scaled(rayleigh_clock(NOISE_DAMPING, 0.0, inertia.highest, inertia.highest))

    def _scaled(self, clock: Clock) -> Clock:
        factor = self.model.member.scenario.analysis.time_step_factor
        return clock._replace(step=clock.step * factor, local=self.inertia.local)

    @cached_property
    def _supported(self) -> System:
        model = self.model
        unjacketed = {} if self.has_jackets else model.before_jackets
        system = model.system._replace(plates=self.plates, **unjacketed)
        if self.inertia.local == 1:
            return system
        return system._replace(knots=knots_of(model, system.nodes, self.plates, half=model.copies == 2))

    @property
    def system(self) -> System:
        """The model's, with this phase's load and supports. Jackets join in once the preload is over."""
        return self._supported._replace(load=self.load)

    def _restrained(self, preloaded: bool) -> Plates:
        model, inertia = self.model, self.inertia
        top_mass = (model.member.column.top_mass or 0.0) if self.is_hit else 0.0
        supports = [own._replace(mass=own.mass * self.is_hit) for own in model.member.supports]
        return restrain(
            model.system.plates,
            supports,
            model.copies,
            inertia.highest,
            inertia.unscaled,
            preloaded,
            top_mass,
        )

    def begin(self) -> None:
        """Prepare the model for this phase. Called once, and not again on resuming."""
        self.plates.velocity[self.plates.mobility == 0] = 0
        gauges, contact = self.load.gauges, self.load.gauges[Gauge.CONTACT_ENERGY]
        gauges[:] = self.model.system.nodes.applied[0] = 0
        gauges[[Gauge.CONTACT_ENERGY, Gauge.EARLIER_CONTACT]] = contact

    def is_complete(self, history: History, start: float, time: float) -> bool:
        """Whether the outcome was known when the phase ended."""
        return True

    def end(self) -> None:  # noqa: B027 - most phases leave nothing to do
        """Hand the model over to the next phase."""

    @property
    @abstractmethod
    def deadline(self) -> float:
        """The time by which it must be over."""

    def carry_on(self, moved: Array, time: float) -> None:
        """Make ready for the next steps, at the same force. `follow_erosion` has `moved` the load so far."""
        self.driven[:] += moved

    def follow_erosion(self) -> Array:
        """Move the load to the core, where the concrete under it has eroded.

        Returns how far that has moved each of the points in `driven`.
        """
        model, before = self.model, self.travelled
        first = transverse_load(self.member, model.solid, model.zones, model.positions, model.copies)[0]
        weights = np.zeros((len(first.shares), len(model.solid.nodes)))
        weights[:, first.node] = first.shares
        for own, member in zip(weights, self.member.under_each_part, strict=True):
            if (left := bearing_left(model, member, np.flatnonzero(own))) is not None:
                own[:] = left
        if not np.array_equal(weights[:, first.node], first.shares):
            moved = force_load(weights)
            model.system.nodes.applied[0] = 0
            self.load = self.load._replace(node=moved.node, weight=moved.weight, shares=moved.shares)
        return np.asarray(self.travelled - before)

    @property
    def travelled(self) -> Array:
        """The mean displacement of the loaded nodes; under a vehicle, of those under each of its masses."""
        return np.asarray(
            self.load.shares @ self.model.system.nodes.displacement[self.load.axis, self.load.node]
        )

    @property
    def driven(self) -> Array:
        """A view of where a push starts, or where the front of each moving mass stands."""
        if self.load.drive == Drive.VEHICLE:
            return self.load.deepest[Crush.POSITION :: Crush.COUNT]
        return self.load.gauges[Gauge.POSITION : Gauge.POSITION + 1]

    def clock_now(self, history: History, start: float) -> Clock:
        """The time step and the damping for the next steps."""
        return self.clock

    def signal(self, times: Array) -> Array:
        """The transverse force, or the position of a push, at each time."""
        return np.zeros(len(times))

    def ramp(self, times: Array) -> Array:
        """The share of the axial load and of gravity that acts at each time."""
        return np.ones(len(times))

    @abstractmethod
    def is_over(self, history: History, start: float, time: float) -> bool:
        """Whether the phase has run its course."""

    def energy_given(self) -> float | None:
        """The energy that a moving mass has given up, or None if there is none."""
        return None

    def axial_load_alone(self, history: History, start: float) -> float | None:
        """The axial load that has been reached, if nothing else acts. It says whether the member buckled."""
        return None

    def peak_force(self, history: History, start: float, time: float) -> float:
        """The largest force that the load has had."""
        return float(np.abs(history.between("force_N", start)).max(initial=0))

    def settled(self, history: History, start: float, time: float) -> tuple[float | None, float | None]:
        """The displacements under the load and after it, where they were watched for long enough."""
        return None, None

    def collapsed(self, history: History, start: float) -> bool:
        """Whether the member's resistance has fallen so far that it counts as failed."""
        return False


def _smooth_step(x: Array) -> Array:
    x = np.clip(x, 0, 1)
    return np.asarray(x * x * (3 - 2 * x))


def axial_period(model: Model, top_mass: float = 0.0) -> float:
    """The period of the member's first axial vibration."""
    member, concrete = model.member, model.member.column.concrete
    own = 4 * member.length * math.sqrt(concrete.density / concrete.modulus)
    flexibility = 1 / (member.supports[0].axial or math.inf)
    mass = concrete.density * member.area * member.length
    sprung = (mass + top_mass) * flexibility + top_mass * member.length / (concrete.modulus * member.area)
    return math.hypot(own, 2 * math.pi * math.sqrt(sprung))


class Preload(Phase):
    """Ramps the axial load and gravity up, then relaxes under near-critical damping."""

    name = "preload"
    is_loading = has_jackets = has_steady_axial_load = moves_to_the_core = False
    on_failure = Verdict.FAILED_UNDER_PRELOAD

    def __init__(self, model: Model, inertia: Inertia) -> None:
        super().__init__(model, inertia)
        self.load = self.load._replace(drive=int(Drive.FORCE), weight=0 * self.load.weight)
        self.period = max(self.period, axial_period(model))
        self.clock = self.clock._replace(alpha=1.4 * 2 * math.pi / self.period)
        self.rise = max(1.5 * self.period, 6 * axial_period(model))
        self.interval = self.period / 16
        self.planned = self.rise + 2 * self.period

    @property
    def deadline(self) -> float:
        return self.rise + 200 * self.period

    def ramp(self, times: Array) -> Array:
        return _smooth_step(times / self.rise)

    def axial_load_alone(self, history: History, start: float) -> float | None:
        return self.member.scenario.loads.axial

    def end(self) -> None:
        """Axial springs above the lowest support are attached where the preload has left the member."""
        self.plates.anchor[1:, Dof.Z] = self.plates.position[1:, Dof.Z]

    def is_over(self, history: History, start: float, time: float) -> bool:
        if time < self.rise + self.period / 2:
            return False
        recent = start + time - self.period / 2
        still = history.between("kinetic_J", recent).max() <= 1e-6 * history["external_J"][-1]
        drift = np.ptp(history.between("deflection_m", recent))
        return bool(still and drift <= 1e-3 * history["deflection_m"][-1] + 1e-8 * self.model.member.length)


class Settling(Preload):
    """Brings a struck member to rest under its axial load."""

    name = "settling"
    has_jackets, on_failure = True, Verdict.FAILED

    def __init__(self, model: Model, inertia: Inertia) -> None:
        super().__init__(model, inertia)
        self.load, self.rise = force_load(np.zeros(1))._replace(gauges=self.load.gauges), self.period
        self.planned = 6 * self.period

    def axial_load_alone(self, history: History, start: float) -> float | None:
        return None

    def ramp(self, times: Array) -> Array:
        return np.ones(len(times))

    def is_over(self, history: History, start: float, time: float) -> bool:
        return time >= self.planned

    def end(self) -> None:
        """The axial springs stay where they were attached."""
