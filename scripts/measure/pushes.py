"""A static push, reduced to what the validation keeps of it."""

from collections.abc import Iterable
from typing import NamedTuple

import impactsim
from impactsim.base.law_names import DEFAULT_LAW
from impactsim.fe.solver.energy import INTERNAL
from measure.cache import run_cached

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


def pushed_with(cases: Iterable[impactsim.Scenario], law: str = DEFAULT_LAW) -> list[Pushed]:
    """Each case's push under one law, from the cache where it has been run."""
    return run_cached(push, [impactsim.with_values(case, {LAW: law}) for case in cases])
