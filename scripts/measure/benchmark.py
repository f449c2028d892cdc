"""Speed and memory: the figures of docs/performance.md."""

import http.client
import importlib.util
import json
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path
from typing import Any

import numpy as np
from llvmlite.binding import get_host_cpu_features, get_host_cpu_name

import impactsim
from impactsim.base.workers import available_cores, local_workers
from impactsim.fe.analysis.run import Run
from impactsim.fe.analysis.summary import summarise
from impactsim.fe.model.build import build_model
from impactsim.structure.member import Member
from impactsim.structure.plausibility import likely_mistakes
from measure.columns import column_rows, column_scenario
from measure.pages import ROOT, publish, run_parts, scenario, table
from measure.speed import in_fresh_process, nanoseconds, packed_share, shares_of_a_run

PAGE = "performance.md"
AT_200 = {"loads.transverse.pulse.force": "200 kN"}
AT_150 = {"loads.transverse.pulse.force": "150 kN"}


def _best(case: impactsim.Scenario, repeats: int = 3) -> impactsim.Result:
    return min((impactsim.simulate(case, threads=1) for _ in range(repeats)), key=nanoseconds)


def speed() -> None:
    elastic, concrete = _best(scenario("prism"), 9), _best(scenario("corroded", AT_150))
    base, peak = nanoseconds(elastic), elastic.peak_displacement or 0.0
    rows = [
        ("impactsim", "elastic prism", f"{base:.1f}", "1", f"{peak * 1e3:.3f}"),
        (
            "impactsim",
            "corroded example at 150 kN",
            f"{nanoseconds(concrete):.1f}",
            f"{nanoseconds(concrete) / base:.1f}",
            "–",
        ),
    ]
    installed = {
        "CalculiX": shutil.which("ccx"),
        "Akantu": importlib.util.find_spec("akantu"),
        "OpenSees": importlib.util.find_spec("openseespy"),
    }
    for name in (name for name, found in installed.items() if found):
        done = subprocess.run(
            [sys.executable, "-m", "measure.peers", name],
            capture_output=True,
            text=True,
            check=True,
            env=os.environ | {"OMP_NUM_THREADS": "1"},
        )
        own, cost = json.loads(re.findall(r"RESULT (.*)", done.stdout)[0])
        if abs(own / peak - 1) > 0.03:
            sys.exit(f"The peaks differ: {own * 1e3:.3f} mm in {name}, and {peak * 1e3:.3f} mm here.")
        rows.append((name, "elastic prism", f"{cost:.0f}", f"{cost / base:.0f}", f"{own * 1e3:.3f}"))
    cpu = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    machine = (
        f"Measured on {cpu[1] if cpu else platform.machine()} ({get_host_cpu_name()}, "
        f"{'with' if get_host_cpu_features().get('avx512f') else 'without'} AVX-512), "
        f"{available_cores()} cores, Python {platform.python_version()}."
    )
    whole = (
        f"The example's {concrete.steps} steps take {concrete.solve_seconds:.1f} s. "
        f"Of the element loop's arithmetic instructions, {packed_share():.0%} are packed."
    )
    publish(
        PAGE,
        "speed",
        machine,
        table(("Solver", "Problem", "ns an element-step", "Ratio", "Peak, mm"), rows),
        whole,
    )


def precision() -> None:
    cases = {
        "Corroded example at 150 kN": scenario("corroded", AT_150),
        "SS2b-1": scenario("validation/saatci-ss2b-1"),
        "Column U4, pushed": column_scenario(next(row for row in column_rows() if row["id"] == "106")),
    }
    rows = []
    for name, case in cases.items():
        single, double = (
            summarise(Run(build_model(Member.of(case), None, kind)).finish())
            for kind in (np.float32, np.float64)
        )
        changes = (
            f"{getattr(single, key) / getattr(double, key) - 1:+.2%}"
            for key in ("peak_displacement", "peak_force")
        )
        rows.append((name, *changes, f"{nanoseconds(double) / nanoseconds(single):.1f}"))
    publish(
        PAGE,
        "precision",
        table(("Single against double precision", "Peak displacement", "Peak force", "Times as fast"), rows),
    )


