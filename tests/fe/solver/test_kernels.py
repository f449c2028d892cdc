import platform
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from llvmlite.binding import get_host_cpu_features
from measure.speed import packed_share
from support import ROOT, SCENARIOS, cli, example, force, start

import impactsim
from impactsim.fe.model import knots
from impactsim.fe.simd.compiler import KERNEL_PACKAGES, source_digest
from impactsim.fe.simd.lanes import WIDTH
from impactsim.fe.solver.packing import pack_elements
from impactsim.fe.solver.team import Team
from impactsim.structure.member import Member
from impactsim.structure.mesh.grid import generate

on_x86 = pytest.mark.skipif(platform.machine() not in ("x86_64", "AMD64"), reason="reads x86 instructions")


def test_threads_do_not_change_the_result():
    scenario = example(
        "corroded",
        force(250e3),
        {"mesh.size": 0.034, "analysis.duration": 0.008, "loads.gravity": False, "loads.axial": 0},
    )
    results = [impactsim.simulate(scenario, threads=count) for count in (1, 2, 3)]
    assert [result.threads for result in results] == [1, 2, 3]
    for name, values in results[0].history.items():
        assert all(np.array_equal(values, result.history[name]) for result in results[1:])
    steady, changing = start(scenario), start(scenario, threads=2)
    changing.stepper.team.flexible = True
    assert np.array_equal(steady.finish().history.rows, changing.finish().history.rows)


def test_blocks_of_nodes_change_only_the_rounding_and_threads_nothing(monkeypatch):
    """The preload has scaled mass, so its sums for the knots are taken block by block."""
    scenario = example("corroded", force(50e3), {"mesh.size": 0.05, "analysis.duration": 0.001})
    whole = start(scenario).finish().history
    monkeypatch.setattr(knots, "_MANY_NODES", 0)
    runs = [start(scenario, threads=count).finish() for count in (1, 2)]
    assert [(run.stepper.threads, len(run.stepper.system.knots.sums)) for run in runs] == [
        (count, 12) for count in (1, 2)
    ]
    assert all(np.array_equal(run.history.rows, runs[0].history.rows) for run in runs[1:])
    for name in ("shortening_m", "axial_reaction_N", "external_J"):
        assert runs[0].history[name][-1] == pytest.approx(whole[name][-1], rel=1e-3)


def test_a_team_gives_way_to_one_thread_while_the_machine_is_busy():
    team = Team(4)
    team.flexible = True
    for pace, faster in ((0.3, 4), (2.0, 1), (0.3, 4)):
        chosen = []
        for _ in range(200):
            chosen.append(team.choose())
            team.took(chosen[-1], pace if chosen[-1] == 4 else 1.0)
        assert chosen[100:].count(faster) >= 95


@on_x86
@pytest.mark.slow
def test_the_element_loop_is_packed():
    assert packed_share() > 0.95


@pytest.mark.skipif(
    not get_host_cpu_features().get("avx512f"), reason="every other test already runs without AVX-512"
)
@pytest.mark.slow
def test_a_cpu_without_avx512_gives_the_same_answer(tmp_path, monkeypatch):
    changes = {"loads.transverse.pulse.force": "250 kN", "analysis.duration": "15 ms", "mesh.size": "100 mm"}
    native = impactsim.simulate(example("intact", changes))
    monkeypatch.setenv("NUMBA_CPU_NAME", "haswell")
    monkeypatch.setenv("NUMBA_CPU_FEATURES", "+avx2,+fma")
    monkeypatch.setenv("IMPACTSIM_CACHE", str(tmp_path / "cache"))
    flags = [part for key, value in changes.items() for part in ("--set", f"{key}={value}")]
    assert "Compiling" in cli("run", SCENARIOS / "intact.yaml", "-o", tmp_path / "out", *flags).stderr
    assert impactsim.load_result(tmp_path / "out").peak_displacement == pytest.approx(
        native.peak_displacement, rel=2e-3
    )


def test_the_cache_key_follows_every_kernel_file(tmp_path):
    shutil.copytree(ROOT / "impactsim", tmp_path / "copy")
    before = source_digest(tmp_path / "copy")
    with Path(tmp_path, "copy", "fe/materials", "rates.py").open("a") as file:
        file.write("# changed\n")
    assert source_digest(tmp_path / "copy") != before
    compiled = [
        p
        for p in (ROOT / "impactsim").rglob("*.py")
        if re.search(r"^@(formula|inline|routine|kernel)", p.read_text(), re.M)
    ]
    assert {f"fe/{path.parent.name}" for path in compiled} <= {
        *KERNEL_PACKAGES,
        "fe/laws",
    }  # each law has its own key


@given(st.integers(0, 1000), st.floats(0.3, 1), st.booleans())
def test_packing_keeps_every_element_and_separates_the_slabs(seed, kept, shuffle):
    rng, solid = np.random.default_rng(seed), generate(Member.of(example("prism")))
    solid = solid.part(rng.random(len(solid.cells)) < kept)
    cells = rng.permutation(len(solid.nodes))[solid.cells] if shuffle else solid.cells
    packing = pack_elements(cells)
    nodes = packing.starts[:, :, None] + np.arange(WIDTH)
    tabled = packing.starts[:, 0] < 0
    nodes[tabled] = packing.tables[-1 - packing.starts[tabled, 0]]
    assert len(set(packing.slot)) == len(cells)
    assert np.array_equal(nodes[packing.slot // WIDTH, :, packing.slot % WIDTH], cells)
    touched = [set(nodes[a:b].ravel()) for a, b in zip(packing.slabs, packing.slabs[1:], strict=False)]
    assert not any(
        touched[i] & touched[j] for i in range(len(touched)) for j in range(i + 2, len(touched), 2)
    )
