import csv
import json
import subprocess
import sys

import jsonschema
import numpy as np
import pytest
from pytest import approx
from ruamel.yaml import YAML
from support import COARSE, ROOT, SCENARIOS, cli, example

import impactsim
from impactsim.app.commands.curves import _drawn
from impactsim.base.law_names import DEFAULT_LAW, law_named
from impactsim.reports.curves.curve_plot import curve_plot

CORRODED = SCENARIOS / "corroded.yaml"
EXAMPLES = sorted((ROOT / "impactsim/app/examples").glob("*.yaml"))


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_check_prints_the_resolved_scenario_in_si():
    data = json.loads(
        cli(
            "check", CORRODED, "--json", "--set", "loads.axial=800 kN", "--set", "column.bars[1].depth=34 cm"
        ).stdout
    )
    assert (data["loads"]["axial"], data["column"]["bars"][1]["depth"]) == (800e3, 0.34)
    assert data["column"]["imperfection"] == approx(0.4 / 30)


@pytest.mark.parametrize("command", [["check"], ["lcbc", "--method", "analytical", "-o", "out"]])
def test_quick_commands_load_no_compiler(tmp_path, command):
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "impactsim", *command, CORRODED],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        check=True,
    )
    assert "numba" not in done.stderr and "vtk" not in done.stderr


def test_an_assessment_leaves_the_compiler_to_its_workers(tmp_path):
    hit = {"loads.transverse": {"at": 0.5, "static_force": 1e5}}
    program = (
        f"import sys, impactsim as i; case = i.load_scenario(sys.argv[1], {hit});"
        "print(i.assess(case, 'out', jobs=2).capacity > 0, 'numba' in sys.modules)"
    )
    command = [sys.executable, "-c", program, SCENARIOS / "car-park.yaml"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.split() == ["True", "False"], done.stderr


def test_the_default_law_has_what_is_taken_for_granted_to_spare_loading_it():
    law = law_named(DEFAULT_LAW)
    assert law.rate_effects and set(law.tests) == {"members", "impact"}


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--set", "loads.axial=800"], "--set loads.axial: loads.axial: '800' has no unit"),
        (["--set", "loads.axal=800 kN"], "Did you mean 'axial'"),
        (["--set", "loads.axial"], "KEY=VALUE"),
        (["--set", "corrosion.3.at=1 m"], "no such entry"),
        (["--set", "mesh.size=1 mm"], "Use a size of"),
        (["--set", "analysis={duration: 60 s, time_step_factor: 0.01}"], "steps"),
    ],
)
def test_bad_input_exits_2_and_leaves_nothing(tmp_path, flags, words):
    done = cli("run", CORRODED, "-o", tmp_path, *flags)
    assert done.returncode == 2 and words in done.stderr and "Traceback" not in done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_init_writes_an_example_that_fits_the_schema(tmp_path, path):
    assert cli("init", "--example", path.stem, cwd=tmp_path).returncode == 0
    schema, data = (
        json.loads((tmp_path / "impactsim.schema.json").read_text()),
        YAML(typ="safe").load(tmp_path / "scenario.yaml"),
    )
    jsonschema.validate(data, schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(data | {"colunm": {}}, schema)
    assert impactsim.load_scenario(tmp_path / "scenario.yaml") == example(path.stem)


def test_init_leaves_an_existing_file(tmp_path):
    (tmp_path / "scenario.yaml").write_text("mine")
    assert cli("init", cwd=tmp_path).returncode == 2 and (tmp_path / "scenario.yaml").read_text() == "mine"


def test_lcbc_writes_its_files(tmp_path):
    done = cli(
        "lcbc", CORRODED, "-o", tmp_path, "--method", "analytical", "--method", "Section", "--axial", "500 kN"
    )
    assert "Analytical, corroded: fails" in done.stdout and "Section, intact: holds" in done.stdout
    found = {
        (r["method"], r["loading"], r["condition"], r["axial_N"]): r for r in rows(tmp_path / "lcbc.csv")
    }
    assert float(found["analytical", "dynamic", "intact", "500000"]["transverse_N"]) == approx(
        297.5e3 / 1.1, abs=500
    )
    assert all((tmp_path / name).stat().st_size for name in ("lcbc.png", "lcbc.svg", "summary.json"))
    assert "199.0 kN" in (tmp_path / "report.html").read_text()


def test_sweep_gives_each_combination_and_keeps_text_as_text(tmp_path):
    flags = "--vary", "loads.axial=500 kN, 1000 kN", "--vary", "title==1+1; <b>$x^$", "--method", "analytical"
    assert cli("sweep", CORRODED, "-o", tmp_path, *flags).returncode == 0
    table = rows(tmp_path / "sweep.csv")
    assert [float(row["static_N"]) for row in table] == approx([212.4e3] * 2 + [25.2e3] * 2, abs=500)
    assert [row["title"] for row in table[:2]] == ["'=1+1", "<b>$x^$"]
    assert "<b>" not in (tmp_path / "report.html").read_text()


def test_a_sweep_of_runs_is_resumable(tmp_path):
    def run(*forces):
        return impactsim.sweep(
            example("intact", COARSE),
            {"loads.transverse.pulse.force": forces},
            tmp_path,
            method="run",
            jobs=1,
        )

    run(100e3)
    (first,) = (tmp_path / "trials").iterdir()
    stamp = first.stat().st_mtime_ns
    assert [row["verdict"] for row in run(100e3, 900e3)] == ["survived", "failed"]
    assert first.stat().st_mtime_ns == stamp


def test_the_public_names_exist():
    assert all(getattr(impactsim, name) for name in impactsim.__all__)


def test_a_run_says_which_strengths_it_used(tmp_path):
    hit = "loads.transverse={at: 0.5 m, pulse: {force: 20 kN, duration: 2 ms}}"
    done = cli("run", SCENARIOS / "car.yaml", "-o", tmp_path, "--set", hit, "--set", "mesh.size=300 mm")
    for text in (done.stdout + done.stderr, (tmp_path / "report.html").read_text(encoding="utf-8")):
        assert "20 MPa for the concrete (design)" in text and "can overrate" in text
        assert "concrete strength outside" not in text


def test_a_curves_headline_names_its_method_and_its_line_passes_through_its_figure(tmp_path):
    levels = "--axial", "500 kN", "--axial", "1200 kN"
    done = cli("lcbc", CORRODED, "-o", tmp_path, "--method", "analytical", *levels)
    assert done.stdout.startswith("The corroded column fails, by the analytical method.")
    curves = impactsim.limit_curves(example("corroded"), methods=["analytical"], axial=[5e5, 1.2e6])
    drawn = _drawn(example("corroded"), curves)
    lines = [np.interp(1000, *line.get_data()) for line in curve_plot(drawn, 1e6, None).axes[1].lines]
    assert all(
        any(1e3 * own == approx(item.capacity, abs=2e3) for own in lines) for item in curves.assessments
    )