def _side_by_side(case: impactsim.Scenario) -> list[impactsim.Result]:
    """On one thread and on two. They take turns, so that the machine's changing speed hits both alike."""
    runs = [Run(build_model(Member.of(case)), threads) for threads in (1, 2)]
    while going := [run for run in runs if run.state.verdict is None]:
        for run in going:
            run.advance()
    return [summarise(run) for run in runs]


def _seconds_alone(case: impactsim.Scenario) -> float:
    return impactsim.simulate(case, threads=1).solve_seconds


def parallel() -> None:
    fine = scenario("corroded", {**AT_150, "mesh.size": "25 mm"})
    one, two = _side_by_side(fine)
    same = all(np.array_equal(values, two.history[name]) for name, values in one.history.items())
    with local_workers(2) as workers:
        alone = workers.submit(_seconds_alone, fine).result()
        together = np.mean(list(workers.map(_seconds_alone, [fine, fine])))
    rows = [
        (
            f"Two threads, 25 mm mesh, {one.elements} hexahedra",
            f"{one.solve_seconds / two.solve_seconds:.2f}",
            "yes" if same else "no",
        ),
        ("Two processes, each with that run", f"{2 * alone / together:.2f}", ""),
    ]
    publish(PAGE, "parallel", table(("", "Times as fast as one", "Identical results"), rows))


def scaling() -> None:
    cases = [(0.4 / 12, 0.01, 2), (0.4 / 28, 0.002, 2), (0.4 / 28, 0.008, 16), (0.4 / 58, 3e-4, 2)]
    turns = [[in_fresh_process(*case) for case in cases] for _ in range(3)]
    rows = [
        (
            f"{m['elements']:.0f}",
            f"{m['steps']:.0f}",
            case[2],
            f"{m['ns']:.1f}",
            f"{1e6 * m['meshing'] / m['elements']:.1f}",
            f"{m['memory'] / 1e6:.0f}",
            f"{m['memory'] / m['elements']:.0f}",
        )
        for case, runs in zip(cases, zip(*turns, strict=True), strict=True)
        for m in [{key: min(run[key] for run in runs) for key in runs[0]}]
    ]
    header = (
        "Hexahedra computed",
        "Steps",
        "Frames",
        "ns an element-step",
        "Meshing and embedding, µs a hexahedron",
        "Memory, MB",
        "Bytes a hexahedron",
    )
    publish(PAGE, "scaling", table(header, rows))


def _yardstick() -> float:
    """Seconds for one element-step of the program named in YARDSTICK, or else of our elastic prism."""
    if program := os.environ.get("YARDSTICK"):
        done = subprocess.run([sys.executable, program], capture_output=True, text=True, check=True)
        return 1e-9 * float(done.stdout.split()[-1])
    return 1e-9 * nanoseconds(_best(scenario("prism"), 9))


def _until(words: str | None, arguments: list[str], cache: str, name: str = "corroded") -> float:
    """Seconds until a command says these words, or without any, until it ends well."""
    with tempfile.TemporaryDirectory() as folder:
        started, command = (
            time.perf_counter(),
            [sys.executable, "-m", "impactsim", *arguments, str(ROOT / f"scenarios/{name}.yaml")],
        )
        environment = os.environ | {"IMPACTSIM_CACHE": cache}
        with subprocess.Popen(
            command, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
        ) as process:
            if words:
                worked = any(words in line for line in process.stderr or ())
            else:
                process.communicate()
                worked = process.returncode == 0
            seconds = time.perf_counter() - started
            process.kill()
    if not worked:
        sys.exit(f"`impactsim {' '.join(arguments)}` failed.")
    return seconds


