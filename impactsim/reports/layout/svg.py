"""A line drawing as SVG. It takes a few milliseconds, so a page can redraw it after every key."""

import math
from collections.abc import Callable
from xml.etree import ElementTree

from impactsim.reports.layout.units import Units
from impactsim.studies.figures import mm

Point = tuple[float, float]
FONT = 14
GREY = "#555555"


class Canvas:
    """Shapes in metres with y upward, placed by the last call of `view`; text and line widths in pixels."""

    def __init__(self, width: float, height: float, units: Units) -> None:
        size = {"viewBox": f"0 0 {width} {height}", "width": f"{width}", "height": f"{height}"}
        style = {"font-family": "Helvetica, Arial, sans-serif", "font-size": str(FONT), "fill": "none"}
        self.root = ElementTree.Element("svg", {"xmlns": "http://www.w3.org/2000/svg", **size, **style})
        self.units, self.origin, self.scale = units, (0.0, 0.0), 1.0

    def view(self, origin: Point, scale: float) -> None:
        """Put the model's origin at a pixel, with so many pixels to the metre."""
        self.origin, self.scale = origin, scale

    def _pixel(self, point: Point) -> Point:
        return self.origin[0] + self.scale * point[0], self.origin[1] - self.scale * point[1]

    def _add(self, tag: str, **attributes: float | str) -> ElementTree.Element:
        texts = {
            name.replace("_", "-"): value if isinstance(value, str) else f"{value:.2f}"
            for name, value in attributes.items()
        }
        return ElementTree.SubElement(self.root, tag, texts)

    def line(self, *points: Point, stroke: str = "black", width: float = 1.0, **style: float | str) -> None:
        """Straight lines through points."""
        path = " ".join("{:.1f},{:.1f}".format(*self._pixel(point)) for point in points)
        self._add("polyline", points=path, stroke=stroke, stroke_width=width, **style)

    def box(self, one: Point, other: Point, **style: float | str) -> None:
        """A rectangle between two corners."""
        (left, right), (top, bottom) = map(sorted, zip(self._pixel(one), self._pixel(other), strict=True))
        self._add("rect", x=left, y=top, width=right - left, height=bottom - top, **style)

    def circle(self, centre: Point, radius: float, **style: float | str) -> None:
        """A circle."""
        x, y = self._pixel(centre)
        self._add("circle", cx=x, cy=y, r=max(radius * self.scale, 1.0), **style)

    def text(
        self,
        point: Point,
        words: str,
        anchor: str = "middle",
        fill: str = "black",
        up: bool = False,
        **style: str,
    ) -> None:
        """Lines of text, of which the first is centred on the point's height. With `up`, they read upward."""
        x, y = self._pixel(point)
        if up:
            style["transform"] = f"rotate(-90 {x:.1f} {y:.1f})"
        for row, line in enumerate(words.split("\n")):
            place = y + FONT * (0.35 + 1.25 * row)
            self._add("text", x=x, y=place, text_anchor=anchor, fill=fill, **style).text = self.units.text(
                line
            )

    def arrow(self, start: Point, tip: Point, colour: str, width: float = 2.5) -> None:
        """An arrow."""
        angle, head = math.atan2(start[1] - tip[1], start[0] - tip[0]), (4 + 3 * width) / self.scale
        left, base, right = (
            (tip[0] + head * math.cos(angle + turn), tip[1] + head * math.sin(angle + turn))
            for turn in (-0.35, 0, 0.35)
        )
        self.line(start, base, stroke=colour, width=width)
        self.line(left, tip, right, stroke="none", fill=colour)

    def dimension(
        self, start: Point, end: Point, colour: str = GREY, name: str = "", words: Callable[[float], str] = mm
    ) -> None:
        """A dimension line with its length in `words`, which stand above it or to its left."""
        middle, gap = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), 0.7 * FONT / self.scale
        for tip in (start, end):
            self.arrow(middle, tip, colour, 0.8)
        up = start[0] == end[0]
        place = (middle[0] - gap, middle[1]) if up else (middle[0], middle[1] + gap)
        label = f"{name} {words(math.dist(start, end))}".strip()
        # A white rim keeps the words clear of any line that crosses them.
        self.text(place, label, fill=colour, up=up, stroke="white", stroke_width="5", paint_order="stroke")

    def __str__(self) -> str:
        return ElementTree.tostring(self.root, encoding="unicode")
