"""Measurements of impactsim alone."""

import json
import re
import subprocess
import sys
import tempfile
import time
import timeit
from typing import Any

import numba
import numpy as np
import psutil

import impactsim
from impactsim.base.law_names import law_named
from impactsim.fe.analysis.run import Run
from impactsim.fe.materials.calling import address_of
from impactsim.fe.model.build import build_model
from impactsim.fe.model.reinforcement import reinforce
from impactsim.fe.solver.assembly import solid_forces
from impactsim.fe.solver.system import System
from impactsim.structure.member import Member
from impactsim.structure.mesh.cage import build_cage
from impactsim.structure.mesh.grid import generate
from measure.pages import scenario


def nanoseconds(result: impactsim.Result) -> float:
    """For one element and one step, with everything that the run does between steps."""
    return 1e9 * result.solve_seconds / (result.elements * result.steps)


def packed_share() -> float:
    """Of the floating-point arithmetic in the element loop's x86 code."""
    run = Run(build_model(Member.of(scenario("prism"))))
    system = run.model.system
    arguments = system.solids, system.nodes, 0, run.stepper.scratch[0], 1.0, True
    signature = tuple(map(numba.typeof, arguments))
    loop: Any = solid_forces
    loop.compile(signature)
    kinds = re.findall(
        r"\bv?(?:add|sub|mul|div|sqrt|fn?m(?:add|sub)\d+)([ps])[sd]\b", loop.inspect_asm(signature)
    )
    return kinds.count("p") / len(kinds)


def _high_water() -> int:
    with open("/proc/self/status") as status:
        return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", status.read())[0])


def _measure(size: float, duration: float, frames: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:  # the baseline
        impactsim.simulate(scenario("intact", {"mesh.size": 0.2, "analysis.duration": 1e-3}), folder)
    changes = {
        "mesh": {"size": size, "graded": False},
        "loads.axial": 0,
        "loads.gravity": False,
        "analysis": {"duration": duration, "frames": frames},
    }
    case, before = scenario("intact", changes), psutil.Process().memory_info().rss
    with tempfile.TemporaryDirectory() as folder:
        result = impactsim.simulate(case, folder, threads=1)
    memory, member, started = _high_water() - before, Member.of(case), time.perf_counter()
    solid = generate(member)
    reinforce(member, solid.part(solid.centres[:, 1] > 0), build_cage(member, half=True), 0)
    meshing = time.perf_counter() - started
    return {
        "elements": result.elements,
        "steps": result.steps,
        "ns": nanoseconds(result),
        "memory": memory,
        "meshing": meshing,
    }


def in_fresh_process(size: float, duration: float, frames: int = 2) -> dict[str, float]:
    """Cost and peak memory of a whole run that writes its files. Linux only."""
    command = [sys.executable, "-m", "measure.speed", json.dumps([size, duration, frames])]
    return dict(json.loads(subprocess.run(command, capture_output=True, text=True, check=True).stdout))


if __name__ == "__main__":
    print(json.dumps(_measure(*json.loads(sys.argv[1]))))


def shares_of_a_run(case: impactsim.Scenario) -> list[float]:
    """The shares of a hit's time: the law beyond Hooke's, elements and nodes, bars, ties, and Python."""
    run, in_kernel = Run(build_model(Member.of(case)), stop="early"), []
    while run.preloading:
        run.advance()
    advance, started = run.stepper.advance, time.perf_counter()
    run.stepper.advance = lambda *given: in_kernel.append(timeit.timeit(lambda: advance(*given), number=1))
    run.finish()
    kernel = sum(in_kernel) / (time.perf_counter() - started)

    whole, state = run.stepper.system, {name: own.copy() for name, own in run.snapshot().items()}
    rule = whole.solids.rule._replace(law=address_of(law_named("elastic"), np.float32))
    elastic = whole._replace(solids=whole.solids._replace(rule=rule))
    no_bars = elastic._replace(bars=whole.bars._replace(joints=whole.bars.joints[:0]))
    bare = no_bars._replace(ties=whole.ties._replace(node=whole.ties.node[:0]))

    def seconds(system: System) -> float:
        run.restore(state)
        run.stepper.system = system
        return timeit.timeit(lambda: advance(run.phase.clock, np.zeros(200), np.ones(200)), number=1)

    times = np.min([[seconds(own) for own in (whole, elastic, no_bars, bare)] for _ in range(7)], axis=0)
    law, bars, ties = -np.diff(times)
    return [*(kernel * own / times[0] for own in (law, times[-1], bars, ties)), 1 - kernel]