def jobs() -> None:
    unit, out = _yardstick(), ["-o", "out"]
    cases = {
        "`run`, to the first step, compiling": ("Preload", ["run", *out]),
        "`run`, to the first step, afterwards": ("Preload", ["run", *out]),
        "`check`": (None, ["check"]),
        "`assess`": (None, ["assess", *out]),
        **{
            f"`lcbc --method {method}`": (None, ["lcbc", "--method", method, *out])
            for method in ("fe", "section", "analytical")
        },
    }
    with tempfile.TemporaryDirectory() as cache:
        seconds = {name: _until(*case, cache) for name, case in cases.items()}
        seconds["`life`, for `life.yaml`"] = _until(None, ["life", *out], cache, "life")
        seconds["`assess`, for `car.yaml`"] = _until(None, ["assess", *out], cache, "car")
        rows = "".join(f"C{k},{600 + 25 * k},{2 + 7 * k % 13}\n" for k in range(20))
        Path(cache, "deck.csv").write_text(f"name,axial [kN],mass loss [%]\n{rows}")
        whole = _until(None, ["survey", f"{cache}/deck.csv", *out, "--base"], cache, "car-park")
        seconds["`survey` of 20 different columns like `car-park.yaml`, each"] = whole / 20
    unit = min(unit, _yardstick(), _yardstick())  # one slow reading would flatter every job
    rows = [(name, f"{own:.1f}", f"{own / unit / 1e9:.2f}") for name, own in seconds.items()]
    step, dearest = (
        nanoseconds(_best(scenario("corroded", AT_200 | law))) * 1e-9 / unit
        for law in ({}, {"column.concrete.model": "cdpm2"})
    )
    which = (
        "a bare elastic kernel in double precision" if os.environ.get("YARDSTICK") else "our elastic prism"
    )
    publish(
        PAGE,
        "jobs",
        table(("Command", "Seconds", "10⁹ yardsticks"), rows),
        f"The yardstick is one element-step of {which}: {unit * 1e9:.1f} ns. An element-step of "
        f"the example at 200 kN costs {step:.2f} of them, and {dearest:.1f} with `cdpm2`.",
    )


def repairs() -> None:
    """Between the corroded column's design capacity and the intact one's. A patch mends only the first."""
    units, rows = [_yardstick()], []
    for force in (175, 198):
        with tempfile.TemporaryDirectory() as folder:
            started = time.perf_counter()
            found = impactsim.repair(
                scenario("corroded", {"loads.transverse.pulse.force": 1e3 * force}), folder
            )
            seconds, trials = time.perf_counter() - started, len(list(Path(folder).glob("trials/*")))
        rows.append((f"{force} kN", found.best.kind if found.best else "none", trials, seconds))
        units.append(_yardstick())
    cells = [(*row, f"{seconds:.0f}", f"{seconds / min(units) / 1e9:.2f}") for *row, seconds in rows]
    header = "`repair` with every kind, at", "Finds", "Trials", "Seconds", "10⁹ yardsticks"
    publish(PAGE, "repairs", table(header, cells))


def profile() -> None:
    """Where the time of two hits goes. The kernel's parts are left out in turn, from a cracked state."""
    cases = {"`car.yaml` at 9 m/s": scenario("car", {"loads.transverse.vehicle.velocity": 9})}
    cases["The example at 200 kN"] = scenario("corroded", AT_200)
    rows = [(name, *(f"{share:.0%}" for share in shares_of_a_run(case))) for name, case in cases.items()]
    header = (
        "Share of a hit",
        "The law, beyond Hooke's",
        "Elements and nodes",
        "Bars",
        "Ties",
        "Between steps",
    )
    publish(PAGE, "profile", table(header, rows))


def pier() -> None:
    seconds = []
    for changes in ({}, {"loads.transverse.vehicle": "AASHTO truck"}):
        started = time.perf_counter()
        impactsim.assess(scenario("bridge-pier", changes))
        seconds.append(time.perf_counter() - started)
    ratio = f"{seconds[0] / seconds[1]:.1f} times as long as under AASHTO's static force"
    publish(
        PAGE, "pier", f"`assess` of `bridge-pier.yaml` takes {seconds[0]:.0f} s under the truck: {ratio}."
    )


