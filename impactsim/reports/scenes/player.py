"""A run's frames, packed for the 3D player on its page: the visible faces and the bars, in few bits."""

import base64
import json
from pathlib import Path
from typing import Any

import meshio
import numpy as np

from impactsim.base.arrays import Array
from impactsim.reports.layout.page import Block, Player
from impactsim.reports.layout.units import Units
from impactsim.structure.jackets import JACKET
from impactsim.structure.member import Member

MOST_ELEMENTS = 100_000  # computed; the page of a larger model would be too heavy to open
_MOST_BYTES = 4_000_000  # of all frames together
_FACES = [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]
_GONE = 255, -32768  # what an eroded element has for its damage, and a broken bar for its stress


def _text(values: Array, kind: str) -> str:
    return base64.b64encode(np.ascontiguousarray(values, kind).tobytes()).decode()


def _surface(cells: Array, kept: Array) -> tuple[Array, Array]:
    """The outer faces of some hexahedra, and the element of each."""
    faces = cells[kept][:, _FACES].reshape(-1, 4)
    _, first, count = np.unique(np.sort(faces, axis=1), axis=0, return_index=True, return_counts=True)
    outer = first[count == 1]
    return faces[outer], kept[outer // 6]


def _zone_name(zone: int) -> str:
    return "new concrete" if zone >= JACKET else {0: "sound", 1: "layer A"}.get(zone, f"layer B{zone - 1}")


def _state(mesh: Any, points: Array, owners: Array) -> tuple[Array, Array, Array]:
    """One frame's displacements, its faces' damage from 0 to 250, and its bars' stress in MPa."""
    data = mesh.cell_data
    damage = np.where(data["eroded"][0], _GONE[0], 250 * data["damage"][0].clip(0, 1))[owners]
    stress = (
        np.where(data["eroded"][1], _GONE[1], data["bar_stress"][1] / 1e6)
        if len(mesh.cells) > 1
        else np.zeros(0)
    )
    return mesh.point_data["displacement"][points], damage.round(), stress.round()


def player(
    member: Member,
    frames: dict[float, Path],
    deflection: tuple[Array, Array],
    elements: int,
    units: Units = Units.SI,
) -> Block:
    """The player of a run's frames, which are given by their times; or a sentence on why there is none.

    `deflection` is the run's times, and the member's largest deflection at each.
    """
    if not frames or elements > MOST_ELEMENTS:
        return (
            "There is no player for this run, for it is too large or stored no frame. Use `impactsim view`."
        )
    times = sorted(frames)
    mesh = meshio.read(frames[times[0]])
    cells, lines = mesh.cells[0].data, mesh.cells[1].data if len(mesh.cells) > 1 else np.zeros((0, 2), int)
    whole = _surface(cells, np.arange(len(cells)))
    half = _surface(cells, np.flatnonzero(mesh.points[cells, 1].mean(axis=1) > 0))
    faces, owners = (np.concatenate(pair) for pair in zip(whole, half, strict=True))
    points, corners = np.unique(np.r_[faces.ravel(), lines.ravel()], return_inverse=True)

    fitting = max(_MOST_BYTES // (6 * len(points) + len(faces) + 2 * len(lines)), 2)
    times = [times[k] for k in np.unique(np.linspace(0, len(times) - 1, fitting).round().astype(int))]
    moved, damage, stress = (
        np.array(own)
        for own in zip(*(_state(meshio.read(frames[t]), points, owners) for t in times), strict=True)
    )
    moved = np.nan_to_num(moved, posinf=0, neginf=0)
    step = max(float(np.abs(moved).max()), 1e-9) / 32000
    zones, zone = np.unique(mesh.cell_data["zone"][0][owners], return_inverse=True)
    data = {
        "times": times,
        "step": step,
        "deflections": [1e3 * float(np.interp(time, *deflection)) for time in times],
        "unit": units.unit("mm"),
        "height": member.load_point,
        "direction": member.direction.tolist(),
        "whole": len(whole[0]),
        "zones": list(map(_zone_name, zones.tolist())),
        "points": _text(mesh.points[points], "<f4"),
        "faces": _text(corners[: faces.size], "<u4"),
        "bars": _text(corners[faces.size :], "<u4"),
        "stirrup": _text(mesh.cell_data["zone"][-1][: len(lines)] % 2 == 0, "u1"),
        "zone": _text(zone, "u1"),
        "moved": _text((moved / step).round(), "<i2"),
        "damage": _text(np.nan_to_num(damage), "u1"),
        "stress": _text(np.nan_to_num(stress), "<i2"),
    }
    return Player(json.dumps(data))
