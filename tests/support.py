"""Scenarios and shortcuts that the tests share."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import impactsim
from impactsim.fe.analysis.run import Run
from impactsim.fe.model.build import build_model
from impactsim.structure.member import Member

ROOT = Path(__file__).parents[1]
SCENARIOS = ROOT / "scenarios"
COMMAND = [sys.executable, "-m", "impactsim"]
# The paper's column on a mesh so coarse that a run takes a moment.
COARSE = {"mesh.size": 0.1, "loads.transverse.pulse.duration": 0.03}
COARSE_FLAGS = ["--set", "mesh.size=100 mm", "--set", "loads.transverse.pulse.duration=30 ms"]
KNOWN_MISS = pytest.mark.xfail(reason="a known miss: see docs/validation.md", raises=AssertionError)


def example(name, *changes):
    return impactsim.load_scenario(
        SCENARIOS / f"{name}.yaml", {k: v for change in changes for k, v in change.items()}
    )


def load(**kind):
    """Overrides that replace the transverse load at mid-height."""
    return {"loads.transverse": {"at": 2.0, **kind}}


def force(newtons):
    return {"loads.transverse.pulse.force": newtons}


def start(scenario, **options):
    return Run(build_model(Member.of(scenario)), **options)


def cli(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, check=False, **options
    )


def slow(*values):
    """A case of a parametrised test that is too long for CI."""
    return pytest.param(*values, marks=pytest.mark.slow)


def needs(program):
    """Skips where the program is missing, except in CI, which installs it."""
    return pytest.mark.skipif(
        not shutil.which(program) and not os.environ.get("CI"), reason=f"{program} is not installed"
    )
