"""Drives the compiled loop from Python, on one thread or several."""

import gc
import math
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal

from impactsim.base.arrays import Array
from impactsim.base.progress import Progress
from impactsim.fe.simd.compiler import is_cached
from impactsim.fe.simd.lanes import WIDTH
from impactsim.fe.simd.memory import aligned_zeros
from impactsim.fe.solver.stepping import new_counters, take_steps
from impactsim.fe.solver.system import Clock, Drive, System
from impactsim.fe.solver.team import Team

_LANCZOS_STEPS = 40
_EXHAUSTED = 0.01  # a new vector this small is rounding: a tiny mesh has no more frequencies
_PROBE = 1e-9  # m: small enough to be linear


def announce_compiling(progress: Progress) -> bool:
    """Say so, if the next Stepper will have to compile."""
    if is_cached(take_steps):
        return False
    progress("Compiling the solver. This takes under a minute, and happens only once.", None)
    return True


def history_arrays(system: System) -> dict[str, Array]:
    """Every array that a step changes, by name."""
    changing = {
        "nodes": ("applied", "displacement", "velocity", "last_force"),
        "solids": ("state", "account"),
        "bars": ("state",),
        "ties": ("released", "slip", "largest_slip", "force", "dissipated"),
        "plates": ("anchor", "position", "velocity", "impulse", "kinetic", "stored", "damped"),
        "load": ("gauges", "deepest"),
    }
    found = {
        f"{part}.{name}": getattr(getattr(system, part), name)
        for part, names in changing.items()
        for name in names
    }
    return {**found, "tally": system.tally}


class Stepper:
    """The driver of the compiled time loop, on one thread or several."""

    def __init__(self, system: System, threads: int = 1) -> None:
        self.system = system
        self.threads = max(min(threads, len(system.tally) // 2), 1)
        self.team = Team(self.threads)
        self._pool = ThreadPoolExecutor(self.threads) if self.threads > 1 else None
        self.scratch = [
            (
                np.arange(8) * WIDTH,
                aligned_zeros((3, 8 * WIDTH), np.float64),
                aligned_zeros((3, 8 * WIDTH), system.nodes.force.dtype),
            )
            for _ in range(self.threads)
        ]
        self._counter = new_counters(self.threads, len(system.tally))
        collecting = gc.isenabled()
        gc.disable()  # compiling makes millions of small objects, and collecting them would slow it
        try:
            self.advance(Clock(1.0, 0.0, 0.0, 0.0), np.zeros(0), np.zeros(0))
        finally:
            if collecting:
                gc.enable()

    def advance(self, clock: Clock, signal: Array, ramp: Array) -> None:
        """Take one step for each value of `signal`."""
        threads, started = self.team.choose() if len(signal) else 1, time.perf_counter()

        def work(thread: int) -> None:
            team = thread, threads
            take_steps(self.system, clock, signal, ramp, team, self._counter, self.scratch[thread])

        if self._pool is None or threads == 1:
            work(0)
        else:
            # The whole team runs in the pool: Ctrl-C here must not leave anyone waiting at a barrier.
            for task in [self._pool.submit(work, thread) for thread in range(threads)]:
                task.result()
        if len(signal) > 1:
            self.team.took(threads, (time.perf_counter() - started) / len(signal))

    def highest_frequency(self, system: System | None = None, local: float = 1.0) -> float:
        """The highest frequency of a system without plates in rad/s, by Lanczos iteration.

        It is the stepper's own unless one is given, and is left at rest. `local` is as in `Clock`.
        """
        own, probed = self.system, system or self.system
        self.system = probed._replace(load=probed.load._replace(drive=int(Drive.FORCE)))
        nodes, applied = probed.nodes, probed.nodes.applied.copy()
        nodes.applied[:] = 0
        noise = np.random.default_rng(0).standard_normal(nodes.force.shape, np.float32) * (nodes.mobility > 0)
        # Each vector is a force and its acceleration, since scaled masses are known only by their inverse.
        vector = self._restoring(noise, local)
        vector /= math.sqrt(_product(vector[0], vector[1]))
        before, diagonal, beside = 0.0 * vector, [], [0.0]
        for _ in range(min(_LANCZOS_STEPS, int(np.count_nonzero(nodes.mass)))):
            image = self._restoring(vector[1], local)
            diagonal.append(_product(image[0], vector[1]))
            image -= diagonal[-1] * vector + beside[-1] * before
            beside.append(math.sqrt(max(_product(image[0], image[1]), 0.0)))
            if beside[-1] < _EXHAUSTED * max(diagonal):
                break
            before, vector = vector, image / beside[-1]
        for array in (*history_arrays(self.system).values(), nodes.carried):
            array[:] = 0
        self.system, nodes.applied[:] = own, applied
        return float(np.sqrt(eigvalsh_tridiagonal(np.array(diagonal), np.array(beside[1:-1]))[-1]))

    def _restoring(self, displacement: Array, local: float) -> Array:
        """The elastic forces at a displacement, and the accelerations that they would give."""
        nodes, size = self.system.nodes, _PROBE / float(np.abs(displacement).max())
        nodes.displacement[:], nodes.velocity[:] = size * displacement, 0
        self.advance(Clock(1.0, 0.0, 0.0, 0.0, local), np.zeros(1), np.zeros(1))
        return np.stack([nodes.last_force / size, -nodes.velocity / size])


def _product(first: Array, second: Array) -> float:
    return float(np.sum(first * second, dtype=float))
