"""Runs the tested specimens, and draws their cracks."""

import csv
from typing import Any, NamedTuple

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from impactsim import Result, Scenario
from impactsim.base.arrays import Array
from impactsim.fe.analysis import condition
from impactsim.fe.analysis.run import Run
from impactsim.fe.analysis.summary import summarise
from impactsim.fe.model.build import build_model
from impactsim.structure.member import Member
from measure.cache import run_cached
from measure.pages import IMAGES, ROOT, scenario


class Specimen(NamedTuple):
    measured: dict[str, str]
    result: Result
    outlines: Array  # of the elements on the plane of impact, at the largest deflection
    widths: Array


def measured(*series: str) -> list[dict[str, str]]:
    with (ROOT / "scenarios/validation/measured.csv").open() as file:
        return [row for row in csv.DictReader(file) if row["series"] in series]


def scenario_of(row: dict[str, str], changes: dict[str, Any] | None = None) -> Any:
    return scenario(f"validation/{row['file'].removesuffix('.yaml')}", changes)


def run_specimen(case: Scenario) -> tuple[Result, Array, Array]:
    model = build_model(Member.of(case))
    run, largest = Run(model), -1.0
    middle = model.solid.centres[:, 1] < model.solid.centres[:, 1].min() + 1e-6
    while run.state.verdict is None:
        run.advance()
        if run.history["deflection_m"][-1] > largest:
            largest = run.history["deflection_m"][-1]
            nodes = model.positions + model.system.nodes.displacement[:, : len(model.positions)].T
            widths = condition.crack_width(model)[middle]
    return summarise(run), nodes[model.solid.cells[middle][:, [0, 1, 5, 4]]][:, :, [2, 0]] * [1, -1], widths


def run_series(*series: str) -> list[Specimen]:
    rows = measured(*series)
    found = run_cached(run_specimen, [scenario_of(row) for row in rows])
    return [Specimen(row, *own) for row, own in zip(rows, found, strict=True)]


def draw_cracks(specimens: list[Specimen], name: str) -> str:
    rows = -(-len(specimens) // 2)
    figure = Figure(figsize=(11, 1.15 * rows + 0.8), layout="constrained")
    for index, specimen in enumerate(specimens):
        axes = figure.add_subplot(rows, 2, index + 1, aspect="equal")
        shapes = PolyCollection(
            specimen.outlines, array=1e3 * specimen.widths, clim=(0, 2), cmap="magma_r", ec="face", lw=0.2
        )
        axes.add_collection(shapes)
        axes.autoscale()
        axes.axis("off")
        axes.set_title(specimen.measured["specimen"], size=9, pad=1)
    figure.colorbar(
        shapes,
        ax=figure.axes,
        label="Crack width, mm",
        location="bottom",
        shrink=0.3,
        aspect=40,
        extend="max",
    )
    figure.savefig(IMAGES / f"{name}.png", dpi=90)
    return f"![Cracks at the largest deflection](images/{name}.png)"


def mean_miss(errors: list[float]) -> str:
    return f"{np.mean(np.abs(errors)):.1%} on average, {np.max(np.abs(errors)):.0%} at most"
