"""A static push, reduced to what the validation keeps of it."""

from typing import NamedTuple

import impactsim
from impactsim.fe.solver.energy import INTERNAL

LAW = "column.concrete.model"


class Pushed(NamedTuple):
    peak: float
    shear: bool
    verdict: str
    hourglass: float
    hourglass_at_peak: float


def push(case: impactsim.Scenario) -> Pushed:
    result = impactsim.simulate(case)
    row = {name: values[result.history["force_N"].argmax()] for name, values in result.history.items()}
    at_peak = row["hourglass_J"] / max(sum(row[f"{name}_J"] for name in INTERNAL), 1e-12)
    shear = result.failure_mode == "shear"
    return Pushed(result.peak_force, shear, result.verdict, result.hourglass_ratio, float(at_peak))
