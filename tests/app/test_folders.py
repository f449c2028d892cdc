"""Nothing is lost: not an earlier result, not someone else's file, not a run that was cut short."""

import errno
import json
import os
import shutil
import signal
import subprocess
import time
from collections import namedtuple
from pathlib import Path

import pytest
from support import COARSE, COARSE_FLAGS, COMMAND, SCENARIOS, cli, example, slow

import impactsim
from impactsim import InputError
from impactsim.base.folder import STAGING, Folder, open_folder

PRISM, COLUMN = SCENARIOS / "prism.yaml", SCENARIOS / "intact.yaml"


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    assert cli("run", COLUMN, "-o", folder, *COARSE_FLAGS).returncode == 0
    return folder


@pytest.fixture
def earlier(finished, tmp_path):
    return Path(shutil.copytree(finished, tmp_path / "out"))


@pytest.mark.parametrize("how", [signal.SIGKILL, slow(signal.SIGINT)])
def test_a_stopped_run_resumes_to_the_same_bytes(finished, tmp_path, how):
    run = ["run", str(COLUMN), "-o", str(tmp_path), *COARSE_FLAGS]
    process = subprocess.Popen([*COMMAND, *run], stderr=subprocess.PIPE, text=True)
    while not (tmp_path / STAGING / "frames/frame_0006.vtu").exists() and process.poll() is None:
        time.sleep(0.005)
    process.send_signal(how)
    assert "Traceback" not in process.communicate()[1]
    assert (
        process.returncode == (130 if how == signal.SIGINT else -9)
        and not (tmp_path / "summary.json").exists()
    )
    refused = cli(*run, "--resume", "--set", "loads.axial=900 kN")
    assert refused.returncode == 2 and "scenario has changed" in refused.stderr
    resumed = cli(*run, "--resume")
    assert resumed.returncode == 0 and "Preload" not in resumed.stderr
    for name in ("history.csv", "fields.pvd", "frames/frame_0015.vtu"):
        assert (tmp_path / name).read_bytes() == (finished / name).read_bytes()
    assert not (tmp_path / STAGING).exists()


def test_a_new_run_replaces_ours_and_leaves_other_files(earlier):
    (earlier / "notes.txt").write_text("mine")
    (earlier / "frames/frame_0900.vtu").write_text("mine")
    impactsim.simulate(example("prism", {"analysis.frames": 3}), earlier)
    assert (earlier / "notes.txt").read_text() == (earlier / "frames/frame_0900.vtu").read_text() == "mine"
    assert len(list(earlier.glob("frames/*"))) == (earlier / "fields.pvd").read_text().count("<DataSet") + 1


def test_another_command_in_the_same_folder_harms_neither_result_nor_checkpoint(earlier):
    (earlier / STAGING).mkdir()
    (earlier / STAGING / ".checkpoint.npz").write_text("stopped")
    before = contents(earlier)
    done = cli("lcbc", COLUMN, "-o", earlier, "--method", "analytical", "--axial", "0")
    assert "lcbc.report.html" in done.stdout and "assessments" in (earlier / "lcbc.summary.json").read_text()
    del before[Path("impactsim.json")]
    assert before.items() < contents(earlier).items() and (earlier / "lcbc.csv").exists()


def test_someone_elses_file_of_the_same_name_is_not_replaced(tmp_path):
    (tmp_path / "report.html").write_text("mine")
    with pytest.raises(InputError, match="in the way"):
        impactsim.simulate(example("prism"), tmp_path)
    assert contents(tmp_path) == {Path("report.html"): b"mine"}


def test_a_disk_that_is_full_from_the_start_is_refused_early(earlier, monkeypatch):
    before = contents(earlier)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: namedtuple("Usage", "free")(2e6))
    with pytest.raises(InputError, match="disk is full"):
        impactsim.simulate(
            example("corroded"), earlier, progress=lambda stage, done: done and pytest.fail("it ran")
        )
    assert contents(earlier) == before


def test_a_write_that_fails_on_the_way_harms_no_earlier_result(earlier):
    resource, before = pytest.importorskip("resource"), contents(earlier)
    done = cli(
        "run",
        PRISM,
        "-o",
        earlier,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000,) * 2),
    )
    assert done.returncode == 2 and "cannot write here" in done.stderr and "Traceback" not in done.stderr
    assert contents(earlier) == before


def test_an_unwritable_folder(tmp_path):
    (tmp_path / "file").write_text("")
    done = cli("run", PRISM, "-o", tmp_path / "file/out")
    assert done.returncode == 2 and "cannot write here" in done.stderr and "%" not in done.stderr


def test_a_move_that_is_cut_short_shows_no_summary_and_is_completed_later(earlier, monkeypatch):
    replace = Path.replace

    def failing(self, target):
        if Path(target) == earlier / "history.csv":
            raise OSError(errno.EIO, "cut short")
        return replace(self, target)

    with monkeypatch.context() as patch, pytest.raises(InputError):
        patch.setattr(Path, "replace", failing)
        impactsim.simulate(example("prism"), earlier)
    assert not (earlier / "summary.json").exists()
    Folder(earlier, "run").finish_commit()
    assert impactsim.load_result(earlier).peak_displacement == pytest.approx(2.07e-3, rel=0.02)


def test_two_commands_cannot_write_to_one_folder(tmp_path):
    with open_folder(tmp_path, "run", ()):
        assert "another impactsim command" in cli("run", PRISM, "-o", tmp_path).stderr


def test_a_diverging_run_exits_3_and_keeps_what_it_computed(tmp_path):
    done = cli("run", PRISM, "-o", tmp_path, "--set", "analysis.time_step_factor=1.15")
    assert done.returncode == 3 and "No verdict" in done.stdout and "ms into the impact" in done.stdout
    assert json.loads((tmp_path / "summary.json").read_text())["verdict"] == "unreliable"
    assert (tmp_path / "history.csv").read_text().count("\n") > 2 and (tmp_path / "report.html").exists()


def test_with_no_opengl_the_run_finishes_and_says_why(tmp_path):
    for name in ("OSMesa", "EGL", "GL"):  # empty files that hide the real libraries
        for version in ("", ".1", ".6", ".8"):
            (tmp_path / f"lib{name}.so{version}").touch()
    blind = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    done = cli("run", PRISM, "-o", tmp_path, env=blind | {"LD_LIBRARY_PATH": str(tmp_path)})
    assert done.returncode == 0 and "There is no picture" in done.stderr
    assert "There is no picture: OpenGL" in (tmp_path / "report.html").read_text()


def test_a_result_reads_back_and_a_later_format_is_refused(earlier):
    result = impactsim.load_result(earlier)
    assert result.peak_displacement == impactsim.simulate(example("intact", COARSE)).peak_displacement
    assert result.history["displacement_m"].max() == pytest.approx(result.peak_displacement)
    (earlier / "summary.json").write_text('{"format_version": 99}')
    with pytest.raises(InputError, match="later release"):
        impactsim.load_result(earlier)


def test_no_second_holder_gets_the_lock_before_its_file_is_unlinked(tmp_path, monkeypatch):
    unlink, tried = Path.unlink, []

    def unlink_with_a_second_command(path, **options):
        if path.name == ".impactsim.lock" and not tried:
            tried.append(path)
            with (
                pytest.raises(InputError, match="another impactsim command"),
                open_folder(tmp_path, "lcbc", ()),
            ):
                pass
        unlink(path, **options)

    with open_folder(tmp_path, "run", ()):
        monkeypatch.setattr(Path, "unlink", unlink_with_a_second_command)
    assert tried and not list(tmp_path.iterdir())
