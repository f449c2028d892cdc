"""The 3D viewer, its stills and its films. `graphics` runs this module as a process of its own."""

import json
import sys
from pathlib import Path
from typing import Any

import pyvista as pv
from PIL import Image

from impactsim.reports.scenes import scene
from impactsim.reports.scenes.graphics import FIELDS
from impactsim.reports.scenes.scene import Look


def _caption(plotter: Any, text: str) -> None:
    plotter.add_text(text, position="upper_edge", color="k", font_size=9, name="caption")


def _moment(time: float, look: Look) -> str:
    return f"{time * 1e3:.1f} ms, deformation x {look.scale:g}"


def panels(target: str, views: list[tuple[str, str, str]]) -> None:
    """Draw frames side by side, each with its caption and its field."""
    scale = scene.visible_scale([Path(frame) for _, frame, _ in views])
    plotter = pv.Plotter(
        off_screen=True, shape=(1, len(views)), window_size=[300 * len(views), 760], border=False
    )
    for index, (caption, frame, field) in enumerate(views):
        plotter.subplot(0, index)
        scene.draw(plotter, Path(frame), Look(field, scale), scene.colour_range([Path(frame)], field))
        _caption(plotter, f"{caption}\ndeformation x {scale:g}")
        scene.aim(plotter)
    plotter.screenshot(target)


class Viewer:
    """A 3D view that steps through a run's frames."""

    def __init__(self, source: str, field: str, scale: float | None, cut: bool, off_screen: bool) -> None:
        self.times, self.frames = scene.read_frames(Path(source))
        self.look = Look(field, scale or scene.visible_scale(self.frames), cut)
        self.index, self.limits = len(self.frames) - 1, scene.colour_range(self.frames, field)
        self.plotter: Any = pv.Plotter(off_screen=off_screen, window_size=[480 if off_screen else 1000, 800])
        self.show()
        scene.aim(self.plotter)

    def show(self, index: float | None = None, **changes: Any) -> None:
        """Draw one frame."""
        self.index, self.look = self.index if index is None else round(index), self.look._replace(**changes)
        if "field" in changes:
            self.limits = scene.colour_range(self.frames, self.look.field)
        for title in list(self.plotter.scalar_bars.keys()):
            self.plotter.remove_scalar_bar(title, render=False)
        scene.draw(self.plotter, self.frames[self.index], self.look, self.limits)
        _caption(self.plotter, _moment(self.times[self.index], self.look) if len(self.frames) > 1 else "")

    def _slider(self, title: str, height: float, top: float, value: float, act: Any) -> None:
        place = {"pointa": (0.7, height), "pointb": (0.95, height), "title_height": 0.018}
        self.plotter.add_slider_widget(
            act, (0, top), value=value, title=title, color="k", style="modern", fmt="%.0f", **place
        )

    def _label(self, text: str, height: int) -> dict[str, Any]:
        """Writes a button's label, and returns the button's place."""
        self.plotter.add_text(text, position=(44, height), font_size=10, color="k")
        return {"position": (12, height), "size": 24}

    def add_controls(self) -> None:
        if len(self.frames) > 1:
            self._slider("Time (frame)", 0.88, len(self.frames) - 1, self.index, self.show)
            scale = self.look.scale
            self._slider(
                "Deformation scale", 0.72, max(100, scale), scale, lambda s: self.show(scale=round(s))
            )
        for row, field in enumerate(FIELDS):
            place = self._label(field.replace("_", " "), 740 - 36 * row)
            self.plotter.add_radio_button_widget(
                lambda field=field: self.show(field=field), "field", value=field == self.look.field, **place
            )
        place = self._label("cut away", 720 - 36 * len(FIELDS))
        self.plotter.add_checkbox_button_widget(lambda cut: self.show(cut=cut), value=self.look.cut, **place)

    def film(self, target: Path) -> None:
        """A GIF, and a still of every frame in a folder of the same name."""
        images = []
        target.with_suffix("").mkdir(exist_ok=True)
        for index in range(len(self.frames)):
            self.show(index)
            images.append(
                Image.fromarray(self.plotter.screenshot(target.with_suffix("") / f"frame_{index:04d}.png"))
            )
        images[0].save(target, save_all=True, append_images=images[1:], duration=200, loop=0)


def view(source: str, field: str, scale: float | None, cut: bool, target: str | None) -> None:
    """Open a result or a model in a window, or write it to `target`."""
    viewer = Viewer(source, field, scale, cut, off_screen=target is not None)
    if target is None:
        viewer.add_controls()
        viewer.plotter.show(title="impactsim")
    elif target.lower().endswith(".gif"):
        viewer.film(Path(target))
    else:
        viewer.plotter.screenshot(target)


if __name__ == "__main__":
    jobs: dict[str, Any] = {"panels": panels, "view": view}
    jobs[sys.argv[1]](**json.loads(sys.argv[2]))
