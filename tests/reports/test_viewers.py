import json
import os
import subprocess

import meshio
import numpy as np
import pytest
from PIL import Image
from pytest import approx
from support import COARSE, SCENARIOS, cli, example, needs, start

import impactsim
from impactsim.fe.analysis.fields import Frames, write_collection

TITLE = "<script>document.title = 'run'</script> =1+1 {{ 7*7 }}"
HEADLESS = {key: value for key, value in os.environ.items() if key not in ("DISPLAY", "WAYLAND_DISPLAY")}


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    folder = tmp_path_factory.mktemp("result")
    impactsim.simulate(
        example("corroded", COARSE, {"title": TITLE, "analysis.frames": 4, "analysis.duration": 0.02}), folder
    )
    return folder


@pytest.fixture
def drawn(result):
    if not (result / "damage.png").exists() and not os.environ.get("CI"):
        pytest.skip("OpenGL is not available")
    return result


def test_frames_hold_the_whole_member_with_its_fields(result):
    frame = meshio.read(result / "frames/frame_0000.vtu")
    corners, (zone, _) = frame.points[frame.cells_dict["hexahedron"]], frame.cell_data["zone"]
    volumes = np.linalg.det(corners[:, [1, 3, 4]] - corners[:, :1])
    assert volumes.min() > 0 and volumes.sum() == approx(0.64, rel=1e-4)
    assert volumes[zone == 1].sum() == approx(0.035, rel=1e-4)
    ends = frame.points[frame.cells_dict["line"]]
    main = (frame.cell_data["zone"][1] == -1) * np.abs(ends[:, 1, 2] - ends[:, 0, 2])
    carried = (
        volumes @ frame.cell_data["stress"][0][:, 2]
        + np.pi * 0.014**2 * main @ frame.cell_data["bar_stress"][1]
    )
    assert carried / 4 == approx(-1008e3, rel=0.015)


PARAVIEW = """
import json, sys
from paraview import servermanager, simple
found = []
for path in sys.argv[1:]:
    reader = simple.PVDReader(FileName=path)
    times = reader.TimestepValues
    cells = []
    for time in times:
        reader.UpdatePipeline(time)
        cells.append(reader.GetDataInformation().GetNumberOfCells())
    info = reader.CellData["stress"]
    stress = servermanager.Fetch(reader).GetCellData().GetArray("stress").GetTuple(0)
    found.append([cells, {info.GetComponentName(k): stress[k] for k in range(6)}])
print(json.dumps(found))
"""


@needs("pvpython")
def test_paraview_sees_every_frame_and_the_stress_components(result, tmp_path):
    run = start(example("prism", {"analysis.symmetry": False, "mesh.size": 0.2}))
    model, strain = run.model, 1e-6 * np.array([[1, 4, 6], [4, 2, 5], [6, 5, 3]])
    model.system.nodes.displacement[:, : len(model.positions)] = strain @ model.positions.T
    run.stepper.advance(run.phase.clock, np.zeros(1), np.zeros(1))
    Frames(model).write(tmp_path, 0)
    Frames(model).write(tmp_path, 1)
    write_collection(tmp_path, [0, 1])
    (tmp_path / "read.py").write_text(PARAVIEW)
    command = ["pvpython", tmp_path / "read.py", result / "fields.pvd", tmp_path / "fields.pvd"]
    done = subprocess.run(
        command,
        capture_output=True,
        text=True,
        check=True,
        env={"PATH": "/usr/bin:/bin", "HOME": str(tmp_path)},
    )
    (cells, _), (_, stress) = json.loads(done.stdout.splitlines()[-1])
    assert len(cells) == len(list(result.glob("frames/*.vtu"))) and min(cells) > 1000
    hooke = 27.5e9 / 1.2 * (strain + np.trace(strain) / 3 * np.eye(3))
    assert stress == approx(
        {a + b: hooke["XYZ".index(a), "XYZ".index(b)] for a, b in ("XX", "YY", "ZZ", "XY", "YZ", "XZ")},
        rel=1e-3,
    )


@needs("chromium")
def test_chromium_opens_the_report_with_no_errors_and_no_requests(result, tmp_path):
    flags = [
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]
    flags += [
        "--disable-component-update",
        "--disable-sync",
        "--enable-logging=stderr",
        f"--user-data-dir={tmp_path}",
    ]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)

    def visit(page):
        done = subprocess.run(
            ["chromium", *flags, "--dump-dom", page.as_uri()],
            capture_output=True,
            text=True,
            check=True,
            timeout=120,
        )
        return done.stdout, [line for line in done.stderr.splitlines() if "CONSOLE" in line]

    page, complaints = visit(result / "report.html")
    assert (
        "<h1>&lt;script&gt;document.title = 'run'&lt;/script&gt; =1+1 {{ 7*7 }}</h1>" in page
        and not complaints
    )
    # The page's own policy turns any request into a console error, as this copy shows.
    (tmp_path / "leaky.html").write_text(
        (result / "report.html").read_text().replace("<footer>", '<img src="x.png"><footer>')
    )
    assert visit(tmp_path / "leaky.html")[1]


def test_headless_view_writes_stills_and_a_film(drawn):
    assert cli("view", drawn, "--field", "stress", env=HEADLESS).returncode == 0
    frames = len(list(drawn.glob("frames/*.vtu")))
    assert Image.open(drawn / "view.gif").n_frames == len(list(drawn.glob("view/*.png"))) == frames


def test_a_model_can_be_seen_before_any_run(drawn, tmp_path):
    assert cli("view", SCENARIOS / "pier.yaml", "-o", tmp_path / "pier.png").returncode == 0
    assert np.array(Image.open(tmp_path / "pier.png").convert("L")).std() > 20


def test_the_controls_change_the_picture(drawn):
    from impactsim.reports.scenes.viewer import Viewer

    viewer = Viewer(str(drawn / "fields.pvd"), "damage", None, True, off_screen=True)
    viewer.add_controls()
    pictures = [viewer.plotter.screenshot().tobytes()]
    for change in ({"index": 1}, {"field": "bar_stress"}, {"scale": 0}, {"cut": False}):
        viewer.show(**change)
        pictures.append(viewer.plotter.screenshot().tobytes())
    viewer.plotter.close()
    assert len(set(pictures)) == 5
