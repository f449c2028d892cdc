"""What a release stored still opens, and a program written for it still runs.

Each folders.zip holds a finished run, a stopped run and a search of the column.yaml beside it:
v1 by commit 94a4945 and, without their pages and pictures, v2 by 29e1a41 and v3 by 853a5e1.
v3 also holds a survey.
"""

import inspect
import json
import shutil
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from pytest import approx
from support import SCENARIOS, cli

import impactsim
from impactsim import InputError, LimitCurves, Result, Scenario, ServiceLife, schema


@pytest.fixture(params=["v1", "v2", "v3"])
def stored(request, tmp_path):
    release = Path(__file__).with_name(request.param)
    zipfile.ZipFile(release / "folders.zip").extractall(tmp_path)
    shutil.copy(release / "column.yaml", tmp_path)
    return tmp_path


def contents(folder):
    return {
        path.read_bytes() for path in folder.rglob("*") if path.is_file() and path.name != "impactsim.json"
    }


def test_a_result_opens_whole(stored):
    result = impactsim.load_result(stored / "finished")
    summary = json.loads((stored / "finished/summary.json").read_text())
    assert {key: json.loads(json.dumps(result.summary()[key])) for key in summary} == summary
    assert result.complete and result.history["displacement_m"].max() == approx(result.peak_displacement)
    scenario = impactsim.load_scenario(stored / "finished/scenario.resolved.yaml")
    assert scenario.loads.axial == 5e5 and scenario.column.concrete.model == "damage"


@pytest.mark.parametrize("name", ["finished", "stopped"])
def test_another_solvers_run_is_computed_again_and_kept(stored, name):
    before, said, column = contents(stored / name), [], impactsim.load_scenario(stored / "column.yaml")
    result = impactsim.simulate(
        column, stored / name, resume=True, progress=lambda text, _: said.append(text)
    )
    assert result.peak_displacement == impactsim.simulate(column).peak_displacement
    assert any("another version" in text for text in said) and before <= contents(stored / name)


def test_another_solvers_trials_are_computed_again_and_kept(stored):
    before, count = contents(stored / "search/trials"), len(list(stored.glob("search/trials/*")))
    flags = "--method", "fe", "--axial", "500 kN", "--tolerance", "0.2", "--jobs", 1
    done = cli("lcbc", stored / "column.yaml", "-o", stored / "search", *flags)
    assert done.returncode == 0 and f"{count} stored trials" in done.stderr
    assert before < contents(stored / "search/trials")


@pytest.mark.parametrize("stored", ["v3"], indirect=True)
def test_another_solvers_survey_is_computed_again_and_kept(stored):
    before, column = contents(stored / "survey/computed"), impactsim.load_scenario(stored / "column.yaml")
    (stored / "deck.csv").write_text("name,mass loss [%]\nA1,4\n")
    quick = {
        "assessment.materials": "tested",
        "mesh.size": 0.1,
        "loads.transverse": {"at": 1, "static_force": 2e4},
    }
    (row,) = impactsim.survey(
        stored / "deck.csv", impactsim.with_values(column, quick), stored / "survey", jobs=1
    )
    assert row.verdict == "adequate" and before < contents(stored / "survey/computed")


