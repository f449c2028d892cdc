"""The installed package, and the layering that docs/architecture.md describes."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from functools import partial

import pytest
from support import COARSE_FLAGS, ROOT, needs


def imports_of(folder):
    text = "".join(path.read_text() for path in (ROOT / "impactsim" / folder).rglob("*.py"))
    return set(re.findall(r"from impactsim\.([\w.]+) import", text))


def test_imports_follow_the_architecture_page():
    table = re.findall(
        r"^\| `(\w+)/` \|.*\| ([\w, ]*) ?\|$", (ROOT / "docs/architecture.md").read_text(), re.M
    )
    stated = {name: set(re.findall(r"\w+", uses)) for name, uses in table}
    packages = [path.parent.name for path in (ROOT / "impactsim").glob("*/__init__.py")]
    assert {name: {used.split(".")[0] for used in imports_of(name)} - {name} for name in packages} == stated
    order = list(stated)
    assert all(order.index(used) < order.index(name) for name in order for used in stated[name])


def test_the_3d_model_is_layered_and_its_solver_knows_no_scenario():
    layers = ["simd", "materials", "laws", "elements", "solver", "model", "analysis"]
    for index, layer in enumerate(layers):
        later = [f"fe.{name}" for name in layers[index + 1 :]] + (["scenario"] if index < 5 else [])
        assert not [used for used in imports_of(f"fe/{layer}") if used.startswith(tuple(later))]


def call(*command, **options):
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True, **options)


def install(place, what):
    """Returns the new environment's packages. Dependencies are borrowed, to spare the download."""
    venv.create(place)
    call(sys.executable, "-m", "pip", "--python", place / "bin/python", "install", "--no-deps", what)
    (packages,) = place.glob("lib/*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return packages


def sources(packages):
    paths = (path for path in (packages / "impactsim").rglob("*.*") if path.suffix != ".pyc")
    return {path.relative_to(packages): path.read_bytes() for path in paths}


def wheel_of_a_copy(tmp_path):
    """Returns the packages of an environment in which the wheel is installed."""
    copy = tmp_path / "source"
    shutil.copytree(ROOT / "impactsim", copy / "impactsim", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, copy)
    call(sys.executable, "-m", "pip", "wheel", "--no-deps", "-w", tmp_path, copy)
    return install(tmp_path / "wheel", next(tmp_path.glob("*.whl")))


def test_the_wheel_holds_every_file(tmp_path):
    assert sources(wheel_of_a_copy(tmp_path)) == sources(ROOT)


@pytest.mark.slow
@needs("git")
def test_installed_outside_the_checkout_and_read_only(tmp_path):
    packages, copy = wheel_of_a_copy(tmp_path), tmp_path / "source"
    author = "-c", "user.name=test", "-c", "user.email=test@example.org"
    for step in (
        ["init"],
        ["add", "impactsim", "pyproject.toml", "README.md"],
        [*author, "commit", "-m", "Copy"],
    ):
        call("git", *step, cwd=copy)
    # The same files from both, so the solver need only be compiled for one.
    assert sources(install(tmp_path / "git", f"git+{copy.as_uri()}")) == sources(packages)

    clean = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
    run = partial(call, cwd=tmp_path, env=clean | {"IMPACTSIM_CACHE": str(tmp_path / "cache")})
    run(tmp_path / "git/bin/impactsim", "init", "--example", "intact")
    call("chmod", "-R", "a-w", packages)
    before, command = sorted(packages.rglob("*")), tmp_path / "wheel/bin/impactsim"
    try:
        found = run(tmp_path / "wheel/bin/python", "-c", "import impactsim; print(impactsim.__file__)")
        assert str(packages) in found.stdout
        first = run(command, "run", "scenario.yaml", "-o", "a", *COARSE_FLAGS)
        assert "survives" in first.stdout and "Compiling" in first.stderr
        rough = "--axial", "1000 kN", "--tolerance", "0.3", "--jobs", "1", *COARSE_FLAGS
        second = run(command, "lcbc", "scenario.yaml", "-o", "b", *rough)
        assert "3D, intact: holds" in second.stdout and "Compiling" not in second.stderr
        assert sorted(packages.rglob("*")) == before  # root could write there; nothing did
    finally:
        call("chmod", "-R", "u+w", packages)
