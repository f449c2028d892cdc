"""The paper's example: the figures of docs/example.md, and the README's pictures."""

import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

import impactsim
from impactsim.base.law_names import DEFAULT_LAW
from impactsim.base.workers import local_workers
from impactsim.capacity.section.member_capacity import SectionMethod
from impactsim.reports.layout.page import figure
from impactsim.structure.variants import under_any_axial
from impactsim.studies.curves.comparison import compare
from measure.pages import IMAGES, publish, run_parts, scenario, table
from measure.screens import screens

PAGE = "example.md"
CONDITIONS = ("intact", "corroded")
TRIALS = tempfile.TemporaryDirectory()  # shared by the parts, so that none repeats a run
FIBRE_BEAM = {  # OpenSees, bending only, no eccentricity: static and sudden capacity in kN
    "intact": {0: (266, 272), 500: (356, 294), 1000: (349, 279), 1500: (276, 209), 2000: (187, 143)},
    "corroded": {0: (234, 245), 500: (296, 249), 1000: (224, 173), 1500: (103, 81)},
}


def _at(curves: impactsim.LimitCurves, method: str, loading: str, condition: str, axial: float) -> str:
    found = [p for p in curves.select(method, loading, condition) if p.axial == axial]
    return figure(found[0].transverse if found else None, 1e-3, ".0f")


def curves() -> None:
    folder = Path(TRIALS.name)
    found = impactsim.limit_curves(scenario("corroded"), folder)
    shutil.copy(folder / "lcbc.png", IMAGES / "lcbc.png")
    shared = [5e5, 15e5]  # the fibre beam's other levels
    more = impactsim.limit_curves(scenario("corroded"), folder, axial=shared)
    extra = [p for p in more.points if p.axial in shared]
    known = {(p.method, p.loading, p.condition, p.axial) for p in extra}
    kept = [p for p in found.points if (p.method, p.loading, p.condition, p.axial) not in known]
    found = replace(found, points=(*kept, *extra))
    levels = [level for level in compare(found) if level.loading == "dynamic"]
    rows = []
    for level in levels:
        static = next(p for p in found.select("fe", "static", level.condition) if p.axial == level.axial)
        other = FIBRE_BEAM[level.condition].get(round(level.axial / 1e3))
        beside = f"{other[0]} ({static.transverse / 1e3 / other[0] - 1:+.0%}) / {other[1]}" if other else "–"
        pairs = (
            " / ".join(_at(found, m, kind, level.condition, level.axial) for kind in ("static", "dynamic"))
            for m in ("analytical", "section", "fe")
        )
        kd = f"{figure(level.measured_kd, 1, '.2f')} / {figure(level.estimated_kd, 1, '.2f')}"
        checked = SectionMethod(under_any_axial(scenario(level.condition))).capacity(level.axial).mode
        rows.append(
            (
                level.condition,
                f"{level.axial / 1e3:.0f}",
                *pairs,
                beside,
                kd,
                f"{static.failure_mode} / {checked}",
            )
        )
    header = (
        "Column",
        "N, kN",
        "Analytical",
        "Section",
        "3D",
        "Fibre beam",
        "kd, measured / estimated",
        "Static mode, 3D / section",
    )
    ends = ", ".join(
        f"{p.axial / 1e3:.0f} kN {p.condition}"
        for p in found.points
        if (p.method, p.loading, p.note) == ("fe", "static", "point A")
    )
    notes = "\n".join(f"- {note}" for note in found.notes if "validated" not in note)
    publish(PAGE, "curves", table(header, rows), f"Point A by the 3D model: {ends}.", notes)


def reruns() -> None:
    found = impactsim.limit_curves(scenario("corroded"), TRIALS.name, methods=["fe"], axial=[0, 1e6])
    levels = [level for level in compare(found) if level.loading == "dynamic"]
    cases = [
        scenario(
            level.condition,
            {"loads.axial": level.axial, "loads.transverse.pulse.force": share * level.forces["fe"]},
        )
        for level in levels
        if level.forces["fe"]
        for share in (0.9, 1.1)
    ]
    with local_workers(None) as workers:
        verdicts = [result.verdict for result in workers.map(impactsim.simulate, cases)]
    survived, failed = verdicts[::2].count("survived"), verdicts[1::2].count("failed")
    publish(
        PAGE,
        "reruns",
        f"Of {len(cases) // 2} dynamic capacities, single runs survive {survived} at 0.9 times the load, "
        f"and fail {failed} at 1.1 times.",
    )


def paper() -> None:
    found = {
        model: impactsim.limit_curves(
            scenario("corroded", {"column.concrete.model": model}),
            TRIALS.name,
            methods=["analytical", "fe"],
            axial=[0, 5e5, 1e6],
        )
        for model in (DEFAULT_LAW, "cohesion")
    }
    printed = {"intact": ("214.36", "295.8", "204.55"), "corroded": ("–", "–", "25")}
    simulated = {"intact": "survives 185, fails 204.55", "corroded": "survives 75, fails 132"}
    rows = [
        (
            condition,
            f"{axial / 1e3:.0f}",
            value,
            _at(found[DEFAULT_LAW], "analytical", "static", condition, axial),
            simulated[condition] if axial == 1e6 else "–",
            *(_at(own, "fe", "dynamic", condition, axial) for own in found.values()),
        )
        for condition in CONDITIONS
        for axial, value in zip((0, 5e5, 1e6), printed[condition], strict=True)
    ]
    header = (
        "Column",
        "N, kN",
        "Paper, analytical",
        "Ours, analytical",
        "Paper, 3D",
        "Ours, 3D, default concrete",
        "Ours, 3D, `cohesion`",
    )
    publish(PAGE, "paper", table(header, rows))


def confinement() -> None:
    pushed = {"loads.axial": 1.5e6, "loads.transverse": {"at": 2, "push": {"to": 0.06}}}
    cases = {
        "As given": {},
        "A patch 1.5 m high": {"corrosion.0.height": 1.5},
        "No stirrups": {"column.stirrups": None},
        "`cohesion` concrete": {"column.concrete.model": "cohesion"},
    }
    with local_workers(None) as workers:
        results = workers.map(impactsim.simulate, [scenario("corroded", pushed | c) for c in cases.values()])
        rows = [(name, f"{result.peak_force / 1e3:.0f}") for name, result in zip(cases, results, strict=True)]
    publish(PAGE, "confinement", table(("Corroded, at N = 1500 kN", "3D static capacity, kN"), rows))


def picture() -> None:
    with tempfile.TemporaryDirectory() as folder:
        impactsim.simulate(scenario("corroded", {"loads.transverse.pulse.force": "220 kN"}), folder)
        shutil.copy(Path(folder, "damage.png"), IMAGES / "damage.png")


if __name__ == "__main__":
    run_parts(curves, reruns, paper, confinement, picture, screens)
