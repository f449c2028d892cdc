"""A run's history under its last load, small enough to store with a trial."""

import numpy as np

from impactsim.fe.analysis.history import History
from impactsim.fe.solver.energy import INTERNAL

_MOST_ROWS = 300


def trace(history: History, start: float) -> dict[str, list[float]]:
    """Time, force, displacement and the member's own energies in SI, each counted from `start`."""

    def since(*names: str) -> np.ndarray:
        total = sum(history.between(name, start - 1e-12) for name in names)
        return np.asarray(total - np.ravel(total)[0])

    columns = {
        "time": since("time_s"),
        "force": history.between("force_N", start - 1e-12),
        "displacement": since("displacement_m"),
        "put in": since("external_J") - since("contact_J"),
        "internal": since(*(f"{name}_J" for name in INTERNAL)),
        "kinetic": since("kinetic_J"),
        "damping": since("damping_J"),
        "imbalance": since("imbalance_J"),
    }
    count = len(columns["time"])
    peaks = [np.argmax(columns[name]) for name in ("force", "displacement")]
    rows = np.unique(np.r_[np.linspace(0, count - 1, _MOST_ROWS).astype(int), peaks])
    return {name: [float(f"{value:.5g}") for value in values[rows]] for name, values in columns.items()}
