"""Draws frames with PyVista."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyvista as pv
from matplotlib import colormaps
from matplotlib.colors import ListedColormap

from impactsim.reports.scenes.graphics import CONCRETE_COLOUR, CRACK_CLASSES, CRUSHED, CRUSHED_COLOUR, FIELDS
from impactsim.structure.jackets import JACKET

_NEW = "#a6cee3"
_CRACK_KEY = "\n".join(
    [
        *(
            f"  {line} line: {own[2]}"
            for line, own in zip(("Thin", "Medium", "Thick"), CRACK_CLASSES, strict=True)
        ),
        "  Orange: crushed\n",
    ]
)


class Look(NamedTuple):
    """What a 3D view shows: the field, the scale of the deformation, and any cut."""

    field: str = "cracks"
    scale: float = 1.0  # of the deformation
    cut: bool = True  # take away the near half, to show layers and cage


def read_frames(source: Path) -> tuple[list[float], list[Path]]:
    """Times and files of a collection, or a lone frame."""
    if source.suffix == ".vtu":
        return [0.0], [source]
    reader: Any = pv.get_reader(source)
    return [entry.time for entry in reader.datasets], [
        source.parent / entry.path for entry in reader.datasets
    ]


def _values(grid: Any, field: str) -> Any:
    if field == "displacement":
        values = grid.point_data["displacement"][:, 0]
    elif field == "cracks":
        values = 1.0 * (grid.cell_data["crushing"] > CRUSHED)
    else:
        values = grid.cell_data["stress"][:, 2] if field == "stress" else grid.cell_data[field]
    if field == "zone":  # new concrete is drawn as the zone after the last layer
        values = np.where(values >= JACKET, values[values < JACKET].max() + 1, values)
    return values * FIELDS[field].factor


def colour_range(frames: list[Path], field: str) -> tuple[float, float]:
    """One range for all frames, so that their colours can be compared."""
    if field in ("cracks", "damage", "crushing"):
        return 0, 1
    ends = np.array([np.percentile(_values(pv.read(frame), field), [0, 100]) for frame in frames])
    reach = float(np.abs(ends).max()) or 1.0
    return (
        (-reach, reach)
        if FIELDS[field].colours == "RdBu_r"
        else (min(ends.min(), 0) * (field != "zone"), max(ends.max(), 1e-9))
    )


def _draw_cracks(plotter: Any, concrete: Any | None) -> None:
    """Each crack as its trace on the faces that can be seen. A frame of an earlier release has no normals."""
    for _, _, words, _ in CRACK_CLASSES:
        plotter.renderer.remove_actor(words, render=False)
    if concrete is None or "crack_normal" not in concrete.cell_data:
        return
    faces = concrete.extract_surface(algorithm=None).compute_normals(auto_orient_normals=False)
    outward, reach = faces.cell_data["Normals"], np.sqrt(faces.compute_cell_sizes()["Area"])[:, None]
    along = np.cross(outward, faces.cell_data["crack_normal"])
    along *= 0.5 * reach / np.maximum(np.linalg.norm(along, axis=1, keepdims=True), 0.5)
    centres, widths = faces.cell_centers().points + 0.03 * reach * outward, faces.cell_data["crack_width"]
    for least, most, words, weight in CRACK_CLASSES:
        if (own := (widths >= least) & (widths < most)).any():
            ends = np.stack([centres - along, centres + along], axis=1)[own].reshape(-1, 3)
            plotter.add_mesh(pv.line_segments_from_points(ends), name=words, color="k", line_width=weight)


def draw(plotter: Any, frame: Path, look: Look, limits: tuple[float, float], bar: bool = True) -> None:
    """Add one frame to a 3D view."""
    grid: Any = pv.read(frame)
    grid["shown"] = _values(grid, look.field)
    centres, zone, whole = grid.cell_centers().points, grid.cell_data["zone"], grid.cell_data["eroded"] == 0
    size = min(np.ptp(grid.points, axis=0))
    grid.points = grid.points + look.scale * grid.point_data["displacement"]
    field = FIELDS[look.field]
    legend = {
        "title": f"{field.label}\n",
        "color": "k",
        "title_font_size": 17,
        "label_font_size": 15,
        "unconstrained_font_size": True,
        "fmt": "%.3g",
        "n_labels": 3,
    }
    legend |= {"position_x": 0.15, "position_y": 0.025, "width": 0.7, "height": 0.085}
    coloured = {
        "scalars": "shown",
        "cmap": field.colours,
        "clim": limits,
        "show_scalar_bar": bar,
        "scalar_bar_args": legend,
    }
    if look.field == "zone":
        names = ["sound", "A", *(f"B{k}" for k in range(1, int(limits[1])))]
        colours = [CONCRETE_COLOUR, *colormaps[field.colours](np.linspace(0.8, 0.2, max(int(limits[1]), 1)))]
        if zone.max() >= JACKET:
            names, colours[-1] = [*names[: int(limits[1])], "new"], _NEW
        coloured |= {
            "clim": (-0.5, len(names) - 0.5),
            "cmap": ListedColormap(colours),
            "annotations": {float(k): name for k, name in enumerate(names)},
        }
        legend |= {"n_labels": 0, "title": "", "position_y": 0.055, "height": 0.05}
    if look.field == "cracks":
        coloured |= {"cmap": ListedColormap([CONCRETE_COLOUR, CRUSHED_COLOUR]), "show_scalar_bar": False}
    key = _CRACK_KEY if look.field == "cracks" else ""
    plotter.add_text(key, position="lower_left", font_size=8, color="k", name="key")
    on_bars = look.field == "bar_stress"
    kept = (zone >= 0) & whole & ((centres[:, 1] > 0) | (not look.cut))
    style = {"color": CONCRETE_COLOUR, "opacity": 0.25} if on_bars else coloured
    plotter.add_mesh(grid.extract_cells(kept), name="concrete", ambient=0.35, **style)
    _draw_cracks(plotter, grid.extract_cells(kept) if look.field == "cracks" else None)
    for name, kind, radius in (
        ("bars", -1, 0.028),
        ("stirrups", -2, 0.012),
        ("new bars", -3, 0.016),
        ("new hoops", -4, 0.01),
    ):
        if np.any((zone == kind) & whole):
            lines = grid.extract_cells((zone == kind) & whole).extract_surface(algorithm=None)
            plotter.add_mesh(
                lines.tube(radius=radius * size),
                name=name,
                **(coloured if on_bars else {"color": "#5b6b7d" if kind > -3 else "#0072B2"}),
            )


def aim(plotter: Any) -> None:
    """Point the camera from the right side, so that the impact comes from the picture's left."""
    plotter.set_background("white")
    plotter.enable_parallel_projection()
    plotter.view_vector((-0.35, -1, 0.12), viewup=(0, 0, 1))
    bounds = plotter.bounds
    plotter.camera.parallel_scale = max(0.66 * (bounds[5] - bounds[4]), 1.9 * (bounds[1] - bounds[0]))


def visible_scale(frames: list[Path]) -> float:
    """A round magnification that makes the largest displacement plain to see."""
    largest = length = 0.0
    for frame in frames:
        grid: Any = pv.read(frame)
        largest, length = max(largest, float(np.abs(grid.point_data["displacement"]).max())), grid.length
    wanted = 0.03 * length / largest if largest else 1
    return max(scale for scale in (1, 2, 5, 10, 20, 50, 100) if scale <= max(wanted, 1))
