"""What a 3D analysis returns."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import numpy as np

from impactsim.base.arrays import Array
from impactsim.base.csv_files import write_csv
from impactsim.base.errors import InputError
from impactsim.base.folder import read_versioned, stored_file, write_json
from impactsim.base.verdicts import FailureMode, Verdict, stored_words

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Result:
    """The outcome of one 3D analysis, in SI. docs/results.md explains each field and `history`."""

    verdict: Verdict
    failure_mode: FailureMode | None
    reason: str
    preload_displacement: float | None
    peak_displacement: float | None
    loaded_displacement: float | None
    residual_displacement: float | None
    deflection_limit: float
    largest_deflection: float
    peak_force: float
    peak_reaction: float
    energy_error: float
    hourglass_ratio: float
    damping_share: float
    eroded_mass_fraction: float
    first_period: float
    elements: int
    steps: int
    time_step: float
    threads: int
    solve_seconds: float
    warnings: tuple[str, ...]
    history: Mapping[str, Array] = field(repr=False, compare=False)
    convergence: Mapping[str, Any] | None = None
    complete: bool = True
    initial_axial_capacity: float | None = None
    residual_axial_capacity: float | None = None
    damage_index: float | None = None
    damage_band: str | None = None
    strengths: str = ""  # which ones the run used, as a sentence
    diagrams: Mapping[str, Any] = field(default_factory=dict, repr=False, compare=False)
    added_mass_share: float = 0.0

    def summary(self) -> dict[str, Any]:
        """What summary.json holds."""
        values = {item.name: getattr(self, item.name) for item in fields(self) if item.name != "history"}
        words = {key: str(value) for key, value in values.items() if isinstance(value, str)}  # for any writer
        return {"format_version": FORMAT_VERSION, **values, **words}

    def write(self, folder: Path) -> None:
        """Write summary.json and history.csv."""
        write_json(folder / "summary.json", self.summary())
        write_csv(folder / "history.csv", list(self.history), zip(*self.history.values(), strict=True))


def _was_complete(summary: Mapping[str, Any], history: Mapping[str, Array]) -> bool:
    """Of a result stored without the key: a survivor must have come back from its largest deflection."""
    deflection = history["deflection_m"]
    return (
        summary["verdict"] != Verdict.SURVIVED
        or not summary["peak_force"]
        or deflection[-1] < 0.99 * deflection.max()
    )


def load_result(folder: str | os.PathLike[str]) -> Result:
    """Read back what `simulate` wrote."""
    summary = read_versioned(stored_file(Path(folder), "run", "summary.json"), FORMAT_VERSION)
    try:
        table = np.genfromtxt(Path(folder, "history.csv"), delimiter=",", names=True, ndmin=1)
        history = {name: table[name] for name in table.dtype.names or ()}
        summary |= {"warnings": tuple(summary["warnings"]), "history": history}
        summary |= stored_words(summary["verdict"], summary["failure_mode"])
        summary.setdefault("complete", bool(_was_complete(summary, history)))
        return Result(**{item.name: summary[item.name] for item in fields(Result) if item.name in summary})
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError("holds no whole result of `impactsim run`", file=str(folder)) from None