def reading() -> None:
    """Checks a scenario with force tables of two lengths."""
    seconds = []
    with tempfile.TemporaryDirectory() as folder:
        for rows in (19_900, 199_000):
            phase, path = np.linspace(0, 1, rows), Path(folder, f"{rows}.csv")
            record = np.column_stack([100 * phase, 120 * np.sin(np.pi * phase) ** 2])
            np.savetxt(path, record, "%.6f", ",", header="time [ms],force [kN]", comments="")

            def read(path: Path = path) -> None:
                likely_mistakes(
                    scenario("car-park", {"loads.transverse": {"at": 0.5, "pulse": {"table": str(path)}}})
                )

            seconds.append(min(timeit.repeat(read, number=1, repeat=3)))
    longer = f"{seconds[1] / seconds[0]:.0f} times as long as one of 19 900"
    publish(PAGE, "reading", f"A force table of 199 000 rows is read in {seconds[1]:.1f} s: {longer}.")


def _surveyed(rows: int) -> tuple[float, float]:
    """The seconds and the peak bytes of a survey of different columns, on a coarse mesh in one process."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "deck.csv").write_text("axial [kN]\n" + "".join(f"{600 + k}\n" for k in range(rows)))
        base = ["--base", ROOT / "scenarios/car-park.yaml", "--set", "mesh.size=150 mm"]
        command = [sys.executable, "-m", "impactsim", "survey", "deck.csv", *base, "-o", "out", "--jobs", "1"]
        started = time.perf_counter()
        process = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode:
            sys.exit("The survey failed.")
        return time.perf_counter() - started, 1024.0 * usage.ru_maxrss


def surveys() -> None:
    seconds, memory = np.divide(_surveyed(50), _surveyed(5))
    words = (
        f"A survey of 50 columns takes {seconds:.1f} times as long as one of 5, "
        f"in {memory:.2f} times the memory."
    )
    publish(PAGE, "surveys", words)


def page() -> None:
    """Edits a field and starts three jobs through a running server, as the browser does."""
    text = (ROOT / "scenarios/car.yaml").read_text(encoding="utf-8")
    edit = {"text": text, "key": "corrosion.mass_loss", "value": "12 %"}
    command = [sys.executable, "-m", "impactsim", "serve", "--port", "0", "--no-browser"]
    with tempfile.TemporaryDirectory() as folder:
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
            port = int(re.search(r":(\d+)/", server.stdout.readline())[1])

            def ask(route: str, data: dict[str, str] | None = None) -> Any:
                link, kind = (
                    http.client.HTTPConnection("127.0.0.1", port),
                    {"Content-Type": "application/json"},
                )
                link.request("POST" if data else "GET", f"/api/{route}", data and json.dumps(data), kind)
                return json.load(link.getresponse())

            def redraw() -> None:
                assert "12.0%" in ask("view", edit)["drawing"]

            def assessed(number: int) -> float:
                time.sleep(5)  # a user reads the last result
                started = time.perf_counter()
                ask("start", {"command": "assess", "text": f"{text}# {number}\n"})
                while (job := ask("state")["job"])["running"]:
                    time.sleep(0.1)
                assert job["outcome"] == "finished"
                return time.perf_counter() - started

            edited = np.median(timeit.repeat(redraw, number=1, repeat=21))
            on_the_page = min(map(assessed, range(3)))
            server.terminate()
        checked = np.median([_until(None, ["check"], folder, "car") for _ in range(5)])
        # The first of these compiles the solver.
        by_command = min(_until(None, ["assess", "-o", "out"], folder, "car") for _ in range(4))
    words = (
        f"The local page redraws the column {1e3 * edited:.0f} ms after an edit: "
        f"{edited / checked:.3f} of `check`'s time. It keeps workers ready, so its `assess` of "
        f"`car.yaml` takes {on_the_page / by_command:.2f} of the command's time."
    )
    publish(PAGE, "page", words)


if __name__ == "__main__":
    run_parts(speed, precision, parallel, scaling, profile, jobs, repairs, pier, reading, surveys, page)
