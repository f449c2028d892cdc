"""Starts 3D drawing in a process of its own: without OpenGL, VTK dies and takes its process along."""

import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple


class Field(NamedTuple):
    """How a result field is labelled and coloured."""

    label: str
    factor: float  # from SI
    colours: str


CONCRETE_COLOUR, CRUSHED_COLOUR = "#d8d5ce", "#D55E00"
CRUSHED = 0.3  # the share of its strength lost, from which concrete is drawn as crushed
# From and to which width in m, the words for that, and the weight of the line.
CRACK_CLASSES = (
    (0.05e-3, 0.3e-3, "0.05 to 0.3 mm", 1),
    (0.3e-3, 1e-3, "0.3 to 1 mm", 2),
    (1e-3, float("inf"), "over 1 mm", 4),
)
FIELDS = {
    "cracks": Field("Cracks, and crushed concrete", 1, ""),
    "damage": Field("Damage (1: crushed, or 2 mm wide)", 1, "magma_r"),
    "crack_width": Field("Crack width, mm", 1e3, "magma_r"),
    "crushing": Field("Crushing (0 none, 1 rubble)", 1, "magma_r"),
    "stress": Field("Axial stress, MPa", 1e-6, "RdBu_r"),
    "bar_stress": Field("Bar stress, MPa", 1e-6, "RdBu_r"),
    "displacement": Field("Displacement, mm", 1e3, "viridis"),
    "zone": Field("Corrosion zone", 1, "YlOrBr"),
}


def has_display() -> bool:
    """Whether a window can be opened."""
    return sys.platform != "linux" or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def render(job: str, **arguments: Any) -> str | None:
    """Run a function of `viewer`. Returns why it failed, or None."""
    paths = [str(Path(__file__).parents[3]), *filter(None, [os.environ.get("PYTHONPATH")])]
    command = [sys.executable, "-P", "-m", "impactsim.reports.scenes.viewer", job, json.dumps(arguments)]
    try:
        done = subprocess.run(
            command,
            capture_output=True,
            text=True,
            errors="replace",
            env={**os.environ, "PYTHONPATH": os.pathsep.join(paths)},
            timeout=1800 if arguments.get("target") else None,
        )
    except subprocess.TimeoutExpired:
        return "drawing took over half an hour"
    if done.returncode == 0:
        return None
    if "Traceback" in done.stderr:
        return done.stderr.strip().splitlines()[-1]
    return "OpenGL is not available. On Debian or Ubuntu, install libosmesa6"