def test_a_program_that_uses_every_name_of_version_1(tmp_path):
    factors = schema.BarFactors(area=0.9, strength=0.9, modulus=0.9, ductility=0.9, bond=0.9)
    column = schema.Column(
        length=2.0,
        section=schema.Section(shape="rectangle", width=0.4, depth=0.4),
        concrete=schema.Concrete(grade="C30/37", values="mean"),
        steel=schema.Steel(yield_strength=435e6),
        bars=[schema.BarRow(count=2, diameter=0.02, depth=depth, edge=0.05) for depth in (0.05, 0.35)],
        stirrups=schema.Stirrups(type="hoops", diameter=0.01, spacing=0.25),
        supports=[schema.Support(at=0, type="fixed"), schema.Support(at=2, type="pinned")],
    )
    patch = schema.Patch(
        at=1,
        height=0.5,
        faces=schema.FACES,
        layer_a=0.05,
        bar_factors=factors,
        layer_factors=schema.LayerFactors(strength=0.5),
        section_factors=schema.SectionFactors(strength=0.9),
    )
    scenario = Scenario(
        version=schema.VERSION,
        column=column,
        corrosion=[patch],
        loads=schema.Loads(
            axial=5e5, transverse=schema.Transverse(at=1, pulse=schema.Pulse(force=1e5, duration=0.01))
        ),
        mesh=schema.MeshOptions(size=0.2),
        analysis=schema.Analysis(frames=2),
        life=schema.Life(
            years=3, samples=16, scatter="none", exposure={"kind": "chloride", "corrosion_current": 0.02}
        ),
        fatigue=schema.Fatigue(max_stress=2e8),
        load_cycles=schema.LoadCycles(strength=0.8),
    )
    for kind in (
        schema.Striker(mass=1, velocity=1),
        schema.Vehicle(mass=1, velocity=1),
        schema.Push(to=0.01),
    ):
        assert schema.Transverse(at=1, **{type(kind).__name__.lower(): kind})
    assert schema.EndSupports(base="fixed").top == "free"
    shared = {"jobs": 1, "executor": ThreadPoolExecutor(1), "progress": lambda stage, done: None}

    result = impactsim.simulate(
        scenario, output=None, threads=1, resume=False, convergence=False, progress=shared["progress"]
    )
    assert isinstance(result, Result) and result.verdict == "survived"
    result.write(tmp_path)
    assert impactsim.load_result(folder=tmp_path) == result
    curves = impactsim.limit_curves(
        scenario, output=None, methods=["analytical", "section"], axial=[0], tolerance=0.1, **shared
    )
    assert isinstance(curves, LimitCurves) and curves.reliable and curves.notes is not None
    assert (
        curves.curve("section", "static", "intact")[1][0]
        == curves.select("section", "static", "intact")[0].transverse
    )
    assert all(
        item.holds and item.margin == approx(item.capacity / item.load - 1) for item in curves.assessments
    )
    (row,) = impactsim.sweep(scenario, values={"loads.axial": [1e5]}, output=None, method="section", **shared)
    assert row["static_N"] > row["dynamic_N"] > 0
    life = impactsim.service_life(scenario, output=None, fe_years=(), **shared)
    assert isinstance(life, ServiceLife) and life.failure_year is None and len(life.table["capacity_N"]) == 4
    assert set(impactsim.section_checks(scenario, output=None)) == {"intact", "corroded"}
    impactsim.write_mesh(scenario, path=tmp_path / "mesh.inp")
    assert "LAYER_A" in (tmp_path / "mesh.inp").read_text()
    assert impactsim.with_values(scenario, values={"loads.axial": "1 kN"}).loads.axial == 1e3
    with pytest.raises(InputError) as error:
        impactsim.load_scenario(path=SCENARIOS / "intact.yaml", overrides={"column.length": "1 m"})
    assert error.value.file and error.value.line and error.value.field and error.value.problem


def test_a_program_that_uses_the_names_that_version_2_added():
    column = impactsim.load_scenario(Path(__file__).with_name("v2") / "column.yaml")
    options = schema.Assessment(materials="tested", reliability_index=3.0, corrosion_scatter=0.1)
    repair = schema.Repair(kinds=["steel"], costs=schema.Costs(casing_kg=5))
    column = column.model_copy(update={"assessment": options, "repair": repair})
    column = impactsim.with_values(
        column, {"loads.transverse.pulse.force": "20 kN", "column.jackets": None, "mesh.size": 0.1}
    )
    shared = {"jobs": 1, "executor": ThreadPoolExecutor(1), "progress": lambda stage, done: None}

    repaired = impactsim.repair(column, output=None, **shared)
    assert isinstance(repaired, impactsim.RepairResult) and isinstance(
        repaired.before, impactsim.DesignResult
    )
    assert (repaired.verdict, repaired.best, repaired.options) == ("not_needed", None, ())
    design = repaired.before
    assert design.unit == "N" and design.utilisation == approx(design.demand / design.design_capacity)
    assert (f"{design.verdict}", repr(design.verdict)) == ("adequate", "'adequate'")
    assert json.loads(json.dumps(design.summary()))["verdict"] == "adequate"
    for function, names in {
        impactsim.assess: {"scenario", "output", *shared},
        impactsim.collapse: {"scenario", "output", "jobs", "progress"},
        impactsim.force_impulse: {"scenario", "output", "durations", "tolerance", *shared},
        impactsim.service_life: {"design"},
    }.items():
        assert names <= set(inspect.signature(function).parameters)
    for name in ["Frame", "FrameMember", "Jacket", "LongTerm", "Pressure", "Slab", "StirrupZone"]:
        assert getattr(schema, name).model_fields
    assert "sudden_capacity" in impactsim.CollapseResult.__annotations__
