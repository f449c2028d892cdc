import os
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import dask
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from support import COARSE, COARSE_FLAGS, COMMAND, SCENARIOS, cli, example, load

from impactsim import InputError, limit_curves, simulate
from impactsim.base.workers import cluster_workers
from impactsim.capacity.search.bracket import Bracket
from impactsim.capacity.search.points import CurvePoint, LimitCurves
from impactsim.studies.curves.comparison import findings


def close(bracket, outcome):
    while (amplitude := bracket.next()) is not None:
        bracket.outcomes[amplitude] = outcome(amplitude)
    return bracket


@given(st.floats(1, 1e4), st.floats(0.005, 0.2))
def test_the_bracket_closes_round_the_capacity(capacity, tolerance):
    bracket = close(Bracket(100, tolerance), lambda amplitude: amplitude <= capacity)
    assert bracket.lower <= capacity < bracket.upper <= bracket.lower * (1 + tolerance)
    assert bracket.monotonic


def test_an_unreliable_trial_counts_as_neither():
    bracket = close(Bracket(100, 0.03), lambda amplitude: None if amplitude == 100 else amplitude <= 130)
    assert bracket.closed and bracket.lower <= 130 < bracket.upper
    hopeless = close(Bracket(100, 0.03), lambda amplitude: None)
    assert (hopeless.closed, hopeless.lower, hopeless.upper) == (False, 0, None)


def test_outcomes_that_are_not_monotonic_are_found_and_the_lower_counts():
    bracket = close(Bracket(100, 0.03), lambda amplitude: amplitude <= 101 and not 85 < amplitude < 95)
    assert not bracket.monotonic and bracket.lower <= 85


def test_a_lone_survivor_among_failures_is_not_the_capacity():
    bracket = close(Bracket(100, 0.03), lambda amplitude: amplitude <= 93 or amplitude == 100)
    assert not bracket.monotonic and 90 <= bracket.lower <= 93


def test_an_analytical_curve_above_the_3d_one_is_called_unsafe():
    points = [
        CurvePoint("analytical", "static", "intact", n * 1e5, p) for n, p in enumerate((90, 120, 130, 80))
    ]
    points += [CurvePoint("fe", "static", "intact", n, 100, 100, 100) for n in (0, 3e5)]
    (note,) = findings(LimitCurves(tuple(points), (), ()))
    assert "Unsafe" in note and "from N = 100 to 200 kN" in note


class Counting(ThreadPoolExecutor):
    def __init__(self, stop_after=None):
        super().__init__(1)
        self.count, self.stop_after = 0, stop_after

    def submit(self, *arguments):
        if self.count == self.stop_after:
            raise KeyboardInterrupt
        self.count += 1
        return super().submit(*arguments)


def test_a_search_goes_on_where_it_stopped_and_never_reuses_a_stale_trial(tmp_path):
    def search(executor, *changes, output=tmp_path):
        return limit_curves(
            example("intact", COARSE, {"mesh.size": 0.2}, *changes),
            output,
            methods=["fe"],
            axial=[1e6],
            executor=executor,
        )

    whole, rest, again, other = Counting(), Counting(), Counting(), Counting()
    expected = search(whole, output=None)
    with pytest.raises(KeyboardInterrupt):
        search(Counting(stop_after=4))
    assert search(rest) == expected and rest.count <= whole.count - 3
    assert search(again, {"title": "renamed"}) == expected and again.count == 0
    assert search(other, {"column.concrete.strength": 13e6}) != expected and other.count >= 6


def test_neither_a_short_duration_nor_a_short_push_changes_a_capacity(tmp_path):
    def curves(*changes):
        scenario = example("intact", COARSE, *changes)
        return limit_curves(scenario, tmp_path, methods=["fe"], axial=[1e6], tolerance=0.2, jobs=1)

    whole, cut = curves(), curves({"analysis.duration": 0.002, "loads.transverse.pulse.force": 7e5})
    assert cut.points == whole.points and cut.assessments[0].holds is False
    assert curves(load(push={"to": 0.002})).points[0].transverse == whole.points[0].transverse


def test_an_unreliable_search_gives_no_capacity_and_exits_3(tmp_path):
    flags = "--method", "fe", "--axial", "0", "--jobs", "1", "--set", "analysis.time_step_factor=1.5"
    done = cli("lcbc", SCENARIOS / "intact.yaml", "-o", tmp_path, *COARSE_FLAGS, *flags)
    assert done.returncode == 3 and "unreliable" in done.stdout
    assert "fe,dynamic,intact,0,," in (tmp_path / "lcbc.csv").read_text()


@pytest.mark.slow
def test_a_striker_is_searched_over_velocity(tmp_path):
    def scenario(velocity):
        return example("intact", {"mesh.size": 0.1}, load(striker={"mass": 1000, "velocity": velocity}))

    curves = limit_curves(scenario(2), tmp_path, axial=[1e6], jobs=1)
    point = curves.select("fe", "dynamic", "intact")[0]
    assert point.velocity < point.upper_velocity <= 1.03 * point.velocity
    assert [simulate(scenario(share * point.velocity)).verdict for share in (0.9, 1.1)] == [
        "survived",
        "failed",
    ]
    (item,) = curves.assessments
    assert item.margin == approx(point.velocity / 2 - 1)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


SEARCH = [
    "lcbc",
    str(SCENARIOS / "intact.yaml"),
    "--method",
    "fe",
    "--axial",
    "0",
    "--axial",
    "1000 kN",
    "--tolerance",
    "0.1",
    *COARSE_FLAGS,
]


@pytest.mark.slow
def test_dask_gives_the_local_curve_even_when_a_worker_is_killed(tmp_path):
    assert cli(*SEARCH, "-o", tmp_path / "local", "--jobs", 2).returncode == 0
    port, quiet = free_port(), {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": tmp_path}
    address, dask = f"tcp://127.0.0.1:{port}", [sys.executable, "-m", "dask"]
    loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    started = [subprocess.Popen([*dask, "scheduler", "--port", str(port), *loopback], **quiet)]
    started += [
        subprocess.Popen([*dask, "worker", address, "--nthreads", "1", "--no-nanny", *loopback], **quiet)
        for _ in range(2)
    ]
    try:
        from distributed import Client

        with Client(address, timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
        started.append(subprocess.Popen([*COMMAND, *SEARCH, "-o", "dask", "--scheduler", address], **quiet))
        deadline = time.monotonic() + 120
        while len(list(tmp_path.glob("dask/trials/*.json"))) < 2 and time.monotonic() < deadline:
            time.sleep(0.02)
        assert started[-1].poll() is None
        started[1].kill()
        assert started[-1].wait(180) == 0
    finally:
        for process in started:
            process.kill()
            process.wait()
    assert (tmp_path / "dask/lcbc.csv").read_bytes() == (tmp_path / "local/lcbc.csv").read_bytes()

    trials = sorted(tmp_path.glob("dask/trials/*"))
    done = cli(*SEARCH, "-o", tmp_path / "dask", "--scheduler", address, timeout=60)
    assert (
        done.returncode == 2 and "no Dask scheduler answers" in done.stderr and "Traceback" not in done.stderr
    )
    assert sorted(tmp_path.glob("dask/trials/*")) == trials


def test_a_worker_that_dask_loses_is_no_traceback():
    from distributed import LocalCluster

    with dask.config.set({"distributed.scheduler.allowed-failures": 0}):
        cluster = LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None, silence_logs=100)
    lost = pytest.raises(InputError, match="workers died")
    with cluster, lost, cluster_workers(cluster.scheduler_address, print) as workers:
        workers.submit(os._exit, 1).result()
