import shutil
import sys
from pathlib import Path

import pytest
from support import ROOT

import impactsim
from impactsim.base.digest import NO_PART_IN_A_RUN, physics_digest, sources_in
from impactsim.fe.analysis.run import Run
from impactsim.fe.model.build import build_model
from impactsim.fe.simd.compiler import source_digest
from impactsim.structure.member import Member


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(
        ROOT / "impactsim", tmp_path / "copy", ignore=shutil.ignore_patterns("__pycache__")
    )


def test_every_module_that_a_run_uses_is_in_the_digest():
    package, used = ROOT / "impactsim", set()
    case = impactsim.with_values(impactsim.load_scenario(ROOT / "scenarios/car.yaml"), {"mesh.size": 0.075})

    def note(frame, event, _):
        if event == "call" and frame.f_code.co_name != "<module>":
            used.add(Path(frame.f_code.co_filename))

    sys.setprofile(note)
    try:
        Run(build_model(Member.of(case))).finish()
    finally:
        sys.setprofile(None)
    assert package / "structure/member.py" in used
    assert not used & set(sources_in(package, NO_PART_IN_A_RUN))


@pytest.mark.parametrize(
    ("name", "old", "new", "changes"),
    [
        ("fe/materials/steel.py", "strain - plastic", "plastic - strain", True),
        ("fe/analysis/failure.py", "member.depth / 40", "40 / member.depth", True),
        ("structure/mesh/grid.py", "FINE_DEPTHS = 1.5", "FINE_DEPTHS = 2.5", True),
        ("scenario/supports.py", '("fixed", "guided")', '("fixed", "pinned")', True),
        ("fe/materials/steel.py", "Prandtl", "Ludwig Prandtl", False),
        ("fe/analysis/failure.py", "it is cut through", "it is severed", False),
        ("reports/layout/page.py", "def ", "def _", False),
    ],
)
def test_the_physics_digest_follows_the_code_and_not_its_comments(copy, name, old, new, changes):
    before, text = physics_digest(copy), (copy / name).read_text(encoding="utf-8")
    assert old in text
    (copy / name).write_text(text.replace(old, new), encoding="utf-8")
    assert (physics_digest(copy) != before) == changes


@pytest.mark.parametrize(("folder", "digest"), [("fe/solver", source_digest), ("reports", physics_digest)])
def test_a_folder_that_has_moved_is_an_error(copy, folder, digest):
    (copy / folder).rename(copy / "moved")
    with pytest.raises(FileNotFoundError):
        digest(copy)
